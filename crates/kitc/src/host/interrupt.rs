//! Ctrl-C as a request to stop at the next safe point.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use crate::host::terminal;

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let requested = Arc::new(AtomicBool::new(false));
    let shared = Arc::clone(&requested);
    // Without a handler Ctrl-C ends the process at once, which the next connection mends.
    let _ = ctrlc::set_handler(move || {
        if shared.swap(true, Ordering::Relaxed) {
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
