//! What worked with a release keeps working, and what it stored still opens.
//! `tests/promises/README.md` describes the recordings.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use kitc_compile::Code;
use serde::Deserialize;
use serde_json::{Value, json};

use crate::flash::Sim;
use crate::sandbox::{Run, Sandbox, repository};

const RELEASE: &str = "tests/promises/b00a730";
/// The wording in these JSON fields may change.
const FOR_PEOPLE: [&str; 3] = ["message", "hints", "description"];

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Recording {
    run: String,
    status: i32,
    stdout: Option<Value>,
    stderr: Option<Value>,
    #[serde(default)]
    writes: Vec<String>,
}

fn run_in_project(sandbox: &Sandbox, line: &str) -> Run {
    let arguments: Vec<_> = line.split(' ').collect();
    Run::of(
        sandbox
            .command(&arguments)
            .current_dir(sandbox.path("project")),
    )
}

/// The first part of `old` that `new` lacks. New fields and new elements do not matter.
fn lost(old: &Value, new: &Value) -> Option<String> {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => old.iter().find_map(|(key, old)| {
            let loss = match new.get(key) {
                None => Some("it is gone".to_owned()),
                Some(new) if FOR_PEOPLE.contains(&key.as_str()) && same_type(old, new) => None,
                Some(new) => lost(old, new),
            };
            loss.map(|loss| format!("{key}: {loss}"))
        }),
        (Value::Array(old), Value::Array(new)) => {
            let mut rest = new.iter();
            let (index, old) = (old.iter().enumerate())
                .find(|(_, old)| !rest.any(|new| lost(old, new).is_none()))?;
            let loss = new.get(index).and_then(|new| lost(old, new));
            Some(format!(
                "{index}: {}",
                loss.unwrap_or(format!("{old} is gone"))
            ))
        }
        _ => (old != new).then(|| format!("{old} became {new}")),
    }
}

fn same_type(a: &Value, b: &Value) -> bool {
    std::mem::discriminant(a) == std::mem::discriminant(b)
}

/// Each definition in C or Rust. An array with its lines counts as one.
fn definitions(code: &str) -> Value {
    let code = code.replace("\r\n", "\n").replace("\n ", " ");
    let is_code = |line: &&str| !line.is_empty() && !line.starts_with('/');
    code.lines().filter(is_code).collect()
}

#[test]
fn commands_give_the_same_statuses_json_images_and_code() {
    let sandbox = Sandbox::copy_of(RELEASE);
    let mut losses = Vec::new();
    for line in sandbox.text("runs.jsonl").lines() {
        let old: Recording = serde_json::from_str(line).unwrap();
        let new = run_in_project(&sandbox, &old.run);
        let mut note = |loss: Option<String>| {
            losses.extend(loss.map(|loss| format!("kitc {}: {loss}", old.run)))
        };
        note(lost(&old.status.into(), &new.status.into()));
        for (old, text) in [(&old.stdout, &new.stdout), (&old.stderr, &new.stderr)] {
            let values = serde_json::Deserializer::from_str(text).into_iter::<Value>();
            note(
                old.as_ref()
                    .and_then(|old| lost(old, &values.map(Result::unwrap).collect())),
            );
        }
        for name in &old.writes {
            let paths = ["written", "project"].map(|folder| format!("{folder}/{name}"));
            if [".h", ".c", ".rs"].iter().any(|end| name.ends_with(end)) {
                let [old, new] = paths.map(|path| definitions(&sandbox.text(&path)));
                note(lost(&old, &new));
            } else {
                let [old, new] = paths.map(|path| sandbox.read(&path));
                note((old != new).then(|| format!("{name} has other bytes")));
            }
        }
    }
    assert!(losses.is_empty(), "\n{}", losses.join("\n"));
}

