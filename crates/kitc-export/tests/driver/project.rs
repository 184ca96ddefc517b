//! A project for each family, with its drivers and the programs that call them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, OnceLock};

use kitc_compile::{Compilation, MemoryWorld, Options};
use kitc_device::{self as device, Device};
use kitc_export::{Driver, DriverFile};
use kitc_sim::{DisplayConfig, VirtualDisplay};

pub const STRICT_C: &str = "-Wall -Wextra -Werror -pedantic -Wconversion -Wshadow -Wundef";

/// Font 9 has its Cyrillic letters from code 32 on. The address counts only if the pins select 0.
const RICH: &str = "WinFont: 9, <face.ttf>, -32,0, $410-$412 + 63, 10
PowerOnMacro:
    #KA 12
";

/// Font 9 is another on page 1.
const PAGED: &str = "TextFont: 9, <face.ttf>, 10, \"Ω\"
WinFont: 9[1], <face.ttf>, -32,0, $410-$416, 10
Macro: 2
    #ZF 9
    #ZL 1,1,\"Tür Жук ЖΩ\"
";

pub static EDIP240: LazyLock<Project> = LazyLock::new(|| Project::new(&device::EDIP240, RICH));
pub static TFT: LazyLock<Project> = LazyLock::new(|| Project::new(&device::EDIPTFT43, RICH));
pub static KIT: LazyLock<Project> = LazyLock::new(|| Project::new(&device::KIT129, ""));
pub static PLUG: LazyLock<Project> = LazyLock::new(|| Project::new(&device::PLUGL128, ""));
pub static EDIP128: LazyLock<Project> = LazyLock::new(|| Project::new(&device::EDIP128, ""));
pub static EDIP320: LazyLock<Project> = LazyLock::new(|| Project::new(&device::EDIP320, ""));
pub static TFT70: LazyLock<Project> = LazyLock::new(|| Project::new(&device::EDIPTFT70, PAGED));

pub fn all() -> [&'static Project; 7] {
    [&EDIP240, &TFT, &KIT, &PLUG, &EDIP128, &EDIP320, &TFT70]
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    C,
    Rust,
}

pub const LANGUAGES: [Language; 2] = [Language::C, Language::Rust];

pub struct Project {
    pub device: &'static Device,
    pub compilation: Compilation,
    /// One for each of the display's commands, in their order.
    pub functions: Vec<Signature>,
    pub folder: PathBuf,
    programs: [OnceLock<PathBuf>; 2],
}

/// A function as the C header declares it.
pub struct Signature {
    pub name: String,
    /// Without the display.
    pub parameters: Vec<String>,
}

pub fn compile(device: &Device, body: &str) -> Compilation {
    compile_in(MemoryWorld::default(), device, body)
}

pub fn compile_in(world: MemoryWorld, device: &Device, body: &str) -> Compilation {
    let source = format!("{device} \"Test\"\nInclude <default_constant.kmi>\n{body}");
    let world = world
        .with("panel.kmc", source)
        .with("face.ttf", dejavu::sans::regular())
        .with("picture.bmp", picture());
    let outcome = kitc_compile::compile(&world, "panel.kmc".as_ref(), &Options::default());
    let diagnostics = outcome.diagnostics;
    (outcome.compilation).unwrap_or_else(|| panic!("{device}: {diagnostics:#?}"))
}

/// A BMP of 64x48 dots: black in one half, so that it is compressed, and random in the other.
fn picture() -> Vec<u8> {
    let mut random = fastrand::Rng::with_seed(1);
    let dots = (0..64 * 48).flat_map(|at| [255 * u8::from(at > 1500 && random.bool()); 3]);
    let head = [0, 0, 54, 40, 64, 48, 24 << 16 | 1, 0, 0, 0, 0, 0, 0_u32];
    let head = head.into_iter().flat_map(u32::to_le_bytes);
    b"BM".iter().copied().chain(head).chain(dots).collect()
}

