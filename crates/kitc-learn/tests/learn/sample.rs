//! The project that `kitc learn --sample` writes.

use kitc_device::{Device, EDIP240, EDIP320, EDIPTFT43, KIT129, Kind, ObjectId};
use kitc_learn::{SAMPLE_FILE, is_sample, learn};
use kitc_link::layout::UnseenForm;
use kitc_link::{Layout, LinkError, SlotOrder, UploadFile};

use crate::{build, own_layout, sample};

#[test]
fn it_has_each_kind_with_both_ends_of_its_numbers_and_pages() {
    for &device in Device::all() {
        let program = sample(device);
        assert!(program.device == device && is_sample(&program));
        for kind in device.kinds() {
            let own = || program.stored().filter(|own| own.id.kind == kind);
            let numbers = || own().map(|own| own.id.number);
            let seen = numbers().min().unwrap()..=numbers().max().unwrap();
            assert_eq!(Some(seen), device.numbers(kind), "{device} {kind}");
            let last_page = own().map(|own| own.id.page.number()).max();
            assert_eq!(last_page, Some(device.pages_of(kind) - 1));
        }
    }
}

#[test]
fn it_uses_only_what_the_vendors_compiler_reads() {
    for &device in Device::all() {
        let files = kitc_learn::sample(device).unwrap();
        for (name, bytes) in &files {
            if name.ends_with(".bmp") {
                assert_eq!(bytes[28..30], [1, 0], "bits per pixel of {name}");
                continue;
            }
            assert!(name == SAMPLE_FILE || name.ends_with(".fxt"), "{name}");
            let text = str::from_utf8(bytes).unwrap().to_lowercase();
            assert!(text.is_ascii() && !text.contains("include"));
            assert!(!text.replace("\r\n", "").contains(['\r', '\n']), "{name}");
        }
    }
}

#[test]
fn it_shows_the_whole_memory_of_the_edip240() {
    let (program, known) = (sample(&EDIP240), Layout::of(&EDIP240));
    let file = build(&program, known).unwrap();
    let learnt = learn(&program, "sample", &file).unwrap().layout;
    // The two rules differ only in the last 512 bytes of an extended memory.
    let block = "the block size of a large project: one of [256, \"multiple of 256\"]";
    assert_eq!(learnt.unseen(&EDIP240), [block]);
    assert_eq!(
        (&learnt.kinds, &learnt.header),
        (&known.kinds, &known.header)
    );
}

#[test]
fn it_settles_the_slots_of_a_colour_display() {
    let program = sample(&EDIPTFT43);
    let truth = Layout::of(&EDIPTFT43).with_slots(&SlotOrder::OTHER_CANDIDATE);
    let file = build(&program, &truth.clone().into()).unwrap();
    let learnt = learn(&program, "sample", &file).unwrap().layout;
    assert_eq!(learnt.kinds, truth.kinds);
    let unseen = learnt.unseen(&EDIPTFT43);
    assert_eq!(unseen, ["a title of more than 31 characters"]);
}

#[test]
fn pictures_in_an_unknown_form_can_be_reused_but_not_made() {
    let (ours, truth) = (sample(&EDIP320), own_layout(&EDIP320));
    let mut theirs = ours.clone();
    for object in &mut theirs.objects {
        if object.id.kind == Kind::Picture {
            let scrambled = object.bytes.iter().map(|byte| byte.wrapping_mul(77) ^ 5);
            object.bytes = b"BH7".iter().copied().chain(scrambled.step_by(2)).collect();
        }
    }
    let file = build(&theirs, &truth).unwrap();
    let learnt = learn(&ours, "sample", &file).unwrap();
    let layout = learnt.layout;
    assert!(learnt.cut.contains(&ObjectId::new(Kind::Picture, 255)));
    assert_eq!(layout.kinds[&Kind::Picture].unseen, Some(UnseenForm::Form));
    assert!(matches!(
        build(&ours, &layout),
        Err(LinkError::Unseen { .. })
    ));

    let read = UploadFile::parse_in(file.clone(), Some(&layout)).unwrap();
    let again = build(&read.program().unwrap(), &layout).unwrap();
    assert_eq!(again.len(), file.len());
    assert_eq!(build(&theirs, &layout).unwrap(), file);
}

#[test]
fn fonts_that_the_vendor_stores_otherwise_are_not_made() {
    let (ours, truth) = (sample(&EDIP320), own_layout(&EDIP320));
    let mut theirs = ours.clone();
    for font in theirs
        .objects
        .iter_mut()
        .filter(|own| own.id.kind == Kind::Font)
    {
        // It is one of the bytes that are zero in the known fonts.
        font.bytes[12] = 1;
    }
    let learnt = learn(&ours, "sample", &build(&theirs, &truth).unwrap()).unwrap();
    let error = build(&ours, &learnt.layout).unwrap_err().to_string();
    assert!(error.ends_with("how font 31 is stored"), "{error}");
}

#[test]
fn a_kit_project_may_have_a_title_although_the_sample_cannot() {
    let (mut program, mut truth) = (sample(&KIT129), (*own_layout(&KIT129)).clone());
    truth.stream.preamble = "{1B}DL".parse().unwrap();
    // The provisional layout has these in its annex.
    program
        .objects
        .retain(|own| truth.kinds.contains_key(&own.id.kind) && own.id.number != 16);
    truth.header.annex = false;
    let file = build(&program, &truth.into()).unwrap();
    let learnt = learn(&program, "sample", &file).unwrap().layout;
    program.title = b"Counter".to_vec();
    assert_eq!(build(&program, &learnt), Ok(file));
}
