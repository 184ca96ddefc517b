//! Recovers the vendor's standard fonts, patterns and borders from an image that stores them.

use kitc_assets::convert::{self, Input};
use kitc_assets::font::Font;
use kitc_assets::{Bitmap, PictureOptions, Rle};
use kitc_device::PictureFormat::G16;
use kitc_device::{Device, Kind, ObjectId};
use kitc_library::{DefaultObject, encode_pictures};
use kitc_link::{Object, Program};

use crate::assets;
use crate::files::{Files, stem};

const INCLUDES: [(Kind, &str); 3] = [
    (Kind::Font, "default_font.kmi"),
    (Kind::Pattern, "default_pattern.kmi"),
    (Kind::Border, "default_border.kmi"),
];

/// A folder for `--library`.
#[derive(Clone, Debug, Default)]
pub struct Library {
    pub files: Files,
    /// Found under the number of a standard object, and written under its name.
    pub standard: Vec<ObjectId>,
    /// The project's own, written under their numbers.
    pub own: Vec<ObjectId>,
    /// Standard objects that the image lacks.
    pub missing: Vec<ObjectId>,
}

pub fn library(program: &Program) -> Library {
    let (device, mut library) = (program.device, Library::default());
    let defaults = kitc_library::defaults(device);
    for (kind, include) in INCLUDES {
        let built_in = kitc_library::file(device, include).unwrap_or_default();
        let mut text = String::from_utf8_lossy(&built_in).into_owned();
        let found_before = library.standard.len();
        for default in defaults.iter().filter(|default| default.kind == kind) {
            let id = ObjectId::new(kind, default.number);
            let object = program.get(id).filter(|object| resembles(default, object));
            let Some(files) = object.and_then(|object| standard_files(device, default, object))
            else {
                library.missing.push(id);
                continue;
            };
            library.standard.push(id);
            let add = |(name, bytes)| library.files.add(name, bytes);
            let names: Vec<String> = files.into_iter().map(add).collect();
            text = text.replace(
                &format!("<{}>", default.files.join(">, <")),
                &names.join(", "),
            );
        }
        if library.standard.len() > found_before {
            library.files.add(include.to_owned(), text);
        }
    }
    for object in program.stored() {
        if INCLUDES.iter().any(|(kind, _)| *kind == object.id.kind)
            && !library.standard.contains(&object.id)
        {
            library.add_own(device, object);
        }
    }
    library
}

impl Library {
    fn add_own(&mut self, device: &Device, object: &Object) {
        let (id, stem) = (object.id, stem(object.id));
        match assets::recover(device, object, &assets::default_options(device)) {
            Ok(recovered) => {
                self.own.push(id);
                for file in recovered.files {
                    self.files.add(format!("{stem}{}", file.suffix), file.bytes);
                }
            }
            Err(cause) => _ = self.files.add_loss(format!("{stem}.bin"), object, cause),
        }
    }
}

/// Whether the object can be the standard one, since projects often give a standard font's number
/// to another font. Our built-in font has the vendor's height, and its width if it is monospaced.
fn resembles(default: &DefaultObject, object: &Object) -> bool {
    if default.kind != Kind::Font {
        return true;
    }
    let cell = |font: Font| {
        (
            font.height(),
            font.is_monospaced().then(|| font.max_width()),
        )
    };
    let built_in = default
        .files
        .first()
        .and_then(|name| kitc_library::font(name.split('.').next()?));
    built_in
        .map(cell)
        .is_some_and(|expected| Font::decode(&object.bytes).map(cell) == Ok(expected))
}

/// Files that build to the object under the default options: with the standard names where that
/// is possible, else as one `.bin`.
fn standard_files(
    device: &Device,
    default: &DefaultObject,
    object: &Object,
) -> Option<Vec<(String, Vec<u8>)>> {
    let options = assets::default_options(device);
    let named = |contents: Vec<Vec<u8>>| {
        default
            .files
            .iter()
            .cloned()
            .zip(contents)
            .collect::<Vec<_>>()
    };
    if default.kind == Kind::Font {
        // The compiler tells a font's format by its content, so a G16 font can have the .FXT name.
        let text = kitc_assets::font::lossless_fxt(&object.bytes, options.rle);
        return Some(named(vec![
            text.map_or_else(|| object.bytes.clone(), String::into_bytes),
        ]));
    }
    let images: Vec<Bitmap> = assets::images(device, object)?
        .into_iter()
        .map(|(_, image)| image)
        .collect();
    let first_name = default.files.first()?;
    let as_named = match first_name.ends_with(".G16") {
        true => encode_pictures(G16, &images, Rle::Auto)
            .ok()
            .map(|file| vec![file]),
        false => images.iter().map(|image| image.to_bmp().ok()).collect(),
    };
    let as_png = images.iter().map(|image| image.to_png().ok()).collect();
    let as_stored = vec![(
        format!("{}.bin", first_name.split('.').next()?),
        object.bytes.clone(),
    )];
    let forms = [as_named, as_png]
        .into_iter()
        .flatten()
        .map(named)
        .chain([as_stored]);
    forms
        .into_iter()
        .find(|files| builds_to(object, files, &options))
}

fn builds_to(object: &Object, files: &[(String, Vec<u8>)], options: &PictureOptions) -> bool {
    let inputs: Vec<Input> = files
        .iter()
        .map(|(name, bytes)| Input { name, bytes })
        .collect();
    let converted = match object.id.kind {
        Kind::Pattern => convert::pattern(&inputs, options),
        _ => convert::border(&inputs, options),
    };
    converted.is_ok_and(|converted| converted.bytes == object.bytes)
}
