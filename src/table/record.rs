//! One row of a table, with what a workbook knows of it besides its text.

/// What a cell holds. In a text file, every cell is `Text`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CellKind {
    #[default]
    Text,
    /// Spelt with a decimal point, and no marks between thousands.
    Number,
    Date,
    /// Such as `#REF!`.
    Error,
    /// A formula that was saved without its value.
    Formula,
    /// It is merged with the cell above, whose text it has.
    Merged,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    pub text: String,
    pub kind: CellKind,
    /// How many spaces stood before its text.
    pub indent: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Record {
    /// From 1.
    pub line: u64,
    pub cells: Vec<Cell>,
    pub is_hidden: bool,
}

impl Cell {
    /// Without its padding, and the marks that keep a spreadsheet from taking it for a number.
    pub fn of_text(written: &str) -> Self {
        let text = super::unpadded(written);
        let quoted = text
            .trim_start_matches('=')
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'));
        Self {
            text: quoted
                .unwrap_or(text.strip_prefix('\'').unwrap_or(text))
                .into(),
            kind: CellKind::Text,
            indent: written.chars().take_while(|c| c.is_whitespace()).count(),
        }
    }

    /// Empty where it only goes on from the cell above.
    pub fn own_text(&self) -> &str {
        match self.kind {
            CellKind::Merged => "",
            _ => &self.text,
        }
    }
}

impl Record {
    /// The [own text](Cell::own_text) of each cell.
    pub fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(Cell::own_text)
    }

    /// Empty past its last cell.
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", Cell::own_text)
    }

    pub fn is_blank(&self) -> bool {
        self.texts().all(str::is_empty)
    }
}
