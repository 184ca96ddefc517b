//! User values: a reading turned into text by a format such as `0=-12,00;100=12,00`.

use kitc_device::Call;

use crate::{Outcome, Problem, share};

/// Two readings and the value that each stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    readings: [i32; 2],
    /// In units of the last decimal place.
    values: [i32; 2],
    decimals: u32,
    separator: char,
}

/// A value as a format writes it.
struct Decimal {
    digits: i32,
    decimals: u32,
    separator: Option<char>,
}

impl Scale {
    /// An analogue input's after power-on: volts with two decimals.
    pub const VOLTS: Self = Self {
        readings: [0, 5000],
        values: [0, 500],
        decimals: 2,
        separator: '.',
    };

    /// The displays show four and a half digits.
    const LIMIT: i32 = 19_999;

    /// From the format that `call` ends in.
    pub fn of(call: &Call) -> Outcome<Self> {
        let cause = "the format is not two points such as \"0=0.0;100=12.5\"";
        let scale = call.data().and_then(Self::parse);
        scale.ok_or_else(|| Problem::bad_value(call, cause))
    }

    /// Inferred: the value with more decimals decides how many are shown.
    pub fn parse(format: &[u8]) -> Option<Self> {
        let point = |text: &str| {
            let (reading, value) = text.split_once('=')?;
            Some((
                i32::from(reading.trim().parse::<u16>().ok()?),
                Decimal::parse(value.trim())?,
            ))
        };
        let format = str::from_utf8(format).ok()?;
        let (first, second) = format.trim_end_matches([';', ' ']).split_once(';')?;
        let ((from, low), (to, high)) = (point(first)?, point(second)?);
        let decimals = low.decimals.max(high.decimals);
        let scaled = |value: &Decimal| value.digits * 10_i32.pow(decimals - value.decimals);
        (from != to).then(|| Self {
            readings: [from, to],
            values: [scaled(&low), scaled(&high)],
            decimals,
            separator: low.separator.or(high.separator).unwrap_or('.'),
        })
    }

    pub fn text(&self, reading: i32) -> Vec<u8> {
        let ([from, to], [low, high]) = (self.readings, self.values);
        let value = low.saturating_add(share(high - low, reading - from, to - from));
        let size = value.clamp(-Self::LIMIT, Self::LIMIT).abs();
        let places = self.decimals as usize;
        let mut text = format!("{size:0width$}", width = places + 1);
        if places > 0 {
            text.insert(text.len() - places, self.separator);
        }
        if value < 0 {
            text.insert(0, '-');
        }
        text.into_bytes()
    }
}

impl Decimal {
    fn parse(text: &str) -> Option<Self> {
        let separator = text.chars().find(|letter| matches!(letter, '.' | ','));
        let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
        let digits: i32 = format!("{whole}{fraction}").parse().ok()?;
        (digits.unsigned_abs() < 100_000 && fraction.len() <= 4).then_some(Self {
            digits,
            decimals: fraction.len() as u32,
            separator,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(format: &str, reading: i32) -> String {
        String::from_utf8(Scale::parse(format.as_bytes()).unwrap().text(reading)).unwrap()
    }

    #[test]
    fn scales_between_and_beyond_its_two_points() {
        assert_eq!(shown("0=-123.4;100=567.8", 0), "-123.4");
        assert_eq!(shown("0=-123.4;100=567.8", 100), "567.8");
        assert_eq!(shown("2000=-123.45;1000=0", 1000), "0.00");
        assert_eq!(shown("2000=-123.45;1000=0", 0), "123.45");
        assert_eq!(shown("0=-12,00;100=12,00", 38), "-2,88");
        assert_eq!(shown("0=-1.00;100=1.00", 49), "-0.02");
        assert_eq!(shown("0=0;1=10000", 255), "19999");
    }

    #[test]
    fn refuses_what_is_no_scale() {
        for format in [
            "",
            "0=1",
            "0=1;0=2",
            "0=a;1=2",
            "0=1;1=99999999999",
            "0=0.00001;1=1",
        ] {
            assert_eq!(Scale::parse(format.as_bytes()), None, "{format}");
        }
    }
}
