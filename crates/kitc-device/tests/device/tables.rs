//! What must hold for all tables, and how the models differ.

use std::collections::{HashMap, HashSet};

use kitc_device::{
    Command, Device, EDIP128, EDIP160, EDIP240, EDIP320, EDIPTFT32, EDIPTFT43, EDIPTFT57,
    EDIPTFT70, Evidence, Firmware, KIT129, Kind, MacroKind, ObjectId, Op, Orientation, PLUGL128,
    Page, Role, Topic,
};

fn each_command() -> impl Iterator<Item = (&'static Device, &'static Command)> {
    let table = |device: &&'static Device| {
        let device = *device;
        device
            .commands()
            .iter()
            .map(move |command| (device, command))
    };
    Device::all().iter().flat_map(table)
}

#[test]
fn letters_and_parameter_names_are_unique() {
    let mut seen = HashSet::new();
    for (device, command) in each_command() {
        assert!(
            seen.insert((device.name, command.letters)),
            "{device} {}",
            command.letters
        );
        let names: HashSet<_> = command.params.iter().map(|param| param.name).collect();
        assert_eq!(
            names.len(),
            command.params.len(),
            "{device} {}",
            command.signature()
        );
    }
}

#[test]
fn only_a_last_parameter_is_no_number_and_ranges_fit_their_bytes() {
    for (device, command) in each_command() {
        let place = format!("{device} {}", command.signature());
        assert!(
            command
                .params
                .iter()
                .rev()
                .skip(1)
                .all(|param| param.wire.is_number()),
            "{place}"
        );
        for param in &command.params {
            for span in param.range(Orientation::Unknown).spans() {
                assert!(
                    !span.is_empty() && *span.start() >= 0 && *span.end() <= param.wire.max(),
                    "{place}"
                );
            }
        }
    }
}

#[test]
fn commands_refer_only_to_what_their_display_stores() {
    for (device, command) in each_command() {
        for id in command.params.iter().filter_map(|param| param.object(1)) {
            assert!(device.can_store(id), "{device} {}", command.signature());
        }
    }
}

#[test]
fn each_numbered_macro_kind_can_be_run() {
    for device in Device::all() {
        for kind in MacroKind::ALL.into_iter().filter(|kind| !kind.is_system()) {
            let role = device
                .command_for(Op::RunMacro(kind))
                .map(|command| command.params[0].role);
            let expected = device
                .stores(Kind::Macro(kind))
                .then_some(Role::MacroCall(kind));
            assert_eq!(role, expected, "{device}");
        }
    }
}

/// The simulator reads values by name, so a new shape of an `Op` concerns it.
#[test]
fn an_op_has_the_same_parameters_everywhere_but_where_its_comment_says_so() {
    let mut shapes: HashMap<Op, HashSet<Vec<&str>>> = HashMap::new();
    for (_, command) in each_command() {
        let names = command.params.iter().map(|param| param.name).collect();
        shapes.entry(command.op).or_default().insert(names);
    }
    let varying = shapes.iter().filter(|(_, shapes)| shapes.len() > 1);
    let mut varying: Vec<_> = varying.map(|(op, _)| format!("{op:?}")).collect();
    varying.sort();
    assert_eq!(
        varying.join(" "),
        "DefineBar(Down) DefineBar(Left) DefineBar(Right) DefineBar(Up) DrawingArea Font(Text) \
         KeyBorder PictureKey PictureSwitch PowerDown TerminalWindow TextMode"
    );
}

#[test]
fn the_two_documented_colour_displays_differ_in_orientation_and_firmware() {
    let lacking = EDIPTFT43
        .commands()
        .iter()
        .filter(|command| EDIPTFT32.command(command.letters).is_none());
    assert_eq!(
        lacking.map(|command| command.letters).collect::<Vec<_>>(),
        ["DO"]
    );
    assert_eq!(EDIPTFT32.commands().len() + 1, EDIPTFT43.commands().len());
    let since = |device: &Device, letters| device.command(letters).unwrap().since;
    assert_eq!(since(&EDIPTFT32, "GX"), Some(Firmware::new(1, 2)));
    assert_eq!(since(&EDIPTFT43, "GX"), Some(Firmware::new(1, 5)));
    assert_eq!(since(&EDIPTFT32, "IP"), None);
    assert_eq!(since(&EDIPTFT43, "IP"), Some(Firmware::new(1, 4)));
}

