//! What each address answers. The page's files are in the binary: no path leads to the disk.

use kitc_sim::Point;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::action::Action;
use super::describe::PixelOrigin;
use super::http::{Answer, Refusal, Request, Response, Status};
use super::session::Session;
use super::source::Link;
use super::{command, events, record};

const PAGE: &str = include_str!("page/index.html");
const HTML: &str = "text/html; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";

const FILES: &[(&str, &str, &str)] = &[
    ("/", HTML, PAGE),
    ("/icon.svg", "image/svg+xml", include_str!("page/icon.svg")),
    ("/theme.css", CSS, include_str!("page/theme.css")),
    ("/layout.css", CSS, include_str!("page/layout.css")),
    ("/panels.css", CSS, include_str!("page/panels.css")),
    ("/timeline.css", CSS, include_str!("page/timeline.css")),
    ("/main.js", SCRIPT, include_str!("page/main.js")),
    ("/server.js", SCRIPT, include_str!("page/server.js")),
    ("/dom.js", SCRIPT, include_str!("page/dom.js")),
    ("/screen.js", SCRIPT, include_str!("page/screen.js")),
    ("/touch.js", SCRIPT, include_str!("page/touch.js")),
    ("/macros.js", SCRIPT, include_str!("page/macros.js")),
    ("/inputs.js", SCRIPT, include_str!("page/inputs.js")),
    ("/outputs.js", SCRIPT, include_str!("page/outputs.js")),
    ("/timeline.js", SCRIPT, include_str!("page/timeline.js")),
    ("/inspect.js", SCRIPT, include_str!("page/inspect.js")),
    ("/links.js", SCRIPT, include_str!("page/links.js")),
    ("/command.js", SCRIPT, include_str!("page/command.js")),
    ("/record.js", SCRIPT, include_str!("page/record.js")),
    ("/line.js", SCRIPT, include_str!("page/line.js")),
    ("/problems.js", SCRIPT, include_str!("page/problems.js")),
];

pub fn answer(request: &Request, session: &Session) -> Answer {
    let file = FILES.iter().find(|(path, ..)| *path == request.path);
    match (&*request.method, &*request.path, file) {
        ("GET", _, Some((_, kind, text))) => Ok(Response::Whole(kind, text.as_bytes().into())),
        ("GET", "/screen.png", _) => screen(session),
        ("GET", "/events", _) => {
            let session = session.clone();
            let stream = move |page: &mut dyn std::io::Write| events::stream(&session, page);
            Ok(Response::Stream("text/event-stream", Box::new(stream)))
        }
        ("GET", "/pixel", _) => pixel(&request.query, session),
        ("POST", "/action", _) => act(body(request)?, session),
        ("POST", "/command", _) => json(&command::send(&body::<String>(request)?, session)),
        ("POST", "/record", _) => json(&record::save(&body::<String>(request)?, session)),
        ("POST", "/line", _) => {
            session.display.set_line_settings(body(request)?);
            Ok(Response::Done)
        }
        ("POST", "/open", _) => json(&open(&body(request)?, session)),
        _ => Err(Status::NOT_FOUND.because("there is nothing here")),
    }
}

pub fn framed_page() -> Response {
    Response::Framed(HTML, PAGE.as_bytes().into())
}

fn body<T: DeserializeOwned>(request: &Request) -> Result<T, Refusal> {
    // Another site cannot send this type: a form lacks it, and a script would need our consent.
    if request.header("content-type").as_deref() != Some("application/json") {
        return Err(Status::WRONG_TYPE.because("an action is application/json"));
    }
    serde_json::from_slice(&request.body).map_err(|error| Status::BAD_REQUEST.because(error))
}

/// A user's mistake is a sound answer, and goes to the page as the `Err` of a `Result`.
fn json(value: &impl Serialize) -> Answer {
    match serde_json::to_vec(value) {
        Ok(json) => Ok(Response::Whole("application/json", json.into())),
        Err(error) => Err(Status::FAILED.because(error)),
    }
}

fn screen(session: &Session) -> Answer {
    // The host need not wait while the picture is compressed.
    let screen = session.with(|display, _| display.machine().upright_screen());
    match screen.to_png() {
        Ok(png) => Ok(Response::Whole("image/png", png.into())),
        Err(error) => Err(Status::FAILED.because(error)),
    }
}

/// The query is `X,Y`.
fn pixel(query: &str, session: &Session) -> Answer {
    let coordinate = |text: &str| text.parse::<u16>().ok().map(i32::from);
    let pair = query.split_once(',');
    let point = pair.and_then(|(x, y)| Some(Point::new(coordinate(x)?, coordinate(y)?)));
    let point = point.ok_or_else(|| Status::BAD_REQUEST.because("name a pixel as X,Y"))?;
    let (found, source) =
        session.with(|display, notes| (display.machine().origin_at(point), notes.source.clone()));
    json(&found.map(|(origin, extent)| PixelOrigin::of(&origin, extent, &source)))
}

fn act(action: Action, session: &Session) -> Answer {
    session
        .with(|display, _| action.apply(display))
        .map(|()| Response::Done)
        .map_err(|reason| Status::BAD_REQUEST.because(reason))
}

/// Only the project's own files are opened, whatever the request names.
fn open(link: &Link, session: &Session) -> Result<(), String> {
    let notes = session.notes();
    let editor = notes.editor.as_ref().ok_or("no --editor is given")?;
    let path = link
        .path
        .as_deref()
        .filter(|path| notes.is_project_file(path));
    let path = path.ok_or_else(|| format!("{} is no file of the project", link.file))?;
    editor.open(path, link)
}
