//! Explains the commands around the blocks: the preamble, the steps of the bar and the ending.

use std::ops::Range;

use kitc_device::{ESC, Item};
use kitc_link::layout::{
    BlockSize, Candidates, Field, Header, Notation, Part, Quantity, Stream, Template,
};
use kitc_link::{crc, number};
use memchr::memmem;

use crate::constants::check_text;
use crate::error::{Cause, beyond, too_little};
use crate::numbers::Numbers;
use crate::pair::Pair;
use crate::writes::Writes;

/// Which value of a command that defines a bar graph is its end value (documented).
const BAR_END: usize = 6;
/// End values that a bar has reason to have in every file.
const FULL_BARS: [usize; 3] = [100, 254, 255];
/// A number below this in a command is taken for a coordinate, a colour or the like.
const DRAWING_LIMIT: usize = 1000;

/// The size of the blocks that are not the last of their memory.
pub(crate) fn block_size(writes: &Writes) -> Result<usize, Cause> {
    let divided = writes.memories.iter().rfind(|own| own.blocks.len() > 1);
    let divided = divided.filter(|_| writes.gaps.len() > 1);
    divided
        .map(|own| own.blocks[0].len())
        .ok_or_else(|| too_little("it has too few blocks"))
}

pub(crate) fn explain(pair: &Pair, writes: &Writes, header: &Header) -> Result<Stream, Cause> {
    let (block, lengths) = (block_size(writes)?, pair.lengths(header.size));
    let length = lengths.value(Quantity::Length);
    let mut numbers = Numbers::of_memory(lengths);
    let memories: Vec<&[u8]> = pair.memories.iter().map(|own| &own.1[..]).collect();
    numbers.values.extend([
        (Quantity::StreamCrc, crc(&memories).into()),
        (Quantity::Steps, length / block),
        (Quantity::Blocks, writes.gaps.len() + 1),
    ]);
    if let Some(own) = header.crcs.first() {
        let stored = number(pair.bytes_from(own.address(lengths)), 0, 2);
        numbers
            .values
            .extend(stored.map(|value| (Quantity::StoredCrc, value)));
    }
    numbers.constants.push(block);

    let steps = Steps::of(writes);
    let restart = writes.restart();
    let ending = &writes.closing[steps.after_last.min(writes.closing.len() - restart.len())
        ..writes.closing.len() - restart.len()];
    let preamble = &writes.opening[..writes.opening.len() - steps.before_first];
    let kept = header
        .title
        .map_or(pair.title.len(), |own| own.size.min(pair.title.len()));
    let reader = Reader { pair, numbers };
    let preamble = match find_title(pair, preamble, kept)? {
        Some(title) => (reader.template(&preamble[..title.start])?.into_iter())
            .chain([Part::Title])
            .chain(reader.template(&preamble[title.end..])?)
            .collect(),
        None => reader.template(preamble)?.into_iter().collect(),
    };
    Ok(Stream {
        preamble,
        before_block: steps.before,
        after_block: steps.after,
        first_step: steps.first,
        block: block_rules(pair, block, length)?,
        ending: reader.template(ending)?.into_iter().collect(),
        restart: restart.into(),
    })
}

fn block_rules(pair: &Pair, block: usize, length: usize) -> Result<Candidates<BlockSize>, Cause> {
    let growing = (8..16).rev().map(|power| BlockSize::MultipleOf(1 << power));
    let mut rules: Vec<BlockSize> = [BlockSize::Fixed(block)]
        .into_iter()
        .chain(growing)
        .collect();
    rules.retain(|own| own.is_valid() && own.for_length(length) == block);
    // A block that never has to grow on this display is as good as fixed.
    let most = pair.device.memory_size(true);
    if let [fixed @ BlockSize::Fixed(_), other] = rules[..]
        && [0, most]
            .iter()
            .all(|&size| other.for_length(size) == block)
    {
        return Ok(fixed.into());
    }
    Candidates::of(rules).ok_or_else(|| beyond(format!("its blocks have {block} bytes")))
}

/// What stands before and after each block.
struct Steps {
    before: Template,
    after: Template,
    first: u8,
    /// The lengths of the two at the ends of the file.
    before_first: usize,
    after_last: usize,
}

