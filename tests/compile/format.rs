//! The formatter's style, and its two promises: the image stays, and a second run changes nothing.

use kitc_compile::{Options, format};
use kitc_syntax::{decode, lines};

use crate::project::{run, world};

#[track_caller]
fn assert_formats(before: &str, after: &str) {
    assert_eq!(format(before), after);
    assert_eq!(format(after), after);
}

#[test]
fn a_project_gets_one_style() {
    assert_formats(
        "  eDIP240-7   \"Oven\"\t; the display  \n\
         include<a.kmi>\n\
         \t\n\
         x=1\n\
         Margin=(x+2)*-3;outer\n\
         \t\t\t;and inner\n\
         !UNIT!=!STR( x,2 )!\"m\" , 13\n\
         \n\
         Picture :1,<a.bmp>\n\
         Picture:Logo [2] , <b.bmp>\n\
         WinFont: 9,\"Arial\",0,0,32 - 255,MAX (8,x)\n\
         \n\
         \x20 ; The first screen.\n\
         \x20 Makro 1 :\n\
         ; Keys\n\
         y=2\n\
         #AT10 , 20,x + 9,y ++,1,0,\"CGo\" ; go\n\
         \t\t# DL\t;clear\n\
         RawBytes:27,{01 02}\n\
         \ty += ~ x\n\
         z=3\n\
         Macro:2",
        "eDIP240-7 \"Oven\"                    ; the display\n\
         include <a.kmi>\n\
         \n\
         x      = 1\n\
         Margin = (x + 2) * -3               ;outer\n\
         \x20                                   ;and inner\n\
         !UNIT! = !STR(x, 2)! \"m\", 13\n\
         \n\
         Picture: 1,       <a.bmp>\n\
         Picture: Logo[2], <b.bmp>\n\
         WinFont: 9, \"Arial\", 0, 0, 32-255, MAX(8, x)\n\
         \n\
         ; The first screen.\n\
         Makro 1:\n\
         \x20   ; Keys\n\
         \x20   y = 2\n\
         \x20   #AT 10,20, x+9,y++, 1, 0, \"CGo\" ; go\n\
         \x20   #DL                             ;clear\n\
         \x20   RawBytes: 27, {01 02}\n\
         \x20   y += ~x\n\
         z = 3\n\
         Macro: 2",
    );
}

#[test]
fn a_long_line_moves_the_comments_of_its_paragraph_only_so_far() {
    let line = |length: usize, blanks: usize| {
        format!("x = {}{};\n", "a".repeat(length - 4), " ".repeat(blanks))
    };
    assert_formats(
        &[
            line(5, 0),
            line(41, 0),
            line(70, 9),
            "\n".into(),
            line(5, 0),
        ]
        .concat(),
        &[
            line(5, 39),
            line(41, 3),
            line(70, 1),
            "\n".into(),
            line(5, 31),
        ]
        .concat(),
    );
}

#[test]
fn what_cannot_be_read_stays() {
    let text = "Macro: 1\n  #ZL 1,  \"open \n#ÖÖ 1,2 \n Pictrue:1,2\n\t5+  \n#DL\u{A0};x\n";
    assert_formats(text, text);
}

#[test]
fn blanks_that_matter_stay() {
    assert_formats("#GP a - -b,1", "    #GP a - -b,1");
    assert_formats("#DLL", "    #DLL");
    // A KIT reads `#B A1`, and an eDIP `#BA 1`.
    assert_formats("#BA1,60", "    #BA1,60");
    assert_formats("#XY,1", "    #XY,1");
}

#[test]
fn every_line_keeps_its_end() {
    assert_formats("a=1\r\nb=2\r \n\t\nc=3", "a = 1\r\nb = 2\r \n\nc = 3");
}

/// Random statements that are mostly valid, with random blanks between their tokens.
struct Writer(fastrand::Rng);

