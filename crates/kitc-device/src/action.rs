//! A call's values in the types of [`Action`], and back.
//!
//! Values are read and written in order, never found by name. That each row of the command tables
//! lists them in that order is checked while this crate is compiled.

use crate::value::List;
use crate::{Action, Call, Device, Value, ValueRef};

impl Call {
    /// What it does, with its values. `None` if one of them is missing or does not fit its
    /// type, which cannot be in a call that was decoded or that encodes.
    pub fn action(&self) -> Option<Action<'_>> {
        let mut values = Cursor {
            values: (self.numbers.iter(), self.list.as_ref()),
            optionals: self.command.optionals,
        };
        Action::read(self.op(), &mut values)
    }
}

impl Device {
    /// The call that does this, without the optional values that this display does not take.
    /// `None` if it has no such command, or takes a value that `action` leaves out.
    pub fn call(&self, action: Action) -> Option<Call> {
        let command = self.command_for(action.op())?;
        let mut out = Cursor {
            values: Vec::new(),
            optionals: command.optionals,
        };
        action.write(&mut out)?;
        Some(command.call(out.values))
    }
}

/// Which of an operation's optional values a command has: a bit each, the first lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Optionals(u8);

pub(crate) struct Cursor<T> {
    values: T,
    optionals: Optionals,
}

pub(crate) type Source<'a> = Cursor<(std::slice::Iter<'a, i32>, Option<&'a List>)>;
pub(crate) type Sink = Cursor<Vec<Value>>;

impl<'a> Source<'a> {
    #[inline]
    fn next(&mut self) -> Option<ValueRef<'a>> {
        let (numbers, list) = &mut self.values;
        match numbers.next() {
            Some(&number) => Some(ValueRef::Number(number)),
            None => list.take().map(List::lend),
        }
    }
}

impl<T> Cursor<T> {
    fn has_next_optional(&mut self) -> bool {
        let Optionals(bits) = self.optionals;
        self.optionals = Optionals(bits >> 1);
        bits & 1 == 1
    }
}

/// The parameters that a type is read from.
pub(crate) enum Shape {
    /// The one that has the field's name.
    Single,
    Optional(&'static Shape),
    Group(&'static [(&'static str, Shape)]),
}

impl Shape {
    /// The optional values that are among `params`; `None` if those are not this shape's.
    pub const fn fit(&self, params: &[&str]) -> Option<Optionals> {
        let (mut found, mut next) = (0, 1);
        match self.strip("", params, &mut found, &mut next) {
            Some([]) => Some(Optionals(found)),
            _ => None,
        }
    }

    /// The parameters after its own. `next` is the bit in `found` for the next optional value.
    const fn strip<'p>(
        &self,
        name: &str,
        params: &'p [&'p str],
        found: &mut u8,
        next: &mut u8,
    ) -> Option<&'p [&'p str]> {
        match (self, params) {
            (Self::Single, [first, rest @ ..]) if first.eq_ignore_ascii_case(name) => Some(rest),
            (Self::Single, _) => None,
            (Self::Optional(shape), _) => {
                let bit = *next;
                *next <<= 1;
                let Some(rest) = shape.strip(name, params, found, next) else {
                    return Some(params);
                };
                *found |= bit;
                Some(rest)
            }
            (Self::Group([]), _) => Some(params),
            (Self::Group([(name, first), others @ ..]), _) => {
                match first.strip(name, params, found, next) {
                    Some(rest) => Self::Group(others).strip("", rest, found, next),
                    None => None,
                }
            }
        }
    }
}

pub(crate) trait Field<'a>: Sized {
    const SHAPE: Shape = Shape::Single;

    fn read(source: &mut Source<'a>) -> Option<Self>;

    fn write(self, sink: &mut Sink) -> Option<()>;
}

