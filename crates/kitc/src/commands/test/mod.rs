//! `kitc test`

mod find;
mod junit;
mod pictures;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use kitc_compile::{Analysis, Code, Diagnostic, Placed, Severity, Sources};
use kitc_scenario::{Coverage, MAX_SIZE, RunWarning, Runner, Share, StepFailure};
use kitc_sim::Reached;

use self::pictures::Pictures;
use crate::error::CliError;
use crate::failure::Failure;
use crate::host::{files, terminal};
use crate::input::{Project, SourceArgs, bad_image};
use crate::outputs::refuse_input;
use crate::report::{self, MessageFormat, Warning, printable};

const MOST_OF_ONE_CODE: usize = 20;

#[derive(clap::Args)]
pub struct Args {
    /// A .kmc source, or its folder [default: the only .kmc in this folder]
    #[arg(value_name = "SOURCE")]
    source: Option<PathBuf>,
    /// Run only tests/NAME.scenario [default: all of them]
    #[arg(value_name = "NAME")]
    names: Vec<PathBuf>,
    /// Write the pictures that `expect screen` names, in place of comparing with them
    #[arg(long)]
    update: bool,
    /// Write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// List the macros and keys that no scenario has reached
    #[arg(long)]
    coverage: bool,
    #[command(flatten)]
    options: SourceArgs,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Passed,
    Failed,
    /// It could not be read or run.
    Broken,
}

/// What has become of one scenario.
struct Case {
    path: PathBuf,
    verdict: Verdict,
    time: Duration,
    /// The first error, in one line.
    summary: String,
    /// All errors and warnings, as a person reads them.
    details: String,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let (source, names) = find::source_and_names(args.source.as_deref(), &args.names)?;
    let options = &args.options.for_playing();
    let (analysis, outcome) = options.analyse(&source);
    let errors = report::diagnostics(&outcome, &source, MessageFormat::Short, false);
    let mut inputs = outcome.inputs.clone();
    let found = options.report(&source, outcome, true).and_then(|project| {
        inputs.extend(find::scenarios(&source, &[])?);
        let paths = find::scenarios(&source, &names)?;
        Ok((
            Project {
                inputs: inputs.clone(),
                ..project
            },
            paths,
        ))
    });
    if let Some(path) = &args.junit {
        refuse_input(path, &inputs)?;
    }
    let write_junit = |cases: &[Case]| match &args.junit {
        Some(path) => junit::write(path, &source, cases),
        None => Ok(()),
    };
    // A report from an earlier run must not pass for this one's.
    let (project, paths) = match found {
        Ok(found) => found,
        Err(failure) => {
            write_junit(&[Case::unable_to_start(&source, &failure, errors)])?;
            return Err(failure);
        }
    };

    let mut session = Session {
        options,
        analysis: &analysis,
        project: &project,
        runner: Runner::new(&analysis, &project.compilation)
            .map_err(|error| bad_image(&source, &error))?,
        pictures: Pictures::new(args.update, &project.inputs),
        reached: Reached::default(),
    };
    let cases = paths.iter().map(|path| session.test(path));
    let cases = cases.collect::<Result<Vec<_>, _>>()?;
    write_junit(&cases)?;
    if args.coverage {
        let Coverage { macros, keys } = Coverage::of(&analysis, &session.reached);
        print_share("macros", &macros, &analysis.sources)?;
        print_share("keys and other touch areas", &keys, &analysis.sources)?;
    }
    let passed = cases.iter().filter(|case| case.verdict == Verdict::Passed);
    let passed = passed.count();
    let failed = cases.len() - passed;
    terminal::print(format_args!("\n{passed} passed, {failed} failed\n"))?;
    match failed {
        0 => Ok(()),
        _ => Err(Failure::Reported),
    }
}

fn print_share(what: &str, share: &Share, sources: &Sources) -> Result<(), Failure> {
    let Share { total, missed } = share;
    let mut text = format!("\nReached {} of {total} {what}", total - missed.len());
    text += if missed.is_empty() {
        "\n"
    } else {
        ", but not:\n"
    };
    for Placed { value, place } in missed {
        text += &format!("  {}: {value}\n", sources.describe(*place));
    }
    terminal::print(printable(&text))
}

struct Session<'a> {
    options: &'a SourceArgs,
    analysis: &'a Analysis,
    project: &'a Project,
    runner: Runner<'a>,
    pictures: Pictures<'a>,
    reached: Reached,
}

