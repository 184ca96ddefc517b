//! A file that is open in the editor.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use kitc_compile::limits::SOURCE_SIZE;
use kitc_syntax::{File, decode, lines};
use lsp_types::{TextDocumentContentChangeEvent, Uri};

use super::positions::Positions;
use crate::host::files::read_start;
use crate::input::has_extension;

/// By their real paths, since a project may reach a file through a link.
pub type Buffers = BTreeMap<PathBuf, Buffer>;

pub struct Buffer {
    /// As the client spells it.
    pub uri: Uri,
    pub path: PathBuf,
    pub version: i32,
    pub text: String,
    /// The real path of the main file of its project.
    pub project: Option<PathBuf>,
    /// The file on disk, unless that is UTF-8.
    legacy: Option<File>,
}

impl Buffer {
    pub fn new(uri: Uri, path: PathBuf, version: i32, text: String) -> Self {
        Self {
            legacy: legacy_file(&path),
            uri,
            path,
            version,
            text,
            project: None,
        }
    }

    pub fn read_encoding(&mut self) {
        self.legacy = legacy_file(&self.path);
    }

    pub fn change(&mut self, change: TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            self.text = change.text;
            return;
        };
        let span = Positions::new(self.text.as_str().into()).span(range);
        self.text.replace_range(span.range(), &change.text);
    }

    pub fn is_source(&self) -> bool {
        has_extension(&self.path, "kmc")
    }

    /// Whether it is surely a main file. A source without a display line may be an include.
    pub fn is_main(&self) -> bool {
        self.is_source() && lines(&self.text).any(|line| line.display_model().is_some())
    }

    /// What the compiler would read after a save. Each character keeps its position.
    pub fn bytes(&self) -> Vec<u8> {
        let Some(mut file) = self.legacy.clone() else {
            return marked_utf8(&self.text);
        };
        file.text = self
            .text
            .chars()
            .map(from_latin1)
            .collect::<String>()
            .into();
        let reads_back = |bytes: &Vec<u8>| decode(bytes).is_ok_and(|read| read.text == file.text);
        let saved = file.to_bytes().filter(reads_back);
        saved.unwrap_or_else(|| marked_utf8(&file.text))
    }

    /// Where the editor shows U+FFFD because it took a Windows-1252 file for UTF-8.
    pub fn misread_at(&self) -> Option<usize> {
        let legacy = self.legacy.as_ref()?;
        let at = self.text.find(char::REPLACEMENT_CHARACTER);
        at.filter(|_| !legacy.text.contains(char::REPLACEMENT_CHARACTER))
    }
}

/// The file as it is on disk, unless that is UTF-8.
pub fn legacy_file(path: &Path) -> Option<File> {
    let bytes = read_start(path, SOURCE_SIZE).ok()?;
    std::str::from_utf8(&bytes).err()?;
    decode(&bytes).ok()
}

/// The mark keeps the compiler from guessing, and from dropping a U+FEFF that the editor counts.
fn marked_utf8(text: &str) -> Vec<u8> {
    ["\u{FEFF}", text].concat().into_bytes()
}

/// Vim reads Windows-1252 as Latin-1, which has control characters in the place of `€` and others.
fn from_latin1(character: char) -> char {
    let byte = u8::try_from(character).ok();
    let control = byte.filter(|byte| (0x80..0xA0).contains(byte));
    let meant = control.and_then(|byte| decode(&[byte]).ok()?.text.chars().next());
    meant.unwrap_or(character)
}
