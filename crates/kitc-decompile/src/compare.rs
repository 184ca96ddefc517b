//! How two programs differ, object by object and command by command.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Display;

use kitc_assets::Bitmap;
use kitc_device::{Device, Kind};
use kitc_link::{Object, Program};
use similar::{Algorithm, DiffOp};

use crate::assets::images;
use crate::describe::{describe, describe_images};
use crate::listing;
use crate::text::{counted, readable};

/// Unchanged commands that are shown on each side of a change.
const CONTEXT: usize = 2;
/// Aligning takes quadratic time. A changed hunk of more commands is shown as replaced whole.
const MOST_ALIGNED: usize = 20_000;
/// How many numbers a list of glyphs or images names.
const MOST_NAMED: usize = 12;

/// A paragraph for each difference, which starts with `-` if only `a` has the object, with `+` if
/// only `b` has it, and else with `~`. There is none if and only if both store the same bytes in the
/// same order for the same display.
pub fn compare(a: &Program, b: &Program) -> Vec<String> {
    let mut differences = Vec::new();
    if a.device != b.device {
        differences.push(format!("~ display: {} -> {}\n", a.device, b.device));
    }
    if a.title != b.title {
        let (old, new) = (readable(&a.title), readable(&b.title));
        differences.push(format!("~ title: \"{old}\" -> \"{new}\"\n"));
    }
    let [old, new] = [a, b].map(|program| {
        program
            .stored()
            .map(|object| (object.id, object))
            .collect::<BTreeMap<_, _>>()
    });
    for id in old.keys().chain(new.keys()).collect::<BTreeSet<_>>() {
        differences.extend(match (old.get(id), new.get(id)) {
            (Some(old), Some(new)) if old.bytes == new.bytes => None,
            (Some(old), Some(new)) => Some(changed([(a.device, old), (b.device, new)])),
            (Some(old), None) => Some(only_in_one('-', a.device, old)),
            (None, new) => new.map(|new| only_in_one('+', b.device, new)),
        });
    }
    let [in_a, in_b] = [a, b].map(|program| {
        let ids = program.stored().map(|object| object.id);
        ids.filter(|id| old.contains_key(id) && new.contains_key(id))
    });
    if let Some((first, second)) = in_a.zip(in_b).find(|(a, b)| a != b) {
        differences.push(format!(
            "~ order: {first} is stored before {second} -> after it (the display shows the same)\n"
        ));
    }
    differences
}

fn only_in_one(sign: char, device: &Device, object: &Object) -> String {
    let (id, size, description) = (object.id, object.bytes.len(), describe(device, object));
    let mut text = format!("{sign} {id} ({size} bytes): {description}\n");
    if matches!(id.kind, Kind::Macro(_)) {
        for (index, source) in listing(device, &object.bytes).iter().enumerate() {
            let indices = ['-', '+'].map(|side| (side == sign).then_some(index));
            text += &command(sign, indices, source);
        }
    }
    text
}

/// A command with its place in the first macro and in the second.
fn command(sign: impl Display, indices: [Option<usize>; 2], source: &str) -> String {
    let [old, new] = indices.map(|index| index.map_or(String::new(), |it| (it + 1).to_string()));
    format!("  {old:>4} {new:>4} {sign} {source}\n")
}

/// How an object differs, given as each program's display and its version of the object.
fn changed(sides: [(&Device, &Object); 2]) -> String {
    let [(_, old), (_, new)] = sides;
    let heading = match (old.id, old.bytes.len(), new.bytes.len()) {
        (id, old, new) if old == new => format!("~ {id} ({old} bytes)\n"),
        (id, old, new) => format!("~ {id} ({old} -> {new} bytes)\n"),
    };
    let kind = old.id.kind;
    let sentences = match (kind, sides.map(|(device, object)| images(device, object))) {
        (Kind::Macro(_), _) => {
            let hunks = hunks(sides.map(|(device, object)| listing(device, &object.bytes)));
            if !hunks.is_empty() {
                return heading + &hunks.join("              ...\n");
            }
            vec!["the same commands in other bytes".to_owned()]
        }
        (_, [Some(old), Some(new)]) => image_changes(kind, old, new),
        (Kind::String, _) => {
            let texts = sides.map(|(device, object)| describe(device, object));
            vec![texts.join(" -> ")]
        }
        _ => {
            let pairs = old.bytes.iter().zip(&new.bytes);
            let same = pairs.take_while(|(a, b)| a == b).count();
            vec![format!("the bytes differ from byte {same} on")]
        }
    };
    format!("{heading}    {}\n", sentences.join("\n    "))
}

