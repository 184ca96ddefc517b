//! How much a project may hold. Each limit lies far above what a display can store.

const MIB: usize = 1 << 20;

/// One source or include, in bytes.
pub const SOURCE_SIZE: usize = 32 * MIB;
/// All sources and includes together, each counted as often as it is included.
pub const TOTAL_SOURCE_SIZE: usize = 64 * MIB;
/// One line, in bytes: room for a whole screen of picture data in hex.
pub const LINE_LENGTH: usize = 2 * MIB;
pub const INCLUDE_DEPTH: usize = 32;
/// Includes read in one build.
pub const INCLUDES: usize = 10_000;
/// One string, in characters.
pub const TEXT_LENGTH: usize = 65_535;
/// One picture, font or instrument file, in bytes.
pub const ASSET_FILE_SIZE: usize = 64 * MIB;
/// All files of one numbered sequence or list together, in bytes.
pub const ASSET_FILES_SIZE: usize = 256 * MIB;
/// What the macros, strings and assets of a project add up to before the linker refuses them.
pub const CONTENT_SIZE: usize = 48 * MIB;
/// Commands in all macros.
pub const COMMANDS: usize = 1_000_000;
/// Names of numbers and strings together.
pub const CONSTANTS: usize = 100_000;
/// Definitions and uses of constants and objects.
pub const OCCURRENCES: usize = 4_000_000;
/// Errors, and warnings of one name, that one run reports.
pub const REPORTS: usize = 500;

pub fn in_mib(bytes: usize) -> String {
    format!("{} MiB", bytes / MIB)
}
