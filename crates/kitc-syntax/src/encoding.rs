//! The one place where the bytes of a text file become text, and text becomes those bytes again.

use std::borrow::Cow;
use std::sync::Arc;

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::{UnicodeNormalization, is_nfc};

const CTRL_Z: char = '\u{1A}';

/// A text file, with all that it takes to write the same bytes again.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// Line ends and accents are as the file has them. Spans count its bytes.
    pub text: Arc<str>,
    encoding: &'static Encoding,
    byte_order_mark: Vec<u8>,
    /// A closing Ctrl-Z and the padding behind it.
    trailer: Vec<u8>,
}

impl File {
    /// Gives None if the text was changed to hold a character that the encoding lacks.
    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        let units = self.text.encode_utf16();
        let body = if self.encoding == UTF_16LE {
            units.flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            units.flat_map(u16::to_be_bytes).collect()
        } else {
            let (bytes, _, is_lossy) = self.encoding.encode(&self.text);
            (!is_lossy).then_some(bytes)?
        };
        Some([&self.byte_order_mark, &body[..], &self.trailer].concat())
    }

    pub fn is_windows_1252(&self) -> bool {
        self.encoding == WINDOWS_1252
    }

    /// Finds `Ã¤`, `Â°`, `â‚¬` and their like in a Windows-1252 file: a Latin letter or a sign in
    /// UTF-8, read byte by byte. Other first bytes are left out, since `ß“` is ordinary text.
    pub fn utf8_inside(&self) -> Option<usize> {
        let text = Some(&self.text).filter(|_| self.is_windows_1252())?;
        let continues =
            |next| windows_1252_byte(next).is_some_and(|byte| (0x80..0xC0).contains(&byte));
        text.match_indices(['Â', 'Ã', 'â']).find_map(|(at, first)| {
            let needed = if first == "â" { 2 } else { 1 };
            let following = text[at..].chars().skip(1).take(needed);
            (following.filter(|&next| continues(next)).count() == needed).then_some(at)
        })
    }
}

/// The file is marked as one encoding and breaks its rules.
#[derive(Debug, PartialEq, Eq)]
pub struct DecodeError {
    pub encoding: &'static str,
    /// The text in front of the fault.
    pub readable: String,
}

/// Reads UTF-8 and UTF-16, with or without a mark, and anything else as Windows-1252.
pub fn decode(bytes: &[u8]) -> Result<File, DecodeError> {
    let marked =
        Encoding::for_bom(bytes).or_else(|| unmarked_utf16(bytes).map(|encoding| (encoding, 0)));
    if marked.is_none()
        && let Ok(text) = str::from_utf8(bytes)
    {
        let (text, trailer) = text.split_at(end_of_text(text));
        return Ok(File {
            text: text.into(),
            encoding: UTF_8,
            byte_order_mark: Vec::new(),
            trailer: trailer.into(),
        });
    }
    let (encoding, mark) = marked.unwrap_or((WINDOWS_1252, 0));
    let mut body = &bytes[mark..];
    if body.len() % 2 == 1 {
        // DOS tools append a single byte, whatever the encoding.
        body = body.strip_suffix(&[0x1A]).unwrap_or(body);
    }
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(
        decoder
            .max_utf8_buffer_length_without_replacement(body.len())
            .unwrap_or(0),
    );
    let (result, _) = decoder.decode_to_string_without_replacement(body, &mut text, true);
    if result != DecoderResult::InputEmpty {
        return Err(DecodeError {
            encoding: encoding.name(),
            readable: text,
        });
    }
    let end = end_of_text(&text);
    let unit = if encoding.is_ascii_compatible() { 1 } else { 2 };
    let trailer = mark + body.len() - (text.len() - end) * unit;
    Ok(File {
        text: text[..end].into(),
        encoding,
        byte_order_mark: bytes[..mark].to_vec(),
        trailer: bytes[trailer..].to_vec(),
    })
}

/// Sources are mostly ASCII, so in UTF-16 many high bytes are zero and hardly a low one.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |parity| {
        start
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let (even, odd) = (zeros(0), zeros(1));
    let dominates = |high: usize, low: usize| high * 8 > start.len() && high > low * 4;
    if dominates(odd, even) {
        Some(UTF_16LE)
    } else {
        dominates(even, odd).then_some(UTF_16BE)
    }
}

