//! What a command does, whatever its letters on a given display.

use crate::MacroKind;

/// Which text a font setting is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lettering {
    Text,
    /// The labels of touch keys.
    Label,
    Menu,
    /// The user value of a bar graph or an instrument.
    Gauge(Gauge),
    /// The user value of an analogue channel. These commands start with `channel`.
    Analog,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gauge {
    Bar,
    Instrument,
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

/// The meaning of a command. A parameter has one name under one `Op`; where
/// displays differ in which they take, the comment lists the optional ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    // Terminal
    TerminalColours,
    /// TFT: with `font`. eDIP320: with `angle`.
    TerminalWindow,
    TerminalFont,
    TerminalOff,
    TerminalOn,
    TerminalText,
    CursorPosition,
    CursorVisible,
    SaveCursor,
    RestoreCursor,
    PrintVersion,
    PrintProjectName,
    PrintInterface,
    PrintInfo,

    // Whole screen
    DisplayColours,
    Orientation,
    Contrast,
    ClearDisplay,
    FillDisplay,
    FillDisplayColour,
    InvertDisplay,
    DisplayOff,
    DisplayOn,
    ShowClipboard,
    ShowNormal,
    ResetDisplay,
    BlinkDisplayMode,
    DefineColour,
    ScreenSaver,
    ScreenSaverDim,
    ScreenSaverPicture,
    ScreenSaverInvert,
    ScreenSaverTrigger,

    // Text
    /// KIT: with `zoom_x` and `zoom_y`.
    Font(Lettering),
    Zoom(Lettering),
    Angle(Lettering),
    /// Monochrome: pixels between lines.
    LineSpacing(Lettering),
    /// TFT: pixels around each character.
    Padding(Lettering),
    /// `fg` and `bg`. Labels have [`Op::LabelColours`] instead.
    TextColours(Lettering),
    SpaceWidth,
    /// KIT: with `pattern`.
    TextMode,
    TextPattern,
    TextBlink,
    Text(Align),
    VerticalText(Align),
    TextInArea,
    StringCode,

    // Lines and points
    LineColours,
    LineWidth,
    LineMode,
    LinePattern,
    LineBlink,
    Point,
    Line,
    LineTo,
    MoveTo,
    Rectangle,
    RoundedRectangle,
    GraphX,
    GraphY,

    // Areas
    ClearArea,
    FillArea,
    FillAreaColour,
    InvertArea,
    CopyArea,
    PatternColours,
    PatternArea,
    PatternBox,
    RoundedBox,
    /// Monochrome: a built-in frame.
    Frame,
    FrameBox,
    BorderColours,
    /// TFT: chooses the stored border that [`Op::BorderBox`] draws.
    BorderStyle,
    BorderBox,

    // Pictures and animations
    BitmapColours(Artwork),
    BitmapZoom(Artwork),
    BitmapAngle(Artwork),
    BitmapMirror(Artwork),
    BitmapTransparency(Artwork),
    PictureMode,
    PicturePattern,
    PictureBlink,
    Picture,
    InlinePicture,
    ClipboardPicture,
    Hardcopy,
    CompressHardcopy,
    AnimationStill,
    DefineAnimation,
    AnimationType,
    AnimationTime,
    AnimationNext,
    AnimationPrevious,
    AnimationShow,
    AnimationRunTo,
    DeleteAnimation,

    // Clipboard
    SaveDisplay,
    SaveArea,
    RestoreArea,
    PasteArea,

    // Blinking
    BlinkTime,
    BlinkClear,
    BlinkInvert,
    BlinkPattern,
    ShiftedBlinkClear,
    ShiftedBlinkInvert,
    ShiftedBlinkPattern,
    /// KIT: the one blinking area, which takes the cursor's place.
    BlinkArea,

    // Bar graphs and instruments
    BarColours,
    BarPattern,
    BarBorder,
    BarLineWidth,
    /// TFT: without `pattern`. KIT: without `style`.
    DefineBar(Direction),
    DefineInstrument,
    SetGauge(Gauge),
    RedrawGauge(Gauge),
    SendGauge(Gauge),
    DeleteGauge(Gauge),
    GaugeUserValue(Gauge),

    // Menus
    MenuAutoOpen,
    OpenMenu,
    MenuNext,
    MenuPrevious,
    MenuSend,
    MenuRun,
    MenuCancel,

    // Macros
    RunMacro(MacroKind),
    DisableMacros,
    EnableMacros,
    SelectPage,
    SavePage,
    RestorePage,
    DelayedMacro,
    AutoMacros(Repeat),
    /// Runs process macros on a TFT, normal macros elsewhere.
    DefineProcess,
    ProcessTime,
    RunProcesses,

    // Touch
    KeyBorderColours,
    /// Monochrome: `frame`. TFT: `border` and `angle`.
    KeyBorder,
    ButtonColours,
    ButtonStyle,
    LabelColours,
    LabelOffset,
    RadioGroup,
    Key,
    Switch,
    /// Monochrome: with `picture`. TFT: shows the button of [`Op::ButtonStyle`].
    PictureKey,
    /// As [`Op::PictureKey`].
    PictureSwitch,
    MenuKey,
    /// TFT: with `colour`.
    DrawingArea,
    FreeArea,
    TouchGauge(Gauge),
    /// KIT: `on` may also be 2, which keeps key codes until they are asked for.
    TouchEnable,
    TouchInvert,
    TouchBeep,
    TouchUpsideDown,
    GaugeReporting,
    InvertKey,
    SetSwitch,
    SendSwitch,
    SendRadioGroup,
    DeleteTouch,
    DeleteTouchAt,
    CalibrateTouch,
    /// KIT: a key made of fields of the fixed 5x3 grid.
    FieldKey,
    VerticalFieldKey,
    NumberFields,
    ClearFields,
    SendKey,

    // Backlight
    Backlight,
    /// KIT: as [`Op::Backlight`], but 2 toggles.
    ToggleBacklight,
    Brightness,
    BrightnessUp,
    BrightnessDown,
    BrightnessFade,
    BrightnessGauge(Gauge),
    SaveBrightness,

    // Digital ports
    WritePort,
    ReadPort,
    PortScan,
    InvertPort,
    OutputCount,
    OutputMask,
    ExtendedOutputs,
    MatrixKeyboard,
    AssignBitMacro,
    AssignMatrixMacro,
    Pwm,

    // Analogue channels
    CalibrateAnalog,
    AnalogScan,
    SendAnalog,
    AnalogLimits,
    AssignAnalogMacro,
    AnalogGauge(Gauge),
    RedrawAnalogGauges,
    AnalogScale,
    SendAnalogValue,
    PrintAnalogValue,
    DrawAnalogValue,
    AnalogOutput,
    AnalogRamp,

    // Others
    Wait,
    Buzzer,
    SendBytes,
    SendVersion,
    SendProjectName,
    SendInfo,
    SetAddress,
    Select,
    Deselect,
    /// eDIP128: `mode` and `touch_wakes`. eDIP320: `wake`.
    PowerDown,
    SerialSettings,
    SpiSettings,
    I2cSettings,
}
