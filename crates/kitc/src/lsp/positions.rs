//! Between offsets and the protocol's positions, which count lines and UTF-16 units from 0.

use std::sync::Arc;

use kitc_syntax::{Span, lines};
use lsp_types::{Position, Range};

pub struct Positions {
    text: Arc<str>,
    line_starts: Vec<usize>,
    /// Where each character beyond ASCII ends, and by how much the bytes exceed the units there.
    surplus: Vec<(usize, usize)>,
}

impl Positions {
    pub fn new(text: Arc<str>) -> Self {
        let ended = lines(&text).filter(|line| !line.end.is_empty());
        let after_ends = ended.map(|line| line.span().end() + line.end.len());
        let wide = text.char_indices().filter(|(_, c)| !c.is_ascii());
        let surplus = wide.scan(0, |total, (at, c)| {
            *total += c.len_utf8() - c.len_utf16();
            Some((at + c.len_utf8(), *total))
        });
        Self {
            line_starts: std::iter::once(0).chain(after_ends).collect(),
            surplus: surplus.collect(),
            text,
        }
    }

    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let column = self.units(offset) - self.units(self.line_starts[line]);
        Position::new(line as u32, column as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }

    /// A position past its line or past the text means the end of that.
    pub fn offset(&self, position: Position) -> usize {
        let Some(&start) = self.line_starts.get(position.line as usize) else {
            return self.text.len();
        };
        let line = lines(&self.text[start..]).next().map_or("", |it| it.text);
        let mut units = 0;
        let within = line.char_indices().find(|(_, character)| {
            units += character.len_utf16();
            units > position.character as usize
        });
        start + within.map_or(line.len(), |(at, _)| at)
    }

    pub fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    fn units(&self, offset: usize) -> usize {
        let before = &self.surplus[..self.surplus.partition_point(|&(end, _)| end <= offset)];
        offset - before.last().map_or(0, |&(_, surplus)| surplus)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_are_those_of_utf16_with_every_line_end() {
        let text = "ü€😀x\r\ne\u{301}y\rz\n";
        let positions = Positions::new(text.into());
        for (mark, line, column) in [('x', 0, 4), ('y', 1, 2), ('z', 2, 0)] {
            let (offset, position) = (text.find(mark).unwrap(), Position::new(line, column));
            assert_eq!(positions.position(offset), position);
            assert_eq!(positions.offset(position), offset);
        }
        assert_eq!(positions.position(text.len()), Position::new(3, 0));
        let offset = |line, column| positions.offset(Position::new(line, column));
        assert_eq!(offset(0, 3), text.find('😀').unwrap());
        assert_eq!(offset(0, 99), text.find('\r').unwrap());
        assert_eq!(offset(9, 0), text.len());
    }
}
