//! Writes an upload file: a preamble, the image in blocks, and an ending.

use kitc_device::ESC;

use crate::image::Image;
use crate::layout::candidates::{Obstacle, Obstacles};
use crate::layout::template::Texts;
use crate::layout::{Quantity, Template, WriteCommand};
use crate::memory::fits;

/// Enough for the largest memory in blocks of 128 bytes; known files have at most 256 blocks.
pub(crate) const MOST_BLOCKS: usize = 1 << 16;

impl Image {
    /// The bytes of the .DF or .EEP file.
    pub fn upload_file(&self) -> Vec<u8> {
        self.write_stream(&mut Obstacles::default(), |file, data| file.extend(data))
    }

    /// Finds what keeps the layout from writing this image's file.
    pub(crate) fn check_stream(&self, obstacles: &mut Obstacles) {
        // Without the data, the file must have no write command but those of its blocks.
        let mut blocks = 0;
        let commands = self.write_stream(obstacles, |_, _| blocks += 1);
        if blocks > MOST_BLOCKS {
            let why = format!("it needs more than {MOST_BLOCKS} blocks");
            obstacles.add(Obstacle::DoesNotFit(why));
        }
        let own = self.layout.memories.iter().map(|own| own.write.clone());
        let forms: Vec<_> = own.chain(WriteCommand::all_known()).collect();
        let is_write = |&at: &usize| {
            let writes = |own: &WriteCommand| matches!(own.decode(&commands[at..]), Ok((_, 1..)));
            forms.iter().any(writes)
        };
        let escapes = (0..commands.len()).filter(|&at| commands[at] == ESC);
        if escapes.filter(is_write).count() > blocks {
            let why = "its stream has a write command that is not one of the image's blocks";
            obstacles.add(Obstacle::DoesNotFit(why.to_owned()));
        }
    }

    fn write_stream(
        &self,
        obstacles: &mut Obstacles,
        mut add_data: impl FnMut(&mut Vec<u8>, &[u8]),
    ) -> Vec<u8> {
        let stream = &self.layout.stream;
        let what = format_args!("the block size for {} bytes", self.used());
        let block = obstacles.settle(what, &stream.block, |own| own.for_length(self.used()));
        let mut blocks = Vec::new();
        for (region, own) in self.regions().into_iter().zip(&self.layout.memories) {
            let length = region.bytes.len().max(1);
            let size = |&whole: &bool| if whole { length } else { block.min(length) };
            let size = obstacles.settle("whether a memory is one block", &own.whole, size);
            if !fits(size, own.write.size_bytes) {
                let why = format!("its write command cannot take {size} bytes");
                obstacles.add(Obstacle::DoesNotFit(why));
            }
            let pieces = (region.address..)
                .step_by(size)
                .zip(region.bytes.chunks(size));
            blocks.extend(pieces.map(|(at, data)| (own.write.encode(at, data.len()), data)));
        }

        let (device, lengths, count) = (self.device, self.lengths(), blocks.len());
        let (stream_crc, stored_crc) = (self.stream_crc(), self.stored_crc());
        let texts = Texts {
            model: device.name,
            title: &self.title,
        };
        let mut write = |template: &Template, step: usize| {
            let value_of = |quantity| match quantity {
                Quantity::StreamCrc => stream_crc.into(),
                Quantity::StoredCrc => stored_crc.into(),
                Quantity::Steps => self.used() / block,
                Quantity::Blocks => count,
                Quantity::Columns => device.terminal.width.into(),
                Quantity::Lines => device.terminal.height.into(),
                Quantity::Right => usize::from(device.screen.width) - 1,
                Quantity::Step => step,
                _ => lengths.value(quantity),
            };
            template.write(texts, &value_of, obstacles)
        };
        let mut file = write(&stream.preamble, 0);
        file.reserve(self.used() + self.used() / 8);
        for ((command, data), step) in blocks.into_iter().zip(stream.first_step.into()..) {
            file.extend(write(&stream.before_block, step));
            file.extend(command);
            add_data(&mut file, data);
            file.extend(write(&stream.after_block, step));
        }
        file.extend(write(&stream.ending, 0));
        file.extend(write(&stream.restart, 0));
        file
    }
}
