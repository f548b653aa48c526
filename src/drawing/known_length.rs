//! Works a drawing's scale out from one length that the user knows.

use kurbo::Size;

use super::options::DrawingOptions;
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::settings::{KnownLength, Measured};

/// Mending and smoothing change the size of a part by less than this share.
const SAME_LENGTH: f64 = 0.005;

/// `options` with a scale in place of their known length, if they have one. `largest` reads the drawing with the
/// options that it is given, and measures its largest part.
pub fn scaled(
    options: &DrawingOptions,
    largest: impl FnOnce(&DrawingOptions) -> Result<Size>,
) -> Result<DrawingOptions> {
    let mut scaled = options.clone();
    let Some(KnownLength { of, truly }) = scaled.settings.known_length.take() else {
        return Ok(scaled);
    };
    if options.scale.is_some() {
        return Err(Error::setting(
            text!("it has both {@scale} and {@known-length}"),
            "give one of them",
        ));
    }
    // Points are given in the drawing as it is once scaled.
    let mut plain = scaled.clone();
    plain.settings.picks.clear();
    plain.settings.scale = Some(1.0);
    let drawn = match of {
        Measured::Drawn(length) => length,
        Measured::Width => largest(&plain)?.width,
        Measured::Height => largest(&plain)?.height,
    };
    scaled.settings.scale = Some(truly / drawn);
    Ok(scaled)
}

/// Refuses a drawing whose `largest` part has not come out as long as it is `known` to be. That happens where the
/// part which gave the scale is then left out, or is read otherwise at that scale.
pub fn check(known: KnownLength, largest: Size) -> Result<()> {
    let (found, extent) = match known.of {
        Measured::Drawn(_) => return Ok(()),
        Measured::Width => (largest.width, "wide"),
        Measured::Height => (largest.height, "high"),
    };
    if (found / known.truly - 1.0).abs() <= SAME_LENGTH {
        return Ok(());
    }
    let message = text!(
        "{@known-length} makes the largest part {} {}, but it comes out {}",
        Text::length(known.truly),
        extent,
        Text::size(largest)
    );
    let help = text!(
        "the scale is worked out before single lines are picked, so leave a frame out with {frame=yes}, or by its layer or colour; or give {known-length=} a length as it is drawn and as it should be{cli:, as in 48=120}"
    );
    Err(Error::drawing(message, help))
}
