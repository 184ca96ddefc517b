//! Turns the commands of macros into commands that need nothing of the project in the display.

mod dots;
mod faces;
mod instruments;
mod keys;
mod pictures;
mod reset;
mod sender;
mod settings;

use kitc_device::Artwork::Animation;
use kitc_device::{Action as A, Call, Family, Firmware, Gauge, Kind, Op, Response};
use kitc_engine::{Effect, Images, Key, PixelColour, Rect, border_pixels, pattern_pixel};
use kitc_link::Program;

pub use self::sender::{Purpose, Sender};
pub use self::settings::subject;
use crate::Limit;
use crate::notice::Outcome;

/// `#YH 250` makes the eDIP320 keep its brightness for the next power-on.
const KEEP_BRIGHTNESS: u8 = 250;
/// The longest title whose response fits in one `#SB`.
const MAX_TITLE: usize = 252;

#[derive(Clone)]
pub struct Flattener {
    pub sender: Sender,
    pub keys: keys::Keys,
    pub instruments: instruments::Instruments,
}

impl Flattener {
    /// Its first output brings a display into its state after power-on.
    pub fn new(program: &Program, purpose: Purpose, firmware: Option<Firmware>) -> Self {
        let mut sender = Sender::new(program, purpose, firmware);
        reset::reset_display(&mut sender);
        sender.notice_fonts();
        Self {
            keys: keys::Keys::new(&sender.engine.store),
            instruments: instruments::Instruments::new(&sender.engine.store),
            sender,
        }
    }

    /// Carries out a command of the project, or says why that cannot be done.
    pub fn perform(&mut self, call: &Call) {
        let call = self.sender.with_plain_text(call);
        let engine = &mut self.sender.engine;
        let page = engine.calls.routing.page;
        let clamped = call.clamped(engine.settings.orientation.orientation());
        let effect = engine.execute(&clamped);
        if engine.calls.routing.page != page {
            self.sender.choose_objects_again();
        }
        if effect.is_ok() && matches!(call.op(), Op::AnimationStill | Op::DefineAnimation) {
            let style = [
                Op::BitmapTransparency,
                Op::BitmapZoom,
                Op::BitmapMirror,
                Op::BitmapAngle,
                Op::BitmapColours,
            ];
            self.sender.depend_on(style.map(|op| op(Animation)));
        }
        match effect {
            Ok(Effect::Setting(A::TouchEnable(mode))) => self.enable_touch(mode, &call),
            Ok(Effect::Setting(_)) => self.sender.set(&call),
            Ok(Effect::Other(action)) => {
                let outcome = self.flatten(action, &call);
                self.sender.note(outcome);
            }
            effect => self.show(effect),
        }
    }

    /// Shows what the engine has done to an animation, or reports why it could do nothing.
    pub fn show(&mut self, effect: kitc_engine::Outcome<Effect>) {
        let outcome = match effect {
            Ok(Effect::Show(frame)) => pictures::draw(&mut self.sender, &frame),
            Ok(Effect::Erase(area)) => return self.sender.send_area(A::ClearArea, area),
            other => other.map(drop).map_err(Limit::from),
        };
        self.sender.note(outcome);
    }

    /// A KIT that keeps its codes still runs touch macros, for which a player needs the codes.
    fn enable_touch(&mut self, mode: u8, call: &Call) {
        let is_live = self.sender.purpose == Purpose::Live;
        let sending = self.sender.device.call(A::TouchEnable(mode.min(1)));
        self.sender
            .forward(sending.as_ref().filter(|_| is_live).unwrap_or(call));
    }

