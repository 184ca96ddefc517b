//! `kitc test`

use kitc_compile::Code;
use quick_xml::events::Event;

use crate::sandbox::{Run, Sandbox, repository};

const PANEL: &str = r#"eDIP240-7
Include <default_constant.kmi>
Include <default_font.kmi>
START = 10
STOP = 11
Alarm = 1
Splash = 2
PowerOnMacro:
    #TA
    #ZF CHICAGO14
    #AT 10,10,110,50, START,0, "CGo"
    #AT 120,10,220,50, STOP,0, "CHalt"
    #BR 1, 20,105,210,125, 0,100, 0,1
    #AB 1
Macro: Alarm
    #ZL 10,70, "Too hot"
Macro: Splash
    #ZL 10,70, "Logo"
    #X 20
    #DL
    #SB "up"
"#;

const WHOLE: &str = r#"touch "Go"                 ; a key by its label, or: touch 60,30
expect touch START
drag 20,115 210,115
expect bar 1 100
host #MN Alarm
wait 1.5
expect text "Too hot"
expect screen alarm.png
"#;

fn panel(scenario: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("panel.kmc", PANEL)
        .write("tests/a.scenario", scenario);
    sandbox
}

fn test(sandbox: &Sandbox, arguments: &str) -> Run {
    let arguments = ["test"].into_iter().chain(arguments.split_whitespace());
    sandbox.kitc(&Vec::from_iter(arguments))
}

/// Each case is a scenario with ` / ` between its lines, and how its first message ends.
#[track_caller]
fn assert_messages(cases: &[(&str, &str)]) {
    let sandbox = panel("");
    for (index, (steps, _)) in cases.iter().enumerate() {
        let path = format!("tests/{index}.scenario");
        sandbox.write(&path, steps.replace(" / ", "\n"));
    }
    let run = test(&sandbox, "--message-format short");
    for (index, (steps, expected)) in cases.iter().enumerate() {
        let name = format!("{}{index}.scenario:", std::path::MAIN_SEPARATOR);
        let mut lines = run.stderr.lines();
        let message = lines.find_map(|line| Some(line.split_once(&name)?.1));
        assert_eq!(message.unwrap_or(""), *expected, "{steps}");
        let has_failed = run.stdout.contains(&format!("FAILED {index}\n"));
        assert_eq!(has_failed, expected.contains("error["), "{steps}");
    }
}

#[test]
fn the_simulator_passes_its_scenarios() {
    let names = Code::ALL.iter().map(|code| code.name());
    let warnings = Vec::from_iter(names.filter(|name| name.starts_with("sim-"))).join(",");
    let entries = std::fs::read_dir(repository().join("tests/simulator")).unwrap();
    let mut folders = Vec::from_iter(entries.map(|entry| entry.unwrap().path()));
    folders.retain(|path| path.is_dir());
    assert!(!folders.is_empty());
    for folder in folders {
        let sandbox = Sandbox::copy_of(folder.to_str().unwrap());
        test(&sandbox, &format!("--deny {warnings}")).succeeds();
    }
}

#[test]
fn a_wrong_code_and_a_dead_slider_fail() {
    let sandbox = panel(WHOLE);
    test(&sandbox, "--update").succeeds();
    let run = test(&sandbox, "").succeeds();
    assert_eq!(run.stdout, "ok     a\n\n1 passed, 0 failed\n");

    sandbox.write("panel.kmc", PANEL.replace("START,0", "STOP,0"));
    let sent = "expected `touch 10`, but the display sent `touch STOP` (`touch 11`)";
    let run = test(&sandbox, "").fails(1, sent);
    assert!(run.stderr.contains("2 │ expect touch START"), "{run:?}");
    assert!(sandbox.path("tests/a.actual.png").exists());

    sandbox.write("panel.kmc", PANEL.replace("#AB 1", ""));
    test(&sandbox, "")
        .fails(1, "expected `bar 1 100`, but the display sent nothing")
        .fails(1, "20,115 meets no touch area");
}

