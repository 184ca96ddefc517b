//! Finds the font that a directive names: in the `--font-dir` folders, then among those installed.
//!
//! Nothing is listed or opened before a font is asked for. The answer depends only on the files
//! present, not on the order in which the system lists them or on earlier questions.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::env;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use kitc_assets::font::{
    Catalogue, Face, FontMap, FontNotFound, FoundFont, Style, has_font_extension, name_key,
};

pub struct FontFinder {
    /// A family in `--font-dir` hides an installed family of the same name.
    search_order: [FontFolders; 2],
    map: FontMap,
}

impl FontFinder {
    pub fn new(font_dirs: Vec<PathBuf>, map: FontMap) -> Self {
        Self::with_installed(font_dirs, installed_folders(), map)
    }

    fn with_installed(font_dirs: Vec<PathBuf>, installed: Vec<PathBuf>, map: FontMap) -> Self {
        let search_order = [font_dirs, installed].map(|folders| FontFolders {
            folders,
            files: OnceLock::new(),
        });
        Self { search_order, map }
    }

    pub fn find(&self, written: &str, style: Style) -> Result<FoundFont, FontNotFound> {
        let name = self.map.apply(written);
        // `--font-map` may name a file in place of a family.
        if name != written && is_font_file(Path::new(name)) {
            let file = FontFile::new(name.into());
            if let Some(face) = Face::best_for(file.faces(), style) {
                return Ok(FoundFont::new(&file.path, face));
            }
        }
        let mut catalogue = Catalogue::default();
        for folders in &self.search_order {
            if let Some(found) = folders.find_exact(name, style) {
                return Ok(found);
            }
            for file in folders.files() {
                catalogue.add(&file.path, file.faces().iter().cloned());
            }
            if let Some(found) = catalogue.find(name, style) {
                return Ok(found);
            }
        }
        catalogue.choose(written, style, &self.map)
    }
}

/// The font files in and below some folders.
struct FontFolders {
    folders: Vec<PathBuf>,
    files: OnceLock<Vec<FontFile>>,
}

impl FontFolders {
    fn files(&self) -> &[FontFile] {
        self.files.get_or_init(|| {
            let (mut files, mut visited) = (Vec::new(), BTreeSet::new());
            for folder in &self.folders {
                if let Ok(real) = folder.canonicalize() {
                    list(folder, real, &mut visited, &mut files);
                }
            }
            files
        })
    }

    /// Files are mostly named after their family, so the likeliest are opened first.
    fn find_exact(&self, family: &str, style: Style) -> Option<FoundFont> {
        let key = name_key(family);
        let mut files: Vec<&FontFile> = self.files().iter().collect();
        files.sort_by_cached_key(|file| {
            let stem = name_key(&file.path.file_stem().unwrap_or_default().to_string_lossy());
            let shared = stem.chars().zip(key.chars()).take_while(|(a, b)| a == b);
            (Reverse(shared.count()), stem.len())
        });
        files.into_iter().find_map(|file| {
            let face = file
                .faces()
                .iter()
                .find(|face| face.is_exactly(family, style))?;
            Some(FoundFont::new(&file.path, face))
        })
    }
}

struct FontFile {
    path: PathBuf,
    faces: OnceLock<Vec<Face>>,
}

impl FontFile {
    fn new(path: PathBuf) -> Self {
        Self {
            path,
            faces: OnceLock::new(),
        }
    }

    /// A file that cannot be read has none: one bad font must not stop the search for another.
    fn faces(&self) -> &[Face] {
        self.faces.get_or_init(|| {
            File::open(&self.path)
                .map(|mut file| Face::read_all(&mut file))
                .unwrap_or_default()
        })
    }
}

/// `visited` holds the `real` paths of folders, and keeps links from leading in circles.
fn list(folder: &Path, real: PathBuf, visited: &mut BTreeSet<PathBuf>, files: &mut Vec<FontFile>) {
    if !visited.insert(real.clone()) {
        return;
    }
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut entries: Vec<_> = entries
        .filter_map(|entry| Some((entry.file_name(), entry.file_type().ok()?)))
        .filter(|(name, kind)| !kind.is_file() || has_font_extension(Path::new(name)))
        .collect();
    entries.sort_unstable_by(|a, b| a.0.cmp(&b.0));
    for (name, kind) in entries {
        let path = folder.join(&name);
        if kind.is_dir() {
            list(&path, real.join(name), visited, files);
        } else if kind.is_file() || is_font_file(&path) {
            files.push(FontFile::new(path));
        } else if let Some(real) = path.is_dir().then(|| path.canonicalize().ok()).flatten() {
            list(&path, real, visited, files);
        }
    }
}

