//! Pictures of every kind, and the options for their conversion.

mod gauge;
mod links;

use std::hash::Hash;
use std::path::PathBuf;
use std::sync::Arc;

use kitc_assets::convert::{self, Converted, Input, NeedleSize};
use kitc_assets::{
    AlphaThreshold, AssetError, ColourDepth, Dithering, ErrorKind, Gamma, MakeTransparent, MaxSize,
    PictureFormat, PictureOptions, RemoveBorder, Rgb, Rle, Size, Sweep,
};
use kitc_device::Kind;
use kitc_library::picture_format;
use kitc_syntax::{Name, Span};
use rayon::prelude::*;

pub use self::links::LinkLoader;
use crate::arguments::Arguments;
use crate::context::Context;
use crate::diagnostic::{Checked, Reported};
use crate::directives::PictureOption;
use crate::evaluator::Evaluator;
use crate::loader::{LoadedFile, Loader};
use crate::objects::Body;
use crate::{AssetCache, Code, DefinitionId, Diagnostic, Objects, Place, limits};

/// Files wait for conversion until they add up to this, which bounds the memory that they take.
const PENDING_BYTES: usize = 16 << 20;
const BATCH_JOBS: usize = 32;
const BATCH_PIXELS: u64 = 40_000_000;

/// Pictures wait until a size is asked for or the source ends, and are then converted in parallel.
pub(crate) struct PictureConverter<'c> {
    context: &'c Context,
    cache: &'c AssetCache,
    /// None until the source sets one, since the defaults depend on the display.
    options: Option<PictureOptions>,
    /// Whether the line of an option that decides sizes had an error.
    pub sizes_are_uncertain: bool,
    pending: Vec<(DefinitionId, Job)>,
    pending_bytes: usize,
}

#[derive(Clone, Copy, Hash)]
enum Purpose {
    Object(Kind),
    Gauge(Sweep, NeedleSize),
    /// The picture of `#UL`.
    Inline,
}

struct Job {
    purpose: Purpose,
    files: Vec<LoadedFile>,
    format: PictureFormat,
    options: PictureOptions,
    /// From an earlier analysis. Not even the headers of the files need reading then.
    cached: Option<Result<Arc<Converted>, AssetError>>,
}

impl Job {
    /// It holds the names too, since an ending can decide how a file is read.
    fn key(&self) -> impl Hash {
        let files = self.files.iter().map(|file| (&file.path, &file.bytes));
        (
            self.purpose,
            self.format,
            &self.options,
            files.collect::<Vec<_>>(),
        )
    }

    fn with_inputs<T>(&self, work: impl FnOnce(&[Input]) -> T) -> T {
        let names: Vec<_> = self
            .files
            .iter()
            .map(|file| file.path.to_string_lossy())
            .collect();
        let files = self.files.iter().zip(&names);
        let inputs: Vec<_> = files
            .map(|(LoadedFile { bytes, .. }, name)| Input { name, bytes })
            .collect();
        work(&inputs)
    }

    fn run(&self, cache: &AssetCache) -> Result<Arc<Converted>, AssetError> {
        if let Some(result) = &self.cached {
            return result.clone();
        }
        let (purpose, format, options) = (self.purpose, self.format, &self.options);
        let convert = |files: &[Input]| match purpose {
            Purpose::Object(Kind::Pattern) => convert::pattern(files, options),
            Purpose::Object(Kind::Border) => convert::border(files, options),
            Purpose::Object(Kind::Button) => convert::button(files, options),
            Purpose::Object(Kind::Animation) => convert::animation(files, options),
            Purpose::Object(Kind::Instrument) => convert::instrument(files, options),
            Purpose::Object(_) => convert::picture(files, format, options),
            Purpose::Gauge(sweep, size) => {
                convert::gauge(&[files[0], files[1]], sweep, size, options)
            }
            Purpose::Inline => convert::inline_picture(&files[0], format, options),
        };
        cache.get_or_convert(
            self.key(),
            |converted: &Converted| converted.bytes.len(),
            || self.with_inputs(convert),
        )
    }
}

