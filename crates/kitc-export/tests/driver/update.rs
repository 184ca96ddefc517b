//! The field update.

use std::time::Duration;

use fastrand::Rng;
use kitc_compile::MemoryWorld;
use kitc_device::{EDIP160, Firmware};
use kitc_link::UploadFile;
use kitc_sim::{DisplayConfig, VirtualDisplay};

use crate::host::{Bus, Host};
use crate::project::{
    EDIP240, EDIP320, LANGUAGES, Language, PLUG, Project, TFT, compile, compile_in, in_both,
};
use crate::wire::{DC1, Wire};

/// A display that holds another project.
fn outdated(project: &Project, change: impl FnOnce(&mut DisplayConfig)) -> VirtualDisplay {
    let mut display = project.blank(change);
    display.load(&compile(project.device, "Macro: 1\n#DI\n").image);
    display
}

#[test]
fn an_update_sends_the_file_verifies_it_and_restarts_last() {
    for (project, language) in [&*EDIP240, &*TFT, &*EDIP320, &*PLUG]
        .into_iter()
        .flat_map(in_both)
    {
        let display = outdated(project, |config| {
            config.write_time = Duration::from_millis(300)
        });
        let mut host = Host::new(project, language, Wire::to([display]));
        assert_eq!(host.is_current(), "false");
        assert_eq!(host.update(), "Ok");
        assert!(project.is_in(host.wire.display()) && host.wire.is_left_running());
        let size = project.compilation.image.upload_file().len() as u32;
        assert_eq!(host.progress.first(), Some(&(0, size)));
        assert_eq!(host.progress.last(), Some(&(size, size)));
        assert!(host.progress.is_sorted() && host.progress.len() > 3);
        assert_eq!(host.is_current(), "true");

        // A second one needs no file, and restarts the display all the same.
        assert_eq!(host.update_from(&[], 0), "Ok");
        assert!(host.progress.is_empty() && host.wire.is_left_running());
    }
}

#[test]
fn an_update_works_on_the_buses() {
    for (language, bus) in LANGUAGES
        .into_iter()
        .flat_map(|one| [(one, Bus::Spi), (one, Bus::I2c)])
    {
        let mut host = Host::new(&EDIP240, language, Wire::to([EDIP240.blank(|_| {})]));
        host.restart_on(bus, 100_000);
        assert_eq!(host.update(), "Ok");
        assert!(EDIP240.is_in(host.wire.display()));
    }
}

#[test]
fn the_right_stored_crc_on_a_damaged_image_is_not_current() {
    for (project, language) in [&*EDIP240, &*TFT].into_iter().flat_map(in_both) {
        let mut display = project.loaded();
        let mut memory = display.dump();
        let middle = memory.len() - 20;
        memory[middle] ^= 1;
        display.load_dump(&memory);
        let stored = display.image().unwrap().stored_crc();
        assert_eq!(stored, project.compilation.image.stored_crc());
        let mut host = Host::new(project, language, Wire::to([display]));
        assert_eq!(host.is_current(), "false");
        assert_eq!(host.update(), "Ok");
        assert!(project.is_in(host.wire.display()));
    }
}

#[test]
fn an_update_survives_the_loss_of_any_one_ack_or_of_the_host() {
    for language in LANGUAGES {
        let blank = || Wire::to([EDIP240.blank(|_| {})]);
        let mut host = Host::new(&EDIP240, language, blank());
        host.update();
        for at in 0..host.wire.written.len() {
            host.wire = blank();
            host.wire.lose_ack(at);
            assert_eq!(host.update(), "Ok", "ACK {at}");
            assert!(EDIP240.is_in(host.wire.display()) && host.wire.is_left_running());
            // One pass was enough, so the damage was mended and not just found.
            assert!(host.progress.is_sorted(), "ACK {at}");

            host.wire = blank();
            host.wire.writes_left = Some(at);
            assert_eq!(host.update(), "Port");
            host.restart();
            assert_eq!(host.update(), "Ok", "write {at}");
            assert!(EDIP240.is_in(host.wire.display()) && host.wire.is_left_running());
        }
    }
}

#[test]
fn damage_that_passes_the_checksum_costs_another_pass() {
    for language in LANGUAGES {
        let mut host = Host::new(&EDIP240, language, Wire::to([EDIP240.blank(|_| {})]));
        let mut count = 0..;
        host.wire.change_packet = Box::new(move |bytes| {
            if bytes[..2] == [DC1, 64] && count.next() == Some(10) {
                (bytes[30], bytes[31]) = (bytes[30].wrapping_add(1), bytes[31].wrapping_sub(1));
            }
        });
        assert_eq!(host.update(), "Ok");
        assert!(EDIP240.is_in(host.wire.display()) && !host.progress.is_sorted());
    }
}

#[test]
fn a_line_that_loses_every_long_packet_ends_the_update() {
    for language in LANGUAGES {
        let mut host = Host::new(&EDIP240, language, Wire::to([EDIP240.blank(|_| {})]));
        host.wire.change_packet = Box::new(|bytes| bytes.truncate(40));
        assert_eq!(host.update(), "NoAnswer");
        assert!(host.wire.now < Duration::from_secs(15));
    }
}

