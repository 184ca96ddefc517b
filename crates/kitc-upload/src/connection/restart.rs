//! Following a display through a restart, and leaving it as after power-on.

use std::time::Duration;

use kitc_device::{Family, Memory};
use kitc_link::restart_command;

use super::{Connection, Framing, Patience};
use crate::address::{self, Address, kit_selection};
use crate::packet::Request;
use crate::protocol::PACKET_TIMEOUT;
use crate::{Error, Notice};

/// An upload file waits 0.2 s before it restarts the display.
const RESTART_PAUSE: Duration = Duration::from_millis(400);
/// The first pause between two looks for a display that is restarting.
const FIRST_PAUSE: Duration = Duration::from_millis(50);
/// The wait for the ACK of a question that a restart may swallow.
const SHORT_PATIENCE: Duration = Duration::from_millis(450);
/// After this long, a question is taken to have been lost in the restart.
const ASK_AGAIN: Duration = Duration::from_secs(1);

/// How a connection left its display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restart {
    /// It got a restart as its last command.
    Done,
    /// No command is known that restarts this model.
    NoCommand,
    /// The line has failed, or an upload was cut short.
    Failed,
}

impl Connection {
    /// Restarts the display, and sends it no further command.
    ///
    /// Any command stops a project's automatic macros (documented), and so do kitc's questions.
    /// That a request of the protocol does not is inferred.
    pub fn close(mut self) -> Restart {
        if self.is_uploading || self.channel().has_stalled {
            return Restart::Failed;
        }
        self.channel().begin_clean_up();
        self.restart().unwrap_or(Restart::Failed)
    }

    fn restart(&mut self) -> Result<Restart, Error> {
        // The PLUG's request is documented. The two commands stand in the vendor's upload files.
        let mut command = match self.identity.device.map(|device| device.family) {
            _ if self.is_plug() => None,
            Some(Family::Edip240) => Some(restart_command(Memory::Eeprom)),
            Some(Family::Tft) => Some(restart_command(Memory::System)),
            _ if self.closing.is_none() => return Ok(Restart::NoCommand),
            _ => self.closing.take(),
        };
        // To a KIT a selection is a command, so it must reach the others while this one restarts.
        if let (Framing::Kit, Some(command)) = (self.framing, &mut command)
            && self.address.take().is_some()
        {
            command.extend(kit_selection(Address::ALL_KITS));
        }
        loop {
            let sent = match &command {
                Some(command) => self.deliver_all(command).map(|missing| missing == 0),
                None => self
                    .protocol
                    .try_request(Request::Restart)
                    .map(|answer| answer.is_some()),
            };
            match sent {
                // A display that is itself the USB device may drop the port before its ACK.
                Ok(true) => break,
                Err(Error::Unplugged(_)) if self.is_plug() => break,
                Ok(false) => self.select_again()?,
                Err(error) => return Err(error),
            }
        }
        self.protocol.forget_settings();
        Ok(Restart::Done)
    }

    /// A display that has lost power or restarted has forgotten its selection, and then display 7
    /// may be listening in its place.
    pub(super) fn select_again(&mut self) -> Result<(), Error> {
        match self.address {
            Some(address) if address != Address::DEFAULT && self.has_protocol() => {
                address::select_only(&mut self.protocol, address, true)
            }
            _ => Ok(()),
        }
    }

    /// The addresses that the display may have after it has started a project which can assign
    /// those in `assigned`. Any that another display has now is left out, since that display
    /// would be taken for this one.
    pub(crate) fn possible_addresses(
        &mut self,
        assigned: &[Address],
    ) -> Result<Vec<Address>, Error> {
        let is_addressed = self.has_protocol() && self.protocol.has_addresses;
        let Some(own) = self.address.filter(|_| is_addressed) else {
            return Ok(Vec::new());
        };
        let unassigned = match self.is_plug() {
            true => Address::DEFAULT,
            false => Address::ASSIGNABLE,
        };
        let (mut free, mut tried) = (Vec::new(), vec![own]);
        for &address in assigned.iter().chain([&unassigned]) {
            if !tried.contains(&address) {
                self.progress(0);
                tried.push(address);
                if !address::is_taken(&mut self.protocol, address, own)? {
                    free.push(address);
                }
            }
        }
        if tried.len() > 1 {
            address::select_only(&mut self.protocol, own, true)?;
        }
        Ok(free)
    }

    /// Waits for the display to come back, perhaps on a port that has to be opened again, or
    /// under one of `new_addresses`. False if it had to be helped out of a command first, which
    /// shows for certain only without `may_ask_again`.
    pub(crate) fn await_restart(
        &mut self,
        new_addresses: &[Address],
        may_ask_again: bool,
    ) -> Result<bool, Error> {
        // The last third of the time is kept for filling up a command.
        let reserve = self.channel().watchdog.timeout() / 3;
        let old_address = self.address;
        self.protocol.forget_settings();
        self.channel().sleep(RESTART_PAUSE)?;
        let mut pause = FIRST_PAUSE;
        let is_at_boundary = loop {
            self.channel().check_interrupt()?;
            self.channel().check_progress()?;
            let time = match may_ask_again {
                true => ASK_AGAIN,
                false => self.channel().remaining().saturating_sub(reserve),
            };
            match self.greet(new_addresses, time) {
                Ok(Some(true)) => break true,
                Ok(Some(false)) if self.channel().remaining() <= reserve => {
                    self.find_boundary()?;
                    break false;
                }
                Ok(Some(false)) => {}
                // The pause grows until it lets the display drop half a packet.
                Ok(None) => {
                    self.channel().sleep(pause)?;
                    pause = (pause * 2).min(PACKET_TIMEOUT);
                }
                Err(Error::Unplugged(_)) => self.channel().reopen()?,
                Err(error) => return Err(error),
            }
        };
        self.progress(0);
        // A late #KA moves the display on from the address at which it first answered.
        if !new_addresses.is_empty() && self.select_any(new_addresses)? {
            let moved = self.address.filter(|_| self.address != old_address);
            moved.inspect(|&address| self.channel().notify(Notice::NewAddress(address)));
        }
        Ok(is_at_boundary)
    }

    /// Whether the display answers a question within `time`. `None` if it is not even listening.
    fn greet(&mut self, addresses: &[Address], time: Duration) -> Result<Option<bool>, Error> {
        // A question that waits behind the restart would be lost in it.
        while self.has_protocol() {
            let start = self.channel().now();
            if !self.select_any(addresses)? {
                return Ok(None);
            }
            let Some(state) = self.protocol.offer(Request::BufferState)? else {
                return Ok(None);
            };
            if !self.protocol.shows_backlog(&state) {
                break;
            }
            self.channel().sleep(FIRST_PAUSE)?;
            self.channel().busy_since(start)?;
        }
        let (faults, while_busy) = (self.faults(), true);
        self.protocol.patience = SHORT_PATIENCE;
        let answer = self.ask_once(&[], Patience { time, while_busy });
        self.protocol.patience = PACKET_TIMEOUT;
        let is_answered = answer?.is_some();
        Ok((self.faults() == faults).then_some(is_answered))
    }

    /// Selects the display under its last address, or else under one of `others`.
    fn select_any(&mut self, others: &[Address]) -> Result<bool, Error> {
        let Some(last) = self.address else {
            return Ok(true);
        };
        for &address in [last].iter().chain(others) {
            if address::select(&mut self.protocol, address)? {
                self.address = Some(address);
                return Ok(true);
            }
        }
        // Firmware without addresses answers all the same.
        Ok(last == Address::DEFAULT)
    }
}
