//! The layout file format, which `docs/layouts.md` describes.

mod built_in;
pub(crate) mod candidates;
mod header;
mod model;
mod picture;
mod read;
mod stream;
pub(crate) mod template;
mod write;

pub use candidates::Candidates;
pub use header::{
    Coverage, Crc, CrcPlace, Directory, Header, KindLayout, Place, TableOrder, Title, UnseenForm,
};
pub(crate) use model::all_kinds;
pub use model::{Layout, Order, Status};
pub use picture::{Bit, Direction, PictureLayout};
pub use read::LayoutError;
pub use stream::{BlockSize, MemoryLayout, Stream, WriteCommand};
pub use template::{Field, Meaning, Mismatch, Notation, Part, Quantity, Template};
