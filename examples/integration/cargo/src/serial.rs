//! The driver's port on a computer. A microcontroller has `Serial::new(uart, delay)` in its place.

use std::io;
use std::time::Duration;

use crate::panel::Port;

pub struct SerialPort(Box<dyn serialport::SerialPort>);

pub fn open(path: &str) -> io::Result<SerialPort> {
    let settings = serialport::new(path, 115_200).timeout(Duration::from_secs(1));
    Ok(SerialPort(settings.open()?))
}

impl Port for SerialPort {
    type Error = io::Error;

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes)?;
        self.0.flush()
    }

    fn read(&mut self) -> io::Result<Option<u8>> {
        if self.0.bytes_to_read()? == 0 {
            return Ok(None);
        }
        let mut byte = [0];
        self.0.read_exact(&mut byte)?;
        Ok(Some(byte[0]))
    }

    fn pause(&mut self, microseconds: u32) {
        std::thread::sleep(Duration::from_micros(microseconds.into()));
    }
}
