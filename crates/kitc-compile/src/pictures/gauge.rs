//! `Gauge`: its values, and its dial and needle, which may be the library's.

use kitc_assets::Sweep;
use kitc_assets::convert::NeedleSize;
use kitc_library::Scale;
use kitc_syntax::Name;

use super::{PictureConverter, Purpose};
use crate::arguments::Arguments;
use crate::diagnostic::Checked;
use crate::evaluator::Evaluator;
use crate::loader::{LoadedFile, Loader};
use crate::{Code, DefinitionId, Placed, limits};

impl PictureConverter<'_> {
    pub fn add_gauge(
        &mut self,
        key: DefinitionId,
        arguments: &mut Arguments,
        evaluator: &mut Evaluator,
        loader: &mut Loader,
    ) -> Checked<()> {
        let (dial_name, needle_name) = (arguments.file()?, arguments.file()?);
        let mut next = || evaluator.next_number(arguments);
        let sweep = Sweep::new(next()?, next()?, next()?);
        let sweep = sweep.map_err(|error| self.refuse_value(arguments.span, error))?;
        let scale = self.scale(arguments, evaluator)?;

        let colour = self.options().svg.colours[0];
        let marks = scale
            .as_ref()
            .map(|scale| scale.value.clone())
            .unwrap_or_default();
        let dial = self.load_part(dial_name, loader, |name| {
            kitc_library::dial(name, sweep, &marks, colour)
        });
        let needle = self.load_part(needle_name, loader, |name| {
            kitc_library::needle(name).map(str::to_owned)
        });
        let (dial, needle) = (dial?, needle?);
        if let Some(scale) = scale.filter(|_| !dial.is_built_in()) {
            let message = format!(
                "{} has its own scale, so it takes no labels",
                dial.path.display()
            );
            let hint = "leave them out, or use a dial of the library, such as <dial_ticks.svg>";
            return Err(self
                .context
                .error(Code::WrongValueCount, scale.place, message, hint));
        }
        let needle_size = if needle.is_built_in() || dial.is_built_in() {
            NeedleSize::FitDial
        } else {
            NeedleSize::AsDrawn
        };
        let format = self.context.device().picture_format;
        let job = self.job(
            Purpose::Gauge(sweep, needle_size),
            vec![dial, needle],
            format,
            loader,
        )?;
        self.enqueue(key, job);
        Ok(())
    }

    /// The labels and steps, if the line has any.
    fn scale(
        &self,
        arguments: &mut Arguments,
        evaluator: &mut Evaluator,
    ) -> Checked<Option<Placed<Scale>>> {
        let span = arguments
            .rest
            .first()
            .map_or(arguments.span, |expr| expr.span);
        let Some(labels) = evaluator.next_words(arguments)? else {
            return Ok(None);
        };
        let mut value = Scale::new(&labels).map_err(|error| self.refuse_value(span, error))?;
        if !arguments.rest.is_empty() {
            value = value.with_steps(evaluator.next_in(arguments, Scale::STEPS)?);
        }
        let place = self.context.place(span);
        Ok(Some(Placed { value, place }))
    }

    /// The project's file of this name, or else what `draw` makes for it.
    fn load_part(
        &self,
        name: Name,
        loader: &mut Loader,
        draw: impl FnOnce(&str) -> Option<String>,
    ) -> Checked<LoadedFile> {
        if let Some(own) = loader.name_in_built_in_library(name)
            && let Some(drawing) = draw(&own)
        {
            return Ok(LoadedFile::built_in(
                &own,
                drawing.into_bytes(),
                self.context.place(name.span),
            ));
        }
        loader.load_one(name, limits::ASSET_FILE_SIZE)
    }
}
