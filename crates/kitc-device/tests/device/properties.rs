//! Encoding and decoding are inverses, for every command of every display.

use kitc_device::{Call, Device, Item, Orientation, Param, PictureFormat, Value, ValueRef, Wire};
use proptest::{
    collection::vec,
    prelude::*,
    sample::select,
    strategy::Union,
    test_runner::{Config, RngAlgorithm, TestCaseResult, TestRng, TestRunner},
};

fn check<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value) -> TestCaseResult) {
    let config = Config {
        cases,
        failure_persistence: None,
        ..Config::default()
    };
    let seeded = TestRng::deterministic_rng(RngAlgorithm::XorShift);
    if let Err(failure) = TestRunner::new_with_rng(config, seeded).run(&strategy, test) {
        panic!("{failure}");
    }
}

fn picture(format: PictureFormat, width: u8, height: u8) -> Vec<u8> {
    let (header, pixels) = match format {
        PictureFormat::Blh => (vec![width, height], width.div_ceil(8) * height),
        PictureFormat::Blv => (vec![width, height], width * height.div_ceil(8)),
        PictureFormat::G16 => {
            let size = [width, 0, height, 0];
            let header = [b"G16\x01\0\0\0\0\x03\0\0", &size[..], &size, &[30, 0, 0, 0]];
            (header.concat(), width.div_ceil(8) * height)
        }
    };
    [header, vec![0x1B; pixels.into()]].concat()
}

/// Any value that the datasheet allows.
fn value(param: &Param) -> BoxedStrategy<Value> {
    let number = Union::new(param.range(Orientation::Unknown).spans().to_vec());
    let bytes =
        |byte: BoxedStrategy<u8>, lengths| vec(byte, lengths).prop_map(Value::Bytes).boxed();
    let character = (b'$'..=255).boxed();
    match param.wire {
        Wire::Byte | Wire::Word | Wire::Long => number.prop_map(Value::Number).boxed(),
        Wire::Text { .. } | Wire::OpenText => bytes(character, 0..=30),
        Wire::CountedBytes { most } => bytes(any::<u8>().boxed(), 1..=most),
        Wire::FixedBytes(count) => bytes((0..=100u8).boxed(), count..=count),
        Wire::CountedWords => vec(number, 1..=255).prop_map(Value::Numbers).boxed(),
        Wire::Picture(format) => (1..20u8, 1..12u8)
            .prop_map(move |(width, height)| Value::Bytes(picture(format, width, height)))
            .boxed(),
    }
}

/// The call as a host would type it.
fn in_ascii_mode(call: &Call) -> Vec<u8> {
    let number = |number: &i32| format!("{number},").into_bytes();
    let count = |count: usize| number(&(count as i32));
    let values = call
        .args()
        .flat_map(|(param, value)| match (value, param.wire) {
            (ValueRef::Number(value), _) => number(&value),
            (ValueRef::Numbers(list), _) => {
                [count(list.len()), list.iter().flat_map(number).collect()].concat()
            }
            (ValueRef::Bytes(list), Wire::FixedBytes(_)) => list
                .iter()
                .flat_map(|byte| number(&(*byte).into()))
                .collect(),
            (ValueRef::Bytes(data), Wire::CountedBytes { .. }) => {
                [&count(data.len())[..], data].concat()
            }
            (ValueRef::Bytes(text), Wire::Text { .. }) => [text, &b"\r"[..]].concat(),
            (ValueRef::Bytes(bytes), _) => bytes.to_vec(),
        });
    format!("#{}", call.command.letters)
        .bytes()
        .chain(values)
        .collect()
}

fn round_trip(device: &Device, call: &Call) -> TestCaseResult {
    let binary = call.encode()?;
    prop_assert_eq!(
        device.decode_macro(&binary.repeat(2))?,
        [call.clone(), call.clone()]
    );
    let ascii = device.has_ascii_mode().then(|| in_ascii_mode(call));
    let is_open = call.args().any(|(param, _)| param.wire == Wire::OpenText);
    for bytes in [binary].into_iter().chain(ascii) {
        let stream = [&bytes[..], b"\x1bDL"].concat();
        let decoded = device
            .decode(&stream)
            .map(|decoded| (decoded.item, decoded.length));
        prop_assert_eq!(decoded, Some((Item::Call(call.clone()), bytes.len())));
        for cut in [1, bytes.len() / 2, bytes.len() - 1] {
            prop_assert!(
                is_open || device.decode(&bytes[..cut]).is_none(),
                "{device} {call} at {cut}"
            );
        }
    }
    Ok(())
}

#[test]
fn every_command_survives_encoding_and_decoding() {
    for device in Device::all() {
        for command in device.commands() {
            let values: Vec<_> = command.params.iter().map(value).collect();
            check(6, values, |values| {
                round_trip(device, &command.call(values))
            });
        }
    }
}

#[test]
fn every_command_survives_typing_its_values() {
    for device in Device::all() {
        for command in device.commands() {
            let values: Vec<_> = command.params.iter().map(value).collect();
            check(6, values, |values| {
                let call = command.call(values);
                let again = call.action().and_then(|action| device.call(action));
                // The KIT has two commands for a hardcopy.
                let again = again.map(|again| {
                    (
                        again.op(),
                        again.values().map(Value::from).collect::<Vec<_>>(),
                    )
                });
                prop_assert_eq!(
                    again,
                    Some((call.op(), call.values().map(Value::from).collect()))
                );
                Ok(())
            });
        }
    }
}

/// A command's start and then bytes that are apt to mean something.
fn near_miss() -> impl Strategy<Value = (&'static Device, Vec<u8>)> {
    let special = select(&b"\x1b#&EDXWJ$,\0\x01\x02\r019\xff"[..]);
    let tail = vec(prop_oneof![3 => special, 1 => any::<u8>()], 0..40);
    let start = (select(&b"\x1b#"[..]), any::<prop::sample::Index>());
    (select(Device::all()), start, tail).prop_map(|(device, (escape, index), tail)| {
        let letters = index.get(device.commands()).letters.as_bytes();
        (device, [&[escape], letters, &tail].concat())
    })
}

#[test]
fn any_bytes_decode_without_panic_and_what_decodes_encodes_again() {
    check(4000, near_miss(), |(device, bytes)| {
        let mut rest = &bytes[..];
        while let Some(decoded) = device.decode(rest) {
            prop_assert!((1..=rest.len()).contains(&decoded.length));
            let (item, after) = rest.split_at(decoded.length);
            if let Item::Call(call) = decoded.item {
                call.encode()?;
            }
            if let Ok(calls) = device.decode_macro(item) {
                let encoded: Result<Vec<_>, _> = calls.iter().map(Call::encode).collect();
                prop_assert_eq!(encoded?.concat(), item);
            }
            rest = after;
        }
        Ok(())
    });
}

#[test]
fn a_damaged_g16_header_is_measured_without_panic() {
    let whole = PictureFormat::G16.stored_data(&picture(PictureFormat::G16, 16, 8));
    check(2000, vec((10..whole.len(), any::<u8>()), 1..6), |damage| {
        let mut bytes = whole.clone();
        damage
            .iter()
            .for_each(|(index, byte)| bytes[*index] = *byte);
        if let Some(decoded) = kitc_device::EDIPTFT43.decode(&bytes) {
            prop_assert!(decoded.length <= bytes.len());
        }
        Ok(())
    });
}
