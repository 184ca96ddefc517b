//! What the page can do to the display. `Action` in `page/server.js` is the other side.

use kitc_device::{Kind, MacroKind, Page};
use kitc_sim::{Point, VirtualDisplay};
use serde::Deserialize;

use super::view::Hardware;

/// Points are in the upright screen's pixels. Inputs, channels and keys count from 1.
#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "kebab-case")]
pub enum Action {
    TouchDown {
        x: i16,
        y: i16,
    },
    TouchDrag {
        x: i16,
        y: i16,
    },
    TouchUp,
    Input {
        number: u8,
        high: bool,
    },
    Analog {
        channel: usize,
        millivolts: u16,
    },
    KeyDown {
        key: u8,
    },
    KeyUp,
    /// The kind is the directive that defines it.
    Macro {
        kind: String,
        number: u8,
    },
    Page {
        number: u8,
    },
    Restart,
    Reset,
    Wake,
}

impl Action {
    pub fn apply(self, display: &mut VirtualDisplay) -> Result<(), String> {
        let machine = display.machine_mut();
        let device = machine.device();
        let hardware = Hardware::of(device);
        let lacks = |what: &str, number: usize| format!("the {device} has no {what} {number}");
        let point = |x: i16, y: i16| Point::new(x.into(), y.into());
        match self {
            Self::TouchDown { x, y } => machine.touch_down(machine.to_panel(point(x, y))),
            Self::TouchDrag { x, y } => machine.touch_drag(machine.to_panel(point(x, y))),
            Self::TouchUp => machine.touch_up(),
            Self::Input { number, high } => {
                if !(1..=hardware.inputs).contains(&number) {
                    return Err(lacks("input", number.into()));
                }
                let bit = 1 << (number - 1);
                machine.set_inputs(machine.inputs() & !bit | if high { bit } else { 0 });
            }
            Self::Analog {
                channel,
                millivolts,
            } => {
                let mut voltages = machine.analog_inputs();
                if hardware.full_scale.is_none() || !(1..=voltages.len()).contains(&channel) {
                    return Err(lacks("analogue input", channel));
                }
                voltages[channel - 1] = millivolts;
                machine.set_analog_inputs(voltages);
            }
            Self::KeyDown { key } if (1..=machine.matrix_keys()).contains(&key) => {
                machine.press_matrix_key(key);
            }
            Self::KeyDown { key } => return Err(lacks("matrix key", key.into())),
            Self::KeyUp => machine.release_matrix_key(),
            Self::Macro { kind, number } => {
                let is_meant = |own: &MacroKind| {
                    let own = Kind::Macro(*own);
                    own.directive() == kind && machine.holds(own, number)
                };
                let found = MacroKind::ALL.into_iter().find(is_meant);
                machine.run_macro(found.ok_or_else(|| lacks(&kind, number.into()))?, number);
            }
            Self::Page { number } => {
                let page = Page::new(number).filter(|_| number < device.pages);
                machine.select_page(page.ok_or_else(|| lacks("page", number.into()))?);
            }
            Self::Restart => display.load_dump(&display.dump()),
            Self::Reset => machine.reset(),
            Self::Wake => machine.pull_wake_pin(),
        }
        Ok(())
    }
}
