//! A small project that leaves nothing of a layout unseen.
//!
//! It uses only what the vendor's compiler reads: ASCII with CR LF, FXT fonts, one-bit BMP files,
//! and no include.

use std::collections::BTreeMap;

use kitc_assets::{AssetError, Bitmap, Size};
use kitc_device::{Device, Family, Kind, ObjectId, Page};
use kitc_link::Program;

pub const SAMPLE_FILE: &str = "sample.kmc";
/// A colour display's file must be this large to show how its blocks grow.
const COLOUR_BYTES: usize = 560_000;
/// The numbers of the pictures that only add bulk start here.
const FIRST_BULK: u8 = 100;

/// Its length is odd and less than a title's field is likely to be, so that padding shows.
fn title(device: &Device) -> &'static str {
    if device.is_colour() {
        "kitc layout test 0123456789 end"
    } else {
        "kitc layout 789"
    }
}

/// Whether this is the compiled sample.
pub fn is_sample(program: &Program) -> bool {
    let device = program.device;
    let has_title = device.family == Family::Kit || program.title == title(device).as_bytes();
    has_title && objects(device).iter().all(|&id| program.get(id).is_some())
}

/// The project's files by their names.
pub fn sample(device: &'static Device) -> Result<BTreeMap<String, Vec<u8>>, AssetError> {
    let mut sample = Sample {
        device,
        files: BTreeMap::new(),
        lines: Vec::new(),
    };
    sample.lines.extend([
        "; Compile this with the vendor's tools, then give both files to: kitc learn".to_owned(),
        "; Change nothing in it. It need not be sent to a display.".to_owned(),
    ]);
    // The KIT's compiler has no line for the display, and so no title.
    if device.family != Family::Kit {
        sample.lines.push(format!("{device} \"{}\"", title(device)));
    }
    if device.is_colour() {
        sample.add_bulk()?;
    }
    for (serial, id) in objects(device).into_iter().enumerate() {
        sample.add(id, serial)?;
    }
    let source = sample.lines.join("\r\n") + "\r\n";
    sample.files.insert(SAMPLE_FILE.to_owned(), source.into());
    Ok(sample.files)
}

/// Kinds take turns, and numbers and pages run against their order, so that no two orders agree.
fn objects(device: &Device) -> Vec<ObjectId> {
    let mut lists: Vec<Vec<ObjectId>> = Vec::new();
    for (kind, index) in device.kinds().zip(0..) {
        let (first, last) = device.numbers(kind).unwrap_or(0..=0).into_inner();
        // A number of its own tells a kind's tables from the others' even if its bytes are unknown.
        let own = first + 2 + index;
        let mut ids = vec![ObjectId::new(kind, last)];
        if !kind.is_system_macro() {
            let pages = Page::all().take(device.pages_of(kind).into()).skip(1);
            let has = |page: &Page| {
                kind == Kind::Macro(kitc_device::MacroKind::Normal)
                    || [1, 15].contains(&page.number())
            };
            let on_first_page = [first, own, own + 2];
            for page in pages.filter(has) {
                // A page that lacks one of the strings would get a warning.
                let numbers = match kind {
                    Kind::String => [&on_first_page[..], &[last]].concat(),
                    _ => vec![own + page.number() % 2],
                };
                ids.extend(
                    numbers
                        .iter()
                        .map(|&number| ObjectId::new(kind, number).on(page)),
                );
            }
            ids.extend(on_first_page.map(|number| ObjectId::new(kind, number)));
        }
        lists.push(ids);
    }
    if let Some(pictures) = lists
        .iter_mut()
        .find(|ids| ids[0].kind == Kind::Picture && device.picture_pairs)
    {
        // Its length is even, so it must not come last and hide the padding there.
        pictures.insert(1, ObjectId::new(Kind::Picture, PAIR));
    }
    let rounds = lists.iter().map(Vec::len).max().unwrap_or_default();
    let in_round = |round| {
        lists
            .iter()
            .rev()
            .filter_map(move |ids: &Vec<ObjectId>| ids.get(round).copied())
    };
    let mut all: Vec<ObjectId> = (0..rounds).flat_map(in_round).collect();
    // A macro comes last, since its length is known and odd.
    all.rotate_left(1);
    all
}

