//! The constants and code tables that the lines so far have defined. Each use goes into the index.

use kitc_syntax::{Name, Span, lines};

use crate::constants::Constants;
use crate::context::Context;
use crate::diagnostic::{Checked, Reported, did_you_mean, only_nearest};
use crate::text::{CodeTables, Text};
use crate::{
    Access, Code, Constant, ConstantId, ConstantValue, Diagnostic, Evaluated, FastMap, Fix, Place,
    Placed, Sources, Symbol, limits,
};

enum UnknownName {
    Number(String),
    Text(String),
}

/// What is defined at the end of a project.
#[derive(Clone, Default)]
pub(crate) struct Scope {
    numbers: Constants<i32>,
    texts: Constants<Text>,
    pub code_tables: CodeTables,
}

pub(crate) struct Environment<'c> {
    pub context: &'c Context,
    numbers: Constants<i32>,
    texts: Constants<Text>,
    /// The uses of constants that had no value.
    unknown: Vec<Placed<UnknownName>>,
    pub code_tables: CodeTables,
    /// The state of `RANDOM`'s generator, and its last result.
    pub random_state: u64,
    pub last_random: Option<i32>,
    is_after_project: bool,
}

impl<'c> Environment<'c> {
    pub fn new(context: &'c Context, seed: u64) -> Self {
        Self {
            context,
            numbers: Constants::default(),
            texts: Constants::default(),
            unknown: Vec::new(),
            code_tables: CodeTables::default(),
            random_state: seed,
            last_random: None,
            is_after_project: false,
        }
    }

    pub fn constant_count(&self) -> usize {
        self.numbers.count() + self.texts.count()
    }

    pub fn has_number(&self, name: &str) -> bool {
        self.numbers.find(name).is_some()
    }

    fn read_number(&mut self, name: Name) -> Checked<ConstantId> {
        let id = self.numbers.read(name.text);
        id.ok_or_else(|| self.unknown_number(name))
    }

    pub fn number(&mut self, name: Name) -> Checked<i32> {
        let id = self.read_number(name)?;
        self.record_number(id, name, Access::Use)
    }

    /// Leaves it to the update to enter the name in the index.
    pub fn number_to_update(&mut self, name: Name) -> Checked<i32> {
        let id = self.read_number(name)?;
        *self.numbers.value(id)
    }

    /// Gives the value that the constant has then, which may be that of `-D`.
    pub fn define_number(&mut self, name: Name, value: Checked<i32>) -> Checked<i32> {
        let id = self
            .numbers
            .define(name.text, value, self.context.origin.get());
        self.record_number(id, name, Access::Definition)
    }

    pub fn update_number(&mut self, name: Name, value: Checked<i32>) -> Checked<i32> {
        let id = self
            .numbers
            .change(name.text, value, self.context.origin.get());
        self.record_number(id, name, Access::Update)
    }

    pub fn text(&mut self, name: Name) -> Checked<&Text> {
        self.apply_code_table_to_define(name.text);
        let id = self
            .texts
            .read(name.text)
            .ok_or_else(|| self.unknown_text(name))?;
        self.record_text(id, name, Access::Use)
    }

    pub fn define_text(&mut self, name: Name, value: Checked<Text>) -> Checked<&Text> {
        self.apply_code_table_to_define(name.text);
        let id = self
            .texts
            .define(name.text, value, self.context.origin.get());
        self.record_text(id, name, Access::Definition)
    }

    /// Enters a use of a number in a line that was not evaluated.
    pub fn mention_number(&mut self, name: Name) {
        if let Some(id) = self.numbers.read(name.text) {
            let _ = self.record_number(id, name, Access::Use);
        }
    }

    /// Leaves the value out, since no limit would bound its copies here.
    pub fn mention_text(&mut self, name: Name) {
        if let Some(id) = self.texts.read(name.text) {
            self.context
                .record_span(Symbol::Text(id), Access::Use, name.span);
        }
    }

    fn record_number(&self, id: ConstantId, name: Name, access: Access) -> Checked<i32> {
        let (value, place) = (*self.numbers.value(id), self.context.place(name.span));
        self.context.record(
            Symbol::Number(id),
            access,
            place,
            value.ok().map(Evaluated::Number),
        );
        value
    }

    fn record_text(&self, id: ConstantId, name: Name, access: Access) -> Checked<&Text> {
        let value = self.texts.value(id).as_ref().map_err(|&reported| reported);
        let written = value
            .ok()
            .map(|text| Evaluated::Text(text.written().into()));
        let place = self.context.place(name.span);
        self.context
            .record(Symbol::Text(id), access, place, written);
        value
    }

    /// A text from `-D` is read before any code table. It counts as written where the source
    /// assigns its name, or else where it is used.
    fn apply_code_table_to_define(&mut self, name: &str) {
        if let Some(text) = self.texts.command_line_value(name) {
            self.code_tables.apply(text.pieces_mut());
        }
    }

    fn unknown_number(&mut self, Name { text: name, span }: Name) -> Reported {
        let (hint, fix) = if self.texts.find(name).is_some() {
            let hint = format!("the string constant is written `!{name}!`");
            (hint, Some(Fix::Replace(format!("!{name}!"))))
        } else if let Some(hint) = self.standard_font_named(name) {
            (hint, None)
        } else if let Some(hint) = did_you_mean(name, self.numbers.names()) {
            let meant = only_nearest(name, self.numbers.names());
            (hint, meant.map(|meant| Fix::Replace(meant.into())))
        } else if let Some(include) = self.library_include_defining(name) {
            let hint = format!("`Include <{include}>` defines it");
            (hint, Some(Fix::Include(include)))
        } else {
            (
                format!("assign it {}: `{name} = 1`", self.where_to_assign()),
                None,
            )
        };
        let message = format!("the constant `{name}` has no value here");
        self.report_unknown(UnknownName::Number(name.into()), span, message, hint, fix)
    }

