//! kitc against the tools that people would otherwise use.

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use crate::art::Dial;
use crate::harness::{Bench, Result, Timed, medians, run, says};

pub const WIN_FONT_PROJECT: &str =
    "eDIPTFT43-A \"Font\"\nWinFont: 1, \"DejaVu Sans\", 0,0, 32-126, 16\n";

const INSTRUMENT_FRAMES: u16 = 181;
const INSTRUMENT_MEGABYTES: f64 = 100.0;

/// Judges that kitc is at least `goal` times as fast as the rival.
fn race(
    bench: &mut Bench,
    mut ours: Command,
    name: &str,
    theirs: &mut dyn Timed,
    goal: f64,
) -> Result<()> {
    let [ours, theirs] = medians([&mut ours, theirs])?;
    let ratio = theirs.div_duration_f64(ours);
    let figures = format!(
        "kitc {ours:.2?}, {name} {theirs:.2?}: {ratio:.1} times as fast; the goal is {goal}"
    );
    bench.judge(ratio >= goal, figures);
    Ok(())
}

/// A Python process that times its own decoding.
struct Pillow(Command);

impl Timed for Pillow {
    fn time(&mut self) -> Result<Duration> {
        let seconds = String::from_utf8(run(&mut self.0)?.stdout)?;
        Ok(Duration::try_from_secs_f64(seconds.trim().parse()?)?)
    }
}

/// Writes the frames of a dial, and gives the name of their sequence.
pub fn write_frames(bench: &Bench, folder: &str, dial: Dial, count: u16) -> Result<String> {
    for index in 0..count {
        let name = format!("{folder}/{dial:?}_{index:03}.png");
        bench.write(&name, dial.frame(index, count)?)?;
    }
    Ok(format!("<{folder}\\{dial:?}_???.png>"))
}

/// Gives the main file.
pub fn write_instruments(bench: &Bench) -> Result<PathBuf> {
    let mut text = "eDIPTFT43-A \"Compass\"\n".to_owned();
    for library in ["constant", "font", "pattern", "border"] {
        text += &format!("Include <default_{library}.kmi>\n");
    }
    for (dial, number) in Dial::ALL.into_iter().zip(1..) {
        let sequence = write_frames(bench, "compass", dial, INSTRUMENT_FRAMES)?;
        text += &format!("Instrument: {number}, {sequence}\n");
    }
    bench.write("compass.kmc", text)
}

pub fn instruments(bench: &mut Bench) -> Result<()> {
    let build = bench.build(&write_instruments(bench)?);

    if let Some(peak) = bench.peak_megabytes(&build)? {
        let figures = format!("{peak:.1} MB; the goal is under {INSTRUMENT_MEGABYTES} MB");
        bench.judge(peak < INSTRUMENT_MEGABYTES, figures);
    }
    let ask = ["-c", "import PIL; print('Pillow', PIL.__version__)"];
    let with_pillow = |python| Some((python, says(python, &ask, "Pillow")?));
    let Some((python, name)) = ["python3", "python"].into_iter().find_map(with_pillow) else {
        bench.skip("the comparison needs `pip install pillow`");
        return Ok(());
    };
    let mut script = Command::new(python);
    script.args(["-c", include_str!("pillow_decode.py")]);
    script.arg(bench.path("compass"));
    race(bench, build, &name, &mut Pillow(script), 2.0)
}

/// lv_font_conv is given the file. kitc is given it too, and then has to find it by its name.
pub fn winfont(bench: &mut Bench) -> Result<()> {
    let program = if cfg!(windows) {
        "lv_font_conv.cmd"
    } else {
        "lv_font_conv"
    };
    let Some(version) = says(program, &["--version"], ".") else {
        bench.skip("the comparison needs `npm install -g lv_font_conv`");
        return Ok(());
    };
    let font = dejavu::sans::regular();
    let mut rival = Command::new(program);
    rival
        .args("--size 16 --bpp 1 --format bin --no-kerning --no-compress --font".split(' '))
        .arg(bench.write("font.ttf", font)?)
        .args(["--range", "32-126", "--output"])
        .arg(bench.path("font.bin"));
    let by_file = WIN_FONT_PROJECT.replace("DejaVu Sans", "font.ttf");
    for (way, text) in [("file", &by_file[..]), ("name", WIN_FONT_PROJECT)] {
        let mut build = bench.build(&bench.write("font.kmc", text)?);
        bench.install_font(&mut build, "DejaVuSans.ttf", font)?;
        let name = format!("lv_font_conv {version} (by {way})");
        race(bench, build, &name, &mut rival, 50.0)?;
    }
    Ok(())
}
