//! Several displays on one RS-485 bus.

use std::time::Duration;

use kitc_device::{Device, EDIP240, EDIPTFT43, Firmware, PLUGL128};
use kitc_link::SlotOrder;
use kitc_sim::{DisplayConfig, VirtualDisplay};
use kitc_upload::{
    Address, Clock, ConnectOptions, Error, FlashOptions, NoCache, Notice, Outcome, Report, probe,
};

use crate::projects::Project;
use crate::wire::{Fault, Wire};

fn display(device: &'static Device, address: u8) -> DisplayConfig {
    DisplayConfig {
        address,
        draws_progress: false,
        ..DisplayConfig::new(device)
    }
}

/// The first display is the one that is meant.
fn bus(device: &'static Device, first: u8, others: &[u8]) -> Wire {
    let wire = Wire::to(display(device, first));
    let other = |&address: &u8| VirtualDisplay::new(display(device, address));
    wire.bench().others = others.iter().map(other).collect();
    wire
}

fn at(address: Option<u8>) -> ConnectOptions {
    ConnectOptions {
        address: address.map(Address),
        ..ConnectOptions::default()
    }
}

fn flash_at(wire: &Wire, address: Option<u8>, project: &Project) -> Result<Report, Error> {
    let options = FlashOptions::default();
    wire.flash_with(at(address), &project.payload, options, &mut NoCache)
}

/// Sends a request as another host would, and returns what answers.
fn request(wire: &Wire, body: &[u8]) -> Vec<u8> {
    let packet = [&[0x12, body.len() as u8], body].concat();
    let sum = packet.iter().copied().fold(0, u8::wrapping_add);
    let mut bench = wire.bench();
    bench.send(&[packet, vec![sum]].concat());
    std::iter::from_fn(|| bench.receive(Duration::from_millis(100))).collect()
}

fn others_are_untouched(wire: &Wire) -> bool {
    let is_untouched = |other: &VirtualDisplay| other.dump().is_empty() && other.starts() == 1;
    wire.bench().others.iter().all(is_untouched)
}

#[test]
fn a_display_that_was_left_selected_is_not_written_to() {
    for device in [&EDIP240, &PLUGL128] {
        let project = Project::new(device, 900, "x");
        for (meant, stray, is_7_deselected) in
            [(7, 3, true), (7, 3, false), (7, 200, true), (5, 3, true)]
        {
            let wire = bus(device, meant, &[stray, 1]);
            request(&wire, &[b'A', b'S', stray]);
            if is_7_deselected {
                request(&wire, b"AD\x07");
            }
            let address = Some(meant).filter(|&address| address != 7);
            assert_eq!(
                flash_at(&wire, address, &project).unwrap().outcome,
                Outcome::Verified
            );
            assert!(wire.holds(&project.image) && others_are_untouched(&wire));
            let is_told = |notice: &Notice| matches!(notice, Notice::Deselected(_));
            assert!(wire.bench().notices.iter().any(is_told));
        }
    }
}

#[test]
fn without_display_7_the_selected_one_is_named_and_left_alone() {
    let wire = bus(&EDIP240, 5, &[3]);
    request(&wire, b"AS\x03");
    let error = flash_at(&wire, None, &Project::new(&EDIP240, 900, "x")).unwrap_err();
    assert!(error.remedy(None).contains("--address 3"), "{error:?}");
    assert!(wire.bench().commands().is_empty());
}

#[test]
fn a_display_that_cannot_be_addressed_is_refused_an_address() {
    let old = DisplayConfig {
        firmware: Firmware::new(1, 2),
        ..DisplayConfig::new(&EDIP240)
    };
    let plain = DisplayConfig {
        protocol: false,
        ..DisplayConfig::new(&EDIP240)
    };
    let project = Project::new(&EDIP240, 900, "x");
    for config in [old, plain] {
        let wire = Wire::to(config);
        let result = flash_at(&wire, Some(3), &project);
        assert!(
            matches!(result, Err(Error::NotAddressable(_))),
            "{result:?}"
        );
        assert!(wire.bench().display.dump().is_empty());
        flash_at(&wire, Some(7), &project).unwrap();
    }
}