pub fn driver(compilation: &Compilation) -> Driver<'_> {
    Driver::new(compilation, "panel.kmc".as_ref()).unwrap()
}

pub fn signatures(compilation: &Compilation) -> Vec<Signature> {
    let files = driver(compilation).in_c("panel");
    let header = files.iter().find(|file| file.name == "panel_commands.h");
    let of = |command: &kitc_device::Command| {
        let mark = format!("(#{}).", command.letters);
        let (_, rest) = header.unwrap().text.split_once(&mark).unwrap();
        let (_, rest) = rest.split_once("\nkitc_status_t panel_").unwrap();
        let mut parts = rest.split_once(");").unwrap().0.split(['(', ',']);
        Signature {
            name: parts.next().unwrap().to_owned(),
            parameters: parts.skip(1).map(|part| part.trim().to_owned()).collect(),
        }
    };
    let commands = compilation.program.device.commands();
    commands.iter().map(of).collect()
}

/// Runs a line of the shell, and returns what it prints.
#[track_caller]
pub fn shell(folder: &Path, line: &str) -> String {
    let mut command = Command::new("sh");
    let output = command.args(["-c", line]).current_dir(folder).output();
    let output = output.unwrap();
    let [printed, errors] = [output.stdout, output.stderr].map(String::from_utf8);
    let (printed, errors) = (printed.unwrap(), errors.unwrap());
    assert!(output.status.success(), "{line}\n{printed}{errors}");
    printed
}

/// A file that is right already keeps its date, so that nothing is built again.
pub fn write(path: &Path, text: &str) {
    if fs::read_to_string(path).ok().as_deref() != Some(text) {
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
}

fn write_all(folder: &Path, files: &[DriverFile]) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if !files.iter().any(|file| entry.file_name() == *file.name) {
            fs::remove_file(entry.path()).unwrap();
        }
    }
    for file in files {
        write(&folder.join(&file.name), &file.text);
    }
}

impl Project {
    fn new(device: &'static Device, rest: &str) -> Self {
        Self::of(compile(device, &format!("{rest}Macro: 1\n#DL\n")))
    }

    /// The drivers go to `c` and `rust` in a folder that is named after the display.
    pub fn of(compilation: Compilation) -> Self {
        let device = compilation.program.device;
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("drivers");
        let folder = folder.join(device.name);
        write_all(&folder.join("c"), &driver(&compilation).in_c("panel"));
        write_all(&folder.join("rust"), &driver(&compilation).in_rust());
        Self {
            device,
            functions: signatures(&compilation),
            compilation,
            folder,
            programs: Default::default(),
        }
    }

    pub fn program(&self, language: Language) -> &Path {
        self.programs[language as usize].get_or_init(|| match language {
            Language::C => self.build_c(),
            Language::Rust => self.build_rust(),
        })
    }

    fn build_c(&self) -> PathBuf {
        let calls = self.calls(Language::C, |index, name, values| {
            let values = [&["&display".to_owned()], values].concat().join(", ");
            format!("case {index}: return panel_{name}({values});\n")
        });
        write(&self.folder.join("calls.inc"), &calls);
        write(&self.folder.join("host.c"), include_str!("firmware/host.c"));
        let sanitizers = "-fsanitize=address,undefined -fno-sanitize-recover=all";
        let rule = format!(
            "host: Makefile host.c calls.inc $(wildcard c/*)\n\
             \tcc -std=c99 {STRICT_C} {sanitizers} -Ic host.c c/*.c -o host\n"
        );
        write(&self.folder.join("Makefile"), &rule);
        shell(&self.folder, "make");
        self.folder.join("host")
    }

