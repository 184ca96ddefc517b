//! The first step: reads the lines in order, and hands each to the part that it concerns.
//!
//! When all are read, it follows the macros' calls to learn which font and orientation each
//! command meets. With that it fills the `TextFont`s, encodes text, and looks for mistakes.

mod command;
mod directive;
mod object;
mod recovery;
mod script;
mod translations;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use kitc_assets::Rgb;
use kitc_device::Device;
use kitc_link::Layout;
use kitc_syntax::{
    Expr, ExprKind, Line, Name, Span, Statement, SyntaxError, SyntaxErrorKind, Tree, lines, span_of,
};

pub use self::command::object_named;
pub use self::script::{CommandLine, Script, ScriptOutcome, ScriptText, compile_command};
use crate::context::Context;
use crate::diagnostic::{Checked, Reported};
use crate::environment::Environment;
use crate::evaluator::Evaluator;
use crate::export::{ExportOptions, ExportRequests};
use crate::flow::Flow;
use crate::fonts::fill_text_fonts;
use crate::layout::LayoutFile;
use crate::loader::Loader;
use crate::macro_item::MacroItem;
use crate::pictures::PictureConverter;
use crate::{
    Analysis, AssetCache, Code, DefinitionId, FileId, Function, Objects, Options, Origin, Place,
    Placed, Transfer, World, code_pages, encode, limits, lint,
};

/// Analyses the project whose main file is `source`. No error ends it, short of a passed limit.
pub fn analyse(
    world: &dyn World,
    source: &Path,
    options: &Options,
    cache: &AssetCache,
) -> Analysis {
    let context = &Context::new(options);
    let mut analyser = Analyser::new(context, world, source, options, cache);
    analyser.layout_file = LayoutFile::read(context, world, &options.layout, source);
    if analyser.read_project(source).is_ok() {
        analyser.check();
    }
    let (mut loader, output) = (analyser.loader, analyser.output);
    let layout = analyser.layout_file.and_then(|file| {
        loader.inputs.insert(file.path.clone());
        file.for_device(context.device.get()?, context)
    });
    let mut diagnostics = context.diagnostics.take_sorted(&[], &loader.sources);
    code_pages::explain(&mut diagnostics, &loader.legacy_sources, &loader.sources);
    Analysis {
        is_complete: context.diagnostics.earlier_error().is_none(),
        diagnostics,
        sources: loader.sources,
        inputs: loader.inputs,
        input_folders: loader.input_folders,
        device: context.device.get(),
        layout,
        title: output.title,
        code_table: analyser.environment.code_tables.codes_in_force(),
        constants: analyser.environment.constants(),
        scope: analyser.environment.into_scope(),
        objects: analyser.objects,
        index: context.index.take(),
        destination: output.destination,
        transfer: output.transfer,
        exports: analyser.exports,
    }
}

struct Analyser<'c> {
    context: &'c Context,
    options: &'c Options,
    cache: &'c AssetCache,
    loader: Loader<'c>,
    environment: Environment<'c>,
    pictures: PictureConverter<'c>,
    /// The colour that `SmoothText` has set.
    smooth_text: Option<Rgb>,
    layout_file: Option<LayoutFile>,
    objects: Objects,
    /// The finished project, while a script is read against it.
    project: Option<&'c Analysis>,
    /// Where commands go. A macro stays open up to the next one, across includes.
    open_macro: Option<DefinitionId>,
    /// Its lines so far. They move to a list of just their size when it is closed.
    open_items: Vec<MacroItem>,
    statement_count: usize,
    output: Output,
    exports: ExportRequests,
}

/// What the source says about the files that a build writes, and where they go.
#[derive(Default)]
struct Output {
    title: Vec<u8>,
    destination: Option<Placed<PathBuf>>,
    transfer: Transfer,
    exports: ExportOptions,
}

