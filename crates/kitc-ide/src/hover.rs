//! What the cursor is on, explained.

use kitc_assets::Size;
use kitc_compile::{Definition, Evaluated, Function, MacroCommand, Occurrence, Symbol};
use kitc_device::{Command, Device, Evidence, Kind, ObjectId, Role, Wire};
use kitc_syntax::{ExprKind, Span, Statement, TokenKind, Tree};

use crate::callee::{Argument, Callee, describe};
use crate::document::{is_constant, touches};
use crate::navigation::objects_at;
use crate::{Document, Preview};

const MOST_BYTES: usize = 32;
const MOST_LINES: usize = 8;
const MOST_CHARACTERS: usize = 200;
const MOST_OBJECTS: usize = 16;

#[derive(Debug)]
pub struct Hover {
    pub span: Span,
    pub paragraphs: Vec<Paragraph>,
}

#[derive(Debug)]
pub enum Paragraph {
    /// Source text. All that the user wrote goes here, and must be shown as it is.
    Code(String),
    /// kitc's own words, in Markdown.
    Prose(String),
    Picture(Preview),
}

use Paragraph::{Code, Picture, Prose};

pub fn hover(document: Document, offset: usize) -> Option<Hover> {
    let line = document.line_at(offset);
    let tree = document.parse(line);
    let token = tree.tokens.iter().rfind(|token| {
        let is_separator = matches!(token.kind, TokenKind::Comma | TokenKind::Colon);
        touches(token.span, offset) && !token.kind.is_trivia() && !is_separator
    })?;
    let is_on_line = |span: Span| touches(line.span(), span.start());
    let call = document.commands().find(|it| is_on_line(it.place.span));
    let mut paragraphs = Vec::new();
    match (&tree.statement, Callee::of(document, &tree.statement)) {
        (Statement::Display { model, .. }, _) if model.span == token.span => {
            paragraphs.push(display(document.analysis.device?));
        }
        (_, Some(Callee::Command(own))) if token.kind == TokenKind::Command => {
            paragraphs.extend(command(own, call));
        }
        (Statement::Directive { keyword, .. }, Some(callee))
            if keyword.span == token.span || token.kind == TokenKind::File =>
        {
            paragraphs.extend(
                summary(callee)
                    .into_iter()
                    .filter(|_| keyword.span == token.span),
            );
            let mut stored = document.analysis.objects.stored();
            let own = stored.find(|it| it.place.file == document.file && is_on_line(it.place.span));
            paragraphs.extend(objects(document, own));
        }
        _ => match function_at(&tree, offset) {
            Some(function) => paragraphs.extend(summary(Callee::Function(function))),
            None => {
                paragraphs.extend(constant(document, offset));
                paragraphs.extend(parameter(document, &tree, call, offset));
                paragraphs.extend(objects(document, numbered_at(document, offset)));
            }
        },
    }
    let span = token.span;
    (!paragraphs.is_empty()).then_some(Hover { span, paragraphs })
}

fn summary(callee: Callee) -> [Paragraph; 2] {
    [Code(callee.signature()), Prose(callee.description().into())]
}

fn display(device: &Device) -> Paragraph {
    let screen = Size::new(device.screen.width, device.screen.height);
    let (memory, commands) = (device.memory, device.commands().len());
    Prose(format!(
        "**{device}**: {screen} pixels, {memory} bytes of memory, {commands} commands"
    ))
}

fn function_at(tree: &Tree, offset: usize) -> Option<&'static Function> {
    let mut found = None;
    tree.statement.walk(|expr| {
        if let ExprKind::Function(name, _) | ExprKind::TextFunction(name, _) = expr.kind
            && touches(name.span, offset)
        {
            found = Function::named(name.text);
        }
    });
    found
}

fn command(command: &'static Command, call: Option<&MacroCommand>) -> Vec<Paragraph> {
    let mut paragraphs = Vec::from(summary(Callee::Command(command)));
    let rows: Vec<_> = (0..command.params.len())
        .map(|index| format!("- {}", row(command, index, call)))
        .collect();
    paragraphs.extend((!rows.is_empty()).then(|| Prose(rows.join("\n"))));
    paragraphs.extend(
        command
            .since
            .map(|since| Prose(format!("Needs firmware {since}."))),
    );
    if command.evidence > Evidence::Documented {
        let status = command.evidence;
        paragraphs.push(Prose(format!("This command is {status} for this display.")));
    }
    let sound = call.filter(|call| call.is_encoded);
    if let Some(bytes) = sound.and_then(|call| call.call.encode().ok()) {
        let shown = bytes.iter().take(MOST_BYTES);
        let digits: Vec<_> = shown.map(|byte| format!("{byte:02X}")).collect();
        let more = if bytes.len() > MOST_BYTES { " …" } else { "" };
        let (count, digits) = (bytes.len(), digits.join(" "));
        paragraphs.push(Prose(format!("{count} bytes: `{digits}{more}`")));
    }
    paragraphs
}

