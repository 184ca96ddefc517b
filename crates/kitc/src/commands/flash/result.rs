//! What came of flashing one port, as a sentence or as JSON. The JSON fields are promised to users.

use std::path::Path;
use std::time::Duration;

use kitc_upload::{Identity, Outcome, Payload, Port, Report, Unverified};
use serde::Serialize;

use crate::failure::Failure;

#[derive(Default, Serialize)]
pub struct Record {
    port: String,
    result: Option<&'static str>,
    error: Option<String>,
    model: Option<&'static str>,
    firmware: Option<String>,
    serial_number: Option<String>,
    crc: Option<u16>,
    pub bytes: u64,
    pub retries: u32,
    seconds: f64,
    pub restarted: bool,
}

impl Record {
    /// Listing the USB devices takes time, so it is left out unless the record `is_wanted`.
    pub fn new(port: &Port, payload: &Payload, is_wanted: bool) -> Self {
        let usb = is_wanted.then(|| port.usb_info()).flatten();
        Self {
            port: port.to_string(),
            serial_number: usb.and_then(|usb| usb.serial_number),
            crc: payload.image().map(|image| image.stored_crc()),
            ..Self::default()
        }
    }

    pub fn identify(&mut self, display: &Identity) {
        self.model = display.device.map(|device| device.name);
        self.firmware = display.firmware.map(|firmware| firmware.to_string());
    }

    pub fn finish(mut self, result: &Result<Report, Failure>, time: Duration) -> String {
        self.result = result.as_ref().ok().map(|report| match report.outcome {
            Outcome::AlreadyHeld => "skipped",
            Outcome::Verified => "verified",
            Outcome::Sent(_) => "unverified",
        });
        if let Err(Failure::Error(problem) | Failure::Usage(problem)) = result {
            self.error = Some(problem.code.clone());
        }
        self.seconds = time.as_millis() as f64 / 1000.0;
        serde_json::to_string(&self).unwrap_or_default() + "\n"
    }
}

pub fn summary(path: &Path, payload: &Payload, report: Report, time: Duration) -> String {
    let crc = payload
        .image()
        .map(|image| format!(", CRC {:04X}", image.stored_crc()))
        .unwrap_or_default();
    let mut amount = match report.delta {
        Some((sent, all)) => format!("{sent} of {all} blocks"),
        None => format!("{} bytes", payload.bytes().len()),
    };
    amount += &format!(" in {:.1} s", time.as_secs_f64());
    if report.repairs > 0 {
        amount += &format!(
            ", {} sent again",
            if report.repairs == 1 {
                "1 block".to_owned()
            } else {
                format!("{} blocks", report.repairs)
            }
        );
    }
    let verdict = match report.outcome {
        Outcome::AlreadyHeld => format!(
            "skipped, the display already holds this image{crc}; --force sends it regardless"
        ),
        Outcome::Verified => format!("flashed and verified ({amount}{crc})"),
        Outcome::Sent(Unverified::NoReport) => {
            format!("sent, not verified ({amount}): this display reports no CRC")
        }
        Outcome::Sent(Unverified::PartialCrc) => format!(
            "sent, not verified ({amount}): the display reports the right CRC, but in this layout that covers only a part of the image"
        ),
        Outcome::Sent(Unverified::UnknownCrc) => format!(
            "sent, not verified ({amount}): the display finds its new content intact, but kitc cannot find the CRC in this file"
        ),
    };
    format!("{}: {verdict}\n", path.display())
}
