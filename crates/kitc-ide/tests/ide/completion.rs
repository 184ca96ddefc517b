use kitc_compile::{Code, DIRECTIVES};
use kitc_device::Device;
use kitc_ide::{Completions, Part, Trigger, complete};

use crate::{Fixture, MAIN, mono, tft};

impl Fixture {
    pub fn completions(&self, trigger: Trigger) -> Completions {
        complete(
            self.document(),
            self.offset,
            trigger,
            &self.world,
            &self.options,
        )
    }

    fn labels(&self) -> Vec<String> {
        let items = self.completions(Trigger::Asked).items;
        items.into_iter().map(|item| item.label).collect()
    }

    /// The cursor's line after choosing this item, with placeholders in braces.
    fn choose(&self, label: &str) -> String {
        let Completions { span, items } = self.completions(Trigger::Asked);
        let item = items.iter().find(|item| item.label == label);
        let parts = item
            .unwrap_or_else(|| panic!("no {label} in {:?}", self.labels()))
            .parts
            .iter();
        let inserted: String = parts
            .map(|part| match part {
                Part::Text(text) => text.clone(),
                Part::Placeholder(name) => format!("{{{name}}}"),
            })
            .collect();
        let line = self.document().line_at(self.offset);
        let (before, after) = (span.start() - line.start, span.end() - line.start);
        format!("{}{inserted}{}", &line.text[..before], &line.text[after..])
    }
}

#[test]
fn commands_are_those_of_the_display() {
    for device in Device::all() {
        let fixture = Fixture::new(&[(MAIN, &format!("{device} \"t\"\nMacro: 1\n#‸"))]);
        assert_eq!(fixture.labels().len(), device.commands().len(), "{device}");
    }
    assert!(tft("#F‸").labels().contains(&"#FP".into()));
    assert!(!mono("#F‸").labels().contains(&"#FP".into()));
}

#[test]
fn commands_are_found_by_letters_and_by_words() {
    assert_eq!(mono("#gd‸").labels(), ["#GD"]);
    for typed in ["#clear‸", "clear‸"] {
        let found = mono(typed).labels();
        assert!(
            found.contains(&"#DL".into()) && !found.contains(&"#GD".into()),
            "{found:?}"
        );
    }
    let found = mono("#bar‸").labels();
    assert!(found.contains(&"#BR".into()) && found.contains(&"#BA".into()));
}

#[test]
fn parameters_become_placeholders_unless_values_follow() {
    assert_eq!(
        mono("  #z‸ ; a").choose("#ZL"),
        "  #ZL {x},{y}, \"{text}\" ; a"
    );
    assert_eq!(mono("#Z‸L 1,2,\"a\"").choose("#ZR"), "#ZR 1,2,\"a\"");
    assert_eq!(mono("#d‸").choose("#DL"), "#DL");
    assert_eq!(
        mono("pic‸").choose("Picture"),
        "Picture: {number}, <{file}>"
    );
    assert_eq!(tft("but‸").choose("Button"), "Button: {number}, <{file}>");
    assert_eq!(mono("inc‸").choose("Include"), "Include <{file}>");
    assert_eq!(mono("pow‸").choose("PowerOnMacro"), "PowerOnMacro:");
    assert_eq!(mono("com‸").choose("COMx"), "COM{1}: {baud}");
    assert_eq!(mono("a = ra‸").choose("RANDOM"), "a = RANDOM({min}, {max})");
}

#[test]
fn every_directive_that_is_offered_is_known_to_the_display() {
    let offered = mono("‸").labels();
    assert!(!offered.contains(&"Instrument".into()));
    for directive in DIRECTIVES
        .iter()
        .filter(|it| offered.contains(&it.name.into()))
    {
        let line = mono("‸").choose(directive.name).replace(['{', '}'], "");
        let codes: Vec<_> = mono(&line)
            .analysis
            .diagnostics
            .iter()
            .map(|it| it.code)
            .collect();
        assert!(
            !codes.contains(&Code::UnknownDirective) && !codes.contains(&Code::Unsupported),
            "{line}"
        );
    }
}

#[test]
fn the_first_statement_may_name_a_display() {
    let fixture = Fixture::new(&[(MAIN, "; a panel\nedip240-‸")]);
    assert_eq!(fixture.choose("eDIP240-7"), "eDIP240-7 \"{title}\"");
    assert!(mono("edip‸").labels().is_empty());
}

