//! What decompiling yields.

use kitc_device::ObjectId;
use kitc_link::Object;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// Below the output folder, with `/` between its parts. It holds no text from the image.
    pub path: String,
    pub bytes: Vec<u8>,
}

/// An object that is in no format that kitc builds. Its bytes are kept in a file of their own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loss {
    pub id: ObjectId,
    pub path: String,
    pub cause: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Files {
    pub files: Vec<File>,
    pub losses: Vec<Loss>,
}

impl Files {
    /// Returns the path as a source names it.
    pub(crate) fn add(&mut self, path: String, bytes: impl Into<Vec<u8>>) -> String {
        let named = format!("<{path}>");
        self.files.push(File {
            path,
            bytes: bytes.into(),
        });
        named
    }

    /// Like [`Self::add`], for the bytes of an object that cannot be read.
    pub(crate) fn add_loss(&mut self, path: String, object: &Object, cause: String) -> String {
        let (id, named) = (object.id, self.add(path.clone(), object.bytes.clone()));
        self.losses.push(Loss { id, path, cause });
        named
    }
}

/// A file name for an object, without an ending: `touch_macro_7_page_2`.
pub(crate) fn stem(id: ObjectId) -> String {
    let name = id
        .to_string()
        .to_lowercase()
        .replace('[', " page ")
        .replace(']', "");
    name.replace([' ', '-'], "_")
}

/// The start of the line that defines an object: `TouchMacro: 7[2]`.
pub fn directive(id: ObjectId) -> String {
    let directive = id.kind.directive();
    match (id.kind.is_system_macro(), id.page.number()) {
        (true, _) => format!("{directive}:"),
        (_, 0) => format!("{directive}: {}", id.number),
        (_, page) => format!("{directive}: {}[{page}]", id.number),
    }
}
