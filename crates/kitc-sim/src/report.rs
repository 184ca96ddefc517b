//! What the simulator has to tell about a run.

use std::collections::HashSet;
use std::fmt;

use kitc_device::ObjectId;
use kitc_engine::{Position, Problem};
use kitc_link::EmptyMacros;

/// A problem, and where it arose.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Report {
    pub problem: Problem,
    /// Where the running macro was when the problem first arose in it, if one was running.
    pub within: Option<Position>,
}

impl Report {
    /// Whether it says only what the compiler has said of the source, or knows to be no fault.
    pub fn is_known_to_compiler(&self, empty: &EmptyMacros) -> bool {
        let is_out_of_range = matches!(self.problem, Problem::OutOfRange { .. });
        self.is_call_of(empty) || is_out_of_range && self.within.is_some()
    }

    /// Whether all it says is that an empty macro was called. That is no fault, but only the
    /// source can tell such a macro from a forgotten one.
    pub fn is_call_of(&self, empty: &EmptyMacros) -> bool {
        matches!(self.problem, Problem::MissingObject(id) if empty.contains(id))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.within {
            Some(Position { id, .. }) if self.problem != Problem::EndlessMacro(id) => {
                write!(f, "in {id}: {}", self.problem)
            }
            _ => self.problem.fmt(f),
        }
    }
}

/// The reports of a run. Each is made once, however often its cause recurs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reports {
    pub new: Vec<Report>,
    /// The new ones that the trace has not had yet.
    pub latest: Vec<Report>,
    seen: HashSet<(Problem, Option<ObjectId>)>,
}

impl Reports {
    /// Past this many different reports, further ones add nothing that a person would read.
    const MAX: usize = 1000;

    pub fn add(&mut self, problem: Problem, within: Option<Position>) {
        let key = (problem.clone(), within.map(|position| position.id));
        if self.seen.len() < Self::MAX && self.seen.insert(key) {
            let report = Report { problem, within };
            self.latest.push(report.clone());
            self.new.push(report);
        }
    }
}
