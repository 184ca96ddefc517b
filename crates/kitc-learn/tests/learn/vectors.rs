//! Learns from the files in `tests/vectors`, which kitc's linker did not make.

use std::fs;
use std::path::{Path, PathBuf};

use kitc_learn::learn;
use kitc_link::{Layout, Program};

use crate::{build, compile};

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|own| own.unwrap().path());
    let below = |path: PathBuf| match path.is_dir() {
        true => files_in(&path),
        false => vec![path],
    };
    paths.flat_map(below).collect()
}

fn pair(folder: &str, source: &str, expected: &str) -> (Program, Vec<u8>) {
    let all = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/vectors");
    let folder = all.join(folder);
    let files = files_in(&folder).into_iter().map(|path| {
        let name = path.strip_prefix(&folder).unwrap().to_str().unwrap();
        (name.to_owned(), fs::read(&path).unwrap())
    });
    (
        compile(files, source),
        fs::read(folder.join(expected)).unwrap(),
    )
}

#[test]
fn an_edited_project_builds_as_in_the_built_in_layout() {
    for (mut program, file) in [
        pair("edip240", "oven.kmc", "oven.expected.EEP"),
        pair("ediptft43", "gauge.kmc", "gauge.expected.DF"),
    ] {
        let learnt = learn(&program, "vector", &file).unwrap();
        let learnt = learnt.with_confirmed_order(program.device);
        assert_eq!(learnt.cut, []);
        assert_eq!(build(&program, &learnt.layout).unwrap(), file);

        program.title = b"New".to_vec();
        for object in &mut program.objects {
            if matches!(object.id.kind, kitc_device::Kind::Macro(_)) {
                object.bytes.extend(b"\x1BDL".repeat(100));
            }
        }
        let known = build(&program, Layout::of(program.device));
        assert_eq!(build(&program, &learnt.layout), known, "{}", learnt.layout);
    }
}
