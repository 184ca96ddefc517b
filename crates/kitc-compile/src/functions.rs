//! The compile-time functions. The vendor documents what they mean; how they round is inferred.

use std::fmt;

use kitc_device::Kind;
use kitc_syntax::{Expr, Name, Span};

use crate::arguments::Arguments;
use crate::diagnostic::{Checked, did_you_mean, only_nearest};
use crate::evaluator::Evaluator;
use crate::measure::{self, Side};
use crate::{Code, Diagnostic, Fix};

pub struct Function {
    pub name: &'static str,
    /// One in square brackets may be left out, and `...` repeats the one before it.
    pub parameters: &'static [&'static str],
    pub description: &'static str,
    calculation: Calculation,
}

#[derive(Clone, Copy)]
enum Calculation {
    Low,
    High,
    Min,
    Max,
    Average,
    Random,
    Angle(fn(f64) -> f64),
    Size(Kind, Side),
    TextSize(Side),
    TextSettings,
    Digits(fn(i32) -> String),
}

macro_rules! functions {
    ($($name:literal $parameters:tt $calculation:expr, $description:literal;)*) => {
        pub static FUNCTIONS: &[Function] = {
            use Calculation::*;
            &[$(Function { name: $name, parameters: &$parameters, description: $description, calculation: $calculation },)*]
        };
    };
}

functions! {
    "LO" ["value"] Low, "The lowest byte of the value.";
    "HI" ["value"] High, "The second lowest byte of the value.";
    "MIN" ["value", "..."] Min, "The least of the values.";
    "MAX" ["value", "..."] Max, "The greatest of the values.";
    "AVG" ["value", "..."] Average, "The mean of the values, rounded toward zero.";
    "RANDOM" ["min", "max", "[delta]"] Random, "A number from `min` to `max`, at most `delta` away from the one before.";
    "SIN" ["tenths of a degree", "amplitude"] Angle(f64::sin), "The sine times the amplitude, rounded to the nearest number.";
    "COS" ["tenths of a degree", "amplitude"] Angle(f64::cos), "The cosine times the amplitude, rounded to the nearest number.";
    "TAN" ["tenths of a degree", "amplitude"] Angle(f64::tan), "The tangent times the amplitude, rounded to the nearest number.";
    "PICTURE_W" ["number", "[page]"] Size(Kind::Picture, Side::Width), "The width of a picture that is defined above.";
    "PICTURE_H" ["number", "[page]"] Size(Kind::Picture, Side::Height), "The height of a picture that is defined above.";
    "BUTTON_W" ["number", "[page]"] Size(Kind::Button, Side::Width), "The width of a button that is defined above.";
    "BUTTON_H" ["number", "[page]"] Size(Kind::Button, Side::Height), "The height of a button that is defined above.";
    "ANIMATION_W" ["number", "[page]"] Size(Kind::Animation, Side::Width), "The width of an animation that is defined above.";
    "ANIMATION_H" ["number", "[page]"] Size(Kind::Animation, Side::Height), "The height of an animation that is defined above.";
    "INSTRUMENT_W" ["number", "[page]"] Size(Kind::Instrument, Side::Width), "The width of an instrument that is defined above.";
    "INSTRUMENT_H" ["number", "[page]"] Size(Kind::Instrument, Side::Height), "The height of an instrument that is defined above.";
    "STRING_W" ["number or !NAME!", "STRING_P(...)", "font", "[page]"] TextSize(Side::Width), "The width of a stored string or a string constant in a font.";
    "STRING_H" ["number or !NAME!", "STRING_P(...)", "font", "[page]"] TextSize(Side::Height), "The height of a stored string or a string constant in a font.";
    "STRING_P" ["zoom_x", "zoom_y", "add_width", "add_height", "space_width", "string_code"] TextSettings, "The values of `#ZZ`, `#ZY`, `#ZJ` and `#ST`, packed for `STRING_W` and `STRING_H`.";
    "STR" ["value", "digits"] Digits(|value| value.to_string()), "The value as text, in decimal.";
    "HEXSTR" ["value", "digits"] Digits(|value| format!("{value:X}")), "The value as text, in hexadecimal.";
    "BINSTR" ["value", "digits"] Digits(|value| format!("{value:b}")), "The value as text, in binary.";
}

impl Function {
    pub fn named(name: &str) -> Option<&'static Self> {
        FUNCTIONS
            .iter()
            .find(|function| function.name.eq_ignore_ascii_case(name))
    }

    /// Whether it is written `!NAME(...)!` and gives text.
    pub fn gives_text(&self) -> bool {
        matches!(self.calculation, Calculation::Digits(_))
    }

    pub(crate) fn measures_pictures(&self) -> bool {
        matches!(self.calculation, Calculation::Size(..))
    }
}

impl fmt::Display for Function {
    /// The signature: `RANDOM(min, max [, delta])`.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mark = if self.gives_text() { "!" } else { "" };
        let parameters = self.parameters.join(", ").replace(", [", " [, ");
        write!(f, "{mark}{}({parameters}){mark}", self.name)
    }
}

