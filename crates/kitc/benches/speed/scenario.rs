//! `kitc test` on the project that `kitc new` starts.

use std::time::Duration;

use crate::harness::{Bench, Result, kitc, medians, run};

const GOAL: Duration = Duration::from_millis(100);
/// Ten steps, of which two draw a whole screen.
const ROUND: &str = "\
touch \"Send\"
expect touch Send
host #BA Level, 30
wait 1.5
touch \"About\"
expect text \"Built with kitc\"
expect no text \"Level\"
touch \"Back\"
expect nothing
expect screen home.png
";

pub fn hundred_steps(bench: &mut Bench) -> Result<()> {
    for device in ["eDIP240-7", "eDIPTFT43-A"] {
        let folder = bench.path(device);
        run(kitc("new").arg(&folder).args(["--device", device]))?;
        bench.write(&format!("{device}/tests/long.scenario"), ROUND.repeat(10))?;
        run(kitc("test").arg(&folder).args(["long", "--update"]))?;
        let [time] = medians([kitc("test").arg(&folder).arg("long")])?;
        let figures = format!("100 steps on the {device}: {time:.1?}; the goal is under {GOAL:?}");
        bench.judge(time < GOAL, figures);
    }
    Ok(())
}
