//! The library's API: a build from `build.rs`.

use std::fmt;
use std::path::{Path, PathBuf};

use kitc_assets::font::FontRename;
use kitc_compile::{LayoutChoice, Options, Severity};
use kitc_export::{Driver, Language, Sheet};

use crate::error::CliError;
use crate::failure::Failure;
use crate::host::files::Staging;
use crate::host::keep::Outputs;
use crate::host::terminal;
use crate::host::world::Disk;
use crate::options::{default_upload_file, parse_device, parse_folder, parse_warning};
use crate::report::{self, MessageFormat};

/// One project to build. Each method stands for the option of `kitc build` with the same name.
#[derive(Clone, Debug)]
#[must_use = "nothing is built until `run` is called"]
pub struct Build {
    source: PathBuf,
    out_dir: Option<PathBuf>,
    options: Options,
    font_dirs: Vec<PathBuf>,
    font_map: Vec<FontRename>,
    has_driver: bool,
    /// The first option that was wrong. [`Build::run`] reports it.
    mistake: Option<String>,
}

/// The files of a finished build.
#[derive(Clone, Debug)]
pub struct Built {
    upload_file: PathBuf,
    rust_module: PathBuf,
}

/// Why a build failed. `Display` and `Debug` both give the diagnostics as `kitc build` prints
/// them, so that returning it from `main` reads well.
pub struct Error(String);

impl Build {
    /// `source` is the main `.kmc` file. A relative path starts at the package's folder.
    pub fn new(source: impl AsRef<Path>) -> Self {
        Self {
            source: source.as_ref().to_owned(),
            out_dir: None,
            options: Options::default(),
            font_dirs: Vec::new(),
            font_map: Vec::new(),
            has_driver: false,
            mistake: None,
        }
    }

    /// Where the files go. The default is Cargo's `OUT_DIR`. In any other folder, a file that kitc
    /// did not write is kept under another name before it is replaced, as `kitc build` does.
    pub fn out_dir(mut self, folder: impl AsRef<Path>) -> Self {
        self.out_dir = Some(folder.as_ref().to_owned());
        self
    }

    /// `--device NAME`
    pub fn device(self, name: &str) -> Self {
        self.with(name, parse_device(name), |build, device| {
            build.options.device = Some(device)
        })
    }

    /// `-D NAME=VALUE`
    pub fn define(self, name: &str, value: impl fmt::Display) -> Self {
        let text = format!("{name}={value}");
        self.with(&text, text.parse(), |build, define| {
            build.options.defines.push(define)
        })
    }

    /// `--library DIR`
    pub fn library(self, folder: impl AsRef<Path>) -> Self {
        let text = folder.as_ref().to_string_lossy();
        self.with(&text, parse_folder(&text), |build, folder| {
            build.options.libraries.push(folder)
        })
    }

    /// `--font-dir DIR`
    pub fn font_dir(self, folder: impl AsRef<Path>) -> Self {
        let text = folder.as_ref().to_string_lossy();
        self.with(&text, parse_folder(&text), |build, folder| {
            build.font_dirs.push(folder)
        })
    }

    /// `--font-map "FROM=TO"`
    pub fn font_map(self, from: &str, to: &str) -> Self {
        let text = format!("{from}={to}");
        self.with(&text, text.parse(), |build, rename| {
            build.font_map.push(rename)
        })
    }

    /// `--layout FILE`. Without it, a `kitc-layout.toml` beside the source is used.
    pub fn layout(mut self, file: impl AsRef<Path>) -> Self {
        self.options.layout = LayoutChoice::Named(file.as_ref().to_owned());
        self
    }

    /// `--slots ORDER`
    pub fn slots(self, order: &str) -> Self {
        self.with(order, order.parse(), |build, slots| {
            build.options.link.slots = slots;
            if build.options.layout == LayoutChoice::Beside {
                build.options.layout = LayoutChoice::BuiltIn;
            }
        })
    }

    /// `--extended-memory`
    pub fn extended_memory(mut self) -> Self {
        self.options.link.extended_memory = true;
        self
    }

    /// `--allow NAME`
    pub fn allow(self, warning: &str) -> Self {
        self.with(warning, parse_warning(warning), |build, code| {
            build.options.levels.allowed.insert(code);
        })
    }

    /// `--deny-warnings`
    pub fn deny_warnings(mut self) -> Self {
        self.options.levels.deny_warnings = true;
        self
    }

    /// Writes the Rust driver too, as `kitc export --driver rust` does. For `panel.kmc` its main
    /// file is `panel_driver/mod.rs` in the output folder.
    pub fn driver(mut self) -> Self {
        self.has_driver = true;
        self
    }

