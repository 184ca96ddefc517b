//! The latest of what has happened to the display, for people to read.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use serde::Serialize;

use super::source::Link;

/// Of each category, so that a flood of one kind does not push the others out.
const MAX_ROWS: usize = 500;

/// What the page filters by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Category {
    /// A start or a reload.
    Start,
    Host,
    Input,
    Macro,
    /// A macro that a timer has set off.
    Timer,
    Sent,
    Problem,
}

#[derive(Clone, Debug, Serialize)]
pub struct Row {
    pub category: Category,
    pub text: String,
    /// The bytes, or whatever else is of second rank.
    pub detail: String,
    /// How many macros the one that has begun lies within.
    pub indent: usize,
    pub link: Option<Link>,
    pub packet: Option<u64>,
}

impl Row {
    pub fn new(category: Category, text: impl ToString) -> Self {
        Self {
            category,
            text: text.to_string(),
            detail: String::new(),
            indent: 0,
            link: None,
            packet: None,
        }
    }

    pub fn detail(self, detail: impl ToString) -> Self {
        let detail = detail.to_string();
        Self { detail, ..self }
    }
}

#[derive(Clone, Serialize)]
pub struct TimedRow {
    #[serde(skip)]
    number: u64,
    /// Since the display started.
    seconds: f64,
    #[serde(flatten)]
    row: Row,
}

#[derive(Default)]
pub struct Timeline {
    rows: BTreeMap<Category, VecDeque<TimedRow>>,
    count: u64,
}

impl Timeline {
    pub fn add(&mut self, time: Duration, row: Row) {
        let rows = self.rows.entry(row.category).or_default();
        if rows.len() == MAX_ROWS {
            rows.pop_front();
        }
        rows.push_back(TimedRow {
            number: self.count,
            seconds: time.as_secs_f64(),
            row,
        });
        self.count += 1;
    }

    /// The rows that are still kept, after the first `seen`; and `seen` is brought up to date.
    pub fn take_unseen(&self, seen: &mut u64) -> Vec<TimedRow> {
        let first = std::mem::replace(seen, self.count);
        let unseen = self.rows.values().flat_map(|rows| {
            let latest = rows.iter().rev();
            latest.take_while(|row| row.number >= first)
        });
        let mut unseen: Vec<_> = unseen.cloned().collect();
        unseen.sort_by_key(|row| row.number);
        unseen
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flood_pushes_out_only_its_own_kind() {
        let (mut timeline, mut seen) = (Timeline::default(), 0);
        timeline.add(Duration::ZERO, Row::new(Category::Problem, "rare"));
        for number in 0..2000 {
            timeline.add(Duration::ZERO, Row::new(Category::Host, number));
        }
        let kept = timeline.take_unseen(&mut seen);
        assert_eq!(kept.len(), 1 + MAX_ROWS);
        assert_eq!([&kept[0].row.text, &kept[1].row.text], ["rare", "1500"]);
        timeline.add(Duration::ZERO, Row::new(Category::Start, "again"));
        let unseen = timeline.take_unseen(&mut seen);
        assert_eq!((unseen.len(), &*unseen[0].row.text), (1, "again"));
    }
}
