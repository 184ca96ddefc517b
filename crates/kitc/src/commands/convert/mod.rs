//! `kitc convert`

mod asset;
mod names;

use std::borrow::Cow;
use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use kitc_assets::convert::{Input, Notice};
use kitc_assets::{
    AssetError, ColourDepth, Dithering, ErrorKind, Gamma, MaxSize, PictureOptions, Rgb, Size,
    SvgOptions,
};
use kitc_compile::{LinkLoader, limits};

use self::asset::Asset;
use self::names::{Numbered, Target};
use crate::error::CliError;
use crate::failure::Failure;
use crate::host::keep::{self, Outputs};
use crate::host::world::Disk;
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
    /// A PNG, SVG, WebP, BMP, GIF, JPEG, TGA, ICO, G16, BLH, BLV, I16, FXT, BDF or FH7 file, or a numbered sequence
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
    /// Blend soft edges onto this colour, as in 202838
    #[arg(long, value_name = "RRGGBB", value_parser = parse_colour)]
    matte: Option<Rgb>,
    /// Apply the gamma or the colour profile that the file states
    #[arg(long)]
    gamma: bool,
    /// Draw an SVG file as large as fits this size, as in 48x48
    #[arg(long, value_name = "WIDTHxHEIGHT", value_parser = parse_svg_size)]
    svg_size: Option<SvgOptions>,
    /// What currentColor stands for in an SVG file
    #[arg(long = "svg-color", value_name = "RRGGBB", value_parser = parse_colour, default_value = "000000")]
    svg_colour: Rgb,
}

fn parse_colour(text: &str) -> Result<Rgb, &'static str> {
    let digits = text.strip_prefix(['#', '$']).unwrap_or(text);
    let is_hex = digits.len() == 6 && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    let value = u32::from_str_radix(digits, 16).ok().filter(|_| is_hex);
    let [_, colour @ ..] = value
        .ok_or("give six hex digits, as in 202838")?
        .to_be_bytes();
    Ok(Rgb(colour))
}

fn parse_size(text: &str) -> Result<(i32, i32), &'static str> {
    text.split_once(['x', 'X', '×'])
        .and_then(|(width, height)| width.parse().ok().zip(height.parse().ok()))
        .ok_or("give a width and a height, as in 480x272")
}

fn parse_svg_size(text: &str) -> Result<SvgOptions, String> {
    let ((width, height), mut options) = (parse_size(text)?, SvgOptions::default());
    options
        .set_size(width, height)
        .map_err(|error| error.remedy)?;
    Ok(options)
}

fn parse_max_size(text: &str) -> Result<MaxSize, String> {
    let (width, height) = parse_size(text)?;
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
        if self.gamma {
            options.gamma = Gamma::Apply;
        }
        options.matte = self.matte;
        options.svg = self.svg_size.unwrap_or_default();
        options.svg.colours = [self.svg_colour; 2];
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
    let mut contents = read_all(&args.input, &paths)?;
    let fail = |error| args.failure(error, &paths);
    let disk = Disk::new(&[], &[]);
    let mut links = LinkLoader::new(&disk, args.input.parent().unwrap_or(Path::new("")));
    for (index, (path, bytes)) in paths.iter().zip(&mut contents).enumerate() {
        let file = Some(index);
        links
            .embed(path, bytes, args.svg_colour)
            .map_err(|error| fail(AssetError { file, ..error }))?;
    }
    let names: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
    let inputs: Vec<_> = names
        .iter()
        .zip(&contents)
        .map(|(name, bytes)| Input { name, bytes })
        .collect();

    let asset = Asset::read(&inputs, target, &args.picture_options(target)).map_err(fail)?;
    let outputs = match &numbered_output {
        Some(sequence) => {
            let images = asset.to_images(target).map_err(fail)?.into_iter();
            let files = images.map(|(number, bytes)| Ok((sequence.path(number)?, bytes.into())));
            files.collect::<Result<_, Failure>>()?
        }
        None => vec![(args.output.clone(), asset.to_file(target).map_err(fail)?)],
    };
    let read = [&paths[..], &links.files_read].concat();
    write_all(&outputs, &read)?;
    if let Some(sequence) = &numbered_output {
        let in_use = outputs.iter().map(|(path, _)| path).chain(&read);
        remove_stale(
            sequence,
            &in_use.map(|path| files::real_path(path)).collect(),
        )?;
    }

    for clause in &links.substitutions {
        terminal::eprint(format_args!("warning: {} {clause}\n", args.input.display()));
    }
    for notice in asset.notices() {
        let severity = if notice.is_warning() {
            "warning"
        } else {
            "note"
        };
        let remedy = flag_against(*notice)
            .map(|flag| format!("; {flag}"))
            .unwrap_or_default();
        terminal::eprint(format_args!(
            "{severity}: {} {notice}{remedy}\n",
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

fn flag_against(notice: Notice) -> Option<&'static str> {
    Some(match notice {
        Notice::ProfileIgnored => "--gamma applies it",
        Notice::FlatColourDithered(_) => "--no-dither keeps it flat",
        Notice::HardEdges { .. }
        | Notice::TooThin { .. }
        | Notice::TooFaint {
            is_one_bit: false, ..
        } => "--matte blends it onto the colour behind it",
        _ => return None,
    })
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
    let mut all = Outputs::default();
    for (path, bytes) in outputs {
        if inputs.contains(&files::real_path(path)) {
            let message = format!("{} would overwrite the input", path.display());
            return Err(Failure::usage(message).help("give the output another name"));
        }
        all.replace(path, bytes)?;
    }
    all.commit().map(drop)
}

/// What is left of a longer sequence would be read back as part of this one.
fn remove_stale(sequence: &Numbered, in_use: &HashSet<PathBuf>) -> Result<(), Failure> {
    let mut stale = sequence.existing()?;
    stale.retain(|path| !in_use.contains(&files::real_path(path)));
    let (own, others) = keep::split_own(stale);
    for path in &own {
        fs::remove_file(path)
            .map_err(|error| Failure::from(CliError::FileUnwritable(path, &error)))?;
    }
    let listed = |paths: &[PathBuf]| match paths {
        [] => None,
        [only] => Some(only.display().to_string()),
        [first, rest @ ..] => Some(format!("{} and {} more", first.display(), rest.len())),
    };
    if let Some(names) = listed(&own) {
        terminal::eprint(format_args!(
            "note: removed {names}, left from an earlier sequence\n"
        ));
    }
    if let Some(names) = listed(&others) {
        terminal::eprint(format_args!(
            "warning: the sequence also takes in {names}, which kitc did not write; move that away before you use it\n"
        ));
    }
    Ok(())
}
