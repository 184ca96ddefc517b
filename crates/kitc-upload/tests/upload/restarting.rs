//! Following a display through its restart, and leaving its project running.

use std::time::Duration;

use kitc_device::{
    Device, EDIP240, EDIP320, EDIPTFT43, KIT129, Kind, MacroKind, ObjectId, PLUGL128, Response,
};
use kitc_link::Object;
use kitc_sim::{DisplayConfig, Event};
use kitc_upload::{
    Clock, ConnectOptions, Error, FlashOptions, NoCache, Notice, Outcome, Restart, flash,
};

use crate::projects::{Project, noise, program};
use crate::wire::{Fault, Wire};

/// Two seconds after its start, macro 2 sends `next`.
fn splash(device: &'static Device) -> Project {
    let mut program = program(device, noise(1, 900), "x");
    let (power_on, next): (&[u8], &[u8]) = match device == &KIT129 {
        true => (b"\x1bMA\x01\x02\x14", b"\x1bS\x04next"),
        false => (b"\x1bMG\x02\x14", b"\x1bSB\x04next"),
    };
    let second = ObjectId::new(Kind::Macro(MacroKind::Normal), 2);
    for (id, bytes) in [(device.power_on_macro(), power_on), (second, next)] {
        let bytes = bytes.to_vec();
        program.objects.push(Object { id, bytes });
    }
    Project::of(&program)
}

fn moves_on(wire: &Wire) -> bool {
    wire.bench().display.machine_mut().start_tracing();
    wire.bench().display.machine_mut().take_events();
    wire.clone().sleep(Duration::from_secs(5));
    let events = wire.bench().display.machine_mut().take_events();
    let is_next =
        |event: &Event| matches!(event, Event::Sent(Response::Bytes(sent)) if sent == b"next");
    events.iter().any(|(_, event)| is_next(event))
}

fn holding(config: DisplayConfig) -> Wire {
    let wire = Wire::to(config);
    wire.bench().display.load(&splash(config.device).image);
    wire
}

#[test]
fn a_splash_screen_moves_on_after_an_upload_and_after_a_skip() {
    for device in [&EDIP240, &EDIPTFT43, &EDIP320, &PLUGL128, &KIT129] {
        for protocol in [true, false] {
            let wire = Wire::to(DisplayConfig {
                protocol,
                ..DisplayConfig::new(device)
            });
            for pass in ["first", "second"] {
                let payload = splash(device).payload;
                wire.flash(&payload, FlashOptions::default(), &mut NoCache)
                    .unwrap();
                assert!(
                    moves_on(&wire),
                    "{device}, {pass} flash, protocol {protocol}"
                );
            }
        }
    }
}

#[test]
fn a_question_alone_would_freeze_it() {
    let wire = holding(DisplayConfig::new(&EDIP240));
    drop(wire.connect(ConnectOptions::default()).unwrap());
    assert!(!moves_on(&wire));
}

#[test]
fn a_refused_flash_restarts_the_display_only_with_a_command_known_for_it() {
    let cases = [
        (&EDIP240, Project::new(&EDIPTFT43, 900, "x"), Restart::Done),
        (&EDIP240, Project::new(&EDIP240, 40_000, "x"), Restart::Done),
        (&EDIPTFT43, Project::new(&EDIP240, 900, "x"), Restart::Done),
        (&PLUGL128, Project::new(&PLUGL128, 900, "x"), Restart::Done),
        (
            &EDIP320,
            Project::new(&EDIP320, 900, "x"),
            Restart::NoCommand,
        ),
        (
            &EDIP320,
            Project::new(&EDIP240, 900, "x"),
            Restart::NoCommand,
        ),
    ];
    for (device, project, expected) in cases {
        let wire = holding(DisplayConfig {
            marked_virtual: false,
            ..DisplayConfig::new(device)
        });
        let mut connection = wire.connect(ConnectOptions::default()).unwrap();
        let (payload, options) = (&project.payload, FlashOptions::default());
        assert!(flash(&mut connection, payload, options, &mut NoCache, &mut |_| {}).is_err());
        assert_eq!(connection.close(), expected, "{device}");
        assert_eq!(moves_on(&wire), expected == Restart::Done, "{device}");
        let has_undocumented = wire.bench().commands().contains(&b'&');
        assert_eq!(has_undocumented, [&EDIP240, &EDIPTFT43].contains(&device));
    }
}

#[test]
fn a_last_restart_that_gets_lost_is_sent_again() {
    for fault in [Fault::LosePacket, Fault::LoseAnswer] {
        let wire = holding(DisplayConfig::new(&EDIP240));
        let connection = wire.connect(ConnectOptions::default()).unwrap();
        let mut fault = Some(fault);
        wire.plan(move |_| fault.take());
        assert_eq!(connection.close(), Restart::Done);
        assert!(moves_on(&wire));
    }
}

#[test]
fn a_slow_restart_after_slow_writes_needs_no_filler() {
    for (write_time, restart_time) in [(600, 50), (0, 3000), (3000, 9000)] {
        let wire = Wire::to(DisplayConfig {
            write_time: Duration::from_millis(write_time),
            restart_time: Duration::from_millis(restart_time),
            ..DisplayConfig::new(&EDIP240)
        });
        let project = Project::new(&EDIP240, 900, "x");
        let report = wire.flash(&project.payload, FlashOptions::default(), &mut NoCache);
        assert_eq!(report.unwrap().outcome, Outcome::Verified);
        assert!(
            !wire
                .bench()
                .commands()
                .windows(32)
                .any(|bytes| bytes == [0; 32])
        );
        assert!(!wire.bench().notices.contains(&Notice::Retrying));
    }
}

fn plug_on_usb(restart_seconds: u64) -> Wire {
    Wire::to(DisplayConfig {
        is_usb_device: true,
        restart_time: Duration::from_secs(restart_seconds),
        ..DisplayConfig::new(&PLUGL128)
    })
}

#[test]
fn a_port_that_goes_with_the_restart_is_waited_for() {
    let (wire, project) = (plug_on_usb(3), splash(&PLUGL128));
    let report = wire.flash(&project.payload, FlashOptions::default(), &mut NoCache);
    assert_eq!(report.unwrap().outcome, Outcome::Verified);
    assert_eq!(wire.bench().notices, [Notice::PortDropped]);
    assert!(wire.holds(&project.image));
    wire.clone().sleep(Duration::from_secs(1));
    assert!(moves_on(&wire));
}

#[test]
fn a_port_that_stays_away_leaves_the_upload_unconfirmed() {
    let wire = plug_on_usb(60);
    let result = wire.flash(
        &splash(&PLUGL128).payload,
        FlashOptions::default(),
        &mut NoCache,
    );
    let is_unplugged = |cause: &Error| matches!(cause, Error::Unplugged(_));
    assert!(
        matches!(&result, Err(Error::Unconfirmed(cause)) if is_unplugged(cause)),
        "{result:?}"
    );
    assert!(wire.now() < Duration::from_secs(18));
}
