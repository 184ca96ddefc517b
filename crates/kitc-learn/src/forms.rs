//! What the pair shows of how fonts and pictures are stored.

use kitc_assets::Bitmap;
use kitc_device::Kind;
use kitc_link::layout::{
    Bit, Candidates, Direction, Field, Meaning, Notation, Part, PictureLayout, Quantity, Template,
    UnseenForm,
};
use kitc_link::{Layout, Object, form, number};
use memchr::memmem;

use crate::pair::Pair;

/// Fewer pictures cannot tell a constant from a size.
const FEWEST_PICTURES: usize = 3;
const MOST_PICTURES: usize = 12;
/// The pixels that are compared in all, which bounds the time.
const MOST_PIXELS: usize = 100_000;
const LONGEST_HEADER: usize = 64;

/// Marks the kinds whose stored form stays unknown, and adds that of pictures if it can be learnt.
/// `stored` are the pair's objects with the vendor's bytes.
pub(crate) fn add(pair: &Pair, stored: &[Object], layout: &mut Layout) {
    let device = pair.device;
    let aligns = layout.memories.iter().flat_map(|own| own.align.all());
    let (align, fill) = (aligns.copied().max().unwrap_or(1), layout.fill);
    for (&kind, own) in &mut layout.kinds {
        let both = pair
            .objects
            .iter()
            .zip(stored)
            .filter(|own| own.0.id.kind == kind);
        let both: Vec<(&[u8], &[u8])> = both.map(|(a, b)| (&a.bytes[..], &b.bytes[..])).collect();
        let is_same = |(ours, theirs): &(&[u8], &[u8])| ours == theirs;
        if kind == Kind::Picture && !device.is_colour() {
            let is_padding =
                |rest: &[u8]| rest.len() < align && rest.iter().all(|&byte| byte == fill);
            let pictures = both.iter().filter_map(|&(ours, theirs)| {
                Some(Picture {
                    images: form::picture_images(device, ours)?,
                    stored: theirs,
                    is_same: ours == theirs,
                })
            });
            (layout.picture, own.unseen) = picture_form(pictures.collect(), &is_padding);
            own.unseen = own
                .unseen
                .filter(|&own| own == UnseenForm::Form || device.picture_pairs);
        } else if kind == Kind::Font && pair.is_sample && !both.iter().all(is_same) {
            // These fonts are FXT files, so the vendor's form differs from kitc's, however slightly.
            own.unseen = Some(UnseenForm::Form);
        } else if !matches!(kind, Kind::Macro(_)) && !both.iter().any(is_same) {
            let has_form = |own: &(&[u8], &[u8])| form::measure(device, kind, own.1).is_some();
            own.unseen = (!both.iter().all(has_form)).then_some(UnseenForm::Form);
        }
    }
}

struct Picture<'a> {
    images: Vec<Bitmap>,
    stored: &'a [u8],
    is_same: bool,
}

fn picture_form(
    pictures: Vec<Picture>,
    is_padding: &dyn Fn(&[u8]) -> bool,
) -> (Option<PictureLayout>, Option<UnseenForm>) {
    let (mut singles, pairs): (Vec<_>, Vec<_>) =
        pictures.into_iter().partition(|own| own.images.len() == 1);
    let unless = |is_seen: bool| (!is_seen).then_some(UnseenForm::Pairs);
    if singles.iter().chain(&pairs).any(|own| own.is_same) {
        return (None, unless(pairs.iter().any(|own| own.is_same)));
    }
    singles.sort_by_key(|own| own.images[0].size().area());
    let mut pixels = 0;
    singles.retain(|own| {
        pixels += own.images[0].size().area();
        pixels <= MOST_PIXELS
    });
    singles.truncate(MOST_PICTURES);
    let mut forms = pixel_orders().filter_map(|order| with_header(order, &singles, is_padding));
    let (Some(form), None) = (forms.next(), forms.next()) else {
        return (None, Some(UnseenForm::Form));
    };
    let is_two_in_a_row = |own: &Picture| {
        let stored = own.images.iter().map(|image| form.encode_settled(image));
        let stored = stored.collect::<Option<Vec<_>>>().map(|both| both.concat());
        stored.is_some_and(|stored| own.stored.strip_prefix(&stored[..]).is_some_and(is_padding))
    };
    let unseen = unless(pairs.iter().any(is_two_in_a_row));
    (Some(form), unseen)
}

fn pixel_orders() -> impl Iterator<Item = PictureLayout> {
    (0..32u8).map(|bits| PictureLayout {
        header: Template::default(),
        bytes: Direction::ALL[usize::from(bits & 1)],
        first_pixel: Bit::ALL[usize::from(bits >> 1 & 1)],
        bottom_up: bits >> 2 & 1 == 1,
        ink: bits >> 3 & 1,
        spare: bits >> 4 & 1,
    })
}

/// The form with a header, if enough of the pictures are one and then their pixels in this order.
fn with_header(
    mut form: PictureLayout,
    singles: &[Picture],
    is_padding: &dyn Fn(&[u8]) -> bool,
) -> Option<PictureLayout> {
    let split = |own: &Picture| {
        let pixels = form.pixels(&own.images[0]);
        let start = &own.stored[..own.stored.len().min(LONGEST_HEADER + pixels.len())];
        let mut places = memmem::find_iter(start, &pixels);
        places.find(|at| is_padding(&own.stored[at + pixels.len()..]))
    };
    let found: Vec<(&Picture, usize)> = singles
        .iter()
        .filter_map(|own| Some((own, split(own)?)))
        .collect();
    let length = found.first()?.1;
    if found.len() < FEWEST_PICTURES || found.iter().any(|own| own.1 != length) {
        return None;
    }
    let value = |own: &Picture, quantity| form.value(quantity, own.images[0].size(), length);
    let read = |own: &Picture, at, width| number(&own.stored[..length], at, width);
    let (mut header, mut at) = (Template::default(), 0);
    while at < length {
        // The widest field gives the same bytes as a narrower one with constant zeros after it.
        let field = (1..=4).rev().find_map(|width| {
            let fits = |quantity: &&Quantity| {
                // Where bytes run down, a row's length is just the width.
                (form.bytes, **quantity) != (Direction::Down, Quantity::RowLength)
                    && found
                        .iter()
                        .all(|(own, _)| read(own, at, width) == Some(value(own, **quantity)))
            };
            let mut meanings: Vec<_> = Quantity::OF_PICTURE
                .iter()
                .filter(fits)
                .map(|&own| Meaning::Quantity(own))
                .collect();
            let first = read(found[0].0, at, width)?;
            if !meanings.is_empty()
                && found
                    .iter()
                    .all(|(own, _)| read(own, at, width) == Some(first))
            {
                meanings.push(Meaning::Constant(first));
            }
            let (meaning, notation) = (Candidates::of(meanings)?, Notation::Binary(width));
            Some((Part::Field(Field { meaning, notation }), width))
        });
        let byte = found[0].0.stored[at];
        let is_constant = found.iter().all(|(own, _)| own.stored[at] == byte);
        let (part, width) = field.or(is_constant.then(|| (Part::Bytes(vec![byte]), 1)))?;
        header.push(part);
        at += width;
    }
    form.header = header;
    Some(form)
}
