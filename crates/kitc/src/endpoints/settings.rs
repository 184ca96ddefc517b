//! How slow and how bad the line to the host is. Flags set that, and the page can change it.

use std::num::NonZeroU32;
use std::str::FromStr;

use kitc_sim::Fault;
use serde::{Deserialize, Serialize};

#[derive(clap::Args, Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
pub struct LineSettings {
    /// Let bytes take as long as at this rate, and understand no other on the pseudo-terminal
    /// [default: any]
    #[arg(long, value_name = "RATE")]
    pub baud: Option<NonZeroU32>,
    /// Lose this share of the host's packets
    #[arg(long, value_name = "PERCENT", default_value = "0")]
    lose_packets: Percent,
    /// Take this share of the host's packets, but lose the ACK and what follows it
    #[arg(long, value_name = "PERCENT", default_value = "0")]
    lose_acks: Percent,
    /// Change a byte in this share of the packets, or in the answers to them
    #[arg(long, value_name = "PERCENT", default_value = "0")]
    damage: Percent,
    /// Another sequence of faults
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub fault_seed: u32,
}

impl LineSettings {
    /// Whether bytes pass at once and unharmed.
    pub fn is_ideal(&self) -> bool {
        let shares = [self.lose_packets, self.lose_acks, self.damage];
        self.baud.is_none() && shares == [Percent::default(); 3]
    }

    /// What befalls the next packet, or without the small protocol the next byte. Each takes as
    /// many random numbers, so that a fault stays in its place when another kind is switched on.
    pub fn choose_fault(&self, rng: &mut fastrand::Rng, is_packet: bool) -> Option<Fault> {
        let shares = [self.lose_packets, self.damage, self.lose_acks];
        let hits = shares.map(|share| rng.f64() * 100.0 < share.0);
        match (hits, rng.bool() && is_packet) {
            ([true, _, _], _) => Some(Fault::LosePacket),
            ([_, true, _], false) => Some(Fault::DamageByte),
            ([_, true, _], true) => Some(Fault::DamageAnswer),
            ([_, _, true], _) if is_packet => Some(Fault::LoseAnswer),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Deserialize, Serialize)]
#[serde(try_from = "f64")]
struct Percent(f64);

const PERCENT_USAGE: &str = "give 0 to 100 percent, such as 5 or 0.5";

impl TryFrom<f64> for Percent {
    type Error = &'static str;

    fn try_from(share: f64) -> Result<Self, Self::Error> {
        let is_share = (0.0..=100.0).contains(&share);
        is_share.then_some(Self(share)).ok_or(PERCENT_USAGE)
    }
}

impl FromStr for Percent {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = text.strip_suffix('%').unwrap_or(text).parse::<f64>();
        number.map_err(|_| PERCENT_USAGE)?.try_into()
    }
}
