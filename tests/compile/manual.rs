//! Builds the listings of the vendor's compiler manual, read from its PDF with `pdftotext`.

use std::path::{Path, PathBuf};
use std::process::Command;

use kitc_compile::{Code, MemoryWorld, Options, Outcome, Severity};

use crate::project::{bmp, build, run};

/// What the listings leave out with `...`.
const ELIDED: &str = "Include <default_constant.kmi>\nInclude <default_font.kmi>\n\
    Include <default_pattern.kmi>\nInclude <default_border.kmi>\nMnAutoStart = 0\nPowerOnMacro:\n#MN 0";

/// The page is this many characters wide, and breaks a longer word anywhere.
const PAGE_WIDTH: usize = 88;

fn starts_statement(line: &str) -> bool {
    let word_end = line
        .find(|c: char| !c.is_alphanumeric() && !"_!".contains(c))
        .unwrap_or(line.len());
    let (word, rest) = (
        line[..word_end].to_lowercase(),
        line[word_end..].trim_start(),
    );
    let directives = "include path picture button animation instrument winfont string maxsize exportoverview autoscan usb rs485adr";
    let is_directive = directives.split(' ').any(|known| known == word)
        || word.ends_with("macro")
        || word.ends_with("makro");
    let code = rest.split(';').next().unwrap().trim_end();
    let has_values = code.contains([':', '<'])
        || (!word.starts_with("touch") && code.contains('"'))
        || code.starts_with("XPIXEL");
    // A comment that the page broke can go on with a command, and then closes its bracket.
    line.starts_with(';')
        || (line.starts_with('#') && code.matches(')').count() <= code.matches('(').count())
        || word.starts_with("ediptft")
        || (!word.is_empty() && (rest.starts_with('=') || rest.starts_with("+=")))
        || (is_directive && has_values)
}

/// The listings by section number, with the lines that the page broke joined again.
fn listings(pdf: &Path) -> Vec<(String, String)> {
    let output = Command::new("pdftotext")
        .args(["-layout", "-f", "67"])
        .arg(pdf)
        .arg("-")
        .output()
        .unwrap();
    let mut listings: Vec<(String, String)> = Vec::new();
    let mut in_listing = false;
    for line in String::from_utf8(output.stdout)
        .unwrap()
        .lines()
        .map(str::trim)
    {
        let first = line.split(' ').next().unwrap();
        if first
            .strip_prefix("9.")
            .is_some_and(|number| number.parse::<u8>().is_ok())
        {
            listings.push((first.to_owned(), String::new()));
            in_listing = false;
        }
        let is_page_furniture = line.chars().all(|c| c == '-')
            || line.starts_with("How-to-use")
            || line.ends_with("compiler help");
        if !in_listing || is_page_furniture {
            in_listing |= line == "Open file in KitEditor";
            continue;
        }
        let source = &mut listings.last_mut().unwrap().1;
        let previous = source.lines().last().unwrap_or_default();
        match line {
            "..." if source.contains(ELIDED) => {}
            "..." => *source += &format!("\n{ELIDED}"),
            _ if starts_statement(line) => *source += &format!("\n{line}"),
            _ if previous.len() >= PAGE_WIDTH && !previous.contains(';') => *source += line,
            _ => *source += &format!(" {line}"),
        }
    }
    listings
}

fn build_with_stand_ins(source: &str, instrument: &[u8]) -> Outcome {
    let names = source
        .split('<')
        .skip(1)
        .filter_map(|rest| rest.split('>').next()?.rsplit('\\').next());
    let mut world = MemoryWorld::default().with("sans.ttf", dejavu::sans::regular());
    for name in names.filter(|name| name.contains('.') && !name.ends_with(".kmi")) {
        let content = if name.ends_with(".i16") {
            instrument.to_vec()
        } else {
            bmp(34, 20)
        };
        world = world.with(Path::new("stand-ins").join(name), content);
    }
    let fonts = ["\"Arial\"", "\"Webdings\"", "\"Dauphin\"", "\"Wingdings\""];
    let source = fonts.iter().fold(source.to_owned(), |source, font| {
        source.replace(font, "<sans.ttf>")
    });
    run(
        world,
        source,
        &Options {
            libraries: vec!["stand-ins".into()],
            ..Options::default()
        },
    )
}

#[test]
#[ignore = "needs the vendor's files"]
fn the_listings_build_but_for_their_own_mistakes() {
    let folder = PathBuf::from(std::env::var_os("KITC_VENDOR_FILES").unwrap());
    let listings = listings(&folder.join("reference/ediptft32-compiler-manual.pdf"));
    assert_eq!(listings.len(), 26);
    let dial = build("eDIPTFT32-A\nInstrument: 1 <dial_?.bmp>")
        .program
        .objects
        .remove(0)
        .bytes;
    let instrument = [&u32::try_from(dial.len()).unwrap().to_le_bytes(), &dial[..]].concat();
    let suspicions = [
        Code::OverlappingKeys,
        Code::StaleKeys,
        Code::SwappedCorners,
        Code::MalformedFormat,
    ];
    let mut errors = Vec::new();
    for (section, source) in &listings {
        assert!(source.contains('#'), "{section} has no command");
        let diagnostics = build_with_stand_ins(source, &instrument)
            .diagnostics
            .into_iter();
        let failures = diagnostics
            .filter(|one| one.severity == Severity::Error || suspicions.contains(&one.code));
        errors.extend(failures.map(|error| format!("{section}: {}", error.message)));
    }
    // This listing leaves out the channel, which the manual's own table and section 9.22 give.
    assert_eq!(errors, ["9.19: #VE takes 2 values, not 1"]);
}
