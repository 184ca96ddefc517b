//! Queries to the display, and telling their answers from its events.

use std::collections::VecDeque;
use std::time::Duration;

use kitc_device::{Action as A, Call, Device, Family, Gauge, Response};

use crate::Limit;
use crate::flatten::Sender;

/// The display may still have a buffer of commands to draw before it comes to the question.
const TIMEOUT: Duration = Duration::from_secs(5);

/// Why a question is asked.
#[derive(Clone, Copy)]
pub enum Reason {
    /// A macro has asked, and the answer is for the user.
    Macro,
    /// `#NM`, with the menu macro of the first item.
    MenuChoice(u8),
    /// The player follows an input or a helper bar.
    Poll,
}

struct Question {
    call: Call,
    reason: Reason,
    asked: Option<Duration>,
}

impl Question {
    fn is_answered_by(&self, response: &Response) -> bool {
        match (self.call.action(), response) {
            (Some(A::SendGauge(_, number)), Response::Gauge(Gauge::Bar, bar)) => {
                bar.number == number
            }
            (Some(A::MenuSend), Response::Menu(_))
            | (Some(A::Hardcopy(_)), Response::Hardcopy(..))
            | (Some(A::ReadPort(_)), Response::Input(_))
            | (Some(A::SendAnalog(_)), Response::Voltage(..))
            | (Some(A::SendKey), Response::HeldKey(_)) => true,
            _ => false,
        }
    }
}

#[derive(Default)]
pub struct Questions {
    open: VecDeque<Question>,
    /// The start of a response.
    received: Vec<u8>,
}

impl Questions {
    /// The KIT sends bare bytes, so it is made to send a 0, which no key has, before each answer.
    pub fn ask(&mut self, sender: &mut Sender, action: A, reason: Reason) {
        let Some(call) = sender.device.call(action) else {
            return;
        };
        if sender.device.family == Family::Kit {
            sender.send(A::SendBytes(&[0]));
        }
        sender.emit(&call);
        if sender.knows(call.op()) {
            self.open.push_back(Question {
                call,
                reason,
                asked: None,
            });
        }
    }

    /// Whether an answer is still to come. One that takes too long is given up.
    pub fn are_open(&mut self, sender: &mut Sender) -> bool {
        let (Some(question), now) = (self.open.front_mut(), sender.engine.now) else {
            return false;
        };
        if now >= *question.asked.get_or_insert(now) + TIMEOUT {
            let letters = question.call.command.letters;
            sender.notice(Limit::NoAnswer { letters });
            self.open.pop_front();
            self.received.clear();
        }
        true
    }

    /// The responses that `bytes` complete. Each answer comes with the reason for its question.
    pub fn receive(&mut self, device: &Device, bytes: &[u8]) -> Vec<(Response, Option<Reason>)> {
        self.received.extend(bytes);
        let (mut responses, mut read) = (Vec::new(), 0);
        while let Some((response, length)) = self.decode(device, &self.received[read..]) {
            read += length;
            let question = self.open.front().filter(|it| it.is_answered_by(&response));
            let reason = question.map(|question| question.reason);
            self.open.drain(..usize::from(reason.is_some()));
            responses.push((response, reason));
        }
        self.received.drain(..read);
        responses
    }

    fn decode(&self, device: &Device, bytes: &[u8]) -> Option<(Response, usize)> {
        match (bytes, self.open.front()) {
            ([0, answer @ ..], Some(question)) if device.family == Family::Kit => {
                let (response, length) = Response::decode(device, answer, question.call.action())?;
                Some((response, 1 + length))
            }
            _ => Response::decode(device, bytes, None),
        }
    }
}
