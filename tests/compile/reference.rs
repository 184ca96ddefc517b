//! Keeps the table in `docs/diagnostics.md` true.

use kitc_compile::Code;

#[test]
fn the_manual_lists_every_code_with_its_meaning() {
    let manual = std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../docs/diagnostics.md"
    ))
    .unwrap();
    let rows = Code::ALL
        .iter()
        .map(|code| format!("| `{code}` | {} |", code.meaning()));
    let missing: Vec<_> = rows.filter(|row| !manual.contains(row)).collect();
    assert!(
        missing.is_empty(),
        "add to docs/diagnostics.md:\n{}",
        missing.join("\n")
    );
}
