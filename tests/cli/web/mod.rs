//! The page of `kitc sim`: over plain HTTP, and in Chromium.

mod browser;
mod chromium;
mod debugger;
mod guards;
#[cfg(target_os = "linux")]
mod hosts;
mod http;
mod session;

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::sandbox::Sandbox;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(90);

/// Red after power-on, with a key for the host at 50,30, a key that turns the screen blue at
/// 150,30, and a bar from 10,100 to 210,120.
const PANEL: &str = r#"eDIPTFT43-A "Panel"
Include <default_font.kmi>
Include <default_border.kmi>
Paint = 1
Signal = 2
PowerOnMacro:
    #TA
    #DF 3
    #AF 2
    #AT 10,10, 90,50, 65,66, "CSend"
    #AT 110,10, 190,50, 0,7, "CBlue"
    #BR 1, 10,100, 210,120, 0,100, 0
    #AB 1
TouchMacro: 7
    #DF 2
Macro: Paint
    #DF 4
Macro: Paint[1]
    #DF 8
Macro: Signal
    #YW 3,1
    #YS 1
    #YZ 0
    #YH 40
    #YM 2,2,0
    #MN 99
Macro: 3
    #VD 2
    #YR 0
Macro: 4
    #DO 1
    #AT 0,400, 60,440, 80,0, "CP"
"#;

const LISTEN: &[&str] = &["--listen", "127.0.0.1:0"];

const RED: [u8; 3] = [255, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const BLUE: [u8; 3] = [0, 0, 255];

fn with_source(source: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("panel.kmc", source);
    sandbox
}

fn picture(colour: [u8; 3]) -> Vec<u8> {
    let mut png = std::io::Cursor::new(Vec::new());
    let picture = image::RgbImage::from_pixel(8, 8, image::Rgb(colour));
    picture.write_to(&mut png, image::ImageFormat::Png).unwrap();
    png.into_inner()
}

/// Asks again until the answer passes, and returns it.
#[track_caller]
fn wait_for<T: std::fmt::Debug>(mut ask: impl FnMut() -> T, passes: impl Fn(&T) -> bool) -> T {
    let start = Instant::now();
    loop {
        let answer = ask();
        if passes(&answer) {
            return answer;
        }
        assert!(start.elapsed() < PATIENCE, "it is still {answer:?}");
        std::thread::sleep(Duration::from_millis(30));
    }
}

/// A process that ends with the test, and the lines of its standard output.
struct Process {
    child: Child,
    lines: Receiver<String>,
    seen: Vec<String>,
}

impl Process {
    fn start(command: &mut std::process::Command) -> Self {
        let spawned = command.stdin(Stdio::null()).stdout(Stdio::piped()).spawn();
        let mut child = spawned.unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let output = BufReader::new(child.stdout.take().unwrap());
        let (sender, lines) = mpsc::channel();
        std::thread::spawn(move || {
            output
                .lines()
                .map_while(Result::ok)
                .try_for_each(|line| sender.send(line))
        });
        Self {
            child,
            lines,
            seen: Vec::new(),
        }
    }

    /// The rest of the line that starts so.
    fn line(&mut self, start: &str) -> String {
        loop {
            if let Some(rest) = self.seen.iter().find_map(|line| line.strip_prefix(start)) {
                return rest.to_owned();
            }
            self.seen.push(self.lines.recv_timeout(PATIENCE).unwrap());
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// A running `kitc sim`, and its page's port.
struct Served {
    process: Process,
    port: u16,
}

impl Served {
    fn start(sandbox: &Sandbox, arguments: &[&str]) -> Self {
        Self::by(sandbox.command(&[&["sim"], arguments].concat()))
    }

    fn by(mut command: std::process::Command) -> Self {
        let mut process = Process::start(command.stderr(Stdio::null()));
        let rest = process.line("Page: http://127.0.0.1:");
        let port = rest.trim_end_matches('/').parse().unwrap();
        Self { process, port }
    }

    fn try_to(&self, action: &Value) -> http::Reply {
        http::request(self.port, "POST /action", http::JSON, &action.to_string())
    }

    #[track_caller]
    fn act(&self, action: Value) {
        let reply = self.try_to(&action);
        assert_eq!(reply.status, 204, "{}", reply.text());
    }

    fn screen(&self) -> image::RgbImage {
        let reply = http::request(self.port, "GET /screen.png", "", "");
        image::load_from_memory(&reply.body).unwrap().to_rgb8()
    }

    #[track_caller]
    fn wait_for_background(&self, colour: [u8; 3]) {
        let corner = || self.screen().pixels().next_back().unwrap().0;
        wait_for(corner, |found| *found == colour);
    }

    /// All that a page learns when it opens.
    fn state(&self) -> Value {
        let stream = http::send(self.port, "GET /events", "", "");
        let mut lines = BufReader::new(stream).lines().map(Result::unwrap);
        let data = lines.find(|line| line.starts_with("data: ")).unwrap();
        serde_json::from_str(&data["data: ".len()..]).unwrap()
    }

    /// Needs `--listen`.
    fn host(&mut self) -> Host {
        let stream = TcpStream::connect(self.process.line("Listening: tcp://")).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        Host(stream)
    }
}

/// A user's program, which speaks the small protocol.
struct Host(TcpStream);

impl Host {
    fn packet(&mut self, start: u8, data: &[u8]) {
        let mut packet = [&[start, data.len() as u8], data].concat();
        packet.push(packet.iter().fold(0, |sum, byte| byte.wrapping_add(sum)));
        self.0.write_all(&packet).unwrap();
        assert_eq!(self.read(1), [0x06]);
    }

    fn read(&mut self, count: usize) -> Vec<u8> {
        let mut bytes = vec![0; count];
        self.0.read_exact(&mut bytes).unwrap();
        bytes
    }

    fn send(&mut self, commands: &[u8]) {
        self.packet(0x11, commands);
    }

    /// Empties the send buffer.
    fn poll(&mut self) -> Vec<u8> {
        self.packet(0x12, b"S");
        let length = self.read(2)[1];
        let data = self.read(length.into());
        self.read(1);
        data
    }
}
