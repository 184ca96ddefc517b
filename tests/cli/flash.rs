//! `kitc flash` and `kitc probe` against `kitc sim`, over a pseudo-terminal and over TCP.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Child, Stdio};

use kitc_link::UploadFile;

use crate::sandbox::Sandbox;

pub const TCP: &[&str] = &["--listen", "127.0.0.1:0"];
pub const SMALL: &str = "eDIP240-7 \"Small\"\nMacro: 1\n#ZL 0,0,\"one\"\n";

/// A running `kitc sim`, which keeps its memory in the file `memory`.
pub struct Sim {
    child: Child,
    pub port: String,
}

impl Sim {
    pub fn start(sandbox: &Sandbox, device: &str, endpoint: &[&str], options: &[&str]) -> Self {
        let arguments = [
            &["sim", "--device", device, "--memory", "memory"],
            endpoint,
            options,
        ]
        .concat();
        let mut command = sandbox.command(&arguments);
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let lines = BufReader::new(child.stdout.take().unwrap())
            .lines()
            .map(Result::unwrap);
        let mut ports = lines.filter_map(|line| {
            let port = line
                .strip_prefix("Serial port: ")
                .or(line.strip_prefix("Listening: "));
            port.map(str::to_owned)
        });
        let port = ports.next().unwrap();
        Self { child, port }
    }
}

