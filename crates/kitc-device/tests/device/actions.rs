//! A call's values in their types, and calls made from those.

use kitc_device::args::{Bar, Corners, Point, Zoom};
use kitc_device::{
    Action, Align, Device, Direction, EDIP240, EDIPTFT43, KIT129, Lettering, PLUGL128,
};

use crate::call;

#[test]
fn values_arrive_under_their_names() {
    let text = call(&EDIPTFT43, "ZC", &[300, 7], Some(b"Hi"[..].into()));
    let at = Point { x: 300, y: 7 };
    assert_eq!(text.action(), Some(Action::Text(Align::Centre, at, b"Hi")));
}

#[test]
fn a_value_that_the_display_lacks_is_none() {
    let bar = |device: &Device, last: &[i32]| {
        let numbers = [&[1, 2, 3, 4, 5, 6, 7], last].concat();
        let Some(Action::DefineBar(Direction::Up, bar)) =
            call(device, "BO", &numbers, None).action()
        else {
            panic!("#BO defines a bar graph on the {device}");
        };
        let Bar {
            number,
            area,
            start,
            end,
            ..
        } = bar;
        assert_eq!((number, start, end), (1, 6, 7));
        assert_eq!(
            area,
            Corners {
                x1: 2,
                y1: 3,
                x2: 4,
                y2: 5
            }
        );
        (bar.style, bar.pattern)
    };
    assert_eq!(bar(&EDIP240, &[2, 9]), (Some(2), Some(9)));
    assert_eq!(bar(&EDIPTFT43, &[2]), (Some(2), None));
    assert_eq!(bar(&KIT129, &[2]), (None, Some(2)));
}

#[test]
fn a_call_with_a_faulty_value_has_no_action() {
    assert_eq!(call(&EDIP240, "MN", &[256], None).action(), None);
    assert_eq!(call(&EDIP240, "GP", &[1], None).action(), None);
    assert_eq!(call(&EDIP240, "ZL", &[1, 2, 3], None).action(), None);
}

#[test]
fn a_call_takes_the_values_that_its_display_has() {
    let font = |device: &Device, of, channel, zoom| {
        Some(device.call(Action::Font(of, channel, 4, zoom))?.to_string())
    };
    let (text, analog, zoom) = (
        Lettering::Text,
        Lettering::Analog,
        Some(Zoom { x: 2, y: 3 }),
    );
    assert_eq!(font(&KIT129, text, Some(1), zoom).unwrap(), "#F 4,2,3");
    assert_eq!(font(&PLUGL128, text, Some(1), zoom).unwrap(), "#ZF 4");
    assert_eq!(font(&PLUGL128, analog, Some(1), zoom).unwrap(), "#VF 1,4");
    assert_eq!(font(&KIT129, text, None, None), None);
    assert_eq!(font(&KIT129, analog, Some(1), zoom), None);
}
