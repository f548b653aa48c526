//! Splits a DXF file into its groups: pairs of a code and a value.

use std::borrow::Cow;

use super::damage::damaged;
use crate::error::Result;
use crate::geometry::Point;

const BINARY_MARK: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";
/// The codes of a comment, of the start of an embedded object, and the least of extended data.
const COMMENT: i32 = 999;
const EMBEDDED_OBJECT: i32 = 101;
const EXTENDED_DATA: i32 = 1000;

#[derive(Clone)]
pub struct Group<'a> {
    pub code: i32,
    /// Numbers of a binary file are written out as text too.
    pub value: Cow<'a, [u8]>,
    /// The line of the value.
    pub line: usize,
}

impl Group<'_> {
    pub fn is(&self, code: i32, value: &str) -> bool {
        self.code == code && self.value.eq_ignore_ascii_case(value.as_bytes())
    }

    pub fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.value)
    }

    /// A decimal comma counts as a point.
    pub fn number(&self) -> Result<f64> {
        let text = self.text();
        let parsed = text
            .parse::<f64>()
            .or_else(|_| text.replace(',', ".").parse());
        parsed
            .ok()
            .filter(|number| number.is_finite())
            .ok_or_else(|| damaged(self.line, format!("{:?} is not a number", excerpt(&text))))
    }
}

/// The groups of one entity, or of one entry of a table.
pub trait Record<'a> {
    /// The first group with this code.
    fn group(&self, code: i32) -> Option<&Group<'a>>;

    /// Without extended data and embedded objects, which come last and reuse the codes.
    fn without_extras(&self) -> &Self;

    /// The value of the first group with this code, if that is a number.
    fn number(&self, code: i32) -> Option<f64> {
        self.group(code)?.number().ok()
    }

    /// The same for flags and choices, which are 0 unless they are given.
    fn whole(&self, code: i32) -> usize {
        self.number(code).unwrap_or(0.0) as usize
    }

    /// The point whose x has this code.
    fn point(&self, code: i32) -> Option<Point> {
        Some(Point::new(self.number(code)?, self.number(code + 10)?))
    }
}

impl<'a> Record<'a> for [Group<'a>] {
    fn group(&self, code: i32) -> Option<&Group<'a>> {
        self.iter().find(|group| group.code == code)
    }

    fn without_extras(&self) -> &Self {
        let is_extra = |group: &Group| group.code == EMBEDDED_OBJECT || group.code >= EXTENDED_DATA;
        &self[..self.iter().position(is_extra).unwrap_or(self.len())]
    }
}

pub fn is_binary(bytes: &[u8]) -> bool {
    bytes.starts_with(BINARY_MARK)
}

/// Reads the groups of a file one by one, and leaves out comments.
pub struct GroupReader<'a> {
    rest: &'a [u8],
    line: usize,
    storage: Storage,
}

#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Ascii,
    /// Up to R12, codes take one byte.
    OldBinary,
    Binary,
}

impl<'a> GroupReader<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        match bytes.strip_prefix(BINARY_MARK) {
            Some(rest) => Self {
                rest,
                line: 0,
                storage: if rest.get(1) == Some(&0) {
                    Storage::Binary
                } else {
                    Storage::OldBinary
                },
            },
            None => Self {
                rest: bytes,
                line: 0,
                storage: Storage::Ascii,
            },
        }
    }

    pub fn next(&mut self) -> Result<Option<Group<'a>>> {
        loop {
            let group = if self.storage == Storage::Ascii {
                self.next_ascii()?
            } else {
                self.next_binary()?
            };
            if group.as_ref().is_none_or(|group| group.code != COMMENT) {
                return Ok(group);
            }
        }
    }

    /// Goes on to where the next section starts. False if there is none, or no way to find it.
    pub fn skip_to_section(&mut self) -> bool {
        let mut before = None;
        while self.storage == Storage::Ascii {
            let here = (self.rest, self.line);
            let Some(line) = self.next_line() else { break };
            if let Some(start) = before.filter(|_| line.eq_ignore_ascii_case(b"SECTION")) {
                (self.rest, self.line) = start;
                return true;
            }
            before = (line == b"0").then_some(here);
        }
        false
    }

    fn next_line(&mut self) -> Option<&'a [u8]> {
        if self.rest.is_empty() {
            return None;
        }
        let end = self
            .rest
            .iter()
            .position(|&byte| byte == b'\n' || byte == b'\r')
            .unwrap_or(self.rest.len());
        let (line, rest) = self.rest.split_at(end);
        let breaks = [&b"\r\r\n"[..], b"\r\n", b"\n", b"\r"];
        self.rest = breaks
            .iter()
            .find_map(|mark| rest.strip_prefix(*mark))
            .unwrap_or(rest);
        self.line += 1;
        Some(line.trim_ascii())
    }

    fn next_ascii(&mut self) -> Result<Option<Group<'a>>> {
        let is_first = self.line == 0;
        let Some(code) = std::iter::from_fn(|| self.next_line()).find(|line| !line.is_empty())
        else {
            return Ok(None);
        };
        let Some(code) = std::str::from_utf8(code)
            .ok()
            .and_then(|code| code.parse().ok())
        else {
            let found = excerpt(&String::from_utf8_lossy(code));
            let what = if is_first {
                format!("this is not a DXF, DWG, SVG or PDF drawing: it starts with {found:?}")
            } else {
                format!("{found:?} stands where a group code should")
            };
            return Err(damaged(self.line, what));
        };
        Ok(self.next_line().map(|value| Group {
            code,
            value: value.into(),
            line: self.line,
        }))
    }

    fn next_binary(&mut self) -> Result<Option<Group<'a>>> {
        if self.rest.is_empty() {
            return Ok(None);
        }
        self.line += 2;
        let code = match self.storage {
            Storage::OldBinary if self.rest[0] != 255 => self.take::<1>()?[0].into(),
            Storage::OldBinary => self
                .take::<3>()
                .map(|[_, low, high]| i16::from_le_bytes([low, high]))?
                .into(),
            _ => i32::from(i16::from_le_bytes(self.take()?)),
        };
        let written = |number: &dyn ToString| Cow::Owned(number.to_string().into_bytes());
        let value = match code {
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
                written(&f64::from_le_bytes(self.take()?))
            }
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
                written(&i16::from_le_bytes(self.take()?))
            }
            90..=99 | 420..=429 | 440..=459 | 1071 => written(&i32::from_le_bytes(self.take()?)),
            160..=169 => written(&i64::from_le_bytes(self.take()?)),
            290..=299 => written(&self.take::<1>()?[0]),
            310..=319 | 1004 => {
                let [length] = self.take()?;
                self.take_slice(length.into())?.into()
            }
            _ => {
                let length = self
                    .rest
                    .iter()
                    .position(|&byte| byte == 0)
                    .unwrap_or(self.rest.len());
                self.take_slice(length + 1)?[..length].trim_ascii().into()
            }
        };
        Ok(Some(Group {
            code,
            value,
            line: self.line,
        }))
    }

    fn take_slice(&mut self, length: usize) -> Result<&'a [u8]> {
        let (taken, rest) = self
            .rest
            .split_at_checked(length)
            .ok_or_else(|| damaged(self.line, "the file is cut short"))?;
        self.rest = rest;
        Ok(taken)
    }

    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        self.take_slice(N)
            .map(|bytes| std::array::from_fn(|i| bytes[i]))
    }
}

fn excerpt(text: &str) -> String {
    text.chars().take(24).collect()
}
