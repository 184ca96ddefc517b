//! Work that gets no further ends in time and with its cause, and so does work that is interrupted.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use kitc_device::{EDIP240, EDIPTFT43, KIT129};
use kitc_sim::DisplayConfig;
use kitc_upload::{
    Address, Clock, ConnectOptions, Error, FlashOptions, NoCache, Notice, Outcome, Report,
};

use crate::projects::Project;
use crate::wire::{Fault, Wire};

const DC1: u8 = 0x11;

fn flash_with(wire: &Wire, options: ConnectOptions, project: &Project) -> Result<Report, Error> {
    wire.flash_with(
        options,
        &project.payload,
        FlashOptions::default(),
        &mut NoCache,
    )
}

#[test]
fn lost_data_packets_end_the_work_at_the_timeout() {
    let project = Project::new(&EDIPTFT43, 20_000, "x");
    for (seconds, sound_packets) in [(15, 0), (15, 30), (2, 0), (2, 30), (60, 30)] {
        let wire = Wire::to(DisplayConfig::new(&EDIPTFT43));
        let mut count = 0..;
        wire.plan(move |packet| {
            (packet[0] == DC1 && count.next() >= Some(sound_packets)).then_some(Fault::LosePacket)
        });
        let timeout = Duration::from_secs(seconds);
        let options = ConnectOptions {
            timeout,
            ..ConnectOptions::default()
        };
        let result = flash_with(&wire, options, &project);
        assert!(matches!(result, Err(Error::DataLost(_))), "{result:?}");
        let time = wire.now();
        assert!(
            (timeout..timeout + Duration::from_secs(2)).contains(&time),
            "{time:?}"
        );
        assert!(wire.bench().notices.contains(&Notice::Retrying));
    }
}

#[test]
fn a_line_that_loses_long_packets_gets_short_ones() {
    let project = Project::new(&EDIPTFT43, 20_000, "x");
    for (longest, size) in [(140, Some(128)), (40, Some(32)), (20, None)] {
        let wire = Wire::to(DisplayConfig::new(&EDIPTFT43));
        wire.plan(move |packet| (packet.len() > longest).then_some(Fault::LosePacket));
        let result = flash_with(&wire, ConnectOptions::default(), &project);
        assert!(wire.now() < Duration::from_secs(18), "{:?}", wire.now());
        let Some(size) = size else {
            assert!(matches!(result, Err(Error::DataLost(_))), "{result:?}");
            continue;
        };
        assert_eq!(result.unwrap().outcome, Outcome::Verified);
        assert!(wire.holds(&project.image));
        assert!(wire.bench().notices.contains(&Notice::SmallerPackets(size)));
    }
}

#[test]
fn a_block_that_never_gets_through_ends_the_work() {
    let project = Project::new(&EDIPTFT43, 20_000, "x");
    let wire = Wire::to(DisplayConfig::new(&EDIPTFT43));
    let poison = crate::projects::noise(1, 20_000)[9000];
    wire.plan(move |packet| {
        (packet.len() > 9 && packet.contains(&poison)).then_some(Fault::LosePacket)
    });
    let result = flash_with(&wire, ConnectOptions::default(), &project);
    assert!(matches!(result, Err(Error::DataLost(_))), "{result:?}");
    assert!(wire.now() < Duration::from_secs(20), "{:?}", wire.now());
}

#[test]
fn neither_a_busy_display_nor_a_slow_line_counts_as_stalled() {
    let project = Project::new(&EDIPTFT43, 2000, "x");
    let slow_writes = DisplayConfig {
        write_time: Duration::from_secs(10),
        ..DisplayConfig::new(&EDIPTFT43)
    };
    for (config, baud) in [
        (slow_writes, 115_200),
        (DisplayConfig::new(&EDIPTFT43), 2400),
    ] {
        let wire = Wire::to(config);
        let mut count = 0..;
        wire.plan(move |packet| {
            (packet.len() > 250 && count.next() == Some(4)).then_some(Fault::LoseAnswer)
        });
        let options = ConnectOptions {
            baud: Some(baud),
            timeout: Duration::from_secs(4),
            ..ConnectOptions::default()
        };
        let report = flash_with(&wire, options, &project).unwrap();
        assert_eq!((report.outcome, report.repairs), (Outcome::Verified, 1));
    }
}

