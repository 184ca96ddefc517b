//! A serial server in raw mode: the display's bytes over TCP, with nothing added.

use std::io::{self, BufReader, Write};
use std::net::{TcpStream, ToSocketAddrs};
use std::time::Duration;

use super::{Clock, Medium, SystemClock, Transport, WRITE_TIMEOUT, read_byte};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);

pub(super) struct TcpTransport {
    stream: BufReader<TcpStream>,
    clock: SystemClock,
}

impl TcpTransport {
    pub fn connect(host_and_port: &str) -> io::Result<Self> {
        let mut connected = Err(io::ErrorKind::AddrNotAvailable.into());
        for address in host_and_port.to_socket_addrs()? {
            connected =
                connected.or_else(|_| TcpStream::connect_timeout(&address, CONNECT_TIMEOUT));
        }
        let stream = connected?;
        // Each packet waits for its ACK, so there is never anything to gather.
        stream.set_nodelay(true)?;
        stream.set_write_timeout(Some(WRITE_TIMEOUT))?;
        Ok(Self {
            stream: BufReader::new(stream),
            clock: SystemClock::start(),
        })
    }
}

impl Transport for TcpTransport {
    fn medium(&self) -> Medium {
        Medium::Network
    }

    fn clock(&mut self) -> &mut dyn Clock {
        &mut self.clock
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.stream.get_mut().write_all(bytes)
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Option<u8>> {
        if !timeout.is_zero() {
            self.stream.get_ref().set_read_timeout(Some(timeout))?;
            return read_byte(&mut self.stream);
        }
        // A socket has no timeout of zero.
        self.stream.get_ref().set_nonblocking(true)?;
        let byte = read_byte(&mut self.stream);
        self.stream.get_ref().set_nonblocking(false)?;
        byte
    }
}
