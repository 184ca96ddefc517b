//! The run-length code of G16 and I16, one row at a time.
//!
//! The code is documented by the vendor; where runs and literals are cut is confirmed by its output.

use super::reader::Reader;
use crate::AssetError;

const RUN: u8 = 0x80;
const LONGEST: usize = 128;

/// Appends the code for a row of units of `N` bytes.
pub(super) fn encode_row<const N: usize>(row: &[u8], out: &mut Vec<u8>) {
    let (mut rest, _) = row.as_chunks::<N>();
    while let Some(first) = rest.first() {
        let run = rest.iter().take_while(|unit| *unit == first).count();
        if run >= 2 {
            for piece in rest[..run].chunks(LONGEST) {
                out.push(RUN | (piece.len() - 1) as u8);
                out.extend_from_slice(first);
            }
            rest = &rest[run..];
        } else {
            let next_run = rest.windows(2).position(|pair| pair[0] == pair[1]);
            let (literal, after) = rest.split_at(next_run.unwrap_or(rest.len()));
            for piece in literal.chunks(LONGEST) {
                out.push((piece.len() - 1) as u8);
                out.extend_from_slice(piece.as_flattened());
            }
            rest = after;
        }
    }
}

/// A lower bound for the length of a row's code. It is far quicker to find than the code.
pub(super) fn least_length(row: &[u16]) -> usize {
    let from = |start| row.get(start..).unwrap_or_default();
    let neighbours = row.iter().zip(from(1)).zip(from(2)).zip(from(3));
    // A value unlike the one before is stored, after a count if it starts a run or follows one.
    let lengths = neighbours.map(|(((earlier, before), own), after)| {
        u32::from(u16::from(own != before) * (2 + u16::from((own == after) | (earlier == before))))
    });
    lengths.sum::<u32>() as usize
}

/// Fills `row` from the code at the reader's position.
pub(super) fn decode_row<const N: usize>(
    reader: &mut Reader,
    row: &mut [u8],
) -> Result<(), AssetError> {
    let (mut rest, _) = row.as_chunks_mut::<N>();
    while !rest.is_empty() {
        let code = reader.u8()?;
        let count = usize::from(code & !RUN) + 1;
        let (piece, after) = rest
            .split_at_mut_checked(count)
            .ok_or_else(|| reader.damaged("a compressed row is longer than the image is wide"))?;
        if code & RUN == 0 {
            let literal = reader.take(count * N)?;
            piece.as_flattened_mut().copy_from_slice(literal);
        } else {
            piece.fill(reader.array()?);
        }
        rest = after;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn encoded<const N: usize>(row: &[u8]) -> Vec<u8> {
        let mut out = Vec::new();
        encode_row::<N>(row, &mut out);
        out
    }

    #[test]
    fn bytes_are_coded_as_in_the_manual() {
        let row = [&[0; 5][..], &[0x12, 0x34, 0x56, 0x78], &[0xFF; 7]].concat();
        let code = [0x84, 0, 3, 0x12, 0x34, 0x56, 0x78, 0x86, 0xFF];
        assert_eq!(encoded::<1>(&row), code);
    }

    #[test]
    fn words_are_coded_as_in_the_manual() {
        let words = [0x34, 0x12, 0x78, 0x56, 0xCD, 0xAB];
        let row = [&[0; 10][..], &words, &[0xFF; 16]].concat();
        let code = [&[0x84, 0, 0, 2][..], &words, &[0x87, 0xFF, 0xFF]].concat();
        assert_eq!(encoded::<2>(&row), code);
    }

    #[test]
    fn the_rest_of_a_long_run_stays_a_run() {
        let row = [&[7; 129][..], &[1]].concat();
        assert_eq!(encoded::<1>(&row), [0xFF, 7, 0x80, 7, 0, 1]);
    }

    #[test]
    fn the_least_length_misses_only_the_ends_of_a_row() {
        for digits in 0..3_u16.pow(9) {
            let row: Vec<_> = (0..9).map(|place| digits / 3_u16.pow(place) % 3).collect();
            let bytes: Vec<_> = row.iter().flat_map(|value| value.to_le_bytes()).collect();
            let (least, length) = (least_length(&row), encoded::<2>(&bytes).len());
            assert!((least..=least + 9).contains(&length), "{row:?}");
        }
    }

    #[test]
    fn long_literals_are_cut() {
        let row: Vec<u8> = (0..130).collect();
        let code = [&[127][..], &row[..128], &[1, 128, 129]].concat();
        assert_eq!(encoded::<1>(&row), code);
    }
}
