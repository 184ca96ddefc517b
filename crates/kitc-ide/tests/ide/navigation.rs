//! Definitions, references, links, the outline and folding.

use kitc_ide::{Target, definition, folds, links, outline, references, shown_place};

use crate::{Fixture, MAIN, mono, tft};

impl Fixture {
    fn target(&self, target: Target) -> String {
        match target {
            Target::Source(place) => self.describe(place),
            Target::File(path) => path.display().to_string().replace('\\', "/"),
        }
    }

    fn definitions(&self) -> Vec<String> {
        let targets = definition(self.document(), self.offset).into_iter();
        targets.map(|target| self.target(target)).collect()
    }

    fn references(&self, with_definitions: bool) -> Vec<String> {
        let places = references(self.document(), self.offset, with_definitions).into_iter();
        places.map(|place| self.describe(place)).collect()
    }
}

fn with_include(main: &str, include: &str) -> Fixture {
    let main = format!("eDIP240-7 \"t\"\nInclude <a.kmi>\n{main}");
    Fixture::new(&[(MAIN, &main), ("a.kmi", include)])
}

#[test]
fn a_call_leads_to_the_macro_and_its_name_to_the_assignment() {
    let include = "GO = 2\nMacro: GO\n#DL";
    assert_eq!(
        with_include("#MN ‸GO", include).definitions(),
        ["a.kmi:2 GO"]
    );
    assert_eq!(
        with_include("#MN ‸2", include).definitions(),
        ["a.kmi:2 GO"]
    );
    assert_eq!(
        with_include("#MN ‸GO+1", include).definitions(),
        ["a.kmi:1 GO"]
    );
    assert_eq!(
        with_include("", "GO = 2\nMacro: G‸O").definitions(),
        ["a.kmi:1 GO"]
    );
}

#[test]
fn an_object_is_found_on_each_page() {
    let fixture =
        tft("Picture: 1, <art/corner.png>\nPicture: 1[2], <art/corner.png>\nMacro: 1\n#UI 0,0,‸1");
    assert_eq!(fixture.definitions(), ["main.kmc:2 1", "main.kmc:3 1"]);
}

#[test]
fn a_constant_leads_to_the_assignment_in_force_even_from_a_faulty_line() {
    assert_eq!(
        mono("a = 1\na = 2\na++\nb = (‸a\na = 3").definitions(),
        ["main.kmc:3 a"]
    );
    let built_in = mono("Include <default_constant.kmi>\na = ‸XPIXEL").definitions();
    assert_eq!(built_in, ["<built-in>/default_constant.kmi:4 XPIXEL"]);
}

#[test]
fn references_join_a_name_and_its_number() {
    let fixture = with_include("#MN 2\n#MN go\n#MT 2", "GO = 2\nMacro: ‸GO");
    assert_eq!(fixture.references(false), ["main.kmc:3 2", "main.kmc:4 go"]);
    assert_eq!(fixture.references(true)[..2], ["a.kmi:1 GO", "a.kmi:2 GO"]);
    let twice = with_include("Include <a.kmi>", "‸a = 1\nb = a");
    assert_eq!(twice.references(true), ["a.kmi:1 a", "a.kmi:2 a"]);
}

#[test]
fn file_names_are_links() {
    let fixture = with_include(
        "Picture: 1, <art\\CORNER‸.png>\nInclude <default_font.kmi>\nInclude <no.kmi>",
        "",
    );
    let targets = links(fixture.document())
        .into_iter()
        .map(|link| fixture.target(link.target));
    let expected = [
        "a.kmi:1 ",
        "Art/corner.png",
        "<built-in>/default_font.kmi:1 ",
    ];
    assert_eq!(targets.collect::<Vec<_>>(), expected);
    assert_eq!(fixture.definitions(), ["Art/corner.png"]);
}

#[test]
fn a_macro_reaches_to_its_last_command() {
    let fixture = mono(
        "; one\n; two\nMacro: 1\n  x = 5\n  #QQ\n  #DL\n\n; next\nx = 6\nGO = 2\nTouchMacro GO:",
    );
    let items = outline(fixture.document());
    let names: Vec<_> = items
        .iter()
        .map(|it| (&*it.name, &*it.detail, it.children.len()))
        .collect();
    let expected = [
        ("Macro: 1", "macro 1, 3 bytes", 1),
        ("GO", "= 2", 0),
        ("TouchMacro GO", "touch macro 2, 0 bytes", 0),
    ];
    assert_eq!(names, expected);
    let text = &fixture.document().source().text;
    let folded: Vec<_> = folds(fixture.document())
        .iter()
        .map(|it| &text[it.span.range()])
        .collect();
    assert_eq!(folded, ["; one\n; two", "Macro: 1\n  x = 5\n  #QQ\n  #DL"]);
}

#[test]
fn a_diagnostic_shows_in_a_file_that_can_be_edited() {
    let fixture = mono("Font: 4, <GENEVA10.FXT>\nInclude <default_font.kmi>");
    let diagnostics = fixture.analysis.diagnostics.iter();
    let shown =
        diagnostics.map(|it| fixture.describe(shown_place(&fixture.analysis, it.place).unwrap()));
    let shown: Vec<_> = shown.collect();
    assert_eq!(
        shown[..2],
        ["main.kmc:3 <default_font.kmi>", "main.kmc:1 eDIP240-7"]
    );
}
