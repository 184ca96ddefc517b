//! The page of `kitc sim`, and the server behind it.
//!
//! The page follows `/events`, fetches `/screen.png` when that has changed, and posts
//! what the user does. These are between kitc and its own page, and no interface for other programs.

mod action;
mod command;
mod describe;
mod editor;
mod events;
mod guard;
mod http;
mod record;
mod routes;
mod session;
mod source;
mod timeline;
mod view;

use std::io::{self, IsTerminal};
use std::net::{Ipv4Addr, TcpListener};

pub use self::editor::Editor;
use self::guard::Guard;
pub use self::session::{Build, Session};
pub use self::source::{Link, Source};
pub use self::view::Problem;
use crate::error::CliError;
use crate::failure::Failure;

/// Serves the page from now on, and returns its address. Port 0 takes a free one.
pub fn serve(port: u16, session: Session) -> Result<String, Failure> {
    let cannot_listen = |error| CliError::WebPortUnusable(port, error);
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(cannot_listen)?;
    let port = listener.local_addr().map_err(cannot_listen)?.port();
    let guard = Guard::new(port, std::env::var("KITC_SIM_FRAME_KEY").ok());
    http::serve(listener, move |request| {
        guard.admit(request)?;
        match guard.has_frame_key(request) {
            true => Ok(routes::framed_page()),
            false => routes::answer(request, &session),
        }
    });
    Ok(format!("http://127.0.0.1:{port}/"))
}

/// Only for a person at a terminal. Without a desktop, a text browser would take that over.
pub fn open_browser(url: &str) {
    let has_desktop = cfg!(any(windows, target_os = "macos"))
        || ["DISPLAY", "WAYLAND_DISPLAY", "WSL_DISTRO_NAME"]
            .iter()
            .any(|name| std::env::var_os(name).is_some_and(|value| !value.is_empty()));
    if has_desktop && io::stdout().is_terminal() && io::stdin().is_terminal() {
        // The address has been printed, so the user can do without.
        let _ = open::that_detached(url);
    }
}
