//! What the user is told about one port, on standard error: notices and errors.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{MultiProgress, ProgressBar};
use kitc_device::Device;
use kitc_upload::{Connection, Error, Notice, OpenError, Port, Restart};

use crate::failure::{Failure, Problem};
use crate::host::terminal;

/// A bad line is mentioned at most this often.
const RETRY_INTERVAL: Duration = Duration::from_secs(5);

#[derive(Clone)]
pub struct Console {
    pub port: Port,
    /// What tells this port's lines from those of others that are served at the same time.
    pub prefix: String,
    bars: MultiProgress,
    retry_mentioned: Arc<Mutex<Option<Instant>>>,
}

impl Console {
    /// One for each port, with room for their progress bars below the lines.
    pub fn for_ports(ports: &[Port]) -> Vec<Self> {
        let bars = MultiProgress::new();
        let console = |port: &Port| Self {
            port: port.clone(),
            prefix: match ports {
                [_] => String::new(),
                _ => format!("{port}: "),
            },
            bars: bars.clone(),
            retry_mentioned: Arc::default(),
        };
        ports.iter().map(console).collect()
    }

    pub fn say(&self, text: &str) {
        let line = format!("{}{text}\n", self.prefix);
        self.without_bars(|| terminal::eprint(line));
    }

    pub fn without_bars<T>(&self, print: impl FnOnce() -> T) -> T {
        self.bars.suspend(print)
    }

    /// It shows on a terminal only.
    pub fn add_bar(&self, bar: ProgressBar) -> ProgressBar {
        self.bars.add(bar.with_prefix(self.prefix.clone()))
    }

    pub fn notice(&self, notice: Notice) {
        self.say(&match notice {
            Notice::Searching => "No answer yet; retrying".to_owned(),
            Notice::Retrying if !self.is_retry_news() => return,
            Notice::Retrying => "Data was lost or damaged on the way; retrying".to_owned(),
            Notice::SmallerPackets(size) => {
                format!("Long packets get lost; retrying with {size} bytes in each")
            }
            Notice::PortDropped => "The port has gone with the restart; waiting for it".to_owned(),
            Notice::Deselected(Some(address)) => {
                format!("RS-485 display {address} had been left selected, and is deselected now")
            }
            Notice::Deselected(None) => {
                "Another RS-485 display had been left selected, and is deselected now".to_owned()
            }
            Notice::NewAddress(address) => {
                format!("The display now has the RS-485 address {address}")
            }
            Notice::SlowAdapter { latency, loss } => format!(
                "Each answer takes {} ms, as with a USB adapter's latency timer. To save about \
                 {:.0} s on this upload, {}",
                latency.as_millis(),
                loss.as_secs_f64(),
                kitc_upload::latency_setting(&self.port.to_string())
            ),
        });
    }

    fn is_retry_news(&self) -> bool {
        let mut last = self
            .retry_mentioned
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        let is_news = last.is_none_or(|last| last.elapsed() >= RETRY_INTERVAL);
        if is_news {
            *last = Some(Instant::now());
        }
        is_news
    }

    /// Restarts the display, so that its project runs as after power-on, and says whether it did.
    /// If not, the user is told, unless `has_failed` says that an error will explain it.
    pub fn close(&self, connection: Connection, has_failed: bool) -> bool {
        let restart = connection.close();
        let cause = match restart {
            Restart::NoCommand => "No command is known that restarts this display",
            Restart::Failed if !has_failed => "The display did not take its last restart",
            _ => return restart == Restart::Done,
        };
        self.say(&format!(
            "{cause}. Switch it off and on: any command stops a project's automatic macros"
        ));
        false
    }

    /// With the port's name in front of its message.
    pub fn at_port(&self, mut failure: Failure) -> Failure {
        let port = self.port.to_string();
        if let Failure::Error(problem) = &mut failure
            && !problem.message.contains(&port)
        {
            problem.message = format!("{port}: {}", problem.message);
        }
        failure
    }
}

/// `device` is the display whose pins and switches the hint names.
pub fn explain(error: &Error, device: Option<&Device>) -> Failure {
    problem(error.code(), error, error.remedy(device))
}

fn problem(code: &str, error: &dyn std::error::Error, remedy: String) -> Failure {
    let causes = std::iter::successors(error.source(), |cause| (*cause).source());
    Failure::Error(Problem {
        code: code.to_owned(),
        message: causes.fold(error.to_string(), |text, cause| format!("{text}: {cause}")),
        hints: vec![remedy],
    })
}

impl From<OpenError> for Failure {
    fn from(error: OpenError) -> Self {
        problem(error.code(), &error, error.remedy())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        explain(&error, None)
    }
}
