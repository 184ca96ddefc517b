//! Ten times the macros or frames. The larger size is near the most that a display can number,
//! so that the fixed cost of a process hides as little as it can.

use crate::art::Dial;
use crate::harness::{Bench, Result, medians};
use crate::rivals::write_frames;

const GOAL: f64 = 11.0;
const HEADING: &str = "eDIPTFT43-A \"Scaling\"\n";

pub fn scaling(bench: &mut Bench) -> Result<()> {
    compare(bench, "macros", 400, |_, count| Ok(macros(count)))?;
    for kind in ["Instrument", "Animation"] {
        compare(bench, &format!("{kind} frames"), 25, |bench, count| {
            let sequence = write_frames(bench, &format!("rose{count}"), Dial::Rose, count)?;
            Ok(format!("{HEADING}{kind}: 1, {sequence}\n"))
        })?;
    }
    Ok(())
}

fn compare(
    bench: &mut Bench,
    what: &str,
    count: u16,
    project: impl Fn(&Bench, u16) -> Result<String>,
) -> Result<()> {
    let [small, large] = [count, 10 * count].map(|count| -> Result<_> {
        let source = bench.write(&format!("{count}.kmc"), project(bench, count)?)?;
        Ok(bench.build(&source))
    });
    let (mut small, mut large) = (small?, large?);
    let judge = |bench: &mut Bench, small: f64, large: f64, unit: &str| {
        let ratio = large / small;
        let figures = format!(
            "{count} and {count}0 {what}: {small:.1} and {large:.1} {unit}, {ratio:.1} times; the goal is at most {GOAL}"
        );
        bench.judge(ratio <= GOAL, figures);
    };
    let times = medians([&mut small, &mut large])?.map(|time| time.as_secs_f64() * 1e3);
    judge(bench, times[0], times[1], "ms");
    if let Some(small) = bench.peak_megabytes(&small)?
        && let Some(large) = bench.peak_megabytes(&large)?
    {
        judge(bench, small, large, "MB");
    }
    Ok(())
}

/// Screens of eleven commands, 250 to a page. Each has a constant, and keys that lead to others.
fn macros(count: u16) -> String {
    let mut text = format!("{HEADING}Include <default_constant.kmi>\nInclude <default_font.kmi>\n");
    text += "PowerOnMacro:\n  #MT 1\nMacro: 0\n  #AL 0,0\n  #DL\n";
    for screen in 0..count {
        let (page, number) = (screen / 250, screen % 250 + 1);
        let (x, next) = (screen % 100, screen % 250 / 2 + 1);
        text += &format!(
            r#"
; Screen {screen}
Screen{screen} = {number}
TouchMacro: Screen{screen}[{page}]
  #MN 0
  #RF 0,0, XMAX,40, BLUE
  #ZF GENEVA10
  #FZ WHITE, TRANSPARENT
  #ZC XPIXEL/2,10, "Settings {screen}"
  #GD {x},50, XMAX-{x},50
  #ZL {x}+10,60, "Flow temperature|Return temperature"
  #GR 5,100, (XMAX-10)/2+{x},180
  #AF CHICAGO14
  #AT 10,200,120,250, 1,0, "CHome"
  #AT 350,200,470,250, {next},0, "CNext"
"#
        );
    }
    text
}
