//! Images to flash.

use kitc_device::{Device, Kind, MacroKind, ObjectId};
use kitc_link::{Image, LinkOptions, Object, Program, link};
use kitc_upload::Payload;

pub struct Project {
    pub image: Image,
    pub payload: Payload,
}

pub fn noise(seed: u64, length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    fastrand::Rng::with_seed(seed).fill(&mut bytes);
    bytes
}

/// `bulk` stored as a picture, then a last macro that prints `word`.
pub fn program(device: &'static Device, bulk: Vec<u8>, word: &str) -> Program {
    let origin = vec![0; if device.is_colour() { 4 } else { 2 }];
    let text = [b"\x1bZL", &origin[..], word.as_bytes(), b"\0"].concat();
    let object = |kind, bytes| Object {
        id: ObjectId::new(kind, 1),
        bytes,
    };
    Program {
        device,
        title: b"Test".to_vec(),
        objects: vec![
            object(Kind::Picture, bulk),
            object(Kind::Macro(MacroKind::Normal), text),
        ],
    }
}

impl Project {
    pub fn new(device: &'static Device, size: usize, word: &str) -> Self {
        Self::of(&program(device, noise(1, size), word))
    }

    pub fn starting_with(device: &'static Device, size: usize, commands: &[u8]) -> Self {
        let mut program = program(device, noise(1, size), "x");
        program.objects.push(Object {
            id: device.power_on_macro(),
            bytes: commands.to_vec(),
        });
        Self::of(&program)
    }

    #[expect(
        clippy::unwrap_used,
        reason = "a project that does not link is a broken test"
    )]
    pub fn of(program: &Program) -> Self {
        let options = LinkOptions {
            extended_memory: true,
            ..LinkOptions::default()
        };
        let image = link(program, &options).unwrap();
        let payload = Payload::of_image(&image).unwrap();
        Self { image, payload }
    }
}
