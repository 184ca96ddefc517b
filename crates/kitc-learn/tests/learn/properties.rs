//! A learnt layout may refuse a project, but must never give it wrong bytes.

use std::collections::BTreeSet;
use std::env;
use std::ops::Range;
use std::sync::Arc;

use fastrand::Rng;
use kitc_device::{Device, EDIP128, EDIP240, EDIP320, EDIPTFT43, KIT129, PLUGL128};
use kitc_learn::learn;
use kitc_link::{Layout, LinkError, Program, UploadFile};

use crate::{build, layouts, projects, sample};

const MONOCHROME: [&Device; 5] = [&EDIP320, &KIT129, &PLUGL128, &EDIP128, &EDIP240];
const PROJECTS: usize = 6;

/// `KITC_SEEDS=5000..6000` tries others.
fn seeds(count: u64) -> Range<u64> {
    let chosen = env::var("KITC_SEEDS").ok().map(|text| {
        let (first, end) = text.split_once("..").unwrap();
        first.parse().unwrap()..end.parse().unwrap()
    });
    chosen.unwrap_or(0..count)
}

#[derive(Debug, Default)]
struct Tally {
    pairs: usize,
    learnt: usize,
    built: usize,
    /// Why a pair gave no layout, or a layout no file.
    refusals: Vec<String>,
    wrong: Vec<String>,
}

impl Tally {
    /// Draws a layout, learns it from the file made of `theirs`, and builds `projects` with both.
    fn add(&mut self, seed: u64, (ours, theirs): (&Program, &Program), projects: &[Program]) {
        let truth = layouts::draw(&mut Rng::with_seed(seed), ours.device);
        let file = match build(theirs, &truth) {
            Err(LinkError::TooBig { .. }) => return,
            other => other.unwrap_or_else(|error| panic!("{seed}: {error}\n{truth}")),
        };
        self.pairs += 1;
        let learnt = match learn(ours, "teacher", &file) {
            Ok(learnt) => learnt.layout,
            Err(error) => return self.refusals.push(format!("{seed}: {error}\n{truth}")),
        };
        self.learnt += 1;
        for project in [theirs].into_iter().chain(projects) {
            self.compare(seed, project, &truth, &learnt);
        }
    }

    fn compare(&mut self, seed: u64, project: &Program, truth: &Arc<Layout>, learnt: &Arc<Layout>) {
        let read = |file: &[u8], layout| UploadFile::parse_in(file, Some(layout))?.program();
        match (build(project, truth), build(project, learnt)) {
            (Err(LinkError::TooBig { .. }), Err(_)) => {}
            (Ok(_), Err(error)) => self
                .refusals
                .push(format!("{seed}: {error}\n{truth}\n{learnt}")),
            (Ok(right), Ok(own)) if right == own => {
                self.built += 1;
                let ids = |own: &Program| BTreeSet::from_iter(own.stored().map(|own| own.id));
                match read(&own, learnt) {
                    Ok(read) if ids(&read) == ids(project) && build(&read, truth) == Ok(own) => {}
                    other => self.wrong.push(format!(
                        "{seed} is misread: {:?}\n{truth}\n{learnt}",
                        other.err()
                    )),
                }
            }
            _ => (self.wrong).push(format!("{seed} gives wrong bytes\n{truth}\n{learnt}")),
        }
    }

    fn check(&self) {
        let (learnt, built, refused) = (self.learnt, self.built, self.refusals.len());
        println!(
            "{learnt} of {} layouts learnt, {built} projects built, {refused} refusals",
            self.pairs
        );
        println!("{}", self.refusals.join("\n"));
        assert!(self.wrong.is_empty(), "{}", self.wrong.join("\n"));
    }
}

fn learn_from_samples(devices: &[&'static Device], seeds: impl Iterator<Item = u64>) {
    let samples: Vec<Program> = devices.iter().copied().map(sample).collect();
    let mut tally = Tally::default();
    for seed in seeds {
        let (sample, rng) = (
            &samples[seed as usize % samples.len()],
            &mut Rng::with_seed(!seed),
        );
        let projects = [(); PROJECTS].map(|()| projects::draw(rng, sample));
        tally.add(seed, (sample, sample), &projects);
    }
    tally.check();
    assert!(tally.learnt == tally.pairs && tally.built >= tally.pairs * PROJECTS);
    // A file that has every kind cannot also show what becomes of a place without one. Its length
    // may also be aligned, or equal another number, by chance.
    let beyond_one_file = [
        "an empty entry",
        "a header that no object follows",
        "the padding after the last object",
        "what the field {steps|",
        "what the field {blocks|",
    ];
    let is_expected = |refusal: &String| beyond_one_file.iter().any(|own| refusal.contains(own));
    assert!(tally.refusals.iter().all(is_expected));
}

#[test]
fn the_sample_settles_a_monochrome_layout() {
    learn_from_samples(&MONOCHROME, seeds(100));
}

#[test]
fn a_memory_that_starts_with_zeros_does_not_widen_a_write_command_without_a_suffix() {
    learn_from_samples(&MONOCHROME, [1027, 1207, 1233, 1330].into_iter());
}

#[test]
fn the_sample_settles_a_colour_layout() {
    learn_from_samples(&[&EDIPTFT43], seeds(100).step_by(25));
}

#[test]
fn what_any_project_teaches_is_right() {
    let devices = [&MONOCHROME[..], &[&EDIPTFT43]].concat();
    let samples: Vec<Program> = devices.into_iter().map(sample).collect();
    let mut tally = Tally::default();
    for seed in seeds(120) {
        let (sample, rng) = (
            &samples[seed as usize % samples.len()],
            &mut Rng::with_seed(!seed),
        );
        let ours = projects::draw(rng, sample);
        let other = projects::with_other_artwork(rng, &ours, sample);
        let theirs = if rng.bool() { &ours } else { &other };
        let projects = [(); PROJECTS].map(|()| projects::edit(rng, &ours, sample));
        tally.add(seed, (&ours, theirs), &projects);
    }
    tally.check();
    assert!(tally.learnt > tally.pairs / 2 && tally.built > 3 * tally.learnt);
}
