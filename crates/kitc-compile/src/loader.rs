//! Loads the files that a source names, and says why when it cannot.

use std::collections::BTreeSet;
use std::io;
use std::path::{Path, PathBuf};

use kitc_assets::font::has_font_extension;
use kitc_syntax::{File, Name, Span, decode, fold_name, normalise};

use crate::context::Context;
use crate::diagnostic::{Checked, Reported, did_you_mean, only_nearest};
use crate::finder::{Finder, Found};
use crate::paths::{WrittenPath, folder_of};
use crate::{
    Code, Diagnostic, FileId, Fix, Origin, Place, Placed, SourceFile, Sources, World, limits,
};

pub(crate) struct LoadedFile {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
    pub origin: Origin,
    pub named_at: Option<Place>,
}

impl LoadedFile {
    pub fn built_in(name: &str, bytes: Vec<u8>, named_at: Place) -> Self {
        Self {
            path: Path::new("<built-in>").join(name),
            bytes,
            origin: Origin::BuiltIn,
            named_at: Some(named_at),
        }
    }

    pub fn is_built_in(&self) -> bool {
        self.origin == Origin::BuiltIn
    }
}

pub(crate) struct Loader<'c> {
    context: &'c Context,
    pub world: &'c dyn World,
    libraries: &'c [PathBuf],
    finder: Finder<'c>,
    /// The folder of the main file.
    pub project_folder: PathBuf,
    /// The `Path` of the file being read.
    pub search_path: Option<Placed<WrittenPath>>,
    pub sources: Sources,
    pub inputs: BTreeSet<PathBuf>,
    pub input_folders: BTreeSet<PathBuf>,
    /// The files that the project takes from the built-in library.
    built_in: Vec<Placed<String>>,
    /// The sources that are not Unicode.
    pub legacy_sources: Vec<FileId>,
    source_bytes: usize,
    includes: usize,
}

impl<'c> Loader<'c> {
    pub fn new(context: &'c Context, world: &'c dyn World, libraries: &'c [PathBuf]) -> Self {
        Self {
            context,
            world,
            libraries,
            finder: Finder::new(world),
            project_folder: PathBuf::new(),
            search_path: None,
            sources: Sources::default(),
            inputs: BTreeSet::new(),
            input_folders: BTreeSet::new(),
            built_in: Vec::new(),
            legacy_sources: Vec::new(),
            source_bytes: 0,
            includes: 0,
        }
    }

    pub fn load_main(&mut self, path: &Path) -> Checked<FileId> {
        self.project_folder = folder_of(path);
        let bytes = self.read(path, limits::SOURCE_SIZE, None)?;
        let main = self.add_source(&LoadedFile {
            path: path.to_owned(),
            bytes,
            origin: Origin::Project,
            named_at: None,
        })?;
        // What a failed save leaves behind would build to an image that wipes the display.
        if self.sources.file(main).text.trim().is_empty() {
            let message = format!("{} is empty", path.display());
            let hint = "a source starts with its display, such as eDIP240-7 \"title\"; `kitc new` writes one";
            return Err(self.context.error(Code::Syntax, None, message, hint));
        }
        Ok(main)
    }

    pub fn include(&mut self, name: Name) -> Checked<FileId> {
        let place = self.context.place(name.span);
        let file = self.load_one(name, limits::SOURCE_SIZE)?;
        let open: Vec<_> = std::iter::once(place)
            .chain(self.sources.include_trace(place.file))
            .collect();
        let is_same = |path: &Path| {
            folder_of(path) == folder_of(&file.path) && path.file_name() == file.path.file_name()
        };
        // Through a link to a folder, one file has a new path each time round.
        let is_at_limit = open.len() > limits::INCLUDE_DEPTH;
        let is_twin = |other: &SourceFile| {
            other.path.file_name() == file.path.file_name()
                && decode(&file.bytes).is_ok_and(|own| *own.text == *other.text)
        };
        let mut open_files = open.iter().map(|place| self.sources.file(place.file));
        if is_at_limit && let Some(twin) = open_files.clone().rfind(|other| is_twin(other)) {
            let message = format!("{} includes itself by another path", twin.path.display());
            let hint =
                "remove this line or one that leads here; a folder in its path may be a link";
            return Err(self.context.stop(Code::IncludeCycle, place, message, hint));
        }
        if open_files.any(|other| is_same(&other.path)) {
            let message = format!("{} includes itself", file.path.display());
            let hint = "remove this line or one that leads here";
            return Err(self
                .context
                .error(Code::IncludeCycle, name.span, message, hint));
        }
        self.includes += 1;
        let message = match (is_at_limit, self.includes > limits::INCLUDES) {
            (true, _) => format!(
                "includes are nested more than {} deep",
                limits::INCLUDE_DEPTH
            ),
            (_, true) => format!("the project reads more than {} includes", limits::INCLUDES),
            _ => return self.add_source(&file),
        };
        let hint = "include each file once, from the main file";
        Err(self.context.stop_at_limit(place, message, hint))
    }

