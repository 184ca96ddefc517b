//! `Font` and `WinFont`.

use std::hash::Hash;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use kitc_assets::font::{
    self, Face, Font, FontFile, FontFormat, Script, StoredFont, Style, WinFont, WinFontRequest,
};
use kitc_assets::{AssetError, Rle};
use kitc_syntax::{BinaryOp, Expr, ExprKind, Name, Span, normalise, span_of};

use crate::arguments::Arguments;
use crate::context::Context;
use crate::diagnostic::{Checked, Reported, counted};
use crate::evaluator::Evaluator;
use crate::loader::Loader;
use crate::{AssetCache, Code, ConvertedFont, Diagnostic, Place, limits};

const FONT_FILE_SIZE: usize = font::MAX_FILE_BYTES as usize;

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
            let StoredFont { bytes, font } = font::import(content, self.format(), self.rle)?;
            Ok(ConvertedFont::new(font, bytes))
        };
        let file_name = file.path.file_name().unwrap_or_default().to_string_lossy();
        let converted =
            self.cached(("file", &file.bytes), import)
                .map_err(|error: AssetError| {
                    let line = source.as_ref().zip(error.line).map(|(&(file, _), line)| {
                        let span = self.loader.sources.file(file).line_span(line);
                        Place { file, span }
                    });
                    self.bad_font(&file_name, error, line.unwrap_or(place))
                })?;
        Ok((file_name.into_owned(), converted))
    }

    /// Like [`Self::font`], for `WinFont`.
    pub fn win_font(
        &mut self,
        number: &str,
        arguments: &mut Arguments,
        evaluator: &mut Evaluator,
    ) -> Checked<NamedFont> {
        let (place, written) = (arguments.place(), arguments.next()?);
        let (name, span) = match written.kind {
            ExprKind::File(path) => (path.text.to_owned(), path.span),
            _ if written.is_text() => (
                evaluator.text(std::slice::from_ref(written))?.written(),
                written.span,
            ),
            _ => {
                let message = "the font's name is due here";
                return Err(arguments.fault(Code::WrongValueType, written.span, message));
            }
        };
        let request = win_font_request(evaluator, arguments)?;
        let is_path = !written.is_text()
            || name.contains(['/', '\\'])
            || font::has_font_extension(name.as_ref());
        let (data, index) = if is_path {
            let data = self
                .loader
                .load_one(Name { text: &name, span }, FONT_FILE_SIZE)?
                .bytes;
            let faces = Face::read_all(&mut std::io::Cursor::new(&data));
            (
                data,
                Face::best_for(&faces, request.style).map_or(0, |face| face.index),
            )
        } else {
            let (path, index) = self.installed_font(&name, request.style, span)?;
            (self.loader.read(&path, FONT_FILE_SIZE, Some(place))?, index)
        };
        let render = || {
            let rendered = WinFont::render(&data, index, &request)?;
            Ok(ConvertedFont {
                codes: Some(rendered.codes),
                missing: rendered.missing,
                ..self.encode(rendered.font)?
            })
        };
        let converted = self
            .cached(("face", &data, index, &request), render)
            .map_err(|error| self.bad_font(&name, error, place))?;
        let missing = &converted.missing;
        if !missing.is_empty() {
            let shown: Vec<_> = missing
                .iter()
                .take(8)
                .map(|&c| format!("U+{:04X}", u32::from(c)))
                .collect();
            let message = format!(
                "\"{name}\" lacks {}, and has a box there",
                counted(missing.len(), "selected character")
            );
            let hint = format!(
                "leave them out of the regions, or choose another font: {}",
                shown.join(" ")
            );
            self.context.warn(Code::AssetAltered, place, message, hint);
        }
        Ok((request.export_stem(number, &name), converted))
    }

    fn installed_font(&self, name: &str, style: Style, span: Span) -> Checked<(PathBuf, u32)> {
        let place = self.context.place(span);
        let found = self.loader.world.find_font(name, style);
        let found = found.map_err(|missing| {
            let mut diagnostic = Diagnostic::new(Code::FontNotFound, place, missing.to_string());
            diagnostic.hints = missing.hints();
            self.context.fail(diagnostic)
        })?;
        if let Some(twin) = found.stand_in {
            let message = format!(
                "\"{name}\" is not installed, so \"{twin}\", which has the same widths, stands in"
            );
            let hint = format!(
                "for the same bytes on every computer, name a font file or pass --font-map \"{name}={twin}\""
            );
            self.context
                .warn(Code::FontSubstituted, place, message, hint);
        }
        Ok((found.path, found.index))
    }

    fn format(&self) -> FontFormat {
        match self.context.device().font_format {
            kitc_device::FontFormat::Fh7 => FontFormat::Fh7,
            kitc_device::FontFormat::G16 => FontFormat::G16,
        }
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
        let message = format!("{name}: {}", error.cause);
        self.context
            .error(Code::BadAsset, place, message, error.remedy)
    }
}

