//! Assets are converted in parallel; what comes out must not show it.

#[path = "../../crates/kitc/benches/speed/art.rs"]
mod art;

use art::Dial;

use image::{Rgb, RgbImage};

use crate::sandbox::Sandbox;

/// Assets of very different cost, so that threads finish them out of order.
fn project() -> Sandbox {
    const FRAMES: u16 = 7;
    let sandbox = Sandbox::new();
    let mut text = "eDIPTFT43-A \"Threads\"\nInclude <default_border.kmi>\n".to_owned();
    for (dial, number) in Dial::ALL.into_iter().zip(1..) {
        for index in 0..FRAMES {
            let frame = dial.frame(index, FRAMES).unwrap();
            sandbox.write(&format!("{dial:?}_{index}.png"), frame);
        }
        text += &format!("Instrument: {number}, <{dial:?}_?.png>\n");
        text += &format!("Animation: {number}, <{dial:?}_?.png>\n");
    }
    for (depth, side) in [(16, 120), (8, 16), (4, 60), (1, 8)] {
        let photo = art::png(&photo(side, side).into()).unwrap();
        sandbox.write(&format!("{depth}.png"), photo);
        text += &format!("MaxColorDepth: {depth}\nPicture: {depth}, <{depth}.png>\n");
    }
    sandbox.write("main.kmc", text);
    sandbox
}

/// The messages, and the upload file if there is one.
fn build(sandbox: &Sandbox, threads: u8) -> (String, Option<Vec<u8>>) {
    let name = format!("{threads}.DF");
    let mut command = sandbox.command(&["build", "-o", &name]);
    command.env("RAYON_NUM_THREADS", threads.to_string());
    let messages = String::from_utf8(command.output().unwrap().stderr).unwrap();
    (messages, std::fs::read(sandbox.path(&name)).ok())
}

#[test]
fn the_bytes_and_messages_are_the_same_on_any_number_of_threads() {
    let sandbox = project();
    let alone = build(&sandbox, 1);
    assert!(alone.1.is_some(), "{}", alone.0);
    for threads in [2, 8] {
        assert!(build(&sandbox, threads) == alone, "{threads} threads");
    }
}

#[test]
fn the_first_damaged_frame_is_named_on_any_number_of_threads() {
    let sandbox = project();
    for name in ["Rose_3.png", "Rose_4.png", "Rose_6.png"] {
        sandbox.write(name, &sandbox.read(name)[..2000]);
    }
    let alone = build(&sandbox, 1);
    assert_eq!(alone.0.matches("Rose_3.png: ").count(), 2, "{}", alone.0);
    assert_eq!(build(&sandbox, 8), alone);
}

/// Long enough to be parsed ahead in many batches, and checked in many jobs.
#[test]
fn a_long_source_is_read_whole_and_in_order_on_any_number_of_threads() {
    let mut source = "eDIPTFT43-A\ncount = 0\nPowerOnMacro:\n#DL\n".to_owned();
    for screen in 0..2000 {
        let (number, page) = (screen % 250 + 1, screen / 250);
        source += &format!("\n; Screen {screen}\nTouchMacro: {number}[{page}]\n");
        source += "  #GD 0, 0, count++, 10\n  #RL 10,20,30,40 ; The same in each.\n";
    }
    let sandbox = Sandbox::new();
    sandbox.write("long.kmc", source);
    let alone = build(&sandbox, 1);
    let (messages, image) = (&alone.0, alone.1.as_ref().unwrap());
    let lines = image.windows(11).filter(|it| it.starts_with(b"\x1bGD"));
    let ends: Vec<_> = lines.map(|it| u16::from_le_bytes([it[7], it[8]])).collect();
    // A line that straddles two blocks of the upload file is not found.
    assert!(ends.len() > 1990 && ends.contains(&1999), "{}", ends.len());
    assert!(messages.contains("`x2` is 480,") && messages.contains("`x2` is 979,"));
    assert!(!messages.contains("`x2` is 980,"));
    assert_eq!(messages.matches("further reports").count(), 1);
    assert!(build(&sandbox, 8) == alone);
}

/// Soft shapes, fine texture and grain, which compress about as badly as a photograph.
fn photo(width: u32, height: u32) -> RgbImage {
    let mut random = fastrand::Rng::with_seed(1);
    RgbImage::from_fn(width, height, |x, y| {
        let (x, y) = (x as f32, y as f32);
        let texture = 14.0 * (x / 3.1 + 4.0 * (y / 17.0).sin()).sin() * (y / 41.0).cos();
        let grain = f32::from(random.i8(-4..=4));
        Rgb([37.0, 59.0, 83.0].map(|period| {
            let shape = (x / period + (y / 29.0).sin()).sin() * (y / period).cos();
            (128.0 + 100.0 * shape + texture + grain + f32::from(random.i8(-1..=1))) as u8
        }))
    })
}
