//! Reads what a command works on: a source, with the options that all commands share, or an image.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use kitc_assets::font::FontRename;
use kitc_compile::{
    Analysis, AssetCache, Code, Compilation, Define, LayoutChoice, Levels, Options, Outcome,
    Severity, analyse,
};
use kitc_device::{Device, Firmware};
use kitc_link::{Image, LinkOptions, Program, ReadError, SlotOrder, UploadFile};

use crate::error::CliError;
use crate::failure::Failure;
use crate::host::watch::Watcher;
use crate::host::world::Disk;
use crate::host::{files, terminal};
use crate::layout_file::layout_for;
use crate::options::{parse_device, parse_folder, parse_warning};
use crate::report::{self, MessageFormat, Warning};

/// Twice what the largest display's upload file can reach.
pub const UPLOAD_FILE_SIZE: usize = 32 << 20;
/// In characters. Even at four bytes each, a file name has room for them and an ending.
const STARTER_NAME_LENGTH: usize = 56;
const OLD_STARTER_NAME: &str = "main.kmc";

#[derive(clap::Args, Clone, Debug, Default)]
#[command(next_help_heading = "Source options")]
pub struct SourceArgs {
    /// The display, in place of the one that the source names
    #[arg(long, value_name = "NAME", value_parser = parse_device)]
    pub device: Option<&'static Device>,
    /// Set a constant, in place of the source's first assignment to it
    #[arg(short = 'D', long = "define", value_name = "NAME=VALUE")]
    pub defines: Vec<Define>,
    /// Look here for files that are not where the source says, before the built-in library
    #[arg(long = "library", value_name = "DIR", value_parser = parse_folder)]
    pub libraries: Vec<PathBuf>,
    /// Look here for a WinFont's font, before the installed ones
    #[arg(long = "font-dir", value_name = "DIR", value_parser = parse_folder)]
    pub font_dirs: Vec<PathBuf>,
    /// Use font B where a WinFont names font A
    #[arg(long, value_name = "A=B")]
    pub font_map: Vec<FontRename>,
    /// Another sequence for RANDOM
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    pub seed: u64,
    /// Warn of commands newer than this firmware, such as 1.2
    #[arg(long, value_name = "VERSION")]
    pub firmware: Option<Firmware>,
    /// The display has a memory extension fitted
    #[arg(long)]
    pub extended_memory: bool,
    /// The memory layout that `kitc learn` wrote [default: kitc-layout.toml beside the input]
    #[arg(long, value_name = "FILE", conflicts_with = "slots")]
    pub layout: Option<PathBuf>,
    /// An eDIPTFT's directory slots, as `kitc probe` prints them
    #[arg(long, value_name = "ORDER")]
    pub slots: Option<SlotOrder>,
    /// Switch a warning or note off
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = parse_warning)]
    pub allow: Vec<Code>,
    /// Make a warning or note an error
    #[arg(long, value_name = "NAME", value_delimiter = ',', value_parser = parse_warning)]
    pub deny: Vec<Code>,
    /// Make every warning an error
    #[arg(long)]
    pub deny_warnings: bool,
    /// How errors and warnings are printed
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t)]
    pub message_format: MessageFormat,
    #[arg(skip)]
    is_for_playing: bool,
}

/// A source that compiled.
pub struct Project {
    pub compilation: Compilation,
    pub inputs: BTreeSet<PathBuf>,
    pub input_folders: BTreeSet<PathBuf>,
}

/// The input of a command that takes either a source or an upload file.
pub enum Input {
    Source(Box<Project>),
    Upload { path: PathBuf, file: UploadFile },
}

impl SourceArgs {
    /// Compiles and prints nothing. It is for a command that compiles once.
    pub fn compile(&self, source: &Path) -> Outcome {
        let (analysis, outcome) = self.analyse(source);
        // Freeing a long source takes a tenth of its build, so that is left to the system.
        std::mem::forget(analysis);
        outcome
    }

    /// Like [`Self::compile`], with a watcher that says when to compile again.
    pub fn compile_watched(&self, source: &Path) -> (Outcome, Watcher) {
        let (_, outcome, watcher) = self.analyse_watched(source);
        (outcome, watcher)
    }

    /// Like [`Self::compile`], with the analysis that was built from.
    pub fn analyse(&self, source: &Path) -> (Analysis, Outcome) {
        let options = self.options();
        let analysis =
            kitc_compile::analyse(&self.world(), source, &options, &AssetCache::disabled());
        let outcome = kitc_compile::build(&analysis, &options);
        (analysis, outcome)
    }

    pub fn analyse_watched(&self, source: &Path) -> (Analysis, Outcome, Watcher) {
        Watcher::compile(&self.world(), source, &self.options())
    }

