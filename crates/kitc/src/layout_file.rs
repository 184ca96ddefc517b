//! Opens an upload file in the layout that `--layout` names, or that lies beside it.
//!
//! The compiler does the same for a source, as one more of the files that it reads.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use kitc_compile::LayoutChoice;
use kitc_device::Device;
use kitc_link::{Fault, Layout, ReadError, SlotOrder, UploadFile};

use crate::error::CliError;
use crate::failure::Failure;
use crate::host::files;

/// For the commands that read only upload files.
#[derive(clap::Args)]
pub struct LayoutArgs {
    /// The memory layout that `kitc learn` wrote [default: kitc-layout.toml beside the input]
    #[arg(long, value_name = "FILE", conflicts_with = "slots")]
    layout: Option<PathBuf>,
    /// Read an eDIPTFT's directory by these slots [default: judge by the content]
    #[arg(long, value_name = "ORDER")]
    pub slots: Option<SlotOrder>,
}

impl LayoutArgs {
    pub fn choice(&self) -> LayoutChoice {
        LayoutChoice::of(self.layout.as_deref(), self.slots.is_some())
    }
}

/// The layout of a virtual display that starts without an image. `beside` is any file of the
/// folder in which to look.
pub fn layout_for_device(
    device: &Device,
    choice: &LayoutChoice,
    beside: &Path,
) -> Result<Arc<Layout>, Failure> {
    let chosen = read_chosen(choice, beside, Some(device))?;
    Ok(Layout::choose(chosen.as_ref(), device).clone())
}

/// A layout that was named must be one for `device`.
fn read_chosen(
    choice: &LayoutChoice,
    input: &Path,
    device: Option<&Device>,
) -> Result<Option<Arc<Layout>>, Failure> {
    let Some(path) = &choice
        .path(input)
        .filter(|own| choice.is_named() || own.exists())
    else {
        return Ok(None);
    };
    let bytes = files::read_start(path, Layout::FILE_SIZE);
    let bytes = bytes.map_err(|error| Failure::cannot_read(path, &error))?;
    let layout = Layout::from_file(&bytes).map_err(|error| CliError::BadLayout(path, error))?;
    match device.filter(|device| choice.is_named() && !layout.is_for(device)) {
        Some(device) => Err(CliError::LayoutForOtherModel(path, device).into()),
        None => Ok(Some(Arc::new(layout))),
    }
}

/// The layout in which to read the upload file at `path`, if that is not a built-in one.
pub fn layout_for(
    path: &Path,
    bytes: &[u8],
    choice: &LayoutChoice,
) -> Result<Option<Arc<Layout>>, Failure> {
    let usual = UploadFile::parse(bytes).ok();
    let layout = match read_chosen(choice, path, usual.as_ref().and_then(UploadFile::device))? {
        Some(layout) if !choice.is_named() => layout,
        named => return Ok(named),
    };
    // A file that merely lies beside the layout need not be in it.
    let is_other = |error: ReadError| {
        matches!(error.fault, Fault::OtherLayout(_)) || usual.is_some_and(|own| own.image().is_ok())
    };
    let read =
        UploadFile::parse_in(bytes, Some(&layout)).and_then(|file| file.image()?.placements());
    Ok((!read.is_err_and(is_other)).then_some(layout))
}

/// The text of a layout file. `origin` is a sentence that says where it comes from.
pub fn layout_text(layout: &Layout, origin: &str) -> String {
    format!("# {origin}\n# It holds nothing of a project, so it can be shared.\n{layout}")
}
