//! Commands and responses with the source's constants in place of their numbers.

use std::collections::HashMap;

use kitc_compile::Analysis;
use kitc_device::{
    Call, Gauge, Kind, MacroKind, ObjectId, Op, Page, Param, Response, Role, Topic, ValueRef, Wire,
    quote,
};

/// Of a text or of data, only so many bytes are shown.
const MAX_SHOWN: usize = 64;

/// What a number counts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Subject {
    Object(Kind),
    Gauge(Gauge),
    Colour,
}

/// Without a source, it has none.
#[derive(Default)]
pub struct Names {
    /// The constants that number the objects in their definitions.
    objects: HashMap<ObjectId, String>,
    /// The constants that commands use. `None` where a number has several, which tell nothing.
    used: HashMap<(Subject, i32), Option<String>>,
}

impl Names {
    pub fn of(analysis: &Analysis) -> Self {
        let mut names = Self::default();
        for definition in analysis.objects.stored() {
            let name = definition.name.clone();
            names.objects.extend(name.map(|name| (definition.id, name)));
            for command in definition.commands() {
                let text = &analysis.sources.file(command.place.file).text;
                for (index, (param, number)) in command.call.number_args().enumerate() {
                    let span = command.value_place(index).span;
                    if let (Some(subject), Some(word)) = (
                        subject(&command.call, param),
                        text.get(span.range()).filter(|word| is_name(word)),
                    ) {
                        let known = names.used.entry((subject, number));
                        let known = known.or_insert_with(|| Some(word.to_owned()));
                        known.take_if(|known| !known.eq_ignore_ascii_case(word));
                    }
                }
            }
        }
        // A counter's name would mean another number by now.
        let varying = analysis.constants.iter().filter(|constant| constant.varies);
        let varying: std::collections::HashSet<_> = varying
            .map(|constant| constant.name.to_lowercase())
            .collect();
        for name in names.used.values_mut() {
            name.take_if(|name| varying.contains(&name.to_lowercase()));
        }
        let objects = &mut names.objects;
        objects.retain(|_, name| !varying.contains(&name.to_lowercase()));
        names
    }

    /// The name in the definition of this page's object, or else of page 0's.
    pub fn object(&self, id: ObjectId) -> Option<&str> {
        let name = self.objects.get(&id);
        Some(name.or_else(|| self.objects.get(&id.on(Page::BASE)))?)
    }

    fn number(&self, subject: Subject, number: i32) -> Option<&str> {
        let defined = match (subject, u8::try_from(number)) {
            (Subject::Object(kind), Ok(number)) => self.object(ObjectId::new(kind, number)),
            _ => None,
        };
        defined.or_else(|| self.used.get(&(subject, number))?.as_deref())
    }

    /// As a line of source, but with long data cut short.
    pub fn call(&self, call: &Call) -> String {
        call.source(|param, value| match (value, param.wire) {
            (_, Wire::Picture(_)) => Some("<picture>".to_owned()),
            (ValueRef::Bytes(data), _) if data.len() > MAX_SHOWN => Some(quote_start(data)),
            _ => self.value(call, param, value),
        })
    }

    /// As a line of source that compiles to it.
    pub fn whole_call(&self, call: &Call) -> String {
        call.source(|param, value| self.value(call, param, value))
    }

    fn value(&self, call: &Call, param: &Param, value: ValueRef) -> Option<String> {
        match value {
            ValueRef::Number(0) if param.role == Role::TouchCode => None,
            ValueRef::Number(number) => Some(self.number(subject(call, param)?, number)?.into()),
            _ => None,
        }
    }

    /// As `kitc run` prints it and a scenario expects it.
    pub fn response(&self, response: &Response) -> String {
        let code_of = |kind| Subject::Object(Kind::Macro(kind));
        let (subject, number) = match *response {
            Response::Touch(code) => (code_of(MacroKind::Touch), code),
            Response::Menu(code) => (code_of(MacroKind::Menu), code),
            Response::Gauge(kind, gauge) => (Subject::Gauge(kind), gauge.number),
            _ => return response.to_string(),
        };
        match self.number(subject, number.into()) {
            Some(name) => response.to_string().replacen(&number.to_string(), name, 1),
            None => response.to_string(),
        }
    }
}

/// Like [`quote`], but long data is cut short.
pub fn quote_start(bytes: &[u8]) -> String {
    match bytes.split_at_checked(MAX_SHOWN) {
        Some((start, [_, ..])) => format!("{} …", quote(start)),
        _ => quote(bytes),
    }
}

fn subject(call: &Call, param: &Param) -> Option<Subject> {
    let of_macro = |kind| Subject::Object(Kind::Macro(kind));
    Some(
        match (param.role, param.name, call.op(), call.command.topic) {
            (Role::Object(kind), ..) => Subject::Object(kind),
            (Role::MacroCall(kind) | Role::FirstMacro(kind) | Role::LastMacro(kind), ..) => {
                of_macro(kind)
            }
            (Role::TouchCode, ..) | (_, "code", _, Topic::Touch) => of_macro(MacroKind::Touch),
            (Role::MenuCode, ..) => of_macro(MacroKind::Menu),
            (Role::Colour, ..) => Subject::Colour,
            (_, "number", Op::TouchGauge(kind), _) => Subject::Gauge(kind),
            (_, "number", _, Topic::Bars) => Subject::Gauge(Gauge::Bar),
            (_, "number", _, Topic::Instruments) => Subject::Gauge(Gauge::Instrument),
            _ => return None,
        },
    )
}

fn is_name(word: &str) -> bool {
    let is_inner = |letter: char| letter.is_alphanumeric() || letter == '_';
    word.starts_with(|first: char| !first.is_ascii_digit()) && word.chars().all(is_inner)
}
