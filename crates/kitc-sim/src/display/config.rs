//! What a real display has by its model, firmware, pins and solder straps.

use std::time::Duration;

use kitc_device::{Device, Family, Firmware};
use kitc_link::SlotOrder;

use crate::Identity;

/// The word by which `kitc flash` knows a virtual display.
pub(super) const VIRTUAL_MARK: &str = "kitc-virtual";

#[derive(Clone, Copy, Debug)]
pub struct DisplayConfig {
    pub device: &'static Device,
    pub firmware: Firmware,
    /// The small protocol is on. A KIT has none, whatever this says.
    pub protocol: bool,
    /// The only rate that it understands; `None` for any.
    pub baud: Option<u32>,
    /// The RS-485 address that its pins select.
    pub address: u8,
    pub write_protected: bool,
    pub extended_memory: bool,
    /// The directory slots that a colour display's firmware reads.
    pub slots: SlotOrder,
    /// How long it is busy for each kilobyte that it writes.
    pub write_time: Duration,
    /// How long it is deaf during a restart. A real display's time is not documented.
    pub restart_time: Duration,
    /// It is itself the host's USB device, so its port is gone while it restarts (inferred).
    pub is_usb_device: bool,
    /// Which of an image's two CRCs a real display reports is not known. This one reports the
    /// stored CRC, or else the one that the upload file announces.
    pub reports_stream_crc: bool,
    /// It makes itself known as virtual. Without that it stands in for a real display in tests.
    pub marked_virtual: bool,
    /// Without this it passes over an upload's text and progress bar, which take most of the
    /// time of a test that flashes a thousand times.
    pub draws_progress: bool,
    /// See [`crate::Machine::start_tracing`].
    pub is_traced: bool,
}

impl DisplayConfig {
    /// With all pins open, and the newest firmware that the datasheets name.
    pub fn new(device: &'static Device) -> Self {
        Self {
            device,
            firmware: Identity::new(device).firmware,
            protocol: true,
            baud: None,
            address: 7,
            write_protected: false,
            extended_memory: false,
            slots: SlotOrder::default(),
            write_time: Duration::ZERO,
            restart_time: Duration::from_millis(50),
            is_usb_device: false,
            reports_stream_crc: false,
            marked_virtual: true,
            draws_progress: true,
            is_traced: false,
        }
    }

    /// The most data in one packet, if it speaks the small protocol.
    pub fn packet_size(&self) -> Option<u8> {
        self.device.packet_size.filter(|_| self.protocol)
    }

    /// The eDIP240 learnt the request `A` with firmware 1.3, and `P` with 1.5.
    pub(super) fn knows_request(&self, letter: u8) -> bool {
        let since = match (self.device.family, letter) {
            (Family::Edip240, b'A') => Firmware::new(1, 3),
            (Family::Edip240, b'P') => Firmware::new(1, 5),
            _ => return true,
        };
        self.firmware >= since
    }

    pub(super) fn version(&self) -> String {
        let version = Identity::version_of(self.device, self.firmware);
        if self.marked_virtual {
            format!("{version} {VIRTUAL_MARK}")
        } else {
            version
        }
    }
}
