//! Gets pieces into the display's memory over a line that loses and damages packets.

use crate::connection::ASK_VERSION;
use crate::flash::Progress;
use crate::payload::{Payload, Piece};
use crate::{Connection, Error};

const MOST_ATTEMPTS: usize = 30;

/// How far the packets' own checks are relied on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Care {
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
        care: Care,
    ) -> Result<bool, Error> {
        let closing = payload.closing();
        let bytes = pieces
            .iter()
            .chain([&closing])
            .map(|piece| piece.bytes.len())
            .sum();
        (self.progress)(Progress::Started { bytes });
        self.connection.claim()?;
        let mut position = 0;
        for piece in pieces {
            self.write(piece, position, care, payload.image().is_some())?;
            position += piece.bytes.len();
        }
        let addresses = payload.addresses();
        for _ in 0..MOST_ATTEMPTS {
            let missing = self.send(&closing, position, care)?;
            (self.progress)(Progress::Restarting);
            let restarted = self.connection.await_restart(&addresses);
            match (missing, restarted) {
                (_, Err(Error::Interrupted)) => return Err(Error::Interrupted),
                (_, Err(error)) => return Err(Error::Unconfirmed(Box::new(error))),
                (None, Ok(at_boundary)) => return Ok(at_boundary),
                (Some(_), Ok(_)) => self.count_repair(),
            }
        }
        Err(Error::TooManyFaults)
    }

    fn write(
        &mut self,
        piece: &Piece,
        position: usize,
        care: Care,
        may_split: bool,
    ) -> Result<(), Error> {
        for _ in 0..MOST_ATTEMPTS {
            // Between pieces the display is at a boundary, and can be left there.
            self.connection.check_interrupt()?;
            let missing = match self.send(piece, position, care)? {
                Some(missing) => missing,
                None if care == Care::Usual || self.connection.is_at_boundary()? => return Ok(()),
                None => self.connection.packet_size(),
            };
            self.count_repair();
            self.connection.recover(missing)?;
            if let Some(parts) = piece.split().filter(|_| may_split) {
                let step = piece.bytes.len() / parts.len();
                let mut parts = parts.iter().zip((position..).step_by(step));
                return parts.try_for_each(|(part, at)| self.write(part, at, care, false));
            }
        }
        Err(Error::TooManyFaults)
    }

    /// Stops at the first packet in doubt, and returns how many bytes the display may then be
    /// waiting for.
    fn send(&mut self, piece: &Piece, position: usize, care: Care) -> Result<Option<usize>, Error> {
        let size = self.connection.packet_size();
        let header = piece.write.as_ref().map(|write| &write.header);
        let proves_header = care == Care::Strict && self.connection.has_protocol();
        let mut start = 0;
        while start < piece.bytes.len() {
            let mut end = piece.bytes.len().min(start + size);
            let mut is_proved = false;
            match header.filter(|header| start <= header.start) {
                // Data whose header went missing would be run as commands.
                Some(header) if proves_header => {
                    is_proved = header.end - start + ASK_VERSION.len() <= size;
                    end = if is_proved {
                        header.end
                    } else {
                        end.min(header.start)
                    };
                }
                // Half a header, filled up, would be a write to some other address.
                Some(header) if header.contains(&end) => end = header.start,
                _ => {}
            }
            // A file of unknown commands is one long piece, with no better place to stop.
            if header.is_none() {
                self.connection.check_interrupt()?;
            }
            let chunk = &piece.bytes[start..end];
            let has_arrived = if is_proved {
                self.connection.deliver_proved(chunk)?
            } else {
                self.connection.deliver(chunk, care == Care::Usual)?
            };
            if !has_arrived {
                let in_block = header.is_some_and(|header| end > header.start);
                return Ok(Some(if in_block {
                    piece.bytes.len() - start
                } else {
                    size
                }));
            }
            start = end;
            (self.progress)(Progress::Sent {
                bytes: position + end,
            });
        }
        Ok(None)
    }

    fn count_repair(&mut self) {
        self.repairs += 1;
        (self.progress)(Progress::Repairing);
    }
}
