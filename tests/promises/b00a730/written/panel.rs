// Written by kitc export from panel.kmc. Do not edit.

// The project
pub const PROJECT_DISPLAY: &[u8] = b"eDIPTFT43-A";
pub const PROJECT_TITLE: &[u8] = b"Panel";
pub const PROJECT_CRC: u16 = 0x8C5A;

// Its constants
pub const HOME: i32 = 1;
pub const HEAT: i32 = 7;
pub const GROESSE: i32 = -40;
pub const TEXT_GREETING: &[u8] = b"Hi \\ ?";

// Its macros
pub const MACRO_HOME: u8 = 1;
pub const MACRO_2: u8 = 2;
pub const TOUCH_MACRO_HEAT: u8 = 7;