    /// The program before it is linked in any layout, and the files that it was read from. Prints
    /// only the errors, since no warning changes a byte.
    pub fn unlinked(&self, source: &Path) -> Result<(Program, BTreeSet<PathBuf>), Failure> {
        let options = Options {
            layout: LayoutChoice::BuiltIn,
            ..self.options()
        };
        let analysis = analyse(&self.world(), source, &options, &AssetCache::disabled());
        let mut outcome = analysis.outcome();
        (outcome.diagnostics).retain(|own| own.severity == Severity::Error);
        self.print_diagnostics(source, &mut outcome, true);
        let program = analysis
            .program()
            .filter(|_| outcome.diagnostics.is_empty());
        Ok((program.ok_or(Failure::Reported)?, outcome.inputs))
    }

    pub fn layout_choice(&self) -> LayoutChoice {
        LayoutChoice::of(self.layout.as_deref(), self.slots.is_some())
    }

    /// Passes over a provisional or partly unseen layout, which matters only to a real display's memory.
    pub fn for_playing(&self) -> Self {
        let mut options = self.clone();
        options.allow.push(Code::ProvisionalLayout);
        options.is_for_playing = true;
        options
    }

    pub fn world(&self) -> Disk {
        Disk::new(&self.font_dirs, &self.font_map)
    }

    pub fn levels(&self) -> Levels {
        Levels {
            allowed: self.allow.iter().copied().collect(),
            denied: self.deny.iter().copied().collect(),
            deny_warnings: self.deny_warnings,
        }
    }

    /// Prints the warnings that are not allowed, and fails if one is denied.
    pub fn warn(&self, warnings: impl IntoIterator<Item = Warning>) -> Result<(), Failure> {
        let levels = self.levels();
        let mut verdict = Ok(());
        for warning in warnings {
            let Some(severity) = levels.severity(warning.code()) else {
                continue;
            };
            terminal::eprint(warning.render(severity, self.message_format, terminal::has_colour()));
            if severity == Severity::Error {
                verdict = Err(Failure::Reported);
            }
        }
        verdict
    }

    pub fn options(&self) -> Options {
        Options {
            device: self.device,
            defines: self.defines.clone(),
            libraries: self.libraries.clone(),
            seed: self.seed,
            firmware: self.firmware,
            levels: self.levels(),
            layout: self.layout_choice(),
            is_for_playing: self.is_for_playing,
            link: LinkOptions {
                layout: None,
                slots: self.slots.unwrap_or_default(),
                extended_memory: self.extended_memory,
            },
        }
    }

    /// Prints the diagnostics, without the notes if `quiet`, and fails if one is an error.
    pub fn report(
        &self,
        source: &Path,
        mut outcome: Outcome,
        quiet: bool,
    ) -> Result<Project, Failure> {
        self.print_diagnostics(source, &mut outcome, quiet);
        Ok(Project {
            compilation: outcome.compilation.ok_or(Failure::Reported)?,
            inputs: outcome.inputs,
            input_folders: outcome.input_folders,
        })
    }

    fn print_diagnostics(&self, source: &Path, outcome: &mut Outcome, quiet: bool) {
        outcome
            .diagnostics
            .retain(|diagnostic| !quiet || diagnostic.severity != Severity::Note);
        terminal::eprint(report::diagnostics(
            outcome,
            source,
            self.message_format,
            terminal::has_colour(),
        ));
    }

    /// Compiles the source, or the folder's only one, and prints its errors and warnings.
    pub fn project(&self, source: Option<&Path>) -> Result<Project, Failure> {
        let source = default_source(source)?;
        self.report(&source, self.compile(&source), true)
    }

    /// Fails if `-D` or `--device` would be without effect, because the only input is built already.
    pub fn refuse_changes_to_image(&self, path: Option<&Path>) -> Result<(), Failure> {
        let asks_for_change = !self.defines.is_empty() || self.device.is_some();
        let Some(path) = path.filter(|path| asks_for_change && is_upload_file(path)) else {
            return Ok(());
        };
        if !self.defines.is_empty() {
            return Err(built_already("-D", path));
        }
        let own = || read_upload_file(path, &self.layout_choice()).ok()?.device();
        match self.device.and_then(|named| Some((own()?, named))) {
            Some((own, named)) if own != named => {
                Err(CliError::ImageForOtherModel(path, own, named).into())
            }
            _ => Ok(()),
        }
    }

    /// For an upload file that is passed on as it is, so that `--slots` would be without effect.
    pub fn refuse_slots_for(&self, image: &Path) -> Result<(), Failure> {
        match self.slots {
            Some(_) => Err(built_already("--slots", image)),
            None => Ok(()),
        }
    }

    /// Like [`Self::project`], but the file may be an upload file.
    pub fn input(&self, path: Option<&Path>) -> Result<Input, Failure> {
        Ok(self.analysed_input(path)?.0)
    }

    /// Like [`Self::input`], with the analysis of a source.
    pub fn analysed_input(
        &self,
        path: Option<&Path>,
    ) -> Result<(Input, Option<Analysis>), Failure> {
        if let Some(path) = path.filter(|path| is_upload_file(path)) {
            let (path, file) = (
                path.to_owned(),
                read_upload_file(path, &self.layout_choice())?,
            );
            return Ok((Input::Upload { path, file }, None));
        }
        let source = default_source(path)?;
        let (analysis, outcome) = self.analyse(&source);
        let project = self.report(&source, outcome, true)?;
        Ok((Input::Source(Box::new(project)), Some(analysis)))
    }
}

