//! Packets, a full buffer, lost answers, and the pauses of the buses.

use std::time::Duration;

use crate::host::{Bus, Host};
use crate::project::{EDIP240, KIT, LANGUAGES, PLUG, TFT, in_both};
use crate::wire::{ACK, DC1, DC2, NAK, Wire, packet};

#[test]
fn a_packet_holds_as_many_whole_commands_as_fit() {
    for (project, lengths) in [(&*EDIP240, &[63, 63, 63, 63, 48][..]), (&*TFT, &[255, 45])] {
        for language in LANGUAGES {
            let mut host = Host::new(project, language, Wire::to([project.loaded()]));
            for _ in 0..100 {
                assert_eq!(host.command("DI", &[], b""), "Ok");
            }
            assert_eq!(host.flush(), "Ok");
            let packets = host.wire.data_packets();
            assert_eq!(Vec::from_iter(packets.iter().map(|one| one.len())), lengths);
        }
    }
}

#[test]
fn a_full_buffer_is_waited_for_and_nothing_is_lost() {
    for language in LANGUAGES {
        let mut host = Host::new(&EDIP240, language, Wire::to([EDIP240.loaded()]));
        host.command("X", &[20], b"");
        for _ in 0..100 {
            assert_eq!(host.command("SB", &[], b"x"), "Ok");
        }
        assert_eq!(host.flush(), "Ok");
        assert!(host.wire.now >= Duration::from_secs(2));
        assert_eq!(host.events().concat().matches("120").count(), 100);
    }
}

#[test]
fn a_call_ends_when_the_display_is_silent_or_stays_busy() {
    let busy = |request: &[u8]| match request[0] {
        DC1 => vec![NAK],
        _ => [vec![ACK], packet(DC2, &[0, 0])].concat(),
    };
    for language in LANGUAGES {
        let mut host = Host::new(&EDIP240, language, Wire::answering(busy));
        host.raw(b"\x1bDL");
        assert_eq!(host.flush(), "Busy");
        assert_eq!(host.wire.now.as_secs(), 10);

        type Call = fn(&mut Host) -> String;
        let calls: [(Call, u64); 3] = [(Host::poll, 6), (Host::is_current, 19), (Host::update, 19)];
        for (call, seconds) in calls {
            host.wire = Wire::to([]);
            assert_eq!(call(&mut host), "NoAnswer");
            assert_eq!(host.wire.now.as_secs(), seconds);
        }
        host.wire.writes_left = Some(0);
        assert_eq!(host.poll(), "Port");
    }
}

#[test]
fn a_damaged_packet_is_sent_again_but_one_in_doubt_is_not() {
    for language in LANGUAGES {
        let mut host = Host::new(&EDIP240, language, Wire::to([EDIP240.loaded()]));
        let mut damage = [1].into_iter();
        host.wire.change_packet = Box::new(move |bytes| bytes[2] ^= damage.next().unwrap_or(0));
        host.command("SB", &[], b"1");
        assert_eq!(host.flush(), "Ok");
        host.wire.lose_ack(0);
        host.command("SB", &[], b"2");
        assert_eq!(host.flush(), "NoAnswer");
        host.command("SB", &[], b"3");
        assert_eq!(host.events(), ["Bytes([49, 50, 51])"]);
    }
}

#[test]
fn a_long_command_that_breaks_off_does_not_swallow_the_next() {
    // Its rows would be commands if they were taken for any.
    let picture = [&[64, 25][..], &b"\x1bSB\x01!".repeat(40)].concat();
    for (language, lost) in LANGUAGES
        .into_iter()
        .flat_map(|one| (0..4).map(move |at| (one, at)))
    {
        let mut host = Host::new(&EDIP240, language, Wire::to([EDIP240.loaded()]));
        host.wire.lose_ack(lost);
        assert_eq!(host.command("UL", &[0, 0], &picture), "NoAnswer");
        host.flush();
        host.command("SB", &[], b"1");
        assert_eq!(host.events(), ["Bytes([49])"]);
    }
}

#[test]
fn the_buses_get_the_pauses_of_the_datasheets() {
    let cases = [
        (&*EDIP240, Bus::Spi, 100_000, 6),
        (&*EDIP240, Bus::I2c, 100_000, 6),
        (&*TFT, Bus::Spi, 200_000, 6),
        (&*PLUG, Bus::Spi, 1_000_000, 50),
        (&*PLUG, Bus::I2c, 400_000, 50),
    ];
    for (project, bus, steady_clock, read_pause) in cases {
        for (language, clock) in LANGUAGES
            .into_iter()
            .flat_map(|one| [(one, steady_clock), (one, steady_clock + 1)])
        {
            let mut host = Host::new(project, language, Wire::to([project.loaded()]));
            host.restart_on(bus, clock);
            // Inside a reply, the levels of an idle bus are data.
            host.raw(b"\x1bSB\x02\xFF\x00");
            assert_eq!(host.flush(), "Ok");
            let least = |pauses: &[Duration]| pauses.iter().min().unwrap().as_micros();
            if clock == steady_clock {
                assert_eq!(host.wire.written.len(), 1);
            } else {
                assert_eq!(host.wire.written.len(), 9);
                assert!(least(&host.wire.write_pauses[1..]) >= 100);
            }
            assert_eq!(host.events(), ["Bytes([255, 0])"]);
            assert!(least(&host.wire.read_pauses) >= read_pause);
        }
    }
}

#[test]
fn the_kits_small_buffer_is_given_time() {
    for (project, language) in in_both(&KIT) {
        let mut host = Host::new(project, language, Wire::to([project.loaded()]));
        host.command("ZL", &[0, 0], &[b'x'; 30]);
        let lengths = Vec::from_iter(host.wire.written.iter().map(Vec::len));
        assert_eq!(lengths, [16, 16, 4]);
        assert_eq!(host.command("ZL", &[0, 0], &[b'x'; 40]), "BadArgument");
        let pauses = &host.wire.write_pauses[1..];
        assert!(pauses.iter().all(|pause| pause.as_millis() >= 8));
    }
}
