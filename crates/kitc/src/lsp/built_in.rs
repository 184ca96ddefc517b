//! Read-only copies of the built-in includes. Every editor can open a file, and few can ask for one.

use std::fs;
use std::path::{Path, PathBuf};

use kitc_compile::SourceFile;
use kitc_device::Device;

use crate::host::files;
use crate::host::folder::user_cache_folder;

fn folder() -> Option<PathBuf> {
    Some(user_cache_folder()?.join("kitc").join("built-in"))
}

/// Each display has includes of its own.
pub fn path(device: &Device, source: &SourceFile) -> Option<PathBuf> {
    let name = source.path.file_name()?.to_ascii_lowercase();
    Some(folder()?.join(device.name).join(name))
}

pub fn is_copy(path: &Path) -> bool {
    folder().is_some_and(|folder| path.starts_with(folder))
}

/// Replaces a copy that differs, such as that of another release. None if that fails.
pub fn write(path: &Path, text: &str) -> Option<()> {
    if files::read_start(path, text.len()).is_ok_and(|old| old == text.as_bytes()) {
        return Some(());
    }
    // Windows does not let a file take the place of a read-only one.
    let _ = fs::remove_file(path);
    files::write(path, text.as_bytes()).ok()?;
    let mut permissions = fs::metadata(path).ok()?.permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions).ok()
}
