//! Gives a constant another name, in every file of its project.

use std::collections::HashSet;
use std::mem::discriminant;

use kitc_compile::{Code, FileId, Occurrence, Origin, Place, Symbol};
use kitc_syntax::{ExprKind, Statement, TokenKind, fold_name, lines};

use crate::{Document, Edit};

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum RenameError {
    #[error("only a constant can be renamed; put the cursor on one that has a value")]
    NoConstant,
    #[error(
        "`{name}` stands in {file}, which belongs to a library; assign it to a name of your own"
    )]
    InLibrary { name: String, file: String },
    #[error("`{0}` is set by the setting `defines`; take it out there first")]
    Defined(String),
    #[error("`{0}` is no name; start with a letter or `_`, and go on with those or digits")]
    NoName(String),
    #[error("`{name}` is in use at {place}; choose another name")]
    Taken { name: String, place: String },
    #[error("the project passes a limit, so not all of it was read; mend that error first")]
    Unread,
}

/// The name that a rename at this offset would change.
pub fn renamed_name(document: Document, offset: usize) -> Result<Place, RenameError> {
    let constant = renamable(document, offset)?;
    Ok(document.bare_name(constant.place))
}

pub fn rename(document: Document, offset: usize, name: &str) -> Result<Vec<Edit>, RenameError> {
    let constant = renamable(document, offset)?;
    let is_text = matches!(constant.symbol, Symbol::Text(_));
    let name = if is_text {
        name.trim_matches('!')
    } else {
        name
    };
    check_name(document, constant.symbol, name)?;

    let indexed = document.analysis.index.of(constant.symbol);
    let mut places: Vec<_> = indexed.map(|found| found.place).collect();
    let (unindexed, commands) = scan(document);
    let old = fold_name(document.text_at(document.bare_name(constant.place)));
    let old = if is_text { format!("!{old}!") } else { old };
    let same = |place: &Place| fold_name(document.text_at(*place)) == old;
    places.extend(unindexed.into_iter().filter(same));

    let names = places.into_iter().map(|place| document.bare_name(place));
    let edit = |place: Place| {
        // Right behind a command's letters, the new name could make another command of them.
        let gap = if commands.contains(&(place.file, place.span.start())) {
            " "
        } else {
            ""
        };
        let text = format!("{gap}{name}");
        Edit { place, text }
    };
    let names = document.distinct(names.collect());
    Ok(names.into_iter().map(edit).collect())
}

fn renamable(document: Document<'_>, offset: usize) -> Result<&Occurrence, RenameError> {
    let analysis = document.analysis;
    let constant = document
        .constant_at(offset)
        .ok_or(RenameError::NoConstant)?;
    let mut codes = analysis.diagnostics.iter().map(|found| found.code);
    if codes.any(|code| code == Code::LimitExceeded) {
        return Err(RenameError::Unread);
    }
    let name = || document.text_at(constant.place).to_owned();
    for found in analysis.index.of(constant.symbol) {
        let source = analysis.sources.file(found.place.file);
        match source.origin {
            Origin::Project => {}
            Origin::CommandLine => return Err(RenameError::Defined(name())),
            Origin::Library | Origin::BuiltIn => {
                let (name, file) = (name(), source.path.display().to_string());
                return Err(RenameError::InLibrary { name, file });
            }
        }
    }
    Ok(constant)
}

fn check_name(document: Document, symbol: Symbol, name: &str) -> Result<(), RenameError> {
    let assignment = format!("{name} = 1");
    let is_name = lines(&assignment).next().is_some_and(|line| {
        let tree = line.parse(|_| None);
        let assigned = tree.statement.values().first().map(|value| &value.kind);
        matches!(assigned, Some(ExprKind::Assign(own, ..)) if own.text == name)
    });
    if !is_name {
        return Err(RenameError::NoName(name.to_owned()));
    }
    let (analysis, folded) = (document.analysis, fold_name(name));
    let mut seen = HashSet::from([symbol]);
    let taken = analysis.index.occurrences.iter().find(|other| {
        discriminant(&other.symbol) == discriminant(&symbol)
            && seen.insert(other.symbol)
            && fold_name(document.text_at(document.bare_name(other.place))) == folded
    });
    taken.map_or(Ok(()), |other| {
        let (name, place) = (name.to_owned(), analysis.sources.describe(other.place));
        Err(RenameError::Taken { name, place })
    })
}

/// The names that the index lacks, because they have no value yet or follow an unknown command.
/// Also where the letters of each command end.
fn scan(document: Document) -> (Vec<Place>, HashSet<(FileId, usize)>) {
    let analysis = document.analysis;
    let unknown = analysis.diagnostics.iter();
    let mut names: Vec<_> = unknown
        .filter(|found| found.code == Code::UnknownConstant)
        .filter_map(|found| found.place)
        .collect();
    let mut commands = HashSet::new();
    for (file, _) in analysis.sources.all() {
        let document = Document { analysis, file };
        for (_, tree) in document.trees() {
            match tree.statement {
                Statement::Command { letters, .. } => {
                    commands.insert((file, letters.span.end()));
                }
                Statement::UnknownCommand { .. } => {
                    let words = tree.tokens.iter().filter(|token| {
                        matches!(token.kind, TokenKind::Word | TokenKind::TextConstant)
                    });
                    names.extend(words.map(|token| document.place(token.span)));
                }
                _ => {}
            }
        }
    }
    names.retain(|&place| document.of(place).source().origin == Origin::Project);
    (names, commands)
}
