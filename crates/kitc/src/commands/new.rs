//! `kitc new`

use std::path::{Path, PathBuf};

use kitc_device::{Device, Family};
use kitc_link::Layout;

use crate::failure::Failure;
use crate::host::files::{Staging, real_path};
use crate::host::folder::refuse_content;
use crate::host::terminal;
use crate::input::starter_path;
use crate::options::parse_device;

/// The longest title that every display takes.
const TITLE_LENGTH: usize = 30;

#[derive(clap::Args)]
pub struct Args {
    /// The project's folder, which must be new or empty
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The display, as `kitc devices` lists it
    #[arg(long, value_name = "NAME", value_parser = parse_device)]
    device: &'static Device,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let Args { folder, device } = args;
    // A folder that holds only a new git repository counts as empty.
    refuse_content(folder, &[".git", ".gitignore"])?;
    let source = starter_path(folder);
    let ignore_list = real_path(folder).join(".gitignore");

    let mut staging = Staging::default();
    staging.add(&source, starter(device, &title(folder)).as_bytes())?;
    let scenario = folder.join("tests").join("keys.scenario");
    staging.add(&scenario, include_bytes!("../../starters/keys.scenario"))?;
    if ignore_list.symlink_metadata().is_err() {
        staging.add(
            &ignore_list,
            format!("*.{}\n*.actual.png\n*.diff.png\n", device.extension()).as_bytes(),
        )?;
    }
    staging.commit()?;
    terminal::print(format_args!(
        "Created {} for the {device}\n\
         In that folder, `kitc sim` shows it, `kitc test` tests it and `kitc build` compiles it.\n",
        source.display()
    ))
}

/// The folder's name, as far as a source can quote it and a display can show it.
fn title(folder: &Path) -> String {
    let path = real_path(folder);
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let plain = |c: char| c.is_ascii_alphanumeric() || " -.+".contains(c);
    let characters = name.chars().map(|c| if plain(c) { c } else { '_' });
    characters.take(TITLE_LENGTH).collect()
}

fn starter(device: &Device, title: &str) -> String {
    let template = match device.family {
        Family::Tft => include_str!("../../starters/colour.kmc"),
        Family::Kit => include_str!("../../starters/kit.kmc"),
        _ => include_str!("../../starters/monochrome.kmc"),
    };
    let font = match device.screen.height {
        ..100 => "GENEVA10",
        100..400 => "CHICAGO14",
        _ => "SWISS30B",
    };
    // The large screens have no text that is smaller than their title.
    let small_font = match font {
        "SWISS30B" => "",
        _ => "\nCHICAGO14 = 5\nFont: CHICAGO14, <CHICAG14.FXT>\n",
    };
    let upload = if Layout::of(device).is_provisional() {
        "kitc run                      plays the project on the display"
    } else {
        "kitc flash                    uploads the project to the display"
    };
    let source = template
        .replace("{small font}", small_font)
        .replace("{upload}", upload)
        .replace("{device}", device.name)
        .replace("{font}", font)
        .replace("{title}", title);
    kitc_compile::format(&source)
}
