//! SVG drawings, and the gauges that are made of them.

use std::path::Path;

use kitc_assets::stored::Instrument;
use kitc_assets::{Bitmap, Colours, Grid, Rgb565, Size};
use kitc_compile::{MemoryWorld, Outcome};

use crate::pictures::{Rgba, artwork, colour_project, first_object, images, said, shown};
use crate::project::{bmp, built, world};

const RED: [u8; 3] = [255, 0, 0];

/// A drawing of 20×20 units.
fn svg(content: &str) -> String {
    format!("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 20 20'>{content}</svg>")
}

fn picture(content: &str, options: &str) -> Outcome {
    let world = world()
        .with("art/a.svg", svg(content))
        .with("art/a b.png", artwork("flat.png"));
    let world = world.with("../secret.png", artwork("flat.png"));
    colour_project(world, &format!("{options}\nPicture: 1, <art/a.svg>"))
}

#[test]
fn a_drawing_is_drawn_at_its_stored_size() {
    // Scaled as pixels, a line of half a unit would be grey.
    let line = "<rect width='20' height='20' fill='white'/><rect x='10' width='0.5' height='20'/>";
    for options in [
        "SvgSize: 40, 0",
        "SvgSize: 99, 40",
        "SvgSize: 800, 800\nMaxSize: 40, 40, 1",
    ] {
        let image = images(picture(line, options)).remove(0);
        assert_eq!(image.size(), Size::new(40, 40), "{options}");
        assert_eq!(
            [19, 20, 21].map(|x| image.get(x, 9).unwrap()[0]),
            [255, 0, 255]
        );
    }
    assert_eq!(images(picture(line, ""))[0].size(), Size::new(20, 20));
}

#[test]
fn current_colour_is_set_for_each_look_and_stays_flat() {
    let world = world().with(
        "a.svg",
        svg("<rect width='20' height='20' fill='currentColor'/>"),
    );
    let looks = images(colour_project(
        world,
        "SvgColor: $001C36, $F39A31\nButton: 1, <a.svg>, <a.svg>",
    ));
    assert_eq!(looks[0].values(), [shown([0x00, 0x1C, 0x36]); 400]);
    assert_eq!(looks[1].values(), [shown([0xF3, 0x9A, 0x31]); 400]);
}

#[test]
fn a_gradient_is_dithered_and_the_flat_area_beside_it_is_not() {
    let content = "<linearGradient id='g'><stop stop-color='#101010'/><stop offset='1' stop-color='#303030'/></linearGradient>\
        <rect width='20' height='10' fill='url(#g)'/><rect y='10' width='20' height='10' fill='#a31c36'/>";
    let image = images(picture(content, "SvgSize: 100, 100")).remove(0);
    let rows: Vec<_> = image.rows().collect();
    assert_ne!(rows[10], rows[11]);
    assert!(
        rows[50..]
            .iter()
            .all(|row| *row == [shown([0xA3, 0x1C, 0x36]); 100])
    );
}

#[test]
fn a_linked_picture_is_drawn_and_is_an_input() {
    let link = || picture("<image href='a%20b.png' width='20' height='20'/>", "");
    assert_eq!(images(link())[0].get(9, 9), Some(shown([0, 28, 54])));
    assert!(link().inputs.contains(Path::new("art/a b.png")));
}

#[test]
fn a_link_that_cannot_be_followed_is_an_error() {
    for (href, cause) in [
        ("../../secret.png", "outside the project"),
        ("..%2F..%2Fsecret.png", "outside the project"),
        ("/secret.png", "no absolute path"),
        ("file:///secret.png", "no URL"),
        ("https://example.invalid/a.png", "no URL"),
        ("missing.png", "cannot be read"),
        ("../broken.bmp", "cut short"),
        ("a.svg", "yet another drawing|needs the file"),
    ] {
        let error = said(
            &picture(
                &format!("<image href='{href}' width='20' height='20'/>"),
                "",
            ),
            "bad-asset",
        );
        assert!(
            cause.split('|').any(|cause| error.contains(cause)),
            "{href}: {error}"
        );
    }
}

#[test]
fn text_is_drawn_or_its_font_is_named() {
    let text = |font| {
        picture(
            &format!("<text y='18' font-size='20' {font}>H</text>"),
            "Matte: $FFFFFF",
        )
    };
    let looks = ["", "font-family='DejaVu Sans'"]
        .map(|font| images(text(font)).remove(0).values().to_vec());
    assert!(
        looks
            .iter()
            .all(|look| look.iter().filter(|pixel| pixel[3] > 0).count() > 40)
    );
    assert_ne!(looks[0], looks[1]);
    assert!(
        said(&text("font-family='Nonesuch'"), "bad-asset")
            .contains("\"Nonesuch\", which is not installed")
    );
    assert!(
        said(
            &text("font-family='Nonesuch, sans-serif'"),
            "font-substituted"
        )
        .contains("\"Noto Sans\" stands in")
    );
}

#[test]
fn a_drawing_that_is_empty_damaged_or_too_complex_says_so() {
    assert!(
        said(
            &picture("<rect x='30' width='5' height='5'/>", ""),
            "asset-altered"
        )
        .contains("draws nothing")
    );
    assert!(said(&picture("<rect>", ""), "bad-asset").contains("the SVG file is damaged"));
    for content in [
        "<g/>".repeat(50_001),
        "<pattern id='p' width='9000' height='9000' patternUnits='userSpaceOnUse'><rect width='1' height='1'/></pattern>\
         <rect width='9' height='9' fill='url(#p)'/>".to_owned(),
        "<g opacity='.9'>".repeat(99) + "<rect width='5' height='5'/>" + &"</g>".repeat(99),
    ] {
        assert!(said(&picture(&content, ""), "limit-exceeded").contains("simplify it"));
    }
}