    /// The path of a file that the source asks to have written.
    pub fn output_path(&mut self, name: Name) -> Checked<Placed<PathBuf>> {
        let path = self
            .finder
            .output(&self.folder(), &WrittenPath::new(name.text));
        let Some(value) = path.filter(|_| !name.text.ends_with(['/', '\\'])) else {
            let hint = "end the path with a file's name";
            return Err(self.context.error(
                Code::WrongValueType,
                name.span,
                "this names no file",
                hint,
            ));
        };
        let place = self.context.place(name.span);
        Ok(Placed { value, place })
    }

    /// The one file of this name.
    pub fn load_one(&mut self, name: Name, limit: usize) -> Checked<LoadedFile> {
        let files = <[_; 1]>::try_from(self.load(name, limit)?);
        files.map(|[file]| file).map_err(|files| {
            let message = format!(
                "<{}> names {} files, and one is due here",
                name.text,
                files.len()
            );
            let hint = "write the digits in place of each `?`";
            self.context
                .error(Code::WrongValueType, name.span, message, hint)
        })
    }

    /// The file of this name, or the files of a numbered sequence.
    pub fn load(&mut self, name: Name, limit: usize) -> Checked<Vec<LoadedFile>> {
        self.context.diagnostics.unless_stopped()?;
        let place = self.context.place(name.span);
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
            let value = path.clone();
            self.context
                .index
                .borrow_mut()
                .files
                .push(Placed { value, place });
            files.push(LoadedFile {
                path,
                bytes,
                origin,
                named_at: Some(place),
            });
        }
        Ok(files)
    }

    pub fn check_total_size(&self, bytes: usize, span: Span) -> Checked<()> {
        if bytes <= limits::ASSET_FILES_SIZE {
            return Ok(());
        }
        let limit = limits::in_mib(limits::ASSET_FILES_SIZE);
        let message = format!("the files of this object pass {limit} together");
        Err(self.context.error(
            Code::LimitExceeded,
            span,
            message,
            "use fewer or smaller files",
        ))
    }

    pub fn read(&mut self, path: &Path, limit: usize, place: Option<Place>) -> Checked<Vec<u8>> {
        let name = path.display();
        let (code, message, hint) = match self.world.read(path, limit) {
            Ok(bytes) if bytes.len() <= limit => {
                self.inputs.insert(path.to_owned());
                return Ok(bytes);
            }
            Ok(_) => (
                Code::LimitExceeded,
                format!(
                    "{name} is larger than the limit of {} for such a file",
                    limits::in_mib(limit)
                ),
                "check that it is the right file, or make it smaller",
            ),
            Err(error) if error.kind() == io::ErrorKind::NotFound => (
                Code::FileNotFound,
                format!("cannot find {name}"),
                "check the name and the folder",
            ),
            Err(error) => (
                Code::FileUnreadable,
                format!("cannot read {name}: {error}"),
                "it must be an ordinary file that you may read",
            ),
        };
        Err(self.context.error(code, place, message, hint))
    }

    /// Decodes a text file and keeps it, so that diagnostics can point into it.
    pub fn add_text(&mut self, file: &LoadedFile) -> Checked<(FileId, File)> {
        let mut add = |text| {
            self.sources
                .add(file.path.clone(), text, file.origin, file.named_at)
        };
        match decode(&file.bytes) {
            Ok(decoded) => Ok((add(decoded.text.clone()), decoded)),
            Err(error) => {
                let text = format!("{}{}", error.readable, char::REPLACEMENT_CHARACTER);
                let place = Place {
                    file: add(text.as_str().into()),
                    span: Span::new(error.readable.len(), text.len()),
                };
                let message = format!(
                    "the file starts as {0}, and here it is not {0}",
                    error.encoding
                );
                let hint = "open it in an editor, mend this character, and save it as UTF-8";
                Err(self.context.error(Code::Encoding, place, message, hint))
            }
        }
    }

    fn add_source(&mut self, file: &LoadedFile) -> Checked<FileId> {
        let name = file.path.display();
        self.source_bytes += file.bytes.len();
        if self.source_bytes > limits::TOTAL_SOURCE_SIZE {
            let message = format!(
                "with {name} the sources pass {} in all",
                limits::in_mib(limits::TOTAL_SOURCE_SIZE)
            );
            return Err(self.context.stop_at_limit(
                file.named_at,
                message,
                "an include counts each time that it is read",
            ));
        }
        if let Some(line) = line_with_nul(&file.bytes) {
            let message = format!("{name} is not a text file: its line {line} holds a NUL");
            let hint =
                "a source is a .kmc or .kmi file; `kitc decompile` makes one from a .DF or .EEP";
            return Err(self
                .context
                .error(Code::Encoding, file.named_at, message, hint));
        }
        let (id, decoded) = self.add_text(file)?;
        if decoded.is_windows_1252() {
            self.legacy_sources.push(id);
        }
        if let Some(at) = decoded.utf8_inside() {
            let place = Place {
                file: id,
                span: Span::new(at, at + 'Ã'.len_utf8()),
            };
            let message = "this looks like UTF-8, but other bytes make the file Windows-1252";
            let hint = "two editors have saved it differently; mend its special characters and save it in one encoding";
            self.context.warn(Code::MixedEncoding, place, message, hint);
        }
        Ok(id)
    }

    /// The folder of the file being read.
    fn folder(&self) -> PathBuf {
        folder_of(&self.sources.file(self.context.file.get()).path)
    }

    /// The name with `Path` in front, then alone.
    fn candidates(&self, written: &WrittenPath, place: Place) -> Vec<Placed<WrittenPath>> {
        let below_path = self.search_path.iter().filter(|_| written.root.is_none());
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
        let (folder, origin) = (self.folder(), self.context.origin.get());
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
                self.context
                    .warn(Code::AbsolutePath, candidate.place, message, hint);
                return Some(Found { paths, origin });
            }
        }
        let model = self.context.device().name;
        let fullest = &candidates.first()?.value;
        let paths = self
            .libraries
            .iter()
            .find_map(|library| self.finder.in_library(library, fullest, model))?;
        Some(Found {
            paths,
            origin: Origin::Library,
        })
    }

    /// The name to ask the built-in library for, unless the project or a `--library` has the file.
    pub fn name_in_built_in_library(&mut self, name: Name) -> Option<String> {
        let mut written = WrittenPath::new(name.text);
        let found = self.find(&written, self.context.place(name.span));
        written.parts.pop().filter(|_| found.is_none())
    }

    pub fn use_built_in(&mut self, name: &str, place: Place) {
        let value = name.to_owned();
        self.built_in.push(Placed { value, place });
    }

    /// One note for all, naming what the project asks for and not what that includes.
    pub fn note_built_in_files(&self) {
        let asked_for = self
            .built_in
            .iter()
            .filter(|file| self.sources.file(file.place.file).origin != Origin::BuiltIn);
        let mut names: Vec<&str> = asked_for.map(|file| file.value.as_str()).collect();
        if names.is_empty() {
            return;
        }
        let more = names.split_off(names.len().min(5)).len();
        let mut message = names.join(", ");
        if more > 0 {
            message += &format!(" and {more} more");
        }
        message += ": from the built-in library";
        let is_artwork = |file: &Placed<String>| !file.value.to_lowercase().ends_with(".kmi");
        if self.built_in.iter().any(is_artwork) {
            message += "; the look differs from the vendor's (--library takes theirs)";
        }
        self.context
            .report(Diagnostic::new(Code::BuiltInLibrary, None, message));
    }

    fn load_built_in(&mut self, written: &WrittenPath, place: Place) -> Option<LoadedFile> {
        let name = written.parts.last()?;
        let bytes = kitc_library::file(self.context.device(), name)?.into_owned();
        // A typeface stands in for nothing of the vendor's.
        if !has_font_extension(name.as_ref()) {
            self.use_built_in(name, place);
        }
        Some(LoadedFile::built_in(name, bytes, place))
    }

    fn not_found(&mut self, name: Name, written: &WrittenPath) -> Reported {
        let (place, folder) = (self.context.place(name.span), self.folder());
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
        let near = near.or_else(|| gauge_part_hint(written.parts.last()?));
        let remedy = near.unwrap_or_else(|| {
            "if it came with the vendor's tools, name their folder with --library".to_owned()
        });
        let file = name.text.rsplit(['/', '\\']).next().unwrap_or_default();
        let folders = &name.text[..name.text.len() - file.len()];
        let meant = only_nearest(file, neighbours.iter().map(String::as_str));
        let diagnostic = Diagnostic::new(
            Code::FileNotFound,
            place,
            format!("cannot find <{}>", name.text),
        )
        // One frame must not take the place of a sequence.
        .fix_if(
            meant
                .filter(|_| !file.contains('?'))
                .map(|meant| Fix::Replace(format!("<{folders}{meant}>"))),
        );
        self.context.fail(
            diagnostic
                .hint(format!("looked for {}, in any case", tried.join(" and ")))
                .hint(remedy),
        )
    }
}

/// For a name like those of the library's dials or needles.
fn gauge_part_hint(name: &str) -> Option<String> {
    let name = fold_name(name);
    let (part, _) = name.split_once('_').filter(|_| name.ends_with(".svg"))?;
    let names = kitc_library::gauge_part_names().filter(|own| own.starts_with(&format!("{part}_")));
    let names = names.collect::<Vec<_>>().join(", ");
    (!names.is_empty()).then(|| format!("for the {part} of a `Gauge`, the library has {names}"))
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
    memchr::memchr(0, bytes)?;
    let text = decode(bytes).map_or_else(|error| error.readable, |file| file.text.to_string());
    let (before, _) = text.split_once('\0')?;
    Some(normalise(before).matches('\n').count() + 1)
}