/// A parameter with its value in this call, and what it may be.
fn row(command: &Command, index: usize, call: Option<&MacroCommand>) -> String {
    let param = &command.params[index];
    let value = match call.and_then(|call| call.call.numbers().get(index)) {
        Some(&number) => {
            let meaning = param.meanings.iter().find(|it| it.value == number);
            let meaning = meaning.map_or(String::new(), |it| format!(" ({})", it.text));
            format!(" = **{}**{meaning}", param.format_value(number))
        }
        _ => String::new(),
    };
    format!("`{}`{value}: {}", param.name, describe(param))
}

fn parameter(
    document: Document,
    tree: &Tree,
    call: Option<&MacroCommand>,
    offset: usize,
) -> Vec<Paragraph> {
    let Some(Argument {
        callee: callee @ Callee::Command(command),
        index,
    }) = Argument::at(document, tree, offset)
    else {
        return Vec::new();
    };
    let Some(index) = callee.parameter_for(index) else {
        return Vec::new();
    };
    let param = &command.params[index];
    let mut paragraphs = Vec::new();
    // The object's own paragraph says more than the range of its number.
    if !matches!(param.role, Role::MacroCall(_)) {
        paragraphs.push(Prose(row(command, index, call)));
    }
    let data = call.and_then(|call| call.call.data());
    if let (Wire::Picture(_), Some(device), Some(data)) =
        (param.wire, document.analysis.device, data)
        && let Some((preview, size)) = Preview::inline(device, data)
    {
        paragraphs.extend([
            Prose(format!("{size}, {} bytes", data.len())),
            Picture(preview),
        ]);
    }
    paragraphs
}

/// A file that is included twice can have two values at one place.
fn constant(document: Document, offset: usize) -> Option<Paragraph> {
    let place = document.constant_at(offset)?.place;
    let name = shortened(document.text_at(place));
    let here = |found: &&Occurrence| is_constant(found) && found.place.span == place.span;
    let values = document.occurrences_at(offset).filter(here);
    let mut rows: Vec<_> = values
        .filter_map(|found| Some(format!("{name} = {}", written(found.value.as_ref()?))))
        .collect();
    rows.dedup();
    rows.truncate(MOST_LINES);
    (!rows.is_empty()).then(|| Code(rows.join("\n")))
}

/// A value as a source would write it.
pub(crate) fn written(value: &Evaluated) -> String {
    match value {
        Evaluated::Number(number) => number.to_string(),
        Evaluated::Text(text) => format!("\"{}\"", shortened(text)),
    }
}

/// On one line, and without control characters.
fn shortened(text: &str) -> String {
    let visible = |c: char| match c {
        '\t' => ' ',
        _ if c.is_control() => '·',
        _ => c,
    };
    let mut characters = text.chars().map(visible);
    let mut start: String = characters.by_ref().take(MOST_CHARACTERS).collect();
    start.extend(characters.next().map(|_| '…'));
    start
}

fn numbered_at(document: Document<'_>, offset: usize) -> Vec<&Definition> {
    let objects = &document.analysis.objects;
    let found = objects_at(document, offset).into_iter();
    let ids = found.filter_map(|found| match found.symbol {
        Symbol::Object(kind, number) => Some(ObjectId::new(kind, number)),
        _ => None,
    });
    let keys = ids.flat_map(|id| objects.on_any_page(id));
    keys.take(MOST_OBJECTS).map(|key| &objects[key]).collect()
}

/// Only the first is drawn, which bounds the size of the answer.
fn objects<'a>(
    document: Document,
    objects: impl IntoIterator<Item = &'a Definition>,
) -> Vec<Paragraph> {
    let mut paragraphs = Vec::new();
    for (index, object) in objects.into_iter().enumerate() {
        let device = document.analysis.device.filter(|_| index == 0);
        let (preview, size) = device.and_then(|it| Preview::of(it, object)).unzip();
        let size = size.map_or(String::new(), |size| size + ", ");
        let (id, bytes) = (object.id, object.bytes.len());
        paragraphs.push(Prose(format!("**{id}**: {size}{bytes} bytes")));
        paragraphs.extend(preview.map(Picture));
        if matches!(id.kind, Kind::String | Kind::Macro(_)) {
            paragraphs.push(listing(document, object));
        }
    }
    paragraphs
}

/// The directive and the first commands, with their comments.
fn listing(document: Document, object: &Definition) -> Paragraph {
    let commands = object.commands().map(|command| (command.place, "    "));
    let mut rows = std::iter::once((object.place, ""))
        .chain(commands)
        .map(|(place, indent)| {
            let line = document.of(place).line_at(place.span.start());
            format!("{indent}{}", shortened(line.text.trim()))
        });
    let mut shown: Vec<_> = rows.by_ref().take(MOST_LINES).collect();
    shown.extend(rows.next().map(|_| "    …".to_owned()));
    Code(shown.join("\n"))
}
