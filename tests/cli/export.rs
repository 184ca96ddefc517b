//! What `kitc export` writes is compiled and run.

use std::process::Command;

use crate::sandbox::Sandbox;

/// Would end a comment or a string, start a trigraph, or join two lines.
const TITLE: &[u8] = b"*/ \"x\" ??/\n#error\r\\\xFC1\\";

const SOURCE: &str = r##"eDIP240-7 "*/ ",34,"x",34," ??/",10,"#error",13,"\",252,"1\"
START = 3
Größe = 1
GROESSE = 2
Café = 4
lowest = -2147483647 - 1
self = -5
Project_Title = 6
x = 1
x += 1
!START! = "a",34,"\"
Macro: START
    #DL
TouchMacro: 9
    #DL
"##;

fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("my panel.kmc", SOURCE)
        .kitc(&["build"])
        .succeeds();
    sandbox
}

/// Compiles a program with this command line, and returns what it prints.
pub fn run(sandbox: &Sandbox, compile: &str) -> Vec<u8> {
    let program = sandbox.path(&format!("program{}", std::env::consts::EXE_SUFFIX));
    let mut words = compile.split(' ');
    let mut compiler = Command::new(words.next().unwrap());
    let output = compiler
        .args(words)
        .arg("-o")
        .arg(&program)
        .current_dir(sandbox.path(""))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let output = Command::new(program).output().unwrap();
    assert!(output.status.success());
    output.stdout
}

fn expected_output(sandbox: &Sandbox) -> Vec<u8> {
    [
        b"3 3 9 2 1 4 -2147483648 -5 6 a\"\\ ",
        TITLE,
        &sandbox.read("my panel.EEP"),
    ]
    .concat()
}

#[test]
#[cfg_attr(windows, ignore = "needs gcc")]
fn c_compiles_without_a_warning_and_holds_the_values() {
    let sandbox = project();
    sandbox
        .kitc(&["export", "--prefix", "P", "-o", "panel.h"])
        .succeeds();
    sandbox
        .kitc(&["export", "--upload-file", "-o", "upload.h"])
        .succeeds();
    sandbox
        .kitc(&[
            "export",
            "my panel.EEP",
            "--upload-file",
            "--prefix",
            "E",
            "-o",
            "upload.c",
        ])
        .succeeds();
    insta::assert_snapshot!(sandbox.text("panel.h"));
    sandbox.write(
        "main.c",
        r#"#include <stdio.h>
#include <string.h>
#include "panel.h"
#include "upload.h"
#include "upload.h"
extern const unsigned char E_UPLOAD_FILE[];
extern const unsigned long E_UPLOAD_FILE_SIZE;
int main(void) {
    printf("%d %d %d %d %d %d ", P_START, P_MACRO_START, P_TOUCH_MACRO_9, P_GROESSE, P_GROESSE_2, P_CAFU00C9);
    printf("%d %d %d %s %s", P_LOWEST, P_SELF, P_PROJECT_TITLE_2, P_TEXT_START, P_PROJECT_TITLE);
    fwrite(MY_PANEL_UPLOAD_FILE, 1, MY_PANEL_UPLOAD_FILE_SIZE, stdout);
    return memcmp(E_UPLOAD_FILE, MY_PANEL_UPLOAD_FILE, E_UPLOAD_FILE_SIZE);
}
"#,
    );
    let printed = run(
        &sandbox,
        "gcc -std=c89 -pedantic -Wall -Wextra -Werror main.c upload.c",
    );
    assert!(printed == expected_output(&sandbox));
}

