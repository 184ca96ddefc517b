//! Several displays on RS-485.

use kitc_sim::VirtualDisplay;

use crate::host::Host;
use crate::project::{EDIP240, LANGUAGES, Language};
use crate::wire::Wire;

fn bus(language: Language, addresses: &[u8]) -> Host {
    let display = |&address: &u8| {
        EDIP240.blank(|config| (config.address, config.draws_progress) = (address, true))
    };
    Host::new(&EDIP240, language, Wire::to(addresses.iter().map(display)))
}

/// Which displays run a command from the host.
fn heard(host: &mut Host) -> Vec<bool> {
    let screens = |host: &Host| {
        let displays = host.wire.displays.iter();
        Vec::from_iter(displays.map(|one| one.machine().screen()))
    };
    let before = screens(host);
    host.raw(b"\x1bTA\x1bDI");
    host.flush();
    let pairs = before.into_iter().zip(screens(host));
    pairs.map(|(before, after)| before != after).collect()
}

#[track_caller]
fn assert_only_the_first_is_updated(host: &mut Host) {
    assert_eq!(host.update(), "Ok");
    assert!(EDIP240.is_in(&host.wire.displays[0]) && host.wire.is_left_running());
    let is_untouched = |one: &VirtualDisplay| one.starts() == 1 && one.dump().is_empty();
    assert!(host.wire.displays[1..].iter().all(is_untouched));
    let heard = heard(host);
    assert!(heard[0] && !heard[1..].contains(&true), "{heard:?}");
}

#[test]
fn only_the_selected_display_gets_commands() {
    for language in LANGUAGES {
        let host = &mut bus(language, &[3, 5, 7]);
        assert_eq!(heard(host), [false, false, true]);
        assert_eq!(host.select(3), "Ok");
        assert_eq!(heard(host), [true, false, false]);
        assert_eq!(host.select(5), "Ok");
        assert_eq!(heard(host), [false, true, false]);
        assert_eq!(host.deselect(5), "Ok");
        assert_eq!(heard(host), [false; 3]);
        assert_eq!(host.select(4), "NoAnswer");
        assert_eq!(host.update(), "NoAnswer");
        assert!(host.wire.displays.iter().all(|one| one.dump().is_empty()));
    }
}

#[test]
fn an_update_spares_a_display_that_was_left_selected() {
    for language in LANGUAGES {
        let host = &mut bus(language, &[3, 5, 7]);
        host.select(5);
        host.restart();
        host.select(3);
        assert_only_the_first_is_updated(host);
    }
}

#[test]
fn an_update_follows_the_display_to_the_projects_address() {
    for language in LANGUAGES {
        let host = &mut bus(language, &[0, 7]);
        host.select(0);
        assert_only_the_first_is_updated(host);
        assert_eq!(host.wire.display().machine().address(), Some(12));
    }
}

#[test]
fn a_display_at_a_possible_new_address_is_not_taken_for_the_updated_one() {
    for language in LANGUAGES {
        let host = &mut bus(language, &[3, 0, 12]);
        host.select(3);
        assert_only_the_first_is_updated(host);

        // The display moves to an address that is taken, so it cannot be told from the other.
        let host = &mut bus(language, &[0, 12]);
        host.select(0);
        assert_eq!(host.update(), "NoAnswer");
        assert_eq!(host.wire.displays[1].starts(), 1);
    }
}
