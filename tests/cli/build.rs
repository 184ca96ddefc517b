//! `kitc build` and `kitc check`: what they write and print.

use crate::sandbox::Sandbox;

const HELLO: &str = "eDIP240-7 \"Hello\"\nPowerOnMacro:\n#GD 0,0,9,9\n";

#[test]
fn the_vectors_build_to_their_expected_files() {
    for (folder, built, expected) in [
        ("edip240", "oven.EEP", "oven.expected.EEP"),
        ("ediptft43", "gauge.DF", "gauge.expected.DF"),
    ] {
        let sandbox = Sandbox::copy_of(&format!("tests/vectors/{folder}"));
        let run = sandbox.kitc(&["build"]).succeeds();
        assert_eq!(run.stderr, "");
        assert!(
            sandbox.read(built) == sandbox.read(expected),
            "{built} differs"
        );
    }
}

#[test]
fn a_build_prints_memory_use_by_kind() {
    let run = Sandbox::copy_of("tests/vectors/edip240")
        .kitc(&["build"])
        .succeeds();
    let lines: Vec<_> = run
        .stdout
        .lines()
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    assert_eq!(
        lines,
        [
            "Built oven.EEP for the eDIP240-7",
            "system 3638 bytes",
            "2 fonts 730 bytes",
            "1 picture 41 bytes",
            "1 macro 43 bytes",
            "1 touch macro 13 bytes",
            "1 menu macro 3 bytes",
            "used 4468 bytes",
            "free 28300 bytes",
        ]
    );
}

#[test]
fn check_writes_nothing_and_quiet_prints_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.kmc",
        format!("{HELLO}SIMULATION\nExportMacro: 3\nMacro: 1\n#DL\n"),
    );
    assert!(
        sandbox
            .kitc(&["check"])
            .succeeds()
            .stderr
            .contains("kitc sim")
    );
    assert_eq!(sandbox.names(), ["a.kmc"]);
    let run = sandbox.kitc(&["build", "--quiet"]).succeeds();
    assert_eq!((run.stdout.as_str(), run.stderr.as_str()), ("", ""));
    sandbox.kitc(&["build"]).succeeds();
    assert_eq!(
        sandbox.names(),
        ["Macro_1.bin", "Macro_1.h", "a.EEP", "a.kmc"]
    );
}

#[test]
fn a_failed_build_leaves_the_old_files() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", HELLO).kitc(&["build"]).succeeds();
    let old = sandbox.read("a.EEP");
    sandbox
        .write("a.kmc", format!("{HELLO}#GD 1\n"))
        .kitc(&["build"])
        .fails(1, "wrong-value-count");
    // Here the upload file is sound, and an export cannot be written.
    sandbox
        .write("a.kmc", format!("{HELLO}ExportMacro: 3\nMacro: 1\n#DL\n"))
        .write("Macro_1.h/in-the-way", "");
    sandbox.kitc(&["build"]).fails(1, "cannot write Macro_1.h");
    assert!(sandbox.read("a.EEP") == old);
    assert_eq!(sandbox.names(), ["Macro_1.h", "a.EEP", "a.kmc"]);
}

#[test]
fn the_source_is_the_only_one_in_the_folder() {
    let sandbox = Sandbox::new();
    sandbox.kitc(&["build"]).fails(2, "no .kmc file");
    sandbox
        .kitc(&["build", "a.kmc"])
        .fails(1, "cannot find a.kmc");
    sandbox.write("a.KMC", HELLO).kitc(&["build"]).succeeds();
    sandbox
        .write("b.kmc", HELLO)
        .kitc(&["build"])
        .fails(2, "a.KMC, b.kmc");
    sandbox
        .kitc(&["build", "a.EEP"])
        .fails(1, "a.EEP is not a text file");
}

