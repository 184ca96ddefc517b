//! The formatter, with the tables of commands and directives as its vocabulary.

use kitc_device::{Command, Device, Kind, Role};
use kitc_syntax::{Nesting, Vocabulary};

use crate::Directive;

/// Changes only blanks within lines. The result is the same for every display.
pub fn format(text: &str) -> String {
    kitc_syntax::format(text, &Tables)
}

struct Tables;

impl Vocabulary for Tables {
    fn has_command(&self, letters: &str) -> bool {
        commands(letters).next().is_some()
    }

    fn takes_values(&self, letters: &str) -> bool {
        commands(letters).all(|command| !command.params.is_empty())
    }

    fn points(&self, letters: &str, count: usize) -> Vec<usize> {
        let takes_count = |command: &&Command| match command.params.last() {
            Some(last) if !last.wire.is_number() => count >= command.params.len(),
            _ => count == command.params.len(),
        };
        let Some(command) = commands(letters).find(takes_count) else {
            return Vec::new();
        };
        let pairs = command.params.windows(2).enumerate();
        pairs
            .filter(|(_, pair)| (pair[0].role, pair[1].role) == (Role::X, Role::Y))
            .map(|(index, _)| index)
            .collect()
    }

    fn directive(&self, word: &str) -> Option<Nesting> {
        let directive = Directive::named(word)?;
        Some(match directive.defines() {
            Some(Kind::Macro(_)) => Nesting::OpensMacro,
            _ if directive.is_part_of_macro() => Nesting::InMacro,
            _ => Nesting::Anywhere,
        })
    }
}

fn commands(letters: &str) -> impl Iterator<Item = &'static Command> {
    Device::all()
        .iter()
        .filter_map(|device| device.command(letters))
}