#[test]
fn a_display_without_a_datasheet_has_its_siblings_commands_as_inferred() {
    for (device, sibling) in [
        (&EDIP160, &EDIP128),
        (&EDIPTFT57, &EDIPTFT43),
        (&EDIPTFT70, &EDIPTFT43),
    ] {
        let shared = |device: &Device| {
            let all = device.commands().iter();
            all.filter(|command| command.topic != Topic::Keyboard)
        };
        let signatures = |device| Vec::from_iter(shared(device).map(Command::signature));
        assert_eq!(signatures(device), signatures(sibling));
        for command in shared(device) {
            assert_eq!(
                (command.evidence, command.since),
                (Evidence::Inferred, None)
            );
        }
    }
}

#[test]
fn each_display_has_its_own_places() {
    let id = |kind, number, page| ObjectId::new(kind, number).on(Page::new(page).unwrap());
    assert!(EDIP240.can_store(id(Kind::Font, 15, 0)) && !EDIP240.can_store(id(Kind::Font, 16, 0)));
    assert!(!EDIP240.can_store(id(Kind::Font, 0, 0)) && EDIPTFT43.can_store(id(Kind::Font, 0, 15)));
    assert!(
        EDIP320.can_store(id(Kind::Picture, 255, 15)) && !EDIP320.can_store(id(Kind::Font, 1, 1))
    );
    assert!(!EDIP128.can_store(id(Kind::Picture, 1, 1)) && !EDIP128.stores(Kind::Border));
    assert!(!EDIPTFT43.can_store(id(Kind::String, 0, 0)));
    assert!(!PLUGL128.stores(Kind::Macro(MacroKind::BrownOut)));
    assert_eq!(KIT129.power_on_macro().to_string(), "macro 0");
    for device in Device::all() {
        assert!(device.can_store(device.power_on_macro()), "{device}");
        assert_eq!(device.takes_inline_pictures(), **device != EDIP320);
    }
}

#[test]
fn meanings_ascend_within_the_range_and_cover_every_mode() {
    for (device, command) in each_command() {
        for param in &command.params {
            let place = format!("{device} #{} {}", command.letters, param.name);
            let range = param.range(Orientation::Unknown);
            let values: Vec<_> = param.meanings.iter().map(|meaning| meaning.value).collect();
            assert!(values.is_sorted_by(|a, b| a < b), "{place}");
            assert!(values.iter().all(|value| range.contains(*value)), "{place}");
            let modes = [
                "mode", "style", "angle", "position", "blink", "playback", "kind", "on",
            ];
            if modes.contains(&param.name) {
                assert_eq!(
                    values,
                    Vec::from_iter(range.spans().iter().cloned().flatten()),
                    "{place}"
                );
            }
        }
    }
}

#[test]
fn a_value_means_what_its_own_datasheet_says() {
    let explained = |name, letters, index: usize| {
        let command = Device::find(name).unwrap().command(letters).unwrap();
        command.params[index].explanation()
    };
    let blink = "0 = steady, 1 = on and off, 2 = inverting";
    assert_eq!(explained("edip240", "UB", 0), blink);
    assert_eq!(
        explained("edip128", "UB", 0),
        format!("{blink}, 3 = off and on")
    );
    assert_eq!(
        explained("edip320", "UB", 0),
        format!("{blink}, 3 = with the pair's second picture")
    );
    assert_eq!(
        explained("edip320", "ML", 0),
        "'A' = all, 'M' = menu, 'N' = normal, 'T' = touch"
    );
    assert_eq!(
        explained("edip240", "QZ", 0),
        "tenths of a second; 0 = no blinking"
    );
    assert_eq!(explained("edip240", "GP", 1), "");
}

#[test]
fn only_the_ediptft70_has_the_keyboard_commands() {
    let own = each_command().filter(|(_, command)| command.topic == Topic::Keyboard);
    let letters = own.map(|(device, command)| {
        assert_eq!(
            (device, command.evidence),
            (&EDIPTFT70, Evidence::Documented)
        );
        command.letters
    });
    assert_eq!(
        Vec::from_iter(letters).join(" "),
        "FK FS KE FF FY KF KL KO KB KP"
    );
}
