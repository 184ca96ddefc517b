//! What is done to the display before its picture is taken.

use std::fmt;
use std::time::Duration;

use clap::{ArgMatches, Args, FromArgMatches};
use kitc_assets::Bitmap;
use kitc_compile::Code;
use kitc_device::{Kind, MacroKind, ObjectId, Page};
use kitc_sim::{Machine, Move, Point, TouchKind};

use super::Warnings;
use crate::error::CliError;
use crate::failure::Failure;

const MAX_WAIT: Duration = Duration::from_secs(3600);
const MACRO: Kind = Kind::Macro(MacroKind::Normal);

#[derive(Clone, Copy, Debug)]
pub enum PreviewStep {
    Macro(u8),
    Page(Page),
    Touch(Point),
    Wait(Duration),
}

// Clap's derive keeps each flag's values apart; `PreviewSteps` puts them back in the order given.
#[derive(Args)]
#[command(next_help_heading = "Steps after power-on, done in the order given")]
struct Flags {
    /// Run a macro
    #[arg(long = "macro", id = "macro", value_name = "N", value_parser = parse_macro)]
    macros: Vec<PreviewStep>,
    /// Select a page; the macros that run afterwards draw from it
    #[arg(long, value_name = "N", value_parser = parse_page)]
    page: Vec<PreviewStep>,
    /// Touch a point and let go
    #[arg(long, value_name = "X,Y", value_parser = parse_touch)]
    touch: Vec<PreviewStep>,
    /// Let virtual time pass, such as 0.5
    #[arg(long, value_name = "SECONDS", value_parser = parse_wait)]
    wait: Vec<PreviewStep>,
}

pub struct PreviewSteps(pub Vec<PreviewStep>);

impl Args for PreviewSteps {
    fn augment_args(command: clap::Command) -> clap::Command {
        Flags::augment_args(command)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Flags::augment_args_for_update(command)
    }
}

impl FromArgMatches for PreviewSteps {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let Flags {
            macros,
            page,
            touch,
            wait,
        } = Flags::from_arg_matches(matches)?;
        let flags = [
            ("macro", macros),
            ("page", page),
            ("touch", touch),
            ("wait", wait),
        ];
        let placed = |(id, steps): (&str, Vec<PreviewStep>)| {
            matches.indices_of(id).into_iter().flatten().zip(steps)
        };
        let mut steps: Vec<_> = flags.into_iter().flat_map(placed).collect();
        steps.sort_by_key(|(index, _)| *index);
        Ok(Self(steps.into_iter().map(|(_, step)| step).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

fn parse_macro(text: &str) -> Result<PreviewStep, &'static str> {
    text.parse()
        .map(PreviewStep::Macro)
        .map_err(|_| "macros are numbered 0 to 255")
}

fn parse_page(text: &str) -> Result<PreviewStep, &'static str> {
    text.parse()
        .ok()
        .and_then(Page::new)
        .map(PreviewStep::Page)
        .ok_or("pages are numbered 0 to 15")
}

fn parse_touch(text: &str) -> Result<PreviewStep, &'static str> {
    let coordinate = |text: &str| text.trim().parse::<u16>().ok().map(i32::from);
    let point = text
        .split_once(',')
        .and_then(|(x, y)| Some(Point::new(coordinate(x)?, coordinate(y)?)));
    point
        .map(PreviewStep::Touch)
        .ok_or("give a pixel's column and row, such as 120,64")
}

fn parse_wait(text: &str) -> Result<PreviewStep, &'static str> {
    let time = text
        .parse::<f64>()
        .ok()
        .filter(|seconds| (0.0..=MAX_WAIT.as_secs_f64()).contains(seconds));
    // In whole milliseconds, so that 0.3 is not a hair short of three tenths.
    let time = time.map(|seconds| Duration::from_millis((seconds * 1000.0).round() as u64));
    time.map(PreviewStep::Wait)
        .ok_or("give 0 to 3600 seconds, such as 0.5")
}

impl PreviewSteps {
    pub fn then(&self, more: impl Iterator<Item = PreviewStep>) -> Self {
        Self(self.0.iter().copied().chain(more).collect())
    }

