//! `kitc flash` on a bench that is not ideal, and on several ports at once.

use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::flash::{SMALL, Sim, TCP, relay, wait_for_start, with_source};
use crate::sandbox::Sandbox;

fn connect(sim: &Sim) -> TcpStream {
    TcpStream::connect(sim.port.trim_start_matches("tcp://")).unwrap()
}

/// Serves each connection to the port that it returns.
fn server(mut serve: impl FnMut(TcpStream) + Send + 'static) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = format!("tcp://{}", listener.local_addr().unwrap());
    thread::spawn(move || listener.incoming().flatten().for_each(&mut serve));
    port
}

#[test]
fn a_project_runs_on_after_a_slow_upload_and_after_a_skip() {
    let source = "eDIP240-7 \"Splash\"\nPowerOnMacro:\n#MG 1,5\nMacro: 1\n#SB \"next\"\n";
    let sandbox = with_source(source);
    let sim = Sim::start(
        &sandbox,
        "eDIP240-7",
        TCP,
        &["--latency", "16", "--write-time", "200"],
    );
    for verdict in ["flashed and verified", "skipped"] {
        let run = sandbox.kitc(&["flash", "--port", &sim.port]).succeeds();
        assert!(run.stdout.contains(verdict), "{run:?}");
        let mut host = connect(&sim);
        wait_for_start(&mut host);
        let has_moved_on = (0..100).any(|_| {
            thread::sleep(Duration::from_millis(100));
            host.write_all(b"\x12\x01S\x66").unwrap();
            let mut head = [0; 3];
            host.read_exact(&mut head).unwrap();
            let mut rest = vec![0; usize::from(head[2]) + 1];
            host.read_exact(&mut rest).unwrap();
            rest.starts_with(b"next")
        });
        assert!(has_moved_on, "{verdict}");
    }
}

#[test]
fn several_ports_are_flashed_at_once_and_each_has_its_line() {
    let sandbox = with_source(SMALL);
    let benches = [Sandbox::new(), Sandbox::new(), Sandbox::new()];
    let good = Sim::start(&benches[0], "eDIP240-7", TCP, &[]);
    let wrong = Sim::start(&benches[1], "eDIP128-6", TCP, &[]);
    let old = Sim::start(&benches[2], "eDIP240-7", TCP, &["--firmware", "1.3"]);
    let ports = [
        "-p",
        &wrong.port,
        "-p",
        &good.port,
        "-p",
        &old.port,
        "-p",
        "no-such-port",
    ];

    let run = sandbox.kitc(&[&["flash", "--json"], &ports[..]].concat());
    let run = run.fails(1, &format!("{}: wrong model", wrong.port));
    let lines: Vec<Value> = run
        .stdout
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(lines.len(), 4);
    let line = |port: &str| lines.iter().find(|line| line["port"] == port).unwrap();
    sandbox.kitc(&["build"]).succeeds();
    let inspection = sandbox
        .kitc(&["inspect", "--json", "small.EEP"])
        .succeeds()
        .stdout;
    let crc = &serde_json::from_str::<Value>(&inspection).unwrap()["crc"]["stored"];
    let found = line(&good.port);
    assert!(found["seconds"].as_f64().unwrap() > 0.0 && found["retries"].is_u64());
    let expected = json!({
        "port": good.port, "result": "verified", "error": null, "model": "eDIP240-7",
        "firmware": "1.6", "serial_number": null, "crc": crc, "restarted": true,
        "bytes": sandbox.read("small.EEP").len(),
        "retries": found["retries"], "seconds": found["seconds"],
    });
    assert_eq!(*found, expected);
    assert_eq!(line(&old.port)["result"], "unverified");
    let outcome =
        |port| ["result", "error", "model", "bytes"].map(|field| line(port)[field].clone());
    assert_eq!(
        outcome(&wrong.port),
        [
            json!(null),
            json!("wrong-model"),
            json!("eDIP128-6"),
            json!(0)
        ]
    );
    assert_eq!(
        outcome("no-such-port"),
        [json!(null), json!("port-not-found"), json!(null), json!(0)]
    );

    let run = sandbox
        .kitc(&[&["flash"], &ports[2..6]].concat())
        .succeeds();
    assert!(
        run.stdout
            .contains(&format!("{}: small.kmc: skipped", good.port)),
        "{run:?}"
    );
    sandbox
        .kitc(&[&["run"], &ports[2..6]].concat())
        .fails(2, "give --port once");
}

