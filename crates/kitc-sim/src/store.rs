//! The objects in a display's memory, each decoded when it is first used.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock, OnceLock};

use kitc_assets::font::Font;
use kitc_assets::stored::{Border, G16, Instrument, Pattern};
use kitc_assets::{AssetError, Bitmap, PictureOptions, Size, convert};
use kitc_device::{Call, Device, Item, Kind, ObjectId, Page, PictureFormat};
use kitc_library::{DefaultObject, TerminalFont, picture_format};
use kitc_link::Program;

use crate::draw::Dots;
use crate::report::{Outcome, Problem};

/// Of all decoded objects together. Images that share their data could otherwise fill any memory.
const MAX_DECODED_PIXELS: usize = 256 << 20;

/// One thing to do, from a macro or from the host.
#[derive(Clone, Debug)]
pub enum Step {
    Call(Call),
    Terminal(u8),
    Report(Problem),
}

impl Step {
    /// The whole steps that `bytes` starts with, and how many bytes they take.
    pub fn read_all(device: &Device, bytes: &[u8]) -> (Vec<Self>, usize) {
        let (mut steps, mut rest) = (Vec::new(), bytes);
        while let Some(decoded) = device.decode(rest) {
            let (taken, after) = rest.split_at(decoded.length);
            steps.push(match decoded.item {
                Item::Call(call) => Self::Call(call),
                Item::Terminal(byte) => Self::Terminal(byte),
                Item::Upload(_) => {
                    Self::Report(Problem::Unsimulated("writing the memory from here"))
                }
                Item::Unknown => Self::undecodable(taken),
            });
            rest = after;
        }
        (steps, bytes.len() - rest.len())
    }

    pub fn undecodable(bytes: &[u8]) -> Self {
        Self::Report(Problem::Undecodable(
            bytes.iter().copied().take(8).collect(),
        ))
    }
}

/// A picture, the two looks of a button, or the frames of an animation: at least one image.
#[derive(Debug)]
pub struct Images {
    pub first: Bitmap,
    rest: Vec<Bitmap>,
    /// The number by which commands name the first.
    pub first_number: u8,
    /// Of each, in tenths of a second.
    pub delays: Vec<u8>,
}

impl Images {
    pub fn decode(format: PictureFormat, stored: &[u8]) -> Result<Self, String> {
        let decoded = match picture_format(format).mono() {
            Some(mono) => mono.decode_all(stored).map(|pair| (pair, 0, Vec::new())),
            None => G16::decode(stored).map(|object| {
                let delays = object.frames().map(|frame| frame.delay).collect();
                (object.bitmaps().collect(), object.first, delays)
            }),
        };
        let (bitmaps, first_number, delays) = decoded.map_err(|error| error.cause)?;
        let mut bitmaps = bitmaps.into_iter();
        Ok(Self {
            first: bitmaps.next().ok_or("it holds no image")?,
            rest: bitmaps.collect(),
            first_number,
            delays,
        })
    }

    pub fn count(&self) -> usize {
        1 + self.rest.len()
    }

    pub fn pixels(&self) -> usize {
        (0..self.count())
            .map(|index| self.get(index).size().area())
            .sum()
    }

    pub fn second(&self) -> Option<&Bitmap> {
        self.rest.first()
    }

    /// Past the last, the first.
    pub fn get(&self, index: usize) -> &Bitmap {
        let later = index.checked_sub(1).and_then(|index| self.rest.get(index));
        later.unwrap_or(&self.first)
    }
}

pub fn terminal_font(size: TerminalFont) -> Arc<Font> {
    static SMALL: LazyLock<Arc<Font>> =
        LazyLock::new(|| kitc_library::terminal_font(TerminalFont::Size8x8).into());
    static TALL: LazyLock<Arc<Font>> =
        LazyLock::new(|| kitc_library::terminal_font(TerminalFont::Size8x16).into());
    Arc::clone(match size {
        TerminalFont::Size8x8 => &SMALL,
        TerminalFont::Size8x16 => &TALL,
    })
}

