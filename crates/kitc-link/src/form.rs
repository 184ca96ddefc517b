//! The stored form of fonts and pictures, as far as a layout has to know it.

use kitc_assets::font::FontFormat;
use kitc_assets::stored::{Border, Frame, G16, Instrument, MonoFormat, Pattern};
use kitc_assets::{Bitmap, Colours, Rle};
use kitc_device::{Device, Kind, PictureFormat};

use crate::layout::PictureLayout;

fn mono_format(device: &Device) -> Option<MonoFormat> {
    match device.picture_format {
        PictureFormat::Blh => Some(MonoFormat::Blh),
        PictureFormat::Blv => Some(MonoFormat::Blv),
        PictureFormat::G16 => None,
    }
}

/// The length of the object that `bytes` start with, if it is in kitc's own form for this kind on
/// this display. Of a pair of monochrome pictures, this is the first one's.
pub fn measure(device: &Device, kind: Kind, bytes: &[u8]) -> Option<usize> {
    match (kind, mono_format(device)) {
        (Kind::Macro(_), _) => None,
        (Kind::String, _) => Some(bytes.iter().position(|&byte| byte == 0)? + 1),
        (Kind::Font, _) => {
            let own = match device.font_format {
                kitc_device::FontFormat::Fh7 => FontFormat::Fh7,
                kitc_device::FontFormat::G16 => FontFormat::G16,
            };
            let format = FontFormat::of(bytes).ok().filter(|&format| format == own)?;
            format.measure(bytes).ok()
        }
        (Kind::Pattern, _) => Pattern::measure(bytes).ok(),
        (Kind::Border, _) => Border::measure(bytes).ok(),
        (Kind::Instrument, _) => Instrument::measure(bytes).ok(),
        (_, Some(mono)) => mono.measure(bytes).ok(),
        (_, None) => G16::measure(bytes).ok(),
    }
}

/// The one or two images of a monochrome display's picture, if it is in kitc's own form.
pub fn picture_images(device: &Device, bytes: &[u8]) -> Option<Vec<Bitmap>> {
    match mono_format(device) {
        Some(mono) => mono.decode_all(bytes).ok(),
        None => Some(G16::decode(bytes).ok()?.bitmaps().collect()),
    }
}

/// Whether all of `bytes` is an object as kitc's compiler makes it.
pub fn is_own_form(device: &Device, kind: Kind, bytes: &[u8]) -> bool {
    match kind {
        Kind::Picture if !device.is_colour() => picture_images(device, bytes).is_some(),
        _ => measure(device, kind, bytes) == Some(bytes.len()),
    }
}

/// A stored picture in kitc's own form, if the layout's form explains all but `is_padding` of it.
pub(crate) fn to_own_picture(
    device: &Device,
    layout: &PictureLayout,
    mut bytes: &[u8],
    is_padding: impl Fn(&[u8]) -> bool,
) -> Option<Vec<u8>> {
    let mut images = Vec::new();
    while !is_padding(bytes) {
        let (image, length) = layout.decode(bytes).filter(|_| images.len() < 2)?;
        images.push(image);
        bytes = &bytes[length..];
    }
    if let Some(mono) = mono_format(device) {
        let stored = images.iter().map(|image| mono.encode(image).ok());
        return Some(stored.collect::<Option<Vec<_>>>()?.concat());
    }
    let frame = |image: Bitmap| Some(Frame::new(image.pixels, Rle::default()));
    let object = G16 {
        colours: Colours::Mono,
        first: 0,
        images: images.into_iter().map(frame).collect(),
    };
    object.encode().ok()
}
