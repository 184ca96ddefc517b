//! Hands each directive to its handler, and handles those about files.

use kitc_device::Kind;
use kitc_syntax::{Expr, ExprKind, Name};

use super::OpenMacro;
use super::keyword::Keyword;
use crate::arguments::Arguments;
use crate::compiler::Compiler;
use crate::diagnostic::{Checked, Reported, did_you_mean};
use crate::evaluate::span_of;
use crate::export::{MacroExport, MacroForms};
use crate::files::FileName;
use crate::paths::{WrittenPath, folder_of};
use crate::{Code, Diagnostic, Placed, SourceFile, limits};

impl Compiler<'_> {
    pub(super) fn directive(&mut self, word: Name, values: &[Expr]) -> Checked<()> {
        let keyword = Keyword::of(word.text).ok_or_else(|| self.unknown_directive(word, values))?;
        let span = word.span.to(span_of(values).unwrap_or(word.span));
        let place = self.place(span);
        let arguments = &mut Arguments::new(values, span, keyword.signature());
        match keyword {
            Keyword::Include => {
                let name = arguments.file(self)?;
                self.include(name)?;
            }
            Keyword::Path => {
                let name = arguments.file(self)?;
                self.scope.search_path = Some(Placed {
                    value: WrittenPath::new(name.text),
                    place: self.place(name.span),
                });
            }
            Keyword::Destination => {
                let name = arguments.file(self)?;
                self.destination = Some(self.output_path(name)?);
            }
            Keyword::CodeTable => {
                let number = arguments.choice(self, u8::MAX)?;
                self.code_tables.select(number);
            }
            Keyword::Simulation => {
                let message = "`kitc sim` shows this project on a virtual display";
                self.diagnostics
                    .push(Diagnostic::new(Code::Simulation, None, message));
            }
            Keyword::Transfer(keyword) => self.transfer_directive(keyword, arguments)?,
            Keyword::Macro { kind, misspelt } => {
                if misspelt {
                    let message = format!(
                        "`{}` is taken as `{}`",
                        word.text,
                        Kind::Macro(kind).directive()
                    );
                    let diagnostic =
                        Diagnostic::new(Code::MisspeltDirective, self.place(word.span), message);
                    self.diagnostics
                        .push(diagnostic.hint("correct the spelling; the bytes stay the same"));
                }
                self.start_macro(kind, arguments)?;
            }
            Keyword::RawBytes => self.raw_bytes(arguments)?,
            Keyword::String => self.define_string(arguments)?,
            Keyword::Font => self.define_font(arguments)?,
            Keyword::WinFont => self.define_win_font(arguments)?,
            Keyword::Picture(kind) => self.define_picture(kind, arguments)?,
            Keyword::PictureOption(option) => self.set_picture_option(option, arguments)?,
            Keyword::Compress => {
                if arguments.choice(self, 1)? == 1 {
                    let message =
                        "the format of compressed animations is unknown, so full frames are stored";
                    let hint = "they look the same and take more memory; `Compress: 0` says so";
                    self.diagnostics
                        .push(Diagnostic::new(Code::CompressIgnored, place, message).hint(hint));
                }
            }
            Keyword::ExportMacro => self.export_macros(arguments)?,
            Keyword::ExportOverview => {
                let choice = arguments.choice(self, 3)?;
                self.exports.font_overview = (choice & 1 != 0).then_some(place);
                self.exports.animation_overview = (choice & 2 != 0).then_some(place);
            }
            Keyword::ExportWinFont => {
                self.exports.win_fonts = (arguments.choice(self, 1)? == 1).then_some(place)
            }
            Keyword::LogFontWidth => {
                let columns = arguments.choice(self, u8::MAX)?;
                self.exports.width_columns = (columns > 0).then_some(Placed {
                    value: columns,
                    place,
                });
            }
        }
        arguments.end(self)
    }

    fn unknown_directive(&mut self, word: Name, values: &[Expr]) -> Reported {
        if ["macro", "makro"]
            .iter()
            .any(|part| word.text.to_lowercase().contains(part))
        {
            self.open_macro = OpenMacro::Faulty;
        }
        let is_command = self
            .device
            .and_then(|device| device.command(word.text))
            .is_some();
        let hint = match did_you_mean(word.text, Keyword::names()) {
            _ if is_command => format!("a command starts with `#`: `#{}`", word.text),
            Some(nearest) => nearest,
            None if matches!(
                values,
                [Expr {
                    kind: ExprKind::Number(_),
                    ..
                }]
            ) =>
            {
                format!("to assign a constant write `{} = ...`", word.text)
            }
            None => "a command starts with `#`, a comment with `;`".to_owned(),
        };
        self.error(
            Code::UnknownDirective,
            word.span,
            format!("`{}` is not a directive", word.text),
            hint,
        )
    }

    fn include(&mut self, name: FileName) -> Checked<()> {
        let place = self.place(name.span);
        let file = self.load_one(name, limits::SOURCE_SIZE)?;
        let open: Vec<_> = std::iter::once(place)
            .chain(self.sources.include_trace(place.file))
            .collect();
        let is_same = |path: &std::path::Path| {
            folder_of(path) == folder_of(&file.path) && path.file_name() == file.path.file_name()
        };
        // Through a link to a folder, one file has a new path each time round.
        let is_at_limit = open.len() > limits::INCLUDE_DEPTH;
        let is_twin = |other: &SourceFile| {
            other.path.file_name() == file.path.file_name()
                && kitc_syntax::decode(&file.bytes).is_ok_and(|own| *own.text == *other.text)
        };
        let mut open_files = open.iter().map(|place| self.sources.file(place.file));
        if is_at_limit && let Some(twin) = open_files.clone().rfind(|other| is_twin(other)) {
            let message = format!("{} includes itself by another path", twin.path.display());
            let hint =
                "remove this line or one that leads here; a folder in its path may be a link";
            let diagnostic = Diagnostic::new(Code::IncludeCycle, place, message);
            return Err(self.diagnostics.stop(diagnostic.hint(hint)));
        }
        if open_files.any(|other| is_same(&other.path)) {
            let message = format!("{} includes itself", file.path.display());
            return Err(self.error(
                Code::IncludeCycle,
                name.span,
                message,
                "remove this line or one that leads here",
            ));
        }
        self.spent.includes += 1;
        let excess = if is_at_limit {
            Some(format!(
                "includes are nested more than {} deep",
                limits::INCLUDE_DEPTH
            ))
        } else {
            (self.spent.includes > limits::INCLUDES)
                .then(|| format!("the project reads more than {} includes", limits::INCLUDES))
        };
        if let Some(message) = excess {
            let diagnostic = Diagnostic::new(Code::LimitExceeded, place, message);
            return Err(self
                .diagnostics
                .stop(diagnostic.hint("include each file once, from the main file")));
        }
        let id = self.add_source(&file)?;
        self.read_file(id);
        Ok(())
    }

    fn output_path(&mut self, name: FileName) -> Checked<Placed<std::path::PathBuf>> {
        let written = WrittenPath::new(name.text);
        let names_folder = name.text.ends_with(['/', '\\']);
        let path = self
            .finder
            .output(&self.folder(), &written)
            .filter(|_| !names_folder)
            .ok_or_else(|| {
                self.error(
                    Code::WrongValueType,
                    name.span,
                    "this names no file",
                    "end the path with a file's name",
                )
            })?;
        Ok(Placed {
            value: path,
            place: self.place(name.span),
        })
    }

    fn export_macros(&mut self, arguments: &mut Arguments) -> Checked<()> {
        let choice = arguments.choice(self, 3)?;
        let c_type = match arguments.next_if(Expr::is_text) {
            Some(text) => self.text(std::slice::from_ref(text))?.written(),
            None => "unsigned char".to_owned(),
        };
        let file = match arguments.rest() {
            [] => None,
            _ => Some(
                arguments
                    .file(self)
                    .and_then(|name| self.output_path(name))?
                    .value,
            ),
        };
        let forms = MacroForms {
            header: choice & 1 != 0,
            binary: choice & 2 != 0,
        };
        self.exports.macros = (choice != 0).then(|| MacroExport {
            forms,
            c_type,
            file,
            place: self.place(arguments.span),
        });
        Ok(())
    }
}
