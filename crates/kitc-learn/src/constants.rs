//! Decides whether unexplained bytes may stand in a layout as constants.
//!
//! One file cannot show that they are the same in every other. So they are refused wherever they
//! could be something that varies, or something of the user's.

use kitc_link::layout::Quantity;
use kitc_link::{form, number};
use memchr::memmem;

use crate::arrangement::Arrangement;
use crate::error::{Cause, beyond, too_little};
use crate::pair::Pair;

/// This much of a title or a name gives it away.
const PIECE: usize = 4;
/// A length may leave out this many bytes of the fields around it.
const NEAR: usize = 16;

pub(crate) fn is_text(bytes: &[u8]) -> bool {
    bytes.len() >= 3
        && bytes
            .iter()
            .all(|&byte| byte == b' ' || byte.is_ascii_graphic())
}

/// `rest` are the header's unexplained stretches, by their addresses.
pub(crate) fn check_header(
    pair: &Pair,
    arrangement: &Arrangement,
    rest: &[(usize, &[u8])],
    has_crc: bool,
) -> Result<(), Cause> {
    let mut binary = Vec::new();
    for &(at, bytes) in rest {
        check_text(pair, bytes, "header")?;
        let mut start = at;
        for piece in bytes.split(|&byte| byte == 0) {
            if !is_text(piece) {
                binary.extend(start..start + piece.len());
            }
            start += piece.len() + 1;
        }
    }
    let Some(&first) = binary.first() else {
        return Ok(());
    };
    let (header, width) = (
        arrangement.claims.bytes,
        arrangement.solution.widths.address,
    );
    for at in binary.iter().flat_map(|&at| [at.saturating_sub(1), at]) {
        if number(header, at, width).is_some_and(|address| is_object(pair, arrangement, address)) {
            let what = format!("the entry at address {at} is for an object that the source lacks");
            return Err(Cause::NotAPair(what));
        }
    }
    if let Some(at) = binary.iter().find(|&&at| may_vary(pair, arrangement, at)) {
        let what = format!("the bytes at address {at} may be a length or a count of its own kind");
        return Err(beyond(what));
    }
    if !has_crc {
        let what =
            format!("it has no CRC that fits, and the bytes at address {first} may be a checksum");
        return Err(beyond(what));
    }
    Ok(())
}

/// Whether the number at this address is near one of the lengths, or is the number of objects.
fn may_vary(pair: &Pair, arrangement: &Arrangement, at: usize) -> bool {
    let header = arrangement.claims.bytes;
    let near = if arrangement.is_padded { 256 } else { NEAR };
    let lengths = pair.lengths(header.len());
    let is_near = |value: usize| {
        let mut all = Quantity::OF_MEMORY.iter().map(|&own| lengths.value(own));
        all.any(|length| length > 0 && length.abs_diff(value) <= near)
    };
    let mut values = [2, 3]
        .into_iter()
        .filter_map(|width| number(header, at, width));
    values.any(is_near) || usize::from(header[at]) == pair.objects.len()
}

/// Whether an object starts at this address, or could lie hidden there in one that was cut.
fn is_object(pair: &Pair, arrangement: &Arrangement, address: usize) -> bool {
    let Some(memory) = pair.memory_of(address) else {
        return false;
    };
    let is_fixed = [arrangement.claims.bytes.len(), pair.range(memory).start].contains(&address);
    let before = arrangement.objects[memory]
        .iter()
        .rfind(|own| own.address <= address);
    before.is_some_and(|own| {
        let kind = pair.objects[own.index].id.kind;
        let measured = || form::measure(pair.device, kind, pair.bytes_from(own.address));
        let may_hide = !pair.is_sample
            && own.length.is_none()
            && measured().is_none_or(|length| own.address + length <= address);
        (own.address == address && !is_fixed) || may_hide
    })
}

/// Refuses constant text that has a piece of the title, the source's name, a path or a date.
pub(crate) fn check_text(pair: &Pair, bytes: &[u8], place: &str) -> Result<(), Cause> {
    let mut text = bytes.to_ascii_lowercase();
    // A title may well have these words.
    for word in ["program", &pair.device.name.to_ascii_lowercase()] {
        for at in Vec::from_iter(memmem::find_iter(&text, word)) {
            text[at..at + word.len()].fill(0);
        }
    }
    let has = |own: &[u8]| memmem::find(&text, &own.to_ascii_lowercase()).is_some();
    let mut pieces = pair.title.windows(pair.title.len().clamp(1, PIECE));
    if pieces.any(has) {
        return Err(beyond(format!("its {place} has a piece of the title")));
    }
    if pair.name.len() >= PIECE && has(pair.name.as_bytes()) {
        return Err(beyond(format!("its {place} has the source's name")));
    }
    if !pair.is_sample && (has_date(&text) || has(b":\\")) {
        return Err(too_little(format!(
            "its {place} has a date, a time or a path, which may be yours"
        )));
    }
    Ok(())
}

fn has_date(text: &[u8]) -> bool {
    let mut words = text.split(|byte| !byte.is_ascii_digit() && !b".:/-".contains(byte));
    words.any(|word| {
        let groups = word.split(|byte| !byte.is_ascii_digit());
        let groups: Vec<&[u8]> = groups.filter(|group| !group.is_empty()).collect();
        let is_time = groups.len() == 2 && word.contains(&b':');
        let is_year =
            |group: &&[u8]| matches!(group, [b'1', b'9', _, _, ..] | [b'2', b'0', _, _, ..]);
        groups.len() >= 3 || is_time || groups.iter().any(is_year)
    })
}
