//! The ZIP of XML files that an xlsx or ods is.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::{LARGEST, damaged, too_large};
use crate::error::Result;
use crate::paths::packed::{self, Entry, Fault};

pub struct Package(Vec<Entry>);

impl Package {
    /// Unpacks all of it, which shows that it is within the limit whatever sizes it states.
    pub fn open(bytes: &[u8]) -> Result<Self> {
        match packed::entries(bytes, LARGEST << 20, |_| true) {
            Ok(entries) => Ok(Self(entries)),
            Err(Fault::TooLarge) => Err(too_large(format!("{LARGEST} MB when unpacked"))),
            Err(fault) => Err(damaged(fault)),
        }
    }

    /// By the end of its path, in any case.
    pub fn part(&self, path: &str) -> Option<&[u8]> {
        let path = path.trim_start_matches('/').to_lowercase();
        let named = |name: &str| self.0.iter().find(|own| own.name.to_lowercase() == name);
        let entry = named(&path).or_else(|| named(&format!("xl/{path}")))?;
        Some(&entry.bytes)
    }
}

/// A step through an XML file. Names have no prefix.
pub enum Step<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    Close(&'a str),
    /// A reference to any character but a quotation mark comes as a question mark.
    Text(&'a str),
}

pub fn walk(xml: &[u8], mut visit: impl FnMut(Step) -> Result<()>) -> Result<()> {
    let mut reader = Reader::from_reader(xml);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().check_end_names = false;
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(tag) => visit(Step::Open(tag.local_name().as_ref(), &tag))?,
            Event::End(tag) => visit(Step::Close(tag.local_name().as_ref()))?,
            Event::Text(text) => visit(Step::Text(&text))?,
            Event::GeneralRef(name) => {
                visit(Step::Text(if &*name == "quot" { "\"" } else { "?" }))?
            }
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}

/// By its name with no prefix.
pub fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let mut sound = attributes.with_checks(false).map_while(|own| own.ok());
    let found = sound.find(|own| own.key.local_name().as_ref() == name)?;
    let value = found.normalized_value(XmlVersion::Implicit1_0).ok()?;
    Some(value.into())
}

/// 1 if the attribute is missing, and as many as can be if it is unsound.
pub fn count(tag: &BytesStart, name: &str) -> u32 {
    attribute(tag, name).map_or(1, |text| text.parse().unwrap_or(u32::MAX))
}
