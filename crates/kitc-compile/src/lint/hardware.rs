//! What the vendor's documents say that a display cannot do.

use kitc_device::{Family, Firmware, Op};

use super::{Linter, Site};
use crate::Code;

/// The KIT129's greatest glyph, each way.
const KIT_GLYPH_SIZE: u16 = 16;

impl Linter<'_> {
    pub(super) fn firmware(&self, site: &Site, oldest: Option<Firmware>) {
        let command = site.command.call.command;
        if let Some((since, oldest)) = command
            .since
            .zip(oldest)
            .filter(|(since, oldest)| since > oldest)
        {
            let message = format!(
                "#{} came with firmware {since}, and the project is to run on {oldest}",
                command.letters
            );
            let hint = "do without it, or use displays with newer firmware and raise --firmware";
            self.context
                .warn(Code::NewerFirmware, site.command.place, message, hint);
        }
    }

    pub(super) fn inline_picture(&self, site: &Site) {
        if self.device.is_colour() && site.command.call.op() == Op::InlinePicture {
            let message = "the vendor's manual allows #UL only from the host, not in a macro";
            let hint = "store the file with `Picture: 1, <file>` and draw it with `#UI x,y,1`";
            self.context
                .warn(Code::MayNotWork, site.command.place, message, hint);
        }
    }

    pub(super) fn font_sizes(&self) {
        for definition in self
            .objects
            .stored()
            .filter(|_| self.device.family == Family::Kit)
        {
            let Some(font) = definition.font() else {
                continue;
            };
            let (width, height) = (font.font.max_width(), font.font.height());
            if width.max(height) > KIT_GLYPH_SIZE {
                let message = format!(
                    "{} is {width}x{height} pixels, and the datasheet allows {KIT_GLYPH_SIZE}x{KIT_GLYPH_SIZE}",
                    definition.id
                );
                let hint = "take a smaller font, and zoom it with #F";
                self.context
                    .warn(Code::MayNotWork, definition.place, message, hint);
            }
        }
    }
}
