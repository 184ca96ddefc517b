//! What the server refuses.

use std::io::Write;

use serde_json::json;

use super::http::{JSON, Reply, request, send, send_raw};
use super::{GREEN, PANEL, RED, Served, with_source};

const PAINT: &str = r#"{"type":"macro","kind":"Macro","number":1}"#;

fn raw_status(sim: &Served, text: &str) -> u16 {
    Reply::read(send_raw(sim.port, text)).status
}

#[test]
fn only_its_own_host_names_are_served() {
    let sandbox = with_source(PANEL);
    let sim = Served::start(&sandbox, &[]);
    let port = sim.port;
    let status =
        |path: &str, hosts: &str| raw_status(&sim, &format!("GET {path} HTTP/1.1\r\n{hosts}\r\n"));
    for own in ["127.0.0.1", "localhost"] {
        assert_eq!(status("/", &format!("Host: {own}:{port}\r\n")), 200);
    }
    for hosts in [
        String::new(),
        "Host: 127.0.0.1\r\n".to_owned(),
        format!("Host: other.example:{port}\r\n"),
        format!("Host: localhost.other.example:{port}\r\n"),
        format!("Host: 127.0.0.1:{port}\r\nHost: other.example\r\n"),
    ] {
        for path in ["/", "/events", "/screen.png"] {
            assert_eq!(status(path, &hosts), 403, "{path} {hosts}");
        }
    }
}

#[test]
fn other_origins_can_neither_look_nor_act() {
    let sandbox = with_source(PANEL);
    let sim = Served::start(&sandbox, &[]);
    let status = |line: &str, headers: &str| request(sim.port, line, headers, PAINT).status;
    for foreign in [
        "Origin: http://other.example",
        "Origin: null",
        "Origin: http://127.0.0.1",
        "Sec-Fetch-Site: cross-site",
        "Sec-Fetch-Site: same-site",
    ] {
        for line in [
            "GET /",
            "GET /events",
            "GET /screen.png",
            "GET /pixel?1,1",
            "POST /action",
            "POST /command",
            "POST /line",
            "POST /record",
            "POST /open",
            "OPTIONS /action",
        ] {
            assert_eq!(
                status(line, &format!("{foreign}\r\n{JSON}")),
                403,
                "{line} {foreign}"
            );
        }
    }
    assert_eq!(status("POST /action", "Content-Type: text/plain\r\n"), 415);
    assert_eq!(status("GET /action", JSON), 404);
    sim.wait_for_background(RED);

    let link = "Sec-Fetch-Site: cross-site\r\nSec-Fetch-Dest: document\r\n";
    assert_eq!(
        (status("GET /", link), status("GET /events", link)),
        (200, 403)
    );
    let own = format!("Origin: http://127.0.0.1:{}\r\n{JSON}", sim.port);
    assert_eq!(status("POST /action", &own), 204);
    sim.wait_for_background(GREEN);
}

#[test]
fn only_a_frame_that_knows_the_key_shows_the_page() {
    let (sandbox, key) = (with_source(PANEL), "k".repeat(32));
    let mut command = sandbox.command(&["sim"]);
    command.env("KITC_SIM_FRAME_KEY", &key);
    let sim = Served::by(command);
    let frame = "Sec-Fetch-Site: cross-site\r\nSec-Fetch-Dest: iframe\r\n";
    let get = |path: &str, headers| request(sim.port, &format!("GET {path}"), headers, "");
    let framed = get(&format!("/?frame={key}"), frame);
    assert!(framed.status == 200 && !framed.head.contains("frame-ancestors"));
    for path in [
        "/",
        "/?frame=",
        "/?frame=k",
        &format!("/events?frame={key}"),
    ] {
        assert_eq!(get(path, frame).status, 403, "{path}");
    }
    assert!(get("/", "").head.contains("frame-ancestors 'none'"));
}

