//! The terminal: characters in a grid, and a cursor.

use std::sync::Arc;

use kitc_assets::font::Font;
use kitc_device::args::Cell;
use kitc_device::{Action as A, Device, Family};
use kitc_engine::{Angle, Axes, Outcome, Point, Rect, screen_rect};
use kitc_library::TerminalFont;

use super::painter::terminal_font;
use super::{Painter, UNKNOWN_COMMAND};
use crate::draw::Canvas;
use crate::draw::text::{Letter, Typeface};

const FORM_FEED: u8 = 12;

#[derive(Clone, Debug)]
pub struct Terminal {
    pub on: bool,
    /// The monochrome eDIPs and PLUGs keep the terminal apart from the graphics.
    pub layer: Option<Canvas>,
    /// `None` on the KIT, whose terminal takes any stored font.
    font: Option<TerminalFont>,
    /// The size of a character in pixels.
    cell: (i32, i32),
    /// In characters. `None` is the whole screen.
    window: Option<Rect>,
    angle: Angle,
    /// In characters from the window's corner. Past the last column, the next character wraps.
    cursor: Point,
    saved_cursor: Point,
    cursor_visible: bool,
    /// The KIT blinks either this area or the cursor.
    blink_area: Option<Rect>,
}

/// Where the terminal's characters lie.
#[derive(Clone, Copy)]
struct Cells {
    axes: Axes,
    /// In characters; never empty.
    window: Rect,
    cell: (i32, i32),
}

impl Cells {
    /// The pixels, in `axes`, of characters counted from the window's corner.
    fn pixels(self, first: Point, columns: i32, lines: i32) -> Rect {
        let (width, height) = self.cell;
        let first = first.moved(self.window.left, self.window.top);
        let corner = Point::new(first.x * width, first.y * height);
        Rect::at(corner, columns * width, lines * height)
    }

    /// On the canvas.
    fn lines(self, first: i32, count: i32) -> Rect {
        self.axes
            .outer_rect(self.pixels(Point::new(0, first), self.window.width(), count))
    }

    fn nearest(self, cursor: Point) -> Point {
        self.window.moved_to(Point::default()).nearest(cursor)
    }
}

impl Terminal {
    pub fn new(device: &Device) -> Self {
        let (font, cell, has_layer) = match device.family {
            Family::Tft => (Some(TerminalFont::Size8x16), (8, 16), false),
            Family::Kit => (None, (6, 8), false),
            _ => (Some(TerminalFont::Size8x8), (8, 8), true),
        };
        Self {
            on: true,
            layer: has_layer.then(|| Canvas::new(screen_rect(device, Angle::None).size(), false)),
            font,
            cell,
            window: None,
            angle: Angle::None,
            cursor: Point::default(),
            saved_cursor: Point::default(),
            cursor_visible: true,
            blink_area: None,
        }
    }

    pub fn execute(&mut self, action: A, painter: &mut Painter) -> Outcome {
        let place = |cell: Cell| Point::new(cell.column.into(), cell.line.into()).moved(-1, -1);
        match action {
            // The window is cleared and the cursor goes to its corner. Confirmed for the colour
            // displays by the compiler manual's keypad, and inferred for the eDIP320 and for a
            // terminal that is off.
            A::TerminalWindow(window) => {
                (self.font, self.cell) = match window.font {
                    Some(2) => (Some(TerminalFont::Size8x16), (8, 16)),
                    _ => (Some(TerminalFont::Size8x8), (8, 8)),
                };
                let (columns, lines) = (window.columns.max(1), window.lines.max(1));
                self.window = Some(Rect::at(place(window.corner), columns.into(), lines.into()));
                (self.angle, self.cursor) = (window.angle.unwrap_or(0).into(), Point::default());
                self.print(&[FORM_FEED], painter);
            }
            A::TerminalOff => self.on = false,
            A::TerminalOn => self.on = true,
            A::TerminalText(text) => self.print(text, painter),
            A::CursorPosition(cell) => {
                self.cursor = self.cells(painter.canvas).nearest(place(cell))
            }
            A::CursorVisible(on) => (self.cursor_visible, self.blink_area) = (on, None),
            A::BlinkArea(area) => {
                (self.cursor_visible, self.blink_area) = (false, Some(area.into()))
            }
            A::SaveCursor => self.saved_cursor = self.cursor,
            A::RestoreCursor => self.cursor = self.saved_cursor,
            _ => return UNKNOWN_COMMAND,
        }
        Ok(())
    }

