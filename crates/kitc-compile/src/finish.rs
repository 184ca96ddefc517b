//! From the draft to the linked image.

use kitc_link::{Layout, LinkError, Object, Program, SlotOrder};

use crate::compiler::Compiler;
use crate::diagnostic::did_you_mean;
use crate::flow::Flow;
use crate::{Code, Compilation, ConstantValue, Diagnostic, Origin, lint};

impl Compiler<'_> {
    pub fn finish(&mut self) -> Option<Compilation> {
        self.convert_pending_pictures();
        if self.diagnostics.is_stopped() {
            return None;
        }
        let device = self.device();
        let flow = Flow::new(&self.draft, device);
        self.encode_macros_and_strings(&flow);
        lint::run(
            &self.draft,
            &flow,
            device,
            self.options.firmware,
            &mut self.diagnostics,
        );
        if self.diagnostics.has_faults() {
            return None;
        }
        self.export_macro_files();
        self.note_built_in_files();
        self.warn_of_unused_defines();

        let named = self
            .draft
            .stored()
            .filter_map(|(_, definition)| Some((definition.id, definition.name.clone()?)));
        let object_names = named.collect();
        let definitions = std::mem::take(&mut self.draft).into_definitions();
        let objects = definitions.into_iter().map(|definition| Object {
            id: definition.id,
            bytes: definition.bytes,
        });
        let program = Program {
            device,
            title: std::mem::take(&mut self.title),
            objects: objects.collect(),
        };
        let image = kitc_link::link(&program, &self.options.link)
            .map_err(|error| self.diagnostics.push(link_error(&error)))
            .ok()?;
        self.note_layout(&program);

        let numbers = self
            .numbers
            .list(|&number| Some(ConstantValue::Number(number)));
        let constants = numbers
            .chain(
                self.texts
                    .list(|text| text.bytes().ok().map(ConstantValue::Text)),
            )
            .collect();
        (!self.diagnostics.fail_the_build()).then(|| Compilation {
            program,
            image,
            destination: self.destination.take(),
            exports: self.exports.take_files(),
            transfer: self.transfer.clone(),
            constants,
            object_names,
        })
    }

    fn warn_of_unused_defines(&mut self) {
        for name in self
            .numbers
            .unused_defines()
            .chain(self.texts.unused_defines())
        {
            let others = self
                .numbers
                .names()
                .chain(self.texts.names())
                .filter(|other| !std::ptr::eq(*other, name));
            let message = format!("-D sets `{name}`, which the source neither assigns nor uses");
            self.diagnostics.push(
                Diagnostic::new(Code::UnusedDefine, None, message)
                    .hint_if(did_you_mean(name, others)),
            );
        }
    }

    /// One note for all, naming what the project asks for and not what that includes.
    fn note_built_in_files(&mut self) {
        let asked_for = self
            .built_in
            .iter()
            .filter(|file| self.sources.file(file.place.file).origin != Origin::BuiltIn);
        let mut names: Vec<&str> = asked_for.map(|file| file.value.as_str()).collect();
        let more = names.len().saturating_sub(5);
        names.truncate(5);
        let has_artwork = self
            .built_in
            .iter()
            .any(|file| !file.value.to_lowercase().ends_with(".kmi"));
        if !names.is_empty() {
            let more = if more > 0 {
                format!(" and {more} more")
            } else {
                String::new()
            };
            let look = if has_artwork {
                "; the look differs from the vendor's (--library takes theirs)"
            } else {
                ""
            };
            let message = format!(
                "{}{more}: from the built-in library{look}",
                names.join(", ")
            );
            self.diagnostics
                .push(Diagnostic::new(Code::BuiltInLibrary, None, message));
        }
    }

    fn note_layout(&mut self, program: &Program) {
        let device = program.device;
        let layout = Layout::of(device);
        if device.is_provisional() {
            let message =
                format!("the {device}'s memory layout is unknown, so this image is provisional");
            let hint = "it serves `kitc preview`, `sim` and `inspect`; `kitc run` plays the project on a real display";
            self.diagnostics
                .push(Diagnostic::new(Code::ProvisionalLayout, None, message).hint(hint));
        }
        let weak: Vec<_> = layout
            .weak_kinds(program)
            .iter()
            .map(|kind| format!("{kind}s"))
            .collect();
        if !weak.is_empty() && self.options.link.slots == SlotOrder::default() {
            let message = format!(
                "the directory slots of {} are inferred; `kitc probe` checks them on a display",
                weak.join(", ")
            );
            self.diagnostics
                .push(Diagnostic::new(Code::InferredSlot, None, message));
        }
    }
}

fn link_error(error: &LinkError) -> Diagnostic {
    match error {
        LinkError::TooBig {
            largest,
            fits_extended,
            ..
        } => {
            let sizes: Vec<_> = largest
                .iter()
                .map(|(id, bytes)| format!("{id} ({bytes} bytes)"))
                .collect();
            Diagnostic::new(
                Code::OutOfMemory,
                None,
                format!("{error}; the largest objects are {}", sizes.join(", ")),
            )
            .hint("remove or shrink some of them")
            .hint_if(fits_extended.then(|| {
                "it fits a display with extended memory: pass --extended-memory".to_owned()
            }))
        }
        LinkError::NoPlace { .. } => Diagnostic::new(Code::Unsupported, None, error.to_string()),
    }
}
