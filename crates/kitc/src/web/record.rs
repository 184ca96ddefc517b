//! Saves all that has been done since power-on as a scenario.

use kitc_assets::Bitmap;
use kitc_scenario::Recorder;
use kitc_sim::{Identity, Journal, Machine, Replay};

use super::session::Session;
use crate::failure::Failure;
use crate::host::files::Staging;

const MAX_NAME: usize = 64;
const TOO_LONG: &str = "Too much has happened for one scenario. Restart, and do less.";

/// Gives the scenario's path. The name becomes that of a file, and may lead nowhere else.
pub fn save(name: &str, session: &Session) -> Result<String, String> {
    let is_allowed = |letter: char| letter.is_alphanumeric() || matches!(letter, '-' | '_');
    if !(name.starts_with(char::is_alphanumeric) && name.chars().all(is_allowed))
        || name.chars().count() > MAX_NAME
    {
        return Err(format!(
            "A name has up to {MAX_NAME} letters and digits, with - or _ between them."
        ));
    }
    let (folder, picture) = (
        session.notes().folder().join("tests"),
        format!("{name}.png"),
    );
    let paths = [&format!("{name}.scenario"), &picture].map(|file| folder.join(file));
    if let Some(taken) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
        let taken = taken.display();
        return Err(format!("{taken} exists already. Choose another name."));
    }
    let (text, screen) = record(session, &picture)?;
    let png = screen.to_png().map_err(|error| error.to_string())?;
    let mut files = Staging::default();
    let written = (files.add(&paths[0], text.as_bytes()))
        .and_then(|()| files.add(&paths[1], &png))
        .and_then(|()| files.commit());
    match written {
        Err(Failure::Error(problem)) => Err(format!("{problem}: {}", problem.hints.join("; "))),
        _ => Ok(paths[0].display().to_string()),
    }
}

/// The inputs are played again on a display of their own, so that the scenario expects what the
/// present build does, even if the source has been edited since they were given.
fn record(session: &Session, picture: &str) -> Result<(String, Bitmap), String> {
    let (image, now, mut journal, source) = session.with(|display, notes| {
        let (journal, source) = (Journal::clone(&notes.journal), notes.source.clone());
        (display.image(), display.machine().now(), journal, source)
    });
    let image = image.filter(|_| source.analysis.is_some());
    let image = image.ok_or("A scenario tests a source. Start kitc sim with one.")?;
    let program = image.program().map_err(|error| error.to_string())?;
    let mut machine = Machine::halted(&program, Identity::holding(&image));
    machine.start_tracing();
    let mut recorder = Recorder::new(program.device);
    let note = &mut |event| recorder.note(&event, &source.names);
    let is_whole = journal.replay(&mut machine, now, note) == Replay::Whole;
    let text = recorder.finish(machine.now(), Some(picture));
    Ok((
        text.filter(|_| is_whole).ok_or(TOO_LONG)?,
        machine.upright_screen(),
    ))
}
