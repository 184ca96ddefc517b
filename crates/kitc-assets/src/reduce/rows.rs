//! The commonest large picture, reduced while it is decoded: opaque, in true colour, and stored as
//! it is in RGB565. It is never held whole in RGBA, since fresh memory costs more than the work.

use super::dither::OrderedDither;
use super::flat::FlatSurvey;
use super::{Reduced, dithers, truncated};
use crate::source::{Rgba, SourceFile};
use crate::{
    AlphaThreshold, ColourDepth, Colours, Grid, MakeTransparent, PictureOptions, RemoveBorder,
};

/// What decoding, fitting and [`super::reduce`] give for this file alone, if it is such a picture.
pub(crate) fn reduce_by_rows(file: &SourceFile, options: &PictureOptions) -> Option<Reduced> {
    let is_stored_as_it_is = options.max_colour_depth == ColourDepth::Sixteen
        && options.matte.is_none()
        && options.make_transparent == MakeTransparent::Off
        && options.remove_border != RemoveBorder::Plain
        && file.size.fits_in(options.max_size.size);
    if !is_stored_as_it_is {
        return None;
    }
    let dither = dithers(options.dithering, true).then(|| OrderedDither::new(file.size.width));
    let mut values = Vec::with_capacity(file.size.area());
    let mut survey = FlatSurvey::default();
    file.read_rows(options.gamma, |colours| {
        survey.add_row(colours);
        match &dither {
            Some(dither) => values.extend(dither.row(values.len() / colours.len(), colours)),
            None => values.extend(colours.iter().map(|colour| truncated(*colour).0)),
        }
        is_opaque_row(colours, options.alpha_threshold).then_some(())
    })?;
    Some(Reduced {
        colours: Colours::Direct { transparent: None },
        images: vec![Grid::new(file.size, values)?],
        lost_colours: false,
        dithered_flat: dither.and(survey.widest_colour()),
    })
}

fn is_opaque_row(colours: &[Rgba], AlphaThreshold(threshold): AlphaThreshold) -> bool {
    // The bits that all pixels share settle nearly every row at once.
    let words = colours.iter().map(|colour| u32::from_le_bytes(*colour));
    words.fold(u32::MAX, |shared, word| shared & word) >> 24 >= threshold.into()
        || colours.iter().all(|[.., alpha]| *alpha >= threshold)
}
