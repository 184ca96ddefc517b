//! Tests of the crate through its public API.

mod animations;
mod bad_pictures;
mod font;
mod instruments;
mod picture_files;
mod picture_formats;
mod picture_options;
mod picture_variants;
mod recovery;
mod stored_formats;
mod strategies;
mod tiles;
mod vendor_pictures;
