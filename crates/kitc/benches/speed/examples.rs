//! Ordinary projects: those in `examples/`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::harness::{Bench, Result, kitc, medians, run, says, wrap};
use crate::rivals::WIN_FONT_PROJECT;

const BUILD_GOAL: Duration = Duration::from_millis(20);
/// The colour example renders drawings, smooth fonts and a gauge.
const COLOUR_BUILD_GOAL: Duration = Duration::from_millis(50);
const PREVIEW_GOAL: Duration = Duration::from_millis(50);
pub const EXAMPLES: [&str; 5] = [
    "edip240/pump.kmc",
    "edip320/greenhouse.kmc",
    "ediptft43/heating.kmc",
    "kit129/counter.kmc",
    "plug/meter.kmc",
];

pub fn source(example: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../examples")
        .join(example)
}

pub fn build(bench: &mut Bench) -> Result<()> {
    for example in EXAMPLES {
        let [time] = medians([&mut bench.build(&source(example))])?;
        let goal = if example.starts_with("ediptft") {
            COLOUR_BUILD_GOAL
        } else {
            BUILD_GOAL
        };
        let figures = format!("{example}: {time:.1?}; the goal is under {goal:?}");
        bench.judge(time < goal, figures);
    }
    Ok(())
}

pub fn preview(bench: &mut Bench) -> Result<()> {
    for example in EXAMPLES {
        let [mut one, mut all] = [None, Some("--all")].map(|flag| {
            let mut command = kitc("preview");
            command.arg(source(example)).args(flag);
            command.arg("-o").arg(bench.path("preview.png"));
            command
        });
        let [one, all] = medians([&mut one, &mut all])?;
        let figures =
            format!("{example}: {one:.1?} (--all: {all:.1?}); the goal is under {PREVIEW_GOAL:?}");
        bench.judge(one < PREVIEW_GOAL, figures);
    }
    Ok(())
}

/// The project with a `WinFont` shows that a scan would be seen.
pub fn font_scan(bench: &mut Bench) -> Result<()> {
    if says("strace", &["--version"], "strace").is_none() {
        bench.skip("watching the font folders needs strace");
        return Ok(());
    }
    let mut without = 0;
    for example in EXAMPLES {
        without += calls_on_font_folders(bench, &source(example))?;
    }
    let with = calls_on_font_folders(bench, &bench.write("font.kmc", WIN_FONT_PROJECT)?)?;
    let figures =
        format!("system calls on font folders: {without} for the examples, {with} for a WinFont");
    bench.judge(without == 0 && with > 0, figures);
    Ok(())
}

fn calls_on_font_folders(bench: &Bench, source: &Path) -> Result<usize> {
    let mut build = bench.build(source);
    let own = bench.install_font(&mut build, "DejaVuSans.ttf", dejavu::sans::regular())?;
    let trace = bench.path("trace");
    let mut strace = Command::new("strace");
    strace.args(["-f", "-e", "trace=%file", "-o"]).arg(&trace);
    wrap(&mut strace, &build);
    run(&mut strace)?;
    let folders = [&own.to_string_lossy(), "/share/fonts", "/.fonts"];
    let names_one = |line: &&str| folders.iter().any(|folder| line.contains(folder));
    Ok(fs::read_to_string(trace)?.lines().filter(names_one).count())
}
