//! What vendor files in public confirm, and a user's own pair may leave open.

use std::sync::Arc;

use kitc_device::Device;
use kitc_link::Layout;
use kitc_link::layout::Order;

use crate::learn::Learnt;

impl Learnt {
    /// A source that is sorted by kind cannot show that objects lie in source order. For the
    /// compilers that write a confirmed layout's header, other files do.
    pub fn with_confirmed_order(mut self, device: &Device) -> Self {
        let known = Layout::of(device);
        let is_confirmed = !known.is_provisional() && !known.is_learnt();
        if is_confirmed
            && is_same_header(&self.layout, known)
            && self.layout.order.all().contains(&Order::Source)
        {
            let layout = Arc::make_mut(&mut self.layout);
            layout.order = Order::Source.into();
            // The order of the source also tells whose each of the same objects is.
            (layout.kind_order, layout.alike) = (Vec::new(), Vec::new());
        }
        self
    }
}

/// The title is left out, since how much of its field is seen depends on the project.
fn is_same_header(a: &Layout, b: &Layout) -> bool {
    let directory = |own: &Layout| own.directory.as_ref().map(|own| (own.at, own.entries));
    let (own, other) = (&a.header, &b.header);
    (own.size, &own.crcs, &own.fields) == (other.size, &other.crcs, &other.fields)
        && (a.fill, a.address_bits, directory(a)) == (b.fill, b.address_bits, directory(b))
}
