//! Every macro as a stream of commands, for host firmware.

use std::collections::{BTreeSet, HashSet};

use kitc_device::{Action as A, Call, Kind, ObjectId, Op, Page};
use kitc_engine::{Instruction, Routing, animation_player};
use kitc_link::Program;

use crate::flatten::{Flattener, Purpose, subject};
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
    let store = start.sender.engine.store.clone();
    let is_definition =
        |call: &&Call| matches!(call.op(), Op::DefineInstrument | Op::DefineAnimation);
    let mut left_behind: Vec<Call> = store.calls().filter(is_definition).cloned().collect();
    let mut exporter = Exporter::default();

    let power_on = program.device.power_on_macro();
    let mut usual = start.clone();
    if store.resolve(power_on).is_some() {
        exporter.flatten(&mut usual, power_on, Vec::new())?;
    }
    // A macro may move an instrument or an animation that another one has placed.
    usual.sender.engine.calls.routing = Routing::default();
    let (mut definitions, mut subjects) = (left_behind.clone(), HashSet::new());
    definitions.retain(|definition| subjects.insert(subject(definition)));
    definitions.iter().for_each(|call| usual.perform(call));
    usual.sender.give_back(None);
    usual.sender.settings.inherit();
    usual.instruments.inherit();
    usual.keys.areas.list.clear();

    let macros = store.ids().filter(|id| matches!(id.kind, Kind::Macro(_)));
    let macros: BTreeSet<_> = macros.map(|id| id.on(Page::BASE)).collect();
    let pages: BTreeSet<_> = store.ids().map(|id| id.page).collect();
    let (mut streams, mut assumed) = (Vec::<Stream>::new(), Vec::new());
    let mut notices = std::mem::take(&mut start.sender.notices);
    for base in macros {
        let is_fresh = base == power_on || is_restart(base);
        let ids = pages.iter().map(|page| base.on(*page));
        let ids = ids.filter(|id| store.resolve(*id).is_some() && (*id == base || !is_fresh));
        for id in ids {
            let (mut flattener, inherited) = match is_fresh {
                true => (start.clone(), Vec::new()),
                false => (usual.clone(), definitions.clone()),
            };
            flattener.sender.notices = notices;
            let stream = exporter.flatten(&mut flattener, id, inherited)?;
            let settings = flattener.sender.settings;
            assumed.extend(settings.assumed.iter().map(|call| (id, call.clone())));
            for call in settings.left_behind() {
                if !left_behind.contains(call) {
                    left_behind.push(call.clone());
                }
            }
            notices = flattener.sender.notices;
            let on_page_0 = streams.iter().rev().find(|other| other.id == base);
            if on_page_0.is_none_or(|other| !stream.is_like(other)) {
                streams.push(stream);
            }
        }
    }
    for (id, call) in assumed {
        let differs = |other: &Call| {
            other.op() == call.op() && subject(other) == subject(&call) && *other != call
        };
        if left_behind.iter().any(differs) {
            notices.add(Limit::Assumes(call.to_string()), Some(id));
        }
    }
    let notices = notices.new;
    Ok(Streams { streams, notices })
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
    /// `inherited` are the definitions of instruments and animations that other streams make.
    fn flatten(
        &mut self,
        flattener: &mut Flattener,
        id: ObjectId,
        mut inherited: Vec<Call>,
    ) -> Result<Stream, StreamError> {
        let (mut bytes, mut left_out) = (Vec::new(), Vec::new());
        let sender = &mut flattener.sender;
        sender.out.clear();
        if id.page != Page::BASE {
            sender.engine.calls.routing.page = id.page;
            sender.choose_objects_again();
        }
        sender.engine.start(id.kind, id.number);
        let mut is_running = true;
        while is_running {
            let sender = &mut flattener.sender;
            match sender.engine.next_instruction() {
                Some(Instruction::Call(call)) => {
                    match inherited
                        .iter()
                        .position(|it| subject(it) == subject(&call))
                    {
                        Some(at) if inherited[at].op() == call.op() => _ = inherited.remove(at),
                        Some(at) => sender.settings.assume(inherited[at].clone()),
                        None => {}
                    }
                    if let Some(limit) = export(flattener, &call) {
                        flattener.sender.notice(limit);
                        left_out.push(Call::clone(&call));
                    }
                }
                Some(Instruction::Terminal(byte)) => sender.print(&[byte]),
                Some(Instruction::Invalid(problem)) => sender.notice(problem.into()),
                None => {
                    sender.give_back(None);
                    is_running = false;
                }
            }
            bytes.extend(flattener.sender.out.drain(..).flatten());
            self.steps += 1;
            if self.steps > MAX_STEPS || self.bytes + bytes.len() > MAX_BYTES {
                return Err(StreamError::TooLong(id));
            }
        }
        for notice in &flattener.sender.notices.new {
            if let Limit::Loop(id) = notice.limit {
                return Err(StreamError::Loop(id));
            }
        }
        self.bytes += bytes.len();
        let page = flattener.sender.engine.calls.routing.page;
        Ok(Stream {
            id,
            bytes,
            selects: (page != id.page).then_some(page),
            left_out,
        })
    }
}

/// Puts a command into the stream, or gives the reason why it is left to the firmware.
fn export(flattener: &mut Flattener, call: &Call) -> Option<Limit> {
    let (sender, letters, action) = (&mut flattener.sender, call.command.letters, call.action()?);
    let moves_by_itself = match action {
        A::DelayedMacro(_)
        | A::AutoMacros(..)
        | A::DefineProcess(_)
        | A::ProcessTime(_)
        | A::RunProcesses(_) => {
            return Some(Limit::Timed { letters });
        }
        A::AssignBitMacro(_) | A::AssignMatrixMacro(_) | A::AssignAnalogMacro(_) => {
            return Some(Limit::Assigned { letters });
        }
        A::MenuRun(_) => {
            sender.send(A::MenuSend);
            return Some(Limit::MenuChoice);
        }
        A::Wait(_) => {
            sender.forward(call);
            return None;
        }
        A::SelectPage(_) | A::DisableMacros(_) => {
            flattener.perform(call);
            flattener.sender.notice(Limit::Routing { letters });
            return None;
        }
        A::DefineAnimation(animation) => (1..=6).contains(&animation.playback),
        A::AnimationShow(_) | A::DeleteAnimation(_) => false,
        _ => animation_player(action).is_some(),
    };
    if moves_by_itself {
        sender.notice(Limit::StillAnimation);
    }
    // Without a clock, a run to a frame ends at once.
    let shown = match action {
        A::AnimationRunTo(frame) => sender.device.call(A::AnimationShow(frame)),
        _ => None,
    };
    flattener.perform(shown.as_ref().unwrap_or(call));
    None
}
