//! A bad line may make flashing fail, but never makes it lie.

use std::time::Duration;

use kitc_device::{Device, EDIP128, EDIP240, EDIP320, EDIPTFT43, Firmware, Memory, PLUGL128};
use kitc_link::write_command;
use kitc_sim::DisplayConfig;
use kitc_upload::{ConnectOptions, DEFAULT_TIMEOUT, Error, FlashOptions, NoCache, Outcome};

use crate::projects::{Project, program};
use crate::wire::{Fault, Fault::*, MemoryCache, Wire};

const ALL_FAULTS: &[Fault] = &[
    SwapBytes,
    LosePacket,
    LoseByte,
    DamageByte,
    DelayPacket,
    LoseAnswer,
    DamageAnswer,
    FlipAnswer,
    DelayAnswer,
    StrayAck,
    ForgeAck,
];

/// Without the damage that passes a packet's checksum, which only the display's CRC can show.
const LINE_FAULTS: &[Fault] = ALL_FAULTS.split_at(1).1;

fn quick(device: &'static Device) -> DisplayConfig {
    DisplayConfig {
        draws_progress: false,
        ..DisplayConfig::new(device)
    }
}

fn old_edip240() -> DisplayConfig {
    DisplayConfig {
        firmware: Firmware::new(1, 2),
        ..quick(&EDIP240)
    }
}

/// Flashes an edited project over its predecessor, once for each seed, and counts the successes.
fn run_seeds(seeds: std::ops::Range<u64>, timeout: Duration, share: impl Fn(u64) -> f64) -> usize {
    let cases = [
        (quick(&EDIP240), ALL_FAULTS, 900),
        (quick(&EDIPTFT43), ALL_FAULTS, 9000),
        (old_edip240(), LINE_FAULTS, 900),
        (quick(&EDIP320), ALL_FAULTS, 3000),
        (quick(&PLUGL128), ALL_FAULTS, 3000),
    ]
    .map(|(config, faults, size)| {
        let old = Project::new(config.device, size - 300, "before");
        (
            config,
            faults,
            old,
            Project::new(config.device, size, "after"),
        )
    });
    let (mut successes, mut faults_made) = (0, 0);
    for seed in seeds.clone() {
        let (config, faults, old, new) = &cases[seed as usize % cases.len()];
        let wire = Wire::to(DisplayConfig {
            write_time: Duration::from_millis(seed % 3 * 40),
            ..*config
        });
        wire.bench().display.load(&old.image);
        wire.randomise(seed, share(seed), faults);
        let options = FlashOptions {
            delta: seed % 4 == 0,
            ..FlashOptions::default()
        };
        let result = wire.flash_with(
            ConnectOptions {
                timeout,
                ..ConnectOptions::default()
            },
            &new.payload,
            options,
            &mut MemoryCache(vec![old.payload.clone()]),
        );
        if let Ok(report) = &result {
            assert!(
                wire.holds(&new.image),
                "false success with seed {seed}: {report:?}"
            );
            let is_old = config.firmware == old_edip240().firmware;
            assert_eq!(report.outcome == Outcome::Verified, !is_old, "seed {seed}");
            successes += 1;
        } else {
            println!(
                "seed {seed}, {} at {}: {result:?}",
                config.device,
                share(seed)
            );
        }
        faults_made += wire.bench().faults_made;
    }
    println!("{successes} of {seeds:?} succeeded, with {faults_made} faults");
    assert!(
        faults_made > seeds.count() / 2,
        "the line was too good to tell"
    );
    successes
}

#[test]
fn at_one_percent_of_faults_nearly_all_of_1000_runs_succeed() {
    assert!(run_seeds(0..1000, DEFAULT_TIMEOUT, |_| 0.01) >= 990);
}

#[test]
fn on_far_worse_lines_no_run_gives_a_false_success() {
    let shares = [0.03, 0.03, 0.05, 0.05, 0.1, 0.1, 0.6];
    // A long timeout lets more runs get far enough to lie.
    let successes = run_seeds(1000..1210, 8 * DEFAULT_TIMEOUT, |seed| {
        shares[seed as usize % shares.len()]
    });
    assert!((150..210).contains(&successes), "both endings should occur");
}

/// Every byte of its picture belongs to a command that would write far outside the image.
fn booby_trapped(config: DisplayConfig) -> (Project, usize) {
    let (memory, canary) = match config.device.is_colour() {
        true => (Memory::Data, 0x10_0000),
        false => (Memory::Eeprom, 0x7000),
    };
    let trap = write_command(memory, canary, b"boom").repeat(if config.device.is_colour() {
        150
    } else {
        60
    });
    (Project::of(&program(config.device, trap, "x")), canary)
}

