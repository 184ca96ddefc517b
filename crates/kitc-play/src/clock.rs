//! Time, as commands count it.

use std::time::Duration;

pub fn tenths(count: u8) -> Duration {
    Duration::from_millis(100 * u64::from(count))
}

/// When the next beat is due. It keeps the rhythm, but does not catch up after a slow transfer.
pub fn next_beat(due: Duration, pause: Duration, now: Duration) -> Duration {
    if due + pause > now {
        due + pause
    } else {
        now + pause
    }
}
