//! The parameters that the rows are made of, with each display's ranges.

use std::ops::RangeInclusive;

use crate::{
    Colour, Device,
    Family::{Edip128, Edip240, Edip320, Kit, Plug, Tft},
    Kind,
    MacroKind::{self, Analog, Bit, Matrix, Menu, Normal, Port, Process, Touch},
    Param, Range, Role, Wire,
};

/// `row_name as "name" = definition;` The name is the row's unless given.
macro_rules! params {
    ($d:ident => $($row_name:ident $(as $name:literal)? = $param:expr;)*) => {
        $(pub(super) fn $row_name(#[allow(unused_variables)] $d: &Device) -> Param {
            Param { name: names::$row_name, ..$param }
        })*

        #[allow(non_upper_case_globals)]
        pub(super) mod names {
            $(pub const $row_name: &str = [$($name,)? stringify!($row_name)][0];)*
        }
    };
}

params! { d =>
    // Places
    x  = across(d);
    x1 = across(d);
    x2 = across(d);
    x3 = across(d);
    y  = downwards(d);
    y1 = downwards(d);
    y2 = downwards(d);
    y3 = downwards(d);
    xs = Param { wire: Wire::CountedWords, ..across(d) }.note("1 to 255 of them");
    ys = Param { wire: Wire::CountedWords, ..downwards(d) }.note("1 to 255 of them");
    step = any().note("pixels; add 128 to go backwards");
    // The KIT's terminal takes any font, down to 4x6.
    column  = cells(d, d.screen.width, d.screen.height, if d.family == Kit { 4 } else { 8 });
    line    = cells(d, d.screen.height, d.screen.width, if d.family == Kit { 6 } else { 8 });
    columns = column(d);
    lines   = line(d);

    // Colours
    colour        = byte(0..=Colour::LAST.into()).or(Colour::NO_CHANGE).role(Role::Colour);
    fg            = colour(d);
    bg            = colour(d);
    outline       = colour(d);
    outer         = colour(d);
    inner         = colour(d);
    fill          = colour(d);
    pressed_fg    = colour(d);
    pressed_bg    = colour(d);
    pressed_outer = colour(d);
    pressed_inner = colour(d);
    pressed_fill  = colour(d);
    palette_entry as "colour" = byte(1..=Colour::LAST.into()).role(Role::Colour);
    red   = any();
    green = any();
    blue  = any();

    // Stored objects. Font 0 of the monochrome displays is the terminal's, in ROM.
    font = match d.family {
        Tft => stored(Kind::Font, 0..=255),
        Kit => stored(Kind::Font, 1..=16),
        Edip128 | Plug => stored(Kind::Font, 0..=15).zero_is_none("0 is built in"),
        Edip240 => stored(Kind::Font, 0..=16).zero_is_none("0 is built in"),
        Edip320 => stored(Kind::Font, 0..=31).zero_is_none("0 is built in"),
    };
    pattern = match d.family {
        Tft => stored(Kind::Pattern, 0..=255).zero_is_none(""),
        Kit => byte(0..=7),
        _ => byte(0..=15),
    };
    line_pattern as "pattern" = if d.is_colour() { pattern(d).note("0 is solid") } else { pattern(d) };
    bar_pattern as "pattern"  = pattern(d).note("for styles 2 and 3, the line's width instead");
    frame                     = byte(0..=if d.family == Plug { 16 } else { 18 }).note("0 is none");
    border                    = stored(Kind::Border, 1..=255).zero_is_none("");
    key_border as "border"    = stored(Kind::Border, 0..=255).zero_is_none("0 is none");
    bar_border as "border"    = stored(Kind::Border, 0..=255).zero_is_none("");
    button                    = stored(Kind::Button, 0..=255);
    picture                   = stored(Kind::Picture, 0..=255);
    saver_picture as "picture" = picture(d).zero_is_none("0 is a star field");
    animation                 = stored(Kind::Animation, 0..=255);
    instrument                = stored(Kind::Instrument, 0..=255);

    // Text and data
    text                    = words(Role::Text, d.text_limit);
    label                   = words(Role::Label, None).note("a first letter C, L or R aligns it");
    field_label as "label"  = words(Role::Text, None);
    menu_label as "label"   = words(Role::MenuLabel, None).note("direction R, L, O or U, alignment C, L or R, the key's text, then the items");
    items                   = words(Role::MenuItems, None);
    format                  = words(Role::Format, None).note("two points of the scale, as in \"0=0.0;100=12.5\"");
    terminal_text as "text" = sent_as(Wire::OpenText).role(Role::TerminalText);
    data                    = sent_as(Wire::CountedBytes { most: if d.family == Kit { 256 } else { 255 } });
    file                    = sent_as(Wire::Picture(d.picture_format)).note(if d.is_colour() { "for the host to send; the compiler manual says not to put it in a macro" } else { "" });
    terminal_font as "font" = byte(1..=2).note("1 is 8x8, 2 is 8x16");
    string_code as "code"   = any().note("0 is none");

    // Drawing settings. The KIT's and the eDIP128's tables allow zoom up to 4, their text up to 8.
    on     = byte(0..=1);
    zoom_x = byte(1..=if matches!(d.family, Edip240 | Plug) { 4 } else { 8 });
    zoom_y = zoom_x(d);
    angle                    = turns(matches!(d.family, Tft | Edip320 | Plug));
    any_angle as "angle"     = turns(true);
    picture_angle as "angle" = turns(d.family != Edip128);
    widget_angle as "angle"  = turns(matches!(d.family, Tft | Edip320));
    label_angle as "angle"   = turns(matches!(d.family, Tft | Edip320 | Edip128));
    spacing = if d.family == Edip240 { any() } else { byte(0..=15) };
    pad_x   = byte(0..=15);
    pad_y   = byte(0..=15);
    space_width as "width" = any().note("0 as in the font, 1 as a digit, else pixels");
    position               = byte(1..=9).note("in reading order: 1 top left, 5 centre, 9 bottom right");
    mode                   = byte(1..=5).note("1 set, 2 clear, 3 invert, 4 replace, 5 replace inverted");
    line_mode as "mode"    = byte(1..=3).note("1 set, 2 clear, 3 invert");
    blink = match d.family {
        Edip128 | Plug => byte(0..=3).note("0 steady, 1 on and off, 2 inverting, 3 off and on"),
        _ => byte(0..=2).note("0 steady, 1 on and off, 2 inverting"),
    };
    picture_blink as "blink" = match d.family {
        Edip320 => byte(0..=3).note("0 steady, 1 on and off, 2 inverting, 3 with the pair's second picture"),
        _ => blink(d),
    };
    blink_time as "time"   = byte(0..=15).note("tenths of a second; 0 stops blinking");
    dot_x as "width"       = byte(1..=15);
    dot_y as "height"      = byte(1..=15);
    transparency as "mode" = byte(0..=3).note("0 nothing, 1 the top left pixel's colour, 2 as in the file, 3 as in the file but filled with the background");
    contrast               = byte(0..=40).or(b'+').or(b'-').note("'+' and '-' change it by a step");
    display_mode as "mode" = byte(0..=0);

    // Screen saver
    saver_mode as "mode" = byte(0..=3).note("0 none, 1 dim, 2 picture, 3 invert");
    saver_mask as "mask" = byte(0..=31).note("the sum of 1 touch, 2 USB, 4 RS-232, 8 SPI, 16 I2C");
    seconds     = sent_as(Wire::Word);
    seconds1    = seconds(d);
    seconds2    = seconds(d);
    interval    = seconds(d).note("seconds");
    brightness1 = byte(0..=150).note("percent of the present brightness");
    brightness2 = brightness1(d);
    restart     = byte(0..=1);

    // Animations
    player               = byte(1..=4);
    still as "frame"     = any();
    playback             = byte(1..=7).note("1 once, 2 cyclic, 3 back and forth, 4 to 6 the same backwards, 7 by command");
    frame_time as "time" = any().note("tenths of a second; 0 stops, 255 as in the file");

    // Bar graphs and instruments
    bar as "number" = byte(match d.family { Tft => 1..=20, Kit => 1..=2, Edip320 => 0..=255, _ => 1..=32 });
    analog_bar as "number" = byte(1..=20);
    dial as "number"       = byte(1..=4);
    start = byte(0..=if matches!(d.family, Tft | Kit) { 254 } else { 255 });
    end   = start(d);
    value = any();
    style = match d.family {
        Tft => byte(0..=7).note("0 bar, 2 line; add 1 for an outline, 4 to draw with the border"),
        _ => byte(0..=3).note("0 bar, 2 line; add 1 for an outline"),
    };
    bar_line_width as "width" = any().note("0 is automatic");
    erase                     = byte(0..=1).note("1 also clears it from the screen");

    // Menus and touch
    menu_mode as "mode" = byte(0..=2).note("1 the display, 0 the host, which then sends 2");
    item                = any();
    menu_code as "menu" = any().role(Role::MenuCode).note("macro or code of the first item");
    down                = any().role(Role::TouchCode);
    up                  = any().role(Role::TouchCode);
    code                = any();
    code_or_all as "code" = any().note("0 is all");
    group               = any().note("0 is none");
    offset_x            = byte(0..=15).note("add 8 to go backwards");
    offset_y            = offset_x(d);
    pen_width as "width" = any();
    reporting as "mode" = match d.family {
        Edip240 => byte(0..=2).note("0 never, 1 on release, and from firmware 1.2, 2 on every change"),
        _ => byte(0..=2).note("0 never, 1 on release, 2 on every change"),
    };
    field1              = byte(1..=15);
    field2              = byte(1..=15);
    field_code as "down" = down(d);
    form                = byte(0..=2).note("0 draw nothing, 1 clear, 2 clear and frame");
    key_scan as "on"    = byte(0..=2).note("with 2, codes are sent only for #TW");

    // Macros
    normal_macro as "macro"     = any().role(Role::MacroCall(Normal));
    touch_macro as "macro"      = any().role(Role::MacroCall(Touch));
    menu_macro as "macro"       = any().role(Role::MacroCall(Menu));
    port_macro as "macro"       = any().role(Role::MacroCall(Port));
    bit_macro as "macro"        = any().role(Role::MacroCall(Bit));
    matrix_macro as "macro"     = any().role(Role::MacroCall(Matrix));
    process_macro as "macro"    = any().role(Role::MacroCall(Process));
    analog_macro as "macro"     = any().role(Role::MacroCall(Analog));
    later_macro as "macro"      = stored(Kind::Macro(Normal), 0..=255);
    new_bit_macro as "macro"    = stored(Kind::Macro(Bit), 0..=255);
    new_matrix_macro as "macro" = stored(Kind::Macro(Matrix), 0..=255);
    new_analog_macro as "macro" = stored(Kind::Macro(Analog), 0..=255);
    first                       = any().role(Role::FirstMacro(Normal));
    last                        = any().role(Role::LastMacro(Normal));
    process_first as "first"    = any().role(Role::FirstMacro(run_by_processes(d)));
    process_last as "last"      = any().role(Role::LastMacro(run_by_processes(d)));
    kind = match d.family {
        Tft => letters(b"ABCNPTVX").note("all, bit, process, normal, port, touch, analog, matrix"),
        _ => letters(b"AMNT").note("all, menu, normal, touch"),
    };
    from    = any();
    to      = any();
    page    = byte(0..=15);
    time    = any().note("tenths of a second");
    process = byte(1..=if d.family == Edip320 { 8 } else { 4 });
    repeat  = byte(1..=3).note("1 once, 2 cyclic, 3 back and forth");

    // Light and sound
    state                  = any().note("0 off, 1 on, else on for so many tenths of a second");
    light_state as "state" = any().note("0 off, 1 on, 2 toggle, else on for so many tenths of a second");
    fade_time as "time"    = byte(0..=31).note("tenths of a second");
    brightness = match d.family {
        Edip320 => byte(0..=100).or(250).or(254).or(255).note("percent; 250 keeps it for power-on, 254 off at once, 255 full at once"),
        Plug => byte(0..=150).note("percent"),
        _ => byte(0..=100).note("percent"),
    };

    // Ports
    port                  = byte(0..=if d.family == Edip240 { 7 } else { 8 }).note("0 is all");
    port_value as "value" = any().note("for one port 0 low, 1 high, 2 toggle; for all, a bit each");
    input    = byte(1..=8);
    inputs   = byte(0..=8);
    outputs  = byte(0..=8);
    // The tables allow up to 7, the text up to 15.
    debounce = byte(0..=15);
    mask     = any().note("a set bit is an output");
    edge     = byte(0..=1).note("0 falling, 1 rising");
    key      = byte(0..=65).note("0 is the release of any key");
    action   = byte(0..=2).note("0 low, 1 high, 2 toggle");
    pwm_channel as "channel" = byte(0..=0);
    frequency = sent_as(Wire::Word).within(2..=24_000).note("Hz");
    high      = any();
    low       = any();

    // Analogue channels
    channel                     = byte(1..=2);
    any_channel as "channel"    = if d.family == Plug { channel(d).or(128).note("128 is the output") } else { channel(d) };
    output_channel as "channel" = byte(128..=128);
    millivolts = sent_as(Wire::Word).within(0..=if d.family == Plug { 3100 } else { 5000 });
    lower      = any().note("units of 20 mV");
    upper      = lower(d);
    hysteresis = any().note("mV");
    event      = byte(0..=19);
    ramp       = byte(0..=4).note("0 linear, 1 eased in, 2 eased out, 3 both, 4 from #VU");
    ramp_points as "points" = sent_as(Wire::FixedBytes(100)).within(0..=100).note("100 of them");

    // System
    address                  = byte(0..=if d.family == Kit { 254 } else { 255 });
    bus_address as "address" = any().note("255 is all");
    sleep_depth as "mode"    = byte(0..=2).note("0 all off, 1 picture stays, 2 light stays too");
    touch_wakes              = byte(0..=1);
    wake                     = byte(0..=3).note("what wakes it besides a reset: 1 the pin, 2 a touch, 3 both");
    baud                     = one_of(Wire::Long, d.baud_rates.iter().map(|rate| *rate as i32));
    save                     = byte(0..=1).note("1 keeps it after a reset");
    spi_mode as "mode"       = byte(0..=3);
    lsb_first                = byte(0..=1);

    // Responses
    contact         = byte(0..=2).note("0 up, 1 down, 2 drag");
    // The eDIP128 sends 16-bit coordinates, although its commands take 8.
    touch_x as "x"  = if d.family == Edip128 { Param { wire: Wire::Word, ..x(d) } } else { x(d) };
    touch_y as "y"  = Param { wire: touch_x(d).wire, ..y(d) };
    levels          = any().note("a bit for each input");
    input_value as "value" = any().note("for one port 0 low, 1 high; for all, a bit each");
    matrix_key as "key"    = byte(1..=64);
    sent_text as "text"    = sent_as(Wire::OpenText);
    hardcopy as "picture"  = sent_as(Wire::Picture(d.picture_format));
    info = sent_as(Wire::FixedBytes(21)).note("16 bits each: width, height, version, touch panel, the firmware's computed and stored CRC, kB of memory, its computed and stored CRC; then 24 bits: bytes in use");
}

