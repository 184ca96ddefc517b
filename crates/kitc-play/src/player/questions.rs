//! Queries to the display, and telling their answers from its events.

use std::time::Duration;

use kitc_device::{Call, Family, Gauge, Kind, MacroKind, Op};

use super::{Player, Response};
use crate::Limit;
use crate::command::make;

/// The display may still have a buffer of commands to draw before it comes to the question.
const PATIENCE: Duration = Duration::from_secs(5);
/// Events beyond these are dropped, as a display's buffer would drop them.
const MAX_EVENTS: usize = 10_000;

#[derive(Clone, Copy)]
pub enum Reason {
    /// A macro has asked, and the answer is for the user.
    Macro,
    /// `#NM`, with the menu macro of the first item.
    MenuChoice(u8),
    Levels,
    Voltage,
    /// The value of the bar graph that stands for an instrument.
    Helper(u8),
}

pub struct Question {
    call: Call,
    reason: Reason,
    asked: Option<Duration>,
}

impl Question {
    fn is_answered_by(&self, response: &Response) -> bool {
        match (self.call.op(), response) {
            (Op::MenuSend, Response::Menu(_)) | (Op::Hardcopy, Response::Hardcopy(_)) => true,
            (
                Op::SendGauge(_),
                Response::Gauge {
                    kind: Gauge::Bar,
                    number,
                    ..
                },
            ) => self.call.byte("number") == Some(*number),
            (op, Response::Answer { letter, .. }) => {
                matches!(
                    (op, letter),
                    (Op::ReadPort, b'Y') | (Op::SendAnalog, b'D') | (Op::SendKey, b'W')
                )
            }
            _ => false,
        }
    }
}

impl Player {
    /// Takes what the display has sent, cut anywhere.
    pub fn receive(&mut self, bytes: &[u8]) {
        let mut received = std::mem::take(&mut self.received);
        received.extend(bytes);
        let mut rest = &received[..];
        while let Some((response, length)) = self.read(rest) {
            rest = &rest[length..];
            let is_answer = self
                .questions
                .front()
                .is_some_and(|question| question.is_answered_by(&response));
            match is_answer.then(|| self.questions.pop_front()).flatten() {
                Some(question) => self.take_answer(question.reason, response),
                None if self.events.len() < MAX_EVENTS => self.events.push_back(response),
                None => {}
            }
        }
        self.received = rest.to_vec();
    }

    fn read(&self, bytes: &[u8]) -> Option<(Response, usize)> {
        match self.device.family {
            Family::Kit => Response::read_from_kit(
                bytes,
                self.questions.front().map(|question| &question.call),
            ),
            _ => Response::read(self.device, bytes),
        }
    }

    pub(super) fn ask(&mut self, op: Op, numbers: &[i32], reason: Reason) {
        if let Some(call) = make(self.device, op, numbers, &[]) {
            self.put(call, reason);
        }
    }

    pub(super) fn pass_query(&mut self, call: &Call) {
        match (call.op(), self.device.family) {
            (Op::Hardcopy, Family::Edip320) => self.flattener.notice(Limit::UnknownHardcopy),
            // An eDIP's hardcopy is told by its header, and may take minutes.
            (Op::Hardcopy, family) if family != Family::Kit => _ = self.flattener.forward(call),
            // With its keys off, a KIT does not answer.
            (Op::SendKey, _) if self.inputs.key_scan == 0 => {}
            _ => self.put(call.clone(), Reason::Macro),
        }
    }

    fn put(&mut self, call: Call, reason: Reason) {
        if self.device.family == Family::Kit {
            self.flattener.send_with(Op::SendBytes, &[], &[0]);
        }
        if self.flattener.emit(&call) {
            self.questions.push_back(Question {
                call,
                reason,
                asked: None,
            });
        }
    }

    pub(super) fn awaits_answer(&mut self, now: Duration) -> bool {
        let Some(question) = self.questions.front_mut() else {
            return false;
        };
        if now >= *question.asked.get_or_insert(now) + PATIENCE {
            let letters = question.call.command.letters;
            self.flattener.notice(Limit::NoAnswer { letters });
            self.questions.pop_front();
            self.received.clear();
        }
        true
    }

    fn take_answer(&mut self, reason: Reason, answer: Response) {
        match (reason, answer) {
            (Reason::MenuChoice(first), Response::Menu(item @ 1..)) => {
                self.flattener
                    .enter(Kind::Macro(MacroKind::Menu), first.wrapping_add(item - 1));
            }
            (Reason::Levels, Response::Answer { data, .. }) => {
                self.take_levels(data.last().copied())
            }
            (Reason::Voltage, Response::Answer { data, .. }) => self.take_voltage(&data),
            (Reason::Helper(bar), Response::Gauge { value, .. }) => {
                self.flattener.helper_moved(bar, value)
            }
            (Reason::Macro, answer) => self.responses.push(answer),
            _ => {}
        }
    }
}
