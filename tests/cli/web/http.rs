//! An HTTP client for servers that a test has started, which sends just what it is told to.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

use super::PATIENCE;

pub const JSON: &str = "Content-Type: application/json\r\n";

pub struct Reply {
    pub status: u16,
    /// In lower case.
    pub head: String,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn read(stream: TcpStream) -> Self {
        let mut reader = BufReader::new(stream);
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            assert_ne!(
                reader.read_line(&mut head).unwrap(),
                0,
                "only {head:?} came"
            );
        }
        let head = head.to_lowercase();
        let length = head
            .lines()
            .find_map(|line| line.strip_prefix("content-length:"));
        let mut body = vec![0; length.map_or(0, |text| text.trim().parse().unwrap())];
        reader.read_exact(&mut body).unwrap();
        let status = head.split(' ').nth(1).unwrap().parse().unwrap();
        Self { status, head, body }
    }

    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.body).into_owned()
    }
}

pub fn send_raw(port: u16, text: &str) -> TcpStream {
    let mut stream = TcpStream::connect(("127.0.0.1", port)).unwrap();
    stream.set_read_timeout(Some(PATIENCE)).unwrap();
    stream.write_all(text.as_bytes()).unwrap();
    stream
}

/// `line` is the method and the path. Each of the `headers` ends with its line break.
pub fn send(port: u16, line: &str, headers: &str, body: &str) -> TcpStream {
    let usual = format!("Host: 127.0.0.1:{port}\r\nContent-Length: {}", body.len());
    send_raw(
        port,
        &format!("{line} HTTP/1.1\r\n{usual}\r\n{headers}\r\n{body}"),
    )
}

pub fn request(port: u16, line: &str, headers: &str, body: &str) -> Reply {
    Reply::read(send(port, line, headers, body))
}
