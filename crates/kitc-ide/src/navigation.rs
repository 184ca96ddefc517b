//! Definitions, references, and links on file names.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use kitc_compile::{Access, Evaluated, Occurrence, Origin, Place, Symbol};
use kitc_syntax::Span;

use crate::Document;
use crate::document::touches;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    /// In one of the project's sources, which may be built in.
    Source(Place),
    /// A picture or a font. Of a numbered sequence, the first file.
    File(PathBuf),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Link {
    pub span: Span,
    pub target: Target,
}

pub fn links(document: Document) -> Vec<Link> {
    let analysis = document.analysis;
    let sources = analysis.sources.all().filter_map(|(file, source)| {
        let span = Span::default();
        Some((source.named_at?, Target::Source(Place { file, span })))
    });
    let files = analysis.index.files.iter();
    let files = files.map(|file| (file.place, Target::File(file.value.clone())));
    let mut first = BTreeMap::new();
    for (place, target) in sources.chain(files) {
        if place.file == document.file {
            first.entry(place.span).or_insert(target);
        }
    }
    let links = first.into_iter();
    links.map(|(span, target)| Link { span, target }).collect()
}

/// A name such as the one in `#MN START` leads to the macro, on each page that has it. In the
/// macro's directive it leads on to the assignment that is in force there.
pub fn definition(document: Document, offset: usize) -> Vec<Target> {
    let mut links = links(document).into_iter();
    if let Some(link) = links.find(|link| touches(link.span, offset)) {
        return vec![link.target];
    }
    let index = &document.analysis.index;
    let uses = objects_at(document, offset).into_iter();
    let mut places: Vec<_> = uses
        .filter(|object| object.access == Access::Use)
        .flat_map(|object| index.of(object.symbol))
        .filter(|found| found.access == Access::Definition)
        .map(|found| found.place)
        .collect();
    if places.is_empty()
        && let Some(constant) = document.constant_at(offset)
    {
        let earlier = index
            .of(constant.symbol)
            .take_while(|found| !std::ptr::eq(*found, constant));
        let assignments = earlier
            .chain([constant])
            .filter(|found| found.access == Access::Definition);
        places.extend(assignments.last().map(|found| found.place));
    }
    let places = in_files(document, places).into_iter();
    places.map(Target::Source).collect()
}

/// Of the constant at the offset, and of the object that it numbers there.
pub fn references(document: Document, offset: usize, with_definitions: bool) -> Vec<Place> {
    let found = objects_at(document, offset).into_iter();
    let symbols: HashSet<_> = found
        .chain(document.constant_at(offset))
        .map(|found| found.symbol)
        .collect();
    let all = document.analysis.index.occurrences.iter();
    let (definitions, uses): (Vec<_>, Vec<_>) = all
        .filter(|found| symbols.contains(&found.symbol))
        .partition(|found| found.access == Access::Definition);
    // `Macro: START` uses the constant and defines the macro.
    let definitions: HashSet<_> = definitions.iter().map(|found| found.place).collect();
    let mut places: Vec<_> = uses.iter().map(|found| found.place).collect();
    places.retain(|place| !definitions.contains(place));
    places.extend(definitions.into_iter().filter(|_| with_definitions));
    in_files(document, places)
}

/// The objects whose number stands at the offset, each once. On `BASE` in `#MN BASE+1` there is
/// none, since that constant is not the macro's number.
pub(crate) fn objects_at(document: Document<'_>, offset: usize) -> Vec<&Occurrence> {
    let constant = document.constant_at(offset);
    let is_meant = |found: &&Occurrence| match (found.symbol, constant) {
        (Symbol::Object(_, number), Some(constant)) => {
            constant.value == Some(Evaluated::Number(number.into()))
        }
        (symbol, _) => matches!(symbol, Symbol::Object(..)),
    };
    let mut seen = HashSet::new();
    let meant = document.occurrences_at(offset).filter(is_meant);
    meant.filter(|found| seen.insert(found.symbol)).collect()
}

/// A `-D` option has no file to show.
fn in_files(document: Document, mut places: Vec<Place>) -> Vec<Place> {
    places.retain(|&place| document.of(place).source().origin != Origin::CommandLine);
    document.distinct(places)
}
