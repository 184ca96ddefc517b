//! Single commands that use a project's names.

use std::path::Path;

use kitc_compile::{AssetCache, CommandLine, MemoryWorld, Options, analyse, compile_command};
use kitc_device::EDIP240;

const PROJECT: &str = "eDIP240-7\nAlarm = 7\n!Hot! = \"hot\"\nCodeTable: 1\n'ä' = $84\n";

fn compile(line: &str) -> CommandLine {
    let world = MemoryWorld::default().with("a.kmc", PROJECT);
    let cache = AssetCache::disabled();
    let project = analyse(&world, Path::new("a.kmc"), &Options::default(), &cache);
    compile_command(Some(&project), &EDIP240, &world, Path::new("box"), line)
}

#[test]
fn a_command_has_the_constants_and_the_code_table() {
    for (line, bytes) in [
        ("#MN Alarm+1 ; why", &b"\x1bMN\x08"[..]),
        ("#ZL 1,2, !Hot!,\"ä\"", b"\x1bZL\x01\x02hot\x84\0"),
        (" \"ok\",13", b"ok\r"),
    ] {
        assert_eq!(compile(line).value.as_deref(), Some(bytes), "{line}");
    }
}

#[test]
fn a_command_needs_no_project() {
    let world = MemoryWorld::default();
    let line = compile_command(None, &EDIP240, &world, Path::new("box"), "#DL");
    assert_eq!(line.value.unwrap(), b"\x1bDL");
}

#[test]
fn an_error_is_the_compilers_and_points_into_the_line() {
    for (text, code, place) in [
        ("#MN Alarn", "unknown-constant", "Alarn"),
        ("#MN 256", "value-does-not-fit", "256"),
        ("#MN 1,2", "wrong-value-count", "#MN 1,2"),
        ("#QQ", "unknown-command", "#QQ"),
        ("#UL 0,0,<a.bmp>", "file-not-found", "<a.bmp>"),
        ("MN 1", "syntax", "MN 1"),
        ("#DL\n#DI", "syntax", "#DI"),
        ("", "syntax", ""),
    ] {
        let line = compile(text);
        assert_eq!((line.value, line.diagnostics.len()), (None, 1), "{text}");
        let error = &line.diagnostics[0];
        let span = error.place.unwrap().span;
        assert_eq!((error.code.name(), &text[span.range()]), (code, place));
    }
}
