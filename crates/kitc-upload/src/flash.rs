//! The flashing procedure: refuse, skip or write, and then prove the result.

use kitc_device::Evidence;

use crate::expectation::Expectation;
use crate::writer::{Checking, Writer};
use crate::{Checksums, Connection, Error, Identity, Payload};

#[derive(Clone, Copy, Debug, Default)]
pub struct FlashOptions {
    /// Write even if the display holds the image already.
    pub force: bool,
    /// Send only the blocks that differ from the remembered image that the display holds.
    pub delta: bool,
    pub allow_provisional: bool,
}

/// The images that were sent to displays before.
pub trait ImageCache {
    /// Those whose stored or announced CRC is `crc`. More may be returned.
    fn recall(&self, crc: u16) -> Vec<Payload>;
    fn remember(&mut self, payload: &Payload);
}

pub struct NoCache;

impl ImageCache for NoCache {
    fn recall(&self, _crc: u16) -> Vec<Payload> {
        Vec::new()
    }

    fn remember(&mut self, _payload: &Payload) {}
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// `delta` was asked for, but what the display holds is not known for certain.
    NoDeltaBase,
    /// Writing begins, or begins again.
    Started {
        bytes: usize,
    },
    /// Of the bytes started.
    Sent {
        bytes: usize,
    },
    /// A packet is in doubt, so its block is written again.
    Repairing,
    Restarting,
    /// The display does not hold the image, so all of it is written again.
    Retrying,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    AlreadyHeld,
    Verified,
    /// Every block arrived as far as the line can tell, and the display answers again.
    Sent(Unverified),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unverified {
    /// The firmware reports no CRC.
    NoReport,
    /// The display has new content and finds it intact, but kitc cannot find the file's CRC.
    UnknownCrc,
    /// The display finds its content intact, but by a CRC that does not cover all of the image.
    PartialCrc,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Report {
    pub outcome: Outcome,
    /// After a delta that was enough: the blocks sent, and all the file's.
    pub delta: Option<(usize, usize)>,
    /// How often a block had to be sent again.
    pub repairs: u32,
}

/// Makes the display hold `payload`. It does if this succeeds, as far as its firmware can tell.
/// Whatever the result, [`Connection::close`] then lets the display run its project.
pub fn flash(
    connection: &mut Connection,
    payload: &Payload,
    options: FlashOptions,
    cache: &mut dyn ImageCache,
    progress: &mut dyn FnMut(Progress),
) -> Result<Report, Error> {
    let display = connection.identity().clone();
    check_model(payload, &display, options)?;
    // The file is meant for this display, so its restart command is too.
    connection.closing = payload.file().map(|file| file.closing().to_vec());
    check_size(payload, &display)?;
    let expectation = Expectation::of(payload);
    let candidates = what_it_may_hold(&display, cache);
    // Remembered before the first write: even half an upload may leave this CRC behind.
    cache.remember(payload);

    let mut job = Job {
        writer: Writer {
            connection,
            progress,
            repairs: 0,
        },
        payload,
        expectation: &expectation,
    };
    let Some(before) = display.checksums else {
        return job.write_unverified();
    };
    if expectation.is_met_by(before) {
        let is_same = |other: &Payload| regions(other) == regions(payload);
        if !expectation.describes(&display) || !candidates.iter().all(is_same) {
            return job.replace_lookalike(before);
        } else if !options.force {
            return Ok(job.report(Outcome::AlreadyHeld));
        }
    } else if options.delta && !options.force {
        // The CRC is linear: a delta from the wrong one of two images with the same CRC would
        // pass verification. So there must be no second candidate.
        match &candidates[..] {
            [base] if Expectation::of(base).describes(&display) => {
                if let Some(report) = job.write_delta(base)? {
                    return Ok(report);
                }
            }
            _ => (job.writer.progress)(Progress::NoDeltaBase),
        }
    }
    job.write_verified(before)
}

fn regions(payload: &Payload) -> Option<Vec<kitc_link::Region<'_>>> {
    payload.image().map(|image| image.regions())
}

/// The different remembered images for this model that have the display's CRC.
fn what_it_may_hold(display: &Identity, cache: &dyn ImageCache) -> Vec<Payload> {
    let Some(found) = display.checksums.filter(Checksums::agree) else {
        return Vec::new();
    };
    let mut candidates: Vec<Payload> = Vec::new();
    for payload in cache.recall(found.stored) {
        let fits = payload.device() == display.device && Expectation::of(&payload).is_met_by(found);
        if fits
            && !candidates
                .iter()
                .any(|known| regions(known) == regions(&payload))
        {
            candidates.push(payload);
        }
    }
    candidates
}

fn check_model(payload: &Payload, display: &Identity, options: FlashOptions) -> Result<(), Error> {
    let named = payload.file().and_then(|file| file.model());
    let other_model = match payload.device() {
        Some(device) => Some(device.name).filter(|_| display.device != Some(device)),
        None => named.filter(|model| !display.version.contains(model)),
    };
    if let Some(image) = other_model {
        return Err(Error::WrongModel {
            image: image.to_owned(),
            display: display.version.clone(),
        });
    }
    if let Some(image) = payload.image().filter(|image| image.is_provisional())
        && !display.is_virtual
        && !options.allow_provisional
    {
        return Err(Error::Provisional(image.device()));
    }
    Ok(())
}

fn check_size(payload: &Payload, display: &Identity) -> Result<(), Error> {
    let documented = display
        .device
        .filter(|device| device.memory_evidence != Evidence::Provisional);
    match display
        .memory
        .or(documented.map(|device| device.memory as usize))
    {
        Some(available) if payload.size() > available => Err(Error::TooBig {
            needed: payload.size(),
            available,
        }),
        _ => Ok(()),
    }
}

struct Job<'a> {
    writer: Writer<'a>,
    payload: &'a Payload,
    expectation: &'a Expectation,
}

