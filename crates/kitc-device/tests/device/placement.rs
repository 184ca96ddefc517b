use kitc_device::{Align, EDIP240, EDIPTFT43, Orientation, Value};

use crate::call;

#[test]
fn only_coordinates_are_clamped_and_to_the_turned_screen() {
    let area = call(&EDIPTFT43, "RF", &[300, 0, 480, 300, 99], None);
    let clamped = |orientation| area.clamped(orientation).to_string();
    assert_eq!(clamped(Orientation::Landscape), "#RF 300,0,479,271,99");
    assert_eq!(clamped(Orientation::Portrait), "#RF 271,0,271,300,99");
    assert_eq!(clamped(Orientation::Unknown), "#RF 300,0,479,300,99");

    let graph = call(
        &EDIPTFT43,
        "GX",
        &[1],
        Some(Value::Numbers(vec![272, 5, 999])),
    );
    let graph = graph.clamped(Orientation::Landscape);
    assert_eq!(graph.to_string(), "#GX 1,271,5,271");
    let point = call(&EDIP240, "GP", &[240, 128], None);
    assert_eq!(
        point.clamped(Orientation::Unknown).to_string(),
        "#GP 239,127"
    );
}

#[test]
fn centred_text_lies_right_of_the_middle() {
    assert_eq!(Align::Centre.start_at(100, 12), 95);
    assert_eq!(Align::Centre.start_at(100, 13), 95);
    // A label of 12 by 8 pixels on a key of 41 by 21, and on one of 42 by 22.
    for (room, length, start) in [(41, 12, 15), (21, 8, 7), (42, 12, 15), (22, 8, 7)] {
        assert_eq!(Align::Centre.start_within(room, length), start);
    }
}
