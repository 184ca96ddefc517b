//! Gets pieces into the display's memory over a line that loses and damages packets.

use crate::flash::Progress;
use crate::payload::{Payload, Piece};
use crate::queue::{Packet, Queue};
use crate::{Connection, Error};

/// How far the packets' own checks are relied on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Checking {
    /// ACK and NAK are believed, since the CRC will show whether they were true. On a clean line
    /// the display gets the file's bytes and nothing else.
    Usual,
    /// A NAK may be a damaged ACK, and an ACK may be noise. The display must show that it got
    /// each block's header, and that it is at a command boundary after the block.
    Strict,
}

pub(crate) struct Writer<'a> {
    pub connection: &'a mut Connection,
    pub progress: &'a mut dyn FnMut(Progress),
    /// How often a piece had to be sent again.
    pub repairs: u32,
}

impl Writer<'_> {
    /// Writes the pieces and restarts the display. False if, after that, the display turned out
    /// to be inside a command: then something was lost unnoticed.
    pub fn upload(
        &mut self,
        payload: &Payload,
        pieces: &[Piece],
        checking: Checking,
    ) -> Result<bool, Error> {
        let closing = payload.closing();
        let position: usize = pieces.iter().map(|piece| piece.file_bytes).sum();
        let bytes = position + closing.file_bytes;
        let addresses = self.connection.possible_addresses(&payload.addresses())?;
        self.connection.check_latency(bytes);
        self.connection.channel().check_interrupt()?;
        (self.progress)(Progress::Started { bytes });
        self.connection.begin_upload()?;
        let mut queue = Queue {
            pieces: pieces.iter().cloned().collect(),
            offset: 0,
            finished: 0,
            furthest: 0,
        };
        let mut may_split = payload.can_be_split();
        while let Some(packet) = self.send(&mut queue, checking, false)? {
            self.count_repair();
            self.recover(&mut queue, &packet, checking)?;
            if std::mem::take(&mut may_split) {
                queue.split(checking == Checking::Usual);
            }
            queue.offset = 0;
        }
        // Waiting for a restart counts as progress, so the watchdog does not bound this loop.
        const MOST_CLOSINGS: usize = 5;
        for _ in 0..MOST_CLOSINGS {
            (queue.pieces, queue.offset) = ([closing.clone()].into(), 0);
            queue.finished = position;
            let has_arrived = self.send(&mut queue, checking, true)?.is_none();
            (self.progress)(Progress::Restarting);
            // Without blocks, the one question after the restart is the only check.
            match self
                .connection
                .await_restart(&addresses, !pieces.is_empty())
            {
                Err(Error::Interrupted) => return Err(Error::Interrupted),
                Err(error) => return Err(Error::Unconfirmed(Box::new(error))),
                Ok(_) if !has_arrived => self.count_repair(),
                Ok(is_at_boundary) => {
                    self.connection.is_uploading = false;
                    return Ok(is_at_boundary);
                }
            }
        }
        Err(Error::TooManyFaults)
    }

    /// Stops at the first packet in doubt, and returns it. With `restarts`, the queue ends in a restart.
    fn send(
        &mut self,
        queue: &mut Queue,
        checking: Checking,
        restarts: bool,
    ) -> Result<Option<Packet>, Error> {
        let is_strict = checking == Checking::Strict;
        while let Some(piece) = queue.pieces.front() {
            let connection = &mut *self.connection;
            // Between pieces the display is at a boundary, and can be left there. A file of
            // unknown commands is one long piece, with no better place to stop.
            if queue.offset == 0 || piece.write.is_none() {
                connection.channel().check_interrupt()?;
            }
            let mut packet = queue.next_packet(
                connection.packet_size(),
                is_strict && connection.has_protocol(),
                !is_strict && !connection.channel().is_interrupted(),
            );
            let ends_piece = packet.pieces > 0;
            let delivered = match packet.is_proved {
                true => connection.deliver_proved(&packet.bytes),
                false => connection.deliver(&packet.bytes, !is_strict),
            };
            match delivered {
                // A display that is itself the USB device may drop the port before its ACK.
                Ok(true) => {}
                Err(Error::Unplugged(_)) if restarts && ends_piece => {}
                Ok(false) => return Ok(Some(packet)),
                Err(error) => return Err(error),
            }
            if is_strict && ends_piece && !restarts && !connection.is_at_boundary()? {
                // A packet is lost whole, but a plain stream may have lost any number of bytes.
                packet.missing = match connection.has_protocol() {
                    true => connection.packet_size(),
                    false => piece.bytes.len(),
                };
                return Ok(Some(packet));
            }
            queue.advance(&packet);
            let position = queue.finished + queue.offset;
            if ends_piece || position > queue.furthest {
                queue.furthest = position;
                connection.progress(queue.pieces.front().map_or(0, |next| next.bytes.len()));
            }
            (self.progress)(Progress::Sent { bytes: position });
        }
        Ok(None)
    }

    /// Gets the display between two commands after `packet`, with the block whole if possible.
    fn recover(
        &mut self,
        queue: &mut Queue,
        packet: &Packet,
        checking: Checking,
    ) -> Result<(), Error> {
        let completion = queue.completion(packet);
        if let Some(rest) = completion.filter(|_| checking == Checking::Usual)
            && let Some(was_whole) = self.connection.complete(rest.data, rest.missing)?
        {
            if was_whole || rest.is_certain {
                queue.finish_piece();
            }
            return Ok(());
        }
        self.connection.recover(packet.missing)
    }

    fn count_repair(&mut self) {
        self.repairs += 1;
        (self.progress)(Progress::Repairing);
    }
}
