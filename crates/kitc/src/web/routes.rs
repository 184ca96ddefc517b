//! What each address answers. The page's files are in the binary: no path leads to the disk.

use super::action::Action;
use super::events;
use super::http::{Answer, Request, Response, Status};
use super::session::Session;

const CSS: &str = "text/css; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";

const FILES: &[(&str, &str, &str)] = &[
    (
        "/",
        "text/html; charset=utf-8",
        include_str!("page/index.html"),
    ),
    ("/icon.svg", "image/svg+xml", include_str!("page/icon.svg")),
    ("/theme.css", CSS, include_str!("page/theme.css")),
    ("/layout.css", CSS, include_str!("page/layout.css")),
    ("/panels.css", CSS, include_str!("page/panels.css")),
    ("/main.js", SCRIPT, include_str!("page/main.js")),
    ("/server.js", SCRIPT, include_str!("page/server.js")),
    ("/dom.js", SCRIPT, include_str!("page/dom.js")),
    ("/screen.js", SCRIPT, include_str!("page/screen.js")),
    ("/touch.js", SCRIPT, include_str!("page/touch.js")),
    ("/macros.js", SCRIPT, include_str!("page/macros.js")),
    ("/inputs.js", SCRIPT, include_str!("page/inputs.js")),
    ("/outputs.js", SCRIPT, include_str!("page/outputs.js")),
    ("/log.js", SCRIPT, include_str!("page/log.js")),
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
        ("POST", "/action", _) => act(request, session),
        _ => Err(Status::NOT_FOUND.because("there is nothing here")),
    }
}

fn screen(session: &Session) -> Answer {
    // A clone is cheap, and the host need not wait while the picture is made.
    let machine = session.with(|display, _| display.machine().clone());
    match machine.upright_screen().to_png() {
        Ok(png) => Ok(Response::Whole("image/png", png.into())),
        Err(error) => Err(Status::FAILED.because(error)),
    }
}

fn act(request: &Request, session: &Session) -> Answer {
    // Another site cannot send this type: a form lacks it, and a script would need our consent.
    if request.header("content-type").as_deref() != Some("application/json") {
        return Err(Status::WRONG_TYPE.because("an action is application/json"));
    }
    let action: Action = serde_json::from_slice(&request.body)
        .map_err(|error| Status::BAD_REQUEST.because(error))?;
    session
        .with(|display, _| action.apply(display))
        .map(|()| Response::Done)
        .map_err(|reason| Status::BAD_REQUEST.because(reason))
}
