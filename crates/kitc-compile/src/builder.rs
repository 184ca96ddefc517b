//! The second step: from an analysis to the linked image and its side files.

use std::cell::Cell;

use kitc_link::{Image, Layout, LinkError, LinkOptions, Program, SlotOrder, link};

use crate::context::Context;
use crate::{
    Analysis, CharacterCodes, Code, Compilation, Diagnostic, MemoryUse, Options, Outcome, Severity,
    unused,
};

/// Links an analysis that has no errors. The outcome has the diagnostics of both steps.
pub fn build(analysis: &Analysis, options: &Options) -> Outcome {
    let builder = Builder {
        analysis,
        options,
        context: Context::new(options),
        memory: Cell::new(None),
    };
    let compilation = builder.link();
    let diagnostics = builder
        .context
        .diagnostics
        .take_sorted(&analysis.diagnostics, &analysis.sources);
    let has_error = diagnostics
        .iter()
        .any(|one| one.severity == Severity::Error);
    Outcome {
        compilation: compilation.filter(|_| !has_error),
        diagnostics,
        memory: builder.memory.get(),
        ..analysis.outcome()
    }
}

struct Builder<'a> {
    analysis: &'a Analysis,
    options: &'a Options,
    context: Context,
    memory: Cell<Option<MemoryUse>>,
}

impl Builder<'_> {
    fn link(&self) -> Option<Compilation> {
        let (analysis, objects) = (self.analysis, &self.analysis.objects);
        let program = analysis.program()?;
        let image = self.image(&program);
        self.memory.set(memory_use(&image));
        let image =
            (image.map_err(|error| self.context.report(link_error(&error, analysis)))).ok()?;
        self.note_layout(&program, image.layout());
        let named = objects
            .stored()
            .filter_map(|definition| Some((definition.id, definition.name.clone()?)));
        Some(Compilation {
            program,
            image,
            destination: analysis.destination.clone(),
            exports: analysis.exports.make_files(objects, &self.context),
            transfer: analysis.transfer.clone(),
            constants: analysis.constants.clone(),
            object_names: named.collect(),
            character_codes: CharacterCodes::new(analysis.code_table.clone(), objects),
        })
    }

    fn image(&self, program: &Program) -> Result<Image, LinkError> {
        let usual = &self.options.link;
        let options = LinkOptions {
            layout: self.analysis.layout.clone().or(usual.layout.clone()),
            ..*usual
        };
        match link(program, &options) {
            Err(LinkError::Unseen { .. }) if self.options.is_for_playing => link(program, usual),
            result => result,
        }
    }

    fn note_layout(&self, program: &Program, layout: &Layout) {
        let device = program.device;
        if layout.is_provisional() {
            let message =
                format!("the {device}'s memory layout is unknown, so this image is provisional");
            let hint = "it serves `kitc preview`, `sim` and `inspect`; `kitc run` plays the project on a real display";
            let warning = Diagnostic::new(Code::ProvisionalLayout, None, message).hint(hint);
            let way_out =
                "to flash it, let `kitc learn` find the layout in a file of the vendor's compiler";
            self.context.report(warning.hint(way_out));
        }
        let inferred: Vec<_> = layout
            .inferred_kinds(program)
            .iter()
            .map(|kind| format!("{kind}s"))
            .collect();
        if !inferred.is_empty() && self.options.link.slots == SlotOrder::default() {
            let message = format!(
                "the directory slots of {} are inferred; `kitc probe` checks them on a display, and `kitc learn` in a vendor's file",
                inferred.join(", ")
            );
            self.context
                .report(Diagnostic::new(Code::InferredSlot, None, message));
        }
    }
}

fn memory_use(linked: &Result<Image, LinkError>) -> Option<MemoryUse> {
    let (used, capacity) = match linked {
        Ok(image) => (image.used(), image.capacity()),
        Err(LinkError::TooBig {
            needed, capacity, ..
        }) => (*needed, *capacity),
        Err(_) => return None,
    };
    Some(MemoryUse { used, capacity })
}

fn link_error(error: &LinkError, analysis: &Analysis) -> Diagnostic {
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
            let diagnostic = Diagnostic::new(
                Code::OutOfMemory,
                None,
                format!("{error}; the largest objects are {}", sizes.join(", ")),
            )
            .hint("remove or shrink some of them");
            let hints = unused::hints(analysis).into_iter();
            hints
                .fold(diagnostic, Diagnostic::hint)
                .hint_if(fits_extended.then(|| {
                    "it fits a display with extended memory: pass --extended-memory".to_owned()
                }))
        }
        LinkError::Unseen { device, .. } => {
            let learnt = analysis.layout.as_ref().zip(analysis.device);
            let needs_bh7 = learnt.is_some_and(|(layout, device)| layout.needs_bh7_files(device));
            let reuse = "a source can also name the .BH7 pictures that `kitc decompile` takes from a vendor's file";
            Diagnostic::new(Code::UnseenLayout, None, error.to_string()).hint(format!(
                "learn the layout from the project that `kitc learn --sample DIR --device {device}` writes, or from this project once the vendor's tools have compiled it"
            )).hint_if(needs_bh7.then(|| reuse.to_owned()))
        }
        LinkError::DoesNotFit { .. } => Diagnostic::new(Code::BadLayout, None, error.to_string())
            .hint("learn the layout again from a project of this size, or mend the layout file"),
        LinkError::NoPlace { .. } => Diagnostic::new(Code::Unsupported, None, error.to_string()),
    }
}