#[test]
fn every_image_opens_whole() {
    let sandbox = Sandbox::copy_of(RELEASE);
    let files = fs::read_dir(sandbox.path("written")).unwrap();
    let mut names: Vec<_> = files
        .map(|file| file.unwrap().file_name().into_string().unwrap())
        .collect();
    names.retain(|name| name.ends_with(".DF") || name.ends_with(".EEP"));
    assert_eq!(names.len(), 15);
    for name in names {
        let run = sandbox
            .kitc(&["decompile", &format!("written/{name}"), "-o", &name])
            .succeeds();
        assert!(run.stdout.contains("byte for byte"), "{name}: {run:?}");
    }
}

#[test]
fn scenarios_of_the_first_version_pass() {
    let sandbox = Sandbox::copy_of("tests/promises/scenario-1");
    let run = sandbox.kitc(&["test"]).succeeds();
    assert!(run.stdout.ends_with("2 passed, 0 failed\n"), "{run:?}");
}

/// What a caller may rely on in a command's help, one sentence for each fact.
fn accepted(help: &str) -> BTreeSet<String> {
    let (mut facts, mut arguments) = (BTreeSet::new(), 0);
    for line in help.lines().map(str::trim) {
        let head = line.split("  ").next().unwrap();
        let flag = head.split([' ', ',']).find(|word| word.starts_with("--"));
        let name = match flag {
            Some(flag) if line.starts_with('-') => flag.to_owned(),
            _ if line.starts_with(['<', '[']) => {
                arguments += 1;
                format!("argument {arguments}")
            }
            _ => continue,
        };
        let takes = if head.contains('<') || flag.is_none() {
            "a value"
        } else {
            "no value"
        };
        facts.insert(format!("{name} takes {takes}"));
        let listed = |label| {
            line.split_once(label)
                .and_then(|(_, rest)| rest.split_once(']'))
                .map(|(list, _)| list)
        };
        let values = listed("[possible values: ")
            .into_iter()
            .flat_map(|list| list.split(", "));
        facts.extend(values.map(|value| format!("{name} takes {value}")));
        facts.extend(listed("[default: ").map(|value| format!("{name} defaults to {value}")));
        facts.extend(
            head.split_once(", --")
                .map(|(short, _)| format!("{name} is {short}")),
        );
    }
    facts
}

/// The flags that the usage line requires, and how many values.
fn required(help: &str) -> (BTreeSet<&str>, usize) {
    let usage = help
        .lines()
        .find(|line| line.starts_with("Usage:"))
        .unwrap();
    let flags = usage.split(' ').filter(|word| word.starts_with('-'));
    (flags.collect(), usage.matches(" <").count())
}

#[test]
fn every_flag_is_still_accepted_and_no_new_one_is_required() {
    let sandbox = Sandbox::copy_of(RELEASE);
    for old in sandbox.text("flags.txt").split("\n\n") {
        let command = old
            .split_whitespace()
            .nth(2)
            .filter(|word| *word != "<COMMAND>");
        let arguments: Vec<_> = command.into_iter().chain(["-h"]).collect();
        let new = sandbox.kitc(&arguments).succeeds().stdout;
        let gone = &accepted(old) - &accepted(&new);
        assert!(gone.is_empty(), "{command:?} no longer has: {gone:#?}");
        let ((old_flags, old_values), (flags, values)) = (required(old), required(&new));
        assert!(flags.is_subset(&old_flags) && values <= old_values, "{new}");
    }
}

fn text_below(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries
            .map(|entry| text_below(&entry.unwrap().path()))
            .collect(),
        Err(_) => fs::read_to_string(path).unwrap(),
    }
}

#[test]
fn every_code_keeps_its_name_and_severity() {
    let errors_of_commands = ["crates/kitc/src", "crates/kitc-upload/src"]
        .map(|it| text_below(&repository().join(it)))
        .concat();
    let sandbox = Sandbox::copy_of(RELEASE);
    for line in sandbox.text("codes.txt").lines() {
        let (severity, name) = line.split_once(' ').unwrap();
        let now = match Code::from_name(name) {
            Some(code) => code.severity().to_string(),
            // The recorded runs hold this one.
            None if name == "usage" => continue,
            None if errors_of_commands.contains(&format!("\"{name}\"")) => "error".to_owned(),
            None => "gone".to_owned(),
        };
        assert_eq!(now, severity, "{name}");
    }
}

