//! Pictures and text that start on the screen and reach past it.

use std::ops::Range;

use kitc_assets::Size;
use kitc_device::{Kind, ObjectId, Op, Orientation};

use super::{Linter, Site};
use crate::flow::Setting;
use crate::{Code, Diagnostic};

/// The pixels that something covers.
pub(super) struct Extent {
    pub across: Range<i64>,
    pub down: Range<i64>,
}

impl Extent {
    /// After a quarter turn, anticlockwise, about the pixel at `x`, `y`.
    pub fn turned_about(self, x: i64, y: i64) -> Self {
        let Self { across, down } = self;
        Self {
            across: x + down.start - y..x + down.end - y,
            down: y + x + 1 - across.end..y + x + 1 - across.start,
        }
    }
}

impl Linter<'_> {
    pub(super) fn picture_extent(&mut self, site: &Site) {
        if let Some((what, extent)) = self.picture_of(site) {
            self.check_extent(&what, &extent, site);
        }
    }

    fn picture_of(&self, site: &Site) -> Option<(String, Extent)> {
        let (call, settings) = (&site.command.call, &site.settings);
        let (x, y) = (i64::from(call.number("x")?), i64::from(call.number("y")?));
        let stored = |kind: Kind| {
            let id = call.objects().into_iter().find(|id| id.kind == kind)?;
            Some((
                id.to_string(),
                self.draft[settings.resolve(id, self.draft)?].size()?,
            ))
        };
        let ((what, Size { width, height }), zoom_x, zoom_y) = match call.op() {
            // The height of a button is at least its own, whatever its zoom.
            Op::PictureKey | Op::PictureSwitch if self.device.is_colour() => {
                let id = ObjectId::new(Kind::Button, settings.get(Setting::Button)?);
                let size = self.draft[settings.resolve(id, self.draft)?]
                    .size()
                    .filter(|_| settings.get(Setting::ButtonAngle) == Some(0))?;
                (
                    (id.to_string(), size),
                    settings.get(Setting::ButtonZoomX)?,
                    1,
                )
            }
            Op::Picture | Op::InlinePicture | Op::PictureKey | Op::PictureSwitch
                if settings.get(Setting::PictureAngle)? == 0 =>
            {
                let inline = site
                    .command
                    .picture_size
                    .map(|size| ("this picture".to_owned(), size));
                let picture = inline.or_else(|| stored(Kind::Picture))?;
                (
                    picture,
                    settings.get(Setting::PictureZoomX)?,
                    settings.get(Setting::PictureZoomY)?,
                )
            }
            Op::DefineInstrument if call.number("angle")? == 0 => (stored(Kind::Instrument)?, 1, 1),
            _ => return None,
        };
        let (width, height) = (
            i64::from(width) * i64::from(zoom_x),
            i64::from(height) * i64::from(zoom_y),
        );
        Some((
            what,
            Extent {
                across: x..x + width,
                down: y..y + height,
            },
        ))
    }

    /// A starting point off the screen has its own report.
    pub(super) fn check_extent(&mut self, what: &str, extent: &Extent, site: &Site) {
        let orientation = site.settings.orientation();
        if !site.command.call.out_of_range(orientation).is_empty() {
            return;
        }
        let (long, short) = (
            i64::from(self.device.screen.width),
            i64::from(self.device.screen.height),
        );
        let (width, height) = match orientation {
            Orientation::Portrait => (short, long),
            Orientation::Unknown if self.device.can_rotate() => (long, long),
            Orientation::Landscape | Orientation::Unknown => (long, short),
        };
        let excesses = [
            ("left", -extent.across.start),
            ("right", extent.across.end - width),
            ("top", -extent.down.start),
            ("bottom", extent.down.end - height),
        ];
        if let Some((edge, _)) = excesses.into_iter().find(|&(_, pixels)| pixels > 0) {
            let message = format!(
                "{what} reaches past the {edge} edge of the screen{}",
                site.in_language()
            );
            let Extent { across, down } = extent;
            let hint = format!(
                "it covers x {}..{} and y {}..{}; move it or make it smaller",
                across.start,
                across.end - 1,
                down.start,
                down.end - 1
            );
            self.diagnostics
                .push(Diagnostic::new(Code::OffScreen, site.command.place, message).hint(hint));
        }
    }
}
