//! Pictures and text that start on the screen and reach past it.

use kitc_assets::font::{Font, TextLayout};
use kitc_device::{Action, Kind, ObjectId, Orientation};
use kitc_engine::{Angle, Axes, Point, Pose, Rect, screen_rect};

use super::lettering::Lines;
use super::{Linter, Site};
use crate::flow::Setting;
use crate::{Code, Diagnostic};

/// Keeps sums of coordinates within 32 bits. No screen comes near it.
const FAR: u32 = 1 << 28;

impl Linter<'_> {
    pub(super) fn picture_extent(&self, site: &Site) {
        if let Some((id, covered)) = self.picture_rect(site) {
            let what = id.map_or_else(|| "this picture".to_owned(), |id| id.to_string());
            self.check_extent(&what, covered, site);
        }
    }

    /// The picture that a command draws upright and what it covers. An inline one has no id.
    pub(super) fn picture_rect(&self, site: &Site) -> Option<(Option<ObjectId>, Rect)> {
        let get = |setting| site.settings.get(setting);
        let picture_zoom = || {
            let zoom = [get(Setting::PictureZoomX)?, get(Setting::PictureZoomY)?];
            (get(Setting::PictureAngle)? == 0).then_some(zoom)
        };
        let (at, id, zoom) = match site.action? {
            Action::InlinePicture(at, _) => (at, None, picture_zoom()?),
            Action::Picture(at, number)
            | Action::PictureKey(at, Some(number), ..)
            | Action::PictureSwitch(at, Some(number), ..) => (
                at,
                Some(ObjectId::new(Kind::Picture, number)),
                picture_zoom()?,
            ),
            // The height of a button is at least its own, whatever its zoom.
            Action::PictureKey(at, ..) | Action::PictureSwitch(at, ..)
                if get(Setting::ButtonAngle)? == 0 =>
            {
                let id = ObjectId::new(Kind::Button, get(Setting::Button)?);
                (at, Some(id), [get(Setting::ButtonZoomX)?, 1])
            }
            Action::DefineInstrument(dial) if dial.angle == 0 => (
                dial.at,
                Some(ObjectId::new(Kind::Instrument, dial.instrument)),
                [1, 1],
            ),
            _ => return None,
        };
        let size = match id {
            Some(id) => self.objects[site.settings.resolve(id, self.objects)?].size()?,
            None => site.command.picture_size?,
        };
        Some((
            id,
            Pose {
                zoom,
                ..Pose::default()
            }
            .rect(at, size),
        ))
    }

    /// What text covers at the least: without outer spaces and the room for descenders. Only for
    /// the colour displays does the vendor show where turned text goes.
    pub(super) fn text_rect(&self, site: &Site, font: &Font, lines: &Lines) -> Option<Rect> {
        let get = |setting| site.settings.get(setting);
        let angle =
            get(Setting::TextAngle).filter(|&angle| angle == 0 || self.device.is_colour())?;
        let Action::Text(align, origin, _) = site.action? else {
            return None;
        };
        let layout = TextLayout {
            zoom_x: get(Setting::TextZoomX)?,
            zoom_y: get(Setting::TextZoomY)?,
            extra_width: get(Setting::TextPadX)?,
            extra_height: get(Setting::TextPadY)?,
            space: get(Setting::SpaceWidth)?.into(),
        };
        let width = |codes: &[u8]| font.line_width(codes, &layout).min(FAR) as i32;
        let (mut left, mut end, mut rows) = (0, 0, 0);
        for (row, line) in (1..)
            .zip(lines)
            .filter(|(_, line)| !line.trim_ascii().is_empty())
        {
            let (whole, start) = (width(line), line.len() - line.trim_ascii_start().len());
            let (before, after) = (
                width(&line[..start]),
                width(&line[line.trim_ascii_end().len()..]),
            );
            let start = align.start_at(0, whole);
            left = left.min(start + before + i32::from(layout.extra_width));
            end = end.max(start + whole - after - blank_margin(&layout) as i32);
            rows = row;
        }
        let line_height = font.line_height(&layout);
        let height = line_height
            .saturating_mul(rows)
            .checked_sub(line_height / 4)
            .filter(|_| rows > 0)?;
        let upright = Rect::at(Point::new(left, 0), end - left, height.min(FAR) as i32);
        Some(
            Axes {
                origin,
                angle: angle.into(),
            }
            .outer_rect(upright),
        )
    }

    /// A starting point off the screen has its own report.
    pub(super) fn check_extent(&self, what: &str, covered: Rect, site: &Site) {
        let orientation = site.settings.orientation();
        let [landscape, portrait] =
            [Angle::None, Angle::Quarter].map(|angle| screen_rect(self.device, angle));
        let screen = match orientation {
            Orientation::Portrait => portrait,
            Orientation::Unknown if self.device.can_rotate() => landscape.joined(portrait),
            Orientation::Landscape | Orientation::Unknown => landscape,
        };
        let Rect {
            left,
            top,
            right,
            bottom,
        } = covered;
        let edges = [
            ("left", left < 0),
            ("right", right > screen.right),
            ("top", top < 0),
            ("bottom", bottom > screen.bottom),
        ];
        if let Some((edge, _)) = edges.into_iter().find(|&(_, is_past)| is_past)
            && site.is_in_range
        {
            let language = site.in_language();
            let message = format!("{what} reaches past the {edge} edge of the screen{language}");
            let hint = format!(
                "it covers x {left}..{right} and y {top}..{bottom}; move it or make it smaller"
            );
            let diagnostic = Diagnostic::new(Code::OffScreen, site.command.place, message);
            self.report_excess(site, diagnostic.hint(hint));
        }
    }
}

/// The last column of a glyph is the gap to the next, and padding is blank too.
pub(super) fn blank_margin(layout: &TextLayout) -> u32 {
    u32::from(layout.zoom_x) + u32::from(layout.extra_width)
}
