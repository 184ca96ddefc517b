//! From the tables that were found to the layout's directory and fixed tables.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use kitc_device::{Kind, Page};
use kitc_link::layout::{Candidates, Directory, KindLayout, Place, TableOrder};

use crate::arrangement::Arrangement;
use crate::claims::Claims;
use crate::entries::{KindTables, Widths, uniform};
use crate::error::{Cause, beyond, too_little};
use crate::pair::Pair;

/// The kinds as far as their entries show them, and the directory if there is one.
pub(crate) fn kinds(
    pair: &Pair,
    arrangement: &Arrangement,
    claims: &mut Claims,
) -> Result<(BTreeMap<Kind, KindLayout>, Option<Directory>), Cause> {
    let solution = &arrangement.solution;
    let is_listed = |own: &&KindTables| own.tables[0].named_at.is_some();
    let listed: Vec<&KindTables> = solution.kinds.iter().filter(is_listed).collect();
    let (directory, slots) = match listed.is_empty() {
        true => (None, BTreeMap::new()),
        false => {
            let (directory, slots) = directory(pair, &listed, solution.widths, claims)?;
            (Some(directory), slots)
        }
    };
    let mut kinds = BTreeMap::new();
    for own in &solution.kinds {
        let table = &own.tables[0];
        let fixed = Place::Table {
            at: table.range.start,
            numbers: table.first..=table.last,
        };
        let layout = KindLayout {
            place: slots
                .get(&own.kind)
                .map_or(fixed, |&slot| Place::Slot(slot)),
            lengths: own.lengths,
            system: arrangement.is_system(pair, own.kind)?,
            unseen: None,
        };
        kinds.insert(own.kind, layout);
    }
    Ok((kinds, directory))
}

fn directory(
    pair: &Pair,
    listed: &[&KindTables],
    widths: Widths,
    claims: &mut Claims,
) -> Result<(Directory, BTreeMap<Kind, usize>), Cause> {
    let size = widths.directory_entry();
    let irregular = || beyond("the entries of its directory follow no rule");
    let page = |page: Page| usize::from(page.number());
    let tables = || listed.iter().flat_map(|own| &own.tables);
    let pages = 1 + tables()
        .map(|table| page(table.page))
        .max()
        .unwrap_or_default();
    let steps = listed.iter().filter_map(|own| {
        let [first, second] = own.tables.first_chunk()?;
        Some((second.named_at? - first.named_at?) / (page(second.page) - page(first.page)))
    });
    let step = match Vec::from_iter(BTreeSet::from_iter(steps))[..] {
        [step] => step,
        [] if pages == 1 => 0,
        [] => return Err(too_little("no kind of object is on two pages")),
        _ => return Err(irregular()),
    };

    // Of each kind, the entry of page 0, and the end of the entry of its last page.
    let mut spans = BTreeMap::new();
    for own in listed {
        let first = &own.tables[0];
        let start = first
            .named_at
            .and_then(|at| at.checked_sub(page(first.page) * step));
        let start = start.ok_or_else(irregular)?;
        let own_pages = pages.min(pair.device.pages_of(own.kind).into());
        spans.insert(own.kind, start..start + (own_pages - 1) * step + size);
    }
    let start = spans
        .values()
        .map(|span| span.start)
        .min()
        .unwrap_or_default();
    let end = spans
        .values()
        .map(|span| span.end)
        .max()
        .unwrap_or_default();
    if spans.values().any(|span| (span.start - start) % size != 0) {
        return Err(irregular());
    }
    let used: BTreeSet<usize> = tables().filter_map(|table| table.named_at).collect();
    let unused = (start..end).step_by(size).filter(|at| !used.contains(at));
    let unused: Option<BTreeSet<&[u8]>> = unused.map(|at| claims.free(at..at + size)).collect();
    let unused = unused.ok_or_else(irregular)?;
    if unused.len() > 1 {
        let what = "its directory has a table that the source has no objects for";
        return Err(Cause::NotAPair(what.to_owned()));
    }
    let (range, empty) = widen(start..end, unused.first().copied(), size, claims);
    claims.take(range.clone());

    // Where the pages of a slot could stand side by side, slots are counted as they would be.
    let index = |span: &Range<usize>| (span.start - range.start) / size;
    let all_pages = usize::from(pair.device.pages);
    let is_by_slot = step <= size && spans.values().all(|span| index(span) % all_pages == 0);
    let slot_step = if is_by_slot { all_pages } else { 1 };
    let slots: BTreeMap<Kind, usize> = (spans.iter())
        .map(|(&kind, span)| (kind, index(span) / slot_step))
        .collect();
    let directory = Directory {
        at: range.start,
        entries: range.len() / size,
        empty: empty.map(Into::into),
        slot_step,
        page_step: step / size,
        pages: pages as u8,
        table_order: table_orders(listed, &slots, pages)?,
    };
    Ok((directory, slots))
}

