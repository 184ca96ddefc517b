//! Finding displays and commands.

use kitc_device::{Device, EDIP240, EDIPTFT32, EDIPTFT43, Firmware, KIT129, PLUGL128};

#[test]
fn order_codes_find_their_display() {
    for (names, expected) in [
        (
            &[
                "EA eDIP240B-7LWTP",
                "edip240",
                "EDIP240-7",
                "eDIP240J-7LA",
                "EA EVALeDIP240B",
            ][..],
            "eDIP240-7",
        ),
        (&["EA eDIP320J-8LATP", "EA STARTeDIP320B"], "eDIP320-8"),
        (&["EA eDIP128W-6LWTP"], "eDIP128-6"),
        (&["eDIP160B-7LW"], "eDIP160-7"),
        (
            &["EA eDIPTFT43-ATC", "ediptft43", "TFT43", "eDIP TFT43"],
            "eDIPTFT43-A",
        ),
        (&["EA KIT129J-6LWTP", "kit129"], "KIT129-6"),
        (
            &["EA PLUGL128-6GTCZ", "EA PLUGL128G-6TCZ", "EAPLUG128-6"],
            "PLUGL128-6",
        ),
        (&["EA PLUGS102-6GTC"], "PLUGS102-6"),
    ] {
        for name in names {
            assert_eq!(
                Device::find(name).map(|device| device.name),
                Some(expected),
                "{name}"
            );
        }
    }
    for device in Device::all() {
        assert_eq!(Device::find(device.name), Some(*device));
    }
}

#[test]
fn a_wrong_name_gets_the_nearest_ones() {
    let hint = |name| Device::named(name).unwrap_err().hint();
    assert_eq!(hint("eDIP240-8"), "did you mean eDIP240-7?");
    assert_eq!(hint("eDIP2400"), "did you mean eDIP240-7?");
    assert_eq!(hint("edip240_width"), "did you mean eDIP240-7?");
    assert_eq!(hint("eDPITFT43-A"), "did you mean eDIPTFT43-A?");
    assert_eq!(hint("KIT128"), "did you mean KIT129-6?");
    assert_eq!(hint("plug"), "did you mean PLUGL128-6 or PLUGS102-6?");
    for name in ["", "ßü", "nextion"] {
        assert!(
            hint(name).starts_with("the displays are eDIP128-6, "),
            "{name}"
        );
    }
}

#[test]
fn the_version_answer_names_model_and_firmware() {
    for (answer, device, firmware) in [
        (
            "EA eDIP240-7 V1.2 Rev.B\0",
            &EDIP240,
            Some(Firmware::new(1, 2)),
        ),
        (
            "EA eDIPTFT43-A V1.0 Rev.A TP+",
            &EDIPTFT43,
            Some(Firmware::new(1, 0)),
        ),
        ("EAPLUG128-6 V1.1 T+", &PLUGL128, Some(Firmware::new(1, 1))),
        ("EA eDIPTFT32-A", &EDIPTFT32, None),
    ] {
        assert_eq!(Device::from_version(answer), Some((device, firmware)));
    }
    assert_eq!(Device::from_version("EA uniTFT050-A V1.0"), None);
    assert_eq!(
        "14".parse::<Firmware>().unwrap_err().to_string(),
        "`14` is not a firmware version; write it like 1.4"
    );
}

#[test]
fn the_longest_letters_win() {
    let letters = |device: &Device, text| device.command_at(text).map(|command| command.letters);
    assert_eq!(letters(&EDIP240, "zlx,y"), Some("ZL"));
    assert_eq!(letters(&EDIP240, "Xpause"), Some("X"));
    assert_eq!(letters(&KIT129, "FT 3"), Some("FT"));
    assert_eq!(letters(&KIT129, "F 3,1,1"), Some("F"));
    assert_eq!(letters(&KIT129, "Fä"), Some("F"));
    assert_eq!(letters(&EDIPTFT43, "a+1"), Some("A+"));
    assert_eq!(letters(&EDIP240, "Z"), None);
    assert_eq!(letters(&EDIP240, ""), None);
}

#[test]
fn an_unknown_command_is_traced_to_other_displays() {
    let help = |device: &Device, text| {
        let help = device.unknown_command(text);
        let nearest = help
            .nearest
            .map_or(String::new(), |command| command.signature());
        format!("{:?} {nearest}", help.elsewhere)
    };
    assert_eq!(help(&EDIP240, "ue 1,2,3"), "[KIT129-6] #UI x,y,picture");
    assert_eq!(help(&EDIP240, "G 0,0,1,1"), "[KIT129-6] #GD x1,y1,x2,y2");
    assert_eq!(
        help(&EDIP240, "RF0,0"),
        "[eDIPTFT32-A, eDIPTFT43-A, eDIPTFT57-A, eDIPTFT70-A] #RS x1,y1,x2,y2"
    );
    assert_eq!(
        help(&EDIPTFT43, "RT"),
        "[eDIP128-6, eDIP160-7, eDIP240-7, eDIP320-8, PLUGL128-6, PLUGS102-6] #RR x1,y1,x2,y2"
    );
    assert_eq!(help(&EDIP240, "LZ 0,0"), "[] #ZL x,y,\"text\"");
    assert_eq!(help(&EDIP240, "ZK 0,0"), "[] #ZL x,y,\"text\"");
    assert!(help(&EDIP240, "IA").ends_with("] #BA number,value"));
    assert!(help(&EDIP240, "TJ").ends_with("] #TV"));
    assert!(help(&EDIPTFT43, "QI").ends_with("] "), "it cannot blink");
    assert!(help(&KIT129, "GD 0,0,1,1").ends_with("] #G x1,y1,x2,y2"));
    assert_eq!(help(&EDIP240, "5"), "[] ");
}