/// Where a Ctrl-Z stands that only padding follows; otherwise the length.
fn end_of_text(text: &str) -> usize {
    let content =
        text.trim_end_matches(|c: char| c == CTRL_Z || c == '\0' || c.is_ascii_whitespace());
    text[content.len()..]
        .find(CTRL_Z)
        .map_or(text.len(), |at| content.len() + at)
}

/// Joins each letter and its accent into one character, as the vendor's code page has them.
pub fn compose(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) {
        text.into()
    } else {
        text.nfc().collect()
    }
}

/// The text with LF line ends and composed accents, for readers other than [`crate::lines`].
pub fn normalise(text: &str) -> String {
    compose(text).replace("\r\n", "\n").replace('\r', "\n")
}

/// The byte that the vendor's compiler reads for this character.
#[inline]
pub fn windows_1252_byte(character: char) -> Option<u8> {
    match character.is_ascii() {
        true => u8::try_from(character).ok(),
        false => windows_1252_beyond_ascii(character),
    }
}

fn windows_1252_beyond_ascii(character: char) -> Option<u8> {
    let mut buffer = [0; 4];
    let (bytes, _, unmappable) = WINDOWS_1252.encode(character.encode_utf8(&mut buffer));
    bytes.first().copied().filter(|_| !unmappable)
}

/// A name in the form in which names are compared: case, accent composition and the kind of
/// space make no difference.
pub fn fold_name(name: &str) -> String {
    if name.is_ascii() {
        return name.to_ascii_lowercase();
    }
    name.nfc()
        .map(|c| if c.is_whitespace() { ' ' } else { c })
        .flat_map(char::to_lowercase)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "#ZL 0,0,\"Tür 5€\"\n#DL\n";

    fn text(bytes: &[u8]) -> String {
        normalise(&decode(bytes).unwrap().text)
    }

    #[test]
    fn every_encoding_and_line_end_gives_the_same_text() {
        for source in [
            TEXT.to_owned(),
            TEXT.replace('\n', "\r\n"),
            TEXT.replace('\n', "\r"),
            format!("{TEXT}\u{1A}"),
            format!("{TEXT}\u{1A}\r\n"),
        ] {
            assert_eq!(text(&WINDOWS_1252.encode(&source).0), TEXT);
            for source in [
                source.clone(),
                format!("\u{FEFF}{source}"),
                source.nfd().collect(),
            ] {
                assert_eq!(text(source.as_bytes()), TEXT);
                for to_bytes in [u16::to_le_bytes, u16::to_be_bytes] {
                    assert_eq!(
                        text(&source.encode_utf16().flat_map(to_bytes).collect::<Vec<_>>()),
                        TEXT
                    );
                }
            }
        }
    }

    #[test]
    fn a_marked_file_that_breaks_its_encoding_is_refused_at_the_fault() {
        let error = decode(b"\xEF\xBB\xBFa\r\nT\xFCr").unwrap_err();
        assert_eq!(
            (error.encoding, normalise(&error.readable).as_str()),
            ("UTF-8", "a\nT")
        );
    }

    #[test]
    fn utf8_inside_windows_1252_is_noticed() {
        assert_eq!(decode(b"\xFC \xC3\xBC").unwrap().utf8_inside(), Some(3));
        assert_eq!(decode(b"\xFC \xC3O").unwrap().utf8_inside(), None);
        assert_eq!(decode(b"\xFC \xC2\xB0C").unwrap().utf8_inside(), Some(3));
        assert_eq!(decode(b"\xFC \xE2\x82\xAC").unwrap().utf8_inside(), Some(3));
        assert_eq!(decode(b"Fu\xDF\x93 \xE2\xBB ").unwrap().utf8_inside(), None);
    }

    #[test]
    fn every_byte_survives_windows_1252() {
        for byte in 0x80..=0xFF {
            let character = text(&[byte]).chars().next().unwrap();
            assert_eq!(windows_1252_byte(character), Some(byte));
        }
        assert_eq!(windows_1252_byte('Ж'), None);
    }
}
