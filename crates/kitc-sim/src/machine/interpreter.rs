//! Hands each command and each input to the part of the display that it concerns.

use std::collections::VecDeque;
use std::sync::Arc;

use kitc_device::{Action as A, Call, Contact, Family, Kind, MacroKind, Op, Page, Response, Topic};
use kitc_engine::{
    Angle, Effect, Engine, Instruction, Outcome, Point, Position, Problem, Settings, Store,
    field_rect, screen_rect,
};

use super::analog::Analog;
use super::areas::Areas;
use super::gauges::{GaugeId, Gauges};
use super::light::{Light, TimedSwitch};
use super::menu::Menus;
use super::ports::Ports;
use super::saver::Saver;
use super::screen::View;
use super::system::{Identity, SendBuffer, Sleep};
use super::terminal::Terminal;
use super::testing::Reached;
use super::touch::{Finger, TouchEvent};
use super::{Painter, graphics, pictures};
use crate::draw::Canvas;
use crate::report::Reports;
use crate::trace::{Event, PacketNumber, Sender, Trace};

/// Something to handle once no macro is running.
#[derive(Clone, Debug)]
pub enum Input {
    Host(Instruction, Option<PacketNumber>),
    HostMacro(MacroKind, u8),
    Page(Page),
    /// In the panel's coordinates.
    Touch(Contact, Point),
    /// The levels at the pins as they were, and as they are.
    Pins(u8, u8),
    MatrixKey(Option<u8>),
    Voltages,
    /// The display looks at its inputs for the first time, by itself.
    FirstPortScan,
    FirstAnalogScan,
}

impl Input {
    pub fn is_from_outside(&self) -> bool {
        !matches!(self, Self::FirstPortScan | Self::FirstAnalogScan)
    }
}

#[derive(Clone, Debug)]
pub struct Interpreter {
    pub engine: Engine,
    pub inputs: VecDeque<Input>,
    /// How many macros timers have started.
    pub timed_runs: u64,
    pub identity: Identity,
    pub reports: Reports,
    pub trace: Trace,
    pub reached: Reached,
    pub sent: SendBuffer,
    pub canvas: Canvas,
    pub view: View,
    pub terminal: Terminal,
    pub saver: Saver,
    gauges: Gauges,
    pub areas: Areas,
    pub menus: Menus,
    pub finger: Finger,
    pub light: Light,
    pub buzzer: TimedSwitch,
    pub ports: Ports,
    pub analog: Analog,
    /// The bus address, if a command has set one.
    pub address: Option<u8>,
    pub sleep: Option<Sleep>,
}

impl Interpreter {
    pub fn new(store: Arc<Store>, identity: Identity) -> Self {
        let (device, engine) = (store.device, Engine::new(store));
        Self {
            inputs: VecDeque::new(),
            timed_runs: 0,
            identity,
            reports: Reports::default(),
            trace: Trace::default(),
            reached: Reached::default(),
            sent: SendBuffer::new(device),
            canvas: Canvas::new(screen_rect(device, Angle::None).size(), !device.is_colour()),
            view: View::default(),
            terminal: Terminal::new(device),
            saver: Saver::default(),
            gauges: Gauges::default(),
            areas: Areas::new(&engine),
            menus: Menus::default(),
            finger: Finger::default(),
            light: Light::new(device, None),
            buzzer: TimedSwitch::default(),
            ports: Ports::new(device),
            analog: Analog::default(),
            address: None,
            sleep: None,
            engine,
        }
    }

    /// A restart changes neither what is wired to the pins nor the saved settings.
    pub fn carry_over(&mut self, before: &Self) {
        (self.ports.pins, self.analog.inputs) = (before.ports.pins, before.analog.inputs);
        self.light = Light::new(self.engine.device, Some(&before.light));
        self.trace = before.trace.continued();
        self.reached = before.reached.continued();
        self.canvas.keeps_letters = before.canvas.keeps_letters;
    }

    /// Carries out an instruction, handles an input or fires a timer, and says whether any was due.
    pub fn step(&mut self) -> bool {
        let instruction = self.engine.next_instruction();
        let within = self.engine.calls.position();
        let outcome = if let Some(instruction) = instruction {
            if let Some(position) = within {
                self.trace_macro(position, &instruction);
            }
            self.perform(instruction)
        } else if let Some(input) = self.inputs.pop_front() {
            self.trace.is_timed = false;
            self.handle(input)
        } else if let Some(effect) = self.engine.fire_timer() {
            self.timed_runs += u64::from(!matches!(effect, Ok(Effect::Show(_))));
            self.trace.is_timed = true;
            if let Ok(Effect::Show(frame)) = &effect {
                self.canvas.origin = self.trace.origin_of_animation(frame.corner);
            }
            effect.and_then(|effect| self.show(effect))
        } else {
            return false;
        };
        if let Err(problem) = outcome {
            self.reports.add(problem, within);
        }
        self.trace_results();
        if self.canvas.keeps_letters {
            self.note_reach(within);
        }
        true
    }