impl<'c> Analyser<'c> {
    fn new(
        context: &'c Context,
        world: &'c dyn World,
        source: &Path,
        options: &'c Options,
        cache: &'c AssetCache,
    ) -> Self {
        Self {
            context,
            options,
            cache,
            loader: Loader::new(context, world, &options.libraries),
            environment: Environment::new(context, options.seed),
            pictures: PictureConverter::new(context, cache),
            smooth_text: None,
            layout_file: None,
            objects: Objects::default(),
            project: None,
            open_macro: None,
            open_items: Vec::new(),
            statement_count: 0,
            output: Output::default(),
            exports: ExportRequests {
                main_path: source.to_owned(),
                list: Vec::new(),
            },
        }
    }

    fn evaluator(&mut self) -> Evaluator<'_, 'c> {
        let objects = self.project.map(|project| &project.objects);
        Evaluator::new(&mut self.environment, objects.unwrap_or(&self.objects))
    }

    fn read_project(&mut self, source: &Path) -> Checked<()> {
        let defines = self.options.defines.iter().map(|define| &*define.0);
        let text = defines.collect::<Vec<_>>().join("\n").into();
        let sources = &mut self.loader.sources;
        let defines = sources.add("-D".into(), text, Origin::CommandLine, None);
        let main = self.loader.load_main(source)?;
        // Lines above the display line may need the display already, a library's include for one.
        if self.options.device.is_none()
            && let Some(model) =
                lines(&self.loader.sources.file(main).text).find_map(Line::display_model)
        {
            self.context.file.set(main);
            self.context.device.set(Some(self.device_named(model)?));
        }
        self.read_file(defines);
        self.read_file(main);
        self.close_macro();
        self.environment
            .point_at_later_assignments(&self.loader.sources);
        self.pictures.convert_pending(&mut self.objects);
        self.context.diagnostics.unless_stopped()
    }

    fn check(&mut self) {
        let flow = Flow::new(&self.objects, self.context.device());
        fill_text_fonts(&mut self.objects, &flow, self.context);
        encode::run(&mut self.objects, &flow, self.context);
        lint::run(&self.objects, &flow, self.options.firmware, self.context);
        if self.context.diagnostics.earlier_error().is_none() {
            self.loader.note_built_in_files();
        }
        if !self.objects.losses.file {
            self.environment.warn_of_unused_defines();
        }
    }

    fn read_file(&mut self, file: FileId) {
        let source = self.loader.sources.file(file);
        let text = Arc::clone(&source.text);
        let outer_file = self.context.file.replace(file);
        let outer_origin = self.context.origin.replace(source.origin);
        let outer_search_path = self.loader.search_path.take();
        let mut tree = Tree::default();
        for line in lines(&text) {
            let line = line.trimmed();
            // A stop has been reported, and the file that includes this one meets it too.
            if self.context.diagnostics.is_stopped() {
                break;
            }
            if !line.text.is_empty() && !line.text.starts_with(';') {
                self.line(line, &mut tree);
            }
        }
        self.context.file.set(outer_file);
        self.context.origin.set(outer_origin);
        self.loader.search_path = outer_search_path;
    }

