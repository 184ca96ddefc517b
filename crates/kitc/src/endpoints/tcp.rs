//! The virtual display behind a serial server in raw mode.

use std::io;
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::time::Duration;

use super::{SharedDisplay, TICK, carry};
use crate::error::CliError;
use crate::failure::Failure;

/// Returns the address, with the port that was chosen.
pub fn start(
    address: SocketAddr,
    display: SharedDisplay,
    latency: Duration,
) -> Result<SocketAddr, Failure> {
    let cannot_listen = |error| CliError::CannotListen(address, error);
    let listener = TcpListener::bind(address).map_err(cannot_listen)?;
    let address = listener.local_addr().map_err(cannot_listen)?;
    // A display has one host at a time: the next waits its turn.
    std::thread::spawn(move || {
        for stream in listener.incoming() {
            // However a host leaves, the next one is served.
            if stream
                .and_then(|stream| serve(stream, &display, latency))
                .is_err()
            {
                std::thread::sleep(TICK);
            }
        }
    });
    Ok(address)
}

fn serve(mut stream: TcpStream, display: &SharedDisplay, latency: Duration) -> io::Result<()> {
    stream.set_nodelay(true)?;
    stream.set_read_timeout(Some(TICK))?;
    stream.set_write_timeout(Some(Duration::from_secs(1)))?;
    carry(&mut stream, display, latency, |_| None)
}
