//! Looks for the main files that may include a file.

use std::collections::{BTreeSet, VecDeque};
use std::path::{Path, PathBuf};

use kitc_compile::World;
use kitc_compile::limits::{SOURCE_SIZE, TOTAL_SOURCE_SIZE};
use kitc_device::Device;
use kitc_syntax::{Line, decode, fold_name, lines};

use crate::input::{has_extension, is_source};

const FOLDERS_ABOVE: usize = 4;
const MOST_FOLDERS: usize = 2000;

/// The sources and includes in the folders above a file and in the workspace, nearest first.
pub struct Neighbours(Vec<Neighbour>);

struct Neighbour {
    path: PathBuf,
    /// The folded names between `<` and `>`, without their folders.
    names: BTreeSet<String>,
    device: Option<&'static Device>,
}

impl Neighbours {
    pub fn of(file: &Path, roots: &[PathBuf], world: &dyn World) -> Self {
        let above = file.ancestors().skip(1).take(FOLDERS_ABOVE + 1);
        let mut paths = sources_in(above.map(Path::to_owned).collect(), false, world);
        let around = roots.iter().filter(|root| file.starts_with(root));
        paths.extend(sources_in(around.cloned().collect(), true, world));
        let shared = |path: &Path| path.iter().zip(file).take_while(|(a, b)| a == b).count();
        paths.sort_by_cached_key(|path| {
            (usize::MAX - shared(path), path.iter().count(), path.clone())
        });
        paths.dedup();

        let texts = paths
            .into_iter()
            .filter(|path| path != file)
            .filter_map(|path| {
                let text = decode(&world.read(&path, SOURCE_SIZE).ok()?).ok()?.text;
                Some((path, text))
            });
        let mut total = 0;
        let within_limit = texts.take_while(|(_, text)| {
            total += text.len();
            total <= TOTAL_SOURCE_SIZE
        });
        let read = within_limit.map(|(path, text)| {
            let model = lines(&text).find_map(Line::display_model);
            Neighbour {
                path,
                names: file_names(&text),
                device: model.and_then(|model| Device::named(model.text).ok()),
            }
        });
        Self(read.collect())
    }

    /// The main files that name the file, or an include that leads to it. An analysis can tell
    /// whether they mean this one.
    pub fn naming(&self, file: &Path) -> Vec<PathBuf> {
        let name_of =
            |path: &Path| fold_name(&path.file_name().unwrap_or_default().to_string_lossy());
        let mut found = BTreeSet::new();
        let mut wanted = vec![name_of(file)];
        while let Some(name) = wanted.pop() {
            for (index, neighbour) in self.0.iter().enumerate() {
                if neighbour.names.contains(&name) && found.insert(index) {
                    wanted.push(name_of(&neighbour.path));
                }
            }
        }
        let paths = found.into_iter().map(|index| self.0[index].path.clone());
        paths.filter(|path| has_extension(path, "kmc")).collect()
    }

    pub fn nearest_device(&self) -> Option<&'static Device> {
        self.0.iter().find_map(|neighbour| neighbour.device)
    }
}

fn sources_in(mut folders: VecDeque<PathBuf>, descend: bool, world: &dyn World) -> Vec<PathBuf> {
    let mut sources = Vec::new();
    for _ in 0..MOST_FOLDERS {
        let Some(folder) = folders.pop_front() else {
            break;
        };
        for entry in world.list(&folder) {
            let path = folder.join(&entry.name);
            match entry.is_folder {
                _ if entry.name.as_encoded_bytes().starts_with(b".") => {}
                true if descend => folders.push_back(path),
                false if is_source(&path) => {
                    sources.push(path);
                }
                _ => {}
            }
        }
    }
    sources
}

fn file_names(text: &str) -> BTreeSet<String> {
    let written = text
        .split('<')
        .skip(1)
        .filter_map(|rest| rest.split_once('>'));
    let names = written.filter_map(|(path, _)| path.rsplit(['/', '\\']).next());
    names.map(|name| fold_name(name.trim())).collect()
}
