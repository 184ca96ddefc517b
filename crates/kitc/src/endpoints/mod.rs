//! The ways in which a host program reaches the virtual display of `kitc sim`.

mod serial;
mod shared;
mod tcp;

use std::io::{self, Read, Write};
use std::net::SocketAddr;
use std::time::{Duration, Instant};

pub use shared::{SharedDisplay, read_memory};

use crate::failure::Failure;
use crate::host::terminal;

/// How long a read waits, and so how late an answer can be that nobody asked for just now.
const TICK: Duration = Duration::from_millis(10);

#[derive(clap::Args)]
#[command(next_help_heading = "Connections")]
pub struct EndpointArgs {
    /// Offer the display on a pseudo-terminal, and print its name
    #[arg(long)]
    serial: bool,
    /// Offer the display over TCP, as a serial server does; port 0 takes a free one
    #[arg(long, value_name = "127.0.0.1:PORT")]
    listen: Option<SocketAddr>,
    /// Pass answers on only this often, as a USB adapter does; FTDI's usual time is 16
    #[arg(long, value_name = "MS", default_value_t = 0)]
    latency: u8,
}

impl EndpointArgs {
    pub fn any(&self) -> bool {
        self.serial || self.listen.is_some()
    }

    /// Serves each endpoint on a thread of its own, and prints and returns what to give `--port`.
    pub fn start(&self, display: &SharedDisplay) -> Result<Vec<String>, Failure> {
        let (mut ports, latency) = (Vec::new(), Duration::from_millis(self.latency.into()));
        if self.serial {
            let port = serial::start(display.clone(), latency)?;
            terminal::print(format!("Serial port: {port}\n"))?;
            ports.push(port);
        }
        if let Some(address) = self.listen {
            let port = format!("tcp://{}", tcp::start(address, display.clone(), latency)?);
            terminal::print(format!("Listening: {port}\n"))?;
            ports.push(port);
        }
        Ok(ports)
    }
}

/// Carries bytes both ways until the host is gone. `stream` times out after a [`TICK`], and
/// `line_rate` tells the host's baud rate.
fn carry<S: Read + Write>(
    stream: &mut S,
    display: &SharedDisplay,
    latency: Duration,
    line_rate: impl Fn(&S) -> Option<u32>,
) -> io::Result<()> {
    use io::ErrorKind::{Interrupted, TimedOut, WouldBlock};
    let is_pause = |error: &io::Error| matches!(error.kind(), TimedOut | WouldBlock | Interrupted);
    let mut buffer = [0; 1024];
    let (mut waiting, start) = (0..0, Instant::now());
    loop {
        if waiting.is_empty() {
            waiting = match stream.read(&mut buffer) {
                Ok(0) => return Ok(()),
                Ok(count) => 0..count,
                Err(error) if is_pause(&error) => 0..0,
                Err(error) => return Err(error),
            };
        } else {
            std::thread::sleep(TICK);
        }
        let rate = line_rate(stream);
        let output = display.with(|display| {
            display.set_line_rate(rate);
            // These lines have no rate to slow the host down, so a full buffer holds it back.
            while !waiting.is_empty() && display.room() > 0 {
                let count = waiting.len().min(display.room());
                display.receive(&buffer[waiting.start..][..count]);
                waiting.start += count;
            }
            display.take_output()
        });
        if !output.is_empty()
            && let Some(passed) = start.elapsed().as_micros().checked_rem(latency.as_micros())
        {
            std::thread::sleep(latency - Duration::from_micros(passed as u64));
        }
        // As on a wire, what the host does not read is lost.
        match output
            .chunks(256)
            .try_for_each(|chunk| stream.write_all(chunk))
        {
            Err(error) if !is_pause(&error) => return Err(error),
            _ => {}
        }
    }
}
