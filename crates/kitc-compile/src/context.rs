//! What every part of the compiler reports to, and where in the sources it is.

use std::cell::{Cell, RefCell};

use kitc_device::{Device, KIT129};
use kitc_syntax::Span;

use crate::diagnostic::{Checked, Diagnostics, Reported};
use crate::{
    Access, Code, Diagnostic, Evaluated, FileId, Index, Occurrence, Options, Origin, Place, Symbol,
    limits,
};

pub(crate) struct Context {
    pub diagnostics: Diagnostics,
    pub index: RefCell<Index>,
    /// None until the source names a display or needs one.
    pub device: Cell<Option<&'static Device>>,
    /// The file being read.
    pub file: Cell<FileId>,
    pub origin: Cell<Origin>,
    content_bytes: Cell<usize>,
}

/// What a report points at. A bare span lies in the file being read.
pub(crate) trait Location {
    fn place(self, context: &Context) -> Option<Place>;
}

impl Location for Span {
    fn place(self, context: &Context) -> Option<Place> {
        Some(context.place(self))
    }
}

impl Location for Place {
    fn place(self, _: &Context) -> Option<Place> {
        Some(self)
    }
}

impl Location for Option<Place> {
    fn place(self, _: &Context) -> Option<Place> {
        self
    }
}

impl Context {
    pub fn new(options: &Options) -> Self {
        Self {
            diagnostics: Diagnostics::new(options.levels.clone()),
            index: RefCell::default(),
            device: Cell::new(options.device),
            file: Cell::default(),
            origin: Cell::new(Origin::CommandLine),
            content_bytes: Cell::new(0),
        }
    }

    /// A context for another thread, which [`Self::merge`] takes back.
    pub fn fork(&self) -> Self {
        Self {
            diagnostics: self.diagnostics.fork(),
            index: RefCell::default(),
            device: Cell::new(Some(self.device())),
            file: self.file.clone(),
            origin: self.origin.clone(),
            content_bytes: self.content_bytes.clone(),
        }
    }

    pub fn merge(&self, fork: Self) {
        for diagnostic in fork.diagnostics.take() {
            self.report(diagnostic);
        }
        for one in fork.index.into_inner().occurrences {
            self.record(one.symbol, one.access, one.place, one.value);
        }
    }

    /// The display. The vendor's KIT compiler has no display line, so none means a KIT.
    pub fn device(&self) -> &'static Device {
        self.device.get().unwrap_or_else(|| {
            let message = format!("the source names no display, so it is tried as a {KIT129}");
            let hint = "for another display, start it with a line such as eDIP240-7 \"title\", or pass --device";
            self.warn(Code::AssumedDevice, None, message, hint);
            self.device.set(Some(&KIT129));
            &KIT129
        })
    }

    pub fn place(&self, span: Span) -> Place {
        let file = self.file.get();
        Place { file, span }
    }

    pub fn report(&self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    pub fn fail(&self, error: Diagnostic) -> Reported {
        self.diagnostics.fail(error)
    }

    /// A warning or a note.
    pub fn warn(&self, code: Code, at: impl Location, message: impl ToString, hint: impl ToString) {
        self.error(code, at, message, hint);
    }

    pub fn error(
        &self,
        code: Code,
        at: impl Location,
        message: impl ToString,
        hint: impl ToString,
    ) -> Reported {
        self.fail(Diagnostic::new(code, at.place(self), message.to_string()).hint(hint.to_string()))
    }

    /// An error after which reading on would only waste time or memory.
    pub fn stop(&self, code: Code, at: impl Location, message: String, hint: &str) -> Reported {
        let reported = self.error(code, at, message, hint);
        self.diagnostics.stop();
        reported
    }

    pub fn stop_at_limit(&self, at: impl Location, message: String, hint: &str) -> Reported {
        self.stop(Code::LimitExceeded, at, message, hint)
    }

    /// Adds to the index.
    pub fn record(&self, symbol: Symbol, access: Access, place: Place, value: Option<Evaluated>) {
        let (occurrences, most) = (
            &mut self.index.borrow_mut().occurrences,
            limits::OCCURRENCES,
        );
        if occurrences.len() < most {
            occurrences.push(Occurrence {
                symbol,
                access,
                place,
                value,
            });
        } else if !self.diagnostics.is_stopped() {
            let message = format!("the project names constants and objects more than {most} times");
            let hint = "calculate a value once, and keep it in a constant";
            self.stop_at_limit(place, message, hint);
        }
    }

    /// Adds a name or a number of the file being read that has no value to show.
    pub fn record_span(&self, symbol: impl Into<Symbol>, access: Access, span: Span) {
        self.record(symbol.into(), access, self.place(span), None);
    }

    /// Counts bytes that the project holds in memory, so that no source can exhaust it.
    pub fn spend(&self, bytes: usize, at: impl Location) -> Checked<()> {
        self.content_bytes.set(self.content_bytes.get() + bytes);
        if self.content_bytes.get() <= limits::CONTENT_SIZE {
            return Ok(());
        }
        let limit = limits::in_mib(limits::CONTENT_SIZE);
        let message = format!(
            "the project's text and assets pass {limit} here, far more than any display holds"
        );
        Err(self.stop_at_limit(at, message, "store less"))
    }
}
