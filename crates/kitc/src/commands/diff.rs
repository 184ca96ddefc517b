//! `kitc diff`

use std::path::{Path, PathBuf};

use kitc_decompile::compare;
use kitc_link::{Program, RawMemory, UploadFile};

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
    let (mut a, mut b) = (
        Side::read(&args.a, &args.options)?,
        Side::read(&args.b, &args.options)?,
    );
    a.try_layout_of(&b);
    b.try_layout_of(&a);
    let (name_a, name_b) = (args.a.display(), args.b.display());
    if a.file.bytes() == b.file.bytes() {
        return terminal::print(format_args!(
            "{name_a} and {name_b} give the same upload file, byte for byte\n"
        ));
    }
    let mut text = format!("--- {name_a}\n+++ {name_b}\n");
    let differences = match (&a.program, &b.program) {
        (Some(a), Some(b)) => compare(a, b),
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
                let file = UploadFile::of_image(&project.compilation.image).map_err(bad)?;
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

    /// A vendor's file often lies elsewhere than the source and its layout file.
    fn try_layout_of(&mut self, other: &Self) {
        if self.program.is_none()
            && let Ok(file) = UploadFile::parse_in(self.file.bytes(), other.file.layout())
            && let Ok(program) = file.program()
        {
            (self.file, self.program) = (file, Some(program));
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