#[test]
fn a_refused_update_writes_nothing() {
    let file = EDIP240.compilation.image.upload_file();
    let mut damaged = file.clone();
    damaged[file.len() / 2] ^= 1;
    for language in LANGUAGES {
        let check = |project: &'static Project, display: VirtualDisplay, file: &[u8]| {
            let before = display.dump();
            let mut host = Host::new(project, language, Wire::to([display]));
            let result = host.update_from(file, u32::MAX);
            assert_eq!(host.wire.display().dump(), before);
            (result, host.wire.is_left_running())
        };
        let usual = || outdated(&EDIP240, |_| {});
        let old = outdated(&EDIP240, |config| config.firmware = Firmware::new(1, 3));
        let protected = outdated(&EDIP240, |config| config.write_protected = true);
        let real = EDIP320.blank(|config| config.marked_virtual = false);
        let provisional = EDIP320.compilation.image.upload_file();
        let results = [
            check(&EDIP240, usual(), &damaged),
            check(&EDIP240, usual(), &file[..100]),
            check(&EDIP240, old, &file),
            check(&EDIP240, protected, &file),
            check(&EDIP240, outdated(&TFT, |_| {}), &file),
            check(&EDIP320, real, &provisional),
        ];
        // The last two displays might not understand the file's restart command.
        let expected = [
            ("WrongFile", true),
            ("WrongFile", true),
            ("Unsupported", true),
            ("NotVerified", true),
            ("WrongDisplay", false),
            ("Unsupported", false),
        ];
        assert_eq!(
            results,
            expected.map(|(result, runs)| (result.to_owned(), runs))
        );
    }
}

#[test]
fn a_layout_whose_crc_covers_only_a_part_is_refused() {
    let layout = include_str!("../../../kitc-link/layouts/edip240.toml")
        .replace(
            "\"eDIP240-7\" = \"confirmed\"",
            "\"eDIP160-7\" = \"learnt\"",
        )
        .replace("at = \"end\"", "at = \"end\", from = 3632");
    let world = MemoryWorld::default().with("kitc-layout.toml", layout);
    let project = Project::of(compile_in(world, &EDIP160, "Macro: 1\n#DL\n"));
    assert!(!project.compilation.image.is_provisional());
    for (project, language) in in_both(Box::leak(Box::new(project))) {
        let mut host = Host::new(project, language, Wire::to([project.blank(|_| {})]));
        assert_eq!(host.is_current(), "Unsupported");
        assert_eq!(host.update(), "Unsupported");
        assert!(host.wire.display().dump().is_empty() && host.wire.is_left_running());
    }
}

#[test]
fn a_file_that_fails_inside_a_block_leaves_the_display_between_commands() {
    let file = UploadFile::parse(EDIP240.compilation.image.upload_file()).unwrap();
    // The file is read once to be checked, 32 bytes at a time.
    let reads = (file.bytes().len() + file.blocks()[1].data.start + 100) / 32;
    for language in LANGUAGES {
        let mut host = Host::new(&EDIP240, language, Wire::to([EDIP240.blank(|_| {})]));
        assert_eq!(host.update_from(file.bytes(), reads as u32), "WrongFile");
        assert!(!host.wire.display().dump().is_empty() && host.wire.is_left_running());
    }
}

/// Up to two times the host dies at a random place, and starts again as firmware would.
fn update_with_faults(language: Language) {
    let (mut failures, mut restarts) = (Vec::new(), 0);
    for (project, seeds) in [(&*EDIP240, 0..800), (&*TFT, 800..1000)] {
        let old = outdated(project, |_| {}).dump();
        let mut host = Host::new(project, language, Wire::to([project.blank(|_| {})]));
        host.update();
        let writes = host.wire.written.len();
        for seed in seeds {
            let random = &mut Rng::with_seed(seed);
            let address = [7, 7, 7, 3][random.usize(..4)];
            let mut display = project.blank(|config| config.address = address);
            display.load_dump(&old);
            host.wire = Wire::to([display]);
            host.wire.add_faults(random.u64(..), 0.01);
            for deaths_left in (0..=random.u8(..3)).rev() {
                host.restart();
                host.wire.writes_left = (deaths_left > 0).then(|| random.usize(..writes));
                if address != 7 {
                    host.select(address);
                }
                match &*host.update() {
                    "Ok" => assert!(project.is_in(host.wire.display()), "seed {seed}"),
                    "Port" if deaths_left > 0 => restarts += 1,
                    failure => failures.push(format!("seed {seed}: {failure}")),
                }
            }
        }
    }
    println!("{language:?}: {restarts} restarts of the host; failures: {failures:?}");
    assert!(restarts > 500 && failures.len() <= 10, "{failures:?}");
}

#[test]
fn a_thousand_faulty_updates_in_c_give_no_false_success() {
    update_with_faults(Language::C);
}

#[test]
fn a_thousand_faulty_updates_in_rust_give_no_false_success() {
    update_with_faults(Language::Rust);
}
