//! kitc's linker stands in for the vendor's compiler here. The learner sees only its files.

#![allow(clippy::unwrap_used)]

mod layouts;
mod projects;
mod properties;
mod refusals;
mod sample;
mod vectors;

use std::path::Path;
use std::sync::Arc;

use kitc_compile::{MemoryWorld, Options};
use kitc_device::Device;
use kitc_learn::SAMPLE_FILE;
use kitc_link::layout::BlockSize;
use kitc_link::{Layout, LinkError, LinkOptions, Program, Status, link};

fn compile(files: impl IntoIterator<Item = (String, Vec<u8>)>, source: &str) -> Program {
    let files = files.into_iter();
    let world = files.fold(MemoryWorld::default(), |world, (name, bytes)| {
        world.with(name, bytes)
    });
    let outcome = kitc_compile::compile(&world, Path::new(source), &Options::default());
    match outcome.compilation {
        Some(compilation) => compilation.program,
        None => panic!("{:#?}", outcome.diagnostics),
    }
}

fn sample(device: &'static Device) -> Program {
    compile(kitc_learn::sample(device).unwrap(), SAMPLE_FILE)
}

fn build(program: &Program, layout: &Arc<Layout>) -> Result<Vec<u8>, LinkError> {
    let options = LinkOptions {
        layout: Some(layout.clone()),
        ..LinkOptions::default()
    };
    Ok(link(program, &options)?.upload_file())
}

/// The display's provisional layout without its marks, as a vendor's might be.
fn own_layout(device: &'static Device) -> Arc<Layout> {
    let mut layout = (**Layout::of(device)).clone();
    layout.displays = vec![(device, Status::Learnt)];
    (layout.header.fields).retain(|_, field| field.constant().is_none());
    layout.stream.preamble = "program {model}{0D0A}{title}{0D0A}".parse().unwrap();
    layout.stream.block = BlockSize::Fixed(256).into();
    Arc::new(layout)
}
