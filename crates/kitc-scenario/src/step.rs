//! The steps of a scenario, with their names resolved.

use std::time::Duration;

use kitc_compile::{Code, Placed, ScriptText};
use kitc_sim::{Instruction, Point, Stimulus};

#[derive(Debug)]
pub struct Scenario {
    pub(crate) steps: Vec<Placed<Step>>,
}

impl Scenario {
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }
}

#[derive(Debug)]
pub enum Step {
    Input(Input),
    Wait(Duration),
    Expect(Expectation),
}

/// Each becomes stimuli when it is its turn, since most depend on the display's state.
#[derive(Debug)]
pub enum Input {
    Stimulus(Stimulus),
    Host(Vec<Instruction>),
    Touch(Target),
    Press(Target),
    /// The finger comes down on the first point, and is lifted at the last.
    Drag(Point, Vec<Point>),
    Pin(Pin),
    /// The index of an analogue input, and its millivolts.
    Voltage(usize, u16),
}

#[derive(Debug)]
pub enum Target {
    Point(Point),
    Label(ScriptText),
}

/// One input or output, and its level.
#[derive(Clone, Copy, Debug)]
pub struct Pin {
    /// From 1 to 8.
    pub number: u8,
    pub is_high: bool,
}

impl Pin {
    /// The levels of the whole port, with this pin at its own.
    pub fn applied_to(self, levels: u8) -> u8 {
        let shift = self.number - 1;
        levels & !(1 << shift) | u8::from(self.is_high) << shift
    }
}

#[derive(Debug)]
pub enum Expectation {
    /// As `kitc run` prints it.
    Response(String),
    Bytes(Vec<u8>),
    Nothing,
    Text(ScriptText),
    NoText(ScriptText),
    /// The reference picture's path from the scenario's folder.
    Screen(String),
    Outputs(u8),
    Output(Pin),
    Buzzer(bool),
    Backlight(u8),
    Warning(Code),
}
