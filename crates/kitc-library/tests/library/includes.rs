use std::collections::BTreeMap;

use kitc_device::{Device, EDIP240, EDIP320, EDIPTFT43, KIT129, Kind, ObjectId, PLUGS102};
use kitc_library::defaults;

use crate::text;

fn constants(device: &Device, include: &str) -> BTreeMap<String, u32> {
    let assignment = |line: &str| {
        let (name, value) = line.split(';').next()?.split_once('=')?;
        Some((name.trim().to_owned(), value.trim().parse().ok()?))
    };
    text(device, include)
        .lines()
        .filter_map(assignment)
        .collect()
}

#[test]
fn constants_fit_the_display() {
    let plug = constants(&PLUGS102, "default_constant.kmi");
    let screen = ["XPIXEL", "YPIXEL", "XMAX", "YMAX"].map(|name| plug[name]);
    assert_eq!(screen, [102, 64, 101, 63]);
    assert_eq!(
        [plug["INVREPL"], plug["BLINKINVERS"], plug["FF"]],
        [5, 2, 12]
    );
    assert!(!plug.contains_key("RED"));

    let tft = constants(&EDIPTFT43, "default_constant.kmi");
    let names = [
        "XMAX",
        "GREY",
        "W270",
        "TOFRAME",
        "P1_HI",
        "AIN1_LOWER_AIN2",
        "AIN2_LOWER_AIN1",
    ];
    assert_eq!(names.map(|name| tft[name]), [479, 16, 3, 7, 9, 9, 19]);
    assert!(!tft.contains_key("SET"));
}

#[test]
fn fonts_have_each_familys_numbers() {
    let number = |device, name: &str| constants(device, "default_font.kmi").get(name).copied();
    assert_eq!(number(&EDIP240, "FONT8x8"), Some(0));
    assert_eq!(number(&EDIP240, "BIGZIF57"), Some(7));
    assert_eq!(number(&EDIPTFT43, "BIGZIF57"), None);
    assert_eq!(number(&EDIPTFT43, "BIGZIF100"), Some(8));
    assert_eq!(number(&KIT129, "FONT8x8"), Some(4));
}

#[test]
fn borders_have_the_manuals_numbers() {
    let objects = defaults(&EDIPTFT43).into_iter();
    let borders = objects.filter(|object| object.kind == Kind::Border);
    let expected = [1..=20, 31..=32, 101..=107, 111..=117, 121..=127];
    assert!(
        borders
            .map(|border| border.number)
            .eq(expected.into_iter().flatten())
    );

    let include = text(&EDIPTFT43, "default_border.kmi");
    assert!(include.contains("Border: 31, <Register_Normal.bmp>, <Register_Selected.bmp>\n"));
    assert!(include.contains("Border: 113, <BarRoundRed.G16>\n"));
}

#[test]
fn includes_store_only_what_the_display_can_hold() {
    let names = kitc_library::names();
    for device in Device::all() {
        for object in defaults(device) {
            let id = ObjectId::new(object.kind, object.number);
            assert!(device.can_store(id), "{id} on the {device}");
            assert!(object.files.iter().all(|file| names.contains(file)), "{id}");
        }
    }
    assert!(text(&EDIP320, "default_pictures.kmi").contains("<radio_off.bmp>, <radio_on.bmp>"));
    assert!(text(&KIT129, "default_pictures.kmi").contains("<radio_off.bmp>\n"));
    assert!(!text(&EDIP240, "default_border.kmi").contains("Border:"));
}