#[test]
fn a_macro_call_gets_the_macros_of_its_kind() {
    let project = |call| {
        mono(&format!(
            "START = 3\nMacro: START\n{call}\nMacro: 7\n#DL\nTouchMacro: 9\n#DL"
        ))
    };
    assert_eq!(project("#MN ‸").labels(), ["START", "7"]);
    assert_eq!(project("#MN macro‸").choose("START"), "#MN START");
    assert_eq!(project("#MNst‸").choose("START"), "#MNSTART");
    assert_eq!(project("#MT ‸").labels(), ["9"]);
    assert_eq!(project("#AT 0,0,9,9,‸").labels(), ["9"]);
}

#[test]
fn a_name_that_has_another_value_here_is_not_offered_for_the_object() {
    assert_eq!(
        mono("n = 1\nMacro: n\n#DL\nn = 2\nMacro: n\n#MN ‸").labels(),
        ["1", "n"]
    );
    assert_eq!(
        mono("Macro: 1\n#MN ‸\nLATE = 2\nMacro: LATE").labels(),
        ["1", "2"]
    );
}

#[test]
fn fonts_modes_and_colours_fit_their_parameters() {
    let fonts = mono("Include <default_font.kmi>\nMacro: 1\n#ZF ‸").labels();
    assert_eq!((&*fonts[0], &*fonts[4]), ("0 = built in", "GENEVA10"));
    assert_eq!(
        mono("#ZV ‸").labels()[..3],
        ["1 = set", "2 = clear", "3 = invert"]
    );
    assert_eq!(mono("#ZV inv‸").choose("3 = invert"), "#ZV 3");
    assert_eq!(tft("#ML ‸").choose("'T' = touch"), "#ML 'T'");
    assert_eq!(
        tft("Include <default_constant.kmi>\n#FZ 1,‸").labels()[2],
        "RED"
    );
    assert_eq!(tft("#FZ 1,‸").labels()[2], "3");
}

#[test]
fn constants_are_those_with_a_value_at_the_cursor() {
    let fixture = Fixture::new(&[
        (
            MAIN,
            "eDIP240-7 \"t\"\nxAbove = 1\nInclude <a.kmi>\nInclude <b.kmi>\nInclude <c.kmi>\nxBelow = 2",
        ),
        ("a.kmi", "xSibling = 3"),
        ("b.kmi", "xAbove += 4\ny = (x‸\nxNext = 5"),
        ("c.kmi", "xLast = 6"),
    ]);
    let items = fixture.completions(Trigger::Asked).items;
    let found: Vec<_> = items
        .iter()
        .map(|it| format!("{} {}", it.label, it.detail))
        .collect();
    assert_eq!(found[..2], ["xAbove = 5", "xSibling = 3"]);
    assert!(
        found[2..].iter().all(|it| !it.starts_with('x')),
        "{found:?}"
    );
}

#[test]
fn string_constants_follow_an_exclamation_mark() {
    let project = |line| mono(&format!("!UNIT! = \"km\"\nUNDO = 1\n{line}"));
    assert_eq!(project("#ZL 0,0,!un‸").labels(), ["!UNIT!"]);
    assert_eq!(
        project("#ZL 0,0,!U‸N!,13").choose("!UNIT!"),
        "#ZL 0,0,!UNIT!,13"
    );
    assert_eq!(
        project("#ZL 0,0,!‸").choose("!STR"),
        "#ZL 0,0,!STR({value}, {digits})!"
    );
}

#[test]
fn nothing_pops_up_where_nothing_is_sure_to_fit() {
    for line in ["#GD 0,‸", "    ‸", "a = 1\nb = ‸", "#GD 1‸"] {
        assert!(
            mono(line).completions(Trigger::Character).items.is_empty(),
            "{line}"
        );
    }
    for line in ["; #‸", "#ZL 0,0,\"#‸", "#ZL 0,0,\"a‸\"", "#MN 1 ; ‸"] {
        assert!(mono(line).labels().is_empty(), "{line}");
    }
}

#[test]
fn files_are_found_as_the_compiler_finds_them() {
    assert_eq!(mono("Picture: 1, <ar‸").choose("Art"), "Picture: 1, <Art\\");
    assert_eq!(mono("Picture: 1, <ART\\‸").labels(), ["corner.png"]);
    assert_eq!(
        mono("#UL 0,0,<art/c‸").choose("corner.png"),
        "#UL 0,0,<art/corner.png>"
    );
    assert_eq!(
        mono("Path <art>\nPicture: 1, <co‸x.bmp>").choose("corner.png"),
        "Picture: 1, <corner.png>"
    );
    assert!(
        tft("Gauge: 1, <dial‸>")
            .labels()
            .iter()
            .any(|it| it.contains("needle"))
    );
    assert_eq!(mono("Path <‸").labels(), ["Art"]);
    assert_eq!(mono("Include <default_f‸").labels(), ["default_font.kmi"]);
    assert!(
        mono("Font: 1, <file‸>")
            .labels()
            .contains(&"GENEVA10.FXT".into())
    );
}
