//! Leaving out what the display holds already, and never too much.

use kitc_device::{Device, EDIP240, EDIPTFT43};
use kitc_sim::DisplayConfig;
use kitc_upload::{Error, FlashOptions, NoCache, Outcome};

use crate::projects::{Project, noise, program};
use crate::wire::{Fault, MemoryCache, Wire};

const PLAIN: FlashOptions = FlashOptions {
    force: false,
    delta: false,
    allow_provisional: false,
};
const DELTA: FlashOptions = FlashOptions {
    delta: true,
    ..PLAIN
};

fn holding(project: &Project) -> Wire {
    let wire = Wire::to(DisplayConfig::new(project.image.device()));
    wire.bench().display.load(&project.image);
    wire
}

/// A project of the same length and CRC as `Project::new(device, 9000, word)`: adding the CRC's
/// polynomial anywhere leaves the CRC as it was.
fn twin(device: &'static Device, word: &str) -> Project {
    let mut bulk = noise(1, 9000);
    for (byte, term) in bulk[4000..].iter_mut().zip([0x01, 0x10, 0x21]) {
        *byte ^= term;
    }
    let twin = Project::of(&program(device, bulk, word));
    assert_eq!(
        twin.image.stored_crc(),
        Project::new(device, 9000, word).image.stored_crc()
    );
    twin
}

#[test]
fn an_image_that_is_there_is_skipped_unless_forced() {
    for device in [&EDIP240, &EDIPTFT43] {
        let project = Project::new(device, 9000, "x");
        let wire = holding(&project);
        let report = wire.flash(&project.payload, PLAIN, &mut NoCache).unwrap();
        assert_eq!(report.outcome, Outcome::AlreadyHeld);
        assert!(wire.bench().bytes_written() < 100);

        let forced = FlashOptions {
            force: true,
            ..PLAIN
        };
        let report = wire.flash(&project.payload, forced, &mut NoCache).unwrap();
        assert_eq!(report.outcome, Outcome::Verified);
        assert!(wire.bench().bytes_written() > 9000);
    }
}

#[test]
fn a_full_upload_takes_under_3_percent_more_than_its_packets_need() {
    for (device, size) in [(&EDIP240, 10_000), (&EDIPTFT43, 100_000)] {
        let project = Project::new(device, size, "x");
        let wire = Wire::to(DisplayConfig::new(device));
        wire.flash(&project.payload, PLAIN, &mut NoCache).unwrap();
        let file = project.payload.bytes().len();
        let needed = file + 3 * file.div_ceil(device.packet_size.unwrap().into());
        assert!(wire.bench().bytes_written() * 100 < needed * 103);
    }
}

#[test]
fn a_one_word_edit_of_2_mb_sends_under_2_percent() {
    let old = Project::new(&EDIPTFT43, 2 << 20, "Start");
    let new = Project::new(&EDIPTFT43, 2 << 20, "Continue");
    let wire = holding(&old);
    let report = wire
        .flash(&new.payload, DELTA, &mut MemoryCache(vec![old.payload]))
        .unwrap();
    assert_eq!(report.outcome, Outcome::Verified);
    assert_eq!(report.delta.map(|(sent, _)| sent), Some(2));
    assert!(wire.holds(&new.image));
    assert!(wire.bench().bytes_written() * 50 < new.payload.bytes().len());
}

#[test]
fn a_delta_that_grows_the_image_overwrites_what_lay_beyond() {
    let erased = |length| Project::of(&program(&EDIPTFT43, vec![0xFF; length], "x"));
    let wire = holding(&Project::new(&EDIPTFT43, 9000, "x"));
    let cache = &mut MemoryCache::default();
    wire.flash(&erased(3000).payload, DELTA, cache).unwrap();
    let report = wire.flash(&erased(8000).payload, DELTA, cache).unwrap();
    assert_eq!(report.delta, Some((7, 9)));
    assert!(wire.holds(&erased(8000).image));
}

