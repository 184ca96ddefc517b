//! The files that `ExportMacro` and its like ask for.

use std::collections::BTreeMap;

use crate::project::build;

fn exports(source: &str) -> BTreeMap<String, Vec<u8>> {
    build(source)
        .exports
        .into_iter()
        .map(|export| (export.path.display().to_string(), export.bytes))
        .collect()
}

/// The commands and bytes are those of the example in the vendor's compiler manual.
#[test]
fn an_exported_macro_has_the_vendors_110_bytes() {
    let mut source =
        "eDIPTFT32-A\nInclude <default_constant.kmi>\nInclude <default_font.kmi>\n".to_owned();
    source += "ExportMacro: 3, \"char flash\"\nMacro: 5\n#TA\n#DF BLUE\n#FZ WHITE,TRANSPARENT\n";
    for (font, y, sample) in [
        ("4x6", 10, "0123456789"),
        ("6x8", 20, "Schriftprobe"),
        ("7x12", 30, "Schriftprobe"),
    ] {
        source += &format!("#ZF FONT{font}\n#ZL 12,{y},\"Font{font}: {sample}\"\n");
    }
    let expected: [u8; 110] = [
        27, 84, 65, 27, 68, 70, 2, 27, 70, 90, 8, 0, 27, 90, 70, 1, 27, 90, 76, 12, 0, 10, 0, 70,
        111, 110, 116, 52, 120, 54, 58, 32, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 0, 27, 90, 70,
        2, 27, 90, 76, 12, 0, 20, 0, 70, 111, 110, 116, 54, 120, 56, 58, 32, 83, 99, 104, 114, 105,
        102, 116, 112, 114, 111, 98, 101, 0, 27, 90, 70, 3, 27, 90, 76, 12, 0, 30, 0, 70, 111, 110,
        116, 55, 120, 49, 50, 58, 32, 83, 99, 104, 114, 105, 102, 116, 112, 114, 111, 98, 101, 0,
    ];
    let files = exports(&source);
    assert_eq!(files["Macro_5.bin"], expected);
    let header = String::from_utf8_lossy(&files["Macro_5.h"]);
    let (declaration, values) = header.split_once('{').unwrap();
    assert!(
        declaration.contains("#define MACRO_5_LEN 110\n")
            && declaration.contains("char flash MACRO_5[MACRO_5_LEN] =")
    );
    let values: Vec<u8> = values
        .split(|c: char| !c.is_ascii_digit())
        .filter_map(|digits| digits.parse().ok())
        .collect();
    assert_eq!(values, expected);
}

#[test]
fn an_export_holds_from_its_line_to_the_next() {
    let files = exports(
        "eDIPTFT43-A\nMacro: 1\n#DL\nExportMacro: 2\nTouchMacro: 2[3]\n#DL\nPowerOnMacro:\n#DL\n\
         ExportMacro: 2, <all>\nMacro: 3\n#DL\nMacro: 4\n#DS\nExportMacro: 0\nMacro: 5\n#DL",
    );
    assert_eq!(
        files.keys().collect::<Vec<_>>(),
        ["PowerOnMacro.bin", "TouchMacro_2_3.bin", "all.bin"]
    );
    assert_eq!(files["all.bin"], b"\x1bDL\x1bDS");
}

#[test]
fn fonts_and_animations_export_their_sheets_and_tables() {
    let files = exports(
        "eDIPTFT43-A\nExportOverview: 3\nExportWinFont: 1\nLogFontWidth: 4\n\
         WinFont: 9, \"DejaVu Sans\",0,0, 66-67, 8\nAnimation: 1 <dial_?.bmp>",
    );
    let font = "Font9_DejaVu Sans_ANSI_N_66-67_8";
    let expected = [
        "Animation1_dial_0_bmp_1-2.bmp".to_owned(),
        format!("{font}.bmp"),
        format!("{font}.fxt"),
        "main.log".to_owned(),
    ];
    assert_eq!(files.keys().cloned().collect::<Vec<_>>(), expected);
    assert!(files[&expected[0]].starts_with(b"BM") && files[&expected[1]].starts_with(b"BM"));
    assert!(String::from_utf8_lossy(&files["main.log"]).contains("66:'B'="));
}

#[test]
fn pages_and_dotted_names_get_files_of_their_own() {
    let files = exports(
        "eDIPTFT43-A\nExportOverview: 1\nFont: 1, <tiny.fxt>\nFont: 1[2], <tiny.fxt>\n\
         ExportMacro: 2, <menu.de>\nMacro: 1\n#DL\nExportMacro: 2, <menu.h>\nMacro: 2\n#DL",
    );
    assert_eq!(
        files.keys().collect::<Vec<_>>(),
        [
            "Font1_2_tiny_fxt_65-66.bmp",
            "Font1_tiny_fxt_65-66.bmp",
            "menu.bin",
            "menu.de.bin"
        ]
    );
}
