//! The sheet of another job that a job is nested around.

use std::path::{Path, PathBuf};

use super::reader::Reader;
use super::values::{self, MOST_PARTS, Parsed};
use crate::paths;

/// As `LAYOUT:SHEET` names it.
#[derive(Clone, Debug, PartialEq)]
pub struct HostSheet {
    /// A layout, or the folder that holds one.
    path: PathBuf,
    /// A layout of one sheet needs none.
    pub number: Option<usize>,
}

impl HostSheet {
    pub(super) fn reader() -> Reader<Self> {
        Reader::in_folder("LAYOUT:SHEET", Self::parse)
    }

    /// Only digits after the last colon are a sheet's number, since a drive's letter has a colon too.
    fn parse(text: &str, folder: &Path) -> Parsed<Self> {
        let is_number = |(_, end): &(&str, &str)| end.bytes().all(|byte| byte.is_ascii_digit());
        let (name, number) = match text.rsplit_once(':').filter(is_number) {
            Some((name, number)) => (name, Some(values::whole(number, 1..=MOST_PARTS as u64)?)),
            None => (text, None),
        };
        if name.is_empty() {
            return Err("expected a job's folder and a sheet's number, as in job-17:2".into());
        }
        Ok(Self {
            path: paths::resolve(folder, name),
            number: number.map(|number| number as usize),
        })
    }

    /// The file of its layout.
    pub fn layout(&self) -> PathBuf {
        if self.path.is_dir() {
            self.path.join("layout.json")
        } else {
            self.path.clone()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colon_of_a_drive_is_no_sheet() {
        let number = |text| HostSheet::parse(text, Path::new("")).map(|own| own.number);
        assert_eq!(number(r"C:\jobs\17:2"), Ok(Some(2)));
        assert_eq!(number(r"C:\jobs\17"), Ok(None));
        assert!(number("job:0").is_err());
    }
}
