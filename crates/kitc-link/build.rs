//! Lists the files in `layouts/`, so that adding one there makes it built in.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=layouts");
    let folder = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?).join("layouts");
    let mut includes = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension().is_some_and(|ending| ending == "toml") {
            includes.push(format!("include_str!({path:?})"));
        }
    }
    includes.sort();
    let list = PathBuf::from(env::var("OUT_DIR")?).join("layouts.rs");
    Ok(fs::write(list, format!("&[{}]", includes.join(", ")))?)
}