impl Steps {
    /// The first two gaps differ in the step, if there is one. The proof checks the other gaps.
    fn of(writes: &Writes) -> Self {
        let (gap, next) = (writes.gaps[0], writes.gaps[1]);
        let place = gap.iter().zip(next).position(|(a, b)| a != b);
        let (notation, value) = match place.map(|at| gap[at]) {
            Some(digit @ b'0'..=b'9') => (Notation::Decimal, digit - b'0'),
            other => (Notation::Binary(1), other.unwrap_or_default()),
        };
        let mut earlier = gap.to_vec();
        if let Some(at) = place {
            earlier[at] = earlier[at].wrapping_sub(1);
        }
        // What also stands before the first block leads up to a block, and the rest follows one.
        let leads_up = |&at: &usize| writes.opening.ends_with(&earlier[at..]);
        let split = (0..gap.len()).find(leads_up).unwrap_or(gap.len());
        let part = |at: usize| match Some(at) == place {
            true => Part::Field(Field::of(Quantity::Step, notation)),
            false => Part::Bytes(vec![gap[at]]),
        };
        let is_after = place.is_some_and(|at| at < split);
        let mut last_step = Vec::new();
        notation.write(usize::from(value) + writes.gaps.len(), &mut last_step);
        Self {
            before: (split..gap.len()).map(part).collect(),
            after: (0..split).map(part).collect(),
            first: value.saturating_sub((!is_after).into()),
            before_first: gap.len() - split,
            after_last: split + if is_after { last_step.len() - 1 } else { 0 },
        }
    }
}

/// Where the first `kept` characters of the title stand in the preamble.
fn find_title(pair: &Pair, preamble: &[u8], kept: usize) -> Result<Option<Range<usize>>, Cause> {
    let title: Vec<u8> = pair.title.iter().map(|&byte| byte.max(b' ')).collect();
    let model = pair.device.name;
    let model = memmem::find(preamble, model.as_bytes()).map_or(0..0, |at| at..at + model.len());
    let places =
        (0..preamble.len()).filter(|&at| kept > 0 && preamble[at..].starts_with(&title[..kept]));
    let places = places.map(|at| at..at + kept);
    let is_apart = |own: &Range<usize>| own.end <= model.start || own.start >= model.end;
    let found = match &Vec::from_iter(places.filter(is_apart))[..] {
        [] if memmem::find(preamble, &title[..kept]).is_none() || kept == 0 => return Ok(None),
        [found] => found.clone(),
        _ => {
            return Err(too_little(
                "the title cannot be told from the rest of the preamble",
            ));
        }
    };
    let (before, after) = (preamble[..found.start].last(), &preamble[found.end..]);
    let is_counted = before.is_some_and(|&byte| {
        usize::from(byte) == kept && byte < b' ' && !b"\n\x0C\r".contains(&byte)
    });
    let is_padded = after.starts_with(b"  ") || after.starts_with(b"\0\0");
    let goes_on = kept < title.len() && after.first() == title.get(kept);
    if is_counted || is_padded || goes_on {
        return Err(beyond(
            "its preamble counts, pads or cuts the title in a way of its own",
        ));
    }
    Ok(Some(found))
}

/// What a number stands in.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Context {
    Text,
    /// `#TP`, which announces lengths and CRCs.
    Announcement,
    /// At this value of a command that defines a bar graph.
    Bar(usize),
    OtherCommand,
}

struct Reader<'a> {
    pair: &'a Pair<'a>,
    numbers: Numbers,
}

