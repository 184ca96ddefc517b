//! A display as its users see it: inputs go in, time passes, and the screen can be looked at.

mod analog;
mod areas;
mod bar;
mod gauges;
mod graphics;
mod interpreter;
mod key_look;
mod light;
mod menu;
mod painter;
mod pictures;
mod ports;
mod saver;
mod scheduler;
mod screen;
mod system;
mod terminal;
mod testing;
mod touch;
mod tracing;

use std::sync::Arc;
use std::time::Duration;

use kitc_assets::Bitmap;
use kitc_device::{Call, Contact, Device, Kind, MacroKind, ObjectId, Page};
use kitc_engine::{Engine, Instruction, Outcome, Point, Problem, Store};
use kitc_link::{Image, Program, ReadError};

pub use self::analog::full_scale_millivolts;
pub use self::areas::{TouchArea, TouchKind};
use self::interpreter::{Input, Interpreter};
use self::painter::Painter;
pub use self::ports::Outputs;
use self::scheduler::Scheduler;
use self::screen::Panel;
pub use self::screen::ScreenStamp;
pub use self::system::Identity;
pub use self::testing::Reached;
use crate::{PacketNumber, Report, Stimulus};

/// What a part answers to a command that it does not know. A test runs every command to find these.
const UNKNOWN_COMMAND: Outcome = Err(Problem::Unsimulated("this command"));

/// A display that runs in virtual time: the same calls always give the same result.
///
/// Drawing takes no time. Whatever a call sets off has happened when it returns, up to the first
/// `#X` wait; the rest follows as [`Machine::advance`] lets time pass. A clone is cheap, and shares
/// the stored objects.
#[derive(Clone, Debug)]
pub struct Machine {
    parts: Interpreter,
    /// The start of a command from the host whose end has not arrived.
    received: Vec<u8>,
    scheduler: Scheduler,
}

impl Machine {
    /// The most time that one call of [`Machine::advance`] lets pass.
    pub const MAX_ADVANCE: Duration = Duration::from_secs(24 * 60 * 60);

    /// A display that holds `program` and has just been switched on.
    pub fn new(program: &Program) -> Self {
        let mut machine = Self::halted(program, Identity::new(program.device));
        machine.power_on();
        machine
    }

    /// A display that holds `image` and has just been switched on.
    pub fn from_image(image: &Image) -> Result<Self, ReadError> {
        let mut machine = Self::halted(&image.program()?, Identity::holding(image));
        machine.power_on();
        Ok(machine)
    }

    /// A display that has started without its power-on macro, as with the pin DPOM low.
    pub fn halted(program: &Program, identity: Identity) -> Self {
        Self::holding(Store::of(program), identity)
    }

    /// A display as it is sold: the standard fonts, patterns and borders, and no macros.
    pub fn blank(device: &'static Device) -> Self {
        Self::holding(Store::factory(device), Identity::new(device))
    }

    fn holding(store: Store, identity: Identity) -> Self {
        Self {
            parts: Interpreter::new(Arc::new(store), identity),
            received: Vec::new(),
            scheduler: Scheduler::default(),
        }
    }

    /// Takes over what is wired to the pins, and the saved settings. Starts no macro.
    pub(crate) fn carry_over(&mut self, before: &Self) {
        self.parts.carry_over(&before.parts);
    }

    /// Switches the display off and on again.
    pub fn power_on(&mut self) {
        self.restart(self.device().power_on_macro());
    }

    /// Pulls the reset pin. A display without a reset macro of its own starts as at power-on.
    pub fn reset(&mut self) {
        self.note_stimulus(Stimulus::Reset);
        if self.device().stores(Kind::Macro(MacroKind::Reset)) {
            self.restart(ObjectId::system(MacroKind::Reset));
        } else {
            self.power_on();
        }
    }

    fn restart(&mut self, first_macro: ObjectId) {
        let fresh = Interpreter::new(
            Arc::clone(&self.engine().store),
            self.parts.identity.clone(),
        );
        let before = std::mem::replace(&mut self.parts, fresh);
        self.parts.carry_over(&before);
        self.parts.reports = before.reports;
        self.received.clear();
        self.parts
            .engine
            .start(first_macro.kind, first_macro.number);
        self.submit([Input::FirstPortScan]);
    }

    pub(crate) fn engine(&self) -> &Engine {
        &self.parts.engine
    }