    pub fn trace_results(&mut self) {
        let sent = self.sent.latest.drain(..).map(Event::Sent);
        for event in sent.chain(self.reports.latest.drain(..).map(Event::Report)) {
            self.trace.add(self.engine.now, || event);
        }
    }

    fn trace_macro(&mut self, position: Position, instruction: &Instruction) {
        let (id, now) = (position.id, self.engine.now);
        if position.index == 0 {
            let (depth, is_timed) = (self.engine.calls.depth(), self.trace.is_timed);
            self.trace.add(now, || Event::Macro {
                id,
                depth,
                is_timed,
            });
        }
        self.canvas.origin = self.trace.origin(Sender::Macro(position), instruction, now);
    }

    /// Every command passes through here, whether it comes from a macro or from the host.
    fn perform(&mut self, instruction: Instruction) -> Outcome {
        let call = match instruction {
            Instruction::Call(call) => call,
            Instruction::Terminal(byte) => return self.print(&[byte]),
            Instruction::Invalid(problem) => return Err(problem),
        };
        let within = self.engine.calls.position();
        let mut report = |problem| self.reports.add(problem, within);
        // Coordinates past the edge are common in real projects, and are not reported.
        let orientation = self.engine.settings.orientation.orientation();
        let call = call.clamped(orientation);
        for outside in call.out_of_range(orientation) {
            let (letters, cause) = (call.command.letters, outside.to_string());
            report(Problem::OutOfRange { letters, cause });
        }
        let expanded = self.engine.expand_text(&call, report);
        // Text costs time even where none of it lands on the screen.
        let texts = expanded.iter().flat_map(|expanded| [&*call, expanded]);
        self.canvas.work +=
            16 * texts.filter_map(Call::data).map(<[u8]>::len).sum::<usize>() as u64;
        let call = expanded.as_ref().unwrap_or(&call);
        match self.engine.execute(call)? {
            Effect::Other(action) => self.execute(action, call),
            effect => self.show(effect),
        }
    }

    /// Brings the parts in line with what the engine has done.
    fn show(&mut self, effect: Effect) -> Outcome {
        let painter = &mut Painter::new(&self.engine, &mut self.canvas, &mut self.reports);
        match effect {
            Effect::Show(frame) => painter.draw_sprite(&frame),
            Effect::Erase(area) => painter.erase(area),
            Effect::Setting(A::Orientation(angle)) => {
                self.canvas.turn(angle.into());
                self.terminal.turn(angle.into());
            }
            Effect::Setting(A::TerminalFont(_)) => _ = self.terminal.load_font(painter)?,
            Effect::Setting(A::PortScan(_)) => self.start_port_scan(),
            // Inferred: the first scan counts as a change, so that macros show the present state.
            Effect::Setting(A::AnalogScan(_)) if self.engine.awaits_voltages() => {
                self.inputs.push_back(Input::FirstAnalogScan);
            }
            _ => {}
        }
        Ok(())
    }

