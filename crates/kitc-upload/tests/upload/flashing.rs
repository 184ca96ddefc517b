//! What is sent, what is refused, and what is claimed afterwards.

use std::sync::atomic::Ordering;
use std::time::Duration;

use kitc_device::{
    Device, EDIP240, EDIP320, EDIPTFT32, EDIPTFT43, Firmware, KIT129, Memory, PLUGL128,
};
use kitc_link::{restart_command, write_command};
use kitc_sim::DisplayConfig;
use kitc_upload::{
    ConnectOptions, Error, FlashOptions, NoCache, Outcome, Payload, Progress, Report, Unverified,
    flash,
};

use crate::projects::Project;
use crate::wire::Wire;

fn flash_to(config: DisplayConfig, payload: &Payload) -> (Wire, Result<Report, Error>) {
    let wire = Wire::to(config);
    let result = wire.flash(payload, FlashOptions::default(), &mut NoCache);
    (wire, result)
}

fn contains(bytes: &[u8], part: &[u8]) -> bool {
    bytes.windows(part.len()).any(|window| window == part)
}

fn wrote(wire: &Wire) -> bool {
    !wire.bench().display.dump().is_empty()
}

#[test]
fn every_display_gets_the_file_unchanged_in_packets_of_its_size() {
    for &device in Device::all()
        .iter()
        .filter(|device| device.packet_size.is_some())
    {
        let project = Project::new(device, 3000, "x");
        let (wire, result) = flash_to(DisplayConfig::new(device), &project.payload);
        assert_eq!(result.unwrap().outcome, Outcome::Verified, "{device}");
        assert!(wire.holds(&project.image), "{device}");
        let bench = wire.bench();
        assert!(
            contains(&bench.commands(), project.payload.bytes()),
            "{device}"
        );
        let longest = bench.written.iter().map(|packet| packet[1]).max();
        assert_eq!(longest, device.packet_size, "{device}");
    }
}

#[test]
fn a_full_receive_buffer_is_waited_out() {
    let project = Project::new(&EDIPTFT43, 5000, "x");
    let slow = DisplayConfig {
        write_time: Duration::from_secs(3),
        ..DisplayConfig::new(&EDIPTFT43)
    };
    let (wire, result) = flash_to(slow, &project.payload);
    assert_eq!(
        result
            .map(|report| (report.outcome, report.repairs))
            .unwrap(),
        (Outcome::Verified, 0)
    );
    assert!(wire.holds(&project.image));
    assert!(
        wire.bench().commands().len() > project.payload.bytes().len() + 255,
        "nothing was refused"
    );
}

#[test]
fn old_firmware_is_never_called_verified() {
    let project = Project::new(&EDIP240, 900, "x");
    for minor in 0..=6 {
        let config = DisplayConfig {
            firmware: Firmware::new(1, minor),
            ..DisplayConfig::new(&EDIP240)
        };
        let (wire, result) = flash_to(config, &project.payload);
        let expected = if minor < 4 {
            Outcome::Sent(Unverified::NoReport)
        } else {
            Outcome::Verified
        };
        assert_eq!(result.unwrap().outcome, expected, "V1.{minor}");
        assert!(wire.holds(&project.image));
    }
}

#[test]
fn a_display_without_the_protocol_is_flashed_and_verified() {
    for device in [&EDIP240, &EDIPTFT43] {
        let project = Project::new(device, 3000, "x");
        let config = DisplayConfig {
            protocol: false,
            write_time: Duration::from_millis(30),
            ..DisplayConfig::new(device)
        };
        let (wire, result) = flash_to(config, &project.payload);
        assert_eq!(result.unwrap().outcome, Outcome::Verified);
        assert!(wire.holds(&project.image));
    }
}

