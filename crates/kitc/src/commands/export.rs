//! `kitc export`

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use kitc_compile::Code;
use kitc_export::{Driver, Language, NOTICE_START, Sheet, default_prefix, parse_prefix};

use crate::error::CliError;
use crate::failure::Failure;
use crate::host::files::{self, Staging};
use crate::input::{Input, SourceArgs, default_source, is_upload_file};
use crate::outputs::refuse_input;
use crate::report::Warning;

#[derive(clap::Args)]
pub struct Args {
    /// A source, or an upload file, which has numbers but no names [default: the only .kmc file in this folder]
    input: Option<PathBuf>,
    /// Its ending chooses the language: .h or .rs, and for arrays also .c. For --driver, a folder
    #[arg(short, long, value_name = "FILE|DIR")]
    output: PathBuf,
    /// Write a driver for the display, with commands, events and a field update, beside the constants
    #[arg(long, group = "content", value_name = "LANGUAGE")]
    driver: Option<DriverLanguage>,
    /// Write the upload file as an array, in place of the constants and macro numbers
    #[arg(long, group = "content")]
    upload_file: bool,
    /// Write each macro as an array of commands that need nothing stored in the display
    #[arg(long, group = "content")]
    streams: bool,
    /// What every name in C starts with [default: the input's name]
    #[arg(long, value_name = "NAME", value_parser = parse_prefix)]
    prefix: Option<String>,
    #[command(flatten)]
    options: SourceArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum DriverLanguage {
    C,
    Rust,
}

impl Args {
    fn prefix(&self, input: &Path) -> String {
        self.prefix.clone().unwrap_or_else(|| default_prefix(input))
    }
}

pub fn run(args: &Args) -> Result<(), Failure> {
    match args.driver {
        Some(language) => write_driver(args, language),
        None => write_sheet(args),
    }
}

fn write_driver(args: &Args, language: DriverLanguage) -> Result<(), Failure> {
    let path = default_source(args.input.as_deref())?;
    if is_upload_file(&path) {
        return Err(Failure::usage(
            "an upload file tells neither names nor character codes, which a driver needs",
        )
        .help("name its source, or get one with `kitc decompile`"));
    }
    if args.output.is_file() {
        return Err(CliError::FolderIsFile(&args.output).into());
    }
    if Language::of(&args.output).is_some() && !args.output.exists() {
        let output = args.output.display();
        return Err(Failure::usage(format!(
            "a driver has several files, and {output} is the name of one"
        ))
        .help("give -o a folder"));
    }
    let prefix = args.prefix(&path);
    if matches!(language, DriverLanguage::C) && prefix.eq_ignore_ascii_case("kitc") {
        return Err(Failure::usage(
            "the driver's own names start with KITC, so the project's cannot",
        )
        .help("choose another start with --prefix"));
    }
    let project = args.options.project(Some(&path))?;
    let driver = Driver::new(&project.compilation, &path)
        .map_err(|error| Failure::from(CliError::BadImage(&path, &error)))?;
    let written = match language {
        DriverLanguage::C => driver.in_c(&prefix),
        DriverLanguage::Rust => driver.in_rust(),
    };
    let mut staging = Staging::default();
    for file in written {
        let path = args.output.join(file.name);
        if path.exists() && !is_exported(&path) {
            return Err(CliError::NotExported(&path).into());
        }
        staging.add(&path, file.text.as_bytes())?;
    }
    staging.commit()
}

/// The user has named only the folder, where a `mod.rs` may well be their own.
fn is_exported(path: &Path) -> bool {
    let start = files::read_start(path, 2 * NOTICE_START.len());
    start.is_ok_and(|start| String::from_utf8_lossy(&start).contains(NOTICE_START))
}

fn write_sheet(args: &Args) -> Result<(), Failure> {
    args.options
        .refuse_changes_to_image(args.input.as_deref())?;
    let language = Language::of(&args.output).ok_or_else(|| {
        Failure::usage(format!(
            "the name {} does not tell the language",
            args.output.display()
        ))
        .help("end it in .h for a C header, .c for a C array, or .rs for a Rust module")
    })?;
    if language == Language::CSource && !args.upload_file && !args.streams {
        return Err(Failure::usage(
            "constants belong in a header, and a .c file holds only arrays",
        )
        .help("end the name in .h, or add --upload-file or --streams"));
    }
    let path = default_source(args.input.as_deref())?;
    let input = match args.streams {
        true => args.options.for_playing().input(Some(&path))?,
        false => args.options.input(Some(&path))?,
    };
    refuse_input(&args.output, &input.files())?;

    let sheet = if args.upload_file {
        upload_file(&input, &args.options)?
    } else if args.streams {
        streams(&input, &args.options)?
    } else {
        constants(&input, &args.options)?
    };
    let text = sheet.write(language, &args.prefix(&path), &path);
    files::write(&args.output, text.as_bytes())
}

fn constants(input: &Input, options: &SourceArgs) -> Result<Sheet, Failure> {
    Ok(match input {
        Input::Source(project) => Sheet::of_source(&project.compilation),
        Input::Upload { .. } => Sheet::of_image(&input.program(options.slots)?, &input.image()?),
    })
}

fn streams(input: &Input, options: &SourceArgs) -> Result<Sheet, Failure> {
    let names = match input {
        Input::Source(project) => &project.compilation.object_names,
        Input::Upload { .. } => &BTreeMap::new(),
    };
    let flattened = kitc_play::streams(&input.program(options.slots)?).map_err(|error| {
        Failure::from(CliError::NoStream(error.to_string())).help(error.remedy())
    })?;
    options.warn(flattened.notices.iter().map(Warning::from))?;
    Ok(Sheet::of_streams(&flattened.streams, names))
}

fn upload_file(input: &Input, options: &SourceArgs) -> Result<Sheet, Failure> {
    let (path, file) = match input {
        Input::Source(project) => {
            let image = &project.compilation.image;
            return Ok(Sheet::of_upload_file(
                image.upload_file(),
                image.is_provisional(),
            ));
        }
        Input::Upload { path, file } => (path, file),
    };
    options.refuse_slots_for(path)?;
    if file.has_known_layout() {
        input.image()?;
    }
    if file.is_provisional() {
        let message = "this image is provisional: a real display is not expected to read it";
        options.warn([Warning::new(Code::ProvisionalLayout, message, None)])?;
    }
    Ok(Sheet::of_upload_file(
        file.bytes().to_vec(),
        file.is_provisional(),
    ))
}
