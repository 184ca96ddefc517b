//! Pictures of which a display would show less than their author sees.

use super::Notice;
use crate::reduce::is_paper;
use crate::source::{Source, SourceFile, is_opaque};
use crate::{ColourDepth, Dithering, MakeTransparent, PictureOptions};

/// Each look of a pair must be visible, whereas an animation may well fade out.
fn looks<T>(images: &[T]) -> usize {
    if images.len() <= 2 { 1 } else { images.len() }
}

/// Why `sources`, the finished images of `files`, have nothing to show or have hard edges.
pub(super) fn notices(
    files: &[SourceFile],
    sources: &[Source],
    options: &PictureOptions,
) -> Vec<Notice> {
    let step = if files.len() == sources.len() {
        looks(sources)
    } else {
        sources.len()
    };
    let explain = |(index, (file, images)): (usize, (&SourceFile, &[Source]))| {
        if images.iter().any(|image| image.shows(is_opaque)) {
            let could_be_smooth =
                options.matte.is_none() && options.max_colour_depth != ColourDepth::One;
            let drawn = (could_be_smooth && file.drawing().is_some())
                .then(|| file.first_with_alpha(options))?
                .ok()?;
            return drawn
                .shows(|[.., alpha]| !matches!(alpha, 0 | 255))
                .then_some(Notice::HardEdges { file: index });
        }
        match file.first_with_alpha(options).ok()?.strongest_alpha() {
            0 if file.drawing().is_some() => Some(Notice::DrawsNothing { file: index }),
            0 => (step == sources.len()).then_some(Notice::Transparent),
            alpha if options.matte.is_none() && alpha < options.alpha_threshold.0 => {
                let is_one_bit = options.max_colour_depth == ColourDepth::One;
                Some(Notice::TooFaint {
                    file: index,
                    alpha,
                    is_one_bit,
                })
            }
            _ if options.make_transparent != MakeTransparent::Off => {
                (step == sources.len()).then_some(Notice::Transparent)
            }
            _ => Some(Notice::TooThin { file: index }),
        }
    };
    let looks = files.iter().zip(sources.chunks(step.max(1)));
    looks.enumerate().filter_map(explain).collect()
}

/// In one bit, a light icon on transparency would be all paper. Its shape becomes the ink instead.
pub(super) fn ink_light_shapes(sources: &mut [Source], dithering: Dithering) -> Vec<Notice> {
    let is_light_shape = |images: &[Source]| {
        images.iter().all(|image| is_paper(image, dithering))
            && images.iter().all(Source::has_transparency)
            && images.iter().any(|image| image.shows(is_opaque))
    };
    let mut notices = Vec::new();
    for (file, images) in sources.chunks_mut(looks(sources)).enumerate() {
        if is_light_shape(images) {
            for image in images {
                *image = Source::Mixed(image.pixels().map(|[.., alpha]| [0, 0, 0, alpha]));
            }
            notices.push(Notice::ShapeAsInk { file });
        }
    }
    notices
}
