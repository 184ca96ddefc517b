//! The speed goals, measured on whole `kitc` processes. `docs/performance.md` has the method.
//!
//!     cargo bench --bench speed                 # all
//!     cargo bench --bench speed -- scaling      # some, by name

mod art;
mod assembler;
mod editing;
mod examples;
mod harness;
mod rivals;
mod scaling;
mod scenario;

use std::process::ExitCode;

use harness::{Bench, Result};

type Benchmark = fn(&mut Bench) -> Result<()>;

const BENCHMARKS: [(&str, Benchmark); 10] = [
    ("build", examples::build),
    ("font-scan", examples::font_scan),
    ("preview", examples::preview),
    ("scenario", scenario::hundred_steps),
    ("instruments", rivals::instruments),
    ("winfont", rivals::winfont),
    ("assembler", assembler::assembler),
    ("keystroke", editing::keystroke),
    ("edits", editing::edits),
    ("scaling", scaling::scaling),
];

fn main() -> Result<ExitCode> {
    // `cargo test --all-targets` runs this too, but unoptimised and without `--bench`.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(ExitCode::SUCCESS);
    }
    let mut wanted: Vec<_> = std::env::args().skip(1).collect();
    wanted.retain(|argument| !argument.starts_with('-'));
    let names = BENCHMARKS.map(|(name, _)| name);
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("no benchmark is called {unknown}; try {}", names.join(", "));
        return Ok(ExitCode::from(2));
    }

    let mut bench = Bench::new()?;
    for (name, run) in BENCHMARKS {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            println!("{name}");
            run(&mut bench)?;
        }
    }
    Ok(bench.finish())
}
