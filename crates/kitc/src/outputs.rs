//! Which files a build writes, and which it must not.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use kitc_compile::{Code, Diagnostic, Outcome};

use crate::error::CliError;
use crate::failure::Failure;
use crate::host::files::{read_start, real_path};
use crate::host::terminal::quoted;
use crate::input::is_upload_file;
use crate::options::default_upload_file;

#[derive(clap::Args, Default)]
pub struct OutputArgs {
    /// Let Destination and exports write outside the project's folder, or over its files
    #[arg(long)]
    trust_outputs: bool,
}

impl OutputArgs {
    /// The upload file's path, or None if the build failed. An output that the source may not
    /// write fails it, with an error.
    pub fn plan(
        &self,
        source: &Path,
        chosen: Option<&Path>,
        outcome: &mut Outcome,
    ) -> Option<PathBuf> {
        let compilation = outcome.compilation.as_ref()?;
        let upload_file =
            chosen.map_or_else(|| default_upload_file(source, compilation), Path::to_owned);
        let exports = compilation
            .exports
            .iter()
            .map(|export| (&export.path, Some(export.place)));
        let destination = compilation
            .destination
            .as_ref()
            .map(|destination| destination.place);
        let own = chosen.is_none().then_some((&upload_file, destination));

        let folder = real_path(source.parent().unwrap_or(Path::new("")));
        let inputs: BTreeSet<_> = outcome
            .inputs
            .iter()
            .map(|input| comparable(&real_path(input)))
            .collect();
        let mut written: BTreeSet<_> = chosen
            .map(|path| comparable(&real_path(path)))
            .into_iter()
            .collect();
        let mut errors = Vec::new();
        for (path, place) in own.into_iter().chain(exports) {
            let real = real_path(path);
            let reason = match real.strip_prefix(&folder) {
                _ if !written.insert(comparable(&real)) => {
                    let message = format!("{} would be written twice", path.display());
                    errors.push(
                        Diagnostic::new(Code::UnsafeOutput, place, message)
                            .hint("give each output a name of its own"),
                    );
                    continue;
                }
                _ if self.trust_outputs => continue,
                _ if inputs.contains(&comparable(&real)) => "is one of the project's own inputs",
                _ if has_drive_letter(path) => "lies outside the project's folder",
                Err(_) => "lies outside the project's folder",
                Ok(inside)
                    if inside
                        .iter()
                        .any(|part| part.as_encoded_bytes().starts_with(b"."))
                        && place.is_some() =>
                {
                    "is hidden, or lies in a hidden folder"
                }
                Ok(_) if *path == upload_file && real.exists() && !is_upload_file(&real) => {
                    "exists and is no upload file"
                }
                Ok(_) if is_other_header(&real) => "exists and is no exported macro",
                Ok(_) => continue,
            };
            let remedy = if *path == upload_file {
                "choose the file yourself with -o"
            } else {
                "choose another name"
            };
            let diagnostic = Diagnostic::new(
                Code::UnsafeOutput,
                place,
                format!("{} {reason}", path.display()),
            );
            errors.push(diagnostic.hint(format!(
                "{remedy}, or pass --trust-outputs if you trust this source"
            )));
        }
        if compilation.image.is_provisional() {
            let extension = compilation.program.device.extension();
            let vendors = (compilation.destination.as_ref())
                .map_or_else(|| source.with_extension(extension), |own| own.value.clone());
            offer_to_learn(source, &vendors, &mut outcome.diagnostics);
        }
        if errors.is_empty() {
            return Some(upload_file);
        }
        outcome.diagnostics.extend(errors);
        outcome.compilation = None;
        None
    }
}

pub fn learn_hint(source: &Path, vendor_file: &Path) -> String {
    format!(
        "if the vendor's compiler made it of this source, `kitc learn {} {}` settles the memory layout",
        quoted(source),
        quoted(vendor_file)
    )
}

/// A provisional image has a name of its own, so the vendor's file stays where it is.
fn offer_to_learn(source: &Path, vendor_file: &Path, diagnostics: &mut [Diagnostic]) {
    let is_warning = |own: &&mut Diagnostic| own.code == Code::ProvisionalLayout;
    let lower_case = vendor_file
        .extension()
        .map(|own| vendor_file.with_extension(own.to_ascii_lowercase()));
    let found = [vendor_file.to_owned()]
        .into_iter()
        .chain(lower_case)
        .find(|own| own.is_file());
    if let Some((warning, found)) = diagnostics.iter_mut().find(is_warning).zip(found) {
        let hint = learn_hint(source, &found);
        warning
            .hints
            .insert(0, format!("there is a {}; {hint}", found.display()));
    }
}

/// Fails if a path from the command line names a file that the project reads.
pub fn refuse_input(output: &Path, inputs: &BTreeSet<PathBuf>) -> Result<(), Failure> {
    let real = real_path(output);
    if inputs.iter().any(|input| real_path(input) == real) {
        return Err(CliError::OutputIsInput(output).into());
    }
    Ok(())
}

/// Paths are compared without regard to case, which sources and many file systems ignore.
fn comparable(real: &Path) -> String {
    real.to_string_lossy().to_lowercase()
}

/// A Windows path such as `C:/Work/x.df` looks relative on other systems, but its author meant an
/// absolute one.
fn has_drive_letter(path: &Path) -> bool {
    path.is_relative() && matches!(path.as_os_str().as_encoded_bytes(), [_, b':', b'/', ..])
}

/// An exported header, the vendor's too, starts with a comment and then its macro's length.
fn is_other_header(path: &Path) -> bool {
    let is_export = |start: Vec<u8>| {
        let start = String::from_utf8_lossy(&start).to_lowercase();
        let (comment, rest) = start.trim_start().split_once("*/").unwrap_or_default();
        let mut words = rest.split_whitespace();
        comment.starts_with("/*")
            && comment.contains("macro")
            && words.next() == Some("#define")
            && words
                .next()
                .is_some_and(|name| name.contains("macro") && name.ends_with("_len"))
    };
    path.extension().is_some_and(|ending| ending == "h")
        && read_start(path, 200).is_ok_and(|start| !is_export(start))
}
