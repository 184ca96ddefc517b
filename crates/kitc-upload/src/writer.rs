//! Gets pieces into the display's memory over a line that loses and damages packets.

use std::collections::VecDeque;

use crate::connection::ASK_VERSION;
use crate::flash::Progress;
use crate::payload::{Payload, Piece};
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

/// The pieces that the display still lacks.
struct Queue<'a> {
    pieces: VecDeque<Piece<'a>>,
    /// How much of the first one has arrived.
    offset: usize,
    /// The bytes of the file that the finished pieces stand for.
    finished: usize,
    /// The furthest that the upload has ever got. Only getting beyond that is progress.
    furthest: usize,
}

/// The next bytes of a [`Queue`].
#[derive(Default)]
struct Packet {
    bytes: Vec<u8>,
    /// It is to be sent behind a question, whose answer proves that it arrived.
    is_proved: bool,
    /// How many pieces end in it, and where it ends in the next one.
    pieces: usize,
    end: usize,
    /// How many bytes the display may be waiting for if the packet is in doubt.
    missing: usize,
}

impl Queue<'_> {
    /// With `may_join`, it runs on into the next piece, since each packet costs a round trip.
    fn next_packet(&self, size: usize, proves_headers: bool, may_join: bool) -> Packet {
        let mut packet = Packet {
            missing: size,
            ..Packet::default()
        };
        let mut start = self.offset;
        for piece in &self.pieces {
            let mut end = piece.bytes.len().min(start + size - packet.bytes.len());
            let header = piece.write.as_ref().map(|write| &write.header);
            match header.filter(|header| start <= header.start) {
                // Data whose header went missing would be run as commands.
                Some(header) if proves_headers => {
                    packet.is_proved = header.end - start + ASK_VERSION.len() <= size;
                    end = match packet.is_proved {
                        true => header.end,
                        false => end.min(header.start),
                    };
                }
                // Half a header, filled up, would be a write to some other address.
                Some(header) if header.contains(&end) => end = header.start,
                _ => {}
            }
            packet.bytes.extend(&piece.bytes[start..end]);
            if header.is_some_and(|header| end > header.start) {
                packet.missing = packet.missing.max(piece.bytes.len() - start);
            }
            if end < piece.bytes.len() {
                packet.end = end;
                break;
            }
            (packet.pieces, start) = (packet.pieces + 1, 0);
            if !may_join {
                break;
            }
        }
        packet
    }

    fn advance(&mut self, packet: &Packet) {
        let pieces = self.pieces.drain(..packet.pieces);
        self.finished += pieces.map(|piece| piece.file_bytes).sum::<usize>();
        self.offset = packet.end;
    }

    /// Cuts all writes into small ones, so that each further fault costs little. With
    /// `keep_arrived`, those whose data has arrived already are left out.
    fn split(&mut self, keep_arrived: bool) {
        self.pieces = self.pieces.iter().flat_map(Piece::split).collect();
        let mut arrived = if keep_arrived { self.offset } else { 0 };
        while let Some(bytes) = self.pieces.front().map(|piece| piece.file_bytes)
            && bytes <= arrived
        {
            (arrived, self.finished) = (arrived - bytes, self.finished + bytes);
            self.pieces.pop_front();
        }
    }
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
        while let Some(missing) = self.send(&mut queue, checking, false)? {
            self.count_repair();
            self.connection.recover(missing)?;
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

    /// Stops at the first packet in doubt, and returns how many bytes the display may then be
    /// waiting for. With `restarts`, the queue ends in a restart.
    fn send(
        &mut self,
        queue: &mut Queue,
        checking: Checking,
        restarts: bool,
    ) -> Result<Option<usize>, Error> {
        let is_strict = checking == Checking::Strict;
        while let Some(piece) = queue.pieces.front() {
            let connection = &mut *self.connection;
            // Between pieces the display is at a boundary, and can be left there. A file of
            // unknown commands is one long piece, with no better place to stop.
            if queue.offset == 0 || piece.write.is_none() {
                connection.channel().check_interrupt()?;
            }
            let packet = queue.next_packet(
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
                Ok(false) => return Ok(Some(packet.missing)),
                Err(error) => return Err(error),
            }
            if is_strict && ends_piece && !restarts && !connection.is_at_boundary()? {
                // A packet is lost whole, but a plain stream may have lost any number of bytes.
                return Ok(Some(match connection.has_protocol() {
                    true => connection.packet_size(),
                    false => piece.bytes.len(),
                }));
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

    fn count_repair(&mut self) {
        self.repairs += 1;
        (self.progress)(Progress::Repairing);
    }
}
