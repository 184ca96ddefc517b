//! Writes the source that builds to a program.

use std::collections::{BTreeMap, BTreeSet};

use kitc_assets::PictureOptions;
use kitc_assets::recover::{self, Recovered};
use kitc_device::{Align, Call, Device, Kind, MacroKind, NEW_LINE, ObjectId, Op, Page, Role};
use kitc_link::{Object, Program};

use crate::files::{Files, directive, stem};
use crate::listing::{Statement, colour_name, statements};
use crate::text::{CODE_TABLE, quote_text, quote_title};
use crate::{assets, describe};

pub const MAIN_FILE: &str = "main.kmc";

const COMMENT_COLUMN: usize = 44;
/// How many keys and callers the comment on a macro names.
const MOST_CALLERS: usize = 3;

/// A project that needs no library and builds to this program. `notes` become its opening comment.
pub fn decompile(program: &Program, notes: &[String]) -> Files {
    let device = program.device;
    let is_macro = |object: &Object| matches!(object.id.kind, Kind::Macro(_));
    let objects: Vec<(&Object, Vec<Statement>)> = program
        .stored()
        .map(|object| match is_macro(object) {
            true => (object, statements(device, &object.bytes)),
            false => (object, Vec::new()),
        })
        .collect();
    let calls = || {
        objects.iter().flat_map(|(object, statements)| {
            statements
                .iter()
                .filter_map(|statement| Some((object.id, statement.call()?)))
        })
    };

    let mut writer = Writer {
        device,
        callers: callers(calls()),
        options: assets::default_options(device),
        body: String::new(),
        out: Files::default(),
    };
    let mut last_kind = None;
    for (object, statements) in &objects {
        if last_kind.replace(object.id.kind) != Some(object.id.kind) || is_macro(object) {
            writer.body.push('\n');
        }
        match object.id.kind {
            _ if !device.can_store(object.id) => {
                writer.leave_out(object, format!("the {device} has no such object"));
            }
            Kind::Macro(_) => writer.write_macro(object.id, statements),
            Kind::String => writer.string(object),
            _ => writer.asset(object),
        }
    }

    let mut source: String = notes
        .iter()
        .flat_map(|note| note.lines())
        .map(|line| format!("; {line}\n"))
        .collect();
    source += &format!("{device} {}\n", quote_title(&program.title));
    source += &colours(calls().map(|(_, call)| call));
    source += &code_table(&writer.body);
    source += &writer.body;
    writer.out.add(MAIN_FILE.to_owned(), source);
    writer.out
}

/// Defines the colour names that the commands use.
fn colours<'a>(calls: impl Iterator<Item = &'a Call>) -> String {
    let numbers = calls.flat_map(|call| call.with_role(Role::Colour));
    let named = numbers.filter_map(|number| Some((number, colour_name(number)?)));
    let used: BTreeSet<_> = named.collect();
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

/// Defines the code table if the body uses any of its letters.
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

/// What calls each macro, by its id on page 0. It helps the reader, since an image has no names.
fn callers<'a>(
    calls: impl Iterator<Item = (ObjectId, &'a Call)>,
) -> BTreeMap<ObjectId, Vec<String>> {
    let mut callers = BTreeMap::<ObjectId, Vec<String>>::new();
    let mut note = |id, caller: String| {
        let known = callers.entry(id).or_default();
        if known.len() <= MOST_CALLERS && !known.contains(&caller) {
            known.push(caller);
        }
    };
    for (caller, call) in calls {
        for id in call.objects() {
            note(id, caller.to_string());
        }
        let codes = |role| call.with_role(role).map(|code| code as u8);
        // A menu key's label has a direction before its alignment, and the items after its text.
        let is_menu = call.op() == Op::MenuKey;
        let label = call.data().unwrap_or_default();
        let label = label.get(usize::from(is_menu)..).unwrap_or_default();
        let (_, label) = Align::split_label(label);
        let mut parts = label.split(|&byte| is_menu && byte == NEW_LINE);
        let key = match parts.next() {
            Some(text) if !text.is_empty() => format!("key {}", quote_text(text)),
            _ => format!("a key in {caller}"),
        };
        let id = |kind, code| ObjectId::new(Kind::Macro(kind), code);
        for code in codes(Role::TouchCode).filter(|&code| code != 0) {
            note(id(MacroKind::Touch, code), key.clone());
        }
        let items = codes(Role::MenuCode).flat_map(|first| first..=u8::MAX);
        for (code, item) in items.zip(parts.map(quote_text)) {
            note(id(MacroKind::Menu, code), format!("item {item}"));
        }
    }
    callers
}

struct Writer<'a> {
    device: &'a Device,
    callers: BTreeMap<ObjectId, Vec<String>>,
    /// The picture options that apply at the end of `body`.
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

    fn write_macro(&mut self, id: ObjectId, statements: &[Statement]) {
        let comment = match self.callers.get(&id.on(Page::BASE)) {
            Some(callers) if callers.len() > MOST_CALLERS => {
                format!("From {} and more", callers[..MOST_CALLERS].join(", "))
            }
            Some(callers) => format!("From {}", callers.join(", ")),
            None => String::new(),
        };
        self.line(&directive(id), &comment);
        let (mut explained, mut pictures) = (BTreeSet::new(), 0);
        for statement in statements {
            let source = statement.source(|data| {
                pictures += 1;
                self.inline_picture(&format!("pictures/{}_{pictures}", stem(id)), data)
            });
            // Each command is explained only at its first use in a macro.
            let comment = if explained.insert(statement.comment()) {
                statement.comment()
            } else {
                ""
            };
            self.line(&format!("    {source}"), comment);
        }
    }

    /// `None` if no single file builds to these bytes.
    fn inline_picture(&mut self, stem: &str, data: &[u8]) -> Option<String> {
        let format = kitc_library::picture_format(self.device.picture_format);
        let recovered = recover::inline_picture(data, format, &self.options).ok()?;
        (recovered.files.len() == 1).then(|| self.files(stem, recovered))
    }

    fn string(&mut self, object: &Object) {
        match object.bytes.split_last() {
            Some((0, text)) if !text.contains(&0) => self.line(
                &format!("{}, {}", directive(object.id), quote_text(text)),
                "",
            ),
            _ => self.leave_out(object, "it is not one text closed by NUL".to_owned()),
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
            Err(cause) => self.leave_out(object, cause),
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

    /// Saves the object's bytes and comments it out, so that the rest of the project builds.
    fn leave_out(&mut self, object: &Object, cause: String) {
        let path = format!("unreadable/{}.bin", stem(object.id));
        let file = self.out.add_loss(path, object, cause);
        let line = format!("; {}, {file}", directive(object.id));
        self.line(&line, "Left out: kitc cannot read it");
    }
}