#[test]
fn wherever_a_packet_or_its_ack_is_lost_no_data_is_run_as_commands() {
    let lost = &[LosePacket, LoseAnswer][..];
    let cases = [
        (
            quick(&EDIPTFT43),
            &[LosePacket, LoseByte, LoseAnswer, DelayAnswer][..],
        ),
        (quick(&EDIP240), lost),
        (
            old_edip240(),
            &[LosePacket, LoseAnswer, FlipAnswer, ForgeAck],
        ),
    ];
    for (config, faults) in cases {
        let (project, canary) = booby_trapped(config);
        let clean = Wire::to(config);
        clean
            .flash(&project.payload, FlashOptions::default(), &mut NoCache)
            .unwrap();
        let exchanges = clean.bench().written.len();
        for (victim, &fault) in
            (0..exchanges).flat_map(|at| faults.iter().map(move |fault| (at, fault)))
        {
            let wire = Wire::to(config);
            let mut count = 0..;
            wire.plan(move |_| (count.next() == Some(victim)).then_some(fault));
            let result = wire.flash(&project.payload, FlashOptions::default(), &mut NoCache);
            let case = format!(
                "{fault:?} at exchange {victim} on the {}: {result:?}",
                config.device
            );
            assert!(result.is_ok() && wire.holds(&project.image), "{case}");
            assert_eq!(
                wire.bench().display.memory().read(canary, 4),
                [0xFF; 4],
                "{case}"
            );
        }
    }
}

/// Lets `fault` befall the `nth` full data packet.
fn once(wire: &Wire, nth: usize, fault: Fault) {
    let mut count = 0..;
    wire.plan(move |packet| (packet.len() > 60 && count.next() == Some(nth)).then_some(fault));
}

#[test]
fn a_lost_ack_costs_one_block_and_not_a_second_upload() {
    let project = Project::new(&EDIPTFT43, 600_000, "x");
    let wire = Wire::to(quick(&EDIPTFT43));
    once(&wire, 500, LoseAnswer);
    let report = wire
        .flash(&project.payload, FlashOptions::default(), &mut NoCache)
        .unwrap();
    assert_eq!((report.outcome, report.repairs), (Outcome::Verified, 1));
    assert!(wire.holds(&project.image));
    assert!(wire.bench().commands().len() < project.payload.bytes().len() + 2 * 3072);
}

#[test]
fn a_packet_in_doubt_costs_a_block_at_most_and_a_lost_ack_inside_a_block_none() {
    let project = Project::new(&EDIPTFT43, 5000, "x");
    let (packet, block) = (255, 1033);
    for write_time in [0, 5].map(Duration::from_millis) {
        let sent = |nth, fault| {
            let wire = Wire::to(DisplayConfig {
                write_time,
                ..quick(&EDIPTFT43)
            });
            once(&wire, nth, fault);
            let report = wire.flash(&project.payload, FlashOptions::default(), &mut NoCache);
            assert_eq!(report.unwrap().outcome, Outcome::Verified);
            assert!(wire.holds(&project.image));
            wire.bench().commands().len()
        };
        let clean = sent(usize::MAX, LosePacket);
        // These packets lie among the blocks of 1,024 bytes.
        let costs = |fault| (6..18).map(move |nth| sent(nth, fault) - clean);
        for fault in [LosePacket, LoseAnswer] {
            let most = costs(fault).max().unwrap();
            assert!(most < block + 3 * packet, "{fault:?}: {most}");
        }
        let cheap = costs(LoseAnswer).filter(|&cost| cost < 2 * packet);
        assert_eq!(cheap.count(), 9, "three of four lie inside a block");
    }
}

#[test]
fn a_second_fault_during_the_repair_runs_no_data_as_commands() {
    let (project, canary) = booby_trapped(quick(&EDIPTFT43));
    let lost = [LosePacket, LoseAnswer];
    let seconds = [LosePacket, LoseAnswer, LoseByte, DelayAnswer];
    for (nth, first) in (0..8).flat_map(|nth| lost.map(|fault| (nth, fault))) {
        for (later, second) in (1..9).flat_map(|later| seconds.map(|fault| (later, fault))) {
            let wire = Wire::to(quick(&EDIPTFT43));
            let (mut full, mut since) = (0.., None);
            wire.plan(move |packet| match &mut since {
                None if packet.len() > 60 && full.next() == Some(nth) => {
                    since = Some(1..);
                    Some(first)
                }
                None => None,
                Some(count) => (count.next() == Some(later)).then_some(second),
            });
            let result = wire.flash(&project.payload, FlashOptions::default(), &mut NoCache);
            let case = format!("{first:?} at {nth}, {second:?} {later} later: {result:?}");
            assert!(result.is_ok() && wire.holds(&project.image), "{case}");
            let spoilt = wire.bench().display.memory().read(canary, 4);
            assert_eq!(spoilt, [0xFF; 4], "{case}");
        }
    }
}

#[test]
fn a_lost_request_after_a_lost_packet_costs_no_long_wait() {
    let project = Project::new(&EDIPTFT43, 9000, "x");
    let time = |mut faults: Vec<Fault>| {
        let wire = Wire::to(quick(&EDIPTFT43));
        let mut full = 0;
        // The first loss shortens the display's timeout.
        wire.plan(move |packet| {
            full += usize::from(packet.len() > 60);
            match full {
                5 if packet.len() > 60 => Some(LosePacket),
                20.. => faults.pop(),
                _ => None,
            }
        });
        let report = wire.flash(&project.payload, FlashOptions::default(), &mut NoCache);
        assert_eq!(report.unwrap().repairs, 2);
        wire.bench().now
    };
    let one = time(vec![LosePacket]);
    let both = time(vec![LosePacket; 2]);
    assert!(both < one + Duration::from_millis(300), "{one:?}, {both:?}");
}

