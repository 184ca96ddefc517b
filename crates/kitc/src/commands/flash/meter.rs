//! The progress bar of one port.

use indicatif::{ProgressBar, ProgressStyle};
use kitc_upload::Progress;

use crate::host::console::Console;

const TEMPLATE: &str = "{prefix}{wide_bar} {bytes}/{total_bytes}, {bytes_per_sec}, {eta} left{msg}";

pub struct Meter<'a> {
    console: &'a Console,
    bar: Option<ProgressBar>,
    /// The bytes of the file that have arrived, over all passes.
    pub sent: u64,
}

impl<'a> Meter<'a> {
    pub fn new(console: &'a Console) -> Self {
        Self {
            console,
            bar: None,
            sent: 0,
        }
    }

    pub fn show(&mut self, event: Progress) {
        match (event, &self.bar) {
            (Progress::Started { bytes }, _) => {
                self.finish();
                let style =
                    ProgressStyle::with_template(TEMPLATE).unwrap_or(ProgressStyle::default_bar());
                let bar = ProgressBar::new(bytes as u64).with_style(style);
                self.bar = Some(self.console.add_bar(bar));
            }
            // A block that is sent again must not count twice towards the rate.
            (Progress::Sent { bytes }, Some(bar)) if bytes as u64 > bar.position() => {
                self.sent += bytes as u64 - bar.position();
                bar.set_position(bytes as u64);
                if !bar.message().is_empty() {
                    bar.set_message("");
                }
            }
            (Progress::Repairing, Some(bar)) => bar.set_message(", sending a block again"),
            (Progress::Restarting, Some(bar)) => bar.set_message(", restarting"),
            (Progress::NoDeltaBase, _) => self
                .console
                .say("What the display holds is not remembered here, so all of the image is sent"),
            (Progress::Retrying, _) => self
                .console
                .say("The display does not hold the image yet, so all of it is sent"),
            _ => {}
        }
    }

    /// Takes the bar off the screen, and says whether there ever was one.
    pub fn finish(&self) -> bool {
        let bar = self.bar.as_ref();
        bar.map(ProgressBar::finish_and_clear).is_some()
    }
}
