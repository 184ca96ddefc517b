//! What a command does, whatever its letters on a given display.

use crate::{MacroKind, action::operations, args::*};

/// Which text a font setting is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lettering {
    Text,
    /// The labels of touch keys.
    Label,
    Menu,
    /// The user value of a bar graph or an instrument.
    Gauge(Gauge),
    /// The user value of an analogue channel. Only these commands have a `channel`.
    Analog,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gauge {
    Bar,
    Instrument,
}

/// Which keys of the touch keyboard a setting is for. Special keys have codes below 32.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum KeyGroup {
    Normal,
    Special,
}

/// Which pictures a drawing setting is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Artwork {
    Picture,
    Animation,
}

/// Which part of a line of text lies at the given point. For vertical text
/// `Left` is the top and `Right` the bottom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Align {
    Left,
    Centre,
    Right,
}

/// The way in which a bar graph grows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Right,
    Left,
    Up,
    Down,
}

/// How a series of macros is played.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeat {
    Once,
    Cyclic,
    PingPong,
}

// `Name[what tells its commands apart](its values)`. No two values of an operation have the same
// type, so that a pattern cannot swap them; values of one type are grouped in `args`.
operations! {
    // Terminal
    TerminalColours(colours: Colours),
    TerminalWindow(window: Window),
    TerminalFont(font: u8),
    TerminalOff,
    TerminalOn,
    TerminalText(text: &'a [u8]),
    CursorPosition(cell: Cell),
    CursorVisible(on: bool),
    SaveCursor,
    RestoreCursor,
    PrintVersion,
    PrintProjectName,
    PrintInterface,
    PrintInfo,

    // Whole screen
    DisplayColours(colours: Colours),
    Orientation(angle: u8),
    Contrast(contrast: u8),
    ClearDisplay,
    FillDisplay,
    FillDisplayColour(colour: u8),
    InvertDisplay,
    DisplayOff,
    DisplayOn,
    ShowClipboard,
    ShowNormal,
    ResetDisplay,
    BlinkDisplayMode(mode: u8),
    DefineColour(colour: u8, rgb: Rgb),
    ScreenSaver(saver: Saver),
    ScreenSaverDim(dimming: Dimming),
    ScreenSaverPicture(picture: u8, seconds: u16),
    ScreenSaverInvert(inverting: Inverting),
    ScreenSaverTrigger(restart: bool),

    // Text
    /// Only the KIT has `zoom`.
    Font[of: Lettering](channel: Option<u8>, font: u8, zoom: Option<Zoom>),
    Zoom[of: Lettering](channel: Option<u8>, zoom: Zoom),
    Angle[of: Lettering](channel: Option<u8>, angle: u8),
    LineSpacing[of: Lettering](spacing: u8),
    Padding[of: Lettering](channel: Option<u8>, padding: Padding),
    /// Labels have [`Op::LabelColours`] instead.
    TextColours[of: Lettering](channel: Option<u8>, colours: Colours),
    SpaceWidth(width: u8),
    /// Only the KIT has `pattern`.
    TextMode(mode: u8, pattern: Option<u8>),
    TextPattern(pattern: u8),
    TextBlink(blink: u8),
    Text[align: Align](at: Point, text: &'a [u8]),
    VerticalText[align: Align](at: Point, text: &'a [u8]),
    TextInArea(area: Corners, position: u8, text: &'a [u8]),
    StringCode(code: u8),

    // Lines and points
    LineColours(colours: Colours),
    LineWidth(size: PointSize),
    LineMode(mode: u8),
    LinePattern(pattern: u8),
    LineBlink(blink: u8),
    Point(at: Point),
    Line(ends: Corners),
    LineTo(at: Point),
    MoveTo(at: Point),
    Rectangle(area: Corners),
    RoundedRectangle(area: Corners),
    GraphX(step: u8, ys: &'a [i32]),
    GraphY(step: u8, xs: &'a [i32]),

    // Areas
    ClearArea(area: Corners),
    FillArea(area: Corners),
    FillAreaColour(area: Corners, colour: u8),
    InvertArea(area: Corners),
    CopyArea(area: Corners, to: Target),
    PatternColours(colours: Colours),
    PatternArea(area: Corners, pattern: u8),
    PatternBox(area: Corners, pattern: u8),
    RoundedBox(area: Corners, pattern: u8),
    Frame(area: Corners, frame: u8),
    FrameBox(area: Corners, frame: u8),
    BorderColours(colours: BorderColours),
    BorderStyle(border: Border),
    BorderBox(area: Corners),

    // Pictures and animations
    BitmapColours[of: Artwork](colours: Colours),
    BitmapZoom[of: Artwork](zoom: Zoom),
    BitmapAngle[of: Artwork](angle: u8),
    BitmapMirror[of: Artwork](on: bool),
    BitmapTransparency[of: Artwork](mode: u8),
    PictureMode(mode: u8),
    PicturePattern(pattern: u8),
    PictureBlink(blink: u8),
    Picture(at: Point, picture: u8),
    InlinePicture(at: Point, file: &'a [u8]),
    ClipboardPicture(at: Point),
    Hardcopy(area: Corners),
    CompressHardcopy,
    AnimationStill(at: Point, still: Still),
    DefineAnimation(animation: Animation),
    AnimationType(playback: Playback),
    AnimationTime(time: FrameTime),
    AnimationNext(player: u8),
    AnimationPrevious(player: u8),
    AnimationShow(frame: PlayerFrame),
    AnimationRunTo(frame: PlayerFrame),
    DeleteAnimation(player: u8),

    // Clipboard
    SaveDisplay,
    SaveArea(area: Corners),
    RestoreArea,
    PasteArea(at: Point),

    // Blinking
    BlinkTime(time: u8),
    BlinkClear(area: Corners),
    BlinkInvert(area: Corners),
    BlinkPattern(area: Corners, pattern: u8),
    ShiftedBlinkClear(area: Corners),
    ShiftedBlinkInvert(area: Corners),
    ShiftedBlinkPattern(area: Corners, pattern: u8),
    /// The KIT's one blinking area, which takes the cursor's place.
    BlinkArea(area: Corners),

    // Bar graphs and instruments
    BarColours(colours: Colours, outline: u8),
    BarPattern(pattern: u8),
    BarBorder(border: u8),
    BarLineWidth(width: u8),
    DefineBar[direction: Direction](bar: Bar),
    DefineInstrument(instrument: Instrument),
    SetGauge[kind: Gauge](gauge: GaugeValue),
    RedrawGauge[kind: Gauge](number: u8),
    SendGauge[kind: Gauge](number: u8),
    DeleteGauge[kind: Gauge](number: u8, erase: bool),
    GaugeUserValue[kind: Gauge](number: u8, at: Point, format: &'a [u8]),

    // Menus
    MenuAutoOpen(mode: u8),
    OpenMenu(at: Point, item: u8, items: &'a [u8]),
    MenuNext,
    MenuPrevious,
    MenuSend,
    MenuRun(menu: u8),
    MenuCancel,

    // Macros
    RunMacro[kind: MacroKind](number: u8 = "macro"),
    DisableMacros(macros: MacroRange),
    EnableMacros(macros: MacroRange),
    SelectPage(page: u8),
    SavePage,
    RestorePage,
    DelayedMacro(delay: Delay),
    AutoMacros[repeat: Repeat](macros: TimedMacros),
    /// Runs process macros on a TFT, normal macros elsewhere.
    DefineProcess(process: Process),
    ProcessTime(time: ProcessTime),
    RunProcesses(on: bool),

    // Touch
    KeyBorderColours(colours: BorderColours, pressed: PressedBorderColours),
    /// The monochrome displays have `frame`, and the TFTs have `border`.
    KeyBorder(frame: Option<u8>, border: Option<Border>),
    ButtonColours(colours: Colours, pressed: PressedColours),
    ButtonStyle(button: Button),
    LabelColours(colours: LabelColours),
    LabelOffset(offset: Offset),
    RadioGroup(group: u8),
    Key(area: Corners, codes: Codes, label: &'a [u8]),
    Switch(area: Corners, codes: Codes, label: &'a [u8]),
    /// A TFT has no `picture`, and shows the button of [`Op::ButtonStyle`].
    PictureKey(at: Point, picture: Option<u8>, codes: Codes, label: &'a [u8]),
    PictureSwitch(at: Point, picture: Option<u8>, codes: Codes, label: &'a [u8]),
    MenuKey(area: Corners, codes: Codes, menu: u8, label: &'a [u8]),
    /// Only the TFTs have `colour`.
    DrawingArea(area: Corners, width: u8, colour: Option<u8>),
    FreeArea(area: Corners),
    TouchGauge[kind: Gauge](number: u8),
    /// On the KIT, `on` may also be 2, which keeps key codes until they are asked for.
    TouchEnable(on: u8),
    TouchInvert(on: bool),
    TouchBeep(on: bool),
    TouchUpsideDown(on: bool),
    GaugeReporting(mode: u8),
    InvertKey(code: u8),
    SetSwitch(code: u8, on: bool),
    SendSwitch(code: u8),
    SendRadioGroup(group: u8),
    DeleteTouch(code: u8, erase: bool),
    DeleteTouchAt(at: Point, erase: bool),
    CalibrateTouch,
    /// A key made of fields of the KIT's fixed 5x3 grid.
    FieldKey(key: FieldKey, label: &'a [u8]),
    VerticalFieldKey(key: FieldKey, label: &'a [u8]),
    NumberFields,
    ClearFields,
    SendKey,

    // Touch keyboard
    KeyboardBorderColours[of: KeyGroup](colours: BorderColours, pressed: PressedBorderColours),
    KeyboardBorders(borders: KeyboardBorders),
    KeyboardLabelColours[of: KeyGroup](colours: LabelColours),
    KeyboardFonts(fonts: KeyboardFonts),
    KeyboardLabel(code: u8, label: &'a [u8]),
    KeyboardLabelOffset(offset: Offset),
    DefineKeyboard(number: u8, keys: &'a [u8]),
    KeyboardPosition(area: Corners, gap: u8),

    // Backlight
    Backlight(state: u8),
    /// The KIT's [`Op::Backlight`], in which 2 toggles.
    ToggleBacklight(state: u8),
    Brightness(brightness: u8),
    BrightnessUp,
    BrightnessDown,
    BrightnessFade(time: u8),
    BrightnessGauge[kind: Gauge](number: u8),
    SaveBrightness,

    // Digital ports
    WritePort(output: PortValue),
    ReadPort(port: u8),
    PortScan(on: bool),
    InvertPort(on: bool),
    OutputCount(outputs: u8),
    OutputMask(mask: u8),
    ExtendedOutputs(outputs: Outputs),
    MatrixKeyboard(matrix: Matrix),
    AssignBitMacro(assigned: BitMacro),
    AssignMatrixMacro(assigned: MatrixMacro),
    Pwm(pwm: Pwm),

    // Analogue channels
    CalibrateAnalog(channel: u8, millivolts: u16),
    AnalogScan(on: bool),
    SendAnalog(channel: u8),
    AnalogLimits(channel: u8, limits: Limits),
    AssignAnalogMacro(assigned: AnalogMacro),
    AnalogGauge[kind: Gauge](gauge: ChannelGauge),
    RedrawAnalogGauges(channel: u8),
    AnalogScale(channel: u8, format: &'a [u8]),
    SendAnalogValue(channel: u8),
    PrintAnalogValue(channel: u8),
    DrawAnalogValue(channel: u8, at: Point),
    AnalogOutput(channel: u8, ramp: Ramp),
    AnalogRamp(channel: u8, points: &'a [u8]),

    // Others
    Wait(time: u8),
    Buzzer(state: u8),
    SendBytes(data: &'a [u8]),
    SendVersion,
    SendProjectName,
    SendInfo,
    SetAddress(address: u8),
    Select(address: u8),
    Deselect(address: u8),
    /// The eDIP128 has `sleep`, and the eDIP320 has `wake`.
    PowerDown(sleep: Option<Sleep>, wake: Option<u8>),
    SerialSettings(baud: u32, address: u8, save: bool),
    SpiSettings(spi: Spi, save: bool),
    I2cSettings(address: u8, save: bool),
}
