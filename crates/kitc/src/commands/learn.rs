//! `kitc learn`

use std::path::{Path, PathBuf};

use kitc_compile::{Code, LayoutChoice};
use kitc_device::{Device, Kind};
use kitc_learn::{LearnError, Learnt, SAMPLE_FILE};
use kitc_link::layout::Place;
use kitc_link::{Layout, Program};

use super::decompile::in_ranges;
use crate::error::CliError;
use crate::failure::Failure;
use crate::host::files::{self, Staging};
use crate::host::folder::refuse_content;
use crate::host::keep::{Outputs, split_own};
use crate::host::terminal::{self, quoted};
use crate::input::{SourceArgs, UPLOAD_FILE_SIZE, default_source, has_extension, is_upload_file};
use crate::layout_file::layout_text;
use crate::outputs::refuse_input;
use crate::report::Warning;

#[derive(clap::Args)]
#[command(
    override_usage = "kitc learn [OPTIONS] <SOURCE> <VENDOR_FILE>\n       kitc learn --sample <DIR> --device <NAME>"
)]
pub struct Args {
    /// The main .kmc file of a project
    #[arg(required_unless_present = "sample")]
    source: Option<PathBuf>,
    /// The .DF or .EEP file that the vendor's compiler made of exactly that source
    #[arg(required_unless_present = "sample")]
    vendor_file: Option<PathBuf>,
    /// The layout file [default: kitc-layout.toml beside the source]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write a project that shows all of a layout to this new folder, for the vendor's compiler
    #[arg(long, value_name = "DIR", requires = "device", conflicts_with_all = ["source", "output"])]
    sample: Option<PathBuf>,
    #[command(flatten)]
    options: SourceArgs,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    if args.options.layout_choice() != LayoutChoice::Beside {
        let message = "`kitc learn` takes nothing from --layout or --slots";
        return Err(Failure::usage(message).help("-o names the layout file to write"));
    }
    match (&args.sample, args.options.device, &args.vendor_file) {
        (Some(folder), Some(device), _) => write_sample(folder, device),
        (_, _, Some(vendor_file)) => learn(args, vendor_file),
        _ => Err(Failure::usage("name a source and the vendor's file")),
    }
}

fn write_sample(folder: &Path, device: &'static Device) -> Result<(), Failure> {
    refuse_content(folder, &[])?;
    let sample = kitc_learn::sample(device);
    let sample = sample.map_err(|error| CliError::BadAsset("the sample".to_owned(), error))?;
    let mut staging = Staging::default();
    for (name, bytes) in &sample {
        staging.add(&folder.join(name), bytes)?;
    }
    staging.commit()?;
    let source = folder.join(SAMPLE_FILE);
    terminal::print(format_args!(
        "Wrote {} for the {device}\n\
         Compile it, unchanged, with the vendor's tools. No display is needed. Then run\n\n  \
         kitc learn {} {}\n",
        source.display(),
        quoted(&source),
        quoted(&source.with_extension(device.extension()))
    ))
}

fn learn(args: &Args, vendor_file: &Path) -> Result<(), Failure> {
    let source = default_source(args.source.as_deref())?;
    if is_upload_file(&source) || has_extension(vendor_file, "kmc") {
        let message = "`kitc learn` takes a source and then an upload file";
        return Err(Failure::usage(message).help("for example: kitc learn panel.kmc panel.DF"));
    }
    let bytes = files::read(vendor_file, UPLOAD_FILE_SIZE)?;
    let (program, mut inputs) = args.options.unlinked(&source)?;
    inputs.insert(vendor_file.to_owned());
    let beside = source.with_file_name(Layout::FILE_NAME);
    let output = args.output.as_ref().unwrap_or(&beside);
    refuse_input(output, &inputs)?;

    let name = source.file_stem().unwrap_or_default().to_string_lossy();
    let learnt = kitc_learn::learn(&program, &name, &bytes);
    let learnt = learnt.map_err(|error| not_learnt(vendor_file, &error))?;
    let learnt = learnt.with_confirmed_order(program.device);
    let origin = format!(
        "The {}'s memory layout, as kitc {} learnt it from one upload file.",
        program.device,
        env!("CARGO_PKG_VERSION")
    );
    let text = layout_text(&learnt.layout, &origin);
    let mut outputs = Outputs::default();
    match args.output {
        Some(_) => outputs.replace(output, text.as_bytes())?,
        None => outputs.add(output, text.as_bytes())?,
    }
    let kept = outputs.commit()?;
    args.options.warn(kept.into_iter().map(Warning::from))?;
    terminal::print(summary(&program, &learnt, vendor_file, output))?;
    let (own, _) = split_own(vec![vendor_file.to_owned()]);
    args.options
        .warn(own.iter().map(|path| not_the_vendors(path)))
}

