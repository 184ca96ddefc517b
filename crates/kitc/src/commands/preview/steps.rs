//! What is done to the display before its picture is taken.

use std::fmt;
use std::time::Duration;

use kitc_assets::Bitmap;
use kitc_compile::Code;
use kitc_device::{Kind, MacroKind, ObjectId, Page};
use kitc_sim::{Machine, Move, Point};

use super::Warnings;
use crate::error::CliError;
use crate::failure::Failure;

const MACRO: Kind = Kind::Macro(MacroKind::Normal);

#[derive(Clone, Copy, Debug)]
pub enum PreviewStep {
    Macro(u8),
    Page(Page),
    Touch(Point),
    Wait(Duration),
}

pub struct PreviewSteps(pub Vec<PreviewStep>);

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
                if !machine.answers_at(on_panel) {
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
