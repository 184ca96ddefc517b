//! What the user should hear of while the work goes on.

use std::time::Duration;

use crate::Address;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notice {
    /// The first try found no display.
    Searching,
    /// A packet or its answer was lost or damaged.
    Retrying,
    /// Full packets keep getting lost, so from now on they hold this many bytes.
    SmallerPackets(usize),
    /// The port has gone during a restart, and is waited for.
    PortDropped,
    /// Another display was listening, and has been deselected.
    Deselected(Option<Address>),
    /// The new project has given the display this address.
    NewAddress(Address),
    /// The adapter holds back each answer for `latency`, which adds about `loss` to the upload.
    SlowAdapter { latency: Duration, loss: Duration },
}
