//! RS-485: making one display listen, and it alone.
//!
//! The requests are documented, and so is that display 7 is selected after power-on. Whether
//! selecting one display deselects the others is not, so nothing here relies on it.

use std::fmt;

use crate::packet::{NAK, Request};
use crate::protocol::{PACKET_TIMEOUT, Protocol};
use crate::{Error, Notice};

/// A display's address on RS-485.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address(pub u8);

impl Address {
    /// With all address pins open, and on a new PLUG.
    pub(crate) const DEFAULT: Self = Self(7);
    /// What the pins of an eDIP select if it is to take its address from `#KA`.
    pub(crate) const ASSIGNABLE: Self = Self(0);
    pub(crate) const ALL_KITS: Self = Self(255);
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// How often a step is tried whose failure could also be a lost packet.
const TRIES: usize = 3;

/// Whether a display has this address. If so, it listens from now on.
pub(crate) fn select(protocol: &mut Protocol, address: Address) -> Result<bool, Error> {
    Ok(protocol.offer(Request::Select(address))?.is_some())
}

/// Whether a display confirms it, which a PLUG never does.
pub(crate) fn deselect(protocol: &mut Protocol, address: Address) -> Result<bool, Error> {
    Ok(protocol.offer(Request::Deselect(address))?.is_some())
}

/// Selects `address` and deselects the displays that were found listening. A display that
/// `has_answered` before is waited for; any other may be [`Error::NoSuchAddress`].
///
/// No request tells a display's address. So the wanted one is deselected first: whoever answers
/// then is another, left selected by a host that was killed or is still at work.
pub(crate) fn select_only(
    protocol: &mut Protocol,
    address: Address,
    has_answered: bool,
) -> Result<(), Error> {
    let (mut other, mut answers, mut was_silent) = (None, 0, false);
    while answers < TRIES {
        protocol.channel.check_progress()?;
        let is_refused = !deselect(protocol, address)? && protocol.noise == [NAK];
        if address != Address::DEFAULT {
            deselect(protocol, Address::DEFAULT)?;
        }
        if is_anyone_listening(protocol)? {
            answers += 1;
            if !is_refused && answers < TRIES {
                other = Some(deselect_all(protocol)?);
            }
        } else if confirms_silence(protocol, address)? {
            other.inspect(|&other| protocol.channel.notify(Notice::Deselected(other)));
            return Ok(());
        } else if std::mem::replace(&mut was_silent, true) && !has_answered {
            let other = other.flatten();
            return Err(Error::NoSuchAddress { address, other });
        }
    }
    // Firmware that cannot be deselected cannot share a bus, so it is the only display.
    if address != Address::DEFAULT {
        return Err(Error::NotAddressable(address));
    }
    protocol.has_addresses = false;
    select(protocol, address).map(drop)
}

/// Undoes [`select_only`], so that the next host finds the bus as after power-on.
pub(crate) fn restore(protocol: &mut Protocol, address: Address) -> Result<(), Error> {
    if address != Address::DEFAULT {
        deselect(protocol, address)?;
    }
    if !select(protocol, Address::DEFAULT)? {
        select(protocol, Address::DEFAULT)?;
    }
    Ok(())
}

/// Whether another display than the one at `own` has this address. That one may be left
/// listening, so [`select_only`] must follow.
pub(crate) fn is_taken(
    protocol: &mut Protocol,
    address: Address,
    own: Address,
) -> Result<bool, Error> {
    loop {
        protocol.channel.check_progress()?;
        if select(protocol, address)? || select(protocol, address)? {
            return deselect(protocol, address).map(|_| true);
        } else if confirms_silence(protocol, own)? {
            return Ok(false);
        }
    }
}

/// Selects `address`. Silence before that may also mean that answers are late, or that the
/// displays took the requests for the rest of a damaged packet. One prompt ACK rules both out.
fn confirms_silence(protocol: &mut Protocol, address: Address) -> Result<bool, Error> {
    let is_prompt = select(protocol, address)? && protocol.noise.is_empty();
    let wait = match is_prompt {
        true => protocol.channel.wire_time(8),
        false => PACKET_TIMEOUT,
    };
    Ok(protocol.channel.read_raw(wait)?.is_empty() && is_prompt)
}

/// It asks twice, since a request that is lost looks like silence too.
fn is_anyone_listening(protocol: &mut Protocol) -> Result<bool, Error> {
    for _ in 0..2 {
        if protocol.offer(Request::BufferState)?.is_some() || !protocol.noise.is_empty() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Returns the address of the display that was listening, if its pins select it.
fn deselect_all(protocol: &mut Protocol) -> Result<Option<Address>, Error> {
    for address in (0..=Address::DEFAULT.0).map(Address) {
        if deselect(protocol, address)? && !is_anyone_listening(protocol)? {
            return Ok(Some(address));
        }
    }
    // Waiting for an answer to each of the others would take a quarter of a minute.
    let others = (Address::DEFAULT.0 + 1..=u8::MAX).map(Address);
    protocol.broadcast(others.map(Request::Deselect))?;
    Ok(None)
}

/// Makes the KIT with this address listen, and it alone (documented). None answers.
pub(crate) fn kit_selection(address: Address) -> Vec<u8> {
    [
        b"\x1bKD",
        &[Address::ALL_KITS.0][..],
        b"\x1bKS",
        &[address.0],
    ]
    .concat()
}
