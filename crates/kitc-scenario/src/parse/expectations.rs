//! What may follow `expect`.

use kitc_compile::Code;
use kitc_device::{Contact, Gauge, Op, Response, args::GaugeValue, quote};

use super::{Form, Values, form};
use crate::step::Expectation;

pub(super) const EXPECTATIONS: &[Form<Expectation>] = &[
    form("touch", "`expect touch START`", |values| {
        code(values, Response::Touch)
    }),
    form("menu", "`expect menu 3`", |values| {
        code(values, Response::Menu)
    }),
    form("bar", "`expect bar 1 100`", |values| {
        gauge(values, Gauge::Bar)
    }),
    form("instrument", "`expect instrument 1 100`", |values| {
        gauge(values, Gauge::Instrument)
    }),
    form("port", "`expect port 254`", |values| {
        code(values, Response::Port)
    }),
    form("matrix", "`expect matrix 3`", |values| {
        code(values, Response::Matrix)
    }),
    form("area", "`expect area down 60 30`", area),
    form("answer", "`expect answer X 5 1`", answer),
    form("hardcopy", "`expect hardcopy 10`, in bytes", |values| {
        let [length] = &values.exactly()?;
        let length = values.number(length, 0..=i32::MAX, "a length")?;
        Some(Expectation::Response(format!("hardcopy {length}")))
    }),
    form("bytes", "`expect bytes \"ok\",13`", |values| {
        let parts = values.at_least(1)?;
        values.script.bytes(&parts).map(Expectation::Bytes)
    }),
    form("nothing", "`expect nothing`", |values| {
        values.end(Expectation::Nothing)
    }),
    form("text", "`expect text \"Too hot\"`", |values| {
        values.text().map(Expectation::Text)
    }),
    form("no", "`expect no text \"Too hot\"`", |values| {
        values.one_of(&["text"])?;
        values.text().map(Expectation::NoText)
    }),
    form("screen", "`expect screen alarm.png`", screen),
    form("outputs", "`expect outputs %00000101`", |values| {
        require_outputs(values)?;
        let levels = values.byte(0..=u8::MAX, "the levels of a port");
        levels.map(Expectation::Outputs)
    }),
    form("output", "`expect output 3 1`", |values| {
        require_outputs(values)?;
        let pin = values.exactly()?;
        values.pin(&pin).map(Expectation::Output)
    }),
    form("buzzer", "`expect buzzer on`", |values| {
        let is_on = values.one_of(&["on", "off"])? == 0;
        values.end(Expectation::Buzzer(is_on))
    }),
    form("backlight", "`expect backlight 40`, in percent", |values| {
        let percent = values.byte(0..=150, "a brightness");
        percent.map(Expectation::Backlight)
    }),
    form("warning", "`expect warning sim-undefined`", warning),
];

impl From<Response> for Expectation {
    fn from(response: Response) -> Self {
        Self::Response(response.to_string())
    }
}

fn code(values: &mut Values, response: fn(u8) -> Response) -> Option<Expectation> {
    Some(response(values.byte(0..=u8::MAX, "a byte")?).into())
}

fn gauge(values: &mut Values, kind: Gauge) -> Option<Expectation> {
    let both = values.exactly()?;
    let [number, value] = both.map(|value| values.number(&value, 0..=u8::MAX, "a byte"));
    let (number, value) = (number?, value?);
    Some(Response::Gauge(kind, GaugeValue { number, value }).into())
}

fn area(values: &mut Values) -> Option<Expectation> {
    let contact = values.one_of(&["down", "drag", "up"])?;
    let contact = [Contact::Down, Contact::Drag, Contact::Up][contact];
    let point = values.exactly()?;
    Some(Response::Area(contact, values.point(&point)?).into())
}

/// Only the answers J, V and W end in text.
fn answer(values: &mut Values) -> Option<Expectation> {
    const LETTERS: [&str; 9] = ["D", "G", "I", "J", "T", "V", "W", "X", "Y"];
    let letter = LETTERS[values.one_of(&LETTERS)?];
    let all = values.all()?;
    let numbers = match letter {
        "J" | "V" => 0,
        "W" => all.len().min(1),
        _ => all.len(),
    };
    let (numbers, text) = all.split_at(numbers);
    let mut line = format!("answer {letter}");
    for number in numbers {
        line += &format!(" {}", values.number(number, 0..=u8::MAX, "a byte")?);
    }
    if !text.is_empty() {
        line += &format!(" {}", quote(&values.script.bytes(text)?));
    }
    Some(Expectation::Response(line))
}

/// By its code, since the words of a message may change.
fn warning(values: &mut Values) -> Option<Expectation> {
    let name = values.rest.text.to_lowercase();
    match Code::from_name(&name).filter(|_| name.starts_with("sim-")) {
        Some(code) => Some(Expectation::Warning(code)),
        None => {
            let message = "the code of one of the simulator's warnings is due here";
            values.fault(Code::Syntax, values.line, message)
        }
    }
}

fn require_outputs(values: &Values) -> Option<()> {
    let writes = values.script.device().command_for(Op::WritePort);
    values.require(writes.is_some(), "outputs")
}

/// `--update` writes this file, so it must lie in the scenario's folder or below.
fn screen(values: &mut Values) -> Option<Expectation> {
    let name = values.rest.text.trim_matches('"');
    let is_plain = |part: &str| {
        let is_odd = |letter: char| letter.is_control() || r#"\:*?"<>|"#.contains(letter);
        !part.is_empty() && !part.starts_with('.') && !part.contains(is_odd)
    };
    let ends_in = |ending| name.to_lowercase().ends_with(ending);
    let message = if !ends_in(".png") {
        "the name of a PNG file is due here"
    } else if !name.split('/').all(is_plain) {
        "a reference picture must lie in the scenario's folder, or in a folder below it"
    } else if ends_in(".actual.png") || ends_in(".diff.png") {
        "a failure writes pictures with such names"
    } else {
        return Some(Expectation::Screen(name.to_owned()));
    };
    values.fault(Code::Syntax, values.line, message)
}