#[test]
fn damage_that_passes_the_checksum_is_found_by_the_crc_and_mended() {
    let project = Project::new(&EDIPTFT43, 8000, "x");
    for fault in [SwapBytes, FlipAnswer] {
        let wire = Wire::to(quick(&EDIPTFT43));
        once(&wire, 20, fault);
        let report = wire
            .flash(&project.payload, FlashOptions::default(), &mut NoCache)
            .unwrap();
        assert_eq!(report.outcome, Outcome::Verified);
        assert!(wire.holds(&project.image));
        assert!(wire.bench().commands().len() > 2 * project.payload.bytes().len());
    }
}

#[test]
fn damage_in_every_pass_is_a_failed_verification() {
    let project = Project::new(&EDIP128, 8000, "x");
    let wire = Wire::to(quick(&EDIP128));
    let tail = crate::projects::noise(1, 8000)[7000..7008].to_vec();
    wire.plan(move |packet| {
        packet
            .windows(8)
            .any(|bytes| bytes == tail)
            .then_some(SwapBytes)
    });
    let result = wire.flash(&project.payload, FlashOptions::default(), &mut NoCache);
    assert!(matches!(result, Err(Error::Mismatch { .. })), "{result:?}");
}

#[test]
fn a_display_that_was_unplugged_inside_a_block_can_be_flashed_again() {
    let project = Project::new(&EDIPTFT43, 600_000, "x");
    let wire = Wire::to(quick(&EDIPTFT43));
    once(&wire, 10, Unplug);
    let result = wire.flash(&project.payload, FlashOptions::default(), &mut NoCache);
    assert!(matches!(result, Err(Error::Unplugged(_))), "{result:?}");

    wire.plan(|_| None);
    let report = wire
        .flash(&project.payload, FlashOptions::default(), &mut NoCache)
        .unwrap();
    assert_eq!(report.outcome, Outcome::Verified);
    assert!(wire.holds(&project.image));
}

#[test]
fn a_display_that_falls_silent_is_given_up() {
    let project = Project::new(&EDIP240, 900, "x");
    let wire = Wire::to(quick(&EDIP240));
    let mut count = 0..;
    wire.plan(move |_| (count.next() > Some(30)).then_some(LosePacket));
    let result = wire.flash(&project.payload, FlashOptions::default(), &mut NoCache);
    assert!(matches!(result, Err(Error::FellSilent)), "{result:?}");
    assert!(wire.bench().now < Duration::from_secs(18));
}

#[test]
fn without_the_protocol_a_lost_byte_is_found_after_its_block() {
    let project = Project::new(&EDIP240, 900, "x");
    let wire = Wire::to(DisplayConfig {
        protocol: false,
        ..old_edip240()
    });
    once(&wire, 64, LoseByte);
    let report = wire
        .flash(&project.payload, FlashOptions::default(), &mut NoCache)
        .unwrap();
    assert_eq!(report.repairs, 1);
    assert!(wire.holds(&project.image));
}

#[test]
fn repeated_questions_do_not_pass_for_the_end_of_a_block() {
    let project = Project::new(&EDIP240, 900, "x");
    let wire = Wire::to(old_edip240());
    // The last 64 bytes of the first block go missing, and the next 22 answers.
    let (mut faults, mut after_question) = (vec![LoseAnswer; 22], false);
    let mut full_packets = 0;
    wire.plan(move |packet| {
        let awaits_answer = std::mem::replace(&mut after_question, packet[..2] == [0x11, 3]);
        full_packets += usize::from(packet[1] == 64);
        match full_packets {
            5 if packet[1] == 64 => Some(ForgeAck),
            5.. if awaits_answer => faults.pop(),
            _ => None,
        }
    });
    let report = wire.flash(&project.payload, FlashOptions::default(), &mut NoCache);
    assert!(report.unwrap().repairs > 0);
    assert!(wire.holds(&project.image));
}

#[test]
fn a_question_is_not_repeated_when_its_ack_turns_into_a_nak() {
    // Its last block has 65 bytes, so one byte travels alone.
    let size = (900..1200).find(|&size| Project::new(&EDIP240, size, "x").image.used() % 256 == 65);
    let project = Project::new(&EDIP240, size.unwrap(), "x");
    let wire = Wire::to(old_edip240());
    let mut faults = vec![(3, FlipAnswer), (1, ForgeAck)];
    wire.plan(move |packet| {
        let next = faults.pop_if(|(length, _)| packet[..2] == [0x11, *length]);
        next.map(|(_, fault)| fault)
    });
    let report = wire.flash(&project.payload, FlashOptions::default(), &mut NoCache);
    assert_eq!(report.unwrap().repairs, 1);
    assert!(wire.holds(&project.image));
}
