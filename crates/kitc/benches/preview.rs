//! How long `kitc preview` takes on the examples, as a whole process, from source to PNG:
//! `cargo bench -p kitc --bench preview`. It fails if a preview takes 50 ms or more.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

const RUNS: usize = 31;
const LIMIT: Duration = Duration::from_millis(50);
const EXAMPLES: [&str; 5] = ["edip240", "edip320", "ediptft43", "kit129", "plug"];

fn median(example: &str, output: &Path, flags: &[&str]) -> Result<Duration, Box<dyn Error>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../examples")
        .join(example);
    let mut command = Command::new(env!("CARGO_BIN_EXE_kitc"));
    command
        .arg("preview")
        .arg(folder)
        .arg("-o")
        .arg(output)
        .args(flags);
    let mut times = Vec::new();
    for _ in 0..RUNS {
        let start = Instant::now();
        let result = command.output()?;
        times.push(start.elapsed());
        if !result.status.success() {
            return Err(String::from_utf8_lossy(&result.stderr).into());
        }
    }
    times.sort();
    Ok(times[RUNS / 2])
}

fn main() -> Result<(), Box<dyn Error>> {
    let scratch = tempfile::tempdir()?;
    let output = scratch.path().join("preview.png");
    println!("{:12}{:>12}{:>12}", "example", "one screen", "--all");
    let mut slowest = Duration::ZERO;
    for example in EXAMPLES {
        let (one, all) = (
            median(example, &output, &[])?,
            median(example, &output, &["--all"])?,
        );
        println!("{example:12}{one:>12.1?}{all:>12.1?}");
        slowest = slowest.max(one);
    }
    // `cargo test --benches` runs this unoptimised.
    if slowest >= LIMIT && !cfg!(debug_assertions) {
        return Err(format!("a preview took {slowest:.1?}").into());
    }
    Ok(())
}
