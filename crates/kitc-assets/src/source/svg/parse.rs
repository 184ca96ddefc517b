//! From an SVG file to the tree that resvg draws.

use std::borrow::Cow;
use std::thread;

use encoding_rs::{Encoding, WINDOWS_1252};
use resvg::usvg::{self, Tree, roxmltree};

use super::complexity::{Complexity, too_complex};
use super::links::{DEFAULT_FAMILY, Links};
use crate::error::excerpt;
use crate::source::generic::damaged;
use crate::{AssetError, Rgb, limits};

/// The parsers recurse for each level of nesting and each reference. This is room for as many as
/// [`limits::MAX_SVG_NODES`] allows; the system only sets the addresses aside.
const STACK_BYTES: usize = 256 << 20;

pub(super) fn parse(
    bytes: &[u8],
    colour: Rgb,
    links: &Links,
) -> Result<(Tree, Complexity), AssetError> {
    let parse = || {
        let tree = to_tree(bytes, colour, links)?;
        let complexity = Complexity::of(&tree)?;
        Ok((tree, complexity))
    };
    thread::scope(|scope| {
        let parser = thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, parse);
        let parser = parser.map_err(|error| {
            AssetError::too_large(
                format!("there is no memory to read the drawing: {error}"),
                "free some memory",
            )
        })?;
        parser
            .join()
            .unwrap_or_else(|_| Err(damaged("SVG", "its content makes no sense")))
    })
}

pub(super) fn to_tree(bytes: &[u8], colour: Rgb, links: &Links) -> Result<Tree, AssetError> {
    let text = decode(bytes);
    let xml_options = roxmltree::ParsingOptions {
        allow_dtd: true,
        nodes_limit: limits::MAX_SVG_NODES,
        ..Default::default()
    };
    let document = roxmltree::Document::parse_with_options(text.trim_start(), xml_options);
    let document = document.map_err(|error| from_error(error.into()))?;
    check_uses(&document)?;
    let Rgb([red, green, blue]) = colour;
    // A style sheet would outrank the colour that the drawing gives itself.
    let sheet = format!("svg {{ color: rgb({red},{green},{blue}) }}");
    let mut roots = document
        .descendants()
        .filter(|node| node.has_tag_name("svg"));
    let has_colour = roots.any(|node| {
        node.attribute("color")
            .is_some_and(|own| own != "currentColor")
    });
    let options = usvg::Options {
        style_sheet: (!has_colour).then_some(sheet),
        font_family: DEFAULT_FAMILY.to_owned(),
        max_depth: limits::MAX_SVG_DEPTH,
        ..Default::default()
    };
    Tree::from_xmltree(&document, &options, &links.resolvers(colour)).map_err(from_error)
}

fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match (Encoding::for_bom(bytes), str::from_utf8(bytes)) {
        (None, Ok(text)) => text.into(),
        // This obeys a byte order mark.
        _ => WINDOWS_1252.decode(bytes).0,
    }
}

/// The parser would leave such a shape out, and say nothing.
fn check_uses(document: &roxmltree::Document) -> Result<(), AssetError> {
    let uses = document
        .descendants()
        .filter(|node| node.has_tag_name("use"));
    let mut targets = uses
        .flat_map(|node| node.attributes())
        .filter(|attribute| attribute.name() == "href");
    match targets.find(|target| target.value().trim().starts_with(|first| first != '#')) {
        None => Ok(()),
        Some(target) => Err(AssetError::unsuitable(
            format!(
                "the drawing uses a shape of another file, {}",
                excerpt(target.value())
            ),
            "copy the shape into the drawing",
        )),
    }
}

fn from_error(error: usvg::Error) -> AssetError {
    match error {
        usvg::Error::ElementsLimitReached
        | usvg::Error::ParsingFailed(roxmltree::Error::NodesLimitReached) => too_complex(),
        usvg::Error::InvalidSize => AssetError::unsuitable(
            "the drawing has no size",
            "give its `svg` element a `viewBox`, or a width and a height above 0",
        ),
        usvg::Error::ParsingFailed(error) => damaged("SVG", error),
        other => damaged("SVG", other),
    }
}
