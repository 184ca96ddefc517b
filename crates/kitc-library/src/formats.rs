//! Joins the displays' data to the asset formats; neither of those crates knows the other.

use kitc_assets::stored::{Frame, G16};
use kitc_assets::{AssetError, Bitmap, Colours, PictureFormat, Rle};

pub fn picture_format(format: kitc_device::PictureFormat) -> PictureFormat {
    match format {
        kitc_device::PictureFormat::Blh => PictureFormat::Blh,
        kitc_device::PictureFormat::Blv => PictureFormat::Blv,
        kitc_device::PictureFormat::G16 => PictureFormat::G16,
    }
}

/// The stored form of images that share their colours. A monochrome format holds only the first.
pub fn encode_pictures(
    format: kitc_device::PictureFormat,
    images: &[Bitmap],
    rle: Rle,
) -> Result<Vec<u8>, AssetError> {
    if let Some((mono, image)) = picture_format(format).mono().zip(images.first()) {
        return mono.encode(image);
    }
    let frame = |image: &Bitmap| Some(Frame::new(image.pixels.clone(), rle));
    let object = G16 {
        colours: images
            .first()
            .map_or(Colours::Mono, |it| it.colours.clone()),
        first: 0,
        images: images.iter().map(frame).collect(),
    };
    object.encode()
}
