//! Messages on standard input and output.
//!
//! `lsp_server::Connection` ends at the first message that it cannot read, and allocates whatever
//! length a header states. This reader answers with an error and goes on.

use std::io::{self, BufRead, Read};
use std::sync::mpsc::{Receiver, sync_channel};

use kitc_compile::limits::{SOURCE_SIZE, in_mib};
use lsp_server::{ErrorCode, Message, Notification, ResponseError};
use lsp_types::notification::ShowMessage;
use lsp_types::{MessageType, ShowMessageParams};
use serde_json::json;

use crate::host::terminal;

/// Room for the largest source, with JSON's escapes.
const MESSAGE_SIZE: usize = 4 * SOURCE_SIZE;
const HEADER_SIZE: u64 = 4096;
const QUEUE_LENGTH: usize = 16;

pub fn receive() -> Receiver<Message> {
    let (sender, receiver) = sync_channel(QUEUE_LENGTH);
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(read) = read(&mut input) {
            match read.map(|message| sender.send(message)) {
                Ok(Ok(())) => {}
                Ok(Err(_)) => return,
                Err(reason) => refuse(reason),
            }
        }
    });
    receiver
}

/// A client that has gone closes the input too, and that ends the server.
pub fn send(message: impl Into<Message>) {
    let _ = message.into().write(&mut io::stdout().lock());
}

pub fn notify<N: lsp_types::notification::Notification>(params: N::Params) {
    send(Notification::new(N::METHOD.to_owned(), params));
}

pub fn warn(message: String) {
    let typ = MessageType::WARNING;
    notify::<ShowMessage>(ShowMessageParams { typ, message });
}

pub fn error(code: ErrorCode, message: impl ToString) -> ResponseError {
    ResponseError {
        code: code as i32,
        message: message.to_string(),
        data: None,
    }
}

/// `lsp_server::Response` cannot hold the null id of a message that was not read.
fn refuse(reason: String) {
    let error = error(ErrorCode::ParseError, reason);
    let body = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    let _ = terminal::print(format_args!("Content-Length: {}\r\n\r\n{body}", body.len()));
}

/// None at the end of the input.
fn read(input: &mut impl BufRead) -> Option<Result<Message, String>> {
    let length = content_length(input)?;
    let mut body = input.take(length);
    if length > MESSAGE_SIZE as u64 {
        io::copy(&mut body, &mut io::sink()).ok()?;
        let limit = in_mib(MESSAGE_SIZE);
        return Some(Err(format!(
            "the message is larger than the limit of {limit}"
        )));
    }
    let mut bytes = Vec::new();
    body.read_to_end(&mut bytes).ok()?;
    let text = String::from_utf8_lossy(&bytes);
    let message = serde_json::from_str(&text)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&text)));
    Some(message.map_err(|error| format!("this is no message of JSON-RPC: {error}")))
}

/// Reads the headers. Whatever stands before the length is skipped, such as the rest of a body
/// that was longer than it said.
fn content_length(input: &mut impl BufRead) -> Option<u64> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        let count = input.take(HEADER_SIZE).read_until(b'\n', &mut line);
        count.ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_lowercase();
        match line.rsplit_once("content-length:") {
            Some((_, digits)) => length = digits.trim().parse().ok(),
            None if line.trim().is_empty() && length.is_some() => return length,
            None => {}
        }
    }
}

/// An editor's text may hold half of a UTF-16 pair, and a Rust string may not. U+FFFD is as long,
/// so the positions stay right.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |at: usize| {
        let digits = json.get(at..at + 6)?.strip_prefix("\\u")?;
        u16::from_str_radix(digits, 16).ok()
    };
    let next_escape = |rest: &[u8]| rest.iter().position(|&byte| byte == b'\\');
    let (mut mended, mut at) = (json.to_owned(), 0);
    while let Some(skipped) = json.as_bytes().get(at..).and_then(next_escape) {
        at += skipped;
        at += match (unit(at), unit(at + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 12,
            (Some(0xD800..=0xDFFF), _) => {
                mended.replace_range(at..at + 6, "\\uFFFD");
                6
            }
            _ => 2,
        };
    }
    mended
}
