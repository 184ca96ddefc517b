//! The order of timed macros, and of an animation's frames.

use std::time::Duration;

use kitc_device::Repeat;

/// A walk over the numbers from `first` to `last`, which may run downwards.
#[derive(Clone, Copy, Debug)]
pub struct Series {
    first: u8,
    last: u8,
    repeat: Repeat,
    pub current: u8,
    is_returning: bool,
}

impl Series {
    pub fn new(first: u8, last: u8, repeat: Repeat) -> Self {
        Self {
            first,
            last,
            repeat,
            current: first,
            is_returning: false,
        }
    }

    pub fn includes(self, number: u8) -> bool {
        (self.first.min(self.last)..=self.first.max(self.last)).contains(&number)
    }

    /// One step on; `None` after the end.
    pub fn next(mut self) -> Option<Self> {
        let is_at_end = self.current == self.last;
        match self.repeat {
            Repeat::Once if is_at_end => return None,
            Repeat::Cyclic if is_at_end => {
                return Some(Self {
                    current: self.first,
                    ..self
                });
            }
            Repeat::Once | Repeat::Cyclic => {}
            Repeat::PingPong => {
                self.is_returning = is_at_end || (self.is_returning && self.current != self.first);
            }
        }
        let goal = if self.is_returning {
            self.first
        } else {
            self.last
        };
        self.current = self
            .current
            .saturating_add_signed(goal.cmp(&self.current) as i8);
        Some(self)
    }
}

/// When the next beat is due. It keeps the rhythm, but does not catch up after a slow transfer.
pub fn next_beat(due: Duration, pause: Duration, now: Duration) -> Duration {
    if due + pause > now {
        due + pause
    } else {
        now + pause
    }
}
