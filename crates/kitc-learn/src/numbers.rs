//! The numbers that a header or a stream could hold, and when a match with one of them counts.

use kitc_link::Lengths;
use kitc_link::layout::{Candidates, Field, Meaning, Notation, Quantity};

pub(crate) struct Numbers {
    pub values: Vec<(Quantity, usize)>,
    /// Values that a layout has reason to hold as constants.
    pub constants: Vec<usize>,
}

impl Numbers {
    pub fn of_memory(lengths: Lengths) -> Self {
        use Quantity::*;
        // With one memory, the others are the same as the length in every project.
        let quantities = match lengths.data {
            Some(_) => Quantity::OF_MEMORY,
            None => &[Length, BodyLength, LastByte, LastWord],
        };
        let start = lengths.data.map(|(start, _)| start);
        Self {
            values: quantities
                .iter()
                .map(|&own| (own, lengths.value(own)))
                .collect(),
            constants: [lengths.header].into_iter().chain(start).collect(),
        }
    }

    /// Whether a constant would often have this value by chance.
    pub fn is_common(&self, value: usize) -> bool {
        value < 256 || value.is_power_of_two() || self.constants.contains(&value)
    }

    /// A field for all quantities of this value, and for the constant if `could_be_constant`.
    pub fn field(
        &self,
        value: usize,
        notation: Notation,
        could_be_constant: bool,
    ) -> Option<Field> {
        let own = self.values.iter().filter(|own| own.1 == value);
        let mut meanings: Vec<Meaning> = own.map(|own| Meaning::Quantity(own.0)).collect();
        if could_be_constant && !meanings.is_empty() {
            meanings.push(Meaning::Constant(value));
        }
        let meaning = Candidates::of(meanings)?;
        Some(Field { meaning, notation })
    }

    /// The field of two or more bytes that `bytes` start with, as narrow as its value allows.
    pub fn binary_field(&self, bytes: &[u8]) -> Option<(Field, usize)> {
        [3, 2].into_iter().find_map(|width| {
            let value = kitc_link::number(bytes, 0, width)?;
            let is_narrowest = value > 0 && (width == 2 || value > 0xFFFF);
            let field = self.field(value, Notation::Binary(width), self.is_common(value));
            Some((field.filter(|_| is_narrowest)?, width))
        })
    }
}
