//! A file that kitc did not write is kept before an output takes its name.

use std::fs;

use crate::sandbox::{Run, Sandbox};

fn edit(sandbox: &Sandbox, text: &str) {
    sandbox.write("a.kmc", format!("eDIP240-7\nMacro: 1\n#SB \"{text}\"\n"));
}

fn build(sandbox: &Sandbox, text: &str) -> String {
    edit(sandbox, text);
    sandbox
        .kitc(&["build", "--quiet", "--deny-warnings"])
        .succeeds()
        .stderr
}

/// The upload file for this text, made elsewhere, as the vendor's compiler would.
fn made_elsewhere(text: &str) -> Vec<u8> {
    let elsewhere = Sandbox::new();
    build(&elsewhere, text);
    elsewhere.read("a.EEP")
}

fn kept(sandbox: &Sandbox) -> Vec<String> {
    let mut names = sandbox.names();
    names.retain(|name| name.contains(".kept"));
    names
}

fn clear_cache(sandbox: &Sandbox) {
    let _ = fs::remove_dir_all(sandbox.path("../home"));
}

#[test]
fn the_vendors_file_is_kept_once_and_still_opens() {
    let (sandbox, vendor) = (Sandbox::new(), made_elsewhere("vendor"));
    sandbox.write("a.EEP", &vendor);
    let modified = |name| {
        fs::metadata(sandbox.path(name))
            .unwrap()
            .modified()
            .unwrap()
    };
    let date = modified("a.EEP");
    let said = build(&sandbox, "one");
    assert!(said.starts_with("note[output-kept]"), "{said}");
    assert!(said.contains("`kitc diff a.kept.EEP a.EEP`"), "{said}");
    for text in ["two", "three", "one"] {
        assert_eq!(build(&sandbox, text), "");
    }
    assert_eq!(kept(&sandbox), ["a.kept.EEP"]);
    assert_eq!(
        (sandbox.read("a.kept.EEP"), modified("a.kept.EEP")),
        (vendor, date)
    );
    sandbox.kitc(&["inspect", "a.kept.EEP"]).succeeds();
    let diff = sandbox.kitc(&["diff", "a.kept.EEP", "a.EEP"]).fails(1, "");
    assert!(diff.stdout.contains("- #SB \"vendor\""), "{diff:?}");
}

#[test]
fn a_file_that_kitc_reproduced_is_still_the_vendors() {
    let (sandbox, vendor) = (Sandbox::new(), made_elsewhere("same"));
    sandbox.write("a.EEP", &vendor);
    assert_eq!(build(&sandbox, "same"), "");
    sandbox.kitc(&["build", "-o", "other.EEP"]).succeeds();
    assert!(kept(&sandbox).is_empty());
    build(&sandbox, "edited");
    assert_eq!(sandbox.read("a.kept.EEP"), vendor);
}

#[test]
fn editing_and_building_leaves_nothing_behind() {
    let sandbox = Sandbox::new();
    build(&sandbox, "one");
    let committed = sandbox.read("a.EEP");
    edit(&sandbox, "two");
    sandbox.kitc(&["build", "-o", "a.EEP"]).succeeds();
    build(&sandbox, "three");
    // Switching branches brings an older output back.
    sandbox.write("a.EEP", committed);
    build(&sandbox, "four");
    assert_eq!(sandbox.names(), ["a.EEP", "a.kmc"]);
}

#[test]
fn a_cache_that_is_always_empty_costs_one_copy() {
    let sandbox = Sandbox::new();
    for text in ["one", "two", "three", "four"] {
        clear_cache(&sandbox);
        build(&sandbox, text);
    }
    assert_eq!(kept(&sandbox), ["a.kept.EEP"]);
}

#[test]
fn without_a_cache_the_record_is_in_the_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("../home", "a file, where the cache's folder should be");
    for text in ["one", "two", "three"] {
        assert_eq!(build(&sandbox, text), "");
    }
    assert_eq!(sandbox.names(), [".kitc-outputs", "a.EEP", "a.kmc"]);
}

