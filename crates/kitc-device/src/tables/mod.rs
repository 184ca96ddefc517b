//! The command tables.
//!
//! One row is one command: its letters, its meaning, its parameters, the
//! datasheets that list it, and what it does. The parameters are defined in
//! [`params`], where they take each display's widths and ranges.

use std::{ops::BitOr, sync::OnceLock};

use crate::{Command, Device, Evidence, Firmware, models};

/// Defines `add`, which puts these rows into a display's table.
macro_rules! rows {
    ($($topic:ident {
        $($letters:literal $op:ident $(($arg:expr))? [$($param:ident),*] ($listed:expr) $text:literal;)*
    })*) => {
        pub(super) fn add(device: &crate::Device, table: &mut Vec<crate::Command>) {
            $($(if let Some((since, evidence)) = $listed.on_display(device) {
                const OP: crate::Op = crate::Op::$op $(($arg))?;
                const OPTIONALS: crate::action::Optionals = crate::Action::shape(OP)
                    .fit(&[$(super::params::names::$param),*])
                    .expect(concat!("the row of #", $letters, " must list the values of ", stringify!($op)));
                table.push(crate::Command {
                    letters: $letters,
                    op: OP,
                    params: vec![$(super::params::$param(device)),*],
                    since,
                    description: $text,
                    evidence: if device.is_confirmed($letters) { crate::Evidence::Confirmed } else { evidence },
                    topic: crate::Topic::$topic,
                    index: 0,
                    optionals: OPTIONALS,
                });
            })*)*
        }
    };
}

mod control;
mod drawing;
mod kit;
mod params;
pub(crate) mod responses;
mod widgets;

/// The datasheet that a display's table is read from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Datasheet {
    Edip128,
    Edip240,
    Edip320,
    Tft32,
    Tft43,
    /// Only its keyboard commands. The eDIPTFT70's others are inferred from the eDIPTFT43's.
    Tft70,
    Kit,
    Plug,
}

const E128: Listed = Listed::on(Datasheet::Edip128);
const E240: Listed = Listed::on(Datasheet::Edip240);
const E320: Listed = Listed::on(Datasheet::Edip320);
const T32: Listed = Listed::on(Datasheet::Tft32);
const T43: Listed = Listed::on(Datasheet::Tft43);
const T70: Listed = Listed::on(Datasheet::Tft70);
const KIT: Listed = Listed::on(Datasheet::Kit);
const PLUG: Listed = Listed::on(Datasheet::Plug);
const TFT: Listed = T32.or(T43);
/// The monochrome displays except the KIT.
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
struct Listed([Option<Listing>; 8]);

#[derive(Clone, Copy)]
struct Listing {
    since: Option<Firmware>,
    evidence: Evidence,
}

impl Listed {
    const fn on(datasheet: Datasheet) -> Self {
        let mut listings = [None; 8];
        listings[datasheet as usize] = Some(Listing {
            since: None,
            evidence: Evidence::Documented,
        });
        Self(listings)
    }

    /// The datasheets of both. For one that both have, `other` takes precedence.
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

    fn with_evidence(self, evidence: Evidence) -> Self {
        Self(self.0.map(|listing| {
            Some(Listing {
                evidence,
                ..listing?
            })
        }))
    }

    /// For a command that the datasheet only mentions, or whose table cell is lost in our copy.
    fn inferred(self) -> Self {
        self.with_evidence(Evidence::Inferred)
    }

    fn provisional(self) -> Self {
        self.with_evidence(Evidence::Provisional)
    }

    /// If the display has the row: from which firmware on, and how well that is known.
    fn on_display(self, device: &Device) -> Option<(Option<Firmware>, Evidence)> {
        if let Some(own) = self.0[Datasheet::Tft70 as usize] {
            return (*device == models::EDIPTFT70).then_some((own.since, own.evidence));
        }
        let Listing { since, evidence } = self.0[device.datasheet as usize]?;
        // A related display's firmware numbers say nothing about this one's.
        let since = since.filter(|_| device.commands_evidence == Evidence::Documented);
        Some((since, evidence.max(device.commands_evidence)))
    }
}

impl BitOr for Listed {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.or(other)
    }
}

/// A display's commands.
pub(crate) struct Table {
    /// Ordered by topic.
    pub commands: Vec<Command>,
    /// Each command's index, at the [`key`] of its letters.
    by_letters: Vec<Option<u8>>,
}

impl Table {
    pub fn of(device: &Device) -> &'static Self {
        static TABLES: [OnceLock<Table>; models::ALL.len()] = [const { OnceLock::new() }; _];
        let index = models::ALL.iter().position(|model| *model == device);
        TABLES[index.expect("every display is in the list of models")]
            .get_or_init(|| Self::new(device))
    }

    fn new(device: &Device) -> Self {
        let mut commands = Vec::new();
        for add in [drawing::add, widgets::add, control::add, kit::add] {
            add(device, &mut commands);
        }
        commands.sort_by_key(|command| command.topic);
        let mut by_letters = vec![None; LETTERS * LETTERS];
        for (index, command) in commands.iter_mut().enumerate() {
            command.index = index;
            let key = key(command.letters.as_bytes()).expect("a command has one or two letters");
            by_letters[key] = Some(index.try_into().expect("a byte counts the commands"));
        }
        Self {
            commands,
            by_letters,
        }
    }

    #[inline]
    pub fn find(&self, letters: &[u8]) -> Option<&Command> {
        let index = self.by_letters[key(letters)?]?;
        self.commands.get(usize::from(index))
    }
}

/// The characters from the space to `_`, among which are the capitals.
const LETTERS: usize = 64;

/// One or two letters, in either case, as one number.
#[inline]
fn key(letters: &[u8]) -> Option<usize> {
    let place = |letter: u8| {
        let place = usize::from(letter.to_ascii_uppercase().checked_sub(b' ')?);
        (1..LETTERS).contains(&place).then_some(place)
    };
    match *letters {
        [only] => place(only),
        [first, second] => Some(place(first)? * LETTERS + place(second)?),
        _ => None,
    }
}
