//! Patterns and borders. Their size is fixed and they take a byte per pixel, so of the options
//! only those about transparency and colour correction apply, and a drawing's colour.

use super::frames::Frames;
use super::{Converted, Input, Notice, from_bin, visibility};
use crate::reduce::{Reduced, is_black_and_white, reduce};
use crate::source::Source;
use crate::stored::{Border, Pattern, check_size};
use crate::{
    AssetError, Bitmap, ColourDepth, Colours, Dithering, Grid, PictureOptions, Rgb565, Size,
};

/// A pattern from a picture of 8×8 pixels.
pub fn pattern(files: &[Input], options: &PictureOptions) -> Result<Converted, AssetError> {
    let inspect = |bytes: &[u8]| {
        check_length("pattern", Pattern::measure(bytes)?, bytes)?;
        Ok((Pattern::SIZE, 1))
    };
    if let Some(converted) = from_bin(files, inspect)? {
        return Ok(converted);
    }
    let kind = Kind {
        name: "pattern",
        size: Pattern::SIZE,
        most: 1,
        recoloured: 2,
    };
    kind.convert(files, options, |colours, pixels, _| {
        let bitmap = Bitmap { colours, pixels };
        Pattern { bitmap }.encode()
    })
}

/// A border from a picture of 24×24 pixels, or from two: the normal look and the pressed one.
pub fn border(files: &[Input], options: &PictureOptions) -> Result<Converted, AssetError> {
    let inspect = |bytes: &[u8]| {
        check_length("border", Border::measure(bytes)?, bytes)?;
        Ok((Border::SIZE, Border::decode(bytes)?.bitmaps().count()))
    };
    if let Some(converted) = from_bin(files, inspect)? {
        return Ok(converted);
    }
    let kind = Kind {
        name: "border",
        size: Border::SIZE,
        most: 2,
        recoloured: 4,
    };
    kind.convert(files, options, |colours, normal, pressed| {
        let border = Border {
            colours,
            normal,
            pressed,
        };
        border.encode()
    })
}

fn check_length(kind: &str, length: usize, bytes: &[u8]) -> Result<(), AssetError> {
    if length == bytes.len() {
        return Ok(());
    }
    Err(AssetError::damaged(format!(
        "the {kind} ends after {length} of the file's {} bytes",
        bytes.len()
    )))
}

struct Kind {
    name: &'static str,
    size: Size,
    /// The most images.
    most: usize,
    /// With a palette of this length, the display paints in the colours of its commands.
    recoloured: usize,
}

impl Kind {
    fn convert(
        &self,
        files: &[Input],
        options: &PictureOptions,
        encode: impl FnOnce(Colours, Grid<u16>, Option<Grid<u16>>) -> Result<Vec<u8>, AssetError>,
    ) -> Result<Converted, AssetError> {
        let mut options = *options;
        // These choose the size of a drawing, and an icon's image.
        (options.svg.size, options.max_size.size) = (self.size, self.size);
        let options = &options;
        let mut frames = Frames::up_to(self.most, self.name, files, options)?;
        for (index, file) in frames.files.iter().enumerate() {
            check_size(self.name, file.size, self.size).map_err(|error| error.in_file(index))?;
        }
        let mut sources = frames.read(options, |_, source| {
            if !self.is_recoloured(source) {
                source.make_transparent(options.make_transparent);
            }
            source.apply_matte(options);
        })?;
        frames
            .notices
            .extend(visibility::notices(&frames.files, &sources, options));
        self.share_recoloured_palette(&mut sources);
        let reduced = self.reduce(&sources);
        if reduced.lost_colours {
            frames
                .notices
                .push(Notice::ColoursReduced(ColourDepth::Eight));
        }
        let mut images = reduced.images.into_iter();
        let first = images
            .next()
            .unwrap_or_else(|| Grid::filled(Size::default(), 0));
        Ok(Converted {
            bytes: encode(reduced.colours, first, images.next())?,
            size: self.size,
            frames: sources.len(),
            notices: frames.notices,
        })
    }

    fn is_recoloured(&self, source: &Source) -> bool {
        source.palette().map(<[_]>::len) == Some(self.recoloured)
    }

    /// The display ignores the colours of such a palette but counts its entries. So both images get
    /// the first one's palette, where merging two palettes would add entries.
    fn share_recoloured_palette(&self, sources: &mut [Source]) {
        if sources.iter().all(|source| self.is_recoloured(source))
            && let [
                Source::Indexed { palette: first, .. },
                Source::Indexed { palette, .. },
            ] = sources
        {
            palette.clone_from(first);
        }
    }

    fn reduce(&self, sources: &[Source]) -> Reduced {
        let is_drawn_in_ink = |source: &Source| {
            source.is_true_colour() && is_black_and_white(source) && !source.has_transparency()
        };
        if self.recoloured == 2 && sources.iter().all(is_drawn_in_ink) {
            return reduce(sources, ColourDepth::One, Dithering::Off);
        }
        let mut reduced = reduce(sources, ColourDepth::Eight, Dithering::Off);
        // A picture that merely happens to use that many colours is meant to keep them.
        if let Colours::Palette { colours, .. } = &mut reduced.colours
            && colours.len() == self.recoloured
            && !sources.iter().any(|source| self.is_recoloured(source))
        {
            colours.push(Rgb565::BLACK);
        }
        reduced
    }
}
