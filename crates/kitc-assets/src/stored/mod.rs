//! The formats that the displays store pictures in, one module each.
//!
//! Every `decode` reads from the start of its bytes and ignores what follows the object;
//! every `measure` says how many bytes the object takes.

mod frame;
mod g16;
mod i16;
mod mono;
mod needle;
mod reader;
mod rle;
mod tiles;

pub(crate) use self::i16::PackedImage;
pub use self::i16::{Instrument, InstrumentImage};
pub use frame::Frame;
pub(crate) use frame::{bit_fields, pack_row};
pub use g16::G16;
pub use mono::MonoFormat;
pub use needle::Needles;
pub(crate) use tiles::check_size;
pub use tiles::{Border, Pattern};
