//! What the command line and `Build` share: the values of options, and the upload file's name.

use std::path::{Path, PathBuf};

use kitc_compile::{Code, Compilation, Severity};
use kitc_device::Device;

pub fn parse_device(name: &str) -> Result<&'static Device, String> {
    Device::named(name)
        .map_err(|unknown| format!("this is not a display that kitc knows; {}", unknown.hint()))
}

pub fn parse_folder(text: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(text);
    if path.is_dir() {
        Ok(path)
    } else {
        Err("there is no such folder".to_owned())
    }
}

pub fn parse_warning(name: &str) -> Result<Code, String> {
    let can_switch = |code: &Code| code.severity() != Severity::Error;
    Code::from_name(name).filter(can_switch).ok_or_else(|| {
        let names: Vec<_> = Code::ALL
            .iter()
            .copied()
            .filter(can_switch)
            .map(Code::name)
            .collect();
        format!("the warnings and notes are {}", names.join(", "))
    })
}

/// The source's `Destination`, else its own name. A provisional image says so in either.
pub fn default_upload_file(source: &Path, compilation: &Compilation) -> PathBuf {
    let (device, layout) = (compilation.program.device, compilation.image.layout());
    let named_after = |path: &Path| {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        path.with_file_name(layout.file_name(device, stem.trim_end_matches(".provisional")))
    };
    match &compilation.destination {
        Some(destination) if !layout.is_provisional() => destination.value.clone(),
        Some(destination) => named_after(&destination.value),
        None => named_after(source),
    }
}