#[test]
fn a_delta_needs_the_image_that_the_display_holds() {
    let [remembered, held, new] =
        ["one", "two", "six"].map(|word| Project::new(&EDIP240, 9000, word));
    let wire = holding(&held);
    let report = wire
        .flash(
            &new.payload,
            DELTA,
            &mut MemoryCache(vec![remembered.payload]),
        )
        .unwrap();
    assert_eq!((report.outcome, report.delta), (Outcome::Verified, None));
    assert!(wire.holds(&new.image));
}

#[test]
fn a_delta_that_fails_its_verification_becomes_a_full_upload() {
    let [old, new] = ["one", "two"].map(|word| Project::new(&EDIPTFT43, 9000, word));
    let wire = holding(&old);
    let mut fault = Some(Fault::SwapBytes);
    let last_block = noise(1, 9000)[8500..8508].to_vec();
    wire.plan(move |packet| fault.take_if(|_| packet.windows(8).any(|bytes| bytes == last_block)));
    let report = wire
        .flash(&new.payload, DELTA, &mut MemoryCache(vec![old.payload]))
        .unwrap();
    assert_eq!((report.outcome, report.delta), (Outcome::Verified, None));
    assert!(wire.holds(&new.image));
}

#[test]
fn of_two_images_with_one_crc_neither_is_the_base_of_a_delta() {
    for device in [&EDIP240, &EDIPTFT43] {
        let [first, new] = ["one", "two"].map(|word| Project::new(device, 9000, word));
        let (wire, cache) = (
            Wire::to(DisplayConfig::new(device)),
            &mut MemoryCache::default(),
        );
        for project in [&first, &twin(device, "one"), &new] {
            let report = wire.flash(&project.payload, DELTA, cache).unwrap();
            assert_eq!((report.outcome, report.delta), (Outcome::Verified, None));
            assert!(wire.holds(&project.image));
        }
    }
}

#[test]
fn an_equal_crc_does_not_hide_write_protection() {
    let old = Project::new(&EDIP240, 9000, "one");
    let wire = Wire::to(DisplayConfig {
        write_protected: true,
        ..DisplayConfig::new(&EDIP240)
    });
    wire.bench().display.load(&old.image);
    let result = wire.flash(
        &twin(&EDIP240, "one").payload,
        PLAIN,
        &mut MemoryCache(vec![old.payload]),
    );
    assert!(matches!(result, Err(Error::WriteProtected)), "{result:?}");
}

#[test]
fn another_title_with_the_same_crc_is_not_skipped() {
    let new = Project::new(&EDIPTFT43, 2000, "x");
    let mut other = program(&EDIPTFT43, noise(1, 2000), "x");
    for (byte, term) in other.title.iter_mut().zip([0x01, 0x10, 0x21]) {
        *byte ^= term;
    }
    let other = Project::of(&other);
    assert_eq!(other.image.stored_crc(), new.image.stored_crc());
    let wire = holding(&other);
    let report = wire.flash(&new.payload, PLAIN, &mut NoCache).unwrap();
    assert_eq!(report.outcome, Outcome::Verified);
    assert!(wire.holds(&new.image));
}

#[test]
fn the_announced_crc_verifies_but_is_too_weak_to_skip_an_eep() {
    for (device, second) in [
        (&EDIP240, Outcome::Verified),
        (&EDIPTFT43, Outcome::AlreadyHeld),
    ] {
        let project = Project::new(device, 900, "x");
        let wire = Wire::to(DisplayConfig {
            reports_stream_crc: true,
            ..DisplayConfig::new(device)
        });
        let outcome = || {
            wire.flash(&project.payload, PLAIN, &mut NoCache)
                .unwrap()
                .outcome
        };
        assert_eq!([outcome(), outcome()], [Outcome::Verified, second]);
        assert!(wire.holds(&project.image));
    }
}
