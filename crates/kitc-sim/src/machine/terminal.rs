//! The terminal: characters in a grid, and a cursor.

use std::sync::Arc;

use kitc_assets::Size;
use kitc_assets::font::{Font, TextLayout};
use kitc_device::{Device, Family};
use kitc_library::TerminalFont;

use super::Machine;
use super::args::Args;
use super::style::Ink;
use crate::draw::text::{Letter, Typeface};
use crate::draw::{Brush, Canvas};
use crate::geometry::{Angle, Axes, Point, Rect};
use crate::report::Outcome;
use crate::store::terminal_font;

const FORM_FEED: u8 = 12;

#[derive(Clone, Copy, Debug)]
enum Face {
    Rom(TerminalFont),
    /// The KIT's terminal takes any stored font.
    Stored(u8),
}

#[derive(Clone, Debug)]
pub struct Terminal {
    pub on: bool,
    pub ink: Ink,
    /// The monochrome eDIPs and PLUGs keep the terminal apart from the graphics.
    pub layer: Option<Canvas>,
    face: Face,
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

impl Terminal {
    pub fn new(device: &Device, screen: Size) -> Self {
        let (face, cell, has_layer) = match device.family {
            Family::Tft => (Face::Rom(TerminalFont::Size8x16), (8, 16), false),
            Family::Kit => (Face::Stored(device.default_font), (6, 8), false),
            _ => (Face::Rom(TerminalFont::Size8x8), (8, 8), true),
        };
        Self {
            on: true,
            ink: Ink::WHITE_ON_BLACK,
            layer: has_layer.then(|| Canvas::new(screen, false)),
            face,
            cell,
            window: None,
            angle: Angle::None,
            cursor: Point::default(),
            saved_cursor: Point::default(),
            cursor_visible: true,
            blink_area: None,
        }
    }

    pub fn save_cursor(&mut self) {
        self.saved_cursor = self.cursor;
    }

    pub fn restore_cursor(&mut self) {
        self.cursor = self.saved_cursor;
    }

