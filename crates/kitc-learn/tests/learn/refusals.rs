//! Pairs that must give no layout, and projects that a layout must refuse.

use fastrand::Rng;
use kitc_device::{EDIP128, EDIP240, EDIP320, KIT129, Kind, MacroKind, ObjectId, Page};
use kitc_learn::{Cause, learn};
use kitc_link::{Layout, Object, Program, UploadFile};

use crate::{build, own_layout, sample};

fn cause(program: &Program, file: &[u8]) -> Cause {
    learn(program, "sample", file).unwrap_err().cause
}

fn pair() -> (Program, Vec<u8>) {
    let program = sample(&EDIP240);
    let file = build(&program, Layout::of(&EDIP240)).unwrap();
    (program, file)
}

#[test]
fn a_cut_file_gives_no_layout() {
    let (program, file) = pair();
    let ends = (0..file.len())
        .step_by(397)
        .chain(file.len() - 14..file.len());
    for end in ends {
        let cause = cause(&program, &file[..end]);
        assert!(
            matches!(cause, Cause::Cut(_) | Cause::NoWrites),
            "{end}: {cause}"
        );
    }
}

#[test]
fn a_changed_byte_of_the_memory_gives_no_layout() {
    let (program, file) = pair();
    let blocks = UploadFile::parse(file.clone()).unwrap().blocks().to_vec();
    let mut rng = Rng::with_seed(1);
    for block in &blocks {
        let (mut damaged, at) = (file.clone(), rng.usize(block.data.clone()));
        damaged[at] ^= 1 << rng.u8(..8);
        assert!(learn(&program, "sample", &damaged).is_err(), "offset {at}");
    }
}

#[test]
fn a_source_that_was_edited_since_gives_no_layout() {
    let (program, file) = pair();
    let is_macro = |own: &Object| own.id.kind == Kind::Macro(MacroKind::Touch);
    let at = program.objects.iter().position(is_macro).unwrap();
    let edits: [fn(&mut Vec<Object>, usize); 3] = [
        |objects, at| objects[at].bytes[6] ^= 1,
        |objects, at| objects[at].id.number ^= 64,
        |objects, at| drop(objects.remove(at)),
    ];
    for edit in edits {
        let mut edited = program.clone();
        edit(&mut edited.objects, at);
        let cause = cause(&edited, &file);
        assert!(matches!(cause, Cause::NotAPair(_)), "{cause}");
    }
}

#[test]
fn other_files_are_told_for_what_they_are() {
    let (program, file) = pair();
    let other = cause(&sample(&EDIP128), &file).to_string();
    assert!(other.ends_with("it is for the eDIP240-7, and the source is for the eDIP128-6"));
    let kit = sample(&KIT129);
    let provisional = build(&kit, Layout::of(&KIT129)).unwrap();
    assert_eq!(cause(&kit, &provisional), Cause::Provisional);
    let mut noise = vec![0; 50_000];
    Rng::with_seed(2).fill(&mut noise);
    assert_eq!(cause(&program, &noise), Cause::NoWrites);
}

#[test]
fn what_a_pair_does_not_show_is_refused_by_name() {
    let (all, truth) = (sample(&EDIP320), own_layout(&EDIP320));
    let (menu, normal) = (Kind::Macro(MacroKind::Menu), Kind::Macro(MacroKind::Normal));
    let mut teacher = all.clone();
    (teacher.objects).retain(|own| own.id.kind != menu && own.id.page == Page::BASE);
    let file = build(&teacher, &truth).unwrap();
    let learnt = learn(&teacher, "sample", &file).unwrap().layout;
    let on_page = ObjectId::new(normal, 9).on(Page::new(2).unwrap());
    for (id, what) in [
        (ObjectId::new(menu, 1), "the place of menu macros"),
        (on_page, "page 2, for macro 9[2]"),
    ] {
        let (mut project, bytes) = (teacher.clone(), b"\x1BDL".to_vec());
        project.objects.push(Object { id, bytes });
        let error = build(&project, &learnt).unwrap_err().to_string();
        assert!(error.ends_with(what), "{error}");
    }
}

#[test]
fn a_layout_holds_nothing_of_the_project() {
    let (mut program, truth) = (sample(&EDIP320), own_layout(&EDIP320));
    let text = |program: &Program| {
        let file = build(program, &truth).unwrap();
        learn(program, "sample", &file).unwrap().layout.to_string()
    };
    let first = text(&program);
    program.title = b"Secret press 12".to_vec();
    program.objects.swap(3, 20);
    assert_eq!(text(&program), first);

    let mut named = (*truth).clone();
    named.stream.ending = "made of press.kmc".parse().unwrap();
    program.title = b"Other".to_vec();
    let file = build(&program, &named.into()).unwrap();
    let error = learn(&program, "press", &file).unwrap_err().to_string();
    assert!(
        error.ends_with("its stream has the source's name"),
        "{error}"
    );
}

#[test]
fn a_sorted_source_leaves_the_order_open_unless_other_vendor_files_confirm_it() {
    for (device, truth) in [
        (&EDIP240, Layout::of(&EDIP240).clone()),
        (&EDIP320, own_layout(&EDIP320)),
    ] {
        let (jumbled, mut sorted) = (sample(device), sample(device));
        sorted.objects.sort_by_key(|object| object.id);
        let learnt = learn(&sorted, "sample", &build(&sorted, &truth).unwrap()).unwrap();
        let error = build(&jumbled, &learnt.layout).unwrap_err().to_string();
        assert!(error.ends_with("the order of objects"), "{error}");

        let built = build(&jumbled, &learnt.with_confirmed_order(device).layout);
        let right = build(&jumbled, &truth).ok();
        assert!(built.ok() == right.filter(|_| *device == EDIP240));
    }
}