impl Job<'_> {
    fn report(&self, outcome: Outcome) -> Report {
        Report {
            outcome,
            delta: None,
            repairs: self.writer.repairs,
        }
    }

    fn image_with_partial_crc(&self) -> Option<&kitc_link::Image> {
        self.payload.image().filter(|image| !image.crc_covers_all())
    }

    /// Without packets, only the display's answer after a block shows that it kept up. Nor can a
    /// CRC of a part make up for a false ACK.
    fn first_checking(&self) -> Checking {
        if self.writer.connection.has_protocol() && self.image_with_partial_crc().is_none() {
            Checking::Usual
        } else {
            Checking::Strict
        }
    }

    fn write_unverified(&mut self) -> Result<Report, Error> {
        let pieces = self.payload.pieces(None);
        // Each block is followed by a check, so a slow return tells only of a long power-on
        // macro. A file without blocks has had no such check.
        let at_boundary = self
            .writer
            .upload(self.payload, &pieces, Checking::Strict)?;
        if !at_boundary && pieces.is_empty() {
            return Err(Error::Unconfirmed(Box::new(Error::TooManyFaults)));
        }
        Ok(self.report(Outcome::Sent(Unverified::NoReport)))
    }

    fn write_delta(&mut self, base: &Payload) -> Result<Option<Report>, Error> {
        let pieces = self.payload.pieces(base.image());
        self.writer
            .upload(self.payload, &pieces, self.first_checking())?;
        if !self.expectation.is_met_by(self.checksums()?) {
            (self.writer.progress)(Progress::Retrying);
            return Ok(None);
        }
        let sent = pieces.iter().filter(|piece| piece.write.is_some()).count();
        let all = self.payload.file().map_or(0, |file| file.blocks().len());
        Ok(Some(Report {
            delta: Some((sent, all)),
            ..self.report(Outcome::Verified)
        }))
    }

    /// The display shows this image's CRC already, but may hold another. The same CRC after the
    /// upload would prove nothing, unless it is first seen to change.
    fn replace_lookalike(&mut self, before: Checksums) -> Result<Report, Error> {
        let Some(spoiled) = self.payload.spoiled_block() else {
            return self.write_verified(before);
        };
        self.writer
            .upload(self.payload, &[spoiled], Checking::Strict)?;
        let spoiled = self.checksums()?;
        if spoiled == before {
            return Err(Error::WriteProtected);
        }
        self.write_verified(spoiled)
    }

    fn write_verified(&mut self, before: Checksums) -> Result<Report, Error> {
        let pieces = self.payload.pieces(None);
        let crc_is_known = self.payload.image_with_full_crc().is_some();
        let mut found = before;
        for (pass, checking) in [self.first_checking(), Checking::Strict, Checking::Strict]
            .into_iter()
            .enumerate()
        {
            if pass > 0 {
                (self.writer.progress)(Progress::Retrying);
            }
            let (earlier, faults) = (found, self.writer.connection.faults());
            self.writer.upload(self.payload, &pieces, checking)?;
            found = self.checksums()?;
            // In an unknown layout, a CRC that was there before may be that of a lookalike.
            let is_conclusive = crc_is_known
                || found != before
                || self
                    .expectation
                    .describes(self.writer.connection.identity());
            if is_conclusive && self.expectation.is_met_by(found) {
                return Ok(self.report(Outcome::Verified));
            }
            let unverified = match self.image_with_partial_crc() {
                Some(image) if image.has_crc() => {
                    (found.stored == image.stored_crc()).then_some(Unverified::PartialCrc)
                }
                _ => (!crc_is_known && found != before).then_some(Unverified::UnknownCrc),
            };
            if let Some(why) = unverified.filter(|_| found.agree()) {
                return Ok(self.report(Outcome::Sent(why)));
            }
            // On a clean line, another pass would end the same way.
            if found == earlier && self.writer.connection.faults() == faults {
                break;
            }
        }
        Err(match (found == before, crc_is_known) {
            (true, true) => Error::WriteProtected,
            (true, false) => Error::Unchanged,
            (false, _) => Error::Mismatch {
                found,
                expected: self.expectation.crc().filter(|_| crc_is_known),
            },
        })
    }

    fn checksums(&mut self) -> Result<Checksums, Error> {
        let connection = &mut *self.writer.connection;
        match connection
            .refresh_status()
            .map(|()| connection.identity().checksums)
        {
            Ok(Some(checksums)) => Ok(checksums),
            Err(Error::Interrupted) => Err(Error::Interrupted),
            Ok(None) => Err(Error::Unconfirmed(Box::new(Error::Unresponsive))),
            Err(error) => Err(Error::Unconfirmed(Box::new(error))),
        }
    }
}
