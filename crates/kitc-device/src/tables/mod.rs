//! The command tables.
//!
//! One row is one command: its letters, its meaning, its parameters, the
//! datasheets that list it, and what it does. The parameters are defined in
//! [`params`], where they take each display's widths and ranges.

use std::{ops::BitOr, sync::OnceLock};

use crate::{Command, Device, Evidence, Firmware, Op, Param, Topic, models};

/// Defines `add`, which puts these rows into a display's table.
macro_rules! rows {
    ($($topic:ident {
        $($letters:literal $op:ident $(($arg:expr))? [$($param:ident),*] ($listed:expr) $text:literal;)*
    })*) => {
        pub(super) fn add(table: &mut super::Table) {
            $($(table.add(
                crate::Topic::$topic,
                $letters,
                crate::Op::$op $(($arg))?,
                &[$(super::params::$param),*],
                $listed,
                $text,
            );)*)*
        }
    };
}

mod control;
mod drawing;
mod kit;
mod params;
mod widgets;

/// The datasheet that a display's table is read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Datasheet {
    Edip128,
    Edip240,
    Edip320,
    Tft32,
    Tft43,
    Kit,
    Plug,
}

const E128: Listed = Listed::on(Datasheet::Edip128);
const E240: Listed = Listed::on(Datasheet::Edip240);
const E320: Listed = Listed::on(Datasheet::Edip320);
const T32: Listed = Listed::on(Datasheet::Tft32);
const T43: Listed = Listed::on(Datasheet::Tft43);
const KIT: Listed = Listed::on(Datasheet::Kit);
const PLUG: Listed = Listed::on(Datasheet::Plug);
const TFT: Listed = T32.or(T43);
/// The monochrome displays, but for the KIT.
const MONO: Listed = E128.or(E240).or(E320).or(PLUG);
/// All but the KIT.
const EDIP: Listed = MONO.or(TFT);
const ALL: Listed = EDIP.or(KIT);
/// The displays whose screen can be turned.
const ROTATING: Listed = T43.or(E128).or(PLUG);

fn rotates(device: &Device) -> bool {
    ROTATING.0[device.datasheet as usize].is_some()
}

/// For each datasheet, whether and how it has a command.
#[derive(Clone, Copy)]
struct Listed([Option<Listing>; 7]);

#[derive(Clone, Copy)]
struct Listing {
    since: Option<Firmware>,
    evidence: Evidence,
}

impl Listed {
    const fn on(datasheet: Datasheet) -> Self {
        let mut listings = [None; 7];
        listings[datasheet as usize] = Some(Listing {
            since: None,
            evidence: Evidence::Documented,
        });
        Self(listings)
    }

    /// Both together; where they overlap, `other` counts.
    const fn or(mut self, other: Self) -> Self {
        let mut index = 0;
        while index < self.0.len() {
            if other.0[index].is_some() {
                self.0[index] = other.0[index];
            }
            index += 1;
        }
        self
    }

    fn since(self, major: u8, minor: u8) -> Self {
        let since = Some(Firmware::new(major, minor));
        Self(self.0.map(|listing| Some(Listing { since, ..listing? })))
    }

    fn rated(self, evidence: Evidence) -> Self {
        Self(self.0.map(|listing| {
            Some(Listing {
                evidence,
                ..listing?
            })
        }))
    }

    /// The datasheet names it only in passing, or our copy lacks the cell.
    fn inferred(self) -> Self {
        self.rated(Evidence::Inferred)
    }

    fn provisional(self) -> Self {
        self.rated(Evidence::Provisional)
    }
}

impl BitOr for Listed {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.or(other)
    }
}

struct Table<'a> {
    device: &'a Device,
    commands: Vec<Command>,
}

impl Table<'_> {
    fn add(
        &mut self,
        topic: Topic,
        letters: &'static str,
        op: Op,
        params: &[fn(&Device) -> Param],
        listed: Listed,
        description: &'static str,
    ) {
        let device = self.device;
        let Some(listing) = listed.0[device.datasheet as usize] else {
            return;
        };
        let evidence = if device.confirmed.split(' ').any(|seen| seen == letters) {
            Evidence::Confirmed
        } else {
            listing.evidence.max(device.commands_evidence)
        };
        self.commands.push(Command {
            letters,
            op,
            params: params.iter().map(|param| param(device)).collect(),
            // A sibling's firmware numbers say nothing about this display's.
            since: listing
                .since
                .filter(|_| device.commands_evidence == Evidence::Documented),
            description,
            evidence,
            topic,
        });
    }
}

/// A display's commands, ordered by topic.
pub(crate) fn of(device: &Device) -> &'static [Command] {
    static TABLES: [OnceLock<Vec<Command>>; models::ALL.len()] = [const { OnceLock::new() }; _];
    let slot = models::ALL
        .iter()
        .zip(&TABLES)
        .find(|(model, _)| **model == device);
    slot.map_or(&[], |(_, table)| table.get_or_init(|| build(device)))
}

fn build(device: &Device) -> Vec<Command> {
    let mut table = Table {
        device,
        commands: Vec::new(),
    };
    for add in [drawing::add, widgets::add, control::add, kit::add] {
        add(&mut table);
    }
    table.commands.sort_by_key(|command| command.topic);
    table.commands
}
