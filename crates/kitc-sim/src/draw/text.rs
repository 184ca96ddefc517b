//! Laying text out and drawing it.

use std::sync::Arc;

use kitc_assets::Pixel;
use kitc_assets::font::{Font, TextLayout};
use kitc_device::{Align, ObjectId, TextSymbol, TextSyntax};
use kitc_engine::{Angle, Axes, Blink, Point, Rect};

use super::letters::DrawnLetter;
use super::{Brush, Canvas, Pen};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Letter {
    pub code: u8,
    /// Set between two blink markers.
    pub blink: Option<Blink>,
}

pub fn plain(codes: &[u8]) -> Vec<Letter> {
    codes
        .iter()
        .map(|&code| Letter { code, blink: None })
        .collect()
}

/// Splits a command's text into lines.
pub fn parse(text: &[u8], syntax: TextSyntax) -> Vec<Vec<Letter>> {
    let (mut lines, mut line, mut blink) = (Vec::new(), Vec::new(), None);
    for symbol in syntax.symbols(text) {
        match symbol {
            TextSymbol::Letter(code) => line.push(Letter { code, blink }),
            TextSymbol::NewLine => lines.push(std::mem::take(&mut line)),
            TextSymbol::BlinkMarker(index) => {
                let marked = Some([Blink::OnOff, Blink::Inverse, Blink::OffOn][index]);
                blink = if blink == marked { None } else { marked };
            }
        }
    }
    lines.push(line);
    lines
}

/// A font with all that decides how it is drawn.
pub struct Typeface {
    pub font: Arc<Font>,
    /// `None` for a font that is not stored.
    pub id: Option<ObjectId>,
    pub layout: TextLayout,
    /// Pixels between lines.
    pub spacing: i32,
    pub pen: Pen,
}

impl Typeface {
    /// Without zoom or spacing.
    pub fn plain(font: Arc<Font>, pen: Pen) -> Self {
        Self {
            font,
            id: None,
            layout: TextLayout::default(),
            spacing: 0,
            pen,
        }
    }

    pub fn width(&self, line: &[Letter]) -> i32 {
        line.iter().map(|letter| self.advance(letter.code)).sum()
    }

    pub fn line_height(&self) -> i32 {
        self.font.line_height(&self.layout) as i32
    }

    /// From the top of one line to the top of the next.
    pub fn pitch(&self) -> i32 {
        self.line_height() + self.spacing
    }

    /// Draws down from the origin of `axes`. Each line starts at it, is centred on it or ends on it.
    pub fn draw(&self, canvas: &mut Canvas, axes: Axes, align: Align, lines: &[Vec<Letter>]) {
        self.draw_lines(canvas, axes, 0, lines, |width| align.start_at(0, width));
    }

    /// Places the text within `rect`: across its lines by `align[0]`, and from top to bottom by
    /// `align[1]`. What does not fit sticks out.
    pub fn draw_within(
        &self,
        canvas: &mut Canvas,
        (rect, angle): (Rect, Angle),
        align: [Align; 2],
        lines: &[Vec<Letter>],
    ) {
        let (axes, extent) = Axes::filling(rect, angle);
        let height = self.pitch() * lines.len() as i32 - self.spacing;
        let top = align[1].start_within(extent.height(), height);
        self.draw_lines(canvas, axes, top, lines, |width| {
            align[0].start_within(extent.width(), width)
        });
    }

    pub fn draw_line(&self, canvas: &mut Canvas, axes: Axes, mut corner: Point, line: &[Letter]) {
        for &letter in line {
            let cell = Rect::at(corner, self.advance(letter.code), self.line_height());
            self.draw_letter(canvas, axes, cell, letter);
            corner.x += cell.width();
        }
    }

    /// Fills `cell`, with paper where the glyph does not reach.
    pub fn draw_letter(&self, canvas: &mut Canvas, axes: Axes, cell: Rect, letter: Letter) {
        let blink = letter.blink.unwrap_or(self.pen.blink);
        let pen = Pen { blink, ..self.pen };
        let layout = &self.layout;
        let corner = cell
            .corner()
            .moved(layout.extra_width.into(), layout.extra_height.into());
        let glyph = self.font.glyph(letter.code);
        let source = |offset: i32, zoom: u8| u16::try_from(offset.div_euclid(zoom.into())).ok();
        let pixel_at = |point: Point| {
            let x = source(point.x - corner.x, layout.zoom_x)?;
            glyph?.pixel(x, source(point.y - corner.y, layout.zoom_y)?)
        };
        canvas.paint_in(axes, cell, |point, place| match pixel_at(point) {
            Some(Pixel::Opaque(colour)) => Brush::colour(colour),
            pixel => pen.brush(pixel == Some(Pixel::Ink), place),
        });
        if !canvas.keeps_letters || canvas.on_panel(axes.outer_rect(cell)).is_empty() {
            return;
        }
        let is_ink =
            |point: &Point| matches!(pixel_at(*point), Some(Pixel::Ink | Pixel::Opaque(_)));
        let ink = Vec::from_iter(cell.points().filter(is_ink));
        let [corner, next] = [cell.corner(), cell.corner().moved(1, 0)]
            .map(|point| canvas.place_on_panel(axes.outer(point)));
        let drawn = DrawnLetter {
            code: letter.code,
            font: self.id,
            corner,
            direction: next.moved(-corner.x, -corner.y),
            width: cell.width(),
            ink: ink.len(),
            is_coloured: self.font.is_colour(),
        };
        canvas.mark(drawn, ink.into_iter().map(|point| axes.outer(point)));
    }

    fn draw_lines(
        &self,
        canvas: &mut Canvas,
        axes: Axes,
        top: i32,
        lines: &[Vec<Letter>],
        left_for_width: impl Fn(i32) -> i32,
    ) {
        for (index, line) in (0..).zip(lines) {
            let corner = Point::new(left_for_width(self.width(line)), top + index * self.pitch());
            self.draw_line(canvas, axes, corner, line);
        }
    }

    fn advance(&self, code: u8) -> i32 {
        self.font.advance(code, &self.layout) as i32
    }
}
