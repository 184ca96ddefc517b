//! `kitc build`

use std::path::{Path, PathBuf};

use kitc_compile::Code;
use kitc_decompile::counted;
use kitc_link::Usage;

use super::check;
use crate::depfile::depfile;
use crate::failure::Failure;
use crate::host::files::real_path;
use crate::host::keep::{Kept, Outputs};
use crate::host::terminal;
use crate::input::{Project, default_source};
use crate::outputs::{learn_hint, refuse_input};
use crate::report::Warning;

#[derive(clap::Args)]
pub struct Args {
    /// The upload file [default: the source's Destination, else its name with .DF or .EEP]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write the files that the build reads, as a rule for Make or Ninja
    #[arg(long, value_name = "FILE")]
    depfile: Option<PathBuf>,
    #[command(flatten)]
    project: check::Args,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let source = default_source(args.project.source.as_deref())?;
    let (project, upload_file) = args.project.check(&source, args.output.as_deref())?;
    for path in args.output.iter().chain(&args.depfile) {
        refuse_input(path, &project.inputs)?;
    }

    let mut outputs = Outputs::default();
    for export in &project.compilation.exports {
        outputs.add(&export.path, &export.bytes)?;
    }
    if let Some(path) = &args.depfile {
        let exports = project
            .compilation
            .exports
            .iter()
            .map(|export| &export.path);
        if exports
            .chain([&upload_file])
            .any(|other| real_path(other) == real_path(path))
        {
            let message = format!("{} would be written twice", path.display());
            return Err(Failure::usage(message).help("give --depfile a name of its own"));
        }
        outputs.replace(path, depfile(&upload_file, &project).as_bytes())?;
    }
    let bytes = project.compilation.image.upload_file();
    match args.output {
        Some(_) => outputs.replace(&upload_file, &bytes)?,
        None => outputs.add(&upload_file, &bytes)?,
    }
    let image = &project.compilation.image;
    let warning = |kept: Kept| {
        let copy = kept.copy_of(&upload_file);
        let hint = copy.filter(|_| image.layout().is_in_doubt());
        let hint = hint.map(|copy| learn_hint(&source, copy));
        Warning::new(Code::OutputKept, kept, hint.as_deref())
    };
    let kept = outputs.commit()?;
    args.project.options.warn(kept.into_iter().map(warning))?;
    if args.project.quiet {
        Ok(())
    } else {
        terminal::print(summary(&upload_file, &project))
    }
}

fn summary(upload_file: &Path, project: &Project) -> String {
    let compilation = &project.compilation;
    let usage = Usage::of(&compilation.program, &compilation.image);
    let row = |name: &str, bytes: usize| format!("  {name:<22}{bytes:>9} bytes\n");
    let mut text = format!(
        "Built {} for the {}\n",
        upload_file.display(),
        compilation.program.device
    );
    text += &row("system", usage.system);
    for kind in &usage.kinds {
        text += &row(&counted(kind.count, kind.kind.noun()), kind.bytes);
    }
    text += &row("used", usage.used);
    text += &row("free", usage.free());
    for export in &compilation.exports {
        text += &format!("Exported {}\n", export.path.display());
    }
    text
}