#[test]
fn a_shadow_is_drawn_and_too_many_are_refused() {
    let shadows = |count| {
        let shapes = "<rect x='2' y='2' width='14' height='14' filter='url(#f)'/>".repeat(count);
        picture(
            &format!(
                "<filter id='f'><feDropShadow dx='1' dy='1' stdDeviation='.1'/></filter>{shapes}"
            ),
            "SvgSize: 200, 200",
        )
    };
    assert_eq!(images(shadows(1))[0].get(165, 165), Some(shown([0; 3])));
    assert!(said(&shadows(3000), "limit-exceeded").contains("64 megapixels"));
}

#[track_caller]
fn positions(outcome: Outcome) -> Vec<Grid<Rgba>> {
    let positions = Instrument::decode(&first_object(outcome))
        .unwrap()
        .positions()
        .unwrap();
    positions[1..]
        .iter()
        .map(|position| position.to_rgba())
        .collect()
}

/// A white dial, and the same red needle as a drawing and as pixels.
fn gauge_world() -> MemoryWorld {
    let colours = Colours::Direct {
        transparent: Some(Rgb565(0)),
    };
    let is_needle = |x, y| (8..12).contains(&x) && y < 10;
    let pixels = Grid::from_fn(
        Size::new(20, 20),
        |x, y| if is_needle(x, y) { 0xF800 } else { 0 },
    );
    world()
        .with(
            "needle.svg",
            svg("<rect x='8' width='4' height='10' fill='red'/>"),
        )
        .with("needle.png", Bitmap { colours, pixels }.to_png().unwrap())
        .with("dial.bmp", bmp(20, 20))
}

#[test]
fn a_needle_turns_clockwise_about_the_centre_and_is_blended_onto_the_dial() {
    for needle in ["needle.svg", "needle.png"] {
        let found = positions(colour_project(
            gauge_world(),
            &format!("Gauge: 1, <dial.bmp>, <{needle}>, -90, 180, 7"),
        ));
        assert_eq!(found.len(), 7);
        let tips = [(2, 10), (10, 2), (17, 10), (10, 17)];
        for (turn, image) in found.iter().step_by(2).enumerate() {
            for (index, (x, y)) in tips.into_iter().enumerate() {
                let wanted = if index == turn { RED } else { [255; 3] };
                assert_eq!(
                    image.get(x, y),
                    Some(shown(wanted)),
                    "{needle}, turn {turn}"
                );
            }
        }
        let is_pink = |pixel: &Rgba| pixel[0] == 255 && (40..215).contains(&pixel[1]);
        assert!(found[1].values().iter().any(is_pink), "{needle}");
    }
}

#[test]
fn every_dial_of_the_library_takes_every_needle() {
    let parts =
        |prefix| kitc_library::gauge_part_names().filter(move |name| name.starts_with(prefix));
    for (dial, needle) in
        parts("dial").flat_map(|dial| parts("needle").map(move |needle| (dial, needle)))
    {
        let lines = format!(
            "Matte: 0\nSvgColor: $FFFFFF, $FF0000\nSvgSize: 160, 160\nGauge: 1, <{dial}>, <{needle}>, -135, 135, 2"
        );
        let outcome = colour_project(world(), &lines);
        assert_eq!(said(&outcome, "asset-altered"), "");
        for image in positions(outcome) {
            assert_eq!(image.size(), Size::new(160, 160));
            assert!(image.values().contains(&shown(RED)), "{dial} {needle}");
        }
    }
}

#[test]
fn labels_steps_and_angles_change_a_library_dial() {
    let endings = [
        "-90, 90, 2",
        "-90, 99, 2",
        "-90, 90, 2, \"0|5\"",
        "-90, 90, 2, \"0|6\"",
        "-90, 90, 2, \"0|6\", 2",
    ];
    let dials = endings.map(|ending| {
        let outcome = colour_project(
            world(),
            &format!("Gauge: 1, <dial_round.svg>, <needle_line.svg>, {ending}"),
        );
        Instrument::decode(&first_object(outcome))
            .unwrap()
            .images
            .remove(0)
            .frame
            .pixels
    });
    assert!(dials.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
fn a_project_s_own_file_outranks_the_library_s_dial() {
    let world = world().with("dial_arc.svg", svg("<rect width='20' height='20'/>"));
    let lines = "Gauge: 1, <dial_arc.svg>, <needle_line.svg>, 0, 90, 2";
    assert_eq!(
        positions(colour_project(world, lines))[0].size(),
        Size::new(20, 20)
    );
}

#[test]
fn the_new_words_are_still_names_for_constants() {
    let lines = "Matte = 1\nGauge = 2\nSvgSize = 3\nSvgColor = 4\nGauge += 5\nMacro: 1\n#SB Matte, Gauge, SvgSize, SvgColor";
    let compilation = built(colour_project(world(), lines));
    assert!(
        compilation.program.objects[0]
            .bytes
            .windows(4)
            .any(|bytes| bytes == [1, 7, 3, 4])
    );
}
