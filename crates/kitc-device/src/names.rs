//! Finding a display by its name, its order code or its answer to `#SV`.

use crate::{Device, Firmware, call::join};

/// A name that fits no display.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown display `{name}`")]
pub struct UnknownDevice {
    pub name: String,
    /// Displays with a similar name, the nearest first.
    pub near: Vec<&'static Device>,
}

impl UnknownDevice {
    /// What the user could write instead, as a sentence.
    pub fn hint(&self) -> String {
        if self.near.is_empty() {
            format!("the displays are {}", join(Device::all(), ", "))
        } else {
            format!("did you mean {}?", join(&self.near, " or "))
        }
    }
}

impl Device {
    /// The display with this name or order code: `edip240`, `EA eDIP240B-7LWTP`, `tft43`.
    pub fn find(name: &str) -> Option<&'static Self> {
        let key = simplify(name);
        Self::all().iter().copied().find(|device| {
            let (stems, series) = device.name_parts();
            stems
                .iter()
                .filter_map(|stem| key.strip_prefix(stem.as_str()))
                .any(|rest| is_order_suffix(rest, &series))
        })
    }

    /// Like [`Device::find`], with suggestions when there is none.
    pub fn named(name: &str) -> Result<&'static Self, UnknownDevice> {
        Self::find(name).ok_or_else(|| UnknownDevice {
            name: name.to_owned(),
            near: Self::near(name),
        })
    }

    /// The displays whose names are closest to a name that is none of theirs.
    pub fn near(name: &str) -> Vec<&'static Self> {
        const MOST_EDITS: usize = 2;
        let key = simplify(name);
        let distance = |device: &Self| {
            let (stems, _) = device.name_parts();
            let edits = stems.iter().map(|stem| {
                if key.len() >= 3 && stem.contains(&key) {
                    return 0;
                }
                // Only the start is compared, since an order code goes on after the name.
                let start: String = key.chars().take(stem.len()).collect();
                strsim::osa_distance(&start, stem)
            });
            edits.min().unwrap_or(usize::MAX)
        };
        let all = Self::all().iter().copied();
        let best = all.clone().map(distance).min().unwrap_or(0).min(MOST_EDITS);
        all.filter(|device| distance(device) == best).collect()
    }

    /// Reads the answer to `ESC S V`, such as `EA eDIP240-7 V1.2 Rev.B`.
    pub fn from_version(answer: &str) -> Option<(&'static Self, Option<Firmware>)> {
        let words = || answer.split(|c: char| c.is_whitespace() || c == '\0');
        let device = words().find_map(Self::find)?;
        Some((device, words().find_map(|word| word.parse().ok())))
    }

    /// In lower case, the spellings of which its answer to `ESC S V` holds one.
    pub fn name_stems(&self) -> Vec<String> {
        self.name_parts().0
    }

    /// The spellings of the name up to its dash, and what follows the dash.
    fn name_parts(&self) -> (Vec<String>, String) {
        let name = self.name.to_ascii_lowercase();
        let (stem, series) = name.split_once('-').unwrap_or((&name, ""));
        let mut stems = vec![stem.to_owned()];
        if let Some(size) = stem.strip_prefix("ediptft") {
            stems.push(format!("tft{size}"));
        }
        // The PLUG's firmware leaves out the size letter.
        if let Some(width) = stem.strip_prefix("plug").and_then(|rest| rest.get(1..)) {
            stems.push(format!("plug{width}"));
        }
        (stems, series.to_owned())
    }
}

/// Lower case, without spaces, dashes and the prefixes of vendor and starter kit.
fn simplify(name: &str) -> String {
    let key = name.replace([' ', '-'], "").to_lowercase();
    ["ea", "eval", "start"]
        .iter()
        .fold(key.as_str(), |key, prefix| {
            key.strip_prefix(prefix).unwrap_or(key)
        })
        .to_owned()
}

/// An order code goes on with a panel letter, the series and options: `B`, `7`, `LWTP`.
fn is_order_suffix(rest: &str, series: &str) -> bool {
    let options = |text: &str| text.len() <= 5 && text.bytes().all(|b| b.is_ascii_lowercase());
    let from_series =
        |text: &str| text.is_empty() || text.strip_prefix(series).is_some_and(options);
    let after_panel = rest.strip_prefix(|c: char| c.is_ascii_lowercase());
    from_series(rest) || after_panel.is_some_and(from_series)
}