#[test]
fn a_refusal_says_so_if_the_display_cannot_be_restarted() {
    let sandbox = with_source(SMALL);
    let sim = Sim::start(&sandbox, "eDIP320-8", TCP, &[]);
    sandbox
        .kitc(&["flash", "--port", &sim.port])
        .fails(1, "Switch it off and on");
}

/// Passes on the packets that `passes`, until it gives `None`.
fn filter(sim: &Sim, mut passes: impl FnMut(&[u8]) -> Option<bool> + Send + 'static) -> String {
    let address = sim.port.trim_start_matches("tcp://").to_owned();
    server(move |mut host| {
        let mut display = TcpStream::connect(&address).unwrap();
        let (from, to) = (display.try_clone().unwrap(), host.try_clone().unwrap());
        thread::spawn(move || relay(from, to));
        let mut packet = [0; 258];
        while host.read_exact(&mut packet[..2]).is_ok() {
            let length = usize::from(packet[1]) + 3;
            host.read_exact(&mut packet[2..length]).unwrap();
            let verdict = passes(&packet[..length]);
            if verdict != Some(false) {
                display.write_all(&packet[..length]).unwrap();
            }
            if verdict.is_none() {
                break;
            }
        }
        // Either end may have gone already.
        let _ = (
            host.shutdown(Shutdown::Both),
            display.shutdown(Shutdown::Write),
        );
    })
}

#[test]
fn lost_data_is_retried_aloud_and_given_up_at_the_timeout() {
    let sandbox = with_source(SMALL);
    let sim = Sim::start(&sandbox, "eDIP240-7", TCP, &[]);
    let port = filter(&sim, |packet| Some(packet[0] != 0x11));
    let run = sandbox.kitc(&["flash", "--port", &port, "--timeout", "3"]);
    run.fails(1, "retrying")
        .fails(1, "error[bad-line]")
        .fails(1, "do not reach it");
}

#[test]
fn a_connection_that_ends_with_the_restart_is_made_again() {
    let sandbox = with_source("PLUGL128-6 \"Small\"\nMacro: 1\n#DL\n");
    let sim = Sim::start(&sandbox, "PLUGL128-6", TCP, &[]);
    let restarts = |packet: &[u8]| packet[..packet.len() - 1].ends_with(b"\x1b&E\0\0\0\0J");
    let port = filter(&sim, move |packet| (!restarts(packet)).then_some(true));
    let run = sandbox.kitc(&["flash", "--port", &port]).succeeds();
    assert!(
        run.stdout.contains("verified") && run.stderr.contains("waiting for it"),
        "{run:?}"
    );
}

#[test]
fn a_telnet_server_is_named() {
    let port = server(|mut host| {
        host.write_all(b"\xFF\xFB\x03\xFF\xFD\x03\xFF\xFB\x01")
            .unwrap();
        relay(host, std::io::sink());
    });
    let run = with_source(SMALL).kitc(&["flash", "--port", &port]);
    run.fails(1, "speaks telnet").fails(1, "raw TCP");
}

#[cfg(target_os = "linux")]
#[test]
fn another_reader_of_the_port_is_named() {
    let sandbox = with_source(SMALL);
    let sim = Sim::start(&sandbox, "eDIP240-7", &["--serial"], &[]);
    let mut reader = std::process::Command::new("cat")
        .stdin(std::fs::File::open(&sim.port).unwrap())
        .stdout(std::process::Stdio::null())
        .spawn()
        .unwrap();
    let run = sandbox.kitc(&["flash", "--port", &sim.port, "--timeout", "2"]);
    reader.kill().unwrap();
    reader.wait().unwrap();
    run.fails(
        1,
        &format!("`cat` (process {}) reads the port too", reader.id()),
    );
}
