//! A recording passes when it is played.

#![allow(clippy::unwrap_used)]

use std::path::Path;
use std::time::Duration;

use kitc_compile::{Analysis, AssetCache, Compilation, MemoryWorld, Options, analyse, build};
use kitc_device::{EDIPTFT43, MacroKind};
use kitc_scenario::{Mismatch, Names, Recorder, Runner, parse};
use kitc_sim::{Identity, Machine, Point};

const PANEL: &str = r#"eDIPTFT43-A
Include <default_constant.kmi>
Include <default_font.kmi>
Start = 10
Slow = 1
Tick = 2
Level = 1
PowerOnMacro:
    #AE 0,0
    #AT 0,0,39,19, Start,0, "CGo"
    #AT 40,0,79,19, 0,Slow, "C+"
    #AK 0,20,39,39, 20,21, "C+"
    #AT 40,20,79,39, Slow,Slow, "CBoth"
    #BR Level, 0,40,79,59, 0,100, 0
    #AB Level
    #AH 0,60,79,79
    #MD 1,2,Tick,Tick,7
TouchMacro: Slow
    #X 3
    #RI 100,0,109,9
    #SB "slow"
ProcessMacro: Tick
    #RI 120,0,129,9
"#;

struct Bench {
    analysis: Analysis,
    compilation: Compilation,
    machine: Machine,
}

impl Bench {
    fn new() -> Self {
        let (world, options) = (
            MemoryWorld::default().with("a.kmc", PANEL),
            Options::default(),
        );
        let analysis = analyse(
            &world,
            Path::new("a.kmc"),
            &options,
            &AssetCache::disabled(),
        );
        let compilation = build(&analysis, &options).compilation.unwrap();
        let mut machine = Machine::halted(&compilation.program, Identity::new(&EDIPTFT43));
        machine.start_tracing();
        machine.power_on();
        Self {
            analysis,
            compilation,
            machine,
        }
    }

    fn wait(&mut self, milliseconds: u64) -> &mut Machine {
        self.machine.advance(Duration::from_millis(milliseconds));
        &mut self.machine
    }

    /// Gives the scenario, once it has passed.
    fn record_and_play(&mut self) -> String {
        let (mut recorder, names) = (Recorder::new(&EDIPTFT43), Names::of(&self.analysis));
        for event in self.machine.take_events() {
            recorder.note(&event, &names);
        }
        let text = recorder.finish(self.machine.now(), Some("a.png")).unwrap();
        let world = MemoryWorld::default();
        let read = parse(&self.analysis, &EDIPTFT43, &world, Path::new("a"), &text);
        let scenario = read
            .value
            .unwrap_or_else(|| panic!("{:?}\n{text}", read.diagnostics));
        let runner = Runner::new(&self.analysis, &self.compilation).unwrap();
        let run = runner.run(&scenario, &mut |_, screen| match *screen
            == self.machine.upright_screen()
        {
            true => Ok(()),
            false => Err(Mismatch::new("the screen differs")),
        });
        if let Some(failure) = run.failure {
            panic!(
                "{:?} after\n{}",
                failure.mismatch,
                &text[..failure.place.span.end()]
            );
        }
        text
    }
}

#[test]
fn a_recording_reads_as_a_person_would_write_it() {
    let mut bench = Bench::new();
    bench.wait(500).touch_down(Point::new(5, 5));
    bench.wait(80).touch_up();
    bench.wait(420).tap(Point::new(45, 5));
    bench.wait(1000).touch_down(Point::new(1, 50));
    bench.wait(10).touch_drag(Point::new(30, 51));
    bench.wait(10).touch_drag(Point::new(79, 52));
    bench.wait(10).touch_up();
    bench.wait(970).receive(b"ok\r\x1bBA\x01\x05");
    bench.wait(250).reset();
    bench.wait(100);
    assert_eq!(
        bench.record_and_play(),
        "wait 0.5\ntouch \"Go\"\nwait 0.5\nexpect touch Start\n\
         touch 45,5\nwait 1\nexpect bytes \"slow\"\n\
         drag 1,50 79,52\nwait 1\nexpect bar Level 100\n\
         host \"ok\",13\nhost #BA Level,5\nwait 0.25\nreset\nwait 0.1\nexpect screen a.png\n"
    );
}

#[test]
fn any_session_plays_back() {
    for seed in 0..20 {
        let (mut bench, mut random) = (Bench::new(), fastrand::Rng::with_seed(seed));
        let mut point = || Point::new(random.i32(0..80), random.i32(0..80));
        let mut random = fastrand::Rng::with_seed(seed + 100);
        for _ in 0..25 {
            let machine = bench.wait(random.u64(0..2) * random.u64(1..900));
            match random.u8(0..12) {
                0 => machine.receive(b"text\x1bBS\x01"),
                1 => machine.run_macro(MacroKind::Touch, 1),
                2 => machine.set_inputs(random.u8(..)),
                3 => machine.set_analog_inputs([random.u16(..5000), 7]),
                4 => machine.reset(),
                _ => {
                    machine.touch_down(point());
                    for _ in 0..random.u8(0..3) {
                        bench.wait(random.u64(0..50)).touch_drag(point());
                    }
                    bench.wait(random.u64(0..1500)).touch_up();
                }
            }
        }
        bench.record_and_play();
    }
}
