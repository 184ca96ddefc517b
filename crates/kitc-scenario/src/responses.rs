//! What the display has sent since the last group of expectations.

use kitc_device::Response;

use crate::Names;

struct Received {
    /// As `kitc run` prints it.
    line: String,
    /// The same with the source's names.
    named: String,
    /// The data of a `#SB`.
    bytes: Option<Vec<u8>>,
    was_expected: bool,
}

#[derive(Default)]
pub struct Responses {
    list: Vec<Received>,
    /// Where the search for the next one starts, since they are expected in order.
    next: usize,
    /// There were more than are kept.
    pub is_incomplete: bool,
}

impl Responses {
    const MAX: usize = 100_000;

    pub fn add(&mut self, response: Response, names: &Names) {
        if self.list.len() == Self::MAX {
            self.is_incomplete = true;
            return;
        }
        self.list.push(Received {
            line: response.to_string(),
            named: names.response(&response),
            bytes: match response {
                Response::Bytes(bytes) => Some(bytes),
                _ => None,
            },
            was_expected: false,
        });
    }

    pub fn take_line(&mut self, line: &str) -> bool {
        self.take(|rest| (rest[0].line == line).then_some(1))
    }

    /// The data of one `#SB` or of several in a row, as a host cannot tell where one ends.
    pub fn take_bytes(&mut self, bytes: &[u8]) -> bool {
        self.take(|rest| {
            let mut missing = bytes;
            for (count, received) in (1..).zip(rest) {
                missing = missing.strip_prefix(&received.bytes.as_ref()?[..])?;
                if missing.is_empty() {
                    return Some(count);
                }
            }
            None
        })
    }

    /// `matches` says how many responses at the start of a list are the expected ones.
    fn take(&mut self, matches: impl Fn(&[Received]) -> Option<usize>) -> bool {
        let mut starts = self.next..self.list.len();
        let found = starts.find_map(|start| Some(start..start + matches(&self.list[start..])?));
        let Some(found) = found else {
            return false;
        };
        self.next = found.end;
        for received in &mut self.list[found] {
            received.was_expected = true;
        }
        true
    }

    /// Whether this response has come, and no step has expected it.
    pub fn has_other(&self, line: &str) -> bool {
        let is_it = |received: &Received| !received.was_expected && received.line == line;
        self.list.iter().any(is_it)
    }

    /// Those that no step has expected.
    pub fn others(&self) -> Vec<String> {
        let others = self.list.iter().filter(|received| !received.was_expected);
        let describe = |Received { line, named, .. }: &Received| match line == named {
            true => format!("`{line}`"),
            false => format!("`{named}` (`{line}`)"),
        };
        others.map(describe).collect()
    }
}