#[test]
fn rust_compiles_without_a_warning_and_holds_the_values() {
    let sandbox = project();
    sandbox.kitc(&["export", "-o", "panel.rs"]).succeeds();
    sandbox
        .kitc(&["export", "--upload-file", "-o", "upload.rs"])
        .succeeds();
    sandbox.write(
        "main.rs",
        r#"pub mod panel;
include!("upload.rs");
use panel::*;
fn main() {
    print!("{START} {MACRO_START} {TOUCH_MACRO_9} {GROESSE} {GROESSE_2} {CAFU00C9} ");
    print!("{LOWEST} {SELF} {PROJECT_TITLE_2} ");
    assert!(PROJECT_DISPLAY == b"eDIP240-7" && UPLOAD_FILE.windows(2).any(|crc| crc == PROJECT_CRC.to_le_bytes()));
    let bytes = [TEXT_START, b" ", PROJECT_TITLE, &UPLOAD_FILE].concat();
    std::io::Write::write_all(&mut std::io::stdout(), &bytes).unwrap();
}
"#,
    );
    assert!(run(&sandbox, "rustc --edition 2021 -D warnings main.rs") == expected_output(&sandbox));
}

#[test]
fn an_image_gives_numbers_without_names() {
    let sandbox = project();
    sandbox
        .kitc(&["export", "my panel.EEP", "-o", "a.rs"])
        .succeeds();
    assert!(
        sandbox
            .text("a.rs")
            .ends_with("pub const MACRO_3: u8 = 3;\npub const TOUCH_MACRO_9: u8 = 9;\n")
    );
}

#[test]
fn a_provisional_array_says_so() {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", "eDIP128-6 \"A\"\nMacro: 1\n#DL\n");
    sandbox
        .kitc(&["export", "--upload-file", "-o", "a.h"])
        .fails(0, "provisional");
    assert!(sandbox.text("a.h").contains("PROVISIONAL"));

    sandbox.kitc(&["build", "-o", "a.EEP"]).succeeds();
    sandbox
        .kitc(&[
            "export",
            "a.EEP",
            "--upload-file",
            "-ob.h",
            "--deny-warnings",
        ])
        .fails(1, "provisional-layout");
}

#[test]
fn wrong_outputs_are_refused() {
    let sandbox = project();
    sandbox
        .kitc(&["export", "-o", "a.txt"])
        .fails(2, "does not tell the language");
    sandbox
        .kitc(&["export", "-o", "a.c"])
        .fails(2, "constants belong in a header");
    sandbox
        .kitc(&["export", "-o", "a.h", "--prefix", "1 x"])
        .fails(2, "must start with a letter");
    sandbox
        .write("my panel.kmc", "eDIP240-7 \"A\"\nInclude <names.h>\n")
        .write("names.h", "A = 1\n");
    sandbox
        .kitc(&["export", "-o", "names.h"])
        .fails(1, "one of the project's own inputs");
}

#[test]
fn a_driver_is_written_into_a_folder_and_replaces_only_its_own_files() {
    let sandbox = project();
    let export = |language| sandbox.kitc(&["export", "--driver", language, "-o", "out"]);
    export("c").succeeds();
    export("c").succeeds();
    let header = sandbox.text("out/my_panel_driver.h");
    assert!(header.contains("without any condition") && header.contains("my_panel_init("));
    let constants = sandbox.text("out/my_panel_constants.h");
    assert!(constants.contains("#define MY_PANEL_MACRO_START 3"));

    sandbox.write("out/mod.rs", "mod mine;\n");
    export("rust").fails(1, "`kitc export` did not write it");
    assert_eq!(sandbox.text("out/mod.rs"), "mod mine;\n");
    assert!(!sandbox.path("out/queue.rs").exists());
}

#[test]
fn a_driver_needs_a_source_a_folder_and_a_prefix_of_its_own() {
    let sandbox = project();
    let export = |rest: &[&str]| sandbox.kitc(&[&["export", "--driver", "c"], rest].concat());
    export(&["my panel.EEP", "-o", "out"]).fails(2, "name its source");
    export(&["-o", "panel.h"]).fails(2, "give -o a folder");
    export(&["-o", "my panel.kmc"]).fails(1, "is a file");
    export(&["-o", "out", "--prefix", "kitc"]).fails(2, "--prefix");
    export(&["-o", "out", "--streams"]).fails(2, "cannot be used with");
    assert!(!sandbox.path("out").exists());
}