impl<'a, T: Field<'a>> Field<'a> for Option<T> {
    const SHAPE: Shape = Shape::Optional(&T::SHAPE);

    fn read(source: &mut Source<'a>) -> Option<Self> {
        match source.has_next_optional() {
            true => T::read(source).map(Some),
            false => Some(None),
        }
    }

    fn write(self, sink: &mut Sink) -> Option<()> {
        match sink.has_next_optional() {
            true => self?.write(sink),
            false => Some(()),
        }
    }
}

/// `type: the kind of Value that holds it, |its content| how it is read;`
macro_rules! single_values {
    ($($type:ty: $kind:ident, |$content:ident| $read:expr;)*) => {$(
        impl<'a> Field<'a> for $type {
            fn read(source: &mut Source<'a>) -> Option<Self> {
                match source.next()? {
                    ValueRef::$kind($content) => $read,
                    _ => None,
                }
            }

            fn write(self, sink: &mut Sink) -> Option<()> {
                sink.values.push(Value::$kind(self.try_into().ok()?));
                Some(())
            }
        }
    )*};
}

single_values! {
    bool:      Number,  |number| Some(number != 0);
    u8:        Number,  |number| Self::try_from(number).ok();
    u16:       Number,  |number| Self::try_from(number).ok();
    u32:       Number,  |number| Self::try_from(number).ok();
    i32:       Number,  |number| Some(number);
    &'a [u8]:  Bytes,   |bytes| Some(bytes);
    &'a [i32]: Numbers, |numbers| Some(numbers);
}

macro_rules! shape {
    ($($field:ident: $type:ty $(= $param:literal)?),*) => {
        const { Shape::Group(&[$(([$($param,)? stringify!($field)][0], <$type>::SHAPE)),*]) }
    };
}

/// Defines structs whose fields are parameters that follow each other.
macro_rules! groups {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $type:ty $(= $param:literal)?),+ })*) => {
        use crate::action::{Field, Shape, Sink, Source, shape};
        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
            pub struct $name {
                $(pub $field: $type),+
            }

            impl Field<'_> for $name {
                const SHAPE: Shape = shape!($($field: $type $(= $param)?),+);

                fn read(source: &mut Source) -> Option<Self> {
                    Some(Self { $($field: Field::read(source)?),+ })
                }

                fn write(self, sink: &mut Sink) -> Option<()> {
                    $(self.$field.write(sink)?;)+
                    Some(())
                }
            }
        )*
    };
}

/// Defines `Op` and `Action`, which have the same variants.
macro_rules! operations {
    ($(
        $(#[$doc:meta])*
        $name:ident $($([$which:ident: $choice:ty])? ($($field:ident: $type:ty $(= $param:literal)?),+))?,
    )*) => {
        use crate::action::{Field, Shape, Sink, Source, shape};

        /// The meaning of a command, without its values.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Op {
            $($(#[$doc])* $name $($(($choice))?)?,)*
        }

        /// The meaning of a command, with its values. An `Option` is a value that only some have.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Action<'a> {
            $($(#[$doc])* $name $(($($choice,)? $($type),+))?,)*
        }

        impl<'a> Action<'a> {
            pub fn op(self) -> Op {
                match self {
                    $(Self::$name $(($($which,)? ..))? => Op::$name $($(($which))?)?,)*
                }
            }

            pub(crate) const fn shape(op: Op) -> Shape {
                match op {
                    $(Op::$name { .. } => shape!($($($field: $type $(= $param)?),+)?),)*
                }
            }

            pub(crate) fn read(op: Op, source: &mut Source<'a>) -> Option<Self> {
                Some(match op {
                    $(Op::$name $($(($which))?)? => Self::$name $(($($which,)? $(<$type>::read(source)?),+))?,)*
                })
            }

            pub(crate) fn write(self, sink: &mut Sink) -> Option<()> {
                match self {
                    $(Self::$name $((.., $($field),+))? => { $($($field.write(sink)?;)+)? })*
                }
                Some(())
            }
        }
    };
}

pub(crate) use {groups, operations, shape};
