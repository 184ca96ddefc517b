//! `kitc check`

use std::path::PathBuf;

use crate::failure::Failure;
use crate::host::terminal;
use crate::input::{SourceArgs, default_source};
use crate::outputs::OutputArgs;

#[derive(clap::Args)]
pub struct Args {
    /// The main .kmc file [default: the only one in this folder]
    source: Option<PathBuf>,
    /// Print only errors and warnings
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    outputs: OutputArgs,
    #[command(flatten)]
    options: SourceArgs,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let source = default_source(args.source.as_deref())?;
    let mut outcome = args.options.compile(&source);
    args.outputs.plan(&source, None, &mut outcome);
    let project = args.options.report(&source, outcome, args.quiet)?;
    if args.quiet {
        return Ok(());
    }
    let image = &project.compilation.image;
    let (device, used, capacity) = (image.device(), image.used(), image.capacity());
    terminal::print(format_args!(
        "{}: no errors; {used} of {capacity} bytes on the {device}\n",
        source.display()
    ))
}