/// The changed stretches of a macro, with some commands around each.
fn hunks([old, new]: [Vec<String>; 2]) -> Vec<String> {
    let line = |change: similar::Change<String>| {
        let indices = [change.old_index(), change.new_index()];
        command(change.tag(), indices, change.value_ref())
    };
    let hunk = |ops: Vec<DiffOp>| {
        let changes = ops.iter().flat_map(|op| op.iter_changes(&old, &new));
        changes.map(line).collect()
    };
    let hunks = similar::group_diff_ops(align(&old, &new), CONTEXT);
    hunks.into_iter().map(hunk).collect()
}

fn align(old: &[String], new: &[String]) -> Vec<DiffOp> {
    let same = |(a, b): &(&String, &String)| a == b;
    let start = old.iter().zip(new).take_while(same).count();
    let end = old[start..]
        .iter()
        .rev()
        .zip(new[start..].iter().rev())
        .take_while(same)
        .count();
    let (old_len, new_len) = (old.len() - start - end, new.len() - start - end);
    if old_len + new_len <= MOST_ALIGNED {
        return similar::capture_diff_slices(Algorithm::Myers, old, new);
    }
    vec![DiffOp::Replace {
        old_index: start,
        old_len,
        new_index: start,
        new_len,
    }]
}

fn image_changes(kind: Kind, old: Vec<(u8, Bitmap)>, new: Vec<(u8, Bitmap)>) -> Vec<String> {
    let mut sentences = Vec::new();
    let (before, after) = (describe_images(kind, &old), describe_images(kind, &new));
    if before != after {
        sentences.push(format!("{before} -> {after}"));
    }
    let (old, new) = (BTreeMap::from_iter(old), BTreeMap::from_iter(new));
    let only_in = |one: &BTreeMap<u8, Bitmap>, other: &BTreeMap<u8, Bitmap>| {
        one.keys()
            .copied()
            .filter(|number| !other.contains_key(number))
            .collect::<Vec<_>>()
    };
    let changed: Vec<(u8, Option<usize>)> = old
        .iter()
        .filter_map(|(number, image)| Some((*number, changed_pixels(image, new.get(number)?))))
        .filter(|&(_, pixels)| pixels != Some(0))
        .collect();
    if let ([(_, pixels)], 1, 1) = (&changed[..], old.len(), new.len())
        && kind != Kind::Font
    {
        sentences.extend(pixels.map(|pixels| format!("{} changed", counted(pixels, "pixel"))));
    } else {
        let changed = changed.iter().map(|&(number, _)| number).collect();
        let lists = [
            (only_in(&old, &new), "removed"),
            (only_in(&new, &old), "added"),
            (changed, "changed"),
        ];
        let lists = lists.iter().filter(|(numbers, _)| !numbers.is_empty());
        sentences.extend(lists.map(|(numbers, what)| name_images(kind, numbers, what)));
    }
    if sentences.is_empty() {
        sentences.push(
            "the same pixels, with another palette, compression, timing or position".to_owned(),
        );
    }
    sentences
}

/// `None` if the sizes differ.
fn changed_pixels(old: &Bitmap, new: &Bitmap) -> Option<usize> {
    let pairs = old.pixels.values().iter().zip(new.pixels.values());
    let changed = pairs.filter(|&(&a, &b)| old.colours.pixel(a) != new.colours.pixel(b));
    (old.size() == new.size()).then(|| changed.count())
}

fn name_images(kind: Kind, numbers: &[u8], what: &str) -> String {
    let name = |&number: &u8| match kind {
        Kind::Font if number.is_ascii_graphic() => format!("'{}'", char::from(number)),
        _ => number.to_string(),
    };
    let names: Vec<_> = numbers.iter().take(MOST_NAMED).map(name).collect();
    let noun = if kind == Kind::Font { "glyph" } else { "image" };
    let more = if numbers.len() > MOST_NAMED {
        ", ..."
    } else {
        ""
    };
    format!(
        "{} {what}: {}{more}",
        counted(numbers.len(), noun),
        names.join(", ")
    )
}
