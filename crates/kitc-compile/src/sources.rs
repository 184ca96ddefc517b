//! The texts that one build has read, and places in them.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use kitc_syntax::{Span, compose, lines};

/// One reading of a file. A file that is included twice has two.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub file: FileId,
    pub span: Span,
}

/// A value and where the source gives it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Placed<T> {
    pub value: T,
    pub place: Place,
}

/// Where a file comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Project,
    /// A folder given with `--library`.
    Library,
    BuiltIn,
    CommandLine,
}

#[derive(Clone, Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    /// Line ends and accents are as the file has them.
    pub text: Arc<str>,
    pub origin: Origin,
    /// The line that named this file.
    pub named_at: Option<Place>,
    line_starts: OnceLock<Vec<usize>>,
}

/// Both count from 1, the column in characters. A letter and its accent are one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineColumn {
    pub line: usize,
    pub column: usize,
}

impl SourceFile {
    pub fn line_column(&self, offset: usize) -> LineColumn {
        let starts = self.line_starts();
        let line = starts.partition_point(|&start| start <= offset);
        let before = self.text.get(starts[line - 1]..offset).unwrap_or_default();
        LineColumn {
            line,
            column: compose(before).chars().count() + 1,
        }
    }

    /// The line of this number, counted from 1, without its end.
    pub fn line_span(&self, line: usize) -> Span {
        let starts = self.line_starts();
        let start = starts
            .get(line.saturating_sub(1))
            .copied()
            .unwrap_or(self.text.len());
        let length = lines(&self.text[start..])
            .next()
            .map_or(0, |line| line.text.len());
        Span::new(start, start + length)
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let ended = lines(&self.text).filter(|line| !line.end.is_empty());
            let after_line_ends = ended.map(|line| line.span().end() + line.end.len());
            std::iter::once(0).chain(after_line_ends).collect()
        })
    }
}

#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<SourceFile>,
}

impl Sources {
    pub(crate) fn add(
        &mut self,
        path: PathBuf,
        text: Arc<str>,
        origin: Origin,
        named_at: Option<Place>,
    ) -> FileId {
        self.files.push(SourceFile {
            path,
            text,
            origin,
            named_at,
            line_starts: OnceLock::new(),
        });
        // The number of includes is limited.
        FileId((self.files.len() - 1) as u32)
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }

    /// The `-D` options come first, and then the main file.
    pub fn all(&self) -> impl Iterator<Item = (FileId, &SourceFile)> {
        (0..).map(FileId).zip(&self.files)
    }

    /// The lines that led to this file, innermost first.
    pub fn include_trace(&self, id: FileId) -> impl Iterator<Item = Place> {
        std::iter::successors(self.file(id).named_at, |place| {
            self.file(place.file).named_at
        })
    }

    /// Sorts places in the order in which the compiler reads them.
    pub(crate) fn reading_order(&self, place: Place) -> Vec<usize> {
        let places = std::iter::once(place).chain(self.include_trace(place.file));
        let mut offsets: Vec<_> = places.map(|place| place.span.start()).collect();
        offsets.reverse();
        offsets
    }

    /// `file:line`
    pub fn describe(&self, place: Place) -> String {
        let file = self.file(place.file);
        format!(
            "{}:{}",
            file.path.display(),
            file.line_column(place.span.start()).line
        )
    }
}
