//! Headless Chromium, driven by the `chromedriver` on the PATH.

use std::process::Command;

use serde_json::{Value, json};

use super::{Process, Served, http, wait_for};

pub struct Chromium {
    port: u16,
    session: String,
    _driver: Process,
}

impl Chromium {
    pub fn showing(sim: &Served) -> Self {
        let mut driver = Process::start(Command::new("chromedriver").arg("--port=0"));
        let port = driver.line("ChromeDriver was started successfully on port ");
        let port = port.trim_end_matches('.').parse().unwrap();
        let mut arguments = vec![
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--disable-dev-shm-usage",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--window-size=1440,1000",
        ];
        if is_root() {
            arguments.push("--no-sandbox");
        }
        let wishes = json!({"capabilities": {"alwaysMatch": {
            "goog:chromeOptions": {"args": arguments},
            "goog:loggingPrefs": {"browser": "WARNING"},
        }}});
        let session = call(port, "POST /session", &wishes)["sessionId"].take();
        let page = Self {
            port,
            session: format!("/session/{}", session.as_str().unwrap()),
            _driver: driver,
        };
        page.post(
            "url",
            json!({"url": format!("http://127.0.0.1:{}/", sim.port)}),
        );
        page
    }

    fn post(&self, path: &str, body: Value) -> Value {
        call(self.port, &format!("POST {}/{path}", self.session), &body)
    }

    /// The value of an expression, in which `$` finds an element and `columns` is the display's width.
    pub fn value(&self, expression: &str) -> Value {
        let script = format!(
            "const $ = (s) => document.querySelector(s);
            const columns = Number($('#bezel').style.getPropertyValue('--columns'));
            return {expression};"
        );
        self.post("execute/sync", json!({"script": script, "args": []}))
    }

    #[track_caller]
    pub fn wait_for(&self, expression: &str, expected: Value) {
        wait_for(|| self.value(expression), |found| *found == expected);
    }

    /// Until the element is visible, with this in its text.
    #[track_caller]
    pub fn wait_for_text(&self, selector: &str, part: &str) {
        let text = format!("$({selector:?})?.checkVisibility() ? $({selector:?}).innerText : null");
        wait_for(
            || self.value(&text),
            |text| text.as_str().is_some_and(|text| text.contains(part)),
        );
    }

    #[track_caller]
    pub fn wait_for_pixel(&self, (x, y): (u16, u16), colour: [u8; 3]) {
        // From a copy, or Chromium would warn that the page's canvas is read so often.
        let pixel = format!(
            "((copy) => {{
                const scale = $('#screen').width / columns;
                if (scale) copy.drawImage($('#screen'), -{x} * scale, -{y} * scale);
                return [...copy.getImageData(0, 0, 1, 1).data].slice(0, 3);
            }})(new OffscreenCanvas(1, 1).getContext('2d'))"
        );
        self.wait_for(&pixel, json!(colour));
    }

    fn element(&self, selector: &str) -> String {
        let found = wait_for(|| self.value(&format!("$({selector:?})")), Value::is_object);
        let id = found.as_object().unwrap().values().next().unwrap();
        format!("element/{}", id.as_str().unwrap())
    }

    pub fn click(&self, selector: &str) {
        self.post(&format!("{}/click", self.element(selector)), json!({}));
    }

    pub fn press_keys(&self, selector: &str, keys: &str) {
        self.post(
            &format!("{}/value", self.element(selector)),
            json!({"text": keys}),
        );
    }

    /// Presses the mouse button on the first of the display's pixels, and lets go on the last.
    pub fn stroke(&self, pixels: &[(u16, u16)]) {
        let mut steps = self.moves_to(pixels);
        steps.insert(1, json!({"type": "pointerDown", "button": 0}));
        steps.push(json!({"type": "pointerUp", "button": 0}));
        self.use_mouse(&steps);
    }

    pub fn point_at(&self, pixel: (u16, u16)) {
        self.use_mouse(&self.moves_to(&[pixel]));
    }

    fn moves_to(&self, pixels: &[(u16, u16)]) -> Vec<Value> {
        let area = self.value("$('#screen').getBoundingClientRect().toJSON()");
        let measure = |name: &str| area[name].as_f64().unwrap();
        let scale = measure("width") / self.value("columns").as_f64().unwrap();
        let at = |edge: &str, pixel: u16| (measure(edge) + (f64::from(pixel) + 0.5) * scale) as u32;
        let move_to = |&(x, y): &(u16, u16)| json!({"type": "pointerMove", "x": at("left", x), "y": at("top", y)});
        pixels.iter().map(move_to).collect()
    }

    fn use_mouse(&self, steps: &[Value]) {
        let mouse = json!({"type": "pointer", "id": "mouse", "actions": steps});
        self.post("actions", json!({"actions": [mouse]}));
    }

    /// A command of the DevTools protocol.
    pub fn emulate(&self, command: &str, parameters: Value) {
        let body = json!({"cmd": format!("Emulation.{command}"), "params": parameters});
        self.post("goog/cdp/execute", body);
    }

    /// No script has failed, no request, and nothing has run into the content security policy.
    #[track_caller]
    pub fn assert_console_is_empty(&self) {
        assert_eq!(self.post("se/log", json!({"type": "browser"})), json!([]));
    }
}

impl Drop for Chromium {
    /// The browser would outlive its driver.
    fn drop(&mut self) {
        let stream = http::send(self.port, &format!("DELETE {}", self.session), "", "");
        let _ = stream.peek(&mut [0]);
    }
}

fn call(port: u16, line: &str, body: &Value) -> Value {
    let reply = http::request(port, line, http::JSON, &body.to_string());
    assert_eq!(reply.status, 200, "{line} {body}: {}", reply.text());
    serde_json::from_slice::<Value>(&reply.body).unwrap()["value"].take()
}

/// Chromium does not start as root with its sandbox.
fn is_root() -> bool {
    let id = Command::new("id").arg("-u").output();
    id.is_ok_and(|id| id.stdout.trim_ascii() == b"0")
}
