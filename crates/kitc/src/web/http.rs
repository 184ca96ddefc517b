//! As much HTTP as the page needs: one request to a connection, each on a thread of its own, with
//! a bound on every size and every wait.

use std::borrow::Cow;
use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

const MAX_CONNECTIONS: usize = 128;
/// Browsers send along the cookies of every other server on localhost.
const MAX_HEAD: usize = 32 << 10;
const MAX_HEADERS: usize = 64;
const MAX_BODY: usize = 16 << 10;
/// For a whole request to arrive, and for each write.
const TIMEOUT: Duration = Duration::from_secs(20);
const LINGER: Duration = Duration::from_secs(2);

const COMMON_HEADERS: &str = "Connection: close\r\n\
    Cache-Control: no-store\r\n\
    Content-Security-Policy: default-src 'none'; script-src 'self'; style-src 'self'; \
    img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; \
    require-trusted-types-for 'script'\r\n\
    Cross-Origin-Opener-Policy: same-origin\r\n\
    Referrer-Policy: same-origin\r\n\
    X-Content-Type-Options: nosniff\r\n";
const UNFRAMED_HEADERS: &str = "Content-Security-Policy: frame-ancestors 'none'\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n";
/// An editor that isolates its panels shows only a page that says both.
const FRAMED_HEADERS: &str = "Cross-Origin-Embedder-Policy: require-corp\r\n\
    Cross-Origin-Resource-Policy: cross-origin\r\n";

pub struct Request {
    pub method: String,
    /// Without the query.
    pub path: String,
    pub query: String,
    headers: Vec<(String, String)>,
    pub body: Vec<u8>,
}

impl Request {
    /// The values of a repeated header are joined, so that none of them passes a check alone.
    pub fn header(&self, name: &str) -> Option<String> {
        let named = self.headers.iter().filter(|(own, _)| own == name);
        let values: Vec<_> = named.map(|(_, value)| value.as_str()).collect();
        (!values.is_empty()).then(|| values.join(", "))
    }
}

type WriteBody = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()>>;

pub enum Response {
    Done,
    Whole(&'static str, Cow<'static, [u8]>),
    /// Like `Whole`, but a page of another origin may show it in a frame.
    Framed(&'static str, Cow<'static, [u8]>),
    /// A body that goes on for as long as the client reads it.
    Stream(&'static str, WriteBody),
}

/// The code and the words of a response's first line.
pub struct Status(&'static str);

impl Status {
    pub const BAD_REQUEST: Self = Self("400 Bad Request");
    pub const FORBIDDEN: Self = Self("403 Forbidden");
    pub const NOT_FOUND: Self = Self("404 Not Found");
    const LENGTH_REQUIRED: Self = Self("411 Length Required");
    const BODY_TOO_LARGE: Self = Self("413 Content Too Large");
    pub const WRONG_TYPE: Self = Self("415 Unsupported Media Type");
    const HEAD_TOO_LARGE: Self = Self("431 Request Header Fields Too Large");
    pub const FAILED: Self = Self("500 Internal Server Error");
    const BUSY: Self = Self("503 Service Unavailable");

    pub fn because(self, reason: impl ToString) -> Refusal {
        Refusal(self, reason.to_string())
    }
}

pub struct Refusal(Status, String);

pub type Answer = Result<Response, Refusal>;

pub fn serve(listener: TcpListener, handle: impl Fn(&Request) -> Answer + Send + Sync + 'static) {
    // Each connection holds a reference to the handler, so the reference count limits connections.
    let handle = Arc::new(handle);
    thread::spawn(move || {
        for stream in listener.incoming() {
            let Ok(mut stream) = stream else {
                thread::sleep(Duration::from_millis(50));
                continue;
            };
            if Arc::strong_count(&handle) > MAX_CONNECTIONS {
                let _ = write(
                    &mut stream,
                    Err(Status::BUSY.because("too many connections")),
                );
                continue;
            }
            let handle = Arc::clone(&handle);
            // Whatever goes wrong with a connection ends that one alone.
            let _ = thread::Builder::new().spawn(move || handle_connection(stream, &*handle));
        }
    });
}

fn handle_connection(mut stream: TcpStream, handle: &dyn Fn(&Request) -> Answer) -> io::Result<()> {
    stream.set_nodelay(true)?;
    stream.set_write_timeout(Some(TIMEOUT))?;
    let request = read(&mut Timed::new(&stream, TIMEOUT))?;
    write(&mut stream, request.and_then(|request| handle(&request)))?;
    // To close with bytes unread would reset the connection, and lose the answer.
    stream.shutdown(Shutdown::Write)?;
    io::copy(&mut Timed::new(&stream, LINGER), &mut io::sink()).map(drop)
}

/// Reads until a deadline, which trickling bytes do not put off.
struct Timed<'a>(&'a TcpStream, Instant);

impl<'a> Timed<'a> {
    fn new(stream: &'a TcpStream, time: Duration) -> Self {
        Self(stream, Instant::now() + time)
    }
}

impl Read for Timed<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.1.saturating_duration_since(Instant::now());
        if left.is_zero() {
            return Err(io::ErrorKind::TimedOut.into());
        }
        self.0.set_read_timeout(Some(left))?;
        self.0.read(buffer)
    }
}

