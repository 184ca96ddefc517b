//! The order of timed macros, and of an animation's frames.

use kitc_device::Repeat;

/// A walk over the numbers from `first` to `last`, which may run downwards.
#[derive(Clone, Copy, Debug)]
pub struct Series {
    first: i32,
    last: i32,
    repeat: Repeat,
    pub current: i32,
    returning: bool,
}

impl Series {
    pub fn new(first: i32, last: i32, repeat: Repeat) -> Self {
        Self {
            first,
            last,
            repeat,
            current: first,
            returning: false,
        }
    }

    /// The frames 0 to `last` in the order of an animation's playback type; `None` for the type
    /// that only commands move.
    pub fn of_playback(playback: u8, last: i32) -> Option<Self> {
        let repeat = [Repeat::Once, Repeat::Cyclic, Repeat::PingPong];
        match usize::from(playback) {
            forwards @ 1..=3 => Some(Self::new(0, last, repeat[forwards - 1])),
            backwards @ 4..=6 => Some(Self::new(last, 0, repeat[backwards - 4])),
            _ => None,
        }
    }

    pub fn includes(&self, number: i32) -> bool {
        (self.first.min(self.last)..=self.first.max(self.last)).contains(&number)
    }

    /// Moves on, and says whether there was a number left.
    pub fn step(&mut self) -> bool {
        let forwards = (self.last - self.first).signum();
        let at_end = self.current == self.last;
        match self.repeat {
            Repeat::Once if at_end => return false,
            Repeat::Cyclic if at_end => self.current = self.first,
            Repeat::Once | Repeat::Cyclic => self.current += forwards,
            Repeat::PingPong => {
                self.returning = at_end || (self.returning && self.current != self.first);
                self.current += if self.returning { -forwards } else { forwards };
            }
        }
        true
    }
}
