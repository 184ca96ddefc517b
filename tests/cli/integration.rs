//! The examples under examples/integration. `web/hosts.rs` runs their hosts.
#![cfg(unix)]

use std::fs::File;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, SystemTime};

use crate::sandbox::Sandbox;

pub fn example() -> Sandbox {
    Sandbox::copy_of("examples/integration")
}

/// Runs a shell line with this build of kitc first on the path, and returns what it prints.
pub fn shell(sandbox: &Sandbox, line: &str) -> String {
    let folder = Path::new(env!("CARGO_BIN_EXE_kitc")).parent().unwrap();
    let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    let output = Command::new("sh")
        .args(["-c", line])
        .env("PATH", path)
        .current_dir(sandbox.path(""))
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{line}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// Dated ahead, since some build tools see only whole seconds.
fn renumber_a_screen(sandbox: &Sandbox) {
    let include = "display/screens.kmi";
    sandbox.write(
        include,
        sandbox
            .text(include)
            .replace("SCREEN_RUNNING = 2", "SCREEN_RUNNING = 7"),
    );
    let file = File::options()
        .write(true)
        .open(sandbox.path(include))
        .unwrap();
    file.set_modified(SystemTime::now() + Duration::from_secs(2))
        .unwrap();
}

/// `build` makes the host, and leaves the driver in `folder`.
fn assert_follows_an_include(build: &str, folder: &str) {
    let sandbox = example();
    let has_number = |number: u8| {
        let constants = sandbox.text(&format!("{folder}/driver/panel_constants.h"));
        constants.contains(&format!("PANEL_MACRO_SCREEN_RUNNING {number}\n"))
    };
    let host = || {
        shell(&sandbox, build);
        sandbox.read(&format!("{folder}/host"))
    };
    let first = host();
    assert!(has_number(2));
    renumber_a_screen(&sandbox);
    assert!(host() != first && has_number(7));
}

#[test]
fn make_rebuilds_the_host_when_an_include_changes() {
    assert_follows_an_include("make -s -C make", "make/build");
}

#[test]
#[ignore = "needs CMake"]
fn cmake_rebuilds_the_host_when_an_include_changes() {
    let build = "{ test -d build || cmake -S cmake -B build; } && cmake --build build";
    assert_follows_an_include(build, "build");
}

#[test]
fn the_arduino_sketch_compiles() {
    shell(
        &example(),
        "make -s -C make sketch && cd arduino && c++ -std=c++11 -Wall -Wextra -Werror -pedantic \
         -include Arduino.h -c -x c++ panel/panel.ino",
    );
}

#[test]
fn the_ci_script_shows_what_changed_since_a_release() {
    let sandbox = example();
    shell(&sandbox, "sh ci/check.sh display/panel.kmc released");
    renumber_a_screen(&sandbox);
    let printed = shell(
        &sandbox,
        "sh ci/check.sh display/panel.kmc out released/panel.EEP",
    );
    assert!(printed.contains("\n- macro 2 ") && printed.contains("\n+ macro 7 "));
    shell(
        &sandbox,
        "! sh ci/check.sh display/panel.kmc out missing.EEP",
    );
}

#[test]
fn the_ci_script_fails_if_a_key_sends_the_wrong_code() {
    let sandbox = example();
    let source = sandbox.text("display/panel.kmc");
    sandbox.write("display/panel.kmc", source.replace("KEY_START,", "99,"));
    shell(&sandbox, "! sh ci/check.sh display/panel.kmc out");
    let report = sandbox.text("out/junit.xml");
    assert!(report.contains("the display sent `touch 99`"), "{report}");
}

#[test]
fn a_build_script_takes_its_font_from_font_dir() {
    let sandbox = Sandbox::new();
    sandbox
        .write(
            "a.kmc",
            "eDIP240-7\nWinFont: 9, \"DejaVu Sans\", 0,0, 65-70, 16\n",
        )
        .write("regular/font.ttf", dejavu::sans::regular())
        .write("bold/font.ttf", dejavu::sans::bold());
    let build = |fonts: &str| {
        kitc::Build::new(sandbox.path("a.kmc"))
            .font_dir(sandbox.path(fonts))
            .out_dir(sandbox.path("out"))
            .run()
            .map(|built| std::fs::read(built.upload_file()).unwrap())
    };
    // Whatever is installed, the family in the folder hides it.
    assert_ne!(build("regular").unwrap(), build("bold").unwrap());
    sandbox.kitc(&["build", "--font-dir", "bold"]).succeeds();
    assert_eq!(build("bold").unwrap(), sandbox.read("a.EEP"));
    let error = build("absent").unwrap_err().to_string();
    assert!(error.ends_with("there is no such folder"), "{error}");
}
