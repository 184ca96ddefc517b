//! How the objects lie in memory: where the header ends, the fill, the alignment and the order.

use std::collections::BTreeSet;

use kitc_device::{Kind, ObjectId, Page};
use kitc_link::Layout;
use kitc_link::layout::{Candidates, MemoryLayout, Order, Quantity};

use crate::claims::Claims;
use crate::entries::{Located, uniform};
use crate::error::{Cause, beyond, too_little};
use crate::pair::Pair;
use crate::search::Solution;

/// A solution whose tables and objects leave nothing over but a header and padding.
pub(crate) struct Arrangement<'a> {
    pub solution: Solution,
    /// The header, with the entries of the tables and the directory claimed.
    pub claims: Claims<'a>,
    /// By memory, in the order of their addresses.
    pub objects: Vec<Vec<Located>>,
    /// By memory: where the first object could start.
    starts: Vec<usize>,
    /// The header may end earlier, with padding up to the first object.
    pub is_padded: bool,
}

fn left_over(address: usize) -> Cause {
    Cause::NotAPair(format!(
        "at address {address:#X} it holds something that the source lacks"
    ))
}

fn explains(align: usize, (end, next): (Option<usize>, usize)) -> bool {
    end.unwrap_or(next).next_multiple_of(align) == next
}

impl<'a> Arrangement<'a> {
    pub fn new(pair: &'a Pair, solution: Solution) -> Result<Self, Cause> {
        let mut objects = vec![Vec::new(); pair.memories.len()];
        for object in solution.objects() {
            objects[pair.memory_of(object.address).unwrap_or_default()].push(*object);
        }
        (objects.iter_mut()).for_each(|own| own.sort_by_key(|object| object.address));
        let tables = || solution.kinds.iter().flat_map(|own| &own.tables);
        let listed = || tables().filter(|table| table.named_at.is_some());
        let first_object = objects[0]
            .first()
            .map_or(pair.head().len(), |own| own.address);
        let size = listed()
            .map(|table| table.range.start)
            .min()
            .unwrap_or(first_object);
        let tables_end = listed().map(|table| table.range.end).max().unwrap_or(size);
        let in_header = tables().map(|own| own.named_at.unwrap_or(own.range.end - 1));
        if tables_end > first_object || in_header.max() >= Some(size) {
            return Err(beyond("its tables do not all stand before its objects"));
        }

        let mut claims = Claims::new(&pair.head()[..size]);
        (solution
            .kinds
            .iter()
            .flat_map(|own| own.claims(solution.widths)))
        .for_each(|range| claims.take(range));
        let mut starts: Vec<usize> = pair.memories.iter().map(|own| own.0).collect();
        starts[0] = tables_end;
        let gaps: Vec<u8> = tables().filter_map(|table| table.fill).collect();
        let fill = uniform(None, &gaps).ok_or_else(|| beyond("its unused entries differ"))?;
        let mut arrangement = Self {
            solution,
            claims,
            objects,
            starts,
            is_padded: false,
        };
        arrangement.claims.fill = arrangement.find_fill(pair, fill)?;
        if size == first_object && !arrangement.objects[0].is_empty() {
            arrangement.find_header_end(pair);
        }
        Ok(arrangement)
    }

    /// Padding before an aligned object looks like the header's own fill. Only a field that holds
    /// the length of all after the header tells them apart.
    fn find_header_end(&mut self, pair: &'a Pair) {
        let (claims, size) = (&self.claims, self.claims.bytes.len());
        let align = self.aligns(0).pop().unwrap_or(1);
        let blank = (0..size)
            .rev()
            .take_while(|&at| claims.is_blank(at..at + 1));
        let sizes = size - blank.take(align - 1).count()..=size;
        let is_stated = |&size: &usize| {
            let length = pair.lengths(size).value(Quantity::BodyLength);
            let bytes = &length.to_le_bytes()[..if length > 0xFFFF { 3 } else { 2 }];
            length > 0xFF && (0..size).any(|at| claims.free(at..at + bytes.len()) == Some(bytes))
        };
        match Vec::from_iter(sizes.clone().filter(is_stated))[..] {
            [size] => (self.claims.bytes, self.starts[0]) = (&pair.head()[..size], size),
            _ => self.is_padded = sizes.count() > 1,
        }
    }

    /// The alignments that explain where a memory's objects start, in ascending order.
    fn aligns(&self, memory: usize) -> Vec<usize> {
        let fits = |&align: &usize| self.joints(memory).all(|joint| explains(align, joint));
        MemoryLayout::ALIGNMENTS.into_iter().filter(fits).collect()
    }

    /// Of each object, the address, and the end of what is before it if that is known.
    fn joints(&self, memory: usize) -> impl Iterator<Item = (Option<usize>, usize)> {
        let objects = &self.objects[memory];
        let ends = objects.iter().map(|own| Some(own.address + own.length?));
        let ends = [Some(self.starts[memory])].into_iter().chain(ends);
        ends.zip(objects.iter().map(|own| own.address))
    }