#[test]
fn a_changed_screen_leaves_pictures_until_it_is_updated() {
    let sandbox = panel(WHOLE);
    test(&sandbox, "").fails(1, "`kitc test --update` writes the reference");
    assert!(test(&sandbox, "--update").stdout.contains("alarm.png)"));
    assert!(!test(&sandbox, "--update").stdout.contains("wrote"));
    let reference = sandbox.read("tests/alarm.png");

    sandbox.write("panel.kmc", PANEL.replace("#TA", "#TA\n#GD 5,6,7,6"));
    test(&sandbox, "").fails(1, "alarm.png: 3 pixels, from 5,6 to 7,6");
    let difference = image::load_from_memory(&sandbox.read("tests/a.diff.png")).unwrap();
    let pixels = difference.into_rgb8();
    assert_eq!(pixels.pixels().filter(|at| at.0 == [255, 0, 0]).count(), 3);
    assert_eq!(sandbox.read("tests/alarm.png"), reference);

    test(&sandbox, "--update").succeeds();
    assert_eq!(
        sandbox.read("tests/alarm.png"),
        sandbox.read("tests/a.actual.png")
    );
}

#[test]
fn update_writes_no_picture_that_could_not_pass() {
    let sandbox = panel("expect screen x.png\nmacro Alarm\nexpect screen x.png");
    test(&sandbox, "--update").fails(1, "another screen under this name");
    assert!(!sandbox.path("tests/x.png").exists());

    sandbox
        .write("tests/a.scenario", "expect screen x.png")
        .write("tests/b.scenario", "macro Alarm\nexpect screen x.png");
    test(&sandbox, "--update").fails(1, "another screen under this name");
    test(&sandbox, "a").succeeds();

    sandbox.write("panel.kmc", format!("{PANEL}Picture: 1,<tests/x.png>"));
    test(&sandbox, "b --update").fails(1, "own inputs");
    test(&sandbox, "a --junit tests/a.scenario").fails(1, "own inputs");
    test(&sandbox, "a --junit tests/b.scenario").fails(1, "own inputs");
}

#[test]
fn a_failure_says_what_was_expected_and_what_there_is() {
    let failed = |line, message| format!("{line}:1: error[scenario-failed]: {message}");
    let cases = [
        (
            "touch \"Stop\"",
            failed(
                1,
                "expected a key \"Stop\", but the screen has \"Go\", \"Halt\"",
            ),
        ),
        (
            "host #AT 0,60,50,80,1,0,\"Go\" / touch \"Go\"",
            failed(2, "several keys have the label \"Go\""),
        ),
        (
            "touch 240,0",
            failed(1, "240,0 is off the screen, which is 240×128 pixels"),
        ),
        (
            "drag 20,115 20,128",
            failed(1, "20,128 is off the screen, which is 240×128 pixels"),
        ),
        ("macro 9", failed(1, "the project has no macro 9")),
        (
            "touch \"Go\" / expect nothing",
            failed(
                2,
                "expected nothing, but the display sent `touch START` (`touch 10`)",
            ),
        ),
        (
            "expect text \"Too hot\"",
            failed(
                1,
                "expected the text \"Too hot\", but the screen shows \"Go Halt\"",
            ),
        ),
        (
            "expect no text \"Go\"",
            failed(
                1,
                "expected no text \"Go\", but the screen shows \"Go Halt\"",
            ),
        ),
        (
            "host #SB \"NONE\" / expect bytes \"ON\"",
            failed(
                2,
                "expected `bytes \"ON\"`, but the display sent `bytes \"NONE\"`",
            ),
        ),
        (
            "expect output 1 0",
            failed(1, "expected output 1 to be 0, but it is 1"),
        ),
        (
            "expect outputs 5",
            failed(
                1,
                "expected the output port to be %00000101, but it is %01111111",
            ),
        ),
        (
            "expect buzzer on",
            failed(1, "expected the buzzer to be on, but it is off"),
        ),
        (
            "expect backlight 5",
            failed(1, "expected the backlight to be at 5 %, but it is at 100 %"),
        ),
        (
            "expect warning sim-nesting",
            failed(
                1,
                "expected the warning sim-nesting, but the simulator gave none",
            ),
        ),
    ];
    assert_messages(&Vec::from_iter(
        cases.iter().map(|(steps, message)| (*steps, &**message)),
    ));
}

#[test]
fn responses_are_expected_in_order_and_after_their_own_inputs() {
    let stale = "4:1: error[scenario-failed]: expected `touch 10`, but the display sent `touch STOP` (`touch 11`)";
    let swapped = "4:1: error[scenario-failed]: expected `touch 10`, but the display sent `touch START` (`touch 10`)";
    assert_messages(&[
        (
            "touch \"Go\" / touch \"Halt\" / expect touch START / expect touch STOP / expect nothing",
            "",
        ),
        ("touch \"Go\" / touch \"Halt\" / expect touch STOP", ""),
        (
            "touch \"Go\" / touch \"Halt\" / expect touch STOP / expect touch START",
            swapped,
        ),
        (
            "touch \"Go\" / expect text \"Go\" / touch \"Halt\" / expect touch START",
            stale,
        ),
        (
            "macro Splash / expect no text \"Logo\" / expect bytes \"up\"",
            "",
        ),
        (
            "macro Splash / wait 1.9 / expect text \"Logo\" / expect nothing / wait 0.1 / expect bytes \"up\"",
            "",
        ),
    ]);
}

