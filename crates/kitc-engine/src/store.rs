//! The objects in a display's memory, each decoded when it is first used.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use kitc_assets::font::Font;
use kitc_assets::stored::{Border, G16, Instrument, Pattern};
use kitc_assets::{AssetError, Bitmap, PictureOptions, convert};
use kitc_device::{Call, Device, Item, Kind, ObjectId, Page, PictureFormat};
use kitc_library::{DefaultObject, picture_format};
use kitc_link::Program;

use crate::{Angle, BitmapStyle, Dots, Outcome, Point, Problem, Sprite, screen_rect};

/// Of all decoded objects together. Images that share their data could otherwise fill any memory.
const MAX_DECODED_PIXELS: usize = 256 << 20;

/// One thing to do, from a macro or from the host.
#[derive(Clone, Debug)]
pub enum Instruction {
    Call(Arc<Call>),
    Terminal(u8),
    /// Something that cannot be done, and is reported in its turn.
    Invalid(Problem),
}

impl Instruction {
    /// The whole instructions that `bytes` starts with, and how many bytes they take.
    pub fn read_all(device: &Device, bytes: &[u8]) -> (Vec<Self>, usize) {
        let (mut instructions, mut rest) = (Vec::new(), bytes);
        while let Some(decoded) = device.decode(rest) {
            let (taken, after) = rest.split_at(decoded.length);
            instructions.push(match decoded.item {
                Item::Call(call) => Self::Call(call.into()),
                Item::Terminal(byte) => Self::Terminal(byte),
                Item::Upload(_) => {
                    Self::Invalid(Problem::Unsimulated("writing the memory from here"))
                }
                Item::Unknown => Self::undecodable(taken),
            });
            rest = after;
        }
        (instructions, bytes.len() - rest.len())
    }

    /// A call whose values do not fit its bytes is invalid.
    pub fn checked(call: &Call) -> Self {
        match call.encode() {
            Ok(_) => Self::Call(call.clone().into()),
            Err(error) => Self::Invalid(Problem::bad_value(call, error)),
        }
    }

    pub fn undecodable(bytes: &[u8]) -> Self {
        Self::Invalid(Problem::Undecodable(bytes[..bytes.len().min(8)].to_vec()))
    }

    /// Inferred: a display reads bytes that are no commands as if a host had sent them.
    pub fn read_macro(device: &Device, bytes: &[u8]) -> Arc<[Self]> {
        if let Ok(calls) = device.decode_macro(bytes) {
            return calls.into_iter().map(Arc::new).map(Self::Call).collect();
        }
        let (mut instructions, length) = Self::read_all(device, bytes);
        if length < bytes.len() {
            instructions.push(Self::undecodable(&bytes[length..]));
        }
        instructions.into()
    }
}

/// A picture, the two looks of a button, or the frames of an animation: at least one image.
#[derive(Debug)]
pub struct Images {
    bitmaps: Vec<Arc<Bitmap>>,
    /// The number by which commands name the first.
    first_number: u8,
    /// Of each, in tenths of a second.
    pub(crate) delays: Vec<u8>,
}

impl Images {
    /// The picture in `#UL`.
    pub fn inline(device: &Device, data: &[u8]) -> Outcome<Self> {
        let format = device.picture_format;
        Self::decode(format, &format.stored_data(data)).map_err(Problem::DamagedPicture)
    }

    fn decode(format: PictureFormat, stored: &[u8]) -> Result<Self, String> {
        let decoded = match picture_format(format).mono() {
            Some(mono) => mono.decode_all(stored).map(|pair| (pair, 0, Vec::new())),
            None => G16::decode(stored).map(|object| {
                let delays = object.frames().map(|frame| frame.delay).collect();
                (object.bitmaps().collect(), object.first, delays)
            }),
        };
        let (bitmaps, first_number, delays) = decoded.map_err(|error| error.cause)?;
        bitmaps.first().ok_or("it holds no image")?;
        Ok(Self {
            bitmaps: bitmaps.into_iter().map(Arc::new).collect(),
            first_number,
            delays,
        })
    }

    pub fn pixels(&self) -> usize {
        self.bitmaps.iter().map(|image| image.size().area()).sum()
    }

