//! Finds the places where the entries of one kind of object could stand.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use kitc_device::{Kind, Page};
use kitc_link::{form, number};
use memchr::memmem;

use crate::error::{Budget, Cause};
use crate::pair::Pair;

/// Bytes in the two fields of an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Widths {
    pub address: usize,
    pub length: usize,
}

impl Widths {
    pub fn all() -> impl Iterator<Item = Self> {
        (2..=4).flat_map(|address| (2..=4).map(move |length| Self { address, length }))
    }

    pub fn entry(self, lengths: bool) -> usize {
        self.address + if lengths { self.length } else { 0 }
    }

    pub fn directory_entry(self) -> usize {
        2 + self.address
    }
}

/// The objects of one kind: by page, the number and the index of each, ascending.
pub(crate) type Members = BTreeMap<Page, Vec<(u8, usize)>>;

pub(crate) fn members_by_kind(pair: &Pair) -> BTreeMap<Kind, Members> {
    let mut kinds = BTreeMap::<Kind, Members>::new();
    for (index, object) in pair.objects.iter().enumerate() {
        let pages = kinds.entry(object.id.kind).or_default();
        let page = pages.entry(object.id.page).or_default();
        page.push((object.id.number, index));
    }
    (kinds.values_mut().flat_map(Members::values_mut)).for_each(|page| page.sort_unstable());
    kinds
}

/// Where an entry says that an object lies.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Located {
    /// Among the pair's objects.
    pub index: usize,
    pub address: usize,
    /// Known if kitc's bytes are there, or if the entry states it.
    pub length: Option<usize>,
    pub is_same: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub page: Page,
    pub first: u8,
    pub last: u8,
    pub range: Range<usize>,
    /// The address of the directory entry that names it.
    pub named_at: Option<usize>,
    /// What its unused entries hold.
    pub fill: Option<u8>,
    pub objects: Vec<Located>,
}

/// One way in which a kind could be stored: a table for each of its pages.
#[derive(Clone, Debug)]
pub(crate) struct KindTables {
    pub kind: Kind,
    pub lengths: bool,
    pub tables: Vec<Table>,
}

impl KindTables {
    pub fn objects(&self) -> impl Iterator<Item = &Located> {
        self.tables.iter().flat_map(|table| &table.objects)
    }

    /// The tables and their directory entries.
    pub fn claims(&self, widths: Widths) -> impl Iterator<Item = Range<usize>> {
        let entries = self.tables.iter().filter_map(|table| table.named_at);
        let entries = entries.map(move |at| at..at + widths.directory_entry());
        entries.chain(self.tables.iter().map(|table| table.range.clone()))
    }
}

/// The one value that all of `bytes` have, or that `known` is.
pub(crate) fn uniform(known: Option<u8>, bytes: &[u8]) -> Option<Option<u8>> {
    let value = known.or(bytes.first().copied());
    (bytes.iter().all(|&byte| Some(byte) == value)).then_some(value)
}

pub(crate) struct Finder<'a> {
    pair: &'a Pair<'a>,
    /// As much of the first memory as can hold tables.
    head: &'a [u8],
    widths: Widths,
    /// The places that hold an address in use, of something after themselves.
    pointers: Vec<usize>,
    budget: &'a Budget,
}

impl<'a> Finder<'a> {
    pub fn new(pair: &'a Pair, limit: usize, widths: Widths, budget: &'a Budget) -> Self {
        let head = &pair.head()[..limit];
        let is_pointer = |&at: &usize| {
            let address = number(head, at, widths.address);
            address.is_some_and(|address| address > at && pair.memory_of(address).is_some())
        };
        Self {
            pair,
            head,
            widths,
            pointers: (0..limit).filter(is_pointer).collect(),
            budget,
        }
    }

    /// The ways that explain most: by objects found, then by a directory, then by stored forms.
    pub fn find(&self, kind: Kind, members: &Members) -> Result<Vec<KindTables>, Cause> {
        let mut found = Vec::new();
        let Some((&page, first)) = members.first_key_value() else {
            return Ok(found);
        };
        self.budget.spend(2 * self.pointers.len())?;
        for (&at, lengths) in self
            .pointers
            .iter()
            .flat_map(|at| [(at, false), (at, true)])
        {
            if let Some(table) = self.table(at, page, first, lengths) {
                self.budget.spend(16 + table.range.len() / 8)?;
                let ways = self.with_other_pages(table, members, lengths)?.into_iter();
                found.extend(ways.map(|tables| KindTables {
                    kind,
                    lengths,
                    tables,
                }));
            }
        }
        keep_best(&mut found, |own| {
            let same = own.objects().filter(|object| object.is_same).count();
            let first = &own.tables[0];
            let is_named = first.named_at.is_some() || first.last == 0;
            (same, is_named, same > 0 && own.lengths)
        });
        // Nearly any bytes can be read as a monochrome picture.
        if found.len() > 1 && (kind != Kind::Picture || self.pair.device.is_colour()) {
            let mut known = HashMap::new();
            let mut has_form = |object: &&Located| {
                *known.entry(object.address).or_insert_with(|| {
                    let bytes = self.pair.bytes_from(object.address);
                    object.is_same || form::measure(self.pair.device, kind, bytes).is_some()
                })
            };
            keep_best(&mut found, |own| {
                own.objects().filter(&mut has_form).count()
            });
        }
        Ok(found)
    }

