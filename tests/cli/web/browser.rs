//! The page, used with a mouse and a keyboard.

use serde_json::json;

use super::chromium::Chromium;
use super::{BLUE, GREEN, LISTEN, PANEL, RED, Served, with_source};

const BACKGROUND: (u16, u16) = (400, 200);
const YELLOW: [u8; 3] = [255, 255, 0];
const UP_KEY: &str = "\u{E013}";
const END_KEY: &str = "\u{E010}";

#[test]
#[ignore = "needs Chromium"]
fn the_mouse_and_a_host_share_the_screen() {
    let sandbox = with_source(PANEL);
    let mut sim = Served::start(&sandbox, LISTEN);
    let page = Chromium::showing(&sim);
    page.wait_for_pixel(BACKGROUND, RED);
    page.stroke(&[(50, 30)]);
    page.wait_for_text("#timeline", "touch 66 1B 41 01 42");
    // The drag leaves the screen, and still ends.
    page.stroke(&[(20, 110), (100, 110), (490, 110)]);
    page.wait_for_text("#timeline", "bar 1 100");
    let mut host = sim.host();
    assert_eq!(host.poll(), b"\x1bA\x01A\x1bA\x01B\x1bB\x02\x01\x64");

    page.stroke(&[(150, 30)]);
    page.wait_for_pixel(BACKGROUND, BLUE);
    host.send(b"\x1bDF\x04");
    page.wait_for_pixel(BACKGROUND, GREEN);
    page.click("#restart");
    page.wait_for_pixel(BACKGROUND, RED);

    // Turned by #DO, the screen is shown upright and touched in the source's coordinates.
    page.click("[data-macro='Macro 4']");
    page.wait_for_text("#size", "272 × 480");
    page.stroke(&[(30, 420)]);
    page.wait_for_text("#timeline", "touch 80");
    page.assert_console_is_empty();
}

#[test]
#[ignore = "needs Chromium"]
fn the_panels_reach_macros_pages_and_pins() {
    let sandbox = with_source(PANEL);
    let sim = Served::start(&sandbox, &[]);
    let page = Chromium::showing(&sim);
    page.click("[data-macro=Paint]");
    page.wait_for_pixel(BACKGROUND, GREEN);
    page.click("#page [value='1']");
    page.click("[data-macro=Paint]");
    page.wait_for_pixel(BACKGROUND, [255; 3]);

    page.click("#input-2");
    page.wait_for_text("#timeline", "port 253");
    page.press_keys("#analog-2", END_KEY);
    page.wait_for_text("#inputs", "5.00 V");
    page.click("[data-macro='Macro 3']");
    page.wait_for_text("#timeline", "1B 44 03 02 88 13");

    page.press_keys("#macro-filter", "sig");
    page.wait_for("$('#macros').querySelectorAll('button').length", json!(1));
    page.click("[data-macro=Signal]");
    page.wait_for_text("#backlight", "40%");
    page.wait_for_text("#buzzer", "on");
    page.wait_for_text("#problems", "macro 99");
    let lit = "[...document.querySelectorAll('.lamp.on')].map((lamp) => lamp.id)";
    page.wait_for(lit, json!(["output-3", "buzzer"]));
    page.click("#key-4");
    page.wait_for_text("#timeline", "matrix 4");
    page.assert_console_is_empty();

    sandbox.write("panel.kmc", "eDIP240-7 \"t\"\nMacro: 1\n#YH 101\n");
    page.wait_for_text("#problems", "panel.kmc:3: ");
    page.wait_for_text("#device", "eDIP240-7");
    let absent = "['#inputs', '#page'].some((part) => $(part).checkVisibility())";
    page.wait_for(absent, json!(false));
}

#[test]
#[ignore = "needs Chromium"]
fn errors_lie_over_the_last_good_screen_and_text_stays_text() {
    const MARKUP: &str = "<img src=x onerror=alert(1)>";
    let good = PANEL.replace("Panel", MARKUP);
    let bad = format!("{good}#QQ \"{MARKUP}\"\n");
    let sandbox = with_source(&bad);
    let sim = Served::start(&sandbox, &[]);
    let page = Chromium::showing(&sim);
    page.wait_for_text("#errors", MARKUP);
    page.wait_for("$('#screen').checkVisibility()", json!(false));

    sandbox.write(
        "panel.kmc",
        format!("{good}ResetMacro:\n#SB \"{MARKUP}\"\n"),
    );
    page.wait_for_pixel(BACKGROUND, RED);
    page.wait_for("$('#errors').checkVisibility()", json!(false));
    page.wait_for_text("#title", MARKUP);
    page.click("#reset");
    page.wait_for_text("#timeline", MARKUP);
    page.click("#restart");

    sandbox.write("panel.kmc", bad.replace("#DF 3", "#DF 7"));
    page.wait_for_text("#errors", MARKUP);
    page.wait_for_pixel(BACKGROUND, RED);
    page.wait_for("$('#screen').checkVisibility()", json!(true));
    page.wait_for("$('img[src=x]')", json!(null));
    sandbox.write("panel.kmc", good.replace("#DF 3", "#DF 7"));
    page.wait_for_pixel(BACKGROUND, YELLOW);
    page.assert_console_is_empty();

    let port = sim.port.to_string();
    drop(sim);
    page.wait_for_text("#status", "has stopped");
    sandbox.write("panel.kmc", PANEL);
    let _again = Served::start(&sandbox, &["--web-port", &port]);
    page.wait_for_pixel(BACKGROUND, RED);
}

