//! Where an instrument's needles point. How a display reads the angles in the header is not known,
//! so each direction is measured from the overlay's pixels.

use super::{Instrument, InstrumentImage};

/// The direction of each overlay that shows anything.
#[derive(Clone, Debug)]
pub struct Needles {
    pivot: [u16; 2],
    tips: Vec<Option<[f64; 2]>>,
}

impl Needles {
    pub fn of(instrument: &Instrument) -> Self {
        let overlays = instrument.images.get(1..).unwrap_or_default();
        Self {
            pivot: instrument.center,
            tips: overlays
                .iter()
                .map(|overlay| tip(instrument, overlay))
                .collect(),
        }
    }

    /// Which overlay, counted from 0, points most nearly at this pixel of the instrument.
    pub fn nearest(&self, x: i32, y: i32) -> i32 {
        let [right, down] = around(self.pivot, x, y);
        let misses = (0..).zip(&self.tips).filter_map(|(index, tip)| {
            let [x, y] = (*tip)?;
            Some((
                index,
                (x * down - y * right).atan2(x * right + y * down).abs(),
            ))
        });
        let nearest = misses.min_by(|one, other| one.1.total_cmp(&other.1));
        nearest.map_or(0, |(index, _)| index)
    }
}

/// The way that a needle points: to its farthest pixel or, if both its ends are as long, away from
/// the heavier one.
fn tip(instrument: &Instrument, overlay: &InstrumentImage) -> Option<[f64; 2]> {
    let rows = (i32::from(overlay.y)..).zip(overlay.frame.pixels.rows());
    let drawn = rows.flat_map(|(y, row)| {
        let pixels = (i32::from(overlay.x)..).zip(row);
        let drawn = pixels.filter(|(_, value)| **value != instrument.key.0);
        drawn.map(move |(x, _)| around(instrument.center, x, y))
    });
    let [front, back] = instrument.reach.map(i32::from);
    if front != 0 && front == -back {
        return Some(drawn.fold([0.0; 2], |[x, y], pixel| [x - pixel[0], y - pixel[1]]));
    }
    let reach = |[x, y]: &[f64; 2]| x * x + y * y;
    drawn.max_by(|one, other| reach(one).total_cmp(&reach(other)))
}

fn around(pivot: [u16; 2], x: i32, y: i32) -> [f64; 2] {
    [x - i32::from(pivot[0]), y - i32::from(pivot[1])].map(f64::from)
}