fn read(client: &mut impl Read) -> io::Result<Result<Request, Refusal>> {
    let mut buffer = vec![0; MAX_HEAD];
    let mut filled = 0;
    loop {
        match client.read(&mut buffer[filled..])? {
            0 => return Err(io::ErrorKind::UnexpectedEof.into()),
            count => filled += count,
        }
        match parse(&buffer[..filled]) {
            Ok(None) => {}
            Ok(Some((mut request, length))) => {
                let arrived = request.body.len().min(length);
                request.body.resize(length, 0);
                client.read_exact(&mut request.body[arrived..])?;
                return Ok(Ok(request));
            }
            Err(refusal) => return Ok(Err(refusal)),
        }
    }
}

/// Once the head is whole: the request with as much body as has arrived, and the body's length.
fn parse(bytes: &[u8]) -> Result<Option<(Request, usize)>, Refusal> {
    let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
    let mut head = httparse::Request::new(&mut headers);
    let head_length = match head.parse(bytes) {
        Ok(httparse::Status::Complete(length)) => length,
        Ok(httparse::Status::Partial) if bytes.len() < MAX_HEAD => return Ok(None),
        Ok(httparse::Status::Partial) | Err(httparse::Error::TooManyHeaders) => {
            return Err(Status::HEAD_TOO_LARGE.because("the headers are too long"));
        }
        Err(error) => return Err(Status::BAD_REQUEST.because(error)),
    };
    let target = head.path.unwrap_or_default();
    let (path, query) = target.split_once('?').unwrap_or((target, ""));
    let headers = head.headers.iter().map(|header| {
        let value = String::from_utf8_lossy(header.value);
        (header.name.to_ascii_lowercase(), value.into_owned())
    });
    let request = Request {
        method: head.method.unwrap_or_default().to_owned(),
        path: path.to_owned(),
        query: query.to_owned(),
        headers: headers.collect(),
        body: bytes[head_length..].to_vec(),
    };
    if request.header("transfer-encoding").is_some() {
        return Err(Status::LENGTH_REQUIRED.because("a body must state its length"));
    }
    match request
        .header("content-length")
        .map_or(Ok(0), |text| text.parse())
    {
        Ok(length @ ..=MAX_BODY) => Ok(Some((request, length))),
        Ok(_) => {
            Err(Status::BODY_TOO_LARGE.because(format!("a body has at most {MAX_BODY} bytes")))
        }
        Err(_) => Err(Status::BAD_REQUEST.because("the body's length is no number")),
    }
}

fn write(client: &mut impl Write, answer: Answer) -> io::Result<()> {
    let framing = match answer {
        Ok(Response::Framed(..)) => FRAMED_HEADERS,
        _ => UNFRAMED_HEADERS,
    };
    let head = |status: &str, more: &str| {
        format!("HTTP/1.1 {status}\r\n{COMMON_HEADERS}{framing}{more}\r\n")
    };
    let whole = |status: &str, kind: &str, body: &[u8]| {
        let more = format!("Content-Type: {kind}\r\nContent-Length: {}\r\n", body.len());
        [head(status, &more).as_bytes(), body].concat()
    };
    match answer {
        Ok(Response::Done) => client.write_all(head("204 No Content", "").as_bytes()),
        Ok(Response::Whole(kind, body) | Response::Framed(kind, body)) => {
            client.write_all(&whole("200 OK", kind, &body))
        }
        Ok(Response::Stream(kind, write_body)) => {
            client.write_all(head("200 OK", &format!("Content-Type: {kind}\r\n")).as_bytes())?;
            write_body(client)
        }
        Err(Refusal(status, reason)) => client.write_all(&whole(
            status.0,
            "text/plain; charset=utf-8",
            format!("{reason}\n").as_bytes(),
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_request_may_arrive_in_any_pieces() {
        let bytes = b"POST /a?b HTTP/1.1\r\nContent-LENGTH: 3\r\n\r\nxyzmore";
        for split in 1..bytes.len() {
            let mut client = bytes[..split].chain(&bytes[split..]);
            let request = read(&mut client).unwrap().ok().unwrap();
            assert_eq!((&*request.path, &*request.body), ("/a", &b"xyz"[..]));
        }
    }

    #[test]
    fn a_silent_client_is_given_up() {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let _client = TcpStream::connect(listener.local_addr().unwrap()).unwrap();
        let (stream, _) = listener.accept().unwrap();
        assert!(read(&mut Timed::new(&stream, Duration::from_millis(20))).is_err());
    }
}
