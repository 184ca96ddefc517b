//! From stored objects back to files that a person can edit.
//!
//! Each function takes the options in force, tries the editable forms in turn, and converts each
//! again. It gives the first that yields exactly the stored bytes, and else the stored format.

use rayon::prelude::*;

use crate::convert::{self, Converted, Input};
use crate::stored::{Border, G16, Instrument, Pattern};
use crate::{AssetError, Bitmap, PictureFormat, PictureOptions, Rle, Size};

/// Files, and the options under which they convert to a stored object.
#[derive(Clone, Debug)]
pub struct Recovered {
    pub files: Vec<RecoveredFile>,
    /// If set, the suffix that names all the files at once, such as `_???.png`.
    pub sequence: Option<&'static str>,
    pub options: PictureOptions,
}

#[derive(Clone, Debug)]
pub struct RecoveredFile {
    /// What follows the caller's stem in the file's name: `.png`, `_pressed.png`, `_007.png`.
    pub suffix: String,
    pub bytes: Vec<u8>,
}

type Form = Result<Vec<RecoveredFile>, AssetError>;

pub fn picture(
    stored: &[u8],
    format: PictureFormat,
    in_force: &PictureOptions,
) -> Result<Recovered, AssetError> {
    let convert = |files: &[Input], options: &_| convert::picture(files, format, options);
    let (size, forms) = still_forms(stored, format)?;
    first_exact(stored, size, in_force, forms, convert)
}

pub fn button(stored: &[u8], in_force: &PictureOptions) -> Result<Recovered, AssetError> {
    picture(stored, PictureFormat::G16, in_force)
}

/// From the data that follows `ESC U L x y`.
pub fn inline_picture(
    data: &[u8],
    format: PictureFormat,
    in_force: &PictureOptions,
) -> Result<Recovered, AssetError> {
    match format {
        PictureFormat::G16 => picture(&G16::with_command(data), format, in_force),
        _ => picture(data, format, in_force),
    }
}

pub fn pattern(stored: &[u8], in_force: &PictureOptions) -> Result<Recovered, AssetError> {
    let bitmap = Pattern::decode(stored)?.bitmap;
    let forms = [pair(&[bitmap]), whole(".bin", stored)];
    first_exact(stored, Size::default(), in_force, forms, convert::pattern)
}

pub fn border(stored: &[u8], in_force: &PictureOptions) -> Result<Recovered, AssetError> {
    let images: Vec<_> = Border::decode(stored)?.bitmaps().collect();
    let forms = [pair(&images), whole(".bin", stored)];
    first_exact(stored, Size::default(), in_force, forms, convert::border)
}

pub fn animation(stored: &[u8], in_force: &PictureOptions) -> Result<Recovered, AssetError> {
    let object = G16::decode(stored)?;
    let images: Vec<_> = object.bitmaps().collect();
    let forms = [
        object.to_gif().and_then(|gif| whole(".gif", &gif)),
        numbered(&images, 1),
        whole(".G16", stored),
        whole(".bin", stored),
    ];
    first_exact(stored, object.size(), in_force, forms, convert::animation)
}

pub fn instrument(stored: &[u8], in_force: &PictureOptions) -> Result<Recovered, AssetError> {
    let object = Instrument::decode(stored)?;
    let sequence = object.layers().and_then(|layers| numbered(&layers, 0));
    let forms = [sequence, whole(".I16", &Instrument::file_of(stored))];
    let mut recovered = first_exact(stored, object.size, in_force, forms, convert::instrument)?;
    recovered.sequence = (recovered.files.len() > 1).then_some("_???.png");
    Ok(recovered)
}

fn still_forms(stored: &[u8], format: PictureFormat) -> Result<(Size, [Form; 3]), AssetError> {
    let (images, suffix) = match format.mono() {
        None => (G16::decode(stored)?.bitmaps().collect(), ".G16"),
        Some(mono) if format == PictureFormat::Blv => (mono.decode_all(stored)?, ".BLV"),
        Some(mono) => (mono.decode_all(stored)?, ".BLH"),
    };
    let forms = [pair(&images), whole(suffix, stored), whole(".bin", stored)];
    Ok((Size::around(images.iter().map(Bitmap::size)), forms))
}

fn whole(suffix: &str, bytes: &[u8]) -> Form {
    Ok(vec![RecoveredFile {
        suffix: suffix.to_owned(),
        bytes: bytes.to_vec(),
    }])
}

fn pair(images: &[Bitmap]) -> Form {
    let named = images.iter().zip([".png", "_pressed.png"]);
    named
        .map(|(image, suffix)| png(image, suffix.to_owned()))
        .collect()
}

fn numbered(images: &[Bitmap], first: usize) -> Form {
    let images = images.par_iter().enumerate();
    images
        .map(|(index, image)| png(image, format!("_{:03}.png", first + index)))
        .collect()
}

fn png(image: &Bitmap, suffix: String) -> Result<RecoveredFile, AssetError> {
    image.to_png().map(|bytes| RecoveredFile { suffix, bytes })
}

fn first_exact(
    stored: &[u8],
    size: Size,
    in_force: &PictureOptions,
    forms: impl IntoIterator<Item = Form>,
    convert: impl Fn(&[Input], &PictureOptions) -> Result<Converted, AssetError>,
) -> Result<Recovered, AssetError> {
    let mut candidates = vec![*in_force];
    for rle in [in_force.rle, Rle::Auto, Rle::On, Rle::Off] {
        let mut plain = PictureOptions::new(Size::around([in_force.max_size.size, size]));
        plain.rle = rle;
        if !candidates.contains(&plain) {
            candidates.push(plain);
        }
    }
    for files in forms.into_iter().flatten() {
        let inputs: Vec<_> = files
            .iter()
            .map(|file| Input {
                name: &file.suffix,
                bytes: &file.bytes,
            })
            .collect();
        let is_exact = |options: &&PictureOptions| {
            convert(&inputs, options).is_ok_and(|converted| converted.bytes == stored)
        };
        if let Some(options) = candidates.iter().find(is_exact).copied() {
            return Ok(Recovered {
                files,
                sequence: None,
                options,
            });
        }
    }
    Err(AssetError::damaged("stray bytes follow the object"))
}
