//! The compile-time functions. The vendor documents what they mean; how they round is inferred.

use kitc_assets::font::TextLayout;
use kitc_device::{Kind, ObjectId, Page};
use kitc_syntax::{Expr, Name, Span};

use crate::Code;
use crate::arguments::Arguments;
use crate::compiler::Compiler;
use crate::diagnostic::{Checked, Reported, did_you_mean};
use crate::draft::{Body, DefinitionId};
use crate::encode::{Usage, expand_strings, unencodable};
use crate::text::Text;

#[derive(Clone, Copy)]
enum Side {
    Width,
    Height,
}

#[derive(Clone, Copy)]
enum Function {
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
}

const FUNCTIONS: [(&str, &str, Function); 20] = [
    ("LO", "value", Function::Low),
    ("HI", "value", Function::High),
    ("MIN", "value, ...", Function::Min),
    ("MAX", "value, ...", Function::Max),
    ("AVG", "value, ...", Function::Average),
    ("RANDOM", "min, max [, delta]", Function::Random),
    (
        "SIN",
        "tenths of a degree, amplitude",
        Function::Angle(f64::sin),
    ),
    (
        "COS",
        "tenths of a degree, amplitude",
        Function::Angle(f64::cos),
    ),
    (
        "TAN",
        "tenths of a degree, amplitude",
        Function::Angle(f64::tan),
    ),
    (
        "PICTURE_W",
        "number [, page]",
        Function::Size(Kind::Picture, Side::Width),
    ),
    (
        "PICTURE_H",
        "number [, page]",
        Function::Size(Kind::Picture, Side::Height),
    ),
    (
        "BUTTON_W",
        "number [, page]",
        Function::Size(Kind::Button, Side::Width),
    ),
    (
        "BUTTON_H",
        "number [, page]",
        Function::Size(Kind::Button, Side::Height),
    ),
    (
        "ANIMATION_W",
        "number [, page]",
        Function::Size(Kind::Animation, Side::Width),
    ),
    (
        "ANIMATION_H",
        "number [, page]",
        Function::Size(Kind::Animation, Side::Height),
    ),
    (
        "INSTRUMENT_W",
        "number [, page]",
        Function::Size(Kind::Instrument, Side::Width),
    ),
    (
        "INSTRUMENT_H",
        "number [, page]",
        Function::Size(Kind::Instrument, Side::Height),
    ),
    (
        "STRING_W",
        "number or !NAME!, STRING_P(...), font [, page]",
        Function::TextSize(Side::Width),
    ),
    (
        "STRING_H",
        "number or !NAME!, STRING_P(...), font [, page]",
        Function::TextSize(Side::Height),
    ),
    (
        "STRING_P",
        "zoom_x, zoom_y, add_width, add_height, space_width, string_code",
        Function::TextSettings,
    ),
];

/// The values of `STRING_P` as least value and bits, packed from the lowest bit up. The vendor's
/// packing is unknown; only `STRING_W` and `STRING_H` read it.
const TEXT_SETTINGS: [(u8, u8); 6] = [(1, 3), (1, 3), (0, 4), (0, 4), (0, 8), (0, 8)];

/// SplitMix64, spelt out because a crate may change its sequence, and builds must not.
pub(crate) struct Random {
    state: u64,
    last: Option<i32>,
}

impl Random {
    pub fn new(seed: u64) -> Self {
        Self {
            state: seed,
            last: None,
        }
    }

    fn between(&mut self, min: i32, max: i32) -> i64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        let offset = (mixed ^ (mixed >> 31)) % (u64::from(max.abs_diff(min)) + 1);
        i64::from(min).saturating_add_unsigned(offset)
    }
}

