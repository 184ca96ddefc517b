//! Ctrl-C, SIGTERM and SIGHUP as a request to put the display in order and stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};

use crate::host::terminal;

const POLL: Duration = Duration::from_millis(50);
/// Cleaning up takes under a second, so a process that is still there after this is stuck.
const PATIENCE: Duration = Duration::from_secs(2);

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let requested = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up()) {
        // Without a handler the signal ends the process at once, which the next connection mends.
        let _ = signal_hook::flag::register(signal, Arc::clone(&requested));
    }
    thread::spawn(|| {
        while !is_requested() {
            thread::sleep(POLL);
        }
        thread::sleep(PATIENCE);
        terminal::eprint("\ninterrupted\n");
        std::process::exit(1);
    });
    requested
});

/// SIGHUP, unless `nohup` has asked for it to be ignored, which only Linux shows.
#[cfg(unix)]
fn hang_up() -> Option<i32> {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = ignored.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok());
    let signal = signal_hook::consts::SIGHUP;
    (ignored.unwrap_or(0) >> (signal - 1) & 1 == 0).then_some(signal)
}

#[cfg(not(unix))]
fn hang_up() -> Option<i32> {
    None
}

/// From the first call on, the signals set this flag and no longer end the process at once.
pub fn flag() -> Arc<AtomicBool> {
    Arc::clone(&REQUESTED)
}

pub fn is_requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}

/// The result of work that looks at no flag, such as a prompt. `None` after a signal.
pub fn unless_requested<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Option<T> {
    let worker = thread::spawn(work);
    while !worker.is_finished() && !is_requested() {
        thread::sleep(POLL);
    }
    worker.is_finished().then(|| worker.join().ok()).flatten()
}
