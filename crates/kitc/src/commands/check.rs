//! `kitc check`, which is also the first half of `kitc build`

use std::path::{Path, PathBuf};

use crate::failure::Failure;
use crate::host::terminal;
use crate::input::{Project, SourceArgs, default_source};
use crate::outputs::OutputArgs;

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// The main .kmc file [default: the only one in this folder]
    pub source: Option<PathBuf>,
    /// Print only errors and warnings
    #[arg(short, long)]
    pub quiet: bool,
    #[command(flatten)]
    outputs: OutputArgs,
    #[command(flatten)]
    pub options: SourceArgs,
}

impl Args {
    /// Compiles and prints the diagnostics. Gives the project and the path of its upload file.
    pub fn check(
        &self,
        source: &Path,
        output: Option<&Path>,
    ) -> Result<(Project, PathBuf), Failure> {
        let mut outcome = self.options.compile(source);
        // A script that says `main.kmc` goes on to look for an upload file of that name.
        let named = self.source.as_deref().filter(|named| !named.is_dir());
        let upload_file = self
            .outputs
            .plan(named.unwrap_or(source), output, &mut outcome);
        let project = self.options.report(source, outcome, self.quiet)?;
        Ok((project, upload_file.ok_or(Failure::Reported)?))
    }
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let source = default_source(args.source.as_deref())?;
    let (project, _) = args.check(&source, None)?;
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
