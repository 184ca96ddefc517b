//! Where an editor shows a diagnostic.

use kitc_compile::{Analysis, Origin, Place};
use kitc_syntax::{Span, lines};

/// A place in a file that the user can edit. What lies in a built-in include shows at the line
/// that includes it, and what concerns the whole project at the main file's first statement.
///
/// None if the main file could not be read.
pub fn shown_place(analysis: &Analysis, place: Option<Place>) -> Option<Place> {
    let sources = &analysis.sources;
    let is_on_disk = |origin| matches!(origin, Origin::Project | Origin::Library);
    let outwards = place.into_iter().flat_map(|place| {
        let trace = sources.include_trace(place.file);
        std::iter::once(place).chain(trace)
    });
    let mut editable = outwards.filter(|place| is_on_disk(sources.file(place.file).origin));
    editable.next().or_else(|| {
        let (file, main) = sources.all().find(|(_, file)| is_on_disk(file.origin))?;
        let first = lines(&main.text)
            .map(|line| line.trimmed())
            .find(|line| !line.text.is_empty() && !line.text.starts_with(';'));
        let span = first.map_or(Span::default(), |line| {
            line.display_model().map_or(line.span(), |model| model.span)
        });
        Some(Place { file, span })
    })
}
