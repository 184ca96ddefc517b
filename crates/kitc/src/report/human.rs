//! Diagnostics with their lines of source, drawn by ariadne.

use std::collections::{HashMap, HashSet};
use std::fmt;

use ariadne::{Cache, Color, Config, Fmt, IndexType, Label, Report, ReportKind, Source};
use kitc_compile::{Diagnostic, FileId, Place, Severity, Sources};

use super::printable;

/// A longer line, such as a picture in hex, would bury the message.
const LONGEST_QUOTED_LINE: usize = 400;
/// ariadne indexes every line of a file that it quotes, at forty bytes each.
const MOST_INDEXED_LINES: usize = 1_000_000;

pub fn render(diagnostics: &[Diagnostic], sources: &Sources, colour: bool) -> String {
    let mut texts = Texts {
        sources,
        prepared: HashMap::new(),
        admitted: HashSet::new(),
        admitted_lines: 0,
    };
    let render = |diagnostic| {
        with_source(diagnostic, &mut texts, colour)
            .unwrap_or_else(|| plain(diagnostic, sources, colour))
    };
    diagnostics.iter().map(render).collect()
}

fn heading(diagnostic: &Diagnostic) -> (String, Color) {
    let colour = match diagnostic.severity {
        Severity::Error => Color::Red,
        Severity::Warning => Color::Yellow,
        Severity::Note => Color::Cyan,
    };
    (
        format!("{}[{}]", diagnostic.severity, diagnostic.code),
        colour,
    )
}

fn plain(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let (heading, tint) = heading(diagnostic);
    let place = diagnostic
        .place
        .map(|place| format!("  at {}\n", sources.describe(place)));
    let hints = diagnostic
        .hints
        .iter()
        .map(|hint| format!("  help: {hint}\n"));
    let details: String = place.into_iter().chain(hints).collect();
    format!(
        "{}: {}",
        heading.fg(colour.then_some(tint)),
        printable(&format!("{}\n{details}", diagnostic.message))
    )
}

fn with_source(diagnostic: &Diagnostic, texts: &mut Texts, colour: bool) -> Option<String> {
    let sources = texts.sources;
    let mut is_quotable = |place: &Place| {
        let file = sources.file(place.file);
        let line = file.line_span(file.line_column(place.span.start()).line);
        (1..=LONGEST_QUOTED_LINE).contains(&(line.end() - line.start())) && texts.admit(place.file)
    };
    let place = diagnostic.place.filter(&mut is_quotable)?;
    let span = |place: Place| (place.file, place.span.range());
    let (heading, tint) = heading(diagnostic);
    let mut report = Report::build(ReportKind::Custom(&heading, tint), span(place))
        .with_config(
            Config::new()
                .with_index_type(IndexType::Byte)
                .with_color(colour),
        )
        .with_message(printable(&diagnostic.message));
    let related = diagnostic
        .related
        .iter()
        .filter(|related| is_quotable(&related.place));
    let mut labels: Vec<_> = related
        .map(|related| (related.place, Color::Blue, related.value.as_str()))
        .collect();
    labels.push((place, tint, "here"));
    // Out of order, ariadne would start a second excerpt of the same file.
    labels.sort_by_key(|&(other, ..)| (other.file != place.file, other));
    report.add_labels(
        labels
            .into_iter()
            .map(|(place, tint, text)| Label::new(span(place)).with_color(tint).with_message(text)),
    );
    report.with_helps(diagnostic.hints.iter().map(|hint| printable(hint)));
    let trace: Vec<_> = sources
        .include_trace(place.file)
        .map(|place| sources.describe(place))
        .collect();
    if !trace.is_empty() {
        report.add_note(printable(&format!(
            "included from {}",
            trace.join(", from ")
        )));
    }
    let mut bytes = Vec::new();
    report.finish().write(texts, &mut bytes).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    // ariadne colours a custom heading whatever the configuration says.
    let (first, rest) = text.split_once('\n')?;
    Some(if colour {
        format!("{first}\n{rest}")
    } else {
        format!("{heading}: {}\n{rest}", printable(&diagnostic.message))
    })
}

/// The files in the form that ariadne wants, each prepared once.
struct Texts<'a> {
    sources: &'a Sources,
    prepared: HashMap<FileId, Source>,
    admitted: HashSet<FileId>,
    admitted_lines: usize,
}

impl Texts<'_> {
    /// Whether there is room to quote from this file.
    fn admit(&mut self, id: FileId) -> bool {
        let file = self.sources.file(id);
        let lines = self.admitted_lines + file.line_column(file.text.len()).line;
        if lines <= MOST_INDEXED_LINES && self.admitted.insert(id) {
            self.admitted_lines = lines;
        }
        self.admitted.contains(&id)
    }
}

impl Cache<FileId> for Texts<'_> {
    type Storage = String;

    fn fetch(&mut self, id: &FileId) -> Result<&Source, impl fmt::Debug> {
        let source = self.prepared.entry(*id).or_insert_with(|| {
            // Each line end keeps its length, so that the spans stay right.
            let text = self.sources.file(*id).text.replace("\r\n", " \n");
            Source::from(printable(&text.replace('\r', "\n")))
        });
        Ok::<_, std::convert::Infallible>(source)
    }

    fn display<'a>(&self, id: &'a FileId) -> Option<impl fmt::Display + 'a> {
        Some(printable(&self.sources.file(*id).path.to_string_lossy()))
    }
}
