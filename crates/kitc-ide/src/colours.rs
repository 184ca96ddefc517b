//! The colours that `#FP` defines.

use kitc_device::Action;
use kitc_syntax::Span;

use crate::Document;

#[derive(Debug, PartialEq, Eq)]
pub struct Swatch {
    /// The three values.
    pub span: Span,
    pub rgb: [u8; 3],
}

pub fn swatches(document: Document) -> Vec<Swatch> {
    let sound = document.commands().filter(|command| command.is_encoded);
    sound
        .filter_map(|command| {
            let Action::DefineColour(_, rgb) = command.call.action()? else {
                return None;
            };
            let red = command.call.numbers().len().checked_sub(3)?;
            let [red, blue] = [red, red + 2].map(|index| command.value_place(index).span);
            Some(Swatch {
                span: red.to(blue),
                rgb: [rgb.red, rgb.green, rgb.blue],
            })
        })
        .collect()
}
