//! Loads the files that a source names, and says why when it cannot.

use std::io;
use std::path::{Path, PathBuf};

use kitc_assets::font::Font;
use kitc_syntax::{Span, decode, fold_name};

use crate::compiler::Compiler;
use crate::diagnostic::{Checked, Reported, did_you_mean};
use crate::finder::Found;
use crate::paths::WrittenPath;
use crate::{Code, Diagnostic, FileId, Origin, Place, Placed, limits};

/// What stands between `<` and `>`, and where.
#[derive(Clone, Copy)]
pub(crate) struct FileName<'s> {
    pub text: &'s str,
    pub span: Span,
}

pub(crate) struct LoadedFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    pub origin: Origin,
    pub named_at: Option<Place>,
}

impl Compiler<'_> {
    pub fn load_main(&mut self) -> Checked<FileId> {
        let bytes = self.read(self.main_path, limits::SOURCE_SIZE, None)?;
        let main = self.add_source(&LoadedFile {
            path: self.main_path.to_owned(),
            bytes,
            origin: Origin::Project,
            named_at: None,
        })?;
        // What a failed save leaves behind would build to an image that wipes the display.
        if self.sources.file(main).text.trim().is_empty() {
            let message = format!("{} is empty", self.main_path.display());
            let hint = "a source starts with its display, such as eDIP240-7 \"title\"; `kitc new` writes one";
            let diagnostic = Diagnostic::new(Code::Syntax, None, message).hint(hint);
            return Err(self.diagnostics.error(diagnostic));
        }
        Ok(main)
    }

    /// The one file of this name.
    pub fn load_one(&mut self, name: FileName, limit: usize) -> Checked<LoadedFile> {
        match <[_; 1]>::try_from(self.load(name, limit)?) {
            Ok([file]) => Ok(file),
            Err(files) => {
                let message = format!(
                    "<{}> names {} files, and one is due here",
                    name.text,
                    files.len()
                );
                Err(self.error(
                    Code::WrongValueType,
                    name.span,
                    message,
                    "write the digits in place of each `?`",
                ))
            }
        }
    }

    /// The file of this name, or the files of a numbered sequence.
    pub fn load(&mut self, name: FileName, limit: usize) -> Checked<Vec<LoadedFile>> {
        self.diagnostics.unless_stopped()?;
        let place = self.place(name.span);
        let written = WrittenPath::new(name.text);
        let Some(Found { paths, origin }) = self.find(&written, place) else {
            let built_in = self.load_built_in(&written, place);
            return built_in
                .map(|file| vec![file])
                .ok_or_else(|| self.not_found(name, &written));
        };
        if name.text.contains('?') {
            let folders = paths.iter().filter_map(|path| path.parent());
            self.input_folders
                .extend(folders.take(1).map(|folder| Path::new(".").join(folder)));
        }
        let mut total = 0;
        let mut files = Vec::new();
        for path in paths {
            let bytes = self.read(&path, limit, Some(place))?;
            total += bytes.len();
            self.check_total_size(total, name.span)?;
            files.push(LoadedFile {
                path,
                bytes,
                origin,
                named_at: Some(place),
            });
        }
        Ok(files)
    }

    pub fn check_total_size(&mut self, bytes: usize, span: Span) -> Checked<()> {
        if bytes <= limits::ASSET_FILES_SIZE {
            return Ok(());
        }
        let message = format!(
            "the files of this object pass {} together",
            limits::in_mib(limits::ASSET_FILES_SIZE)
        );
        Err(self.error(
            Code::LimitExceeded,
            span,
            message,
            "use fewer or smaller files",
        ))
    }

    pub fn read(&mut self, path: &Path, limit: usize, place: Option<Place>) -> Checked<Vec<u8>> {
        let name = path.display();
        let diagnostic = match self.world.read(path, limit) {
            Ok(bytes) if bytes.len() <= limit => {
                self.inputs.insert(path.to_owned());
                return Ok(bytes);
            }
            Ok(_) => {
                let message = format!(
                    "{name} is larger than the limit of {} for such a file",
                    limits::in_mib(limit)
                );
                Diagnostic::new(Code::LimitExceeded, place, message)
                    .hint("check that it is the right file, or make it smaller")
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Diagnostic::new(Code::FileNotFound, place, format!("cannot find {name}"))
                    .hint("check the name and the folder")
            }
            Err(error) => Diagnostic::new(
                Code::FileUnreadable,
                place,
                format!("cannot read {name}: {error}"),
            )
            .hint("it must be an ordinary file that you may read"),
        };
        Err(self.diagnostics.error(diagnostic))
    }

    /// Decodes a text file and keeps it, so that diagnostics can point into it.
    pub fn add_text(&mut self, file: &LoadedFile) -> Checked<(FileId, Option<usize>)> {
        let mut add = |text: &str| {
            self.sources
                .add(file.path.clone(), text, file.origin, file.named_at)
        };
        match decode(&file.bytes) {
            Ok(decoded) => Ok((add(&decoded.text), decoded.utf8_inside)),
            Err(error) => {
                let text = format!("{}{}", error.readable, char::REPLACEMENT_CHARACTER);
                let place = Place {
                    file: add(&text),
                    span: Span::new(error.readable.len(), text.len()),
                };
                let message = format!(
                    "the file starts as {0}, and here it is not {0}",
                    error.encoding
                );
                let hint = "open it in an editor, mend this character, and save it as UTF-8";
                Err(self
                    .diagnostics
                    .error(Diagnostic::new(Code::Encoding, place, message).hint(hint)))
            }
        }
    }

    pub fn add_source(&mut self, file: &LoadedFile) -> Checked<FileId> {
        let name = file.path.display();
        self.spent.source_bytes += file.bytes.len();
        if self.spent.source_bytes > limits::TOTAL_SOURCE_SIZE {
            let message = format!(
                "with {name} the sources pass {} in all",
                limits::in_mib(limits::TOTAL_SOURCE_SIZE)
            );
            let diagnostic = Diagnostic::new(Code::LimitExceeded, file.named_at, message);
            return Err(self
                .diagnostics
                .stop(diagnostic.hint("an include counts each time that it is read")));
        }
        if let Some(line) = line_with_nul(&file.bytes) {
            let diagnostic = Diagnostic::new(
                Code::Encoding,
                file.named_at,
                format!("{name} is not a text file: its line {line} holds a NUL"),
            );
            let hint =
                "a source is a .kmc or .kmi file; `kitc decompile` makes one from a .DF or .EEP";
            return Err(self.diagnostics.error(diagnostic.hint(hint)));
        }
        let (id, utf8_inside) = self.add_text(file)?;
        if let Some(at) = utf8_inside {
            let place = Place {
                file: id,
                span: Span::new(at, at + 'Ã'.len_utf8()),
            };
            let message = "this looks like UTF-8, but other bytes make the file Windows-1252";
            let hint = "two editors have saved it differently; mend its special characters and save it in one encoding";
            self.diagnostics
                .push(Diagnostic::new(Code::MixedEncoding, place, message).hint(hint));
        }
        Ok(id)
    }

    /// The name with `Path` in front, then alone.
    fn candidates(&self, written: &WrittenPath, place: Place) -> Vec<Placed<WrittenPath>> {
        let below_path = self
            .scope
            .search_path
            .iter()
            .filter(|_| written.root.is_none());
        let below_path = below_path.map(|path| Placed {
            value: path.value.join(written),
            place: path.place,
        });
        below_path
            .chain([Placed {
                value: written.clone(),
                place,
            }])
            .collect()
    }

    fn find(&mut self, written: &WrittenPath, place: Place) -> Option<Found> {
        let (folder, origin) = (self.folder(), self.origin());
        let candidates = self.candidates(written, place);
        for candidate in candidates.iter().filter(|_| origin != Origin::BuiltIn) {
            if let Some(paths) = self.finder.as_written(&folder, &candidate.value) {
                return Some(Found { paths, origin });
            }
            if let Some(paths) = self.finder.by_tail(&folder, &candidate.value) {
                // A warning at `Path` is about its folder, not about those that the name adds.
                let named = written.parts.iter().rev().skip(1);
                let added = named.filter(|_| candidate.place != place);
                let found_in = paths
                    .first()
                    .and_then(|path| path.parent())
                    .map(|folder| added.fold(folder, |folder, part| without_last(folder, part)))
                    .filter(|folder| *folder != Path::new(""));
                let found_in = found_in.unwrap_or(Path::new(".")).display();
                let message = format!(
                    "this absolute path leads nowhere on this computer; {found_in} is used instead"
                );
                let hint = "write the path relative to this file, and it works everywhere";
                self.diagnostics
                    .push(Diagnostic::new(Code::AbsolutePath, candidate.place, message).hint(hint));
                return Some(Found { paths, origin });
            }
        }
        let model = self.device().name;
        let fullest = &candidates.first()?.value;
        let paths = self
            .options
            .libraries
            .iter()
            .find_map(|library| self.finder.in_library(library, fullest, model))?;
        Some(Found {
            paths,
            origin: Origin::Library,
        })
    }

    /// The built-in font of this name, unless the project or a `--library` has such a file.
    pub fn built_in_font(&mut self, name: FileName) -> Option<(String, Font)> {
        let (written, place) = (WrittenPath::new(name.text), self.place(name.span));
        if self.find(&written, place).is_some() {
            return None;
        }
        let name = written.parts.last()?;
        let font = kitc_library::font_in_file(name)?;
        self.built_in.push(Placed {
            value: name.clone(),
            place,
        });
        Some((name.clone(), font))
    }

    fn load_built_in(&mut self, written: &WrittenPath, place: Place) -> Option<LoadedFile> {
        let name = written.parts.last()?;
        let bytes = kitc_library::file(self.device(), name)?.into_owned();
        self.built_in.push(Placed {
            value: name.clone(),
            place,
        });
        Some(LoadedFile {
            path: Path::new("<built-in>").join(name),
            bytes,
            origin: Origin::BuiltIn,
            named_at: Some(place),
        })
    }

    fn not_found(&mut self, name: FileName, written: &WrittenPath) -> Reported {
        let (place, folder) = (self.place(name.span), self.folder());
        let candidates = self.candidates(written, place);
        let neighbours: Vec<_> = candidates
            .iter()
            .flat_map(|path| self.finder.neighbours(&folder, &path.value))
            .collect();
        let tried: Vec<_> = candidates
            .iter()
            .map(|path| path.value.resolve(&folder).display().to_string())
            .collect();
        let near = written.parts.last().and_then(|name| {
            let stem = |name: &str| name.rsplit_once('.').map(|(stem, _)| fold_name(stem));
            did_you_mean(name, neighbours.iter().map(String::as_str)).or_else(|| {
                let own = stem(name)?;
                let other = neighbours
                    .iter()
                    .find(|other| stem(other).as_ref() == Some(&own))?;
                Some(format!("did you mean `{other}`?"))
            })
        });
        let remedy = near.unwrap_or_else(|| {
            "if it came with the vendor's tools, name their folder with --library".to_owned()
        });
        let diagnostic = Diagnostic::new(
            Code::FileNotFound,
            place,
            format!("cannot find <{}>", name.text),
        );
        self.diagnostics.error(
            diagnostic
                .hint(format!("looked for {}, in any case", tried.join(" and ")))
                .hint(remedy),
        )
    }
}

/// The folder above, if this one has that name.
fn without_last<'a>(folder: &'a Path, name: &str) -> &'a Path {
    let own = folder
        .file_name()
        .map(|own| fold_name(&own.to_string_lossy()));
    let above = folder.parent().filter(|_| own == Some(fold_name(name)));
    above.unwrap_or(folder)
}

/// Text holds no NUL, unless it is UTF-16; an upload file starts as text and holds many.
fn line_with_nul(bytes: &[u8]) -> Option<usize> {
    if !bytes.contains(&0) {
        return None;
    }
    let text = decode(bytes).map_or_else(|error| error.readable, |decoded| decoded.text);
    let (before, _) = text.split_once('\0')?;
    Some(before.matches('\n').count() + 1)
}
