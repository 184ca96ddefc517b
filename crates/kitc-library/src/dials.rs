//! Dials and needles for `Gauge`, as SVG drawings of 200×200 units with the pivot at 0,0.

use std::ops::RangeInclusive;

use kitc_assets::{AssetError, Rgb, Sweep};

const DIALS: [(&str, Dial); 4] = [
    ("dial_ticks.svg", Dial::Ticks),
    ("dial_arc.svg", Dial::Arc),
    ("dial_heat.svg", Dial::Heat),
    ("dial_round.svg", Dial::Round),
];

const NEEDLES: [(&str, &str); 4] = [
    ("needle_line.svg", include_str!("../art/needles/line.svg")),
    (
        "needle_pointer.svg",
        include_str!("../art/needles/pointer.svg"),
    ),
    ("needle_knob.svg", include_str!("../art/needles/knob.svg")),
    (
        "needle_marker.svg",
        include_str!("../art/needles/marker.svg"),
    ),
];

/// A character of Noto Sans, in 2048ths of its em. As shapes, labels need no installed font.
struct Outline {
    character: char,
    advance: u16,
    /// SVG path data, with the baseline at 0.
    path: &'static str,
}

const OUTLINES: &[Outline] = include!(concat!(env!("OUT_DIR"), "/labels.rs"));
/// From an outline's units to the dial's, for an em of 14.
const LABEL_SCALE: f64 = 14.0 / 2048.0;
const DIGIT_HEIGHT: f64 = 1462.0 * LABEL_SCALE;

/// The middle of the thick arcs, on which the knob runs.
const ARC_RADIUS: f64 = 88.0;
const COLD_TO_HOT: [Rgb; 3] = [
    Rgb([56, 168, 248]),
    Rgb([248, 216, 112]),
    Rgb([248, 96, 48]),
];

/// The marks of a dial: a long one for each label, and short ones between them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Scale {
    labels: Vec<String>,
    /// Into how many parts the short marks cut the way from one label to the next.
    steps: u8,
}

impl Default for Scale {
    fn default() -> Self {
        Self {
            labels: vec![String::new(); 11],
            steps: 5,
        }
    }
}

impl Scale {
    pub const STEPS: RangeInclusive<u8> = 1..=20;
    const LABELS: RangeInclusive<usize> = 2..=37;
    const LONGEST_LABEL: usize = 8;

    /// From labels that `|` separates.
    pub fn new(labels: &str) -> Result<Self, AssetError> {
        let labels: Vec<_> = labels
            .split('|')
            .map(|label| label.trim().to_owned())
            .collect();
        if !Self::LABELS.contains(&labels.len()) {
            let (least, most) = Self::LABELS.into_inner();
            return Err(AssetError::unsuitable(
                format!("a scale has {least} to {most} labels, not {}", labels.len()),
                "put `|` between them: \"0|50|100\"; a label may be empty",
            ));
        }
        if labels
            .iter()
            .any(|label| label.chars().count() > Self::LONGEST_LABEL)
        {
            return Err(AssetError::unsuitable(
                format!("a label is longer than {} characters", Self::LONGEST_LABEL),
                "shorten it, or write the text with a command once the gauge is drawn",
            ));
        }
        let mut characters = labels.iter().flat_map(|label| label.chars());
        if let Some(missing) = characters.find(|character| outline(*character).is_none()) {
            let others = OUTLINES
                .iter()
                .map(|outline| outline.character)
                .filter(|own| !own.is_ascii());
            return Err(AssetError::unsuitable(
                format!(
                    "a label cannot have the character U+{:04X}",
                    u32::from(missing)
                ),
                format!(
                    "use ASCII and {}, or draw a dial of your own",
                    String::from_iter(others)
                ),
            ));
        }
        Ok(Self {
            labels,
            ..Self::default()
        })
    }

    pub fn with_steps(self, steps: u8) -> Self {
        Self {
            steps: steps.max(1),
            ..self
        }
    }
}

/// Every name that [`dial`] or [`needle`] knows.
pub fn gauge_part_names() -> impl Iterator<Item = &'static str> {
    DIALS
        .map(|(name, _)| name)
        .into_iter()
        .chain(NEEDLES.map(|(name, _)| name))
}

/// The needle of this name, which has no folder and may be in any case.
pub fn needle(name: &str) -> Option<&'static str> {
    named(NEEDLES, name)
}

/// The dial of this name, with its marks and labels in `colour`.
pub fn dial(name: &str, sweep: Sweep, scale: &Scale, colour: Rgb) -> Option<String> {
    let face = Face { sweep, scale };
    let (under, marks_from, labels_from) = match named(DIALS, name)? {
        Dial::Ticks => (
            face.arc(96.0, 0.0..=1.0, "stroke-width='2' stroke-linecap='square'"),
            96.0,
            82.0,
        ),
        Dial::Arc => (
            face.arc(ARC_RADIUS, 0.0..=1.0, "stroke-width='10'"),
            75.0,
            62.0,
        ),
        Dial::Heat => (face.heat_arc(), 75.0, 62.0),
        Dial::Round => (round_plate(colour), 89.0, 75.0),
    };
    let marks = face.marks(marks_from, marks_from - labels_from - 4.0);
    Some(format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-100 -100 200 200' color='{}'>\
         <g fill='none' stroke='currentColor' stroke-linecap='round'>{under}{marks}</g>\
         <g fill='currentColor'>{}</g></svg>",
        css(colour),
        face.labels(labels_from)
    ))
}

fn named<T>(table: [(&str, T); 4], name: &str) -> Option<T> {
    let mut entries = table.into_iter();
    entries.find_map(|(own, value)| own.eq_ignore_ascii_case(name).then_some(value))
}