impl Reader<'_> {
    /// The bytes with fields in place of the numbers that depend on the project.
    fn template(&self, mut rest: &[u8]) -> Result<Vec<Part>, Cause> {
        let (mut template, mut context) = (Template::default(), Context::Text);
        let (model, mut text) = (self.pair.device.name.as_bytes(), Vec::new());
        while let [first, ..] = *rest {
            let constant = |length: usize| (vec![Part::Bytes(rest[..length].to_vec())], length);
            let (parts, length) = match rest {
                _ if rest.starts_with(model) => constant(model.len()),
                [b'#', a, b, ..] if a.is_ascii_uppercase() && b.is_ascii_uppercase() => {
                    context = match [*a, *b] {
                        [b'T', b'P'] => Context::Announcement,
                        [b'B', b'R' | b'L' | b'O' | b'U'] => Context::Bar(0),
                        _ => Context::OtherCommand,
                    };
                    constant(3)
                }
                [ESC, ..] => {
                    context = Context::Text;
                    self.binary_command(rest)?
                }
                _ => match self.number(rest, context)? {
                    Some((field, length)) => (vec![Part::Field(field)], length),
                    None if first == b'$' => constant(1),
                    None => {
                        context = match (first, context) {
                            (b',', Context::Bar(index)) => Context::Bar(index + 1),
                            (b',' | b' ' | b'-' | b'0'..=b'9' | b'A'..=b'F', _) => context,
                            _ => Context::Text,
                        };
                        constant(
                            rest.iter()
                                .take_while(|byte| byte.is_ascii_digit())
                                .count()
                                .max(1),
                        )
                    }
                },
            };
            let is_text = context == Context::Text && matches!(parts[..], [Part::Bytes(_)]);
            text.extend(if is_text { &rest[..length] } else { &[0][..] });
            parts.into_iter().for_each(|part| template.push(part));
            rest = &rest[length..];
        }
        check_text(self.pair, &text, "stream")?;
        Ok(template.0)
    }

    /// The field that the number at the start of `bytes` is, unless it is a constant.
    fn number(&self, bytes: &[u8], context: Context) -> Result<Option<(Field, usize)>, Cause> {
        let mut read = Vec::new();
        for notation in [Notation::Hex, Notation::Decimal] {
            let Ok((value, length)) = notation.read(bytes) else {
                continue;
            };
            let mut written = Vec::new();
            notation.write(value, &mut written);
            read.push((value, length));
            let field = self.field(value, notation, context);
            if let Some(field) = field.filter(|_| written == bytes[..length]) {
                return Ok(Some((field, length)));
            }
        }
        let is_constant = |&(value, _): &(usize, usize)| match context {
            Context::Announcement => value == 0 || self.numbers.constants.contains(&value),
            Context::Bar(BAR_END) => FULL_BARS.contains(&value),
            _ => true,
        };
        match read.first() {
            Some(&(_, length)) if !read.iter().any(is_constant) => {
                let number = String::from_utf8_lossy(&bytes[..length]);
                Err(beyond(format!(
                    "the {number} in its stream is no length or CRC of what it writes"
                )))
            }
            _ => Ok(None),
        }
    }

    fn field(&self, value: usize, notation: Notation, context: Context) -> Option<Field> {
        let could_be_constant = match context {
            Context::Bar(BAR_END) => FULL_BARS.contains(&value),
            Context::Bar(_) => return None,
            Context::OtherCommand if value < DRAWING_LIMIT && notation == Notation::Decimal => {
                return None;
            }
            Context::Announcement => value == 0 || self.numbers.constants.contains(&value),
            _ if notation == Notation::Hex => value == 0 || self.numbers.constants.contains(&value),
            _ => self.numbers.is_common(value),
        };
        self.numbers.field(value, notation, could_be_constant)
    }

    /// The start of a command in binary form, as far as it can hold numbers.
    fn binary_command(&self, bytes: &[u8]) -> Result<(Vec<Part>, usize), Cause> {
        let device = self.pair.device;
        let coordinate = if device.screen.width > 255 { 2 } else { 1 };
        let bar_end = 3 + 1 + 4 * coordinate + 1;
        if let ([_, b'B', b'R' | b'L' | b'O' | b'U', ..], Some(&end)) = (bytes, bytes.get(bar_end))
        {
            let last = match self.field(end.into(), Notation::Binary(1), Context::Bar(BAR_END)) {
                Some(field) => Part::Field(field),
                None if FULL_BARS.contains(&end.into()) => Part::Bytes(vec![end]),
                None => {
                    return Err(beyond(format!(
                        "its bar graph ends at {end}, which counts nothing"
                    )));
                }
            };
            return Ok((
                vec![Part::Bytes(bytes[..bar_end].to_vec()), last],
                bar_end + 1,
            ));
        }
        let is_known = device
            .decode(bytes)
            .is_none_or(|own| matches!(own.item, Item::Call(_)));
        let own = bytes.iter().skip(1).take(if is_known { 1 } else { 12 });
        let mut end = 1 + own.take_while(|&&byte| is_known || byte != ESC).count();
        let (mut parts, mut at) = (Vec::new(), 0);
        while at < end {
            let field = self.numbers.binary_field(&bytes[at..]);
            let (part, length) = match field.filter(|_| !is_known && at > 1) {
                Some((field, width)) => (Part::Field(field), width),
                None => (Part::Bytes(vec![bytes[at]]), 1),
            };
            parts.push(part);
            at += length;
            end = end.max(at);
        }
        Ok((parts, end))
    }
}
