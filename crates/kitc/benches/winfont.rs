//! A TrueType font's ASCII at 16 px, whole process: `kitc build` against `lv_font_conv`.
//!
//! Needs DejaVu Sans installed and `npm install -g lv_font_conv`. kitc has to find the font by its
//! name; lv_font_conv is given the file.
//!
//!     cargo bench -p kitc --bench winfont

use std::error::Error;
use std::fs;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

const FAMILY: &str = "DejaVu Sans";
const ROUNDS: usize = 21;

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let font = folder.path().join("font.ttf");
    fs::write(&font, dejavu::sans::regular())?;
    let source = folder.path().join("font.kmc");
    fs::write(
        &source,
        format!("eDIPTFT43-A \"Font\"\nWinFont: 1, \"{FAMILY}\", 0,0, 32-126, 16\n"),
    )?;

    let mut kitc = Command::new(env!("CARGO_BIN_EXE_kitc"));
    kitc.args(["build", "--quiet"]).arg(&source);
    let mut other = Command::new("lv_font_conv");
    other
        .args("--size 16 --bpp 1 --format bin --no-kerning --no-compress --font".split(' '))
        .arg(&font)
        .args(["--range", "32-126", "--output"])
        .arg(folder.path().join("font.bin"));

    // Taking turns gives both the same share of whatever else the machine is doing.
    let mut times = [Vec::new(), Vec::new()];
    for _ in 0..ROUNDS {
        times[0].push(time(&mut kitc)?);
        times[1].push(time(&mut other)?);
    }
    let [ours, theirs] = times.map(|mut times| {
        times.sort();
        times[ROUNDS / 2]
    });
    println!("median of {ROUNDS} runs: kitc {ours:.1?}, lv_font_conv {theirs:.1?}");
    println!("kitc is {:.0} times as fast", theirs.div_duration_f64(ours));
    Ok(())
}

fn time(command: &mut Command) -> Result<Duration, String> {
    let start = Instant::now();
    match command.stdout(Stdio::null()).status() {
        Ok(status) if status.success() => Ok(start.elapsed()),
        Ok(status) => Err(format!("{command:?} failed: {status}")),
        Err(error) => Err(format!("{command:?} cannot be started: {error}")),
    }
}
