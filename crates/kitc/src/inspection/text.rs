//! An inspection for people.

use std::fmt::{self, Formatter};

use kitc_link::{Basis, SlotOrder};

use super::{Crc, Inspection, Region, Slots};

impl fmt::Display for Inspection {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "Display  {}",
            self.display.as_deref().unwrap_or("not named in the file")
        )?;
        writeln!(f, "Title    {}", self.title)?;
        writeln!(f, "Layout   {}", self.layout_sentence())?;
        writeln!(f, "CRC      {}", self.crc)?;
        let Some(capacity) = self.capacity else {
            writeln!(f, "Memory   {} bytes written", self.used)?;
            return self.blocks(f);
        };
        writeln!(
            f,
            "Memory   {} bytes used, {} free",
            self.used,
            capacity.saturating_sub(self.used)
        )?;
        self.regions
            .iter()
            .try_for_each(|region| self.map(region, f))?;
        self.slots.iter().try_for_each(|slots| slots.fmt(f))?;
        for object in &self.objects {
            if let Some(commands) = &object.commands {
                writeln!(f, "\n{}", object.definition)?;
                commands
                    .iter()
                    .try_for_each(|command| writeln!(f, "    {command}"))?;
            }
        }
        Ok(())
    }
}

impl Inspection {
    fn layout_sentence(&self) -> &'static str {
        match self.layout {
            "unknown" => {
                "unknown, so only the blocks are listed; `kitc learn` finds it from this file and its source"
            }
            "provisional" => {
                "provisional: kitc's own, which a real display is not expected to read"
            }
            "inferred" => "inferred from the eDIPTFT43-A's",
            "learnt" => "learnt: it reproduces a file of the vendor's compiler",
            other => other,
        }
    }

    fn blocks(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "\nBlock     Offset  Address       Size  Memory")?;
        for (block, number) in self.blocks.iter().zip(1..) {
            let Region {
                memory,
                address,
                size,
            } = block.writes;
            writeln!(
                f,
                "{number:>5}  {:>9}  {address:#08X}  {size:>8}  {memory}",
                block.offset
            )?;
        }
        Ok(())
    }

    fn map(&self, region: &Region, f: &mut Formatter<'_>) -> fmt::Result {
        if region.size == 0 {
            return Ok(());
        }
        writeln!(f, "\nAddress       Size  In the {}", region.memory)?;
        let mut row = |address: usize, size: usize, name: &str, description: &str| {
            let line = format!("{address:#08X}  {size:>8}  {name:<20} {description}");
            if size == 0 {
                Ok(())
            } else {
                writeln!(f, "{}", line.trim_end())
            }
        };
        let (mut next, end) = (region.address, region.address + region.size);
        let gap = |address| {
            if address == 0 {
                "header and tables"
            } else {
                "unused"
            }
        };
        for object in self
            .objects
            .iter()
            .filter(|object| (region.address..end).contains(&object.address))
        {
            row(next, object.address.saturating_sub(next), gap(next), "")?;
            row(
                object.address,
                object.size,
                &object.name,
                &object.description,
            )?;
            next = next.max(object.address + object.size);
        }
        let is_last = self.regions.last().map(|last| last.address) == Some(region.address);
        let crc = if is_last { self.closing } else { 0 };
        row(next, (end - crc).saturating_sub(next), gap(next), "")?;
        row(end - crc, crc, "CRC", "")
    }
}

impl fmt::Display for Crc {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self.ok {
            Some(true) => "ok",
            Some(false) => "WRONG",
            None => "not checked",
        })?;
        let values = [
            ("stored", self.stored),
            ("computed", self.computed),
            ("announced", self.announced),
        ];
        let values: Vec<_> = values
            .iter()
            .filter_map(|(name, crc)| Some(format!("{name} {:04X}", (*crc)?)))
            .collect();
        if values.is_empty() {
            Ok(())
        } else {
            write!(f, " ({})", values.join(", "))
        }
    }
}

impl fmt::Display for Slots {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.used.is_empty() {
            return Ok(());
        }
        writeln!(f, "\nSlot  Objects  {:<30} kitc expects", "Content")?;
        for used in &self.used {
            let expected = match (used.expected, &used.basis) {
                (Some(kind), Some(basis)) => format!("{kind} ({basis})"),
                _ => "nothing".to_owned(),
            };
            let verdict = if used.agrees { "agrees" } else { "DIFFERS" };
            writeln!(
                f,
                "{:>4}  {:>7}  {:<30} {expected:<31} {verdict}",
                used.slot, used.objects, used.content
            )?;
        }
        let weak = Some(Basis::WeaklyInferred.to_string());
        let tests_weak_slots = self.used.iter().any(|used| used.basis == weak);
        match (self.agrees, tests_weak_slots) {
            (true, false) => writeln!(
                f,
                "The slots agree with kitc's. With no string or numbered macro, this file says nothing about the weakly inferred ones."
            )?,
            (true, true) => writeln!(
                f,
                "The slots agree with kitc's. That is evidence for the weakly inferred ones only if the vendor's compiler made this file."
            )?,
            (false, _) => writeln!(
                f,
                "The slots differ from kitc's. If the vendor's compiler made this file, its order is the true one."
            )?,
        }
        if self.order != SlotOrder::default().to_string() {
            writeln!(
                f,
                "The objects are named by the order that `kitc build --slots {}` uses.",
                self.order
            )?;
        }
        if self.macros_called > 0 && (tests_weak_slots || !self.agrees) {
            writeln!(
                f,
                "Read this way, it stores {} of the {} macros that its commands call.",
                self.macros_found, self.macros_called
            )?;
        }
        Ok(())
    }
}
