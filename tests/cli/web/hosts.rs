//! The hosts of examples/integration drive their panel in `kitc sim --serial`.

use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::json;

use super::{Process, Served, wait_for};
use crate::integration::{example, shell};
use crate::sandbox::Sandbox;

/// The screen that the compiler and the simulator give when `commands` follow the power-on macro.
fn expected(sandbox: &Sandbox, commands: &str) -> image::RgbImage {
    let source = sandbox.text("display/panel.kmc");
    let start = "    #MN SCREEN_IDLE\n";
    let source = source.replace(start, &format!("{start}{commands}\n"));
    sandbox.write("display/expected.kmc", source);
    Served::start(sandbox, &["display/expected.kmc"]).screen()
}

fn assert_drives_the_panel(sandbox: &Sandbox, program: &Path) {
    let mut sim = Served::start(sandbox, &["--device", "eDIP240-7", "--serial"]);
    let mut command = Command::new(program);
    command.arg(sim.process.line("Serial port: "));
    let mut host = Process::start(command.stderr(Stdio::null()));
    host.line("The display is up to date");
    let tap = |x: u8, y: u8| {
        sim.act(json!({"type": "touch-down", "x": x, "y": y}));
        sim.act(json!({"type": "touch-up"}));
    };
    let wait_until_after = |commands: &str| {
        let screen = expected(sandbox, commands);
        wait_for(|| sim.screen() == screen, |is_shown| *is_shown);
    };
    wait_until_after("");
    tap(120, 95);
    wait_until_after("#MN SCREEN_RUNNING");
    tap(120, 80);
    wait_until_after(
        "#MN SCREEN_RUNNING\n#BA BAR_SPEED,50\n#ZF CHICAGO14\n#ZC 120,48,\"Lüfter: 50 %\"",
    );
    tap(120, 110);
    wait_until_after("");
}

#[test]
fn the_c_host_updates_the_display_and_reacts_to_touches() {
    let sandbox = example();
    let flags = "CFLAGS='-std=c99 -Wall -Wextra -Werror -pedantic'";
    shell(&sandbox, &format!("make -s -C make {flags}"));
    shell(&sandbox, "make -q -C make");
    assert_drives_the_panel(&sandbox, &sandbox.path("make/build/host"));
}

/// Its build script would build kitc a second time, so the test does that script's work.
#[test]
fn the_rust_host_updates_the_display_and_reacts_to_touches() {
    let sandbox = example();
    let build = kitc::Build::new(sandbox.path("display/panel.kmc"));
    let built = build.driver().out_dir(sandbox.path("out")).run().unwrap();
    assert_eq!(built.rust_module(), sandbox.path("out/panel.rs"));
    let manifest = sandbox.text("cargo/Cargo.toml");
    let lines = manifest.lines().filter(|line| !line.starts_with("kitc ="));
    sandbox.write("cargo/Cargo.toml", Vec::from_iter(lines).join("\n"));
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("cargo-example");
    let line = format!(
        "export OUT_DIR=\"$PWD/out\" CARGO_TARGET_DIR='{}' && cd cargo && rm build.rs \
         && cargo rustc --offline -- -D warnings",
        target.display()
    );
    shell(&sandbox, &line);
    assert_drives_the_panel(&sandbox, &target.join("debug/host"));
}
