//! Pictures of every kind, and the options for their conversion.

use kitc_assets::convert::{self, Converted, Input};
use kitc_assets::{
    AlphaThreshold, AssetError, ColorDepth, Dithering, ErrorKind, Gamma, MakeTransparent, MaxSize,
    PictureFormat, PictureOptions, RemoveBorder, Rle, Size,
};
use kitc_device::Kind;
use kitc_library::picture_format;
use rayon::prelude::*;

use super::keyword::PictureOption;
use crate::arguments::Arguments;
use crate::compiler::Compiler;
use crate::diagnostic::{Checked, Reported};
use crate::draft::{Body, DefinitionId};
use crate::export::number_in_name;
use crate::files::{FileName, LoadedFile};
use crate::{Code, Diagnostic, Place, limits};

/// Files wait for conversion until they add up to this, which bounds the memory that they take.
const PENDING_BYTES: usize = 16 << 20;
const BATCH_JOBS: usize = 32;
const BATCH_PIXELS: u64 = 40_000_000;

/// Pictures wait until a size is asked for or the source ends, and are then converted in parallel.
#[derive(Default)]
pub(crate) struct PendingPictures {
    jobs: Vec<Job>,
    bytes: usize,
}

struct Job {
    key: DefinitionId,
    kind: Kind,
    files: Vec<LoadedFile>,
    format: PictureFormat,
    options: PictureOptions,
    overview_asked_at: Option<Place>,
}

impl Job {
    fn with_inputs<T>(&self, work: impl FnOnce(&[Input]) -> T) -> T {
        let names: Vec<_> = self
            .files
            .iter()
            .map(|file| file.path.to_string_lossy())
            .collect();
        let files: Vec<_> = self
            .files
            .iter()
            .zip(&names)
            .map(|(file, name)| Input {
                name,
                bytes: &file.bytes,
            })
            .collect();
        work(&files)
    }

    fn run(&self) -> Result<Converted, AssetError> {
        self.with_inputs(|files| match self.kind {
            Kind::Pattern => convert::pattern(files, &self.options),
            Kind::Border => convert::border(files, &self.options),
            Kind::Button => convert::button(files, &self.options),
            Kind::Animation => convert::animation(files, &self.options),
            Kind::Instrument => convert::instrument(files, &self.options),
            _ => convert::picture(files, self.format, &self.options),
        })
    }
}

/// Takes the jobs that may run side by side, so that the memory needed does not grow with the
/// cores, and a project far past its limits is stopped before it fills the memory.
fn next_batch<'a>(jobs: &mut &'a [Job]) -> Option<&'a [Job]> {
    let mut pixels = 0;
    let fits = |job: &&Job| {
        pixels += job.with_inputs(convert::most_pixels);
        pixels <= BATCH_PIXELS
    };
    let count = match jobs.len() {
        1 => 1,
        _ => jobs.iter().take(BATCH_JOBS).take_while(fits).count(),
    };
    jobs.split_off(..count.max(1))
}

