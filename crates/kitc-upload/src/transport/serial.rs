//! Serial ports, and the choice among them. No modem line is read, so a pseudo-terminal works.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use serialport::{ClearBuffer, FlowControl, SerialPort, SerialPortType};

use super::{Clock, Medium, OpenError, SystemClock, Transport, WRITE_TIMEOUT, read_byte};

pub(super) struct SerialTransport {
    port: Box<dyn SerialPort>,
    has_baud_rate: bool,
    handshake: bool,
    clock: SystemClock,
}

impl SerialTransport {
    pub fn open(name: &str) -> Result<Self, OpenError> {
        // macOS refuses to set a rate on a pseudo-terminal; the rate 0 leaves it alone.
        let has_baud_rate = !(cfg!(target_os = "macos") && is_macos_pseudo_terminal(name));
        let port = serialport::new(name, if has_baud_rate { 115_200 } else { 0 })
            .open()
            .map_err(|error| open_error(name, error))?;
        // What an earlier host left unread is no answer to us.
        let _ = port.clear(ClearBuffer::Input);
        Ok(Self {
            port,
            has_baud_rate,
            handshake: false,
            clock: SystemClock::start(),
        })
    }
}

fn is_macos_pseudo_terminal(name: &str) -> bool {
    std::fs::canonicalize(name).is_ok_and(|path| path.to_string_lossy().starts_with("/dev/ttys"))
}

fn open_error(name: &str, error: serialport::Error) -> OpenError {
    let is_listed = || {
        let mut ports = serial_ports().unwrap_or_default().into_iter();
        ports.any(|port| port.name.eq_ignore_ascii_case(name))
    };
    let kind = match error.kind() {
        // Windows reports a missing port and one in use alike.
        serialport::ErrorKind::NoDevice if cfg!(windows) && !is_listed() => io::ErrorKind::NotFound,
        serialport::ErrorKind::NoDevice => io::ErrorKind::ResourceBusy,
        serialport::ErrorKind::Io(kind) => kind,
        _ => io::ErrorKind::Other,
    };
    // `ENOTTY` has this name, which helps nobody.
    let cause = error
        .description
        .replace("Not a typewriter", "it is no serial device");
    OpenError::of(name, io::Error::new(kind, cause))
}

impl Transport for SerialTransport {
    fn medium(&self) -> Medium {
        Medium::Serial
    }

    fn clock(&mut self) -> &mut dyn Clock {
        &mut self.clock
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.port.set_timeout(WRITE_TIMEOUT)?;
        self.port.write_all(bytes)
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Option<u8>> {
        // Windows counts whole milliseconds, and gives zero a meaning of its own.
        if timeout.is_zero() && self.port.bytes_to_read()? == 0 {
            return Ok(None);
        }
        self.port
            .set_timeout(timeout.max(Duration::from_millis(1)))?;
        read_byte(&mut self.port)
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        if self.has_baud_rate {
            self.port.set_baud_rate(baud)?;
        }
        Ok(())
    }

    fn set_handshake(&mut self, on: bool) -> io::Result<()> {
        if on == self.handshake || !self.has_baud_rate {
            return Ok(());
        }
        self.handshake = on;
        let flow_control = if on {
            FlowControl::Hardware
        } else {
            FlowControl::None
        };
        Ok(self.port.set_flow_control(flow_control)?)
    }
}

impl Drop for SerialTransport {
    fn drop(&mut self) {
        // Closing would wait for bytes that a missing CTS holds back for ever.
        if self.handshake {
            let _ = self.port.clear(ClearBuffer::Output);
        }
    }
}

/// A serial port of this computer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SerialPortInfo {
    pub name: String,
    pub usb: Option<UsbInfo>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UsbInfo {
    pub vendor_id: u16,
    pub product_id: u16,
    /// The manufacturer, the product and the serial number, as far as the device gives them.
    pub description: String,
}

impl fmt::Display for SerialPortInfo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.usb {
            None => f.write_str(&self.name),
            Some(usb) => write!(
                f,
                "{:<14} USB {:04x}:{:04x}  {}",
                self.name, usb.vendor_id, usb.product_id, usb.description
            ),
        }
    }
}

