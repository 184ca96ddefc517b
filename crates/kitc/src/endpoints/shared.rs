//! One virtual display for several threads, running in real time.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use kitc_device::Device;
use kitc_link::{Image, Layout, RawMemory};
use kitc_sim::VirtualDisplay;

use super::{LineSettings, TICK};
use crate::error::CliError;
use crate::failure::Failure;
use crate::host::files;
use crate::report::MessageFormat;

#[derive(Clone)]
pub struct SharedDisplay(Arc<Mutex<State>>);

struct State {
    display: VirtualDisplay,
    line_settings: LineSettings,
    caught_up: Instant,
    memory_file: Option<PathBuf>,
    /// The start at which the memory was last saved.
    saved_start: u64,
}

impl SharedDisplay {
    /// With a `memory_file`, the memory is saved there each time that the display starts.
    pub fn new(display: VirtualDisplay, memory_file: Option<PathBuf>) -> Self {
        Self(Arc::new(Mutex::new(State {
            saved_start: display.starts(),
            display,
            line_settings: LineSettings::default(),
            caught_up: Instant::now(),
            memory_file,
        })))
    }

    /// Brings the display's time up to the present, and lets `work` have it alone.
    pub fn with<T>(&self, work: impl FnOnce(&mut VirtualDisplay) -> T) -> T {
        let mut state = self.state();
        let now = Instant::now();
        let passed = now - std::mem::replace(&mut state.caught_up, now);
        state.display.advance(passed);
        // Before any answer, so that a host which has verified its upload finds the file.
        state.save_after_start();
        work(&mut state.display)
    }

    pub fn line_settings(&self) -> LineSettings {
        self.state().line_settings
    }

    pub fn set_line_settings(&self, settings: LineSettings) {
        self.state().line_settings = settings;
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Keeps time passing for ever, and lets `each_tick` look at the display.
    pub fn tick(&self, mut each_tick: impl FnMut(&mut VirtualDisplay)) -> ! {
        loop {
            std::thread::sleep(TICK);
            self.with(&mut each_tick);
        }
    }
}

impl State {
    fn save_after_start(&mut self) {
        let starts = self.display.starts();
        if std::mem::replace(&mut self.saved_start, starts) != starts
            && let Some(path) = &self.memory_file
            && let Err(failure) = files::write(path, &self.display.dump())
        {
            failure.report(MessageFormat::Human);
        }
    }
}

/// The content of a memory file, if there is one yet. Any other file is refused, since the next
/// upload would replace it.
pub fn read_memory(
    path: &Path,
    device: &'static Device,
    layout: &Arc<Layout>,
) -> Result<Vec<u8>, Failure> {
    if !path.exists() {
        return Ok(Vec::new());
    }
    let bytes = files::read(path, RawMemory::SIZE)?;
    let mut memory = RawMemory::default();
    memory.write(0, &bytes);
    if bytes.is_empty()
        || Image::from_memory_or_provisional(layout, device, &memory)
            .is_ok_and(|image| image.check_crc().is_ok())
    {
        return Ok(bytes);
    }
    Err(CliError::BadMemory(path, device).into())
}
