//! Errors, warnings and notes as data, and the list that a build collects.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::{Code, Place, Placed, Severity, Sources, limits};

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
    /// What a hint says as an edit, if no other edit is as likely.
    pub fix: Option<Fix>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fix {
    /// Write this in place of what the diagnostic points at.
    Replace(String),
    /// Include this file at the top of the project.
    Include(&'static str),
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
            fix: None,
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

    pub(crate) fn fix_if(self, fix: Option<Fix>) -> Self {
        Self { fix, ..self }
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

/// Takes reports through a shared reference, since every part of the compiler makes them.
pub(crate) struct Diagnostics {
    levels: Levels,
    /// Whether the list that this one was forked from had an error.
    follows_error: bool,
    collected: RefCell<Collected>,
}

#[derive(Default)]
struct Collected {
    list: Vec<Diagnostic>,
    seen: HashSet<(Code, Option<Place>, String)>,
    counts: BTreeMap<Code, usize>,
    errors: usize,
    is_stopped: bool,
}

impl Diagnostics {
    pub fn new(levels: Levels) -> Self {
        let collected = RefCell::default();
        Self {
            levels,
            follows_error: false,
            collected,
        }
    }

    /// An empty list for another thread.
    pub fn fork(&self) -> Self {
        Self {
            follows_error: self.earlier_error().is_some(),
            ..Self::new(self.levels.clone())
        }
    }

    pub fn push(&self, mut diagnostic: Diagnostic) {
        let Some(severity) = self.levels.severity(diagnostic.code) else {
            return;
        };
        shorten(&mut diagnostic.message);
        diagnostic.hints.iter_mut().for_each(shorten);
        let Collected {
            list,
            seen,
            counts,
            errors,
            is_stopped,
        } = &mut *self.collected.borrow_mut();
        let count = counts.entry(diagnostic.code).or_default();
        let key = (
            diagnostic.code,
            diagnostic.place,
            diagnostic.message.clone(),
        );
        if *is_stopped || *count >= limits::REPORTS || !seen.insert(key) {
            return;
        }
        *count += 1;
        if *count == limits::REPORTS {
            let hint = format!("further reports of `{}` are left out", diagnostic.code);
            // A report from another thread's list may have it already.
            diagnostic.hints.retain(|other| *other != hint);
            diagnostic.hints.push(hint);
        }
        *errors += usize::from(diagnostic.code.severity() == Severity::Error);
        diagnostic.severity = severity;
        list.push(diagnostic);
        if *errors == limits::REPORTS {
            let message = format!("stopped after {} errors", limits::REPORTS);
            list.push(
                Diagnostic::new(Code::LimitExceeded, None, message)
                    .hint("mend the first ones and try again"),
            );
            *is_stopped = true;
        }
    }

    pub fn fail(&self, error: Diagnostic) -> Reported {
        self.push(error);
        Reported(())
    }

    /// Changes a report in the light of the lines after it.
    pub fn amend(&self, code: Code, place: Place, change: impl FnOnce(&mut Diagnostic)) {
        let list = &mut self.collected.borrow_mut().list;
        let is_meant = |one: &&mut Diagnostic| (one.code, one.place) == (code, Some(place));
        if let Some(diagnostic) = list.iter_mut().find(is_meant) {
            change(diagnostic);
        }
    }

    /// Takes no further reports.
    pub fn stop(&self) {
        self.collected.borrow_mut().is_stopped = true;
    }

    pub fn is_stopped(&self) -> bool {
        self.collected.borrow().is_stopped
    }

    /// For the loops within a line, which can hold a million values.
    pub fn unless_stopped(&self) -> Checked<()> {
        if self.is_stopped() {
            return Err(Reported(()));
        }
        Ok(())
    }

    /// None while the program is complete. A denied warning leaves it so.
    pub fn earlier_error(&self) -> Option<Reported> {
        (self.follows_error || self.collected.borrow().errors > 0).then_some(Reported(()))
    }

    pub fn take(&self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.collected.borrow_mut().list)
    }

    /// Takes the list, and sorts it together with `earlier` in reading order.
    pub fn take_sorted(&self, earlier: &[Diagnostic], sources: &Sources) -> Vec<Diagnostic> {
        let mut list = earlier.to_vec();
        list.extend(self.take());
        list.sort_by_cached_key(|Diagnostic { place, .. }| {
            (
                place.is_none(),
                place.map(|place| sources.reading_order(place)),
            )
        });
        list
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

pub fn did_you_mean<'a>(
    wrong: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    nearest(wrong, candidates).map(|nearest| format!("did you mean `{nearest}`?"))
}

/// The candidate that a slip of the finger explains best.
pub(crate) fn nearest<'a>(
    wrong: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    near(wrong, candidates).first().map(|&(_, nearest)| nearest)
}

/// Like [`nearest`], but None if two candidates are equally near.
pub(crate) fn only_nearest<'a>(
    wrong: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    match near(wrong, candidates)[..] {
        [(first, _), (second, _), ..] if first == second => None,
        [(_, nearest), ..] => Some(nearest),
        [] => None,
    }
}

/// The candidates within a few slips, each after its number of slips, nearest first.
fn near<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<(usize, &'a str)> {
    // Every error searches anew, so the search has to be short whatever the source holds.
    const MOST_COMPARED: usize = 2000;
    const LONGEST_COMPARED: usize = 64;
    let wrong = wrong.to_lowercase();
    let allowed = (wrong.chars().count() / 3).clamp(1, 3);
    let mut near: Vec<_> = candidates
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
        .collect();
    near.sort_unstable();
    near.dedup();
    near
}

/// "1 value", "2 values"
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
