//! Makes the kinds of font file that no crate ships, by changing the tables of one that does.

use std::collections::BTreeMap;

#[derive(Clone)]
pub struct Tables(BTreeMap<[u8; 4], Vec<u8>>);

pub fn words(values: &[u16]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_be_bytes())
        .collect()
}

impl Tables {
    pub fn of(font: &[u8]) -> Self {
        let face = ttf_parser::RawFace::parse(font, 0).unwrap();
        let tables = face.table_records.into_iter().map(|record| {
            (
                record.tag.to_bytes(),
                face.table(record.tag).unwrap().to_vec(),
            )
        });
        Self(tables.collect())
    }

    pub fn with(mut self, tag: &[u8; 4], table: Vec<u8>) -> Self {
        self.0.insert(*tag, table);
        self
    }

    pub fn without(mut self, tag: &[u8; 4]) -> Self {
        self.0.remove(tag);
        self
    }

    pub fn with_field(mut self, tag: &[u8; 4], at: usize, value: u16) -> Self {
        self.0.get_mut(tag).unwrap()[at..at + 2].copy_from_slice(&value.to_be_bytes());
        self
    }

    pub fn renamed(mut self, from: &[u8; 4], to: &[u8; 4]) -> Self {
        let table = self.0.remove(from).unwrap();
        self.with(to, table)
    }

    /// With these outlines alone, each one polygon in dots of an em of 8, and 4 dots wide.
    pub fn with_polygons(self, glyphs: &[&[(i16, i16)]]) -> Self {
        const DOT: i16 = 2048 / 8;
        let (mut outlines, mut offsets) = (Vec::new(), vec![0_u32; 2]);
        for points in glyphs {
            let last = points.len() as u16 - 1;
            let (right, top) = points
                .iter()
                .fold((0, 0), |(a, b), &(x, y)| (a.max(x), b.max(y)));
            let (right, top) = ((right * DOT) as u16, (top * DOT) as u16);
            outlines.extend(words(&[1, 0, 0, right, top, last, 0]));
            outlines.extend(points.iter().map(|_| 1));
            for axis in [|(x, _)| x, |(_, y)| y] as [fn((i16, i16)) -> i16; 2] {
                let before = [(0, 0)].iter().chain(*points);
                let steps = points
                    .iter()
                    .zip(before)
                    .map(|(&to, &from)| axis(to) - axis(from));
                outlines.extend(steps.flat_map(|step| (step * DOT).to_be_bytes()));
            }
            offsets.push(outlines.len() as u32);
        }
        let count = glyphs.len() as u16 + 1;
        self.with_field(b"maxp", 4, count)
            .with_field(b"hhea", 34, count)
            .with_field(b"head", 50, 1)
            .with(b"glyf", outlines)
            .with(
                b"loca",
                offsets.into_iter().flat_map(u32::to_be_bytes).collect(),
            )
            .with(b"hmtx", words(&[4 * DOT as u16, 0]).repeat(count.into()))
    }

    /// With one character map, which gives consecutive codes from `first` these glyphs.
    pub fn with_map(self, platform: u16, encoding: u16, first: u16, glyphs: &[u16]) -> Self {
        let count = glyphs.len() as u16;
        let header = [
            0,
            1,
            platform,
            encoding,
            0,
            12,
            6,
            10 + 2 * count,
            0,
            first,
            count,
        ];
        self.with(b"cmap", [words(&header), words(glyphs)].concat())
    }

    pub fn named(self, family: &str) -> Self {
        let name = words(&family.encode_utf16().collect::<Vec<_>>());
        let header = [0, 1, 18, 3, 1, 0x409, 1, name.len() as u16, 0];
        self.with(b"name", [words(&header), name].concat())
    }

    /// With a strike at `em` that holds one glyph in this image format.
    pub fn with_strike(self, em: u8, glyph: u16, format: u16, image: &[u8]) -> Self {
        let locations = [
            words(&[2, 0, 0, 1]),
            words(&[0, 56, 0, 24, 0, 1, 0, 0]),
            vec![0; 24],
            words(&[glyph, glyph]),
            vec![em, em, 1, 1],
            words(&[glyph, glyph, 0, 8]),
            words(&[1, format, 0, 4, 0, 0, 0, image.len() as u16]),
        ];
        self.with(b"EBLC", locations.concat())
            .with(b"EBDT", [&words(&[2, 0]), image].concat())
    }

    pub fn file(&self) -> Vec<u8> {
        self.placed_at(0)
    }

    fn placed_at(&self, start: usize) -> Vec<u8> {
        let mut directory = words(&[1, 0, self.0.len() as u16, 0, 0, 0]);
        let mut data = Vec::new();
        for (tag, table) in &self.0 {
            let offset = start + 12 + 16 * self.0.len() + data.len();
            directory.extend(tag);
            directory.extend(
                [0, offset as u32, table.len() as u32]
                    .into_iter()
                    .flat_map(u32::to_be_bytes),
            );
            data.extend(table);
            data.resize(data.len().next_multiple_of(4), 0);
        }
        [directory, data].concat()
    }
}

pub fn collection(first: &Tables, second: &Tables) -> Vec<u8> {
    let first = first.placed_at(20);
    let second_start = 20 + first.len();
    let offsets = [20, second_start as u32].map(u32::to_be_bytes).concat();
    [
        b"ttcf".to_vec(),
        words(&[1, 0, 0, 2]),
        offsets,
        first,
        second.placed_at(second_start),
    ]
    .concat()
}