    /// Builds the project, tells Cargo which files to watch, and passes warnings on to it.
    ///
    /// The upload file, the Rust module and any exports go to the output folder under their usual
    /// names; nothing is written beside the source.
    ///
    /// # Errors
    ///
    /// If an option is wrong, the project has errors, or a file cannot be written.
    pub fn run(self) -> Result<Built, Error> {
        if let Some(mistake) = self.mistake {
            return Err(Error(mistake));
        }
        let cargo_dir = std::env::var_os("OUT_DIR").map(PathBuf::from);
        let out_dir = self.out_dir.or(cargo_dir.clone());
        let out_dir = out_dir.ok_or_else(|| {
            Error("OUT_DIR is not set: outside a build script, call `out_dir`".to_owned())
        })?;
        let disk = Disk::new(&self.font_dirs, &self.font_map);
        let mut outcome = kitc_compile::compile(&disk, &self.source, &self.options);
        for path in outcome.inputs.iter().chain(&outcome.input_folders) {
            terminal::print(format_args!(
                "cargo:rerun-if-changed={}\n",
                path.display().to_string().replace('\n', " ")
            ))?;
        }
        outcome
            .diagnostics
            .retain(|diagnostic| diagnostic.severity != Severity::Note);
        let diagnostics = |format| report::diagnostics(&outcome, &self.source, format, false);
        let Some(compilation) = &outcome.compilation else {
            return Err(Error(diagnostics(MessageFormat::Human)));
        };
        for warning in diagnostics(MessageFormat::Short).lines() {
            terminal::print(format_args!("cargo:warning={warning}\n"))?;
        }

        let in_out_dir = |path: &Path| out_dir.join(path.file_name().unwrap_or_default());
        let upload_file = in_out_dir(&default_upload_file(&self.source, compilation));
        let mut files = Vec::new();
        for export in &compilation.exports {
            files.push((in_out_dir(&export.path), export.bytes.clone()));
        }
        files.push((upload_file.clone(), compilation.image.upload_file()));
        let rust_module = in_out_dir(&self.source).with_extension("rs");
        let module = Sheet::of_source(compilation).write(Language::Rust, "", &self.source);
        files.push((rust_module.clone(), module.into_bytes()));
        if self.has_driver {
            let mut name = self.source.file_stem().unwrap_or_default().to_owned();
            name.push("_driver");
            let folder = out_dir.join(name);
            let written = Driver::new(compilation, &self.source)
                .map_err(|error| Failure::from(CliError::BadImage(&upload_file, &error)))?
                .in_rust();
            for file in written {
                files.push((folder.join(file.name), file.text.into_bytes()));
            }
        }
        write(
            &files,
            cargo_dir.is_some_and(|folder| out_dir.starts_with(folder)),
        )?;
        Ok(Built {
            upload_file,
            rust_module,
        })
    }

    fn with<T, E: fmt::Display>(
        mut self,
        text: &str,
        parsed: Result<T, E>,
        set: impl FnOnce(&mut Self, T),
    ) -> Self {
        match parsed {
            Ok(value) => set(&mut self, value),
            Err(error) => drop(
                self.mistake
                    .get_or_insert(format!("invalid option `{text}`: {error}")),
            ),
        }
        self
    }
}

/// Cargo's own folder holds nothing of the user's, so there kitc neither keeps nor records files.
fn write(files: &[(PathBuf, Vec<u8>)], in_cargo_dir: bool) -> Result<(), Failure> {
    if in_cargo_dir {
        let mut staging = Staging::default();
        files
            .iter()
            .try_for_each(|(path, bytes)| staging.add(path, bytes))?;
        return staging.commit();
    }
    let mut outputs = Outputs::default();
    files
        .iter()
        .try_for_each(|(path, bytes)| outputs.add(path, bytes))?;
    for kept in outputs.commit()? {
        let message = kept.to_string().replace('\n', " ");
        terminal::print(format_args!("cargo:warning={message}\n"))?;
    }
    Ok(())
}

impl Built {
    /// The `.DF` or `.EEP` file.
    pub fn upload_file(&self) -> &Path {
        &self.upload_file
    }

    /// The project's constants and macro numbers, as `kitc export` writes them: the source's name
    /// with `.rs`.
    pub fn rust_module(&self) -> &Path {
        &self.rust_module
    }
}

#[doc(hidden)]
impl From<Failure> for Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Error(problem) | Failure::Usage(problem) => {
                Self(report::problem(&problem, MessageFormat::Human, false))
            }
            Failure::Reported => Self("the build failed".to_owned()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.trim_end())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the display project did not build\n{self}")
    }
}

impl std::error::Error for Error {}