fn run_by_processes(device: &Device) -> MacroKind {
    if device.is_colour() { Process } else { Normal }
}

fn sent_as(wire: Wire) -> Param {
    Param {
        name: "",
        wire,
        role: Role::Plain,
        note: "",
        range: Range(vec![0..=wire.max()]),
        portrait: None,
        zero_is_none: false,
    }
}

fn any() -> Param {
    sent_as(Wire::Byte)
}

fn byte(range: RangeInclusive<i32>) -> Param {
    any().within(range)
}

fn one_of(wire: Wire, values: impl Iterator<Item = i32>) -> Param {
    let range = Range(values.map(|value| value..=value).collect());
    Param {
        range,
        ..sent_as(wire)
    }
}

fn letters(options: &[u8]) -> Param {
    one_of(Wire::Byte, options.iter().copied().map(i32::from)).role(Role::Letter)
}

fn words(role: Role, limit: Option<usize>) -> Param {
    sent_as(Wire::Text { limit }).role(role)
}

fn stored(kind: Kind, numbers: RangeInclusive<i32>) -> Param {
    byte(numbers).role(Role::Object(kind))
}

fn turns(all_four: bool) -> Param {
    byte(0..=if all_four { 3 } else { 1 }).note("quarter turns")
}

fn across(device: &Device) -> Param {
    coordinate(device, device.screen.width, device.screen.height).role(Role::X)
}

