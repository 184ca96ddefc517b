//! One file of an analysed project.

use kitc_compile::{Analysis, FileId, MacroCommand, Occurrence, Place, SourceFile, Symbol};
use kitc_syntax::{Line, Span, Tree, lines};

#[derive(Clone, Copy)]
pub struct Document<'a> {
    pub analysis: &'a Analysis,
    /// Any one reading of the file, if it is included more than once.
    pub file: FileId,
}

impl<'a> Document<'a> {
    pub fn source(self) -> &'a SourceFile {
        self.analysis.sources.file(self.file)
    }

    pub(crate) fn text(self) -> &'a str {
        &self.source().text
    }

    pub(crate) fn place(self, span: Span) -> Place {
        let file = self.file;
        Place { file, span }
    }

    /// The file that a place lies in.
    pub(crate) fn of(self, Place { file, .. }: Place) -> Self {
        Self { file, ..self }
    }

    /// What stands at a place in any file of the project.
    pub(crate) fn text_at(self, place: Place) -> &'a str {
        let text = self.of(place).text();
        text.get(place.span.range()).unwrap_or_default()
    }

    /// Whether the place lies in this file, in any reading of it.
    pub fn holds(self, place: Place) -> bool {
        place.file == self.file || self.of(place).source().path == self.source().path
    }

    /// The line around an offset, without its end.
    pub fn line_at(self, offset: usize) -> Line<'a> {
        const ENDS: [char; 2] = ['\n', '\r'];
        let text = self.text();
        let start = text[..offset].rfind(ENDS).map_or(0, |end| end + 1);
        Line {
            text: text[start..].split(ENDS).next().unwrap_or_default(),
            start,
            end: "",
        }
    }

    pub(crate) fn parse(self, line: Line<'a>) -> Tree<'a> {
        line.parse(|rest| self.analysis.device?.count_letters(rest))
    }

    pub(crate) fn trees(self) -> impl Iterator<Item = (Line<'a>, Tree<'a>)> {
        lines(self.text()).map(move |line| (line, self.parse(line)))
    }

    /// The commands of this reading that could be evaluated.
    pub(crate) fn commands(self) -> impl Iterator<Item = &'a MacroCommand> {
        let definitions = self.analysis.objects.all();
        definitions
            .flat_map(|(_, definition)| definition.commands())
            .filter(move |command| command.place.file == self.file)
    }

    /// What stands at an offset or ends there, in all readings.
    pub(crate) fn occurrences_at(self, offset: usize) -> impl Iterator<Item = &'a Occurrence> {
        let all = self.analysis.index.occurrences.iter();
        all.filter(move |found| touches(found.place.span, offset) && self.holds(found.place))
    }

    pub(crate) fn constant_at(self, offset: usize) -> Option<&'a Occurrence> {
        self.occurrences_at(offset).find(|found| is_constant(found))
    }

    /// The place of a constant's name without the marks of `!NAME!`.
    pub(crate) fn bare_name(self, place: Place) -> Place {
        let written = self.text_at(place);
        let start = place.span.start() + usize::from(written.starts_with('!'));
        let span = Span::new(start, start + written.trim_matches('!').len());
        Place { span, ..place }
    }

    /// Drops the places that a second reading of their file repeats, and sorts the others.
    pub(crate) fn distinct(self, mut places: Vec<Place>) -> Vec<Place> {
        let key = |place: &Place| (&self.of(*place).source().path, place.span);
        places.sort_by_key(key);
        places.dedup_by_key(|place| key(place));
        places
    }
}

/// A cursor at either end of a word counts as being on it.
pub(crate) fn touches(span: Span, offset: usize) -> bool {
    (span.start()..=span.end()).contains(&offset)
}

pub(crate) fn is_constant(occurrence: &Occurrence) -> bool {
    !matches!(occurrence.symbol, Symbol::Object(..))
}