fn built_already(option: &str, image: &Path) -> Failure {
    let image = image.display();
    Failure::usage(format!(
        "{option} cannot change {image}, which is built already"
    ))
    .help(format!("name its source, or leave {option} out"))
}

impl Input {
    /// Fails for a damaged upload file, and for one whose layout is not known.
    pub fn image(&self) -> Result<Image, Failure> {
        match self {
            Self::Source(project) => Ok(project.compilation.image.clone()),
            Self::Upload { path, file } => file.image().map_err(|error| bad_image(path, &error)),
        }
    }

    /// An upload file is read by `slots`, if they are given.
    pub fn program(&self, slots: Option<SlotOrder>) -> Result<Program, Failure> {
        match self {
            Self::Source(project) => Ok(project.compilation.program.clone()),
            Self::Upload { path, file } => file
                .program_by(slots)
                .map_err(|error| bad_image(path, &error)),
        }
    }

    /// The files that it was read from.
    pub fn files(&self) -> BTreeSet<PathBuf> {
        match self {
            Self::Source(project) => project.inputs.clone(),
            Self::Upload { path, .. } => BTreeSet::from([path.clone()]),
        }
    }
}

/// The file named, or the only `.kmc` in the folder named or in the current one.
pub fn default_source(named: Option<&Path>) -> Result<PathBuf, Failure> {
    let folder = match named {
        Some(path) if !path.is_dir() => return Ok(starter_for(path).unwrap_or(path.to_owned())),
        other => other.unwrap_or(Path::new("")),
    };
    let listed = Path::new(".").join(folder);
    let entries =
        std::fs::read_dir(&listed).map_err(|error| Failure::cannot_read(&listed, &error))?;
    let paths = entries
        .flatten()
        .map(|entry| folder.join(entry.file_name()));
    let is_hidden = |path: &Path| {
        path.file_name()
            .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    let mut sources: Vec<_> = paths
        .filter(|path| has_extension(path, "kmc") && !is_hidden(path) && path.is_file())
        .collect();
    sources.sort();
    let folder = named.map_or("this folder".to_owned(), |folder| {
        folder.display().to_string()
    });
    match &sources[..] {
        [only] => Ok(only.clone()),
        [] => Err(Failure::usage(format!("there is no .kmc file in {folder}"))
            .help("name one, or start a project with `kitc new`")),
        several => {
            let names: Vec<_> = several
                .iter()
                .map(|path| path.display().to_string())
                .collect();
            Err(
                Failure::usage(format!("there are several .kmc files in {folder}"))
                    .help(format!("name one of {}", names.join(", "))),
            )
        }
    }
}

/// Where `kitc new` puts the source. It is named after the folder, and is never a hidden file.
pub fn starter_path(folder: &Path) -> PathBuf {
    let real = files::real_path(folder);
    let name = real.file_name().unwrap_or_default().to_string_lossy();
    // A leading dash would read as an option, and Windows allows none of these signs.
    let name = name
        .trim_start_matches(['.', '-'])
        .replace(|c: char| c.is_control() || r#"<>:"\|?*"#.contains(c), "_");
    let stem: String = name.chars().take(STARTER_NAME_LENGTH).collect();
    folder.join(if stem.is_empty() {
        OLD_STARTER_NAME.to_owned()
    } else {
        format!("{stem}.kmc")
    })
}

/// The source that a missing `main.kmc` stands for, since scripts know that of `kitc new` by this name.
fn starter_for(named: &Path) -> Option<PathBuf> {
    let is_missing = named.ends_with(OLD_STARTER_NAME) && named.symlink_metadata().is_err();
    let folder = named.parent().filter(|_| is_missing)?;
    Some(starter_path(folder)).filter(|source| source.is_file())
}

pub fn read_upload_file(path: &Path, choice: &LayoutChoice) -> Result<UploadFile, Failure> {
    let bytes = files::read(path, UPLOAD_FILE_SIZE)?;
    let layout = layout_for(path, &bytes, choice)?;
    UploadFile::parse_in(bytes, layout.as_ref()).map_err(|error| {
        if has_extension(path, "kmc") {
            CliError::SourceAsImage(path).into()
        } else {
            bad_image(path, &error)
        }
    })
}

pub fn bad_image(path: &Path, error: &ReadError) -> Failure {
    CliError::BadImage(path, error).into()
}

/// The extension decides. A file with an unknown extension is judged by its content.
pub fn is_upload_file(path: &Path) -> bool {
    has_extension(path, "df")
        || has_extension(path, "eep")
        || (!is_source(path) && read_upload_file(path, &LayoutChoice::BuiltIn).is_ok())
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension()
        .is_some_and(|own| own.eq_ignore_ascii_case(extension))
}

pub fn is_source(path: &Path) -> bool {
    has_extension(path, "kmc") || has_extension(path, "kmi")
}
