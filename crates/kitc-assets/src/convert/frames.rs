//! The images that a list of files stands for, checked against the limits before they are decoded.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::{Input, Notice, visibility};
use crate::reduce::keep_flat;
use crate::source::{Drawing, Scale, Source, SourceFile};
use crate::{AssetError, PictureOptions, Size, limits};

/// Pictures of more pixels take turns, so that the memory needed does not grow with the cores.
const LARGEST_IN_PARALLEL: usize = 4_000_000;
static LARGE_PICTURE_TURN: Mutex<()> = Mutex::new(());

pub(super) struct Frames<'a> {
    pub files: Vec<SourceFile<'a>>,
    /// The greatest width and height.
    pub size: Size,
    /// How many images to take from each file.
    per_file: usize,
    pub notices: Vec<Notice>,
}

impl<'a> Frames<'a> {
    /// One image from each file.
    pub fn stills(inputs: &[Input<'a>], options: &PictureOptions) -> Result<Self, AssetError> {
        Self::open(inputs, options, |_| 1)
    }

    /// The images of a `kind` of object that takes up to `most`: one from each file, or both of
    /// a pair that a lone file in a display's own format holds.
    pub fn up_to(
        most: usize,
        kind: &str,
        inputs: &[Input<'a>],
        options: &PictureOptions,
    ) -> Result<Self, AssetError> {
        if inputs.len() > most {
            return Err(AssetError::unsuitable(
                format!("a {kind} cannot be made of {} files", inputs.len()),
                match most {
                    1 => "name one file",
                    _ => "name one file, or two: the normal look and the pressed one",
                },
            ));
        }
        Self::open(inputs, options, |file| match file.delays.len() {
            count if file.is_stored() && count <= most => count,
            _ => 1,
        })
    }

    /// Every image of a lone file, or one from each of several.
    pub fn animation(inputs: &[Input<'a>], options: &PictureOptions) -> Result<Self, AssetError> {
        limits::check_frame_count("animation", inputs.len(), limits::MAX_ANIMATION_FRAMES)?;
        let frames = Self::open(inputs, options, |file| file.delays.len())?;
        limits::check_frame_count("animation", frames.count(), limits::MAX_ANIMATION_FRAMES)
            .map_err(|error| error.in_file(0))?;
        Ok(frames)
    }

    fn open(
        inputs: &[Input<'a>],
        options: &PictureOptions,
        count_of_lone_file: impl FnOnce(&SourceFile) -> usize,
    ) -> Result<Self, AssetError> {
        let mut files = Vec::with_capacity(inputs.len());
        let mut pixels = 0;
        for (index, input) in inputs.iter().enumerate() {
            let colour = options.svg.colour(index, inputs.len());
            let file =
                SourceFile::open(input, options, colour).map_err(|error| error.in_file(index))?;
            if file.drawing().is_none() {
                pixels += file.size.area() as u64;
            }
            limits::check_total_pixels(pixels, limits::MAX_SOURCE_PIXELS)?;
            files.push(file);
        }
        let per_file = match &files[..] {
            [] => {
                return Err(AssetError::unsuitable(
                    "no file is named",
                    "name a picture file",
                ));
            }
            [file] => count_of_lone_file(file),
            _ => 1,
        };
        limits::check_total_pixels(pixels * per_file as u64, limits::MAX_SOURCE_PIXELS)?;
        let skips_images = files.iter().any(|file| file.delays.len() > per_file);
        // The files of a sequence come from one program, so the first speaks for all.
        let ignores_profile = files[0].ignores_profile(options.gamma);
        let notices = [
            (skips_images, Notice::FirstImageOnly),
            (ignores_profile, Notice::ProfileIgnored),
        ];
        Ok(Self {
            size: Size::around(files.iter().map(|file| file.size)),
            files,
            per_file,
            notices: notices
                .into_iter()
                .filter_map(|(applies, notice)| applies.then_some(notice))
                .collect(),
        })
    }

    pub fn count(&self) -> usize {
        self.files.len() * self.per_file
    }

    /// Each image's delay in hundredths of a second, or 0.
    pub fn delays(&self) -> impl Iterator<Item = u16> {
        let files = self.files.iter();
        files.flat_map(|file| file.delays.iter().copied().take(self.per_file))
    }

    /// The scale that `MaxSize` asks of images of size `from`. Drawings are drawn at that scale.
    pub fn scale(&mut self, from: Size, options: &PictureOptions) -> Result<Scale, AssetError> {
        let scale = Scale::fitting(from, options.max_size);
        let pixels = scale.to.area() as u64 * self.count() as u64;
        limits::check_total_pixels(pixels, limits::MAX_STORED_PIXELS)?;
        if scale.to != from {
            self.notices.push(Notice::Scaled { from, to: scale.to });
        }
        for (index, file) in self.files.iter_mut().enumerate() {
            file.draw_scaled(scale)
                .map_err(|error| error.in_file(index))?;
        }
        Ok(scale)
    }

    /// The lock that a large image needs until it is scaled down. Its holder must start no parallel
    /// work, or a thread of the pool could wait for the lock that it holds itself.
    pub fn wait_for_turn(&self) -> Option<MutexGuard<'static, ()>> {
        let lock = || {
            LARGE_PICTURE_TURN
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        self.is_large().then(lock)
    }

    fn is_large(&self) -> bool {
        self.size.area() > LARGEST_IN_PARALLEL
    }

    /// Decodes the images; `prepare` gets each before its thread decodes the next.
    pub fn read(
        &self,
        options: &PictureOptions,
        prepare: impl Fn(&SourceFile, &mut Source) + Sync,
    ) -> Result<Vec<Source>, AssetError> {
        let read = |(index, file): (usize, &SourceFile)| {
            let mut sources = Vec::with_capacity(self.per_file);
            let keep = |mut source| {
                prepare(file, &mut source);
                sources.push(source);
            };
            file.read(self.per_file, options, keep)
                .map(|()| sources)
                .map_err(|error| error.in_file(index))
        };
        let files: Result<Vec<_>, _> = if self.files.len() <= 2 || self.is_large() {
            self.files.iter().enumerate().map(read).collect()
        } else {
            // Errors are collected too, so that the first bad file is named whichever thread met it.
            let results: Vec<_> = self.files.par_iter().enumerate().map(read).collect();
            results.into_iter().collect()
        };
        Ok(files?.into_iter().flatten().collect())
    }

    /// The first image of one file, with `MakeTransparent`, `MaxSize` and `Matte` applied.
    pub fn read_one(
        &self,
        index: usize,
        scale: Scale,
        options: &PictureOptions,
    ) -> Result<Source, AssetError> {
        let _turn = self.wait_for_turn();
        let (file, mut image) = (&self.files[index], None);
        let read = file.read(1, options, |mut source| {
            source.make_transparent(options.make_transparent);
            file.scale(&mut source, scale, options);
            source.apply_matte(options);
            image = Some(source);
        });
        let image =
            read.and_then(|()| image.ok_or_else(|| AssetError::damaged("the file holds no image")));
        image.map_err(|error| error.in_file(index))
    }

    /// Decodes the images with `MakeTransparent`, `RemoveBorder`, `MaxSize` and `Matte` applied.
    pub fn read_fitted(&mut self, options: &PictureOptions) -> Result<Vec<Source>, AssetError> {
        let _turn = self.wait_for_turn();
        let sources = match self.count() {
            1 => self.read_lone(options)?,
            _ => {
                let scale = self.scale(self.size, options)?;
                self.read(options, |file, source| {
                    source.make_transparent(options.make_transparent);
                    file.scale(source, scale, options);
                    finish(file, source, options);
                })?
            }
        };
        self.notices
            .extend(visibility::notices(&self.files, &sources, options));
        Ok(sources)
    }

    fn read_lone(&mut self, options: &PictureOptions) -> Result<Vec<Source>, AssetError> {
        if self.files[0].drawing().is_some() {
            self.scale(self.size, options)?;
        }
        let mut sources = self.read(options, |_, source| {
            source.make_transparent(options.make_transparent)
        })?;
        for source in &mut sources {
            let from = source.size();
            source.remove_border(options.remove_border, options.max_size);
            let to = source.size();
            if to != from {
                self.notices.push(Notice::Trimmed { from, to });
            }
            source.scale(self.scale(to, options)?, options.matte.is_some());
            finish(&self.files[0], source, options);
        }
        Ok(sources)
    }
}

/// A drawing, and any picture under a `Matte`, is meant to meet the screen's own colours. So its
/// flat areas are kept from being dithered.
fn finish(file: &SourceFile, source: &mut Source, options: &PictureOptions) {
    if options.matte.is_some() || file.drawing().is_some() {
        let is_all_flat = file.drawing().is_some_and(Drawing::is_flat) || source.has_one_colour();
        source.apply_matte(options);
        keep_flat(source, is_all_flat, options.max_colour_depth);
    }
}