/// The directory with the empty entries on either side of it, and what such an entry holds.
fn widen<'a>(
    mut range: Range<usize>,
    empty: Option<&'a [u8]>,
    size: usize,
    claims: &Claims<'a>,
) -> (Range<usize>, Option<&'a [u8]>) {
    let before = |range: &Range<usize>| claims.free(range.start.checked_sub(size)?..range.start);
    let after = |range: &Range<usize>| claims.free(range.end..range.end + size);
    // Outside the entries in use, only an empty range of numbers tells an entry from other bytes.
    let is_empty = |entry: &&[u8]| matches!(entry, [0xFF | 1, 0, address @ ..] if matches!(uniform(None, address), Some(Some(0 | 0xFF))));
    let empty = empty.or([after(&range), before(&range)]
        .into_iter()
        .flatten()
        .find(is_empty));
    // A run of one byte may as well be fill or padding, and comes out the same either way.
    if empty.is_some_and(|empty| uniform(None, empty).is_none()) {
        while before(&range) == empty {
            range.start -= size;
        }
        while after(&range) == empty {
            range.end += size;
        }
    }
    (range, empty)
}

fn table_orders(
    listed: &[&KindTables],
    slots: &BTreeMap<Kind, usize>,
    pages: usize,
) -> Result<Candidates<TableOrder>, Cause> {
    let mut tables = Vec::new();
    for own in listed {
        let all = own.tables.iter();
        tables.extend(all.map(|table| (table.range.start, slots[&own.kind], table.page)));
    }
    tables.sort_unstable();
    let fits =
        |order: &TableOrder| tables.is_sorted_by_key(|&(_, slot, page)| order.key(slot, page));
    let most = if pages == 1 || listed.len() == 1 {
        1
    } else {
        2
    };
    Candidates::of(TableOrder::ALL.iter().copied().filter(fits).take(most))
        .ok_or_else(|| beyond("its tables follow neither their slots nor their pages"))
}

/// Widens each fixed table to the first and the last number that the display has, where that makes
/// it end just at its neighbour. `edges` are the bounds of the other parts of the header.
pub(crate) fn widen_tables(
    pair: &Pair,
    widths: Widths,
    kinds: &mut BTreeMap<Kind, KindLayout>,
    mut edges: Vec<usize>,
    claims: &mut Claims,
) {
    let mut plans = Vec::new();
    for (&kind, own) in kinds {
        let size = widths.entry(own.lengths);
        if let (Place::Table { at, numbers }, Some(all)) =
            (&mut own.place, pair.device.numbers(kind))
        {
            let end = *at + numbers.len() * size;
            let below = usize::from(numbers.start().saturating_sub(*all.start())) * size;
            let above = usize::from(all.end().saturating_sub(*numbers.end())) * size;
            let below = at.checked_sub(below).map(|start| start..*at);
            let below = below.filter(|range| claims.is_blank(range.clone()));
            let above = Some(end..end + above).filter(|range| claims.is_blank(range.clone()));
            edges.extend(below.iter().map(|range| range.start));
            edges.extend(above.iter().map(|range| range.end));
            plans.push((at, numbers, all, below, above));
        }
    }
    // One of the edges at an address is the table's own.
    let meets = |address: usize| edges.iter().filter(|&&edge| edge == address).count() > 1;
    for (at, numbers, all, below, above) in plans {
        if let Some(below) = below.filter(|own| meets(own.start) && claims.is_blank(own.clone())) {
            (*at, *numbers) = (below.start, *all.start()..=*numbers.end());
            claims.take(below);
        }
        if let Some(above) = above.filter(|own| meets(own.end) && claims.is_blank(own.clone())) {
            *numbers = *numbers.start()..=*all.end();
            claims.take(above);
        }
    }
}
