//! The values that belong together in an [`Action`](crate::Action).
//!
//! A field is named after its parameter in the command tables, or gives that name after `=`.

use crate::action::groups;

groups! {
    Point { x: i32, y: i32 }
    /// Two opposite corners of an area, in any order, or the ends of a line.
    Corners { x1: i32, y1: i32, x2: i32, y2: i32 }
    /// Where the top left corner of a copy goes.
    Target { x: i32 = "x3", y: i32 = "y3" }
    /// A place in the terminal, counted from 1.
    Cell { column: u8, line: u8 }
    /// The TFTs have `font`, and the eDIP320 has `angle`.
    Window { font: Option<u8>, corner: Cell, columns: u8, lines: u8, angle: Option<u8> }

    Rgb { red: u8, green: u8, blue: u8 }
    Colours { fg: u8, bg: u8 }
    PressedColours { fg: u8 = "pressed_fg", bg: u8 = "pressed_bg" }
    LabelColours { fg: u8, pressed_fg: u8 }
    BorderColours { outer: u8, inner: u8, fill: u8 }
    PressedBorderColours { outer: u8 = "pressed_outer", inner: u8 = "pressed_inner", fill: u8 = "pressed_fill" }

    Zoom { x: u8 = "zoom_x", y: u8 = "zoom_y" }
    Padding { x: u8 = "pad_x", y: u8 = "pad_y" }
    Offset { x: u8 = "offset_x", y: u8 = "offset_y" }
    PointSize { width: u8, height: u8 }
    Border { number: u8 = "border", angle: u8 }
    Button { number: u8 = "button", angle: u8, zoom: Zoom }

    Saver { mode: u8, mask: u8 }
    Dimming { seconds1: u16, brightness1: u8, seconds2: u16, brightness2: u8 }
    Inverting { seconds: u16, interval: u16 }

    Still { animation: u8, frame: u8 }
    Animation { player: u8, at: Point, animation: u8, playback: u8, time: u8 }
    Playback { player: u8, playback: u8 }
    FrameTime { player: u8, time: u8 }
    PlayerFrame { player: u8, frame: u8 }

    /// The KIT has no `style`, and the TFTs have no `pattern`.
    Bar { number: u8, area: Corners, start: u8, end: u8, style: Option<u8>, pattern: Option<u8> }
    Instrument { number: u8, at: Point, instrument: u8, angle: u8, start: u8, end: u8 }
    GaugeValue { number: u8, value: u8 }

    MacroRange { kind: u8, from: u8, to: u8 }
    Delay { number: u8 = "macro", time: u8 }
    TimedMacros { first: u8, last: u8, time: u8 }
    Process { number: u8 = "process", repeat: u8, macros: TimedMacros }
    ProcessTime { process: u8, time: u8 }

    Codes { down: u8, up: u8 }
    FieldKey { field1: u8, field2: u8, down: u8, form: u8 }
    KeyboardBorders { normal: u8 = "border", special: u8 = "special_border" }
    KeyboardFonts { letter_font: u8, word_font: u8, special_letter_font: u8, special_word_font: u8 }

    PortValue { port: u8, value: u8 }
    Outputs { from: u8, to: u8, action: u8 }
    Matrix { inputs: u8, outputs: u8, debounce: u8 }
    BitMacro { input: u8, rising: bool = "edge", number: u8 = "macro" }
    MatrixMacro { key: u8, number: u8 = "macro" }
    Pwm { channel: u8, frequency: u16, high: u8, low: u8 }

    Limits { lower: u8, upper: u8, hysteresis: u8 }
    AnalogMacro { event: u8, number: u8 = "macro" }
    ChannelGauge { channel: u8, number: u8 }
    Ramp { value: u8, time: u8, shape: u8 = "ramp" }

    Sleep { mode: u8, touch_wakes: bool }
    Spi { mode: u8, lsb_first: bool }
}

impl Point {
    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    pub const fn moved(self, right: i32, down: i32) -> Self {
        Self::new(self.x + right, self.y + down)
    }
}
