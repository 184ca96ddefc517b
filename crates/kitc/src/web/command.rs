//! The command box: one line of source, sent as a host would send it.

use std::io;
use std::path::{Path, PathBuf};

use kitc_assets::font::{FontNotFound, FoundFont, Style};
use kitc_compile::{FolderEntry, World, compile_command};
use kitc_sim::{Instruction, Stimulus};
use serde::Serialize;

use super::session::Session;
use crate::host::files::real_path;
use crate::host::world::Disk;
use crate::report;

#[derive(Serialize)]
pub struct CommandReply {
    is_sent: bool,
    /// The compiler's errors and warnings, as the terminal would show them.
    messages: String,
}

pub fn send(text: &str, session: &Session) -> CommandReply {
    let (device, source, folder) = session.with(|display, notes| {
        let folder = notes.folder().to_owned();
        (display.config().device, notes.source.clone(), folder)
    });
    let (world, path) = (OneFolder::new(&folder), folder.join("command"));
    let line = compile_command(source.analysis.as_ref(), device, &world, &path, text);
    let mut reply = CommandReply {
        is_sent: false,
        messages: report::with_sources(&line.diagnostics, &line.sources, false),
    };
    let Some(bytes) = line.value else {
        return reply;
    };
    let (instructions, length) = Instruction::read_all(device, &bytes);
    reply.is_sent = length == bytes.len();
    if reply.is_sent {
        let stimuli = instructions.into_iter().map(|it| Stimulus::Host(it, None));
        session.with(|display, _| stimuli.for_each(|it| display.machine_mut().apply(&it)));
    } else {
        reply.messages += "These bytes end in the middle of a command; add the rest of it.\n";
    }
    reply
}

/// The page has no password, so a command may read only the pictures in the project's folder.
struct OneFolder {
    disk: Disk,
    folder: PathBuf,
}

impl OneFolder {
    fn new(folder: &Path) -> Self {
        Self {
            disk: Disk::new(&[], &[]),
            folder: real_path(folder),
        }
    }

    fn holds(&self, path: &Path) -> bool {
        real_path(path).starts_with(&self.folder)
    }
}

impl World for OneFolder {
    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        match self.holds(path) {
            true => self.disk.read(path, limit),
            false => Err(io::Error::other("it lies outside the project's folder")),
        }
    }

    fn list(&self, folder: &Path) -> Vec<FolderEntry> {
        match self.holds(folder) {
            true => self.disk.list(folder),
            false => Vec::new(),
        }
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        self.disk.real_path(path)
    }

    fn find_font(&self, family: &str, style: Style) -> Result<FoundFont, FontNotFound> {
        self.disk.find_font(family, style)
    }
}
