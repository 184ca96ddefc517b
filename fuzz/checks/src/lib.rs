//! One module for each fuzz target. Its `check` panics if an input breaks a property, and its
//! `seeds` are made from the project's examples and fixtures.

#![forbid(unsafe_code)]
#![allow(clippy::disallowed_methods, reason = "the seeds come from files")]

pub mod bdf;
pub mod commands;
pub mod display;
mod fixtures;
pub mod fxt;
pub mod g16;
pub mod host;
pub mod i16;
pub mod layout;
mod script;
pub mod source;
pub mod upload;

use std::fs;

/// Starts `fuzz/corpus/TARGET` with the seeds, unless it has them.
pub fn sow(target: &str, seeds: fn() -> Vec<Vec<u8>>) {
    let folder = fixtures::path("fuzz/corpus").join(target);
    if !folder.join("seed-0").exists() {
        fs::create_dir_all(&folder).unwrap();
        for (number, seed) in seeds().iter().enumerate() {
            fs::write(folder.join(format!("seed-{number}")), seed).unwrap();
        }
    }
}

#[cfg(test)]
mod tests {
    macro_rules! holds_on_some_seeds {
        ($($target:ident)*) => {$(
            #[test]
            fn $target() {
                let seeds = crate::$target::seeds();
                assert!(!seeds.is_empty());
                for seed in seeds.iter().step_by(seeds.len().div_ceil(6)) {
                    crate::$target::check(seed);
                    crate::$target::check(&seed[..seed.len() / 2]);
                }
            }
        )*};
    }

    holds_on_some_seeds!(bdf commands display fxt g16 host i16 layout source upload);
}
