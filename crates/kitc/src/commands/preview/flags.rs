//! The steps on the command line, in which constants may stand for numbers.

use std::path::Path;

use clap::{ArgMatches, Args, FromArgMatches};
use kitc_compile::{Analysis, Script};
use kitc_device::Page;
use kitc_scenario::parse_seconds;
use kitc_sim::Point;
use kitc_syntax::lines;

use super::steps::{PreviewStep, PreviewSteps};
use crate::failure::Failure;
use crate::input::SourceArgs;

type Parse = fn(&str) -> Result<PreviewStep, &'static str>;

#[derive(Clone)]
enum Given {
    Numbers(PreviewStep),
    /// The flag, its value, and how that is read once it has only numbers.
    Names(&'static str, String, Parse),
}

// Clap's derive keeps each flag's values apart; `GivenSteps` puts them back in the order given.
#[derive(Args)]
#[command(next_help_heading = "Steps after power-on, done in the order given")]
struct Flags {
    /// Run a macro; here and below, a constant of the source may stand for a number
    #[arg(long = "macro", id = "macro", value_name = "N", value_parser = or_names("--macro", parse_macro))]
    macros: Vec<Given>,
    /// Select a page; the macros that run afterwards draw from it
    #[arg(long, value_name = "N", value_parser = or_names("--page", parse_page))]
    page: Vec<Given>,
    /// Touch a point and let go
    #[arg(long, value_name = "X,Y", value_parser = or_names("--touch", parse_touch))]
    touch: Vec<Given>,
    /// Let virtual time pass, such as 0.5
    #[arg(long, value_name = "SECONDS", value_parser = parse_wait)]
    wait: Vec<Given>,
}

pub struct GivenSteps(Vec<Given>);

impl Args for GivenSteps {
    fn augment_args(command: clap::Command) -> clap::Command {
        Flags::augment_args(command)
    }

    fn augment_args_for_update(command: clap::Command) -> clap::Command {
        Flags::augment_args_for_update(command)
    }
}

impl FromArgMatches for GivenSteps {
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
        let placed = |(id, steps): (&str, Vec<Given>)| {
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

fn parse_wait(text: &str) -> Result<Given, &'static str> {
    parse_seconds(text).map(|time| Given::Numbers(PreviewStep::Wait(time)))
}

/// Names must wait until the source is read.
fn or_names(
    flag: &'static str,
    parse: Parse,
) -> impl Fn(&str) -> Result<Given, &'static str> + Clone {
    move |text| match text.contains(|letter: char| letter.is_alphabetic() || letter == '_') {
        true => Ok(Given::Names(flag, text.to_owned(), parse)),
        false => parse(text).map(Given::Numbers),
    }
}

impl GivenSteps {
    /// An image has no analysis, and so no names.
    pub fn resolve(
        &self,
        analysis: Option<&Analysis>,
        options: &SourceArgs,
    ) -> Result<PreviewSteps, Failure> {
        let resolve = |given: &Given| match given {
            Given::Numbers(step) => Ok(*step),
            Given::Names(flag, text, parse) => {
                let numbers = evaluate(flag, text, analysis, options)?;
                let refuse = |why| Failure::usage(format!("{flag} {text} is {numbers}")).help(why);
                parse(&numbers).map_err(refuse)
            }
        };
        let steps = self.0.iter().map(resolve);
        steps.collect::<Result<_, _>>().map(PreviewSteps)
    }
}

/// Gives the values with commas between them.
fn evaluate(
    flag: &str,
    text: &str,
    analysis: Option<&Analysis>,
    options: &SourceArgs,
) -> Result<String, Failure> {
    let refuse = |why: &str| Failure::usage(format!("{flag} {text}: {why}"));
    let Some(device) = analysis.and_then(|analysis| analysis.device) else {
        return Err(refuse("an image has no names").help("give the number, or name the source"));
    };
    let world = options.world();
    let read = Script::read(analysis, device, &world, Path::new(flag), text, |script| {
        let values = lines(text).map(|line| script.values(line));
        let values = values.collect::<Option<Vec<_>>>()?;
        let numbers = values.iter().flatten();
        let numbers = numbers.map(|value| Some(script.number(value)?.to_string()));
        numbers.collect::<Option<Vec<_>>>()
    });
    match (read.value, read.diagnostics.into_iter().next()) {
        (None, Some(error)) => Err(error
            .hints
            .into_iter()
            .fold(refuse(&error.message), Failure::help)),
        (numbers, _) => Ok(numbers.unwrap_or_default().join(",")),
    }
}
