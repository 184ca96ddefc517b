//! What the panel shows.

use std::sync::Arc;

use kitc_assets::{Bitmap, Colours, Grid, Rgb565};
use kitc_device::{Device, Family};
use kitc_engine::{Engine, Point, Rect, tenths};

use super::saver::{Saver, SaverEffect};
use super::terminal::Terminal;
use crate::Origin;
use crate::draw::letters::{self, VisibleText};
use crate::draw::{Canvas, OFF, Paint, Phase};
use crate::picture::direct;

#[derive(Clone, Copy, Debug, Default)]
pub struct View {
    pub is_hidden: bool,
    /// The clipboard is shown in place of the screen.
    pub shows_clipboard: bool,
}

/// While a machine's stamp stays the same, so does its screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScreenStamp {
    changes: u64,
    phase: Phase,
    saver: SaverEffect,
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

/// The parts whose state makes up the picture.
pub struct Panel<'a> {
    pub engine: &'a Engine,
    pub canvas: &'a Canvas,
    pub terminal: &'a Terminal,
    pub saver: &'a Saver,
    pub view: View,
}

impl<'a> Panel<'a> {
    /// The terminal's layer counts only where it shows.
    pub fn origin_at(&self, point: Point) -> Option<&'a Arc<Origin>> {
        let layer = self.terminal.layer.as_ref();
        let text = layer.filter(|layer| self.terminal.on && layer.is_set(point));
        text.unwrap_or(self.canvas).origin_at(point)
    }

    pub fn texts(&self) -> Vec<VisibleText> {
        let phases = [Phase::First, Phase::Second].map(|phase| self.compose(phase));
        let read = |canvas: &Canvas| letters::read(&canvas.letters, &phases);
        match self.substitute() {
            Some(canvas) => read(&canvas),
            None => {
                let layer = self.terminal.layer.iter().filter(|_| self.terminal.on);
                [self.canvas]
                    .into_iter()
                    .chain(layer)
                    .flat_map(read)
                    .collect()
            }
        }
    }

    /// `changes` counts whatever may have been drawn.
    pub fn stamp(&self, changes: u64) -> ScreenStamp {
        let blinks = self.terminal.cursor_area(self.canvas).is_some() || self.canvas.blinks();
        ScreenStamp {
            changes,
            phase: if blinks { self.phase() } else { Phase::First },
            saver: self.saver.effect(self.engine.now),
        }
    }

    pub fn phase(&self) -> Phase {
        let length = tenths(self.engine.settings.blink_time);
        match self.engine.now.as_millis().checked_div(length.as_millis()) {
            Some(count) if count % 2 == 1 => Phase::Second,
            _ => Phase::First,
        }
    }

    /// Turns a picture of the panel as `#DO` has turned the screen.
    pub fn upright(&self, screen: Bitmap) -> Bitmap {
        let pixels = Grid::from_fn(self.canvas.bounds().size(), |x, y| {
            let Point { x, y } = self.canvas.to_panel(Point::new(x.into(), y.into()));
            screen.pixels.get(x as u16, y as u16).unwrap_or(0)
        });
        Bitmap { pixels, ..screen }
    }

    pub fn picture(&self, phase: Phase) -> Bitmap {
        let pixels = self.compose(phase);
        match panel_colours(self.engine.device) {
            Some(colours) => Bitmap {
                colours: Colours::Palette {
                    colours: colours.to_vec(),
                    transparent: None,
                },
                pixels: pixels.map(|pixel| (pixel != OFF).into()),
            },
            None => direct(pixels.map(|pixel| pixel.0)),
        }
    }

    /// What is shown in place of the graphics and the terminal, if anything is.
    fn substitute(&self) -> Option<Canvas> {
        let blank = || {
            let mut canvas = Canvas::new(self.canvas.panel().size(), false);
            canvas.turn(self.engine.settings.orientation);
            canvas
        };
        let mut canvas;
        match self.saver.effect(self.engine.now) {
            _ if self.view.is_hidden => canvas = blank(),
            SaverEffect::Picture(ticks) => {
                canvas = blank();
                self.saver.draw_picture(&mut canvas, ticks);
            }
            _ if self.view.shows_clipboard => {
                canvas = blank();
                if let Some(clipboard) = &self.canvas.clipboard {
                    canvas.paste(clipboard, clipboard.rect.corner());
                }
            }
            _ => return None,
        }
        Some(canvas)
    }

    fn compose(&self, phase: Phase) -> Grid<Rgb565> {
        let effect = self.saver.effect(self.engine.now);
        let mut pixels = match self.substitute() {
            Some(canvas) => canvas.pixels(Phase::First).clone(),
            None => self.graphics_and_terminal(phase),
        };
        if effect == SaverEffect::Inverted && !self.view.is_hidden {
            invert(&mut pixels, self.canvas.panel());
        }
        pixels
    }

    /// Inferred: the terminal's layer inverts the graphics, so that both stay readable.
    fn graphics_and_terminal(&self, phase: Phase) -> Grid<Rgb565> {
        let mut pixels = self.canvas.pixels(phase).clone();
        if let Some(layer) = self.terminal.layer.as_ref().filter(|_| self.terminal.on) {
            let text = layer.pixels(phase).values();
            for (pixel, text) in pixels.values_mut().iter_mut().zip(text) {
                pixel.0 ^= text.0;
            }
        }
        if let Some((area, in_first)) = self.terminal.cursor_area(self.canvas)
            && in_first == (phase == Phase::First)
            && self.engine.settings.blink_time != 0
        {
            invert(&mut pixels, self.canvas.on_panel(area));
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
