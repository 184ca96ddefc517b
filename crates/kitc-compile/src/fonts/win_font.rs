//! `WinFont`.

use kitc_assets::AssetError;
use kitc_assets::font::{Script, Style, WinFont, WinFontRequest};

use kitc_device::ObjectId;

use super::face::FaceName;
use super::regions::{self, Quoted};
use super::{FontConverter, NamedFont, written_number};
use crate::arguments::Arguments;
use crate::diagnostic::Checked;
use crate::evaluator::Evaluator;
use crate::export::number_in_name;
use crate::objects::FontOrigin;
use crate::{Code, ConvertedFont};

impl FontConverter<'_, '_> {
    /// Like [`Self::font`], for `WinFont`.
    pub fn win_font(
        &mut self,
        id: ObjectId,
        arguments: &mut Arguments,
        evaluator: &mut Evaluator,
    ) -> Checked<NamedFont> {
        let (place, name) = (arguments.place(), FaceName::read(arguments, evaluator)?);
        let request = request(evaluator, arguments)?;
        let (data, index) = self.load_face(&name, request.style)?;
        let face = text_font_name(&name, request.style);
        let render = || {
            let rendered = WinFont::render(&data, index, &request)?;
            Ok(ConvertedFont {
                codes: Some(rendered.codes),
                warnings: rendered.warnings,
                origin: FontOrigin::WinFont {
                    face: face.clone(),
                    em: rendered.em,
                    drawback: rendered.drawback,
                },
                ..self.encode(rendered.font)?
            })
        };
        let converted = self
            .cached(("face", &data, index, &request, &face), render)
            .map_err(|error| self.bad_font(&name.text, error, place))?;
        for warning in &converted.warnings {
            self.warn(&format!("\"{}\"", name.text), warning, place);
        }
        if let FontOrigin::WinFont {
            drawback: Some(drawback),
            ..
        } = &converted.origin
        {
            let message = format!("\"{}\" {}", name.text, drawback.cause);
            let (number, size) = (written_number(id), drawback.size);
            let hint = format!("`TextFont: {number}, {face}, {size}` does not have this fault");
            self.context.warn(Code::UseTextFont, place, message, hint);
        }
        Ok((
            request.export_stem(&number_in_name(id), &name.text),
            converted,
        ))
    }
}

/// The same face as a `TextFont` names it, which has no value for the style.
fn text_font_name(name: &FaceName, style: Style) -> String {
    let word = |is_set: bool, word| if is_set && !name.is_path { word } else { "" };
    let (bold, italic) = (word(style.bold, " Bold"), word(style.italic, " Italic"));
    format!("\"{}{bold}{italic}\"", name.text)
}

fn request(evaluator: &mut Evaluator, arguments: &mut Arguments) -> Checked<WinFontRequest> {
    let script: Script = setting(evaluator, arguments)?;
    let style: Style = setting(evaluator, arguments)?;
    let Some((size, listed)) = arguments
        .take_rest()
        .split_last()
        .filter(|(_, listed)| !listed.is_empty())
    else {
        let message = "the regions or the size are missing";
        return Err(arguments.fault(Code::WrongValueCount, arguments.span, message));
    };
    Ok(WinFontRequest {
        script,
        style,
        regions: regions::read(evaluator, listed, Quoted::Byte(script))?,
        size: evaluator.number_as(size, "a font's size", "use its height in pixels")?,
    })
}

fn setting<T: TryFrom<i32, Error = AssetError>>(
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
