//! How much work a drawing is, found out before any of it is drawn.

use resvg::usvg::{Group, Node, NonZeroRect, Paint, Tree};

use crate::{AssetError, limits};

#[derive(Default)]
pub(super) struct Complexity {
    /// Shapes and groups, counted each time that a mask, a clip or a pattern draws them.
    shapes: usize,
    /// Of the drawing, in square units.
    area: f64,
    /// What filters and the tiles of patterns draw apart from the picture, in square units.
    extra_area: f64,
    pub has_shading: bool,
}

pub(super) fn too_complex() -> AssetError {
    AssetError::too_large(
        format!(
            "the drawing is past the limit of {} XML nodes, {} shapes drawn or {} levels of nesting",
            limits::MAX_SVG_NODES,
            limits::MAX_SVG_SHAPES,
            limits::MAX_SVG_DEPTH
        ),
        "simplify it, or export it as PNG",
    )
}

impl Complexity {
    pub fn of(tree: &Tree) -> Result<Self, AssetError> {
        let mut complexity = Self {
            area: area(tree.size().to_non_zero_rect(0.0, 0.0)),
            ..Self::default()
        };
        complexity.add_group(tree.root(), 0)?;
        Ok(complexity)
    }

    /// Fails if drawing it `repeats` times, each over so many pixels, is past a limit.
    pub fn check(&self, repeats: usize, pixels: f64) -> Result<(), AssetError> {
        self.check_shapes(repeats)?;
        if self.extra_area / self.area * pixels * repeats as f64 > limits::MAX_PIXELS as f64 {
            return Err(AssetError::too_large(
                format!(
                    "the drawing's filters and patterns come to more than {} megapixels",
                    limits::MAX_PIXELS / 1_000_000
                ),
                "simplify it, or export it as PNG",
            ));
        }
        Ok(())
    }

    fn check_shapes(&self, repeats: usize) -> Result<(), AssetError> {
        if self.shapes * repeats > limits::MAX_SVG_SHAPES {
            return Err(too_complex());
        }
        Ok(())
    }

    fn add_group(&mut self, group: &Group, depth: u32) -> Result<(), AssetError> {
        self.shapes += 1 + group.children().len();
        self.check_shapes(1)?;
        if depth > limits::MAX_SVG_DEPTH {
            return Err(too_complex());
        }
        // `subroots` gives only the first two links of a chain of clips or masks.
        let clips = std::iter::successors(group.clip_path(), |clip| clip.clip_path());
        let masks = std::iter::successors(group.mask(), |mask| mask.mask());
        let clips = clips.skip(2).map(|clip| clip.root());
        let masks = masks.skip(2).map(|mask| mask.root());
        for (root, depth) in clips.chain(masks).zip(depth + 1..) {
            self.add_group(root, depth)?;
        }
        let mut children = group.children().iter();
        children.try_for_each(|node| self.add_node(node, depth + 1))
    }

    fn add_node(&mut self, node: &Node, depth: u32) -> Result<(), AssetError> {
        let mut outcome = Ok(());
        node.subroots(|root| {
            if outcome.is_ok() {
                outcome = self.add_group(root, depth);
            }
        });
        outcome?;
        match node {
            Node::Group(group) => {
                self.has_shading |= group.mask().is_some() || !group.filters().is_empty();
                let steps = group.filters().iter().map(|filter| filter.nodes().len());
                let layer = group.abs_layer_bounding_box().map_or(0.0, area);
                // resvg cuts a layer to five times the picture's width and height.
                self.extra_area += steps.sum::<usize>() as f64 * layer.min(25.0 * self.area);
                return self.add_group(group, depth);
            }
            Node::Image(_) => self.has_shading = true,
            Node::Path(path) => {
                let paints = [
                    path.fill().map(|fill| fill.paint()),
                    path.stroke().map(|stroke| stroke.paint()),
                ];
                for paint in paints.into_iter().flatten() {
                    match paint {
                        Paint::LinearGradient(_) | Paint::RadialGradient(_) => {
                            self.has_shading = true
                        }
                        Paint::Pattern(tile) => {
                            let (across, down) = path
                                .abs_transform()
                                .pre_concat(tile.transform())
                                .get_scale();
                            self.extra_area +=
                                area(tile.rect()) * f64::from(across) * f64::from(down);
                        }
                        _ => {}
                    }
                }
            }
            Node::Text(_) => {}
        }
        Ok(())
    }
}

fn area(rect: NonZeroRect) -> f64 {
    f64::from(rect.width()) * f64::from(rect.height())
}
