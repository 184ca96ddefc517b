//! Events, the origins of pixels, and replaying a journal.

use std::time::Duration;

use kitc_device::{Device, EDIP240, EDIPTFT43, Kind, MacroKind, Response};
use kitc_link::{Image, LinkOptions, link};
use kitc_sim::{
    DisplayConfig, Event, Instruction, Journal, Machine, Point, Rect, Replay, Sender, Stimulus,
    VirtualDisplay,
};

use crate::display::packet;
use crate::support::{Project, coloured};

fn image(project: &Project) -> Image {
    link(&project.0, &LinkOptions::default()).unwrap()
}

fn starting(device: &'static Device, script: &str) -> Project {
    let Kind::Macro(kind) = device.power_on_macro().kind else {
        panic!("power-on runs a macro");
    };
    Project::new(device).with_macro(kind, 0, script)
}

struct Traced {
    display: VirtualDisplay,
    journal: Journal,
}

impl Traced {
    fn of(project: &Project) -> Self {
        let mut display = VirtualDisplay::new(DisplayConfig {
            is_traced: true,
            ..DisplayConfig::new(project.0.device)
        });
        display.load(&image(project));
        let journal = Journal::new(display.machine().wiring());
        Self { display, journal }
    }

    fn machine(&mut self) -> &mut Machine {
        self.display.machine_mut()
    }

    fn events(&mut self) -> Vec<Event> {
        let events = self.machine().take_events();
        events.iter().for_each(|event| self.journal.note(event));
        events.into_iter().map(|(_, event)| event).collect()
    }

    fn reload(&mut self, project: &Project) -> Replay {
        self.events();
        self.display.reload(&image(project), &mut self.journal)
    }

    /// The sender and the letters of the command that drew a pixel.
    fn origin(&mut self, x: i32, y: i32) -> String {
        let Some((origin, _)) = self.machine().origin_at(Point::new(x, y)) else {
            return "nothing".to_owned();
        };
        let what = match &origin.instruction {
            Instruction::Call(call) => call.command.letters.to_owned(),
            other => format!("{other:?}"),
        };
        match origin.sender {
            Sender::Macro(at) => format!("{} at {}: {what}", at.id, at.index),
            Sender::Host(Some(packet)) => format!("{packet}: {what}"),
            Sender::Host(None) => format!("host: {what}"),
        }
    }

    fn refusals(&mut self) -> Vec<String> {
        let describe = |event| match event {
            Event::Refused(refusal, bytes) => Some(format!("{refusal} ({})", bytes.len())),
            _ => None,
        };
        self.events().into_iter().filter_map(describe).collect()
    }
}

#[test]
fn a_pixel_knows_the_last_command_that_changed_it() {
    let project = starting(&EDIP240, "#TA #RS 0,0,9,9 #MN 1 #CS 0,0,9,9 #CK 100,100").with_macro(
        MacroKind::Normal,
        1,
        "#GD 0,0,9,9",
    );
    let mut traced = Traced::of(&project);
    assert_eq!(traced.origin(5, 5), "macro 1 at 0: GD");
    assert_eq!(traced.origin(5, 6), "power-on macro at 1: RS");
    assert_eq!(traced.origin(105, 105), "macro 1 at 0: GD");
    assert_eq!(traced.origin(50, 50), "nothing");
    assert_eq!(traced.origin(-1, 500), "nothing");

    // The second command begins in the first packet and ends in the next.
    for data in [
        &b"\x1bGP\x14\x14\x1bRS\x1e"[..],
        b"\x1e\x28\x28\x1bGP\x15\x15",
    ] {
        traced.display.receive(&packet(0x11, data));
    }
    assert_eq!(traced.origin(20, 20), "packet 1: GP");
    assert_eq!(traced.origin(35, 35), "packet 1: RS");
    assert_eq!(traced.origin(21, 21), "packet 2: GP");
    let (_, extent) = traced.machine().origin_at(Point::new(35, 35)).unwrap();
    assert_eq!(extent, Rect::at(Point::new(30, 30), 11, 11));

    // The terminal lies over the graphics only where its letters are.
    traced.machine().receive(b"\x1bTE\x1bTC\x00H");
    let cell = Rect::at(Point::new(0, 0), 8, 8).points();
    let origins: Vec<_> = cell.map(|at| traced.origin(at.x, at.y)).collect();
    assert!(origins.contains(&"host: Terminal(72)".to_owned()));
    assert!(origins.contains(&"power-on macro at 1: RS".to_owned()));
}