#[test]
fn slow_writes_do_not_lose_the_display_at_its_restart() {
    for (device, write_time) in [
        (&EDIP240, 600),
        (&EDIP240, 4000),
        (&EDIPTFT43, 150),
        (&EDIPTFT43, 900),
    ] {
        let wire = Wire::to(DisplayConfig {
            write_time: Duration::from_millis(write_time),
            ..display(device, 3)
        });
        wire.bench()
            .others
            .push(VirtualDisplay::new(display(device, 7)));
        let report = flash_at(&wire, Some(3), &Project::new(device, 3000, "x"));
        assert_eq!(report.unwrap().outcome, Outcome::Verified);
        assert!(others_are_untouched(&wire));

        // Only display 7 listens afterwards.
        wire.clone().sleep(Duration::from_secs(1));
        assert!(!request(&wire, b"I").is_empty());
        request(&wire, b"AD\x07");
        assert!(request(&wire, b"I").is_empty());
    }
}

#[test]
fn a_display_is_followed_to_its_new_address_and_back_to_0() {
    let wire = bus(&EDIPTFT43, 0, &[7]);
    let assigning = Project::starting_with(&EDIPTFT43, 900, b"\x1bKA\x2A");
    let late = Project::starting_with(&EDIPTFT43, 900, b"\x1bX\x14\x1bKA\x2B");
    let plain = Project::new(&EDIPTFT43, 900, "x");
    for (before, project, after) in [(0, assigning, 42), (42, late, 43), (43, plain, 0)] {
        let report = flash_at(&wire, Some(before), &project);
        assert_eq!(report.unwrap().outcome, Outcome::Verified);
        assert_eq!(
            wire.bench().notices.pop(),
            Some(Notice::NewAddress(Address(after)))
        );
        wire.clone().sleep(Duration::from_secs(3));
        assert!(wire.connect(at(Some(before))).is_err() && wire.connect(at(Some(after))).is_ok());
    }
    assert!(others_are_untouched(&wire));
}

#[test]
fn the_probe_follows_a_display_that_loses_its_address() {
    let wire = bus(&EDIPTFT43, 0, &[7]);
    let assigning = Project::starting_with(&EDIPTFT43, 900, b"\x1bKA\x2A");
    wire.bench().display.load(&assigning.image);
    let findings = probe(&mut wire.connect(at(Some(42))).unwrap(), &mut |_| {});
    assert_eq!(findings.unwrap().order(), Some(SlotOrder::default()));
}

#[test]
fn a_neighbour_at_address_0_is_not_taken_for_a_display_that_restarts_slowly() {
    let wire = Wire::to(DisplayConfig {
        restart_time: Duration::from_secs(2),
        ..display(&EDIP240, 3)
    });
    wire.bench()
        .others
        .push(VirtualDisplay::new(display(&EDIP240, 0)));
    let report = flash_at(&wire, Some(3), &Project::new(&EDIP240, 900, "x"));
    assert_eq!(report.unwrap().outcome, Outcome::Verified);
    assert!(others_are_untouched(&wire));
}

#[test]
fn on_a_bad_line_no_neighbour_is_ever_written_to() {
    let (project, mut successes) = (Project::new(&EDIP240, 300, "x"), 0);
    for seed in 0..200 {
        let wire = bus(&EDIP240, 5, &[7, 3, 0]);
        request(&wire, b"AS\x03");
        wire.randomise(
            seed,
            0.02,
            &[Fault::LosePacket, Fault::LoseAnswer, Fault::DamageByte],
        );
        let result = flash_at(&wire, Some(5), &project);
        assert!(others_are_untouched(&wire), "seed {seed}: {result:?}");
        successes += usize::from(result.is_ok() && wire.holds(&project.image));
    }
    assert!(successes >= 196, "{successes}");
}
