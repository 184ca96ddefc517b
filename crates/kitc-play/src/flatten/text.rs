//! Text that needs no stored string, and that cannot be taken for a command.

use kitc_device::{Call, ESC, Kind, Op, Role, Value};

use super::Flattener;
use crate::Limit;

/// More than any screen shows. Strings multiply, so a short text can ask for any length.
const MAX_TEXT: usize = 20_000;

impl Flattener {
    pub(super) fn with_plain_text(&mut self, call: &Call) -> Call {
        let mut plain = call.clone();
        for (param, value) in call.command.params.iter().zip(&mut plain.values) {
            let Value::Bytes(text) = value else { continue };
            match param.role {
                Role::Text | Role::Label | Role::MenuLabel | Role::MenuItems => {
                    *text = self.graphic_text(text);
                }
                Role::Format => self.cut_at_line_end(text),
                Role::TerminalText => *text = self.with_strings(text),
                Role::Plain
                | Role::X
                | Role::Y
                | Role::Colour
                | Role::Letter
                | Role::Object(_)
                | Role::MacroCall(_)
                | Role::FirstMacro(_)
                | Role::LastMacro(_)
                | Role::TouchCode
                | Role::MenuCode => {}
            }
        }
        plain
    }

    pub(super) fn graphic_text(&mut self, text: &[u8]) -> Vec<u8> {
        let mut text = self.with_strings(text);
        self.cut_at_line_end(&mut text);
        text
    }

    /// CR and LF end a text, so what follows them would arrive as commands.
    fn cut_at_line_end(&self, text: &mut Vec<u8>) {
        let end = text.iter().position(|code| matches!(code, b'\r' | b'\n'));
        if let Some(end) = end.filter(|_| self.device.has_ascii_mode()) {
            text.truncate(end);
        }
    }

    /// After the string code, each byte names a stored string.
    fn with_strings(&mut self, text: &[u8]) -> Vec<u8> {
        let [code] = self.setting_values(Op::StringCode);
        let mut parts = text.splitn(2, |byte| code != 0 && i32::from(*byte) == code);
        let mut expanded = parts.next().unwrap_or_default().to_vec();
        for &number in parts.next().unwrap_or_default() {
            if expanded.len() > MAX_TEXT {
                expanded.truncate(MAX_TEXT);
                self.notice(Limit::LongText(MAX_TEXT));
                break;
            }
            match self.stock.bytes(self.id(Kind::String, number)) {
                Ok(string) => expanded.extend(string.iter().take_while(|byte| **byte != 0)),
                Err(limit) => self.notice(limit),
            }
        }
        expanded
    }

    /// `#ZT` is for macros only; a host sends the text alone.
    pub(super) fn print_text(&mut self, call: &Call) {
        let call = self.with_plain_text(call);
        self.print(call.bytes("text").unwrap_or_default());
    }

    pub(super) fn print(&mut self, text: &[u8]) {
        let mut bytes = Vec::new();
        for &byte in text {
            match byte {
                ESC => {}
                b'#' if self.device.has_ascii_mode() => bytes.extend(b"##"),
                _ => bytes.push(byte),
            }
        }
        self.out.push_back(bytes);
    }
}