#[test]
fn a_pixel_keeps_its_origin_however_much_is_drawn_beside_it() {
    let mut traced = Traced::of(&starting(&EDIP240, "#TA #GP 9,9 #GP 1,1"));
    let (first, _) = traced.machine().origin_at(Point::new(9, 9)).unwrap();
    traced.machine().receive(&b"\x1bGP\x09\x09".repeat(9000));
    assert_eq!(traced.origin(1, 1), "power-on macro at 2: GP");
    assert_eq!(traced.origin(9, 9), "host: GP");
    assert_eq!(std::sync::Arc::strong_count(&first), 1);
}

#[test]
fn what_a_finger_or_a_timer_draws_belongs_to_the_definition() {
    let script =
        "#TA #AT 0,0,30,20,1,0,\"\" #BR 1,0,40,100,50,0,100,0,0 #AB 1 #AD 0,60,50,90,1 #GP 200,100";
    let mut traced = Traced::of(&starting(&EDIP240, script));
    for (x, y, origin) in [(10, 10, "1: AT"), (80, 45, "2: BR"), (20, 70, "4: AD")] {
        traced.machine().tap(Point::new(x, y));
        assert_eq!(traced.origin(x, y), format!("power-on macro at {origin}"));
    }

    let frames = crate::support::g16(1, &[coloured("r"), coloured("g")]);
    let project = starting(&EDIPTFT43, "#TA #WD 1,5,5,1,2,1 #GP 9,9");
    let mut traced = Traced::of(&project.with(Kind::Animation, 1, frames));
    traced.display.advance(Duration::from_millis(150));
    assert_eq!(traced.origin(5, 5), "power-on macro at 1: WD");
}

#[test]
fn events_come_in_order_and_a_flood_leaves_a_gap() {
    let project = starting(&EDIP240, "#AT 0,0,30,20,1,66,\"\" #MG 2,1")
        .with_macro(MacroKind::Touch, 1, "#MN 2")
        .with_macro(MacroKind::Normal, 2, "#TA");
    let mut traced = Traced::of(&project);
    traced.events();
    traced.display.advance(Duration::from_secs(1));
    traced.machine().tap(Point::new(5, 5));
    let events = traced.events();
    let calls = events.iter().filter_map(|event| match event {
        Event::Macro {
            id,
            depth,
            is_timed,
        } => Some(format!("{id} {depth} {is_timed}")),
        _ => None,
    });
    assert_eq!(
        Vec::from_iter(calls),
        ["macro 2 1 true", "touch macro 1 1 false", "macro 2 2 false"]
    );
    assert!(matches!(
        events[1],
        Event::Stimulus(Stimulus::TouchDown(_, Some(_)))
    ));
    assert!(matches!(
        events.last(),
        Some(Event::Sent(Response::Touch(66)))
    ));

    traced.machine().receive(&b"\x1bMN\x02".repeat(12_000));
    let events = traced.events();
    assert_eq!(events.len(), 12_001);
    assert!(matches!(events.last(), Some(Event::Gap)));
}

