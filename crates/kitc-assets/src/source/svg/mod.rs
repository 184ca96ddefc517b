//! SVG drawings, through resvg.

mod complexity;
mod links;
mod parse;

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::Tree;

pub(crate) use links::self_contained;

use self::complexity::Complexity;
use self::links::Links;
use super::Rgba;
use crate::{AssetError, Grid, Rgb, Size};

pub(crate) struct Drawing {
    tree: Box<Tree>,
    complexity: Complexity,
}

impl Drawing {
    /// `colour` is what `currentColor` stands for. The file must be [`self_contained`].
    pub fn open(bytes: &[u8], colour: Rgb) -> Result<Self, AssetError> {
        let links = Links::default();
        let (tree, complexity) = parse::parse(bytes, colour, &links)?;
        links.check_complete()?;
        Ok(Self {
            tree: Box::new(tree),
            complexity,
        })
    }

    /// The width and height that the file states.
    pub fn own_size(&self) -> [f32; 2] {
        [self.tree.size().width(), self.tree.size().height()]
    }

    /// Whether it has nothing but solid colours: no gradient, filter, mask or picture.
    pub fn is_flat(&self) -> bool {
        !self.complexity.has_shading
    }

    /// Fails if drawing it `count` times, `extent` pixels large, would be past a limit.
    pub fn check_work(&self, count: usize, extent: [f32; 2]) -> Result<(), AssetError> {
        self.complexity
            .check(count, f64::from(extent[0] * extent[1]))
    }

    /// Draws it `extent` pixels large in the middle of `canvas`, turned clockwise about that middle.
    pub fn draw(&self, canvas: Size, extent: [f32; 2], degrees: f32) -> Grid<Rgba> {
        let mut pixels = Grid::filled(canvas, [0; 4]);
        let Some(mut pixmap) = Pixmap::new(canvas.width.into(), canvas.height.into()) else {
            return pixels;
        };
        let [width, height] = self.own_size();
        let transform = Transform::from_translate(-width / 2.0, -height / 2.0)
            .post_scale(extent[0] / width, extent[1] / height)
            .post_rotate(degrees)
            .post_translate(
                f32::from(canvas.width) / 2.0,
                f32::from(canvas.height) / 2.0,
            );
        resvg::render(&self.tree, transform, &mut pixmap.as_mut());
        for (pixel, drawn) in pixels.values_mut().iter_mut().zip(pixmap.pixels()) {
            if drawn.alpha() > 0 {
                let drawn = drawn.demultiply();
                *pixel = [drawn.red(), drawn.green(), drawn.blue(), drawn.alpha()];
            }
        }
        pixels
    }
}
