//! Notices when the files of a build have changed, by polling their times and sizes.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant, SystemTime};
use std::{fs, io};

use kitc_assets::font::{FontNotFound, FoundFont, Style};
use kitc_compile::{Analysis, AssetCache, FolderEntry, Options, Outcome, World, analyse, build};

/// The time between two looks at the disk. A change counts once two looks agree, so that a save
/// in several steps (truncate and write, or rename and create) makes one build.
const INTERVAL: Duration = Duration::from_millis(100);

/// Lets a build after a save convert only the pictures and fonts that have changed.
static ASSETS: LazyLock<AssetCache> = LazyLock::new(AssetCache::default);

pub struct Watcher {
    built: Snapshot,
    latest: Snapshot,
    next_look: Instant,
}

impl Watcher {
    /// Compiles, and watches what the compiler read. After a failed build that includes each
    /// folder where it looked for a file, so that a missing one is noticed when it appears.
    pub fn compile(
        world: &dyn World,
        source: &Path,
        options: &Options,
    ) -> (Analysis, Outcome, Self) {
        let recorder = Recorder {
            world,
            seen: Mutex::default(),
        };
        let analysis = analyse(&recorder, source, options, &ASSETS);
        let outcome = build(&analysis, options);
        let seen = recorder.seen.into_inner();
        let mut seen = seen.unwrap_or_else(PoisonError::into_inner);
        if outcome.compilation.is_some() {
            seen.folders
                .retain(|folder, _| outcome.input_folders.contains(folder));
        }
        (analysis, outcome, Self::since(seen))
    }

    /// Watches one file, such as an image. Call it before reading the file.
    pub fn file(path: &Path) -> Self {
        let mut snapshot = Snapshot::default();
        snapshot.add_file(path);
        Self::since(snapshot)
    }

    fn since(built: Snapshot) -> Self {
        Self {
            latest: built.clone(),
            built,
            next_look: Instant::now() + INTERVAL,
        }
    }

    /// Whether it is time to build again. It never waits, and is cheap to call often.
    pub fn has_changed(&mut self) -> bool {
        let now = Instant::now();
        if now < self.next_look {
            return false;
        }
        self.next_look = now + INTERVAL;
        self.look()
    }

    fn look(&mut self) -> bool {
        let current = self.built.again();
        let has_settled = current == self.latest;
        self.latest = current;
        has_settled && self.latest != self.built
    }
}

#[derive(Clone, Default, PartialEq)]
struct Snapshot {
    /// None for a file that is not there.
    files: BTreeMap<PathBuf, Option<Stamp>>,
    folders: BTreeMap<PathBuf, BTreeSet<OsString>>,
}

#[derive(Clone, PartialEq)]
pub struct Stamp {
    modified: Option<SystemTime>,
    /// Tells a file that was renamed into place from the old one, where times are coarse.
    created: Option<SystemTime>,
    size: u64,
    permissions: fs::Permissions,
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        fs::metadata(path).ok().map(|metadata| Self {
            modified: metadata.modified().ok(),
            created: metadata.created().ok(),
            size: metadata.len(),
            permissions: metadata.permissions(),
        })
    }
}

impl Snapshot {
    fn add_file(&mut self, path: &Path) {
        self.files
            .entry(path.to_owned())
            .or_insert_with(|| Stamp::of(path));
    }

    fn add_folder(&mut self, folder: PathBuf) {
        self.folders.entry(folder).or_insert_with_key(|folder| {
            let entries = fs::read_dir(folder).into_iter().flatten().flatten();
            let names = entries.map(|entry| entry.file_name());
            names.filter(|name| !is_editors_own(name)).collect()
        });
    }

    fn again(&self) -> Self {
        let mut now = Self::default();
        self.files.keys().for_each(|path| now.add_file(path));
        for folder in self.folders.keys() {
            now.add_folder(folder.clone());
        }
        now
    }
}

/// Swap, lock and backup files come and go without a save.
fn is_editors_own(name: &OsString) -> bool {
    let name = name.as_encoded_bytes();
    name.starts_with(b".") || name.starts_with(b"#") || name.ends_with(b"~")
}

/// Notes each file's state before the compiler reads it, so that a save during a build counts.
struct Recorder<'w> {
    world: &'w dyn World,
    seen: Mutex<Snapshot>,
}

