//! A host for the panel: it updates the display, and then reacts to its keys and its bar.

mod serial;

mod panel {
    include!(concat!(env!("OUT_DIR"), "/panel_driver/mod.rs"));
}

use panel::names::*;
use panel::{Display, Event};

static UPLOAD_FILE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/panel.EEP"));

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().nth(1).ok_or("usage: host PORT")?;
    let mut display = Display::new(serial::open(&path)?);
    display.update(UPLOAD_FILE, |done, total| {
        eprint!("\r{done} of {total} bytes ")
    })?;
    println!("The display is up to date");
    loop {
        match display.poll()? {
            Some(Event::Key(KEY_START)) => display.run_macro(MACRO_SCREEN_RUNNING)?,
            Some(Event::Key(KEY_STOP)) => display.run_macro(MACRO_SCREEN_IDLE)?,
            Some(Event::Bar { number, value }) if number == BAR_SPEED => {
                display.clear_area(0, 48, 239, 65)?;
                display.text_font(FONT_CHICAGO14)?;
                display.draw_text_centre(120, 48, format_args!("Lüfter: {value} %"))?;
            }
            Some(_) => {}
            None => std::thread::sleep(std::time::Duration::from_millis(10)),
        }
    }
}
