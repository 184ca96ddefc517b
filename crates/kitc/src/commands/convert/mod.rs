//! `kitc convert`

mod asset;
mod names;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use kitc_assets::convert::Input;
use kitc_assets::{AssetError, ColourDepth, Dithering, ErrorKind, MaxSize, PictureOptions, Size};
use kitc_compile::limits;

use self::asset::Asset;
use self::names::{Numbered, Target};
use crate::error::CliError;
use crate::failure::Failure;
use crate::host::{files, terminal};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  kitc convert logo.png logo.G16              a picture for a colour display
  kitc convert logo.png logo.BLH              a picture for a monochrome display
  kitc convert \"needle_???.png\" needle.I16    an instrument; ? stands for a digit
  kitc convert needle.I16 \"needle_???.png\"    and back, one file per image
  kitc convert 6x8.FXT 6x8.png                every glyph of a font on one sheet")]
pub struct Args {
    /// A BMP, GIF, JPEG, PNG, TGA, G16, BLH, BLV, I16, FXT, BDF or FH7 file, or a numbered sequence
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The extension names the format: G16, BLH, BLV, I16, FH7, FXT, PNG, BMP or GIF
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// Scale a larger picture down to fit, as in 480x272
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = parse_max_size)]
    max_size: Option<MaxSize>,
    /// The most bits per pixel: 1, 4, 8 or 16
    #[arg(long, value_name = "BITS", value_parser = parse_depth, default_value = "16")]
    depth: ColourDepth,
    /// Do not dither true-colour pictures
    #[arg(long)]
    no_dither: bool,
}

fn parse_max_size(text: &str) -> Result<MaxSize, String> {
    let (width, height) = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| width.parse().ok().zip(height.parse().ok()))
        .ok_or("give a width and a height, as in 480x272")?;
    MaxSize::new(width, height, 1).map_err(|error| error.remedy)
}

fn parse_depth(text: &str) -> Result<ColourDepth, String> {
    ColourDepth::new(text.parse().unwrap_or(0)).map_err(|error| error.remedy)
}

impl Args {
    fn picture_options(&self, target: Target) -> PictureOptions {
        let mut options = PictureOptions::new(Size::new(u16::MAX, u16::MAX));
        options.max_size = self.max_size.unwrap_or(options.max_size);
        options.max_colour_depth = match target {
            Target::Gif => self.depth.min(ColourDepth::Eight),
            _ => self.depth,
        };
        if self.no_dither {
            options.dithering = Dithering::Off;
        }
        options
    }

    fn failure(&self, error: AssetError, paths: &[PathBuf]) -> Failure {
        let path = error.file.and_then(|index| paths.get(index));
        let mut place = path.unwrap_or(&self.input).display().to_string();
        place.extend(error.line.map(|line| format!(":{line}")));
        match error.kind {
            ErrorKind::TooLarge => CliError::AssetTooLarge(place, error).into(),
            _ => CliError::BadAsset(place, error).into(),
        }
    }
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let target = Target::of(&args.output)?;
    let numbered_output = Numbered::output(&args.output, target)?;
    let paths = match Numbered::of(&args.input) {
        Some(sequence) => sequence.existing()?,
        None => vec![args.input.clone()],
    };
    let contents = read_all(&args.input, &paths)?;
    let names: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
    let inputs: Vec<_> = names
        .iter()
        .zip(&contents)
        .map(|(name, bytes)| Input { name, bytes })
        .collect();

    let fail = |error| args.failure(error, &paths);
    let asset = Asset::read(&inputs, target, &args.picture_options(target)).map_err(fail)?;
    let outputs = match &numbered_output {
        Some(sequence) => {
            let images = asset.to_images(target).map_err(fail)?.into_iter();
            let files = images.map(|(number, bytes)| Ok((sequence.path(number)?, bytes.into())));
            files.collect::<Result<_, Failure>>()?
        }
        None => vec![(args.output.clone(), asset.to_file(target).map_err(fail)?)],
    };
    write_all(&outputs, &paths)?;

    for notice in asset.notices() {
        let severity = if notice.is_warning() {
            "warning"
        } else {
            "note"
        };
        terminal::eprint(format_args!(
            "{severity}: {} {notice}\n",
            args.input.display()
        ));
    }
    if let Asset::Font(_, warnings) = &asset {
        for warning in warnings {
            let mut place = args.input.display().to_string();
            place.extend(warning.line.map(|line| format!(":{line}")));
            let (cause, remedy) = (&warning.cause, &warning.remedy);
            terminal::eprint(format_args!("warning: {place} {cause}; {remedy}\n"));
        }
    }
    if target == Target::Bmp && asset.exports_transparency(numbered_output.is_some()) {
        terminal::eprint("warning: BMP has no transparency; write PNG to keep it\n");
    }
    let bytes: usize = outputs.iter().map(|(_, bytes)| bytes.len()).sum();
    terminal::print(format_args!(
        "{}: {asset}, {bytes} bytes\n",
        args.output.display()
    ))
}

fn read_all(name: &Path, paths: &[PathBuf]) -> Result<Vec<Vec<u8>>, Failure> {
    let mut total = 0;
    let read = |path: &PathBuf| {
        let bytes = files::read(path, limits::ASSET_FILE_SIZE)?;
        total += bytes.len();
        if total > limits::ASSET_FILES_SIZE {
            return Err(CliError::SequenceTooLarge(name, limits::ASSET_FILES_SIZE).into());
        }
        Ok(bytes)
    };
    paths.iter().map(read).collect()
}

fn write_all(outputs: &[(PathBuf, Cow<[u8]>)], inputs: &[PathBuf]) -> Result<(), Failure> {
    let inputs: Vec<_> = inputs.iter().map(|path| files::real_path(path)).collect();
    let mut staging = files::Staging::default();
    for (path, bytes) in outputs {
        if inputs.contains(&files::real_path(path)) {
            let message = format!("{} would overwrite the input", path.display());
            return Err(Failure::usage(message).help("give the output another name"));
        }
        staging.add(path, bytes)?;
    }
    staging.commit()
}