fn not_the_vendors(path: &Path) -> Warning {
    let message = format!(
        "kitc itself wrote {}, so the layout may only repeat kitc's own guess",
        path.display()
    );
    let hint = "compile the source with the vendor's tools, and learn from their file";
    Warning::new(Code::NotVendorFile, message, Some(hint))
}

fn not_learnt(vendor_file: &Path, error: &LearnError) -> Failure {
    let failure = Failure::from(CliError::NotLearnt(vendor_file, &error.cause));
    let found = error.found.iter();
    found.fold(failure, |failure, what| {
        failure.help(format!("found {what}"))
    })
}

fn summary(program: &Program, learnt: &Learnt, vendor_file: &Path, output: &Path) -> String {
    let (device, layout) = (program.device, &learnt.layout);
    let mut text = format!(
        "Learnt the {device}'s layout: it rebuilds {} byte for byte\n",
        vendor_file.display()
    );
    let cut = (!learnt.cut.is_empty()).then(|| in_ranges(&learnt.cut));
    let unseen = layout.unseen(device);
    for (heading, rows) in [
        ("The pair shows", &seen(layout, device)[..]),
        (
            "For that proof, these were cut from the file, as kitc makes other bytes",
            cut.as_slice(),
        ),
        (
            "Unseen, so a project that needs one of these gets an error",
            &unseen,
        ),
    ] {
        if !rows.is_empty() {
            text += &format!("\n{heading}:\n  {}\n", rows.join("\n  "));
        }
    }
    text += "\n";
    if layout.needs_bh7_files(device) {
        text += "kitc cannot make this display's pictures. `kitc decompile` gives the vendor's as .BH7 files, which a source can name.\n";
    }
    if !Layout::of(device).is_in_doubt() {
        text +=
            "kitc's built-in layout for this display is confirmed, and serves without this file.\n";
    } else if !unseen.is_empty() && !kitc_learn::is_sample(program) {
        text += &format!(
            "To settle more, use the project that `kitc learn --sample DIR --device {device}` writes.\n"
        );
    }
    text + &format!(
        "Wrote {}. Keep it beside your source as {}, or name it with --layout.\n",
        output.display(),
        Layout::FILE_NAME
    )
}

fn seen(layout: &Layout, device: &Device) -> Vec<String> {
    let memories = match layout.memories.len() {
        1 => "one memory",
        _ => "two memories",
    };
    let mut rows = vec![format!(
        "{memories}, a header of {} bytes, {}-bit addresses, and the upload stream",
        layout.header.size, layout.address_bits
    )];
    for (&kind, own) in &layout.kinds {
        rows.push(match (&own.place, &layout.directory) {
            _ if kind.is_system_macro() => format!("the {kind}"),
            (Place::Table { numbers, .. }, _) => {
                format!("{kind}s {} to {}", numbers.start(), numbers.end())
            }
            (Place::Slot(slot), directory) => {
                let pages = directory.as_ref().map(|own| own.pages_of(device, kind));
                match pages.and_then(Iterator::last).map(|page| page.number()) {
                    Some(last @ 1..) => format!("{kind}s in slot {slot}, on pages 0 to {last}"),
                    _ => format!("{kind}s in slot {slot}"),
                }
            }
        });
    }
    rows.extend((layout.picture.as_ref()).map(|_| format!("how a {} is stored", Kind::Picture)));
    rows
}
