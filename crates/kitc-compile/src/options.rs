//! What the user asks for beside the source.

use std::path::PathBuf;
use std::str::FromStr;

use kitc_device::{Device, Firmware};
use kitc_link::LinkOptions;
use kitc_syntax::{ExprKind, Statement, lines};

use crate::{LayoutChoice, Levels};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// Outranks the source's display line.
    pub device: Option<&'static Device>,
    pub defines: Vec<Define>,
    /// Searched in this order for files that are not where the source says.
    pub libraries: Vec<PathBuf>,
    /// Of `RANDOM`.
    pub seed: u64,
    /// The oldest firmware that the project must run on.
    pub firmware: Option<Firmware>,
    pub levels: Levels,
    pub layout: LayoutChoice,
    /// The image will only be simulated or played, so the built-in layout may stand in for one
    /// that leaves a part of the project unseen.
    pub is_for_playing: bool,
    /// A layout file takes the place of its layout.
    pub link: LinkOptions,
}

/// One `-D NAME=VALUE`, as the line of source that it stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Define(pub(crate) String);

impl FromStr for Define {
    type Err = String;

    /// `N=5`, `N=$10+2`, `NAME="text"`, or `!NAME!=any text`.
    fn from_str(text: &str) -> Result<Self, String> {
        const USAGE: &str =
            "write NAME=5 for a number, or 'NAME=\"some text\"' for the string constant !NAME!";
        let (name, value) = text
            .split_once('=')
            .filter(|_| !text.contains(['\n', '\r']))
            .ok_or(USAGE)?;
        let (name, value) = (name.trim(), value.trim());
        let line = match (name.starts_with('!'), value.starts_with(['"', '\'', '{'])) {
            (false, _) if value.starts_with('"') => format!("!{name}! = {value}"),
            (true, false) => format!("{name} = \"{}\"", value.replace('"', "\",34,\"")),
            _ => format!("{name} = {value}"),
        };
        let tree = lines(&line).next().ok_or(USAGE)?.parse(|_| None);
        if let Some(error) = tree.error {
            return Err(format!("{}; {USAGE}", error.kind));
        }
        let sound = match tree.statement {
            Statement::TextConstant { .. } => true,
            Statement::Assignments(list) => {
                matches!(&list[..], [only] if matches!(only.kind, ExprKind::Assign(_, None, _)))
            }
            _ => false,
        };
        if sound {
            Ok(Self(line))
        } else {
            Err(USAGE.to_owned())
        }
    }
}
