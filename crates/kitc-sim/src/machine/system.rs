//! The send buffer, the display's identity, and power-down.

use kitc_device::{Checksums, Device, Family, Firmware, Info, Response, args};
use kitc_engine::{Outcome, Problem};
use kitc_link::Image;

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
    pub checksums: Checksums,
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
            checksums: Checksums::default(),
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
        Self {
            // Inferred: `#SI` reports the size of the data flash or EEPROM alone.
            capacity: device.memory_size(image.needs_extended_memory()),
            checksums: Checksums {
                computed: image.computed_crc(),
                stored: image.stored_crc(),
                length: image.used(),
            },
            ..Self::new(device)
        }
    }

    /// The answer to `#SI`.
    pub(crate) fn info(&self, device: &Device) -> Info {
        Info::new(device, self.firmware, self.capacity, self.checksums)
    }

    /// What `#TI` prints is documented; the arrangement is our own.
    pub(crate) fn printed_info(&self, title: &[u8]) -> Vec<u8> {
        let (computed, stored) = (self.checksums.computed, self.checksums.stored);
        let checksums = format!("CRC ${computed:04X}/${stored:04X}");
        [&self.version, title, checksums.as_bytes(), &[]].join(&b"\r\n"[..])
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Sleep {
    pub keeps_picture: bool,
    pub keeps_light: bool,
    pub pin_wakes: bool,
    pub touch_wakes: bool,
}

impl Sleep {
    /// From the values of the eDIP128's `#PD`, or of the eDIP320's.
    pub fn new(edip128: Option<args::Sleep>, wake: Option<u8>) -> Self {
        let args::Sleep { mode, touch_wakes } = edip128.unwrap_or_default();
        Self {
            keeps_picture: mode >= 1,
            keeps_light: mode >= 2,
            pin_wakes: wake.is_none_or(|wake| wake & 1 != 0),
            touch_wakes: wake.map_or(touch_wakes, |wake| wake & 2 != 0),
        }
    }
}

#[derive(Clone, Debug)]
pub struct SendBuffer {
    device: &'static Device,
    pub bytes: Vec<u8>,
    /// What the present step has sent, for the trace.
    pub latest: Vec<Response>,
    /// `#UR` has asked for that, for the next hardcopy only.
    pub compresses_hardcopy: bool,
}

impl SendBuffer {
    pub fn new(device: &'static Device) -> Self {
        Self {
            device,
            bytes: Vec::new(),
            latest: Vec::new(),
            compresses_hardcopy: false,
        }
    }

    pub fn send(&mut self, response: Response) -> Outcome {
        let bytes = response.encode(self.device);
        if bytes.is_empty() {
            return Ok(());
        }
        if self.bytes.len() + bytes.len() > MAX_SENT {
            return Err(Problem::SendBufferFull);
        }
        self.bytes.extend(bytes);
        self.latest.push(response);
        Ok(())
    }
}