    /// A command that concerns several parts is carried out here, and the others by their part.
    fn execute(&mut self, action: A, call: &Call) -> Outcome {
        let (engine, sent, areas) = (&self.engine, &mut self.sent, &mut self.areas);
        let (now, title) = (engine.now, &engine.store.title);
        let painter = &mut Painter::new(engine, &mut self.canvas, &mut self.reports);
        match action {
            A::PrintVersion => self.terminal.print(&self.identity.version, painter),
            A::PrintProjectName => self.terminal.print(title, painter),
            A::PrintAnalogValue(channel) => self.print(&self.analog.user_value(channel, now))?,
            A::PrintInterface => {
                let address = self.address.unwrap_or(7);
                self.print(format!("RS232,115200 baud,ADR:${address:02X}").as_bytes())?;
            }
            A::PrintInfo => self.print_info(),

            A::DisplayOff | A::DisplayOn => self.view.is_hidden = action == A::DisplayOff,
            A::ShowClipboard | A::ShowNormal => self.view.shows_clipboard = action != A::ShowNormal,
            A::BlinkArea(_) => self.terminal.execute(action, painter)?,
            A::ScreenSaver(_)
            | A::ScreenSaverDim(_)
            | A::ScreenSaverPicture(..)
            | A::ScreenSaverInvert(_)
            | A::ScreenSaverTrigger(_) => self.saver.execute(action, engine)?,

            A::SetGauge(kind, new) => self.set_gauge(GaugeId(kind, new.number), new.value)?,
            A::SendGauge(kind, number) => self.gauges.send(GaugeId(kind, number), sent)?,
            A::TouchGauge(..) => self.gauges.execute(action, call, painter, areas)?,
            A::RedrawAnalogGauges(channel) => {
                let (mut tied, value) = self.analog.gauges_of(channel, now);
                tied.retain(|id| self.gauges.get(*id).is_ok());
                for id in tied {
                    self.set_gauge(id, value)?;
                }
            }
            A::MenuSend => {
                let index = self.menus.close(areas, painter);
                sent.send(Response::Menu(
                    index.map_or(0, |index| index.wrapping_add(1)),
                ))?;
            }
            A::MenuRun(first) => {
                if let Some(index) = self.menus.close(areas, painter) {
                    let number = first.wrapping_add(index);
                    self.engine.call(Kind::Macro(MacroKind::Menu), number)?;
                }
            }
            // With its keys off, the KIT does not answer. Inferred: with none held, the code is 0.
            A::SendKey if engine.settings.touch_mode == 0 => {}
            A::SendKey => {
                let key = self.finger.held(areas).and_then(|area| area.key);
                sent.send(Response::HeldKey(key.map_or(0, |key| key.codes.down)))?;
            }

            A::Buzzer(state) => self.buzzer.set(state, now),
            A::SendBytes(data) => sent.send(Response::Bytes(data.to_vec()))?,
            A::SendVersion => sent.send(Response::Version(self.identity.version.clone()))?,
            A::SendProjectName => sent.send(Response::Title(title.clone()))?,
            A::SendInfo => sent.send(Response::Info(self.identity.info(engine.device)))?,
            A::SetAddress(address) | A::SerialSettings(_, address, _) => {
                self.address = Some(address)
            }
            A::PowerDown(depth, wake) => self.sleep = Some(Sleep::new(depth, wake)),

            A::BlinkDisplayMode(1..) => {
                return Err(Problem::Unsimulated("a display mode other than blinking"));
            }
            A::CalibrateTouch => return Err(Problem::Unsimulated("calibrating the touch panel")),
            // These concern the panel's electronics, its mounting or the wire, and show nothing.
            A::Contrast(_) | A::ResetDisplay | A::BlinkDisplayMode(0) | A::TouchUpsideDown(_) => {}
            A::Select(_) | A::Deselect(_) | A::SpiSettings(..) | A::I2cSettings(..) => {}

            _ => match call.command.topic {
                Topic::Terminal => self.terminal.execute(action, painter),
                Topic::Pictures => pictures::execute(action, call, painter, sent),
                Topic::Bars | Topic::Instruments => {
                    self.gauges.execute(action, call, painter, areas)
                }
                Topic::Menus => {
                    self.menus
                        .execute(action, self.finger.place.is_some(), areas, painter)
                }
                Topic::Touch => areas.execute(action, painter, sent),
                Topic::Keyboard => Err(Problem::Unsimulated("the touch keyboard")),
                Topic::Backlight => self.light.execute(action, &mut self.gauges, painter),
                Topic::Ports => self.ports.execute(action, &engine.settings, sent),
                Topic::Analog => self.analog.execute(action, call, painter, sent),
                _ => graphics::execute(action, painter),
            }?,
        }
        Ok(())
    }

    fn print(&mut self, text: &[u8]) -> Outcome {
        let painter = &mut Painter::new(&self.engine, &mut self.canvas, &mut self.reports);
        self.terminal.print(text, painter);
        Ok(())
    }

    /// This first resets the terminal, with its colours.
    fn print_info(&mut self) {
        self.engine.settings.terminal = Settings::new(self.engine.device).terminal;
        let painter = &mut Painter::new(&self.engine, &mut self.canvas, &mut self.reports);
        self.terminal.reset(painter);
        let info = self.identity.printed_info(&self.engine.store.title);
        self.terminal.print(&info, painter);
    }

    /// Sets a gauge, and with it the light or the analogue output that is tied to it.
    fn set_gauge(&mut self, id: GaugeId, value: u8) -> Outcome {
        let painter = &mut Painter::new(&self.engine, &mut self.canvas, &mut self.reports);
        let gauge = self.gauges.get(id)?;
        let shown = gauge.show(value, painter);
        painter.note(shown);
        self.light
            .follow_gauge(id, gauge.level.value, self.engine.now);
        self.analog.follow_gauge(id, gauge.level.value);
        Ok(())
    }