/// Takes the jobs that may run side by side, so that the memory needed does not grow with the
/// cores, and a project far past its limits is stopped before it fills the memory.
fn next_batch<'a>(jobs: &mut &'a [(DefinitionId, Job)]) -> Option<&'a [(DefinitionId, Job)]> {
    let mut pixels = 0;
    let fits = |(_, job): &&(_, Job)| {
        let images = match job.purpose {
            Purpose::Gauge(sweep, _) => sweep.positions.into(),
            _ => 1,
        };
        if job.cached.is_none() {
            pixels += images * job.with_inputs(|files| convert::most_pixels(files, &job.options));
        }
        pixels <= BATCH_PIXELS
    };
    let count = match jobs.len() {
        1 => 1,
        _ => jobs.iter().take(BATCH_JOBS).take_while(fits).count(),
    };
    jobs.split_off(..count.max(1))
}

impl<'c> PictureConverter<'c> {
    pub fn new(context: &'c Context, cache: &'c AssetCache) -> Self {
        Self {
            context,
            cache,
            options: None,
            sizes_are_uncertain: false,
            pending: Vec::new(),
            pending_bytes: 0,
        }
    }

    pub fn options(&self) -> PictureOptions {
        let kitc_device::Size { width, height } = self.context.device().screen;
        self.options
            .unwrap_or_else(|| PictureOptions::new(Size { width, height }))
    }

