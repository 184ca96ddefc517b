//! Reads the text on a screen: the letters that were drawn, and can still be told from their ground.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use kitc_assets::{Grid, Rgb565};
use kitc_device::ObjectId;
use kitc_engine::Point;

use super::origins::Origins;

/// The pixels of its ink hold on to this.
#[derive(Clone, Debug)]
pub struct DrawnLetter {
    pub code: u8,
    pub font: Option<ObjectId>,
    /// The first corner of its cell, on the panel.
    pub corner: Point,
    /// One pixel further in the direction of reading.
    pub direction: Point,
    pub width: i32,
    /// How many pixels its glyph has, on the screen or off it.
    pub ink: usize,
    /// A glyph with colours of its own may bring its ground along.
    pub is_coloured: bool,
}

/// The letters of one font that stand in a row. Any gap between them is one space.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VisibleText {
    pub codes: Vec<u8>,
    /// `None` for the terminal's.
    pub font: Option<ObjectId>,
}

/// Without spaces at the ends, and with no two in a row.
pub fn single_spaced(codes: &[u8]) -> Vec<u8> {
    let words = codes.split(|&code| code == b' ');
    Vec::from_iter(words.filter(|word| !word.is_empty())).join(&b' ')
}

/// What is left of a letter.
#[derive(Default)]
struct Remains {
    pixels: usize,
    /// The sides of those pixels that face others.
    edges: usize,
    /// For each phase, the edges at which the colour changes.
    contrasts: [usize; 2],
    has_inner_contrast: bool,
}

impl Remains {
    /// A line through a letter leaves it readable, and so does a pattern in its ink or behind it.
    fn is_readable(&self, letter: &DrawnLetter) -> bool {
        let stands_out = self.contrasts.iter().any(|count| 3 * count > self.edges);
        4 * self.pixels > 3 * letter.ink
            && (stands_out || (letter.is_coloured && self.has_inner_contrast))
    }
}

/// The rows of one layer, from the top. `phases` are the two pictures that the panel shows.
pub fn read(letters: &Origins<DrawnLetter>, phases: &[Grid<Rgb565>; 2]) -> Vec<VisibleText> {
    let mut rows = BTreeMap::<_, BTreeMap<i32, &DrawnLetter>>::new();
    for letter in readable(letters, phases) {
        let (Point { x, y }, to) = (letter.corner, letter.direction);
        let (along, across) = (x * to.x + y * to.y, y * to.x - x * to.y);
        let row = rows.entry((across, to.x, to.y, letter.font)).or_default();
        row.entry(along).or_insert(letter);
    }
    let text = |((.., font), row): ((_, _, _, _), BTreeMap<i32, &DrawnLetter>)| {
        let (mut codes, mut end) = (Vec::new(), None);
        for (start, letter) in row {
            codes.extend(end.is_some_and(|end| end < start).then_some(b' '));
            codes.push(letter.code);
            end = Some(start + letter.width);
        }
        VisibleText { codes, font }
    };
    rows.into_iter().map(text).collect()
}

/// In the order of their first pixels.
fn readable<'a>(
    letters: &'a Origins<DrawnLetter>,
    phases: &[Grid<Rgb565>; 2],
) -> impl Iterator<Item = &'a DrawnLetter> + use<'a> {
    let (width, count) = (
        usize::from(phases[0].size().width),
        phases[0].values().len(),
    );
    let (mut found, mut places) = (Vec::<(&DrawnLetter, Remains)>::new(), HashMap::new());
    for (index, letter) in letters.pixels() {
        let place = *places.entry(Arc::as_ptr(letter)).or_insert_with(|| {
            found.push((letter, Remains::default()));
            found.len() - 1
        });
        let remains = &mut found[place].1;
        remains.pixels += 1;
        let neighbours = [
            index.checked_sub(1).filter(|_| index % width > 0),
            Some(index + 1).filter(|next| next % width > 0),
            index.checked_sub(width),
            Some(index + width).filter(|below| *below < count),
        ];
        for other in neighbours.into_iter().flatten() {
            let differs = |phase: &Grid<Rgb565>| phase.values()[index] != phase.values()[other];
            let is_own = |other: &Arc<DrawnLetter>| Arc::ptr_eq(letter, other);
            if letters.get(other).is_some_and(is_own) {
                remains.has_inner_contrast |= differs(&phases[0]);
                continue;
            }
            remains.edges += 1;
            for (count, phase) in remains.contrasts.iter_mut().zip(phases) {
                *count += usize::from(differs(phase));
            }
        }
    }
    let found = found.into_iter();
    found.filter_map(|(letter, remains)| remains.is_readable(letter).then_some(letter))
}
