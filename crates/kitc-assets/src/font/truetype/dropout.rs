//! Which kind of dropout control a font was hinted for.
//!
//! A font picks it with the `SCANTYPE` instruction of its `prep` program. skrifa runs that program
//! but keeps the result to itself, so the operand is read from the bytecode where it is a constant.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct DropoutControl {
    /// Set the dot nearest to the stroke, rather than the left or lower one.
    pub picks_nearest: bool,
    /// Also set a dot at the very tip of a stroke.
    pub keeps_stubs: bool,
}

const NPUSHB: u8 = 0x40;
const NPUSHW: u8 = 0x41;
const SCANCTRL: u8 = 0x85;
const SCANTYPE: u8 = 0x8D;
const PUSHB: u8 = 0xB0;
const PUSHW: u8 = 0xB8;

impl DropoutControl {
    /// The control that `prep` asks for. Where it names none, or switches it off, the kind that
    /// reads best is used: a broken stroke never helps on a display.
    pub fn of_program(prep: &[u8]) -> Self {
        let scan_type = last_scan_type(prep);
        Self {
            picks_nearest: !matches!(scan_type, Some(0 | 1)),
            keeps_stubs: matches!(scan_type, Some(0 | 4)),
        }
    }
}

fn last_scan_type(mut code: &[u8]) -> Option<u16> {
    let mut constants = Vec::new();
    let mut scan_type = None;
    while let Some(&opcode) = code.split_off_first() {
        let (count, size) = match opcode {
            NPUSHB => (*code.split_off_first()?, 1),
            NPUSHW => (*code.split_off_first()?, 2),
            PUSHB..PUSHW => (opcode - PUSHB + 1, 1),
            PUSHW..=0xBF => (opcode - PUSHW + 1, 2),
            _ => {
                let operand = constants.pop();
                match opcode {
                    SCANTYPE => scan_type = operand,
                    SCANCTRL => {}
                    _ => constants.clear(),
                }
                continue;
            }
        };
        let values = code.split_off(..usize::from(count) * size)?.chunks(size);
        constants.extend(values.map(|bytes| bytes.iter().fold(0, |n, &b| n << 8 | u16::from(b))));
    }
    scan_type
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_a_constant_operand_and_no_other() {
        let both_pushed_first = [PUSHB, 1, PUSHW, 1, 0xFF, SCANCTRL, SCANTYPE];
        assert_eq!(last_scan_type(&both_pushed_first), Some(1));
        assert_eq!(last_scan_type(&[NPUSHB, 2, SCANTYPE, 4, SCANTYPE]), Some(4));
        let add = 0x60;
        assert_eq!(last_scan_type(&[PUSHB + 1, 1, 4, add, SCANTYPE]), None);
        assert_eq!(last_scan_type(&[NPUSHW, 9, 0]), None);
    }
}
