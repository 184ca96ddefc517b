//! The functions that measure a picture or a text.

use std::collections::BTreeSet;

use kitc_assets::font::TextLayout;
use kitc_device::{Kind, ObjectId, Page};
use kitc_engine::split_at_string_code;
use kitc_syntax::Expr;

use crate::arguments::Arguments;
use crate::diagnostic::Checked;
use crate::encode::{TextKind, with_strings};
use crate::evaluator::Evaluator;
use crate::fonts::PendingFont;
use crate::objects::Body;
use crate::text::{Text, unencodable};
use crate::{Access, Code, ConvertedFont, Definition};

#[derive(Clone, Copy)]
pub(crate) enum Side {
    Width,
    Height,
}

impl Side {
    fn of(self, width: impl Into<i64>, height: impl Into<i64>) -> i64 {
        match self {
            Self::Width => width.into(),
            Self::Height => height.into(),
        }
    }
}

/// The font that a text is measured in.
#[derive(Clone, Copy)]
enum MeasuredFont<'a> {
    Stored(&'a ConvertedFont),
    Pending(&'a PendingFont),
}

impl<'a> MeasuredFont<'a> {
    fn of(definition: &'a Definition) -> Option<Self> {
        let pending = || Some(Self::Pending(definition.pending_font()?));
        definition.font().map(Self::Stored).or_else(pending)
    }
}

/// The values of `STRING_P` as least value and bits, packed from the lowest bit up. The vendor's
/// packing is unknown; only `STRING_W` and `STRING_H` read it.
const TEXT_SETTINGS: [(u8, u8); 6] = [(1, 3), (1, 3), (0, 4), (0, 4), (0, 8), (0, 8)];

pub(crate) fn picture(
    evaluator: &mut Evaluator,
    kind: Kind,
    side: Side,
    arguments: &mut Arguments,
) -> Checked<i64> {
    let (number, page) = (arguments.next()?, optional_page(evaluator, arguments)?);
    let size = defined_above(evaluator, kind, number, page, Definition::size)?;
    Ok(side.of(size.width, size.height))
}

pub(crate) fn pack_text_settings(
    evaluator: &mut Evaluator,
    arguments: &mut Arguments,
) -> Checked<i64> {
    let (mut packed, mut shift) = (0, 0);
    for (least, bits) in TEXT_SETTINGS {
        let value = evaluator.next_in(arguments, least..=least + (u8::MAX >> (8 - bits)))?;
        packed |= i64::from(value - least) << shift;
        shift += bits;
    }
    Ok(packed)
}

pub(crate) fn text(
    evaluator: &mut Evaluator,
    side: Side,
    arguments: &mut Arguments,
) -> Checked<i64> {
    let (context, objects) = (evaluator.context, evaluator.objects);
    let (subject, mut packed) = (arguments.next()?, evaluator.next_number(arguments)?);
    let (font, page) = (arguments.next()?, optional_page(evaluator, arguments)?);
    let [
        zoom_x,
        zoom_y,
        extra_width,
        extra_height,
        space,
        string_code,
    ] = TEXT_SETTINGS.map(|(least, bits)| {
        let value = (packed & ((1 << bits) - 1)) as u8;
        packed >>= bits;
        value + least
    });
    let layout = TextLayout {
        zoom_x,
        zoom_y,
        extra_width,
        extra_height,
        space: space.into(),
    };
    let text = if subject.is_text() {
        &evaluator.text(std::slice::from_ref(subject))?
    } else {
        defined_above(evaluator, Kind::String, subject, page, Definition::text)?
    };
    let measured = defined_above(evaluator, Kind::Font, font, page, MeasuredFont::of)?;
    let (device, place) = (context.device(), context.place(subject.span));

    let stored_text = |&number: &u8| {
        let key = objects.find(ObjectId::new(Kind::String, number).on(page))?;
        Some((number, objects[key].text()?.clone()))
    };
    let rough = text.rough_bytes();
    let named = BTreeSet::from_iter(split_at_string_code(&rough, string_code).1);
    let (numbers, mut texts): (Vec<_>, Vec<_>) = named.into_iter().filter_map(stored_text).unzip();
    texts.push(text.clone());
    let (font, codes) = match measured {
        MeasuredFont::Stored(converted) => (&converted.font, converted.codes.as_ref()),
        MeasuredFont::Pending(pending) => {
            (&pending.sample(&mut texts, string_code, context)?, None)
        }
    };
    if let (MeasuredFont::Pending(pending), Side::Height) = (measured, side) {
        pending.note_measured_height(font.height(), place);
    }
    let encode = |text: &Text| TextKind::Drawn.encode(text, codes, device);
    let bytes = encode(&texts[numbers.len()])
        .map_err(|character| context.fail(unencodable(character, place)))?;
    let stored = |number| encode(&texts[numbers.binary_search(&number).ok()?]).ok();
    let Some(shown) = with_strings(&bytes, string_code, stored) else {
        let message = "this text uses a string that is not defined above this line";
        let hint = "put its `String` line above this one";
        return Err(context.error(Code::UnknownObject, subject.span, message, hint));
    };
    let size = font.measure(&device.text_syntax().lines(&shown), &layout);
    Ok(side.of(size.width, size.height))
}

fn optional_page(evaluator: &mut Evaluator, arguments: &mut Arguments) -> Checked<Page> {
    arguments
        .optional()
        .map_or(Ok(Page::BASE), |expr| evaluator.page(expr))
}

/// The content of the object that `number` names.
fn defined_above<'a, T>(
    evaluator: &mut Evaluator<'a, '_>,
    kind: Kind,
    number: &Expr,
    page: Page,
    content: impl FnOnce(&'a Definition) -> Option<T>,
) -> Checked<T> {
    let (context, objects) = (evaluator.context, evaluator.objects);
    let id = ObjectId::new(
        kind,
        evaluator.number_as(number, "an object's number", "use 0..255")?,
    )
    .on(page);
    context.record_span(id, Access::Use, number.span);
    let earlier_error = context.diagnostics.earlier_error();
    let Some(key) = objects.find(id) else {
        return Err(earlier_error
            .filter(|_| objects.losses.has(kind))
            .unwrap_or_else(|| {
                let message = format!("{id} is not defined above this line");
                let hint = format!("put its `{}` line above this one", kind.directive());
                context.error(Code::UnknownObject, number.span, message, hint)
            }));
    };
    if matches!(objects[key].body, Body::Bh7) {
        let message = format!("{id} is a BH7 file, whose size kitc cannot read");
        return Err(context.error(Code::BadAsset, number.span, message, "write the size out"));
    }
    // An object has no content if its definition failed, or is this very line.
    content(&objects[key]).ok_or_else(|| {
        earlier_error.unwrap_or_else(|| {
            let message = "this measures the object that the line defines";
            context.error(
                Code::UnknownObject,
                number.span,
                message,
                "measure one that is defined above",
            )
        })
    })
}