    /// `tree` is that of the line before, whose memory is used again.
    fn line<'s>(&mut self, line: Line<'s>, tree: &mut Tree<'s>) {
        if line.text.len() > limits::LINE_LENGTH && line.text.trim_end().len() > limits::LINE_LENGTH
        {
            let message = format!(
                "this line is longer than {}",
                limits::in_mib(limits::LINE_LENGTH)
            );
            let start = Span::new(line.start, line.start);
            self.context
                .error(Code::LimitExceeded, start, message, "split it");
            return self.lose_file(start);
        }
        self.parse(line, tree);
        let progress = self.progress();
        if let Err(reported) = self.statement(tree, line) {
            self.recover(tree, line, progress, reported);
        }
        if self.environment.constant_count() > limits::CONSTANTS {
            let message = format!("the project has more than {} constants", limits::CONSTANTS);
            let hint = "assign one name again, rather than a new one each time";
            self.context.stop_at_limit(line.span(), message, hint);
        }
    }

    fn parse<'s>(&self, line: Line<'s>, tree: &mut Tree<'s>) {
        line.parse_statement(tree, |rest| self.context.device().count_letters(rest));
    }

    fn syntax_error(&self, error: &SyntaxError) -> Reported {
        let code = match error.kind {
            SyntaxErrorKind::TypographicQuote(_) => Code::TypographicQuote,
            SyntaxErrorKind::TooDeep => Code::LimitExceeded,
            _ => Code::Syntax,
        };
        let kind = &error.kind;
        self.context.error(code, error.span, kind, kind.hint())
    }

    fn statement(&mut self, tree: &Tree, line: Line) -> Checked<()> {
        if let Some(error) = &tree.error {
            return Err(self.syntax_error(error));
        }
        if self.pictures.is_full()
            || (self.pictures.has_pending() && measures_pictures(&tree.statement))
        {
            self.pictures.convert_pending(&mut self.objects);
        }
        match &tree.statement {
            Statement::Empty => Ok(()),
            Statement::Display { model, title } => self.display_line(*model, title),
            Statement::Command {
                letters,
                values,
                missing_commas,
            } => {
                let after_letters = &line.text[letters.span.end() - line.start..];
                let command = self.command(*letters, after_letters, values, missing_commas)?;
                let span = command.place.span;
                self.add_item(MacroItem::Command(command), span)
            }
            Statement::UnknownCommand { letters } => Err(self.unknown_command(*letters)),
            Statement::Directive { keyword, values } => self.directive(*keyword, values),
            Statement::Assignments(values) => {
                let outcomes = values
                    .iter()
                    .map(|value| self.evaluator().number(value).map(drop));
                outcomes.reduce(Result::and).unwrap_or(Ok(()))
            }
            Statement::TextConstant { name, parts } => {
                let text = self.evaluator().text(parts);
                self.environment.define_text(*name, text).map(drop)
            }
            Statement::CodeMapping { characters, codes } => {
                self.evaluator().map_codes(*characters, codes)
            }
        }
    }

    /// Without a display to go by, every further line would be an error.
    fn device_named(&self, name: Name) -> Checked<&'static Device> {
        Device::named(name.text).map_err(|unknown| {
            let message = format!("`{}` is not a display that kitc knows", name.text);
            self.context
                .stop(Code::UnknownDevice, name.span, message, &unknown.hint())
        })
    }

    fn display_line(&mut self, model: Name, title: &[Expr]) -> Checked<()> {
        if self.options.device.is_none() {
            let named = self.device_named(model)?;
            let device = self.context.device.get().unwrap_or(named);
            self.context.device.set(Some(device));
            if device != named {
                let message = format!(
                    "this names the {named}, but the project is being built for the {device}"
                );
                let hint = "name one display, in the first line of the main file";
                return Err(self
                    .context
                    .error(Code::UnknownDevice, model.span, message, hint));
            }
        }
        match span_of(title) {
            Some(span) => self.set_title(title, self.context.place(span)),
            None => Ok(()),
        }
    }

    fn set_title(&mut self, title: &[Expr], place: Place) -> Checked<()> {
        self.output.title = self.evaluator().bytes(title)?;
        let length = self.output.title.len();
        let chosen = self
            .layout_file
            .as_ref()
            .and_then(|file| file.layout.as_ref());
        let layout = Layout::choose(chosen, self.context.device());
        // The size of a learnt field is only the least that the display keeps.
        let field = layout
            .header
            .title
            .filter(|_| layout.longest_title.is_none());
        if let Some(kept) = field.map(|field| field.size).filter(|&kept| length > kept) {
            let message =
                format!("the title has {length} characters, and the display keeps {kept}");
            self.context
                .warn(Code::TitleTooLong, place, message, "shorten it");
        }
        // Inferred: the upload file has the title amid its own commands in ASCII form.
        let is_command = |pair: &[u8]| pair[0] == b'#' && pair[1].is_ascii_alphabetic();
        if self.output.title.windows(2).any(is_command) {
            let message = "the display may take this `#` for a command while it is flashed";
            self.context
                .warn(Code::CommandInTitle, place, message, "leave the `#` out");
        }
        Ok(())
    }
}

fn measures_pictures(statement: &Statement) -> bool {
    let mut measures = false;
    statement.walk(|expr| {
        if let ExprKind::Function(name, _) = expr.kind {
            measures |= Function::named(name.text).is_some_and(Function::measures_pictures);
        }
    });
    measures
}
