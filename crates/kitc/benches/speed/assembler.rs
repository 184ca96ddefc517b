//! A long source against GNU `as`, which only has to turn the same numbers and texts into bytes.

use std::process::Command;

use crate::harness::{Bench, Result, medians, says};

const MACROS: u16 = 4000;
const GOAL: f64 = 2.0;

pub fn assembler(bench: &mut Bench) -> Result<()> {
    let Some(name) = says("as", &["--version"], "GNU") else {
        bench.skip("the comparison needs GNU binutils");
        return Ok(());
    };
    let (source, assembly) = sources();
    let mut ours = bench.build(&bench.write("long.kmc", source)?);
    let mut theirs = Command::new("as");
    theirs.arg(bench.write("long.s", assembly)?);
    theirs.arg("-o").arg(bench.path("long.o"));
    let [ours, theirs] = medians([&mut ours, &mut theirs])?;
    let ratio = ours.div_duration_f64(theirs);
    let figures = format!(
        "kitc {ours:.1?}, {name} {theirs:.1?}: {ratio:.2} times as long; the goal is at most {GOAL}"
    );
    bench.judge(ratio <= GOAL, figures);
    Ok(())
}

/// Twelve lines for each macro, in both languages. The assembler is spared the commands' letters.
fn sources() -> (String, String) {
    let mut source = "eDIPTFT43-A \"Long\"\nInclude <default_font.kmi>\n".to_owned();
    // With these the project has no warning, whose excerpt `as` would not have to print.
    source += "Include <default_border.kmi>\nPowerOnMacro:\n  #MT 1\n";
    let mut assembly = ".data\n".to_owned();
    for screen in 0..MACROS {
        let (page, number, x) = (screen / 250, screen % 250 + 1, screen % 100);
        source += &format!("; Screen {screen}\nTouchMacro: {number}[{page}]\n");
        assembly += &format!("# Screen {screen}\nscreen{screen}:\n");
        let title = format!("Settings {screen}");
        for (letters, numbers, text) in [
            ("RF", "0,0,479,40,2".to_owned(), None),
            ("ZF", "4".to_owned(), None),
            ("FZ", "8,0".to_owned(), None),
            ("ZC", "240,10".to_owned(), Some(&*title)),
            ("GD", format!("{x},50,{},50", 479 - x), None),
            ("ZL", format!("{x},60"), Some("Flow temperature")),
            ("GR", format!("5,100,{},180", 234 + x), None),
            ("AF", "5".to_owned(), None),
            ("AT", "10,200,120,250,1,0".to_owned(), Some("CHome")),
            ("AT", format!("350,200,470,250,{number},0"), Some("CNext")),
        ] {
            let after = |lead| text.map_or(String::new(), |text| format!("{lead}\"{text}\""));
            source += &format!("  #{letters} {numbers}{}\n", after(", "));
            assembly += &format!("  .short {numbers}{}\n", after("; .asciz "));
        }
    }
    (source, assembly)
}
