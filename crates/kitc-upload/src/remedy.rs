//! The way out of each error, with the pins and switches of the display in question.

use kitc_device::{Device, Family};

use crate::Error;
use crate::transport::Medium;

/// Where a display has the settings that errors point to (documented).
struct Switches {
    /// How to start it without its power-on macro.
    skip_power_on_macro: &'static str,
    /// How to lift its write protection, if it has one.
    allow_writes: Option<&'static str>,
    /// What switches its small protocol off, if it has one.
    protocol_off: Option<&'static str>,
}

fn switches(device: &Device) -> Switches {
    const DPOM: &str = "switch it on with pin 13 (DPOM) at GND";
    const WUP: &str = "switch it on with pin 13 (WUP) at GND";
    const WP: Option<&str> = Some("disconnect pin 19 (WP) from GND");
    const DPROT: Option<&str> = Some("pin 17 (DPROT) at GND");
    let (skip_power_on_macro, allow_writes, protocol_off) = match device.family {
        Family::Edip128 => (WUP, None, DPROT),
        Family::Edip240 => (
            DPOM,
            Some("disconnect pin 19 (EEP_WP) from VDD"),
            Some("the closed solder strap J2"),
        ),
        Family::Edip320 => (WUP, WP, DPROT),
        Family::Tft => (DPOM, WP, DPROT),
        Family::Kit => (
            "switch it on with DIP switch 5 at ON, then set that to OFF",
            Some("set DIP switch 6 to OFF"),
            None,
        ),
        Family::Plug => (
            "flash it again, since kitc can stop a PLUG's macros when it connects",
            None,
            Some("the closed solder strap DPROT"),
        ),
    };
    Switches {
        skip_power_on_macro,
        allow_writes,
        protocol_off,
    }
}

/// What has switched off the small protocol of this display.
pub fn protocol_switch(device: &Device) -> Option<&'static str> {
    switches(device).protocol_off
}

impl Error {
    /// The way out, as a sentence. `device` is the display that answered, or else the one expected.
    pub fn remedy(&self, device: Option<&Device>) -> String {
        let switches = device.map(switches);
        let endless_macro = format!(
            "if its power-on macro never ends, {}",
            switches.as_ref().map_or(
                "start it without that macro, as its datasheet describes",
                |switches| switches.skip_power_on_macro
            )
        );
        match self {
            Self::Silence { medium, rates } => silence(*medium, rates, device),
            Self::WrongBaud { found, .. } => format!("use `--baud {found}`"),
            Self::Garbled(Medium::Serial) => "check the signal levels (a PC's RS-232 port needs a \
                level converter), and that this is the display's port"
                .into(),
            Self::Garbled(Medium::Network) => {
                "set the serial server to raw TCP, 8N1 and the display's baud rate".into()
            }
            Self::Garbled(Medium::Bus) => {
                "match `--spi-mode` and `--spi-order` to the display's settings, or lower the clock"
                    .into()
            }
            Self::Echo => "switch off the adapter's local echo, or part RxD from TxD".into(),
            Self::Telnet => {
                "set the serial server to raw TCP, not telnet or RFC 2217; in ser2net, \
                take `telnet` out of the accepter"
                    .into()
            }
            Self::OtherReader(_) => "close that program; ModemManager reads each new port for a \
                while, unless a udev rule sets ID_MM_DEVICE_IGNORE"
                .into(),
            Self::NoSuchAddress {
                other: Some(other), ..
            } => format!("if that is the display you mean, give `--address {other}`"),
            Self::NoSuchAddress { .. } => "another display answers, so the line works; give \
                `--address` the number that the pins or the project's #KA set"
                .into(),
            Self::NotAddressable(_) => "addresses need the small protocol, and on an eDIP240 \
                firmware 1.3; if this is the only display, leave out `--address` and `RS485Adr`"
                .into(),
            Self::RateRefused { .. } => "choose another rate with `--baud`".into(),
            Self::Unresponsive | Self::Busy(_) => format!(
                "switch it off and on, or allow more time with `--timeout`; {endless_macro}"
            ),
            Self::FellSilent => "check its power and its cable, then try again".into(),
            Self::TooManyFaults => {
                "check the cable and its ground, or set the display to a lower baud rate".into()
            }
            Self::DataLost(Medium::Network) => "set the serial server to raw TCP with no flow \
                control: telnet and XON/XOFF both take bytes out of the data"
                .into(),
            Self::DataLost(_) => "check that no converter or driver on the way uses XON/XOFF, \
                then try another adapter or a lower rate"
                .into(),
            Self::Blocked => "check that the display is on and that RTS and CTS are wired".into(),
            Self::Unplugged(_) => "connect it again, then try again".into(),
            Self::Interrupted => "run the command again to finish".into(),
            Self::WrongModel { .. } => {
                "check the port, or build the project for this display with `--device`".into()
            }
            Self::TooBig { .. } => "`kitc inspect` shows what takes the room".into(),
            Self::Provisional(_) => "it would replace the display's fonts and macros with data \
                that it probably cannot read; `kitc learn` finds the layout in a file of the \
                vendor's compiler, `kitc run` plays the project without writing the memory, and `--allow-provisional` sends it regardless"
                .into(),
            Self::WriteProtected | Self::Unchanged => format!(
                "{}, and flash again",
                switches
                    .and_then(|switches| switches.allow_writes)
                    .unwrap_or("lift any write protection")
            ),
            Self::Mismatch { .. } => "check the cable and the supply voltage, and flash again; \
                the same result each time points to a worn memory"
                .into(),
            Self::NoProbe(_) => "only the eDIPTFT displays have directory slots to probe".into(),
            Self::Unconfirmed(_) => format!(
                "if the project changes the baud rate or the address, flash again with the new \
                 `--baud` or `--address` to check it; {endless_macro}"
            ),
        }
    }
}

