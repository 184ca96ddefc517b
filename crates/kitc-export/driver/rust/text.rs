//! Turns text into the display's codes, so that it is shown and never obeyed.

use core::fmt::{self, Write};

use super::error::Outcome;
use super::project::{
    FIRST_LABEL_FONT, FIRST_TEXT_FONT, FONTS, LABEL_MARKS, MARKS, TERMINAL_CODES, USUAL_CODES,
};
use super::queue::Head;
use super::{Display, Error, Port};

const NEW_LINE: u8 = b'|';
const ESCAPE: u8 = b'\\';

/// Where a key's label stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Align {
    Left = b'L',
    Centre = b'C',
    Right = b'R',
}

/// Where a key's menu opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Direction {
    Right = b'R',
    Left = b'L',
    Up = b'O',
    Down = b'U',
}

/// The codes of a font's characters. None of them ends a text.
pub(super) struct Codes {
    /// A first character, how many follow in order, and the first one's code.
    pub runs: &'static [(char, u8, u8)],
    /// For all other characters. 0 leaves them out.
    pub other: u8,
}

impl Codes {
    fn of(&self, character: char) -> u8 {
        let in_run = |&(first, count, code): &(char, u8, u8)| {
            let offset = u32::from(character).checked_sub(first.into())?;
            (offset < count.into()).then(|| code + offset as u8)
        };
        self.runs.iter().find_map(in_run).unwrap_or(self.other)
    }
}

/// A font with codes of its own. One on page 0 serves the pages that no earlier row names.
pub(super) struct Font {
    pub number: u8,
    pub page: u8,
    pub codes: &'static Codes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    Text,
    /// Text of at most so many codes.
    ShortText(u32),
    Label,
    Menu,
    /// A label, and from its second line on a menu.
    MenuLabel,
}

/// The settings that decide a text's codes, as far as this driver has made them.
#[derive(Clone, Copy)]
pub(super) struct Lettering {
    pub text_font: u8,
    pub label_font: u8,
    pub menu_font: u8,
    pub page: u8,
    pub saved_page: u8,
    pub string_code: u8,
}

impl Lettering {
    pub const AFTER_RESTART: Self = Self {
        text_font: FIRST_TEXT_FONT,
        label_font: FIRST_LABEL_FONT,
        menu_font: FIRST_LABEL_FONT,
        page: 0,
        saved_page: 0,
        string_code: 0,
    };

    fn codes_for(self, usage: Usage) -> &'static Codes {
        let number = match usage {
            Usage::Text | Usage::ShortText(_) => self.text_font,
            Usage::Label | Usage::MenuLabel => self.label_font,
            Usage::Menu => self.menu_font,
        };
        let is_it = |font: &&Font| font.number == number && [self.page, 0].contains(&font.page);
        let font = FONTS.iter().find(is_it);
        font.map_or(&USUAL_CODES, |font| font.codes)
    }

    /// Gives `put` the one or two codes of each character.
    fn encode<E>(
        self,
        text: &dyn fmt::Display,
        mut usage: Usage,
        mut put: impl FnMut(&[u8]) -> Result<(), Error<E>>,
    ) -> Result<(), Error<E>> {
        for_each_character(text, |character| {
            let code = self.codes_for(usage).of(character);
            if character == '\n' {
                if usage == Usage::MenuLabel {
                    usage = Usage::Menu;
                }
                put(&[NEW_LINE])
            } else if character == '\r' || code == 0 || code == self.string_code {
                Ok(())
            } else if MARKS.contains(&code)
                || (usage == Usage::Label && LABEL_MARKS.contains(&code))
            {
                put(&[ESCAPE, code])
            } else {
                put(&[code])
            }
        })
    }
}

fn for_each_character<E>(
    text: &dyn fmt::Display,
    mut take: impl FnMut(char) -> Result<(), Error<E>>,
) -> Result<(), Error<E>> {
    struct Characters<F>(F);

    impl<F: FnMut(char) -> fmt::Result> Write for Characters<F> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.chars().try_for_each(&mut self.0)
        }
    }

    let mut outcome = Ok(());
    let mut characters = Characters(|character| {
        if outcome.is_ok() {
            outcome = take(character);
        }
        Ok(())
    });
    let written = write!(characters, "{text}");
    outcome.and(written.map_err(|_| Error::BadArgument))
}

impl<P: Port> Display<P> {
    pub(super) fn with_text(
        &mut self,
        head: &Head,
        text: &dyn fmt::Display,
        usage: Usage,
    ) -> Outcome<P> {
        let (lettering, mut length) = (self.lettering, 0);
        lettering.encode(text, usage, |codes| {
            length += codes.len() as u32;
            Ok(())
        })?;
        if matches!(usage, Usage::ShortText(most) if length > most) {
            return Err(Error::BadArgument);
        }
        self.begin_with(head, length + 1)?;
        // The text may come out differently the second time, and must still keep to its length.
        let written = lettering.encode(text, usage, |codes| {
            let rest = length.checked_sub(codes.len() as u32);
            length = rest.ok_or(Error::BadArgument)?;
            self.put(codes)
        });
        if matches!(written, Ok(()) | Err(Error::BadArgument)) {
            (0..=length).try_for_each(|_| self.put(&[0]))?;
            self.end()?;
        }
        written
    }

    /// For a text that the display interprets, such as a format. No font concerns it.
    pub(super) fn with_ascii(&mut self, head: &Head, text: &str) -> Outcome<P> {
        if !text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            return Err(Error::BadArgument);
        }
        self.begin_with(head, text.len() as u32 + 1)?;
        self.put(text.as_bytes())?;
        self.put(&[0])?;
        self.end()
    }

    /// The terminal takes characters outside any command, so each may travel in any packet.
    pub(super) fn with_terminal_text(
        &mut self,
        head: &Head,
        text: &dyn fmt::Display,
    ) -> Outcome<P> {
        self.command(head)?;
        for_each_character(text, |character| {
            match (character, TERMINAL_CODES.of(character)) {
                // A line feed alone keeps the column, and a single # would start a command.
                ('\n', _) => self.raw_commands(b"\r\n"),
                ('\r' | '\x0C', _) => self.raw_commands(&[character as u8]),
                (_, b'#') => self.raw_commands(b"##"),
                (_, code) => self.raw_commands(&[code]),
            }
        })
    }
}