#[test]
fn a_kept_file_is_neither_replaced_nor_doubled() {
    let sandbox = Sandbox::new();
    for vendor in ["first", "second", "first", "second"] {
        sandbox.write("a.EEP", vendor);
        assert!(build(&sandbox, "ours").contains("output-kept"));
    }
    assert_eq!(kept(&sandbox), ["a.kept-2.EEP", "a.kept.EEP"]);
    assert_eq!(sandbox.text("a.kept.EEP"), "first");
    assert_eq!(sandbox.text("a.kept-2.EEP"), "second");
}

#[test]
fn nothing_is_kept_for_o_a_failed_build_or_a_provisional_file() {
    let sandbox = Sandbox::new();
    sandbox
        .write("a.EEP", "vendor")
        .write("a.kmc", "eDIP240-7\n#?");
    sandbox.kitc(&["build"]).fails(1, "error");
    assert_eq!(sandbox.text("a.EEP"), "vendor");
    edit(&sandbox, "one");
    sandbox.kitc(&["build", "-o", "a.EEP"]).succeeds();
    for text in ["one", "two"] {
        edit(&sandbox, text);
        clear_cache(&sandbox);
        sandbox.kitc(&["build", "--device", "eDIP128-6"]).succeeds();
    }
    assert_eq!(sandbox.names(), ["a.EEP", "a.kmc", "a.provisional.EEP"]);
}

#[test]
fn a_destination_and_exports_are_kept_too() {
    let sandbox = Sandbox::new();
    sandbox
        .write(
            "a.kmc",
            "eDIP240-7\nDestination <b.eep>\nExportMacro: 2, <m.bin>\nMacro: 1\n#DL\n",
        )
        .write("b.eep", "image")
        .write("m.bin", "macro");
    let run = sandbox
        .kitc(&["build", "--message-format", "json"])
        .succeeds();
    let is_note = |line: &str| {
        serde_json::from_str::<serde_json::Value>(line).unwrap()["code"] == "output-kept"
    };
    assert_eq!(run.stderr.lines().filter(|line| is_note(line)).count(), 2);
    assert_eq!(sandbox.text("b.kept.eep"), "image");
    assert_eq!(sandbox.text("m.kept.bin"), "macro");
}

#[test]
fn a_picture_with_the_name_of_the_difference_is_kept() {
    let sandbox = Sandbox::new();
    let preview = |x: u8, flag| -> Run {
        sandbox.write("a.kmc", format!("eDIP240-7\nPowerOnMacro:\n#GP {x},99\n"));
        sandbox.kitc(&["preview", flag, "a.png"])
    };
    preview(1, "-o").succeeds();
    sandbox.write("a.diff.png", "mine");
    preview(2, "--expect").fails(1, "output-kept");
    preview(3, "--expect").fails(1, "preview-differs");
    assert_eq!(kept(&sandbox), ["a.diff.kept.png"]);
    assert_eq!(sandbox.text("a.diff.kept.png"), "mine");
}

#[test]
fn a_build_script_keeps_files_outside_cargos_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("a.EEP", "vendor");
    for text in ["one", "two"] {
        edit(&sandbox, text);
        let build = kitc::Build::new(sandbox.path("a.kmc"));
        build.out_dir(sandbox.path("")).run().unwrap();
    }
    assert_eq!(kept(&sandbox), ["a.kept.EEP"]);
    assert_eq!(sandbox.text("a.kept.EEP"), "vendor");
}

#[cfg(unix)]
#[test]
fn links_lead_neither_the_copy_nor_the_record_elsewhere() {
    let sandbox = Sandbox::new();
    sandbox.write("a.EEP", "vendor").write("../other", "mine");
    for (target, link) in [("../absent", "a.kept.EEP"), ("../other", ".kitc-outputs")] {
        std::os::unix::fs::symlink(target, sandbox.path(link)).unwrap();
    }
    build(&sandbox, "one");
    assert_eq!(sandbox.text("a.kept-2.EEP"), "vendor");
    assert_eq!(sandbox.text("../other"), "mine");
    assert!(!sandbox.path("../absent").exists());
}
