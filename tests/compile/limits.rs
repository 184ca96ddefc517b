//! Past a limit the refusal is one clear error.

use kitc_compile::{MemoryWorld, Options, limits};

use crate::project::{complaints, run};

fn refusals(world: MemoryWorld, source: &str) -> Vec<String> {
    complaints(&run(
        world,
        format!("eDIP240-7\n{source}"),
        &Options::default(),
    ))
}

#[test]
fn an_include_cycle_is_named() {
    let world = MemoryWorld::default().with("sub/a.kmi", "Include <..\\MAIN.kmc>");
    assert_eq!(
        refusals(world, "Include <sub/a.kmi>"),
        ["sub/a.kmi:1 include-cycle"]
    );
}

#[test]
fn includes_are_bounded_in_depth_and_number() {
    let chain = |length: usize, times: usize| {
        let link = |world: MemoryWorld, n: usize| {
            world.with(
                format!("{n}.kmi"),
                format!("Include <{}.kmi>\n", n + 1).repeat(times),
            )
        };
        refusals(
            (1..length)
                .fold(MemoryWorld::default(), link)
                .with(format!("{length}.kmi"), ""),
            "Include <1.kmi>",
        )
    };
    assert!(chain(limits::INCLUDE_DEPTH, 1).is_empty());
    assert_eq!(
        chain(limits::INCLUDE_DEPTH + 1, 1),
        ["32.kmi:1 limit-exceeded"]
    );
    assert!(matches!(&chain(30, 2)[..], [only] if only.ends_with("limit-exceeded")));
}

#[test]
fn a_string_cannot_double_without_end() {
    let source = format!("!A! = \"x\"\n{}", "!A! = !A! !A!\n".repeat(60));
    assert_eq!(
        refusals(MemoryWorld::default(), &source),
        ["main.kmc:18 limit-exceeded"]
    );
}

#[test]
fn sizes_are_bounded() {
    let world = MemoryWorld::default().with("big.kmi", vec![b'\n'; limits::SOURCE_SIZE + 1]);
    assert_eq!(
        refusals(world, "Include <big.kmi>"),
        ["main.kmc:2 limit-exceeded"]
    );
    assert_eq!(
        refusals(MemoryWorld::default(), &"x".repeat(limits::LINE_LENGTH + 1)),
        ["main.kmc:2 limit-exceeded"]
    );
}

#[test]
fn the_deepest_expression_evaluates_and_a_deeper_one_is_refused() {
    let nested = |depth| {
        refusals(
            MemoryWorld::default(),
            &format!("a = {}1{}", "LO(".repeat(depth), ")".repeat(depth)),
        )
    };
    assert!(nested(250).is_empty());
    assert_eq!(nested(300), ["main.kmc:2 limit-exceeded"]);
}

#[test]
fn a_flood_of_errors_is_cut_off() {
    let reported = refusals(MemoryWorld::default(), &"?\n".repeat(5 * limits::REPORTS));
    assert_eq!(
        (reported.len(), reported.last().unwrap().as_str()),
        (limits::REPORTS + 1, "- limit-exceeded")
    );
}

#[test]
fn constants_are_bounded_in_number() {
    let line = |line| {
        (0..1000)
            .map(move |n| format!("c{line}_{n}=1"))
            .collect::<Vec<_>>()
            .join(",")
            + "\n"
    };
    let source: String = (0..limits::CONSTANTS / 1000).map(line).collect();
    assert_eq!(
        refusals(MemoryWorld::default(), &(source + "!one_more! = 1")),
        ["main.kmc:102 limit-exceeded"]
    );
}

#[test]
fn what_export_macro_repeats_for_each_macro_counts_as_content() {
    let macros: String = (0..4096)
        .map(|n| format!("Macro: {}[{}]\n", n % 256, n / 256))
        .collect();
    let source = format!(
        "eDIPTFT43-A\nExportMacro: 1, \"{}\"\n{macros}",
        "c".repeat(1 << 15)
    );
    assert_eq!(
        complaints(&run(MemoryWorld::default(), source, &Options::default())),
        ["main.kmc:1538 limit-exceeded"]
    );
}

#[test]
fn a_huge_name_is_not_quoted_whole() {
    let source = format!("eDIP240-7\na = {}", "ä".repeat(5000));
    let outcome = run(MemoryWorld::default(), source, &Options::default());
    let (start, end) = ("ä".repeat(486), "ä".repeat(481));
    assert_eq!(
        outcome.diagnostics[0].message,
        format!("the constant `{start}…{end}` has no value here")
    );
}

#[test]
fn a_line_is_left_when_the_errors_are_cut_off() {
    let world = MemoryWorld::default().with("last.bmp", "BM");
    let missing = "<no.bmp>,".repeat(limits::REPORTS);
    let source = format!("eDIPTFT43-A\nAnimation: 1 {missing}<last.bmp>");
    let outcome = run(world, source, &Options::default());
    assert_eq!(
        Vec::from_iter(outcome.inputs),
        [std::path::Path::new("main.kmc")]
    );
}