fn downwards(device: &Device) -> Param {
    coordinate(device, device.screen.height, device.screen.width).role(Role::Y)
}

fn coordinate(device: &Device, landscape: u16, portrait: u16) -> Param {
    let wire = if matches!(device.family, Tft | Edip320) {
        Wire::Word
    } else {
        Wire::Byte
    };
    let pixels = |count: u16| 0..=i32::from(count) - 1;
    sent_as(wire)
        .within(pixels(landscape))
        .turned(device, pixels(portrait))
}

/// A place in the terminal, in characters of this many pixels.
fn cells(device: &Device, landscape: u16, portrait: u16, size: u16) -> Param {
    let cells = |pixels: u16| 1..=i32::from(pixels / size);
    match device.family {
        // Its terminal turns by itself, not with the screen.
        Edip320 => byte(cells(landscape.max(portrait))),
        _ => byte(cells(landscape)).turned(device, cells(portrait)),
    }
}

impl Param {
    fn within(self, range: RangeInclusive<i32>) -> Self {
        Self {
            range: Range(vec![range]),
            ..self
        }
    }

    fn turned(self, device: &Device, range: RangeInclusive<i32>) -> Self {
        Self {
            portrait: super::rotates(device).then(|| Range(vec![range])),
            ..self
        }
    }

    fn or(mut self, value: u8) -> Self {
        self.range.0.push(value.into()..=value.into());
        self
    }

    fn role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    fn note(self, note: &'static str) -> Self {
        Self { note, ..self }
    }

    fn zero_is_none(self, note: &'static str) -> Self {
        Self {
            zero_is_none: true,
            note,
            ..self
        }
    }
}
