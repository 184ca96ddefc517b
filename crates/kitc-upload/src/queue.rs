//! The pieces that are still to be sent, and how they are cut into packets.

use std::collections::VecDeque;

use crate::connection::ASK_VERSION;
use crate::payload::Piece;

/// The pieces that the display still lacks.
pub(crate) struct Queue<'a> {
    pub pieces: VecDeque<Piece<'a>>,
    /// How much of the first one has arrived.
    pub offset: usize,
    /// The bytes of the file that the finished pieces stand for.
    pub finished: usize,
    /// The furthest that the upload has ever got. Only getting beyond that is progress.
    pub furthest: usize,
}

/// The next bytes of a [`Queue`].
#[derive(Default)]
pub(crate) struct Packet {
    pub bytes: Vec<u8>,
    /// It is to be sent behind a question, whose answer proves that it arrived.
    pub is_proved: bool,
    /// How many pieces end in it, and where it ends in the next one.
    pub pieces: usize,
    end: usize,
    /// How many bytes the display may be waiting for if the packet is in doubt.
    pub missing: usize,
}

/// What finishes the first piece after a packet in doubt, without a byte of it being run as a
/// command, whether the packet arrived or not.
pub(crate) struct Completion<'a> {
    pub data: &'a [u8],
    /// How many bytes the display may still be waiting for after `data`.
    pub missing: usize,
    /// The piece is whole in either case. Otherwise it is whole only if nothing was missing.
    pub is_certain: bool,
}

impl Queue<'_> {
    /// With `may_join`, it runs on into the next piece, since each packet costs a round trip.
    pub fn next_packet(&self, size: usize, proves_headers: bool, may_join: bool) -> Packet {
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

    /// `packet` is the next one, and is in doubt. `None` unless it starts in a block's data.
    pub fn completion(&self, packet: &Packet) -> Option<Completion<'_>> {
        let piece = self.pieces.front();
        let piece = piece.filter(|piece| piece.is_in_data(self.offset))?;
        let rest = &piece.bytes[self.offset..];
        if let Some(data) = rest.get(packet.bytes.len()..) {
            return Some(Completion {
                data,
                missing: packet.bytes.len(),
                is_certain: false,
            });
        }
        // The packet runs on into the next block. If it arrived, `rest` spoils only that one.
        let next = self.pieces.get(1);
        let next = next.filter(|next| packet.pieces == 1 && next.is_in_data(packet.end))?;
        Some(Completion {
            data: rest,
            missing: next.bytes.len().checked_sub(packet.end + rest.len())?,
            is_certain: true,
        })
    }

    /// Leaves out the first piece, which has arrived.
    pub fn finish_piece(&mut self) {
        self.finished += self.pieces.pop_front().map_or(0, |piece| piece.file_bytes);
        self.offset = 0;
    }

    pub fn advance(&mut self, packet: &Packet) {
        let pieces = self.pieces.drain(..packet.pieces);
        self.finished += pieces.map(|piece| piece.file_bytes).sum::<usize>();
        self.offset = packet.end;
    }

    /// Cuts all writes into small ones, so that each further fault costs little. With
    /// `keep_arrived`, those whose data has arrived already are left out.
    pub fn split(&mut self, keep_arrived: bool) {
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
