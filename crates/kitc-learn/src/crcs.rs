//! Finds the CRCs that a memory stores, and their ranges.

use std::collections::BTreeSet;
use std::ops::Range;

use kitc_link::layout::{Candidates, Coverage, Crc, CrcPlace};
use kitc_link::{Layout, crc, number};

use crate::claims::Claims;
use crate::error::{Cause, beyond, too_little};
use crate::pair::Pair;

/// Each word that is tried adds to the chance of a false match.
const MOST_WORDS: usize = 96;

/// The product of two polynomials, modulo that of CRC-16/XMODEM.
fn multiply(a: u16, b: u16) -> u16 {
    (0..16).rev().fold(0, |product: u16, bit| {
        let carry = if product & 0x8000 == 0 { 0 } else { 0x1021 };
        (product << 1) ^ carry ^ if b >> bit & 1 == 1 { a } else { 0 }
    })
}

/// What follows the header in a CRC's range. The CRC is linear, so this is read only once.
struct Rest {
    crc: u16,
    /// What its length multiplies the CRC of the bytes before it by.
    shift: u16,
}

impl Rest {
    fn of(parts: &[&[u8]]) -> Self {
        let length: usize = parts.iter().map(|part| part.len()).sum();
        let shift = (0..usize::BITS).rev().fold(1, |shift, bit| {
            let factor = if length >> bit & 1 == 1 { 0x100 } else { 1 };
            multiply(multiply(shift, shift), factor)
        });
        Self {
            crc: crc(parts),
            shift,
        }
    }

    fn after(&self, header: &[&[u8]]) -> u16 {
        multiply(crc(header), self.shift) ^ self.crc
    }
}

/// `starts` are the bounds of the header's parts, where a range may start. `can_close` says that
/// the last two bytes may be no object's.
pub(crate) fn find(
    pair: &Pair,
    claims: &mut Claims,
    starts: &BTreeSet<usize>,
    can_close: bool,
) -> Result<Vec<Crc>, Cause> {
    let header = claims.bytes;
    let is_padding = |word: &[u8]| word[0] == word[1] && [claims.fill, 0, b' '].contains(&word[0]);
    let is_open = |&at: &usize| {
        claims
            .free(at..at + Crc::SIZE)
            .is_some_and(|word| !is_padding(word))
    };
    let words: Vec<usize> = (0..header.len()).filter(is_open).collect();
    if words.len() > MOST_WORDS {
        let (at, count) = (words[0], words.len());
        return Err(beyond(format!(
            "about {count} bytes of its header, from address {at} on, are unexplained"
        )));
    }

    let body = &pair.head()[header.len()..];
    let data = pair.memories.get(1).map(|own| &own.1[..]);
    let mut ranges = vec![(Coverage::All, vec![body, data.unwrap_or_default()])];
    if let Some(data) = data {
        ranges.extend([(Coverage::System, vec![body]), (Coverage::Data, vec![data])]);
    }
    let mut found = Vec::new();
    for (over, mut parts) in ranges {
        let mut test = |at: CrcPlace, stored: Option<usize>, own: Range<usize>, rest: &Rest| {
            let is_met = |&from: &usize| {
                let clamp = |at: usize| at.clamp(from, header.len());
                let parts = [&header[from..clamp(own.start)], &header[clamp(own.end)..]];
                Some(rest.after(&parts).into()) == stored
            };
            let mut all = starts.iter().copied().chain([own.end, header.len()]);
            let from = match over {
                Coverage::Data => is_met(&header.len()).then(|| 0.into()),
                _ => all
                    .find(is_met)
                    .and_then(|from| equal_starts(header, from, &own)),
            };
            found.extend(from.map(|from| Crc { at, over, from }));
        };
        let rest = Rest::of(&parts);
        for &at in &words {
            let stored = number(header, at, Crc::SIZE);
            test(CrcPlace::Header(at), stored, at..at + Crc::SIZE, &rest);
        }
        let last = parts.iter_mut().rfind(|part| !part.is_empty());
        if let Some(last) =
            last.filter(|last| can_close && over != Coverage::System && last.len() > Crc::SIZE)
        {
            let stored;
            (*last, stored) = last.split_at(last.len() - Crc::SIZE);
            test(
                CrcPlace::End,
                number(stored, 0, Crc::SIZE),
                0..0,
                &Rest::of(&parts),
            );
        }
    }
    distinct(found, claims)
}

/// Zeros at the start of a range leave its CRC as it is, so it may start on either side of them.
fn equal_starts(header: &[u8], from: usize, own: &Range<usize>) -> Option<Candidates<usize>> {
    let is_void = |at: &usize| header[*at] == 0 || own.contains(at);
    let first = from - (0..from).rev().take_while(is_void).count();
    let last = from + (from..header.len()).take_while(is_void).count();
    Candidates::of(BTreeSet::from([first, last]))
}

fn distinct(found: Vec<Crc>, claims: &mut Claims) -> Result<Vec<Crc>, Cause> {
    match &found[..] {
        [] | [_] => {}
        [a, b] if (a.over, b.over) == (Coverage::System, Coverage::Data) => {}
        _ => return Err(too_little("its CRC can be read in more than one way")),
    }
    for own in &found {
        if let CrcPlace::Header(at) = own.at {
            claims.take(at..at + Crc::SIZE);
        }
    }
    Ok(found)
}

/// The candidates for a range's start that lie in no table. Where only constant bytes lie between
/// them, any one will do. `claims` must have all that can vary.
pub(crate) fn starts(own: &Crc, layout: &Layout, claims: &Claims) -> Candidates<usize> {
    let [first, last] = *own.from.all() else {
        return own.from.clone();
    };
    let mut outside = (first..=last).filter(|&at| !layout.is_inside_table(at));
    let first = outside.next().unwrap_or(first);
    let last = outside.next_back().unwrap_or(first);
    let is_own = |at: usize| matches!(own.at, CrcPlace::Header(start) if (start..start + Crc::SIZE).contains(&at));
    match (first..last).all(|at| is_own(at) || claims.free_byte(at).is_some()) {
        true if first == 0 => first.into(),
        true => last.into(),
        false => Candidates::of([first, last]).unwrap_or_else(|| own.from.clone()),
    }
}
