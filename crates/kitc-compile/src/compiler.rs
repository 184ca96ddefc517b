//! The state of the first pass, and its walk through the files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kitc_assets::PictureOptions;
use kitc_device::{Device, KIT129};
use kitc_syntax::{Span, lines};

use crate::constants::Constants;
use crate::diagnostic::{Checked, Diagnostics, Reported};
use crate::draft::Draft;
use crate::export::Exports;
use crate::finder::Finder;
use crate::functions::Random;
use crate::paths::{WrittenPath, folder_of};
use crate::statement::{OpenMacro, PendingPictures};
use crate::text::{CodeTables, Text};
use crate::{
    Code, Diagnostic, FileId, Options, Origin, Outcome, Place, Placed, Sources, Transfer, World,
    limits,
};

/// Compiles and links the project whose main file is `source`.
pub fn compile(world: &dyn World, source: &Path, options: &Options) -> Outcome {
    let mut compiler = Compiler::new(world, source, options);
    let compilation = compiler
        .read_project()
        .ok()
        .and_then(|()| compiler.finish());
    let Compiler {
        diagnostics,
        sources,
        inputs,
        input_folders,
        ..
    } = compiler;
    let mut diagnostics = diagnostics.into_list();
    diagnostics.sort_by_cached_key(|diagnostic| {
        (
            diagnostic.place.is_none(),
            diagnostic.place.map(|place| sources.reading_order(place)),
        )
    });
    Outcome {
        compilation,
        diagnostics,
        sources,
        inputs,
        input_folders,
    }
}

/// What holds for one file and ends with it.
pub(crate) struct Scope {
    pub file: FileId,
    pub search_path: Option<Placed<WrittenPath>>,
}

/// How much of each limit is spent.
#[derive(Default)]
pub(crate) struct Spent {
    pub source_bytes: usize,
    pub includes: usize,
    pub commands: usize,
    pub content_bytes: usize,
}

pub(crate) struct Compiler<'w> {
    pub world: &'w dyn World,
    pub options: &'w Options,
    pub main_path: &'w Path,
    pub finder: Finder<'w>,
    pub sources: Sources,
    pub diagnostics: Diagnostics,
    pub inputs: BTreeSet<PathBuf>,
    pub input_folders: BTreeSet<PathBuf>,
    /// The files that the project takes from the built-in library.
    pub built_in: Vec<Placed<String>>,
    pub spent: Spent,
    pub scope: Scope,

    pub device: Option<&'static Device>,
    pub title: Vec<u8>,
    pub numbers: Constants<i32>,
    pub texts: Constants<Text>,
    pub code_tables: CodeTables,
    pub random: Random,
    pub picture_options: Option<PictureOptions>,

    pub draft: Draft,
    pub open_macro: OpenMacro,
    pub pending_pictures: PendingPictures,
    pub exports: Exports,
    pub destination: Option<Placed<PathBuf>>,
    pub transfer: Transfer,
}

impl<'w> Compiler<'w> {
    fn new(world: &'w dyn World, main_path: &'w Path, options: &'w Options) -> Self {
        let mut sources = Sources::default();
        let defines: Vec<_> = options
            .defines
            .iter()
            .map(|define| define.0.as_str())
            .collect();
        let file = sources.add("-D".into(), &defines.join("\n"), Origin::CommandLine, None);
        Self {
            world,
            options,
            main_path,
            finder: Finder::new(world),
            sources,
            diagnostics: Diagnostics::new(options.levels.clone()),
            inputs: BTreeSet::new(),
            input_folders: BTreeSet::new(),
            built_in: Vec::new(),
            spent: Spent::default(),
            scope: Scope {
                file,
                search_path: None,
            },
            device: options.device,
            title: Vec::new(),
            numbers: Constants::default(),
            texts: Constants::default(),
            code_tables: CodeTables::default(),
            random: Random::new(options.seed),
            picture_options: None,
            draft: Draft::default(),
            open_macro: OpenMacro::None,
            pending_pictures: PendingPictures::default(),
            exports: Exports::default(),
            destination: None,
            transfer: Transfer::default(),
        }
    }

