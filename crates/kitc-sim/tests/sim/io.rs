use kitc_device::MacroKind::{Analog, Bit, Port, WakeupPin, WakeupTouch};
use kitc_device::args::Pwm;
use kitc_device::{EDIP128, EDIP320, EDIPTFT43, KIT129, PLUGL128};
use kitc_link::{LinkOptions, link};
use kitc_sim::Machine;

use crate::support::{Display, Project, run};

impl Display {
    fn inputs(&mut self, levels: u8) -> &mut Self {
        self.0.set_inputs(levels);
        self
    }

    fn millivolts(&mut self, first: u16, second: u16) -> &mut Self {
        self.0.set_analog_inputs([first, second]);
        self
    }

    fn light(&self) -> u8 {
        self.0.outputs().backlight
    }
}

#[test]
fn outputs() {
    assert_eq!(
        run(&EDIPTFT43, "#YW 0,5 #YW 1,0 #YW 8,1 #YW 2,2")
            .0
            .outputs()
            .port,
        0b1000_0110
    );
    assert_eq!(run(&EDIP320, "#YW 1,0").0.outputs().port, 0xFE);
    assert_eq!(
        run(&EDIP128, "#YE 6,9,1 #YE 9,10,2").0.outputs().extended[..3],
        [0xC0, 0b101, 0]
    );
    let pwm = Pwm {
        channel: 0,
        frequency: 1000,
        high: 2,
        low: 1,
    };
    assert_eq!(run(&PLUGL128, "#YO 0,1000,2,1").0.outputs().pwm, Some(pwm));
}

#[test]
fn inputs_are_read_and_reported() {
    let mut display = run(&EDIPTFT43, "#YR 0");
    display
        .has_sent(b"\x1bY\x02\x00\xff")
        .inputs(0xFD)
        .has_sent(b"\x1bP\x01\xfd");
    display
        .send("#YR 2 #YI 1 #YR 2")
        .has_sent(b"\x1bY\x02\x02\x00\x1bY\x02\x02\x01");
    display.send("#YA 0").inputs(0).has_sent(b"");
    run(&EDIP128, "#YM 3 #YR 0").has_sent(b"\x1bY\x02\x00\x1f");
    run(&PLUGL128, "#YM 3 #YR 0")
        .inputs(0xFC)
        .has_sent(b"\x1bY\x02\x00\xfc");
}

#[test]
fn bit_macros_run_before_the_port_macro() {
    let mut display = Project::new(&EDIPTFT43)
        .with_signals(Bit, [1, 2, 9, 40])
        .with_signals(Port, [0xFC])
        .run("");
    display
        .inputs(0xFC)
        .has_sent(&[1, 2, 0xFC])
        .inputs(0xFD)
        .has_sent(&[9]);
    display.send("#YD 2,1,40").inputs(0xFF).has_sent(&[40]);
}

