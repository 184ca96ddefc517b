//! `kitc preview`

mod expect;
mod flags;
mod steps;

use std::path::{Path, PathBuf};

use kitc_assets::{Bitmap, Size};
use kitc_compile::{Analysis, Code};
use kitc_link::EmptyMacros;
use kitc_sim::picture;
use kitc_sim::{Explorer, Machine, Report};

use self::expect::Contents;
use self::flags::GivenSteps;
use self::steps::{PreviewStep, PreviewSteps};
use crate::error::CliError;
use crate::failure::Failure;
use crate::host::{files, terminal};
use crate::input::{Input, SourceArgs, bad_image, has_extension};
use crate::outputs::refuse_input;
use crate::reference::to_png;
use crate::report::Warning;

/// Nobody looks through more, and this many fit on one sheet even for the largest display.
const MAX_SCREENS: usize = 200;

#[derive(clap::Args)]
pub struct Args {
    /// A .kmc source, or a .DF or .EEP image [default: the only source in this folder]
    #[arg(value_name = "SOURCE|IMAGE")]
    file: Option<PathBuf>,
    /// The PNG file to write
    #[arg(
        short,
        long,
        value_name = "OUT.png",
        required_unless_present = "expect"
    )]
    output: Option<PathBuf>,
    /// Make each pixel N by N
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..=16))]
    scale: u8,
    /// Draw one sheet with every screen that touches reach, and list the way to each
    #[arg(long)]
    all: bool,
    /// Fail unless the picture equals this one, and mark the differences in a .diff.png
    #[arg(long, value_name = "REF.png")]
    expect: Option<PathBuf>,
    /// Turn the picture, and the points of --touch, as #DO has turned the screen
    #[arg(long)]
    upright: bool,
    #[command(flatten)]
    steps: GivenSteps,
    #[command(flatten)]
    options: SourceArgs,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    args.options.refuse_changes_to_image(args.file.as_deref())?;
    let names_another_format = |path: &&PathBuf| {
        ["bmp", "gif", "jpeg", "jpg"]
            .iter()
            .any(|ending| has_extension(path, ending))
    };
    if let Some(path) = args.output.as_ref().filter(names_another_format) {
        let message = format!(
            "a preview is a PNG file, and {} is not named so",
            path.display()
        );
        return Err(Failure::usage(message)
            .help("end the name in .png; `kitc convert` makes a BMP or GIF of that"));
    }
    let options = args.options.for_playing();
    let (input, analysis) = options.analysed_input(args.file.as_deref())?;
    let image = match options.slots {
        Some(slots) => input.image()?.with_slots(slots),
        None => input.image()?,
    };
    let mut inputs = input.files();
    let name = match &input {
        Input::Source(_) => Path::new("the project"),
        Input::Upload { path, .. } => path,
    };
    image.check_crc().map_err(|error| bad_image(name, &error))?;
    let mut machine = Machine::from_image(&image).map_err(|error| bad_image(name, &error))?;
    if let Some(output) = &args.output {
        refuse_input(output, &inputs)?;
        expect::refuse_reference(output, args.expect.as_deref())?;
    }

    let steps = args.steps.resolve(analysis.as_ref(), &options)?;
    let mut warnings = Warnings {
        list: Vec::new(),
        analysis,
        empty_macros: match &input {
            Input::Source(project) => project.compilation.program.empty_macros(),
            Input::Upload { .. } => EmptyMacros::default(),
        },
    };
    let drawn = steps
        .play(&mut machine, args.upright, &mut warnings)
        .and_then(|()| {
            if args.all {
                let (sheet, contents) = sheet(&machine, &steps, args, &mut warnings)?;
                Ok((sheet, Some(contents)))
            } else {
                Ok((screen(&machine, args, &mut warnings), None))
            }
        });
    let verdict = args.options.warn(warnings.list);
    let (drawn, contents) = drawn?;
    let picture = picture::enlarge(drawn, args.scale).map_err(too_large)?;

    if let Some(output) = &args.output {
        files::write(output, &to_png(&picture)?)?;
    }
    if let Some(reference) = &args.expect {
        inputs.insert(reference.clone());
        expect::compare(
            (&picture, contents.as_ref()),
            reference,
            args.output.as_deref(),
            &inputs,
            &options,
        )?;
    }
    verdict
}

fn screen(machine: &Machine, args: &Args, warnings: &mut Warnings) -> Bitmap {
    if machine.outputs().backlight == 0 {
        let message = "the display's light is off, and the picture is drawn as if it were on";
        warnings.add(Code::SimLightOff, message, None);
    }
    steps::screen(machine, args.upright)
}

fn sheet(
    machine: &Machine,
    steps: &PreviewSteps,
    args: &Args,
    warnings: &mut Warnings,
) -> Result<(Bitmap, Contents), Failure> {
    let explorer = Explorer {
        max_screens: MAX_SCREENS,
        upright: args.upright,
    };
    let exploration = explorer.explore(machine);
    warnings.add_reports(exploration.reports);
    if exploration.cut_short {
        let message = format!(
            "the sheet stops at the {} nearest screens",
            exploration.screens.len()
        );
        warnings.add(
            Code::SimTooManyScreens,
            message,
            Some("start further in, with --touch or --macro"),
        );
    }
    let (mut captioned, mut list, mut ways) = (Vec::new(), String::new(), Vec::new());
    for (number, found) in (1..).zip(&exploration.screens) {
        let way = steps.then(found.moves.iter().copied().map(PreviewStep::from));
        let way = if way.0.is_empty() {
            "power-on".to_owned()
        } else {
            way.to_string()
        };
        list += &format!("{number:>3}  {way}\n");
        ways.push(way);
        let caption = match (found.from, found.moves.last()) {
            (Some(from), Some(&last)) => {
                format!(
                    "{number} from {} {}",
                    from + 1,
                    PreviewStep::from(last).caption()
                )
            }
            _ => number.to_string(),
        };
        captioned.push((caption, &found.screen));
    }
    terminal::print(list)?;
    let contents = Contents {
        cell: Size::around(captioned.iter().map(|(_, screen)| screen.size())),
        scale: args.scale,
        ways,
    };
    Ok((picture::sheet(&captioned).map_err(too_large)?, contents))
}

fn too_large(error: impl ToString) -> Failure {
    CliError::PreviewTooLarge(error.to_string()).into()
}

struct Warnings {
    list: Vec<Warning>,
    /// An upload file has none.
    analysis: Option<Analysis>,
    empty_macros: EmptyMacros,
}

impl Warnings {
    fn add(&mut self, code: Code, message: impl ToString, hint: Option<&str>) {
        self.list.push(Warning::new(code, message, hint));
    }

    fn add_reports(&mut self, reports: Vec<Report>) {
        let is_new = |report: &Report| {
            self.analysis.is_none() || !report.is_known_to_compiler(&self.empty_macros)
        };
        let warning = |report| Warning::of_report(report, self.analysis.as_ref());
        self.list
            .extend(reports.into_iter().filter(is_new).map(warning));
    }
}
