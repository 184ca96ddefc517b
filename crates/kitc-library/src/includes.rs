//! The five default includes, written for the display at hand.

use kitc_device::{Device, Family, Kind};

use crate::defaults::{DefaultObject, defaults};

type Writer = fn(&Device) -> String;

const INCLUDES: [(&str, Writer); 5] = [
    ("default_constant.kmi", constants),
    ("default_font.kmi", fonts),
    ("default_pattern.kmi", |device| {
        objects(device, &[Kind::Pattern])
    }),
    ("default_border.kmi", |device| {
        objects(device, &[Kind::Border])
    }),
    ("default_pictures.kmi", |device| {
        objects(device, &[Kind::Picture, Kind::Button])
    }),
];

pub(crate) fn names() -> impl Iterator<Item = &'static str> {
    INCLUDES.into_iter().map(|(name, _)| name)
}

pub(crate) fn text(device: &Device, name: &str) -> Option<String> {
    let mut includes = INCLUDES.into_iter();
    let (name, write) = includes.find(|(known, _)| known.eq_ignore_ascii_case(name))?;
    Some(format!(
        "; kitc's {name} for the {}\n\n{}",
        device.name,
        write(device)
    ))
}

fn constants(device: &Device) -> String {
    const COMMON: &str = include_str!("../includes/common.kmi");
    const MONOCHROME: &str = include_str!("../includes/monochrome.kmi");
    let (width, height) = (device.screen.width, device.screen.height);
    let screen = format!(
        "; The screen\nXPIXEL = {width}\nYPIXEL = {height}\nXMAX   = {}\nYMAX   = {}\n",
        width - 1,
        height - 1
    );
    let rest: &[&str] = match device.family {
        Family::Tft => &[include_str!("../includes/colour.kmi")],
        Family::Kit => &[include_str!("../includes/kit.kmi"), MONOCHROME],
        _ => &[MONOCHROME],
    };
    [&[screen.as_str(), COMMON], rest].concat().join("\n")
}

fn fonts(device: &Device) -> String {
    let terminal = match device.family {
        Family::Tft | Family::Kit => "",
        _ => "FONT8x8 = 0 ; the terminal font, in ROM\n",
    };
    terminal.to_owned() + &objects(device, &[Kind::Font])
}

fn objects(device: &Device, kinds: &[Kind]) -> String {
    let all = defaults(device);
    let wanted = all.iter().filter(|object| kinds.contains(&object.kind));
    let text: String = wanted.map(definition).collect();
    if text.is_empty() {
        return "; This display has its own in ROM, so there is nothing to store.\n".to_owned();
    }
    text
}

fn definition(object: &DefaultObject) -> String {
    let (directive, number) = (object.kind.directive(), object.number);
    let files = object.files.join(">, <");
    match object.constant {
        Some(name) => format!("{name} = {number}\n{directive}: {name}, <{files}>\n"),
        None => format!("{directive}: {number}, <{files}>\n"),
    }
}
