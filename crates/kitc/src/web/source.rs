//! What is known of the display's memory beyond its bytes.

use kitc_compile::{Analysis, Compilation, Origin, Place};
use kitc_device::ObjectId;
use kitc_link::{EmptyMacros, Image};
use kitc_sim::{Position, Report};
use serde::{Deserialize, Serialize};

use kitc_scenario::{Names, place_of_command, place_of_object};

/// An image that has come without its source has a title at most.
#[derive(Default)]
pub struct Source {
    /// Only a colour display stores it.
    pub title: Vec<u8>,
    pub names: Names,
    pub analysis: Option<Analysis>,
    empty_macros: EmptyMacros,
}

/// A place in a source, for the page to show and to open.
#[derive(Clone, Debug, PartialEq, Deserialize, Serialize)]
pub struct Link {
    /// As messages name the file.
    pub file: String,
    /// Absolute. A built-in file has none.
    pub path: Option<String>,
    pub line: usize,
    pub column: usize,
}

impl Link {
    pub fn to(place: Place, sources: &kitc_compile::Sources) -> Self {
        let file = sources.file(place.file);
        let start = file.line_column(place.span.start());
        let is_on_disk = matches!(file.origin, Origin::Project | Origin::Library);
        let path = std::path::absolute(&file.path).ok().filter(|_| is_on_disk);
        Self {
            file: file.path.display().to_string(),
            path: path.map(|path| path.display().to_string()),
            line: start.line,
            column: start.column,
        }
    }
}

impl Source {
    pub fn new(analysis: Analysis, compilation: &Compilation) -> Self {
        Self {
            title: compilation.program.title.clone(),
            names: Names::of(&analysis),
            analysis: Some(analysis),
            empty_macros: compilation.program.empty_macros(),
        }
    }

    /// As much as an image tells.
    pub fn of(image: &Image) -> Self {
        let title = image.program().map(|program| program.title);
        Self {
            title: title.unwrap_or_default(),
            ..Self::default()
        }
    }

    pub fn explains(&self, report: &Report) -> bool {
        self.analysis.is_some() && report.is_known_to_compiler(&self.empty_macros)
    }

    /// `touch macro Home`, or `touch macro 1` if it has no name.
    pub fn describe(&self, id: ObjectId) -> String {
        match self.names.object(id) {
            Some(name) => id.to_string().replacen(&id.number.to_string(), name, 1),
            None => id.to_string(),
        }
    }

    pub fn link_to_object(&self, id: ObjectId) -> Option<Link> {
        let analysis = self.analysis.as_ref()?;
        Some(Link::to(place_of_object(analysis, id)?, &analysis.sources))
    }

    pub fn link_to_command(&self, position: Position) -> Option<Link> {
        let analysis = self.analysis.as_ref()?;
        let place = place_of_command(analysis, position)?;
        Some(Link::to(place, &analysis.sources))
    }

    /// A command as the source has it.
    pub fn text_of_command(&self, position: Position) -> Option<&str> {
        let analysis = self.analysis.as_ref()?;
        let Place { file, span } = place_of_command(analysis, position)?;
        let text = &analysis.sources.file(file).text;
        // A macro's directive stands for its raw bytes, and is no command.
        text.get(span.range()).filter(|text| text.starts_with('#'))
    }
}
