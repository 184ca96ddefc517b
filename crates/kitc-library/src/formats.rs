//! Joins the displays' data to the asset formats; neither of those crates knows the other.

use kitc_assets::PictureFormat;

pub fn picture_format(format: kitc_device::PictureFormat) -> PictureFormat {
    match format {
        kitc_device::PictureFormat::Blh => PictureFormat::Blh,
        kitc_device::PictureFormat::Blv => PictureFormat::Blv,
        kitc_device::PictureFormat::G16 => PictureFormat::G16,
    }
}
