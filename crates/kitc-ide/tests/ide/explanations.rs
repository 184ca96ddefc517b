//! Hover, signature help, inlay hints and swatches.

use kitc_ide::{Paragraph, hover, inlay_hints, signature, swatches};
use kitc_syntax::Span;

use crate::{Fixture, MAIN, mono, tft};

impl Fixture {
    fn hovered(&self) -> String {
        let found = hover(self.document(), self.offset);
        let paragraphs = found.into_iter().flat_map(|hover| hover.paragraphs);
        let texts = paragraphs.map(|paragraph| match paragraph {
            Paragraph::Code(text) | Paragraph::Prose(text) => text,
            Paragraph::Picture(preview) => preview.to_braille(),
        });
        texts.collect::<Vec<_>>().join("\n")
    }

    fn active_parameter(&self) -> Option<String> {
        let found = signature(self.document(), self.offset)?;
        Some(found.label[found.parameters[found.active?].0.range()].to_owned())
    }
}

#[test]
fn a_command_shows_its_parameters_and_bytes() {
    assert_eq!(
        mono("Macro: 1\nfaulty line\n#Z‸V 2+1").hovered(),
        "#ZV mode\nChoose how text combines with the screen\n\
         - `mode` = **3** (invert): 1 = set, 2 = clear, 3 = invert, 4 = replace, 5 = replace inverted\n\
         4 bytes: `1B 5A 56 03`"
    );
    let point = tft("Macro: 1\n#GP‸ 300,1").hovered();
    assert!(
        point.contains("`x` = **300**: 0..479 (0..271 in portrait)"),
        "{point}"
    );
    assert!(
        point.ends_with("7 bytes: `1B 47 50 2C 01 01 00`"),
        "{point}"
    );
    assert!(mono("Macro: 1\n#‸GP").hovered().ends_with("- `y`: 0..127"));
}

#[test]
fn a_later_command_names_its_firmware() {
    let command = kitc_device::EDIP240
        .commands()
        .iter()
        .find(|it| it.since.is_some())
        .unwrap();
    let text = mono(&format!("#‸{}", command.letters)).hovered();
    assert!(
        text.contains(&format!("Needs firmware {}.", command.since.unwrap())),
        "{text}"
    );
}

#[test]
fn a_constant_shows_its_value_at_that_line() {
    assert_eq!(mono("a = 1\na += 4\nb = ‸a\na = 9").hovered(), "a = 5");
    assert_eq!(
        mono("!T! = \"Tür\",13\n!U! = !T‸!").hovered(),
        "!T! = \"Tür·\""
    );
    let twice = Fixture::new(&[
        (
            MAIN,
            "eDIP240-7 \"t\"\na = 1\nInclude <a.kmi>\nInclude <a.kmi>",
        ),
        ("a.kmi", "‸a *= 3"),
    ]);
    assert_eq!(twice.hovered(), "a = 3\na = 9");
}

#[test]
fn a_picture_shows_as_it_is_stored() {
    let stored = "**picture 1**: 4×4 pixels, 6 bytes\n⡏⠉";
    assert_eq!(mono("Picture: 1, <art/cor‸ner.png>").hovered(), stored);
    assert!(
        mono("Macro: 1\n#UI 0,0,1‸\nPicture: 1, <art/corner.png>")
            .hovered()
            .ends_with(stored)
    );
    assert!(
        mono("Macro: 1\n#UL 0,0,<art/‸corner.png>")
            .hovered()
            .ends_with("4×4 pixels, 6 bytes\n⡏⠉")
    );
    let reduced = tft("MaxSize: 2,2,1\nPicture: 1, <art/cor‸ner.png>").hovered();
    assert!(reduced.contains("2×2 pixels"), "{reduced}");
}

#[test]
fn every_kind_of_the_library_can_be_drawn() {
    let includes =
        "Include <default_font.kmi>\nInclude <default_pattern.kmi>\nInclude <default_border.kmi>";
    for (call, words) in [
        ("#ZF ‸4", "**font 4**: 1"),
        ("#BM ‸3", "8×8 pixels"),
        ("#BE ‸3", "24×24 pixels"),
    ] {
        let fixture = tft(&format!("{includes}\nMacro: 1\n{call}"));
        assert!(fixture.hovered().contains(words), "{}", fixture.hovered());
        let paragraphs = hover(fixture.document(), fixture.offset)
            .unwrap()
            .paragraphs;
        let Some(Paragraph::Picture(preview)) = paragraphs.last() else {
            panic!("{call} has no picture");
        };
        assert!(preview.to_png().unwrap().starts_with(b"\x89PNG"));
    }
}

#[test]
fn a_call_shows_the_macro() {
    assert_eq!(
        mono("GO = 2\nMacro: 1\n#MN G‸O\nMacro: GO ; starts\n\t#DL").hovered(),
        "GO = 2\n**macro 2**: 3 bytes\nMacro: GO ; starts\n    #DL"
    );
}

#[test]
fn directives_and_functions_are_explained_and_comments_are_not() {
    assert!(
        mono("Max‸Size: 1,1,1")
            .hovered()
            .starts_with("MaxSize: width, height, proportional\n")
    );
    assert!(
        mono("a = M‸AX(1, 2)")
            .hovered()
            .ends_with("The greatest of the values.")
    );
    assert_eq!(mono("#DL ; cl‸ear").hovered(), "");
}

#[test]
fn signature_help_follows_the_cursor() {
    for (line, expected) in [
        ("#GD ‸", Some("x1")),
        ("#GD 1, ‸", Some("y1")),
        ("#GD 1,2‸,3,4", Some("y1")),
        ("#GD 1,MAX(1,2),‸", Some("x2")),
        ("#GD 1,RANDOM(1, (2), ‸", Some("delta")),
        ("#GD 1,2,3,4,‸", None),
        ("#ZL 1,2,\"a,b\",13,‸", Some("\"text\"")),
        ("#ZL 1,2,!STR(5,‸", Some("digits")),
        ("Picture: 1[2], ‸", Some("<file>")),
        ("Picture: ‸", Some("number[page]")),
        ("#GD 1 ; ‸", None),
    ] {
        assert_eq!(mono(line).active_parameter().as_deref(), expected, "{line}");
    }
}

#[test]
fn inlay_hints_name_what_does_not_name_itself() {
    let fixture = mono("#ZL x, SIN(900,5), \"a\"\nMaxSize: 1,2,0\nMacro: 1\n#GD 0,0");
    let mut text = fixture.document().source().text.to_string();
    for hint in inlay_hints(fixture.document(), Span::new(0, text.len()))
        .iter()
        .rev()
    {
        text.insert_str(hint.offset, &format!("{}:", hint.name));
    }
    let expected = "#ZL x, y:SIN(900,amplitude:5), \"a\"\nMaxSize: width:1,height:2,proportional:0\nMacro: 1\n#GD x1:0,y1:0";
    assert_eq!(text.split_once('\n').unwrap().1, expected);
    assert!(inlay_hints(fixture.document(), Span::new(0, 3)).is_empty());
    assert!(inlay_hints(mono("#bar").document(), Span::new(0, 99)).is_empty());
}

#[test]
fn a_palette_entry_has_a_swatch() {
    let fixture = tft("R = 200\nMacro: 1\n#FP 17, R, 10, $FF\n#FP 18, 300,0,0");
    let [swatch] = &swatches(fixture.document())[..] else {
        panic!("one command is sound");
    };
    let text = &fixture.document().source().text[swatch.span.range()];
    assert_eq!((text, swatch.rgb), ("R, 10, $FF", [200, 10, 255]));
}
