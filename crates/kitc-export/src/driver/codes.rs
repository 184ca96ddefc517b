//! The tables by which a driver turns characters into the codes of the project's fonts.

use std::collections::{BTreeMap, BTreeSet};

use kitc_compile::{Compilation, FontCodes};
use kitc_device::{Action, ESC, ObjectId, PRESSED_LABEL};

/// NUL, LF and CR end a text (documented), and ESC starts a command.
const NEVER_TEXT: [u8; 4] = [0, b'\n', b'\r', ESC];

/// Characters that follow each other, as their codes do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Run {
    pub first: char,
    pub count: u8,
    pub code: u8,
}

#[derive(Clone, PartialEq, Eq)]
pub struct Codes {
    pub runs: Vec<Run>,
    /// For all other characters; 0 leaves them out.
    pub other: u8,
}

pub struct TextCodes {
    /// For every font that is not in `fonts`.
    pub usual: Codes,
    pub terminal: Codes,
    /// The tables that differ from the usual one, each with the first font that has it.
    pub own: Vec<(ObjectId, Codes)>,
    /// Each with an index into `own`, or none for the usual table. Page 0 comes last.
    pub fonts: Vec<(ObjectId, Option<usize>)>,
    /// The codes that need an escape in every text, and those that need one in a label too.
    pub marks: Vec<u8>,
    pub label_marks: Vec<u8>,
}

impl Codes {
    fn new(codes: &BTreeMap<char, u8>, unusable: &BTreeSet<u8>) -> Self {
        let usable = |character: &char| codes.get(character).filter(|c| !unusable.contains(c));
        let mut runs: Vec<Run> = Vec::new();
        for (&first, &code) in codes.iter().filter(|(own, _)| usable(own).is_some()) {
            let continues = |run: &Run| {
                u32::from(run.first) + u32::from(run.count) == u32::from(first)
                    && run.code.checked_add(run.count) == Some(code)
            };
            match runs.last_mut() {
                Some(run) if continues(run) => run.count += 1,
                _ => runs.push(Run {
                    first,
                    count: 1,
                    code,
                }),
            }
        }
        let other = ['?', ' '].iter().find_map(usable).copied().unwrap_or(0);
        Self { runs, other }
    }
}

impl TextCodes {
    pub fn of(compilation: &Compilation) -> Self {
        let (device, project) = (compilation.program.device, &compilation.character_codes);
        let syntax = device.text_syntax();
        let never = BTreeSet::from(NEVER_TEXT);
        let mut unusable = &never | &string_codes(compilation);
        let mut marks = syntax.marks();
        if !syntax.has_escape {
            unusable.extend(marks.drain(..));
        }
        let standard = project.in_font(&FontCodes::Dos);
        let usual = Codes::new(&standard, &unusable);

        let (mut own, mut fonts) = (Vec::new(), Vec::new());
        for (&id, font) in &project.fonts {
            let codes = Codes::new(&project.in_font(font), &unusable);
            let index = (codes != usual).then(|| {
                let known = own.iter().position(|(_, other)| *other == codes);
                known.unwrap_or_else(|| {
                    own.push((id, codes));
                    own.len() - 1
                })
            });
            fonts.push((id, index));
        }
        // A usual font needs a row only beside another page's unusual one.
        let unusual = fonts.iter().filter(|(_, index)| index.is_some());
        let unusual: BTreeSet<_> = unusual.map(|(id, _)| id.number).collect();
        fonts.retain(|(id, _)| unusual.contains(&id.number));
        fonts.sort_by_key(|(id, _)| (id.number, std::cmp::Reverse(id.page)));
        Self {
            usual,
            terminal: Codes::new(&standard, &never),
            own,
            fonts,
            marks,
            label_marks: Vec::from_iter(device.is_colour().then_some(PRESSED_LABEL)),
        }
    }

    /// Whether 16 bits hold every run's first character.
    pub fn is_narrow(&self) -> bool {
        let tables = self.own.iter().map(|(_, codes)| codes).chain([&self.usual]);
        let mut runs = tables.flat_map(|codes| &codes.runs);
        runs.all(|run| u16::try_from(run.first).is_ok())
    }
}

/// After one of these, which a macro may have set, a text's codes would name stored strings.
fn string_codes(compilation: &Compilation) -> BTreeSet<u8> {
    let calls = compilation.program.calls();
    let codes = calls.filter_map(|call| match call.action()? {
        Action::StringCode(code) => Some(code),
        _ => None,
    });
    codes.collect()
}