impl Writer {
    fn pick<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.0.usize(..choices.len())]
    }

    /// In a pattern, a space stands for any blanks, `N` for a number and `T` for a text.
    fn expand(&mut self, pattern: &str, depth: u8) -> String {
        const LEAVES: &[&str] = &["1", "$2", "%11", "a", "D", "D1", "é", "a ++", "-- D"];
        const NUMBERS: &[&str] = &[
            "N + N",
            "N - - N",
            "N + + N",
            "( N )",
            "max ( N , N )",
            "N << 1",
            "N & ~ N",
            "( a += N )",
            "N * 1",
            "N",
        ];
        const TEXTS: &[&str] = &[
            "\"a  ;b\"",
            "'Ã©'",
            "{41 42}",
            "!u!",
            "!str ( N , 0 ) !",
            "65",
            "\"ü\" , 66",
        ];
        let mut text = String::new();
        for word in pattern.split(' ') {
            text += self.pick(&["", "", "", " ", "  ", "\t"]);
            text += &match word {
                "N" => {
                    let is_leaf = depth > 1 || self.0.u8(..3) > 0;
                    let pattern = self.pick(if is_leaf { LEAVES } else { NUMBERS });
                    self.expand(pattern, depth + 1)
                }
                "T" => {
                    let pattern = self.pick(TEXTS);
                    self.expand(pattern, depth + 1)
                }
                _ => word.to_owned(),
            };
        }
        text
    }

    fn source(&mut self) -> Vec<u8> {
        const COMMON: &[&str] = &[
            "#DL",
            "#ZL N , N , T T",
            "#RL N , N , , N , N ,",
            "#SB T",
            "a = N",
            "D1 = N , é = N",
            "a ++",
            "!u! = T , T",
            "Macro : N :",
            "RawBytes : N , T",
            "'ü' = N",
            "",
            "",
            "\u{A0}",
        ];
        let (display, own): (_, &[&str]) = match self.0.bool() {
            true => ("KIT129-6", &["#G N , N , N , N", "#B N , N", "# X N"]),
            false => (
                "eDIP240-7",
                &[
                    "#GD N , N , N , N",
                    "#BA N , N",
                    "Picture : N [ 1 ] , <8x8.bmp>",
                ],
            ),
        };
        let mut text = format!("{display}\na=20,D=30,D1=4,é=5\n!u!='x'\nMacro:0\n");
        for _ in 0..self.0.usize(1..8) {
            let patterns = if self.0.u8(..3) == 0 { own } else { COMMON };
            let pattern = self.pick(patterns);
            text += &self.expand(pattern, 0);
            text += self.pick(&["", "", " ", ";c", "\t; \"c' ", "\t\t\t;"]);
            text += self.pick(&["\n", "\n", "\r\n", "\r"]);
        }
        if self.0.u8(..8) == 0 {
            let (at, _) = self.0.choice(Vec::from_iter(text.char_indices())).unwrap();
            text.insert_str(at, self.pick(&["\"", "<", "-", " ", ";", "\n", "(", "#"]));
        }
        match self.0.u8(..3) {
            0 => text.into_bytes(),
            1 => text.chars().map(|letter| letter as u8).collect(),
            _ => format!("\u{FEFF}{text}")
                .encode_utf16()
                .flat_map(u16::to_be_bytes)
                .collect(),
        }
    }
}

/// Gives whether the source builds.
fn assert_promises(before: &[u8]) -> bool {
    let old = decode(before).unwrap();
    let mut new = old.clone();
    new.text = format(&old.text).into();
    let after = new.to_bytes().unwrap();
    let context = format!("\n{:?}\n{:?}", old.text, new.text);

    assert_eq!(decode(&after).unwrap(), new, "{context}");
    assert_eq!(format(&new.text), *new.text, "{context}");
    let visible = |text: &str| text.replace([' ', '\t'], "");
    assert_eq!(visible(&old.text), visible(&new.text), "{context}");
    let ends = |text| {
        lines(text)
            .map(|line| line.end)
            .filter(|end| !end.is_empty())
    };
    assert!(ends(&old.text).eq(ends(&new.text)), "{context}");

    let [old, new] = [before, &after].map(|source| {
        let outcome = run(world(), source, &Options::default());
        let codes: Vec<_> = outcome.diagnostics.iter().map(|one| one.code).collect();
        (
            outcome.compilation.map(|built| built.image.upload_file()),
            codes,
        )
    });
    assert!(old == new, "{context}");
    old.0.is_some()
}

#[test]
fn random_sources_keep_their_image() {
    let sources = (0..1000).map(|seed| Writer(fastrand::Rng::with_seed(seed)).source());
    let built = sources.filter(|source| assert_promises(source)).count();
    assert!(built > 500, "only {built} build");
}

#[test]
fn the_cases_keep_their_image_and_their_messages() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/cases");
    let paths = std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let sources = paths
        .filter(|path| path.is_file())
        .map(|path| std::fs::read(path).unwrap());
    assert!(sources.filter(|source| assert_promises(source)).count() > 10);
}
