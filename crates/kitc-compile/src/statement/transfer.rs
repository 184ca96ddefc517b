//! The directives that say how to reach the display. They change no byte of the image.

use std::num::NonZeroU32;

use kitc_syntax::Expr;

use super::keyword::TransferKeyword;
use crate::Code;
use crate::arguments::Arguments;
use crate::compiler::Compiler;
use crate::diagnostic::Checked;

impl Compiler<'_> {
    pub(super) fn transfer_directive(
        &mut self,
        keyword: TransferKeyword,
        arguments: &mut Arguments,
    ) -> Checked<()> {
        match keyword {
            TransferKeyword::Com(number) => {
                self.transfer.com_port = Some(number);
                self.baud_rate(arguments)?;
            }
            TransferKeyword::Usb => {
                self.baud_rate(arguments)?;
                if let Some(name) = arguments.next_if(Expr::is_text) {
                    self.transfer.usb_name = Some(self.text(std::slice::from_ref(name))?.written());
                }
            }
            TransferKeyword::AutoScan => {
                self.transfer.auto_scan = Some(arguments.choice(self, 1)? == 1)
            }
            TransferKeyword::Rs485Address => {
                self.transfer.rs485_address = Some(arguments.choice(self, u8::MAX)?)
            }
            // `flash` always verifies.
            TransferKeyword::Verify => {}
        }
        Ok(())
    }

    fn baud_rate(&mut self, arguments: &mut Arguments) -> Checked<()> {
        if let Some(expr) = arguments.next_if(|expr| !expr.is_text()) {
            let value = self.number(expr)?;
            let baud = u32::try_from(value)
                .ok()
                .and_then(NonZeroU32::new)
                .ok_or_else(|| {
                    self.error(
                        Code::ValueDoesNotFit,
                        expr.span,
                        format!("{value} is not a baud rate"),
                        "the usual one is 115200",
                    )
                })?;
            self.transfer.baud = Some(baud.get());
        }
        Ok(())
    }
}