    /// An index past the last gives the first.
    pub fn get(&self, index: usize) -> &Arc<Bitmap> {
        self.bitmaps.get(index).unwrap_or(&self.bitmaps[0])
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = &Bitmap> {
        self.bitmaps.iter().map(Arc::as_ref)
    }

    pub fn second(&self) -> Option<&Bitmap> {
        self.bitmaps.get(1).map(Arc::as_ref)
    }

    pub fn sprite(&self, index: usize, corner: Point, style: BitmapStyle) -> Sprite {
        Sprite {
            bitmap: Arc::clone(self.get(index)),
            corner,
            style,
        }
    }

    pub(crate) fn last_index(&self) -> i32 {
        self.bitmaps.len() as i32 - 1
    }

    /// The index of the frame that `call` names.
    pub(crate) fn index_of(&self, frame: u8, call: &Call) -> Outcome<i32> {
        let (frame, first) = (i32::from(frame), i32::from(self.first_number));
        let last = first + self.last_index();
        if (first..=last).contains(&frame) {
            return Ok(frame - first);
        }
        let cause = format!("the animation has frames {first} to {last}, not {frame}");
        Err(Problem::bad_value(call, cause))
    }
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
    String(Arc<[u8]>),
    Macro(Arc<[Instruction]>),
}

impl Asset {
    fn pixels(&self) -> usize {
        match self {
            Self::Font(font) => font.glyphs().map(|(_, glyph)| glyph.size().area()).sum(),
            Self::Images(images) => images.pixels(),
            Self::Instrument(instrument) => {
                let images = instrument.images.iter();
                images.map(|image| image.frame.pixels.size().area()).sum()
            }
            Self::Pattern(_) | Self::Border(_) | Self::String(_) | Self::Macro(_) => 0,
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
        let defaults = kitc_library::defaults(device).into_iter();
        let objects = defaults
            .filter(|object| matches!(object.kind, Kind::Font | Kind::Pattern | Kind::Border))
            .map(|it| (ObjectId::new(it.kind, it.number), Source::Factory(it)));
        Self::new(device, Vec::new(), objects)
    }

    fn new(
        device: &'static Device,
        title: Vec<u8>,
        objects: impl Iterator<Item = (ObjectId, Source)>,
    ) -> Self {
        let objects = objects.map(|(id, source)| (id, (source, OnceLock::new())));
        Self {
            device,
            title,
            objects: objects.collect(),
            dots: Default::default(),
            decoded_pixels: AtomicUsize::new(0),
        }
    }

    /// In order of kind, number and page.
    pub fn ids(&self) -> impl Iterator<Item = ObjectId> {
        self.objects.keys().copied()
    }

    /// The object that the display uses: the page's own, else that of page 0.
    pub fn resolve(&self, id: ObjectId) -> Option<ObjectId> {
        let mut candidates = [id, id.on(Page::BASE)].into_iter();
        candidates.find(|id| self.objects.contains_key(id))
    }

    getter!(font, Font, Font);
    getter!(pattern, Pattern, Pattern);
    getter!(border, Border, Border);
    getter!(images, Images, Images);
    getter!(instrument, Instrument, Instrument);
    getter!(string, String, [u8]);
    getter!(instructions, Macro, [Instruction]);

    /// Every command of every macro.
    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        let macros = self.ids().filter(|id| matches!(id.kind, Kind::Macro(_)));
        let instructions = macros.flat_map(|id| match self.asset(id) {
            Ok(Asset::Macro(instructions)) => &instructions[..],
            _ => &[],
        });
        instructions.filter_map(|instruction| match instruction {
            Instruction::Call(call) => Some(&**call),
            _ => None,
        })
    }

    /// A fill pattern from a monochrome display's ROM. No pattern, or one that it lacks, is solid.
    pub fn dots(&self, pattern: Option<u8>) -> Dots {
        let dots = pattern.and_then(|number| {
            let read = || kitc_library::fill_pattern(self.device, number).map_or(Dots::SOLID, Dots);
            Some(*self.dots.get(usize::from(number))?.get_or_init(read))
        });
        dots.unwrap_or(Dots::SOLID)
    }

    fn asset(&self, wanted: ObjectId) -> Outcome<&Asset> {
        let id = self.resolve(wanted).ok_or(Problem::MissingObject(wanted))?;
        let (source, asset) = &self.objects[&id];
        let asset = asset.get_or_init(|| match source {
            Source::Stored(bytes) => self.decode(id.kind, bytes),
            Source::Factory(object) => self.load_from_library(object),
        });
        asset.as_ref().map_err(|cause| Problem::DamagedObject {
            id,
            cause: cause.clone(),
        })
    }

    fn decode(&self, kind: Kind, bytes: &[u8]) -> Result<Asset, String> {
        let cause = |error: AssetError| error.cause;
        let asset = match kind {
            Kind::Macro(_) => Asset::Macro(Instruction::read_macro(self.device, bytes)),
            Kind::String => Asset::String(
                bytes
                    .split(|byte| *byte == 0)
                    .next()
                    .unwrap_or_default()
                    .into(),
            ),
            _ if self.decoded_pixels.load(Ordering::Relaxed) >= MAX_DECODED_PIXELS => {
                return Err(format!(
                    "the objects in use already unpack to {MAX_DECODED_PIXELS} pixels"
                ));
            }
            Kind::Font => Asset::Font(Font::decode(bytes).map_err(|error| error.cause)?.into()),
            Kind::Pattern => Asset::Pattern(Pattern::decode(bytes).map_err(cause)?.into()),
            Kind::Border => Asset::Border(Border::decode(bytes).map_err(cause)?.into()),
            Kind::Instrument => Asset::Instrument(Instrument::decode(bytes).map_err(cause)?.into()),
            Kind::Button | Kind::Picture | Kind::Animation => {
                Asset::Images(Images::decode(self.device.picture_format, bytes)?.into())
            }
        };
        self.decoded_pixels
            .fetch_add(asset.pixels(), Ordering::Relaxed);
        Ok(asset)
    }

    fn load_from_library(&self, object: &DefaultObject) -> Result<Asset, String> {
        let lacking = |name: &str| format!("the built-in library lacks {name}");
        if let (Kind::Font, [name]) = (object.kind, &object.files[..]) {
            let font = kitc_library::font_in_file(name);
            return Ok(Asset::Font(font.ok_or_else(|| lacking(name))?.into()));
        }
        let read = |name: &String| kitc_library::file(self.device, name).ok_or(lacking(name));
        let contents: Vec<_> = object.files.iter().map(read).collect::<Result<_, _>>()?;
        let files: Vec<_> = (object.files.iter().zip(&contents))
            .map(|(name, bytes)| convert::Input { name, bytes })
            .collect();
        let options = PictureOptions::new(screen_rect(self.device, Angle::None).size());
        let converted = match object.kind {
            Kind::Pattern => convert::pattern(&files, &options),
            _ => convert::border(&files, &options),
        };
        self.decode(object.kind, &converted.map_err(|error| error.cause)?.bytes)
    }
}
