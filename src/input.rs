//! Reads the files that users give, whatever they were saved with.

use std::borrow::Cow;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result};

/// In megabytes. A million lines of DXF take about 150.
const LARGEST_FILE: u64 = 500;

/// Errors name the file.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    let about = std::fs::metadata(path).map_err(|cause| Error::cannot_read(path, &cause))?;
    let refusal = if !about.is_file() {
        Error::file("it is not a plain file", "give the path of a file")
    } else if about.len() > LARGEST_FILE << 20 {
        let message = format!(
            "it has {} MB, and the limit is {LARGEST_FILE}",
            about.len() >> 20
        );
        Error::file(message, "save the parts in several files")
    } else {
        return std::fs::read(path).map_err(|cause| Error::cannot_read(path, &cause));
    };
    Err(refusal.within(path.display()))
}

/// For formats that are Unicode by their own rules. Every line ends in `\n`.
pub fn read_text(path: &Path) -> Result<String> {
    match read_any_text(path)? {
        (text, None) => Ok(text),
        (_, Some(line)) => Err(Error::file(
            format!("line {line}: it is not UTF-8"),
            "save the file again as UTF-8",
        )
        .within(path.display())),
    }
}

/// The text, and the first line that is not Unicode if it has had to be taken for Windows-1252.
pub fn read_any_text(path: &Path) -> Result<(String, Option<usize>)> {
    read(path).map(|bytes| any_text(&bytes))
}

/// The same for a file that has been read.
pub fn any_text(bytes: &[u8]) -> (String, Option<usize>) {
    let bytes = without_utf_16(bytes);
    let line = std::str::from_utf8(&bytes).err().map(|fault| {
        bytes[..fault.valid_up_to()]
            .split(|&byte| byte == b'\n')
            .count()
    });
    (with_line_feeds(&decode(&bytes, WINDOWS_1252)), line)
}

pub fn with_line_feeds(text: &str) -> String {
    text.replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n")
}

/// UTF-16, with or without its byte-order mark, becomes UTF-8. Anything else only loses its mark, and
/// the padding that old programs leave at the end.
pub fn without_utf_16(bytes: &[u8]) -> Cow<'_, [u8]> {
    let unmarked = match bytes {
        [1..=127, 0, 1..=127, 0, ..] => Some(UTF_16LE),
        [0, 1..=127, 0, 1..=127, ..] => Some(UTF_16BE),
        _ => None,
    };
    let (encoding, mark) =
        Encoding::for_bom(bytes).map_or((unmarked, 0), |(encoding, mark)| (Some(encoding), mark));
    let rest = &bytes[mark..];
    match encoding.filter(|encoding| [UTF_16LE, UTF_16BE].contains(encoding)) {
        Some(wide) => wide
            .decode_without_bom_handling(rest)
            .0
            .into_owned()
            .into_bytes()
            .into(),
        None => rest[..rest
            .iter()
            .rposition(|byte| ![0, 0x1a].contains(byte))
            .map_or(0, |last| last + 1)]
            .into(),
    }
}

/// UTF-8 if the bytes are valid as that, and otherwise the code page.
pub fn decode<'a>(bytes: &'a [u8], code_page: &'static Encoding) -> Cow<'a, str> {
    std::str::from_utf8(bytes).map_or_else(
        |_| code_page.decode_without_bom_handling(bytes).0,
        Cow::Borrowed,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_reads_alike_in_every_usual_encoding() {
        let text = "Name;Größe\n";
        let file = tempfile::NamedTempFile::new().unwrap();
        let wide = |mark: &str, order: fn(u16) -> [u8; 2]| {
            format!("{mark}{text}")
                .encode_utf16()
                .flat_map(order)
                .collect()
        };
        let forms: [Vec<u8>; 8] = [
            text.replace('\n', "\r").into(),
            format!("\u{feff}{text}").into(),
            format!("{text}\x1a").into(),
            WINDOWS_1252.encode(text).0.into(),
            wide("\u{feff}", u16::to_le_bytes),
            wide("\u{feff}", u16::to_be_bytes),
            wide("", u16::to_le_bytes),
            wide("", u16::to_be_bytes),
        ];
        for bytes in forms {
            std::fs::write(&file, &bytes).unwrap();
            let is_code_page = bytes.contains(&0xf6) && !bytes.contains(&0);
            assert_eq!(
                read_any_text(file.path()).unwrap(),
                (text.into(), is_code_page.then_some(1)),
                "{bytes:?}"
            );
            assert_eq!(read_text(file.path()).is_err(), is_code_page);
        }
    }

    #[test]
    fn file_past_the_limit_is_refused_unread() {
        let file = tempfile::NamedTempFile::new().unwrap();
        file.as_file().set_len(501 << 20).unwrap();
        assert!(
            read(file.path())
                .unwrap_err()
                .message()
                .ends_with("it has 501 MB, and the limit is 500")
        );
    }
}
