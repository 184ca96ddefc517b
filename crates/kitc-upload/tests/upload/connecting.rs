//! Finding a display, and talking to it.

use std::time::Duration;

use kitc_device::{Device, EDIP240, EDIPTFT43, KIT129, PLUGL128};
use kitc_sim::DisplayConfig;
use kitc_upload::{Address, ConnectOptions, Error};

use crate::wire::{ACK, Fault, Wire};

fn expecting(device: &'static Device) -> ConnectOptions {
    ConnectOptions {
        device: Some(device),
        ..ConnectOptions::default()
    }
}

fn at_rate(device: &'static Device, baud: u32, protocol: bool) -> Wire {
    Wire::to(DisplayConfig {
        baud: Some(baud),
        protocol,
        ..DisplayConfig::new(device)
    })
}

#[test]
fn the_scan_finds_every_documented_rate_and_stays_there() {
    for (device, protocol) in [
        (&EDIP240, true),
        (&EDIPTFT43, true),
        (&EDIP240, false),
        (&KIT129, false),
    ] {
        for &baud in device.baud_rates {
            let mut connection = at_rate(device, baud, protocol)
                .connect(expecting(device))
                .unwrap();
            assert_eq!(
                (connection.baud(), connection.has_protocol()),
                (Some(baud), protocol)
            );
            assert_eq!(connection.identity().device, Some(device));
            assert!(connection.identity().is_virtual);
            assert_eq!(connection.query(b"\x1bDL").unwrap(), b"");
        }
    }
}

#[test]
fn a_fixed_rate_that_is_wrong_is_told_from_silence() {
    let options = ConnectOptions {
        baud: Some(115_200),
        fixed_baud: true,
        ..expecting(&EDIP240)
    };
    let wire = at_rate(&EDIP240, 9600, true);
    let error = wire.connect(options.clone()).err();
    assert!(
        matches!(
            error,
            Some(Error::WrongBaud {
                asked: 115_200,
                found: 9600
            })
        ),
        "{error:?}"
    );

    wire.plan(|_| Some(Fault::LosePacket));
    let error = wire.connect(options.clone()).err();
    assert!(
        matches!(&error, Some(Error::Silence { rates, .. }) if rates.len() == 8),
        "{error:?}"
    );

    let wire = at_rate(&EDIP240, 115_200, true);
    wire.plan(|_| Some(Fault::DamageAnswer));
    let error = wire.connect(options).err();
    assert!(matches!(error, Some(Error::Garbled(_))), "{error:?}");
}

#[test]
fn a_display_on_a_bus_answers_to_its_address_and_is_let_go_again() {
    for device in [&EDIPTFT43, &KIT129] {
        let wire = Wire::to(DisplayConfig {
            address: 3,
            ..DisplayConfig::new(device)
        });
        let answers = |address: Option<u8>| {
            wire.connect(ConnectOptions {
                address: address.map(Address),
                ..expecting(device)
            })
            .is_ok()
        };
        assert!(!answers(Some(4)));
        assert!(answers(Some(3)));
        // Unselected, every KIT listens, but of the others only number 7.
        assert_eq!(answers(None), device == &KIT129);
    }
}

#[test]
fn a_damaged_or_lost_response_is_fetched_again_and_only_once() {
    for fault in [Fault::DamageAnswer, Fault::LoseAnswer, Fault::LosePacket] {
        let wire = Wire::to(DisplayConfig::new(&EDIP240));
        let mut connection = wire.connect(expecting(&EDIP240)).unwrap();
        connection.send(b"\x1bSB\x05hello").unwrap();
        let mut fault = Some(fault);
        wire.plan(move |_| fault.take());
        let polls = [connection.poll().unwrap(), connection.poll().unwrap()];
        assert_eq!(polls.concat(), b"hello");
    }
}

#[test]
fn a_command_that_is_cut_by_a_lost_packet_is_sent_again_whole() {
    let wire = Wire::to(DisplayConfig::new(&EDIP240));
    let mut connection = wire.connect(expecting(&EDIP240)).unwrap();
    let mut count = 0..;
    wire.plan(move |_| (count.next() == Some(1)).then_some(Fault::LosePacket));
    connection
        .send(&[b"\x1bSB\x64", &[b'a'; 100][..]].concat())
        .unwrap();
    assert!(connection.poll().unwrap().ends_with(&[b'a'; 100]));
}

#[test]
fn a_plug_is_broken_out_of_a_long_wait() {
    let wire = Wire::to(DisplayConfig::new(&PLUGL128));
    wire.connect(expecting(&PLUGL128))
        .unwrap()
        .send(&b"\x1bX\xFF".repeat(20))
        .unwrap();
    let before = wire.bench().now;
    wire.connect(expecting(&PLUGL128)).unwrap();
    assert!((wire.bench().now - before).as_secs() < 5);
}

#[test]
fn a_display_that_stays_busy_is_reported_so() {
    let wire = Wire::to(DisplayConfig::new(&EDIP240));
    wire.connect(expecting(&EDIP240))
        .unwrap()
        .send(&b"\x1bX\xFF".repeat(20))
        .unwrap();
    let error = wire.connect(expecting(&EDIP240)).err();
    assert!(matches!(error, Some(Error::Busy(_))), "{error:?}");
}

#[test]
fn a_wrong_address_leaves_the_usual_display_listening() {
    for device in [&EDIP240, &KIT129] {
        let wire = Wire::to(DisplayConfig::new(device));
        let wrong = ConnectOptions {
            address: Some(Address(2)),
            ..expecting(device)
        };
        assert!(wire.connect(wrong).is_err());
        let before = wire.bench().now;
        assert!(wire.connect(expecting(device)).is_ok());
        assert!((wire.bench().now - before).as_secs() < 2);
    }
}

#[test]
fn the_usual_display_is_found_even_if_it_was_left_deselected() {
    let wire = Wire::to(DisplayConfig::new(&EDIP240));
    wire.bench().send(b"\x12\x03AD\x07\xA1");
    assert_eq!(wire.bench().receive(Duration::from_secs(1)), Some(ACK));
    assert!(wire.connect(expecting(&EDIP240)).is_ok());
}

#[test]
fn an_adapter_that_echoes_is_named() {
    for address in [None, Some(Address(7))] {
        let wire = Wire::to(DisplayConfig::new(&EDIP240));
        wire.plan(|_| Some(Fault::Echo));
        let options = ConnectOptions {
            address,
            ..expecting(&EDIP240)
        };
        assert!(matches!(wire.connect(options), Err(Error::Echo)));
    }
}
