//! How many glyphs come out exactly as FreeType draws them in monochrome: the same dots in the same
//! place, and the same advance.
//!
//! Needs `pip install freetype-py` and the DejaVu and Liberation fonts. `KITC_BENCH_FONTS` names
//! their folder if it is not `/usr/share/fonts`.
//!
//!     cargo bench -p kitc-assets --bench hinting

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use kitc_assets::font::{GlyphDots, WinFont};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const FACES: [&str; 8] = [
    "DejaVuSans.ttf",
    "DejaVuSans-Bold.ttf",
    "DejaVuSansMono.ttf",
    "DejaVuSerif.ttf",
    "LiberationSans-Regular.ttf",
    "LiberationSans-Bold.ttf",
    "LiberationMono-Regular.ttf",
    "LiberationSerif-Regular.ttf",
];
const SIZES: [u16; 4] = [10, 12, 16, 24];
const TARGET_PERCENT: f64 = 95.0;

fn main() -> Result<()> {
    let folder =
        PathBuf::from(env::var_os("KITC_BENCH_FONTS").unwrap_or("/usr/share/fonts".into()));
    println!(
        "{:<28}{}",
        "identical glyphs",
        SIZES.map(|size| format!("{size:>5} px")).concat()
    );
    let (mut identical, mut total) = (0, 0);
    for name in FACES {
        let path =
            find(&folder, name).ok_or_else(|| format!("{name} is not in {}", folder.display()))?;
        let data = fs::read(&path)?;
        print!("{name:<28}");
        for size in SIZES {
            let reference = freetype(&path, size)?;
            let mut same = 0;
            for (character, expected) in &reference {
                same += usize::from(
                    WinFont::glyph_dots(&data, size, *character)?.as_ref() == Some(expected),
                );
            }
            print!("{same:>5}/{}", reference.len());
            identical += same;
            total += reference.len();
        }
        println!();
    }
    let percent = 100.0 * identical as f64 / total as f64;
    println!("{identical} of {total}: {percent:.1}%");
    if percent >= TARGET_PERCENT {
        Ok(())
    } else {
        Err(format!("the target is {TARGET_PERCENT}%").into())
    }
}

fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    fs::read_dir(folder).ok()?.flatten().find_map(|entry| {
        let path = entry.path();
        if entry.file_name() == name {
            Some(path)
        } else {
            find(&path, name)
        }
    })
}

fn freetype(font: &Path, size: u16) -> Result<Vec<(char, GlyphDots)>> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/freetype_reference.py");
    let output = Command::new("python3")
        .arg(script)
        .arg(font)
        .arg(size.to_string())
        .output()?;
    if !output.status.success() {
        eprint!("{}", String::from_utf8_lossy(&output.stderr));
        return Err("the reference needs `pip install freetype-py`".into());
    }
    String::from_utf8(output.stdout)?
        .lines()
        .map(glyph)
        .collect()
}

fn glyph(line: &str) -> Result<(char, GlyphDots)> {
    let numbers = line
        .split(' ')
        .map(str::parse)
        .collect::<std::result::Result<Vec<i32>, _>>()?;
    let [code, advance, ref dots @ ..] = numbers[..] else {
        return Err(format!("unexpected line: {line}").into());
    };
    let dots = dots.as_chunks().0.iter().map(|&[x, y]| (x, y)).collect();
    Ok((u8::try_from(code)?.into(), GlyphDots { advance, dots }))
}
