//! Brings a display back to its state after power-on. No documented command does that at once.

use kitc_device::args::{Cell, Saver, Window};
use kitc_device::{Action as A, Device, Gauge, Op, Orientation};

use super::Sender;

const FORM_FEED: u8 = 12;

/// Outputs, the light and the contrast stay as they are.
pub fn reset_display(sender: &mut Sender) {
    let device = sender.device;
    let offer = |sender: &mut Sender, actions: &[A]| {
        for &action in actions {
            if sender.knows(action.op()) {
                sender.send(action);
            }
        }
    };
    // The first of these stops the processes and animations of the project that the display stores.
    offer(sender, &[A::RunProcesses(false), A::SelectPage(0)]);
    offer(sender, &[A::ScreenSaver(Saver::default())]);
    offer(sender, &[A::MenuCancel, A::MenuAutoOpen(1)]);
    offer(sender, &[A::DeleteTouch(0, false), A::NumberFields]);
    for kind in [Gauge::Bar, Gauge::Instrument] {
        for number in gauge_numbers(device, kind) {
            offer(sender, &[A::DeleteGauge(kind, number, false)]);
        }
    }
    for setting in device.power_on_settings() {
        if sender.knows(setting.op()) {
            sender.set(&setting);
        }
    }

    let window = Window {
        font: Some(2),
        corner: Cell { column: 1, line: 1 },
        columns: device.terminal.width as u8,
        lines: device.terminal.height as u8,
        angle: Some(0),
    };
    offer(sender, &[A::TerminalWindow(window), A::TerminalOn]);
    sender.print(&[FORM_FEED]);
    offer(sender, &[A::CursorVisible(true), A::ClearDisplay]);
    offer(sender, &[A::ShowNormal, A::DisplayOn]);
}

/// The numbers that a display's bar graphs or instruments can have.
pub fn gauge_numbers(device: &Device, kind: Gauge) -> impl DoubleEndedIterator<Item = u8> {
    let command = device.command_for(Op::DeleteGauge(kind));
    let range = command.and_then(|it| Some(it.params.first()?.range(Orientation::Unknown)));
    (0..=u8::MAX).filter(move |&number| range.is_some_and(|range| range.contains(number.into())))
}