impl Compiler<'_> {
    pub(super) fn picture_options(&mut self) -> PictureOptions {
        let device = self.device();
        self.picture_options.unwrap_or_else(|| {
            PictureOptions::new(Size {
                width: device.screen.width,
                height: device.screen.height,
            })
        })
    }

    pub(super) fn set_picture_option(
        &mut self,
        option: PictureOption,
        arguments: &mut Arguments,
    ) -> Checked<()> {
        let mut options = self.picture_options();
        let value = arguments.number(self)?;
        let outcome = match option {
            PictureOption::MaxSize => {
                MaxSize::new(value, arguments.number(self)?, arguments.number(self)?)
                    .map(|new| options.max_size = new)
            }
            PictureOption::MaxColorDepth => {
                ColorDepth::new(value).map(|new| options.max_color_depth = new)
            }
            PictureOption::Dithering => Dithering::new(value).map(|new| options.dithering = new),
            PictureOption::MakeTransparent => {
                MakeTransparent::new(value).map(|new| options.make_transparent = new)
            }
            PictureOption::RemoveBorder => {
                RemoveBorder::new(value).map(|new| options.remove_border = new)
            }
            PictureOption::AlphaThreshold => {
                AlphaThreshold::new(value).map(|new| options.alpha_threshold = new)
            }
            PictureOption::DoGamma => Gamma::new(value).map(|new| options.gamma = new),
            PictureOption::DoRle => Rle::new(value).map(|new| options.rle = new),
        };
        self.picture_options = Some(options);
        outcome.map_err(|error| {
            self.error(
                Code::ValueDoesNotFit,
                arguments.span,
                error.cause,
                error.remedy,
            )
        })
    }

    pub(super) fn define_picture(&mut self, kind: Kind, arguments: &mut Arguments) -> Checked<()> {
        let key = self.define(kind, arguments)?;
        let mut names = vec![arguments.file(self)?];
        while !arguments.rest().is_empty() {
            names.push(arguments.file(self)?);
        }
        let mut files = Vec::new();
        let mut bytes = 0;
        let mut outcome = Ok(());
        for name in names {
            match self.load(name, limits::ASSET_FILE_SIZE) {
                Ok(loaded) => {
                    bytes += loaded.iter().map(|file| file.bytes.len()).sum::<usize>();
                    self.check_total_size(bytes, name.span)?;
                    files.extend(loaded);
                }
                Err(reported) => outcome = Err(reported),
            }
        }
        outcome?;
        let device = self.device();
        if kind == Kind::Picture && files.len() > 1 && !device.picture_pairs {
            let message = format!("a picture of the {device} is one file, not {}", files.len());
            return Err(self.error(
                Code::Unsupported,
                arguments.span,
                message,
                "give each file a number of its own",
            ));
        }
        let (format, options) = (
            picture_format(device.picture_format),
            self.conversion_options(),
        );
        let overview_asked_at = self
            .exports
            .animation_overview
            .filter(|_| kind == Kind::Animation);
        self.pending_pictures.jobs.push(Job {
            key,
            kind,
            files,
            format,
            options,
            overview_asked_at,
        });
        self.pending_pictures.bytes += bytes;
        if self.pending_pictures.bytes > PENDING_BYTES {
            self.convert_pending_pictures();
        }
        Ok(())
    }

    /// The picture of `#UL`: its bytes after the coordinates, and its size.
    pub(super) fn inline_picture(
        &mut self,
        name: FileName,
        format: kitc_device::PictureFormat,
    ) -> Checked<(Vec<u8>, Size)> {
        let file = self.load_one(name, limits::ASSET_FILE_SIZE)?;
        let input = Input {
            name: &file.path.to_string_lossy(),
            bytes: &file.bytes,
        };
        let result =
            convert::inline_picture(&input, picture_format(format), &self.conversion_options());
        let converted = self.accept(result, std::slice::from_ref(&file), self.place(name.span))?;
        Ok((converted.bytes, converted.size))
    }

    pub fn convert_pending_pictures(&mut self) {
        let jobs = std::mem::take(&mut self.pending_pictures).jobs;
        let mut waiting = &jobs[..];
        while let Some(batch) = next_batch(&mut waiting) {
            let results: Vec<_> = match batch {
                _ if self.diagnostics.is_stopped() => return,
                [only] => vec![only.run()],
                _ => batch.par_iter().map(Job::run).collect(),
            };
            for (job, result) in batch.iter().zip(results) {
                // A fault is on the list of diagnostics, and leaves the object without content.
                let _ = self.store_picture(job, result);
            }
        }
    }

    fn store_picture(&mut self, job: &Job, result: Result<Converted, AssetError>) -> Checked<()> {
        let (id, place) = (self.draft[job.key].id, self.draft[job.key].place);
        let converted = self.accept(result, &job.files, place)?;
        if let (Some(asked_at), Some(file)) = (job.overview_asked_at, job.files.first()) {
            let overview = convert::animation_overview(&converted.bytes)
                .map_err(|error| self.bad_picture(error, &job.files, place))?;
            let source = file
                .path
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .replace('.', "_");
            let name = format!(
                "Animation{}_{source}_{}-{}.bmp",
                number_in_name(id),
                overview.first,
                overview.last
            );
            self.export_beside_source(&name, overview.bmp, asked_at);
        }
        self.draft[job.key].body = Body::Picture(converted.size);
        self.draft[job.key].bytes = converted.bytes;
        Ok(())
    }

    /// A monochrome display whose pictures are G16 takes one bit, whatever the source allows.
    fn conversion_options(&mut self) -> PictureOptions {
        let mut options = self.picture_options();
        let device = self.device();
        if !device.is_colour() && device.picture_format == kitc_device::PictureFormat::G16 {
            options.max_color_depth = ColorDepth::One;
        }
        options
    }

    fn accept(
        &mut self,
        result: Result<Converted, AssetError>,
        files: &[LoadedFile],
        place: Place,
    ) -> Checked<Converted> {
        let converted = result.map_err(|error| self.bad_picture(error, files, place))?;
        self.spend(converted.bytes.len(), place)?;
        for notice in &converted.notices {
            let code = if notice.is_warning() {
                Code::AssetAltered
            } else {
                Code::AssetConverted
            };
            self.diagnostics.push(Diagnostic::new(
                code,
                place,
                about(files.first(), &notice.to_string()),
            ));
        }
        Ok(converted)
    }

    pub(super) fn bad_picture(
        &mut self,
        error: AssetError,
        files: &[LoadedFile],
        place: Place,
    ) -> Reported {
        let file = error
            .file
            .and_then(|index| files.get(index))
            .or(files.first().filter(|_| files.len() == 1));
        let code = if error.kind == ErrorKind::TooLarge {
            Code::LimitExceeded
        } else {
            Code::BadAsset
        };
        let place = file.and_then(|file| file.named_at).unwrap_or(place);
        self.diagnostics
            .error(Diagnostic::new(code, place, about(file, &error.cause)).hint(error.remedy))
    }
}

fn about(file: Option<&LoadedFile>, text: &str) -> String {
    file.map_or_else(
        || text.to_owned(),
        |file| format!("{}: {text}", file.path.display()),
    )
}
