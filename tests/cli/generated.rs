//! Random projects that use every command and every kind of object of a display.

use fastrand::Rng;
use kitc_assets::{Bitmap, Colours, Grid, Rgb565, Size};
use kitc_compile::MemoryWorld;
use kitc_device::{Command, Device, Kind, Param, Wire, quote};

pub const MAIN: &str = "generated.kmc";

pub fn project(device: &'static Device, seed: u64) -> MemoryWorld {
    let mut generator = Generator {
        device,
        rng: Rng::with_seed(seed),
        files: Vec::new(),
    };
    let source = generator.source();
    let world = MemoryWorld::default().with(MAIN, source);
    generator
        .files
        .into_iter()
        .fold(world, |world, (name, bytes)| world.with(name, bytes))
}

struct Generator {
    device: &'static Device,
    rng: Rng,
    files: Vec<(String, Vec<u8>)>,
}

impl Generator {
    fn source(&mut self) -> String {
        let numbered = self.device.kinds().filter(|kind| !kind.is_system_macro());
        let mut kinds: Vec<Kind> = self.device.kinds().chain(numbered).collect();
        self.rng.shuffle(&mut kinds);
        let mut commands: Vec<&Command> = self.device.commands().iter().collect();
        self.rng.shuffle(&mut commands);
        let macros = kinds
            .iter()
            .filter(|kind| matches!(kind, Kind::Macro(_)))
            .count();
        let mut bodies = commands.chunks(commands.len().div_ceil(macros));

        let title = self.text(0, 40);
        let mut source = format!("{} {title}\n", self.device);
        for kind in kinds {
            if self.rng.bool() {
                source += &self.option();
            }
            source += &self.directive(kind);
            source += &match kind {
                Kind::Macro(_) => self.body(bodies.next().unwrap_or_default()),
                Kind::String => format!(", {}\n", self.text(0, 30)),
                _ => format!(", {}\n", self.asset(kind)),
            };
        }
        source
    }

    fn directive(&mut self, kind: Kind) -> String {
        let number = self.rng.u8(self.device.numbers(kind).unwrap());
        match self.rng.u8(..self.device.pages_of(kind)) {
            _ if kind.is_system_macro() => format!("{}:", kind.directive()),
            0..8 => format!("{}: {number}", kind.directive()),
            page => format!("{}: {number}[{page}]", kind.directive()),
        }
    }

    fn option(&mut self) -> String {
        match self.rng.u8(..4) {
            0 => format!("DoRLE: {}\n", self.rng.u8(..3)),
            1 => format!(
                "MaxColorDepth: {}\n",
                self.rng.choice([1, 4, 8, 16]).unwrap()
            ),
            2 => format!("MakeTransparent: {}\n", self.rng.u8(..3)),
            _ => format!("Dithering: {}\n", self.rng.u8(..4)),
        }
    }

    fn body(&mut self, commands: &[&Command]) -> String {
        let mut body = "\n".to_owned();
        for command in commands {
            let values: Vec<String> = command
                .params
                .iter()
                .map(|param| self.value(param))
                .collect();
            body += &format!("#{} {}\n", command.letters, values.join(","));
        }
        if self.rng.u8(..4) == 0 {
            body += &format!("RawBytes: {}\n", self.bytes(1, 12));
        }
        body
    }

    fn value(&mut self, param: &Param) -> String {
        match param.wire {
            Wire::Text { limit } => self.text(0, limit.unwrap_or(20)),
            Wire::OpenText => self.text(1, 20),
            Wire::CountedBytes { most } => self.bytes(1, most.min(40)),
            Wire::FixedBytes(count) => self.bytes(count, count),
            Wire::CountedWords => format!("{},{}", self.rng.u16(..), self.rng.u16(..)),
            Wire::Picture(_) => self.pictures(1, None),
            // Small numbers are the ones with names: colours, letters, other objects.
            _ if self.rng.bool() => self.rng.u8(..20).to_string(),
            wire => self.rng.i32(0..=wire.max()).to_string(),
        }
    }