#[test]
fn a_malformed_line_is_an_error_at_its_place() {
    assert_messages(&[
        ("; nothing", "1:1: error[syntax]: there are no steps"),
        ("tuch 1,1", "1:1: error[syntax]: `tuch` is no step"),
        ("#DL", "1:1: error[syntax]: this line names no step"),
        (
            "expect",
            "1:1: error[syntax]: this line names no expectation",
        ),
        ("expect no key", "1:1: error[syntax]: `text` is due here"),
        (
            "wait 1 / expect touch STRAT",
            "2:14: error[unknown-constant]: the constant `STRAT` has no value here",
        ),
        (
            "touch 1",
            "1:1: error[wrong-value-count]: this step cannot take 1 value",
        ),
        (
            "drag 1,1 2,2 3",
            "1:1: error[wrong-value-count]: this step cannot take 5 values",
        ),
        (
            "expect touch 256",
            "1:14: error[value-does-not-fit]: 256 cannot be a byte",
        ),
        (
            "expect text \" \"",
            "1:13: error[wrong-value-type]: the text is empty",
        ),
        (
            "expect no text Alarm",
            "1:16: error[wrong-value-type]: a text is due here, in quotes or as a string constant",
        ),
        (
            "wait 3601",
            "1:1: error[value-does-not-fit]: this is no time to wait",
        ),
        (
            "host #MN",
            "1:6: error[wrong-value-count]: #MN takes 1 value, not 0",
        ),
        (
            "host 27,'G'",
            "1:6: error[syntax]: these bytes end in the middle of a command",
        ),
        (
            "analog 1 5",
            "1:1: error[unsupported]: the eDIP240-7 has no analogue inputs",
        ),
        (
            "expect screen ../x.png",
            "1:1: error[syntax]: a reference picture must lie in the scenario's folder, or in a folder below it",
        ),
        (
            "expect screen a.diff.png",
            "1:1: error[syntax]: a failure writes pictures with such names",
        ),
        (
            "version 2 / fly",
            "1:9: error[unsupported]: this scenario has version 2, and this kitc reads up to 1",
        ),
        (
            "\u{FEFF}version 1\r\nhost #ZL 0,60,\"a;b\" ; c\r\nexpect text 'a;b'",
            "",
        ),
        ("host #ZT \"a\"", ""),
    ]);
}

#[test]
fn names_choose_scenarios_and_none_is_a_failure() {
    let sandbox = Sandbox::new();
    sandbox.write("panel.kmc", PANEL);
    test(&sandbox, "").fails(1, "there is no .scenario file in tests");
    sandbox
        .write("tests/good.scenario", "expect nothing")
        .write("tests/bad.scenario", "expect touch 1");
    for arguments in [
        "good",
        "panel.kmc good",
        ". good",
        "tests/good.scenario",
        "../work/tests/good.scenario",
    ] {
        let run = test(&sandbox, arguments).succeeds();
        assert!(run.stdout.starts_with("ok     good\n\n"), "{arguments}");
    }
    let run = test(&sandbox, "").fails(1, "bad.scenario:1:1");
    assert_eq!(
        run.stdout,
        "FAILED bad\nok     good\n\n1 passed, 1 failed\n"
    );
    test(&sandbox, "good god").fails(1, "the scenarios are bad, good");
}

#[test]
fn a_flood_of_warnings_is_cut_short_and_hides_no_failure() {
    let sandbox = panel(&("touch 0,0\n".repeat(1000) + "expect touch 1"));
    let run = test(&sandbox, "").fails(1, "a.scenario:1001:1");
    assert_eq!(run.stderr.matches("[sim-touch-missed]").count(), 20);
}

#[test]
fn source_options_apply() {
    let sandbox = panel("touch \"Go\"\nexpect touch 77\ntouch 0,0");
    test(&sandbox, "-D START=77").succeeds();
    test(&sandbox, "-D START=77 --deny-warnings").fails(1, "0,0 meets no touch area");
}