    fn read_project(&mut self) -> Checked<()> {
        let defines = self.scope.file;
        let main = self.load_main()?;
        self.look_ahead_for_display(main)?;
        self.read_file(defines);
        self.read_file(main);
        Ok(())
    }

    /// Lines above the display line may need the display already, a library's include for one.
    fn look_ahead_for_display(&mut self, main: FileId) -> Checked<()> {
        let text = Arc::clone(&self.sources.file(main).text);
        if let (None, Some(model)) = (
            self.device,
            lines(&text).find_map(|line| line.display_model()),
        ) {
            self.device = Some(self.device_named(
                model.text,
                Place {
                    file: main,
                    span: model.span,
                },
            )?);
        }
        Ok(())
    }

    pub fn read_file(&mut self, file: FileId) {
        let outer = std::mem::replace(
            &mut self.scope,
            Scope {
                file,
                search_path: None,
            },
        );
        let text = Arc::clone(&self.sources.file(file).text);
        for line in lines(&text) {
            if self.diagnostics.is_stopped() {
                break;
            }
            // A faulty line is on the list of diagnostics, and the next one is read all the same.
            let _ = self.line(line);
            self.check_constant_count(line.span());
        }
        self.scope = outer;
    }

    fn check_constant_count(&mut self, line: Span) {
        if self.numbers.count() + self.texts.count() > limits::CONSTANTS {
            let message = format!("the project has more than {} constants", limits::CONSTANTS);
            let diagnostic = Diagnostic::new(Code::LimitExceeded, self.place(line), message);
            self.diagnostics
                .stop(diagnostic.hint("assign one name again, rather than a new one each time"));
        }
    }

    /// Without a display to go by, every further line would be an error.
    pub fn device_named(&mut self, name: &str, place: Place) -> Checked<&'static Device> {
        Device::named(name).map_err(|unknown| {
            let message = format!("`{name}` is not a display that kitc knows");
            self.diagnostics
                .stop(Diagnostic::new(Code::UnknownDevice, place, message).hint(unknown.hint()))
        })
    }

    /// The display. The vendor's KIT compiler has no display line, so none means a KIT.
    pub fn device(&mut self) -> &'static Device {
        self.device.get_or_insert_with(|| {
            let message = format!("the source names no display, so it is tried as a {KIT129}");
            let hint = "for another display, start it with a line such as eDIP240-7 \"title\", or pass --device";
            self.diagnostics.push(Diagnostic::new(Code::AssumedDevice, None, message).hint(hint));
            &KIT129
        })
    }

    pub fn place(&self, span: Span) -> Place {
        Place {
            file: self.scope.file,
            span,
        }
    }

    pub fn origin(&self) -> Origin {
        self.sources.file(self.scope.file).origin
    }

    /// The folder of the file being read.
    pub fn folder(&self) -> PathBuf {
        folder_of(&self.sources.file(self.scope.file).path)
    }

    /// Reports an error in the file being read.
    pub fn error(
        &mut self,
        code: Code,
        span: Span,
        message: impl Into<String>,
        hint: impl Into<String>,
    ) -> Reported {
        self.diagnostics
            .error(Diagnostic::new(code, self.place(span), message).hint(hint))
    }

    /// Counts bytes that the project holds in memory, so that no source can exhaust it.
    pub fn spend(&mut self, bytes: usize, place: Place) -> Checked<()> {
        self.spent.content_bytes += bytes;
        if self.spent.content_bytes <= limits::CONTENT_SIZE {
            return Ok(());
        }
        let limit = limits::in_mib(limits::CONTENT_SIZE);
        let message = format!(
            "the project's text and assets pass {limit} here, far more than any display holds"
        );
        Err(self
            .diagnostics
            .stop(Diagnostic::new(Code::LimitExceeded, place, message).hint("store less")))
    }
}
