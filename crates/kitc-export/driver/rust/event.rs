//! What a display reports.

/// Texts are in the display's codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The down or up code of a key or a switch.
    Key(u8),
    /// The code of a menu's item.
    Menu(u8),
    /// A touch menu waits for the host to open it.
    MenuRequest,
    /// A bar graph's value, after a touch or on request.
    Bar { number: u8, value: u8 },
    /// An instrument's value, after a touch or on request.
    Instrument { number: u8, value: u8 },
    /// A contact in a free touch area.
    TouchArea { contact: Contact, x: u16, y: u16 },
    /// The new levels of the inputs.
    Port(u8),
    /// A key of the matrix on the ports.
    MatrixKey(u8),
    /// From `#SB`, or a part of a hardcopy.
    Bytes(&'a [u8]),
    /// The answer to `request_switch`.
    Switch { code: u8, on: bool },
    /// The answer to `request_radio_group`, with the code of the switch that is on.
    RadioGroup { group: u8, code: u8 },
    /// The answer to `request_input`.
    Input { port: u8, value: u8 },
    /// The answer to `request_voltage`.
    Voltage { channel: u8, millivolts: u16 },
    /// The answer to `request_analog_value`.
    AnalogValue { channel: u8, text: &'a [u8] },
    /// The answer to `request_version`.
    Version(&'a [u8]),
    /// The answer to `request_project_name`.
    ProjectName(&'a [u8]),
    /// The answer to `request_info`.
    Info(&'a [u8]),
    /// The answer to the KIT129's `request_key`: the code of the key that is held, or 0.
    HeldKey(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contact {
    Up,
    Down,
    Drag,
}