    /// The include would store all standard fonts, which fill most of a small memory.
    fn standard_font_named(&self, constant: &str) -> Option<String> {
        let objects = kitc_library::defaults(self.context.device.get()?);
        objects.iter().find_map(|font| {
            let name = font.constant.filter(|name| name.eq_ignore_ascii_case(constant))?;
            let (number, file) = (font.number, font.files.first()?);
            Some(format!(
                "store this font with the lines `{name} = {number}` and `Font: {name}, <{file}>`, or all standard fonts with `Include <default_font.kmi>`"
            ))
        })
    }

    /// Points to the default include that the source has probably left out.
    fn library_include_defining(&self, constant: &str) -> Option<&'static str> {
        ["default_constant.kmi", "default_font.kmi"]
            .into_iter()
            .find_map(|include| {
                let bytes = kitc_library::file(self.context.device.get()?, include)?;
                let text = String::from_utf8_lossy(&bytes);
                let defines =
                    lines(&text).any(|line| line.first_word().text.eq_ignore_ascii_case(constant));
                defines.then_some(include)
            })
    }

    fn unknown_text(&mut self, Name { text: name, span }: Name) -> Reported {
        let (hint, meant) = match did_you_mean(name, self.texts.names()) {
            Some(hint) => {
                let meant = only_nearest(name, self.texts.names());
                (hint, meant.map(|meant| format!("!{meant}!")))
            }
            None if self.has_number(name) => {
                let digits = format!("!STR({name}, 0)!");
                (
                    format!("for the digits of the number write `{digits}`"),
                    Some(digits),
                )
            }
            None => {
                let place = self.where_to_assign();
                (format!("assign it {place}: `!{name}! = \"text\"`"), None)
            }
        };
        let fix = meant.map(Fix::Replace);
        let message = format!("the string constant `!{name}!` has no value here");
        self.report_unknown(UnknownName::Text(name.into()), span, message, hint, fix)
    }

    fn report_unknown(
        &mut self,
        name: UnknownName,
        span: Span,
        message: String,
        hint: String,
        fix: Option<Fix>,
    ) -> Reported {
        let place = self.context.place(span);
        if self.unknown.len() < limits::REPORTS {
            self.unknown.push(Placed { value: name, place });
        }
        let error = Diagnostic::new(Code::UnknownConstant, place, message);
        self.context.fail(error.hint(hint).fix_if(fix))
    }

    /// A constant that had no value where it was used may have got one since.
    pub fn point_at_later_assignments(&self, sources: &Sources) {
        let mut assignments: FastMap<_, Vec<_>> = FastMap::default();
        let symbol = |name: &UnknownName| match name {
            UnknownName::Number(name) => self.numbers.find(name).map(Symbol::Number),
            UnknownName::Text(name) => self.texts.find(name).map(Symbol::Text),
        };
        let unknown = self.unknown.iter();
        let uses: Vec<_> = unknown
            .filter_map(|name| Some((symbol(&name.value)?, name.place)))
            .collect();
        if uses.is_empty() {
            return;
        }
        for one in &self.context.index.borrow().occurrences {
            if one.access == Access::Definition {
                assignments.entry(one.symbol).or_default().push(one.place);
            }
        }
        for (symbol, used) in uses {
            // In `a = a + 1`, it would not help to move the assignment.
            let file = sources.file(used.file);
            let line = file.line_span(file.line_column(used.span.start()).line);
            let is_later =
                |place: &&Place| place.file != used.file || place.span.start() > line.end();
            let Some(&later) = assignments
                .get(&symbol)
                .and_then(|all| all.iter().find(is_later))
            else {
                continue;
            };
            let hint = format!(
                "it is assigned later, at {}; constants are read in order, so move that line above this one",
                sources.describe(later)
            );
            self.context
                .diagnostics
                .amend(Code::UnknownConstant, used, |error| {
                    *error = Diagnostic::new(error.code, used, &error.message)
                        .related(later, "it gets its value here")
                        .hint(hint);
                });
        }
    }

    pub fn warn_of_unused_defines(&self) {
        let (numbers, texts) = (&self.numbers, &self.texts);
        for name in numbers.unused_defines().chain(texts.unused_defines()) {
            let names = numbers.names().chain(texts.names());
            let hint = did_you_mean(name, names.filter(|other| !std::ptr::eq(*other, name)));
            let message = format!("-D sets `{name}`, which the source neither assigns nor uses");
            self.context
                .report(Diagnostic::new(Code::UnusedDefine, None, message).hint_if(hint));
        }
    }

    pub fn constants(&self) -> Vec<Constant> {
        let numbers = self
            .numbers
            .list(|&number| Some(ConstantValue::Number(number)));
        let texts = self
            .texts
            .list(|text| text.bytes().ok().map(ConstantValue::Text));
        numbers.chain(texts).collect()
    }

    pub fn into_scope(self) -> Scope {
        Scope {
            numbers: self.numbers,
            texts: self.texts,
            code_tables: self.code_tables,
        }
    }

    /// Goes on from the end of a project.
    pub fn enter(&mut self, scope: Scope) {
        (self.numbers, self.texts) = (scope.numbers, scope.texts);
        (self.code_tables, self.is_after_project) = (scope.code_tables, true);
    }

    fn where_to_assign(&self) -> &'static str {
        match self.is_after_project {
            true => "in the source",
            false => "above this line",
        }
    }
}
