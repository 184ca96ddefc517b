//! Finding a command in a display's table.

use crate::{Command, Device, Op};

/// What can be said about letters that a display does not know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownCommand {
    /// The displays that have a command with these letters.
    pub elsewhere: Vec<&'static Device>,
    /// The command here that does the same, else the one that is most alike.
    pub nearest: Option<&'static Command>,
}

impl Device {
    /// The command with exactly these letters, in either case.
    pub fn command(&self, letters: &str) -> Option<&'static Command> {
        let mut commands = self.commands().iter();
        commands.find(|command| command.letters.eq_ignore_ascii_case(letters))
    }

    /// The longest command that `text` starts with, in either case: `#ZL` for `zlx,y`.
    pub fn command_at(&self, text: &str) -> Option<&'static Command> {
        [2, 1]
            .into_iter()
            .find_map(|length| self.command(text.get(..length)?))
    }

    pub fn command_for(&self, op: Op) -> Option<&'static Command> {
        self.commands().iter().find(|command| command.op == op)
    }

    /// Help for `text`, the part of a line after `#`, which starts with no command here.
    pub fn unknown_command(&self, text: &str) -> UnknownCommand {
        let letters: String = text
            .chars()
            .take(2)
            .take_while(|c| c.is_ascii_alphabetic() || matches!(c, '+' | '@'))
            .map(|c| c.to_ascii_uppercase())
            .collect();
        let (elsewhere, theirs): (Vec<_>, Vec<_>) = Self::all()
            .iter()
            .filter(|device| **device != self)
            .filter_map(|device| Some((*device, device.command(&letters)?)))
            .unzip();
        let same_job = theirs.iter().find_map(|command| {
            std::iter::once(command.op)
                .chain(stand_ins(command.op))
                .find_map(|op| self.command_for(op))
        });
        let nearest = same_job.or_else(|| self.most_alike(&letters, &theirs));
        UnknownCommand { elsewhere, nearest }
    }

    /// Prefers the topic that the letters have elsewhere, then swapped
    /// letters, then the same group letter.
    fn most_alike(&self, letters: &str, theirs: &[&Command]) -> Option<&'static Command> {
        let swapped: String = letters.chars().rev().collect();
        let rank = |command: &&Command| {
            let same_topic = theirs.iter().any(|other| other.topic == command.topic);
            let same_group = command.letters.get(..1) == letters.get(..1);
            (!same_topic, command.letters != swapped, !same_group)
        };
        let one_edit = |command: &&Command| strsim::osa_distance(command.letters, letters) == 1;
        let commands = self.commands().iter().filter(one_edit);
        commands.min_by_key(rank).filter(|_| !letters.is_empty())
    }
}

/// Commands that serve the same end on displays that lack this one.
fn stand_ins(op: Op) -> Vec<Op> {
    use crate::{Align, Lettering};
    match op {
        Op::FillDisplayColour => vec![Op::FillDisplay],
        Op::FillAreaColour => vec![Op::FillArea],
        Op::TextInArea => vec![Op::Text(Align::Centre)],
        Op::VerticalText(_) => vec![Op::Angle(Lettering::Text)],
        Op::Angle(Lettering::Text) => vec![Op::VerticalText(Align::Left)],
        Op::Zoom(Lettering::Text) => vec![Op::Font(Lettering::Text)],
        Op::TextColours(Lettering::Text) => vec![Op::TextMode],
        Op::TextMode => vec![Op::TextColours(Lettering::Text)],
        Op::LineColours => vec![Op::LineMode],
        Op::LineMode => vec![Op::LineColours],
        Op::MoveTo => vec![Op::Point],
        Op::GraphX | Op::GraphY => vec![Op::LineTo],
        Op::FrameBox | Op::RoundedBox | Op::RoundedRectangle => {
            vec![Op::FrameBox, Op::BorderBox, Op::RoundedBox]
        }
        Op::CopyArea => vec![Op::SaveArea],
        Op::SaveArea | Op::PasteArea => vec![Op::CopyArea],
        Op::BlinkArea => vec![Op::BlinkInvert],
        Op::BlinkInvert | Op::ShiftedBlinkInvert => vec![Op::BlinkInvert, Op::BlinkArea],
        Op::Key | Op::Switch | Op::PictureKey | Op::PictureSwitch | Op::MenuKey => {
            vec![Op::Key, Op::FieldKey]
        }
        Op::FieldKey | Op::VerticalFieldKey => vec![Op::Key],
        Op::DeleteTouch => vec![Op::ClearFields],
        Op::Brightness | Op::BrightnessUp | Op::BrightnessDown => {
            vec![Op::Brightness, Op::ToggleBacklight]
        }
        _ => Vec::new(),
    }
}
