//! Guesses the code page of a file that is not Unicode.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GBK, MACINTOSH, WINDOWS_1252};
use kitc_assets::font::cp437;

use crate::{Diagnostic, FileId, Severity, Sources};

/// The detector is slow, and this much text decides.
const SAMPLE_BYTES: usize = 64 << 10;

/// UTF-16 without a mark has zero bytes.
fn is_unicode(bytes: &[u8]) -> bool {
    Encoding::for_bom(bytes).is_some() || str::from_utf8(bytes).is_ok() || bytes.contains(&0)
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let lines = bytes.split_inclusive(|byte| b"\r\n".contains(byte));
    let sample = lines.filter(|line| !line.is_ascii()).flatten();
    let sample: Vec<u8> = sample.copied().take(SAMPLE_BYTES).collect();
    detector.feed(&sample, sample.len() < SAMPLE_BYTES);
    detector.guess(None, Utf8Detection::Deny)
}

/// The text and its encoding's name, for a file that is neither Unicode nor Windows-1252.
pub(crate) fn decode_by_guess(bytes: &[u8]) -> Option<(String, &'static str)> {
    if is_unicode(bytes) {
        return None;
    }
    if is_dos_text(bytes) {
        let character = |&byte: &u8| match byte {
            ..0x80 => byte.into(),
            _ => cp437(byte),
        };
        return Some((bytes.iter().map(character).collect(), "code page 437"));
    }
    let mut encoding = detect(bytes);
    if encoding.is_single_byte() && is_mac_text(bytes) {
        encoding = MACINTOSH;
    }
    let text = encoding.decode_without_bom_handling(bytes).0;
    (text != WINDOWS_1252.decode_without_bom_handling(bytes).0)
        .then(|| (text.into_owned(), encoding.name()))
}

/// DOS has `üéäçö` where Windows has signs that never stand within a word.
fn is_dos_text(bytes: &[u8]) -> bool {
    let is_within_word = |three: &[u8]| {
        b"\x81\x82\x84\x87\x94".contains(&three[1])
            && three[0].is_ascii_alphabetic()
            && (three[2].is_ascii_alphabetic() || three[2] == 0xE1)
    };
    let is_dos_letter = |byte: &u8| matches!(byte, 0..=0xA8 | 0xAD | 0xE1 | 0xE6 | 0xF8);
    bytes.contains(&b'\n')
        && bytes.iter().all(is_dos_letter)
        && bytes.windows(3).any(is_within_word)
}

/// Mac Roman comes with that system's old line ends, and has its small letters at 0x87 to 0x9F.
fn is_mac_text(bytes: &[u8]) -> bool {
    let is_after_letter = |two: &[u8]| {
        two[0].is_ascii_alphabetic() && matches!(two[1], 0x87..=0x90 | 0x95 | 0x98..=0x9F)
    };
    bytes.contains(&b'\r') && !bytes.contains(&b'\n') && bytes.windows(2).any(is_after_letter)
}

/// The East Asian code page that a source seems to be in.
fn two_byte_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let detected = Some(detect(bytes)).filter(|encoding| !encoding.is_single_byte());
    // A sign or two are too few for the detector. Western text has its accents one at a time.
    let is_paired = |run: &[u8]| run.len().is_multiple_of(2);
    detected.or(bytes.split(u8::is_ascii).all(is_paired).then_some(GBK))
}

/// Sources are read as Windows-1252, as the vendor's compiler reads them. That splits each
/// character of an East Asian code page in two, so an error on such a line names that cause.
pub(crate) fn explain(diagnostics: &mut [Diagnostic], legacy: &[FileId], sources: &Sources) {
    let mut guesses = std::collections::BTreeMap::new();
    for diagnostic in diagnostics {
        let is_error = diagnostic.code.severity() == Severity::Error;
        let place = diagnostic
            .place
            .filter(|place| legacy.contains(&place.file));
        let Some(place) = place.filter(|_| is_error) else {
            continue;
        };
        let file = sources.file(place.file);
        let line = file.line_span(file.line_column(place.span.start()).line);
        let before_comment = file.text[line.start()..line.end()].split(';').next();
        if before_comment.is_none_or(str::is_ascii) {
            continue;
        }
        let guess = || two_byte_encoding(&WINDOWS_1252.encode(&file.text).0);
        if let Some(encoding) = guesses.entry(place.file).or_insert_with(guess) {
            diagnostic.message += &format!(
                " (the file looks like {}, and is read as Windows-1252)",
                encoding.name()
            );
            let hint = "open the file in that encoding, and save it as UTF-8";
            diagnostic.hints.insert(0, hint.into());
        }
    }
}
