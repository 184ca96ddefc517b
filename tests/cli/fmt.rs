//! `kitc fmt`

use crate::sandbox::Sandbox;

const MAIN: &str =
    "eDIP240-7\nInclude <parts\\a.kmi>\nInclude <..\\shared.kmi>\nFont: 1, <f.fxt>\n";

fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox
        .write("panel.kmc", MAIN)
        .write("parts/a.kmi", b"Macro: 1\r\n#ZL 0,0,\"T\xFCr\"\r\n\x1A")
        .write("f.fxt", "  ; a font\n65\n#..\n.#.\n")
        .write("other.kmi", "b=2\n")
        .write("../shared.kmi", "a=1\n");
    sandbox
}

#[test]
fn the_project_is_formatted_in_its_encoding_and_nothing_else_is() {
    let sandbox = project();
    let others = || ["f.fxt", "other.kmi", "../shared.kmi"].map(|name| sandbox.read(name));
    let before = others();
    let stdout = sandbox.kitc(&["fmt"]).succeeds().stdout;
    assert_eq!(stdout.replace('\\', "/"), "Formatted parts/a.kmi\n");
    assert_eq!(
        sandbox.read("parts/a.kmi"),
        b"Macro: 1\r\n    #ZL 0,0, \"T\xFCr\"\r\n\x1A"
    );
    assert_eq!(others(), before);
    assert_eq!(sandbox.kitc(&["fmt", "."]).succeeds().stdout, "");
}

#[test]
fn check_names_the_first_line_and_writes_nothing() {
    let sandbox = project();
    sandbox.write("end.kmi", "a = 1\n  ");
    let run = sandbox.kitc(&[
        "fmt",
        "--check",
        "panel.kmc",
        "other.kmi",
        "./other.kmi",
        "end.kmi",
    ]);
    assert_eq!(
        run.fails(1, "not-formatted").stdout,
        "other.kmi:1\nend.kmi:2\n"
    );
    assert_eq!(sandbox.text("other.kmi"), "b=2\n");
    sandbox.kitc(&["fmt", "other.kmi"]).succeeds();
    sandbox.kitc(&["fmt", "--check", "other.kmi"]).succeeds();
}

#[test]
fn one_bad_file_leaves_all_as_they_were() {
    let sandbox = project();
    sandbox
        .write("marked.kmi", b"\xEF\xBB\xBFa=1 ;T\xFCr")
        .write("binary.kmi", b"a=1234567890123456789012345678\n\0\0")
        .write("locked.kmi", "a=1");
    let mut permissions = sandbox.path("locked.kmi").metadata().unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(sandbox.path("locked.kmi"), permissions).unwrap();
    for (name, status, message) in [
        ("f.fxt", 2, "is no .kmc or .kmi file"),
        ("absent.kmi", 1, "cannot find"),
        ("marked.kmi", 1, "error[encoding]"),
        ("binary.kmi", 1, "error[encoding]"),
        ("locked.kmi", 1, "read-only"),
    ] {
        sandbox
            .kitc(&["fmt", "other.kmi", name])
            .fails(status, message);
        assert_eq!(sandbox.text("other.kmi"), "b=2\n");
    }
}
