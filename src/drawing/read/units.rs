//! Which unit a drawing is read in, and whether the result is to be believed.

use kurbo::Size;

use crate::diagnostic::{Diagnostic, Text, text};
use crate::drawing::notes::Notes;
use crate::drawing::options::{DrawingOptions, JobFacts};
use crate::error::{Error, Result};
use crate::geometry::union_of;
use crate::model::{Part, Unit};
use crate::words::number;

/// Few parts, or sheets of them, measure less or more than this, in millimetres.
const PLAUSIBLE: std::ops::Range<f64> = 8.0..3100.0;

/// Beyond this many millimetres, rounding can make the edges of a thin part cross.
const LONGEST_PART: f64 = 1e6;
/// So large a scale stands for a unit.
const SCALE_OF_A_UNIT: f64 = 10.0;
/// A unit of fewer millimetres, such as a thousandth of an inch, can shrink a drawing to nothing.
const TINY_UNIT: f64 = 0.03;
/// A drawing in a unit of fewer millimetres would be larger in inches.
const NEARLY_AN_INCH: f64 = 25.0;
/// Units this near, in millimetres, are the same, as the inch and the survey inch are.
const SAME_UNIT: f64 = 1e-3;
/// Factors that differ by less than this share are the same.
const SAME_FACTOR: f64 = 0.01;

/// The unit that a drawing is read in.
pub struct DrawingUnit {
    /// For each unit of the drawing, the scale included.
    pub millimetres: f64,
    /// Which unit that is, and why.
    why: Text,
    /// What to tell the user if the drawing does not settle it.
    doubt: Option<Text>,
    /// Whether it is read in the usual unit only because nothing names one.
    is_unitless: bool,
    /// How many times their lengths its dimensions show.
    pub dimension_factor: f64,
    /// Whether its own unit is the inch, whatever the scale.
    is_in_inches: bool,
    /// Whether no other unit can be given for it.
    is_settled: bool,
}

impl DrawingUnit {
    /// The unit that the options ask for, or else the one given.
    pub fn new(millimetres: f64, why: Text, doubt: Option<Text>, options: &DrawingOptions) -> Self {
        match options.units {
            Some(unit) => {
                let why = text!("{}, as {@units} says", unit.plural());
                Self::scaled(unit.millimetres(), why, options.factor())
            }
            None => Self {
                doubt,
                ..Self::scaled(millimetres, why, options.factor())
            },
        }
    }

    fn scaled(millimetres: f64, why: Text, factor: f64) -> Self {
        Self {
            millimetres: millimetres * factor,
            why: if factor == 1.0 {
                why
            } else {
                text!("{}, scaled by {}", why, factor)
            },
            doubt: None,
            is_unitless: false,
            is_settled: false,
            dimension_factor: 1.0,
            is_in_inches: (millimetres - Unit::Inch.millimetres()).abs() < SAME_UNIT,
        }
    }

    /// For a drawing on a page, which has its real size.
    pub fn settled(self) -> Self {
        Self {
            is_settled: true,
            ..self
        }
    }

    /// For a drawing that names no unit. `lack` says so, as in "names no unit".
    pub fn unitless(lack: &str, options: &DrawingOptions) -> Self {
        let (why, doubt) = match options.job.unit {
            Unit::Inch => (
                text!("the machine's inches, because the drawing {}", lack),
                text!("{units=mm} would read it in millimetres"),
            ),
            _ => (
                text!("millimetres, because the drawing {}", lack),
                text!("{units=in} would read it in inches"),
            ),
        };
        let unit = Self::new(options.job.unit.millimetres(), why, Some(doubt), options);
        Self {
            is_unitless: options.units.is_none() && options.factor() < SCALE_OF_A_UNIT,
            ..unit
        }
    }

    /// The millimetres that a depth with no unit stands for, in the name of a layer.
    pub fn unit_of_depths(&self) -> f64 {
        if self.is_in_inches {
            Unit::Inch.millimetres()
        } else {
            1.0
        }
    }

    /// Advice for a drawing in which nothing is found, if its unit may be to blame.
    pub fn help_if_tiny(&self) -> Option<Text> {
        (self.millimetres < TINY_UNIT).then(|| {
            text!(
                "it is read in {}; if that is wrong, {pass} {units=}",
                self.why.clone()
            )
        })
    }

