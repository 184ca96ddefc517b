//! The names of the drivers' functions. They are promised, and a snapshot holds them.

use kitc_device::{KeyGroup, Lettering, MacroKind, Op};

/// An operation's name, with what tells its commands apart in the place that reads best. What draws
/// or defines something starts with that verb, and what makes the display answer with `request`.
pub fn function_name(op: Op) -> String {
    let own = snake_case(op);
    let (plain, _) = own.split_once('(').unwrap_or((&own, ""));
    match op {
        Op::Font(of) | Op::Zoom(of) | Op::Angle(of) | Op::LineSpacing(of) | Op::Padding(of) => {
            format!("{}_{plain}", lettering(of))
        }
        Op::TextColours(of) => format!("{}_colours", lettering(of)),
        Op::BitmapColours(of)
        | Op::BitmapZoom(of)
        | Op::BitmapAngle(of)
        | Op::BitmapMirror(of)
        | Op::BitmapTransparency(of) => plain.replace("bitmap", &snake_case(of)),
        Op::SetGauge(kind)
        | Op::RedrawGauge(kind)
        | Op::DeleteGauge(kind)
        | Op::GaugeUserValue(kind)
        | Op::TouchGauge(kind)
        | Op::BrightnessGauge(kind)
        | Op::AnalogGauge(kind) => plain.replace("gauge", &snake_case(kind)),
        Op::SendGauge(kind) => format!("request_{}", snake_case(kind)),
        Op::Text(align) | Op::VerticalText(align) => format!("draw_{plain}_{}", snake_case(align)),
        Op::DefineBar(direction) => format!("{plain}_{}", snake_case(direction)),
        Op::AutoMacros(repeat) => format!("{plain}_{}", snake_case(repeat)),
        Op::RunMacro(MacroKind::Normal) => plain.to_owned(),
        Op::RunMacro(kind) => format!("run_{}_macro", snake_case(kind)),
        Op::TextInArea
        | Op::Point
        | Op::Line
        | Op::LineTo
        | Op::Rectangle
        | Op::RoundedRectangle
        | Op::GraphX
        | Op::GraphY
        | Op::PatternArea
        | Op::PatternBox
        | Op::RoundedBox
        | Op::Frame
        | Op::FrameBox
        | Op::BorderBox
        | Op::Picture
        | Op::InlinePicture
        | Op::ClipboardPicture
        | Op::AnimationStill => format!("draw_{plain}"),
        Op::Key
        | Op::Switch
        | Op::PictureKey
        | Op::PictureSwitch
        | Op::MenuKey
        | Op::DrawingArea
        | Op::FreeArea
        | Op::FieldKey
        | Op::VerticalFieldKey => format!("define_{plain}"),
        Op::SendSwitch
        | Op::SendRadioGroup
        | Op::SendKey
        | Op::SendAnalogValue
        | Op::SendVersion
        | Op::SendProjectName
        | Op::SendInfo => plain.replace("send", "request"),
        Op::KeyboardBorderColours(KeyGroup::Special)
        | Op::KeyboardLabelColours(KeyGroup::Special) => {
            plain.replace("keyboard", "keyboard_special")
        }
        Op::SendAnalog => "request_voltage".to_owned(),
        Op::ReadPort => "request_input".to_owned(),
        Op::Hardcopy => "request_hardcopy".to_owned(),
        Op::TerminalText => "print".to_owned(),
        Op::ToggleBacklight => function_name(Op::Backlight),
        _ => plain.to_owned(),
    }
}

fn lettering(of: Lettering) -> String {
    match of {
        Lettering::Gauge(kind) => format!("{}_value", snake_case(kind)),
        Lettering::Analog => "analog_value".to_owned(),
        _ => snake_case(of),
    }
}

/// `ping_pong` for the variant `PingPong`.
fn snake_case(variant: impl std::fmt::Debug) -> String {
    let mut name = String::new();
    for letter in format!("{variant:?}").chars() {
        if letter.is_ascii_uppercase() && !name.is_empty() {
            name.push('_');
        }
        name.push(letter.to_ascii_lowercase());
    }
    name
}