fn win_font_request(
    evaluator: &mut Evaluator,
    arguments: &mut Arguments,
) -> Checked<WinFontRequest> {
    let script: Script = font_setting(evaluator, arguments)?;
    let style: Style = font_setting(evaluator, arguments)?;
    let Some((size, listed)) = arguments
        .take_rest()
        .split_last()
        .filter(|(_, listed)| !listed.is_empty())
    else {
        return Err(arguments.fault(
            Code::WrongValueCount,
            arguments.span,
            "the regions or the size are missing",
        ));
    };
    let mut regions = Vec::new();
    for list in listed {
        read_regions(evaluator, list, &mut regions)?;
    }
    if let ([_, _], [first, last]) = (listed, &regions[..])
        && first.start() == first.end()
        && last.start() == last.end()
    {
        regions = vec![*first.start()..=*last.end()];
    }
    if let Some(region) = regions.iter().find(|region| region.is_empty()) {
        let message = format!(
            "the region {}-{} runs backwards",
            region.start(),
            region.end()
        );
        let span = span_of(listed).unwrap_or(arguments.span);
        return Err(evaluator.context.error(
            Code::ValueDoesNotFit,
            span,
            message,
            "write the lower code first",
        ));
    }
    Ok(WinFontRequest {
        script,
        style,
        regions,
        size: evaluator.number_as(size, "a font's size", "use its height in pixels")?,
    })
}

fn font_setting<T: TryFrom<i32, Error = AssetError>>(
    evaluator: &mut Evaluator,
    arguments: &mut Arguments,
) -> Checked<T> {
    let expr = arguments.next()?;
    T::try_from(evaluator.number(expr)?).map_err(|error| {
        evaluator
            .context
            .error(Code::ValueDoesNotFit, expr.span, error.cause, error.remedy)
    })
}

/// `52 + 55-60` parses as a sum, and means a list of ranges.
fn read_regions(
    evaluator: &mut Evaluator,
    list: &Expr,
    regions: &mut Vec<RangeInclusive<u32>>,
) -> Checked<()> {
    let (term, ends_range) = match &list.kind {
        ExprKind::Binary(before, op @ (BinaryOp::Add | BinaryOp::Subtract), term) => {
            read_regions(evaluator, before, regions)?;
            (&**term, *op == BinaryOp::Subtract)
        }
        _ => (list, false),
    };
    let code = evaluator.number_as(term, "a character code", "use a code of 0 or more")?;
    let start = regions
        .pop_if(|_| ends_range)
        .map_or(code, |open| *open.start());
    regions.push(start..=code);
    Ok(())
}

fn internal_font_name<'s>(expr: &Expr<'s>) -> Option<Name<'s>> {
    match expr.kind {
        ExprKind::Constant(name) if name.text.to_ascii_uppercase().starts_with("INTERN") => {
            Some(name)
        }
        _ => None,
    }
}
