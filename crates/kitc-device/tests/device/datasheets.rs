//! Every example that a datasheet gives in bytes, beside what its text says
//! that the bytes do.

use std::{env, fs, path::Path};

use kitc_device::{
    DecodeError, Device, EDIP128, EDIP240, EDIP320, EDIPTFT32, EDIPTFT43, Item, KIT129,
    Orientation, PLUGL128,
};

use crate::{hex, source};

#[track_caller]
fn assert_means(device: &Device, bytes: &[u8], meaning: &str) {
    let calls = device.decode_macro(bytes).expect(meaning);
    assert_eq!(source(&calls), meaning);
    let encoded = calls.iter().flat_map(|call| call.encode().expect(meaning));
    assert_eq!(encoded.collect::<Vec<_>>(), bytes, "{meaning}");
    for call in calls {
        assert_eq!(call.out_of_range(Orientation::Landscape), [], "{call}");
    }
}

const KIT_EXAMPLES: &[(&str, &str)] = &[
    (
        "1B 54 48 03 09 41 02 53 54 4F 50 00",
        r#"#TH 3,9,65,2,"STOP""#,
    ),
    ("1B 5A 4C 07 03 54 65 73 74 00", r#"#ZL 7,3,"Test""#),
    ("1B 42 4F 01 04 02 09 1E 04 14 01", "#BO 1,4,2,9,30,4,20,1"),
    ("1B 42 01 0A", "#B 1,10"),
    ("1B 44 4C", "#DL"),
    ("1B 44 49", "#DI"),
    ("1B 44 53", "#DS"),
    ("1B 44 41", "#DA"),
    ("1B 46 54 03", "#FT 3"),
    ("1B 48 00 00 1F 0F", "#H 0,0,31,15"),
    ("1B 4A 0A", "#J 10"),
    ("1B 4B 41 01", "#KA 1"),
    ("1B 4B 44 01", "#KD 1"),
    ("1B 4C 03 03", "#L 3,3"),
    ("1B 4D 4E 0F", "#MN 15"),
    ("1B 4D 41 01 03 05", "#MA 1,3,5"),
    ("1B 4F 03 05", "#O 3,5"),
    ("1B 51 43 01", "#QC 1"),
    ("1B 51 44 00 0F 07 10", "#QD 0,15,7,16"),
    ("1B 51 5A 03", "#QZ 3"),
    ("1B 52 52 15 08 30 25", "#RR 21,8,48,37"),
    ("1B 52 4E 06 02 26 13", "#RN 6,2,38,19"),
    ("1B 44 53 1B 52 4C 06 04 28 19", "#DS #RL 6,4,40,25"),
    ("1B 52 49 00 00 17 1B", "#RI 0,0,23,27"),
    ("1B 52 53 09 05 16 16", "#RS 9,5,22,22"),
    ("1B 52 4D 05 01 2D 1A 07", "#RM 5,1,45,26,7"),
    ("1B 52 4F 02 05 12 1E 02", "#RO 2,5,18,30,2"),
    ("1B 52 4A 07 03 23 16 03", "#RJ 7,3,35,22,3"),
    ("1B 53 04 54 45 53 54", r#"#S "TEST""#),
    (
        "1B 54 48 01 01 41 02 54 45 53 54 00",
        r#"#TH 1,1,65,2,"TEST""#,
    ),
    (
        "1B 54 56 02 02 42 02 54 45 53 54 00",
        r#"#TV 2,2,66,2,"TEST""#,
    ),
    ("1B 54 52", "#TR"),
    ("1B 54 4D 41", "#TM 65"),
    ("1B 54 41 02", "#TA 2"),
    ("1B 54 57", "#TW"),
    ("1B 55 45 02 03 0E", "#UE 2,3,14"),
    ("1B 56 03", "#V 3"),
    ("1B 47 00 00 10 04", "#G 0,0,16,4"),
    ("1B 57 16 1B", "#W 22,27"),
    ("1B 57 30 0F", "#W 48,15"),
    ("1B 58 0A", "#X 10"),
    ("1B 59 52 03", "#YR 3"),
    ("1B 59 57 02 01", "#YW 2,1"),
    ("1B 59 4D 03", "#YM 3"),
    ("1B 59 41 01", "#YA 1"),
    ("1B 59 49 01", "#YI 1"),
    (
        "1B 5A 4C 00 00 4C 65 66 74 7C 4F 6B 00",
        r#"#ZL 0,0,"Left|Ok""#,
    ),
    (
        "1B 5A 5A 19 00 43 65 6E 74 65 72 7C 4F 6B 00",
        r#"#ZZ 25,0,"Center|Ok""#,
    ),
    (
        "1B 5A 52 31 00 52 69 67 68 74 7C 4F 6B 00",
        r#"#ZR 49,0,"Right|Ok""#,
    ),
    (
        "1B 5A 4F 31 00 54 6F 70 7C 4F 6B 00",
        r#"#ZO 49,0,"Top|Ok""#,
    ),
    (
        "1B 5A 4D 31 0F 4D 69 64 7C 4F 6B 00",
        r#"#ZM 49,15,"Mid|Ok""#,
    ),
    (
        "1B 5A 55 31 1F 42 6F 74 7C 4F 6B 00",
        r#"#ZU 49,31,"Bot|Ok""#,
    ),
];

/// The bytes as printed and what they are; then what the text beside them
/// describes, and its bytes.
const KIT_MISPRINTS: &[[&str; 4]] = &[
    ["1B 44 41", "#DA", "#DE", "1B 44 45"],
    ["1B 46 02 03 04", "#F 2,3,4", "#F 3,3,4", "1B 46 03 03 04"],
    [
        "1B 47 03 14 28 06",
        "#G 3,20,40,6",
        "#G 3,20,50,6",
        "1B 47 03 14 32 06",
    ],
    ["1B 4D 4E 0F", "#MN 15", "#MT 15", "1B 4D 54 0F"],
    ["1B 4D 4E 0F", "#MN 15", "#MP 15", "1B 4D 50 0F"],
    ["1B 54 49 01", "#TI 1", "#TS 1", "1B 54 53 01"],
    ["1B 4A 64", "#J 100", "#YL 100", "1B 59 4C 64"],
];

/// Printed without their ESC.
const KIT_WITHOUT_ESC: &[(&str, &str)] = &[("50 11 0D", "#P 17,13"), ("42 01 14", "#B 1,20")];

#[test]
fn kit_examples_mean_what_their_text_says() {
    for (bytes, meaning) in KIT_EXAMPLES {
        assert_means(&KIT129, &hex(bytes), meaning);
    }
}

#[test]
fn kit_misprints_differ_from_their_text() {
    for [printed, printed_meaning, described, right] in KIT_MISPRINTS {
        assert_means(&KIT129, &hex(printed), printed_meaning);
        assert_means(&KIT129, &hex(right), described);
    }
    for (printed, described) in KIT_WITHOUT_ESC {
        let refusal = Err(DecodeError::Unknown { offset: 0 });
        assert_eq!(KIT129.decode_macro(&hex(printed)), refusal);
        assert_means(&KIT129, &hex(&format!("1B {printed}")), described);
    }
}

/// The examples' headers and lengths, with blank pixels for the vendor's artwork.
#[test]
fn inline_picture_examples_have_their_length() {
    for (device, start, pixels, meaning) in [
        (&KIT129, "1B 55 4C 09 04 0C 0C", 24, "#UL 9,4,{0C0C"),
        (&PLUGL128, "1B 55 4C 27 07 18 18", 72, "#UL 39,7,{1818"),
    ] {
        let bytes = [hex(start), vec![0; pixels]].concat();
        assert_means(
            device,
            &bytes,
            &format!("{meaning}{}}}", "00".repeat(pixels)),
        );
    }
}

#[test]
fn packet_examples_clear_the_screen_and_draw_its_diagonal() {
    for (device, length, line, checksum) in [
        (&EDIP128, 0x0A, "00 00 7F 3F", 0x2A),
        (&EDIP240, 0x0A, "00 00 EF 7F", 0xDA),
        (&EDIPTFT32, 0x0E, "00 00 00 00 3F 01 EF 00", 0x9F),
        (&EDIPTFT43, 0x0E, "00 00 00 00 DF 01 0F 01", 0x60),
    ] {
        let (x, y) = (device.screen.width - 1, device.screen.height - 1);
        let bytes = hex(&format!("1B 44 4C 1B 47 44 {line}"));
        assert_means(device, &bytes, &format!("#DL #GD 0,0,{x},{y}"));
        // The printed length and checksum vouch for the printed bytes.
        let sum = bytes.iter().map(|byte| usize::from(*byte)).sum::<usize>();
        assert_eq!(
            (bytes.len(), (0x11 + length + sum) % 256),
            (length, checksum)
        );
    }
}

/// It is the eDIP240's example, and contradicts the eDIP320's 16-bit coordinates.
#[test]
fn the_edip320_packet_example_is_a_misprint() {
    let printed = hex("1B 44 4C 1B 47 44 00 00 EF 7F");
    assert_eq!(
        EDIP320.decode_macro(&printed),
        Err(DecodeError::Truncated { offset: 3 })
    );
    let right = hex("1B 44 4C 1B 47 44 00 00 00 00 EF 00 7F 00");
    assert_means(&EDIP320, &right, "#DL #GD 0,0,239,127");
}

#[test]
fn ascii_mode_examples_give_their_binary_form() {
    let examples: &[(&Device, &str, &str)] = &[
        (&EDIP128, "#GD0,0,159,103,", "1B 47 44 00 00 9F 67"),
        (&EDIP240, "#GD0,0,239,127,", "1B 47 44 00 00 EF 7F"),
        (
            &EDIPTFT32,
            "#GD0,0,319,239,",
            "1B 47 44 00 00 00 00 3F 01 EF 00",
        ),
        (&EDIPTFT32, "#V@1,3000;", "1B 56 40 01 B8 0B"),
        (
            &EDIPTFT43,
            "#GD0,0,479,271,",
            "1B 47 44 00 00 00 00 DF 01 0F 01",
        ),
        (&EDIPTFT43, "#V@ 1,4000;", "1B 56 40 01 A0 0F"),
        (&PLUGL128, "#V@1,3100;", "1B 56 40 01 1C 0C"),
        (&PLUGL128, "#GD0,0,159,103,", "1B 47 44 00 00 9F 67"),
        (&PLUGL128, "#DZ2,1,", "1B 44 5A 02 01"),
        (&PLUGL128, "#DX1,10,", "1B 44 58 01 0A 00"),
        (&PLUGL128, "#DW10,50,5,50,", "1B 44 57 0A 00 32 05 00 32"),
        (&PLUGL128, "#DV10,5,", "1B 44 56 0A 00 05 00"),
        (&PLUGL128, "#GW117,35,", "1B 47 57 75 23"),
        (
            &PLUGL128,
            "#BR1,10,10,117,30,0,100,1,2,",
            "1B 42 52 01 0A 0A 75 1E 00 64 01 02",
        ),
        (&PLUGL128, "#BA1,60,", "1B 42 41 01 3C"),
        (&PLUGL128, "#AP1,1,", "1B 41 50 01 01"),
        (&PLUGL128, "#AD0,0,127,63,2,", "1B 41 44 00 00 7F 3F 02"),
    ];
    for (device, text, binary) in examples {
        let decoded = device.decode(text.as_bytes()).expect(text);
        let Item::Call(call) = decoded.item else {
            panic!("{text} is no call")
        };
        assert_eq!(
            (decoded.length, call.encode()),
            (text.len(), Ok(hex(binary))),
            "{text}"
        );
    }
}

/// The rest of its chapter of examples, with the separators that a host must send.
#[test]
fn plug_examples_are_whole_commands_within_range() {
    let examples = "#DX0,5, #DZ1,1, #DZ3,1, #GD10,10,117,53, #GD10,10,30,20, #GW40,45, #GW55,30, \
        #GR10,10,117,53, #RM10,10,117,53,2, #RO10,10,117,53,2, #RR10,10,117,53,15, #ZF6, \
        #ZL10,20,Left\r #ZC63,20,Center\r #ZR117,20,Right\r #UZ2,2, #UI17,0,1, #AB1, #NF2, #AF2, \
        #ND10,10,1,Item1|Item2|Item3\r #NN #AM10,10,50,25,0,0,1,UCMenu|Item1|Item2|Item3\r \
        #AE9, #AT39,14,89,39,1,0,Key\r #AR1, #AJ10,10,1,1,0,RButton\r #AR0,";
    for text in examples.split(' ') {
        let decoded = PLUGL128.decode(text.as_bytes()).expect(text);
        let Item::Call(call) = decoded.item else {
            panic!("{text} is no call")
        };
        assert_eq!(decoded.length, text.len(), "{text}");
        assert_eq!(call.out_of_range(Orientation::Landscape), [], "{text}");
    }
}

fn datasheet(name: &str) -> String {
    let folder = env::var_os("KITC_VENDOR_FILES").expect("KITC_VENDOR_FILES names a folder");
    fs::read_to_string(Path::new(&folder).join("reference").join(name)).expect(name)
}

#[test]
#[ignore = "needs the vendor's files"]
fn no_kit_example_is_left_out() {
    let text = datasheet("kit129-6.de.md").replace('\\', "");
    let known = KIT_EXAMPLES.iter().map(|example| example.0);
    let known: Vec<_> = known
        .chain(KIT_MISPRINTS.iter().map(|m| m[0]))
        .map(hex)
        .collect();
    let words: Vec<_> = text.split_whitespace().collect();
    let byte = |word: &&str| u8::from_str_radix(word.strip_prefix('$')?, 16).ok();
    let runs = words.chunk_by(|a, b| byte(a).is_some() && byte(b).is_some());
    let examples = runs.map(|run| run.iter().filter_map(byte).collect::<Vec<_>>());
    let examples: Vec<_> = examples
        .filter(|bytes| bytes.starts_with(&[0x1B]) && bytes.len() > 1)
        .collect();
    assert!(examples.len() > 50, "found only {}", examples.len());
    for bytes in examples {
        let calls = KIT129
            .decode_macro(&bytes)
            .expect("an example is whole commands");
        let is_known = |bytes: &[u8]| known.iter().any(|example| example == bytes);
        let each_known = calls.iter().all(|call| is_known(&call.encode().unwrap()));
        assert!(
            is_known(&bytes) || each_known || bytes.starts_with(b"\x1bUL"),
            "{}",
            source(&calls)
        );
    }
}

/// Its dump fills five rows of 16 bytes, one more than the command takes.
#[test]
#[ignore = "needs the vendor's files"]
fn the_plugs_picture_example_is_one_command() {
    let text = datasheet("plug.de.md");
    let lines = text.lines().filter(|line| !line.trim().is_empty());
    let rows = lines.skip_while(|line| !line.starts_with("1B\t55\t4C"));
    let dump: Vec<_> = rows.take(5).flat_map(hex).collect();
    let decoded = PLUGL128.decode(&dump).expect("a whole command");
    assert_eq!((dump.len(), decoded.length), (80, 79));
    let Item::Call(call) = decoded.item else {
        panic!("the example is no call")
    };
    assert_eq!(call.numbers()[..2], [39, 7]);
    assert_eq!(call.encode().as_deref(), Ok(&dump[..79]));
}

#[test]
#[ignore = "needs the vendor's files"]
fn the_plug_has_the_commands_of_its_datasheets_overview() {
    let text = datasheet("plug.de.md");
    let first_cells = text.lines().filter_map(|line| line.split_once('\t'));
    let listed = first_cells.filter(|(_, meaning)| !meaning.trim().is_empty());
    let listed = listed.filter_map(|(cell, _)| cell.strip_prefix('#'));
    let mut listed: Vec<_> = listed.filter(|letters| letters.len() <= 2).collect();
    // The chapter on blinking names this one.
    listed.push("DG");
    let mut ours: Vec<_> = PLUGL128
        .commands()
        .iter()
        .map(|command| command.letters)
        .collect();
    listed.sort_unstable();
    ours.sort_unstable();
    assert_eq!(ours, listed);
}
