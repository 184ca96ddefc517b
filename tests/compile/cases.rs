//! Runs each file in `tests/cases`. Comments in it say what is expected:
//!
//! - `;= 27 'D 'L` the bytes of this line, in decimal or as characters. If a case has any, they
//!   must add up to all its macros and strings, in order.
//! - `;! code: message` an error or warning on this line, or on the last line for one without a
//!   place. Every one must be announced.
//! - `;? hint` one of the hints of the diagnostic announced before it.
//! - `; firmware 1.1` as the first line stands for `--firmware`.

use std::fs;
use std::path::Path;

use kitc_compile::{Options, Severity};
use kitc_device::Kind;

use crate::project::{run, world};

#[test]
fn every_case_gives_what_its_comments_announce() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/cases");
    let paths: Vec<_> = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect();
    assert!(!paths.is_empty());
    let failures: Vec<_> = paths
        .iter()
        .flat_map(|path| {
            let name = path.file_name().unwrap().display();
            mismatches(&fs::read_to_string(path).unwrap())
                .into_iter()
                .map(move |text| format!("{name}:{text}"))
        })
        .collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

/// The comments of a line that start with `;=`, `;!` or `;?`.
fn announcements(line: &str) -> impl Iterator<Item = (&str, &str)> {
    let starts: Vec<_> = line
        .match_indices(';')
        .map(|(at, _)| at)
        .filter(|at| line[at + 1..].starts_with(['=', '!', '?']))
        .collect();
    let ends: Vec<_> = starts.iter().skip(1).copied().chain([line.len()]).collect();
    starts
        .into_iter()
        .zip(ends)
        .map(|(start, end)| (&line[start..start + 2], line[start + 2..end].trim()))
}

fn mismatches(source: &str) -> Vec<String> {
    let firmware = source
        .lines()
        .next()
        .and_then(|line| line.strip_prefix("; firmware ")?.parse().ok());
    let outcome = run(
        world(),
        source,
        &Options {
            firmware,
            ..Options::default()
        },
    );
    let line_of = |place: kitc_compile::Place| {
        outcome
            .sources
            .file(place.file)
            .line_column(place.span.start())
            .line
    };
    let mut found: Vec<_> = (outcome
        .diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.severity != Severity::Note))
    .map(|diagnostic| {
        let line = diagnostic.place.map_or(source.lines().count(), line_of);
        (
            line,
            format!("{}: {}", diagnostic.code, diagnostic.message),
            &diagnostic.hints,
        )
    })
    .collect();
    let stored = outcome
        .compilation
        .iter()
        .flat_map(|compilation| compilation.program.stored());
    let stored = stored.filter(|object| matches!(object.id.kind, Kind::Macro(_) | Kind::String));
    let mut stored = stored.flat_map(|object| object.bytes.clone());

    let mut mismatches = Vec::new();
    let mut hints = &Vec::new();
    for (number, line) in (1..).zip(source.lines()) {
        for (mark, text) in announcements(line) {
            match mark {
                ";=" => {
                    let byte = |word: &str| {
                        word.strip_prefix('\'')
                            .map_or_else(|| vec![word.parse().unwrap()], Vec::from)
                    };
                    let expected: Vec<u8> = text.split_whitespace().flat_map(byte).collect();
                    let actual: Vec<_> = stored.by_ref().take(expected.len()).collect();
                    if actual != expected {
                        mismatches.push(format!("{number}: stored {actual:?}, not {expected:?}"));
                    }
                }
                ";!" => match found
                    .iter()
                    .position(|(line, message, _)| (*line, message.as_str()) == (number, text))
                {
                    Some(at) => hints = found.remove(at).2,
                    None => mismatches.push(format!("{number}: did not report {text}")),
                },
                _ if hints.iter().any(|hint| hint == text) => {}
                _ => mismatches.push(format!("{number}: the hints are {hints:?}")),
            }
        }
    }
    if source.contains(";=") && stored.next().is_some() {
        mismatches.push(" stored more bytes than announced".to_owned());
    }
    mismatches.extend(
        found
            .iter()
            .map(|(line, message, _)| format!("{line}: also reported {message}")),
    );
    mismatches
}
