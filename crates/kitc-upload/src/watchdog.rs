//! Ends work that gets no further, and names the cause.
//!
//! Only a step that cannot recur for ever may count as progress. Then no loop needs a bound of
//! its own.

use std::time::Duration;

use crate::Error;
use crate::transport::Medium;

/// How long work may go on without progress, unless the user says otherwise.
pub const DEFAULT_TIMEOUT: Duration = Duration::from_secs(15);
/// How long a display may report that it is busy. The longest `ESC X` waits for 25.5 s.
const BUSY_TIMEOUT: Duration = Duration::from_secs(30);

/// What happened to a packet, as far as it tells why work has stalled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Symptom {
    Answered,
    Silence,
    /// A packet of commands got no ACK, although the display answers requests.
    DataLost,
    Noise,
}

#[derive(Default)]
pub(crate) struct Watchdog {
    timeout: Duration,
    /// The first look at the clock after the last progress, moved on by any time that is excused.
    since: Option<Duration>,
    /// Bytes whose time on the wire is excused, since a slow line needs it to repeat a block.
    allowance: usize,
    busy: Duration,
    has_answered: bool,
    silences_in_a_row: u32,
    data_lost: u32,
    noise: u32,
}

impl Watchdog {
    pub fn new(timeout: Duration) -> Self {
        Self {
            timeout,
            ..Self::default()
        }
    }

    pub fn timeout(&self) -> Duration {
        self.timeout
    }

    /// The work has got further, and `allowance` bytes may be needed before it does so again.
    pub fn progress(&mut self, allowance: usize) {
        *self = Self {
            allowance,
            ..Self::new(self.timeout)
        };
    }

    pub fn allow(&mut self, bytes: usize) {
        self.allowance = self.allowance.max(bytes);
    }

    /// The display took `bytes` in `time`.
    pub fn delivered(&mut self, bytes: usize, time: Duration) {
        if let Some(rest) = self.allowance.checked_sub(bytes) {
            self.allowance = rest;
            self.since = self.since.map(|since| since + time);
        }
    }

    /// The display reported for `time` that it had not yet run what it was sent.
    pub fn busy(&mut self, time: Duration) -> Result<(), Error> {
        self.since = self.since.map(|since| since + time);
        self.busy += time;
        let limit = self.timeout.max(BUSY_TIMEOUT);
        if self.busy > limit {
            return Err(Error::Busy(limit));
        }
        Ok(())
    }

    pub fn observe(&mut self, symptom: Symptom) {
        let is_silence = symptom == Symptom::Silence;
        self.has_answered |= !is_silence;
        self.silences_in_a_row = if is_silence {
            self.silences_in_a_row + 1
        } else {
            0
        };
        self.data_lost += u32::from(symptom == Symptom::DataLost);
        self.noise += u32::from(matches!(symptom, Symptom::Noise | Symptom::Silence));
    }

    pub fn remaining(&mut self, now: Duration) -> Duration {
        let stalled = now.saturating_sub(*self.since.get_or_insert(now));
        self.timeout.saturating_sub(stalled)
    }

    /// Why there was no progress.
    pub fn cause(&self, medium: Medium) -> Error {
        if self.data_lost > self.noise {
            Error::DataLost(medium)
        } else if !self.has_answered || self.silences_in_a_row >= 3 {
            Error::FellSilent
        } else if self.noise > 0 {
            Error::TooManyFaults
        } else {
            Error::Unresponsive
        }
    }
}