#[test]
fn a_source_that_a_failed_save_has_spoilt_builds_nothing() {
    for (source, message) in [
        ("", "a.kmc is empty"),
        ("\u{FEFF}\r\n\u{1A}", "a.kmc is empty"),
        ("eDIP240-7\r\n; x\0\r\na = 1", "its line 2 holds a NUL"),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .write("a.kmc", source)
            .kitc(&["build"])
            .fails(1, message);
        assert_eq!(sandbox.names(), ["a.kmc"]);
    }
}

#[test]
fn destination_names_the_file_and_o_outranks_it() {
    let sandbox = Sandbox::new();
    sandbox
        .write("p/a.kmc", format!("{HELLO}Destination <OUT\\panel.eep>\n"))
        .write("p/out/keep", "");
    sandbox.kitc(&["build", "p"]).succeeds();
    sandbox
        .kitc(&["build", "p/a.kmc", "-o", "new/b.bin"])
        .succeeds();
    assert!(sandbox.read("p/out/panel.eep") == sandbox.read("new/b.bin"));
}

#[test]
fn a_provisional_image_says_so_in_its_name() {
    let sandbox = Sandbox::new();
    let run = sandbox
        .write("a.kmc", HELLO)
        .kitc(&["build", "--device", "edip320"])
        .succeeds();
    assert!(
        run.stderr.contains("warning[provisional-layout]"),
        "{}",
        run.stderr
    );
    sandbox
        .write("a.kmc", format!("{HELLO}Destination <b.df>\n"))
        .kitc(&["build", "--device", "edip320"])
        .succeeds();
    assert_eq!(
        sandbox.names(),
        ["a.kmc", "a.provisional.DF", "b.provisional.DF"]
    );
}

#[test]
fn a_source_cannot_write_where_it_likes() {
    for (line, reason) in [
        ("Destination <..\\out.eep>", "outside the project's folder"),
        (
            "Destination <new/../../out.eep>",
            "outside the project's folder",
        ),
        (
            "Destination <C:\\Work\\out.eep>",
            "outside the project's folder",
        ),
        ("ExportMacro: 1, <../out.h>", "outside the project's folder"),
        ("Destination <A.KMC>", "own inputs"),
        ("Include <b.h>\nExportMacro: 1, <b.h>", "own inputs"),
        ("ExportMacro: 1, <b>", "exists and is no exported macro"),
        ("Destination <Makefile>", "exists and is no upload file"),
        ("Destination <.git/hooks/post-merge>", "hidden"),
        (
            "Destination <m.bin>\nExportMacro: 2, <m.bin>",
            "written twice",
        ),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .write("a.kmc", format!("{HELLO}{line}\nMacro: 1\n#DL\n"))
            .write("b.h", "")
            .write("Makefile", "all:\n");
        sandbox.kitc(&["check"]).fails(1, reason);
        sandbox.kitc(&["build"]).fails(1, reason);
        assert_eq!(sandbox.names(), ["Makefile", "a.kmc", "b.h"], "{line}");
        assert!(!sandbox.path("../out.eep").exists());
    }
}

#[test]
fn a_trusted_source_can_write_outside_its_folder() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.kmc", format!("{HELLO}Destination <..\\out.eep>\n"))
        .kitc(&["build", "--trust-outputs"])
        .succeeds();
    assert!(sandbox.path("../out.eep").is_file());
    sandbox
        .kitc(&["build", "-o", "a.kmc", "--trust-outputs"])
        .fails(1, "own inputs");
}

#[cfg(unix)]
#[test]
fn links_do_not_lead_outputs_out_of_the_folder() {
    for (link, target, line) in [
        ("out", "..", "Destination <out/x.eep>"),
        ("a.EEP", "../victim", ""),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .write("a.kmc", format!("{HELLO}{line}\n"))
            .write("../victim", "mine");
        std::os::unix::fs::symlink(target, sandbox.path(link)).unwrap();
        sandbox
            .kitc(&["build"])
            .fails(1, "outside the project's folder");
        assert_eq!(sandbox.text("../victim"), "mine");
    }
}

