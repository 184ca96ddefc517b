//! The repository's own files, read at run time.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use kitc_assets::font::{Font, FontFile};
use kitc_assets::{Bitmap, Size};
use kitc_compile::{MemoryWorld, Options, compile};
use kitc_device::{Device, Kind, ObjectId};
use kitc_link::{Image, LinkOptions, Object, Program, link};

/// Each is the folder of one project.
pub const PROJECTS: [&str; 7] = [
    "examples/edip240",
    "examples/edip320",
    "examples/ediptft43",
    "examples/kit129",
    "examples/plug",
    "tests/vectors/edip240",
    "tests/vectors/ediptft43",
];

pub static PROGRAMS: LazyLock<Vec<Program>> = LazyLock::new(|| {
    let build = |folder| {
        let world = with_folder(MemoryWorld::default(), folder);
        let (main, _) = &files_ending(folder, "kmc")[0];
        let outcome = compile(&world, main, &Options::default());
        outcome.compilation.expect(folder).program
    };
    PROJECTS.into_iter().map(build).collect()
});

pub fn path(from_top: &str) -> PathBuf {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../..")).join(from_top)
}

/// Everything below a folder, sorted, with paths that start there.
fn files(folder: &Path) -> Vec<(PathBuf, Vec<u8>)> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            let below = files(&entry.path()).into_iter();
            found.extend(below.map(|(path, bytes)| (name.join(path), bytes)));
        } else {
            found.push((name, fs::read(entry.path()).unwrap()));
        }
    }
    found.sort();
    found
}

pub fn files_ending(folder: &str, extension: &str) -> Vec<(PathBuf, Vec<u8>)> {
    let mut found = files(&path(folder));
    found.retain(|(path, _)| path.extension().is_some_and(|own| own == extension));
    found
}

pub fn with_folder(world: MemoryWorld, folder: &str) -> MemoryWorld {
    let files = files(&path(folder)).into_iter();
    files.fold(world, |world, (path, bytes)| world.with(path, bytes))
}

pub fn font_sources() -> Vec<Vec<u8>> {
    let files = files_ending("crates/kitc-assets/tests/assets/font/vectors", "fxt");
    files.into_iter().map(|(_, bytes)| bytes).collect()
}

/// A few glyphs of each font source.
pub fn small_fonts() -> Vec<Font> {
    let shorten = |source: &Vec<u8>| {
        let text = kitc_syntax::normalise(&kitc_syntax::decode(source).unwrap().text);
        let font = FontFile::Text(&text).read().unwrap();
        let glyphs = font.glyphs().take(3);
        Font::from_glyphs(glyphs.map(|(code, glyph)| (code, glyph.clone()))).unwrap()
    };
    font_sources().iter().map(shorten).collect()
}

pub fn checkered_bmp(width: u16, height: u16) -> Vec<u8> {
    let bitmap = Bitmap::mono(Size::new(width, height), |x, y| (x / 3 + y) % 2 == 0);
    bitmap.to_bmp().unwrap()
}

/// The projects' objects of these kinds that have at most `length` bytes.
pub fn objects(kinds: &[Kind], length: usize) -> Vec<Vec<u8>> {
    let all = PROGRAMS.iter().flat_map(Program::stored);
    all.filter(|object| kinds.contains(&object.id.kind) && object.bytes.len() <= length)
        .map(|object| object.bytes.clone())
        .collect()
}

/// One macro and nothing else.
pub fn small_image(device: &'static Device) -> Image {
    let object = Object {
        id: ObjectId::new(Kind::Macro(kitc_device::MacroKind::Normal), 1),
        bytes: b"\x1bDL".repeat(60),
    };
    let program = Program {
        objects: vec![object],
        ..Program::new(device)
    };
    link(&program, &LinkOptions::default()).unwrap()
}
