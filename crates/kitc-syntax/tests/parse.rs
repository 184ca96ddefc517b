//! Lines and the trees or errors that they give.

use kitc_syntax::{Expr, ExprKind, Statement, SyntaxErrorKind, Tree, decode, lines};

fn show(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Number(value) => value.to_string(),
        ExprKind::Constant(name) => name.text.to_owned(),
        ExprKind::Text(text) => format!("{text:?}"),
        ExprKind::Hex(bytes) => format!("{bytes:?}"),
        ExprKind::TextConstant(name) => format!("!{}", name.text),
        ExprKind::TextFunction(name, values) => format!("!{}({})", name.text, list(values)),
        ExprKind::File(name) => format!("<{}>", name.text),
        ExprKind::Page(page) => format!("page {}", show(page)),
        ExprKind::Function(name, values) => format!("{}({})", name.text, list(values)),
        ExprKind::Parenthesised(inner) => show(inner),
        ExprKind::Unary(op, inner) => format!("({op:?} {})", show(inner)),
        ExprKind::Binary(left, op, right) => format!("({} {op:?} {})", show(left), show(right)),
        ExprKind::Assign(name, op, value) => format!("({} {op:?}= {})", name.text, show(value)),
        ExprKind::PreIncrement(name, op) => format!("({op:?} first {})", name.text),
        ExprKind::PostIncrement(name, op) => format!("({} then {op:?})", name.text),
        ExprKind::Error => "?".to_owned(),
    }
}

fn list(values: &[Expr]) -> String {
    values.iter().map(show).collect::<Vec<_>>().join(", ")
}

fn tree(line: &str) -> Tree<'_> {
    lines(line).next().expect("a line").parse(two_letters)
}

fn two_letters(rest: &str) -> Option<usize> {
    (!rest.starts_with("QQ")).then_some(2)
}

fn parse(line: &str) -> Result<String, (SyntaxErrorKind, &str)> {
    let tree = tree(line);
    match tree.error {
        Some(error) => Err((error.kind, &line[error.span.range()])),
        None => Ok(describe(tree.statement)),
    }
}

fn describe(statement: Statement) -> String {
    match statement {
        Statement::Empty => String::new(),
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
    }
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

#[test]
fn a_half_typed_line_still_has_a_tree() {
    for (line, expected) in [
        ("#GD 1,x+", "#GD: 1, (x Add ?)"),
        ("#GD 1+,2", "#GD: (1 Add ?), 2"),
        ("#ZL x,y,\"Tü", "#ZL: x, y, ?"),
        ("#GP MAX(a,(b", "#GP: MAX(a, b)"),
        ("#GP 12x,y ; note", "#GP: ?, y"),
        ("#ZT !STR(a", "#ZT: !STR(a)"),
        ("Picture: LOGO[1 ", "Picture: LOGO, page 1"),
        ("Include <def", "Include: ?"),
        ("x =", "(x None= ?)"),
    ] {
        let tree = tree(line);
        assert!(tree.error.is_some(), "{line}");
        assert_eq!(describe(tree.statement), expected);
    }
}

/// A file of random fragments, in one of the encodings, with or without a mark and a Ctrl-Z.
fn random_file(random: &mut fastrand::Rng) -> Vec<u8> {
    const FRAGMENTS: &str = "#GD|# ZL|#QQ|#|Macro|EA eDIP240-7|x|Höhe|u\u{308}|1|$F|%1|12x|,|:| |\t|\
        \u{A0}|\u{2003}|;|; note|\"|\"a;b\"|'|“|€|<|<a.bmp>|>>|{|{0A}|}|(|)|[|]|!|!A!|!STR(|)!|=|+=|+|\
        --|++|~|*|\n|\n|\r\n|\r\n|\r|\u{1A}|😀";
    let fragments: Vec<_> = FRAGMENTS.split('|').collect();
    let mut text: String = (0..random.usize(..60))
        .map(|_| fragments[random.usize(..fragments.len())])
        .collect();
    text += ["", "", "\u{1A}", "\u{1A}\r\n\0"][random.usize(..4)];
    let marked = format!("\u{FEFF}{text}");
    let mut bytes: Vec<u8> = match random.usize(..5) {
        0 => format!("; ä\n{text}").into_bytes(),
        1 => marked.into_bytes(),
        2 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        3 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => format!("; ä\n{text}")
            .chars()
            .map(|c| u8::try_from(c).unwrap_or_else(|_| random.u8(0x80..)))
            .collect(),
    };
    bytes.extend(random.bool().then_some(0x1A));
    bytes
}

#[test]
fn the_tokens_of_any_file_give_its_bytes_back() {
    for seed in 0..5000 {
        let bytes = random_file(&mut fastrand::Rng::with_seed(seed));
        let mut file = decode(&bytes).unwrap();
        let mut text = String::new();
        for token in lines(&file.text).flat_map(|line| line.parse(two_letters).tokens) {
            assert!(
                token.span.start() == text.len() && token.span.end() > text.len(),
                "{seed}"
            );
            text += &file.text[token.span.range()];
        }
        file.text = text.into();
        assert_eq!(file.to_bytes(), Some(bytes), "{seed}");
    }
}

#[test]
fn a_statement_is_the_same_with_and_without_its_tokens() {
    let values = "0 7 12 007 123456789 2147483647 2147483648 0x1F 1a $F x _y9 Tür \"\" \"ä;,\" \"a 'b' a+1 f(1) x++ !A! <a>";
    let values: Vec<_> = values.split(' ').collect();
    let gaps = [
        ",", ",", ",", ", ", " ,\t", ",,", " ", "", ";", " ; \"", ":", "\u{A0},",
    ];
    let starts = [
        "#GD ", "#GD ", "#GD", "#gd\t", "# GD ", " #GD ", "#GD,", "#Gä", "#", "GD ",
    ];
    let (mut random, mut short_ways) = (fastrand::Rng::with_seed(0), 0);
    let mut text = String::new();
    for _ in 0..20_000 {
        text += starts[random.usize(..starts.len())];
        for _ in 0..random.usize(..4) {
            text += values[random.usize(..values.len())];
            text += gaps[random.usize(..gaps.len())];
        }
        text += "\n";
    }
    let mut quick = Tree::default();
    for line in lines(&text) {
        line.parse_statement(&mut quick, two_letters);
        let whole = line.parse(two_letters);
        assert_eq!(quick.statement, whole.statement, "{}", line.text);
        assert_eq!(quick.error, whole.error, "{}", line.text);
        short_ways += usize::from(quick.tokens.is_empty());
    }
    assert!(short_ways > 2000, "{short_ways}");
}

#[test]
fn a_windows_1252_file_is_not_written_with_a_character_that_it_lacks() {
    let mut file = decode(b"T\xFCr").unwrap();
    file.text = "Дверь".into();
    assert_eq!(file.to_bytes(), None);
}
