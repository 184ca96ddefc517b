//! The probe against virtual displays whose firmware reads different slots.

use kitc_device::{EDIP240, EDIPTFT32, EDIPTFT43, Firmware, Kind};
use kitc_link::SlotOrder;
use kitc_sim::DisplayConfig;
use kitc_upload::{ConnectOptions, Error, Finding, Findings, probe};

use crate::wire::{Fault, Wire};

fn probe_on(wire: &Wire) -> Result<Findings, Error> {
    probe(&mut wire.connect(ConnectOptions::default())?, &mut |_| {})
}

#[test]
fn it_finds_whichever_order_the_display_has() {
    let orders = [
        "string=7,macros=8",
        "string=15,macros=7",
        "string=7,macros=9",
        "picture=3,button=4,touch=8,normal=9",
        "string=3,button=15,animation=7,process=5,picture=14",
    ];
    for (order, device) in orders
        .into_iter()
        .zip([&EDIPTFT43, &EDIPTFT32].into_iter().cycle())
    {
        let slots: SlotOrder = order.parse().unwrap();
        let wire = Wire::to(DisplayConfig {
            slots,
            ..DisplayConfig::new(device)
        });
        let findings = probe_on(&wire).unwrap();
        assert_eq!(findings.order(), Some(slots), "{order}: {findings:?}");
    }
}

#[test]
fn a_bad_line_does_not_change_the_result() {
    for seed in 0..5 {
        let wire = Wire::to(DisplayConfig {
            slots: SlotOrder::OTHER_CANDIDATE,
            ..DisplayConfig::new(&EDIPTFT32)
        });
        wire.randomise(
            seed,
            0.05,
            &[Fault::LosePacket, Fault::LoseAnswer, Fault::DelayAnswer],
        );
        assert_eq!(
            probe_on(&wire).unwrap().order(),
            Some(SlotOrder::OTHER_CANDIDATE)
        );
    }
}

#[test]
fn firmware_without_strings_leaves_them_a_free_slot() {
    let wire = Wire::to(DisplayConfig {
        slots: SlotOrder::OTHER_CANDIDATE,
        firmware: Firmware::new(1, 4),
        ..DisplayConfig::new(&EDIPTFT43)
    });
    let findings = probe_on(&wire).unwrap();
    assert!(findings.0.contains(&(Kind::String, Finding::Absent)));
    assert_eq!(findings.order().unwrap().to_string(), "string=14,macros=7");
}

#[test]
fn a_kind_outside_the_candidate_slots_gives_no_order() {
    let wire = Wire::to(DisplayConfig {
        slots: "instrument=15,picture=6".parse().unwrap(),
        ..DisplayConfig::new(&EDIPTFT43)
    });
    let findings = probe_on(&wire).unwrap();
    assert!(findings.0.contains(&(Kind::Picture, Finding::Nowhere)));
    assert_eq!(findings.order(), None);
}

#[test]
fn a_display_without_slots_is_left_alone() {
    let wire = Wire::to(DisplayConfig::new(&EDIP240));
    assert!(matches!(probe_on(&wire), Err(Error::NoProbe(_))));
    assert!(wire.bench().bytes_written() < 100);
}
