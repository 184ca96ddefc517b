//! The display's own settings of the protocol, and the shorter timeout that an upload gives it.

use std::time::Duration;

use super::{MOST_TRIES, PACKET_TIMEOUT, Protocol};
use crate::Error;
use crate::packet::Request;
use crate::transport::Medium;

/// The display's timeout during an upload, beyond a packet's time on the wire.
const SHORT_TIMEOUT: Duration = Duration::from_millis(300);
/// The same once packets get lost on a serial port, which leaves no gaps inside a packet.
const SHORTEST_TIMEOUT: Duration = Duration::from_millis(20);
/// The unit of the display's timeout, and so how late it may strike.
const TICK: Duration = Duration::from_millis(10);
/// How much longer than a shortened timeout an answer is waited for, beyond a round trip.
const LATENESS: Duration = Duration::from_millis(100);
const LONGEST_PACKET: usize = 258;

/// What the request `P` reports and `D` sets.
#[derive(Clone, Copy, Debug)]
pub(super) struct Settings {
    packet_size: u8,
    timeout_cs: u8,
}

/// Documented, for a display that cannot tell its own.
const USUAL_SETTINGS: Settings = Settings {
    packet_size: 64,
    timeout_cs: 200,
};

impl Protocol {
    /// The most data that the display takes in one packet, if it says.
    pub fn read_settings(&mut self) -> Result<Option<u8>, Error> {
        let reply = self.try_request(Request::Settings)?;
        let Some(&[most, packet_size, timeout_cs]) = reply.as_deref() else {
            return Ok(None);
        };
        self.settings = Some(Settings {
            packet_size,
            timeout_cs,
        });
        Ok(Some(most))
    }

    /// Makes the display drop half a packet sooner, since each loss costs that wait. One that
    /// cannot tell its settings is left alone until packets get lost.
    pub fn shorten_timeout(&mut self) -> Result<(), Error> {
        let beyond_packet = match self.faults {
            0 if self.settings.is_none() => return Ok(()),
            1.. if self.channel.medium() == Medium::Serial => SHORTEST_TIMEOUT,
            _ => SHORT_TIMEOUT,
        };
        // Whether the timeout runs per byte or per packet is not documented.
        let packet_time = self.channel.wire_time(LONGEST_PACKET);
        let ticks = (beyond_packet + packet_time).as_millis() / TICK.as_millis();
        let timeout_cs = u8::try_from(ticks).unwrap_or(u8::MAX);
        let timeout = TICK * timeout_cs.into();
        if self.timeout == Some(timeout) || self.failed_settings >= MOST_TRIES {
            return Ok(());
        }
        if self.try_request(self.configure(timeout_cs))?.is_some() {
            (self.timeout, self.failed_settings) = (Some(timeout), 0);
            self.patience = timeout + LATENESS + self.round_trip().unwrap_or_default();
        } else {
            self.failed_settings += 1;
        }
        Ok(())
    }

    pub fn restore_timeout(&mut self) -> Result<(), Error> {
        if self.timeout.take().is_some() {
            let own = self.settings.unwrap_or(USUAL_SETTINGS);
            self.offer(self.configure(own.timeout_cs))?;
        }
        Ok(())
    }

    fn configure(&self, timeout_cs: u8) -> Request {
        Request::Configure {
            packet_size: self.settings.unwrap_or(USUAL_SETTINGS).packet_size,
            timeout_cs,
        }
    }

    /// A restart brings back the display's defaults.
    pub fn forget_settings(&mut self) {
        (self.timeout, self.failed_settings) = (None, 0);
        self.patience = PACKET_TIMEOUT;
    }

    /// How long to wait after a packet until the display has dropped what it got of it.
    pub(super) fn time_to_drop(&self) -> Duration {
        let round_trip = self.round_trip().unwrap_or_default();
        self.timeout.map_or(self.patience, |timeout| {
            self.patience.min(timeout + TICK + round_trip)
        })
    }
}
