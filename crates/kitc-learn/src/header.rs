//! Explains the rest of the header: the title, the lengths and the CRCs.

use std::collections::{BTreeMap, BTreeSet};

use kitc_device::{Family, Kind};
use kitc_link::layout::{
    Crc, CrcPlace, Directory, Field, Header, KindLayout, Notation, Part, Title,
};

use crate::arrangement::Arrangement;
use crate::claims::Claims;
use crate::error::{Cause, beyond, too_little};
use crate::numbers::Numbers;
use crate::pair::Pair;
use crate::{constants, crcs, tables};

/// A shorter title could be found by chance.
pub(crate) const SHORTEST_TITLE: usize = 3;
/// No display is taken to keep less of a long title.
const SHORTEST_CUT: usize = 8;

/// The header, and the longest title whose fate it shows. Widens the fixed tables of `kinds`.
pub(crate) fn explain(
    pair: &Pair,
    arrangement: &Arrangement,
    kinds: &mut BTreeMap<Kind, KindLayout>,
    directory: Option<&Directory>,
    claims: &mut Claims,
) -> Result<(Header, Option<usize>), Cause> {
    let (size, widths) = (claims.bytes.len(), arrangement.solution.widths);
    let first_entry = (0..size).find(|&at| claims.free_byte(at).is_none());
    let title = find_title(pair.title, claims)?;
    let mut fields = find_lengths(&Numbers::of_memory(pair.lengths(size)), claims);

    let mut starts = BTreeSet::from([0]);
    starts.extend(first_entry.into_iter().chain(title.map(|title| title.at)));
    starts.extend(
        fields
            .iter()
            .flat_map(|(&at, field)| [at, at + width(field)]),
    );
    let last = pair.memories.len() - 1;
    let can_close =
        (arrangement.end(last)).is_none_or(|end| end + Crc::SIZE <= pair.range(last).end);
    let crcs = crcs::find(pair, claims, &starts, can_close)?;

    if claims.fill != 0 {
        widen_fields(&mut fields, 4, claims);
    }
    let (title, longest) = match title {
        Some(title) => pad_title(title, pair.title, claims).map(|own| (Some(own.0), own.1))?,
        // The KIT's compiler reads no title, so there is none to be seen.
        None if pair.device.family == Family::Kit => (None, None),
        None => (None, pair.title.is_empty().then_some(0)),
    };
    let mut edges = vec![0, size];
    edges.extend(
        fields
            .iter()
            .flat_map(|(&at, field)| [at, at + width(field)]),
    );
    edges.extend(title.iter().flat_map(|own| [own.at, own.at + own.size]));
    edges.extend(
        directory
            .iter()
            .flat_map(|own| [own.at, own.at + own.entries * widths.directory_entry()]),
    );
    for own in &crcs {
        if let CrcPlace::Header(at) = own.at {
            edges.extend([at, at + Crc::SIZE]);
        }
    }
    // A table's own edge must be the only other one at an address.
    let edges = Vec::from_iter(BTreeSet::from_iter(edges));
    tables::widen_tables(pair, widths, kinds, edges, claims);
    widen_fields(&mut fields, 3, claims);

    let rest = claims.unexplained();
    constants::check_header(pair, arrangement, &rest, !crcs.is_empty())?;
    let fields = fields
        .into_iter()
        .map(|(at, field)| (at, [Part::Field(field)].into_iter().collect()));
    let header = Header {
        size,
        padded: arrangement.is_padded,
        title,
        crcs,
        fields: fields
            .chain(rest.into_iter().map(|(at, bytes)| (at, bytes.into())))
            .collect(),
        annex: false,
    };
    Ok((header, longest))
}

fn width(field: &Field) -> usize {
    match field.notation {
        Notation::Binary(width) => width,
        _ => 0,
    }
}

fn find_lengths(numbers: &Numbers, claims: &mut Claims) -> BTreeMap<usize, Field> {
    let mut fields = BTreeMap::new();
    for at in 0..claims.bytes.len() {
        let free = claims.free(at..at + 3).or_else(|| claims.free(at..at + 2));
        let free = free.filter(|bytes| bytes.iter().any(|&byte| byte != claims.fill));
        if let Some((field, width)) = free.and_then(|bytes| numbers.binary_field(bytes)) {
            // Amid text, two letters spell a length only by chance.
            let around = claims.free(at.saturating_sub(1)..at + width + 1);
            if at > 0 && around.is_some_and(constants::is_text) {
                continue;
            }
            claims.take(at..at + width);
            fields.insert(at, field);
        }
    }
    fields
}

/// Takes the zeros after a field for its high bytes. If they are constant, the bytes are the same
/// for every value that the narrower field can hold.
fn widen_fields(fields: &mut BTreeMap<usize, Field>, most: usize, claims: &mut Claims) {
    for (&at, field) in fields {
        let own = width(field);
        let wider = own.max(most.min(own + claims.run(at + own, 0)));
        claims.take(at..at + wider);
        field.notation = Notation::Binary(wider);
    }
}

/// Where the title stands, or as much of its start as the display keeps.
fn find_title(title: &[u8], claims: &mut Claims) -> Result<Option<Title>, Cause> {
    if (1..SHORTEST_TITLE).contains(&title.len()) {
        return Err(too_little(
            "the title is too short to be told from other bytes",
        ));
    }
    let length_at = |at: usize| {
        let same = title.iter().zip(at..);
        same.take_while(|&(&own, at)| claims.free_byte(at) == Some(own))
            .count()
    };
    let found = (0..claims.bytes.len())
        .rev()
        .map(|at| (length_at(at), at))
        .max_by_key(|own| own.0);
    let Some((size, at)) = found.filter(|own| own.0 >= title.len().clamp(1, SHORTEST_CUT)) else {
        return Ok(None);
    };
    claims.take(at..at + size);
    let pad = None;
    Ok(Some(Title { at, size, pad }))
}

/// The title's whole field, and the longest title that it is known to take.
fn pad_title(
    found: Title,
    title: &[u8],
    claims: &mut Claims,
) -> Result<(Title, Option<usize>), Cause> {
    let (length, end) = (found.size, found.at + found.size);
    let before = found.at.checked_sub(1).and_then(|at| claims.free_byte(at));
    if before.is_some_and(|byte| usize::from(byte) == length) {
        return Err(beyond("its title follows a count of its characters"));
    }
    let next = claims.free_byte(end);
    let is_even = length.is_multiple_of(2);
    if length < title.len() {
        return match is_even && next.is_none_or(|byte| [claims.fill, 0].contains(&byte)) {
            true => Ok((found, None)),
            false => Err(beyond("it stores a title that differs from the source's")),
        };
    }
    let pad = next.filter(|byte| [claims.fill, 0, b' ', 0xFF].contains(byte));
    let run = pad.map_or(0, |pad| claims.run(end, pad));
    // Padding that equals the fill does not show where it ends, nor that there is any.
    let run = if pad == Some(claims.fill) {
        run.min(1)
    } else {
        run
    };
    let size = (length + run) / 2 * 2;
    if size < length {
        return Err(beyond("its title has a field of an odd size"));
    }
    claims.take(end..found.at + size);
    let pad = pad.filter(|_| size > length);
    // The field's last byte may be kept for an end mark.
    Ok((Title { size, pad, ..found }, Some(length.max(size - 1))))
}
