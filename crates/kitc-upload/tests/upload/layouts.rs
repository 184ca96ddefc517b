//! Flashing an image in a learnt layout.

#![expect(
    clippy::unwrap_used,
    reason = "a layout that does not link is a broken test"
)]

use std::sync::Arc;

use kitc_device::EDIP320;
use kitc_link::layout::{Coverage, Crc, CrcPlace};
use kitc_link::{Image, Layout, LinkOptions, Status, link};
use kitc_sim::DisplayConfig;
use kitc_upload::{Error, FlashOptions, NoCache, Outcome, Payload};

use crate::projects::{noise, program};
use crate::wire::Wire;

fn image(over: Coverage, word: &str) -> Image {
    let mut layout = (**Layout::of(&EDIP320)).clone();
    layout.displays = vec![(&EDIP320, Status::Learnt)];
    layout
        .header
        .fields
        .retain(|_, field| field.constant().is_none());
    let (at, from) = (CrcPlace::Header(0), 8.into());
    layout.header.crcs = vec![Crc { at, over, from }];
    layout.stream.preamble = "program {model}{0D0A}{title}".parse().unwrap();
    let options = LinkOptions {
        layout: Some(Arc::new(layout)),
        ..LinkOptions::default()
    };
    link(&program(&EDIP320, noise(1, 3000), word), &options).unwrap()
}

/// It does not make itself known as virtual, so it would be refused a provisional image.
fn holding(image: &Image, write_protected: bool) -> Wire {
    let wire = Wire::to(DisplayConfig {
        marked_virtual: false,
        write_protected,
        ..DisplayConfig::new(&EDIP320)
    });
    wire.bench().display.load(image);
    wire
}

fn flash(wire: &Wire, image: &Image) -> Result<Outcome, Error> {
    let payload = Payload::of_image(image).unwrap();
    Ok(wire
        .flash(&payload, FlashOptions::default(), &mut NoCache)?
        .outcome)
}

#[test]
fn a_change_outside_the_stored_crc_is_flashed_and_never_taken_for_held() {
    for over in [Coverage::All, Coverage::System] {
        let (old, new) = (image(over, "old"), image(over, "new"));
        assert_eq!(
            old.stored_crc() == new.stored_crc(),
            over == Coverage::System
        );
        let wire = holding(&old, false);
        assert_eq!(flash(&wire, &new).unwrap(), Outcome::Verified);
        assert!(wire.holds(&new));
        assert!(flash(&holding(&old, true), &new).is_err());
    }
}