    /// Macros run to their end between steps. Around a wait they do not, so that `--wait` can show
    /// the screen in the middle of a macro.
    pub fn play(
        &self,
        machine: &mut Machine,
        upright: bool,
        warnings: &mut Warnings,
    ) -> Result<(), Failure> {
        for step in &self.0 {
            if !matches!(step, PreviewStep::Wait(_)) {
                machine.finish();
            }
            warnings.add_reports(machine.take_reports());
            step.take(machine, upright, warnings)?;
            machine.take_sent();
        }
        match self.0.last() {
            Some(PreviewStep::Wait(_)) => {}
            _ => machine.finish(),
        }
        warnings.add_reports(machine.take_reports());
        Ok(())
    }
}

impl PreviewStep {
    fn take(
        self,
        machine: &mut Machine,
        upright: bool,
        warnings: &mut Warnings,
    ) -> Result<(), Failure> {
        let device = machine.device();
        match self {
            Self::Macro(number) if !machine.holds(MACRO, number) => {
                let id = ObjectId::new(MACRO, number).on(machine.page());
                if !warnings.empty_macros.contains(id) {
                    return Err(no_such_macro(machine, number));
                }
            }
            Self::Macro(number) => machine.run_macro(MacroKind::Normal, number),
            Self::Page(page) if page.number() >= device.pages => {
                return Err(Failure::usage(format!("{self}: the {device} has no pages")));
            }
            Self::Page(page) => machine.select_page(page),
            Self::Touch(point) => {
                let size = screen(machine, upright).size();
                if point.x >= size.width.into() || point.y >= size.height.into() {
                    let message = format!("{self} is off the screen, which is {size} pixels");
                    return Err(Failure::usage(message)
                        .help("count from 0,0 at the top left, whatever --scale is"));
                }
                let on_panel = if upright {
                    machine.to_panel(point)
                } else {
                    point
                };
                let areas = machine.touch_areas();
                let answers = areas.iter().any(|area| {
                    area.rect.contains(on_panel) || matches!(area.kind, TouchKind::MenuItem { .. })
                });
                if !answers && !machine.is_asleep() {
                    warnings.add(
                        Code::SimTouchMissed,
                        format!("{self} meets no touch area"),
                        Some("--all lists the touches that lead to each screen"),
                    );
                }
                machine.tap(on_panel);
            }
            Self::Wait(time) => machine.advance(time),
        }
        Ok(())
    }

    /// The words under a screen on the sheet. They must fit the narrowest display.
    pub fn caption(self) -> String {
        match self {
            Self::Touch(Point { x, y }) => format!("at {x},{y}"),
            Self::Wait(time) => format!("after {} s", time.as_secs_f64()),
            Self::Macro(_) | Self::Page(_) => self.to_string(),
        }
    }
}

pub fn screen(machine: &Machine, upright: bool) -> Bitmap {
    if upright {
        machine.upright_screen()
    } else {
        machine.screen()
    }
}

fn no_such_macro(machine: &Machine, number: u8) -> Failure {
    let mut numbers: Vec<_> = machine
        .objects()
        .filter(|id| id.kind == MACRO && machine.holds(MACRO, id.number))
        .map(|id| id.number.to_string())
        .collect();
    numbers.dedup();
    let mut failure = Failure::from(CliError::NoSuchMacro(number));
    if machine.holds(Kind::Macro(MacroKind::Touch), number) {
        failure = failure.help(format!(
            "touch macro {number} runs when --touch meets its key"
        ));
    }
    failure.help(if numbers.is_empty() {
        "the project has no normal macros".to_owned()
    } else {
        format!("the macros are {}", numbers.join(", "))
    })
}

impl From<Move> for PreviewStep {
    fn from(step: Move) -> Self {
        match step {
            Move::Tap(point) => Self::Touch(point),
            Move::Wait(time) => Self::Wait(time),
        }
    }
}

impl fmt::Display for PreviewStep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Macro(number) => write!(f, "--macro {number}"),
            Self::Page(page) => write!(f, "--page {page}"),
            Self::Touch(Point { x, y }) => write!(f, "--touch {x},{y}"),
            Self::Wait(time) => write!(f, "--wait {}", time.as_secs_f64()),
        }
    }
}

impl fmt::Display for PreviewSteps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let steps: Vec<_> = self.0.iter().map(PreviewStep::to_string).collect();
        f.write_str(&steps.join(" "))
    }
}