    /// `action` has its coordinates clamped to the screen, and `call` is as the project has it.
    fn flatten(&mut self, action: A, call: &Call) -> Outcome {
        let (sender, instruments) = (&mut self.sender, &mut self.instruments);
        let (device, engine, letters) = (sender.device, &sender.engine, call.command.letters);
        if let Some((key, look)) = Key::defined_by(action, engine)? {
            return self.keys.define(sender, call, key, look);
        }
        match action {
            _ if is_persistent(action, device.family) => return Err(Limit::Persistent { letters }),
            _ if disconnects(action) && sender.purpose == Purpose::Live => {
                return Err(Limit::Disconnects { letters });
            }
            A::SendBytes(data) => sender.respond(Response::Bytes(data.to_vec())),
            A::SendProjectName => {
                let title = engine.store.title.iter().copied().take(MAX_TITLE);
                sender.respond(Response::Title(title.collect()));
            }
            A::PrintProjectName => sender.print(&engine.store.title.clone()),
            // `#ZT` is for macros only, and a host sends the text alone.
            A::TerminalText(text) => sender.print(text),
            A::PrintInfo | A::SendInfo => {
                sender.notice(Limit::DescribesMemory { letters });
                sender.forward(call);
            }

            A::Picture(at, number) => {
                let images = engine.store.images(engine.id(Kind::Picture, number))?;
                pictures::draw_as_set(sender, at, &images)?;
            }
            A::InlinePicture(at, data) if !device.takes_inline_pictures() => {
                pictures::draw_as_set(sender, at, &Images::inline(device, data)?)?;
            }
            A::ScreenSaverPicture(1.., seconds) => {
                sender.notice(Limit::SaverPicture);
                sender.send(A::ScreenSaverPicture(0, seconds));
            }
            A::PatternArea(area, number @ 1..) | A::PatternBox(area, number @ 1..)
                if sender.is_custom(Kind::Pattern, number) =>
            {
                draw_pattern(sender, area.into(), number, call.op() == Op::PatternBox)?;
            }
            A::BorderBox(area) => {
                let (style, area) = (engine.settings.border, area.into());
                let Some(border) = sender.custom_border(Op::BorderStyle, style.number)? else {
                    sender.forward(call);
                    return Ok(());
                };
                sender.depend_on([Op::BorderColours]);
                pictures::paint(sender, area, border_pixels(&border, style, area, false))?;
            }

            A::DefineInstrument(args) => instruments.define(sender, args)?,
            A::DeleteGauge(Gauge::Instrument, number, erase) => {
                instruments.delete(sender, number, erase)
            }
            _ if instruments.control(sender, action, letters)? => {}

            A::InvertKey(code) | A::SetSwitch(code, _) | A::SendSwitch(code) => {
                self.keys.control(sender, call, code);
            }
            A::DeleteTouch(code, _) => {
                self.keys.delete_with(sender, call, code);
                instruments.forget_touch(|_| code == 0);
            }
            A::DeleteTouchAt(at, _) => {
                let is_key = !self.keys.areas.delete_at(at).is_empty();
                instruments.forget_touch(|rect| !is_key && rect.contains(at));
                sender.emit(call);
            }

            // The other commands need nothing that is stored.
            _ => sender.forward(call),
        }
        Ok(())
    }
}

/// Whether a command would store a setting in the display.
fn is_persistent(action: A, family: Family) -> bool {
    match action {
        A::SaveBrightness | A::CalibrateTouch | A::CalibrateAnalog(..) => true,
        A::Brightness(KEEP_BRIGHTNESS) => family == Family::Edip320,
        // Inferred: the KIT, which has no address pins, keeps its address.
        A::SetAddress(_) => family == Family::Kit,
        A::SerialSettings(.., save) | A::SpiSettings(_, save) | A::I2cSettings(_, save) => save,
        _ => false,
    }
}

/// Whether the display may no longer answer after a command.
fn disconnects(action: A) -> bool {
    use Op::{Deselect, I2cSettings, PowerDown, Select, SerialSettings, SetAddress, SpiSettings};
    let interface = [SerialSettings, SpiSettings, I2cSettings];
    interface.contains(&action.op())
        || [SetAddress, Select, Deselect, PowerDown].contains(&action.op())
}

/// Inferred: a box has a thin outline in the pattern's foreground colour.
fn draw_pattern(sender: &mut Sender, area: Rect, number: u8, is_box: bool) -> Outcome {
    let engine = &sender.engine;
    let pattern = engine.store.pattern(engine.id(Kind::Pattern, number))?;
    let (ink, outline) = (engine.settings.pattern, i32::from(is_box));
    sender.depend_on([Op::PatternColours]);
    pictures::paint(sender, area, |place| {
        match area.inset(outline, outline).contains(place) {
            true => pattern_pixel(&pattern, ink, place),
            false => PixelColour::Palette(ink.fg),
        }
    })
}