impl Evaluator<'_, '_> {
    pub fn function(&mut self, name: Name, values: &[Expr], span: Span) -> Checked<i32> {
        let Some(function) = Function::named(name.text) else {
            return self.unknown_function(name, false);
        };
        let arguments = &mut Arguments::new(self.context, function, values, span);
        let result = match function.calculation {
            Calculation::Low => i64::from(self.next_number(arguments)? & 0xFF),
            Calculation::High => i64::from(self.next_number(arguments)? >> 8 & 0xFF),
            Calculation::Min => self.fold(arguments, i64::min)?,
            Calculation::Max => self.fold(arguments, i64::max)?,
            Calculation::Average => {
                self.fold(arguments, |sum, value| sum + value)? / values.len() as i64
            }
            Calculation::Random => self.random(arguments)?,
            Calculation::Angle(ratio) => {
                let (tenths, amplitude) =
                    (self.next_number(arguments)?, self.next_number(arguments)?);
                let exact =
                    ratio((f64::from(tenths % 3600) / 10.0).to_radians()) * f64::from(amplitude);
                // Rounding twice keeps halves, as in SIN(300, 5), the same on every system.
                ((exact * 1e4).round() / 1e4).round() as i64
            }
            Calculation::Size(kind, side) => measure::picture(self, kind, side, arguments)?,
            Calculation::TextSize(side) => measure::text(self, side, arguments)?,
            Calculation::TextSettings => measure::pack_text_settings(self, arguments)?,
            Calculation::Digits(_) => return self.unknown_function(name, false),
        };
        arguments.end()?;
        self.narrow(result, span)
    }

    pub fn text_function(&mut self, name: Name, values: &[Expr], span: Span) -> Checked<String> {
        let Some(
            function @ &Function {
                calculation: Calculation::Digits(write),
                ..
            },
        ) = Function::named(name.text)
        else {
            return self.unknown_function(name, true);
        };
        let arguments = &mut Arguments::new(self.context, function, values, span);
        let (written, digits) = (
            write(self.next_number(arguments)?),
            self.next_number(arguments)?,
        );
        arguments.end()?;
        let Ok(width) = u8::try_from(digits.unsigned_abs()).map(usize::from) else {
            let message = format!("{digits} digits are too many");
            return Err(self
                .context
                .error(Code::ValueDoesNotFit, span, message, "use -255..255"));
        };
        Ok(match written.strip_prefix('-') {
            _ if digits < 0 => format!("{written:>width$}"),
            Some(magnitude) => format!("-{magnitude:0>0$}", width.saturating_sub(1)),
            None => format!("{written:0>width$}"),
        })
    }

    fn unknown_function<T>(&self, name: Name, gives_text: bool) -> Checked<T> {
        let known = FUNCTIONS
            .iter()
            .filter(|function| function.gives_text() == gives_text);
        let known: Vec<_> = known.map(|function| function.name).collect();
        let hint = did_you_mean(name.text, known.iter().copied());
        let hint = hint.unwrap_or_else(|| format!("the functions are {}", known.join(", ")));
        let message = format!("there is no function `{}`", name.text);
        let fix = only_nearest(name.text, known).map(|meant| Fix::Replace(meant.into()));
        let error = Diagnostic::new(
            Code::UnknownFunction,
            self.context.place(name.span),
            message,
        );
        Err(self.context.fail(error.hint(hint).fix_if(fix)))
    }

    fn fold(&mut self, arguments: &mut Arguments, combine: fn(i64, i64) -> i64) -> Checked<i64> {
        let first = i64::from(self.next_number(arguments)?);
        arguments
            .take_rest()
            .iter()
            .try_fold(first, |so_far, expr| {
                Ok(combine(so_far, self.number(expr)?.into()))
            })
    }

    fn random(&mut self, arguments: &mut Arguments) -> Checked<i64> {
        let (first, second) = (self.next_number(arguments)?, self.next_number(arguments)?);
        let (mut min, mut max) = (first.min(second), first.max(second));
        let delta = arguments
            .optional()
            .map(|expr| self.number(expr))
            .transpose()?;
        if let (Some(delta), Some(last)) =
            (delta.map(i32::saturating_abs), self.environment.last_random)
        {
            (min, max) = (
                last.saturating_sub(delta).clamp(min, max),
                last.saturating_add(delta).clamp(min, max),
            );
        }
        let count = u64::from(max.abs_diff(min)) + 1;
        let offset = split_mix(&mut self.environment.random_state) % count;
        let value = i64::from(min).saturating_add_unsigned(offset);
        self.environment.last_random = i32::try_from(value).ok();
        Ok(value)
    }
}

/// SplitMix64, spelt out because a crate may change its sequence, and builds must not.
fn split_mix(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = (*state ^ (*state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    mixed ^ (mixed >> 31)
}
