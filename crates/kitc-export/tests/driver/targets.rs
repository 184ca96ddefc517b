//! The drivers with other compilers, on other processors, and under the linters.

use crate::project::{self, EDIP240, Language, STRICT_C, TFT, driver, shell, write};

const SMALL: &str = "-std=c99 -Os -ffunction-sections -fdata-sections -Wl,--gc-sections -Ic";

#[test]
fn two_drivers_share_one_cpp_program() {
    let folder = TFT.folder.join("../two");
    for (prefix, project) in [("LEFT", &EDIP240), ("RIGHT", &TFT)] {
        for file in driver(&project.compilation).in_c(prefix) {
            write(&folder.join(file.name), &file.text);
        }
    }
    let program = "#include \"left_driver.h\"\n#include \"right_driver.h\"\n\
        int main() {\n\
            left_display_t left;\n right_display_t right;\n kitc_port_t port = {};\n\
            left_init(&left, &port);\n right_init(&right, &port);\n\
            return left_run_macro(&left, LEFT_MACRO_1) + right_text_colours(&right, RIGHT_COLOUR_RED, 1);\n\
        }\n";
    write(&folder.join("main.cpp"), program);
    let line = format!("c++ -std=c++11 {STRICT_C} -c main.cpp && cc *.c main.o -o main && ./main");
    shell(&folder, &line);
}

#[test]
#[ignore = "needs gcc-arm-none-eabi"]
fn ten_commands_fit_a_cortex_m0() {
    for project in project::all() {
        // Without the C library, a call of `memcpy` would not link.
        let compile = format!(
            "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -ffreestanding -nostdlib {STRICT_C}"
        );
        let whole = format!("{compile} -std=c99 -Os c/*.c -lgcc -e panel_init -o whole.elf");
        shell(&project.folder, &whole);
        if project.device.packet_size.is_none() {
            continue;
        }
        let source = include_str!("firmware/ten_commands.c");
        write(&project.folder.join("ten_commands.c"), source);
        let line = format!(
            "{compile} {SMALL} ten_commands.c c/*.c -lgcc -e main -o ten.elf \
             && arm-none-eabi-nm --size-sort --radix d ten.elf"
        );
        let symbols = shell(&project.folder, &line);
        let size_of = |kinds: &str| -> usize {
            let rows = symbols.lines().map(|line| Vec::from_iter(line.split(' ')));
            let is_firmware = |name: &str| name.starts_with("board_") || name == "main";
            let rows = rows.filter(|row| kinds.contains(row[1]) && !is_firmware(row[2]));
            rows.map(|row| row[0].parse::<usize>().unwrap()).sum()
        };
        let [code, tables, ram] = ["TtWw", "Rr", "BbDd"].map(size_of);
        let device = project.device;
        let flash = code + tables;
        println!("{device}: {code} bytes of code + {tables} of tables = {flash}, {ram} of RAM");
        assert!((1000..2048).contains(&flash) && (100..320).contains(&ram));
    }
}

#[test]
#[ignore = "needs gcc-avr, avr-libc and simavr"]
fn the_c_driver_is_right_where_int_has_16_bits() {
    let compile = format!("avr-gcc -mmcu=atmega328p {STRICT_C} {SMALL}");
    for project in project::all() {
        shell(
            &project.folder,
            &format!("{compile} c/*.c -r -nostdlib -Wl,--no-gc-sections -o avr.o"),
        );
    }
    let source = include_str!("firmware/sixteen_bits.c");
    write(&TFT.folder.join("sixteen_bits.c"), source);
    let line = format!(
        "{compile} sixteen_bits.c c/*.c -o avr.elf && simavr -m atmega328p -f 16000000 avr.elf 2>&1"
    );
    let printed = shell(&TFT.folder, &line);
    let expected = "110B1B5A4CDCFE018081803F0078 status 0 event D FEDC";
    assert!(printed.contains(expected), "{printed}");
}

#[test]
#[ignore = "needs cppcheck and clippy"]
fn the_linters_find_nothing() {
    for project in [&EDIP240, &TFT, &project::KIT] {
        project.program(Language::C);
        let checks =
            "--enable=warning,portability --std=c99 --error-exitcode=1 --quiet --inline-suppr";
        shell(&project.folder, &format!("cppcheck {checks} -Ic c host.c"));
    }
    for project in project::all() {
        project.program(Language::Rust);
        project.cargo("clippy -- -D warnings -A clippy::disallowed_methods");
    }
}
