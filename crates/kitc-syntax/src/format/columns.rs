//! Lines up the tables and the comments of neighbouring lines, and writes the text.

use super::{Content, INDENT, Row};
use crate::encoding::compose;

/// A wider head or statement does not push its neighbours' columns to the right.
const WIDEST_HEAD: usize = 32;
const WIDEST_STATEMENT: usize = 59;
const FIRST_COMMENT_COLUMN: usize = 36;

pub(super) fn write(rows: &mut [Row]) -> String {
    let mut text = String::new();
    for paragraph in rows.split_inclusive_mut(|row| row.content == Content::Blank) {
        join_tables(paragraph);
        let commented = paragraph.iter().filter(|row| !row.comment.is_empty());
        let widths = commented.map(|row| row.indent + width(&row.head));
        let column = widths
            .filter(|&width| width <= WIDEST_STATEMENT)
            .map(|width| (width + 1).next_multiple_of(INDENT))
            .fold(FIRST_COMMENT_COLUMN, usize::max);
        for row in paragraph {
            let Row { head, comment, .. } = &*row;
            let indent = " ".repeat(row.indent);
            match row.content {
                Content::Blank => {}
                Content::Verbatim => text += row.line.text,
                Content::Continuation => text.extend([&" ".repeat(column), *comment]),
                Content::Statement if !comment.is_empty() => {
                    text.extend([&indent, &padded(head, column - row.indent), *comment]);
                }
                Content::Statement | Content::Comment => text.extend([&indent, head, *comment]),
            }
            text += row.line.end;
        }
    }
    text
}

/// Appends each row's tail to its head.
fn join_tables(paragraph: &mut [Row]) {
    let mut rows: Vec<_> = paragraph
        .iter_mut()
        .filter(|row| !matches!(row.content, Content::Comment | Content::Continuation))
        .collect();
    for table in
        rows.chunk_by_mut(|one, next| (&one.table, one.indent) == (&next.table, next.indent))
    {
        let widths = table.iter().map(|row| width(&row.head));
        let widest = widths.filter(|&width| width <= WIDEST_HEAD).max();
        for row in table.iter_mut().filter(|row| !row.tail.is_empty()) {
            row.head = padded(&row.head, widest.unwrap_or(0) + 1) + &row.tail;
        }
    }
}

/// The text with blanks up to `column`, and with one at the least.
fn padded(text: &str, column: usize) -> String {
    text.to_owned() + &" ".repeat(column.saturating_sub(width(text)).max(1))
}

fn width(text: &str) -> usize {
    compose(text).chars().count()
}