fn silence(medium: Medium, rates: &[u32], device: Option<&Device>) -> String {
    let rates: Vec<_> = rates.iter().map(u32::to_string).collect();
    let family = device.map(|device| device.family);
    match medium {
        Medium::Serial => format!(
            "check its power, that RxD and TxD{} are crossed, and on RS-485 its `--address`; \
             tried at {} baud",
            if family == Some(Family::Kit) {
                ", RTS and CTS"
            } else {
                ""
            },
            rates.join(", ")
        ),
        Medium::Network => "check its power and wiring, the serial server's baud rate, that \
            no other program is connected, and on RS-485 its `--address`"
            .into(),
        Medium::Bus => format!(
            "check its power, {}and `--address` for I²C or `--spi-mode` and `--spi-order` for SPI",
            // All interfaces of a PLUG are always on.
            if family == Some(Family::Plug) {
                ""
            } else {
                "the pins that select the interface, "
            }
        ),
    }
}

#[cfg(test)]
mod tests {
    use kitc_device::{EDIP240, EDIP320, EDIPTFT43, KIT129, PLUGL128};

    use super::*;

    #[test]
    fn each_display_is_told_its_own_pins_and_switches() {
        let skip = |device| Error::Unresponsive.remedy(Some(device));
        assert!(skip(&EDIP240).contains("pin 13 (DPOM)"));
        assert!(skip(&EDIP320).contains("pin 13 (WUP)"));
        assert!(skip(&KIT129).contains("DIP switch 5") && !skip(&KIT129).contains("pin"));
        // Pin 13 would start a PLUG in its test mode.
        assert!(!skip(&PLUGL128).contains("pin"));
        assert!(!Error::Unresponsive.remedy(None).contains("pin"));
        assert!(protocol_switch(&EDIP240).unwrap().contains("J2"));
        assert!(protocol_switch(&EDIPTFT43).unwrap().contains("pin 17"));
    }
}