#[test]
fn the_flash_cache_still_serves_a_delta() {
    let sandbox = Sandbox::copy_of(RELEASE);
    let sim = Sim::start(&sandbox, "eDIP240-7", &["--listen", "127.0.0.1:0"], &[]);
    let home = if cfg!(target_os = "macos") {
        "../home/Library/Caches"
    } else {
        "../home"
    };
    let cache = sandbox.path(home).join("kitc");
    fs::create_dir_all(&cache).unwrap();
    fs::rename(sandbox.path("images-v1"), cache.join("images-v1")).unwrap();
    let line = format!("flash any.kmc -DVERSION=2 --delta --port {}", sim.port);
    let run = run_in_project(&sandbox, &line).succeeds();
    assert!(run.stdout.contains("verified (1 of 16 blocks"), "{run:?}");
}

/// A change to a signature or a trait stops this test from compiling.
#[test]
fn the_library_api_is_as_it_was() {
    use kitc::{Build, Built, Error};

    fn is_value<T: Clone + std::fmt::Debug + Send + Sync + 'static>() {}
    fn is_error<T: std::error::Error + Send + Sync + 'static>() {}
    let _ = (is_value::<Build>, is_value::<Built>, is_error::<Error>);
    let _: fn(Build) -> Result<Built, Error> = Build::run;
    let _: [fn(&Built) -> &Path; 2] = [Built::upload_file, Built::rust_module];

    let sandbox = Sandbox::copy_of(RELEASE);
    let built = Build::new(sandbox.path("project/panel.kmc"))
        .out_dir(sandbox.path("out"))
        .device("eDIPTFT43-A")
        .define("HOME", 1)
        .define("HEAT", "7")
        .library(sandbox.path("project"))
        .font_dir(sandbox.path("project").as_path())
        .font_map("Arial", "Verdana")
        .slots("string=7,macros=8")
        .extended_memory()
        .allow("off-screen")
        .deny_warnings()
        .run()
        .unwrap();
    assert_eq!(built.upload_file(), sandbox.path("out/panel.DF"));
    assert_eq!(built.rust_module(), sandbox.path("out/panel.rs"));
    assert_eq!(
        sandbox.read("out/panel.DF"),
        sandbox.read("written/panel.DF")
    );
    let [old, new] =
        ["written/panel.rs", "out/panel.rs"].map(|path| definitions(&sandbox.text(path)));
    assert_eq!(lost(&old, &new), None);
}

#[test]
fn additions_pass_and_removals_and_changes_fail() {
    let old = json!({"a": [1, {"b": null}], "message": ""});
    let passes = |new| lost(&old, &new).is_none();
    assert!(passes(
        json!({"a": [0, 1, {"b": null, "c": 2}], "message": "new", "d": 3})
    ));
    assert!(!passes(json!({"a": [1, {}], "message": ""})));
    assert!(!passes(json!({"a": [2, {"b": null}], "message": ""})));
    assert!(!passes(json!({"a": [{"b": null}, 1], "message": ""})));
    assert!(!passes(json!({"a": [1, {"b": null}], "message": []})));

    let array = |more| definitions(&format!("int a[] = {{\n    1,\n{more}}};\n"));
    assert!(lost(&array(""), &array("    2,\n")).is_some());

    let old = accepted("-f, --form <F> [default: a] [possible values: a, b]");
    let passes = |new| old.is_subset(&accepted(new));
    assert!(passes(
        "-f, --form <X>  Text [default: a] [possible values: a, b, c]\n--new"
    ));
    assert!(!passes("--form <F> [default: a] [possible values: a, b]"));
    assert!(!passes("-f, --form [default: a] [possible values: a, b]"));
    assert!(!passes(
        "-f, --form <F> [default: b] [possible values: a, b]"
    ));
    assert!(!passes("-f, --form <F> [default: a] [possible values: a]"));
}
