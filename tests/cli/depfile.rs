//! Make and Ninja read the file of `--depfile`, whatever the project's files are called.

use std::fs::{self, File};
use std::process::Command;
use std::time::{Duration, SystemTime};

use crate::sandbox::{Run, Sandbox};

/// Both tools get these exactly.
const PLAIN: &[&str] = &[
    "a b",
    "a#b",
    "a$b",
    "a:b",
    "a%b",
    "a% $#b",
    "a (1),+@!{}~ä]",
];
/// Make gets these exactly, and Ninja may build every time.
const FOR_MAKE: &[&str] = &[
    "a;b",
    "a=b",
    "a|b",
    "a*b",
    "a?b",
    "a[1]b",
    "a&'\"<>^`b",
    "; =|$#[ ]*:",
];
/// Both may build every time.
const UNSPELLABLE: &[&str] = &["a\tb", "a\nb", "a\\ b", "~", "a%[1]", "a%;:"];

/// Whether the tool builds: at first, again at once, after an edit to a file in `folder`, and after
/// that file has gone. A folder can have any name, which a source could not spell.
fn builds(tool: &str, folder: &str) -> [bool; 4] {
    let sandbox = Sandbox::new();
    let include = format!("{folder}/x.kmi");
    let date = |name: &str, time| {
        let file = File::options().write(true).open(sandbox.path(name));
        file.unwrap().set_modified(time).unwrap();
    };
    let (now, minute) = (SystemTime::now(), Duration::from_secs(60));
    // The wildcards must not match the last file in place of the include.
    for (name, text) in [
        ("a.kmc", "eDIP240-7\nInclude <x.kmi>\n"),
        (&include, ""),
        ("a1b/x.kmi", ""),
    ] {
        sandbox.write(name, text);
        date(name, now - minute);
    }
    sandbox
        .write("Makefile", "out: a.kmc\n\ttouch out built\n-include a.d\n")
        .write(
            "build.ninja",
            "rule r\n command = touch out built\n depfile = a.d\nbuild out: r a.kmc\n",
        )
        .kitc(&[
            "build",
            "--library",
            folder,
            "-o",
            "out",
            "--depfile",
            "a.d",
        ])
        .succeeds();
    fs::remove_file(sandbox.path("out")).unwrap();
    let run = || {
        let run = Run::of(Command::new(tool).current_dir(sandbox.path("")));
        assert_eq!(run.status, 0, "{}{run:?}", sandbox.text("a.d"));
        fs::remove_file(sandbox.path("built")).is_ok()
    };
    let (first, again) = (run(), run());
    date(&include, now + minute);
    let after_edit = run();
    fs::remove_file(sandbox.path(&include)).unwrap();
    [first, again, after_edit, run()]
}

fn assert_follows(tool: &str, exactly: &[&str], at_least: &[&str]) {
    for folder in exactly {
        assert_eq!(builds(tool, folder), [true, false, true, true], "{folder}");
    }
    for folder in at_least {
        assert!(
            matches!(builds(tool, folder), [true, _, true, true]),
            "{folder}"
        );
    }
}

#[test]
fn make_follows_a_file_of_any_name() {
    assert_follows("make", &[PLAIN, FOR_MAKE].concat(), UNSPELLABLE);
}

#[test]
fn make_finds_the_rule_of_a_target_of_any_name() {
    for (name, in_makefile) in [
        ("a;b", "a$(strip \\;)b"),
        ("a=b", "a$(strip =)b"),
        ("a%b", "a\\%b"),
    ] {
        let sandbox = Sandbox::new();
        sandbox
            .write("a.kmc", "eDIP240-7\n")
            .write(
                "Makefile",
                format!(
                    "all: {}\n{in_makefile}:\n\t@echo $^\n-include a.d\n",
                    in_makefile.replace("\\%", "%")
                ),
            )
            .kitc(&["build", "-o", name, "--depfile", "a.d"])
            .succeeds();
        fs::remove_file(sandbox.path(name)).unwrap();
        let run = Run::of(Command::new("make").arg("-s").current_dir(sandbox.path("")));
        assert_eq!(run.succeeds().stdout, "a.kmc\n", "{name}");
    }
}

#[test]
#[ignore = "needs Ninja"]
fn ninja_follows_a_file_of_any_name() {
    assert_follows("ninja", PLAIN, &[FOR_MAKE, UNSPELLABLE].concat());
}
