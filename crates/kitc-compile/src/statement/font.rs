//! `Font` and `WinFont`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use kitc_assets::font::{
    self, Face, Font, FontError, FontFile, FontFormat, Script, StoredFont, Style, WinFont,
    WinFontRequest,
};
use kitc_device::Kind;
use kitc_syntax::{BinaryOp, Expr, ExprKind, Span};

use crate::arguments::Arguments;
use crate::compiler::Compiler;
use crate::diagnostic::{Checked, Reported, counted};
use crate::draft::{Body, DefinitionId, DraftFont};
use crate::evaluate::span_of;
use crate::export::number_in_name;
use crate::files::FileName;
use crate::{Code, Diagnostic, Place, Placed, limits};

const FONT_FILE_SIZE: usize = font::MAX_FILE_BYTES as usize;

impl Compiler<'_> {
    /// `Font: 1, <file>`, or the KIT's `Font: 1, 32,95 INTERN4x6` with first and last code.
    pub(super) fn define_font(&mut self, arguments: &mut Arguments) -> Checked<()> {
        let key = self.define(Kind::Font, arguments)?;
        let codes = match arguments.rest() {
            [first, _, _] if !matches!(first.kind, ExprKind::File(_)) => {
                Some(arguments.choice(self, u8::MAX)?..=arguments.choice(self, u8::MAX)?)
            }
            _ => None,
        };
        let place = self.place(arguments.span);
        let (name, mut stored) = match arguments.next_if(|expr| internal_font_name(expr).is_some())
        {
            Some(expr) => self.internal_font(expr)?,
            None => arguments.file(self).and_then(|name| self.font_file(name))?,
        };
        if let Some(codes) = codes {
            let glyphs = stored
                .font
                .glyphs()
                .filter(|(code, _)| codes.contains(code));
            let font = Font::from_glyphs(glyphs.map(|(code, glyph)| (code, glyph.clone())));
            stored = self.encode_font(font, place)?;
        }
        let stem = font::export_stem(&number_in_name(self.draft[key].id), &name, &stored.font);
        self.store_font(
            key,
            &stem,
            stored.bytes,
            DraftFont {
                font: stored.font,
                codes: None,
            },
        )
    }

    /// How a KIT refers to the fonts in its ROM is unknown, so a stand-in is stored.
    fn internal_font(&mut self, expr: &Expr) -> Checked<(String, StoredFont)> {
        let name = internal_font_name(expr).unwrap_or_default();
        let font = kitc_library::font(name).ok_or_else(|| {
            let hint = "there are INTERN4x6, INTERN5x6, INTERN6x8, INTERN8x8 and INTERN8x16";
            self.error(
                Code::FileNotFound,
                expr.span,
                format!("there is no internal font `{name}`"),
                hint,
            )
        })?;
        let place = self.place(expr.span);
        self.built_in.push(Placed {
            value: name.to_owned(),
            place,
        });
        Ok((name.to_owned(), self.encode_font(Ok(font), place)?))
    }

    fn font_file(&mut self, name: FileName) -> Checked<(String, StoredFont)> {
        if let Some((file_name, font)) = self.built_in_font(name) {
            let place = self.place(name.span);
            return Ok((file_name, self.encode_font(Ok(font), place)?));
        }
        let file = self.load_one(name, limits::SOURCE_SIZE)?;
        let (format, rle) = (self.font_format(), self.picture_options().rle);
        let mut place = self.place(name.span);
        let imported = if font::is_binary(&file.bytes) {
            font::import(FontFile::Binary(&file.bytes), format, rle)
        } else {
            self.spend(file.bytes.len() / 8, place)?;
            let (id, _) = self.add_text(&file)?;
            let source = self.sources.file(id);
            font::import(FontFile::Text(&source.text), format, rle).inspect_err(|error| {
                place = error.line.map_or(place, |line| Place {
                    file: id,
                    span: source.line_span(line),
                });
            })
        };
        let file_name = file
            .path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        let stored = imported.map_err(|error| self.bad_font(&file_name, error, place))?;
        Ok((file_name, stored))
    }

    pub(super) fn define_win_font(&mut self, arguments: &mut Arguments) -> Checked<()> {
        let key = self.define(Kind::Font, arguments)?;
        let place = self.place(arguments.span);
        let name_expr = arguments.next(self)?;
        let name = match name_expr.kind {
            ExprKind::File(path) => path.to_owned(),
            _ if name_expr.is_text() => self.text(std::slice::from_ref(name_expr))?.written(),
            _ => {
                return Err(arguments.fault(
                    self,
                    Code::WrongValueType,
                    name_expr.span,
                    "the font's name is due here",
                ));
            }
        };
        let request = self.win_font_request(arguments)?;
        let is_path = matches!(name_expr.kind, ExprKind::File(_))
            || name.contains(['/', '\\'])
            || font::has_font_extension(name.as_ref());
        let (data, index) = if is_path {
            let data = self
                .load_one(
                    FileName {
                        text: &name,
                        span: name_expr.span,
                    },
                    FONT_FILE_SIZE,
                )?
                .bytes;
            let faces = Face::read_all(&mut std::io::Cursor::new(&data));
            (
                data,
                Face::best_for(&faces, request.style).map_or(0, |face| face.index),
            )
        } else {
            let (path, index) = self.installed_font(&name, request.style, name_expr.span)?;
            (self.read(&path, FONT_FILE_SIZE, Some(place))?, index)
        };
        let WinFont {
            font,
            codes,
            missing,
            ..
        } = WinFont::render(&data, index, &request)
            .map_err(|error| self.bad_font(&name, error, place))?;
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
            self.diagnostics
                .push(Diagnostic::new(Code::AssetAltered, place, message).hint(hint));
        }
        let stem = request.export_stem(&number_in_name(self.draft[key].id), &name);
        if let (Some(asked_at), Some(text)) = (
            self.exports.win_fonts,
            self.exports.win_fonts.and_then(|_| font.to_fxt()),
        ) {
            self.export_beside_source(&format!("{stem}.fxt"), text.into_bytes(), asked_at);
        }
        let StoredFont { bytes, font } = self.encode_font(Ok(font), place)?;
        self.store_font(
            key,
            &stem,
            bytes,
            DraftFont {
                font,
                codes: Some(codes),
            },
        )
    }

    fn win_font_request(&mut self, arguments: &mut Arguments) -> Checked<WinFontRequest> {
        let script: Script = self.font_setting(arguments)?;
        let style: Style = self.font_setting(arguments)?;
        let Some((size, listed)) = arguments
            .take_rest()
            .split_last()
            .filter(|(_, listed)| !listed.is_empty())
        else {
            return Err(arguments.fault(
                self,
                Code::WrongValueCount,
                arguments.span,
                "the regions or the size are missing",
            ));
        };
        let mut regions = Vec::new();
        for list in listed {
            self.regions(list, &mut regions)?;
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
            return Err(self.error(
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
            size: self.number_as(size, "a font's size", "its height in pixels")?,
        })
    }

    fn font_setting<T: TryFrom<i32, Error = FontError>>(
        &mut self,
        arguments: &mut Arguments,
    ) -> Checked<T> {
        let expr = arguments.next(self)?;
        T::try_from(self.number(expr)?).map_err(|error| {
            self.error(Code::ValueDoesNotFit, expr.span, error.cause, error.remedy)
        })
    }

    /// `52 + 55-60` parses as a sum, and means a list of ranges.
    fn regions(&mut self, list: &Expr, regions: &mut Vec<RangeInclusive<u32>>) -> Checked<()> {
        let (term, ends_range) = match &list.kind {
            ExprKind::Binary(before, op @ (BinaryOp::Add | BinaryOp::Subtract), term) => {
                self.regions(before, regions)?;
                (&**term, *op == BinaryOp::Subtract)
            }
            _ => (list, false),
        };
        let code = self.number_as(term, "a character code", "a code of 0 or more")?;
        let start = regions
            .pop_if(|_| ends_range)
            .map_or(code, |open| *open.start());
        regions.push(start..=code);
        Ok(())
    }

    fn installed_font(&mut self, name: &str, style: Style, span: Span) -> Checked<(PathBuf, u32)> {
        let place = self.place(span);
        let found = self.world.find_font(name, style).map_err(|missing| {
            let diagnostic = Diagnostic::new(Code::FontNotFound, place, missing.to_string());
            self.diagnostics.error(Diagnostic {
                hints: missing.hints(),
                ..diagnostic
            })
        })?;
        if let Some(twin) = found.stand_in {
            let message = format!(
                "\"{name}\" is not installed, so \"{twin}\", which has the same widths, stands in"
            );
            let hint = format!(
                "for the same bytes on every computer, name a font file or pass --font-map \"{name}={twin}\""
            );
            self.diagnostics
                .push(Diagnostic::new(Code::FontSubstituted, place, message).hint(hint));
        }
        Ok((found.path, found.index))
    }

    fn font_format(&mut self) -> FontFormat {
        match self.device().font_format {
            kitc_device::FontFormat::Fh7 => FontFormat::Fh7,
            kitc_device::FontFormat::G16 => FontFormat::G16,
        }
    }

    fn encode_font(&mut self, font: Result<Font, FontError>, place: Place) -> Checked<StoredFont> {
        let (format, rle) = (self.font_format(), self.picture_options().rle);
        let stored = font.and_then(|font| {
            Ok(StoredFont {
                bytes: font.encode(format, rle)?,
                font,
            })
        });
        stored.map_err(|error| self.bad_font("this font", error, place))
    }

    fn store_font(
        &mut self,
        key: DefinitionId,
        stem: &str,
        bytes: Vec<u8>,
        font: DraftFont,
    ) -> Checked<()> {
        let place = self.draft[key].place;
        // The decoded glyphs stay in memory, and can be far larger than their compressed form.
        let pixels: usize = font
            .font
            .glyphs()
            .map(|(_, glyph)| glyph.size().area())
            .sum();
        self.spend(bytes.len().max(pixels / 8), place)?;
        if let Some(asked_at) = self.exports.font_overview {
            let sheet = font::overview(&font.font)
                .map_err(|error| self.bad_font("the overview", error, place))?;
            let bmp = sheet
                .to_bmp()
                .map_err(|error| self.bad_picture(error, &[], place))?;
            self.export_beside_source(&format!("{stem}.bmp"), bmp, asked_at);
        }
        self.log_widths(stem, &font.font, bytes.len());
        self.draft[key].bytes = bytes;
        self.draft[key].body = Body::Font(font);
        Ok(())
    }

    fn bad_font(&mut self, name: &str, error: FontError, place: Place) -> Reported {
        let diagnostic = Diagnostic::new(Code::BadAsset, place, format!("{name}: {}", error.cause));
        self.diagnostics.error(diagnostic.hint(error.remedy))
    }
}

fn internal_font_name<'s>(expr: &Expr<'s>) -> Option<&'s str> {
    match expr.kind {
        ExprKind::Constant(name) if name.to_ascii_uppercase().starts_with("INTERN") => Some(name),
        _ => None,
    }
}