/// The number of the picture that is two files.
const PAIR: u8 = 50;

struct Sample {
    device: &'static Device,
    files: BTreeMap<String, Vec<u8>>,
    lines: Vec<String>,
}

/// Dots without a pattern, which neither compress nor look the same mirrored.
fn is_dot(seed: usize, x: u16, y: u16) -> bool {
    let mixed = (seed as u32 + 1) << 20 ^ u32::from(y) << 10 ^ u32::from(x);
    let mixed = mixed.wrapping_mul(0x9E37_79B1);
    (mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B) >> 31 == 1
}

impl Sample {
    /// Writes a picture, and returns its name as a source gives it.
    fn bitmap(&mut self, name: String, size: Size, seed: usize) -> Result<String, AssetError> {
        let bmp = Bitmap::mono(size, |x, y| is_dot(seed, x, y)).to_bmp()?;
        self.files.insert(name.clone(), bmp);
        Ok(format!("<{name}>"))
    }

    fn add_bulk(&mut self) -> Result<(), AssetError> {
        let screen = Size::new(self.device.screen.width, self.device.screen.height);
        let file = self.bitmap("bulk.bmp".to_owned(), screen, 0)?;
        let numbers = (FIRST_BULK..).take(COLOUR_BYTES / (screen.area() / 8));
        self.lines
            .extend(numbers.map(|number| format!("Picture: {number}, {file}")));
        Ok(())
    }

    fn add(&mut self, id: ObjectId, serial: usize) -> Result<(), AssetError> {
        let mut line = format!("{}:", id.kind.directive());
        if !id.kind.is_system_macro() {
            line += &format!(" {}", id.number);
        }
        if id.page != Page::BASE {
            line += &format!("[{}]", id.page);
        }
        let step = serial as u16;
        // Odd numbers of bytes in a row and of rows make most objects' lengths odd.
        let size = Size::new(33 + step % 7 + step % 3 * 16, 19 + step % 11 * 2);
        let name = |ending: &str| format!("s{serial}{ending}");
        let mut picture =
            |ending: &str, size| self.bitmap(name(ending), size, serial + 1000 * ending.len());
        let content = match id.kind {
            Kind::Macro(_) => format!("\r\n\t{}", self.command(serial)),
            Kind::String => format!(", \"string {serial:03}\""),
            Kind::Font => {
                self.files.insert(name(".fxt"), font(serial).into());
                format!(", <{}>", name(".fxt"))
            }
            Kind::Pattern => format!(" {}", picture(".bmp", Size::new(8, 8))?),
            Kind::Border => format!(" {}", picture(".bmp", Size::new(24, 24))?),
            Kind::Instrument => {
                picture("_000.bmp", size)?;
                self.bitmap(name("_001.bmp"), size, serial + 500)?;
                format!(" <{}>", name("_???.bmp"))
            }
            Kind::Animation => format!(" {},{}", picture(".bmp", size)?, picture("b.bmp", size)?),
            Kind::Picture if id.number == PAIR => {
                format!(", {},{}", picture(".bmp", size)?, picture("b.bmp", size)?)
            }
            Kind::Picture => format!(", {}", picture(".bmp", size)?),
            Kind::Button => format!(" {}", picture(".bmp", size)?),
        };
        self.lines.push(line + &content);
        Ok(())
    }

    /// A command of 33 or 65 bytes, after which every alignment up to 32 leaves another gap.
    fn command(&self, serial: usize) -> String {
        let letters = if self.device.family == Family::Kit {
            "S"
        } else {
            "SB"
        };
        let length = 33 + serial % 2 * 32 - (letters.len() + 2);
        format!("#{letters} \"{:.<length$}\"", format!("macro {serial:03}"))
    }
}

/// Glyphs of 16 by 15 dots, enough of them to give a small display's file several blocks.
fn font(serial: usize) -> String {
    let mut text = String::new();
    for code in 48..=78u8 {
        text += &format!("{code} ${code:02X} '{}'\r\n", char::from(code));
        for y in 0..15 {
            let dot = |x| {
                if is_dot(serial, x, u16::from(code - 48) * 15 + y) {
                    '#'
                } else {
                    '.'
                }
            };
            text.extend((0..16).map(dot));
            text += "\r\n";
        }
        text += "\r\n";
    }
    text
}
