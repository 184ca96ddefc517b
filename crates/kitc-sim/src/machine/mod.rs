//! The interpreter: a display's state, and what each command and input does to it.

mod analog;
mod animations;
mod args;
mod bar;
mod dispatch;
mod fields;
mod gauges;
mod instrument;
mod key_look;
mod keys;
mod light;
mod macros;
mod menu;
mod pictures;
mod ports;
mod saver;
mod screen;
mod shapes;
mod style;
mod system;
mod terminal;
mod text;
mod timers;
mod touch;

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use kitc_assets::Size;
use kitc_device::{Call, Device, Kind, MacroKind, ObjectId, Page};
use kitc_link::{Image, Program, ReadError};

pub use self::analog::full_scale_millivolts;
use self::macros::Job;
pub use self::ports::{Outputs, Pwm};
pub use self::screen::ScreenStamp;
pub use self::system::Identity;
pub use self::touch::{TouchArea, TouchKind};
use crate::draw::{Canvas, Snippet};
use crate::report::{Outcome, Problem, Report};
use crate::store::{Step, Store};

/// A display that runs in virtual time: the same calls always give the same result.
///
/// Drawing takes no time. Whatever a call sets off has happened when it returns, up to the first
/// `#X` wait; the rest follows as [`Machine::advance`] lets time pass. A clone is cheap, and shares
/// the stored objects.
#[derive(Clone, Debug)]
pub struct Machine {
    device: &'static Device,
    store: Arc<Store>,
    /// Since the last start.
    now: Duration,
    lasting: Lasting,
    /// The start of a command from the host whose end has not arrived.
    received: Vec<u8>,
    sent: Vec<u8>,
    canvas: Canvas,
    clipboard: Option<Snippet>,
    style: style::Style,
    view: screen::View,
    terminal: terminal::Terminal,
    macros: macros::Macros,
    timers: timers::Timers,
    players: animations::Players,
    gauges: gauges::Gauges,
    touch: touch::Touch,
    menu: Option<menu::Menu>,
    light: light::Light,
    saver: saver::Saver,
    ports: ports::Ports,
    analog: analog::Analog,
    system: system::System,
}

/// What a restart leaves as it is: the world outside, settings in EEPROM, and the reports.
#[derive(Clone, Debug)]
struct Lasting {
    identity: Identity,
    inputs: u8,
    millivolts: [u16; 2],
    calibration: [analog::Calibration; 2],
    light: light::Saved,
    /// Counts whatever may have changed the screen.
    changes: u64,
    reports: Vec<Report>,
    reported: HashSet<Report>,
}

/// Past this many different reports, further ones add nothing that a person would read.
const MAX_REPORTS: usize = 1000;

