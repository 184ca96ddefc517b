//! `kitc decompile`

use std::path::{Path, PathBuf};

use kitc_compile::{MemoryWorld, Options, Severity};
use kitc_decompile::{Files, MAIN_FILE, counted, decompile, library};
use kitc_device::ObjectId;
use kitc_link::{Image, Layout, LinkOptions, Program, SlotOrder, UploadFile};

use crate::error::CliError;
use crate::failure::Failure;
use crate::host::files::Staging;
use crate::host::folder::refuse_content;
use crate::host::terminal;
use crate::input::{bad_image, read_upload_file};
use crate::layout_file::{LayoutArgs, layout_text};

#[derive(clap::Args)]
pub struct Args {
    /// A .DF or .EEP upload file, made by kitc or by the vendor's compiler
    image: PathBuf,
    /// A new or empty folder
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Write only the fonts, patterns and borders, under the vendor's default names, for --library
    #[arg(long)]
    as_library: bool,
    #[command(flatten)]
    layout: LayoutArgs,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    refuse_content(&args.output, &[])?;
    let file = read_upload_file(&args.image, &args.layout.choice())?;
    let slots = args.layout.slots;
    let bad = |error| bad_image(&args.image, &file.locate(error));
    let program = file.program_by(slots).map_err(bad)?;
    if args.as_library {
        return write_library(&program, args);
    }
    let image = file.image().map_err(bad)?;
    let options = LinkOptions {
        layout: Some(image.layout().clone()),
        slots: slots.map_or_else(|| image.slots(), Ok).map_err(bad)?,
        extended_memory: image.needs_extended_memory(),
    };
    write_project(&program, &file, &image, options, &args.output)
}

fn write(files: &Files, folder: &Path) -> Result<(), Failure> {
    let mut staging = Staging::default();
    for file in &files.files {
        staging.add(&folder.join(&file.path), &file.bytes)?;
    }
    staging.commit()?;
    for loss in &files.losses {
        let path = folder.join(&loss.path);
        terminal::eprint(format_args!(
            "warning: {} cannot be read: {}; its bytes are in {}\n",
            loss.id,
            loss.cause,
            path.display()
        ));
    }
    Ok(())
}

fn write_project(
    program: &Program,
    file: &UploadFile,
    image: &Image,
    link: LinkOptions,
    folder: &Path,
) -> Result<(), Failure> {
    let mut flags = String::new();
    if link.slots != SlotOrder::default() && image.layout().has_slots() {
        flags += &format!(" --slots {}", link.slots);
    }
    if link.extended_memory {
        flags += " --extended-memory";
    }
    let files = decompile(
        program,
        &[format!(
            "Decompiled by kitc. To build it: kitc build {MAIN_FILE}{flags}"
        )],
    );
    write(&files, folder)?;
    if image.layout().is_learnt() {
        let text = layout_text(image.layout(), "The layout in which this project was read.");
        crate::host::files::write(&folder.join(Layout::FILE_NAME), text.as_bytes())?;
    }

    let main = folder.join(MAIN_FILE);
    let assets = counted(files.files.len() - 1, "asset file");
    terminal::print(format_args!("Wrote {} and {assets}\n", main.display()))?;
    let arguments = format!("{}{flags}", main.display());
    match rebuild(files, link) {
        Ok(rebuilt) if rebuilt.upload_file() == file.bytes() => terminal::print(format_args!(
            "Checked: `kitc build {arguments}` gives the same upload file, byte for byte\n"
        )),
        Ok(rebuilt) if rebuilt.regions() == image.regions() => terminal::print(format_args!(
            "Checked: `kitc build {arguments}` gives the same memory; only the commands that send it differ\n"
        )),
        Ok(_) => Err(CliError::RebuildDiffers(&main, &arguments).into()),
        Err(error) => Err(CliError::RebuildFails(&main, &arguments, error).into()),
    }
}

/// `decompile` promises a source that builds to the same bytes, so it checks that on every run.
fn rebuild(files: Files, link: LinkOptions) -> Result<Image, String> {
    let world = files
        .files
        .into_iter()
        .fold(MemoryWorld::default(), |world, file| {
            world.with(file.path, file.bytes)
        });
    let outcome = kitc_compile::compile(
        &world,
        Path::new(MAIN_FILE),
        &Options {
            link,
            ..Options::default()
        },
    );
    let first_error = outcome
        .diagnostics
        .into_iter()
        .find(|diagnostic| diagnostic.severity == Severity::Error);
    let image = outcome.compilation.map(|compilation| compilation.image);
    image.ok_or_else(|| first_error.map(|error| error.message).unwrap_or_default())
}

fn write_library(program: &Program, args: &Args) -> Result<(), Failure> {
    let library = library(program);
    if library.files.files.is_empty() {
        return Err(CliError::EmptyLibrary(&args.image).into());
    }
    write(&library.files, &args.output)?;
    let mut text = format!(
        "Wrote {0}; build with --library {0}\n",
        args.output.display()
    );
    let rows = [
        ("under the vendor's names", &library.standard),
        ("not standard, under their numbers", &library.own),
        ("not in the image, so still built in", &library.missing),
    ];
    for (what, ids) in rows.into_iter().filter(|(_, ids)| !ids.is_empty()) {
        text += &format!("  {what}: {}\n", in_ranges(ids));
    }
    terminal::print(text)
}

/// `font 1-8, border 1-20, border 31`
pub fn in_ranges(ids: &[ObjectId]) -> String {
    let follows = |a: &ObjectId, b: &ObjectId| {
        a.number
            .checked_add(1)
            .is_some_and(|number| *b == ObjectId::new(a.kind, number) && a.page == b.page)
    };
    let ranges = ids.chunk_by(follows).map(|run| match run {
        [first, .., last] => format!("{first}-{}", last.number),
        _ => run[0].to_string(),
    });
    ranges.collect::<Vec<_>>().join(", ")
}
