use std::time::Duration;

use kitc_device::EDIP128;
use kitc_device::MacroKind::{Menu, Normal, Touch};
use kitc_sim::{Exploration, Explorer, Move, Point, picture};

use crate::support::{Display, Project, run};

fn explore(display: &Display, max_screens: usize) -> Exploration {
    Explorer {
        max_screens,
        upright: false,
    }
    .explore(&display.0)
}

fn ways(exploration: &Exploration) -> Vec<Vec<Move>> {
    exploration
        .screens
        .iter()
        .map(|found| found.moves.clone())
        .collect()
}

fn tap(x: i32, y: i32) -> Move {
    Move::Tap(Point::new(x, y))
}

#[test]
fn follows_delays_keys_and_menus() {
    let project = Project::new(&EDIP128)
        .with_macro(Touch, 1, r#"#DL #AL 0,0 #AT 0,0,10,10,2,0,"""#)
        .with_macro(
            Touch,
            2,
            r#"#DL #AL 0,0 #NF 1 #AT 20,0,30,10,1,0,"" #AM 40,0,50,10,0,0,5,"UC|T""#,
        )
        .with_macro(Menu, 5, "#DS #AL 0,0 #UI 0,0,9")
        .with_macro(Normal, 1, "#MT 1");
    let start = project.run("#GP 0,0 #MG 1,20");
    let found = explore(&start, 99);
    let way = [
        Move::Wait(Duration::from_secs(2)),
        tap(5, 5),
        tap(45, 5),
        tap(44, 13),
    ];
    assert_eq!(
        ways(&found),
        [&way[..0], &way[..1], &way[..2], &way[..3], &way[..4]]
    );
    assert_eq!(found.screens[4].from, Some(3));
    assert_eq!(
        found.reports[0].to_string(),
        "in menu macro 5: picture 9 is not stored"
    );
    assert!(!found.cut_short);
    assert!(explore(&start, 4).cut_short);
}

#[test]
fn switches_are_tried_singly_and_a_clock_leads_nowhere() {
    let project = Project::new(&EDIP128).with_macro(Normal, 1, "#RI 90,0,90,0");
    let found = explore(
        &project.run(r#"#AK 0,0,10,10,1,0,"" #AK 20,0,30,10,2,0,"" #MD 1,2,1,1,5"#),
        99,
    );
    assert_eq!(ways(&found), [vec![], vec![tap(5, 5)], vec![tap(25, 5)]]);
}

#[test]
fn a_difference_marks_each_pixel() {
    let (one, other) = (
        run(&EDIP128, "").0.screen(),
        run(&EDIP128, "#GP 3,4 #GP 9,5").0.screen(),
    );
    assert!(picture::difference(&one, &one.to_rgba()).is_none());
    let difference = picture::difference(&one, &other.to_rgba()).unwrap();
    assert_eq!(
        (
            difference.pixels,
            difference.rect.left,
            difference.rect.bottom
        ),
        (2, 3, 5)
    );
    assert_eq!(
        difference.picture.pixel(3, 4).unwrap().to_rgba(),
        [255, 0, 0, 255]
    );
    let larger = picture::enlarge(one.clone(), 2).unwrap();
    assert_eq!(
        picture::difference(&one, &larger.to_rgba()).unwrap().pixels,
        3 * 128 * 64
    );
}
