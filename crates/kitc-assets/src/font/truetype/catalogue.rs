//! Finds the face that a directive names among those at hand.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use super::Style;
use super::face::{Face, NameKind, name_key};

/// Free fonts with the same character widths as the Windows fonts that they stand in for.
const STAND_INS: [(&str, &str); 3] = [
    ("Arial", "Liberation Sans"),
    ("Times New Roman", "Liberation Serif"),
    ("Courier New", "Liberation Mono"),
];

const MAX_NEAR_NAMES: usize = 5;

/// Whether a file's name says that it holds a TrueType or OpenType font, or a collection of them.
pub fn has_font_extension(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    ["ttf", "otf", "ttc", "otc", "otb"]
        .iter()
        .any(|known| extension.eq_ignore_ascii_case(known))
}

/// One `--font-map "A=B"`: where the source names font A, use B.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FontRename {
    from: String,
    to: String,
}

impl FromStr for FontRename {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text
            .split_once('=')
            .map(|(from, to)| (from.trim(), to.trim()))
        {
            Some((from, to)) if !from.is_empty() && !to.is_empty() => Ok(Self {
                from: from.to_owned(),
                to: to.to_owned(),
            }),
            _ => Err("expected two font names, as in \"Verdana=DejaVu Sans\"".to_owned()),
        }
    }
}

/// The renames in force. Of two for the same font, the later wins.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FontMap(pub Vec<FontRename>);

impl FontMap {
    pub fn apply<'a>(&'a self, name: &'a str) -> &'a str {
        let key = name_key(name);
        let rename = self.0.iter().rfind(|rename| name_key(&rename.from) == key);
        rename.map_or(name, |rename| &rename.to)
    }
}

/// Faces, each with the path of its file. Of equally good ones the first added wins.
#[derive(Clone, Debug, Default)]
pub struct Catalogue {
    faces: Vec<(PathBuf, Face)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FoundFont {
    pub path: PathBuf,
    /// See [`Face::index`].
    pub index: u32,
    /// The family used because the one asked for is missing. It deserves a warning.
    pub stand_in: Option<&'static str>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the font \"{name}\" is not installed")]
pub struct FontNotFound {
    /// The name looked for, after renaming.
    pub name: String,
    /// The name in the source.
    pub written: String,
    /// The families whose names come nearest, best first.
    pub near: Vec<String>,
}

impl FontNotFound {
    /// The ways out, one a line.
    pub fn hints(&self) -> Vec<String> {
        let mut hints = Vec::new();
        if self.name != self.written {
            hints.push(format!(
                "--font-map asks for it in place of \"{}\"",
                self.written
            ));
        }
        if let Some(family) = stand_in_for(&self.name) {
            hints.push(format!(
                "the free font \"{family}\" would stand in for it, but is not installed either"
            ));
        }
        if !self.near.is_empty() {
            hints.push(format!(
                "the nearest names are \"{}\"",
                self.near.join("\", \"")
            ));
        }
        hints.push(format!(
            "install it, name its folder with --font-dir, or use another font with --font-map \"{}={}\"",
            self.written,
            self.near.first().map_or("Other Font", String::as_str)
        ));
        hints
    }
}

fn stand_in_for(name: &str) -> Option<&'static str> {
    let key = name_key(name);
    let pair = STAND_INS
        .iter()
        .find(|(original, _)| name_key(original) == key);
    pair.map(|&(_, family)| family)
}

impl Catalogue {
    pub fn add(&mut self, path: &Path, faces: impl IntoIterator<Item = Face>) {
        self.faces
            .extend(faces.into_iter().map(|face| (path.to_owned(), face)));
    }

    /// The face that serves best for `name`, which is a family or a single face, in `style`.
    pub fn find(&self, name: &str, style: Style) -> Option<FoundFont> {
        self.named(name)
            .min_by_key(|(kind, _, face)| (*kind, face.distance(style)))
            .map(|(_, path, face)| FoundFont::new(path, face))
    }

    /// Like [`Self::find`] after renaming, and with a Liberation font for a missing Windows font.
    pub fn choose(
        &self,
        written: &str,
        style: Style,
        map: &FontMap,
    ) -> Result<FoundFont, FontNotFound> {
        let name = map.apply(written);
        let stand_in = || {
            let family = stand_in_for(name)?;
            Some(FoundFont {
                stand_in: Some(family),
                ..self.find(family, style)?
            })
        };
        self.find(name, style)
            .or_else(stand_in)
            .ok_or_else(|| FontNotFound {
                name: name.to_owned(),
                written: written.to_owned(),
                near: self.near_names(name),
            })
    }

    fn named(&self, name: &str) -> impl Iterator<Item = (NameKind, &PathBuf, &Face)> {
        let key = name_key(name);
        self.faces
            .iter()
            .filter_map(move |(path, face)| Some((face.goes_by(&key)?, path, face)))
    }

    fn near_names(&self, name: &str) -> Vec<String> {
        let key = name_key(name);
        let families: BTreeSet<&String> = self
            .faces
            .iter()
            .flat_map(|(_, face)| &face.names)
            .filter_map(|(kind, name)| (*kind == NameKind::Family).then_some(name))
            .collect();
        let mut scored: Vec<_> = families
            .into_iter()
            .map(|family| (strsim::jaro_winkler(&key, &name_key(family)), family))
            .collect();
        scored.sort_by(|a, b| b.0.total_cmp(&a.0));
        scored
            .into_iter()
            .take(MAX_NEAR_NAMES)
            .map(|(_, family)| family.clone())
            .collect()
    }
}

impl FoundFont {
    pub fn new(path: &Path, face: &Face) -> Self {
        Self {
            path: path.to_owned(),
            index: face.index,
            stand_in: None,
        }
    }
}
