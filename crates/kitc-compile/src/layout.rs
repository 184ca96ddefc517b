//! Finds and reads the layout file that a source is built in.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use kitc_device::Device;
use kitc_link::Layout;

use crate::context::Context;
use crate::{Code, World};

/// Where the memory layout comes from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum LayoutChoice {
    /// The layout file beside the input, if there is one for its display.
    #[default]
    Beside,
    BuiltIn,
    Named(PathBuf),
}

impl LayoutChoice {
    /// A slot order is a change to the built-in layout, so it passes over a file beside the input.
    pub fn of(named: Option<&Path>, has_slots: bool) -> Self {
        match named {
            Some(path) => Self::Named(path.to_owned()),
            None if has_slots => Self::BuiltIn,
            None => Self::Beside,
        }
    }

    pub fn path(&self, input: &Path) -> Option<PathBuf> {
        match self {
            Self::Beside => Some(input.with_file_name(Layout::FILE_NAME)),
            Self::BuiltIn => None,
            Self::Named(path) => Some(path.clone()),
        }
    }

    pub fn is_named(&self) -> bool {
        matches!(self, Self::Named(_))
    }
}

/// A layout file that the source's build has read.
pub(crate) struct LayoutFile {
    pub path: PathBuf,
    /// None if the file is faulty, which has been reported.
    pub layout: Option<Arc<Layout>>,
    is_named: bool,
}

impl LayoutFile {
    pub fn read(
        context: &Context,
        world: &dyn World,
        choice: &LayoutChoice,
        source: &Path,
    ) -> Option<Self> {
        let (path, is_named) = (choice.path(source)?, choice.is_named());
        let name = path.display();
        let bytes = world.read(&path, Layout::FILE_SIZE).map_err(|error| {
            let (code, message) = match error.kind() {
                io::ErrorKind::NotFound | io::ErrorKind::NotADirectory if !is_named => return,
                io::ErrorKind::NotFound => (Code::FileNotFound, format!("there is no {name}")),
                _ => (Code::FileUnreadable, format!("cannot read {name}: {error}")),
            };
            context.error(code, None, message, "`kitc learn` writes a layout file");
        });
        let layout = Layout::from_file(&bytes.ok()?).map_err(|error| {
            let message = format!("{name}: {error}");
            context.error(Code::BadLayout, None, message, error.remedy())
        });
        Some(Self {
            layout: layout.ok().map(Arc::new),
            path,
            is_named,
        })
    }

    /// The layout, unless it is for another display. A folder may hold sources for several.
    pub fn for_device(self, device: &Device, context: &Context) -> Option<Arc<Layout>> {
        let layout = self.layout?;
        if self.is_named && !layout.is_for(device) {
            let message = format!("{} is not a layout for the {device}", self.path.display());
            let hint = "name a layout that was learnt for this display";
            context.error(Code::BadLayout, None, message, hint);
        }
        layout.is_for(device).then_some(layout)
    }
}
