//! Finds the damage that the library would pass over in silence, which could cost a part its holes.

use std::io::Read;

use flate2::bufread::ZlibDecoder;
use hayro_interpret::hayro_syntax::Filter;
use hayro_interpret::hayro_syntax::content::ops::TypedInstruction;
use hayro_interpret::hayro_syntax::content::{TypedIter, UntypedIter};
use hayro_interpret::hayro_syntax::object::{Array, Dict, Name, Object, Stream};
use hayro_interpret::hayro_syntax::page::{Page, Resources};
use rustc_hash::FxHashSet;

use super::damaged;
use crate::error::{Error, Result};

/// In megabytes: all that is compressed in a file, once it is unpacked.
const LARGEST_UNPACKED: u64 = 1000;
/// The end mark may be followed by so many bytes of something else.
const END_WITHIN: usize = 4096;
/// No operator is called so. It is put after a stream's last, to see whether the parser gets there.
const SENTINEL: &[u8] = b"\nZZZ\n";

/// Refuses a file that is cut short, or that would fill the memory when it is unpacked.
pub fn check_file(bytes: &[u8]) -> Result<()> {
    let padding = bytes
        .iter()
        .rev()
        .take_while(|byte| b"\0\r\n ".contains(byte))
        .count();
    let end = &bytes[bytes.len().saturating_sub(END_WITHIN + padding)..];
    if !end.windows(5).any(|own| own == b"%%EOF") {
        return Err(damaged("it is cut short"));
    }
    let mut room = LARGEST_UNPACKED << 20;
    let mut rest = bytes;
    while let Some(start) = rest.windows(6).position(|own| own == b"stream") {
        rest = rest[start + 6..].trim_ascii_start();
        let mut unpacked = ZlibDecoder::new(rest).take(room);
        // What is not packed in this way fails at once.
        _ = std::io::copy(&mut unpacked, &mut std::io::sink());
        room = unpacked.limit();
        if room == 0 {
            let message = format!("the PDF unpacks to more than {LARGEST_UNPACKED} MB");
            return Err(Error::drawing(
                message,
                "export the drawing alone, with no pictures",
            ));
        }
        rest = unpacked.into_inner().into_inner();
    }
    Ok(())
}

/// Refuses a page whose contents, or a form that they draw, cannot be read to the end. Returns the fonts that they use.
pub fn check_page<'a>(page: &Page<'a>) -> Result<Vec<Dict<'a>>> {
    let lost = || damaged("a part of a page is missing");
    let streams: Vec<Stream> = match page.raw().get::<Object>(b"Contents") {
        Some(Object::Stream(stream)) => vec![stream],
        Some(Object::Array(all)) => streams_of(&all).ok_or_else(lost)?,
        _ if page.raw().contains_key(b"Contents") => return Err(lost()),
        _ => Vec::new(),
    };
    streams.iter().try_for_each(check_packing)?;
    let contents = page.page_stream().unwrap_or_default().to_vec();
    let mut pending = vec![(contents, page.resources().clone())];
    let mut seen = FxHashSet::default();
    let mut fonts = Vec::new();
    while let Some((contents, resources)) = pending.pop() {
        let used = names_used(&contents)?;
        fonts.extend(
            used.fonts
                .iter()
                .filter_map(|name| resources.fonts.get::<Dict>(&name[..])),
        );
        for name in used.forms {
            let form = resources
                .x_objects
                .get::<Stream>(&name[..])
                .ok_or_else(lost)?;
            let is_form = form
                .dict()
                .get::<Name>(b"Subtype")
                .is_some_and(|own| &*own == b"Form");
            if is_form && seen.insert(form.obj_id()) {
                check_packing(&form)?;
                let own = form.dict().get::<Dict>(b"Resources").map(Resources::new);
                let contents = form.decoded().map_err(|_| lost())?.into_owned();
                pending.push((contents, own.unwrap_or_else(|| resources.clone())));
            }
        }
    }
    Ok(fonts)
}

fn streams_of<'a>(all: &Array<'a>) -> Option<Vec<Stream<'a>>> {
    let streams: Vec<_> = all.filter_iter::<Stream>().collect();
    (streams.len() == all.raw_iter().count()).then_some(streams)
}

fn check_packing(stream: &Stream) -> Result<()> {
    let packed = stream.raw_data();
    let is_sound = match stream.filters()[..] {
        _ if packed.is_empty() => true,
        [Filter::FlateDecode] => {
            std::io::copy(&mut ZlibDecoder::new(&*packed), &mut std::io::sink()).is_ok()
        }
        _ => stream.decoded().is_ok(),
    };
    is_sound
        .then_some(())
        .ok_or_else(|| damaged("a part of a page cannot be unpacked"))
}

/// The resources that some contents call for.
#[derive(Default)]
struct Names {
    /// And pictures.
    forms: FxHashSet<Vec<u8>>,
    fonts: FxHashSet<Vec<u8>>,
}

fn names_used(contents: &[u8]) -> Result<Names> {
    let ended = [contents, SENTINEL].concat();
    let mut operators = 0;
    let mut reaches_end = false;
    let mut untyped = UntypedIter::new(&ended);
    while let Some(own) = untyped.next() {
        operators += 1;
        reaches_end = **own.operator == *SENTINEL.trim_ascii();
    }
    let mut names = Names::default();
    let mut typed = TypedIter::new(&ended);
    while let Some(own) = typed.next() {
        operators -= 1;
        match own {
            TypedInstruction::XObject(form) => _ = names.forms.insert(form.0.to_vec()),
            TypedInstruction::TextFont(font) => _ = names.fonts.insert(font.0.to_vec()),
            _ => {}
        }
    }
    if reaches_end && operators == 0 {
        Ok(names)
    } else {
        Err(damaged("a page cannot be read to its end"))
    }
}
