//! Writes a sheet of each font and of each kind of picture, to look at after editing the art.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use kitc_assets::convert::{self, Input};
use kitc_assets::stored::{Border, G16, Pattern};
use kitc_assets::{Bitmap, PictureOptions, Size, font};
use kitc_device::{EDIPTFT43, Kind};
use kitc_library::{DefaultObject, TerminalFont};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let folder = PathBuf::from(
        env::args_os()
            .nth(1)
            .ok_or("name a folder for the sheets")?,
    );
    fs::create_dir_all(&folder)?;
    let save = |name: &str, sheet: Bitmap| -> Result<()> {
        Ok(fs::write(
            folder.join(format!("{name}.png")),
            sheet.to_png()?,
        )?)
    };

    for name in kitc_library::names() {
        let stem = name.trim_end_matches(".FXT");
        if let Some(font) = kitc_library::font(stem) {
            save(stem, font::overview(&font)?)?;
        }
    }
    for size in [TerminalFont::Size8x8, TerminalFont::Size8x16] {
        let font = kitc_library::terminal_font(size);
        save(
            &format!("terminal8x{}", font.height()),
            font::overview(&font)?,
        )?;
    }
    let objects = kitc_library::defaults(&EDIPTFT43);
    for kind in [Kind::Pattern, Kind::Border, Kind::Button] {
        let of_kind = objects.iter().filter(|object| object.kind == kind);
        let images = of_kind.map(images).collect::<Result<Vec<_>>>()?;
        save(kind.noun(), convert::sheet(&images.concat(), 1)?)?;
    }
    Ok(())
}

/// An object's pictures as a display stores them.
fn images(object: &DefaultObject) -> Result<Vec<Bitmap>> {
    let read = |name: &String| kitc_library::file(&EDIPTFT43, name).ok_or("missing file");
    let contents: Vec<_> = object
        .files
        .iter()
        .map(read)
        .collect::<std::result::Result<_, _>>()?;
    let files = object.files.iter().zip(&contents);
    let inputs: Vec<_> = files.map(|(name, bytes)| Input { name, bytes }).collect();
    let options = PictureOptions::new(Size::new(480, 272));
    Ok(match object.kind {
        Kind::Pattern => vec![Pattern::decode(&convert::pattern(&inputs, &options)?.bytes)?.bitmap],
        Kind::Border => Border::decode(&convert::border(&inputs, &options)?.bytes)?
            .bitmaps()
            .collect(),
        _ => G16::decode(&convert::button(&inputs, &options)?.bytes)?
            .bitmaps()
            .collect(),
    })
}