#[test]
fn text_is_found_in_any_font_and_orientation() {
    let sandbox = panel(
        "expect text \"Да нет\"\nexpect no text \"Нет\"\ntouch \"Я да\"\nexpect touch 1\n\
         touch 5,400\nexpect touch 2\nexpect text \"Tür\"\nexpect text \"да\"",
    );
    sandbox.write("sans.ttf", dejavu::sans::regular()).write(
        "panel.kmc",
        "eDIPTFT43-A\nInclude <default_constant.kmi>\nInclude <default_font.kmi>\n\
         WinFont: 9, <sans.ttf>,-65,0, 32 + $410-$44F, 14\n\
         PowerOnMacro:\n#TA\n#DO 1\n#ZL 0,200,\"Tür\"\n#ZF 9\n#ZL 0,0,\"Да нет\"\n\
         #AE 0,0\n#AF 9\n#AT 0,50,99,99,1,0,\"CЯ да\"\n#AT 0,390,9,410,2,0,\"\"",
    );
    test(&sandbox, "").succeeds();
    sandbox.write("tests/a.scenario", "expect text \"x\"");
    test(&sandbox, "").fails(1, "\"Да нет\", \"Я да\", \"Tür\"");
}

#[test]
fn smooth_text_is_found_until_it_is_covered() {
    let steps = "expect text \"Größe 5\"\nhost #RF 0,0,30,40,1\nexpect no text \"Größe\"";
    let sandbox = panel(steps);
    sandbox.write("sans.ttf", dejavu::sans::regular()).write(
        "panel.kmc",
        "eDIPTFT43-A\nMatte: $000000\nSmoothText: $FFFFFF\nTextFont: 9 <sans.ttf>, 18\n\
         PowerOnMacro:\n#TA\n#ZF 9\n#ZL 0,0,\"Größe 5\"",
    );
    test(&sandbox, "").succeeds();
}

#[test]
fn coverage_lists_what_no_scenario_has_reached() {
    let sandbox = panel("touch \"Go\"\nreset");
    sandbox.write("tests/b.scenario", "macro Alarm\ndrag 20,115 99,115");
    let run = test(&sandbox, "--coverage").succeeds();
    let report = "\nReached 2 of 3 macros, but not:\n  panel.kmc:17: macro 2 (Splash)\n\n\
        Reached 2 of 3 keys and other touch areas, but not:\n  \
        panel.kmc:12: #AT 120,10,220,50, STOP,0, \"CHalt\"\n";
    assert!(run.stdout.contains(report), "{}", run.stdout);
}

/// Each element's name, with the attributes that do not depend on time or the system.
fn elements(xml: &str) -> Vec<String> {
    let (mut reader, mut found) = (quick_xml::Reader::from_str(xml), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Eof => return found,
            Event::Start(tag) | Event::Empty(tag) => {
                let values = ["name", "tests", "failures", "errors"].map(|key| {
                    let value = tag.try_get_attribute(key).unwrap();
                    value.map(|value| format!(" {}", value.unescape_value().unwrap()))
                });
                let name = String::from_utf8_lossy(tag.name().0).into_owned();
                found.push(name + &String::from_iter(values.into_iter().flatten()));
            }
            _ => {}
        }
    }
}

#[test]
fn junit_has_every_scenario_and_keeps_text_as_text() {
    let sandbox = panel("expect nothing");
    sandbox
        .write(
            "tests/b&c.scenario",
            "expect text \"]]></failure><x>\u{1}\"",
        )
        .write("tests/d.scenario", "fly");
    test(&sandbox, "--junit out/report.xml").fails(1, "`fly` is no step");
    let xml = sandbox.text("out/report.xml");
    let expected = [
        "testsuites panel 3 1 1",
        "testsuite panel 3 1 1",
        "testcase a",
        "testcase b&c",
        "failure",
        "testcase d",
        "error",
    ];
    assert_eq!(elements(&xml), expected);
    assert!(
        xml.contains("&lt;x&gt;?") && !xml.contains('\u{1}'),
        "{xml}"
    );

    sandbox.write("panel.kmc", "eDIP240-7\n#QQ");
    test(&sandbox, "--junit out/report.xml").fails(1, "no command #QQ");
    let xml = sandbox.text("out/report.xml");
    assert_eq!(elements(&xml)[2..], ["testcase panel.kmc", "error"]);
    assert!(xml.contains("no command #QQ"), "{xml}");
}