    /// The driver is a library of its own, which has neither `std` nor `alloc`.
    fn build_rust(&self) -> PathBuf {
        let arms = self.calls(Language::Rust, |index, name, values| {
            format!("{index} => display.{name}({}),\n", values.join(", "))
        });
        let name = self.device.name.to_lowercase();
        let features = Vec::from_iter(self.device.packet_size.map(|_| "protocol"));
        let manifest = format!(
            "package = {{ name = \"{name}\", edition = \"2021\" }}\n\
             lib = {{ name = \"panel\" }}\n\
             dependencies = {{ embedded-hal = \"1\", embedded-io = \"0.7\" }}\n\
             features = {{ default = {features:?}, protocol = [] }}\n\
             profile.dev = {{ debug = false, incremental = false }}\n\
             workspace = {{}}\n"
        );
        let library = "#![no_std]\n#![forbid(unsafe_code)]\n#![deny(warnings)]\n\
                       include!(\"../rust/mod.rs\");\n";
        let calls = format!("match call.number {{\n{arms}_ => panic!(),\n}}\n");
        for (path, text) in [
            ("Cargo.toml", &*manifest),
            ("src/lib.rs", library),
            ("src/calls.inc", &calls),
            ("src/main.rs", include_str!("firmware/host.rs")),
        ] {
            write(&self.folder.join(path), text);
        }
        self.cargo("build");
        self.folder.join("../target/debug").join(name)
    }

    pub fn cargo(&self, arguments: &str) {
        let line = format!("CARGO_TARGET_DIR=../target cargo --offline {arguments}");
        shell(&self.folder, &line);
    }

    /// Each function's call, with the numbers from `n` and the rest from `tail`.
    fn calls(&self, language: Language, line: fn(usize, &str, &[String]) -> String) -> String {
        let value = |(at, parameter): (usize, &String)| {
            let (kind, name) = parameter.rsplit_once(' ').unwrap();
            let is_pointer = name.starts_with('*');
            let choice = |of: &str, names: &str| {
                format!(
                    "[{of}::{}].into_iter().find(|&one| one as u32 == n[{at}]).unwrap()",
                    names.replace(' ', &format!(", {of}::"))
                )
            };
            Some(match (language, kind) {
                (Language::C, "size_t") if name == "count" => "length / 2".to_owned(),
                (Language::C, "size_t") => "length".to_owned(),
                (Language::C, _) if kind.starts_with("const") => "tail".to_owned(),
                (Language::C, _) => format!("({kind})n[{at}]"),
                (_, "size_t") => return None,
                (_, "bool") => format!("n[{at}] != 0"),
                (_, "kitc_align_t") => choice("Align", "Left Centre Right"),
                (_, "kitc_direction_t") => choice("Direction", "Left Right Up Down"),
                (_, "const char") => "text".to_owned(),
                (_, "const uint8_t") if is_pointer => "tail".to_owned(),
                (_, "const uint8_t") => "tail.try_into().unwrap()".to_owned(),
                (_, "const uint16_t") => {
                    "&Vec::from_iter(tail.as_chunks().0.iter().copied().map(u16::from_ne_bytes))"
                        .to_owned()
                }
                _ => format!("n[{at}] as _"),
            })
        };
        let call = |(index, function): (usize, &Signature)| {
            let values = function.parameters.iter().enumerate().filter_map(value);
            line(index, &function.name, &Vec::from_iter(values))
        };
        self.functions.iter().enumerate().map(call).collect()
    }

    /// A display with blank memory.
    pub fn blank(&self, change: impl FnOnce(&mut DisplayConfig)) -> VirtualDisplay {
        let mut config = DisplayConfig::new(self.device);
        config.draws_progress = false;
        change(&mut config);
        VirtualDisplay::new(config)
    }

    /// A display that holds the project.
    pub fn loaded(&self) -> VirtualDisplay {
        let mut display = self.blank(|config| config.draws_progress = true);
        display.load(&self.compilation.image);
        display
    }

    pub fn is_in(&self, display: &VirtualDisplay) -> bool {
        let memory = display.dump();
        self.compilation.image.regions().iter().all(|region| {
            let there = memory.get(region.address..);
            there.is_some_and(|there| there.starts_with(region.bytes))
        })
    }
}

pub fn in_both(project: &'static Project) -> [(&'static Project, Language); 2] {
    LANGUAGES.map(|language| (project, language))
}