impl Drop for Sim {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

pub fn with_source(source: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("small.kmc", source);
    sandbox
}

/// Builds the folder's project, and compares the linker's image with the display's memory.
#[track_caller]
fn assert_display_holds_project(sandbox: &Sandbox) {
    sandbox.kitc(&["build", "-o", "built"]).succeeds();
    let image = UploadFile::parse(sandbox.read("built"))
        .unwrap()
        .image()
        .unwrap();
    let memory = sandbox.read("memory");
    for region in image.regions() {
        assert!(memory[region.address..].starts_with(region.bytes));
    }
}

fn flash_examples(endpoint: &[&str]) {
    let examples = [
        ("edip240", "eDIP240-7", "flashed and verified"),
        ("ediptft43", "eDIPTFT43-A", "flashed and verified"),
        ("edip320", "eDIP320-8", "flashed and verified"),
        ("plug", "PLUGL128-6", "flashed and verified"),
        ("kit129", "KIT129-6", "sent, not verified"),
    ];
    for (example, device, verdict) in examples {
        let sandbox = Sandbox::copy_of(&format!("examples/{example}"));
        let sim = Sim::start(&sandbox, device, endpoint, &[]);
        let run = sandbox
            .kitc(&["flash", "--port", &sim.port, "--baud", "115200"])
            .succeeds();
        assert!(run.stdout.contains(verdict), "{run:?}");
        assert_display_holds_project(&sandbox);
    }
}

#[cfg(unix)]
#[test]
fn the_examples_are_flashed_over_a_pseudo_terminal() {
    flash_examples(&["--serial"]);
}

#[test]
fn the_examples_are_flashed_over_tcp() {
    flash_examples(TCP);
}

#[test]
fn an_image_is_skipped_forced_and_changed_by_a_delta() {
    let sandbox = with_source(SMALL);
    let sim = Sim::start(&sandbox, "eDIP240-7", TCP, &[]);
    let flash = |options: &[&str]| {
        let run = sandbox.kitc(&[&["flash", "--port", &sim.port], options].concat());
        run.succeeds().stdout
    };
    sandbox.kitc(&["build"]).succeeds();
    assert!(flash(&["small.EEP"]).contains("flashed and verified"));
    assert!(flash(&[]).contains("already holds this image"));
    assert!(flash(&["--force"]).contains("flashed and verified"));
    sandbox.write("small.kmc", SMALL.replace("one", "two"));
    assert!(flash(&["--delta"]).contains("verified (1 of 15 blocks"));
    assert_display_holds_project(&sandbox);
}

#[test]
fn the_virtual_display_keeps_its_memory_from_run_to_run_and_spares_other_files() {
    let sandbox = with_source(SMALL);
    for verdict in ["flashed and verified", "already holds"] {
        let sim = Sim::start(&sandbox, "eDIP240-7", TCP, &[]);
        let run = sandbox.kitc(&["flash", "--port", &sim.port]).succeeds();
        assert!(run.stdout.contains(verdict), "{run:?}");
    }
    let arguments = [
        &["sim", "--device", "eDIP240-7", "--memory", "small.kmc"],
        TCP,
    ]
    .concat();
    sandbox
        .kitc(&arguments)
        .fails(1, "is not the intact memory");
}

#[test]
fn old_firmware_and_a_plain_stream_are_flashed() {
    let sandbox = with_source(SMALL);
    let sim = Sim::start(
        &sandbox,
        "eDIP240-7",
        TCP,
        &["--firmware", "1.3", "--no-protocol"],
    );
    let run = sandbox.kitc(&["flash", "--port", &sim.port]).succeeds();
    assert!(run.stdout.contains("sent, not verified"), "{run:?}");
    assert!(run.stderr.contains("without the small protocol"), "{run:?}");
    assert_display_holds_project(&sandbox);
}

#[test]
fn a_wrong_model_and_write_protection_are_named() {
    let sandbox = with_source(SMALL);
    let sim = Sim::start(&sandbox, "eDIP128-6", TCP, &[]);
    let run = sandbox.kitc(&["flash", "--port", &sim.port]);
    run.fails(1, "is for the eDIP240-7, but the display is `EA eDIP128-6");
    assert!(!sandbox.path("memory").exists());

    let sim = Sim::start(&sandbox, "eDIP240-7", TCP, &["--write-protect"]);
    let run = sandbox.kitc(&["flash", "--port", &sim.port]);
    run.fails(1, "write protected").fails(1, "EEP_WP");
}

#[cfg(target_os = "linux")]
#[test]
fn the_source_gives_rate_and_address_and_flags_win() {
    let directives = "\nCOM1: 57600\nAutoScan: 0\nRS485Adr: 3\n";
    let source = SMALL.replacen('\n', directives, 1);
    let sandbox = with_source(&source);
    let sim = Sim::start(
        &sandbox,
        "eDIP240-7",
        &["--serial"],
        &["--baud", "115200", "--address", "3"],
    );
    let flash =
        |options: &[&str]| sandbox.kitc(&[&["flash", "--port", &sim.port], options].concat());
    flash(&[]).fails(1, "answers at 115200 baud, not at 57600");
    flash(&["--baud", "115200"]).succeeds();

    sandbox.write(
        "small.kmc",
        source
            .replace("Scan: 0", "Scan: 1")
            .replace("Adr: 3", "Adr: 4"),
    );
    assert!(
        flash(&["--address", "3"])
            .succeeds()
            .stderr
            .contains("at 115200 baud")
    );
}

#[test]
fn a_port_that_does_not_open_is_explained() {
    let sandbox = with_source(SMALL);
    let flash = |port: &str, options: &[&str]| {
        sandbox.kitc(&[&["flash", "--port", port], options].concat())
    };
    let missing = |name| sandbox.path(name).display().to_string().replace('\\', "/");
    flash(&missing("ttyUSB0"), &[]).fails(1, "no such port");
    flash("tcp://127.0.0.1", &[]).fails(2, "tcp://HOST:PORT");
    flash(&missing("i2c-1"), &["--address", "0x6F"]).fails(2, "0xDE");
    flash(&missing("ttyUSB0"), &["--spi-mode", "0"]).fails(2, "do not apply");
    flash("COM9", &["--port", "COM9"]).fails(2, "given twice");
    let too_fast =
        |port, clock| flash(&missing(port), &["--device", "PLUGL128-6", "--baud", clock]);
    too_fast("spidev0.0", "1000001").fails(2, "1000000 Hz at most");
    too_fast("i2c-1", "400001").fails(2, "400000 Hz at most");
    flash(&missing("spidev0.0"), &["--baud", "3000000"]).fails(1, "spidev0.0");
}

#[cfg(unix)]
#[test]
fn a_port_in_use_is_busy() {
    let sandbox = with_source(SMALL);
    let sim = Sim::start(&sandbox, "eDIP240-7", &["--serial"], &[]);
    let _holder = serialport::new(&sim.port, 0).open().unwrap();
    sandbox
        .kitc(&["flash", "--port", &sim.port])
        .fails(1, "is busy");
}

/// Starts `kitc flash` through a relay to `sim`, which passes on `count` bytes and then pauses.
/// Returns the process and the relay's two ends.
fn flash_partly(sandbox: &Sandbox, sim: &Sim, count: u64) -> (Child, TcpStream, TcpStream) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = format!("tcp://{}", listener.local_addr().unwrap());
    let mut command = sandbox.command(&["flash", "--port", &port]);
    let child = command.stderr(Stdio::piped()).spawn().unwrap();
    let (host, _) = listener.accept().unwrap();
    let display = TcpStream::connect(sim.port.trim_start_matches("tcp://")).unwrap();
    let (from, to) = (display.try_clone().unwrap(), host.try_clone().unwrap());
    std::thread::spawn(move || relay(from, to));
    relay((&host).take(count), &display);
    (child, host, display)
}

