//! Writes the project to the display, and proves that it arrived.
//!
//! A packet in doubt is never just sent again: if it had arrived, the block's last bytes would be
//! pushed out of it and run as commands. The block is filled up instead, the display shows by an
//! answer that it is between commands, and the whole block is written again. That a block can be
//! written twice, and that the file's last command restarts the display, is inferred.

use core::ops::Range;

use super::addresses::Survey;
use super::error::Outcome;
use super::identity::Memory;
use super::packets::TRIES;
use super::port::MILLISECOND;
use super::project::{CLOSING, PACKET_SIZE, PIECES, UPLOAD_FILE_CRC32, UPLOAD_FILE_SIZE};
use super::text::Lettering;
use super::{Display, Error, Port, State};

const MOST_PASSES: u8 = 3;
/// A piece is tried so often, and once more for each of its packets.
const LEAST_TRIES_OF_A_PIECE: u32 = 8;
/// An upload file waits 0.2 s before it restarts the display.
const RESTART_PAUSE: u32 = 600 * MILLISECOND;
const CHUNK: usize = 32;

/// The project's upload file, wherever it lies. A slice is one, and so is a closure.
pub trait UploadFile {
    /// Fills `bytes` from `offset` in the file. False if that fails.
    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> bool;
}

impl UploadFile for &[u8] {
    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> bool {
        let rest = usize::try_from(offset).ok().and_then(|at| self.get(at..));
        let part = rest.and_then(|rest| rest.get(..bytes.len()));
        part.map(|part| bytes.copy_from_slice(part)).is_some()
    }
}

impl<F: FnMut(u32, &mut [u8]) -> bool> UploadFile for F {
    fn read(&mut self, offset: u32, bytes: &mut [u8]) -> bool {
        self(offset, bytes)
    }
}

/// `count` pieces of the upload file. Each is whole commands, and can be sent again by itself.
pub(super) struct Pieces {
    pub count: u32,
    pub length: u32,
}

fn for_each_chunk<E>(
    file: &mut dyn UploadFile,
    range: Range<u32>,
    mut take: impl FnMut(&[u8]) -> Result<(), Error<E>>,
) -> Result<(), Error<E>> {
    let mut buffer = [0; CHUNK];
    for offset in range.clone().step_by(CHUNK) {
        let chunk = &mut buffer[..(range.end - offset).min(CHUNK as u32) as usize];
        if !file.read(offset, chunk) {
            return Err(Error::WrongFile);
        }
        take(chunk)?;
    }
    Ok(())
}

fn check_file<E>(file: &mut dyn UploadFile) -> Result<(), Error<E>> {
    let mut crc = u32::MAX;
    for_each_chunk(file, 0..UPLOAD_FILE_SIZE, |chunk| {
        for &byte in chunk {
            crc ^= u32::from(byte);
            for _ in 0..8 {
                crc = (crc >> 1) ^ if crc & 1 == 1 { 0xEDB8_8320 } else { 0 };
            }
        }
        Ok(())
    })?;
    match !crc {
        UPLOAD_FILE_CRC32 => Ok(()),
        _ => Err(Error::WrongFile),
    }
}

impl<P: Port> Display<P> {
    /// Writes the project unless the display holds it already, verifies it, and restarts the
    /// display. After a failure or a loss of power, call it again. On RS-485, select the display
    /// first: the driver follows it if the project gives it another address.
    ///
    /// `progress` is told how many bytes of the file have been sent, and how many it has.
    pub fn update(
        &mut self,
        mut file: impl UploadFile,
        mut progress: impl FnMut(u32, u32),
    ) -> Outcome<P> {
        // The restart undoes whatever these commands did, so their fate does not matter.
        let _ = self.flush();
        let survey = self.select_only()?;
        let mut tell = |done| progress(done, UPLOAD_FILE_SIZE);
        let written = match self.identify()? {
            None => Err(Error::Unsupported),
            Some(memory) if memory.holds_project() => Ok(()),
            Some(memory) if memory.is_too_small() => Err(Error::WrongDisplay),
            Some(memory) => self.write_project(&mut file, &survey, memory, &mut tell),
        };
        if matches!(written, Err(Error::NoAnswer | Error::Busy | Error::Port(_))) {
            return written;
        }
        // Any command stops a project's automatic macros (documented), and the questions are such.
        let restarted = self.restart(&survey);
        written.and(restarted)
    }

    fn write_project(
        &mut self,
        file: &mut dyn UploadFile,
        survey: &Survey,
        mut before: Memory,
        tell: &mut dyn FnMut(u32),
    ) -> Outcome<P> {
        check_file(file)?;
        for _ in 0..MOST_PASSES {
            self.send_pieces(file, tell)?;
            self.restart(survey)?;
            match self.identify()? {
                Some(memory) if memory.holds_project() => {
                    tell(UPLOAD_FILE_SIZE);
                    return Ok(());
                }
                // Its old project is untouched, and another pass would end the same way.
                Some(memory) if memory == before && memory.is_intact() => break,
                memory => before = memory.unwrap_or(before),
            }
        }
        Err(Error::NotVerified)
    }

    /// Sends all of the file but its closing, and sees that the display has run it.
    fn send_pieces(&mut self, file: &mut dyn UploadFile, tell: &mut dyn FnMut(u32)) -> Outcome<P> {
        let mut offset = 0;
        tell(offset);
        for &Pieces { count, length } in PIECES {
            for _ in 0..count {
                self.deliver_piece(file, offset..offset + length)?;
                offset += length;
                tell(offset);
            }
        }
        self.synchronise()
    }

    fn deliver_piece(&mut self, file: &mut dyn UploadFile, piece: Range<u32>) -> Outcome<P> {
        let packets = (piece.end - piece.start) / PACKET_SIZE as u32;
        for _ in 1..LEAST_TRIES_OF_A_PIECE + packets {
            match self.send_piece(file, piece.clone()) {
                outcome @ (Ok(()) | Err(Error::WrongFile)) => return outcome,
                // After a loss of power, display 7 would take the rest in this one's place.
                Err(_) => self.select_again()?,
            }
            self.synchronise()?;
        }
        self.send_piece(file, piece)
    }

    /// The piece starts a packet, so that a write's address and length are never cut.
    fn send_piece(&mut self, file: &mut dyn UploadFile, piece: Range<u32>) -> Outcome<P> {
        self.begin(piece.end - piece.start)?;
        match for_each_chunk(file, piece, |chunk| self.put(chunk)) {
            Ok(()) => self.end().and_then(|()| self.flush()),
            Err(error) => {
                self.queued = 0;
                Err(error)
            }
        }
    }

    /// Restarts the display, and waits for it without giving it a command.
    fn restart(&mut self, survey: &Survey) -> Outcome<P> {
        let mut outcome = Ok(());
        for _ in 0..TRIES {
            let sent = self.raw_commands(CLOSING).and_then(|()| self.flush());
            self.port.pause(RESTART_PAUSE);
            let found = self.find_again(survey);
            let may_try_again = sent.is_err() && found.is_ok();
            outcome = sent.and(found);
            if !may_try_again {
                break;
            }
        }
        self.lettering = Lettering::AFTER_RESTART;
        self.state = State {
            address: self.state.address,
            ..State::new()
        };
        outcome
    }
}
