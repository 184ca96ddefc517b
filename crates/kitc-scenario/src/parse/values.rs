//! Takes the words and values of one line in turn. They are written as in a source.

use std::ops::RangeInclusive;

use kitc_compile::{Code, Script, ScriptText};
use kitc_sim::Point;
use kitc_syntax::{Expr, Line, Name, Span};

use crate::step::Pin;

/// Each method that gives `None` has reported why.
pub struct Values<'a, 'c, 's> {
    pub script: &'a mut Script<'c>,
    pub line: Span,
    /// What is not taken yet.
    pub rest: Line<'s>,
    /// How the step is written, for the hint to any fault.
    pub example: &'static str,
}

impl<'a, 'c, 's> Values<'a, 'c, 's> {
    pub fn new(script: &'a mut Script<'c>, line: Line<'s>) -> Self {
        Self {
            script,
            line: line.span(),
            rest: line,
            example: "",
        }
    }

    pub fn fault<T>(&self, code: Code, span: Span, message: impl ToString) -> Option<T> {
        let hint = format!("for example: {}", self.example);
        self.script.error(code, span, message, hint)
    }

    /// For a step that the display has no means for.
    pub fn require(&self, is_there: bool, what: &str) -> Option<()> {
        if is_there {
            return Some(());
        }
        let device = self.script.device();
        let message = format!("the {device} has no {what}");
        let hint = format!("`kitc devices {device}` shows what it has");
        self.script
            .error(Code::Unsupported, self.line, message, hint)
    }

    /// It is empty if something else comes next.
    pub fn word(&mut self) -> Name<'s> {
        let is_end = |letter: char| !letter.is_alphanumeric() && letter != '_';
        let Line { text, start, .. } = self.rest;
        let text = &text[..text.find(is_end).unwrap_or(text.len())];
        self.rest = self.rest.skip(text.len()).trimmed();
        let span = Span::new(start, start + text.len());
        Name { text, span }
    }

    /// The index of the next word among `words`.
    pub fn one_of(&mut self, words: &[&str]) -> Option<usize> {
        let word = self.word().text;
        let index = words.iter().position(|own| own.eq_ignore_ascii_case(word));
        index.or_else(|| {
            let message = format!("`{}` is due here", words.join("` or `"));
            self.fault(Code::Syntax, self.line, message)
        })
    }

    pub fn all(&mut self) -> Option<Vec<Expr<'s>>> {
        self.script.values(self.rest)
    }

    pub fn wrong_count<T>(&self, count: usize) -> Option<T> {
        let message = match count {
            0 => "a value is missing".to_owned(),
            1 => "this step cannot take 1 value".to_owned(),
            _ => format!("this step cannot take {count} values"),
        };
        self.fault(Code::WrongValueCount, self.line, message)
    }

    pub fn exactly<const N: usize>(&mut self) -> Option<[Expr<'s>; N]> {
        let all = self.all()?;
        let count = all.len();
        all.try_into().ok().or_else(|| self.wrong_count(count))
    }

    pub fn at_least(&mut self, count: usize) -> Option<Vec<Expr<'s>>> {
        match self.all()? {
            all if all.len() < count => self.wrong_count(all.len()),
            all => Some(all),
        }
    }

    /// Gives `value` if the line ends here.
    pub fn end<T>(&mut self, value: T) -> Option<T> {
        self.exactly().map(|[]| value)
    }

    pub fn number<T>(&mut self, value: &Expr, range: RangeInclusive<T>, what: &str) -> Option<T>
    where
        T: TryFrom<i32> + PartialOrd + std::fmt::Display,
    {
        let number = self.script.number(value)?;
        let fitting = T::try_from(number).ok().filter(|own| range.contains(own));
        fitting.or_else(|| {
            let message = format!("{number} cannot be {what}");
            let hint = format!("give {} to {}", range.start(), range.end());
            self.script
                .error(Code::ValueDoesNotFit, value.span, message, hint)
        })
    }

    /// The only value of the line.
    pub fn byte(&mut self, range: RangeInclusive<u8>, what: &str) -> Option<u8> {
        let [value] = &self.exactly()?;
        self.number(value, range, what)
    }

    pub fn point(&mut self, [x, y]: &[Expr; 2]) -> Option<Point> {
        let [x, y] = [x, y].map(|value| self.number(value, 0..=u16::MAX, "a coordinate"));
        Some(Point::new(x?.into(), y?.into()))
    }

    pub fn pin(&mut self, [number, level]: &[Expr; 2]) -> Option<Pin> {
        Some(Pin {
            number: self.number(number, 1..=8, "a pin")?,
            is_high: self.number(level, 0..=1, "a level")? == 1,
        })
    }

    /// The rest of the line. An empty text would be found on every screen.
    pub fn text(&mut self) -> Option<ScriptText> {
        let parts = self.at_least(1)?;
        if !parts.iter().any(Expr::is_text) {
            let message = "a text is due here, in quotes or as a string constant";
            return self.fault(Code::WrongValueType, self.rest.span(), message);
        }
        let text = self.script.text(&parts)?;
        if text.written.trim().is_empty() {
            return self.fault(Code::WrongValueType, self.rest.span(), "the text is empty");
        }
        Some(text)
    }
}