pub fn relay(mut from: impl Read, mut to: impl Write) {
    let mut buffer = [0; 512];
    while let Ok(count @ 1..) = from.read(&mut buffer)
        && to.write_all(&buffer[..count]).is_ok()
    {}
}

#[track_caller]
fn assert_fails_then_recovers(sandbox: &Sandbox, sim: &Sim, child: Child, message: &str) {
    let output = child.wait_with_output().unwrap();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{stderr}");
    assert!(
        stderr.contains(message) && stderr.contains("only a part"),
        "{stderr}"
    );
    sandbox.kitc(&["flash", "--port", &sim.port]).succeeds();
    assert_display_holds_project(sandbox);
}

#[test]
fn a_line_that_is_cut_is_reported_and_the_next_flash_mends_the_display() {
    let sandbox = with_source(SMALL);
    let sim = Sim::start(&sandbox, "eDIP240-7", TCP, &[]);
    let (child, host, display) = flash_partly(&sandbox, &sim, 2000);
    for end in [host, display] {
        end.shutdown(std::net::Shutdown::Both).unwrap();
    }
    assert_fails_then_recovers(&sandbox, &sim, child, "unplugged");
}

#[cfg(unix)]
#[test]
fn each_signal_stops_the_upload_and_says_so() {
    for signal in ["INT", "TERM", "HUP"] {
        let sandbox = with_source(SMALL);
        let sim = Sim::start(&sandbox, "eDIP240-7", TCP, &[]);
        let (child, host, display) = flash_partly(&sandbox, &sim, 2000);
        // A test that runs under `nohup` passes that on to kitc.
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id()));
        let is_ignored =
            |line: &str| line.starts_with("SigIgn") && line.ends_with(['1', '3', '5', '7']);
        let is_ignored =
            signal == "HUP" && status.is_ok_and(|status| status.lines().any(is_ignored));
        let kill = format!(
            "kill -{} {}",
            if is_ignored { "INT" } else { signal },
            child.id()
        );
        let killed = std::process::Command::new("sh")
            .args(["-c", &kill])
            .status();
        assert!(killed.unwrap().success());
        relay(&host, &display);
        display.shutdown(std::net::Shutdown::Both).unwrap();
        assert_fails_then_recovers(&sandbox, &sim, child, "interrupted");
    }
}

/// Asks for the protocol's settings until a display that is restarting answers.
pub fn wait_for_start(host: &mut TcpStream) {
    host.set_read_timeout(Some(std::time::Duration::from_secs(2)))
        .unwrap();
    let answers =
        |_| host.write_all(b"\x12\x01P\x63").is_ok() && host.read_exact(&mut [0; 7]).is_ok();
    assert!((0..10).any(answers));
}

#[test]
fn the_probe_asks_first_and_prints_the_option_that_makes_macros_run() {
    let sandbox = with_source("eDIPTFT43-A \"T\"\nMacro: 1\n#SB \"hello\"\n");
    let sim = Sim::start(
        &sandbox,
        "eDIPTFT43-A",
        TCP,
        &["--slots", "string=15,macros=7"],
    );
    sandbox
        .kitc(&["probe", "--port", &sim.port])
        .fails(1, "left as it is");
    assert!(
        std::fs::read(sandbox.path("memory"))
            .unwrap_or_default()
            .is_empty()
    );

    let report = sandbox
        .kitc(&["probe", "--port", &sim.port, "--yes"])
        .succeeds()
        .stdout;
    assert!(
        report.contains("  touch macro          8     9  differs\n"),
        "{report}"
    );
    assert!(report.ends_with("--slots string=15,macros=7\n"), "{report}");
    let slots = report.split_whitespace().next_back().unwrap();
    sandbox
        .kitc(&["flash", "--port", &sim.port, "--slots", slots])
        .succeeds();

    // Run macro 1, then ask for the send buffer.
    let mut host = TcpStream::connect(sim.port.trim_start_matches("tcp://")).unwrap();
    wait_for_start(&mut host);
    host.write_all(b"\x11\x04\x1bMN\x01\xCC\x12\x01S\x66")
        .unwrap();
    let mut answer = [0; 4];
    host.read_exact(&mut answer).unwrap();
    assert_eq!(answer, [0x06, 0x06, 0x11, 5]);
}
