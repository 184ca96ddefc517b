//! The client's settings. Each is an option of `kitc check`, under its field's name in camel case.

use clap::{Arg, CommandFactory, Parser};
use serde_json::Value;

use crate::input::SourceArgs;
use crate::outputs::OutputArgs;

#[derive(Default, Parser)]
#[command(no_binary_name = true, disable_help_flag = true)]
pub struct Settings {
    #[command(flatten)]
    pub source: SourceArgs,
    #[command(flatten)]
    pub outputs: OutputArgs,
}

impl Settings {
    /// A wrong value is left out, and gets a complaint. Unknown names belong to the client.
    pub fn read(values: &Value) -> (Self, Vec<String>) {
        let values = values.get("kitc").unwrap_or(values);
        let (mut arguments, mut complaints) = (Vec::new(), Vec::new());
        let mut settings = Self::default();
        for option in Self::command().get_arguments() {
            let name = camel_case(option.get_id().as_str());
            for argument in as_arguments(option, &values[&name]) {
                arguments.push(argument);
                match Self::try_parse_from(&arguments) {
                    Ok(parsed) => settings = parsed,
                    Err(error) => {
                        arguments.pop();
                        let error = error.to_string();
                        let reason = error.lines().next().unwrap_or_default();
                        let reason = reason.trim_start_matches("error: ");
                        complaints.push(format!("kitc ignores the setting `{name}`: {reason}"));
                    }
                }
            }
        }
        (settings, complaints)
    }
}

fn as_arguments(option: &Arg, value: &Value) -> Vec<String> {
    let flag = format!("--{}", option.get_long().unwrap_or_default());
    match value {
        Value::Null | Value::Bool(false) => Vec::new(),
        Value::Bool(true) => vec![flag],
        Value::Array(values) => values
            .iter()
            .flat_map(|one| as_arguments(option, one))
            .collect(),
        // Lua cannot tell an empty list from an empty object.
        Value::Object(fields) if fields.is_empty() => Vec::new(),
        Value::String(text) if text.is_empty() => Vec::new(),
        Value::String(text) => vec![format!("{flag}={text}")],
        other => vec![format!("{flag}={other}")],
    }
}

fn camel_case(name: &str) -> String {
    let mut words = name.split('_');
    let first = words.next().unwrap_or_default().to_owned();
    words.fold(first, |name, word| {
        let (initial, rest) = word.split_at_checked(1).unwrap_or_default();
        name + &initial.to_uppercase() + rest
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The names are promised to users, so a renamed field must not change one.
    #[test]
    fn the_manual_lists_every_setting() {
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/editors.md");
        let manual = std::fs::read_to_string(path).unwrap();
        for option in Settings::command().get_arguments() {
            let (name, flag) = (
                camel_case(option.get_id().as_str()),
                option.get_long().unwrap(),
            );
            let row = format!("| `{name}` | `--{flag}` |");
            assert!(
                manual.contains(&row) || name == "messageFormat",
                "add {row}"
            );
        }
    }
}
