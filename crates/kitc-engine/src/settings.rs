//! The settings that commands leave behind for later commands.

use kitc_assets::Rgb565;
use kitc_device::{Action as A, Artwork, Colour, Device, Gauge, Lettering, args};

use crate::style::{recolour, zoom_factors};
use crate::{
    Angle, BarStyle, BitmapStyle, BorderStyle, Ink, KeyStyle, Point, TextStyle, channel_index,
};

/// A monochrome display has colours too, which it cannot change: white is a set pixel.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// Inferred: entries 17 to 32 are black after power-on.
    palette: [Rgb565; Colour::LAST as usize],
    pub orientation: Angle,
    pub display: Ink,
    pub terminal: Ink,
    /// Only the KIT's terminal takes a stored font.
    pub terminal_font: u8,
    /// How long each phase of blinking lasts, in tenths of a second. 0 stops blinking.
    pub blink_time: u8,
    pub text: TextStyle,
    pub menu: TextStyle,
    pub bar_value: TextStyle,
    pub instrument_value: TextStyle,
    /// By [`channel_index`].
    pub analog_values: [TextStyle; 3],
    pub string_code: u8,
    pub line: Ink,
    pub point_size: args::PointSize,
    pub pattern: Ink,
    pub border: BorderStyle,
    pub picture: BitmapStyle,
    pub animation: BitmapStyle,
    pub bar: BarStyle,
    pub key: KeyStyle,
    /// The group of new switches; 0 is none.
    pub radio_group: u8,
    /// 0 is off and 1 is on. With 2, the KIT keeps key codes until it is asked.
    pub touch_mode: u8,
    pub touch_inverts: bool,
    pub touch_beeps: bool,
    gauge_reporting: u8,
    pub scans_port: bool,
    pub inverts_port: bool,
    pub scans_analog: bool,
}

impl Settings {
    /// As they are after power-on.
    pub fn new(device: &Device) -> Self {
        let mut settings = Self::default();
        for action in device.power_on_actions() {
            settings.apply(action);
        }
        settings
    }

    /// `None` for the numbers that draw nothing.
    pub fn colour(&self, number: u8) -> Option<Rgb565> {
        self.palette
            .get(usize::from(number).wrapping_sub(1))
            .copied()
    }

    /// Whether the host is sent a value that a finger has just set, or let go of (documented).
    pub fn reports_gauge(&self, is_new: bool, is_released: bool) -> bool {
        match self.gauge_reporting {
            0 => false,
            2 => is_new,
            _ => is_released,
        }
    }

