//! Counts the bytes that flashing puts on a simulated line, and the virtual time that it takes.
//!
//! Run with `cargo bench -p kitc-upload --bench wire`. It fails if a target is missed.

#[expect(dead_code, reason = "the tests use more of it")]
#[path = "../tests/upload/projects.rs"]
mod projects;
#[expect(dead_code, reason = "the tests use more of it")]
#[path = "../tests/upload/wire.rs"]
mod wire;

use std::time::Duration;

use kitc_device::{Device, EDIP240, EDIP320, EDIPTFT43};
use kitc_sim::DisplayConfig;
use kitc_upload::{ConnectOptions, Error, FlashOptions};

use projects::Project;
use wire::{Fault, MemoryCache, Wire};

const FACTORY_RATE: u32 = 115_200;
const FAULTS: &[Fault] = &[
    Fault::LosePacket,
    Fault::DamageByte,
    Fault::DelayPacket,
    Fault::LoseAnswer,
];
/// A few long delays decide a run, so the mean of ten seeds would still vary by 0.03.
const SEEDS: u32 = 100;

struct Bench {
    wire: Wire,
    cache: MemoryCache,
    baud: u32,
}

impl Bench {
    fn blank(device: &'static Device, baud: u32, latency_ms: u64) -> Self {
        let wire = Wire::to(DisplayConfig {
            draws_progress: false,
            ..DisplayConfig::new(device)
        });
        wire.bench().line.latency = Duration::from_millis(latency_ms);
        let cache = MemoryCache::default();
        Self { wire, cache, baud }
    }

    /// The bytes sent, and the time in seconds.
    fn flash(&mut self, project: &Project) -> Result<(usize, f64), Error> {
        let connect = ConnectOptions {
            baud: Some(self.baud),
            ..ConnectOptions::default()
        };
        let options = FlashOptions {
            delta: true,
            ..FlashOptions::default()
        };
        let start = self.wire.bench().now;
        (self.wire).flash_with(connect, &project.payload, options, &mut self.cache)?;
        assert!(self.wire.holds(&project.image));
        let bench = self.wire.bench();
        Ok((bench.bytes_written(), (bench.now - start).as_secs_f64()))
    }
}

/// The bytes of the file in full packets, each with its start, length and checksum.
fn needed(project: &Project) -> usize {
    let file = project.payload.bytes().len();
    let packet = project.image.device().packet_size.map_or(file, usize::from);
    file + 3 * file.div_ceil(packet)
}

/// Flashes through a quick and a slow adapter, prints a row, and returns the share of `reference`
/// that was sent, in percent.
fn row(
    label: &str,
    benches: &mut [Bench; 2],
    project: &Project,
    reference: usize,
) -> Result<f64, Error> {
    let ((sent, quick), (_, slow)) = (benches[0].flash(project)?, benches[1].flash(project)?);
    let share = 100.0 * sent as f64 / reference as f64;
    println!("{label:<38} {sent:>9} {share:>8.2}% {quick:>7.1} s {slow:>7.1} s");
    Ok(share)
}

fn clean_line() -> Result<(), Error> {
    println!(
        "At {FACTORY_RATE} baud {:>33} {:>9} {:>9} {:>9}",
        "sent", "share", "1 ms", "16 ms"
    );
    for (device, kb) in [(&EDIP240, 12), (&EDIP320, 64), (&EDIPTFT43, 2048)] {
        let benches = &mut [1, 16].map(|latency| Bench::blank(device, FACTORY_RATE, latency));
        let project = Project::new(device, kb << 10, "Start");
        let (label, full) = (format!("{device}, {kb} kB, full"), needed(&project));
        assert!(row(&label, benches, &project, full)? < 103.0);
        if device == &EDIPTFT43 {
            row("  unchanged", benches, &project, full)?;
            let edited = Project::new(device, kb << 10, "Continue");
            assert!(
                row(
                    "  one word of the last macro, --delta",
                    benches,
                    &edited,
                    full
                )? < 2.0
            );
        }
    }
    Ok(())
}

fn faulty_line() -> Result<(), Error> {
    println!("\n2 MB with faults in 1% of the packets, in times the clean time, {SEEDS} seeds");
    let project = Project::new(&EDIPTFT43, 2 << 20, "Start");
    let mut worst_mean: f64 = 0.0;
    for (baud, latency) in [(FACTORY_RATE, 0), (FACTORY_RATE, 16), (230_400, 0)] {
        let (_, clean) = Bench::blank(&EDIPTFT43, baud, latency).flash(&project)?;
        let (mut mean, mut worst, mut delayed) = (0.0, 0.0_f64, 0.0);
        for seed in 1..=SEEDS {
            let mut bench = Bench::blank(&EDIPTFT43, baud, latency);
            bench.wire.randomise(seed.into(), 0.01, FAULTS);
            let ratio = bench.flash(&project)?.1 / clean;
            (mean, worst) = (mean + ratio / f64::from(SEEDS), worst.max(ratio));
            delayed += bench.wire.bench().line.delayed.as_secs_f64() / clean / f64::from(SEEDS);
        }
        println!(
            "{baud:>6} baud, {latency:>2} ms: clean {clean:.1} s, mean {mean:.3}, worst {worst:.3}; \
             the line's own delays add {delayed:.3}"
        );
        worst_mean = worst_mean.max(mean);
    }
    assert!(worst_mean <= 1.3);
    Ok(())
}

fn main() -> Result<(), Error> {
    clean_line()?;
    faulty_line()
}