    pub fn take_work(&mut self) -> u64 {
        self.layer.as_mut().map_or(0, Canvas::take_work)
    }
}

/// Where the terminal's characters lie.
#[derive(Clone, Copy)]
struct Sheet {
    axes: Axes,
    /// In characters; never empty.
    window: Rect,
    cell: (i32, i32),
}

impl Sheet {
    /// The pixels, in `axes`, of characters counted from the window's corner.
    fn pixels(self, first: Point, columns: i32, lines: i32) -> Rect {
        let (width, height) = self.cell;
        let first = first.moved(self.window.left, self.window.top);
        Rect::at(
            Point::new(first.x * width, first.y * height),
            columns * width,
            lines * height,
        )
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

impl Machine {
    fn sheet(&self) -> Sheet {
        let Terminal {
            cell,
            angle,
            window,
            ..
        } = self.terminal;
        let (axes, extent) = Axes::filling(self.canvas.bounds(), angle);
        let whole = Rect::at(
            Point::default(),
            1.max(extent.width() / cell.0),
            1.max(extent.height() / cell.1),
        );
        let window = window.map_or(whole, |window| {
            Rect::between(
                whole.nearest(window.corner()),
                whole.nearest(window.far_corner()),
            )
        });
        Sheet { axes, window, cell }
    }

    fn terminal_canvas(&mut self) -> &mut Canvas {
        self.terminal.layer.as_mut().unwrap_or(&mut self.canvas)
    }

    /// Inferred: what is drawn stays as it is on the panel, and the terminal takes the whole screen.
    pub(super) fn turn_screen(&mut self, angle: Angle) {
        self.canvas.turn(angle);
        self.terminal_canvas().turn(angle);
        (self.terminal.window, self.terminal.cursor) = (None, Point::default());
    }

    /// The window is cleared and the cursor goes to its corner. Confirmed for the colour displays by
    /// the compiler manual's keypad, and inferred for the eDIP320 and for a terminal that is off.
    pub(super) fn set_terminal_window(&mut self, args: Args) {
        let terminal = &mut self.terminal;
        (terminal.face, terminal.cell) = match args.optional("font") {
            Some(2) => (Face::Rom(TerminalFont::Size8x16), (8, 16)),
            _ => (Face::Rom(TerminalFont::Size8x8), (8, 8)),
        };
        let corner = args.point_named("column", "line").moved(-1, -1);
        terminal.window = Some(Rect::at(
            corner,
            args.number("columns").max(1),
            args.number("lines").max(1),
        ));
        terminal.angle = args.optional("angle").unwrap_or(0).into();
        terminal.cursor = Point::default();
        if terminal.on {
            self.clear_terminal();
        }
    }

    pub(super) fn set_terminal_font(&mut self, number: u8) -> Outcome {
        self.terminal.face = Face::Stored(number);
        self.load_terminal_font().map(drop)
    }

    fn load_terminal_font(&mut self) -> Outcome<Arc<Font>> {
        let font = match self.terminal.face {
            Face::Rom(size) => terminal_font(size),
            Face::Stored(number) => self.font(number)?,
        };
        self.terminal.cell = (font.max_width().into(), font.height().into());
        Ok(font)
    }

    pub(super) fn move_cursor(&mut self, args: Args) {
        self.terminal.cursor = self
            .sheet()
            .nearest(args.point_named("column", "line").moved(-1, -1));
    }

    pub(super) fn show_cursor(&mut self, visible: bool) {
        (self.terminal.cursor_visible, self.terminal.blink_area) = (visible, None);
    }

    pub(super) fn set_blink_area(&mut self, rect: Rect) {
        (self.terminal.cursor_visible, self.terminal.blink_area) = (false, Some(rect));
    }

    /// The area that blinks as the cursor, and whether it is inverted in the first phase.
    pub(super) fn cursor_area(&self) -> Option<(Rect, bool)> {
        if let Some(area) = self.terminal.blink_area {
            return Some((area, false));
        }
        let sheet = self.sheet();
        let cell = sheet.pixels(sheet.nearest(self.terminal.cursor), 1, 1);
        (self.terminal.on && self.terminal.cursor_visible)
            .then(|| (sheet.axes.outer_rect(cell), true))
    }

    pub(super) fn print_text(&mut self, text: &[u8]) {
        let text = self.expand(text);
        self.print(&text);
    }

    pub(super) fn print(&mut self, text: &[u8]) {
        if !self.terminal.on {
            return;
        }
        for &code in text {
            match code {
                // It ends a text, and a host may send one after any.
                0 => {}
                b'\r' => self.terminal.cursor.x = 0,
                b'\n' => self.feed_line(),
                FORM_FEED => self.clear_terminal(),
                _ => {
                    let outcome = self.print_letter(code);
                    self.note(outcome);
                }
            }
            if self.is_overloaded() {
                break;
            }
        }
    }

    fn print_letter(&mut self, code: u8) -> Outcome {
        let font = self.load_terminal_font()?;
        let sheet = self.sheet();
        if self.terminal.cursor.x >= sheet.window.width() {
            self.terminal.cursor.x = 0;
            self.feed_line();
        }
        let cursor = sheet.nearest(self.terminal.cursor);
        let face = Typeface {
            font: &font,
            layout: TextLayout::default(),
            spacing: 0,
            pen: self.pen(self.terminal.ink),
        };
        let (cell, letter) = (sheet.pixels(cursor, 1, 1), Letter { code, blink: None });
        face.draw_letter(self.terminal_canvas(), sheet.axes, cell, letter);
        self.terminal.cursor = cursor.moved(1, 0);
        Ok(())
    }

    /// From the last line the KIT goes back to the first, and the others scroll.
    fn feed_line(&mut self) {
        let sheet = self.sheet();
        let last = sheet.window.height() - 1;
        if self.terminal.cursor.y < last {
            self.terminal.cursor.y += 1;
        } else if self.device.family == Family::Kit {
            self.terminal.cursor.y = 0;
        } else {
            let (paper, canvas) = (self.terminal_paper(), self.terminal_canvas());
            let staying = canvas.copy(sheet.lines(1, last));
            canvas.paste(&staying, sheet.lines(0, last).corner());
            canvas.fill(sheet.lines(last, 1), paper);
        }
    }

    fn clear_terminal(&mut self) {
        let (sheet, paper) = (self.sheet(), self.terminal_paper());
        let area = match self.terminal.window {
            Some(_) => sheet.lines(0, sheet.window.height()),
            None => self.canvas.bounds(),
        };
        self.terminal_canvas().fill(area, paper);
        self.terminal.cursor = Point::default();
    }

    fn terminal_paper(&self) -> Brush {
        self.style.brush(self.terminal.ink.bg)
    }

    /// Back to the state after power-on.
    pub(super) fn reset_terminal(&mut self) {
        let layer = self.terminal.layer.take();
        self.terminal = Terminal {
            layer,
            ..Terminal::new(self.device, Size::default())
        };
        self.clear_terminal();
    }
}
