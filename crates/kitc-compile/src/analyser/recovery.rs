//! Notes what a faulty line may have meant, so that the lines after it get no false reports.

use std::collections::HashSet;

use kitc_device::{Kind, MacroKind};
use kitc_syntax::{ExprKind, Line, Name, Span, Statement, Tree};

use super::Analyser;
use crate::diagnostic::{Reported, nearest};
use crate::directives::{Keyword, PictureOption};
use crate::macro_item::MacroItem;
use crate::{DIRECTIVES, Directive, Symbol};

/// How far the analysis had come before a line.
#[derive(Clone, Copy)]
pub(super) struct Progress {
    occurrences: usize,
    statements: usize,
}

impl Analyser<'_> {
    pub(super) fn progress(&self) -> Progress {
        Progress {
            occurrences: self.context.index.borrow().occurrences.len(),
            statements: self.statement_count,
        }
    }

    pub(super) fn recover(
        &mut self,
        tree: &Tree,
        line: Line,
        before: Progress,
        reported: Reported,
    ) {
        self.recover_constants(tree, line, before, reported);
        let is_entered = self.statement_count > before.statements;
        match &tree.statement {
            Statement::Command { letters, .. } | Statement::UnknownCommand { letters }
                if !is_entered =>
            {
                let command = self.context.device().command(letters.text);
                self.append(MacroItem::Faulty(command));
            }
            Statement::Directive { keyword, values } => {
                let names_file = values
                    .iter()
                    .any(|value| matches!(value.kind, ExprKind::File(_)));
                self.recover_directive(*keyword, names_file, is_entered);
            }
            Statement::CodeMapping { .. } => self.objects.losses.code_table = true,
            _ => {}
        }
    }

    /// Enters the names that the line did not get to in the index. Those that it was to assign
    /// become faulty, and their uses raise no further errors.
    fn recover_constants(&mut self, tree: &Tree, line: Line, before: Progress, reported: Reported) {
        let (context, environment) = (self.context, &mut self.environment);
        let done: HashSet<_> = context.index.borrow().occurrences[before.occurrences..]
            .iter()
            .filter(|occurrence| !matches!(occurrence.symbol, Symbol::Object(..)))
            .map(|occurrence| occurrence.place)
            .collect();
        let is_left = |name: &Name| !done.contains(&context.place(name.span));
        tree.statement.walk(|expr| {
            let _ = match expr.kind {
                ExprKind::Constant(name) if is_left(&name) => {
                    return environment.mention_number(name);
                }
                ExprKind::TextConstant(name) if is_left(&name) => {
                    return environment.mention_text(name);
                }
                ExprKind::Assign(name, None, _) if is_left(&name) => {
                    environment.define_number(name, Err(reported))
                }
                _ => match expr.assigned().filter(is_left) {
                    Some(name) => environment.update_number(name, Err(reported)),
                    None => return,
                },
            };
        });
        let first = line.first_word();
        match tree.statement {
            _ if tree.error.is_none() => {}
            Statement::TextConstant { name, .. } => {
                let _ = environment.define_text(name, Err(reported));
            }
            Statement::Empty if line.text.starts_with('!') => {
                let _ = environment.define_text(first, Err(reported));
            }
            Statement::Directive { keyword, .. } if Directive::named(keyword.text).is_none() => {
                let _ = environment.define_number(keyword, Err(reported));
            }
            _ => {}
        }
    }

    fn recover_directive(&mut self, word: Name, names_file: bool, is_entered: bool) {
        let command = self
            .context
            .device
            .get()
            .and_then(|device| device.command(word.text));
        let meant = nearest(word.text, DIRECTIVES.iter().map(|directive| directive.name));
        let Some(directive) = Directive::named(word.text).or_else(|| Directive::named(meant?))
        else {
            let folded = word.text.to_lowercase();
            if names_file {
                self.lose_file(word.span);
            } else if folded.contains("macro") || folded.contains("makro") {
                self.objects
                    .losses
                    .kinds
                    .extend(MacroKind::ALL.map(Kind::Macro));
                self.open_unnumbered_macro(word.span);
            } else if command.is_some() {
                self.append(MacroItem::Faulty(command));
            }
            return;
        };
        let losses = &mut self.objects.losses;
        losses
            .kinds
            .extend(directive.defines().filter(|_| !is_entered));
        match directive.keyword {
            Keyword::Include => self.lose_file(word.span),
            Keyword::CodeTable => losses.code_table = true,
            Keyword::WinFont | Keyword::TextFont => losses.win_font = true,
            Keyword::Translations => drop(losses.kinds.insert(Kind::String)),
            Keyword::Macro(_) if !is_entered => self.open_unnumbered_macro(word.span),
            Keyword::RawBytes if !is_entered => self.append(MacroItem::Faulty(None)),
            Keyword::PictureOption(
                PictureOption::MaxSize | PictureOption::RemoveBorder | PictureOption::SvgSize,
            ) => {
                self.pictures.convert_pending(&mut self.objects);
                self.pictures.sizes_are_uncertain = true;
            }
            _ => {}
        }
    }

    /// What cannot be read may have continued the open macro, and may have opened others.
    pub(super) fn lose_file(&mut self, span: Span) {
        let losses = &mut self.objects.losses;
        (losses.file, losses.win_font, losses.code_table) = (true, true, true);
        self.append(MacroItem::Faulty(None));
        self.open_unnumbered_macro(span);
        self.append(MacroItem::Faulty(None));
    }
}
