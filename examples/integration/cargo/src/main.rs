//! Stands for a product's firmware: it takes every number from the display's project.

#[allow(dead_code)]
mod panel {
    include!(concat!(env!("OUT_DIR"), "/panel.rs"));
}

static UPLOAD_FILE: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/panel.EEP"));

fn main() {
    let title = panel::PROJECT_TITLE.escape_ascii();
    let display = panel::PROJECT_DISPLAY.escape_ascii();
    let size = UPLOAD_FILE.len();
    println!("{title} for the {display}: {size} bytes to upload");
    let (key, screen) = (panel::KEY_START, panel::MACRO_SCREEN_RUNNING);
    println!("on key {key}, send ESC M N {screen}");
}
