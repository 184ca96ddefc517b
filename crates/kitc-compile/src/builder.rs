//! The second step: from an analysis to the linked image and its side files.

use kitc_link::{Layout, LinkError, Object, Program, SlotOrder};

use crate::context::Context;
use crate::{Analysis, Code, Compilation, Diagnostic, Options, Outcome, Severity, unused};

/// Links an analysis that has no errors. The outcome has the diagnostics of both steps.
pub fn build(analysis: &Analysis, options: &Options) -> Outcome {
    let builder = Builder {
        analysis,
        options,
        context: Context::new(options),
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
        sources: analysis.sources.clone(),
        inputs: analysis.inputs.clone(),
        input_folders: analysis.input_folders.clone(),
    }
}

struct Builder<'a> {
    analysis: &'a Analysis,
    options: &'a Options,
    context: Context,
}

impl Builder<'_> {
    fn link(&self) -> Option<Compilation> {
        let (analysis, objects) = (self.analysis, &self.analysis.objects);
        let stored = objects.all().map(|(_, definition)| Object {
            id: definition.id,
            bytes: definition.bytes.clone(),
        });
        let program = Program {
            device: analysis.device.filter(|_| analysis.is_complete)?,
            title: analysis.title.clone(),
            objects: stored.collect(),
        };
        let image = kitc_link::link(&program, &self.options.link)
            .map_err(|error| self.context.report(link_error(&error, analysis)))
            .ok()?;
        self.note_layout(&program);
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
        })
    }

    fn note_layout(&self, program: &Program) {
        let device = program.device;
        let layout = Layout::of(device);
        if device.is_provisional() {
            let message =
                format!("the {device}'s memory layout is unknown, so this image is provisional");
            let hint = "it serves `kitc preview`, `sim` and `inspect`; `kitc run` plays the project on a real display";
            self.context
                .warn(Code::ProvisionalLayout, None, message, hint);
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
            self.context
                .report(Diagnostic::new(Code::InferredSlot, None, message));
        }
    }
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
        LinkError::NoPlace { .. } => Diagnostic::new(Code::Unsupported, None, error.to_string()),
    }
}