    /// Says whether the command is a setting.
    pub(crate) fn apply(&mut self, action: A) -> bool {
        match action {
            A::DefineColour(number, args::Rgb { red, green, blue }) => {
                if let Some(entry) = self.palette.get_mut(usize::from(number).wrapping_sub(1)) {
                    *entry = Rgb565::from_rgb([red, green, blue]);
                }
            }
            A::Orientation(angle) => self.orientation = angle.into(),
            A::DisplayColours(colours) => self.display.set_colours(colours),
            A::TerminalColours(colours) => self.terminal.set_colours(colours),
            A::TerminalFont(font) => self.terminal_font = font,
            A::BlinkTime(time) => self.blink_time = time,

            A::Font(of, channel, font, zoom) => {
                let style = self.text_style(of, channel);
                style.font = font;
                zoom.into_iter().for_each(|zoom| style.set_zoom(zoom));
            }
            A::Zoom(of, channel, zoom) => self.text_style(of, channel).set_zoom(zoom),
            A::Angle(of, channel, angle) => self.text_style(of, channel).angle = angle.into(),
            A::LineSpacing(of, spacing) => self.text_style(of, None).spacing = spacing,
            A::Padding(of, channel, padding) => {
                let layout = &mut self.text_style(of, channel).layout;
                (layout.extra_width, layout.extra_height) = (padding.x, padding.y);
            }
            A::TextColours(of, channel, new) => self.text_style(of, channel).ink.set_colours(new),
            A::SpaceWidth(width) => self.text.layout.space = width.into(),
            A::TextMode(mode, pattern) => {
                self.text.ink.mode = mode.into();
                self.text.ink.pattern = pattern.or(self.text.ink.pattern);
            }
            A::TextPattern(pattern) => self.text.ink.pattern = Some(pattern),
            A::TextBlink(blink) => self.text.ink.blink = blink.into(),
            A::StringCode(code) => self.string_code = code,

            A::LineColours(colours) => self.line.set_colours(colours),
            A::LineWidth(size) => self.point_size = size,
            A::LineMode(mode) => self.line.mode = mode.into(),
            A::LinePattern(pattern) => self.line.pattern = Some(pattern),
            A::LineBlink(blink) => self.line.blink = blink.into(),
            A::PatternColours(colours) => self.pattern.set_colours(colours),
            A::BorderColours(new) => {
                recolour(
                    self.border.colours.each_mut(),
                    [new.outer, new.inner, new.fill],
                );
            }
            A::BorderStyle(new) => {
                (self.border.number, self.border.angle) = (new.number, new.angle.into());
            }

            A::BitmapColours(of, colours) => self.bitmap(of).ink.set_colours(colours),
            A::BitmapZoom(of, zoom) => self.bitmap(of).pose.zoom = zoom_factors(zoom),
            A::BitmapAngle(of, angle) => self.bitmap(of).pose.angle = angle.into(),
            A::BitmapMirror(of, on) => self.bitmap(of).pose.mirror = on,
            A::BitmapTransparency(of, mode) => self.bitmap(of).transparency = mode.into(),
            A::PictureMode(mode) => self.picture.ink.mode = mode.into(),
            A::PicturePattern(pattern) => self.picture.ink.pattern = Some(pattern),
            A::PictureBlink(blink) => self.picture.ink.blink = blink.into(),

            A::BarColours(colours, outline) => {
                self.bar.ink.set_colours(colours);
                recolour([&mut self.bar.outline], [outline]);
            }
            A::BarPattern(pattern) => self.bar.ink.pattern = Some(pattern),
            A::BarBorder(border) => self.bar.border = border,
            A::BarLineWidth(width) => self.bar.line_width = width,

            A::KeyBorder(frame, border) => {
                let args::Border { number, angle } = border.unwrap_or_default();
                for style in &mut self.key.borders {
                    (style.number, style.angle) = (frame.unwrap_or(number), angle.into());
                }
            }
            A::KeyBorderColours(up, down) => {
                let [released, pressed] = &mut self.key.borders;
                recolour(released.colours.each_mut(), [up.outer, up.inner, up.fill]);
                recolour(
                    pressed.colours.each_mut(),
                    [down.outer, down.inner, down.fill],
                );
            }
            A::ButtonStyle(button) => {
                self.key.button = button.number;
                self.key.button_pose.zoom = zoom_factors(button.zoom);
                self.key.button_pose.angle = button.angle.into();
            }
            A::ButtonColours(released, args::PressedColours { fg, bg }) => {
                self.key.button_inks[0].set_colours(released);
                self.key.button_inks[1].set_colours(args::Colours { fg, bg });
            }
            A::LabelColours(new) => {
                recolour(self.key.label_colours.each_mut(), [new.fg, new.pressed_fg]);
            }
            A::LabelOffset(offset) => {
                let [x, y] = [offset.x, offset.y].map(|offset| match i32::from(offset % 16) {
                    forwards @ ..8 => forwards,
                    backwards => 8 - backwards,
                });
                self.key.label_offset = Point::new(x, y);
            }
            A::RadioGroup(group) => self.radio_group = group,
            A::TouchEnable(mode) => self.touch_mode = mode,
            A::TouchInvert(on) => self.touch_inverts = on,
            A::TouchBeep(on) => self.touch_beeps = on,
            A::GaugeReporting(mode) => self.gauge_reporting = mode,

            A::PortScan(on) => self.scans_port = on,
            A::InvertPort(on) => self.inverts_port = on,
            A::AnalogScan(on) => self.scans_analog = on,
            _ => return false,
        }
        true
    }

    fn text_style(&mut self, of: Lettering, channel: Option<u8>) -> &mut TextStyle {
        match of {
            Lettering::Text => &mut self.text,
            Lettering::Label => &mut self.key.label,
            Lettering::Menu => &mut self.menu,
            Lettering::Gauge(Gauge::Bar) => &mut self.bar_value,
            Lettering::Gauge(Gauge::Instrument) => &mut self.instrument_value,
            Lettering::Analog => &mut self.analog_values[channel.map_or(0, channel_index)],
        }
    }

    fn bitmap(&mut self, of: Artwork) -> &mut BitmapStyle {
        match of {
            Artwork::Picture => &mut self.picture,
            Artwork::Animation => &mut self.animation,
        }
    }
}
