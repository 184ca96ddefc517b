//! `--expect`: comparing the picture with a reference.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use kitc_assets::{Bitmap, Grid, Size};
use kitc_sim::picture::{self, MAX_PIXELS};

use crate::error::CliError;
use crate::failure::Failure;
use crate::host::files;
use crate::host::keep::Outputs;
use crate::input::SourceArgs;
use crate::outputs::refuse_input;
use crate::report::Warning;

const REFERENCE_FILE_SIZE: usize = 256 << 20;

/// If `-o` named the reference, the picture would replace it and then equal it.
pub fn refuse_reference(output: &Path, reference: Option<&Path>) -> Result<(), Failure> {
    if reference.is_some_and(|reference| files::real_path(reference) == files::real_path(output)) {
        let failure = Failure::usage(format!("-o and --expect both name {}", output.display()));
        return Err(failure.help("to renew the reference, leave --expect out"));
    }
    Ok(())
}

/// The difference picture goes beside the output, or else beside the reference.
pub fn compare(
    actual: &Bitmap,
    reference: &Path,
    output: Option<&Path>,
    inputs: &BTreeSet<PathBuf>,
    options: &SourceArgs,
) -> Result<(), Failure> {
    let renew = format!(
        "run the same command with -o {} in place of --expect",
        reference.display()
    );
    let expected = read(reference)
        .map_err(|failure| failure.help(format!("to make the reference, {renew}")))?;
    let (size, expected_size) = (actual.size(), expected.size());
    let mismatch = |how| Failure::from(CliError::PreviewDiffers(reference, how));
    let sizes = format!("it is {size} pixels, and the reference {expected_size}");
    if Size::around([size, expected_size]).area() > MAX_PIXELS {
        return Err(mismatch(sizes));
    }
    let Some(difference) = picture::difference(actual, &expected) else {
        return Ok(());
    };
    let path = output.unwrap_or(reference).with_extension("diff.png");
    refuse_input(&path, inputs)?;
    let mut outputs = Outputs::default();
    outputs.add(&path, &super::to_png(&difference.picture)?)?;
    options.warn(outputs.commit()?.into_iter().map(Warning::from))?;
    let kitc_sim::Rect {
        left,
        top,
        right,
        bottom,
    } = difference.rect;
    let how = match difference.pixels {
        _ if size != expected_size => sizes,
        1 => format!("1 pixel, at {left},{top}"),
        count => format!("{count} pixels, from {left},{top} to {right},{bottom}"),
    };
    Err(mismatch(how)
        .help(format!("{} shows the differences in red", path.display()))
        .help(format!("if the change is meant, {renew}")))
}

fn read(path: &Path) -> Result<Grid<[u8; 4]>, Failure> {
    let unusable = |cause: &dyn ToString| CliError::BadReference(path, cause.to_string());
    let decoded = image::load_from_memory(&files::read(path, REFERENCE_FILE_SIZE)?);
    let pixels = decoded.map_err(|error| unusable(&error))?.into_rgba8();
    let size = pixels
        .width()
        .try_into()
        .ok()
        .zip(pixels.height().try_into().ok());
    let grid = size.and_then(|(width, height)| {
        Grid::new(
            Size::new(width, height),
            pixels.pixels().map(|pixel| pixel.0).collect(),
        )
    });
    grid.ok_or_else(|| unusable(&"it is larger than any preview").into())
}
