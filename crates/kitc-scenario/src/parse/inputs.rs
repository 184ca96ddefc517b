//! The steps, and how those that act on the display are written.

use kitc_compile::Code;
use kitc_device::{Kind, MacroKind, Op, Page};
use kitc_sim::{Instruction, Stimulus, full_scale_millivolts};
use kitc_syntax::Expr;

use super::expectations::EXPECTATIONS;
use super::{Form, Values, choose, form, parse_seconds};
use crate::step::{Input, Step, Target};

pub(super) const STEPS: &[Form<Step>] = &[
    form("touch", "`touch \"Start\"` or `touch 60,30`", |values| {
        Some(Step::Input(Input::Touch(target(values)?)))
    }),
    form("press", "`press \"Start\"` or `press 60,30`", |values| {
        Some(Step::Input(Input::Press(target(values)?)))
    }),
    form("move", "`move 60,30`", |values| {
        let point = values.exactly()?;
        Some(Stimulus::TouchDrag(values.point(&point)?).into())
    }),
    form("release", "`release`", |values| {
        values.end(Stimulus::TouchUp.into())
    }),
    form("drag", "`drag 20,115 210,115`", drag),
    form("host", "`host #MN Alarm`", host),
    form("macro", "`macro Alarm`", run_macro),
    form("page", "`page 1`", |values| {
        let pages = values.script.device().pages;
        values.require(pages > 1, "pages")?;
        Some(Stimulus::Page(Page::new(values.byte(0..=pages - 1, "a page")?)?).into())
    }),
    form("port", "`port %11111110` or `port 1 0`", port),
    form("analog", "`analog 1 2500`, in millivolts", analog),
    form("matrix", "`matrix 3`, and `matrix 0` to let go", |values| {
        let key = values.byte(0..=u8::MAX, "a key")?;
        Some(Stimulus::MatrixKey((key != 0).then_some(key)).into())
    }),
    form("reset", "`reset`", |values| {
        values.end(Stimulus::Reset.into())
    }),
    form("wake", "`wake`", |values| values.end(Stimulus::Wake.into())),
    form("wait", "`wait 1.5`", wait),
    form("expect", "", |values| {
        choose(values, EXPECTATIONS, "expectation").map(Step::Expect)
    }),
];

impl From<Stimulus> for Step {
    fn from(stimulus: Stimulus) -> Self {
        Self::Input(Input::Stimulus(stimulus))
    }
}

fn target(values: &mut Values) -> Option<Target> {
    if values.all()?.iter().any(Expr::is_text) {
        return values.text().map(Target::Label);
    }
    let point = values.exactly()?;
    values.point(&point).map(Target::Point)
}

fn drag(values: &mut Values) -> Option<Step> {
    let all = values.at_least(4)?;
    let ([first, others @ ..], []) = all.as_chunks() else {
        return values.wrong_count(all.len());
    };
    let first = values.point(first)?;
    let others = others.iter().map(|point| values.point(point));
    let others = others.collect::<Option<_>>()?;
    Some(Step::Input(Input::Drag(first, others)))
}

fn host(values: &mut Values) -> Option<Step> {
    if values.rest.text.is_empty() {
        return values.wrong_count(0);
    }
    let bytes = values.script.host_line(values.rest)?;
    let (instructions, length) = Instruction::read_all(values.script.device(), &bytes);
    if length < bytes.len() {
        let message = "these bytes end in the middle of a command";
        return values.fault(Code::Syntax, values.rest.span(), message);
    }
    Some(Step::Input(Input::Host(instructions)))
}

/// A directive before the number names another kind of macro.
fn run_macro(values: &mut Values) -> Option<Step> {
    let (device, start) = (values.script.device(), values.rest);
    let word = values.word().text;
    let is_named = |kind: &MacroKind| Kind::Macro(*kind).directive().eq_ignore_ascii_case(word);
    let kind = MacroKind::ALL.into_iter().find(is_named);
    if kind.is_none() {
        values.rest = start;
    }
    let kind = kind.unwrap_or(MacroKind::Normal);
    let stored = Kind::Macro(kind);
    values.require(device.stores(stored), &format!("{stored}s"))?;
    let number = match kind.is_system() {
        true => values.end(0)?,
        false => values.byte(0..=u8::MAX, "a macro")?,
    };
    Some(Stimulus::Macro(kind, number).into())
}

fn port(values: &mut Values) -> Option<Step> {
    let reads = values.script.device().command_for(Op::ReadPort);
    values.require(reads.is_some(), "digital inputs")?;
    match <[Expr; 2]>::try_from(values.all()?) {
        Ok(pin) => Some(Step::Input(Input::Pin(values.pin(&pin)?))),
        Err(_) => Some(Stimulus::Port(values.byte(0..=u8::MAX, "the levels of a port")?).into()),
    }
}

fn analog(values: &mut Values) -> Option<Step> {
    let most = full_scale_millivolts(values.script.device());
    values.require(most.is_some(), "analogue inputs")?;
    let [channel, voltage] = &values.exactly()?;
    let channel: usize = values.number(channel, 1..=2, "an analogue input")?;
    let voltage = values.number(voltage, 0..=most?, "a voltage in millivolts")?;
    Some(Step::Input(Input::Voltage(channel - 1, voltage)))
}

fn wait(values: &mut Values) -> Option<Step> {
    match parse_seconds(values.rest.text) {
        Ok(time) => Some(Step::Wait(time)),
        Err(hint) => {
            let message = "this is no time to wait";
            values
                .script
                .error(Code::ValueDoesNotFit, values.line, message, hint)
        }
    }
}
