//! Input at and past the limits, with little memory and many threads.

use std::os::unix::fs::symlink;
use std::process::Command;

use crate::sandbox::{Run, Sandbox};

const TWO_GIB: u32 = 2048;

/// Checks a.kmc in so many MiB of address space. Only Linux enforces such a cap.
fn check_within(mib: u32, sandbox: &Sandbox) -> Run {
    let script = format!(
        "ulimit -v {} 2>/dev/null; exec \"$0\" check a.kmc",
        mib << 10
    );
    let mut command = Command::new("sh");
    command.args(["-c", &script, env!("CARGO_BIN_EXE_kitc")]);
    // glibc would reserve 64 MiB for each thread, which says nothing about what is used.
    command.envs([("RAYON_NUM_THREADS", "8"), ("MALLOC_ARENA_MAX", "1")]);
    Run::of(command.current_dir(sandbox.path("")))
}

fn project(lines: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.kmc", format!("eDIPTFT70-A\n{lines}\n"));
    sandbox
}

/// Each frame sets one pixel of the screen.
fn gif(width: u16, height: u16, frames: usize) -> Vec<u8> {
    let size = [width, height].map(u16::to_le_bytes);
    let frame = b",\0\0\0\0\x01\0\x01\0\0\x02\x02\x44\x01\0".repeat(frames);
    let palette = b"\x80\0\0\0\0\0\xFF\xFF\xFF";
    [&b"GIF89a"[..], size.as_flattened(), palette, &frame, b";"].concat()
}

#[test]
fn a_huge_file_is_refused_without_being_read_whole() {
    for (line, limit) in [
        ("Include <huge>", "32 MiB"),
        ("Font: 1 <huge>", "32 MiB"),
        ("Picture: 1 <huge>", "64 MiB"),
    ] {
        let sandbox = project(line);
        let file = std::fs::File::create(sandbox.path("huge")).unwrap();
        file.set_len(3 << 30).unwrap();
        check_within(TWO_GIB, &sandbox).fails(1, &format!("larger than the limit of {limit}"));
    }
}

#[test]
fn a_picture_is_refused_by_its_header() {
    for (file, message) in [
        (gif(65535, 65535, 1), "the limit is 16384 pixels a side"),
        (gif(8001, 8000, 1), "and 64 megapixels"),
        (gif(8, 8, 256), "more than 255 images"),
        (gif(8000, 8000, 16), "more than 1000 megapixels"),
        (gif(800, 800, 255), "more than 100 megapixels"),
    ] {
        let sandbox = project("MaxSize: 800,800,1\nAnimation: 1 <a.gif>");
        check_within(TWO_GIB, sandbox.write("a.gif", file)).fails(1, message);
    }
}

#[test]
fn large_pictures_are_not_unpacked_side_by_side() {
    // It takes 200 MB to find that this G16 file of 10,000×10,000 pixels is cut short.
    let size = b"\x10\x27\x10\x27";
    let file = [
        &b"\x1bUL\0\0\0\0G16\x01\0\0\0\0\x03\0\0"[..],
        size,
        size,
        b"\x1E\0\0\x80",
    ];
    let rows = [&b"\xFF\0".repeat(9)[..], b"\xE1\0"].concat().repeat(100);
    let lines: String = (1..=8).map(|n| format!("Picture: {n} <a.g16>\n")).collect();
    let sandbox = project(&lines);
    sandbox.write("a.g16", [file.concat(), rows].concat());
    check_within(400, &sandbox).fails(1, "a.kmc has 8 errors");
}

#[test]
fn an_error_in_a_file_of_countless_lines_is_given_without_an_excerpt() {
    let sandbox = project(&format!("{}?", "\n".repeat(1_000_000)));
    check_within(TWO_GIB, &sandbox).fails(1, "`?` has no meaning here\n  at a.kmc:1000002\n");
}

#[test]
fn an_include_cycle_through_a_link_is_named() {
    let sandbox = project("Include <loop/a.kmc>\nInclude <loop/a.kmc>");
    symlink(".", sandbox.path("loop")).unwrap();
    let run = check_within(TWO_GIB, &sandbox);
    let run = run.fails(
        1,
        "error[include-cycle]: a.kmc includes itself by another path",
    );
    assert_eq!(run.stderr.matches("error[").count(), 1);
}

#[test]
fn a_device_is_not_read() {
    let sandbox = project("Include <zero.kmi>");
    symlink("/dev/zero", sandbox.path("zero.kmi")).unwrap();
    check_within(TWO_GIB, &sandbox).fails(1, "it is a pipe or a device");
}
