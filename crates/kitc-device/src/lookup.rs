//! Finding a command in a display's table.

use crate::tables::Table;
use crate::{Align, Command, Device, Direction, Gauge, Lettering, MacroKind, Op, Repeat};

/// What can be said about letters that a display does not know.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownCommand {
    /// The displays that have a command with these letters.
    pub elsewhere: Vec<&'static Device>,
    /// The command here that does the same or something like it, else a likely typo.
    pub nearest: Option<&'static Command>,
}

impl Device {
    /// The command with exactly these letters, in either case.
    #[inline]
    pub fn command(&self, letters: &str) -> Option<&'static Command> {
        Table::of(self).find(letters.as_bytes())
    }

    /// The longest command that `text` starts with, in either case: `#ZL` for `zlx,y`.
    #[inline]
    pub fn command_at(&self, text: &str) -> Option<&'static Command> {
        let (table, text) = (Table::of(self), text.as_bytes());
        let find = |length| table.find(text.get(..length)?);
        find(2).or_else(|| find(1))
    }

    /// How many bytes at the start of `text` name a command, which a parser cannot tell by itself.
    pub fn count_letters(&self, text: &str) -> Option<usize> {
        Some(self.command_at(text)?.letters.len())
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
                .chain(substitutes(command.op))
                .find_map(|op| self.command_for(op))
        });
        let nearest = same_job
            .or_else(|| self.closest_in_topic(theirs.first()?))
            .or_else(|| self.mistyped(&letters));
        UnknownCommand { elsewhere, nearest }
    }

    /// The command of the same topic whose description starts most like this one's.
    fn closest_in_topic(&self, foreign: &Command) -> Option<&'static Command> {
        let likeness = |own: &&Command| {
            let words = own
                .description
                .split(' ')
                .zip(foreign.description.split(' '));
            words.take_while(|(own, foreign)| own == foreign).count()
        };
        let topic = self
            .commands()
            .iter()
            .filter(|own| own.topic == foreign.topic);
        // A tie goes to the earliest, which is the topic's most basic command.
        topic.rev().max_by_key(likeness)
    }

    /// The command with these letters swapped, else the one of the same group
    /// whose second letter is nearest on a keyboard.
    fn mistyped(&self, letters: &str) -> Option<&'static Command> {
        let swapped: String = letters.chars().rev().collect();
        let group = letters.get(..1)?;
        let (row, column) = keyboard_position(letters);
        let distance = |own: &&Command| {
            let (own_row, own_column) = keyboard_position(own.letters);
            own_row.abs_diff(row) + own_column.abs_diff(column)
        };
        let same_group = self
            .commands()
            .iter()
            .filter(|own| own.letters.starts_with(group));
        self.command(&swapped)
            .or_else(|| same_group.min_by_key(distance))
    }
}

/// The row and column of the last letter.
fn keyboard_position(letters: &str) -> (usize, usize) {
    let mut rows = ["QWERTYUIOP+", "ASDFGHJKL@", "ZXCVBNM"].iter().enumerate();
    rows.find_map(|(row, keys)| Some((row, keys.find(letters.chars().last()?)?)))
        .unwrap_or_default()
}

/// Operations with a similar effect, to suggest on displays that lack this one.
fn substitutes(op: Op) -> Vec<Op> {
    match op {
        Op::DefineInstrument => vec![Op::DefineBar(Direction::Right)],
        Op::SetGauge(_) => vec![Op::SetGauge(Gauge::Bar)],
        Op::RedrawGauge(_) => vec![Op::RedrawGauge(Gauge::Bar)],
        Op::SendGauge(_) => vec![Op::SendGauge(Gauge::Bar)],
        Op::DeleteGauge(_) => vec![Op::DeleteGauge(Gauge::Bar)],
        Op::TouchGauge(_) => vec![Op::TouchGauge(Gauge::Bar)],
        Op::DefineAnimation => vec![Op::AutoMacros(Repeat::Cyclic)],
        Op::AnimationStill => vec![Op::Picture],
        Op::RunMacro(_) => vec![Op::RunMacro(MacroKind::Normal)],
        Op::BorderStyle => vec![Op::FrameBox, Op::RoundedBox],
        Op::DisplayOff | Op::DisplayOn => vec![Op::Backlight],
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
