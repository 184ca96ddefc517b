//! `kitc inspect`

use std::path::PathBuf;

use crate::failure::Failure;
use crate::host::terminal;
use crate::input::{bad_image, read_upload_file};
use crate::inspection::Inspection;
use crate::layout_file::LayoutArgs;

#[derive(clap::Args)]
pub struct Args {
    /// A .DF or .EEP upload file, made by kitc or by the vendor's compiler
    image: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    layout: LayoutArgs,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let file = read_upload_file(&args.image, &args.layout.choice())?;
    let (inspection, fault) = Inspection::of(&file, args.layout.slots);
    // What can be read of a damaged file is worth having, so it is printed before the error.
    if let Some(inspection) = inspection {
        if args.json {
            terminal::print(format_args!("{:#}\n", serde_json::json!(inspection)))?;
        } else {
            terminal::print(inspection)?;
        }
    }
    fault.map_or(Ok(()), |error| {
        Err(bad_image(&args.image, &file.locate(error)))
    })
}