impl Compiler<'_> {
    pub fn function(&mut self, name: Name, values: &[Expr], span: Span) -> Checked<i32> {
        let known = FUNCTIONS
            .iter()
            .find(|(known, ..)| known.eq_ignore_ascii_case(name.text));
        let Some(&(known, parameters, function)) = known else {
            return Err(self.unknown_function(name, &FUNCTIONS.map(|(name, ..)| name)));
        };
        let arguments = &mut Arguments::new(values, span, format!("{known}({parameters})"));
        let result = match function {
            Function::Low => i64::from(arguments.number(self)? & 0xFF),
            Function::High => i64::from(arguments.number(self)? >> 8 & 0xFF),
            Function::Min => self.fold(arguments, i64::min)?,
            Function::Max => self.fold(arguments, i64::max)?,
            Function::Average => {
                self.fold(arguments, |sum, value| sum + value)? / values.len() as i64
            }
            Function::Random => self.random(arguments)?,
            Function::Angle(ratio) => {
                let (tenths, amplitude) = (arguments.number(self)?, arguments.number(self)?);
                let exact =
                    ratio((f64::from(tenths % 3600) / 10.0).to_radians()) * f64::from(amplitude);
                // Rounding twice keeps halves, as in SIN(300, 5), the same on every system.
                ((exact * 1e4).round() / 1e4).round() as i64
            }
            Function::Size(kind, side) => self.picture_side(kind, side, arguments)?,
            Function::TextSize(side) => self.text_side(side, arguments)?,
            Function::TextSettings => self.pack_text_settings(arguments)?,
        };
        arguments.end(self)?;
        self.narrow(result, span)
    }

    pub fn text_function(&mut self, name: Name, values: &[Expr], span: Span) -> Checked<String> {
        let known = name.text.to_ascii_uppercase();
        let write: fn(i32) -> String = match known.as_str() {
            "STR" => |value| value.to_string(),
            "HEXSTR" => |value| format!("{value:X}"),
            "BINSTR" => |value| format!("{value:b}"),
            _ => return Err(self.unknown_function(name, &["STR", "HEXSTR", "BINSTR"])),
        };
        let mut arguments = Arguments::new(values, span, format!("!{known}(value, digits)!"));
        let (written, digits) = (write(arguments.number(self)?), arguments.number(self)?);
        arguments.end(self)?;
        let Ok(width) = u8::try_from(digits.unsigned_abs()).map(usize::from) else {
            return Err(self.error(
                Code::ValueDoesNotFit,
                span,
                format!("{digits} digits are too many"),
                "use -255..255",
            ));
        };
        Ok(match written.strip_prefix('-') {
            _ if digits < 0 => format!("{written:>width$}"),
            Some(magnitude) => format!("-{magnitude:0>0$}", width.saturating_sub(1)),
            None => format!("{written:0>width$}"),
        })
    }

    fn unknown_function(&mut self, name: Name, known: &[&str]) -> Reported {
        let hint = did_you_mean(name.text, known.iter().copied());
        let hint = hint.unwrap_or_else(|| format!("the functions are {}", known.join(", ")));
        self.error(
            Code::UnknownFunction,
            name.span,
            format!("there is no function `{}`", name.text),
            hint,
        )
    }

    fn fold(&mut self, arguments: &mut Arguments, combine: fn(i64, i64) -> i64) -> Checked<i64> {
        let first = i64::from(arguments.number(self)?);
        arguments
            .take_rest()
            .iter()
            .try_fold(first, |so_far, expr| {
                Ok(combine(so_far, self.number(expr)?.into()))
            })
    }

    fn random(&mut self, arguments: &mut Arguments) -> Checked<i64> {
        let (first, second) = (arguments.number(self)?, arguments.number(self)?);
        let (mut min, mut max) = (first.min(second), first.max(second));
        let delta = arguments
            .next_if(|_| true)
            .map(|expr| self.number(expr))
            .transpose()?;
        if let (Some(delta), Some(last)) = (delta.map(i32::saturating_abs), self.random.last) {
            (min, max) = (
                last.saturating_sub(delta).clamp(min, max),
                last.saturating_add(delta).clamp(min, max),
            );
        }
        let value = self.random.between(min, max);
        self.random.last = i32::try_from(value).ok();
        Ok(value)
    }

    fn optional_page(&mut self, arguments: &mut Arguments) -> Checked<Page> {
        arguments
            .next_if(|_| true)
            .map_or(Ok(Page::BASE), |expr| self.page(expr))
    }

    fn defined_above(&mut self, kind: Kind, number: &Expr, page: Page) -> Checked<DefinitionId> {
        let id = ObjectId::new(
            kind,
            self.number_as(number, "an object's number", "0..255")?,
        )
        .on(page);
        self.draft.find(id).ok_or_else(|| {
            let hint = format!("put its `{}` line above this one", kind.directive());
            self.error(
                Code::UnknownObject,
                number.span,
                format!("{id} is not defined above this line"),
                hint,
            )
        })
    }

    fn picture_side(&mut self, kind: Kind, side: Side, arguments: &mut Arguments) -> Checked<i64> {
        let number = arguments.next(self)?;
        let page = self.optional_page(arguments)?;
        let key = self.defined_above(kind, number, page)?;
        self.convert_pending_pictures();
        let place = self.place(number.span);
        let size = self.draft[key]
            .size()
            .ok_or_else(|| self.diagnostics.without_content(place))?;
        Ok(match side {
            Side::Width => size.width.into(),
            Side::Height => size.height.into(),
        })
    }

    fn pack_text_settings(&mut self, arguments: &mut Arguments) -> Checked<i64> {
        let mut packed = 0;
        let mut shift = 0;
        for (least, bits) in TEXT_SETTINGS {
            let expr = arguments.next(self)?;
            let value = i64::from(self.number(expr)?);
            let range = i64::from(least)..=i64::from(least) + (1 << bits) - 1;
            if !range.contains(&value) {
                let message = format!("{value} is outside {least}..{}", range.end());
                return Err(arguments.fault(self, Code::ValueDoesNotFit, expr.span, message));
            }
            packed |= (value - range.start()) << shift;
            shift += bits;
        }
        Ok(packed)
    }

    fn text_side(&mut self, side: Side, arguments: &mut Arguments) -> Checked<i64> {
        let (subject, mut packed, font) = (
            arguments.next(self)?,
            arguments.number(self)?,
            arguments.next(self)?,
        );
        let page = self.optional_page(arguments)?;
        let [
            zoom_x,
            zoom_y,
            extra_width,
            extra_height,
            space,
            string_code,
        ] = TEXT_SETTINGS.map(|(least, bits)| {
            let value = (packed & ((1 << bits) - 1)) as u8;
            packed >>= bits;
            value + least
        });
        let layout = TextLayout {
            zoom_x,
            zoom_y,
            extra_width,
            extra_height,
            space: space.into(),
        };
        let text = self.measured_text(subject, page)?;
        let key = self.defined_above(Kind::Font, font, page)?;
        let (device, place) = (self.device(), self.place(subject.span));
        let font = self.draft[key]
            .font()
            .ok_or_else(|| self.diagnostics.without_content(place))?;
        let encode = |text: &Text| Usage::Drawn.encode(text, font.codes.as_ref(), device);
        let bytes = encode(&text)
            .map_err(|character| self.diagnostics.error(unencodable(character, place)))?;
        let stored = |number| match &self.draft[self
            .draft
            .find(ObjectId::new(Kind::String, number).on(page))?]
        .body
        {
            Body::String(text) => encode(text).ok(),
            _ => None,
        };
        let Some(shown) = expand_strings(&bytes, string_code, stored) else {
            let message = "this text uses a string that is not defined above this line";
            return Err(self.error(
                Code::UnknownObject,
                subject.span,
                message,
                "put its `String` line above this one",
            ));
        };
        let size = font
            .font
            .measure(&device.text_syntax().lines(&shown), &layout);
        Ok(match side {
            Side::Width => size.width.into(),
            Side::Height => size.height.into(),
        })
    }

    fn measured_text(&mut self, subject: &Expr, page: Page) -> Checked<Text> {
        if subject.is_text() {
            return self.text(std::slice::from_ref(subject));
        }
        let key = self.defined_above(Kind::String, subject, page)?;
        match &self.draft[key].body {
            Body::String(text) => Ok(text.clone()),
            _ => Err(self.diagnostics.without_content(self.place(subject.span))),
        }
    }
}
