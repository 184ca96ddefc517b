//! What a driver's fixed parts must know of the display and of the project.

use std::collections::BTreeSet;
use std::time::Duration;

use kitc_compile::Compilation;
use kitc_device::{BusLimits, Device, Family, Wire};
use kitc_link::{Image, Program, ReadError, UploadFile};

use super::codes::TextCodes;

/// The most data in a reply, as the displays are set after power-on (documented).
const LONGEST_REPLY: usize = 128;
/// Longer than any answer to a request. What claims to be longer is taken for a macro's bytes.
const LONGEST_RESPONSE: usize = 64;
/// ESC, the letter and the count.
const RESPONSE_HEAD: usize = 3;
/// The KIT's receive buffer (documented).
const KIT_BUFFER: usize = 16;

pub struct Project {
    pub device: &'static Device,
    pub settings: Vec<Setting>,
    pub text_codes: TextCodes,
    /// A plain stream has none of this.
    pub protocol: Option<Protocol>,
}

/// A constant that both languages have.
pub struct Setting {
    pub name: &'static str,
    /// If it is empty, the one above covers this setting too.
    pub comment: &'static str,
    pub value: Value,
}

pub enum Value {
    Bool(bool),
    Byte(u8),
    Word(u16),
    Long(u32),
    Size(usize),
    Crc32(u32),
}

pub struct Protocol {
    pub responses: Vec<Response>,
    pub model_names: Vec<String>,
    /// The CRC that the image stores, and the one that a display may report in its place.
    pub crcs: [u16; 2],
    /// The upload file up to its closing, as how many pieces of which length.
    pub pieces: Vec<(usize, usize)>,
    pub closing: Vec<u8>,
    /// The RS-485 addresses that the display may have after a restart.
    pub addresses: BTreeSet<u8>,
}

pub struct Response {
    pub letter: char,
    /// In bytes.
    pub numbers: usize,
    /// The greatest count, which is more than that if data follows the numbers.
    pub most: usize,
}

fn setting(name: &'static str, comment: &'static str, value: Value) -> Setting {
    Setting {
        name,
        comment,
        value,
    }
}

impl Project {
    pub fn of(compilation: &Compilation) -> Result<Self, ReadError> {
        let (device, image) = (compilation.program.device, &compilation.image);
        let mut settings = vec![
            setting(
                "PACKET_SIZE",
                "The most that is sent in one go.",
                Value::Size(packet_size(device)),
            ),
            setting(
                "FIRST_TEXT_FONT",
                "The fonts after power-on.",
                Value::Byte(device.default_font),
            ),
            setting(
                "FIRST_LABEL_FONT",
                "",
                Value::Byte(device.default_label_font()),
            ),
            setting(
                "LONGEST_RESPONSE",
                "The most that is kept of what the display has sent, while more is read.",
                Value::Size(LONGEST_RESPONSE),
            ),
        ];
        let mut protocol = None;
        if device.packet_size.is_some() {
            let file = UploadFile::of_image(image)?;
            settings.extend(line_settings(device));
            settings.extend(update_settings(image, file.bytes()));
            protocol = Some(Protocol::of(&compilation.program, image, &file));
        }
        Ok(Self {
            device,
            settings,
            text_codes: TextCodes::of(compilation),
            protocol,
        })
    }

    /// In C, commands and responses share one buffer. It holds a whole packet while nothing is
    /// unread, and otherwise one of at least 64 bytes.
    pub fn shared_buffer_size(&self) -> usize {
        const FRAME: usize = 3;
        let packet = packet_size(self.device);
        let reply = self
            .protocol
            .as_ref()
            .map_or(0, |_| reply_size(self.device));
        FRAME + packet.max(LONGEST_RESPONSE - 1 + reply + packet.min(64))
    }
}

fn packet_size(device: &Device) -> usize {
    device.packet_size.map_or(KIT_BUFFER, usize::from)
}

