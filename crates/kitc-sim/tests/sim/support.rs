//! Small projects written in place, and screens written as text.
//!
//! Expected pixels are worked out from the datasheets' words. Where those leave room, they pin the
//! reading that docs/simulator.md states.

use std::time::Duration;

use kitc_assets::font::{Font, FontFormat};
use kitc_assets::stored::{Frame, G16, MonoFormat};
use kitc_assets::{Bitmap, Colours, Grid, Rgb565, Rle, Size};
use kitc_device::{
    Call, DEFAULT_COLOURS, Device, Kind, MacroKind, ObjectId, Op, Page, PictureFormat, Value, Wire,
};
use kitc_link::{Object, Program};
use kitc_sim::{Machine, Point};

/// The letters for palette entries 1 to 8: black, blue, red, green, magenta, cyan, yellow, white.
pub const COLOURS: &str = ".brgmcy#";

pub fn colour(letter: char) -> Rgb565 {
    Rgb565::from_rgb(DEFAULT_COLOURS[COLOURS.find(letter).unwrap()].rgb)
}

/// Rows are separated by white space.
pub fn grid<T: Copy>(art: &str, value: impl Fn(char) -> T) -> Grid<T> {
    let rows: Vec<_> = art.split_whitespace().collect();
    let size = Size::new(rows[0].len() as u16, rows.len() as u16);
    Grid::new(size, rows.concat().chars().map(value).collect()).unwrap()
}

pub fn mono(art: &str) -> Bitmap {
    Bitmap {
        colours: Colours::Mono,
        pixels: grid(art, |letter| (letter == '#').into()),
    }
}

/// Magenta is transparent.
pub fn coloured(art: &str) -> Bitmap {
    Bitmap {
        colours: Colours::Direct {
            transparent: Some(colour('m')),
        },
        pixels: grid(art, |letter| colour(letter).0),
    }
}

/// Numbered from `first`; each lasts a tenth of a second longer than the one before.
pub fn g16(first: u8, images: &[Bitmap]) -> Vec<u8> {
    let frame = |(delay, image): (u8, &Bitmap)| {
        Some(Frame {
            delay,
            ..Frame::new(image.pixels.clone(), Rle::Off)
        })
    };
    let frames = (1..).zip(images).map(frame).collect();
    G16 {
        colours: images[0].colours.clone(),
        first,
        images: frames,
    }
    .encode()
    .unwrap()
}

/// Font 1 of every project: 3 high, and 3 wide but for `i` and the space.
fn font() -> Font {
    let glyph = |code: u8| match code {
        b'P' => mono("##. ##. #.."),
        b'T' => mono("### .#. .#."),
        b'i' => mono("# . #"),
        b' ' => mono(".. .. .."),
        b'|' => mono(".#. .#. .#."),
        // The bits of the code, so that no two are alike.
        _ => Bitmap::mono(Size::new(3, 3), |x, y| {
            u16::from(code) >> (3 * y + x) & 1 == 1
        }),
    };
    Font::from_glyphs((32..127).map(|code| (code, glyph(code)))).unwrap()
}

/// Reads commands such as `#GD 0,0,3,3 #ZL 0,0,"text"`.
pub fn calls(device: &Device, script: &str) -> Vec<Call> {
    let call = |text: &str| {
        let (letters, values) = text.trim().split_once(' ').unwrap_or((text.trim(), ""));
        let command = device
            .command(letters)
            .unwrap_or_else(|| panic!("no #{letters}"));
        let mut values = values.splitn(command.params.len(), ',');
        let value = |wire: Wire, text: &str| {
            let numbers = || {
                text.split(',')
                    .map(|number| number.trim().parse::<i32>().unwrap())
            };
            match text.strip_prefix('"') {
                Some(text) => Value::Bytes(text.trim_end_matches('"').into()),
                None if wire.is_number() => Value::Number(text.parse().unwrap()),
                None if wire == Wire::CountedWords => Value::Numbers(numbers().collect()),
                None => Value::Bytes(numbers().map(|number| number as u8).collect()),
            }
        };
        let values = command
            .params
            .iter()
            .map(|param| value(param.wire, values.next().unwrap()));
        command.call(values)
    };
    script.split('#').skip(1).map(call).collect()
}

#[derive(Clone)]
pub struct Project(pub Program);

impl Project {
    pub fn new(device: &'static Device) -> Self {
        let format = if device.is_colour() {
            FontFormat::G16
        } else {
            FontFormat::Fh7
        };
        Self(Program::new(device)).with(Kind::Font, 1, font().encode(format, Rle::Off).unwrap())
    }

    pub fn with(mut self, kind: Kind, number: u8, bytes: Vec<u8>) -> Self {
        self.0.objects.push(Object {
            id: ObjectId::new(kind, number),
            bytes,
        });
        self
    }

    /// Moves the object that was added last.
    pub fn on_page(mut self, page: u8) -> Self {
        self.0.objects.last_mut().unwrap().id.page = Page::new(page).unwrap();
        self
    }

