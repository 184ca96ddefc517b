//! Why a call failed.

use core::fmt;

/// `E` is the port's error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error<E> {
    /// No clear answer came. The commands under way have run once or not at all.
    NoAnswer,
    /// The display had no room for 10 s. The commands under way were dropped.
    Busy,
    Port(E),
    /// A text, a list or a picture is not what the command takes. It was not sent.
    BadArgument,
    /// It is another model, has too little memory, or is not the only one that listens.
    WrongDisplay,
    /// The upload file cannot be read, or is not the one that this driver was made for.
    WrongFile,
    /// The project was sent, but the display does not hold it. It may be write protected.
    NotVerified,
    /// The display reports no CRC of the whole image, or the project's image is provisional.
    Unsupported,
}

/// The result of a call on the port `P`.
pub(super) type Outcome<P, T = ()> = Result<T, Error<<P as super::Port>::Error>>;

impl<E: fmt::Debug> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NoAnswer => "the display does not answer",
            Self::Busy => "the display has no room for commands",
            Self::Port(error) => return write!(f, "the display's port has failed: {error:?}"),
            Self::BadArgument => "the command does not take this text, list or picture",
            Self::WrongDisplay => "this is not the display that the project is for",
            Self::WrongFile => "the upload file is unreadable, or not this project's",
            Self::NotVerified => "the display does not hold what was sent; is it write protected?",
            Self::Unsupported => "this display's project cannot be verified",
        })
    }
}

impl<E: fmt::Debug> core::error::Error for Error<E> {}