fn reply_size(device: &Device) -> usize {
    packet_size(device).min(LONGEST_REPLY)
}

fn line_settings(device: &Device) -> [Setting; 5] {
    let limits = device.bus_limits();
    let microseconds = |time: Duration| Value::Long(time.subsec_micros());
    [
        setting(
            "REPLY_SIZE",
            "The most data in a packet from the display.",
            Value::Size(reply_size(device)),
        ),
        setting(
            "SPI_STEADY_HZ",
            "Up to these clock rates, written bytes need no pause.",
            Value::Long(limits.steady_spi_clock),
        ),
        setting("I2C_STEADY_HZ", "", Value::Long(limits.steady_i2c_clock)),
        setting(
            "WRITE_PAUSE",
            "Microseconds after each byte written on a faster clock, and before each byte read.",
            microseconds(BusLimits::WRITE_PAUSE),
        ),
        setting("READ_PAUSE", "", microseconds(limits.read_pause)),
    ]
}

fn update_settings(image: &Image, file: &[u8]) -> [Setting; 5] {
    // As for `kitc flash`, the system part lies outside the memory whose size a display reports.
    let regions = image.regions();
    let kilobytes = regions
        .last()
        .map_or(0, |last| last.bytes.len().div_ceil(1024));
    let crc32 = crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(file);
    [
        setting(
            "UPLOAD_FILE_SIZE",
            "The upload file that this driver was made for.",
            Value::Long(file.len().try_into().unwrap_or(u32::MAX)),
        ),
        setting("UPLOAD_FILE_CRC32", "", Value::Crc32(crc32)),
        setting(
            "KILOBYTES_NEEDED",
            "The least memory that holds it.",
            Value::Word(kilobytes.try_into().unwrap_or(u16::MAX)),
        ),
        setting(
            "HAS_FULL_CRC",
            "Whether the image's CRC covers all of it.",
            Value::Bool(image.crc_covers_all()),
        ),
        setting(
            "IS_PROVISIONAL",
            "Whether its layout is kitc's own, which only the virtual display reads.",
            Value::Bool(image.is_provisional()),
        ),
    ]
}

impl Protocol {
    fn of(program: &Program, image: &Image, file: &UploadFile) -> Self {
        let device = image.device();
        // A hardcopy has no count, and is passed on as bytes.
        let is_picture = |wire| matches!(wire, Wire::Picture(_));
        let counted = device.responses();
        let counted = counted.filter(|format| !format.fields.iter().any(|f| is_picture(f.wire)));
        let responses = counted.map(|format| {
            let widths = format.fields.iter().map(|field| field.wire.number_width());
            let numbers = widths.clone().flatten().sum();
            let has_data = widths.clone().any(|width| width.is_none());
            Response {
                letter: format.letter.into(),
                numbers,
                most: if has_data {
                    LONGEST_RESPONSE - RESPONSE_HEAD
                } else {
                    numbers
                },
            }
        });

        let blocks = file.blocks().iter().map(|block| block.span.len());
        let lengths = Vec::from_iter([file.preamble().len()].into_iter().chain(blocks));
        let pieces = lengths
            .chunk_by(usize::eq)
            .map(|same| (same.len(), same[0]));
        // Over bytes that end in their own CRC, the announced one has only 256 values.
        let other_crc = match image.layout().closing_size() {
            0 => image.stream_crc(),
            _ => image.stored_crc(),
        };
        // Without `#KA`, a PLUG has address 7 (documented), and an eDIP that takes one has 0 (inferred).
        let unassigned = if device.family == Family::Plug { 7 } else { 0 };
        Self {
            addresses: program.addresses().chain([unassigned]).collect(),
            responses: responses.collect(),
            model_names: device.name_stems(),
            crcs: [image.stored_crc(), other_crc],
            pieces: pieces.collect(),
            closing: file.closing().to_vec(),
        }
    }
}
