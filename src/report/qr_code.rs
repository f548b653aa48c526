//! A QR code as SVG.

use std::fmt::Write;

use qrcodegen::{QrCode, QrCodeEcc, QrSegment};

/// The number by which a code says that its bytes are UTF-8.
const UTF_8: u32 = 26;
/// The blank border that scanners need, in the code's squares. The label's own padding adds to it.
const BORDER: i32 = 2;

/// `None` if the text is more than a code can hold.
pub fn qr_code(text: &str) -> Option<String> {
    let encoding = (!text.is_ascii()).then(|| QrSegment::make_eci(UTF_8));
    let bytes = QrSegment::make_bytes(text.as_bytes());
    let segments: Vec<_> = encoding.into_iter().chain([bytes]).collect();
    let code = QrCode::encode_segments(&segments, QrCodeEcc::Low).ok()?;
    let mut path = String::new();
    for y in 0..code.size() {
        let row: Vec<_> = (0..code.size()).map(|x| code.get_module(x, y)).collect();
        _ = write!(path, "M0 {y}.5");
        for run in row.chunk_by(|a, b| a == b) {
            _ = match run[0] {
                true => write!(path, "h{}", run.len()),
                false => write!(path, "m{} 0", run.len()),
            };
        }
    }
    let side = code.size() + 2 * BORDER;
    Some(format!(
        "<svg class=\"code\" viewBox=\"-{BORDER} -{BORDER} {side} {side}\" shape-rendering=\"crispEdges\">\
         <path stroke=\"black\" d=\"{path}\"/></svg>"
    ))
}
