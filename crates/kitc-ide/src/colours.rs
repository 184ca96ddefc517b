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
        .filter_map(
            |command| match (command.call.action()?, &command.value_spans[..]) {
                (Action::DefineColour(_, rgb), [.., red, _, blue]) => Some(Swatch {
                    span: red.to(*blue),
                    rgb: [rgb.red, rgb.green, rgb.blue],
                }),
                _ => None,
            },
        )
        .collect()
}
