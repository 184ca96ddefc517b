//! Serial ports. No modem line is read, so a pseudo-terminal works.

use std::io::{self, Write};
use std::time::Duration;

use serialport::{ClearBuffer, FlowControl, SerialPort, SerialPortBuilder};

use super::adapter::{self, LowLatency};
use super::{Clock, Medium, OpenError, SystemClock, Transport, in_time, read_byte};

pub(super) struct SerialTransport {
    name: String,
    /// `None` while it is waited for.
    port: Option<(Box<dyn SerialPort>, Option<LowLatency>)>,
    /// `None` if the port has no rate to set.
    baud: Option<u32>,
    handshake: bool,
    /// Bytes arrived and were gone before they could be read.
    has_other_reader: bool,
    clock: SystemClock,
}

impl SerialTransport {
    pub fn open(name: &str) -> Result<Self, OpenError> {
        // macOS refuses to set a rate on a pseudo-terminal.
        let has_baud_rate = !(cfg!(target_os = "macos") && is_macos_pseudo_terminal(name));
        let mut transport = Self {
            name: adapter::stable_name(name),
            port: None,
            baud: has_baud_rate.then_some(115_200),
            handshake: false,
            has_other_reader: false,
            clock: SystemClock::start(),
        };
        transport
            .connect()
            .map_err(|error| open_error(name, error))?;
        Ok(transport)
    }

    fn connect(&mut self) -> serialport::Result<()> {
        self.port = None;
        let settings = serialport::new(&self.name, self.baud.unwrap_or(0));
        let port = open_without_blocking(settings.flow_control(self.flow_control()))?;
        // What an earlier host left unread is no answer to us.
        let _ = port.clear(ClearBuffer::Input);
        self.port = Some((port, LowLatency::of(&self.name)));
        self.raise_modem_lines();
        Ok(())
    }

    fn port(&mut self) -> io::Result<&mut Box<dyn SerialPort>> {
        let port = self.port.as_mut().map(|(port, _)| port);
        port.ok_or_else(|| io::ErrorKind::NotConnected.into())
    }

    fn flow_control(&self) -> FlowControl {
        match self.handshake {
            true => FlowControl::Hardware,
            false => FlowControl::None,
        }
    }

    /// Unix raises DTR and RTS when a port opens. On Windows the serialport crate lowers them
    /// with every change of settings, but a KIT's CTS, a USB device or a converter may need them.
    fn raise_modem_lines(&mut self) {
        if let Some((port, _)) = self.port.as_mut().filter(|_| cfg!(windows)) {
            // A virtual port may have no such lines.
            let _ = port.write_data_terminal_ready(true);
            let _ = port.write_request_to_send(true);
        }
    }
}

/// The serialport crate waits for a byte and then reads it with a blocking call, which never
/// returns if another program has taken the byte in between.
#[cfg(unix)]
fn open_without_blocking(settings: SerialPortBuilder) -> serialport::Result<Box<dyn SerialPort>> {
    use std::os::fd::AsRawFd;

    use nix::fcntl::{FcntlArg, OFlag, fcntl};

    let port = settings.open_native()?;
    fcntl(port.as_raw_fd(), FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).map_err(io::Error::from)?;
    Ok(Box::new(port))
}

/// Windows gives a port to one program at a time.
#[cfg(not(unix))]
fn open_without_blocking(settings: SerialPortBuilder) -> serialport::Result<Box<dyn SerialPort>> {
    settings.open()
}

fn is_macos_pseudo_terminal(name: &str) -> bool {
    std::fs::canonicalize(name).is_ok_and(|path| path.to_string_lossy().starts_with("/dev/ttys"))
}

fn open_error(name: &str, error: serialport::Error) -> OpenError {
    let is_listed = || adapter::find(name).is_some();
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

    fn write(&mut self, bytes: &[u8], timeout: Duration) -> io::Result<usize> {
        // On Windows the timeout covers the time on the wire too, and what it cuts off leaves a gap.
        let wire_time = Duration::from_secs(10) / self.baud.unwrap_or(u32::MAX);
        let length = u32::try_from(bytes.len()).unwrap_or(u32::MAX);
        let port = self.port()?;
        port.set_timeout(timeout + wire_time * length)?;
        Ok(in_time(port.write(bytes))?.unwrap_or(0))
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Option<u8>> {
        let port = self.port()?;
        // Windows counts whole milliseconds, and gives zero a meaning of its own.
        if timeout.is_zero() && port.bytes_to_read()? == 0 {
            return Ok(None);
        }
        port.set_timeout(timeout.max(Duration::from_millis(1)))?;
        let byte = read_byte(port);
        self.has_other_reader |=
            matches!(&byte, Err(error) if error.kind() == io::ErrorKind::WouldBlock);
        in_time(byte)
    }

    fn set_baud(&mut self, baud: u32) -> io::Result<()> {
        if self.baud.is_some() {
            self.port()?.set_baud_rate(baud)?;
            self.baud = Some(baud);
            self.raise_modem_lines();
        }
        Ok(())
    }

    fn set_handshake(&mut self, on: bool) -> io::Result<()> {
        if on != self.handshake && self.baud.is_some() {
            self.handshake = on;
            let flow_control = self.flow_control();
            self.port()?.set_flow_control(flow_control)?;
            self.raise_modem_lines();
        }
        Ok(())
    }

    fn reopen(&mut self) -> io::Result<()> {
        Ok(self.connect()?)
    }

    fn other_reader(&self) -> Option<String> {
        let unnamed = || self.has_other_reader.then(|| "another program".to_owned());
        adapter::other_program(&self.name).or_else(unnamed)
    }
}

impl Drop for SerialTransport {
    fn drop(&mut self) {
        // Closing would wait for bytes that a missing CTS holds back for ever.
        if let Some((port, _)) = self.port.as_ref().filter(|_| self.handshake) {
            let _ = port.clear(ClearBuffer::Output);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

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
