//! What the simulator has to tell about a run.

use std::collections::HashSet;
use std::fmt;

use kitc_device::ObjectId;
use kitc_engine::Problem;
use kitc_link::EmptyMacros;

/// A problem, and where it arose.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Report {
    pub problem: Problem,
    /// The macro that was running, if one was.
    pub within: Option<ObjectId>,
}

impl Report {
    /// Whether all it says is that an empty macro was called. That is no fault, but only the
    /// source can tell such a macro from a forgotten one.
    pub fn is_call_of(&self, empty: &EmptyMacros) -> bool {
        matches!(self.problem, Problem::MissingObject(id) if empty.contains(id))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.within {
            Some(id) if self.problem != Problem::EndlessMacro(id) => {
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
    seen: HashSet<Report>,
}

impl Reports {
    /// Past this many different reports, further ones add nothing that a person would read.
    const MAX: usize = 1000;

    pub fn add(&mut self, problem: Problem, within: Option<ObjectId>) {
        let report = Report { problem, within };
        if self.seen.len() < Self::MAX && self.seen.insert(report.clone()) {
            self.new.push(report);
        }
    }
}
