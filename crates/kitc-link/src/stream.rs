//! Writes an upload file: commands that draw a progress bar and write the image in blocks.
//!
//! Confirmed for the eDIP240-7 and the eDIPTFT43-A. For the other colour displays it is inferred
//! that only the name, the terminal's size and the bar's width differ. A provisional image gets
//! plain text and the writes, since those displays lack some of the commands that draw the bar.

use kitc_device::{ESC, Memory, Size};

use crate::Image;
use crate::command::{restart_command, write_command};
use crate::layout::Scheme;

pub(crate) const BEFORE_MODEL: &str = "program ";
pub(crate) const PROVISIONAL_SUFFIX: &str = " PROVISIONAL";
/// Sets bar 1 to the value that follows.
pub(crate) const PROGRESS: [u8; 4] = [ESC, b'B', b'A', 1];
/// Waits 0.2 s.
pub(crate) const PAUSE: [u8; 3] = [ESC, b'X', 2];

const EEPROM_BLOCK: usize = 256;
/// A data block is a multiple of this: inferred to be the least that keeps to the bar's steps.
const DATA_BLOCK_UNIT: usize = 1024;
const BAR_STEPS: usize = 254;

impl Image {
    /// The bytes of the .DF or .EEP file.
    pub fn upload_file(&self) -> Vec<u8> {
        write(self)
    }
}

fn write(image: &Image) -> Vec<u8> {
    let (block_size, first_step) = match image.layout().scheme {
        Scheme::Flat(_) => (EEPROM_BLOCK, 0),
        Scheme::Directory(_) => (
            image.used().div_ceil(BAR_STEPS * DATA_BLOCK_UNIT) * DATA_BLOCK_UNIT,
            1,
        ),
    };
    let regions = image.regions();
    let blocks = regions.iter().flat_map(|region| {
        let size = if region.memory == Memory::System {
            region.bytes.len()
        } else {
            block_size
        };
        let addresses = (region.address..).step_by(size);
        addresses
            .zip(region.bytes.chunks(size))
            .map(|(address, data)| write_command(region.memory, address, data))
    });

    let mut file = preamble(image, image.used() / block_size);
    for (block, step) in blocks.zip(first_step..=u8::MAX) {
        if !image.is_provisional() {
            file.extend(PROGRESS);
            file.push(step);
        }
        file.extend(block);
    }
    if !image.is_provisional() {
        file.extend(PAUSE);
    }
    file.extend(restart_command(regions[0].memory));
    file
}

fn preamble(image: &Image, steps: usize) -> Vec<u8> {
    let device = image.device();
    let name = device.name;
    let (used, crc, right) = (image.used(), image.stream_crc(), device.screen.width - 1);
    let (before, after) = match image.layout().scheme {
        _ if image.is_provisional() => (
            format!("\x0C{BEFORE_MODEL}{name}{PROVISIONAL_SUFFIX}\r\n"),
            "\r\n".to_owned(),
        ),
        Scheme::Flat(_) => {
            let bar = format!("0,20,{right},35,0,{steps},1,4");
            (
                format!("#MS0;#DL#TE#TC0;\x0C{BEFORE_MODEL}{name}\r\n\x1BZT"),
                format!("#TP{used},${crc:04X};#BR1,{bar};#BR2,{bar};"),
            )
        }
        Scheme::Directory(_) => {
            let Size {
                width: columns,
                height: lines,
            } = device.terminal;
            let system = image.head.len();
            let bar = format!("0,64,{right},90,0,{steps},1");
            (
                format!(
                    "#MS0;#AA0;#YA0;#VA0;#TC0;#FT8,1;#TE#TW2,1,1,{columns},{lines};{BEFORE_MODEL}{name}\r\n\n"
                ),
                format!(
                    "#TP{system},$8000;#TP{used},${crc:04X};#FB4,3,8;#BM0;#BR1,{bar};#BR2,{bar};"
                ),
            )
        }
    };
    // The display reads the title as terminal text, where an ESC would start a command.
    let title = image.title().iter().map(|&byte| byte.max(b' '));
    before.bytes().chain(title).chain(after.bytes()).collect()
}
