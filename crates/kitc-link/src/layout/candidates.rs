//! A value of a layout that a vendor's file may have left open, and what follows from that.

use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;

use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};

const MOST: usize = 16;

/// The values that fit all that was seen. There is at least one, and with one it is settled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidates<T>(Vec<T>);

impl<T> Candidates<T> {
    pub fn of(values: impl IntoIterator<Item = T>) -> Option<Self> {
        let values: Vec<T> = values.into_iter().collect();
        (1..=MOST).contains(&values.len()).then_some(Self(values))
    }

    pub fn all(&self) -> &[T] {
        &self.0
    }

    pub fn first(&self) -> &T {
        &self.0[0]
    }

    pub fn settled(&self) -> Option<&T> {
        self.0.first().filter(|_| self.0.len() == 1)
    }
}

impl<T> From<T> for Candidates<T> {
    fn from(value: T) -> Self {
        Self(vec![value])
    }
}

impl<T: Default> Default for Candidates<T> {
    fn default() -> Self {
        T::default().into()
    }
}

/// Why a project cannot be written in a layout.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Unseen(String),
    DoesNotFit(String),
}

/// The first obstacle met while writing. Writing goes on past it, so that it needs no early exits.
#[derive(Debug, Default)]
pub(crate) struct Obstacles(pub Option<Obstacle>);

impl Obstacles {
    pub fn add(&mut self, obstacle: Obstacle) {
        self.0.get_or_insert(obstacle);
    }

    /// What the first candidate gives. If another gives something else, `what` is needed and unseen.
    pub fn settle<T, R: PartialEq>(
        &mut self,
        what: impl fmt::Display,
        candidates: &Candidates<T>,
        result: impl Fn(&T) -> R,
    ) -> R {
        let first = result(candidates.first());
        if candidates.0[1..].iter().any(|other| result(other) != first) {
            self.add(Obstacle::Unseen(what.to_string()));
        }
        first
    }
}

/// Reads a number, a truth value or a string by its text.
struct Scalar<T>(PhantomData<T>);

impl<T: FromStr<Err: fmt::Display>> Visitor<'_> for Scalar<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, true, false or a string")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        text.parse().map_err(E::custom)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<T, E> {
        self.visit_str(&number.to_string())
    }

    fn visit_bool<E: de::Error>(self, truth: bool) -> Result<T, E> {
        self.visit_str(&truth.to_string())
    }
}

/// A value that is read through [`FromStr`].
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Parsed<T>(pub T);

impl<'de, T: FromStr<Err: fmt::Display>> Deserialize<'de> for Parsed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Scalar(PhantomData)).map(Self)
    }
}

/// For `#[serde(deserialize_with)]`.
pub(crate) fn parsed<'de, D: Deserializer<'de>, T: FromStr<Err: fmt::Display>>(
    deserializer: D,
) -> Result<T, D::Error> {
    Parsed::deserialize(deserializer).map(|parsed| parsed.0)
}

struct OneOrList<T>(Scalar<T>);

impl<'de, T: FromStr<Err: fmt::Display>> Visitor<'de> for OneOrList<T> {
    type Value = Candidates<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value, or a list of candidates")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self::Value, E> {
        self.0.visit_str(text).map(Candidates::from)
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Self::Value, E> {
        self.0.visit_i64(number).map(Candidates::from)
    }

    fn visit_bool<E: de::Error>(self, truth: bool) -> Result<Self::Value, E> {
        self.0.visit_bool(truth).map(Candidates::from)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Self::Value, A::Error> {
        let mut values = Vec::new();
        while let Some(Parsed(value)) = list.next_element()? {
            values.push(value);
        }
        Candidates::of(values)
            .ok_or_else(|| de::Error::custom(format!("a list has 1 to {MOST} candidates")))
    }
}

impl<'de, T: FromStr<Err: fmt::Display>> Deserialize<'de> for Candidates<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(OneOrList(Scalar(PhantomData)))
    }
}

/// An enum whose values are fixed words in a layout file.
macro_rules! words {
    ($(#[$meta:meta])* $name:ident { $($(#[$own:meta])* $variant:ident = $word:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($(#[$own])* $variant,)* }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn word(self) -> &'static str {
                match self { $(Self::$variant => $word,)* }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.word())
            }
        }

        impl std::str::FromStr for $name {
            type Err = String;

            fn from_str(text: &str) -> Result<Self, String> {
                let found = Self::ALL.iter().find(|value| value.word() == text);
                found.copied().ok_or_else(|| format!("{text:?} is none of {:?}", [$($word),*]))
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(from: D) -> Result<Self, D::Error> {
                $crate::layout::candidates::parsed(from)
            }
        }
    };
}
pub(crate) use words;
