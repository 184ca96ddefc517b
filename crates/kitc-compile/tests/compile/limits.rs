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
