//! Writes the source that builds to a program.

use std::collections::{BTreeMap, BTreeSet};

use kitc_assets::PictureOptions;
use kitc_assets::recover::{self, Recovered};
use kitc_device::{Call, Device, Kind, MacroKind, ObjectId, Op, Page, Role, Value};
use kitc_link::{Object, Program};

use crate::files::{Files, Loss, directive, stem};
use crate::listing::{Step, colour_name, steps};
use crate::text::{CODE_TABLE, spelt, title};
use crate::{assets, describe};

pub const MAIN_FILE: &str = "main.kmc";

const COMMENT_COLUMN: usize = 44;
/// How many keys and callers the comment on a macro names.
const MOST_ORIGINS: usize = 3;

/// A project that needs no library and builds to this program. `notes` become its opening comment.
pub fn decompile(program: &Program, notes: &[String]) -> Files {
    let device = program.device;
    let listed = |object: &'_ Object| matches!(object.id.kind, Kind::Macro(_));
    let objects: Vec<(&Object, Vec<Step>)> = program
        .stored()
        .map(|object| {
            (
                object,
                if listed(object) {
                    steps(device, &object.bytes)
                } else {
                    Vec::new()
                },
            )
        })
        .collect();
    let calls = || {
        objects.iter().flat_map(|(object, steps)| {
            steps.iter().filter_map(|step| match step {
                Step::Call(call) => Some((object.id, call)),
                Step::Raw(_) => None,
            })
        })
    };

    let mut writer = Writer {
        device,
        origins: origins(calls()),
        options: assets::default_options(device),
        body: String::new(),
        out: Files::default(),
    };
    let mut last_kind = None;
    for (object, steps) in &objects {
        if last_kind.replace(object.id.kind) != Some(object.id.kind) || listed(object) {
            writer.body.push('\n');
        }
        match object.id.kind {
            _ if !device.can_store(object.id) => {
                writer.lose(object, format!("the {device} has no such object"));
            }
            Kind::Macro(_) => writer.macro_(object.id, steps),
            Kind::String => writer.string(object),
            _ => writer.asset(object),
        }
    }

    let mut source: String = notes
        .iter()
        .flat_map(|note| note.lines())
        .map(|line| format!("; {line}\n"))
        .collect();
    source += &format!("{device} {}\n", title(&program.title));
    source += &colours(calls().map(|(_, call)| call));
    source += &code_table(&writer.body);
    source += &writer.body;
    writer.out.add(MAIN_FILE.to_owned(), source);
    writer.out
}

/// Defines the colour names that the commands use.
fn colours<'a>(calls: impl Iterator<Item = &'a Call>) -> String {
    let values = calls
        .flat_map(Call::args)
        .filter_map(|(param, value)| match value {
            &Value::Number(number) if param.role == Role::Colour => {
                Some((number, colour_name(number)?))
            }
            _ => None,
        });
    let used: BTreeSet<_> = values.collect();
    let lines: String = used
        .iter()
        .map(|(number, name)| format!("{name} = {number}\n"))
        .collect();
    if lines.is_empty() {
        lines
    } else {
        format!("\n; The colours, named as they are after power-on\n{lines}")
    }
}

/// Defines the code table if the body spells out any of its letters.
fn code_table(body: &str) -> String {
    if body.is_ascii() {
        return String::new();
    }
    let letters: String = CODE_TABLE.iter().map(|entry| entry.0).collect();
    let codes = CODE_TABLE
        .map(|entry| format!("${:02X}", entry.1))
        .join(",");
    format!(
        "\n; Where the standard fonts have these letters\nCodeTable: 1\n'{letters}' = {codes}\n"
    )
}

/// What starts each macro, by its id on page 0. The image has lost the macros' names.
fn origins<'a>(
    calls: impl Iterator<Item = (ObjectId, &'a Call)>,
) -> BTreeMap<ObjectId, Vec<String>> {
    let mut origins = BTreeMap::<ObjectId, Vec<String>>::new();
    let mut note = |id, origin: String| {
        let known = origins.entry(id).or_default();
        if known.len() <= MOST_ORIGINS && !known.contains(&origin) {
            known.push(origin);
        }
    };
    for (caller, call) in calls {
        for id in call.objects() {
            note(id, caller.to_string());
        }
        // A menu key's label has a direction before its alignment, and the items after its text.
        let is_menu = call.op() == Op::MenuKey;
        let label = call.bytes("label").unwrap_or_default();
        let label = label.get(usize::from(is_menu)..).unwrap_or_default();
        let ([b'C' | b'L' | b'R', label @ ..] | label) = label;
        let mut parts = label.split(|&byte| is_menu && byte == b'|');
        let key = match parts.next() {
            Some(text) if !text.is_empty() => format!("key {}", spelt(text)),
            _ => format!("a key in {caller}"),
        };
        for (param, _) in call
            .args()
            .filter(|(param, _)| param.role == Role::TouchCode)
        {
            if let Some(code) = call.byte(param.name).filter(|&code| code != 0) {
                note(
                    ObjectId::new(Kind::Macro(MacroKind::Touch), code),
                    key.clone(),
                );
            }
        }
        if let Some(first) = call.byte("menu") {
            for (code, item) in (first..=u8::MAX).zip(parts) {
                note(
                    ObjectId::new(Kind::Macro(MacroKind::Menu), code),
                    format!("item {}", spelt(item)),
                );
            }
        }
    }
    origins
}

