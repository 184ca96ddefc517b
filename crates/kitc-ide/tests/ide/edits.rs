//! Renaming, quick fixes and formatting.

use kitc_compile::Options;
use kitc_ide::{RenameError, blank_edits, quick_fix, rename};

use crate::{Fixture, MAIN, mono};

impl Fixture {
    fn renamed(&self, name: &str) -> Result<Vec<String>, RenameError> {
        rename(self.document(), self.offset, name).map(|edits| self.apply(edits))
    }

    /// The main file after the first fix.
    fn fixed(&self) -> Option<String> {
        let mut diagnostics = self.analysis.diagnostics.iter();
        let fix = diagnostics.find_map(|it| quick_fix(self.document(), it))?;
        self.apply(fix.edits).pop()
    }
}

fn below_display(text: &str) -> &str {
    text.split_once('\n').unwrap().1
}

#[test]
fn a_rename_reaches_includes_and_faulty_lines_but_no_text() {
    let fixture = Fixture::new(&[
        (
            MAIN,
            "eDIP240-7 \"t\"\nb = Tür\nInclude <a.kmi>\nInclude <a.kmi>\n!Tür! = \"Tür\" ; Tür\n#QQ TÜR\n#GD (tür",
        ),
        ("a.kmi", "T‸ür = 1\nTu\u{308}r++"),
    ]);
    let main = "eDIP240-7 \"t\"\nb = Door\nInclude <a.kmi>\nInclude <a.kmi>\n!Tür! = \"Tür\" ; Tür\n#QQ Door\n#GD (Door";
    assert_eq!(fixture.renamed("Door").unwrap(), ["Door = 1\nDoor++", main]);
}

#[test]
fn a_string_constant_keeps_its_marks() {
    for name in ["B", "!B!"] {
        let renamed = mono("B = 1\n!A! = \"x\"\n!C! = !‸A!")
            .renamed(name)
            .unwrap();
        assert_eq!(below_display(&renamed[0]), "B = 1\n!B! = \"x\"\n!C! = !B!");
    }
}

#[test]
fn a_new_name_does_not_join_the_letters_of_a_command() {
    let fixture = Fixture::new(&[(MAIN, "‸n = 1\nMacro: 0\n#Fn,1,1")]);
    assert_eq!(fixture.renamed("T").unwrap(), ["T = 1\nMacro: 0\n#F T,1,1"]);
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let fixture = mono("Include <default_constant.kmi>\n‸a = 1\nb = 2");
    for name in ["", "1a", "a b", "a = 1, c", "a\nb", "; a", " c"] {
        assert_eq!(fixture.renamed(name), Err(RenameError::NoName(name.into())));
    }
    let taken = fixture.renamed("B").unwrap_err().to_string();
    assert_eq!(taken, "`B` is in use at main.kmc:4; choose another name");
    assert!(matches!(
        fixture.renamed("xpixel"),
        Err(RenameError::Taken { .. })
    ));
    assert!(fixture.renamed("A").is_ok());

    let built_in = mono("Include <default_constant.kmi>\na = ‸XPIXEL").renamed("W");
    assert!(matches!(built_in, Err(RenameError::InLibrary { .. })));
    assert_eq!(mono("Macro: ‸1").renamed("W"), Err(RenameError::NoConstant));
    let options = Options {
        defines: vec!["a=2".parse().unwrap()],
        ..Options::default()
    };
    let defined = Fixture::with_options(&[(MAIN, "‸a = 1")], options);
    assert_eq!(defined.renamed("b"), Err(RenameError::Defined("a".into())));
}

#[test]
fn a_certain_hint_is_a_fix() {
    let start = "SPEED = 1\n!UNIT! = \"km\"\nMacro: 1\n";
    for (wrong, right) in [
        ("#MN SPED", "#MN SPEED"),
        ("#ZL 0,0,UNIT", "#ZL 0,0,!UNIT!"),
        ("#ZL 0,0,!UNTI!", "#ZL 0,0,!UNIT!"),
        ("#ZL 0,0,!SPEED!", "#ZL 0,0,!STR(SPEED, 0)!"),
        ("a = RANDON(1,2)", "a = RANDOM(1,2)"),
        ("#DL // clear", "#DL ; clear"),
        ("GP 1,2", "#GP 1,2"),
        ("#GP 1 2", "#GP 1, 2"),
        ("TouchMarco: 2", "TouchMacro: 2"),
        (
            "Pictur: 1, <art/corner.png>",
            "Picture: 1, <art/corner.png>",
        ),
        (
            "Picture: 1, <art\\cornr.png>",
            "Picture: 1, <art\\corner.png>",
        ),
        (
            "#AT 0,0,99,20,1,0,\"Clear\"",
            "#AT 0,0,99,20,1,0,\"CClear\"",
        ),
        ("#ZL 0,0,„Tür“ ; „so“", "#ZL 0,0,\"Tür\" ; „so“"),
    ] {
        let fixed = mono(&format!("{start}{wrong}")).fixed();
        assert_eq!(
            fixed.as_deref().map(below_display),
            Some(&*format!("{start}{right}"))
        );
    }
}

#[test]
fn a_doubtful_hint_is_no_fix() {
    assert_eq!(mono("Key1 = 1\nKey2 = 2\na = Key3").fixed(), None);
    assert_eq!(mono("Key1 = 1\na = Key2\nKey2 = 2").fixed(), None);
    assert_eq!(mono("Macro: 1\n#QQ 1").fixed(), None);
    assert_eq!(mono("Picture: 1, <art/corner?.png>").fixed(), None);
}

#[test]
fn a_missing_include_is_added_with_the_files_line_ends() {
    let fixture = Fixture::new(&[(MAIN, "; a\r\neDIP240-7 \"t\" ; b\r\nx = XPIXEL\r\n")]);
    let expected = "; a\r\neDIP240-7 \"t\" ; b\r\nInclude <default_constant.kmi>\r\nx = XPIXEL\r\n";
    assert_eq!(fixture.fixed().unwrap(), expected);
}

#[test]
fn formatting_writes_nothing_but_blanks() {
    let fixture = Fixture::new(&[(MAIN, "Macro:1\r\n#ZL0 ,0,\"€ x\";ü  \r\n\t\n")]);
    let formatted = "Macro: 1\r\n    #ZL 0,0, \"€ x\" ;ü\r\n\n";
    let edits = blank_edits(fixture.document(), formatted);
    assert!(edits.iter().all(|edit| edit.text.trim().is_empty()));
    assert_eq!(fixture.apply(edits), [formatted]);
}
