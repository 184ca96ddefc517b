//! `kitc export`

use std::collections::BTreeMap;
use std::path::PathBuf;

use kitc_compile::Code;

use crate::error::CliError;
use crate::export::{self, Language, Sheet};
use crate::failure::Failure;
use crate::host::files;
use crate::input::{Input, SourceArgs, default_source};
use crate::outputs::refuse_input;
use crate::report::Warning;

#[derive(clap::Args)]
pub struct Args {
    /// A source, or an upload file, which has numbers but no names [default: the only .kmc file in this folder]
    input: Option<PathBuf>,
    /// Its ending chooses the language: .h or .rs, and for arrays also .c
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Write the upload file as an array, in place of the constants and macro numbers
    #[arg(long, group = "content")]
    upload_file: bool,
    /// Write each macro as an array of commands that need nothing stored in the display
    #[arg(long, group = "content")]
    streams: bool,
    /// What every name in C starts with [default: the input's name]
    #[arg(long, value_name = "NAME", value_parser = export::parse_prefix)]
    prefix: Option<String>,
    #[command(flatten)]
    options: SourceArgs,
}

pub fn run(args: &Args) -> Result<(), Failure> {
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
    let prefix = args
        .prefix
        .clone()
        .unwrap_or_else(|| export::default_prefix(&path));
    files::write(
        &args.output,
        sheet.write(language, &prefix, &path).as_bytes(),
    )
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
