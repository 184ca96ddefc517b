//! The typefaces that kitc carries, so that text can look the same on every computer.

use kitc_assets::font::Style;

const FAMILY: &str = "Noto Sans";

static FILES: [(&str, &[u8]); 2] = [
    ("NotoSans-Regular.ttf", notosans::REGULAR_TTF),
    ("NotoSans-Bold.ttf", notosans::BOLD_TTF),
];

/// The TrueType file of this family and style, if kitc carries it.
pub fn typeface(family: &str, style: Style) -> Option<&'static [u8]> {
    (family.eq_ignore_ascii_case(FAMILY) && !style.italic).then(|| FILES[usize::from(style.bold)].1)
}

pub(crate) fn file(name: &str) -> Option<&'static [u8]> {
    let mut files = FILES.iter();
    files.find_map(|(own, bytes)| own.eq_ignore_ascii_case(name).then_some(*bytes))
}

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    FILES.iter().map(|(name, _)| *name)
}
