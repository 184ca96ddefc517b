//! Opens a place of the source with the command that the user has named.

use std::process::{Command, Stdio};
use std::str::FromStr;

use super::source::Link;

/// A program and its arguments. No shell sees them, so a file's name stays one word.
#[derive(Clone, Debug)]
pub struct Editor {
    program: String,
    arguments: Vec<String>,
}

impl FromStr for Editor {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let words = shell_words::split(text).map_err(|error| error.to_string())?;
        match words.split_first() {
            Some((program, arguments)) if arguments.iter().any(|word| word.contains("{file}")) => {
                Ok(Self {
                    program: program.clone(),
                    arguments: arguments.to_vec(),
                })
            }
            _ => Err("name a program and {file}, such as 'gvim +{line} {file}'".to_owned()),
        }
    }
}

impl Editor {
    /// `path` is absolute, so no program takes it for an option.
    pub fn open(&self, path: &str, link: &Link) -> Result<(), String> {
        let fill = |word: &String| {
            word.replace("{line}", &link.line.to_string())
                .replace("{column}", &link.column.to_string())
                .replace("{file}", path)
        };
        let mut child = Command::new(&self.program)
            .args(self.arguments.iter().map(fill))
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .spawn()
            .map_err(|error| format!("cannot start {}: {error}; check --editor", self.program))?;
        std::thread::spawn(move || child.wait());
        Ok(())
    }
}
