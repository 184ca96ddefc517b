//! Pictures as filled areas, for the eDIP320: the format of its inline pictures is not documented.

use kitc_assets::Bitmap;
use kitc_device::Action as A;
use kitc_device::args::Corners;
use kitc_engine::{Blink, Mode, Point, Rect, Sprite};

use super::Sender;

/// Unless the two blink in turn, the second picture of a pair is a mask. Inferred: the first is
/// drawn only where the mask is set.
pub fn draw(sender: &mut Sender, sprite: &Sprite, second: Option<&Bitmap>) {
    let (first, ink, source) = (&*sprite.bitmap, sprite.style.ink, sprite.source());
    let dots = sender.engine.store.dots(ink.pattern);
    let is_set = |bitmap: &Bitmap, place| {
        let (x, y) = source(place);
        bitmap.is_ink(x, y)
    };
    let is_ink = |bitmap, place| is_set(bitmap, place) && dots.has(place);
    let mask = second.filter(|_| ink.blink != Blink::OffOn);
    let is_drawn = |place| mask.is_none_or(|mask| is_set(mask, place));
    let is_inked = |place| is_drawn(place) && is_ink(first, place);

    let area = sender.visible(sprite.rect());
    let mut send = |action: fn(Corners) -> A<'static>, is_chosen: &dyn Fn(Point) -> bool| {
        for part in rectangles(area, is_chosen) {
            sender.send(action(part.into()));
        }
    };
    match ink.mode {
        Mode::Replace => send(A::ClearArea, &is_drawn),
        Mode::ReplaceInverted => send(A::FillArea, &is_drawn),
        Mode::Set | Mode::Clear | Mode::Invert => {}
    }
    match ink.mode {
        Mode::Set | Mode::Replace => send(A::FillArea, &is_inked),
        Mode::Clear | Mode::ReplaceInverted => send(A::ClearArea, &is_inked),
        Mode::Invert => send(A::InvertArea, &is_inked),
    }
    // A pixel can only be made to alternate with its inverse, which is right on an empty screen.
    send(A::BlinkInvert, &|place| match (ink.blink, second) {
        (Blink::OnOff, _) => is_inked(place),
        (Blink::Inverse, _) => is_drawn(place),
        (Blink::OffOn, Some(second)) => is_ink(first, place) != is_ink(second, place),
        _ => false,
    });
}

/// Rectangles that together cover the chosen pixels of `area`, each pixel once: the runs of each
/// row, joined with equal runs below.
fn rectangles(area: Rect, is_chosen: impl Fn(Point) -> bool) -> Vec<Rect> {
    let (mut done, mut open) = (Vec::new(), Vec::<Rect>::new());
    for y in area.top..=area.bottom {
        let mut runs: Vec<Rect> = Vec::new();
        let row = (area.left..=area.right).map(|x| Point { x, y });
        for point in row.filter(|point| is_chosen(*point)) {
            match runs.last_mut() {
                Some(run) if run.right + 1 == point.x => run.right = point.x,
                _ => runs.push(Rect::at(point, 1, 1)),
            }
        }
        for above in open {
            match runs.binary_search_by_key(&(above.left, above.right), |run| (run.left, run.right))
            {
                Ok(index) => runs[index].top = above.top,
                Err(_) => done.push(above),
            }
        }
        open = runs;
    }
    done.extend(open);
    done
}
