//! Finds the pictures and fonts that an SVG drawing names, and keeps it within the project.

use std::path::{Path, PathBuf};

use kitc_assets::convert::{Input, Link, Linked};
use kitc_assets::font::{MAX_FILE_BYTES, Style};
use kitc_assets::{AssetError, Rgb};
use percent_encoding::percent_decode_str;

use crate::finder::Finder;
use crate::paths::{WrittenPath, folder_of};
use crate::{World, limits};

/// Loads what drawings name, and remembers it.
pub struct LinkLoader<'w> {
    world: &'w dyn World,
    /// A drawing may name files below this folder, and below its own.
    project: &'w Path,
    bytes_read: usize,
    pub files_read: Vec<PathBuf>,
    /// For each font that had to be replaced, a clause that says so.
    pub substitutions: Vec<String>,
}

impl<'w> LinkLoader<'w> {
    pub fn new(world: &'w dyn World, project: &'w Path) -> Self {
        Self {
            world,
            project,
            bytes_read: 0,
            files_read: Vec::new(),
            substitutions: Vec::new(),
        }
    }

    /// Puts all that a drawing names into its `bytes`, and leaves any other file as it is.
    /// `colour` is what `currentColor` stands for.
    pub fn embed(
        &mut self,
        path: &Path,
        bytes: &mut Vec<u8>,
        colour: Rgb,
    ) -> Result<(), AssetError> {
        let name = &path.to_string_lossy();
        let whole = Input { name, bytes }.self_contained(colour, |link| match link {
            Link::File(url) => self.picture(&folder_of(path), url),
            Link::Font { families, style } => self.font(families, *style),
        })?;
        if let Some(whole) = whole {
            *bytes = whole;
        }
        Ok(())
    }

    fn picture(&mut self, folder: &Path, url: &str) -> Result<Linked, AssetError> {
        let refuse = |why: &str| {
            let shown: String = url.chars().take(80).collect();
            AssetError::unsuitable(
                format!("the drawing links to `{}`, {why}", shown.escape_debug()),
                "embed the picture in the drawing, or put it beside the drawing and link to it by its name",
            )
        };
        let written = WrittenPath::new(&percent_decode_str(url.trim()).decode_utf8_lossy());
        if written.root.is_some()
            || written
                .parts
                .first()
                .is_some_and(|first| first.contains(':'))
        {
            return Err(refuse("and kitc follows no URL and no absolute path"));
        }
        let world = self.world;
        let allowed = [self.project, folder].map(|folder| world.real_path(folder));
        let is_outside = |path: &Path| {
            let real = world.real_path(path);
            let mut below = allowed
                .iter()
                .filter_map(|folder| real.strip_prefix(folder).ok());
            !below.any(|rest| !rest.starts_with(".."))
        };
        let found = Finder::new(world).as_written(folder, &written);
        let path = match found.as_deref() {
            Some([path]) => path.clone(),
            _ => written.resolve(folder),
        };
        if is_outside(&path) {
            return Err(refuse("which is outside the project"));
        }
        let bytes = self
            .read(path, limits::ASSET_FILE_SIZE)
            .map_err(|why| refuse(&why))?;
        Ok(Linked { bytes, face: 0 })
    }

    fn font(&mut self, families: &[String], style: Style) -> Result<Linked, AssetError> {
        let wanted = families.first().map_or("", String::as_str).escape_debug();
        let refuse = |why: &str| {
            AssetError::unsuitable(
                format!("the drawing has text in the font \"{wanted}\", {why}"),
                "convert the text to outlines, or install the font",
            )
        };
        for (rank, family) in families.iter().enumerate() {
            let (linked, stand_in) = if let Some(bytes) = kitc_library::typeface(family, style) {
                let bytes = bytes.to_vec();
                (Linked { bytes, face: 0 }, None)
            } else if let Ok(found) = self.world.find_font(family, style) {
                let bytes = self
                    .read(found.path, MAX_FILE_BYTES as usize)
                    .map_err(|why| refuse(&why))?;
                (
                    Linked {
                        bytes,
                        face: found.index,
                    },
                    found.stand_in,
                )
            } else {
                continue;
            };
            if rank > 0 || stand_in.is_some() {
                let used = stand_in.unwrap_or(family).escape_debug();
                self.substitutions.push(format!(
                    "has text in \"{wanted}\", which is not installed, so \"{used}\" stands in"
                ));
            }
            return Ok(linked);
        }
        Err(refuse("which is not installed"))
    }

    /// Fails with a clause that follows the file's name.
    fn read(&mut self, path: PathBuf, limit: usize) -> Result<Vec<u8>, String> {
        let bytes = self.world.read(&path, limit);
        let bytes = bytes.map_err(|error| format!("which cannot be read: {error}"))?;
        self.bytes_read += bytes.len();
        if bytes.len() > limit || self.bytes_read > limits::ASSET_FILES_SIZE {
            let [one, all] = [limit, limits::ASSET_FILES_SIZE].map(limits::in_mib);
            return Err(format!(
                "which passes the limit of {one} for one file or {all} for all"
            ));
        }
        self.files_read.push(path);
        Ok(bytes)
    }
}
