//! Whole projects, played in this process.

use std::time::Duration;

use kitc_device::{Device, Item, Kind};
use kitc_link::UploadFile;
use kitc_play::{Limit, Player};
use kitc_sim::Machine;

use crate::generated;
use crate::streams::{EXAMPLES, flashed, playable};

fn pump(player: &mut Player, display: &mut Machine) {
    loop {
        player.receive(&display.take_sent());
        match &player.commands(display.now())[..] {
            [] => return,
            commands => display.receive(commands),
        }
    }
}

#[test]
fn each_example_looks_as_if_it_were_stored_wherever_touches_lead() {
    for (folder, device) in EXAMPLES {
        let sandbox = playable(folder);
        let (mut stored, mut played) = (flashed(&sandbox), Machine::blank(device));
        let program = UploadFile::parse(sandbox.read("built"))
            .unwrap()
            .program()
            .unwrap();
        let mut player = Player::new(&program, None);
        pump(&mut player, &mut played);

        let (mut touched, mut screens) = (Vec::new(), Vec::new());
        for step in 0..36 {
            // What has been touched least, and of that the last, since tabs come first.
            let count = |rect| touched.iter().filter(|other| **other == rect).count();
            let rects = stored.touch_areas().into_iter().rev().map(|area| area.rect);
            let rect = rects.min_by_key(|rect| count(*rect)).unwrap();
            touched.push(rect);
            let acts: [&dyn Fn(&mut Machine); 3] = [
                &|machine| machine.touch_down(rect.centre()),
                &Machine::touch_up,
                &|machine| machine.advance(Duration::from_millis(200)),
            ];
            for act in acts {
                act(&mut stored);
                act(&mut played);
                pump(&mut player, &mut played);
            }
            let screen = stored.screen();
            assert!(
                played.screen() == screen,
                "{folder}, touch {step}: {rect:?}"
            );
            if !screens.contains(&screen) {
                screens.push(screen);
            }
        }
        assert!(screens.len() >= 4, "{folder}");
        assert_eq!(played.take_reports(), []);
        for notice in player.take_notices() {
            assert!(
                matches!(notice.limit, Limit::StoredMacros | Limit::BareCodes),
                "{notice}"
            );
        }
    }
}

/// Every command of every display, with wild values and raw bytes.
#[test]
fn random_projects_flatten_to_whole_commands_that_name_no_stored_macro_or_picture() {
    for (device, seed) in Device::all()
        .iter()
        .flat_map(|device| (0..3).map(move |seed| (*device, seed)))
    {
        let world = generated::project(device, seed);
        let outcome = kitc_compile::compile(&world, generated::MAIN.as_ref(), &Default::default());
        let mut program = outcome.compilation.unwrap().program;
        let macros = program
            .stored()
            .filter(|object| matches!(object.id.kind, Kind::Macro(_)));
        let all: Vec<u8> = macros.flat_map(|object| object.bytes.clone()).collect();
        let mut pieces: Vec<_> = kitc_play::streams(&program)
            .into_iter()
            .flat_map(|flat| flat.streams)
            .map(|stream| stream.bytes)
            .collect();

        program.objects.push(kitc_link::Object {
            id: device.power_on_macro(),
            bytes: all,
        });
        let mut player = kitc_play::Player::new(&program, None);
        let mut noise = fastrand::Rng::with_seed(seed);
        for second in 0..300 {
            pieces.push(player.commands(Duration::from_secs(second)));
            player.receive(&[
                27,
                b"ANPMHB"[noise.usize(..6)],
                noise.u8(..4),
                noise.u8(..3),
                noise.u8(..),
            ]);
        }
        assert!(pieces.concat().len() > 300, "{device}");
        for piece in &pieces {
            let mut rest = &piece[..];
            while !rest.is_empty() {
                let decoded = device.decode(rest).unwrap();
                match decoded.item {
                    Item::Call(call) => {
                        let is_standard =
                            |kind| matches!(kind, Kind::Font | Kind::Pattern | Kind::Border);
                        assert!(
                            call.objects().iter().all(|id| is_standard(id.kind)),
                            "{device}: {call}"
                        );
                    }
                    Item::Terminal(_) => {}
                    item => panic!("{device}: {item:?}"),
                }
                rest = &rest[decoded.length..];
            }
        }
    }
}
