//! Brings a display back to its state after power-on. No documented command does that at once.

use kitc_device::{DEFAULT_COLOURS, Gauge, Op, Orientation};

use super::Flattener;
use crate::settings::after_power_on;

const FORM_FEED: u8 = 12;

impl Flattener {
    /// Outputs, the light and the contrast stay as they are.
    pub(super) fn reset_display(&mut self) {
        // Stops the processes and animations of the project that the display stores.
        self.offer(Op::RunProcesses, &[0]);
        self.offer(Op::SelectPage, &[0]);
        self.offer(Op::ScreenSaver, &[0, 0]);
        self.offer(Op::MenuCancel, &[]);
        self.offer(Op::MenuAutoOpen, &[1]);
        self.offer(Op::DeleteTouch, &[0, 0]);
        self.offer(Op::NumberFields, &[]);
        self.offer(Op::TouchEnable, &[1]);
        self.offer(Op::AnalogScan, &[0]);
        self.offer(Op::InvertPort, &[0]);
        self.offer(Op::PortScan, &[1]);
        for op in [Gauge::Bar, Gauge::Instrument].map(Op::DeleteGauge) {
            let param = self
                .device
                .command_for(op)
                .and_then(|command| command.param("number"));
            let spans = param.map_or(&[][..], |param| param.range(Orientation::Unknown).spans());
            for number in spans.iter().cloned().flatten() {
                self.offer(op, &[number, 0]);
            }
        }
        for (number, colour) in (1..).zip(DEFAULT_COLOURS) {
            let [red, green, blue] = colour.rgb.map(i32::from);
            self.offer(Op::DefineColour, &[number, red, green, blue]);
        }
        for setting in after_power_on(self.device) {
            if self.knows(setting.op()) {
                self.set(&setting);
            }
        }

        let size = self.device.terminal;
        let (columns, lines) = (size.width.into(), size.height.into());
        let window = match self.device.is_colour() {
            true => [2, 1, 1, columns, lines],
            false => [1, 1, columns, lines, 0],
        };
        self.offer(Op::TerminalWindow, &window);
        self.offer(Op::TerminalOn, &[]);
        self.print(&[FORM_FEED]);
        self.offer(Op::CursorVisible, &[1]);
        self.offer(Op::ClearDisplay, &[]);
        self.offer(Op::ShowNormal, &[]);
        self.offer(Op::DisplayOn, &[]);
    }

    fn offer(&mut self, op: Op, numbers: &[i32]) {
        if self.knows(op) {
            self.send(op, numbers);
        }
    }
}
