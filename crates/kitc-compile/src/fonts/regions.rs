//! The lists of characters that `WinFont` and `TextFont` take.

use std::ops::RangeInclusive;

use kitc_assets::font::Script;
use kitc_syntax::{BinaryOp, Expr, ExprKind, span_of};

use crate::Code;
use crate::diagnostic::Checked;
use crate::evaluator::Evaluator;
use crate::text::Piece;

pub(super) type Regions = Vec<RangeInclusive<u32>>;

/// What a character between quotes stands for in a region.
#[derive(Clone, Copy)]
pub(super) enum Quoted {
    /// Its byte, as for the vendor's compiler. One that has none is looked up in the script.
    Byte(Script),
    /// Itself. A text stands for each of its characters.
    CodePoint,
}

pub(super) fn read(evaluator: &mut Evaluator, listed: &[Expr], quoted: Quoted) -> Checked<Regions> {
    let mut regions = Vec::new();
    for list in listed {
        read_list(evaluator, list, quoted, &mut regions)?;
    }
    // The vendor's older form gives a first and a last code.
    if let ([_, _], [first, last], Quoted::Byte(_)) = (listed, &regions[..], quoted)
        && first.start() == first.end()
        && last.start() == last.end()
    {
        regions = vec![*first.start()..=*last.end()];
    }
    match regions.iter().find(|region| region.is_empty()) {
        Some(region) => {
            let (start, end) = (region.start(), region.end());
            Err(evaluator.context.error(
                Code::ValueDoesNotFit,
                span_of(listed).unwrap_or_default(),
                format!("the region {start}-{end} runs backwards"),
                "write the lower code first",
            ))
        }
        None => Ok(regions),
    }
}

/// `52 + 55-60` parses as a sum, and means a list of ranges.
fn read_list(
    evaluator: &mut Evaluator,
    list: &Expr,
    quoted: Quoted,
    regions: &mut Regions,
) -> Checked<()> {
    let (term, mut ends_range) = match &list.kind {
        ExprKind::Binary(before, op @ (BinaryOp::Add | BinaryOp::Subtract), term) => {
            read_list(evaluator, before, quoted, regions)?;
            (&**term, *op == BinaryOp::Subtract)
        }
        _ => (list, false),
    };
    for code in numbers(evaluator, term, quoted)? {
        let open = regions.pop_if(|_| std::mem::take(&mut ends_range));
        regions.push(open.map_or(code, |open| *open.start())..=code);
    }
    Ok(())
}

fn numbers(evaluator: &mut Evaluator, term: &Expr, quoted: Quoted) -> Checked<Vec<u32>> {
    let text = std::slice::from_ref(term);
    match (quoted, &term.kind) {
        (Quoted::CodePoint, _) if term.is_text() => {
            return Ok(evaluator
                .text(text)?
                .written()
                .chars()
                .map(u32::from)
                .collect());
        }
        (Quoted::Byte(script), ExprKind::Text(_)) => {
            if let [Err(character)] = evaluator
                .text(text)?
                .iter()
                .map(Piece::byte)
                .collect::<Vec<_>>()[..]
            {
                return script
                    .number_of(character)
                    .map(|number| vec![number])
                    .ok_or_else(|| {
                        evaluator.context.error(
                        Code::UnencodableCharacter,
                        term.span,
                        format!("the character set {script} has no `{character}`"),
                        "give a negative script to select Unicode characters, or use a `TextFont`",
                    )
                    });
            }
        }
        _ => {}
    }
    Ok(vec![evaluator.number_as(
        term,
        "a character code",
        "use a code of 0 or more",
    )?])
}
