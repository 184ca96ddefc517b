//! Measuring processes, and keeping count of the goals.

use std::error::Error;
use std::fmt::Display;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Output, Stdio};
use std::time::{Duration, Instant};

pub type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ROUNDS: usize = 31;
const MEMORY_ROUNDS: usize = 5;

pub struct Bench {
    scratch: tempfile::TempDir,
    met: usize,
    missed: usize,
    skipped: usize,
}

impl Bench {
    pub fn new() -> Result<Self> {
        Ok(Self {
            scratch: tempfile::tempdir()?,
            met: 0,
            missed: 0,
            skipped: 0,
        })
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> Result<PathBuf> {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap_or(self.scratch.path()))?;
        fs::write(&path, content)?;
        Ok(path)
    }

    /// `kitc build` of this source.
    pub fn build(&self, source: &Path) -> Command {
        let mut command = kitc("build");
        command.arg(source).arg("-o").arg(self.path("upload"));
        command
    }

    /// Adds a font to those that `command` takes as installed, and gives the folder above it.
    pub fn install_font(&self, command: &mut Command, name: &str, font: &[u8]) -> Result<PathBuf> {
        let (variable, folder) = match std::env::consts::OS {
            "windows" => ("LOCALAPPDATA", "Microsoft/Windows/Fonts"),
            "macos" => ("HOME", "Library/Fonts"),
            _ => ("XDG_DATA_HOME", "fonts"),
        };
        self.write(&format!("user/{folder}/{name}"), font)?;
        command.env(variable, self.path("user"));
        Ok(self.path("user"))
    }

    pub fn judge(&mut self, is_met: bool, figures: impl Display) {
        println!("  {:8} {figures}", if is_met { "met" } else { "MISSED" });
        self.met += usize::from(is_met);
        self.missed += usize::from(!is_met);
    }

    pub fn skip(&mut self, reason: impl Display) {
        println!("  skipped  {reason}");
        self.skipped += 1;
    }

    /// The command's peak resident memory; without GNU time the goal is skipped.
    pub fn peak_megabytes(&mut self, command: &Command) -> Result<Option<f64>> {
        let is_gnu = |name: &&str| says(name, &["--version"], "GNU").is_some();
        let Some(time) = ["time", "gtime"].into_iter().find(is_gnu) else {
            self.skip("measuring memory needs GNU time");
            return Ok(None);
        };
        let report = self.path("memory");
        let mut timed = Command::new(time);
        wrap(timed.args(["-f", "%M", "-o"]).arg(&report), command);
        let mut kibibytes = 0_u32;
        for _ in 0..MEMORY_ROUNDS {
            run(&mut timed)?;
            kibibytes = kibibytes.max(fs::read_to_string(&report)?.trim().parse()?);
        }
        Ok(Some(f64::from(kibibytes) * 1024.0 / 1e6))
    }

    pub fn finish(self) -> ExitCode {
        let (met, missed, skipped) = (self.met, self.missed, self.skipped);
        println!("\n{met} met, {missed} missed, {skipped} skipped");
        ExitCode::from(u8::from(missed > 0))
    }
}

pub fn kitc(subcommand: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kitc"));
    command.arg(subcommand);
    command
}

/// Has a tool such as `time` run `command`.
pub fn wrap(tool: &mut Command, command: &Command) {
    let variables = command.get_envs();
    tool.arg(command.get_program())
        .args(command.get_args())
        .envs(variables.filter_map(|(name, value)| Some((name, value?))));
}

/// The first line of a program's answer, if it is installed and that line holds `word`.
pub fn says(program: &str, arguments: &[&str], word: &str) -> Option<String> {
    let output = Command::new(program).args(arguments).output().ok();
    let output = output.filter(|output| output.status.success())?;
    let answer = String::from_utf8([output.stdout, output.stderr].concat()).ok()?;
    let line = answer.lines().next()?;
    line.contains(word).then(|| line.to_owned())
}

pub fn run(command: &mut Command) -> Result<Output> {
    let output = command.stdin(Stdio::null()).output()?;
    if !output.status.success() {
        eprint!("{}", String::from_utf8_lossy(&output.stderr));
        let program = command.get_program().display();
        return Err(format!("{program} failed: {}", output.status).into());
    }
    Ok(output)
}

pub trait Timed {
    fn time(&mut self) -> Result<Duration>;
}

/// From starting the process until it has ended.
impl Timed for Command {
    fn time(&mut self) -> Result<Duration> {
        let start = Instant::now();
        run(self)?;
        Ok(start.elapsed())
    }
}

/// Taking turns gives each the same share of whatever else the machine is doing.
pub fn medians<const N: usize>(mut subjects: [&mut dyn Timed; N]) -> Result<[Duration; N]> {
    let mut times = [const { Vec::new() }; N];
    for _ in 0..ROUNDS {
        for (subject, times) in subjects.iter_mut().zip(&mut times) {
            times.push(subject.time()?);
        }
    }
    Ok(times.map(|mut times| {
        times.sort();
        times[ROUNDS / 2]
    }))
}
