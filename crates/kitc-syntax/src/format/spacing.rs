//! The blanks within a statement.

use super::{Vocabulary, readings, text_of};
use crate::ast::BinaryOp::{Add, Subtract};
use crate::ast::Statement;
use crate::line::{Line, Tree};
use crate::token::{Token, TokenKind};

/// The statement of a line without a fault, cut in two where a table has its second column.
///
/// Blanks can matter, as in `#B A1`. So a spacing is used only if it reads as the same tokens.
pub(super) fn space(line: Line, tree: &Tree, vocabulary: &impl Vocabulary) -> (String, String) {
    let tokens = significant(tree);
    let (Some(first), Some(last)) = (tokens.first(), tokens.last()) else {
        return Default::default();
    };
    let old = &line.text[first.span.start()..last.span.end()];
    let is_calculation = matches!(
        tree.statement,
        Statement::Assignments(_) | Statement::TextConstant { .. } | Statement::CodeMapping { .. }
    );
    // Nobody can read `a--b`, and the vendor's compiler may not.
    let is_sign = |token: &Token| {
        matches!(
            token.kind,
            TokenKind::Operator(Add | Subtract) | TokenKind::Increment(_)
        )
    };
    let joins_signs = tokens.windows(2).any(|pair| pair.iter().all(is_sign));
    let spaced = |spaces_operators| {
        let gaps = gaps(&tokens, &tree.statement, spaces_operators, vocabulary);
        let cut = second_column(&tokens, &tree.statement).unwrap_or(tokens.len());
        let mut parts = [String::new(), String::new()];
        for (index, (token, has_gap)) in tokens.iter().zip(gaps).enumerate() {
            let part = &mut parts[usize::from(index >= cut)];
            part.extend((has_gap && !part.is_empty()).then_some(' '));
            *part += &spelling(line, token);
        }
        parts.into()
    };
    [is_calculation || joins_signs, true]
        .into_iter()
        .map(spaced)
        .find(|(head, tail)| reads_the_same(old, &format!("{head} {tail}"), vocabulary))
        .filter(|_| !runs_into_word(&tokens, &tree.statement, vocabulary))
        .unwrap_or_else(|| (old.to_owned(), String::new()))
}

fn significant(tree: &Tree) -> Vec<Token> {
    let tokens = tree.tokens.iter().copied();
    tokens.filter(|token| !token.kind.is_trivia()).collect()
}

fn spelling(line: Line, token: &Token) -> String {
    match token.kind {
        TokenKind::Command => text_of(line, token).split_whitespace().collect(),
        _ => text_of(line, token).to_owned(),
    }
}

/// `#XY 1` and `#DLL` are more likely commands that do not exist than `#X Y, 1` and `#DL L`.
fn runs_into_word(tokens: &[Token], statement: &Statement, vocabulary: &impl Vocabulary) -> bool {
    let (Statement::Command { letters, .. }, [_, next, ..]) = (statement, tokens) else {
        return false;
    };
    (next.kind, next.span.start()) == (TokenKind::Word, letters.span.end())
        && (letters.text.len() == 1 || !vocabulary.takes_values(letters.text))
}

/// On every display that could read it.
fn reads_the_same(old: &str, new: &str, vocabulary: &impl Vocabulary) -> bool {
    let tokens = |text, letters| {
        let (start, end) = (0, "");
        let line = Line { text, start, end };
        let tokens = significant(&line.parse(|_| letters)).into_iter();
        let spelt = tokens.map(|token| (token.kind, spelling(line, &token)));
        spelt.collect::<Vec<_>>()
    };
    let is_same = |letters| tokens(old, letters) == tokens(new, letters);
    match old.strip_prefix('#') {
        Some(rest) => readings(rest.trim_start(), vocabulary)
            .map(Some)
            .all(is_same),
        None => is_same(None),
    }
}

/// The index of an assignment's `=`, or of a directive's second value if that is a text or a file.
fn second_column(tokens: &[Token], statement: &Statement) -> Option<usize> {
    match statement {
        Statement::Directive { values, .. } => {
            let mut indices = values.iter().skip(1).take(2).filter_map(|value| {
                tokens
                    .iter()
                    .position(|token| token.span.start() == value.span.start())
            });
            let index = indices.find(|&index| tokens[index].kind != TokenKind::OpenPage)?;
            matches!(tokens[index].kind, TokenKind::File | TokenKind::Text).then_some(index)
        }
        Statement::Command { .. } => None,
        _ => (tokens.get(1)?.kind == TokenKind::Equals).then_some(1),
    }
}

/// For each token, whether a blank stands before it.
fn gaps(
    tokens: &[Token],
    statement: &Statement,
    spaces_operators: bool,
    vocabulary: &impl Vocabulary,
) -> Vec<bool> {
    use TokenKind::*;
    let y_starts: Vec<_> = match statement {
        Statement::Command {
            letters, values, ..
        } => {
            let points = vocabulary.points(letters.text, values.len()).into_iter();
            points
                .filter_map(|x| Some(values.get(x + 1)?.span.start()))
                .collect()
        }
        _ => Vec::new(),
    };
    let has_keyword = matches!(statement, Statement::Directive { .. });
    let ends_operand = |index: usize| match tokens[index].kind {
        Word => index > 0 || !has_keyword,
        Increment(_) => index > 0 && tokens[index - 1].kind == Word,
        kind => matches!(
            kind,
            Number | Text | Hex | TextConstant | Close | CloseTextFunction
        ),
    };
    let follows_operand = |index: usize| index > 0 && ends_operand(index - 1);
    let has_gap = |next: usize| match (tokens[next - 1].kind, tokens[next].kind) {
        (_, Comma | Colon | Close | ClosePage | CloseTextFunction) => false,
        (Open | OpenPage | TextFunction | Tilde, _) => false,
        (Comma, _) => !y_starts.contains(&tokens[next].span.start()),
        (Operator(_), _) => spaces_operators && follows_operand(next - 1),
        (Increment(_), _) if !follows_operand(next - 1) => false,
        (_, Operator(_)) if follows_operand(next) => spaces_operators,
        (Word, Open | Increment(_)) | (_, OpenPage) => !follows_operand(next),
        _ => true,
    };
    (0..tokens.len())
        .map(|next| next > 0 && has_gap(next))
        .collect()
}