struct Writer<'a> {
    device: &'a Device,
    origins: BTreeMap<ObjectId, Vec<String>>,
    /// In force at the end of `body`.
    options: PictureOptions,
    body: String,
    out: Files,
}

impl Writer<'_> {
    fn line(&mut self, source: &str, comment: &str) {
        self.body += &match comment {
            "" => format!("{source}\n"),
            _ => format!("{source:<0$} ; {comment}\n", COMMENT_COLUMN - 1),
        };
    }

    fn macro_(&mut self, id: ObjectId, steps: &[Step]) {
        let comment = match self.origins.get(&id.on(Page::BASE)) {
            Some(origins) if origins.len() > MOST_ORIGINS => {
                format!("From {} and more", origins[..MOST_ORIGINS].join(", "))
            }
            Some(origins) => format!("From {}", origins.join(", ")),
            None => String::new(),
        };
        self.line(&directive(id), &comment);
        let (mut explained, mut pictures) = (BTreeSet::new(), 0);
        for step in steps {
            let source = step.source(|data| {
                pictures += 1;
                self.inline_picture(&format!("pictures/{}_{pictures}", stem(id)), data)
            });
            // Once a macro is enough to say what a command does.
            let comment = if explained.insert(step.comment()) {
                step.comment()
            } else {
                ""
            };
            self.line(&format!("    {source}"), comment);
        }
    }

    fn inline_picture(&mut self, stem: &str, data: &[u8]) -> String {
        match recover::inline_picture(
            data,
            kitc_library::picture_format(self.device.picture_format),
            &self.options,
        ) {
            Ok(recovered) if recovered.files.len() == 1 => self.files(stem, recovered),
            _ => format!(
                "{{{}}}",
                data.iter()
                    .map(|byte| format!("{byte:02X}"))
                    .collect::<String>()
            ),
        }
    }

    fn string(&mut self, object: &Object) {
        match object.bytes.split_last() {
            Some((0, text)) if !text.contains(&0) => {
                self.line(&format!("{}, {}", directive(object.id), spelt(text)), "")
            }
            _ => self.lose(object, "it is not one text closed by NUL".to_owned()),
        }
    }

    fn asset(&mut self, object: &Object) {
        match assets::recover(self.device, object, &self.options) {
            Ok(recovered) => {
                let (folder, name) = (format!("{}s", object.id.kind), stem(object.id));
                let stem = match recovered.files.len() {
                    ..=2 => format!("{folder}/{name}"),
                    _ => format!("{folder}/{name}/image"),
                };
                let files = self.files(&stem, recovered);
                self.line(
                    &format!("{}, {files}", directive(object.id)),
                    &describe(self.device, object),
                );
            }
            Err(cause) => self.lose(object, cause),
        }
    }

    /// Adds the files and sets the options that they need. Returns them as a source names them.
    fn files(&mut self, stem: &str, recovered: Recovered) -> String {
        for option in recovered.options.directives_from(&self.options) {
            self.line(&option, "");
        }
        self.options = recovered.options;
        let add = |file: recover::RecoveredFile| {
            self.out.add(format!("{stem}{}", file.suffix), file.bytes)
        };
        let named: Vec<String> = recovered.files.into_iter().map(add).collect();
        recovered.sequence.map_or_else(
            || named.join(", "),
            |sequence| format!("<{stem}{sequence}>"),
        )
    }

    /// Keeps the rest of the project buildable.
    fn lose(&mut self, object: &Object, cause: String) {
        let path = format!("unreadable/{}.bin", stem(object.id));
        let file = self.out.add(path.clone(), object.bytes.clone());
        self.line(
            &format!("; {}, {file}", directive(object.id)),
            "Left out: kitc cannot read it",
        );
        self.out.losses.push(Loss {
            id: object.id,
            path,
            cause,
        });
    }
}
