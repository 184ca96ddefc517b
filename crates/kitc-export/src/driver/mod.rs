//! A driver for one display and project.
//!
//! What is the same for all of them stands in this crate's folder `driver`, as real source. The
//! rest is written from the display's tables: a function for each command, and the project's data.

mod c;
mod codes;
mod function;
mod naming;
mod project;
mod rust;

use std::path::Path;

use kitc_compile::Compilation;
use kitc_link::ReadError;

use self::function::Function;
use self::project::Project;
use crate::sheet::notice;

const LICENCE: &str = "You may use, change and ship this file without any condition.";
const WIDTH: usize = 100;

pub struct Driver<'a> {
    compilation: &'a Compilation,
    origin: &'a Path,
    functions: Vec<Function>,
    project: Project,
}

pub struct DriverFile {
    /// Without a folder.
    pub name: String,
    pub text: String,
}

impl<'a> Driver<'a> {
    /// `origin` is the source's main file. It fails if the upload file cannot be read back.
    pub fn new(compilation: &'a Compilation, origin: &'a Path) -> Result<Self, ReadError> {
        Ok(Self {
            compilation,
            origin,
            functions: Function::all(compilation.program.device),
            project: Project::of(compilation)?,
        })
    }

    /// The lines with which a file starts.
    fn heading(&self) -> [String; 2] {
        [notice(self.origin), LICENCE.to_owned()]
    }
}

/// Joins the items with `separator` and a space, in lines that start with `first` and then `rest`.
fn wrap(first: &str, rest: &str, items: &[impl AsRef<str>], separator: &str) -> String {
    let (mut text, mut column) = (first.to_owned(), first.len());
    for (index, item) in items.iter().map(AsRef::as_ref).enumerate() {
        if index > 0 {
            text += separator;
            column += separator.len();
            // Room is left for what closes the list.
            let gap = match column + item.len() + 4 > WIDTH {
                true => format!("\n{rest}"),
                false => " ".to_owned(),
            };
            column = if gap == " " { column + 1 } else { rest.len() };
            text += &gap;
        }
        text += item;
        column += item.len();
    }
    text
}

fn wrap_words(first: &str, rest: &str, text: &str) -> String {
    wrap(first, rest, &Vec::from_iter(text.split(' ')), "")
}