#[test]
fn a_late_ack_is_no_fault() {
    let project = Project::new(&EDIPTFT43, 20_000, "x");
    let wire = Wire::to(DisplayConfig::new(&EDIPTFT43));
    let faults = [Fault::DelayPacket, Fault::DelayAnswer].into_iter().cycle();
    let mut faults = faults.take(40);
    wire.plan(move |packet| faults.next().filter(|_| packet.len() > 250));
    let report = flash_with(&wire, ConnectOptions::default(), &project).unwrap();
    assert_eq!((report.outcome, report.repairs), (Outcome::Verified, 0));
    assert!(wire.bench().line.delayed > Duration::from_secs(5));
}

#[test]
fn an_interrupt_is_obeyed_within_a_second_wherever_it_comes() {
    let on_bus = DisplayConfig {
        address: 3,
        write_time: Duration::from_secs(4),
        ..DisplayConfig::new(&EDIP240)
    };
    let cases = [
        (DisplayConfig::new(&EDIPTFT43), 9600, None),
        (
            DisplayConfig::new(&EDIPTFT43),
            115_200,
            Some(Fault::LosePacket),
        ),
        (DisplayConfig::new(&KIT129), 9600, None),
        (on_bus, 115_200, None),
    ];
    for (config, baud, fault) in cases {
        let project = Project::new(config.device, 600, "x");
        for victim in (0..200).step_by(3) {
            let wire = Wire::to(DisplayConfig {
                draws_progress: false,
                ..config
            });
            let options = ConnectOptions {
                baud: Some(baud),
                address: Some(Address(config.address)),
                ..ConnectOptions::default()
            };
            let (interrupt, mut count) = (Arc::clone(&options.interrupt), 0..);
            wire.plan(move |_| {
                let count = count.next().unwrap_or(0);
                interrupt.fetch_or(count == victim, Ordering::Relaxed);
                fault.filter(|_| count >= victim)
            });
            let result = flash_with(&wire, options, &project);
            let Some(pressed) = wire.bench().written_at.get(victim).copied() else {
                assert!(result.is_ok());
                break;
            };
            let case = format!("{} at exchange {victim}: {result:?}", config.device);
            assert!(wire.now() - pressed < Duration::from_secs(1), "{case}");
        }
    }
}

#[test]
fn a_slow_adapter_is_named_with_the_time_that_it_costs() {
    let project = Project::new(&EDIPTFT43, 100_000, "x");
    let [quick, slow] = [1, 16].map(|latency| {
        let wire = Wire::to(DisplayConfig::new(&EDIPTFT43));
        wire.bench().line.latency = Duration::from_millis(latency);
        flash_with(&wire, ConnectOptions::default(), &project).unwrap();
        wire
    });
    assert_eq!(quick.bench().notices, []);
    let [Notice::SlowAdapter { latency, loss }] = slow.bench().notices[..] else {
        panic!("no notice");
    };
    assert_eq!(latency, Duration::from_millis(16));
    let share = loss.div_duration_f64(slow.now() - quick.now());
    assert!((0.8..1.2).contains(&share), "{share}");
}

#[test]
fn a_packet_that_came_late_does_not_make_the_next_loss_cost_more() {
    let project = Project::new(&EDIPTFT43, 60_000, "x");
    let mut longest_delay = Duration::ZERO;
    for seed in 0..8 {
        let wire = Wire::to(DisplayConfig::new(&EDIPTFT43));
        wire.bench().line.rng = fastrand::Rng::with_seed(seed);
        let mut count = 0..;
        wire.plan(
            move |packet| match (packet.len() > 200).then(|| count.next())?? {
                10 => Some(Fault::DelayPacket),
                20 => Some(Fault::LosePacket),
                _ => None,
            },
        );
        flash_with(&wire, ConnectOptions::default(), &project).unwrap();
        let bench = wire.bench();
        let mut long_packets = (0..).zip(&bench.written).filter(|it| it.1.len() > 200);
        let (lost, _) = long_packets.nth(20).unwrap();
        let wait = bench.written_at[lost + 1] - bench.written_at[lost];
        assert!(wait < Duration::from_millis(500), "seed {seed}: {wait:?}");
        longest_delay = longest_delay.max(bench.line.delayed);
    }
    assert!(longest_delay > Duration::from_secs(1), "{longest_delay:?}");
}