impl Recorder<'_> {
    fn note(&self, add: impl FnOnce(&mut Snapshot)) {
        add(&mut self.seen.lock().unwrap_or_else(PoisonError::into_inner));
    }
}

impl World for Recorder<'_> {
    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        self.note(|seen| seen.add_file(path));
        self.world.read(path, limit)
    }

    fn list(&self, folder: &Path) -> Vec<FolderEntry> {
        self.note(|seen| seen.add_folder(Path::new(".").join(folder)));
        self.world.list(folder)
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        self.world.real_path(path)
    }

    fn find_font(&self, family: &str, style: Style) -> Result<FoundFont, FontNotFound> {
        self.world.find_font(family, style)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::SourceArgs;

    const MAIN: &str = "eDIP240-7 \"t\"\nInclude <parts/more.kmi>\nMacro: 1\n#DL\n";

    struct Project(tempfile::TempDir);

    impl Project {
        fn new(files: &[(&str, &str)]) -> Self {
            let project = Self(tempfile::tempdir().unwrap());
            for (name, text) in files {
                project.write(name, text);
            }
            project
        }

        fn complete() -> Self {
            Self::new(&[("main.kmc", MAIN), ("parts/more.kmi", "A = 1\n")])
        }

        fn path(&self, name: &str) -> PathBuf {
            self.0.path().join(name)
        }

        fn write(&self, name: &str, content: impl AsRef<[u8]>) {
            fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
            fs::write(self.path(name), content).unwrap();
        }

        fn watch(&self, builds: bool) -> Watcher {
            let (outcome, watcher) = SourceArgs::default().compile_watched(&self.path("main.kmc"));
            assert_eq!(outcome.compilation.is_some(), builds, "{outcome:?}");
            watcher
        }
    }

    fn two_looks(watcher: &mut Watcher) -> [bool; 2] {
        [watcher.look(), watcher.look()]
    }

    #[test]
    fn a_saved_include_counts_once_it_has_settled() {
        let project = Project::complete();
        let mut watcher = project.watch(true);
        assert_eq!(two_looks(&mut watcher), [false, false]);
        project.write("parts/more.kmi", "");
        assert!(!watcher.look());
        project.write("parts/more.kmi", "A = 22\n");
        assert_eq!(two_looks(&mut watcher), [false, true]);
    }

    #[test]
    fn a_save_by_rename_counts() {
        let project = Project::complete();
        let mut watcher = project.watch(true);
        fs::rename(project.path("main.kmc"), project.path("main.kmc~")).unwrap();
        assert!(!watcher.look());
        project.write("new", format!("{MAIN}#DI\n"));
        fs::rename(project.path("new"), project.path("main.kmc")).unwrap();
        assert_eq!(two_looks(&mut watcher), [false, true]);
    }

    #[test]
    fn a_missing_file_is_noticed_when_it_appears() {
        let project = Project::new(&[]);
        let mut watcher = project.watch(false);
        project.write("main.kmc", MAIN);
        assert_eq!(two_looks(&mut watcher), [false, true]);

        project.write("parts/other.kmi", "");
        let mut watcher = project.watch(false);
        project.write("parts/.more.kmi.swp", "");
        assert_eq!(two_looks(&mut watcher), [false, false]);
        project.write("parts/MORE.kmi", "");
        assert_eq!(two_looks(&mut watcher), [false, true]);
    }

    #[test]
    fn a_new_file_counts_only_in_the_folder_of_a_sequence() {
        let source = "eDIPTFT43-A \"t\"\nAnimation: 1 <frames/f?.png>\n";
        let project = Project::new(&[("main.kmc", source)]);
        let size = kitc_assets::Size::new(2, 2);
        let frame = kitc_assets::Bitmap::mono(size, |x, _| x == 0)
            .to_png()
            .unwrap();
        project.write("frames/f1.png", &frame);
        project.write("frames/f2.png", &frame);
        let mut watcher = project.watch(true);
        project.write("main.DF", "");
        assert_eq!(two_looks(&mut watcher), [false, false]);
        project.write("frames/f3.png", &frame);
        assert_eq!(two_looks(&mut watcher), [false, true]);
    }

    #[test]
    fn one_file_can_be_watched() {
        let project = Project::new(&[("a.DF", "1")]);
        let mut watcher = Watcher::file(&project.path("a.DF"));
        project.write("a.DF", "12");
        assert_eq!(two_looks(&mut watcher), [false, true]);
    }
}
