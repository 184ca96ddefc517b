//! The value of one parameter.

use tinyvec::ArrayVec;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(i32),
    /// Text without its NUL, data without its count, or an inline picture as
    /// [`crate::PictureFormat::inline_data`] gives it.
    Bytes(Vec<u8>),
    /// For [`crate::Wire::CountedWords`], without the count.
    Numbers(Vec<i32>),
}

impl From<i32> for Value {
    fn from(number: i32) -> Self {
        Self::Number(number)
    }
}

impl From<&[u8]> for Value {
    fn from(bytes: &[u8]) -> Self {
        Self::Bytes(bytes.to_vec())
    }
}

/// A [`Value`] as a call lends it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueRef<'a> {
    Number(i32),
    Bytes(&'a [u8]),
    Numbers(&'a [i32]),
}

impl From<ValueRef<'_>> for Value {
    fn from(value: ValueRef) -> Self {
        match value {
            ValueRef::Number(number) => Self::Number(number),
            ValueRef::Bytes(bytes) => Self::Bytes(bytes.to_vec()),
            ValueRef::Numbers(numbers) => Self::Numbers(numbers.to_vec()),
        }
    }
}

/// The text, data or list that a call ends in. It is smaller than a [`Value`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum List {
    /// Most texts fit here, and need no allocation.
    FewBytes(ArrayVec<[u8; 20]>),
    Bytes(Box<[u8]>),
    Numbers(Box<[i32]>),
}

impl List {
    pub fn of_bytes(bytes: Vec<u8>) -> Self {
        let few = bytes[..].try_into();
        few.map_or_else(|_| Self::Bytes(bytes.into()), Self::FewBytes)
    }

    #[inline]
    pub fn lend(&self) -> ValueRef<'_> {
        match self {
            Self::FewBytes(bytes) => ValueRef::Bytes(bytes),
            Self::Bytes(bytes) => ValueRef::Bytes(bytes),
            Self::Numbers(numbers) => ValueRef::Numbers(numbers),
        }
    }
}
