//! Counts the bytes that flashing puts on a simulated line, and the virtual time that it takes.
//!
//! Run with `cargo bench -p kitc-upload --bench wire`. It fails if a target is missed.

#[path = "../tests/upload/projects.rs"]
mod projects;
#[expect(dead_code, reason = "the tests use more of it")]
#[path = "../tests/upload/wire.rs"]
mod wire;

use kitc_device::{Device, EDIP240, EDIP320, EDIPTFT43};
use kitc_sim::DisplayConfig;
use kitc_upload::{Error, FlashOptions};

use projects::Project;
use wire::{Fault, MemoryCache, Wire};

/// The bytes of the file in full packets, each with its start, length and checksum.
fn needed(project: &Project) -> usize {
    let file = project.payload.bytes().len();
    let packet = project.image.device().packet_size.map_or(file, usize::from);
    file + 3 * file.div_ceil(packet)
}

/// Flashes, prints a row, and returns the bytes sent as a percentage of `reference`.
fn measure(
    label: &str,
    wire: &Wire,
    project: &Project,
    cache: &mut MemoryCache,
    reference: usize,
) -> Result<f64, Error> {
    let options = FlashOptions {
        delta: true,
        ..FlashOptions::default()
    };
    let start = wire.bench().now;
    wire.flash(&project.payload, options, cache)?;
    assert!(wire.holds(&project.image));
    let bench = wire.bench();
    let (sent, seconds) = (bench.bytes_written(), (bench.now - start).as_secs_f64());
    let share = 100.0 * sent as f64 / reference as f64;
    println!("{label:<44} {sent:>9} {reference:>9} {share:>8.2}% {seconds:>7.1} s");
    Ok(share)
}

fn blank(device: &'static Device) -> (Wire, MemoryCache) {
    (Wire::to(DisplayConfig::new(device)), MemoryCache::default())
}

fn main() -> Result<(), Error> {
    println!(
        "{:<44} {:>9} {:>9} {:>9} {:>9}",
        "", "sent", "of", "share", "time"
    );
    for (device, kb) in [(&EDIP240, 12), (&EDIP320, 64), (&EDIPTFT43, 2048)] {
        let ((wire, mut cache), project) = (blank(device), Project::new(device, kb << 10, "Start"));
        let label = format!("{device}, {kb} kB, full");
        assert!(measure(&label, &wire, &project, &mut cache, needed(&project))? < 103.0);
        if device == &EDIPTFT43 {
            let full = wire.bench().bytes_written();
            measure("  unchanged", &wire, &project, &mut cache, full)?;
            let edited = Project::new(device, kb << 10, "Continue");
            let label = "  one word of the last macro, --delta";
            assert!(measure(label, &wire, &edited, &mut cache, full)? < 2.0);

            let (wire, mut cache) = blank(device);
            let faults = &[
                Fault::LosePacket,
                Fault::DamageByte,
                Fault::DelayPacket,
                Fault::LoseAnswer,
            ];
            wire.randomise(1, 0.01, faults);
            measure(
                "  full, with faults in 1% of the packets",
                &wire,
                &project,
                &mut cache,
                full,
            )?;
        }
    }
    Ok(())
}