#[derive(Debug)]
enum Source {
    Stored(Vec<u8>),
    Factory(DefaultObject),
}

#[derive(Debug)]
enum Asset {
    Font(Arc<Font>),
    Pattern(Arc<Pattern>),
    Border(Arc<Border>),
    Images(Arc<Images>),
    Instrument(Arc<Instrument>),
    Text(Arc<[u8]>),
    Steps(Arc<[Step]>),
}

impl Asset {
    fn pixels(&self) -> usize {
        match self {
            Self::Font(font) => font.glyphs().map(|(_, glyph)| glyph.size().area()).sum(),
            Self::Images(images) => images.pixels(),
            Self::Instrument(instrument) => instrument
                .images
                .iter()
                .map(|image| image.frame.pixels.size().area())
                .sum(),
            Self::Pattern(_) | Self::Border(_) | Self::Text(_) | Self::Steps(_) => 0,
        }
    }
}

#[derive(Debug)]
pub struct Store {
    pub device: &'static Device,
    pub title: Vec<u8>,
    objects: BTreeMap<ObjectId, (Source, OnceLock<Result<Asset, String>>)>,
    dots: [OnceLock<Dots>; 16],
    decoded_pixels: AtomicUsize,
}

/// Defines the getter for one kind of [`Asset`].
macro_rules! getter {
    ($name:ident, $variant:ident, $type:ty) => {
        pub fn $name(&self, id: ObjectId) -> Outcome<Arc<$type>> {
            match self.asset(id)? {
                Asset::$variant(asset) => Ok(Arc::clone(asset)),
                _ => Err(Problem::MissingObject(id)),
            }
        }
    };
}

impl Store {
    pub fn of(program: &Program) -> Self {
        let stored = program.stored();
        let objects = stored.map(|object| (object.id, Source::Stored(object.bytes.clone())));
        Self::new(program.device, program.title.clone(), objects)
    }

    /// The built-in library stands in for the fonts, patterns and borders of a new display.
    pub fn factory(device: &'static Device) -> Self {
        let objects = kitc_library::defaults(device)
            .into_iter()
            .filter(|object| matches!(object.kind, Kind::Font | Kind::Pattern | Kind::Border))
            .map(|object| {
                (
                    ObjectId::new(object.kind, object.number),
                    Source::Factory(object),
                )
            });
        Self::new(device, Vec::new(), objects)
    }

    fn new(
        device: &'static Device,
        title: Vec<u8>,
        objects: impl Iterator<Item = (ObjectId, Source)>,
    ) -> Self {
        Self {
            device,
            title,
            objects: objects
                .map(|(id, source)| (id, (source, OnceLock::new())))
                .collect(),
            dots: Default::default(),
            decoded_pixels: AtomicUsize::new(0),
        }
    }

    pub fn ids(&self) -> impl Iterator<Item = ObjectId> {
        self.objects.keys().copied()
    }

    /// The object that the display uses: the page's own, else that of page 0.
    pub fn resolve(&self, id: ObjectId) -> Option<ObjectId> {
        [id, id.on(Page::BASE)]
            .into_iter()
            .find(|id| self.objects.contains_key(id))
    }

    getter!(font, Font, Font);
    getter!(pattern, Pattern, Pattern);
    getter!(border, Border, Border);
    getter!(images, Images, Images);
    getter!(instrument, Instrument, Instrument);
    getter!(string, Text, [u8]);
    getter!(steps, Steps, [Step]);

    /// A fill pattern from a monochrome display's ROM. One that it lacks is solid.
    pub fn dots(&self, number: u8) -> Dots {
        let read = || kitc_library::fill_pattern(self.device, number).map_or(Dots::SOLID, Dots);
        self.dots
            .get(usize::from(number))
            .map_or(Dots::SOLID, |dots| *dots.get_or_init(read))
    }

