use kitc_device::{Kind, MacroKind};
use kitc_link::*;

use crate::{GAUGE, NORMAL, TOUCH, linked, object, program};

fn with_macros_and_strings() -> Program {
    program(
        "eDIPTFT43-A",
        [
            object(Kind::String, 1, b"Hi\0"),
            object(NORMAL, 1, b"\x1BDL"),
            object(TOUCH, 2, b"\x1BDS"),
        ],
    )
}

fn through_file(program: &Program, slots: &str) -> Image {
    let options = LinkOptions {
        slots: slots.parse().unwrap(),
        ..LinkOptions::default()
    };
    UploadFile::parse(link(program, &options).unwrap().upload_file())
        .unwrap()
        .image()
        .unwrap()
}

#[test]
fn orders_have_a_short_text() {
    assert_eq!(SlotOrder::default().to_string(), "string=7,macros=8");
    assert_eq!(
        "Macros=7, string=15".parse(),
        Ok(SlotOrder::OTHER_CANDIDATE)
    );
    for text in [
        "string=15,macros=7",
        "string=7,normal=9,touch=8",
        "button=4,picture=3,string=7,macros=9",
    ] {
        assert_eq!(text.parse::<SlotOrder>().unwrap().to_string(), text);
    }
}

#[test]
fn bad_orders_are_explained() {
    let error = |text: &str| text.parse::<SlotOrder>().unwrap_err().to_string();
    assert!(error("macros=7").starts_with("slot 7 is given to both `string` and `normal`"));
    assert!(error("macros=10").contains("reaches past the slots"));
    assert!(error("menu=15").contains("the kinds are font, pattern,"));
    assert!(error("7").contains("KIND=SLOT"));
}

#[test]
fn only_stored_objects_rest_on_inferred_slots() {
    let weak = |program: &Program| Layout::of(program.device).inferred_kinds(program);
    assert_eq!(
        weak(&with_macros_and_strings()),
        [Kind::String, NORMAL, TOUCH]
    );
    let power_on = object(Kind::Macro(MacroKind::PowerOn), 0, b"x");
    assert_eq!(
        weak(&program("eDIPTFT43-A", [power_on, object(NORMAL, 0, b"")])),
        []
    );
    assert_eq!(weak(&program("eDIP320-8", [object(NORMAL, 0, b"x")])), []);
}

#[test]
fn slots_are_judged_by_content() {
    let survey = |image: Image| -> Vec<_> {
        let slots = image.survey().unwrap().into_iter();
        slots
            .map(|used| {
                (
                    used.slot.number(),
                    used.content,
                    used.agrees_with(&SlotOrder::default()),
                )
            })
            .collect()
    };
    let gauge = survey(UploadFile::parse(GAUGE).unwrap().image().unwrap());
    assert!(matches!(
        gauge[..],
        [
            (0, Content::G16 { .. }, true),
            (6, Content::Instruments, true)
        ]
    ));
    assert_eq!(
        survey(through_file(
            &with_macros_and_strings(),
            "string=15,macros=7"
        )),
        [
            (7, Content::Macros, false),
            (8, Content::Macros, true),
            (15, Content::Strings, false)
        ]
    );
}

#[test]
fn an_image_is_read_by_the_order_that_its_content_shows() {
    let program = with_macros_and_strings();
    for slots in [
        "macros=8",
        "string=15,macros=7",
        "string=0,font=7",
        "string=14,macros=7",
    ] {
        let image = through_file(&program, slots);
        assert_eq!(image.program().unwrap(), program, "{slots}");
        let options = LinkOptions {
            slots: image.slots().unwrap(),
            ..LinkOptions::default()
        };
        assert_eq!(link(&program, &options).unwrap().regions(), image.regions());
    }
}

#[test]
fn a_display_sees_the_slots_that_its_firmware_reads() {
    let in_each: Vec<_> = Slot::all()
        .skip(7)
        .map(|slot| (slot, object(NORMAL, 1, &[slot.number()])))
        .collect();
    let image = link_in_slots(&program("eDIPTFT43-A", []), &in_each).unwrap();
    for (slots, first) in [(SlotOrder::default(), 8), (SlotOrder::OTHER_CANDIDATE, 7)] {
        let seen = image.program_seen_with(&slots).unwrap().objects;
        assert_eq!(seen.len(), 7);
        assert_eq!(
            seen[..2],
            [object(NORMAL, 1, &[first]), object(TOUCH, 1, &[first + 1])]
        );
    }
    let usual = linked(&with_macros_and_strings());
    let seen = usual
        .program_seen_with(&SlotOrder::OTHER_CANDIDATE)
        .unwrap();
    assert_eq!(seen.objects[0], object(TOUCH, 1, b"\x1BDL"));
}