    /// The table at `at`, if its entries fit these objects.
    fn table(
        &self,
        at: usize,
        page: Page,
        members: &[(u8, usize)],
        lengths: bool,
    ) -> Option<Table> {
        let (first, last) = (members.first()?.0, members.last()?.0);
        let size = self.widths.entry(lengths);
        let place = |number: u8| at + usize::from(number - first) * size;
        let end = place(last) + size;
        self.head.get(at..end)?;
        let locate = |&(own_number, index): &(u8, usize)| {
            let own = &self.pair.objects[index].bytes;
            let address = number(self.head, place(own_number), self.widths.address)?;
            let there = self.pair.bytes_from(address);
            let stated = number(
                self.head,
                place(own_number) + self.widths.address,
                self.widths.length,
            );
            let stated = stated.filter(|_| lengths);
            let is_same = stated.is_none_or(|length| length == own.len()) && there.starts_with(own);
            let fits = address >= end && (1..=there.len()).contains(&stated.unwrap_or(1));
            (fits && (is_same || self.pair.may_differ[index])).then_some(Located {
                index,
                address,
                length: stated.or(is_same.then_some(own.len())),
                is_same,
            })
        };
        let objects: Vec<Located> = members.iter().map(locate).collect::<Option<_>>()?;
        let addresses: BTreeSet<usize> = objects.iter().map(|own| own.address).collect();
        let mut gaps = members
            .windows(2)
            .map(|two| place(two[0].0) + size..place(two[1].0));
        let fill = gaps.try_fold(None, |fill, gap| uniform(fill, &self.head[gap]))?;
        (addresses.len() == objects.len()).then_some(Table {
            page,
            first,
            last,
            range: at..end,
            named_at: None,
            fill,
            objects,
        })
    }

    /// The ways to go on from a kind's first table. Only a directory has pages.
    fn with_other_pages(
        &self,
        table: Table,
        members: &Members,
        lengths: bool,
    ) -> Result<Vec<Vec<Table>>, Cause> {
        let (start, size) = (table.range.start, self.widths.directory_entry());
        let address = &start.to_le_bytes()[..self.widths.address];
        let entry = [&[table.first, table.last], address].concat();
        let names: Vec<usize> = memmem::find_iter(&self.head[..start], &entry).collect();
        // Two zeros and a small number are met by chance, so they do not rule out a fixed table.
        let may_be_fixed =
            (names.is_empty() || table.last == 0) && members.keys().all(|&page| page == Page::BASE);
        let mut ways = Vec::from_iter(may_be_fixed.then(|| vec![table.clone()]));
        for at in names {
            let steps = if members.len() == 1 {
                1
            } else {
                (start - at) / size
            };
            self.budget.spend(steps)?;
            let other = |step: usize, (&page, own): (&Page, &Vec<(u8, usize)>)| {
                let at = at + usize::from(page.number() - table.page.number()) * step * size;
                let entry = self.head.get(at..at + size)?;
                let start = number(entry, 2, self.widths.address)?;
                let is_named = (entry[0], entry[1]) == (own.first()?.0, own.last()?.0);
                let found = is_named.then(|| self.table(start, page, own, lengths))??;
                Some(Table {
                    named_at: Some(at),
                    ..found
                })
            };
            // The first page comes last, as it fits every step.
            let all = |step| members.iter().rev().map(|own| other(step, own)).collect();
            ways.extend((1..=steps).filter_map(all).map(|mut tables: Vec<Table>| {
                tables.reverse();
                tables
            }));
        }
        Ok(ways)
    }
}

pub(crate) fn keep_best<T, S: Ord + Copy>(all: &mut Vec<T>, score: impl FnMut(&T) -> S) {
    let scores: Vec<S> = all.iter().map(score).collect();
    let (best, mut scores) = (scores.iter().copied().max(), scores.into_iter());
    all.retain(|_| scores.next() == best);
}
