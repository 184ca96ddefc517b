//! The images that were flashed from this account, for `--delta` and to tell look-alikes apart.
//!
//! Later releases read this folder, so its form stays as it is, or the folder gets a new name:
//! `images-v1/SSSS-AAAA-HHHHHHHHHHHHHHHH.DF` (or `.EEP`) is an upload file, named by its stored
//! CRC, its announced CRC and the CRC-64/XZ of the whole file.

use std::cmp::Reverse;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use kitc_link::Layout;
use kitc_upload::{ImageCache, Payload};

use crate::error::CliError;
use crate::failure::Failure;
use crate::host::files;
use crate::host::folder::user_cache_folder;
use crate::input::UPLOAD_FILE_SIZE;

const FOLDER: &str = "images-v1";
/// Past either limit, the images that were flashed longest ago are deleted.
const MOST_IMAGES: usize = 200;
const MOST_BYTES: u64 = 128 << 20;

pub struct DiskCache {
    folder: Option<PathBuf>,
    /// The layout in which its files are read, if they can be. They do not record their own.
    layout: Option<Arc<Layout>>,
    /// Why the latest image could not be kept. Flashing goes on without it.
    pub trouble: Option<Failure>,
}

impl DiskCache {
    /// The user's cache, as the flashing of this payload sees it.
    pub fn for_payload(payload: &Payload) -> Self {
        Self {
            layout: payload.image().map(|image| image.layout().clone()),
            ..Self::at(user_cache_folder().map(|folder| folder.join("kitc").join(FOLDER)))
        }
    }

    fn at(folder: Option<PathBuf>) -> Self {
        Self {
            folder,
            layout: None,
            trouble: None,
        }
    }

    /// The files that are named like ours, each with its two CRCs.
    fn entries(&self) -> Vec<(PathBuf, [u16; 2])> {
        let listing = self
            .folder
            .iter()
            .flat_map(fs::read_dir)
            .flatten()
            .flatten();
        let named = |path: PathBuf| {
            let mut parts = path.file_stem()?.to_str()?.split('-');
            let mut crc = || u16::from_str_radix(parts.next()?, 16).ok();
            let crcs = [crc()?, crc()?];
            Some((path, crcs))
        };
        listing.filter_map(|entry| named(entry.path())).collect()
    }

    fn keep(&self, payload: &Payload, name: &str) -> Result<(), Failure> {
        let folder = self.folder.as_ref().ok_or(CliError::NoHomeFolder)?;
        let path = folder.join(name);
        if load(&path, self.layout.as_ref()).is_none() {
            files::write(&path, payload.bytes())?;
        } else if let Ok(file) = File::options().write(true).open(&path) {
            // Only the order of deletion depends on it.
            let _ = file.set_modified(SystemTime::now());
        }
        self.prune(&path);
        Ok(())
    }

    fn prune(&self, newest: &Path) {
        let aged = |(path, _): (PathBuf, _)| {
            let metadata = fs::metadata(&path).ok()?;
            Some((metadata.modified().ok()?, metadata.len(), path))
        };
        let mut entries: Vec<_> = self.entries().into_iter().filter_map(aged).collect();
        entries.sort_by_key(|(modified, _, path)| (path != newest, Reverse(*modified)));
        let mut total = 0;
        for (count, (_, size, path)) in entries.into_iter().enumerate() {
            total += size;
            if count >= MOST_IMAGES || total > MOST_BYTES {
                // Another kitc may have been quicker.
                let _ = fs::remove_file(path);
            }
        }
    }
}

impl ImageCache for DiskCache {
    fn recall(&self, crc: u16) -> Vec<Payload> {
        let fitting = self
            .entries()
            .into_iter()
            .filter(|(_, crcs)| crcs.contains(&crc));
        fitting
            .filter_map(|(path, _)| load(&path, self.layout.as_ref()))
            .collect()
    }

    fn remember(&mut self, payload: &Payload) {
        self.trouble = name_of(payload).and_then(|name| self.keep(payload, &name).err());
    }
}

/// Only an image of known layout has CRCs to be named by.
fn name_of(payload: &Payload) -> Option<String> {
    static HASH: crc::Crc<u64> = crc::Crc::<u64>::new(&crc::CRC_64_XZ);
    let image = payload.image()?;
    let (stored, announced) = (image.stored_crc(), image.stream_crc());
    let (hash, extension) = (HASH.checksum(payload.bytes()), image.device().extension());
    Some(format!(
        "{stored:04X}-{announced:04X}-{hash:016X}.{extension}"
    ))
}

/// A file whose content does not fit its name is passed over.
fn load(path: &Path, layout: Option<&Arc<Layout>>) -> Option<Payload> {
    let bytes = files::read(path, UPLOAD_FILE_SIZE).ok()?;
    let payload = Payload::parse_in(bytes.clone(), None, layout);
    let payload = payload.or_else(|_| Payload::parse(bytes, None)).ok()?;
    (path.file_name()? == name_of(&payload)?.as_str()).then_some(payload)
}

#[cfg(test)]
mod tests {
    use kitc_device::EDIPTFT43;
    use kitc_link::{LinkOptions, Program, link};

    use super::*;

    fn titled(title: &str) -> Payload {
        let program = Program {
            title: title.into(),
            ..Program::new(&EDIPTFT43)
        };
        Payload::of_image(&link(&program, &LinkOptions::default()).unwrap()).unwrap()
    }

    fn crc(payload: &Payload) -> u16 {
        payload.image().unwrap().stored_crc()
    }

    #[test]
    fn the_names_of_version_1_stay_as_they_are() {
        assert_eq!(
            name_of(&titled("A")).unwrap(),
            "28BD-781D-A201CC7E93008912.DF"
        );
    }

    #[test]
    fn a_changed_file_is_not_recalled_and_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        let mut cache = DiskCache::at(Some(folder.path().into()));
        let payload = titled("A");
        cache.remember(&payload);
        assert_eq!(cache.recall(crc(&payload))[0].bytes(), payload.bytes());

        let path = folder.path().join(name_of(&payload).unwrap());
        fs::write(path, titled("B").bytes()).unwrap();
        assert!(cache.recall(crc(&payload)).is_empty());
        cache.remember(&payload);
        assert_eq!(cache.recall(crc(&payload)).len(), 1);
    }

    #[test]
    fn old_images_make_way_and_other_files_stay() {
        let folder = tempfile::tempdir().unwrap();
        let mut cache = DiskCache::at(Some(folder.path().into()));
        for name in (0..MOST_IMAGES)
            .map(|n| format!("0000-0000-{n}.DF"))
            .chain(["notes.txt".into()])
        {
            fs::write(folder.path().join(name), "").unwrap();
        }
        cache.remember(&titled("A"));
        assert_eq!(
            fs::read_dir(folder.path()).unwrap().count(),
            MOST_IMAGES + 1
        );
        assert!(folder.path().join("notes.txt").exists());
        assert_eq!(cache.recall(crc(&titled("A"))).len(), 1);
    }
}
