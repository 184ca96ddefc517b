//! `kitc diff`

use std::path::{Path, PathBuf};

use kitc_decompile::{Change, Difference, Edit, compare, describe, listing, readable};
use kitc_device::{Device, Kind};
use kitc_link::{Object, Program, RawMemory, UploadFile};

use crate::failure::Failure;
use crate::host::terminal;
use crate::input::{Input, SourceArgs, bad_image};

#[derive(clap::Args)]
pub struct Args {
    /// An upload file or a source; what only it has is marked -
    a: PathBuf,
    /// An upload file or a source; what only it has is marked +
    b: PathBuf,
    #[command(flatten)]
    options: SourceArgs,
}

/// A source is linked first, so that both sides are read back in the same way.
struct Side {
    file: UploadFile,
    /// None if the layout is unknown.
    program: Option<Program>,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let (a, b) = (
        Side::read(&args.a, &args.options)?,
        Side::read(&args.b, &args.options)?,
    );
    let (name_a, name_b) = (args.a.display(), args.b.display());
    if a.file.bytes() == b.file.bytes() {
        return terminal::print(format_args!(
            "{name_a} and {name_b} give the same upload file, byte for byte\n"
        ));
    }
    let mut text = format!("--- {name_a}\n+++ {name_b}\n");
    let differences = match (&a.program, &b.program) {
        (Some(a), Some(b)) => compare(a, b)
            .iter()
            .map(|difference| show(difference, a.device, b.device))
            .collect(),
        _ => {
            text += "The memory layout of one is unknown, so only bytes are compared.\n";
            Vec::new()
        }
    };
    if differences.is_empty() {
        text += &compare_bytes(&a, &b);
    }
    terminal::print(text + &differences.concat())?;
    Err(Failure::Reported)
}

impl Side {
    fn read(path: &Path, options: &SourceArgs) -> Result<Self, Failure> {
        let bad = |error| bad_image(path, &error);
        let (file, slots) = match options.input(Some(path))? {
            Input::Upload { file, .. } => (file, options.slots),
            Input::Source(project) => {
                let file =
                    UploadFile::parse(project.compilation.image.upload_file()).map_err(bad)?;
                (file, Some(options.slots.unwrap_or_default()))
            }
        };
        let program = file
            .has_known_layout()
            .then(|| file.program_by(slots))
            .transpose()
            .map_err(bad)?;
        Ok(Self { file, program })
    }
}

fn show(difference: &Difference, a: &Device, b: &Device) -> String {
    match difference {
        Difference::Device(a, b) => format!("~ display: {a} -> {b}\n"),
        Difference::Title(a, b) => format!("~ title: \"{}\" -> \"{}\"\n", readable(a), readable(b)),
        Difference::Removed(object) => only_in_one('-', a, object),
        Difference::Added(object) => only_in_one('+', b, object),
        Difference::Order(first, second) => {
            format!(
                "~ order: {first} is stored before {second} -> after it (the display shows the same)\n"
            )
        }
        Difference::Changed {
            id,
            sizes: (old, new),
            change,
        } => {
            let sizes = if old == new {
                old.to_string()
            } else {
                format!("{old} -> {new}")
            };
            format!("~ {id} ({sizes} bytes)\n{}", show_change(change))
        }
    }
}

fn only_in_one(sign: char, device: &Device, object: &Object) -> String {
    let mut text = format!(
        "{sign} {} ({} bytes): {}\n",
        object.id,
        object.bytes.len(),
        describe(device, object)
    );
    if matches!(object.id.kind, Kind::Macro(_)) {
        for (source, number) in listing(device, &object.bytes).iter().zip(1..) {
            let numbers = ['-', '+'].map(|side| (side == sign).then_some(number));
            text += &command(sign, numbers, source);
        }
    }
    text
}

fn command(sign: char, numbers: [Option<usize>; 2], source: &str) -> String {
    let [old, new] =
        numbers.map(|number| number.map(|number| number.to_string()).unwrap_or_default());
    format!("  {old:>4} {new:>4} {sign} {source}\n")
}

fn show_change(change: &Change) -> String {
    match change {
        Change::Described(sentences) => sentences
            .iter()
            .map(|sentence| format!("    {sentence}\n"))
            .collect(),
        Change::Commands(stretches) => {
            let line = |line: &kitc_decompile::EditedLine| {
                let sign = match line.edit {
                    Edit::Kept => ' ',
                    Edit::Removed => '-',
                    Edit::Added => '+',
                };
                command(sign, line.numbers, &line.source)
            };
            let stretches = stretches
                .iter()
                .map(|stretch| stretch.iter().map(line).collect::<String>());
            stretches.collect::<Vec<_>>().join("              ...\n")
        }
    }
}

/// For files that differ where no object does.
fn compare_bytes(a: &Side, b: &Side) -> String {
    let blocks = a.file.blocks().iter().chain(b.file.blocks());
    let end = blocks
        .map(|block| block.address + block.data.len())
        .max()
        .unwrap_or(0)
        .min(RawMemory::SIZE);
    let [in_a, in_b] = [a, b].map(|side| side.file.to_memory().read(0, end));
    let mut differing = (0..end).filter(|&address| in_a[address] != in_b[address]);
    let Some(first) = differing.next() else {
        let same = a
            .file
            .bytes()
            .iter()
            .zip(b.file.bytes())
            .take_while(|(a, b)| a == b)
            .count();
        return format!(
            "~ stream: both write the same memory, but the files differ from offset {same} on\n"
        );
    };
    let mut text = format!(
        "~ memory: the bytes differ at {} addresses, from {first:#X} on\n",
        1 + differing.count()
    );
    if a.program.is_some() && b.program.is_some() {
        text += "    every object is the same: the directory's slots, the tables or unused bytes differ\n";
    }
    text
}
