//! Every macro as a stream of commands, for host firmware.

use std::collections::BTreeSet;

use kitc_device::{Call, ESC, Kind, ObjectId, Op, Page};
use kitc_link::Program;

use crate::calls::Routing;
use crate::command::have_one_subject;
use crate::flatten::{Duty, Flattener, Progress, Purpose};
use crate::{Limit, Notice};

/// Calls multiply, so a small project can ask for any amount. These bound all streams together.
const MAX_BYTES: usize = 64 << 20;
const MAX_STEPS: usize = 1_000_000;

#[derive(Debug)]
pub struct Streams {
    /// In the order of kind, number and page. A page has a stream only where it differs from page 0.
    pub streams: Vec<Stream>,
    pub notices: Vec<Notice>,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Stream {
    /// The macro, and the page that is selected when it starts.
    pub id: ObjectId,
    pub bytes: Vec<u8>,
    /// The page that it leaves selected, if that is another.
    pub selects: Option<Page>,
    /// The commands that the firmware has to carry out itself.
    pub left_out: Vec<Call>,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum StreamError {
    #[error("{0} calls itself, so its stream would have no end")]
    Loop(ObjectId),
    #[error("with {0} and what it calls, the streams pass {mib} MiB or {MAX_STEPS} commands", mib = MAX_BYTES >> 20)]
    TooLong(ObjectId),
}

impl StreamError {
    pub fn remedy(&self) -> &'static str {
        match self {
            Self::Loop(_) => "take the call out, and let the firmware send the stream again",
            Self::TooLong(_) => {
                "each call repeats the whole macro with its pictures; call less often"
            }
        }
    }
}

/// Each stream is made for the settings that the power-on macro leaves behind.
pub fn streams(program: &Program) -> Result<Streams, StreamError> {
    let mut start = Flattener::new(program, Purpose::Export, None);
    let stock = start.stock.clone();
    let is_definition =
        |call: &&Call| matches!(call.op(), Op::DefineInstrument | Op::DefineAnimation);
    let mut left_behind: Vec<Call> = stock.calls().filter(is_definition).cloned().collect();
    let mut exporter = Exporter::default();

    let power_on = program.device.power_on_macro();
    let mut usual = start.clone();
    if start.has(power_on.kind, power_on.number) {
        exporter.flatten(&mut usual, power_on)?;
    }
    // A macro may move an instrument or an animation that another one has placed.
    usual.calls.routing = Routing::default();
    for (index, definition) in left_behind.iter().enumerate() {
        if !left_behind[..index]
            .iter()
            .any(|earlier| have_one_subject(earlier, definition))
        {
            usual.perform(definition);
        }
    }
    usual.give_back(None);
    usual.inherit();

    let macros = stock.ids().filter(|id| matches!(id.kind, Kind::Macro(_)));
    let macros: BTreeSet<_> = macros.map(|id| id.on(Page::BASE)).collect();
    let pages: BTreeSet<_> = stock.ids().map(|id| id.page).collect();
    let (mut streams, mut assumed) = (Vec::<Stream>::new(), Vec::new());
    for base in macros {
        let is_fresh = base == power_on || is_restart(base);
        let ids = pages.iter().map(|page| base.on(*page));
        let ids = ids.filter(|id| stock.resolve(*id).is_some() && (*id == base || !is_fresh));
        for id in ids {
            let mut flattener = if is_fresh {
                start.clone()
            } else {
                usual.clone()
            };
            flattener.notices = std::mem::take(&mut start.notices);
            let stream = exporter.flatten(&mut flattener, id)?;
            assumed.extend(flattener.assumed().iter().map(|call| (id, call.clone())));
            for call in flattener.left_behind() {
                if !left_behind.contains(call) {
                    left_behind.push(call.clone());
                }
            }
            start.notices = flattener.notices;
            let on_page_0 = streams.iter().rev().find(|other| other.id == base);
            if on_page_0.is_none_or(|other| !stream.is_like(other)) {
                streams.push(stream);
            }
        }
    }
    for (id, call) in assumed {
        if left_behind
            .iter()
            .any(|other| have_one_subject(other, &call) && *other != call)
        {
            start
                .notices
                .add(Limit::Assumes(call.to_string()), Some(id));
        }
    }
    Ok(Streams {
        streams,
        notices: start.notices.new,
    })
}

/// Whether a display has its first settings again when this macro runs.
fn is_restart(id: ObjectId) -> bool {
    use kitc_device::MacroKind::{BrownOut, Reset, Watchdog};
    matches!(id.kind, Kind::Macro(Reset | Watchdog | BrownOut))
}

impl Stream {
    fn is_like(&self, other: &Self) -> bool {
        (&self.bytes, self.selects, &self.left_out)
            == (&other.bytes, other.selects, &other.left_out)
    }
}

#[derive(Default)]
struct Exporter {
    bytes: usize,
    steps: usize,
}

impl Exporter {
    fn flatten(&mut self, flattener: &mut Flattener, id: ObjectId) -> Result<Stream, StreamError> {
        let mut stream = Stream {
            id,
            bytes: Vec::new(),
            selects: None,
            left_out: Vec::new(),
        };
        flattener.out.clear();
        if id.page != Page::BASE {
            flattener.calls.routing = Routing::on(id.page);
            flattener.choose_objects_again();
        }
        flattener.enter(id.kind, id.number);
        let mut is_running = true;
        while is_running {
            match flattener.step() {
                Progress::Stepped => {}
                Progress::Duty(duty) => stream.left_out.extend(carry_out(flattener, duty)),
                Progress::Idle => {
                    flattener.give_back(None);
                    is_running = false;
                }
            }
            stream.bytes.extend(flattener.out.drain(..).flatten());
            self.steps += 1;
            if self.steps > MAX_STEPS || self.bytes + stream.bytes.len() > MAX_BYTES {
                return Err(StreamError::TooLong(id));
            }
        }
        for notice in &flattener.notices.new {
            if let Limit::Loop(id) = notice.limit {
                return Err(StreamError::Loop(id));
            }
        }
        self.bytes += stream.bytes.len();
        stream.selects = Some(flattener.calls.routing.page).filter(|page| *page != id.page);
        Ok(stream)
    }
}

/// Returns the command if it is left to the firmware.
fn carry_out(flattener: &mut Flattener, duty: Duty) -> Option<Call> {
    match duty {
        Duty::Wait(call) | Duty::Scanning(call) | Duty::Query(call) | Duty::Link(call) => {
            flattener.forward(&call);
        }
        Duty::Send(data) => flattener.send_with(Op::SendBytes, &[], &data),
        Duty::Answer(letter, mut data) => {
            data.truncate(255 - 3);
            let answer = [&[ESC, letter, data.len() as u8], &data[..]].concat();
            flattener.send_with(Op::SendBytes, &[], &answer);
        }
        // No instrument follows anything here.
        Duty::Follow(_) => {}
        Duty::Timer(call) => {
            flattener.notice(Limit::Timed {
                letters: call.command.letters,
            });
            return Some(call);
        }
        Duty::Assignment(call) => {
            flattener.notice(Limit::Assigned {
                letters: call.command.letters,
            });
            return Some(call);
        }
        Duty::MenuChoice(call) => {
            flattener.notice(Limit::MenuChoice);
            flattener.send(Op::MenuSend, &[]);
            return Some(call);
        }
    }
    None
}