#[test]
fn the_kit_is_held_back_by_its_handshake() {
    let project = Project::new(&KIT129, 3000, "x");
    let config = DisplayConfig {
        write_time: Duration::from_millis(500),
        ..DisplayConfig::new(&KIT129)
    };
    let (wire, result) = flash_to(config, &project.payload);
    let report = result.unwrap();
    assert_eq!(
        (report.outcome, report.repairs),
        (Outcome::Sent(Unverified::NoReport), 0)
    );
    assert!(wire.holds(&project.image));
}

#[test]
fn without_a_handshake_the_kit_is_paced_and_slowed_until_it_keeps_up() {
    let project = Project::new(&KIT129, 3000, "x");
    for (write_time, is_too_slow) in [(400, false), (3000, true)] {
        let wire = Wire::to(DisplayConfig {
            write_time: Duration::from_millis(write_time),
            ..DisplayConfig::new(&KIT129)
        });
        wire.bench().ignores_cts = true;
        let result = wire.flash(&project.payload, FlashOptions::default(), &mut NoCache);
        assert_eq!(result.unwrap().repairs > 0, is_too_slow);
        assert!(wire.holds(&project.image));
    }
}

#[test]
fn the_plug_is_claimed_for_the_upload_and_restarted_by_request() {
    let project = Project::new(&PLUGL128, 900, "x");
    let (wire, _) = flash_to(DisplayConfig::new(&PLUGL128), &project.payload);
    let bench = wire.bench();
    let requests = bench
        .written
        .iter()
        .filter(|packet| packet[..2] == [0x12, 2]);
    let requests: Vec<_> = requests.map(|packet| &packet[2..4]).collect();
    assert_eq!(requests, [b"G\x01", b"C\xFF", b"B\x00"]);
}

#[test]
fn another_model_is_refused_before_anything_is_written() {
    for (built_for, attached) in [
        (&EDIPTFT43, &EDIPTFT32),
        (&EDIP240, &EDIPTFT43),
        (&KIT129, &EDIP240),
    ] {
        let (wire, result) = flash_to(
            DisplayConfig::new(attached),
            &Project::new(built_for, 900, "x").payload,
        );
        assert!(
            matches!(result, Err(Error::WrongModel { .. })),
            "{result:?}"
        );
        assert!(!wrote(&wire));
    }
}

#[test]
fn the_size_is_held_against_what_the_display_reports() {
    let project = Project::new(&EDIP240, 40_000, "x");
    let (wire, result) = flash_to(DisplayConfig::new(&EDIP240), &project.payload);
    assert!(
        matches!(
            result,
            Err(Error::TooBig {
                available: 32768,
                ..
            })
        ),
        "{result:?}"
    );
    assert!(!wrote(&wire));

    let extended = DisplayConfig {
        extended_memory: true,
        ..DisplayConfig::new(&EDIP240)
    };
    let (wire, result) = flash_to(extended, &project.payload);
    assert!(result.is_ok() && wire.holds(&project.image));
}

#[test]
fn write_protection_is_named() {
    let config = DisplayConfig {
        write_protected: true,
        ..DisplayConfig::new(&EDIPTFT43)
    };
    let project = Project::new(&EDIPTFT43, 3000, "x");
    let (wire, result) = flash_to(config, &project.payload);
    assert!(matches!(result, Err(Error::WriteProtected)), "{result:?}");
    assert!(wire.bench().commands().len() < 2 * project.payload.bytes().len());
}

#[test]
fn a_provisional_image_needs_leave_to_go_to_a_real_display() {
    for device in [&EDIP320, &KIT129] {
        let project = Project::new(device, 900, "x");
        let real = DisplayConfig {
            marked_virtual: false,
            ..DisplayConfig::new(device)
        };
        let (wire, result) = flash_to(real, &project.payload);
        assert!(matches!(result, Err(Error::Provisional(_))), "{result:?}");
        assert!(!wrote(&wire));

        let allowed = FlashOptions {
            allow_provisional: true,
            ..FlashOptions::default()
        };
        wire.flash(&project.payload, allowed, &mut NoCache).unwrap();
        assert!(wire.holds(&project.image));
    }
}