    /// Refuses a size that is as likely wrong as right, warns of lesser doubts, and returns which unit was used and why.
    pub fn explain(
        self,
        parts: &[Part],
        options: &DrawingOptions,
        notes: &mut Notes,
    ) -> Result<Text> {
        let sizes = || parts.iter().map(|part| part.shape.bounds().size());
        if let Some(vast) = sizes().find(|size| size.max_side() > LONGEST_PART) {
            let message = text!(
                "read in {}, a part measures {}, and the limit is {}",
                self.why,
                Text::size(vast),
                Text::length(LONGEST_PART)
            );
            return Err(Error::drawing(
                message,
                text!("{pass} {units=} or {scale=}"),
            ));
        }
        let whole = union_of(parts.iter().map(|part| part.shape.bounds())).size();
        let longest = sizes().map(Size::max_side).fold(0.0, f64::max);
        self.check_guess(whole, longest, &options.job)?;
        self.check_dimensions(options)?;
        self.tell_of_doubt(whole, options, notes);
        Ok(self.why)
    }

    fn measures(&self, whole: Size) -> Text {
        text!(
            "read in {}, it measures {}",
            self.why.clone(),
            Text::size(whole)
        )
    }

    /// Refuses a drawing that names no unit, if another is as likely as the usual one.
    fn check_guess(&self, whole: Size, longest: f64, job: &JobFacts) -> Result<()> {
        let Some((doubt, other)) = self.suspicion(whole.max_side(), longest, job) else {
            return Ok(());
        };
        let instead = whole * (other.millimetres() / job.unit.millimetres());
        let message = text!(
            "{}, but {}; in {} it would measure {}",
            self.measures(whole),
            doubt,
            other.plural(),
            Text::size(instead)
        );
        let help = text!(
            "{pass} {units=in} or {units=mm}{cli:; as that holds for all drawings, a mixed job needs this one's own `units` in its list}"
        );
        Err(Error::drawing(message, help))
    }

    /// Warns of a size that few drawings have, or else of a unit that the drawing does not settle.
    fn tell_of_doubt(&self, whole: Size, options: &DrawingOptions, notes: &mut Notes) {
        let is_given = options.units.is_some() || options.factor() != 1.0;
        let likelier = match whole.max_side() {
            _ if self.is_settled || is_given => None,
            side if side < PLAUSIBLE.start && self.millimetres < NEARLY_AN_INCH => Some(Unit::Inch),
            side if side > PLAUSIBLE.end && self.millimetres > 1.0 + SAME_UNIT => {
                Some(Unit::Millimetre)
            }
            _ => None,
        };
        if let Some(unit) = likelier {
            notes.tell(Diagnostic::caution(text!(
                "{}, which is unlikely; {} would make it {}",
                self.measures(whole),
                Text::remedy("units", unit.symbol()),
                Text::size(whole * (unit.millimetres() / self.millimetres))
            )));
        } else if let Some(doubt) = &self.doubt {
            let message = text!("{}; {}", self.measures(whole), doubt.clone());
            notes.tell(Diagnostic::guess(message.about(&doubt.worded())));
        }
    }

    /// For a drawing that names no unit: why another is as likely, and which. Its `whole` and its `longest` part are as read.
    fn suspicion(&self, whole: f64, longest: f64, job: &JobFacts) -> Option<(&'static str, Unit)> {
        if !self.is_unitless {
            None
        } else if job.unit == Unit::Inch {
            let fits = job.could_be_inches(longest / Unit::Inch.millimetres());
            (!fits).then_some(("that is longer than the sheet", Unit::Millimetre))
        } else if whole < PLAUSIBLE.start {
            Some(("that is unlikely", Unit::Inch))
        } else {
            job.could_be_inches(longest)
                .then_some(("the job is in inches", Unit::Inch))
        }
    }

    /// Refuses a drawing whose dimensions show other lengths than are drawn, until the user says which hold.
    fn check_dimensions(&self, options: &DrawingOptions) -> Result<()> {
        let factor = self.dimension_factor;
        // Dimensions in the other of inches and millimetres say nothing about the scale.
        let inch = Unit::Inch.millimetres();
        let is_harmless = [1.0, inch, 1.0 / inch]
            .iter()
            .any(|usual| (factor / usual - 1.0).abs() < SAME_FACTOR);
        // Nor do those in millimetres, in a drawing that is read in centimetres or metres.
        let is_made_good = (factor / self.millimetres - 1.0).abs() < SAME_FACTOR;
        if factor <= 0.0 || is_harmless || is_made_good || options.scale.is_some() {
            return Ok(());
        }
        let factor = number(factor);
        let help = text!(
            "if the dimensions are right, {pass} {}; if the lines are, {pass} {scale=1}",
            Text::remedy("scale", &factor)
        );
        Err(Error::drawing(
            text!("its dimensions show {} times what is drawn", factor),
            help,
        ))
    }
}
