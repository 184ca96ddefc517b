//! Keeps other web sites away from the display and from the source lines that errors quote.

use super::http::{Refusal, Request, Status};

/// A shorter key might be guessed.
const SHORTEST_KEY: usize = 32;

pub struct Guard {
    port: u16,
    /// The query with which the editor that has started kitc may show the page in a frame.
    frame_query: Option<String>,
}

impl Guard {
    pub fn new(port: u16, frame_key: Option<String>) -> Self {
        let key = frame_key.filter(|key| key.len() >= SHORTEST_KEY);
        Self {
            port,
            frame_query: key.map(|key| format!("frame={key}")),
        }
    }

    pub fn admit(&self, request: &Request) -> Result<(), Refusal> {
        // A site can point a name of its own at 127.0.0.1, but that name then stands in `Host`.
        let (host, port) = (request.header("host").unwrap_or_default(), self.port);
        let (name, named_port) = host.split_once(':').unwrap_or((&host, "80"));
        if !matches!(name, "127.0.0.1" | "localhost") || named_port != port.to_string() {
            let reason = format!("this page answers only as http://127.0.0.1:{port}/");
            return Err(Status::FORBIDDEN.because(reason));
        }
        if is_foreign(request, &host) && !self.has_frame_key(request) {
            return Err(Status::FORBIDDEN.because("requests from other origins are refused"));
        }
        Ok(())
    }

    /// The key opens the page alone. What the page then asks for comes from its own origin.
    pub fn has_frame_key(&self, request: &Request) -> bool {
        (&*request.method, &*request.path) == ("GET", "/")
            && self.frame_query.as_ref() == Some(&request.query)
    }
}

fn is_foreign(request: &Request, host: &str) -> bool {
    let origin = request.header("origin");
    if origin.is_some_and(|origin| origin != format!("http://{host}")) {
        return true;
    }
    // A browser sends no `Origin` when it fetches a picture or a script, but it does send this header.
    let site = request.header("sec-fetch-site");
    let is_own = matches!(site.as_deref(), None | Some("same-origin" | "none"));
    // Another site may link to the page, since following a link tells that site nothing.
    let follows_link = (&*request.method, &*request.path) == ("GET", "/")
        && request.header("sec-fetch-dest").as_deref() == Some("document");
    !is_own && !follows_link
}
