//! Keeps other web sites away from the display and from the source lines that errors quote.

use super::http::{Refusal, Request, Status};

pub fn admit(request: &Request, port: u16) -> Result<(), Refusal> {
    // A site can point a name of its own at 127.0.0.1, but that name then stands in `Host`.
    let host = request.header("host").unwrap_or_default();
    let (name, named_port) = host.split_once(':').unwrap_or((&host, "80"));
    if !matches!(name, "127.0.0.1" | "localhost") || named_port != port.to_string() {
        let reason = format!("this page answers only as http://127.0.0.1:{port}/");
        return Err(Status::FORBIDDEN.because(reason));
    }
    if is_foreign(request, &host) {
        return Err(Status::FORBIDDEN.because("requests from other origins are refused"));
    }
    Ok(())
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
