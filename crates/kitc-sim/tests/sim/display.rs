//! The virtual display's side of the protocol, in the datasheets' own bytes.

use std::time::Duration;

use kitc_device::{Device, EDIP240, KIT129, PLUGL128};
use kitc_sim::{DisplayConfig, VirtualDisplay};

const ACK: u8 = 0x06;
const NAK: u8 = 0x15;

pub fn packet(start: u8, body: &[u8]) -> Vec<u8> {
    let bytes = [&[start, body.len() as u8], body].concat();
    let sum = bytes.iter().map(|&byte| u32::from(byte)).sum::<u32>();
    [bytes, vec![sum as u8]].concat()
}

fn acked(start: u8, body: &[u8]) -> Vec<u8> {
    [vec![ACK], packet(start, body)].concat()
}

struct Host(VirtualDisplay);

impl Host {
    fn of(device: &'static Device) -> Self {
        Self(VirtualDisplay::new(DisplayConfig::new(device)))
    }

    fn raw(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.0.receive(bytes);
        self.0.take_output()
    }

    fn data(&mut self, commands: &[u8]) -> Vec<u8> {
        self.raw(&packet(0x11, commands))
    }

    fn request(&mut self, body: &[u8]) -> Vec<u8> {
        self.raw(&packet(0x12, body))
    }
}

#[test]
fn the_datasheets_packet_draws_its_line_and_a_damaged_one_nothing() {
    let mut host = Host::of(&EDIP240);
    let example = b"\x11\x0A\x1BDL\x1BGD\x00\x00\xEF\x7F\xDA";
    let blank = host.0.machine().screen();
    assert_eq!(host.raw(&[&example[..12], b"\xDB"].concat()), [NAK]);
    assert_eq!(host.0.machine().screen(), blank);
    assert_eq!(host.raw(example), [ACK]);
    assert_ne!(
        host.0.machine().screen().pixel(239, 127),
        blank.pixel(239, 127)
    );
}

#[test]
fn half_a_packet_is_dropped_after_the_timeout_that_d_sets() {
    let mut host = Host::of(&EDIP240);
    assert_eq!(host.request(b"P"), acked(0x12, &[64, 64, 200]));
    assert_eq!(host.request(b"D\x02\x0A"), [ACK]);
    for (wait, answer) in [(90, vec![NAK]), (100, acked(0x12, &[64, 2, 10]))] {
        host.raw(b"\x11\x03");
        host.0.advance(Duration::from_millis(wait));
        assert_eq!(host.request(b"P"), answer);
    }
}

#[test]
fn the_send_buffer_is_counted_fetched_in_parts_and_repeated() {
    let mut host = Host::of(&EDIP240);
    host.request(b"D\x02\xC8");
    host.data(b"\x1BSB\x03abc");
    assert_eq!(host.request(b"I"), acked(0x12, &[3, 255]));
    for (request, answer) in [(b"S", "ab"), (b"R", "ab"), (b"S", "c"), (b"S", "")] {
        assert_eq!(host.request(request), acked(0x11, answer.as_bytes()));
    }
}

#[test]
fn a_wait_fills_the_receive_buffer_until_packets_are_refused() {
    let mut host = Host::of(&EDIP240);
    assert_eq!(host.data(&[0; 65]), [NAK]);
    host.data(b"\x1BX\x0A");
    let answers: Vec<_> = (0..5).flat_map(|_| host.data(&[0; 60])).collect();
    assert_eq!(answers, [ACK, ACK, ACK, ACK, NAK]);
    assert_eq!(host.request(b"I"), acked(0x12, &[0, 16]));
    host.0.advance(Duration::from_secs(1));
    assert_eq!(host.request(b"I"), acked(0x12, &[0, 255]));
}

#[test]
fn a_kit_loses_what_does_not_fit_its_16_bytes() {
    let mut host = Host::of(&KIT129);
    host.raw(b"\x1BX\x01");
    host.raw(&b"\x1BS\x01a".repeat(5));
    assert_eq!(host.0.room(), 0);
    host.0.advance(Duration::from_secs(1));
    assert_eq!(host.0.take_output(), b"aaaa");
}

#[test]
fn only_a_plug_knows_the_plugs_requests() {
    for request in [b"G\x01", b"C\xFF", b"B\x02"] {
        assert_eq!(Host::of(&EDIP240).request(request), [NAK]);
        assert_eq!(Host::of(&PLUGL128).request(request)[0], ACK);
    }
    let mut host = Host::of(&PLUGL128);
    let starts = host.0.starts();
    host.request(b"B\x00");
    host.0.advance(Duration::from_secs(1));
    assert_eq!(host.0.starts(), starts + 1);
}

#[test]
fn random_commands_get_at_most_an_ack_or_a_nak() {
    let mut rng = fastrand::Rng::with_seed(1);
    let alphabet = b"\x1B\x1B&&EDXWJ#TP$,;SIVKA\0\0\x01\xFF";
    for &device in Device::all()
        .iter()
        .filter(|device| device.packet_size.is_some())
    {
        let mut host = Host::of(device);
        for _ in 0..100 {
            let commands: Vec<u8> = (0..rng.usize(..40))
                .map(|_| alphabet[rng.usize(..alphabet.len())])
                .collect();
            let answer = host.data(&commands);
            assert!(matches!(answer[..], [] | [ACK] | [NAK]), "{answer:?}");
            host.0.advance(Duration::from_millis(rng.u64(..200)));
        }
    }
}

#[test]
fn the_saved_brightness_outlasts_a_restart() {
    let mut host = Host::of(&kitc_device::EDIPTFT43);
    host.data(b"#YZ0;#YH20;#Y@#YH90;");
    host.0.advance(Duration::from_secs(1));
    assert_eq!(host.0.machine().outputs().backlight, 90);
    host.0.load_dump(&[]);
    host.0.advance(Duration::from_secs(1));
    assert_eq!(host.0.machine().outputs().backlight, 20);
}

#[test]
fn bytes_after_a_request_are_ignored() {
    let mut host = Host::of(&EDIP240);
    host.data(b"\x1bSB\x02ok");
    assert_eq!(host.raw(b"\x12\x02S\x0D\x74"), b"\x06\x11\x02ok\xED");
    for request in [&b"I"[..], b"P", b"R", b"D\x40\xC8", b"AS\x07"] {
        let plain = host.request(request);
        assert_eq!(plain[0], ACK);
        assert_eq!(host.request(&[request, b"\r"].concat()), plain);
    }
    assert_eq!(host.request(b"D\x40"), [NAK]);
}
