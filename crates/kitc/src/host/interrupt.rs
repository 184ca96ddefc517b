//! Ctrl-C as a request to stop at the next safe point.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use crate::host::terminal;

/// `timeout` signals a process and then its group, which is one request and not two.
const ECHO: Duration = Duration::from_millis(200);

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let requested = Arc::new(AtomicBool::new(false));
    let shared = Arc::clone(&requested);
    let mut last: Option<Instant> = None;
    // Without a handler Ctrl-C ends the process at once, which the next connection mends.
    let _ = ctrlc::set_handler(move || {
        let is_echo = last.is_some_and(|last| last.elapsed() < ECHO);
        last = last.or(Some(Instant::now()));
        if shared.swap(true, Ordering::Relaxed) && !is_echo {
            terminal::eprint("\ninterrupted\n");
            std::process::exit(1);
        }
    });
    requested
});

/// From the first call on, Ctrl-C sets this flag; a second Ctrl-C ends the process.
pub fn flag() -> Arc<AtomicBool> {
    Arc::clone(&REQUESTED)
}

/// While `waiting` runs, the first Ctrl-C ends the process: a prompt looks at no flag.
pub fn at_once<T>(waiting: impl FnOnce() -> T) -> T {
    let before = REQUESTED.swap(true, Ordering::Relaxed);
    let result = waiting();
    REQUESTED.store(before, Ordering::Relaxed);
    result
}