impl Machine {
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
        let lasting = Lasting {
            identity,
            // Open inputs are pulled up.
            inputs: 0xFF,
            millivolts: [0; 2],
            calibration: Default::default(),
            light: light::Saved::new(store.device),
            changes: 0,
            reports: Vec::new(),
            reported: HashSet::new(),
        };
        Self::in_reset(Arc::new(store), lasting)
    }

    /// A restart changes neither what is wired to the pins nor the saved settings. Starts no macro.
    pub(crate) fn carry_over(&mut self, before: &Self) {
        let (own, before) = (&mut self.lasting, &before.lasting);
        (own.inputs, own.millivolts) = (before.inputs, before.millivolts);
        (own.light, own.calibration) = (before.light, before.calibration);
        self.light = light::Light::new(own.light);
    }

    fn in_reset(store: Arc<Store>, lasting: Lasting) -> Self {
        let device = store.device;
        let size = Size::new(device.screen.width, device.screen.height);
        let mut machine = Self {
            device,
            store,
            now: Duration::ZERO,
            received: Vec::new(),
            sent: Vec::new(),
            canvas: Canvas::new(size, !device.is_colour()),
            clipboard: None,
            style: style::Style::new(device),
            view: Default::default(),
            terminal: terminal::Terminal::new(device, size),
            macros: Default::default(),
            timers: Default::default(),
            players: Default::default(),
            gauges: Default::default(),
            touch: Default::default(),
            menu: None,
            light: light::Light::new(lasting.light),
            saver: Default::default(),
            ports: ports::Ports::new(device),
            analog: Default::default(),
            system: Default::default(),
            lasting,
        };
        machine.number_fields();
        machine
    }

    /// Switches the display off and on again.
    pub fn power_on(&mut self) {
        self.restart(self.device.power_on_macro());
    }

    /// Pulls the reset pin. A display without a reset macro of its own starts as at power-on.
    pub fn reset(&mut self) {
        if self.device.stores(Kind::Macro(MacroKind::Reset)) {
            self.restart(ObjectId::system(MacroKind::Reset));
        } else {
            self.power_on();
        }
    }

    fn restart(&mut self, first_macro: ObjectId) {
        *self = Self::in_reset(Arc::clone(&self.store), self.lasting.clone());
        self.lasting.changes += 1;
        self.start_if_stored(first_macro.kind, first_macro.number);
        self.macros.queue.push_back(Job::FirstPortScan);
        self.run();
    }

    pub fn device(&self) -> &'static Device {
        self.device
    }

    /// What the memory holds, in order of kind, number and page.
    pub fn objects(&self) -> impl Iterator<Item = ObjectId> {
        self.store.ids()
    }

    /// Whether the display finds this object on the page that is selected.
    pub fn holds(&self, kind: Kind, number: u8) -> bool {
        self.store.resolve(self.id(kind, number)).is_some()
    }

    /// Takes one command from the host.
    pub fn execute(&mut self, call: &Call) {
        let step = match call.encode() {
            Ok(_) => Step::Call(call.clone()),
            Err(error) => Step::Report(Problem::BadValue {
                letters: call.command.letters,
                cause: error.to_string(),
            }),
        };
        self.submit([Job::Host(step)]);
    }

    /// Takes characters and control codes for the terminal from the host.
    pub fn write_terminal(&mut self, bytes: &[u8]) {
        self.submit(bytes.iter().map(|byte| Job::Host(Step::Terminal(*byte))));
    }

    /// Takes any piece of the host's stream, without packets around it: commands in binary or
    /// ASCII mode, and text. For tests of the drawing: a real host talks to a `VirtualDisplay`.
    pub fn receive(&mut self, bytes: &[u8]) {
        self.received.extend_from_slice(bytes);
        let (steps, length) = Step::read_all(self.device, &self.received);
        self.received.drain(..length);
        self.submit(steps.into_iter().map(Job::Host));
    }

    /// Takes bytes from the host that are known to be no command, and reports them.
    pub(crate) fn receive_undecodable(&mut self, bytes: &[u8]) {
        self.submit([Job::Host(Step::undecodable(bytes))]);
    }

    /// Runs a macro of the selected page, as the host's `#MN` and its kin do.
    pub fn run_macro(&mut self, kind: MacroKind, number: u8) {
        self.submit([Job::HostMacro(kind, number)]);
    }

    /// As the host's `#MK` does. Nothing is drawn again.
    pub fn select_page(&mut self, page: Page) {
        self.submit([Job::Page(page)]);
    }

    /// Empties the send buffer.
    pub fn take_sent(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.sent)
    }

    /// The reports since the last call. Each is made once, however often its cause recurs.
    pub fn take_reports(&mut self) -> Vec<Report> {
        std::mem::take(&mut self.lasting.reports)
    }

    fn id(&self, kind: Kind, number: u8) -> ObjectId {
        let id = ObjectId::new(kind, number);
        if self.device.pages_of(kind) > 1 {
            id.on(self.page())
        } else {
            id
        }
    }

    fn report(&mut self, problem: Problem) {
        let report = Report {
            problem,
            within: self.macros.running(),
        };
        let lasting = &mut self.lasting;
        if lasting.reported.len() < MAX_REPORTS && lasting.reported.insert(report.clone()) {
            lasting.reports.push(report);
        }
    }

    /// Reports a failure, so that the rest of a command can go on.
    fn note<T>(&mut self, outcome: Outcome<T>) -> Option<T> {
        outcome.map_err(|problem| self.report(problem)).ok()
    }
}

fn tenths(count: u8) -> Duration {
    Duration::from_millis(100 * u64::from(count))
}
