//! How long each file of the library takes to make: `cargo bench -p kitc-library`.

use std::hint::black_box;
use std::time::{Duration, Instant};

use kitc_device::EDIPTFT43;

const RUNS: usize = 51;

fn median(name: &str) -> Duration {
    let mut times = [(); RUNS].map(|()| {
        let start = Instant::now();
        black_box(kitc_library::file(&EDIPTFT43, black_box(name)));
        start.elapsed()
    });
    times.sort();
    times[RUNS / 2]
}

fn main() {
    let names = kitc_library::names().into_iter();
    let mut times: Vec<_> = names.map(|name| (median(&name), name)).collect();
    times.sort();
    for (time, name) in times.iter().rev().take(5) {
        println!("{name:24}{time:>10.0?}");
    }
    let total: Duration = times.iter().map(|(time, _)| time).sum();
    println!("{:24}{total:>10.1?}", format!("all {} files", times.len()));
}