#[cfg(unix)]
#[test]
fn a_device_is_not_read_as_a_file() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.kmc", format!("{HELLO}Include </dev/zero>\n"))
        .kitc(&["check"])
        .fails(1, "a pipe or a device");
}

#[test]
fn the_depfile_lists_every_input() {
    let sandbox = Sandbox::new();
    sandbox
        .write(
            "a.kmc",
            format!("{HELLO}Include <my $ #1.kmi>\nInclude <default_font.kmi>\n"),
        )
        .write("My $ #1.kmi", "");
    sandbox.kitc(&["build", "--depfile", "a.d"]).succeeds();
    assert_eq!(
        sandbox.text("a.d"),
        "a.EEP: \\\n  My\\ $$\\ \\#1.kmi \\\n  a.kmc\n\nMy\\ $$\\ \\#1.kmi:\na.kmc:\n"
    );
}

#[test]
fn wrong_options_exit_with_2() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", HELLO);
    sandbox
        .kitc(&["build", "--device", "eDIP250"])
        .fails(2, "eDIP240-7");
    sandbox
        .kitc(&["build", "-D", "V=1.2"])
        .fails(2, "NAME=\"some text\"");
    sandbox
        .kitc(&["build", "--library", "nowhere"])
        .fails(2, "no such folder");
    sandbox
        .kitc(&["build", "--allow", "syntax"])
        .fails(2, "off-screen");
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(
            Sandbox::new()
                .kitc(&["completions", shell])
                .succeeds()
                .stdout
                .contains("deny-warnings")
        );
    }
}

#[test]
fn a_name_that_cannot_be_meant_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", HELLO);
    sandbox
        .kitc(&["build", "-o", "out/"])
        .fails(1, "cannot write out/: that names a folder");
    sandbox
        .kitc(&["build", "--depfile", "./a.EEP"])
        .fails(2, "./a.EEP would be written twice");
    sandbox
        .kitc(&["preview", "-o", "a.JPG"])
        .fails(2, "a preview is a PNG file");
    assert_eq!(sandbox.names(), ["a.kmc"]);
}

#[test]
fn a_source_and_its_upload_file_are_not_taken_for_each_other() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", HELLO).kitc(&["build"]).succeeds();
    sandbox
        .kitc(&["inspect", "a.kmc"])
        .fails(1, "a.kmc is a source, not an upload file");
    for [command, flag, value] in [
        ["flash", "--port", "./absent"],
        ["run", "--port", "./absent"],
        ["preview", "-o", "a.png"],
        ["export", "-o", "a.h"],
    ] {
        sandbox
            .kitc(&[command, "a.EEP", "-D", "SERIAL=7", flag, value])
            .fails(2, "-D cannot change a.EEP");
    }
}

#[test]
fn options_that_cannot_change_an_image_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "eDIPTFT43-A\nMacro: 1\n#DL");
    sandbox.kitc(&["build"]).succeeds();
    let slots = ["--slots", "string=15,macros=7"];
    for command in [
        ["flash", "a.DF", "--port", "./absent"],
        ["export", "a.DF", "--upload-file", "-oa.h"],
    ] {
        sandbox
            .kitc(&[&command[..], &slots].concat())
            .fails(2, "--slots cannot change a.DF");
    }
    sandbox
        .kitc(&["preview", "a.DF", "-oa.png", "--device", "eDIP240-7"])
        .fails(1, "not for the eDIP240-7");
}

#[test]
fn a_header_that_only_speaks_of_macros_is_not_replaced() {
    let sandbox = Sandbox::new();
    let header = "/* Helper macros for the keypad */\n#define KEYS 4\n";
    sandbox.write("keys.h", header);
    sandbox.write("a.kmc", "eDIP240-7\nExportMacro: 1, <keys>\nMacro: 1\n#DL");
    sandbox.kitc(&["build"]).fails(1, "unsafe-output");
    assert_eq!(sandbox.text("keys.h"), header);
}