    pub fn device(&self) -> &'static Device {
        self.engine().device
    }

    /// What the memory holds, in order of kind, number and page.
    pub fn objects(&self) -> impl Iterator<Item = ObjectId> {
        self.engine().store.ids()
    }

    /// Whether the display finds this object on the page that is selected.
    pub fn holds(&self, kind: Kind, number: u8) -> bool {
        self.engine().holds(kind, number)
    }

    pub fn page(&self) -> Page {
        self.engine().calls.routing.page
    }

    /// For when the memory has been written since the start.
    pub fn set_identity(&mut self, identity: Identity) {
        self.parts.identity = identity;
    }

    /// The bus address, if a command has set one since the start.
    pub fn address(&self) -> Option<u8> {
        self.parts.address
    }

    /// Takes one command from the host.
    pub fn execute(&mut self, call: &Call) {
        self.take_from_host([Instruction::checked(call)], None);
    }

    /// Takes characters and control codes for the terminal from the host.
    pub fn write_terminal(&mut self, bytes: &[u8]) {
        let instructions = bytes.iter().copied().map(Instruction::Terminal);
        self.take_from_host(instructions, None);
    }

    /// Takes any piece of the host's stream, without packets around it: commands in binary or
    /// ASCII mode, and text. For tests of the drawing: a real host talks to a `VirtualDisplay`.
    pub fn receive(&mut self, bytes: &[u8]) {
        self.received.extend_from_slice(bytes);
        let (instructions, length) = Instruction::read_all(self.device(), &self.received);
        self.received.drain(..length);
        self.take_from_host(instructions, None);
    }

    pub(crate) fn take_from_host(
        &mut self,
        instructions: impl IntoIterator<Item = Instruction>,
        packet: Option<PacketNumber>,
    ) {
        let inputs = instructions.into_iter();
        self.submit(inputs.map(|instruction| Input::Host(instruction, packet)));
    }

    /// Runs a macro of the selected page, as the host's `#MN` and its kin do.
    pub fn run_macro(&mut self, kind: MacroKind, number: u8) {
        self.submit([Input::HostMacro(kind, number)]);
    }

    /// As the host's `#MK` does. Nothing is drawn again.
    pub fn select_page(&mut self, page: Page) {
        self.submit([Input::Page(page)]);
    }

    /// Empties the send buffer.
    pub fn take_sent(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.parts.sent.bytes)
    }

    /// The reports since the last call. Each is made once, however often its cause recurs.
    pub fn take_reports(&mut self) -> Vec<Report> {
        std::mem::take(&mut self.parts.reports.new)
    }

    /// Puts a finger on the panel. A point outside it counts as the nearest on it.
    pub fn touch_down(&mut self, point: Point) {
        self.submit([Input::Touch(Contact::Down, point)]);
    }

    pub fn touch_drag(&mut self, point: Point) {
        self.submit([Input::Touch(Contact::Drag, point)]);
    }

    pub fn touch_up(&mut self) {
        self.submit([Input::Touch(Contact::Up, Point::default())]);
    }

    /// Touches the panel and lets go at once.
    pub fn tap(&mut self, point: Point) {
        self.submit([Contact::Down, Contact::Up].map(|contact| Input::Touch(contact, point)));
    }

    /// What answers to a touch, later areas lying over earlier ones. While a touch menu is open,
    /// that is its items alone.
    pub fn touch_areas(&self) -> Vec<TouchArea> {
        let parts = &self.parts;
        let is_enabled = parts.engine.settings.touch_mode != 0 && !self.is_asleep();
        let mut areas = parts
            .menus
            .describe()
            .unwrap_or_else(|| parts.areas.describe());
        areas.retain_mut(|area| {
            area.rect = parts.canvas.on_panel(area.rect);
            is_enabled && !area.rect.is_empty()
        });
        testing::mark_shared_labels(&mut areas, self.device());
        areas
    }

    /// The levels at the digital inputs, input 1 in the lowest bit. Open inputs are high.
    pub fn inputs(&self) -> u8 {
        self.parts.ports.pins
    }

    pub fn set_inputs(&mut self, levels: u8) {
        let old = std::mem::replace(&mut self.parts.ports.pins, levels);
        if old != levels {
            self.submit([Input::Pins(old, levels)]);
        }
    }

    /// How many keys the key matrix has, as `#YM` has defined it. The KIT's always has 15.
    pub fn matrix_keys(&self) -> u8 {
        self.parts.ports.matrix_keys
    }

    /// Keys are numbered from 1.
    pub fn press_matrix_key(&mut self, key: u8) {
        self.submit([Input::MatrixKey(Some(key))]);
    }

    pub fn release_matrix_key(&mut self) {
        self.submit([Input::MatrixKey(None)]);
    }

    /// The voltages at AIN1 and AIN2, in mV.
    pub fn analog_inputs(&self) -> [u16; 2] {
        self.parts.analog.inputs.millivolts
    }

    /// A voltage above [`full_scale_millivolts`] counts as that.
    pub fn set_analog_inputs(&mut self, millivolts: [u16; 2]) {
        let most = full_scale_millivolts(self.device()).unwrap_or(0);
        let millivolts = millivolts.map(|voltage| voltage.min(most));
        if std::mem::replace(&mut self.parts.analog.inputs.millivolts, millivolts) != millivolts {
            self.submit([Input::Voltages]);
        }
    }

    pub fn outputs(&self) -> Outputs {
        let (parts, now) = (&self.parts, self.now());
        let is_lit = parts.sleep.is_none_or(|sleep| sleep.keeps_light);
        let percent =
            u16::from(parts.light.percent(now)) * u16::from(parts.saver.percent(now)) / 100;
        Outputs {
            port: parts.ports.outputs,
            extended: parts.ports.extended,
            buzzer: parts.buzzer.is_on(now),
            backlight: if is_lit { percent.min(150) as u8 } else { 0 },
            pwm: parts.ports.pwm,
            millivolts: parts.analog.output.millivolts(now),
        }
    }

    /// Whether `#PD` has powered it down.
    pub fn is_asleep(&self) -> bool {
        self.parts.sleep.is_some()
    }

    /// Pulls the wake-up pin low.
    pub fn pull_wake_pin(&mut self) {
        if self.parts.sleep.is_some_and(|sleep| sleep.pin_wakes) {
            self.note_stimulus(Stimulus::Wake);
            self.scheduler.wake(&mut self.parts, MacroKind::WakeupPin);
            self.scheduler.run(&mut self.parts);
        }
    }

    pub(crate) fn panel(&self) -> Panel<'_> {
        let (parts, mut view) = (&self.parts, self.parts.view);
        view.is_hidden |= parts.sleep.is_some_and(|sleep| !sleep.keeps_picture);
        Panel {
            engine: &parts.engine,
            canvas: &parts.canvas,
            terminal: &parts.terminal,
            saver: &parts.saver,
            view,
        }
    }

    /// The panel's pixels, as if its light were fully on. On a monochrome display a pixel's value
    /// is 1 if it is set, and the palette has the panel's two colours.
    pub fn screen(&self) -> Bitmap {
        self.panel().picture(self.panel().phase())
    }

    /// [`Machine::screen`] as a user sees it who has mounted the display to suit its orientation.
    pub fn upright_screen(&self) -> Bitmap {
        self.panel().upright(self.screen())
    }

    /// Where on the panel a point of [`Machine::upright_screen`], or of a command, lies.
    pub fn to_panel(&self, point: Point) -> Point {
        self.parts.canvas.to_panel(point)
    }

    /// The inverse of [`Machine::to_panel`], for a point on the panel.
    pub fn to_upright(&self, point: Point) -> Point {
        self.parts.canvas.to_upright(point)
    }

    /// A cheap way to tell whether the screen needs showing again.
    pub fn screen_stamp(&self) -> ScreenStamp {
        self.panel().stamp(self.scheduler.changes)
    }

    /// Virtual time since power-on or reset.
    pub fn now(&self) -> Duration {
        self.engine().now
    }

    /// Whether a wait holds the display up, so that input has to queue. A macro that has been
    /// reported as endless does not count: any input stops it.
    pub fn is_busy(&self) -> bool {
        self.engine().is_busy()
    }

    /// Lets time pass.
    pub fn advance(&mut self, time: Duration) {
        self.scheduler.advance(&mut self.parts, time);
    }

    /// Lets time pass until the macro that is running has ended, and all input has been dealt with.
    /// Timed macros that start afterwards are not waited for, since they may never end.
    pub fn finish(&mut self) {
        self.scheduler.finish(&mut self.parts);
    }

    /// Ends the running macro, automatic macros and processes, and drops the input that is queued.
    pub fn stop_macros(&mut self) {
        self.parts.engine.stop_macros();
        self.parts.inputs.clear();
    }

    pub(crate) fn next_macro_due(&self) -> Option<Duration> {
        scheduler::next_macro_due(&self.parts)
    }

    fn submit(&mut self, inputs: impl IntoIterator<Item = Input>) {
        if self.parts.trace.is_on {
            let inputs = Vec::from_iter(inputs);
            inputs.iter().for_each(|input| self.note_input(input));
            self.scheduler.submit(&mut self.parts, inputs);
        } else {
            self.scheduler.submit(&mut self.parts, inputs);
        }
    }
}