#[test]
fn analogue_values_are_shown() {
    let measuring = |script| run(&EDIPTFT43, "").millivolts(2500, 0).send(script).clone();
    measuring("#VT 1").looks_like(&run(&EDIPTFT43, r#"#ZT "2.50""#));
    let text = run(
        &EDIPTFT43,
        r#"#ZF 1 #FZ 3,2 #ZZ 2,3 #ZY 1,0 #ZW 1 #ZR 9,9,"2.50""#,
    );
    measuring("#VF 1,1 #FV 1,3,2 #VZ 1,2,3 #VY 1,1,0 #VW 1,1 #VG 1,9,9").looks_like(&text);
    measuring("#BR 1,0,0,3,0,0,250,0 #VB 1,1")
        .shows(".")
        .send("#VR 1")
        .shows("##");
    run(&EDIPTFT43, "#BR 1,0,0,3,0,0,250,0 #VB 1,1")
        .millivolts(1794, 0)
        .send("#VR 1 #BS 1")
        .has_sent(&[0x1B, b'B', 2, 1, 90]);
    let mut dial = crate::gauges::with_instrument().run("#IP 1,0,0,1,0,0,250 #V+ 2,1");
    dial.millivolts(0, 5000).send("#VR 2").shows("bb. bbr");
}

#[test]
fn analog_macros() {
    let mut display = Project::new(&EDIPTFT43)
        .with_signals(Analog, (0..=9).chain([30]))
        .run("#VK 1,50,100,100");
    display
        .millivolts(500, 0)
        .has_sent(&[])
        .send("#VA 1")
        .has_sent(&[0, 3, 5, 7]);
    display
        .millivolts(1100, 0)
        .has_sent(&[0, 2])
        .millivolts(1101, 0)
        .has_sent(&[0, 2, 4, 8]);
    display
        .millivolts(3000, 0)
        .has_sent(&[0, 2, 6, 7])
        .millivolts(3000, 4000)
        .has_sent(&[9]);
    display
        .send("#VM 0,30")
        .millivolts(1899, 4000)
        .has_sent(&[30, 1, 5, 8]);
}

#[test]
fn analogue_output() {
    let after = |script: &str, time| run(&PLUGL128, script).wait(time).0.outputs().millivolts;
    let halfway = [0, 1, 2, 3].map(|ramp| after(&format!("#VO 128,255,10,{ramp}"), 500));
    assert_eq!(halfway, [1550, 775, 2325, 1550]);
    assert_eq!(after("#VO 128,255,10,1", 1000), 3100);
    assert_eq!(
        after(
            &format!("#VU 128{} #VO 128,255,10,4", ",10".repeat(100)),
            500
        ),
        310
    );
    assert_eq!(after("#BR 1,0,0,9,9,0,155,0,1 #VB 128,1 #BA 1,50", 0), 1000);
}

#[test]
fn the_kit_toggles_its_light() {
    assert_eq!(run(&KIT129, "#YL 2").light(), 0);
    assert_eq!(run(&KIT129, "#YL 2 #YL 2").wait(9000).light(), 100);
}

#[test]
fn brightness_fades_and_is_saved() {
    let mut display = run(&EDIPTFT43, "#YZ 10 #YH 20");
    assert_eq!(
        [display.wait(300).light(), display.wait(900).light()],
        [70, 20]
    );
    display.send("#YN #YN #YP #Y@ #YH 90").0.power_on();
    assert_eq!(display.light(), 21);
}

#[test]
fn a_bar_sets_the_brightness() {
    let mut display = run(&EDIPTFT43, "#YZ 0 #YH 60 #BR 1,0,0,4,0,0,100,0 #AB 1 #YB 1");
    assert_eq!(display.shows("###").tap(1, 0).light(), 25);
}

#[test]
fn identity() {
    let mut project = Project::new(&EDIPTFT43);
    project.0.title = b"Oven".into();
    let image = link(&project.0, &LinkOptions::default()).unwrap();
    let mut display = Display(Machine::from_image(&image).unwrap());
    display
        .send("#SJ #SV")
        .has_sent(b"\x1bJ\x04Oven\x1bV\x1dEA eDIPTFT43-A V1.9 Rev.A TP+");
    let crc = image.stored_crc().to_le_bytes();
    let head = b"\x1bI\x15\xe0\x01\x10\x01\x19A++\0\0\0\0\x00\x10";
    display
        .send("#SI")
        .has_sent(&[head, &crc[..], &crc, &image.used().to_le_bytes()[..3]].concat());
}

#[test]
fn power_down() {
    let project = Project::new(&EDIP128)
        .with_signals(WakeupTouch, [0])
        .with_macro(WakeupPin, 0, "#SB 7");
    let mut display = project.run("#GP 0,0 #PD 0,1");
    assert_eq!(display.shows(".").light(), 0);
    display
        .send("#DL")
        .reports(&["input was ignored: the display is powered down"]);
    display.tap(5, 5).shows("#").has_sent(&[0]);
    display
        .send("#PD 1,0")
        .shows("#")
        .tap(5, 5)
        .has_sent(&[])
        .0
        .pull_wake_pin();
    assert_eq!(display.has_sent(&[7]).light(), 100);
}

#[test]
fn commands_with_nothing_to_show_are_accepted() {
    run(&EDIP128, "#GP 0,0 #DK 30 #DG 0").shows("#");
    run(&EDIP320, "#GP 0,0 #AO 1").shows("#");
    run(&KIT129, "#P 0,0 #DR #KS 255").shows("#");
    let mut display = run(&PLUGL128, "#GP 0,0 #+S 3,0,0 #+I 222,0 #+R 9600,12,0");
    assert_eq!(display.shows("#").0.address(), Some(12));
}
