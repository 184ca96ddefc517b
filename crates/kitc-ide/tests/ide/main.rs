//! Each feature, asked with a cursor in a string.

#![allow(clippy::unwrap_used)]

mod completion;
mod edits;
mod explanations;
mod navigation;
mod robustness;

use std::collections::BTreeMap;
use std::path::Path;

use kitc_assets::{Bitmap, Size};
use kitc_compile::{Analysis, AssetCache, MemoryWorld, Options, Place, analyse};
use kitc_ide::{Document, Edit};

const CURSOR: char = '‸';
const MAIN: &str = "main.kmc";

/// A project whose main file is the first, with the cursor in any one of them.
struct Fixture {
    world: MemoryWorld,
    options: Options,
    analysis: Analysis,
    name: String,
    offset: usize,
}

/// These lines below the display line of an eDIP240-7.
fn mono(lines: &str) -> Fixture {
    Fixture::new(&[(MAIN, &format!("eDIP240-7 \"t\"\n{lines}"))])
}

fn tft(lines: &str) -> Fixture {
    Fixture::new(&[(MAIN, &format!("eDIPTFT43-A \"t\"\n{lines}"))])
}

impl Fixture {
    fn new(files: &[(&str, &str)]) -> Self {
        Self::with_options(files, Options::default())
    }

    fn with_options(files: &[(&str, &str)], options: Options) -> Self {
        let corner = Bitmap::mono(Size::new(4, 4), |x, y| x == 0 || y == 0);
        let mut world = MemoryWorld::default()
            .with("Art/corner.png", corner.to_png().unwrap())
            .with("Art/notes.txt", "");
        let (mut name, mut offset) = (MAIN, 0);
        for (own, text) in files {
            if let Some(at) = text.find(CURSOR) {
                (name, offset) = (own, at);
            }
            world = world.with(own, text.replace(CURSOR, ""));
        }
        Self {
            analysis: analyse(&world, Path::new(MAIN), &options, &AssetCache::disabled()),
            world,
            options,
            name: name.to_owned(),
            offset,
        }
    }

    fn document(&self) -> Document<'_> {
        let analysis = &self.analysis;
        let mut sources = analysis.sources.all();
        let (file, _) = sources
            .find(|(_, it)| it.path == Path::new(&self.name))
            .unwrap();
        Document { analysis, file }
    }

    /// `file:line text`
    fn describe(&self, place: Place) -> String {
        let sources = &self.analysis.sources;
        let text = &sources.file(place.file).text[place.span.range()];
        format!("{} {text}", sources.describe(place).replace('\\', "/"))
    }

    /// The new texts of the files that change, in the order of their names.
    fn apply(&self, mut edits: Vec<Edit>) -> Vec<String> {
        let mut texts = BTreeMap::new();
        edits.sort_by_key(|edit| edit.place.span);
        for Edit { place, text } in edits.into_iter().rev() {
            let source = self.analysis.sources.file(place.file);
            let whole = texts.entry(&source.path).or_insert(source.text.to_string());
            whole.replace_range(place.span.range(), &text);
        }
        texts.into_values().collect()
    }
}