    /// Rich in what a source must quote or spell specially.
    fn text(&mut self, least: usize, most: usize) -> String {
        const AWKWARD: &[u8] = b"\"';,#\\|{}<>! CLR\r\n\x80\x81\x84\xE1\xFC";
        let rng = &mut self.rng;
        let text: Vec<u8> = (0..rng.usize(least..=most))
            .map(|_| {
                if rng.bool() {
                    AWKWARD[rng.usize(..AWKWARD.len())]
                } else {
                    rng.u8(b' '..=b'~')
                }
            })
            .collect();
        quote(&text)
    }

    fn bytes(&mut self, least: usize, most: usize) -> String {
        let rng = &mut self.rng;
        let bytes: Vec<u8> = (0..rng.usize(least..=most))
            .map(|_| if rng.u8(..6) == 0 { 0x1B } else { rng.u8(..) })
            .collect();
        quote(&bytes)
    }

    fn asset(&mut self, kind: Kind) -> String {
        let one_or_two = self.rng.usize(1..=2);
        match kind {
            Kind::Font => self.font(),
            Kind::Pattern => self.pictures(1, Some(Size::new(8, 8))),
            Kind::Border => self.pictures(one_or_two, Some(Size::new(24, 24))),
            Kind::Animation => self.pictures(2 + one_or_two, None),
            Kind::Instrument => {
                let folder = self.files.len();
                let colours = Colours::Direct {
                    transparent: Some(Rgb565(0)),
                };
                for frame in 0..4 {
                    let png = self.png(Size::new(12, 10), &colours);
                    self.files.push((format!("{folder}/dial_{frame}.png"), png));
                }
                format!("<{folder}/dial_?.png>")
            }
            Kind::Picture if !self.device.picture_pairs => self.pictures(1, None),
            _ => self.pictures(one_or_two, None),
        }
    }

    fn font(&mut self) -> String {
        let (mut fxt, rng) = (String::new(), &mut self.rng);
        let (first, height, widest) = (rng.u8(..200), rng.u8(1..12), rng.u8(1..40));
        for code in (first..first + 12).step_by(rng.usize(1..4)) {
            fxt += &format!("{code}\n");
            let (width, ink) = (rng.u8(1..=widest), rng.u8(..));
            for _ in 0..height {
                fxt.extend(
                    (0..width)
                        .map(|_| if rng.u8(..) < ink { '#' } else { '.' })
                        .chain(['\n']),
                );
            }
        }
        self.file("fxt", fxt.into_bytes())
    }

    fn pictures(&mut self, count: usize, size: Option<Size>) -> String {
        let size = size.unwrap_or_else(|| Size::new(self.rng.u16(1..30), self.rng.u16(1..20)));
        let colours = match self.rng.u8(..3) {
            0 => Colours::Mono,
            1 => Colours::Direct {
                transparent: self.rng.bool().then_some(Rgb565(0)),
            },
            _ => Colours::Palette {
                colours: (0..self.rng.u8(2..30))
                    .map(|_| Rgb565(self.rng.u16(..)))
                    .collect(),
                transparent: self.rng.bool().then_some(0),
            },
        };
        let file = |_| {
            let png = self.png(size, &colours);
            self.file("png", png)
        };
        (0..count).map(file).collect::<Vec<_>>().join(", ")
    }

    /// In runs, so that some pictures compress.
    fn png(&mut self, size: Size, colours: &Colours) -> Vec<u8> {
        let last = match colours {
            Colours::Mono => 1,
            Colours::Palette { colours, .. } => colours.len() as u16 - 1,
            Colours::Direct { .. } => u16::MAX,
        };
        let (rng, mut value) = (&mut self.rng, 1);
        let run = rng.u8(1..9);
        let pixels = Grid::from_fn(size, |_, _| {
            if rng.u8(..run) == 0 {
                value = if rng.u8(..4) == 0 {
                    0
                } else {
                    rng.u16(..=last)
                };
            }
            value
        });
        Bitmap {
            colours: colours.clone(),
            pixels,
        }
        .to_png()
        .unwrap()
    }

    fn file(&mut self, extension: &str, bytes: Vec<u8>) -> String {
        let name = format!("{}.{extension}", self.files.len());
        self.files.push((name.clone(), bytes));
        format!("<{name}>")
    }
}
