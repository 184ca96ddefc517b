//! Text colours that a smooth font ignores.

use kitc_assets::{Rgb, Rgb565};
use kitc_device::{Action, Colour, DEFAULT_COLOURS, Lettering, ObjectId};

use super::Linter;
use crate::encode::TextKind;
use crate::flow::Settings;
use crate::objects::FontOrigin;
use crate::{Code, DefinitionId, MacroCommand};

/// A command that sets the colour of texts or of labels.
struct ColourCommand<'a> {
    command: &'a MacroCommand,
    colour: u8,
    /// A smooth font of another colour that has been used since.
    ignored_by: Option<(ObjectId, Rgb)>,
    /// Whether some text since may have had the colour.
    is_shown: bool,
}

impl Linter<'_> {
    /// A colour is reported if none of the texts that follow it in its macro can have it.
    pub(super) fn smooth_colours(&self) {
        let mut fonts = self.objects.stored().filter_map(|font| font.font());
        if !fonts.any(|font| matches!(font.origin, FontOrigin::TextFont(Some(_)))) {
            return;
        }
        let palette = self.palette();
        for (key, _) in self.objects.macros() {
            for kind in [TextKind::Drawn, TextKind::Label] {
                self.colours_of_macro(key, kind, &palette);
            }
        }
    }

    fn colours_of_macro(&self, key: DefinitionId, kind: TextKind, palette: &Palette) {
        let mut latest: Option<ColourCommand> = None;
        for (command, settings) in self.flow.commands(key, self.objects) {
            let colour = match (command.call.action(), kind) {
                (Some(Action::TextColours(Lettering::Text, _, colours)), TextKind::Drawn) => {
                    Some(colours.fg)
                }
                (Some(Action::LabelColours(colours)), TextKind::Label) => Some(colours.fg),
                _ => None,
            };
            if let Some(colour) = colour.filter(|&colour| colour != Colour::NO_CHANGE) {
                self.report_colour(latest.replace(ColourCommand {
                    command,
                    colour,
                    ignored_by: None,
                    is_shown: false,
                }));
            } else if let Some(latest) = &mut latest
                && TextKind::of(&command.call) == Some(kind)
            {
                let differs = |(_, own): &(_, Rgb)| {
                    !palette.contains(&(latest.colour, Rgb565::from_rgb(own.0)))
                };
                let ignored_by = self.smooth_font(kind, &settings).filter(differs);
                latest.is_shown |= ignored_by.is_none();
                latest.ignored_by = latest.ignored_by.or(ignored_by);
            }
        }
        self.report_colour(latest);
    }

    fn smooth_font(&self, kind: TextKind, settings: &Settings) -> Option<(ObjectId, Rgb)> {
        let (id, font) = kind.font(settings, self.objects)?;
        match font.origin {
            FontOrigin::TextFont(smoothing) => Some((id, smoothing?.text)),
            _ => None,
        }
    }

    fn palette(&self) -> Palette {
        let defined =
            self.objects
                .commands()
                .filter_map(|command| match command.call.action()? {
                    Action::DefineColour(number, rgb) => {
                        Some((number, [rgb.red, rgb.green, rgb.blue]))
                    }
                    _ => None,
                });
        let at_start = DEFAULT_COLOURS
            .iter()
            .map(|colour| (colour.number, colour.rgb));
        let all = at_start.chain(defined);
        all.map(|(number, rgb)| (number, Rgb565::from_rgb(rgb)))
            .collect()
    }

    fn report_colour(&self, latest: Option<ColourCommand>) {
        let Some(ColourCommand {
            command,
            ignored_by: Some((id, own)),
            is_shown: false,
            ..
        }) = latest
        else {
            return;
        };
        let message = format!(
            "#{} cannot recolour {id}, which is smooth and always {own}",
            command.call.command.letters
        );
        let hint = "define the font once more below another `SmoothText`, or give 255 here to leave the colour as it is";
        self.context
            .warn(Code::FixedColour, command.value_place(0), message, hint);
    }
}

/// Each colour number with each value that it ever has.
type Palette = std::collections::BTreeSet<(u8, Rgb565)>;