    /// Where the last object of a memory ends, if that is known.
    pub fn end(&self, memory: usize) -> Option<usize> {
        let last = self.objects[memory].last();
        last.map_or(Some(self.starts[memory]), |own| {
            Some(own.address + own.length?)
        })
    }

    fn find_fill(&self, pair: &Pair, mut fill: Option<u8>) -> Result<u8, Cause> {
        let largest = MemoryLayout::ALIGNMENTS[MemoryLayout::ALIGNMENTS.len() - 1];
        for (end, next) in (0..self.objects.len()).flat_map(|memory| self.joints(memory)) {
            if let Some(end) = end {
                let padding = &pair.bytes_from(end)[..next - end];
                let same = (padding.len() < largest).then(|| uniform(fill, padding));
                fill = same.flatten().ok_or_else(|| left_over(end))?;
            }
        }
        if let Some(fill) = fill {
            return Ok(fill);
        }
        // No entry is unused and nothing is padded, so only the header can tell.
        let claims = &self.claims;
        let has_run = |&value: &u8| {
            (0..claims.bytes.len()).any(|at| claims.free(at..at + 4) == Some(&[value; 4]))
        };
        match Vec::from_iter([0xFF, 0x00].into_iter().filter(has_run))[..] {
            [fill] => Ok(fill),
            _ => Err(too_little("no table has an unused entry")),
        }
    }

    /// The candidates for `align` and `align-end` in a memory whose objects reach up to `limit`.
    pub fn alignment(
        &self,
        memory: usize,
        limit: usize,
    ) -> Result<(Candidates<usize>, Candidates<usize>), Cause> {
        let aligns = self.aligns(memory);
        let end = self.end(memory);
        let mut ends = aligns.clone();
        ends.retain(|&align| align > 1);
        ends.insert(0, 1);
        ends.retain(|&align| explains(align, (end, limit)));
        let ends = Candidates::of(ends).ok_or_else(|| left_over(end.unwrap_or(limit)))?;
        if self.objects[memory].is_empty() {
            return Ok((ends.clone(), ends));
        }
        let aligns = Candidates::of(aligns);
        let aligns = aligns.ok_or_else(|| beyond("the gaps between its objects follow no rule"))?;
        Ok((aligns, ends))
    }

    fn fits(&self, pair: &Pair, layout: &Layout, order: Order) -> bool {
        let key = |own: &Located| (order.key(pair.objects[own.index].id, layout), own.index);
        self.objects.iter().all(|own| own.is_sorted_by_key(key))
    }

    /// The kinds in the order in which their first objects lie.
    pub fn kind_order(&self, pair: &Pair) -> Vec<Kind> {
        let kinds = self
            .objects
            .iter()
            .flatten()
            .map(|own| pair.objects[own.index].id.kind);
        let mut seen = BTreeSet::new();
        kinds.filter(|&kind| seen.insert(kind)).collect()
    }

    /// The orders that put the objects where they are, less those that always give the same.
    pub fn orders(&self, pair: &Pair, layout: &Layout) -> Result<Candidates<Order>, Cause> {
        let mut orders = Order::ALL.to_vec();
        orders.retain(|&order| self.fits(pair, layout, order));
        let trial = trial_objects(pair, layout);
        let effect = |order: Order| {
            [trial.clone(), trial.iter().rev().copied().collect()].map(|mut ids| {
                ids.sort_by_key(|&id| (layout.kinds[&id.kind].system, order.key(id, layout)));
                ids
            })
        };
        let mut distinct: Vec<Order> = Vec::new();
        for order in orders {
            if distinct.iter().all(|&other| effect(other) != effect(order)) {
                distinct.push(order);
            }
        }
        Candidates::of(distinct)
            .ok_or_else(|| beyond("its objects follow neither the source nor their kinds"))
    }

    /// Whether each of these objects lies in the system part.
    pub fn is_system(&self, pair: &Pair, kind: Kind) -> Result<bool, Cause> {
        let is_in = |own: &Vec<Located>| {
            own.iter()
                .any(|own| pair.objects[own.index].id.kind == kind)
        };
        match Vec::from_iter(self.objects.iter().map(is_in))[..] {
            [true, true] => Err(beyond(format!("its {kind}s lie in both memories"))),
            [is_system, _] => Ok(is_system),
            _ => Ok(false),
        }
    }
}

/// Objects that any two orders arrange differently, unless they do so with no project.
fn trial_objects(pair: &Pair, layout: &Layout) -> Vec<ObjectId> {
    let pages = layout.directory.as_ref().map_or(1, |own| own.pages.min(2));
    let mut ids = Vec::new();
    for (page, number) in Page::all()
        .take(pages.into())
        .flat_map(|page| [(page, 0), (page, 1), (page, 2)])
    {
        let all = layout
            .kinds
            .keys()
            .map(|&kind| ObjectId::new(kind, number).on(page));
        ids.extend(all.filter(|&id| pair.device.can_store(id)));
    }
    ids
}
