//! A TrueType font of blocks, so that tests of live text need none to be installed.
//!
//! It is called "Kerfline Blocks". In thousandths of its size, each letter moves on by 600. `H` and `I` are blocks 400 wide and
//! 700 tall, `O` the same with a counter of 200 by 300, and `M` a block 800 wide, which overlaps the next letter.

type Block = [i16; 4];

const GLYPHS: [(u8, &[Block]); 4] = [
    (b'H', &[[0, 0, 400, 700]]),
    (b'I', &[[0, 0, 400, 700]]),
    (b'M', &[[0, 0, 800, 700]]),
    (b'O', &[[0, 0, 400, 700], [300, 200, 100, 500]]),
];

fn words(values: &[i32]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|&value| (value as u16).to_be_bytes())
        .collect()
}

fn glyph(blocks: &[Block]) -> Vec<u8> {
    let mut bytes = words(&[blocks.len() as i32]);
    bytes.extend(words(&blocks[0].map(i32::from)));
    bytes.extend((0..blocks.len()).flat_map(|i| words(&[4 * i as i32 + 3])));
    bytes.extend(words(&[0]));
    bytes.extend(vec![1; 4 * blocks.len()]);
    for corners in [[0, 0, 2, 2], [1, 3, 3, 1]] {
        let mut last = 0;
        for value in blocks.iter().flat_map(|block| corners.map(|i| block[i])) {
            bytes.extend((value - last).to_be_bytes());
            last = value;
        }
    }
    bytes
}

pub fn block_font() -> Vec<u8> {
    let mut outlines = Vec::new();
    let mut starts = vec![0, 0];
    let mut characters = [0; 256];
    for (number, (letter, blocks)) in (1..).zip(GLYPHS) {
        outlines.extend(glyph(blocks));
        starts.push(outlines.len() as i32 / 2);
        characters[usize::from(letter)] = number;
    }
    let name: Vec<_> = "Kerfline Blocks".bytes().map(i32::from).collect();
    let named_as = |id: i32| [3, 1, 0x409, id, 2 * name.len() as i32, 0];
    let tables = [
        (
            b"cmap",
            words(&[&[0, 1, 3, 1, 0, 12, 6, 522, 0, 0, 256][..], &characters].concat()),
        ),
        (b"glyf", outlines),
        (
            b"head",
            words(&[
                1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 0, 1000, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 800, 700,
                0, 8, 2, 0, 0,
            ]),
        ),
        (
            b"hhea",
            words(&[
                1, 0, 800, -200, 0, 600, 0, 0, 800, 1, 0, 0, 0, 0, 0, 0, 0, 5,
            ]),
        ),
        (b"hmtx", words(&[600, 0].repeat(5))),
        (b"loca", words(&starts)),
        (
            b"maxp",
            words(&[1, 0, 5, 8, 2, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0]),
        ),
        (
            b"name",
            words(&[&[0, 2, 30][..], &named_as(1), &named_as(6), &name].concat()),
        ),
    ];
    let mut font = words(&[1, 0, tables.len() as i32, 128, 3, 0]);
    let mut offset = 12 + 16 * tables.len();
    for (tag, table) in &tables {
        font.extend(*tag);
        font.extend(words(&[0, 0, 0, offset as i32, 0, table.len() as i32]));
        offset += table.len().next_multiple_of(4);
    }
    for (_, table) in tables {
        font.extend(table);
        font.resize(font.len().next_multiple_of(4), 0);
    }
    font
}
