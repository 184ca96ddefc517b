//! A host that calls the Rust driver as the test says. ../host.rs describes the messages.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::fmt::Debug;
use std::io::{Read, Write, stdin, stdout};

use embedded_hal::delay::DelayNs;
use embedded_io::ErrorKind;
use panel::*;

const NUMBER_COUNT: usize = 16;

struct Message {
    tag: u8,
    number: u32,
    bytes: Vec<u8>,
}

thread_local! {
    static UNTOLD_TIME: Cell<u32> = const { Cell::new(0) };
    static RECEIVED: RefCell<VecDeque<u8>> = RefCell::default();
}

fn receive() -> Message {
    let mut head = [0; 9];
    if stdin().read_exact(&mut head).is_err() {
        std::process::exit(0);
    }
    let long = |at: usize| u32::from_ne_bytes(head[at..at + 4].try_into().unwrap());
    let mut bytes = vec![0; long(5) as usize];
    stdin().read_exact(&mut bytes).unwrap();
    let (tag, number) = (head[0], long(1));
    Message { tag, number, bytes }
}

fn tell(tag: u8, bytes: &[u8]) {
    let head = [UNTOLD_TIME.take(), bytes.len() as u32].map(u32::to_ne_bytes);
    let message = [&[tag], head.as_flattened(), bytes].concat();
    stdout().write_all(&message).unwrap();
    stdout().flush().unwrap();
}

fn exchange(tag: u8, bytes: &[u8]) -> Result<(), ErrorKind> {
    tell(tag, bytes);
    let answer = receive();
    RECEIVED.set(answer.bytes.into());
    (answer.tag == b'B').then_some(()).ok_or(ErrorKind::Other)
}

fn next_byte() -> Option<u8> {
    RECEIVED.with_borrow_mut(VecDeque::pop_front)
}

struct Hardware;

impl DelayNs for Hardware {
    fn delay_ns(&mut self, nanoseconds: u32) {
        UNTOLD_TIME.set(UNTOLD_TIME.get() + nanoseconds / 1000);
    }
}

impl embedded_io::ErrorType for Hardware {
    type Error = ErrorKind;
}

impl embedded_io::Write for Hardware {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, ErrorKind> {
        exchange(b'W', bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> Result<(), ErrorKind> {
        Ok(())
    }
}

impl embedded_io::ReadReady for Hardware {
    fn read_ready(&mut self) -> Result<bool, ErrorKind> {
        if !cfg!(feature = "protocol") && RECEIVED.with_borrow(VecDeque::is_empty) {
            exchange(b'R', &[])?;
        }
        Ok(!RECEIVED.with_borrow(VecDeque::is_empty))
    }
}

impl embedded_io::Read for Hardware {
    fn read(&mut self, bytes: &mut [u8]) -> Result<usize, ErrorKind> {
        bytes[0] = next_byte().expect("a read that would block");
        Ok(1)
    }
}

#[cfg(feature = "protocol")]
mod buses {
    use embedded_hal::{i2c, spi};

    use super::{Hardware, exchange, next_byte};

    impl spi::ErrorType for Hardware {
        type Error = spi::ErrorKind;
    }

    impl spi::SpiDevice for Hardware {
        fn transaction(&mut self, steps: &mut [spi::Operation<u8>]) -> Result<(), Self::Error> {
            match steps {
                [spi::Operation::Write(bytes)] => exchange(b'W', bytes).unwrap(),
                [spi::Operation::TransferInPlace([byte @ 0xFF])] => {
                    exchange(b'R', &[]).unwrap();
                    *byte = next_byte().unwrap();
                }
                _ => panic!("an unexpected transaction"),
            }
            Ok(())
        }
    }

    impl i2c::ErrorType for Hardware {
        type Error = i2c::ErrorKind;
    }

    impl i2c::I2c for Hardware {
        fn transaction(&mut self, at: u8, steps: &mut [i2c::Operation]) -> Result<(), Self::Error> {
            let silent = i2c::ErrorKind::NoAcknowledge(i2c::NoAcknowledgeSource::Address);
            match (at, steps) {
                (0x6F, [i2c::Operation::Write(bytes)]) => exchange(b'W', bytes).unwrap(),
                (0x6F, [i2c::Operation::Read([byte])]) => {
                    exchange(b'R', &[]).unwrap();
                    *byte = next_byte().ok_or(silent)?;
                }
                _ => panic!("an unexpected transaction"),
            }
            Ok(())
        }
    }
}

fn command(
    display: &mut Display<Serial<Hardware, Hardware>>,
    call: &Message,
) -> Result<(), Error<ErrorKind>> {
    let (numbers, tail) = call.bytes.split_at(4 * NUMBER_COUNT);
    let n = numbers.as_chunks().0.iter().copied();
    let n: Vec<u32> = n.map(u32::from_ne_bytes).collect();
    let text = String::from_utf8_lossy(tail);
    let text = text.strip_suffix('\0').unwrap_or_default();
    include!("calls.inc")
}

fn describe<E: Debug>(result: Result<impl Debug, Error<E>>) -> String {
    match result {
        Ok(value) => format!("{value:?}").replace("()", "Ok"),
        Err(Error::Port(_)) => "Port".to_owned(),
        Err(error) => format!("{error:?}"),
    }
}

#[cfg(feature = "protocol")]
fn update<P: Port>(display: &mut Display<P>, call: &Message) -> Result<(), Error<P::Error>> {
    let mut reads = 0..call.number;
    display.update(
        |offset, bytes: &mut [u8]| {
            reads.next().is_some() && UploadFile::read(&mut &call.bytes[..], offset, bytes)
        },
        |done, total| tell(b'G', [done, total].map(u32::to_ne_bytes).as_flattened()),
    )
}

/// Returns the message that starts the host again.
fn serve<P: Port<Error: Debug>>(
    port: P,
    command: impl Fn(&mut Display<P>, &Message) -> Result<(), Error<P::Error>>,
) -> Message {
    let display = &mut Display::new(port);
    RECEIVED.take();
    tell(b'=', b"Ok");
    loop {
        let call = receive();
        let result = match call.tag {
            b'N' => return call,
            b'F' => describe(display.flush()),
            b'R' => describe(display.raw_commands(&call.bytes)),
            b'C' => describe(command(display, &call)),
            b'P' => display.poll().transpose().map_or("None".into(), describe),
            #[cfg(feature = "protocol")]
            b'S' => describe(display.select(call.number as u8)),
            #[cfg(feature = "protocol")]
            b'D' => describe(display.deselect(call.number as u8)),
            #[cfg(feature = "protocol")]
            b'I' => describe(display.is_current()),
            #[cfg(feature = "protocol")]
            b'U' => describe(update(display, &call)),
            _ => panic!("an unknown call"),
        };
        tell(b'=', result.as_bytes());
    }
}

fn main() {
    let mut start = receive();
    loop {
        start = match start.bytes[0] {
            #[cfg(feature = "protocol")]
            1 => serve(Spi::new(Hardware, Hardware, start.number), |_, _| panic!()),
            #[cfg(feature = "protocol")]
            2 => serve(
                I2c::new(Hardware, Hardware, start.number, 0x6F),
                |_, _| panic!(),
            ),
            _ => serve(Serial::new(Hardware, Hardware), command),
        };
    }
}
