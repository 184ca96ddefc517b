//! Draws projects such as users have.

use fastrand::Rng;
use kitc_assets::stored::MonoFormat;
use kitc_assets::{Bitmap, Size};
use kitc_device::{Action, Family, Kind, ObjectId, Page, PictureFormat};
use kitc_link::{Object, Program};

use crate::layouts::pick;

/// Its fonts and the like are the sample's, under other numbers.
pub fn draw(rng: &mut Rng, sample: &Program) -> Program {
    let device = sample.device;
    let mut program = Program::new(device);
    if device.family != Family::Kit {
        program.title = pick(rng, &["Oven", "Pump house 2", "Mixing desk no5"]).into();
    }
    let kinds: Vec<Kind> = device.kinds().filter(|_| rng.usize(..4) > 0).collect();
    for _ in 0..if kinds.is_empty() {
        0
    } else {
        rng.usize(1..24)
    } {
        let kind = pick(rng, &kinds);
        let numbers = device.numbers(kind).unwrap();
        let low = *numbers.start()..=(numbers.start() + 8).min(*numbers.end());
        let numbers = pick(rng, &[numbers, low]);
        let pages = pick(rng, &[1, 1, device.pages_of(kind)]);
        let page = Page::new(rng.u8(..pages)).unwrap();
        let id = ObjectId::new(kind, rng.u8(numbers)).on(page);
        let bytes = content(rng, sample, kind);
        if program.get(id).is_none() {
            program.objects.push(Object { id, bytes });
        }
    }
    if rng.bool() {
        // A tidy source leaves more open than a jumbled one.
        program.objects.sort_by_key(|object| object.id);
    }
    program
}

/// The project as it is some days later. It has no further kinds, but may have further numbers.
pub fn edit(rng: &mut Rng, project: &Program, sample: &Program) -> Program {
    let mut edited = project.clone();
    edited.objects.clear();
    for object in &project.objects {
        let (mut id, mut bytes) = (object.id, object.bytes.clone());
        match rng.usize(..12) {
            0 => continue,
            1 => id.number = rng.u8(project.device.numbers(id.kind).unwrap()),
            2..6 => bytes = content(rng, sample, id.kind),
            _ => {}
        }
        if edited.get(id).is_none() {
            edited.objects.push(Object { id, bytes });
        }
    }
    if rng.bool() {
        rng.shuffle(&mut edited.objects);
    }
    edited
}

/// The project with other bytes for some fonts and pictures, as the vendor's compiler makes them
/// of a `WinFont` or its own artwork.
pub fn with_other_artwork(rng: &mut Rng, project: &Program, sample: &Program) -> Program {
    let mut theirs = project.clone();
    for object in &mut theirs.objects {
        if !matches!(object.id.kind, Kind::Macro(_) | Kind::String) && rng.usize(..3) == 0 {
            object.bytes = content(rng, sample, object.id.kind);
        }
    }
    theirs
}

fn content(rng: &mut Rng, sample: &Program, kind: Kind) -> Vec<u8> {
    let device = sample.device;
    let text = |rng: &mut Rng| -> Vec<u8> {
        let length = pick(rng, &[1, 1, 2, 7, 20, 33]);
        (0..length).map(|_| rng.u8(b'a'..=b'c')).collect()
    };
    match kind {
        Kind::Macro(_) => {
            let call = device.call(Action::SendBytes(&text(rng))).unwrap();
            call.encode().unwrap()
        }
        Kind::String => [text(rng), vec![0]].concat(),
        Kind::Picture if device.picture_format == PictureFormat::Blh => {
            let (size, seed) = (Size::new(rng.u16(1..60), rng.u16(1..40)), rng.u16(1..9));
            let bitmap = Bitmap::mono(size, |x, y| (x * seed + y) % 5 == 0);
            MonoFormat::Blh.encode(&bitmap).unwrap()
        }
        _ => {
            let fits = |own: &&Object| own.id.kind == kind && own.bytes.len() < 12_000;
            let all: Vec<&Object> = sample.objects.iter().filter(fits).collect();
            pick(rng, &all).bytes.clone()
        }
    }
}
