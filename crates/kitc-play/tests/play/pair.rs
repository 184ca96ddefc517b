//! Two displays side by side: one stores the project, and the other is played to.

use std::time::Duration;

use kitc_assets::{Bitmap, Colours, Grid, Rgb565, Size};
use kitc_compile::{MemoryWorld, Options};
use kitc_device::Item;
use kitc_link::Program;
use kitc_play::{Limit, Player};
use kitc_sim::{Machine, Point};

/// The pictures that sources may name. None is like its mirror image.
fn world() -> MemoryWorld {
    let mono = |width, height, seed: u16| {
        Bitmap::mono(Size::new(width, height), |x, y| {
            (x * x + 3 * y * seed + x * y / 2) % 7 < 3
        })
    };
    let indexed = |side, count: u16, seed: u16| Bitmap {
        colours: Colours::Palette {
            colours: (0..count)
                .map(|index| Rgb565(index * 0x1234 + seed))
                .collect(),
            transparent: None,
        },
        pixels: Grid::from_fn(Size::new(side, side), |x, y| {
            (x / 2 + y * seed + x * y / 5) % count
        }),
    };
    let colour = |seed: u16| Bitmap {
        colours: Colours::Direct {
            transparent: Some(Rgb565(0)),
        },
        pixels: Grid::from_fn(Size::new(40, 24), |x, y| {
            if x + y < 6 { 0 } else { 1 + x * 700 + y * seed }
        }),
    };
    // A needle that reaches past a round face.
    let dial = |position: u16| Bitmap {
        colours: Colours::Direct {
            transparent: Some(Rgb565(0)),
        },
        pixels: Grid::from_fn(Size::new(40, 30), |x, y| match () {
            _ if position > 0 && x == 8 * position => 0xF800,
            _ if (4..26).contains(&y) && x > 2 => 0x0400 + y,
            _ => 0,
        }),
    };
    let mut pictures = vec![
        ("a".to_owned(), mono(37, 19, 1)),
        ("b".to_owned(), mono(37, 19, 2)),
        ("dots".to_owned(), mono(8, 8, 3)),
        ("tile".to_owned(), indexed(8, 5, 1)),
        ("frame".to_owned(), indexed(24, 4, 1)),
        ("fancy".to_owned(), indexed(24, 9, 2)),
        ("fancy_on".to_owned(), indexed(24, 9, 2)),
    ];
    pictures[6].1.pixels.values_mut().reverse();
    pictures.extend((1..=3).map(|number| (format!("c{number}"), colour(number * 37))));
    pictures.extend((0..5).map(|number| (format!("dial_{number}"), dial(number))));
    let add = |world: MemoryWorld, (name, bitmap): (String, Bitmap)| {
        world.with(format!("{name}.png"), bitmap.to_png().unwrap())
    };
    let font = "65\n##.##\n#...#\n".to_owned() + &"#####\n".repeat(11);
    pictures
        .into_iter()
        .fold(MemoryWorld::default(), add)
        .with("own.fxt", font)
}

#[track_caller]
pub fn compile(source: &str) -> kitc_compile::Compilation {
    let outcome = kitc_compile::compile(
        &world().with("a.kmc", source),
        "a.kmc".as_ref(),
        &Options::default(),
    );
    outcome
        .compilation
        .unwrap_or_else(|| panic!("{:#?}", outcome.diagnostics))
}

pub struct Pair {
    pub stored: Machine,
    pub played: Machine,
    pub player: Player,
    /// All that the player has sent.
    pub sent: Vec<u8>,
    now: Duration,
}

impl Pair {
    #[track_caller]
    pub fn new(source: &str) -> Self {
        let compilation = compile(source);
        let mut pair = Self {
            stored: Machine::from_image(&compilation.image).unwrap(),
            played: Machine::blank(compilation.program.device),
            player: Player::new(&compilation.program, None),
            sent: Vec::new(),
            now: Duration::ZERO,
        };
        pair.pump();
        pair
    }

    /// Plays another project on the display as it is.
    pub fn replay(&mut self, program: &Program) {
        (self.stored, self.player) = (Machine::new(program), Player::new(program, None));
        self.pump();
    }

    /// Responses arrive a byte at a time, as they may.
    pub fn pump(&mut self) {
        loop {
            let answers = self.played.take_sent();
            answers
                .iter()
                .for_each(|byte| self.player.receive(&[*byte]));
            let commands = self.player.commands(self.now);
            if commands.is_empty() {
                return;
            }
            let mut rest = &commands[..];
            while !rest.is_empty() {
                let decoded = self.played.device().decode(rest).unwrap();
                assert!(
                    matches!(decoded.item, Item::Call(_) | Item::Terminal(_)),
                    "{decoded:?}"
                );
                rest = &rest[decoded.length..];
            }
            self.played.receive(&commands);
            self.sent.extend(commands);
        }
    }

    /// Does something to both displays, and compares them.
    #[track_caller]
    pub fn both(&mut self, act: impl Fn(&mut Machine)) -> &mut Self {
        act(&mut self.stored);
        act(&mut self.played);
        self.pump();
        self.agree()
    }

    #[track_caller]
    pub fn tap(&mut self, x: i32, y: i32) -> &mut Self {
        self.both(|machine| machine.touch_down(Point::new(x, y)))
            .both(Machine::touch_up)
    }

    /// Compares after each tenth of a second.
    #[track_caller]
    pub fn wait(&mut self, tenths: u32) -> &mut Self {
        let tenth = Duration::from_millis(100);
        for _ in 0..tenths {
            self.now += tenth;
            self.both(|machine| machine.advance(tenth));
        }
        self
    }

    #[track_caller]
    pub fn agree(&mut self) -> &mut Self {
        assert_eq!(self.played.take_reports(), []);
        assert_same_screen(&self.played, &self.stored);
        self
    }

    pub fn responses(&mut self) -> Vec<String> {
        self.player
            .take_responses()
            .iter()
            .map(ToString::to_string)
            .collect()
    }

    /// Without those that every project with keys gets.
    pub fn limits(&mut self) -> Vec<Limit> {
        let limits = self
            .player
            .take_notices()
            .into_iter()
            .map(|notice| notice.limit);
        limits
            .filter(|limit| !matches!(limit, Limit::StoredMacros | Limit::BareCodes))
            .collect()
    }
}

#[track_caller]
pub fn assert_same_screen(played: &Machine, stored: &Machine) {
    let (one, other) = (played.screen(), stored.screen());
    if one != other {
        let width = usize::from(one.size().width);
        let pixels = one
            .pixels
            .values()
            .iter()
            .zip(other.pixels.values())
            .enumerate();
        let places: Vec<_> = pixels
            .filter(|(_, (a, b))| a != b)
            .map(|(at, _)| (at % width, at / width))
            .collect();
        panic!(
            "{}: {} pixels differ, from {:?} to {:?}",
            played.device(),
            places.len(),
            places.first(),
            places.last()
        );
    }
}

/// A source with the standard fonts. ` / ` separates lines.
pub fn source(device: &str, lines: &str) -> String {
    format!(
        "{device} \"Title\"\nInclude <default_font.kmi>\n{}\n",
        lines.replace(" / ", "\n")
    )
}