    pub fn with_macro(self, kind: MacroKind, number: u8, script: &str) -> Self {
        let calls = calls(self.0.device, script);
        self.with(
            Kind::Macro(kind),
            number,
            calls
                .iter()
                .flat_map(|call| call.encode().unwrap())
                .collect(),
        )
    }

    /// Macros that each send their number.
    pub fn with_signals(self, kind: MacroKind, numbers: impl IntoIterator<Item = u8>) -> Self {
        let send = self.0.device.command_for(Op::SendBytes).unwrap().letters;
        let add =
            |project: Self, number| project.with_macro(kind, number, &format!("#{send} {number}"));
        numbers.into_iter().fold(self, add)
    }

    pub fn with_picture(self, number: u8, images: &[Bitmap]) -> Self {
        let each = |format: MonoFormat| {
            images
                .iter()
                .flat_map(|image| format.encode(image).unwrap())
                .collect()
        };
        let bytes = match self.0.device.picture_format {
            PictureFormat::Blh => each(MonoFormat::Blh),
            PictureFormat::Blv => each(MonoFormat::Blv),
            PictureFormat::G16 => g16(0, images),
        };
        self.with(Kind::Picture, number, bytes)
    }

    /// Switches the display on, hides its cursor and sends it `script`.
    pub fn run(&self, script: &str) -> Display {
        let mut display = Display(Machine::new(&self.0));
        let cursor = self
            .0
            .device
            .command_for(Op::CursorVisible)
            .unwrap()
            .letters;
        display.send(&format!("#{cursor} 0 {script}"));
        display
    }
}

pub fn run(device: &'static Device, script: &str) -> Display {
    Project::new(device).run(script)
}

#[derive(Clone)]
pub struct Display(pub Machine);

impl Display {
    pub fn send(&mut self, script: &str) -> &mut Self {
        for call in calls(self.0.device(), script) {
            self.0.execute(&call);
        }
        self
    }

    pub fn wait(&mut self, milliseconds: u64) -> &mut Self {
        self.0.advance(Duration::from_millis(milliseconds));
        self
    }

    pub fn down(&mut self, x: i32, y: i32) -> &mut Self {
        self.0.touch_down(Point::new(x, y));
        self
    }

    pub fn drag(&mut self, x: i32, y: i32) -> &mut Self {
        self.0.touch_drag(Point::new(x, y));
        self
    }

    pub fn up(&mut self) -> &mut Self {
        self.0.touch_up();
        self
    }

    pub fn tap(&mut self, x: i32, y: i32) -> &mut Self {
        self.0.tap(Point::new(x, y));
        self
    }

    /// The screen has `art` in its top left corner and is otherwise clear, and nothing was reported.
    #[track_caller]
    pub fn shows(&mut self, art: &str) -> &mut Self {
        self.shows_at(0, 0, art);
        let is_set = |value: &&u16| **value != 0;
        let expected = art
            .chars()
            .filter(|letter| COLOURS[1..].contains(*letter))
            .count();
        let found = self
            .0
            .screen()
            .pixels
            .values()
            .iter()
            .filter(is_set)
            .count();
        assert_eq!(found, expected, "pixels are set outside the picture");
        self
    }

    /// As [`Self::shows`], for a part of the screen.
    #[track_caller]
    pub fn shows_at(&mut self, left: u16, top: u16, art: &str) -> &mut Self {
        self.reports(&[]);
        let (screen, expected) = (self.0.screen(), grid(art, |letter| letter));
        let letter = |value| match value {
            1 if !self.0.device().is_colour() => '#',
            _ => COLOURS
                .chars()
                .find(|letter| colour(*letter).0 == value)
                .unwrap_or('?'),
        };
        let found = Grid::from_fn(expected.size(), |x, y| {
            letter(screen.pixels.get(left + x, top + y).unwrap())
        });
        let text = |grid: &Grid<char>| {
            grid.rows()
                .map(|row| String::from_iter(row) + "\n")
                .collect::<String>()
        };
        assert!(
            found == expected,
            "\nexpected:\n{}found:\n{}",
            text(&expected),
            text(&found)
        );
        self
    }

    #[track_caller]
    pub fn looks_like(&mut self, other: &Self) -> &mut Self {
        assert!(self.0.screen() == other.0.screen(), "the screens differ");
        assert!(
            self.0
                .screen()
                .pixels
                .values()
                .iter()
                .any(|value| *value != 0),
            "both are empty"
        );
        self.reports(&[])
    }

    #[track_caller]
    pub fn has_sent(&mut self, bytes: &[u8]) -> &mut Self {
        assert_eq!(
            self.0.take_sent().escape_ascii().to_string(),
            bytes.escape_ascii().to_string()
        );
        self
    }

    #[track_caller]
    pub fn reports(&mut self, messages: &[&str]) -> &mut Self {
        let reports: Vec<_> = self
            .0
            .take_reports()
            .iter()
            .map(ToString::to_string)
            .collect();
        assert_eq!(reports, messages);
        self
    }
}
