//! `kitc export --streams`

use kitc_device::{Device, EDIP240, EDIP320, EDIPTFT43, KIT129, PLUGL128};
use kitc_link::UploadFile;
use kitc_sim::Machine;

use crate::export::run;
use crate::sandbox::Sandbox;

pub const EXAMPLES: [(&str, &Device); 5] = [
    ("edip240", &EDIP240),
    ("edip320", &EDIP320),
    ("ediptft43", &EDIPTFT43),
    ("kit129", &KIT129),
    ("plug", &PLUGL128),
];

/// An example with the standard fonts in place of its own, since no command can send a font.
pub fn playable(folder: &str) -> Sandbox {
    let sandbox = Sandbox::copy_of(&format!("examples/{folder}"));
    if sandbox.path("fonts.kmi").exists() {
        sandbox.write(
            "fonts.kmi",
            "Include <default_font.kmi>\n'°' = 248\nTitleFont = SWISS30B\nNoteFont = GENEVA10\n",
        );
    }
    sandbox
}

/// A display into which the folder's project has been flashed.
pub fn flashed(sandbox: &Sandbox) -> Machine {
    sandbox.kitc(&["build", "-o", "built"]).succeeds();
    let file = UploadFile::parse(sandbox.read("built")).unwrap();
    Machine::from_image(&file.image().unwrap()).unwrap()
}

#[test]
#[cfg_attr(windows, ignore = "needs gcc")]
fn compiled_with_gcc_the_power_on_stream_draws_each_examples_start_screen() {
    for (folder, device) in EXAMPLES {
        let sandbox = playable(folder);
        let export = ["export", "--streams", "--prefix", "UI", "-o"];
        let exported = sandbox.kitc(&[&export[..], &["ui.h"]].concat()).succeeds();
        assert!(!exported.stderr.contains("provisional"), "{exported:?}");
        sandbox.kitc(&[&export[..], &["ui.c"]].concat()).succeeds();
        let stream = if *device == KIT129 {
            "UI_STREAM_MACRO_START"
        } else {
            "UI_STREAM_POWER_ON_MACRO"
        };
        sandbox.write(
            "main.c",
            format!("#include <stdio.h>\n#include \"ui.h\"\nint main(void) {{ return fwrite({stream}, {stream}_SIZE, 1, stdout) != 1; }}\n"),
        );
        let bytes = run(
            &sandbox,
            "gcc -std=c89 -pedantic -Wall -Wextra -Werror main.c ui.c",
        );
        let mut blank = Machine::blank(device);
        blank.receive(&bytes);
        assert_eq!(blank.take_reports(), []);
        assert!(blank.screen() == flashed(&sandbox).screen(), "{folder}");
    }
}

#[test]
fn names_pages_and_what_is_left_to_the_firmware_are_written_down() {
    let sandbox = Sandbox::new();
    let source = "eDIP320-8 \"t\"\nHOME = 1\nMacro: HOME\n#DL\nMacro: HOME[2]\n#DI\nMacro: 7\n#MK 2\n#MG 1,5\n";
    sandbox.write("ui.kmc", source);
    let run = sandbox
        .kitc(&["export", "--streams", "-o", "ui.rs"])
        .succeeds();
    assert!(
        run.stderr
            .contains("warning[not-played]: macro 7: #MG is left out"),
        "{run:?}"
    );
    let text = sandbox.text("ui.rs");
    for expected in [
        "pub static STREAM_MACRO_HOME: [u8; 3] = [\n    0x1B, 0x44, 0x4C,\n];",
        "pub static STREAM_MACRO_HOME_PAGE_2: [u8; 3] = [\n    0x1B, 0x44, 0x49,\n];",
        "// macro 7; nothing to send; then page 2 is selected; left to the firmware: #MG 1,5\n",
    ] {
        assert!(text.contains(expected), "{text}");
    }
    sandbox
        .kitc(&["export", "--streams", "-o", "denied.h", "--deny-warnings"])
        .fails(1, "error[");
    assert!(!sandbox.path("denied.h").exists());
}

#[test]
fn a_loop_is_refused_and_nothing_is_written() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "ui.kmc",
        "eDIP240-7 \"t\"\nMacro: 1\n#MN 2\nMacro: 2\n#X 1\n#MN 1\n",
    );
    sandbox
        .kitc(&["export", "--streams", "-o", "ui.h"])
        .fails(1, "macro 1 calls itself");
    sandbox
        .kitc(&["export", "--streams", "--upload-file", "-o", "ui.h"])
        .fails(2, "cannot be used with");
    assert_eq!(sandbox.names(), ["ui.kmc"]);
}

#[test]
fn an_image_gives_streams_by_number() {
    let sandbox = Sandbox::new();
    sandbox
        .write("ui.kmc", "eDIP240-7 \"t\"\nTouchMacro: 9\n#DL\n")
        .kitc(&["build"])
        .succeeds();
    sandbox
        .kitc(&["export", "ui.EEP", "--streams", "-o", "ui.h"])
        .succeeds();
    assert!(
        sandbox
            .text("ui.h")
            .contains("#define UI_STREAM_TOUCH_MACRO_9_SIZE 3UL")
    );
}

#[test]
fn a_stream_is_not_named_like_the_size_of_another() {
    let sandbox = Sandbox::new();
    let source = "eDIP240-7\nFONT=1\nFONT_SIZE=2\nMacro: FONT\n#DL\nMacro: FONT_SIZE\n#DS";
    sandbox.write("s.kmc", source);
    sandbox.kitc(&["export", "--streams", "-os.h"]).succeeds();
    let header = sandbox.text("s.h");
    assert!(header.contains("char S_STREAM_MACRO_FONT["), "{header}");
    assert!(
        header.contains("char S_STREAM_MACRO_FONT_SIZE_2["),
        "{header}"
    );
}
