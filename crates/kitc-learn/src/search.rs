//! Chooses one way for each kind, so that no two entries and no two objects overlap.

use std::collections::BTreeMap;
use std::ops::Range;

use kitc_device::Kind;

use crate::entries::{Finder, KindTables, Located, Widths, members_by_kind};
use crate::error::{Budget, Cause, beyond, too_little};
use crate::pair::Pair;

const MOST_SOLUTIONS: usize = 2048;

/// Tables for all kinds of the project.
#[derive(Clone)]
pub(crate) struct Solution {
    pub widths: Widths,
    pub kinds: Vec<KindTables>,
}

impl Solution {
    pub fn objects(&self) -> impl Iterator<Item = &Located> {
        self.kinds.iter().flat_map(KindTables::objects)
    }
}

/// The groups of kinds whose objects are the same, as the four system macros often are.
pub(crate) fn alike_kinds(pair: &Pair) -> Vec<Vec<Kind>> {
    let mut groups = BTreeMap::<_, Vec<Kind>>::new();
    for (kind, members) in members_by_kind(pair) {
        let content = members.values().flatten().map(|&(_, index)| {
            let object = pair.objects[index];
            (object.id.page, object.id.number, &object.bytes)
        });
        groups
            .entry(Vec::from_iter(content))
            .or_default()
            .push(kind);
    }
    groups.into_values().filter(|own| own.len() > 1).collect()
}

pub(crate) fn solutions(pair: &Pair, budget: &Budget) -> Result<Vec<Solution>, Cause> {
    let kinds = members_by_kind(pair);
    if kinds.is_empty() {
        return Err(too_little("the project stores nothing"));
    }
    let (limit, alike) = (pair.tables_limit(), alike_kinds(pair));
    let mut solutions = Vec::new();
    // The kind at which the attempt stopped that came furthest.
    let mut lost: Option<(usize, Kind)> = None;
    'widths: for widths in Widths::all() {
        let finder = Finder::new(pair, limit, widths, budget);
        let mut ways = Vec::new();
        // Macros come first, as they rule out wrong widths soonest.
        for (&kind, members) in kinds.iter().rev() {
            let found = finder.find(kind, members)?;
            if found.is_empty() {
                lost = lost.max(Some((ways.len(), kind)));
                continue 'widths;
            }
            ways.push(found);
        }
        ways.sort_by_key(Vec::len);
        let mut search = Search {
            widths,
            alike: &alike,
            budget,
            chosen: Vec::new(),
            taken: BTreeMap::new(),
            solutions: &mut solutions,
            pair,
        };
        search.go_on(&ways)?;
    }
    match lost {
        _ if !solutions.is_empty() => Ok(solutions),
        Some((1.., kind)) => Err(Cause::NotAPair(format!(
            "it has no table whose entries are just the source's {kind}s"
        ))),
        _ => Err(beyond(
            "no tables of addresses lead to the source's objects",
        )),
    }
}

struct Search<'a> {
    pair: &'a Pair<'a>,
    widths: Widths,
    alike: &'a [Vec<Kind>],
    budget: &'a Budget,
    chosen: Vec<&'a KindTables>,
    /// The ends of the entries and objects so far, by their starts.
    taken: BTreeMap<usize, usize>,
    solutions: &'a mut Vec<Solution>,
}

impl<'a> Search<'a> {
    fn go_on(&mut self, ways: &'a [Vec<KindTables>]) -> Result<(), Cause> {
        let Some((own, rest)) = ways.split_first() else {
            return self.accept();
        };
        for way in own {
            let extent = |own: &Located| own.address..own.address + own.length.unwrap_or(1);
            let all = way.claims(self.widths).chain(way.objects().map(extent));
            let all: Vec<Range<usize>> = all.collect();
            self.budget.spend(8 * all.len())?;
            let free = all.iter().take_while(|range| self.take(range)).count();
            self.chosen.push(way);
            if free == all.len() && self.is_in_order() {
                self.go_on(rest)?;
            }
            self.chosen.pop();
            for range in &all[..free] {
                self.taken.remove(&range.start);
            }
        }
        Ok(())
    }

    fn take(&mut self, range: &Range<usize>) -> bool {
        let before = self.taken.range(..range.end).next_back();
        let is_free = before.is_none_or(|(_, &end)| end <= range.start);
        if is_free {
            self.taken.insert(range.start, range.end);
        }
        is_free
    }

    /// Kinds that are alike can swap places freely. Only the arrangement is tried that the order of
    /// the source gives; an order by kind fits that one if it fits any.
    fn is_in_order(&self) -> bool {
        self.alike.iter().all(|group| {
            let chosen = self.chosen.iter().filter(|own| group.contains(&own.kind));
            let mut firsts: Vec<_> = chosen.filter_map(|own| own.objects().next()).collect();
            firsts.sort_by_key(|own| own.index);
            firsts.is_sorted_by_key(|own| own.address)
        })
    }

    fn accept(&mut self) -> Result<(), Cause> {
        // Without lengths, their width means nothing.
        let has_lengths = self.chosen.iter().any(|own| own.lengths);
        if has_lengths || self.widths.length == self.widths.address {
            self.budget.spend(8 * self.pair.objects.len())?;
            self.solutions.push(Solution {
                widths: self.widths,
                kinds: self.chosen.iter().map(|&own| own.clone()).collect(),
            });
        }
        if self.solutions.len() > MOST_SOLUTIONS {
            return Err(too_little("its entries can be read in too many ways"));
        }
        Ok(())
    }
}
