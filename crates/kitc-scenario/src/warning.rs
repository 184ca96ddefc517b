//! What the simulator warns of during a run, and the codes of those warnings.

use std::fmt;

use kitc_compile::Code;
use kitc_sim::{Point, Problem, Report};

pub enum RunWarning {
    Simulator(Report),
    TouchMissed(Point),
}

impl RunWarning {
    pub fn code(&self) -> Code {
        match self {
            Self::Simulator(report) => code_of(&report.problem),
            Self::TouchMissed(_) => Code::SimTouchMissed,
        }
    }
}

impl fmt::Display for RunWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Simulator(report) => report.fmt(f),
            Self::TouchMissed(Point { x, y }) => write!(f, "{x},{y} meets no touch area"),
        }
    }
}

pub fn code_of(problem: &Problem) -> Code {
    use Problem::*;
    match problem {
        EndlessMacro(_) | Overload => Code::SimEndlessMacro,
        NestingTooDeep(_) => Code::SimNesting,
        MissingObject(_) | Undefined(_) => Code::SimUndefined,
        DamagedObject { .. } | DamagedPicture(_) | Undecodable(_) => Code::SimDamaged,
        BadValue { .. } | OutOfRange { .. } => Code::SimBadValue,
        TooManyTouchAreas(_) | SendBufferFull | Asleep => Code::SimDropped,
        Unsimulated(_) | LongText => Code::SimUnsimulated,
    }
}
