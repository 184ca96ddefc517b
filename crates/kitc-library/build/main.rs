//! Makes the stand-in fonts from freely licensed ones, so that the program carries only the
//! finished pixels and none of the fonts they came from.

mod codes;
mod ink;
mod labels;
mod outline;
mod recipe;
mod recipes;
#[path = "../src/sheet.rs"]
mod sheet;
mod source;

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use recipe::Recipe;

fn main() -> Result<(), Box<dyn Error>> {
    // Cargo also reruns this script whenever it is recompiled, which covers the included art.
    println!("cargo::rerun-if-changed=build");
    let mut table = String::from("&[\n");
    for recipe in recipes::ALL {
        let (name, height, glyphs) = (recipe.name, recipe.height, pack(recipe)?);
        writeln!(
            table,
            "PackedFont {{ name: {name:?}, height: {height}, glyphs: &{glyphs:?} }},"
        )?;
    }
    table.push(']');
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or("OUT_DIR is not set")?);
    fs::write(folder.join("labels.rs"), labels::table()?)?;
    Ok(fs::write(folder.join("fonts.rs"), table)?)
}

/// The layout is described at `PackedFont` in `src/fonts.rs`.
fn pack(recipe: &Recipe) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut bytes = Vec::new();
    for (code, character) in recipe.codes.characters() {
        let cell = recipe
            .cell(character)
            .ok_or_else(|| format!("no source of {} has {character:?}", recipe.name))?;
        bytes.extend([code, u8::try_from(cell[0].len())?]);
        bytes.extend(cell.concat().chunks(8).map(|pixels| {
            let bits = pixels.iter().enumerate();
            bits.fold(0, |byte, (bit, &set)| byte | u8::from(set) << bit)
        }));
    }
    Ok(bytes)
}