#[test]
fn a_vendor_file_of_unknown_layout_is_flashed_as_usual() {
    // 0x31C3 is the check value of CRC-16/XMODEM.
    let file = |crc: &str| {
        let preamble = format!("program eDIP320-8\r\n\nPanel#TP9,${crc};");
        let write = write_command(Memory::Data, 0x8000, b"123456789");
        [preamble.as_bytes(), &write, &restart_command(Memory::Data)].concat()
    };
    let real = DisplayConfig {
        marked_virtual: false,
        ..DisplayConfig::new(&EDIP320)
    };
    let (wire, result) = flash_to(real, &Payload::parse(file("31C3"), None).unwrap());
    assert_eq!(result.unwrap().outcome, Outcome::Verified);
    assert!(contains(&wire.bench().commands(), &file("31C3")));

    // So weak a CRC proves nothing if it was there before.
    let payload = Payload::parse(file("31C3"), None).unwrap();
    let result = wire.flash(&payload, FlashOptions::default(), &mut NoCache);
    assert!(matches!(result, Err(Error::Unchanged)), "{result:?}");

    let (_, result) = flash_to(real, &Payload::parse(file("31C4"), None).unwrap());
    assert!(matches!(result, Err(Error::Mismatch { .. })), "{result:?}");
}

#[test]
fn a_file_of_unknown_commands_is_sent_only_to_a_named_display_of_unknown_layout() {
    let file = b"\x1bDL\x1bS\x04done".to_vec();
    assert!(Payload::parse(file.clone(), None).is_err());
    assert!(Payload::parse(file.clone(), Some(&EDIP240)).is_err());
    let payload = Payload::parse(file.clone(), Some(&KIT129)).unwrap();
    let (wire, result) = flash_to(DisplayConfig::new(&KIT129), &payload);
    assert_eq!(result.unwrap().outcome, Outcome::Sent(Unverified::NoReport));
    assert!(wire.bench().written.contains(&file));
}

#[test]
fn a_damaged_file_is_refused() {
    let mut file = Project::new(&EDIP240, 900, "x").payload.bytes().to_vec();
    let at = file.len() - 20;
    file[at] ^= 1;
    assert!(Payload::parse(file, None).is_err());
}

#[test]
fn an_interrupt_leaves_the_display_between_two_blocks() {
    let project = Project::new(&EDIPTFT43, 20_000, "x");
    let (wire, options) = (
        Wire::to(DisplayConfig::new(&EDIPTFT43)),
        ConnectOptions::default(),
    );
    let mut connection = wire.connect(options.clone()).unwrap();
    let mut press = |progress| {
        let is_due = matches!(progress, Progress::Sent { bytes: 5000.. });
        options.interrupt.fetch_or(is_due, Ordering::Relaxed);
    };
    let result = flash(
        &mut connection,
        &project.payload,
        FlashOptions::default(),
        &mut NoCache,
        &mut press,
    );
    assert!(matches!(result, Err(Error::Interrupted)), "{result:?}");
    drop(connection);

    wire.bench().written.clear();
    let checksums = wire
        .connect(ConnectOptions::default())
        .unwrap()
        .identity()
        .checksums;
    assert!(!checksums.unwrap().agree());
    assert!(wire.bench().bytes_written() < 100, "it needed filler");
}

#[test]
fn a_slow_and_talkative_power_on_macro_does_not_upset_verification() {
    let project = Project::starting_with(&EDIP240, 900, b"\x1bSB\x04\x1bI\x15V\x1bX\x96");
    let (wire, result) = flash_to(DisplayConfig::new(&EDIP240), &project.payload);
    assert_eq!(result.unwrap().outcome, Outcome::Verified);
    assert!(wire.bench().now > Duration::from_secs(15));
}
