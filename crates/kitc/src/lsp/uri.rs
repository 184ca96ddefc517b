//! Files as the protocol names them.

use std::path::{Path, PathBuf};

use lsp_types::Uri;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, percent_encode};

const IN_PATH: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b':')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

/// Some clients leave characters such as `[` or `ü` as they are, which no URI may hold.
pub fn parse(text: &str) -> Option<Uri> {
    const IN_URI: &AsciiSet = &IN_PATH.remove(b'%');
    let encoded = || percent_encode(text.as_bytes(), IN_URI).to_string().parse();
    text.parse().or_else(|_| encoded()).ok()
}

pub fn of(path: &Path) -> Option<Uri> {
    let path = std::path::absolute(path).ok()?;
    let mut bytes = path.as_os_str().as_encoded_bytes().to_vec();
    let mut start = "file://";
    if cfg!(windows) {
        bytes = path.to_str()?.replace('\\', "/").into_bytes();
        start = if bytes.starts_with(b"//") {
            "file:"
        } else {
            "file:///"
        };
    }
    format!("{start}{}", percent_encode(&bytes, IN_PATH))
        .parse()
        .ok()
}

/// None unless it names a file.
pub fn to_path(uri: &Uri) -> Option<PathBuf> {
    let (scheme, rest) = uri.as_str().split_once(':')?;
    let rest = Some(rest).filter(|_| scheme.eq_ignore_ascii_case("file"))?;
    let below_host = rest.strip_prefix("//localhost").or(rest.strip_prefix("//"));
    let local = below_host.filter(|path| path.starts_with('/') || path.is_empty());
    let path = from_bytes(percent_decode_str(local.unwrap_or(rest)).collect())?;
    Some(path).filter(|path| path.is_absolute())
}

#[cfg(unix)]
fn from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStringExt;
    Some(std::ffi::OsString::from_vec(bytes).into())
}

/// `/C:/Work` has a drive, and `//server/share` has none.
#[cfg(not(unix))]
fn from_bytes(bytes: Vec<u8>) -> Option<PathBuf> {
    let start = usize::from(matches!(bytes[..], [b'/', _, b':', ..]));
    Some(
        std::str::from_utf8(&bytes[start..])
            .ok()?
            .replace('/', "\\")
            .into(),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_survives() {
        let path = std::env::temp_dir().join("Tür [1] 50% #2.kmc");
        let uri = of(&path).unwrap();
        assert!(
            uri.as_str()
                .ends_with("/T%C3%BCr%20%5B1%5D%2050%25%20%232.kmc")
        );
        assert_eq!(to_path(&uri).unwrap(), path);
    }

    #[test]
    fn the_spellings_of_clients_are_read() {
        let path = |text| to_path(&parse(text).unwrap());
        let expected = if cfg!(windows) {
            "C:\\a b\\[ü].kmc"
        } else {
            "/c:/a b/[ü].kmc"
        };
        for text in [
            "file:///c%3A/a%20b/%5B%C3%BC%5D.kmc",
            "file://localhost/c:/a%20b/[ü].kmc",
        ] {
            assert_eq!(path(text).unwrap(), Path::new(expected));
        }
        assert_eq!(path("untitled:Untitled-1"), None);
        assert_eq!(path("file://"), None);
    }
}
