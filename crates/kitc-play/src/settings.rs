//! The settings of a display after power-on, as commands.

use kitc_device::{Artwork, Call, Device, Family, Gauge, Lettering, Op};

use crate::command::make;

const TRANSPARENT: i32 = 0;
const BLACK: i32 = 1;
const BLUE: i32 = 2;
const YELLOW: i32 = 7;
const WHITE: i32 = 8;

pub const MODE_SET: i32 = 1;
pub const MODE_CLEAR: i32 = 2;
pub const MODE_INVERT: i32 = 3;
pub const MODE_REPLACE: i32 = 4;
pub const MODE_REPLACE_INVERTED: i32 = 5;
/// For `#UT`: what the picture itself marks is transparent.
pub const AS_STORED: i32 = 2;

/// From the datasheets' "after reset" columns. A row may have more values than a display takes.
pub fn after_power_on(device: &Device) -> Vec<Call> {
    let is_colour = device.is_colour();
    let solid = if is_colour { 0 } else { 1 };
    let text_mode = if device.family == Family::Kit {
        MODE_SET
    } else {
        MODE_REPLACE
    };
    let text_font = i32::from(device.default_font);
    let widget_font = i32::from(device.default_label_font());

    let mut calls = Vec::new();
    let mut add = |op, values: &[i32]| calls.extend(make(device, op, values, &[]));
    add(Op::Orientation, &[0]);
    add(Op::DisplayColours, &[WHITE, BLACK]);
    add(Op::TerminalColours, &[WHITE, BLACK]);
    add(Op::TerminalFont, &[text_font]);
    add(Op::BlinkTime, &[6]);

    let letterings: [(Lettering, &[i32]); 8] = [
        (Lettering::Text, &[]),
        (Lettering::Label, &[]),
        (Lettering::Menu, &[]),
        (Lettering::Gauge(Gauge::Bar), &[]),
        (Lettering::Gauge(Gauge::Instrument), &[]),
        (Lettering::Analog, &[1]),
        (Lettering::Analog, &[2]),
        (Lettering::Analog, &[128]),
    ];
    // Only the PLUG has the output channel, 128.
    let exists = |(_, channel): &(_, &[i32])| *channel != [128] || device.family == Family::Plug;
    for (of, channel) in letterings.into_iter().filter(exists) {
        let (font, ground) = match of {
            Lettering::Text => (text_font, TRANSPARENT),
            _ => (widget_font, BLACK),
        };
        let mut add = |op, values: &[i32]| add(op, &[channel, values].concat());
        add(Op::Font(of), &[font, 1, 1]);
        add(Op::Zoom(of), &[1, 1]);
        add(Op::Angle(of), &[0]);
        add(Op::LineSpacing(of), &[0]);
        add(Op::Padding(of), &[0, 0]);
        add(Op::TextColours(of), &[WHITE, ground]);
    }
    add(Op::SpaceWidth, &[0]);
    add(Op::TextMode, &[text_mode, solid]);
    add(Op::TextPattern, &[solid]);
    add(Op::TextBlink, &[0]);
    add(Op::StringCode, &[0]);

    add(Op::LineColours, &[WHITE, BLACK]);
    add(Op::LineWidth, &[1, 1]);
    add(Op::LineMode, &[MODE_SET]);
    add(Op::LinePattern, &[solid]);
    add(Op::LineBlink, &[0]);
    add(Op::PatternColours, &[WHITE, BLACK]);
    add(Op::BorderColours, &[WHITE, BLACK, BLACK]);
    add(Op::BorderStyle, &[1, 0]);

    for of in [Artwork::Picture, Artwork::Animation] {
        add(Op::BitmapColours(of), &[BLACK, WHITE]);
        add(Op::BitmapZoom(of), &[1, 1]);
        add(Op::BitmapAngle(of), &[0]);
        add(Op::BitmapMirror(of), &[0]);
        add(Op::BitmapTransparency(of), &[AS_STORED]);
    }
    add(Op::PictureMode, &[MODE_REPLACE]);
    add(Op::PicturePattern, &[solid]);
    add(Op::PictureBlink, &[0]);

    add(Op::BarColours, &[WHITE, BLACK, WHITE]);
    add(Op::BarPattern, &[solid]);
    add(Op::BarBorder, &[1]);
    add(Op::BarLineWidth, &[0]);

    add(Op::KeyBorder, &[1, 0]);
    add(
        Op::KeyBorderColours,
        &[WHITE, BLACK, BLUE, WHITE, BLACK, YELLOW],
    );
    add(Op::ButtonStyle, &[1, 0, 1, 1]);
    add(Op::ButtonColours, &[WHITE, BLACK, WHITE, BLACK]);
    add(Op::LabelColours, &[WHITE, BLACK]);
    add(Op::LabelOffset, &[0, 0]);
    add(Op::RadioGroup, &[0]);
    add(Op::TouchInvert, &[1]);
    add(Op::TouchBeep, &[1]);
    add(Op::GaugeReporting, &[1]);
    calls
}