/// This computer's serial ports, those on USB first.
pub fn serial_ports() -> io::Result<Vec<SerialPortInfo>> {
    // serialport panics without this folder, which a container may lack.
    if cfg!(target_os = "linux") && !Path::new("/sys/class/tty").is_dir() {
        return Ok(Vec::new());
    }
    let mut ports: Vec<_> = serialport::available_ports()?
        .into_iter()
        // macOS lists each port twice; its `tty.` twin waits for a carrier.
        .filter(|port| !port.port_name.starts_with("/dev/tty."))
        .map(|port| SerialPortInfo {
            name: port.port_name,
            usb: usb_info(port.port_type),
        })
        .collect();
    ports.sort_by_key(|port| (port.usb.is_none(), port.name.len(), port.name.clone()));
    Ok(ports)
}

fn usb_info(port_type: SerialPortType) -> Option<UsbInfo> {
    let SerialPortType::UsbPort(usb) = port_type else {
        return None;
    };
    let names = [usb.manufacturer, usb.product, usb.serial_number];
    let description = names.into_iter().flatten().collect::<Vec<_>>().join(" ");
    Some(UsbInfo {
        vendor_id: usb.vid,
        product_id: usb.pid,
        description: description.replace(char::is_control, " "),
    })
}

/// The port that is meant when none is given: the one that the source's `COMx` names, the one
/// whose USB name holds that of the source's `USB`, or the only one on USB.
pub fn choose_port<'a>(
    ports: &'a [SerialPortInfo],
    com: Option<u16>,
    usb_name: Option<&str>,
) -> Option<&'a SerialPortInfo> {
    let only = |fits: &dyn Fn(&SerialPortInfo) -> bool| {
        let mut fitting = ports.iter().filter(|port| fits(port));
        fitting.next().filter(|_| fitting.next().is_none())
    };
    let by_usb_name = |name: &str| {
        let name = name.to_lowercase();
        let holds_name = |usb: &UsbInfo| usb.description.to_lowercase().contains(&name);
        only(&|port| port.usb.as_ref().is_some_and(holds_name))
    };
    com.and_then(|number| only(&|port| port.name == format!("COM{number}")))
        .or_else(|| usb_name.and_then(by_usb_name))
        .or_else(|| only(&|port| port.usb.is_some()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn port(name: &str, usb: Option<&str>) -> SerialPortInfo {
        SerialPortInfo {
            name: name.into(),
            usb: usb.map(|description| UsbInfo {
                vendor_id: 0x0403,
                product_id: 0x6001,
                description: description.into(),
            }),
        }
    }

    #[test]
    fn the_source_picks_among_ports_and_nothing_is_guessed() {
        let ports = [
            port("COM1", None),
            port("COM3", Some("FTDI FT232R")),
            port("COM4", Some("EA 9777-USB eDIP Programmer")),
        ];
        let chosen = |ports, com, usb| choose_port(ports, com, usb).map(|port| port.name.as_str());
        assert_eq!(chosen(&ports, Some(1), None), Some("COM1"));
        assert_eq!(chosen(&ports, None, Some("edip programmer")), Some("COM4"));
        assert_eq!(chosen(&ports, Some(9), Some("other")), None);
        assert_eq!(chosen(&ports, None, None), None);
        assert_eq!(chosen(&ports[..2], Some(9), Some("other")), Some("COM3"));
        assert_eq!(chosen(&ports[..1], None, None), None);
    }

    #[test]
    fn each_refusal_to_open_has_its_own_error() {
        use serialport::{Error, ErrorKind};
        let error = |kind| open_error("/dev/ttyUSB9", Error::new(kind, "no"));
        let denied = error(ErrorKind::Io(io::ErrorKind::PermissionDenied));
        assert!(matches!(denied, OpenError::NoPermission(_)));
        let missing = error(ErrorKind::Io(io::ErrorKind::NotFound));
        assert!(matches!(missing, OpenError::NoSuchPort(_)));
        assert!(matches!(error(ErrorKind::Unknown), OpenError::Other { .. }));
    }
}
