//! The language server. `kitc-ide` has the features; this module has the protocol and the files.

mod buffer;
mod built_in;
mod capabilities;
mod changes;
mod diagnostics;
mod markup;
mod positions;
mod project;
mod requests;
mod search;
mod server;
mod settings;
mod transport;
mod uri;
mod view;
mod workspace;
mod world;

use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::RecvTimeoutError;
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Message, Response};

use self::server::Server;
use crate::failure::Failure;

/// Linking a large image takes longer than analysing it, so it waits for such a pause in typing.
const PAUSE: Duration = Duration::from_millis(150);
/// The time between two looks at the disk. Not every editor reports what other programs change.
const LOOK_INTERVAL: Duration = Duration::from_millis(500);

/// Serves one client on standard input and output, until it says `exit` or closes the input.
pub fn serve() -> Result<(), Failure> {
    let messages = transport::receive();
    let mut server = Server::default();
    let mut last_look = Instant::now();
    loop {
        let first = match messages.recv_timeout(PAUSE) {
            Ok(message) => Some(message),
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        };
        let is_pause = first.is_none();
        // Edits that have queued up are analysed together.
        for message in first.into_iter().chain(messages.try_iter()) {
            if let ControlFlow::Break(result) = handle(&mut server, message) {
                return result;
            }
        }
        survive(|| {
            server.update();
            if last_look.elapsed() >= LOOK_INTERVAL {
                server.look_at_disk();
                last_look = Instant::now();
            }
            if is_pause {
                server.link();
            }
        });
    }
}

fn handle(server: &mut Server, message: Message) -> ControlFlow<Result<(), Failure>> {
    match message {
        Message::Request(request) => {
            let answer = survive(|| server.request(&request.method, request.params));
            let fault = || {
                let message = "kitc has a fault here; please report it with the server's log";
                Err(transport::error(ErrorCode::InternalError, message))
            };
            transport::send(Response {
                id: request.id,
                response_result: answer.unwrap_or_else(fault),
            });
        }
        // The protocol asks for status 1 if no `shutdown` came first.
        Message::Notification(notification) if notification.method == "exit" => {
            let status = server.is_shut_down().then_some(()).ok_or(Failure::Reported);
            return ControlFlow::Break(status);
        }
        Message::Notification(notification) => {
            survive(|| server.notification(&notification.method, notification.params));
        }
        Message::Response(_) => {}
    }
    ControlFlow::Continue(())
}

/// A fault in kitc costs one answer, not the session. The panic's message goes to the log.
fn survive<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}
