//! The host's text is shown as it is written, and never obeyed.

use fastrand::Rng;
use kitc_compile::FontCodes;
use kitc_device::{Item, Kind, MacroKind, ObjectId, TextSymbol};

use crate::host::Host;
use crate::project::{EDIP240, KIT, LANGUAGES, Language, PLUG, TFT, TFT70, in_both};
use crate::wire::Wire;

/// The codes that `#ZL` gets for a text.
fn codes(host: &mut Host, text: impl AsRef<[u8]>) -> Vec<u8> {
    assert_eq!(host.command("ZL", &[1, 1], text.as_ref()), "Ok");
    let sent = host.sent();
    let calls = host.project.device.decode_macro(&sent).unwrap();
    assert_eq!(calls.len(), 1, "{sent:?}");
    calls[0].data().unwrap().to_vec()
}

#[test]
fn the_code_table_and_the_font_decide_the_codes() {
    for (project, language) in [&*EDIP240, &*TFT].into_iter().flat_map(in_both) {
        let mut host = Host::new(project, language, Wire::acknowledging());
        assert_eq!(codes(&mut host, "Tür 5€ 20°"), b"T\x81r 5\x80 20\xF8");
        assert_eq!(codes(&mut host, "Б温😀Ç"), b"????");

        let fonts = &project.compilation.character_codes.fonts;
        let FontCodes::Own(own) = &fonts[&ObjectId::new(Kind::Font, 9)] else {
            panic!("font 9 is a WinFont");
        };
        host.command("ZF", &[9], b"");
        host.sent();
        assert_eq!(codes(&mut host, "ВАx"), [own[&'В'], own[&'А'], own[&'?']]);

        // A label has a font of its own.
        host.command("AT", &[0, 0, 9, 9, 1, 0, b'C'.into()], "Tür".as_bytes());
        assert!(host.sent().ends_with(b"CT\x81r\0"));
    }
}

#[test]
fn a_text_font_and_the_page_decide_the_codes() {
    let id = ObjectId::new(Kind::Macro(MacroKind::Normal), 2);
    let compiled = &TFT70.compilation.program.get(id).unwrap().bytes;
    for language in LANGUAGES {
        let mut host = Host::new(&TFT70, language, Wire::acknowledging());
        host.command("ZF", &[9], b"");
        host.command("ZL", &[1, 1], "Tür Жук ЖΩ".as_bytes());
        assert_eq!(host.sent(), *compiled);
        let on_page_0 = codes(&mut host, "Ж");
        // The font of page 1 has no `?` for what it lacks, and page 2 has no font of its own.
        for (page, expected) in [(1, vec![38]), (2, [&on_page_0[..], b"x"].concat())] {
            host.command("MK", &[page], b"");
            host.sent();
            assert_eq!(codes(&mut host, "Жx"), expected);
        }
    }
}

#[test]
fn control_characters_are_escaped_or_replaced() {
    for language in LANGUAGES {
        let mut host = Host::new(&TFT, language, Wire::acknowledging());
        assert_eq!(codes(&mut host, "a|b\\\x1bDL\r\nc"), br"a\|b\\?DL|c");
        host.command("AT", &[0, 0, 9, 9, 1, 0, b'L'.into()], b"Run~");
        assert!(host.sent().ends_with(b"LRun\\~\0"));
        assert_eq!(host.command("BX", &[1, 0, 0], b"0=\x1bDL"), "BadArgument");

        // This display has no way to show a mark.
        let mut host = Host::new(&EDIP240, language, Wire::acknowledging());
        assert_eq!(codes(&mut host, "a|b\\~@"), br"a?b\??");
    }
    let mut host = Host::new(&TFT, Language::Rust, Wire::acknowledging());
    assert_eq!(codes(&mut host, "a\0\x1bDL"), b"a??DL");
}

#[test]
fn no_bytes_make_a_text_more_than_letters_and_lines() {
    let special = b"\0\x1b|\\~@&#\n\r\xC0\x80\x9B\xE2\x82\xF0\xFF";
    for (project, language) in [&*EDIP240, &*TFT, &*PLUG, &*KIT]
        .into_iter()
        .flat_map(in_both)
    {
        let mut host = Host::new(project, language, Wire::acknowledging());
        let random = &mut Rng::with_seed(1);
        for _ in 0..200 {
            let byte = |_| match random.bool() {
                true => special[random.usize(..special.len())],
                false => random.u8(..),
            };
            let text = Vec::from_iter((0..20).map(byte));
            let codes = codes(&mut host, &text);
            let symbols = Vec::from_iter(project.device.text_syntax().symbols(&codes));
            let is_letter = |symbol: &&_| matches!(symbol, TextSymbol::Letter(b' '..));
            let others = symbols.len() - symbols.iter().filter(is_letter).count();
            // In C a NUL is the end of the string.
            let text = text
                .iter()
                .take_while(|&&byte| byte != 0 || language == Language::Rust);
            assert_eq!(others, text.filter(|&&byte| byte == b'\n').count());
        }
    }
}

#[test]
fn text_for_the_terminal_starts_no_command() {
    for language in LANGUAGES {
        let mut host = Host::new(&EDIP240, language, Wire::acknowledging());
        host.command("ZT", &[], b"#DL\x1bDL\n");
        let sent = host.sent();
        let mut rest = sent.strip_prefix(b"\x1bZT").unwrap();
        let mut shown = Vec::new();
        while let Some(decoded) = EDIP240.device.decode(rest) {
            let Item::Terminal(code) = decoded.item else {
                panic!("{sent:?}");
            };
            shown.push(code);
            rest = &rest[decoded.length..];
        }
        assert_eq!((&shown[..], rest), (&b"#DL?DL\r\n"[..], &[][..]));
    }
}