#[test]
fn no_file_comes_from_the_disk() {
    let sandbox = with_source(PANEL);
    sandbox.write("main.js", "from the disk");
    let sim = Served::start(&sandbox, &[]);
    let get = |path: &str| request(sim.port, &format!("GET {path}"), "", "");
    for path in [
        "/panel.kmc",
        "/../work/panel.kmc",
        "/%2e%2e/work/panel.kmc",
        "/./main.js",
    ] {
        assert_eq!(get(path).status, 404, "{path}");
    }
    assert!(get("/main.js").text().starts_with("// @ts-check"));
    let head = get("/").head;
    assert!(head.contains("content-security-policy: default-src 'none'; script-src 'self';"));
    assert!(
        !head.contains("unsafe") && !head.contains("access-control"),
        "{head}"
    );
}

#[test]
fn requests_are_bounded() {
    let sandbox = with_source(PANEL);
    let sim = Served::start(&sandbox, &[]);
    let start = format!(
        "POST /action HTTP/1.1\r\nHost: 127.0.0.1:{}\r\n{JSON}",
        sim.port
    );
    for (header, status) in [
        ("Content-Length: 16385".to_owned(), 413),
        ("Content-Length: 4000000000".to_owned(), 413),
        ("Content-Length: -1".to_owned(), 400),
        ("Transfer-Encoding: chunked".to_owned(), 411),
        (format!("Cookie: {}", "x".repeat(40_000)), 431),
        ("A: b\r\n".repeat(100), 431),
    ] {
        assert_eq!(
            raw_status(&sim, &format!("{start}{header}\r\n\r\n")),
            status
        );
    }
    assert_eq!(raw_status(&sim, "\x11\x01S\x65\r\n\r\n"), 400);
    let longest = format!("{PAINT:16384}");
    assert_eq!(
        request(sim.port, "POST /action", JSON, &longest).status,
        204
    );
}

#[test]
fn slow_clients_hold_up_nobody() {
    let sandbox = with_source(PANEL);
    let sim = Served::start(&sandbox, &[]);
    let head = format!(
        "POST /action HTTP/1.1\r\nHost: 127.0.0.1:{}\r\n{JSON}Content-Length: {}\r\n\r\n",
        sim.port,
        PAINT.len()
    );
    let whole = format!("{head}{PAINT}");
    let _deaf = send(sim.port, "GET /events", "", "");
    let stalled = [0, 10, head.len() + 5].repeat(6).into_iter();
    let stalled: Vec<_> = stalled
        .map(|sent| (send_raw(sim.port, &whole[..sent]), sent))
        .collect();
    assert_eq!(request(sim.port, "GET /", "", "").status, 200);
    // They are still there, so the answer has not waited for them to be thrown out.
    for (mut stream, sent) in stalled {
        stream.write_all(&whole.as_bytes()[sent..]).unwrap();
        assert_eq!(Reply::read(stream).status, 204);
    }
}

#[test]
fn an_action_that_the_display_cannot_take_is_refused() {
    let sandbox = with_source("eDIP240-7 \"t\"\nMacro: 1\n#DL\n");
    let sim = Served::start(&sandbox, &[]);
    for (action, reason) in [
        (
            json!({"type": "input", "number": 0, "high": true}),
            "has no input 0",
        ),
        (
            json!({"type": "analog", "channel": 1, "millivolts": 1}),
            "has no analogue input 1",
        ),
        (json!({"type": "key-down", "key": 1}), "has no matrix key 1"),
        (
            json!({"type": "macro", "kind": "Macro", "number": 2}),
            "has no Macro 2",
        ),
        (json!({"type": "page", "number": 1}), "has no page 1"),
        (
            json!({"type": "touch-down", "x": 1 << 30, "y": 0}),
            "invalid value",
        ),
        (json!({"type": "other"}), "unknown variant"),
    ] {
        let reply = sim.try_to(&action);
        assert!(
            reply.status == 400 && reply.text().contains(reason),
            "{}",
            reply.text()
        );
    }
}
