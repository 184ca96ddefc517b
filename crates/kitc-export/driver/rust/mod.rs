// The display's driver. It needs the crates embedded-io 0.7 and embedded-hal 1, and neither std
// nor a heap.
//
//     let mut display = Display::new(Serial::new(uart, delay));
//     display.draw_text_left(10, 20, "Hello")?;
//     while let Some(event) = display.poll()? {
//         ...
//     }

mod addresses;
mod bus;
#[rustfmt::skip]
mod commands;
#[rustfmt::skip]
#[allow(dead_code)]
pub mod constants;
mod error;
mod event;
mod identity;
#[rustfmt::skip]
#[allow(dead_code)]
pub mod names;
mod packets;
mod picture;
mod port;
#[rustfmt::skip]
mod project;
mod queue;
mod responses;
mod text;
mod update;

use self::packets::State;
#[allow(unused_imports)]
pub use self::{
    bus::{I2c, Spi},
    error::Error,
    event::{Contact, Event},
    port::{Port, Serial},
    queue::Display,
    text::{Align, Direction},
    update::UploadFile,
};
