//! Finds out whether the answer to a packet is late or lost.
//!
//! Answers keep their order. So once a later request is answered, the packet's own ACK or NAK has
//! either come before that answer, or never will.

use std::time::Duration;

use super::{Delivery, MOST_TRIES, Protocol};
use crate::packet::{ACK, DC2, NAK, Request, checksum};
use crate::transport::Medium;
use crate::watchdog::Symptom;
use crate::{Error, Notice};

/// The length of the answer to `Request::BufferState`: an ACK, and a packet with two numbers.
const ANSWER: usize = 6;

impl Protocol {
    pub(super) fn await_late_answer(&mut self) -> Result<Delivery, Error> {
        // On a bus, an answer is never late: it is there when the host reads it.
        if self.channel.medium() == Medium::Bus {
            self.count_silence();
            return Ok(Delivery::InDoubt);
        }
        let (before, brief) = ((self.timeout, self.patience), self.time_to_drop());
        // The request may be lost too. A brief first try makes that cheap.
        let brief_tries = usize::from(brief < self.patience);
        for asked in 1..=brief_tries + usize::from(MOST_TRIES) {
            let is_brief = asked <= brief_tries;
            self.channel.write(&Request::BufferState.packet())?;
            let patience = if is_brief { brief } else { self.patience };
            let heard = self.read_answers(asked, patience, brief)?;
            match answers_in(&heard) {
                Some((delivery, answered)) if answered == asked => {
                    // The line was slow, and the display did not restart.
                    (self.timeout, self.patience) = before;
                    if delivery == Delivery::InDoubt {
                        self.count_fault(Symptom::DataLost);
                        self.is_in_step = true;
                    }
                    return Ok(delivery);
                }
                Some(_) => {
                    self.count_fault(Symptom::Noise);
                    return Ok(Delivery::InDoubt);
                }
                None if !heard.is_empty() => {
                    return self.drain(None, Symptom::Noise).map(|()| Delivery::InDoubt);
                }
                None if is_brief => {}
                None => {
                    // The display may have restarted, and then has its own timeout again.
                    self.forget_settings();
                    self.channel.watchdog.observe(Symptom::Silence);
                    self.channel.notify(Notice::Retrying);
                    self.channel.check_progress()?;
                }
            }
        }
        self.count_silence();
        Ok(Delivery::InDoubt)
    }

    /// Reads until `asked` requests are answered. Once one is, the others get only a `brief` wait.
    fn read_answers(
        &mut self,
        asked: usize,
        mut patience: Duration,
        brief: Duration,
    ) -> Result<Vec<u8>, Error> {
        let (mut heard, wire_time) = (Vec::new(), self.channel.wire_time(2 * ANSWER));
        while heard.len() <= asked * ANSWER
            && let Some(byte) = self.channel.read(wire_time + patience)?
        {
            heard.push(byte);
            match answers_in(&heard) {
                Some((_, answered)) if answered == asked => break,
                Some(_) => patience = brief,
                None => {}
            }
        }
        Ok(heard)
    }
}

/// What became of the packet, and how many requests are answered, if `heard` is just that.
fn answers_in(heard: &[u8]) -> Option<(Delivery, usize)> {
    let is_answer = |bytes: &[u8]| matches!(bytes, [ACK, DC2, 2, _, _, sum] if *sum == checksum(&bytes[1..ANSWER - 1]));
    let (first, answers) = heard.split_at(heard.len() % ANSWER);
    let delivery = match first {
        [ACK] => Delivery::Accepted,
        [NAK] => Delivery::Refused,
        [] => Delivery::InDoubt,
        _ => return None,
    };
    let are_answers = !answers.is_empty() && answers.chunks(ANSWER).all(is_answer);
    are_answers.then_some((delivery, answers.len() / ANSWER))
}
