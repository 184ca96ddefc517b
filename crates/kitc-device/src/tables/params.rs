//! The parameters that the rows are made of, with each display's ranges and the meanings of their
//! values. All are documented, or taken from a related display where the row says inferred.

use std::ops::RangeInclusive;

use crate::{
    Colour, Contact, Device,
    Family::{Edip128, Edip240, Edip320, Kit, Plug, Tft},
    Kind,
    MacroKind::{self, Analog, Bit, Matrix, Menu, Normal, Port, Process, Touch},
    Meaning, Param, Range, Role, Wire,
};

const TENTHS: &str = "tenths of a second";

/// `row_name as "name" = definition;` The rows use the first name, and users see the second.
macro_rules! params {
    ($d:ident => $($row_name:ident $(as $name:literal)? = $param:expr;)*) => {
        // Inlined into every row, they would make 400 kB of code that runs once.
        $(#[inline(never)] pub(super) fn $row_name(#[allow(unused_variables)] $d: &Device) -> Param {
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
        Edip128 | Plug => stored(Kind::Font, 0..=15).zero_means("built in"),
        Edip240 => stored(Kind::Font, 0..=16).zero_means("built in"),
        Edip320 => stored(Kind::Font, 0..=31).zero_means("built in"),
    };
    pattern = match d.family {
        Tft => stored(Kind::Pattern, 0..=255).zero_is_none(),
        Kit => byte(0..=7),
        _ => byte(0..=15),
    };
    line_pattern as "pattern" = if d.is_colour() { pattern(d).means(0, "solid") } else { pattern(d) };
    bar_pattern as "pattern"  = pattern(d).note("for styles 2 and 3, the line's width instead");
    frame                     = byte(0..=if d.family == Plug { 16 } else { 18 }).means(0, "none");
    border                    = stored(Kind::Border, 1..=255).zero_is_none();
    key_border as "border"    = stored(Kind::Border, 0..=255).zero_means("none");
    bar_border as "border"    = stored(Kind::Border, 0..=255).zero_is_none();
    button                    = stored(Kind::Button, 0..=255);
    picture                   = stored(Kind::Picture, 0..=255);
    saver_picture as "picture" = picture(d).zero_means("a star field");
    animation                 = stored(Kind::Animation, 0..=255);
    instrument                = stored(Kind::Instrument, 0..=255);

    // Text and data
    text                    = closed_text(Role::Text, d.text_limit);
    label                   = closed_text(Role::Label, None).note("a first letter C, L or R aligns it");
    field_label as "label"  = closed_text(Role::Text, None);
    menu_label as "label"   = closed_text(Role::MenuLabel, None).note("direction R, L, O or U, alignment C, L or R, the key's text, then the items");
    items                   = closed_text(Role::MenuItems, None);
    format                  = closed_text(Role::Format, None).note("two points of the scale, as in \"0=0.0;100=12.5\"");
    terminal_text as "text" = sent_as(Wire::OpenText).role(Role::TerminalText);
    data                    = sent_as(Wire::CountedBytes { most: if d.family == Kit { 256 } else { 255 } });
    file                    = sent_as(Wire::Picture(d.picture_format)).note(if d.is_colour() { "for the host to send; the compiler manual says not to put it in a macro" } else { "" });
    terminal_font as "font" = choice(1, &["8x8", "8x16"]);
    string_code as "code"   = any().means(0, "none");

    // Drawing settings. The KIT's and the eDIP128's tables allow zoom up to 4, their text up to 8.
    on     = choice(0, &["off", "on"]);
    zoom_x = byte(1..=if matches!(d.family, Edip240 | Plug) { 4 } else { 8 });
    zoom_y = zoom_x(d);
    angle                    = angles(matches!(d.family, Tft | Edip320 | Plug));
    any_angle as "angle"     = angles(true);
    picture_angle as "angle" = angles(d.family != Edip128);
    widget_angle as "angle"  = angles(matches!(d.family, Tft | Edip320));
    label_angle as "angle"   = angles(matches!(d.family, Tft | Edip320 | Edip128));
    spacing = if d.family == Edip240 { any() } else { byte(0..=15) };
    pad_x   = byte(0..=15);
    pad_y   = byte(0..=15);
    space_width as "width" = any().note("pixels").means(0, "as in the font").means(1, "as wide as a digit");
    position               = choice(1, &["top left", "top", "top right", "left", "centre", "right", "bottom left", "bottom", "bottom right"]);
    mode                   = choice(1, &["set", "clear", "invert", "replace", "replace inverted"]);
    line_mode as "mode"    = mode(d).within(1..=3);
    blink = choice(0, &["steady", "on and off", "inverting", "off and on"]).within(0..=if matches!(d.family, Edip128 | Plug) { 3 } else { 2 });
    picture_blink as "blink" = if d.family == Edip320 { blink(d).within(0..=3).means(3, "with the pair's second picture") } else { blink(d) };
    blink_time as "time"   = byte(0..=15).note(TENTHS).means(0, "no blinking");
    dot_x as "width"       = byte(1..=15);
    dot_y as "height"      = byte(1..=15);
    transparency as "mode" = choice(0, &["nothing", "the top left pixel's colour", "as in the file", "as in the file but filled with the background"]);
    contrast               = byte(0..=40).or(b'+').means(43, "a step up ('+')").or(b'-').means(45, "a step down ('-')");
    display_mode as "mode" = choice(0, &["blink mode"]);

    // Screen saver
    saver_mode as "mode" = choice(0, &["none", "dim", "picture", "invert"]);
    saver_mask as "mask" = byte(0..=31).note("the sum of 1 touch, 2 USB, 4 RS-232, 8 SPI, 16 I2C");
    seconds     = sent_as(Wire::Word);
    seconds1    = seconds(d);
    seconds2    = seconds(d);
    interval    = seconds(d).note("seconds");
    brightness1 = byte(0..=150).note("percent of the present brightness");
    brightness2 = brightness1(d);
    restart     = choice(0, &["start the screen saver", "restart its timer"]);

    // Animations
    player               = byte(1..=4);
    still as "frame"     = any();
    playback             = choice(1, &["once", "cyclic", "back and forth", "once backwards", "cyclic backwards", "back and forth from the end", "by command"]);
    frame_time as "time" = time(d).means(0, "stopped").means(255, "as in the file");

    // Bar graphs and instruments
    bar as "number" = byte(match d.family { Tft => 1..=20, Kit => 1..=2, Edip320 => 0..=255, _ => 1..=32 });
    analog_bar as "number" = byte(1..=20);
    dial as "number"       = byte(1..=4);
    start = byte(0..=if matches!(d.family, Tft | Kit) { 254 } else { 255 });
    end   = start(d);
    value = any();
    style = match d.family {
        Tft => choice(0, &["bar", "outlined bar", "line", "outlined line", "border as bar", "border as outlined bar", "border as line", "border as outlined line"]),
        _ => choice(0, &["bar", "outlined bar", "line", "outlined line"]),
    };
    bar_line_width as "width" = any().means(0, "automatic");
    erase                     = choice(0, &["leave it on the screen", "clear it"]);

    // Menus and touch
    menu_mode as "mode" = choice(0, &["the host", "the display", "open the waiting menu now"]);
    item                = any();
    menu_code as "menu" = any().role(Role::MenuCode).note("macro or code of the first item");
    down                = any().role(Role::TouchCode);
    up                  = any().role(Role::TouchCode);
    code                = any();
    code_or_all as "code" = any().means(0, "all");
    group               = any().means(0, "none");
    offset_x            = byte(0..=15).note("add 8 to go backwards");
    offset_y            = offset_x(d);
    pen_width as "width" = any();
    reporting as "mode" = choice(0, &["never", "on release", if d.family == Edip240 { "on every change (firmware 1.2)" } else { "on every change" }]);
    field1              = byte(1..=15);
    field2              = byte(1..=15);
    field_code as "down" = down(d);
    form                = choice(0, &["draw nothing", "clear", "clear and frame"]);
    key_scan as "on"    = choice(0, &["off", "on", "on with codes sent only for #TW"]);

    // The touch keyboard
    special_border          = key_border(d);
    letter_font             = stored(Kind::Font, 1..=255);
    word_font               = letter_font(d);
    special_letter_font     = letter_font(d);
    special_word_font       = letter_font(d);
    labelled_code as "code" = any().means(0, "take all such labels away");
    // These texts are not shown in the font of `#ZF`, so they are no `Role::Text`.
    key_label as "label"    = closed_text(Role::Plain, None);
    keyboard as "number"    = byte(1..=4);
    keys                    = closed_text(Role::Plain, None).note("a character for each key and a vertical bar between rows; \\1 to \\4 switch to that keyboard, \\5 is shift, \\6 caps lock, \\8 backspace, \\A cancel, \\C clear, \\D send, \\N no key");
    gap                     = any().note("between the keys");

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
        Tft => letters(&[(b'A', "all"), (b'B', "bit"), (b'C', "process"), (b'N', "normal"), (b'P', "port"), (b'T', "touch"), (b'V', "analog"), (b'X', "matrix")]),
        _ => letters(&[(b'A', "all"), (b'M', "menu"), (b'N', "normal"), (b'T', "touch")]),
    };
    from    = any();
    to      = any();
    page    = byte(0..=15);
    time    = any().note(TENTHS);
    process = byte(1..=if d.family == Edip320 { 8 } else { 4 });
    repeat  = playback(d).within(1..=3);

    // Light and sound
    state                  = any().note("tenths of a second to stay on").means(0, "off").means(1, "on");
    light_state as "state" = state(d).means(2, "toggle");
    fade_time as "time"    = time(d).within(0..=31);
    brightness = match d.family {
        Edip320 => byte(0..=100).or(250).means(250, "keep it for power-on").or(254).means(254, "off at once").or(255).means(255, "full at once"),
        Plug => byte(0..=150),
        _ => byte(0..=100),
    }.note("percent");

    // Ports
    port                  = byte(0..=if d.family == Edip240 { 7 } else { 8 }).means(0, "all");
    port_value as "value" = any().note("a bit each if the port is 0, else one of these").means(0, "low").means(1, "high").means(2, "toggle");
    input    = byte(1..=8);
    inputs   = byte(0..=8);
    outputs  = byte(0..=8);
    // The tables allow up to 7, the text up to 15.
    debounce = byte(0..=15);
    mask     = any().note("a set bit is an output");
    edge     = choice(0, &["falling", "rising"]);
    key      = byte(0..=65).means(0, "the release of any key");
    action   = choice(0, &["low", "high", "toggle"]);
    pwm_channel as "channel" = byte(0..=0);
    frequency = sent_as(Wire::Word).within(2..=24_000).note("Hz");
    high      = any();
    low       = any();

    // Analogue channels
    channel                     = byte(1..=2);
    any_channel as "channel"    = if d.family == Plug { channel(d).or(128).means(128, "the output") } else { channel(d) };
    output_channel as "channel" = byte(128..=128);
    millivolts = sent_as(Wire::Word).within(0..=if d.family == Plug { 3100 } else { 5000 });
    lower      = any().note("units of 20 mV");
    upper      = lower(d);
    hysteresis = any().note("mV");
    event      = choice(0, &["any change", "falling", "rising", "below the lower limit", "above the lower limit", "below the upper limit", "above the upper limit", "outside the limits", "inside the limits", "below the other channel"]).within(0..=19).note("add 10 for channel 2");
    ramp       = choice(0, &["linear", "eased in", "eased out", "eased in and out", "from #VU"]);
    ramp_points as "points" = sent_as(Wire::FixedBytes(100)).within(0..=100).note("100 of them");

    // System
    address                  = byte(0..=if d.family == Kit { 254 } else { 255 });
    bus_address as "address" = any().means(255, "all");
    sleep_mode as "mode"     = choice(0, &["all off", "the picture stays", "picture and light stay"]);
    touch_wakes              = on(d);
    wake                     = choice(0, &["only a reset", "the pin", "a touch", "the pin or a touch"]).note("what wakes it");
    baud                     = one_of(Wire::Long, d.baud_rates.iter().map(|rate| *rate as i32));
    save                     = choice(0, &["until a reset", "for good"]);
    // Inferred: these are the usual numbers of the SPI modes.
    spi_mode as "mode"       = choice(0, &["CPOL 0 and CPHA 0", "CPOL 0 and CPHA 1", "CPOL 1 and CPHA 0", "CPOL 1 and CPHA 1"]);
    lsb_first                = choice(0, &["highest bit first", "lowest bit first"]);

    // Responses
    contact         = choice(0, &Contact::WORDS);
    // The eDIP128 sends 16-bit coordinates, although its commands take 8.
    touch_x as "x"  = if d.family == Edip128 { Param { wire: Wire::Word, ..x(d) } } else { x(d) };
    touch_y as "y"  = Param { wire: touch_x(d).wire, ..y(d) };
    levels          = any().note("a bit for each input");
    input_value as "value" = any().note("a bit each if the port is 0, else one of these").means(0, "low").means(1, "high");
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
        meanings: Vec::new(),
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

/// One value for each meaning, counted from `first`.
fn choice(first: u8, meanings: &[&'static str]) -> Param {
    let param = byte(first.into()..=i32::from(first) + meanings.len() as i32 - 1);
    let values = (first..).zip(meanings);
    values.fold(param, |param, (value, text)| param.means(value, text))
}

fn letters(options: &[(u8, &'static str)]) -> Param {
    let param = one_of(Wire::Byte, options.iter().map(|option| option.0.into())).role(Role::Letter);
    options
        .iter()
        .fold(param, |param, (letter, text)| param.means(*letter, text))
}

fn closed_text(role: Role, limit: Option<usize>) -> Param {
    sent_as(Wire::Text { limit }).role(role)
}

fn stored(kind: Kind, numbers: RangeInclusive<i32>) -> Param {
    byte(numbers).role(Role::Object(kind))
}

fn angles(all_four: bool) -> Param {
    choice(0, &["0°", "90°", "180°", "270°"]).within(0..=if all_four { 3 } else { 1 })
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
        // The eDIP320's screen cannot be turned, but `#TW` can turn its terminal.
        Edip320 => byte(cells(landscape.max(portrait))),
        _ => byte(cells(landscape)).turned(device, cells(portrait)),
    }
}

impl Param {
    fn within(mut self, range: RangeInclusive<i32>) -> Self {
        self.meanings
            .retain(|meaning| range.contains(&meaning.value));
        self.range = Range(vec![range]);
        self
    }

    fn turned(mut self, device: &Device, range: RangeInclusive<i32>) -> Self {
        self.portrait = super::rotates(device).then(|| Range(vec![range]));
        self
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

    fn means(mut self, value: u8, text: &'static str) -> Self {
        let value = value.into();
        self.meanings.push(Meaning { value, text });
        self
    }

    fn zero_is_none(mut self) -> Self {
        self.zero_is_none = true;
        self
    }

    fn zero_means(self, text: &'static str) -> Self {
        self.zero_is_none().means(0, text)
    }
}
