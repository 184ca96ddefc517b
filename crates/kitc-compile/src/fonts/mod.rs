//! The directives that define a font. `Font` is here, and the others have their own modules.

mod codes;
mod face;
mod fill;
mod regions;
mod text_font;
mod texts;
mod win_font;

use std::hash::Hash;
use std::sync::Arc;

use kitc_assets::font::{self, Font, FontFile, FontFormat, FontWarning};
use kitc_assets::{AssetError, Rle};
use kitc_device::{Device, ObjectId, Page};
use kitc_syntax::{Expr, ExprKind, Name, normalise};

pub(crate) use self::fill::{fill_text_fonts, use_text_font_codes};
pub(crate) use self::text_font::PendingFont;
use crate::arguments::Arguments;
use crate::context::Context;
use crate::diagnostic::{Checked, Reported};
use crate::evaluator::Evaluator;
use crate::loader::Loader;
use crate::{AssetCache, Code, ConvertedFont, Place, limits};

/// Converts the font of one directive.
pub(crate) struct FontConverter<'a, 'c> {
    pub context: &'c Context,
    pub cache: &'c AssetCache,
    pub loader: &'a mut Loader<'c>,
    pub rle: Rle,
}

/// A font, and the name of its file or the stem of its side files.
type NamedFont = (String, Arc<ConvertedFont>);

impl FontConverter<'_, '_> {
    /// `Font: 1, <file>`, or the KIT's `Font: 1, 32,95 INTERN4x6` with first and last code.
    /// Gives the stem of its side files too, in which `number` stands.
    pub fn font(
        &mut self,
        number: &str,
        arguments: &mut Arguments,
        evaluator: &mut Evaluator,
    ) -> Checked<NamedFont> {
        let codes = match arguments.rest {
            [first, _, _] if !matches!(first.kind, ExprKind::File(_)) => Some(
                evaluator.next_in(arguments, 0..=255)?..=evaluator.next_in(arguments, 0..=255)?,
            ),
            _ => None,
        };
        let internal = arguments.next_if(|expr| internal_font_name(expr).is_some());
        let (name, mut converted) = match internal.and_then(internal_font_name) {
            Some(name) => self.internal_font(name)?,
            None => self.font_file(arguments.file()?)?,
        };
        if let Some(codes) = codes {
            let glyphs = converted
                .font
                .glyphs()
                .filter(|(code, _)| codes.contains(code));
            let glyphs = glyphs.map(|(code, glyph)| (code, glyph.clone()));
            converted = self
                .cached(("part", &converted.bytes, &codes), || {
                    self.encode(Font::from_glyphs(glyphs)?)
                })
                .map_err(|error| self.bad_font("this font", error, arguments.place()))?;
        }
        Ok((font::export_stem(number, &name, &converted.font), converted))
    }

    /// How a KIT refers to the fonts in its ROM is unknown, so a stand-in is stored.
    fn internal_font(&mut self, name: Name) -> Checked<NamedFont> {
        self.built_in(name, kitc_library::font).unwrap_or_else(|| {
            let message = format!("there is no internal font `{}`", name.text);
            let hint = "there are INTERN4x6, INTERN5x6, INTERN6x8, INTERN8x8 and INTERN8x16";
            Err(self
                .context
                .error(Code::FileNotFound, name.span, message, hint))
        })
    }

    /// None if the library has no such font.
    fn built_in(
        &mut self,
        name: Name,
        look_up: fn(&str) -> Option<Font>,
    ) -> Option<Checked<NamedFont>> {
        let convert = || Ok(self.encode(look_up(name.text).ok_or(None)?)?);
        let place = self.context.place(name.span);
        match self.cached(("built-in", name.text), convert) {
            Ok(converted) => {
                self.loader.use_built_in(name.text, place);
                Some(Ok((name.text.to_owned(), converted)))
            }
            Err(error) => Option::map(error, |error| Err(self.bad_font("this font", error, place))),
        }
    }

    fn font_file(&mut self, name: Name) -> Checked<NamedFont> {
        if let Some(text) = &self.loader.name_in_built_in_library(name)
            && let Some(font) = self.built_in(Name { text, ..name }, kitc_library::font_in_file)
        {
            return font;
        }
        let file = self.loader.load_one(name, limits::SOURCE_SIZE)?;
        let place = self.context.place(name.span);
        let mut source = None;
        if !font::is_binary(&file.bytes) {
            self.context.spend(file.bytes.len() / 8, place)?;
            source = Some(self.loader.add_text(&file)?);
        }
        let import = || {
            let text = source.as_ref().map(|(_, decoded)| normalise(&decoded.text));
            let content = text
                .as_deref()
                .map_or(FontFile::Binary(&file.bytes), FontFile::Text);
            let stored = font::import(content, self.format(), self.rle)?;
            Ok(ConvertedFont {
                warnings: stored.warnings,
                ..ConvertedFont::new(stored.font, stored.bytes)
            })
        };
        let file_name = file.path.file_name().unwrap_or_default().to_string_lossy();
        let place_of = |line: Option<usize>| match source.as_ref().zip(line) {
            Some((&(file, _), line)) => {
                let span = self.loader.sources.file(file).line_span(line);
                Place { file, span }
            }
            None => place,
        };
        let converted =
            self.cached(("file", &file.bytes), import)
                .map_err(|error: AssetError| {
                    let place = place_of(error.line);
                    self.bad_font(&file_name, error, place)
                })?;
        for warning in &converted.warnings {
            self.warn(&file_name, warning, place_of(warning.line));
        }
        Ok((file_name.into_owned(), converted))
    }

    fn format(&self) -> FontFormat {
        font_format(self.context.device())
    }

    fn encode(&self, font: Font) -> Result<ConvertedFont, AssetError> {
        let bytes = font.encode(self.format(), self.rle)?;
        Ok(ConvertedFont::new(font, bytes))
    }

    fn cached<E: Clone + Send + 'static>(
        &self,
        source: impl Hash,
        convert: impl FnOnce() -> Result<ConvertedFont, E>,
    ) -> Result<Arc<ConvertedFont>, E> {
        let weigh = |converted: &ConvertedFont| converted.bytes.len() + 2 * converted.pixels();
        self.cache
            .get_or_convert((source, self.format(), self.rle), weigh, convert)
    }

    fn bad_font(&self, name: &str, error: AssetError, place: Place) -> Reported {
        bad_font(name, error, place, self.context)
    }

    fn warn(&self, name: &str, warning: &FontWarning, place: Place) {
        let message = format!("{name} {}", warning.cause);
        self.context
            .warn(Code::AssetAltered, place, message, &warning.remedy);
    }
}

/// `9`, or `9[2]` on page 2.
pub(crate) fn written_number(id: ObjectId) -> String {
    match id.page {
        Page::BASE => id.number.to_string(),
        page => format!("{}[{page}]", id.number),
    }
}

fn font_format(device: &Device) -> FontFormat {
    match device.font_format {
        kitc_device::FontFormat::Fh7 => FontFormat::Fh7,
        kitc_device::FontFormat::G16 => FontFormat::G16,
    }
}

fn bad_font(name: &str, error: AssetError, place: Place, context: &Context) -> Reported {
    let message = format!("{name}: {}", error.cause);
    context.error(Code::BadAsset, place, message, error.remedy)
}

fn internal_font_name<'s>(expr: &Expr<'s>) -> Option<Name<'s>> {
    match expr.kind {
        ExprKind::Constant(name) if name.text.to_ascii_uppercase().starts_with("INTERN") => {
            Some(name)
        }
        _ => None,
    }
}
