//! The directives that say how to reach the display. They change no byte of the image.

use crate::arguments::Arguments;
use crate::diagnostic::Checked;
use crate::directives::{TransferKeyword, com_port};
use crate::evaluator::Evaluator;

/// How the source says to reach the display.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Transfer {
    /// The `x` of `COMx`.
    pub com_port: Option<u16>,
    /// The adapter's name in `USB`.
    pub usb_name: Option<String>,
    /// From the last `COMx` or `USB` that has one.
    pub baud: Option<u32>,
    pub auto_scan: Option<bool>,
    pub rs485_address: Option<u8>,
}

impl Transfer {
    pub(crate) fn apply(
        &mut self,
        keyword: TransferKeyword,
        word: &str,
        arguments: &mut Arguments,
        evaluator: &mut Evaluator,
    ) -> Checked<()> {
        match keyword {
            TransferKeyword::Com => {
                self.com_port = com_port(word);
                self.read_baud_rate(arguments, evaluator)?;
            }
            TransferKeyword::Usb => {
                self.read_baud_rate(arguments, evaluator)?;
                self.usb_name = evaluator.next_words(arguments)?.or(self.usb_name.take());
            }
            TransferKeyword::AutoScan => {
                self.auto_scan = Some(evaluator.next_in(arguments, 0..=1)? == 1)
            }
            TransferKeyword::Rs485Address => {
                self.rs485_address = Some(evaluator.next_in(arguments, 0..=255)?)
            }
            // `flash` always verifies.
            TransferKeyword::Verify => {}
        }
        Ok(())
    }

    fn read_baud_rate(
        &mut self,
        arguments: &mut Arguments,
        evaluator: &mut Evaluator,
    ) -> Checked<()> {
        if let Some(expr) = arguments.next_if(|expr| !expr.is_text()) {
            let rate = |value| u32::try_from(value).ok().filter(|&rate| rate > 0);
            self.baud =
                Some(evaluator.convert(expr, rate, "a baud rate", "the usual one is 115200")?);
        }
        Ok(())
    }
}