#[test]
fn each_refusal_has_its_reason() {
    let mut traced = Traced::of(&starting(&EDIP240, "#TA"));
    let mut refusal = |bytes: &[u8], seconds| {
        traced.display.receive(bytes);
        traced.display.advance(Duration::from_secs(seconds));
        traced.refusals().join("\n")
    };
    let full = [packet(0x11, b"\x1bX\x05"), packet(0x11, &[0; 60]).repeat(5)];
    let deselected = [packet(0x12, b"AD\x07"), packet(0x11, b"a")];
    for (bytes, reason) in [
        (
            b"\x11\x01a\x00".to_vec(),
            "NAK: the checksum is $00, but the bytes add up to $73 (4)",
        ),
        (
            packet(0x11, &[0; 65]),
            "NAK: a packet holds at most 64 bytes (68)",
        ),
        (
            packet(0x12, b"?"),
            "NAK: this display does not know the request (4)",
        ),
        (
            b"\x1bDL".to_vec(),
            "ignored: outside a packet, which starts with DC1 or DC2 (3)",
        ),
        (
            b"\x11\x05ab".to_vec(),
            "no answer: the rest of the packet did not come within 2s (4)",
        ),
        (
            full.concat(),
            "NAK: the display is busy, and its receive buffer has room for only 16 bytes (63)",
        ),
        (packet(0x12, b"S"), ""),
        (
            deselected.concat(),
            "no answer: the display, at address 7, is not selected (4)",
        ),
    ] {
        assert_eq!(refusal(&bytes, 3), reason);
    }
}

/// After a splash screen, a key at `left` leads to a screen that draws `mark` on page 1.
fn panel(left: i32, mark: &str) -> Project {
    let key = format!("#AT {left},0,{},20,1,66,\"CGo\"", left + 30);
    starting(&EDIP240, "#TA #MG 1,20")
        .with_macro(MacroKind::Normal, 1, &key)
        .with_macro(MacroKind::Touch, 1, mark)
}

#[test]
fn a_reload_comes_back_to_the_same_place_and_sends_nothing_twice() {
    let mut traced = Traced::of(&panel(0, "#GP 200,100"));
    traced.display.advance(Duration::from_secs(3));
    traced.machine().tap(Point::new(5, 5));
    traced.machine().set_inputs(0xFE);
    traced.display.receive(&packet(0x11, b"\x1bGP\x64\x64"));
    traced.display.receive(&packet(0x12, b"S"));
    traced.display.take_output();
    traced.display.advance(Duration::from_secs(3600));

    // The key moves each time, and the touch follows it.
    for (left, y) in [(100, 101), (50, 102)] {
        let edited = panel(left, &format!("#GP 200,{y}"));
        assert_eq!(traced.reload(&edited), Replay::Whole);
        assert_eq!(traced.origin(200, y), "touch macro 1 at 0: GP");
        assert_eq!(traced.origin(200, y - 1), "nothing");
        assert_eq!(traced.origin(100, 100), "packet 1: GP");
        assert_eq!(traced.machine().inputs(), 0xFE);
        assert_eq!(traced.machine().now(), Duration::from_secs(63));
        assert!(traced.events().is_empty());
        traced.display.receive(&packet(0x12, b"S"));
        assert_eq!(traced.display.take_output(), b"\x06\x11\x00\x11");
    }

    traced.display.load(&image(&panel(0, "#GP 200,100")));
    traced.reload(&panel(0, "#GP 200,100"));
    traced.display.advance(Duration::from_secs(3));
    assert_eq!(traced.origin(200, 100), "nothing");
}

#[test]
fn a_journal_is_bounded() {
    let project = starting(&EDIP240, "#TA");
    let mut traced = Traced::of(&project);
    traced.machine().receive(&vec![0; Journal::MAX_ENTRIES + 1]);
    assert_eq!(traced.reload(&project), Replay::Overfull);
    traced.machine().receive(b"\x1bGP\x01\x01");
    assert_eq!(traced.reload(&project), Replay::Whole);
    assert_eq!(traced.origin(1, 1), "host: GP");
}