    fn handle(&mut self, input: Input) -> Outcome {
        let engine = &mut self.engine;
        if matches!(input, Input::Host(..) | Input::HostMacro(..)) {
            engine.timers.stop_automatic();
            self.saver.note_activity(Saver::HOST, engine.now);
        }
        // What comes from outside is finite, however much of it there is.
        if input.is_from_outside() {
            self.canvas.work = 0;
        }
        match input {
            Input::Host(instruction, packet) => {
                self.canvas.origin =
                    self.trace
                        .origin(Sender::Host(packet), &instruction, engine.now);
                self.perform(instruction)?
            }
            Input::HostMacro(kind, number) => engine.call(Kind::Macro(kind), number)?,
            Input::Page(page) => engine.calls.routing.page = page,
            Input::Touch(contact, point) => self.touch(contact, point)?,
            Input::Pins(old, new) => {
                let [old, new] = [old, new].map(|pins| self.ports.read(pins, &engine.settings));
                let scans =
                    engine.settings.scans_port && engine.device.command_for(Op::PortScan).is_some();
                if scans && old != new && !engine.handle_inputs(old, new) {
                    self.sent.send(Response::Port(new))?;
                }
            }
            Input::MatrixKey(key) => self.press_matrix_key(key)?,
            Input::Voltages | Input::FirstAnalogScan => {
                let readings = [1, 2].map(|channel| self.analog.reading(channel, engine.now));
                engine.handle_voltages(readings);
            }
            Input::FirstPortScan => self.start_port_scan(),
        }
        Ok(())
    }

    /// The KIT runs the port macro for its inputs as soon as it starts to watch them.
    fn start_port_scan(&mut self) {
        let engine = &mut self.engine;
        if engine.device.family == Family::Kit && engine.settings.scans_port {
            let levels = self.ports.read(self.ports.pins, &engine.settings);
            engine.start(Kind::Macro(MacroKind::Port), levels);
        }
    }

    /// `None` releases the key. The KIT's keys take the place of its touch fields.
    fn press_matrix_key(&mut self, key: Option<u8>) -> Outcome {
        let (engine, keys) = (&mut self.engine, self.ports.matrix_keys);
        let is_kit = engine.device.family == Family::Kit;
        match key {
            Some(key) if !(1..=keys).contains(&key) => Err(Problem::undefined("matrix key", key)),
            Some(key) if is_kit => {
                self.touch(Contact::Down, field_rect(self.engine.device, key).centre())
            }
            None if is_kit => self.touch(Contact::Up, Point::default()),
            _ if keys == 0 || engine.start_for_event(MacroKind::Matrix, key.unwrap_or(0)) => Ok(()),
            _ => key.map_or(Ok(()), |key| self.sent.send(Response::Matrix(key))),
        }
    }

    fn touch(&mut self, mut contact: Contact, point: Point) -> Outcome {
        self.saver.note_activity(Saver::TOUCH, self.engine.now);
        // A release that was missed comes first, with its macro.
        if contact == Contact::Down && self.finger.place.is_some() {
            self.inputs.push_front(Input::Touch(contact, point));
            contact = Contact::Up;
        }
        let touch = (contact, self.canvas.to_upright(point));
        self.canvas.origin = self.trace.touched.take();
        let painter = &mut Painter::new(&self.engine, &mut self.canvas, &mut self.reports);
        let events = self
            .finger
            .touch(touch, &mut self.areas, &mut self.menus, painter);
        self.trace.touched.clone_from(&self.canvas.origin);
        events.into_iter().try_for_each(|event| self.react(event))
    }

    fn react(&mut self, event: TouchEvent) -> Outcome {
        let engine = &mut self.engine;
        match event {
            TouchEvent::Respond(Response::Touch(code)) if !engine.handle_touch_code(code) => {}
            TouchEvent::Respond(Response::Menu(code))
                if engine.start_for_event(MacroKind::Menu, code) => {}
            TouchEvent::Respond(response) => self.sent.send(response)?,
            TouchEvent::KeyPressed if engine.settings.touch_beeps => self.buzzer.beep(engine.now),
            TouchEvent::KeyReleased if engine.device.family == Family::Kit => {
                engine.start_for_event(MacroKind::Touch, 0);
            }
            TouchEvent::KeyPressed | TouchEvent::KeyReleased => {}
            TouchEvent::Gauge(id, contact, point) => {
                let (gauge, is_up) = (self.gauges.get(id)?, contact == Contact::Up);
                self.canvas.origin.clone_from(&gauge.origin);
                let (old, new) = (gauge.level.value, gauge.value_at(point));
                let is_new = !is_up && (contact == Contact::Down || old != new);
                if !is_up {
                    self.set_gauge(id, new)?;
                }
                if self.engine.settings.reports_gauge(is_new, is_up) {
                    self.gauges.send(id, &mut self.sent)?;
                }
            }
        }
        Ok(())
    }
}
