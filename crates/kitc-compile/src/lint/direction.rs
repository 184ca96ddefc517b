//! Text in a script that runs from right to left.

use super::Linter;
use crate::text::{Piece, Text};
use crate::{Code, Place};

/// Hebrew, Arabic and their neighbours, and the presentation forms of the first two.
fn is_right_to_left(piece: &Piece) -> bool {
    matches!(
        *piece,
        Piece::Character { written: letter @ ('\u{590}'..='\u{8FF}' | '\u{FB1D}'..='\u{FDFF}' | '\u{FE70}'..='\u{FEFC}'), .. }
            if letter.is_alphabetic()
    )
}

fn has_word(text: &Text) -> bool {
    text.pieces()
        .windows(2)
        .any(|pair| pair.iter().all(is_right_to_left))
}

impl Linter<'_> {
    pub(super) fn direction(&self, text: &Text, place: Place) {
        if has_word(text) {
            let message =
                "this text runs from right to left, and the display sets it from the left";
            let hint = "write its letters in reverse, Arabic ones in their joined forms, and pass `--allow right-to-left`";
            self.context.warn(Code::RightToLeft, place, message, hint);
        }
    }
}
