//! From what runs in a display back to the source: the line of a command, and the names of numbers.

mod names;

use kitc_compile::{Analysis, Place};
use kitc_device::ObjectId;
use kitc_sim::{Instruction, Position};

pub use self::names::{Names, quote_start};

/// The directive that defines a stored object.
pub fn place_of_object(analysis: &Analysis, id: ObjectId) -> Option<Place> {
    Some(analysis.objects[analysis.objects.get(id)?].place)
}

/// What `RawBytes` has put in a macro is no command of the source, and gets the macro's place.
pub fn place_of_command(analysis: &Analysis, position: Position) -> Option<Place> {
    let definition = &analysis.objects[analysis.objects.get(position.id)?];
    let instructions = Instruction::read_macro(analysis.device?, &definition.bytes);
    let mut commands = definition.commands().peekable();
    let mut place = None;
    for instruction in instructions.get(..=position.index)? {
        // The bytes decide, since a value can be written in several ways.
        let command = commands.next_if(|command| match instruction {
            Instruction::Call(call) => call.encode().ok() == command.call.encode().ok(),
            _ => false,
        });
        place = command.map(|command| command.place);
    }
    place.or(Some(definition.place))
}
