//! An input read as a series of choices. Past its end every byte is zero.

use kitc_device::Device;

pub const ACK: u8 = 0x06;
pub const NAK: u8 = 0x15;
pub const DC1: u8 = 0x11;
pub const DC2: u8 = 0x12;

pub struct Script(std::vec::IntoIter<u8>);

impl Script {
    pub fn new(input: impl Into<Vec<u8>>) -> Self {
        Self(input.into().into_iter())
    }

    pub fn rest(&self) -> &[u8] {
        self.0.as_slice()
    }

    pub fn byte(&mut self) -> u8 {
        self.0.next().unwrap_or(0)
    }

    pub fn index(&mut self, length: usize) -> usize {
        usize::from(self.byte()) % length.max(1)
    }

    pub fn flags(&mut self) -> [bool; 8] {
        let byte = self.byte();
        std::array::from_fn(|bit| byte >> bit & 1 == 1)
    }

    /// A length, then that many bytes.
    pub fn chunk(&mut self) -> Vec<u8> {
        let length = self.byte().into();
        self.0.by_ref().take(length).collect()
    }

    pub fn device(&mut self) -> &'static Device {
        Device::all()[self.index(Device::all().len())]
    }
}

/// The byte for which [`Script::device`] gives this device.
pub fn device_byte(device: &Device) -> u8 {
    let index = Device::all().iter().position(|other| *other == device);
    index.unwrap() as u8
}

/// A packet of the small protocol with the right checksum, which mutation alone would rarely find.
pub fn packet(start: u8, body: &[u8]) -> Vec<u8> {
    let mut bytes = [&[start, body.len() as u8], body].concat();
    bytes.push(bytes.iter().copied().fold(0, u8::wrapping_add));
    bytes
}
