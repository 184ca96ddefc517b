//! What becomes of each command. The match has no catch-all: a new command must be placed here.

use kitc_device::{Call, Family, Gauge, Kind, Op, Page};

use super::{Flattener, Outcome, Purpose};
use crate::Limit;
use crate::command::{Values, with};

/// A command that a player and an exported stream treat differently.
pub enum Duty {
    Wait(Call),
    /// It starts or changes timed macros.
    Timer(Call),
    /// It chooses the macro for an event.
    Assignment(Call),
    /// It changes which inputs the display reports, or how.
    Scanning(Call),
    /// `#NM`
    MenuChoice(Call),
    /// Its answer could be mistaken for an event, or for an answer to the player.
    Query(Call),
    /// After it, the display may no longer answer.
    Link(Call),
    /// Bytes for the host.
    Send(Vec<u8>),
    /// The letter and data of an answer that only the project can give.
    Answer(u8, Vec<u8>),
    /// The display may have moved these bar graphs, which stand for instruments.
    Follow(Vec<u8>),
}

/// `#YH 250` makes the eDIP320 keep its brightness for the next power-on.
const KEEP_BRIGHTNESS: u8 = 250;

impl Flattener {
    pub(super) fn dispatch(&mut self, call: &Call) -> Outcome<Option<Duty>> {
        let (letters, family) = (call.command.letters, self.device.family);
        let duty = |duty: fn(Call) -> Duty| Ok(Some(duty(call.clone())));
        match call.op() {
            Op::SaveBrightness | Op::CalibrateTouch | Op::CalibrateAnalog => {
                return Err(Limit::Persistent { letters });
            }
            Op::Brightness
                if family == Family::Edip320 && call.get_byte("brightness") == KEEP_BRIGHTNESS =>
            {
                return Err(Limit::Persistent { letters });
            }
            // Inferred: the KIT, which has no address pins, keeps its address.
            Op::SetAddress if family == Family::Kit => return Err(Limit::Persistent { letters }),
            Op::SerialSettings | Op::SpiSettings | Op::I2cSettings if call.flag("save") => {
                return Err(Limit::Persistent { letters });
            }
            Op::SerialSettings
            | Op::SpiSettings
            | Op::I2cSettings
            | Op::SetAddress
            | Op::Select
            | Op::Deselect
            | Op::PowerDown => return duty(Duty::Link),

            Op::RunMacro(kind) => self.enter(Kind::Macro(kind), call.get_byte("macro")),
            Op::DisableMacros
            | Op::EnableMacros
            | Op::SelectPage
            | Op::SavePage
            | Op::RestorePage => self.route(call),
            Op::Wait => return duty(Duty::Wait),
            Op::DelayedMacro
            | Op::AutoMacros(_)
            | Op::DefineProcess
            | Op::ProcessTime
            | Op::RunProcesses => return duty(Duty::Timer),
            Op::AssignBitMacro | Op::AssignMatrixMacro | Op::AssignAnalogMacro => {
                return duty(Duty::Assignment);
            }
            Op::PortScan
            | Op::InvertPort
            | Op::OutputCount
            | Op::OutputMask
            | Op::MatrixKeyboard
            | Op::AnalogScan
            | Op::AnalogLimits
            | Op::TouchEnable => return duty(Duty::Scanning),
            Op::MenuRun => return duty(Duty::MenuChoice),
            Op::MenuSend | Op::ReadPort | Op::SendAnalog | Op::SendKey | Op::Hardcopy => {
                return duty(Duty::Query);
            }
            Op::SendBytes => return Ok(call.bytes("data").map(|data| Duty::Send(data.to_vec()))),
            Op::SendProjectName => return Ok(Some(Duty::Answer(b'J', self.stock.title.clone()))),
            Op::PrintProjectName => self.print(&self.stock.title.clone()),
            Op::TerminalText => self.print_text(call),
            Op::PrintInfo | Op::SendInfo => {
                self.notice(Limit::DescribesMemory { letters });
                self.forward(call);
            }

            Op::Picture => self.draw_stored_picture(call)?,
            Op::InlinePicture => self.draw_inline_picture(call)?,
            Op::ScreenSaverPicture => {
                if call.flag("picture") {
                    self.notice(Limit::SaverPicture);
                }
                self.forward(&with(call, "picture", 0));
            }
            Op::PatternArea | Op::PatternBox => self.draw_pattern(call)?,
            Op::BorderBox => self.draw_border_box(call)?,

            Op::AnimationStill => self.draw_still(call)?,
            Op::DefineAnimation => self.define_animation(call)?,
            Op::AnimationType
            | Op::AnimationTime
            | Op::AnimationNext
            | Op::AnimationPrevious
            | Op::AnimationShow
            | Op::AnimationRunTo => self.steer_animation(call)?,
            Op::DeleteAnimation => self.delete_animation(call),

            Op::DefineInstrument => self.define_instrument(call)?,
            Op::SetGauge(Gauge::Instrument)
            | Op::RedrawGauge(Gauge::Instrument)
            | Op::SendGauge(Gauge::Instrument)
            | Op::GaugeUserValue(Gauge::Instrument)
            | Op::TouchGauge(Gauge::Instrument)
            | Op::BrightnessGauge(Gauge::Instrument)
            | Op::AnalogGauge(Gauge::Instrument) => return self.steer_instrument(call),
            Op::DeleteGauge(Gauge::Instrument) => {
                self.delete_instrument(call.get_byte("number"), call.flag("erase"));
            }
            Op::RedrawAnalogGauges | Op::Brightness | Op::BrightnessUp | Op::BrightnessDown => {
                self.forward(call);
                return Ok(self.follow_instruments(call.op()));
            }

            Op::Key | Op::Switch | Op::PictureKey | Op::PictureSwitch | Op::MenuKey => {
                self.define_key(call)?;
            }
            Op::InvertKey | Op::SetSwitch | Op::SendSwitch => self.steer_key(call),
            Op::DeleteTouch | Op::DeleteTouchAt => self.delete_keys(call),

            // Settings that are remembered, since kitc draws by them or changes them for a while.
            Op::Orientation
            | Op::DisplayColours
            | Op::TerminalColours
            | Op::TerminalFont
            | Op::BlinkTime
            | Op::Font(_)
            | Op::Zoom(_)
            | Op::Angle(_)
            | Op::LineSpacing(_)
            | Op::Padding(_)
            | Op::TextColours(_)
            | Op::SpaceWidth
            | Op::TextMode
            | Op::TextPattern
            | Op::TextBlink
            | Op::StringCode
            | Op::LineColours
            | Op::LineWidth
            | Op::LineMode
            | Op::LinePattern
            | Op::LineBlink
            | Op::PatternColours
            | Op::BorderColours
            | Op::BorderStyle
            | Op::BitmapColours(_)
            | Op::BitmapZoom(_)
            | Op::BitmapAngle(_)
            | Op::BitmapMirror(_)
            | Op::BitmapTransparency(_)
            | Op::PictureMode
            | Op::PicturePattern
            | Op::PictureBlink
            | Op::BarColours
            | Op::BarPattern
            | Op::BarBorder
            | Op::BarLineWidth
            | Op::KeyBorder
            | Op::KeyBorderColours
            | Op::ButtonStyle
            | Op::ButtonColours
            | Op::LabelColours
            | Op::LabelOffset
            | Op::RadioGroup
            | Op::TouchInvert
            | Op::TouchBeep
            | Op::GaugeReporting => self.set(call),

            // These need nothing that is stored, apart from strings.
            Op::TerminalWindow
            | Op::TerminalOff
            | Op::TerminalOn
            | Op::CursorPosition
            | Op::CursorVisible
            | Op::SaveCursor
            | Op::RestoreCursor
            | Op::PrintVersion
            | Op::PrintInterface
            | Op::Contrast
            | Op::ClearDisplay
            | Op::FillDisplay
            | Op::FillDisplayColour
            | Op::InvertDisplay
            | Op::DisplayOff
            | Op::DisplayOn
            | Op::ShowClipboard
            | Op::ShowNormal
            | Op::ResetDisplay
            | Op::BlinkDisplayMode
            | Op::DefineColour
            | Op::ScreenSaver
            | Op::ScreenSaverDim
            | Op::ScreenSaverInvert
            | Op::ScreenSaverTrigger
            | Op::Text(_)
            | Op::VerticalText(_)
            | Op::TextInArea
            | Op::Point
            | Op::Line
            | Op::LineTo
            | Op::MoveTo
            | Op::Rectangle
            | Op::RoundedRectangle
            | Op::GraphX
            | Op::GraphY
            | Op::ClearArea
            | Op::FillArea
            | Op::FillAreaColour
            | Op::InvertArea
            | Op::CopyArea
            | Op::RoundedBox
            | Op::Frame
            | Op::FrameBox
            | Op::ClipboardPicture
            | Op::CompressHardcopy
            | Op::SaveDisplay
            | Op::SaveArea
            | Op::RestoreArea
            | Op::PasteArea
            | Op::BlinkClear
            | Op::BlinkInvert
            | Op::BlinkPattern
            | Op::ShiftedBlinkClear
            | Op::ShiftedBlinkInvert
            | Op::ShiftedBlinkPattern
            | Op::BlinkArea
            | Op::DefineBar(_)
            | Op::SetGauge(Gauge::Bar)
            | Op::RedrawGauge(Gauge::Bar)
            | Op::SendGauge(Gauge::Bar)
            | Op::DeleteGauge(Gauge::Bar)
            | Op::GaugeUserValue(Gauge::Bar)
            | Op::TouchGauge(Gauge::Bar)
            | Op::BrightnessGauge(Gauge::Bar)
            | Op::AnalogGauge(Gauge::Bar)
            | Op::MenuAutoOpen
            | Op::OpenMenu
            | Op::MenuNext
            | Op::MenuPrevious
            | Op::MenuCancel
            | Op::DrawingArea
            | Op::FreeArea
            | Op::TouchUpsideDown
            | Op::SendRadioGroup
            | Op::FieldKey
            | Op::VerticalFieldKey
            | Op::NumberFields
            | Op::ClearFields
            | Op::Backlight
            | Op::ToggleBacklight
            | Op::BrightnessFade
            | Op::WritePort
            | Op::ExtendedOutputs
            | Op::Pwm
            | Op::AnalogScale
            | Op::SendAnalogValue
            | Op::PrintAnalogValue
            | Op::DrawAnalogValue
            | Op::AnalogOutput
            | Op::AnalogRamp
            | Op::Buzzer
            | Op::SendVersion => _ = self.forward(call),
        }
        Ok(None)
    }

    fn route(&mut self, call: &Call) {
        let routing = &mut self.calls.routing;
        let before = routing.page;
        match call.op() {
            Op::SelectPage => routing.page = Page::new(call.get_byte("page")).unwrap_or(before),
            Op::SavePage => routing.saved_page = before,
            Op::RestorePage => routing.page = routing.saved_page,
            op => routing.set_enabled(call, op == Op::EnableMacros),
        }
        if routing.page != before {
            self.choose_objects_again();
        }
        if self.purpose == Purpose::Export
            && matches!(call.op(), Op::SelectPage | Op::DisableMacros)
        {
            self.notice(Limit::Routing {
                letters: call.command.letters,
            });
        }
    }
}