    fn asset(&self, wanted: ObjectId) -> Outcome<&Asset> {
        let id = self.resolve(wanted).ok_or(Problem::MissingObject(wanted))?;
        let (source, asset) = &self.objects[&id];
        let asset = asset.get_or_init(|| match source {
            Source::Stored(bytes) => self.decode_within_limit(id.kind, bytes),
            Source::Factory(object) => self.load_from_library(object),
        });
        asset.as_ref().map_err(|cause| Problem::DamagedObject {
            id,
            cause: cause.clone(),
        })
    }

    fn decode_within_limit(&self, kind: Kind, bytes: &[u8]) -> Result<Asset, String> {
        let is_graphic = !matches!(kind, Kind::Macro(_) | Kind::String);
        if is_graphic && self.decoded_pixels.load(Ordering::Relaxed) >= MAX_DECODED_PIXELS {
            return Err(format!(
                "the objects in use already unpack to {MAX_DECODED_PIXELS} pixels"
            ));
        }
        let asset = self.decode(kind, bytes)?;
        self.decoded_pixels
            .fetch_add(asset.pixels(), Ordering::Relaxed);
        Ok(asset)
    }

    fn decode(&self, kind: Kind, bytes: &[u8]) -> Result<Asset, String> {
        let cause = |error: AssetError| error.cause;
        Ok(match kind {
            Kind::Font => Asset::Font(Font::decode(bytes).map_err(|error| error.cause)?.into()),
            Kind::Pattern => Asset::Pattern(Pattern::decode(bytes).map_err(cause)?.into()),
            Kind::Border => Asset::Border(Border::decode(bytes).map_err(cause)?.into()),
            Kind::Instrument => Asset::Instrument(Instrument::decode(bytes).map_err(cause)?.into()),
            Kind::Button | Kind::Picture | Kind::Animation => {
                Asset::Images(Images::decode(self.device.picture_format, bytes)?.into())
            }
            Kind::String => Asset::Text(
                bytes
                    .iter()
                    .copied()
                    .take_while(|byte| *byte != 0)
                    .collect(),
            ),
            Kind::Macro(_) => Asset::Steps(self.decode_macro(bytes).into()),
        })
    }

    fn decode_macro(&self, bytes: &[u8]) -> Vec<Step> {
        if let Ok(calls) = self.device.decode_macro(bytes) {
            return calls.into_iter().map(Step::Call).collect();
        }
        // Inferred: a display makes of anything else what it would if a host had sent it.
        let (mut steps, length) = Step::read_all(self.device, bytes);
        if length < bytes.len() {
            steps.push(Step::undecodable(&bytes[length..]));
        }
        steps
    }

    fn load_from_library(&self, object: &DefaultObject) -> Result<Asset, String> {
        let lacking = |name: &str| format!("the built-in library lacks {name}");
        if let (Kind::Font, [name]) = (object.kind, &object.files[..]) {
            let font = kitc_library::font(name.trim_end_matches(".FXT"));
            return Ok(Asset::Font(font.ok_or_else(|| lacking(name))?.into()));
        }
        let read =
            |name: &String| kitc_library::file(self.device, name).ok_or_else(|| lacking(name));
        let contents = object
            .files
            .iter()
            .map(read)
            .collect::<Result<Vec<_>, _>>()?;
        let files: Vec<_> = (object.files.iter().zip(&contents))
            .map(|(name, bytes)| convert::Input { name, bytes })
            .collect();
        let screen = self.device.screen;
        let options = PictureOptions::new(Size::new(screen.width, screen.height));
        let converted = match object.kind {
            Kind::Pattern => convert::pattern(&files, &options),
            _ => convert::border(&files, &options),
        };
        self.decode(object.kind, &converted.map_err(|error| error.cause)?.bytes)
    }
}
