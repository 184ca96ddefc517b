//! Finds out which directory slots a colour display's firmware reads, by trying them all.
//!
//! Each candidate slot gets an object that gives its slot away: a macro sends the number, and a
//! string or picture draws a bar of that length, which a hard copy brings back. Only documented
//! commands call them.

use std::fmt::Display;

use kitc_assets::font::{Font, FontFormat};
use kitc_assets::stored::{Frame, G16};
use kitc_assets::{Bitmap, Colours, Grid, Rle, Size};
use kitc_device::{Device, Kind, ObjectId, Op, Value};
use kitc_link::{Basis, Layout, Object, Program, Slot, SlotOrder, link_in_slots};

use crate::identity::find;
use crate::{Connection, Error, FlashOptions, NoCache, Payload, flash};

/// Of every object: the one number that all kinds allow.
const NUMBER: u8 = 1;
/// The bar's row, clear of the terminal's cursor.
const ROW: i32 = 100;
const BAR_HEIGHT: u16 = 16;
const BLACK: i32 = 1;
const WHITE: i32 = 8;
const STRING_CODE: u8 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    In(Slot),
    /// No candidate slot was read.
    Nowhere,
    /// The firmware is too old to have this kind.
    Absent,
}

/// For each kind whose slot no vendor file confirms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Findings(pub Vec<(Kind, Finding)>);

impl Findings {
    fn slots(&self) -> impl Iterator<Item = (Kind, Slot)> {
        self.0.iter().filter_map(|&(kind, finding)| match finding {
            Finding::In(slot) => Some((kind, slot)),
            _ => None,
        })
    }

    /// The order to link in, if every kind that the firmware has was found, in a slot of its own.
    pub fn order(&self) -> Option<SlotOrder> {
        let mut slots: Vec<_> = self.slots().collect();
        for &(kind, finding) in &self.0 {
            match finding {
                Finding::In(_) => {}
                Finding::Nowhere => return None,
                // Any slot will do that keeps it out of the others' way.
                Finding::Absent => {
                    let usual = SlotOrder::default().slot_of(kind);
                    let mut choices = usual.into_iter().chain(candidates());
                    let free = choices.find(|slot| slots.iter().all(|(_, taken)| taken != slot))?;
                    slots.push((kind, free));
                }
            }
        }
        SlotOrder::with(slots).ok()
    }
}

fn is_unconfirmed(kind: Kind) -> bool {
    SlotOrder::basis(kind) != Some(Basis::Confirmed)
}

fn candidates() -> impl Iterator<Item = Slot> {
    Slot::all().filter(|&slot| {
        SlotOrder::default()
            .kind_in(slot)
            .is_none_or(is_unconfirmed)
    })
}

fn no_probe(cause: impl Display) -> Error {
    Error::NoProbe(cause.to_string())
}

/// Replaces the display's content, several times over. `trying` hears of each kind in turn.
pub fn probe(connection: &mut Connection, trying: &mut dyn FnMut(Kind)) -> Result<Findings, Error> {
    let device = connection.identity().device;
    let device = device.filter(|device| Layout::of(device).has_slots());
    let device = device.ok_or_else(|| no_probe(&connection.identity().version))?;
    let mut prober = Prober { connection, device };
    let (macros, drawn): (Vec<_>, Vec<_>) = SlotOrder::kinds()
        .filter(|&kind| is_unconfirmed(kind))
        .partition(|kind| matches!(kind, Kind::Macro(_)));

    let mut findings = Findings(Vec::new());
    for (index, kind) in macros.into_iter().enumerate() {
        trying(kind);
        if index == 0 {
            prober.store(kind, candidates())?;
        }
        findings.0.push((kind, prober.call(kind)?));
    }
    for kind in drawn {
        trying(kind);
        let finding = if kind == Kind::String && !prober.connection.identity().has_command("ST") {
            Finding::Absent
        } else {
            // A picture in a slot of macros could be run by an input.
            let is_free = |slot: &Slot| findings.slots().all(|(_, taken)| taken != *slot);
            prober.store(kind, candidates().filter(is_free))?;
            prober.draw(kind)?
        };
        findings.0.push((kind, finding));
    }
    findings.0.sort_by_key(|&(kind, _)| kind);
    Ok(findings)
}

struct Prober<'a> {
    connection: &'a mut Connection,
    device: &'static Device,
}

