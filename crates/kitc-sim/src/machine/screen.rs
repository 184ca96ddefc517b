//! What the panel shows.

use std::time::Duration;

use kitc_assets::{Bitmap, Colors, Grid, Rgb565};
use kitc_device::{Device, Family};

use super::saver::Saving;
use super::{Machine, tenths};
use crate::draw::{Canvas, OFF, Paint, Phase};
use crate::geometry::{Point, Rect};

#[derive(Clone, Debug)]
pub struct View {
    pub hidden: bool,
    /// The clipboard is shown in place of the screen.
    pub clipboard: bool,
    /// How long each phase lasts; zero stops blinking.
    pub blink_time: Duration,
}

impl Default for View {
    fn default() -> Self {
        Self {
            hidden: false,
            clipboard: false,
            blink_time: tenths(6),
        }
    }
}

/// While a machine's stamp stays the same, so does its screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScreenStamp {
    changes: u64,
    phase: Phase,
    saving: Saving,
}

/// The colours of a clear and of a set pixel: white on blue, and the PLUG's yellow OLED.
fn panel_colours(device: &Device) -> Option<[Rgb565; 2]> {
    let colours = match device.family {
        Family::Tft => return None,
        Family::Plug => [[0, 0, 0], [255, 215, 0]],
        _ => [[24, 48, 198], [239, 243, 255]],
    };
    Some(colours.map(Rgb565::from_rgb))
}

impl Machine {
    /// The panel's pixels, as if its light were fully on. On a monochrome display a pixel's value
    /// is 1 if it is set, and the palette has the panel's two colours.
    pub fn screen(&self) -> Bitmap {
        self.screen_in(self.phase())
    }

    /// [`Machine::screen`] as a user sees it who has mounted the display to suit its orientation.
    pub fn upright_screen(&self) -> Bitmap {
        self.upright(self.screen())
    }

    /// Where on the panel a point of [`Machine::upright_screen`], or of a command, lies.
    pub fn to_panel(&self, point: Point) -> Point {
        self.canvas
            .axes()
            .outer(self.canvas.bounds().nearest(point))
    }

    /// The inverse of [`Machine::to_panel`], for a point on the panel.
    pub fn to_upright(&self, point: Point) -> Point {
        self.canvas.axes().inner(self.panel().nearest(point))
    }

    /// A cheap way to tell whether the screen needs showing again.
    pub fn screen_stamp(&self) -> ScreenStamp {
        let blinks = self.cursor_area().is_some() || self.canvas.blinks();
        ScreenStamp {
            changes: self.lasting.changes,
            phase: if blinks { self.phase() } else { Phase::First },
            saving: self.saver.saving(self.now),
        }
    }

    pub(super) fn panel(&self) -> Rect {
        self.canvas.axes().outer_rect(self.canvas.bounds())
    }

    pub(crate) fn upright(&self, screen: Bitmap) -> Bitmap {
        let pixels = Grid::from_fn(self.canvas.bounds().size(), |x, y| {
            let Point { x, y } = self.to_panel(Point::new(x.into(), y.into()));
            screen.pixels.get(x as u16, y as u16).unwrap_or(0)
        });
        Bitmap { pixels, ..screen }
    }

    pub(crate) fn screen_in(&self, phase: Phase) -> Bitmap {
        let pixels = self.compose(phase);
        match panel_colours(self.device) {
            Some(colours) => Bitmap {
                colors: Colors::Palette {
                    colors: colours.to_vec(),
                    transparent: None,
                },
                pixels: pixels.map(|pixel| (pixel != OFF).into()),
            },
            None => Bitmap {
                colors: Colors::Direct { transparent: None },
                pixels: pixels.map(|pixel| pixel.0),
            },
        }
    }

    fn phase(&self) -> Phase {
        match self
            .now
            .as_millis()
            .checked_div(self.view.blink_time.as_millis())
        {
            Some(count) if count % 2 == 1 => Phase::Second,
            _ => Phase::First,
        }
    }

    fn compose(&self, phase: Phase) -> Grid<Rgb565> {
        let saving = self.saver.saving(self.now);
        let other_picture = |draw: &dyn Fn(&mut Canvas)| {
            let mut canvas = Canvas::new(self.panel().size(), false);
            canvas.turn(self.canvas.axes().angle);
            draw(&mut canvas);
            canvas.pixels(Phase::First).clone()
        };
        if self.view.hidden || self.system.hides_screen() {
            return other_picture(&|_| {});
        }
        let mut pixels = match saving {
            Saving::Picture(ticks) => {
                other_picture(&|canvas| self.saver.draw_picture(canvas, ticks))
            }
            _ if self.view.clipboard => other_picture(&|canvas| {
                if let Some(clipboard) = &self.clipboard {
                    canvas.paste(clipboard, clipboard.rect.corner());
                }
            }),
            _ => self.graphics_and_terminal(phase),
        };
        if saving == Saving::Inverted {
            invert(&mut pixels, self.panel());
        }
        pixels
    }

    /// Inferred: the terminal's layer inverts the graphics, so that both stay readable.
    fn graphics_and_terminal(&self, phase: Phase) -> Grid<Rgb565> {
        let mut pixels = self.canvas.pixels(phase).clone();
        if let Some(layer) = self.terminal.layer.as_ref().filter(|_| self.terminal.on) {
            for (pixel, text) in pixels
                .values_mut()
                .iter_mut()
                .zip(layer.pixels(phase).values())
            {
                pixel.0 ^= text.0;
            }
        }
        if let Some((area, in_first)) = self.cursor_area()
            && in_first == (phase == Phase::First)
            && !self.view.blink_time.is_zero()
        {
            invert(
                &mut pixels,
                self.canvas.axes().outer_rect(area).within(self.panel()),
            );
        }
        pixels
    }
}

fn invert(pixels: &mut Grid<Rgb565>, rect: Rect) {
    for Point { x, y } in rect.points() {
        let (x, y) = (x as u16, y as u16);
        pixels.set(x, y, Paint::Invert.over(pixels.get(x, y).unwrap_or(OFF)));
    }
}
