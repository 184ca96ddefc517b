//! The display projects under `examples/`.

use kitc_device::{Device, EDIP240, EDIP320, EDIPTFT43, KIT129, PLUGL128};

use crate::sandbox::Sandbox;

/// The sandbox's project must be for `device`, and draw no warning that its author could avoid.
#[track_caller]
pub fn assert_builds_cleanly(sandbox: &Sandbox, device: &Device) {
    let mut arguments = vec!["build", "--deny-warnings"];
    if kitc_link::Layout::of(device).is_provisional() {
        arguments.extend(["--allow", "provisional-layout"]);
    }
    let run = sandbox.kitc(&arguments).succeeds();
    assert!(
        run.stdout.contains(&format!("for the {device}\n")),
        "{}",
        run.stdout
    );
}

/// How many screens touches reach. The simulator must have nothing to report on the way.
#[track_caller]
pub fn screens(sandbox: &Sandbox) -> usize {
    let arguments = [
        "preview",
        "--all",
        "-o",
        "all.png",
        "--allow",
        "provisional-layout",
    ];
    let run = sandbox.kitc(&arguments).succeeds();
    assert!(!run.stderr.contains("warning"), "{}", run.stderr);
    run.stdout.lines().count()
}

#[test]
fn every_example_builds_cleanly_has_several_screens_and_passes_its_scenarios() {
    for (folder, device) in [
        ("edip240", &EDIP240),
        ("edip320", &EDIP320),
        ("ediptft43", &EDIPTFT43),
        ("kit129", &KIT129),
        ("plug", &PLUGL128),
    ] {
        let sandbox = Sandbox::copy_of(&format!("examples/{folder}"));
        assert_builds_cleanly(&sandbox, device);
        sandbox.kitc(&["fmt", "--check"]).succeeds();
        assert!(screens(&sandbox) >= 4, "{folder}");
        sandbox.kitc(&["test", "--deny-warnings"]).succeeds();
    }
}
