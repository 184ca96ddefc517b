//! `--depfile`: what a build read, as a rule for Make. Ninja and CMake read the same file.
//!
//! Make gets every name exactly. Ninja undoes only the escapes of a space, `#`, `$` and `:`, so with
//! any other it looks for a file that is not there, and builds every time. That is slow but right.

use std::path::{MAIN_SEPARATOR, Path};

use crate::host::files::real_path;
use crate::input::Project;

/// Stands for a name that cannot be spelt. No such file exists, so the target is never up to date.
const ALWAYS: &str = "kitc-always-builds";

/// Each input is also a target, so that removing one from the project does not stop Make.
pub fn depfile(target: &Path, project: &Project) -> String {
    let target_folder = real_path(target).parent().map(Path::to_owned);
    // Writing the target touches its folder, which would make it stale for ever.
    let folders = project
        .input_folders
        .iter()
        .filter(|folder| Some(real_path(folder)) != target_folder);
    let (mut prerequisites, mut empty_rules) = (String::new(), String::new());
    for path in project.inputs.iter().chain(folders) {
        let name = Some(text_of(path)).filter(|name| can_be_spelt(name));
        let name = escape(name.as_deref().unwrap_or(ALWAYS));
        // A bar is special among the prerequisites only. Ninja insists that both spellings hold the
        // same words, and sees the backslash as a word of its own when a function gives it.
        prerequisites += &format!(" \\\n  {}", name.replace('|', "$(strip \\)|"));
        // With `%` the rule is a pattern, and a pattern counts only if it has a recipe.
        let recipe = if name.contains('%') { " ;" } else { "" };
        empty_rules += &format!("{name}:{recipe}\n");
    }
    let target = escape(&text_of(target)).replace('%', "\\%");
    format!("{target}:{prerequisites}\n\n{empty_rules}")
}

fn text_of(path: &Path) -> String {
    path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// Make has no dependable escape for these. It reads `~` as a home folder, `define` as a directive
/// and names such as `.IGNORE` as settings, and most escapes do not work in a pattern.
fn can_be_spelt(name: &str) -> bool {
    let is_setting = matches!(name.as_bytes(), [b'.', b'A'..=b'Z', ..]) && !name.contains('/');
    !(name.contains(|c: char| c.is_control() || matches!(c, '\\' | char::REPLACEMENT_CHARACTER))
        || name.ends_with([' ', ':', '&'])
        || name.starts_with('~')
        || name == "define"
        || name.contains('%') && name.contains(['*', '?', '[', ';', '=', '|', ':'])
        || is_setting)
}

fn escape(name: &str) -> String {
    let mut escaped = String::new();
    for character in name.chars() {
        match character {
            '$' => escaped += "$$",
            // Make looks for these two before it undoes escapes, so a function call hides them.
            ';' => escaped += "$(strip \\;)",
            '=' => escaped += "$(strip =)",
            // On Windows a colon follows a drive's letter, and Make knows that.
            ':' if cfg!(windows) => escaped.push(character),
            ' ' | '#' | ':' | '*' | '?' | '[' => escaped.extend(['\\', character]),
            _ => escaped.push(character),
        }
    }
    escaped
}