    pub fn set_option(
        &mut self,
        option: PictureOption,
        arguments: &mut Arguments,
        evaluator: &mut Evaluator,
    ) -> Checked<()> {
        let mut options = self.options();
        let mut next = || evaluator.next_number(arguments);
        let value = next()?;
        let outcome = match option {
            PictureOption::MaxSize => {
                MaxSize::new(value, next()?, next()?).map(|new| options.max_size = new)
            }
            PictureOption::MaxColourDepth => {
                ColourDepth::new(value).map(|new| options.max_colour_depth = new)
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
            PictureOption::Matte => Rgb::new("Matte", value).map(|new| options.matte = new),
            PictureOption::SvgSize => options.svg.set_size(value, next()?),
            PictureOption::SvgColour => {
                let second = arguments.optional().map(|expr| evaluator.number(expr));
                options
                    .svg
                    .set_colours([value, second.transpose()?.unwrap_or(value)])
            }
        };
        self.options = Some(options);
        outcome.map_err(|error| self.refuse_value(arguments.span, error))
    }

    fn refuse_value(&self, span: Span, error: AssetError) -> Reported {
        self.context
            .error(Code::ValueDoesNotFit, span, error.cause, error.remedy)
    }

    /// Loads the files of a picture, and gives the first one's path.
    pub fn add(
        &mut self,
        key: DefinitionId,
        kind: Kind,
        arguments: &mut Arguments,
        loader: &mut Loader,
    ) -> Checked<PathBuf> {
        let mut names = vec![arguments.file()?];
        while !arguments.rest.is_empty() {
            names.push(arguments.file()?);
        }
        let mut files = Vec::new();
        let mut bytes = 0;
        let mut outcome = Ok(());
        for name in names {
            match loader.load(name, limits::ASSET_FILE_SIZE) {
                Ok(loaded) => {
                    bytes += loaded.iter().map(|file| file.bytes.len()).sum::<usize>();
                    loader.check_total_size(bytes, name.span)?;
                    files.extend(loaded);
                }
                Err(reported) => outcome = Err(reported),
            }
        }
        outcome?;
        let device = self.context.device();
        if kind == Kind::Picture && files.len() > 1 && !device.picture_pairs {
            let message = format!("a picture of the {device} is one file, not {}", files.len());
            let hint = "give each file a number of its own";
            return Err(self
                .context
                .error(Code::Unsupported, arguments.span, message, hint));
        }
        let first = files.first().map(|file| file.path.clone());
        let job = self.job(Purpose::Object(kind), files, device.picture_format, loader)?;
        self.enqueue(key, job);
        Ok(first.unwrap_or_default())
    }

    fn enqueue(&mut self, key: DefinitionId, job: Job) {
        self.pending_bytes += job.files.iter().map(|file| file.bytes.len()).sum::<usize>();
        self.pending.push((key, job));
    }

    /// The picture of `#UL`.
    pub fn inline(
        &self,
        name: Name,
        format: kitc_device::PictureFormat,
        loader: &mut Loader,
    ) -> Checked<Arc<Converted>> {
        let files = vec![loader.load_one(name, limits::ASSET_FILE_SIZE)?];
        let job = self.job(Purpose::Inline, files, format, loader)?;
        self.accept(
            job.run(self.cache),
            &job.files,
            self.context.place(name.span),
        )
    }

    pub fn has_pending(&self) -> bool {
        !self.pending.is_empty()
    }

    pub fn is_full(&self) -> bool {
        self.pending_bytes > PENDING_BYTES
    }

    pub fn convert_pending(&mut self, objects: &mut Objects) {
        let (jobs, cache) = (std::mem::take(&mut self.pending), self.cache);
        self.pending_bytes = 0;
        let mut waiting = &jobs[..];
        while let Some(batch) = next_batch(&mut waiting) {
            let results: Vec<_> = match batch {
                _ if self.context.diagnostics.is_stopped() => return,
                [(_, only)] => vec![only.run(cache)],
                _ => batch.par_iter().map(|(_, job)| job.run(cache)).collect(),
            };
            for ((key, job), result) in batch.iter().zip(results) {
                let definition = &mut objects[*key];
                if let Ok(converted) = self.accept(result, &job.files, definition.place)
                    && !self.sizes_are_uncertain
                {
                    definition.body = Body::Picture(converted.size);
                    definition.bytes = Arc::unwrap_or_clone(converted).bytes;
                }
            }
        }
    }

    /// A monochrome display whose pictures are G16 takes one bit, whatever the source allows.
    fn job(
        &self,
        purpose: Purpose,
        mut files: Vec<LoadedFile>,
        format: kitc_device::PictureFormat,
        loader: &mut Loader,
    ) -> Checked<Job> {
        let (device, mut options) = (self.context.device(), self.options());
        if !device.is_colour() && device.picture_format == kitc_device::PictureFormat::G16 {
            options.max_colour_depth = ColourDepth::One;
        }
        self.embed_links(&mut files, loader)?;
        let mut job = Job {
            purpose,
            files,
            format: picture_format(format),
            options,
            cached: None,
        };
        job.cached = self.cache.get(job.key());
        Ok(job)
    }

    /// From here on a drawing's bytes alone decide how it looks, so the cache can go by them.
    fn embed_links(&self, files: &mut [LoadedFile], loader: &mut Loader) -> Checked<()> {
        let (project, svg, count) = (
            loader.project_folder.clone(),
            self.options().svg,
            files.len(),
        );
        let mut links = LinkLoader::new(loader.world, &project);
        for (index, file) in files.iter_mut().enumerate() {
            let outcome = links.embed(&file.path, &mut file.bytes, svg.colour(index, count));
            loader.inputs.extend(links.files_read.drain(..));
            for clause in links.substitutions.drain(..) {
                let hint = "for the same bytes on every computer, convert the text to outlines";
                self.context.warn(
                    Code::FontSubstituted,
                    file.named_at,
                    about(Some(file), &clause),
                    hint,
                );
            }
            outcome.map_err(|error| {
                let message = about(Some(file), &error.cause);
                self.context
                    .error(code_of(&error), file.named_at, message, error.remedy)
            })?;
        }
        Ok(())
    }

    fn accept(
        &self,
        result: Result<Arc<Converted>, AssetError>,
        files: &[LoadedFile],
        place: Place,
    ) -> Checked<Arc<Converted>> {
        let converted = result.map_err(|error| {
            let only = files.first().filter(|_| files.len() == 1);
            let file = error.file.and_then(|index| files.get(index)).or(only);
            let place = file.and_then(|file| file.named_at).unwrap_or(place);
            self.context.error(
                code_of(&error),
                place,
                about(file, &error.cause),
                error.remedy,
            )
        })?;
        self.context.spend(converted.bytes.len(), place)?;
        for notice in &converted.notices {
            let code = if notice.is_warning() {
                Code::AssetAltered
            } else {
                Code::AssetConverted
            };
            let message = about(
                files.get(notice.file()).or(files.first()),
                &notice.to_string(),
            );
            let mut diagnostic = Diagnostic::new(code, place, message);
            diagnostic.hints.extend(notice.remedy());
            self.context.report(diagnostic);
        }
        Ok(converted)
    }
}

pub(crate) fn code_of(error: &AssetError) -> Code {
    match error.kind {
        ErrorKind::TooLarge => Code::LimitExceeded,
        _ => Code::BadAsset,
    }
}

fn about(file: Option<&LoadedFile>, text: &str) -> String {
    file.map_or_else(
        || text.to_owned(),
        |file| format!("{}: {text}", file.path.display()),
    )
}
