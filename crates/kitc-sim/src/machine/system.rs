//! The send buffer, the display's identity, and power-down.

use kitc_device::{Device, ESC, Family, Firmware, Kind, MacroKind};
use kitc_link::Image;

use super::Machine;
use super::args::Args;
use super::light::TimedSwitch;
use super::macros::Job;
use super::touch::Contact;
use crate::report::Problem;

/// How much is kept for a host that does not collect it: more than ten hardcopies.
const MAX_SENT: usize = 8 << 20;

/// What a display tells about itself.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Identity {
    /// The answer to `#SV`.
    pub version: Vec<u8>,
    pub firmware: Firmware,
    /// Of the memory, in bytes.
    pub capacity: usize,
    pub used: usize,
    pub computed_crc: u16,
    pub stored_crc: u16,
}

impl Identity {
    /// With an empty memory, and the newest firmware that the datasheets name.
    pub fn new(device: &Device) -> Self {
        let minor = match device.family {
            Family::Tft => 9,
            Family::Edip240 => 6,
            Family::Plug => 1,
            Family::Edip128 | Family::Edip320 | Family::Kit => 0,
        };
        let needed = device.commands().iter().filter_map(|command| command.since);
        let firmware = needed.fold(Firmware::new(1, minor), Firmware::max);
        Self {
            version: Self::version_of(device, firmware).into_bytes(),
            firmware,
            capacity: device.memory as usize,
            used: 0,
            computed_crc: 0,
            stored_crc: 0,
        }
    }

    /// The answer to `ESC S V`, in the form that the datasheets show.
    pub(crate) fn version_of(device: &Device, firmware: Firmware) -> String {
        let hardware = match device.family {
            Family::Plug => "T+",
            _ => "Rev.A TP+",
        };
        format!("EA {device} V{firmware} {hardware}")
    }

    pub fn holding(image: &Image) -> Self {
        let device = image.device();
        let extended = device
            .extended_memory
            .filter(|_| image.needs_extended_memory());
        Self {
            capacity: extended.unwrap_or(device.memory) as usize,
            used: image.used(),
            computed_crc: image.computed_crc(),
            stored_crc: image.stored_crc(),
            ..Self::new(device)
        }
    }

    /// The data of the answer to `#SI`. The order of its fields is documented; the form of the
    /// version is inferred.
    pub fn info(&self, device: &Device) -> Vec<u8> {
        let Firmware { major, minor } = self.firmware;
        let words = [
            device.screen.width,
            device.screen.height,
            u16::from_le_bytes([major << 4 | minor & 0xF, b'A']),
            u16::from_le_bytes(*b"++"),
            // The firmware's own CRC, as computed and as stored.
            0,
            0,
            self.capacity.div_ceil(1024).try_into().unwrap_or(u16::MAX),
            self.computed_crc,
            self.stored_crc,
        ];
        let mut info = words.map(u16::to_le_bytes).concat();
        info.extend(&self.used.to_le_bytes()[..3]);
        if device.family == Family::Edip240 && self.firmware < Firmware::new(1, 4) {
            info.truncate(14);
        }
        info
    }
}

#[derive(Clone, Copy, Debug)]
struct Sleep {
    keeps_picture: bool,
    keeps_light: bool,
    pin_wakes: bool,
    touch_wakes: bool,
}

#[derive(Clone, Debug, Default)]
pub struct System {
    pub buzzer: TimedSwitch,
    pub address: Option<u8>,
    pub compress_hardcopy: bool,
    sleep: Option<Sleep>,
}

impl System {
    pub fn is_asleep(&self) -> bool {
        self.sleep.is_some()
    }

    pub fn hides_screen(&self) -> bool {
        self.sleep.is_some_and(|sleep| !sleep.keeps_picture)
    }

    pub fn darkens_light(&self) -> bool {
        self.sleep.is_some_and(|sleep| !sleep.keeps_light)
    }
}

impl Machine {
    /// For when the memory has been written since the start.
    pub fn set_identity(&mut self, identity: Identity) {
        self.lasting.identity = identity;
    }

    /// The bus address, if a command has set one since the start.
    pub fn address(&self) -> Option<u8> {
        self.system.address
    }

    /// Whether `#PD` has powered it down.
    pub fn is_asleep(&self) -> bool {
        self.system.is_asleep()
    }

    /// Pulls the wake-up pin low.
    pub fn pull_wake_pin(&mut self) {
        if self.system.sleep.is_some_and(|sleep| sleep.pin_wakes) {
            self.wake(MacroKind::WakeupPin);
            self.run();
        }
    }

    pub(super) fn power_down(&mut self, args: Args) {
        let depth = args.optional("mode").unwrap_or(0);
        let wake = args.optional("wake");
        self.system.sleep = Some(Sleep {
            keeps_picture: depth >= 1,
            keeps_light: depth >= 2,
            pin_wakes: wake.is_none_or(|wake| wake & 1 != 0),
            touch_wakes: wake.map_or_else(|| args.flag("touch_wakes"), |wake| wake & 2 != 0),
        });
    }

    /// Inferred: the touch that wakes a display does nothing else.
    pub(super) fn is_awake_for(&mut self, job: &Job) -> bool {
        let Some(sleep) = self.system.sleep else {
            return true;
        };
        match job {
            Job::Touch(Contact::Down(_)) if sleep.touch_wakes => self.wake(MacroKind::WakeupTouch),
            // The finger whose touch powered it down is still on the panel.
            Job::Touch(Contact::Up) => return true,
            Job::Touch(Contact::Drag(_)) => {}
            _ => self.report(Problem::Asleep),
        }
        false
    }

    fn wake(&mut self, kind: MacroKind) {
        self.system.sleep = None;
        self.lasting.changes += 1;
        self.start_if_stored(Kind::Macro(kind), 0);
    }

    pub(super) fn send(&mut self, bytes: &[u8]) {
        self.canvas.spend(bytes.len() as u64);
        if self.sent.len() + bytes.len() > MAX_SENT {
            self.report(Problem::SendBufferFull);
        } else {
            self.sent.extend_from_slice(bytes);
        }
    }

    /// Sends `ESC`, a letter, a length and the data. The KIT sends the data alone.
    pub(super) fn respond(&mut self, letter: u8, data: &[u8]) {
        let data = &data[..data.len().min(255)];
        let head: &[u8] = if self.device.family == Family::Kit {
            &[]
        } else {
            &[ESC, letter, data.len() as u8]
        };
        self.send(&[head, data].concat());
    }

    pub(super) fn print_interface(&mut self) {
        let address = self.system.address.unwrap_or(7);
        self.print(format!("RS232,115200 baud,ADR:${address:02X}").as_bytes());
    }

    /// What it prints is documented; the arrangement is our own.
    pub(super) fn print_info(&mut self) {
        self.reset_terminal();
        let Identity {
            version,
            computed_crc,
            stored_crc,
            ..
        } = &self.lasting.identity;
        let checksums = format!("CRC ${computed_crc:04X}/${stored_crc:04X}");
        self.print(&[version, &self.store.title, checksums.as_bytes(), &[]].join(&b"\r\n"[..]));
    }
}