fn outline(character: char) -> Option<&'static Outline> {
    OUTLINES
        .iter()
        .find(|outline| outline.character == character)
}

fn css(Rgb([red, green, blue]): Rgb) -> String {
    format!("rgb({red},{green},{blue})")
}

/// A plate in a rim: dark behind light marks, and light behind dark ones.
fn round_plate(Rgb([red, green, blue]): Rgb) -> String {
    let is_light = 77 * u32::from(red) + 150 * u32::from(green) + 29 * u32::from(blue) > 128 * 256;
    let (plate, rim) = if is_light {
        ("#181c28", "#485060")
    } else {
        ("#f8fcf8", "#b0b8c0")
    };
    format!("<circle r='97' fill='{plate}' stroke='{rim}' stroke-width='5'/>")
}

#[derive(Clone, Copy)]
enum Dial {
    Ticks,
    Arc,
    Heat,
    Round,
}

/// A place along the scale is a `part` of it, from 0 to 1.
struct Face<'a> {
    sweep: Sweep,
    scale: &'a Scale,
}

impl Face<'_> {
    fn direction(&self, part: f64) -> [f64; 2] {
        let Sweep { start, end, .. } = self.sweep;
        let (sin, cos) = (f64::from(start) + f64::from(end - start) * part)
            .to_radians()
            .sin_cos();
        [sin, -cos]
    }

    fn point(&self, radius: f64, part: f64) -> String {
        let [x, y] = self.direction(part).map(|length| length * radius);
        format!("{x:.2} {y:.2}")
    }

    /// In two halves, since one arc of SVG cannot close a circle.
    fn arc(&self, radius: f64, parts: RangeInclusive<f64>, attributes: &str) -> String {
        let (from, to) = parts.into_inner();
        let [from, middle, to] = [from, from.midpoint(to), to].map(|part| self.point(radius, part));
        let half = format!(
            "A{radius} {radius} 0 0 {}",
            u8::from(self.sweep.end > self.sweep.start)
        );
        format!("<path d='M{from}{half} {middle}{half} {to}' {attributes}/>")
    }

    /// SVG has no gradient along an arc, so each piece has a straight one of its own.
    fn heat_arc(&self) -> String {
        const PIECES: u8 = 12;
        let colour = |piece: u8| {
            let half = usize::from(piece > PIECES / 2);
            let share =
                (usize::from(piece) * 2 - half * usize::from(PIECES)) * 255 / usize::from(PIECES);
            css(COLD_TO_HOT[half + 1].blend(COLD_TO_HOT[half], share as u8))
        };
        let piece = |index: u8| {
            let [from, to] = [index, index + 1].map(|end| f64::from(end) / f64::from(PIECES));
            let [[x1, y1], [x2, y2]] =
                [from, to].map(|part| self.direction(part).map(|length| length * ARC_RADIUS));
            // A piece reaches a little under the next, which leaves no seam.
            let arc = |parts, cap| {
                self.arc(
                    ARC_RADIUS,
                    parts,
                    &format!("stroke='url(#g{index})' stroke-width='10' stroke-linecap='{cap}'"),
                )
            };
            let cap = match index {
                0 => arc(0.0..=0.001, "round"),
                _ if index + 1 == PIECES => arc(0.999..=1.0, "round"),
                _ => String::new(),
            };
            format!(
                "<linearGradient id='g{index}' gradientUnits='userSpaceOnUse' x1='{x1:.2}' y1='{y1:.2}' x2='{x2:.2}' y2='{y2:.2}'>\
                 <stop stop-color='{}'/><stop offset='1' stop-color='{}'/></linearGradient>{cap}{}",
                colour(index),
                colour(index + 1),
                arc(from..=(to + 0.005).min(1.0), "butt")
            )
        };
        (0..PIECES).map(piece).collect()
    }

    fn marks(&self, radius: f64, length: f64) -> String {
        let steps = usize::from(self.scale.steps);
        let count = (self.scale.labels.len() - 1) * steps;
        let lines = |are_long: bool, length: f64| -> String {
            let marks = (0..=count).filter(|mark| (mark % steps == 0) == are_long);
            let parts = marks.map(|mark| mark as f64 / count as f64);
            parts
                .map(|part| {
                    format!(
                        "M{}L{}",
                        self.point(radius, part),
                        self.point(radius - length, part)
                    )
                })
                .collect()
        };
        format!(
            "<path d='{}' stroke-width='2'/><path d='{}' stroke-width='1.2'/>",
            lines(true, length - 1.0),
            lines(false, length / 2.0 - 1.0)
        )
    }

    /// Each label touches the circle of `radius` from within.
    fn labels(&self, radius: f64) -> String {
        let last = self.scale.labels.len() - 1;
        // On a full circle the last label would lie on the first.
        let is_closed = self.sweep.start.abs_diff(self.sweep.end) == 360;
        let labels = self
            .scale
            .labels
            .iter()
            .take(last + usize::from(!is_closed));
        let mut shapes = String::new();
        for (index, label) in labels.enumerate() {
            let outlines = || label.chars().filter_map(outline);
            let advance = |outline: &Outline| f64::from(outline.advance) * LABEL_SCALE;
            let width: f64 = outlines().map(advance).sum();
            let [right, down] = self.direction(index as f64 / last as f64);
            let distance = radius - (right.abs() * width + down.abs() * DIGIT_HEIGHT) / 2.0;
            let (mut x, y) = (
                right * distance - width / 2.0,
                (down * distance + DIGIT_HEIGHT / 2.0).round(),
            );
            for outline in outlines() {
                shapes += &format!(
                    "<path transform='translate({x:.2} {y}) scale({LABEL_SCALE})' d='{}'/>",
                    outline.path
                );
                x += advance(outline);
            }
        }
        shapes
    }
}
