//! Lines that are no part of a project and use its names: a scenario, or a command typed by hand.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use kitc_device::Device;
use kitc_syntax::{Expr, Line, Span, Statement, Tree, lines, span_of};

use super::Analyser;
use crate::context::Context;
use crate::encode::{self, WinFonts};
use crate::text::{Piece, Text};
use crate::{Analysis, AssetCache, Code, Diagnostic, Options, Origin, Place, Sources, World};

/// Evaluates parts of one text as if they stood at the end of a project. Each method that gives
/// `None` has reported why.
pub struct Script<'c> {
    analyser: Analyser<'c>,
    win_fonts: WinFonts,
}

pub struct ScriptOutcome<T> {
    /// None if there is an error.
    pub value: Option<T>,
    pub diagnostics: Vec<Diagnostic>,
    /// The script alone.
    pub sources: Sources,
}

/// The bytes that a host would send.
pub type CommandLine = ScriptOutcome<Vec<u8>>;

/// A text to look for on a screen, where the font and the code table are not known beforehand.
#[derive(Clone, Debug)]
pub struct ScriptText {
    pub written: String,
    /// Its codes under each of the project's code tables and in each `WinFont` that holds it. Each also
    /// comes with 32 for its spaces, since a screen shows only a gap.
    pub encodings: BTreeSet<Vec<u8>>,
}

/// Compiles one line as [`Script::host_line`] does. `path` names it in messages.
pub fn compile_command(
    project: Option<&Analysis>,
    device: &'static Device,
    world: &dyn World,
    path: &Path,
    text: &str,
) -> CommandLine {
    Script::read(project, device, world, path, text, |script| {
        let mut all = lines(text).filter(|line| !line.text.trim().is_empty());
        match (all.next(), all.next()) {
            (Some(only), None) => script.host_line(only),
            (_, more) => {
                let span = more.map(Line::span).unwrap_or_default();
                script.error(Code::Syntax, span, "one command is due here", HOST_HINT)
            }
        }
    })
}

const HOST_HINT: &str = "write a command such as #DL, or text for the terminal such as \"ok\",13";

impl Script<'_> {
    /// Lets `read` evaluate parts of `text`. The files that these name lie beside `path`.
    pub fn read<T>(
        project: Option<&Analysis>,
        device: &'static Device,
        world: &dyn World,
        path: &Path,
        text: &str,
        read: impl FnOnce(&mut Script) -> Option<T>,
    ) -> ScriptOutcome<T> {
        let options = Options {
            device: Some(device),
            ..Options::default()
        };
        let (context, cache) = (Context::new(&options), AssetCache::disabled());
        let mut analyser = Analyser::new(&context, world, path, &options, &cache);
        let sources = &mut analyser.loader.sources;
        let file = sources.add(path.to_owned(), Arc::from(text), Origin::Project, None);
        context.file.set(file);
        context.origin.set(Origin::Project);
        let scope = project.map(|project| project.scope.clone());
        analyser.environment.enter(scope.unwrap_or_default());
        analyser.project = project;
        let win_fonts = project.map(|project| encode::win_fonts(&project.objects));
        let mut script = Script {
            analyser,
            win_fonts: win_fonts.unwrap_or_default(),
        };
        let value = read(&mut script);
        let sources = script.analyser.loader.sources;
        ScriptOutcome {
            value: value.filter(|_| context.diagnostics.earlier_error().is_none()),
            diagnostics: context.diagnostics.take_sorted(&[], &sources),
            sources,
        }
    }

    pub fn device(&self) -> &'static Device {
        self.analyser.context.device()
    }

    pub fn place(&self, span: Span) -> Place {
        self.analyser.context.place(span)
    }

    pub fn error<T>(
        &self,
        code: Code,
        span: Span,
        message: impl ToString,
        hint: impl ToString,
    ) -> Option<T> {
        self.analyser.context.error(code, span, message, hint);
        None
    }

    /// Whether there have been so many errors that no more are taken.
    pub fn is_stopped(&self) -> bool {
        self.analyser.context.diagnostics.is_stopped()
    }

    pub fn values<'s>(&self, text: Line<'s>) -> Option<Vec<Expr<'s>>> {
        let report = |error| self.analyser.syntax_error(&error);
        text.parse_values().map_err(report).ok()
    }

    pub fn number(&mut self, value: &Expr) -> Option<i32> {
        self.analyser.evaluator().number(value).ok()
    }

    /// Strings, hex and single bytes, joined.
    pub fn bytes(&mut self, parts: &[Expr]) -> Option<Vec<u8>> {
        self.analyser.evaluator().data(parts).ok()
    }

    pub fn text(&mut self, parts: &[Expr]) -> Option<ScriptText> {
        let text = self.analyser.evaluator().text(parts).ok()?;
        let with_gaps = Text::from_iter(text.iter().map(|piece| match piece {
            Piece::Character { written: ' ', .. } => Piece::Byte(b' '),
            _ => piece,
        }));
        let tables = &self.analyser.environment.code_tables;
        let mut encodings = BTreeSet::new();
        for text in [&text, &with_gaps] {
            let variants = tables.variants(text).chain([text.clone()]);
            encodings.extend(variants.filter_map(|text| text.bytes().ok()));
            let fonts = self.win_fonts.iter();
            encodings.extend(fonts.filter_map(|(_, codes)| text.in_font(codes, 0, &[], true).ok()));
        }
        if encodings.is_empty() {
            // This reports the character that has no code.
            encodings.insert(self.bytes(parts)?);
        }
        let (context, size) = (self.analyser.context, encodings.iter().map(Vec::len).sum());
        context.spend(size, span_of(parts)?).ok()?;
        let written = text.written();
        Some(ScriptText { written, encodings })
    }

    /// The bytes of a command, or of text for the terminal.
    pub fn host_line(&mut self, line: Line) -> Option<Vec<u8>> {
        let line = line.trimmed();
        if !line.text.starts_with('#') {
            let values = self.values(line)?;
            let starts_with_word = line.text.starts_with(char::is_alphabetic);
            if values.is_empty() || starts_with_word {
                let message = "a command starts with `#`, and text with a quote";
                return self.error(Code::Syntax, line.span(), message, HOST_HINT);
            }
            return self.bytes(&values);
        }
        let mut tree = Tree::default();
        self.analyser.parse(line, &mut tree);
        self.command(&tree, line)
    }

    fn command(&mut self, tree: &Tree, line: Line) -> Option<Vec<u8>> {
        let analyser = &mut self.analyser;
        if let Some(error) = &tree.error {
            analyser.syntax_error(error);
            return None;
        }
        let mut command = match &tree.statement {
            Statement::Command {
                letters,
                values,
                missing_commas,
            } => {
                let after_letters = &line.text[letters.span.end() - line.start..];
                analyser.command(*letters, after_letters, values, missing_commas)
            }
            Statement::UnknownCommand { letters } => Err(analyser.unknown_command(*letters)),
            _ => return self.error(Code::Syntax, line.span(), "this is no command", HOST_HINT),
        }
        .ok()?;
        let objects = analyser.project.map(|project| &project.objects);
        let objects = objects.unwrap_or(&analyser.objects);
        encode::from_host(&mut command, objects, &self.win_fonts, analyser.context).ok()
    }
}
