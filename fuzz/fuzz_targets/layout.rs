#![no_main]

use kitc_fuzz_checks::layout::{check, seeds};

libfuzzer_sys::fuzz_target!(
    init: kitc_fuzz_checks::sow(env!("CARGO_BIN_NAME"), seeds),
    |input: &[u8]| check(input)
);
