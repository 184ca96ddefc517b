//! Errors, warnings and notes as data, and the list that a build collects.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::{Code, Place, Placed, Severity, limits};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    /// None for what concerns the project as a whole.
    pub place: Option<Place>,
    /// Other places that explain it.
    pub related: Vec<Placed<String>>,
    pub hints: Vec<String>,
}

impl Diagnostic {
    pub fn new(code: Code, place: impl Into<Option<Place>>, message: impl Into<String>) -> Self {
        Self {
            severity: code.severity(),
            code,
            message: message.into(),
            place: place.into(),
            related: Vec::new(),
            hints: Vec::new(),
        }
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    pub(crate) fn hint_if(mut self, hint: Option<String>) -> Self {
        self.hints.extend(hint);
        self
    }

    pub(crate) fn related(mut self, place: Place, text: impl Into<String>) -> Self {
        self.related.push(Placed {
            value: text.into(),
            place,
        });
        self
    }
}

/// What `--allow`, `--deny` and `--deny-warnings` ask for. A name outranks `--deny-warnings`.
#[derive(Clone, Debug, Default)]
pub struct Levels {
    pub allowed: BTreeSet<Code>,
    pub denied: BTreeSet<Code>,
    pub deny_warnings: bool,
}

impl Levels {
    /// None if it is switched off.
    pub fn severity(&self, code: Code) -> Option<Severity> {
        match code.severity() {
            Severity::Error => Some(Severity::Error),
            _ if self.denied.contains(&code) => Some(Severity::Error),
            _ if self.allowed.contains(&code) => None,
            Severity::Warning if self.deny_warnings => Some(Severity::Error),
            severity => Some(severity),
        }
    }
}

/// Proof that an error is on the list, so that callers add none of their own for the same cause.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Reported(());

pub(crate) type Checked<T> = Result<T, Reported>;

#[derive(Debug)]
pub(crate) struct Diagnostics {
    levels: Levels,
    list: Vec<Diagnostic>,
    seen: HashSet<(Code, Option<Place>, String)>,
    counts: BTreeMap<Code, usize>,
    errors: usize,
    stopped: bool,
}

impl Diagnostics {
    pub fn new(levels: Levels) -> Self {
        Self {
            levels,
            list: Vec::new(),
            seen: HashSet::new(),
            counts: BTreeMap::new(),
            errors: 0,
            stopped: false,
        }
    }

    pub fn push(&mut self, mut diagnostic: Diagnostic) {
        let Some(severity) = self.levels.severity(diagnostic.code) else {
            return;
        };
        shorten(&mut diagnostic.message);
        diagnostic.hints.iter_mut().for_each(shorten);
        let count = self.counts.entry(diagnostic.code).or_default();
        if self.stopped
            || *count >= limits::REPORTS
            || !self.seen.insert((
                diagnostic.code,
                diagnostic.place,
                diagnostic.message.clone(),
            ))
        {
            return;
        }
        *count += 1;
        if *count == limits::REPORTS {
            diagnostic.hints.push(format!(
                "further reports of `{}` are left out",
                diagnostic.code
            ));
        }
        self.errors += usize::from(diagnostic.code.severity() == Severity::Error);
        diagnostic.severity = severity;
        self.list.push(diagnostic);
        if self.errors == limits::REPORTS {
            let message = format!("stopped after {} errors", limits::REPORTS);
            self.list.push(
                Diagnostic::new(Code::LimitExceeded, None, message)
                    .hint("mend the first ones and try again"),
            );
            self.stopped = true;
        }
    }

    pub fn error(&mut self, diagnostic: Diagnostic) -> Reported {
        self.push(diagnostic);
        Reported(())
    }

    /// For measuring an object that has no content: its definition failed, or is this very line.
    pub fn without_content(&mut self, place: Place) -> Reported {
        if self.has_faults() {
            return Reported(());
        }
        let diagnostic = Diagnostic::new(
            Code::UnknownObject,
            place,
            "this measures the object that the line defines",
        );
        self.error(diagnostic.hint("measure one that is defined above"))
    }

    /// An error after which reading on would only waste time or memory.
    pub fn stop(&mut self, diagnostic: Diagnostic) -> Reported {
        let reported = self.error(diagnostic);
        self.stopped = true;
        reported
    }

    pub fn is_stopped(&self) -> bool {
        self.stopped
    }

    /// For the loops within a line, which can hold a million values.
    pub fn unless_stopped(&self) -> Checked<()> {
        if self.stopped {
            return Err(Reported(()));
        }
        Ok(())
    }

    /// Whether the program is incomplete. A denied warning leaves it whole.
    pub fn has_faults(&self) -> bool {
        self.errors > 0
    }

    pub fn fail_the_build(&self) -> bool {
        self.list
            .iter()
            .any(|diagnostic| diagnostic.severity == Severity::Error)
    }

    pub fn into_list(self) -> Vec<Diagnostic> {
        self.list
    }
}

/// A message quotes names, and a name can be as long as a line.
fn shorten(text: &mut String) {
    const KEPT_AT_EACH_END: usize = 500;
    let start = text.char_indices().nth(KEPT_AT_EACH_END);
    let end = text.char_indices().nth_back(KEPT_AT_EACH_END - 1);
    if let Some(((start, _), (end, _))) = start.zip(end).filter(|(start, end)| start < end) {
        *text = format!("{}…{}", &text[..start], &text[end..]);
    }
}

/// "did you mean …?" for the candidate that a slip of the finger explains best.
pub(crate) fn did_you_mean<'a>(
    wrong: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    // Every error searches anew, so the search has to be short whatever the source holds.
    const MOST_COMPARED: usize = 2000;
    const LONGEST_COMPARED: usize = 64;
    let wrong = wrong.to_lowercase();
    let allowed = (wrong.chars().count() / 3).clamp(1, 3);
    candidates
        .into_iter()
        .filter(|candidate| {
            candidate.len().abs_diff(wrong.len()) <= 2 * allowed
                && candidate.len() <= LONGEST_COMPARED
        })
        .take(MOST_COMPARED)
        .map(|candidate| {
            (
                strsim::osa_distance(&wrong, &candidate.to_lowercase()),
                candidate,
            )
        })
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, nearest)| format!("did you mean `{nearest}`?"))
}

/// "1 value", "2 values"
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