impl Session<'_> {
    fn test(&mut self, path: &Path) -> Result<Case, Failure> {
        let (mut case, start) = (Case::new(path), Instant::now());
        let note = self.play(&mut case).unwrap_or_else(|failure| {
            case.add_failure(&failure);
            failure.report(self.options.message_format);
            String::new()
        });
        case.time = start.elapsed();
        let word = match case.verdict {
            Verdict::Passed => "ok",
            _ => "FAILED",
        };
        let line = format!("{word:6} {}{note}\n", find::name_of(path));
        terminal::print(printable(&line))?;
        Ok(case)
    }

    /// Gives what there is to say after the scenario's name.
    fn play(&mut self, case: &mut Case) -> Result<String, Failure> {
        let path = &case.path.clone();
        let file = kitc_syntax::decode(&files::read(path, MAX_SIZE)?)
            .map_err(|_| CliError::ScenarioIsNoText(path))?;
        let (device, world) = (
            self.project.compilation.program.device,
            self.options.world(),
        );
        let read = kitc_scenario::parse(self.analysis, device, &world, path, &file.text);
        let sources = &read.sources;
        // The first few of a kind tell all, and each takes time to quote from a long file.
        let mut counts = HashMap::<Code, usize>::new();
        let mut is_told = |code| {
            let count = counts.entry(code).or_default();
            *count += 1;
            *count <= MOST_OF_ONE_CODE
        };
        for diagnostic in read.diagnostics.into_iter().filter(|own| is_told(own.code)) {
            self.tell(case, Warning::placed(diagnostic, sources));
        }
        let Some(scenario) = read.value else {
            case.verdict = Verdict::Broken;
            return Ok(String::new());
        };

        self.pictures.start(path);
        let check = &mut |name: &str, screen: &_| self.pictures.check(name, screen);
        let run = self.runner.run(&scenario, check);
        self.reached.add(run.reached);
        let warnings = run.warnings.into_iter();
        for Placed { value, place } in warnings.filter(|own| is_told(own.value.code())) {
            let warning = match value {
                RunWarning::Simulator(report) => Warning::of_report(report, Some(self.analysis)),
                RunWarning::TouchMissed(_) => {
                    let hint = "`kitc preview --all` lists the touches that lead to each screen";
                    Warning::new(Code::SimTouchMissed, value, Some(hint))
                }
            };
            self.tell(case, warning.or_at(place, sources));
        }
        if let Some(StepFailure {
            place,
            mismatch,
            screen,
        }) = run.failure
        {
            let mut diagnostic = Diagnostic::new(Code::ScenarioFailed, place, mismatch.message);
            diagnostic.hints = mismatch.hints;
            let written = self.pictures.write_failure(&screen, self.options);
            diagnostic.hints.extend(written.iter().flatten().cloned());
            self.tell(case, Warning::placed(diagnostic, sources));
            written?;
        }
        if case.verdict != Verdict::Passed {
            return Ok(String::new());
        }
        Ok(match self.pictures.write_references()?.join(", ") {
            written if written.is_empty() => written,
            written => format!(" (wrote {written})"),
        })
    }

    /// An error fails the scenario, and so does a warning that is denied.
    fn tell(&self, case: &mut Case, warning: Warning) {
        let Some(severity) = self.options.levels().severity(warning.code()) else {
            return;
        };
        if severity == Severity::Error && case.verdict == Verdict::Passed {
            case.verdict = Verdict::Failed;
            case.summary = warning.render(severity, MessageFormat::Short, false);
        }
        case.details += &warning.render(severity, MessageFormat::Human, false);
        let format = self.options.message_format;
        terminal::eprint(warning.render(severity, format, terminal::has_colour()));
    }
}

impl Case {
    fn new(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            verdict: Verdict::Passed,
            time: Duration::ZERO,
            summary: String::new(),
            details: String::new(),
        }
    }

    fn unable_to_start(source: &Path, failure: &Failure, diagnostics: String) -> Self {
        let mut case = Self {
            summary: format!("{} does not build", source.display()),
            details: diagnostics,
            ..Self::new(source)
        };
        case.add_failure(failure);
        case
    }

    fn add_failure(&mut self, failure: &Failure) {
        self.verdict = Verdict::Broken;
        if let Failure::Error(problem) | Failure::Usage(problem) = failure {
            self.summary.clone_from(&problem.message);
            self.details += &report::problem(problem, MessageFormat::Human, false);
        }
    }
}
