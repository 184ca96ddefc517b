//! Lines and the trees or errors that they give.

use kitc_syntax::{Expr, ExprKind, Statement, SyntaxErrorKind, lines};

fn show(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Number(value) => value.to_string(),
        ExprKind::Constant(name) => (*name).to_owned(),
        ExprKind::Text(text) => format!("{text:?}"),
        ExprKind::Hex(bytes) => format!("{bytes:?}"),
        ExprKind::TextConstant(name) => format!("!{name}"),
        ExprKind::TextFunction(name, values) => format!("!{}({})", name.text, list(values)),
        ExprKind::File(name) => format!("<{name}>"),
        ExprKind::Page(page) => format!("page {}", show(page)),
        ExprKind::Function(name, values) => format!("{}({})", name.text, list(values)),
        ExprKind::Parenthesised(inner) => show(inner),
        ExprKind::Unary(op, inner) => format!("({op:?} {})", show(inner)),
        ExprKind::Binary(left, op, right) => format!("({} {op:?} {})", show(left), show(right)),
        ExprKind::Assign(name, op, value) => format!("({} {op:?}= {})", name.text, show(value)),
        ExprKind::StepBefore(name, op) => format!("({op:?} first {})", name.text),
        ExprKind::StepAfter(name, op) => format!("({} then {op:?})", name.text),
    }
}

fn list(values: &[Expr]) -> String {
    values.iter().map(show).collect::<Vec<_>>().join(", ")
}

fn parse(line: &str) -> Result<String, (SyntaxErrorKind, &str)> {
    let two_letters = |rest: &str| (!rest.starts_with("QQ")).then_some(2);
    let statement = lines(line).next().expect("a line").parse(two_letters);
    let statement =
        statement.map_err(|error| (error.kind, &line[error.span.start..error.span.end]))?;
    Ok(match statement {
        Statement::Display { model, title } => format!("display {}: {}", model.text, list(&title)),
        Statement::Command {
            letters, values, ..
        } => format!("#{}: {}", letters.text, list(&values)),
        Statement::UnknownCommand { letters } => format!("unknown {}", letters.text),
        Statement::Directive { keyword, values } => format!("{}: {}", keyword.text, list(&values)),
        Statement::Assignments(values) => list(&values),
        Statement::TextConstant { name, parts } => format!("!{} = {}", name.text, list(&parts)),
        Statement::CodeMapping { characters, codes } => {
            format!("map {} = {}", characters.text, list(&codes))
        }
    })
}

#[test]
fn the_spellings_of_real_projects_parse() {
    for (line, tree) in [
        ("eDIP240-7 \"Oven\" ; title", "display eDIP240-7: \"Oven\""),
        ("EA eDIPTFT43-A", "display EA eDIPTFT43-A: "),
        ("KIT1 = 5", "(KIT1 None= 5)"),
        ("plug2++", "(plug2 then Add)"),
        ("Picture 1 <a b.bmp>", "Picture: 1, <a b.bmp>"),
        (
            "Picture: 100[2]<a;b.jpg>",
            "Picture: 100, page 2, <a;b.jpg>",
        ),
        ("Macro 1[GERMAN]:", "Macro: 1, page GERMAN"),
        ("Macro (1+2)", "Macro: (1 Add 2)"),
        ("Font: 1, 32,95 INTERN4x6", "Font: 1, 32, 95, INTERN4x6"),
        ("\t#GD0,0,,9,9,", "#GD: 0, 0, 9, 9"),
        (
            "# ZLx,y \"Fran\"135\"ais;\"",
            "#ZL: x, y, \"Fran\", 135, \"ais;\"",
        ),
        (
            "#SB 'A'+1,{2D 7879},$A3,%101,0x10",
            "#SB: (\"A\" Add 1), [45, 120, 121], 163, 5, 16",
        ),
        (
            "#ZT \"a\"(1)!HEXSTR((a),2)!CR!B!",
            "#ZT: \"a\", 1, !HEXSTR(a, 2), CR, !B",
        ),
        ("#ZT x++ \"a\"", "#ZT: (x then Add), \"a\""),
        ("#QQ 1,\"", "unknown QQ"),
        ("!Name! = \"a\",45", "!Name = \"a\", 45"),
        ("'äö' = $84,$94", "map äö = 132, 148"),
        ("Höhe\u{A0}=\u{A0}5;", "(Höhe None= 5)"),
    ] {
        assert_eq!(parse(line).as_deref(), Ok(tree), "{line}");
    }
}

#[test]
fn operators_bind_as_in_c() {
    for (line, tree) in [
        (
            "a = 1|2^3&4<<5+6*-7",
            "(a None= (1 Or (2 Xor (3 And (4 ShiftLeft (5 Add (6 Multiply (Negate 7))))))))",
        ),
        ("a = 9-3-2", "(a None= ((9 Subtract 3) Subtract 2))"),
        (
            "a <<= b = 8>>1",
            "(a Some(ShiftLeft)= (b None= (8 ShiftRight 1)))",
        ),
        ("a = b<<2>>1", "(a None= ((b ShiftLeft 2) ShiftRight 1))"),
        ("a = 5--3", "(a None= (5 Subtract (Negate 3)))"),
        ("a = b--c", "(a None= (b Subtract (Negate c)))"),
        (
            "a = b-- - --c",
            "(a None= ((b then Subtract) Subtract (Subtract first c)))",
        ),
        ("++a", "(Add first a)"),
    ] {
        assert_eq!(parse(line).as_deref(), Ok(tree), "{line}");
    }
}

#[test]
fn an_error_points_at_its_cause() {
    use SyntaxErrorKind::*;
    for (line, kind, place) in [
        ("#ZT \"open", Unclosed('"'), "\""),
        ("#ZT “text”", TypographicQuote('“'), "“"),
        ("#ZT \"text”", TypographicQuote('”'), "”"),
        ("include <a.kmi", Unclosed('>'), "<"),
        ("#ZT !STR(1,2)", Unclosed('!'), ")"),
        ("#ZT {123}", BadHex, "{123}"),
        ("#ZT {1ä}", BadHex, "{1ä}"),
        ("#GP 12x,1", BadNumber, "12x"),
        ("#GP $80000000,1", NumberTooLarge, "$80000000"),
        ("#GP 1+", UnexpectedEnd, "+"),
        ("#GP 1+,2", Unexpected(",".into()), ","),
        ("#GP 1:2", Unexpected(":".into()), ":"),
        ("#GP 1.5", StrayCharacter('.'), "."),
        ("a = 1 2", NotAnAssignment, "2"),
        ("12,3", NotAStatement, "12"),
    ] {
        assert_eq!(parse(line), Err((kind, place)), "{line}");
    }
}

#[test]
fn deep_expressions_are_refused_without_exhausting_the_stack() {
    for line in [
        format!("a = {}1{}", "(".repeat(50_000), ")".repeat(50_000)),
        format!("a = 1{}", "+1".repeat(50_000)),
        format!("a = {}1", "~".repeat(50_000)),
    ] {
        assert_eq!(parse(&line).unwrap_err().0, SyntaxErrorKind::TooDeep);
    }
}

#[test]
fn long_tokens_beyond_ascii_do_not_exhaust_the_stack() {
    let long = "ä".repeat(50_000);
    for token in ["*", "\"*\"", "'*'", "<*>", "!*!"] {
        let line = format!("Name: {}", token.replace('*', &long));
        assert!(parse(&line).unwrap().contains(&long), "{token}");
    }
}
