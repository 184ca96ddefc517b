//! `TextFont`, from its line to the moment when its characters are known.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

use kitc_assets::font::{self, Font, Smoothing, TextFont, TextFontFile, TextFontRequest};
use kitc_assets::{AssetError, Rgb, Rgb565, Rle};
use kitc_syntax::{decode, normalise};

use super::codes::{self, Character, Codes};
use super::face::FaceName;
use super::regions::{self, Quoted};
use super::{FontConverter, bad_font, font_format};
use crate::arguments::Arguments;
use crate::context::Context;
use crate::diagnostic::Checked;
use crate::evaluator::Evaluator;
use crate::objects::FontOrigin;
use crate::text::Text;
use crate::{Code, ConvertedFont, Place};

/// A `TextFont` that waits for the rest of the project.
pub(crate) struct PendingFont {
    pub font: Arc<TextFont>,
    pub name: String,
    /// Those of ASCII and the regions, with their codes in the table at the font's line.
    pub(super) selected: Vec<Character>,
    place: Place,
    rle: Rle,
    /// The least height that `STRING_H` has gone by, and where.
    measured: Mutex<Option<(u16, Place)>>,
}

impl FontConverter<'_, '_> {
    /// Gives the stem of its side files too, in which `number` stands.
    pub fn text_font(
        &mut self,
        number: &str,
        colours: (Option<Rgb>, Option<Rgb>),
        arguments: &mut Arguments,
        evaluator: &mut Evaluator,
    ) -> Checked<(String, PendingFont)> {
        let (place, name) = (arguments.place(), FaceName::read(arguments, evaluator)?);
        let size = arguments.next()?;
        let (face, style) = self.family_and_style(&name);
        let request = TextFontRequest {
            style,
            size: evaluator.number_as(size, "a font's size", "use its em in pixels")?,
            regions: regions::read(evaluator, arguments.take_rest(), Quoted::CodePoint)?,
            smoothing: self.smoothing(colours, place)?,
        };
        let (data, index) = self.load_face(&face, style)?;
        let open = || {
            let decoded = (!font::is_binary(&data))
                .then(|| decode(&data).ok())
                .flatten();
            let text = decoded.map(|decoded| normalise(&decoded.text));
            let file = match text.as_deref().filter(|text| font::is_bdf(text)) {
                Some(text) => TextFontFile::Bdf(text),
                None => TextFontFile::TrueType(&data, index),
            };
            TextFont::new(file, &request)
        };
        let font = self
            .cache
            .get_or_convert((&data, index, &request), TextFont::bytes, open)
            .map_err(|error: AssetError| {
                let cause = error.to_string();
                self.bad_font(&name.text, AssetError { cause, ..error }, place)
            })?;
        self.context.spend(font.bytes() / 16, place)?;
        for warning in &font.warnings {
            let line = warning.line.map(|line| format!(", in line {line},"));
            let subject = format!("\"{}\"{}", name.text, line.unwrap_or_default());
            self.warn(&subject, warning, place);
        }

        let written: String = font.selected().iter().collect();
        let code_tables = &evaluator.environment.code_tables;
        let selected = code_tables.text(&written);
        let stem = request.export_stem(number, &name.text);
        let pending = PendingFont {
            selected: selected.iter().filter_map(Character::of).collect(),
            font,
            name: name.text,
            place,
            rle: self.rle,
            measured: Mutex::default(),
        };
        Ok((stem, pending))
    }

    /// From the colours of `SmoothText` and of `Matte`.
    fn smoothing(
        &self,
        colours: (Option<Rgb>, Option<Rgb>),
        place: Place,
    ) -> Checked<Option<Smoothing>> {
        let device = self.context.device();
        match colours {
            (None, _) => Ok(None),
            _ if !device.is_colour() => {
                let message = format!("the {device} has no shades, so this font is not smooth");
                let hint = "put `SmoothText: -1` above it";
                self.context.warn(Code::AssetAltered, place, message, hint);
                Ok(None)
            }
            (Some(text), Some(matte)) => {
                if Rgb565::from_rgb(text.0) == Rgb565::from_rgb(matte.0) {
                    let message = format!("this font has the colour of its `Matte`, {matte}");
                    let hint =
                        "`SmoothText` gives the text's colour, and `Matte` the one behind it";
                    self.context.warn(Code::AssetAltered, place, message, hint);
                }
                Ok(Some(Smoothing { text, matte }))
            }
            (Some(_), None) => Err(self.context.error(
                Code::BadAsset,
                place,
                "`SmoothText` is on, and there is no `Matte` to blend this font's edges onto",
                "put the colour behind the text above this line, as in `Matte: $000000`",
            )),
        }
    }
}

impl PendingFont {
    /// A font of just the characters of `texts`, to measure them with. They take its codes.
    pub fn sample(&self, texts: &mut [Text], string_code: u8, context: &Context) -> Checked<Font> {
        // `#ZJ 1` makes a space as wide as the zero.
        let zero = self.selected.iter().filter(|own| own.written == '0');
        let pieces = texts.iter().flat_map(Text::iter);
        let mut characters: BTreeSet<_> = pieces.filter_map(Character::of).collect();
        characters.extend(zero.copied().chain([Character::SPACE]));
        characters.retain(|character| character.byte() != Some(string_code));
        let needs = [characters];
        let codes = codes::assign(
            &needs,
            &[string_code].into(),
            &BTreeSet::new(),
            context.device(),
        )
        .map_err(|overflow| {
            codes::too_many(&self.name, needs[0].len(), overflow, self.place, context)
        })?;
        for text in texts {
            codes.apply(text.pieces_mut());
        }
        self.draw(&needs[0], &codes, context)
    }

    pub fn note_measured_height(&self, height: u16, place: Place) {
        let mut measured = self.measured.lock().unwrap_or_else(PoisonError::into_inner);
        if measured.is_none_or(|(least, _)| height < least) {
            *measured = Some((height, place));
        }
    }

    fn draw(&self, held: &BTreeSet<Character>, codes: &Codes, context: &Context) -> Checked<Font> {
        self.font
            .font(&codes.characters(held))
            .map_err(|error| bad_font(&self.name, error, self.place, context))
    }

    /// The stored font, which holds these characters.
    pub(super) fn finish(
        &self,
        held: &BTreeSet<Character>,
        codes: &Codes,
        context: &Context,
    ) -> Checked<ConvertedFont> {
        let font = self.draw(held, codes, context)?;
        let bytes = font
            .encode(font_format(context.device()), self.rle)
            .map_err(|error| bad_font(&self.name, error, self.place, context))?;
        let measured = *self.measured.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((height, place)) = measured.filter(|&(height, _)| height < font.height()) {
            let message = format!(
                "this measures lines of {height} pixels, and the characters of other texts make the font {} high",
                font.height()
            );
            let hint = "name its tallest letters in the font's regions, as in \"ÅÖ\"";
            context.warn(Code::AssetAltered, place, message, hint);
        }
        let by_character = codes
            .characters(held)
            .into_iter()
            .map(|(code, c)| (c, code));
        let converted = ConvertedFont {
            codes: Some(by_character.collect()),
            origin: FontOrigin::TextFont(self.font.smoothing()),
            ..ConvertedFont::new(font, bytes)
        };
        context.spend(
            converted.bytes.len().max(converted.pixels() / 8),
            self.place,
        )?;
        Ok(converted)
    }
}
