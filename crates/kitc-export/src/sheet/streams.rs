//! The flattened macros as arrays.

use std::collections::BTreeMap;

use kitc_device::{ObjectId, Page};
use kitc_play::Stream;

use super::names::Names;
use super::{RESERVED, Section, Sheet, Value};

impl Sheet {
    /// `STREAM_TOUCH_MACRO_HEAT`, and `STREAM_TOUCH_MACRO_HEAT_PAGE_1` where that page differs.
    pub fn of_streams(streams: &[Stream], object_names: &BTreeMap<ObjectId, String>) -> Self {
        let array = |stream: &Stream| {
            let name = format!("STREAM {}", name(stream.id, object_names));
            (name, Value::Array(stream.bytes.clone()))
        };
        let symbols = Names::reserving(RESERVED).give(streams.iter().map(array).collect());
        let heading =
            "To run a macro, send its stream to the display. None of them writes its memory.";
        let mut sections = vec![Section::new(heading, Vec::new())];
        for (stream, symbol) in streams.iter().zip(symbols) {
            // C has no empty arrays.
            let symbol = (!stream.bytes.is_empty()).then_some(symbol);
            sections.push(Section::new(describe(stream), Vec::from_iter(symbol)));
        }
        let subject = "STREAMS";
        Self { subject, sections }
    }
}

fn name(id: ObjectId, object_names: &BTreeMap<ObjectId, String>) -> String {
    let mut name = id.kind.to_string();
    if !id.kind.is_system_macro() {
        let on_any_page = Page::all().find_map(|page| object_names.get(&id.on(page)));
        let own = on_any_page.cloned().unwrap_or(id.number.to_string());
        name += &format!(" {own}");
    }
    if id.page != Page::BASE {
        name += &format!(" PAGE {}", id.page);
    }
    name
}

fn describe(stream: &Stream) -> String {
    let mut parts = vec![stream.id.to_string()];
    if stream.bytes.is_empty() {
        parts.push("nothing to send".to_owned());
    }
    parts.extend(
        stream
            .selects
            .map(|page| format!("then page {page} is selected")),
    );
    if !stream.left_out.is_empty() {
        let commands: Vec<_> = stream.left_out.iter().map(ToString::to_string).collect();
        parts.push(format!("left to the firmware: {}", commands.join(" and ")));
    }
    parts.join("; ")
}