impl Prober<'_> {
    /// `text` is for a command that ends in one.
    fn command(&self, letters: &str, numbers: &[i32], text: &[u8]) -> Result<Vec<u8>, Error> {
        let command = self
            .device
            .command(letters)
            .ok_or_else(|| no_probe(letters))?;
        let numbers = numbers.iter().map(|&number| Value::from(number));
        command
            .call(numbers.chain([text.into()]).take(command.params.len()))
            .encode()
            .map_err(no_probe)
    }

    /// An object of this kind that tells `slot`.
    fn witness(&self, kind: Kind, slot: Slot) -> Result<Vec<u8>, Error> {
        let length = slot.number() + 1;
        let (first, count) = match kind {
            Kind::Macro(_) => return self.command("SB", &[], &signal(slot)),
            Kind::String => return Ok([vec![b'I'; length.into()], vec![0]].concat()),
            Kind::Animation => (1, 2),
            _ => (0, 1),
        };
        let bar = Grid::from_fn(Size::new(length.into(), BAR_HEIGHT), |_, _| 0xFFFF);
        let object = G16 {
            colours: Colours::Direct { transparent: None },
            first,
            images: vec![Some(Frame::new(bar, Rle::Off)); count],
        };
        object.encode().map_err(no_probe)
    }

    /// Flashes an image with a witness in each of `slots`, and a font whose `I` is one pixel wide.
    fn store(&mut self, kind: Kind, slots: impl Iterator<Item = Slot>) -> Result<(), Error> {
        let object = |kind, bytes| Object {
            id: ObjectId::new(kind, NUMBER),
            bytes,
        };
        let stroke = Bitmap::mono(Size::new(1, BAR_HEIGHT), |_, _| true);
        let font = Font::from_glyphs([(b'I', stroke)])
            .and_then(|font| font.encode(FontFormat::G16, Rle::Off));
        let program = Program {
            device: self.device,
            title: b"kitc probe".to_vec(),
            objects: vec![object(Kind::Font, font.map_err(no_probe)?)],
        };
        let witnesses = slots.map(|slot| Ok((slot, object(kind, self.witness(kind, slot)?))));
        let witnesses = witnesses.collect::<Result<Vec<_>, Error>>()?;
        let image = link_in_slots(&program, &witnesses).map_err(no_probe)?;
        let payload = Payload::of_image(&image).map_err(no_probe)?;
        let options = FlashOptions {
            force: true,
            ..FlashOptions::default()
        };
        flash(
            self.connection,
            &payload,
            options,
            &mut NoCache,
            &mut |_| {},
        )?;
        // Neither touch nor inputs may run a macro of their own accord.
        let quiet = ["AA", "YA", "VA", "TC"].map(|letters| self.command(letters, &[0], b""));
        let quiet = quiet.into_iter().collect::<Result<Vec<_>, _>>()?;
        self.connection.query(&quiet.concat()).map(drop)
    }

    fn call(&mut self, kind: Kind) -> Result<Finding, Error> {
        let run = match kind {
            Kind::Macro(kind) => self.device.command_for(Op::RunMacro(kind)),
            _ => None,
        };
        let Some(run) = run.filter(|run| self.connection.identity().has_command(run.letters))
        else {
            return Ok(Finding::Absent);
        };
        let answer = self
            .connection
            .query(&self.command(run.letters, &[NUMBER.into()], b"")?)?;
        let slot = candidates().find(|&slot| find(&answer, &signal(slot)).is_some());
        Ok(slot.map_or(Finding::Nowhere, Finding::In))
    }

    fn draw(&mut self, kind: Kind) -> Result<Finding, Error> {
        let number = NUMBER.into();
        let drawing: &[(&str, &[i32], &[u8])] = match kind {
            Kind::String => &[
                ("ZF", &[number], b""),
                ("FZ", &[WHITE, BLACK], b""),
                ("ST", &[STRING_CODE.into()], b""),
                ("ZL", &[0, ROW], &[STRING_CODE, NUMBER]),
            ],
            Kind::Button => &[
                ("AC", &[number, 0, 1, 1], b""),
                ("AU", &[0, ROW, 1, 0], b""),
            ],
            Kind::Animation => &[("WI", &[0, ROW, number, 1], b"")],
            _ => &[("UI", &[0, ROW, number], b"")],
        };
        let mut commands = self.command("DF", &[BLACK], b"")?;
        for (letters, numbers, text) in drawing {
            commands.extend(self.command(letters, numbers, text)?);
        }
        let row = ROW + i32::from(BAR_HEIGHT / 2);
        commands.extend(self.command("UH", &[0, row, Slot::COUNT.into(), row], b"")?);
        let length = bar_length(&self.connection.query(&commands)?);
        let slot = candidates().find(|slot| Some(usize::from(slot.number()) + 1) == length);
        Ok(slot.map_or(Finding::Nowhere, Finding::In))
    }
}

fn signal(slot: Slot) -> Vec<u8> {
    format!("<slot {slot}>").into_bytes()
}

/// The bright pixels in a hard copy.
fn bar_length(answer: &[u8]) -> Option<usize> {
    let start = find(answer, b"\x1bUL")?.start;
    let (copy, _) = G16::decode_inline(answer.get(start + G16::COMMAND_BYTES..)?).ok()?;
    let row = copy.bitmaps().next()?;
    let is_bright = |&x: &u16| {
        row.pixel(x, 0)
            .is_some_and(|pixel| pixel.to_rgba()[1] >= 0x80)
    };
    Some((0..row.size().width).filter(is_bright).count())
}