fn is_font_file(path: &Path) -> bool {
    has_font_extension(path) && path.is_file()
}

/// The user's own folders come before the system's.
fn installed_folders() -> Vec<PathBuf> {
    let variable = |name| env::var_os(name).filter(|value| !value.is_empty());
    let below = |name, folder| Some(PathBuf::from(variable(name)?).join(folder));
    let fixed = |folder| Some(PathBuf::from(folder));
    let folders = if cfg!(windows) {
        vec![
            below("LOCALAPPDATA", r"Microsoft\Windows\Fonts"),
            below("WINDIR", "Fonts").or(fixed(r"C:\Windows\Fonts")),
        ]
    } else if cfg!(target_os = "macos") {
        vec![
            below("HOME", "Library/Fonts"),
            fixed("/Library/Fonts"),
            fixed("/System/Library/Fonts"),
        ]
    } else {
        let mut folders = vec![
            below("XDG_DATA_HOME", "fonts").or(below("HOME", ".local/share/fonts")),
            below("HOME", ".fonts"),
        ];
        let shared = variable("XDG_DATA_DIRS").unwrap_or_default();
        folders.extend(
            env::split_paths(&shared).map(|data| data.is_absolute().then(|| data.join("fonts"))),
        );
        folders.extend([fixed("/usr/local/share/fonts"), fixed("/usr/share/fonts")]);
        folders
    };
    folders.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use dejavu::{sans, serif};
    use tempfile::TempDir;

    use super::*;

    const BOLD: Style = Style {
        bold: true,
        italic: false,
    };

    /// A finder whose `--font-dir` is the folder `own`, on a system with its fonts in `installed`.
    fn finder(files: &[(&str, &[u8])]) -> (TempDir, FontFinder) {
        let root = TempDir::new().unwrap();
        for (name, content) in files {
            let path = root.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, content).unwrap();
        }
        let [own, installed] = ["own", "installed"].map(|name| vec![root.path().join(name)]);
        (
            root,
            FontFinder::with_installed(own, installed, FontMap::default()),
        )
    }

    #[test]
    fn a_font_is_found_by_its_content_whatever_its_file_is_called() {
        let (root, finder) = finder(&[
            ("installed/DejaVuSans-Bold.ttf", b"damaged"),
            ("installed/deep/er/x.TTF", sans::bold()),
            ("installed/y.ttf", sans::regular()),
        ]);
        assert_eq!(
            finder.find("DejaVu Sans", BOLD).unwrap().path,
            root.path().join("installed/deep/er/x.TTF")
        );
        assert_eq!(finder.find("Deja", BOLD).unwrap_err().near, ["DejaVu Sans"]);
    }

    #[test]
    fn a_family_in_a_font_dir_hides_the_installed_one() {
        let (root, finder) = finder(&[
            ("own/a.ttf", sans::regular()),
            ("installed/b.ttf", sans::bold()),
        ]);
        assert_eq!(
            finder.find("DejaVu Sans", BOLD).unwrap().path,
            root.path().join("own/a.ttf")
        );
        assert!(finder.search_order[1].files.get().is_none());
    }

    #[test]
    fn only_the_likely_file_is_opened() {
        let (_root, finder) = finder(&[
            ("installed/A.ttf", sans::regular()),
            ("installed/DejaVuSerif.ttf", serif::regular()),
        ]);
        assert!(
            finder
                .search_order
                .iter()
                .all(|folders| folders.files.get().is_none())
        );
        finder.find("DejaVu Serif", Style::default()).unwrap();
        let opened = finder.search_order[1]
            .files()
            .iter()
            .map(|file| file.faces.get().is_some());
        assert_eq!(opened.collect::<Vec<_>>(), [false, true]);
    }

    #[test]
    fn the_font_map_may_name_a_file() {
        let (root, mut finder) = finder(&[("elsewhere/a.ttf", sans::regular())]);
        let path = root.path().join("elsewhere/a.ttf");
        finder.map = FontMap(vec![format!("Verdana={}", path.display()).parse().unwrap()]);
        assert_eq!(finder.find("Verdana", BOLD).unwrap().path, path);
    }

    #[cfg(unix)]
    #[test]
    fn links_are_followed_but_not_in_circles() {
        let (root, finder) = finder(&[
            ("own/readme.txt", b""),
            ("elsewhere/a.ttf", sans::regular()),
        ]);
        for (target, link) in [("own", "own/loop"), ("elsewhere", "own/more")] {
            std::os::unix::fs::symlink(root.path().join(target), root.path().join(link)).unwrap();
        }
        assert_eq!(finder.search_order[0].files().len(), 1);
    }
}
