//! A serial server in raw mode: the display's bytes over TCP, with nothing added.

use std::io::{self, BufReader, Write};
use std::net::{Shutdown, SocketAddr, TcpStream, ToSocketAddrs};
use std::time::Duration;

use super::{Clock, Medium, SystemClock, Transport, in_time, read_byte};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// Short, since Ctrl-C is not looked at meanwhile.
const RECONNECT_TIMEOUT: Duration = Duration::from_millis(300);

pub(super) struct TcpTransport {
    server: SocketAddr,
    stream: BufReader<TcpStream>,
    clock: SystemClock,
}

impl TcpTransport {
    pub fn connect(host_and_port: &str) -> io::Result<Self> {
        let mut connected = Err(io::ErrorKind::AddrNotAvailable.into());
        for address in host_and_port.to_socket_addrs()? {
            connected = connected.or_else(|_| connect(address, CONNECT_TIMEOUT));
        }
        let stream = connected?;
        Ok(Self {
            server: stream.get_ref().peer_addr()?,
            stream,
            clock: SystemClock::start(),
        })
    }
}

fn connect(server: SocketAddr, timeout: Duration) -> io::Result<BufReader<TcpStream>> {
    let stream = TcpStream::connect_timeout(&server, timeout)?;
    // Each packet waits for its ACK, so there is never anything to gather.
    stream.set_nodelay(true)?;
    Ok(BufReader::new(stream))
}

impl Transport for TcpTransport {
    fn medium(&self) -> Medium {
        Medium::Network
    }

    fn clock(&mut self) -> &mut dyn Clock {
        &mut self.clock
    }

    fn write(&mut self, bytes: &[u8], timeout: Duration) -> io::Result<usize> {
        self.stream.get_ref().set_write_timeout(Some(timeout))?;
        Ok(in_time(self.stream.get_mut().write(bytes))?.unwrap_or(0))
    }

    fn read(&mut self, timeout: Duration) -> io::Result<Option<u8>> {
        if !timeout.is_zero() {
            self.stream.get_ref().set_read_timeout(Some(timeout))?;
            return in_time(read_byte(&mut self.stream));
        }
        // A socket has no timeout of zero.
        self.stream.get_ref().set_nonblocking(true)?;
        let byte = in_time(read_byte(&mut self.stream));
        self.stream.get_ref().set_nonblocking(false)?;
        byte
    }

    fn reopen(&mut self) -> io::Result<()> {
        // The server may have closed it already.
        let _ = self.stream.get_ref().shutdown(Shutdown::Both);
        self.stream = connect(self.server, RECONNECT_TIMEOUT)?;
        Ok(())
    }
}
