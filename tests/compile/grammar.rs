//! Holds the highlighting of `editors/vscode` to the tables.

use kitc_compile::{DIRECTIVES, FUNCTIONS};
use kitc_device::Device;
use regex_lite::Regex;
use serde_json::Value;

fn read(name: &str) -> Value {
    let path = format!("{}/../../editors/vscode/{name}", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// Each pattern, with the scope of its first group or else of its whole match.
struct Rules(Vec<(Regex, String)>);

impl Rules {
    fn named(name: &str) -> Self {
        let grammar = read("syntaxes/kmc.json");
        let rules = grammar["repository"][name]["patterns"].as_array().unwrap();
        let rule = |rule: &Value| {
            let pattern = rule["match"].as_str().or(rule["begin"].as_str());
            let scopes = [&rule["captures"]["1"], &rule["beginCaptures"]["1"], rule];
            let scope = scopes.iter().find_map(|scope| scope["name"].as_str());
            // This engine has no Unicode classes, and the tables' names need none.
            let pattern = pattern
                .unwrap()
                .replace(r"\p{L}", "A-Za-z")
                .replace(r"\p{M}", "");
            let pattern = Regex::new(&format!("^(?:{pattern})")).unwrap();
            (pattern, scope.unwrap().to_owned())
        };
        Self(rules.iter().map(rule).collect())
    }

    /// The first rule that matches must give all of `word`, and no more, this scope.
    #[track_caller]
    fn assert_marks(&self, word: &str, rest: &str, scope: &str) {
        let line = format!("{word}{rest}");
        let found = self.0.iter().find_map(|(pattern, scope)| {
            let groups = pattern.captures(&line)?;
            Some((groups.get(1).or(groups.get(0))?.as_str(), scope.as_str()))
        });
        assert_eq!(
            found,
            Some((word, scope)),
            "see editors/vscode/syntaxes/kmc.json"
        );
    }
}

#[test]
fn every_display_command_and_directive_is_highlighted() {
    let rules = Rules::named("statement");
    for device in Device::all() {
        rules.assert_marks(device.name, " \"title\"", "entity.name.type.display.kmc");
        for command in device.commands() {
            rules.assert_marks(
                &format!("#{}", command.letters),
                " x",
                "keyword.control.command.kmc",
            );
        }
    }
    for directive in DIRECTIVES {
        rules.assert_marks(directive.name, ": 1", "storage.type.directive.kmc");
    }
}

#[test]
fn every_function_is_highlighted() {
    let rules = Rules::named("value");
    for function in FUNCTIONS {
        let mark = if function.gives_text() { "!" } else { "" };
        rules.assert_marks(
            &format!("{mark}{}", function.name),
            "(1)",
            "support.function.kmc",
        );
    }
}

#[test]
fn the_extension_has_the_version_of_kitc() {
    assert_eq!(read("package.json")["version"], env!("CARGO_PKG_VERSION"));
}