    /// Inferred: what is drawn stays as it is on the panel, and the terminal takes the whole screen.
    pub fn turn(&mut self, angle: Angle) {
        self.layer.iter_mut().for_each(|layer| layer.turn(angle));
        (self.window, self.cursor) = (None, Point::default());
    }

    /// Clears it, and brings it back to its state after power-on.
    pub fn reset(&mut self, painter: &mut Painter) {
        *self = Self::new(painter.device);
        self.turn(painter.settings.orientation);
        self.print(&[FORM_FEED], painter);
    }

    /// Gives the font, and makes the cells fit it.
    pub fn load_font(&mut self, painter: &Painter) -> Outcome<Arc<Font>> {
        let font = match self.font {
            Some(size) => terminal_font(size),
            None => painter.font(painter.settings.terminal_font)?,
        };
        self.cell = (font.max_width().into(), font.height().into());
        Ok(font)
    }

    /// The area that blinks as the cursor, and whether it is inverted in the first phase.
    pub fn cursor_area(&self, canvas: &Canvas) -> Option<(Rect, bool)> {
        if let Some(area) = self.blink_area {
            return Some((area, false));
        }
        let cells = self.cells(canvas);
        let cell = cells.pixels(cells.nearest(self.cursor), 1, 1);
        (self.on && self.cursor_visible).then(|| (cells.axes.outer_rect(cell), true))
    }

    pub fn print(&mut self, text: &[u8], painter: &mut Painter) {
        if let Some(layer) = &mut self.layer {
            layer.origin.clone_from(&painter.canvas.origin);
            layer.keeps_letters = painter.canvas.keeps_letters;
        }
        for &code in text {
            match code {
                _ if !self.on || painter.canvas.is_overloaded() => break,
                // It ends a text, and a host may send one after any.
                0 => {}
                b'\r' => self.cursor.x = 0,
                b'\n' => self.feed_line(painter),
                FORM_FEED => self.clear(painter),
                _ => {
                    let printed = self.print_letter(code, painter);
                    painter.note(printed);
                }
            }
            if let Some(layer) = &mut self.layer {
                painter.canvas.work += std::mem::take(&mut layer.work);
                painter.canvas.painted += std::mem::take(&mut layer.painted);
            }
        }
    }

    fn print_letter(&mut self, code: u8, painter: &mut Painter) -> Outcome {
        let pen = painter.pen(painter.settings.terminal);
        let face = Typeface::plain(self.load_font(painter)?, pen);
        let cells = self.cells(painter.canvas);
        if self.cursor.x >= cells.window.width() {
            self.cursor.x = 0;
            self.feed_line(painter);
        }
        let cursor = cells.nearest(self.cursor);
        let (cell, letter) = (cells.pixels(cursor, 1, 1), Letter { code, blink: None });
        let canvas = self.layer.as_mut().unwrap_or(painter.canvas);
        face.draw_letter(canvas, cells.axes, cell, letter);
        self.cursor = cursor.moved(1, 0);
        Ok(())
    }

    /// From the last line the KIT goes back to the first, and the others scroll.
    fn feed_line(&mut self, painter: &mut Painter) {
        let cells = self.cells(painter.canvas);
        let last = cells.window.height() - 1;
        if self.cursor.y < last {
            self.cursor.y += 1;
        } else if painter.device.family == Family::Kit {
            self.cursor.y = 0;
        } else {
            let paper = painter.brush(painter.settings.terminal.bg);
            let canvas = self.layer.as_mut().unwrap_or(painter.canvas);
            let staying = canvas.copy(cells.lines(1, last));
            canvas.paste(&staying, cells.lines(0, last).corner());
            canvas.fill(cells.lines(last, 1), paper);
        }
    }

    fn clear(&mut self, painter: &mut Painter) {
        let cells = self.cells(painter.canvas);
        let area = match self.window {
            Some(_) => cells.lines(0, cells.window.height()),
            None => painter.canvas.bounds(),
        };
        let paper = painter.brush(painter.settings.terminal.bg);
        self.layer
            .as_mut()
            .unwrap_or(painter.canvas)
            .fill(area, paper);
        self.cursor = Point::default();
    }

    fn cells(&self, canvas: &Canvas) -> Cells {
        let ((axes, extent), cell) = (Axes::filling(canvas.bounds(), self.angle), self.cell);
        let (columns, lines) = (extent.width() / cell.0, extent.height() / cell.1);
        let whole = Rect::at(Point::default(), columns.max(1), lines.max(1));
        let window = self.window.unwrap_or(whole);
        let [one, other] = [window.corner(), window.far_corner()].map(|at| whole.nearest(at));
        let window = Rect::between(one, other);
        Cells { axes, window, cell }
    }
}
