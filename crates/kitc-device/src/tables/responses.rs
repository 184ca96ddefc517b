//! What the displays send. A row reads as a command's does.

use std::sync::LazyLock;

use super::{E128, E240, E320, EDIP, KIT, MONO, PLUG, TFT, params, widgets::with_instruments};
use crate::{Device, Evidence, Family, Firmware, Param};

/// A response of one display: `ESC`, the letter, the count of the bytes that follow, and the
/// fields. A hardcopy has `L` in place of the count. The KIT sends the fields alone.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ResponseFormat {
    pub device: &'static Device,
    pub letter: u8,
    /// Only the last can be text or data.
    pub fields: Vec<Param>,
    /// The firmware that introduced it, if not the first.
    pub since: Option<Firmware>,
    pub description: &'static str,
    pub evidence: Evidence,
}

macro_rules! responses {
    ($($letter:literal [$($field:ident),*] ($listed:expr) $description:literal;)*) => {
        fn add(device: &'static Device, table: &mut Vec<ResponseFormat>) {
            $(if let Some((since, evidence)) = $listed.on_display(device) {
                let (letter, description) = ($letter, $description);
                let fields = vec![$(params::$field(device)),*];
                table.push(ResponseFormat { device, letter, fields, since, description, evidence });
            })*
        }
    };
}

responses! {
    b'A' [code]                      (EDIP | KIT)        "A key or switch that has no touch macro was touched";
    b'N' [code]                      (MONO)              "A menu item that has no menu macro was chosen, or the item for #NS";
    b'T' []                          (MONO)              "A menu key was touched after #NT 0; the host opens the menu with #NT 2";
    b'B' [bar, value]                (EDIP)              "A bar graph's value, after a touch or for #BS";
    b'F' [dial, value]               (with_instruments()) "An instrument's value, after a touch or for #IS";
    b'H' [contact, touch_x, touch_y] (EDIP)              "A contact in a free touch area";
    b'P' [levels]                    (TFT | E128 | PLUG) "The inputs have changed, and no macro is defined for that";
    b'M' [matrix_key]                (TFT)               "A matrix key that has no matrix macro was pressed";
    b'X' [code, on]                  (EDIP)              "A switch's state, for #AX";
    b'G' [group, code]               (EDIP | E240.since(1, 3).inferred()) "The switch that is on in a group, for #AG";
    b'Y' [port, input_value]         (TFT | E128 | PLUG) "The state of inputs, for #YR";
    b'Y' [input_value]               (KIT)               "The state of inputs, for #YR";
    b'D' [channel, millivolts]       (TFT | PLUG)        "An input's voltage, for #VD";
    b'W' [any_channel, sent_text]    (TFT | PLUG)        "A channel's user value, for #VS";
    b'W' [code]                      (KIT)               "The key that is held, for #TW";
    b'V' [sent_text]                 (EDIP)              "The model and firmware version, for #SV";
    b'J' [sent_text]                 (TFT | E128 | PLUG) "The project's title, for #SJ";
    b'I' [info]                      (EDIP | E240.since(1, 3)) "Screen size, versions, memory size and checksums, for #SI";
    b'U' [x, y, hardcopy]            (EDIP | E320.provisional()) "A picture of an area, for #UH";
    b'U' [hardcopy]                  (KIT)               "A picture of an area, for #UH";
}

/// The responses of all displays.
pub(crate) fn all() -> &'static [ResponseFormat] {
    static ALL: LazyLock<Vec<ResponseFormat>> = LazyLock::new(|| {
        let mut table = Vec::new();
        Device::all()
            .iter()
            .for_each(|device| add(device, &mut table));
        table
    });
    &ALL
}

impl Device {
    pub fn responses(&self) -> impl Iterator<Item = &'static ResponseFormat> {
        all().iter().filter(move |format| format.device == self)
    }
}

impl ResponseFormat {
    pub(crate) fn number_widths(&self) -> impl Iterator<Item = usize> {
        self.fields
            .iter()
            .filter_map(|field| field.wire.number_width())
    }

    /// Whether it can be sent with this count.
    pub(crate) fn has_count(&self, count: u8) -> bool {
        let (count, numbers) = (usize::from(count), self.number_widths().sum());
        match self.fields.last() {
            _ if self.device.family == Family::Kit || self.letter == b'U' => false,
            Some(last) if !last.wire.is_number() => count >= numbers,
            _ => count == numbers,
        }
    }
}
