//! The display models. Figures are documented unless an evidence field says
//! otherwise; a model without a datasheet takes those of a related one.

use crate::{
    Device,
    Evidence::{Documented, Inferred, Provisional},
    Family, FontFormat, Layout,
    MacroKind::*,
    PictureFormat, Size,
    tables::Datasheet,
};

pub(crate) static ALL: [&Device; 11] = [
    &EDIP128, &EDIP160, &EDIP240, &EDIP320, &EDIPTFT32, &EDIPTFT43, &EDIPTFT57, &EDIPTFT70,
    &KIT129, &PLUGL128, &PLUGS102,
];

const KB: u32 = 1024;
const RATES_FROM_1200: &[u32] = &[1200, 2400, 4800, 9600, 19200, 38400, 57600, 115_200];
const RATES_TO_230400: &[u32] = &[2400, 4800, 9600, 19200, 38400, 57600, 115_200, 230_400];

const fn size(width: u16, height: u16) -> Size {
    Size { width, height }
}

pub static EDIP240: Device = Device {
    extended_memory: Some(64 * KB),
    confirmed: "AB AE AF AL AM AQ AS AT BA BO BS DL GR MN MT NF NT NW NY RL SB TA UB UI UV YH ZF ZL",
    ..monochrome("eDIP240-7", 240, 128)
};

pub static EDIP320: Device = Device {
    family: Family::Edip320,
    datasheet: Datasheet::Edip320,
    memory: 80 * KB,
    extended_memory: Some(8192 * KB),
    packet_size: Some(128),
    layout: Layout::Df,
    // A stand-in for the unknown BH7: BLH cannot hold a picture 320 wide.
    picture_format: PictureFormat::G16,
    pages: 16,
    touch_areas: 80,
    fonts: 1..=31,
    macros: &[
        Normal,
        Touch,
        Menu,
        PowerOn,
        Reset,
        Watchdog,
        BrownOut,
        WakeupPin,
        WakeupTouch,
        WakeupI2c,
    ],
    ..monochrome("eDIP320-8", 320, 240)
};

pub static EDIP128: Device = edip128("eDIP128-6", 128, 64);

pub static EDIP160: Device = Device {
    commands_evidence: Inferred,
    memory_evidence: Inferred,
    ..edip128("eDIP160-7", 160, 104)
};

pub static EDIPTFT32: Device = Device {
    datasheet: Datasheet::Tft32,
    touch_areas: 40,
    default_font: 5,
    // The compiler manual prints the bytes of one exported macro.
    confirmed: "DF FZ TA ZF ZL",
    ..tft("eDIPTFT32-A", 320, 240)
};

pub static EDIPTFT43: Device = Device {
    confirmed: "MN",
    ..tft("eDIPTFT43-A", 480, 272)
};

pub static EDIPTFT57: Device = Device {
    commands_evidence: Inferred,
    memory_evidence: Inferred,
    ..tft("eDIPTFT57-A", 640, 480)
};

pub static EDIPTFT70: Device = Device {
    commands_evidence: Inferred,
    memory: 8192 * KB,
    ..tft("eDIPTFT70-A", 800, 480)
};

pub static KIT129: Device = Device {
    family: Family::Kit,
    datasheet: Datasheet::Kit,
    terminal: size(21, 8),
    // The datasheet gives no size: this is the eDIP240's.
    memory_evidence: Provisional,
    packet_size: None,
    picture_format: PictureFormat::Blv,
    picture_pairs: false,
    text_limit: Some(30),
    touch_areas: 15,
    default_font: 3,
    fonts: 1..=16,
    macros: &[Normal, Touch, Port],
    ..monochrome("KIT129-6", 128, 64)
};

pub static PLUGL128: Device = plug("PLUGL128-6", 128, 64);

pub static PLUGS102: Device = plug("PLUGS102-6", 102, 64);

/// The eDIP240's figures, from which the other monochrome displays differ.
const fn monochrome(name: &'static str, width: u16, height: u16) -> Device {
    Device {
        name,
        family: Family::Edip240,
        datasheet: Datasheet::Edip240,
        screen: size(width, height),
        terminal: size(width / 8, height / 8),
        memory: 32 * KB,
        extended_memory: None,
        memory_evidence: Documented,
        packet_size: Some(64),
        baud_rates: RATES_FROM_1200,
        layout: Layout::Eep,
        font_format: FontFormat::Fh7,
        picture_format: PictureFormat::Blh,
        picture_pairs: true,
        pages: 1,
        text_limit: None,
        touch_areas: 60,
        default_font: 0,
        commands_evidence: Documented,
        fonts: 1..=15,
        macros: &[Normal, Touch, Menu, PowerOn, Reset, Watchdog, BrownOut],
        confirmed: "",
    }
}

const fn edip128(name: &'static str, width: u16, height: u16) -> Device {
    Device {
        family: Family::Edip128,
        datasheet: Datasheet::Edip128,
        memory: 64 * KB,
        packet_size: Some(255),
        baud_rates: RATES_TO_230400,
        touch_areas: 40,
        macros: &[
            Normal,
            Touch,
            Menu,
            Port,
            Bit,
            PowerOn,
            Reset,
            Watchdog,
            BrownOut,
            WakeupPin,
            WakeupTouch,
            WakeupI2c,
        ],
        ..monochrome(name, width, height)
    }
}

const fn plug(name: &'static str, width: u16, height: u16) -> Device {
    Device {
        family: Family::Plug,
        datasheet: Datasheet::Plug,
        // The datasheet gives no size: this is the eDIP128's.
        memory: 64 * KB,
        memory_evidence: Provisional,
        packet_size: Some(128),
        baud_rates: &[2400, 4800, 9600, 19200, 38400, 57600, 115_200],
        touch_areas: 40,
        macros: &[
            Normal, Touch, Menu, Port, Bit, Analog, PowerOn, Reset, Watchdog,
        ],
        ..monochrome(name, width, height)
    }
}

/// The eDIPTFT43's figures, from which the other colour displays differ.
const fn tft(name: &'static str, width: u16, height: u16) -> Device {
    Device {
        name,
        family: Family::Tft,
        datasheet: Datasheet::Tft43,
        screen: size(width, height),
        terminal: size(width / 8, height / 16),
        memory: 4096 * KB,
        extended_memory: None,
        memory_evidence: Documented,
        packet_size: Some(255),
        baud_rates: RATES_TO_230400,
        layout: Layout::Df,
        font_format: FontFormat::G16,
        picture_format: PictureFormat::G16,
        picture_pairs: false,
        pages: 16,
        text_limit: None,
        touch_areas: 60,
        default_font: 3,
        commands_evidence: Documented,
        fonts: 0..=255,
        macros: &[
            Normal, Touch, Port, Bit, Matrix, Analog, Process, PowerOn, Reset, Watchdog, BrownOut,
        ],
        confirmed: "",
    }
}
