//! Choosing a few colours to stand for many.
//!
//! The group of colours with the greatest error is split until there are enough groups. Unlike
//! NeuQuant this works for 16 colours and for tiny pictures, and it uses whole numbers only, so
//! every machine chooses alike.

use crate::Rgb565;

/// How much the eye minds an error in red, green and blue.
const WEIGHTS: [u32; 3] = [3, 4, 2];

pub(super) fn distance(a: [u8; 3], b: [u8; 3]) -> u32 {
    let square = |n: usize| u32::from(a[n].abs_diff(b[n])).pow(2);
    WEIGHTS[0] * square(0) + WEIGHTS[1] * square(1) + WEIGHTS[2] * square(2)
}

/// At most `count` colours for a picture with these colours and pixel counts.
pub(super) fn best_colours(
    histogram: impl Iterator<Item = (Rgb565, u32)>,
    count: usize,
) -> Vec<Rgb565> {
    let members = histogram.map(|(colour, pixels)| (colour.to_rgb(), pixels.into()));
    let mut groups = vec![Group::new(members.collect())];
    while groups.len() < count {
        let splittable = groups.iter_mut().filter(|group| group.members.len() > 1);
        let Some(worst) = splittable.max_by_key(|group| group.errors.iter().sum::<u64>()) else {
            break;
        };
        let upper = worst.split();
        groups.push(upper);
    }
    let mut colours: Vec<_> = groups.iter().map(Group::colour).collect();
    colours.sort_unstable();
    colours.dedup();
    colours
}

struct Group {
    members: Vec<([u8; 3], u64)>,
    mean: [u8; 3],
    /// The weighted squared error of each channel.
    errors: [u64; 3],
}

impl Group {
    fn new(members: Vec<([u8; 3], u64)>) -> Self {
        let total = |of: &dyn Fn([u8; 3]) -> u64| -> u64 {
            members.iter().map(|(colour, n)| of(*colour) * n).sum()
        };
        let pixels = total(&|_| 1).max(1);
        let mean: [u8; 3] =
            std::array::from_fn(|n| ((total(&|c| c[n].into()) + pixels / 2) / pixels) as u8);
        let errors = std::array::from_fn(|n| {
            u64::from(WEIGHTS[n]) * total(&|c| u64::from(c[n].abs_diff(mean[n])).pow(2))
        });
        Self {
            members,
            mean,
            errors,
        }
    }

    /// Cuts at the mean of the channel that varies most, and gives the upper part.
    fn split(&mut self) -> Self {
        let channel = (0..3).max_by_key(|n| self.errors[*n]).unwrap_or(0);
        let mut lower = std::mem::take(&mut self.members);
        lower.sort_by_key(|(colour, _)| colour[channel]);
        let highest = lower.last().map_or(0, |(colour, _)| colour[channel]);
        let cut = lower.partition_point(|(colour, _)| {
            colour[channel] <= self.mean[channel] && colour[channel] < highest
        });
        let upper = lower.split_off(cut.max(1));
        *self = Self::new(lower);
        Self::new(upper)
    }

    /// The mean, unless one colour fills half the group: flat areas keep their exact colour.
    fn colour(&self) -> Rgb565 {
        let pixels: u64 = self.members.iter().map(|(_, n)| n).sum();
        let dominant = self.members.iter().find(|(_, n)| n * 2 >= pixels);
        Rgb565::from_rgb(dominant.map_or(self.mean, |(colour, _)| *colour))
    }
}