#[test]
#[ignore = "needs Chromium"]
fn it_suits_the_monitor_and_the_theme() {
    let sandbox = with_source(PANEL);
    let sim = Served::start(&sandbox, &[]);
    let page = Chromium::showing(&sim);
    // Fit leaves less than a key's width free, across or down, and the whole screen is in view.
    let fills = "((room, screen) => Math.min(room.clientWidth - screen.offsetWidth, \
        room.clientHeight - screen.offsetHeight))($('#bench'), $('#screen'))";
    for (width, height, ratio) in [(1400, 800, 1.0), (500, 900, 1.0), (1500, 1000, 1.5)] {
        let monitor =
            json!({"width": width, "height": height, "deviceScaleFactor": ratio, "mobile": false});
        page.emulate("setDeviceMetricsOverride", monitor);
        page.wait_for(
            &format!("innerWidth == {width} && {fills} > 28 && {fills} < 60"),
            json!(true),
        );
    }
    page.click("#zoom [value='4']");
    let scale = "Math.round($('#screen').getBoundingClientRect().width * devicePixelRatio) / 480";
    page.wait_for(scale, json!(6));
    page.wait_for("$('#screen').width / 480", json!(6));

    for (theme, card) in [("dark", "rgb(25, 29, 37)"), ("light", "rgb(255, 255, 255)")] {
        let feature = json!({"name": "prefers-color-scheme", "value": theme});
        page.emulate("setEmulatedMedia", json!({"features": [feature]}));
        page.wait_for("getComputedStyle($('.card')).backgroundColor", json!(card));
    }
}

#[cfg(unix)]
#[test]
#[ignore = "needs Chromium"]
fn a_pixel_leads_to_its_line_or_its_packet() {
    let sandbox = with_source(PANEL);
    let editor = ["--editor", "cp {file} line-{line}"];
    let mut sim = Served::start(&sandbox, &[LISTEN, &editor].concat());
    let page = Chromium::showing(&sim);
    page.wait_for_pixel(BACKGROUND, RED);
    page.point_at(BACKGROUND);
    page.wait_for_text("#origin", "#DF 3\npower-on macro\npanel.kmc:8");
    page.click("#inspect");
    page.stroke(&[(150, 30)]);
    super::wait_for(|| sandbox.path("line-11").exists(), |is_opened| *is_opened);
    page.wait_for("$('#extent').checkVisibility()", json!(true));
    // The key has not been touched.
    sim.wait_for_background(RED);

    let mut host = sim.host();
    host.send(b"\x1bDF\x04");
    host.send(b"\x1bSB\x04<hr>");
    page.wait_for_text("#origin", "packet 1");
    page.wait_for_text("#timeline", "#SB \"<hr>\"");
    page.stroke(&[BACKGROUND]);
    page.wait_for_text("#timeline .found", "#DF 4");
    page.assert_console_is_empty();
}

#[test]
#[ignore = "needs Chromium"]
fn the_timeline_is_filtered_and_bounded_and_the_line_can_be_spoilt() {
    let sandbox = with_source(PANEL);
    let mut sim = Served::start(&sandbox, LISTEN);
    let page = Chromium::showing(&sim);
    page.wait_for_pixel(BACKGROUND, RED);
    page.stroke(&[(50, 30)]);
    let mut host = sim.host();
    for _ in 0..12 {
        host.send(&b"\x1bTA".repeat(50));
    }
    host.send(b"\x1bMN\x01");
    page.wait_for_text("#timeline", "#MN Paint");
    let shown =
        |rows: &str| format!("$('#timeline').querySelectorAll('{rows}:not([hidden])').length");
    page.wait_for(&shown("[data-category=host]"), json!(500));
    page.wait_for(&shown("[data-category=sent]"), json!(2));
    page.press_keys("#timeline-filter", "paint");
    page.wait_for(&shown("li"), json!(2));
    page.click("#categories [data-category=host]");
    page.wait_for(&shown("li"), json!(1));
    page.wait_for_text("#timeline", "macro Paint");

    page.click("#line summary");
    page.press_keys("[name=baud]", "9600\t100\t");
    page.wait_for_text("#line-state", "9600 baud, faults");
    std::io::Write::write_all(&mut host.0, b"\x12\x01S\x66").unwrap();
    page.wait_for(
        "$('#timeline').textContent.includes('the line loses')",
        json!(true),
    );
    page.assert_console_is_empty();
}

#[test]
#[ignore = "needs Chromium"]
fn the_command_box_sends_or_explains() {
    let sandbox = with_source(PANEL);
    let sim = Served::start(&sandbox, &[]);
    let page = Chromium::showing(&sim);
    page.wait_for_pixel(BACKGROUND, RED);
    page.press_keys("#command", "#MN Pain\n");
    page.wait_for_text("#command-messages", "Paint");
    page.press_keys("#command", "t\n");
    page.wait_for_pixel(BACKGROUND, GREEN);
    let state = "[$('#command').value, $('#command-messages').hidden]";
    page.wait_for(state, json!(["", true]));
    page.press_keys("#command", UP_KEY);
    page.wait_for(state, json!(["#MN Paint", true]));
    page.assert_console_is_empty();
}

#[test]
#[ignore = "needs Chromium"]
fn record_saves_the_clicks_as_a_test() {
    let sandbox = with_source(PANEL);
    let sim = Served::start(&sandbox, &[]);
    let page = Chromium::showing(&sim);
    page.wait_for_pixel(BACKGROUND, RED);
    page.stroke(&[(150, 30)]);
    page.wait_for_pixel(BACKGROUND, BLUE);
    page.click("#record");
    page.click("#record-save");
    page.wait_for_text("#notice", "recorded.scenario");
    assert!(sandbox.text("tests/recorded.scenario").contains("\"Blue\""));
    sandbox.kitc(&["test"]).succeeds();
    page.click("#record");
    page.press_keys("#record-name", "\n");
    page.wait_for_text("#record-failure", "exists already");
    page.assert_console_is_empty();
}
