//! The settings that a display has after power-on.

use crate::args::*;
use crate::{
    Action as A, Artwork, Call, Colour, DEFAULT_COLOURS, Device, Family, Gauge, Lettering,
    Orientation,
};

const BLACK: u8 = 1;
const BLUE: u8 = 2;
const YELLOW: u8 = 7;
const WHITE: u8 = 8;
const NO_ZOOM: Zoom = Zoom { x: 1, y: 1 };
const MODE_SET: u8 = 1;
const MODE_REPLACE: u8 = 4;

impl Device {
    /// The commands that bring this display's settings back to what they are after power-on.
    pub fn power_on_settings(&self) -> Vec<Call> {
        let actions = self.power_on_actions().into_iter();
        let calls = actions.filter_map(|action| self.call(action));
        let is_allowed = |call: &Call| call.is_in_range(Orientation::Unknown);
        calls.filter(is_allowed).collect()
    }

    /// Every setting, even those that this display has no command to change. Documented in the
    /// datasheets' "after reset" columns, and inferred from a sibling where one has no entry.
    pub fn power_on_actions(&self) -> Vec<A<'static>> {
        let is_kit = self.family == Family::Kit;
        let solid = if self.is_colour() { 0 } else { 1 };
        let colours = |fg, bg| Colours { fg, bg };
        let (fg, bg) = (WHITE, BLACK);
        let (outer, inner) = (WHITE, BLACK);
        let border = Border {
            number: 1,
            angle: 0,
        };

        let palette = DEFAULT_COLOURS.iter().map(|colour| {
            let [red, green, blue] = colour.rgb;
            A::DefineColour(colour.number, Rgb { red, green, blue })
        });
        let mut actions: Vec<_> = palette.collect();
        actions.extend([
            A::TouchEnable(1),
            A::AnalogScan(false),
            A::InvertPort(false),
            A::PortScan(true),
            A::Orientation(0),
            A::DisplayColours(colours(fg, bg)),
            A::TerminalColours(colours(fg, bg)),
            A::TerminalFont(self.default_font),
            A::BlinkTime(6),
        ]);
        for (of, channel) in [
            (Lettering::Text, None),
            (Lettering::Label, None),
            (Lettering::Menu, None),
            (Lettering::Gauge(Gauge::Bar), None),
            (Lettering::Gauge(Gauge::Instrument), None),
            (Lettering::Analog, Some(1)),
            (Lettering::Analog, Some(2)),
            (Lettering::Analog, Some(128)),
        ] {
            let (font, bg) = match of {
                Lettering::Text => (self.default_font, Colour::TRANSPARENT),
                _ => (self.default_label_font(), bg),
            };
            actions.extend([
                A::Font(of, channel, font, Some(NO_ZOOM)),
                A::Zoom(of, channel, NO_ZOOM),
                A::Angle(of, channel, 0),
                A::LineSpacing(of, 0),
                A::Padding(of, channel, Padding::default()),
                A::TextColours(of, channel, colours(fg, bg)),
            ]);
        }
        actions.extend([
            A::SpaceWidth(0),
            A::TextMode(if is_kit { MODE_SET } else { MODE_REPLACE }, Some(solid)),
            A::TextPattern(solid),
            A::TextBlink(0),
            A::StringCode(0),
            A::LineColours(colours(fg, bg)),
            A::LineWidth(PointSize {
                width: 1,
                height: 1,
            }),
            A::LineMode(MODE_SET),
            A::LinePattern(solid),
            A::LineBlink(0),
            A::PatternColours(colours(fg, bg)),
            A::BorderColours(BorderColours {
                outer,
                inner,
                fill: BLACK,
            }),
            A::BorderStyle(border),
        ]);
        for of in [Artwork::Picture, Artwork::Animation] {
            actions.extend([
                A::BitmapColours(of, colours(BLACK, WHITE)),
                A::BitmapZoom(of, NO_ZOOM),
                A::BitmapAngle(of, 0),
                A::BitmapMirror(of, false),
                A::BitmapTransparency(of, 2),
            ]);
        }
        let fill = BLUE;
        let released = BorderColours { outer, inner, fill };
        let fill = YELLOW;
        let pressed = PressedBorderColours { outer, inner, fill };
        actions.extend([
            A::PictureMode(MODE_REPLACE),
            A::PicturePattern(solid),
            A::PictureBlink(0),
            A::BarColours(colours(fg, bg), WHITE),
            A::BarPattern(solid),
            A::BarBorder(1),
            A::BarLineWidth(0),
            A::KeyBorder(Some(1), Some(border)),
            A::KeyBorderColours(released, pressed),
            A::ButtonStyle(Button {
                number: 1,
                angle: 0,
                zoom: NO_ZOOM,
            }),
            A::ButtonColours(colours(fg, bg), PressedColours { fg, bg }),
            A::LabelColours(LabelColours { fg, pressed_fg: bg }),
            A::LabelOffset(Offset::default()),
            A::RadioGroup(0),
            A::TouchInvert(true),
            A::TouchBeep(true),
            A::GaugeReporting(1),
        ]);
        actions
    }
}
