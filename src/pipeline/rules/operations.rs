//! Holds the operations that a nest's features have against its machine, its bits and its sheet.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use crate::diagnostic::{Diagnostic, Place, Text, text, warn_once};
use crate::drawing::layer_remedy;
use crate::error::{Error, Result};
use crate::geometry::{EdgeIndex, Point};
use crate::model::{BitKind, DrawnAs, Operation, OperationKind, Part, Process};
use crate::post::Post;
use crate::settings::{Cutting, limits};
use crate::words::number;

/// Depths this near, in millimetres, are the same.
const SAME_DEPTH: f64 = 0.01;
/// In millimetres: how far a laser's head may be lowered over a sheet whose thickness is not known.
const SAFE_DROP: f64 = 3.0;

/// The features of one part that have the same layer and operation.
struct Use<'a> {
    part: &'a Part,
    kind: OperationKind,
    drawn_as: Option<&'a DrawnAs>,
    spots: Vec<Point>,
}

struct Checker<'a> {
    cutting: &'a Cutting,
    post: Option<&'a Post>,
}

/// What is wrong with an operation, to follow its name, and what to do.
type Objection = (Text, Text);

/// Refuses what would not be made as it is asked for. Marks that cannot be made are only left out.
pub fn check(cutting: &Cutting, post: Option<&Post>, warnings: &mut Vec<Diagnostic>) -> Result<()> {
    let checker = Checker { cutting, post };
    let said = &cutting.technique;
    for part in &cutting.parts {
        let in_part = |error: Error| error.within(Place::of_part(&part.id));
        checker.check_own(part).map_err(in_part)?;
        for own in uses(part) {
            checker.check_use(&own, warnings).map_err(in_part)?;
        }
        checker.check_pockets(part).map_err(in_part)?;
        checker.check_main_bit(part).map_err(in_part)?;
        checker.check_reach(part).map_err(in_part)?;
    }
    if said.label.is_some() && !said.skip_marks {
        checker.check_labels()?;
    }
    super::cautions::add(cutting, post, warnings);
    Ok(())
}

fn uses(part: &Part) -> Vec<Use<'_>> {
    let mut uses = BTreeMap::new();
    for (kind, drawn_as, at) in part.drawn() {
        let key = (kind, drawn_as.map(|own| (&own.layer, &own.operation)));
        uses.entry(key)
            .or_insert(Use {
                part,
                kind,
                drawn_as,
                spots: Vec::new(),
            })
            .spots
            .push(at);
    }
    uses.into_values().collect()
}

impl Use<'_> {
    /// As in `layer "ETCH", at (1.00, 2.00)`.
    fn place(&self) -> Text {
        let layer = self.drawn_as.map(|own| format!("layer {:?}, ", own.layer));
        text!("{}{}", layer.unwrap_or_default(), Text::at(&self.spots))
    }

    fn refusal(&self, operation: &Operation, (what, help): Objection) -> Error {
        let message = text!(
            "the operation {} of {}, {}",
            &operation.name,
            self.place(),
            what
        );
        Error::setting(message, help).at(self.spots.iter().copied())
    }

    fn remedy(&self, target: &str) -> Text {
        layer_remedy(self.drawn_as.map_or("*", |own| &own.layer), target)
    }
}

impl Checker<'_> {
    fn process(&self) -> Process {
        self.cutting.settings.process
    }

    fn can_mark(&self, operation: &Operation) -> bool {
        match self.process() {
            process if process.has_depth() => self.cutting.technique.marking(operation).1.is_some(),
            process => {
                !process.is_straight() && self.post.is_some_and(|post| post.abilities().marks)
            }
        }
    }

    fn check_use(&self, own: &Use, warnings: &mut Vec<Diagnostic>) -> Result<()> {
        use OperationKind::{Cut, Drill, Fill, Pocket};
        let said = &self.cutting.technique;
        let process = self.process();
        let is_outlined = own.kind == Fill && process != Process::Laser;
        let operation = if is_outlined {
            said.outlining(own.drawn_as)
        } else {
            said.operation(own.kind, own.drawn_as)
        };
        let is_milled = matches!(operation.kind, Drill | Pocket);
        if is_milled && process != Process::Router {
            let message = text!(
                "there are pockets or drilled holes on {}, and a {} can only cut through",
                own.place(),
                process
            );
            let help = text!(
                "{pass} {} to leave them out; {cli:in place of ignore}{app:instead}, mark draws them on the surface, and cut goes right through",
                own.remedy("ignore")
            );
            return Err(Error::setting(message, help).at(own.spots.iter().copied()));
        }
        if operation.kind != own.kind
            && !is_outlined
            && !(is_milled && matches!(own.kind, Cut | Pocket))
        {
            let what = text!(
                "is now a {}, and was nested as a {}",
                operation.kind,
                own.kind
            );
            return Err(own.refusal(
                &operation,
                (what, text!("nest the job again{cli: with `kerfline cut`}")),
            ));
        }
        if process.is_straight() || (own.kind.is_surface() && said.skip_marks) {
            return Ok(());
        }
        if own.kind.is_surface() && !self.can_mark(&operation) {
            return self.leave_out(own, &operation, warnings);
        }
        if is_outlined {
            warn_once(
                warnings,
                Diagnostic::caution(text!(
                    "a {} marks only the outlines of filled areas",
                    process
                )),
            );
        }
        self.objection(&operation)
            .map_or(Ok(()), |objection| Err(own.refusal(&operation, objection)))
    }

    /// The advice for a mark with no depth.
    fn give_depth(&self, name: &str, kind: OperationKind) -> Text {
        let half = self
            .cutting
            .settings
            .thickness
            .map_or(f64::INFINITY, |own| own / 2.0);
        let depth = number(half.clamp(*limits::DEPTH.start(), 0.3));
        text!(
            "{pass} {}",
            Text::remedy("operation", format!("{name}={kind} depth={depth}mm"))
        )
    }

    /// Only a mark that nobody has described.
    fn leave_out(
        &self,
        own: &Use,
        operation: &Operation,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let give_depth = self.give_depth(&operation.name, operation.kind);
        let has_depth = self.process().has_depth();
        if operation.own_name().is_some() {
            let objection = if has_depth {
                ("has no depth".into(), give_depth)
            } else {
                (
                    "marks, and the post cannot".into(),
                    text!(
                        "{pass} {marks=no}, or {cli:see what `kerfline posts` says of marking}{app:choose another controller}"
                    ),
                )
            };
            return Err(own.refusal(operation, objection));
        }
        if has_depth {
            let message = text!(
                "its marks are left out, as they have no depth: {}, with the depth that they need",
                give_depth
            );
            warn_once(
                warnings,
                Diagnostic::left_out(message).within(Place::of_part(&own.part.id)),
            );
        }
        Ok(())
    }

    fn objection(&self, operation: &Operation) -> Option<Objection> {
        self.unwritable(operation)
            .or_else(|| self.wrong_depth(operation))
            .or_else(|| self.wrong_drop(operation))
            .or_else(|| self.wrong_bit(operation))
    }

    fn unwritable(&self, own: &Operation) -> Option<Objection> {
        let post = self.post?;
        let can = post.abilities();
        let process = self.process();
        let is_laser = process == Process::Laser;
        let repeats = own.passes.is_some_and(|count| count > 1);
        let is_in_percent = |feed: f64| {
            !can.counts_percent || (0.1..=1.0).contains(&(feed / self.cutting.settings.feed))
        };
        let keys = [
            ("a tool", own.tool.is_some(), process == Process::Router),
            (
                "a depth",
                own.depth.or(own.pass_depth).is_some(),
                process.has_depth(),
            ),
            (
                "passes",
                repeats,
                !matches!(process, Process::Plasma | Process::OxyFuel) || own.kind.is_surface(),
            ),
            (
                "passes in a chain",
                repeats && own.kind == OperationKind::Cut,
                !self.cutting.technique.chain,
            ),
            (
                "a power",
                own.power.is_some(),
                is_laser && post.mentions(".power"),
            ),
            (
                "a z-step",
                own.z_step.is_some_and(|step| step > 0.0),
                is_laser && post.has("set_focus"),
            ),
            ("air", own.air.is_some(), post.has("set_air")),
            ("a gas", own.gas.is_some(), post.has("set_gas")),
            ("a feed", own.feed.is_some(), can.slows),
            (
                "a feed outside 10 to 100% of the job's",
                own.feed.is_some(),
                own.feed.is_none_or(is_in_percent),
            ),
            (
                "side=on on a common line",
                own.is_on_line,
                !self.cutting.technique.common_line,
            ),
        ];
        let (key, ..) = keys
            .into_iter()
            .find(|(_, is_given, is_written)| *is_given && !is_written)?;
        Some((
            text!("has {}, which {} cannot write", key, &post.name),
            text!("take that out of the {@operation}, or choose another machine"),
        ))
    }

    fn wrong_depth(&self, operation: &Operation) -> Option<Objection> {
        let is_engraved = operation.kind.is_surface() && self.process().has_depth();
        let of_engraver = self
            .cutting
            .technique
            .marking(operation)
            .1
            .filter(|_| is_engraved);
        let depth = operation.depth.or(of_engraver)?;
        let thickness = self.cutting.settings.thickness?;
        let (what, help) = match operation.kind {
            _ if depth > thickness + Operation::MOST_BREAKTHROUGH => ("beyond", "lower its depth"),
            kind if kind.is_surface() && depth >= thickness => {
                ("through", "lower its depth, or make it a cut")
            }
            OperationKind::Cut if depth < thickness => (
                "and so not through",
                "for a groove or a kiss cut, make it a mark",
            ),
            _ => return None,
        };
        Some((
            text!(
                "is {} deep, {} the {} sheet",
                Text::length(depth),
                what,
                Text::length(thickness)
            ),
            help.into(),
        ))
    }

    /// A laser's head stands only a little above the sheet.
    fn wrong_drop(&self, operation: &Operation) -> Option<Objection> {
        let drop = operation.z_step? * (operation.passes? - 1) as f64;
        let what = match self.cutting.settings.thickness {
            Some(thickness) if drop > thickness + SAME_DEPTH => {
                text!("the sheet is only {} thick", Text::length(thickness))
            }
            None if drop > SAFE_DROP => text!("the job has no {@thickness}"),
            _ => return None,
        };
        Some((
            text!(
                "lowers the head by {} in all, and {}",
                Text::length(drop),
                what
            ),
            text!("lower its z-step, or {pass} the true {thickness=}"),
        ))
    }

    /// A groove that runs up to its part's edge takes half a bit beyond it.
    fn check_reach(&self, part: &Part) -> Result<()> {
        let said = &self.cutting.technique;
        if self.process() != Process::Router || said.skip_marks || said.as_drawn {
            return Ok(());
        }
        let edges = OnceCell::new();
        for line in part.features.iter().filter(|line| line.kind.is_surface()) {
            let operation = said.operation(line.kind, line.drawn_as.as_ref());
            let radius = said
                .marking(&operation)
                .0
                .map_or(0.0, |bit| bit.diameter / 2.0);
            let needed = radius - self.cutting.gap;
            if needed <= 0.0 {
                continue;
            }
            let edges = edges.get_or_init(|| EdgeIndex::new(part.shape.edges().copied()));
            if line
                .path
                .0
                .iter()
                .any(|edge| edges.distance_to_edge(edge, needed) < needed)
            {
                let own = Use {
                    part,
                    kind: line.kind,
                    drawn_as: line.drawn_as.as_ref(),
                    spots: vec![line.path.start()],
                };
                let what = text!(
                    "has a {} bit, which would reach the next part",
                    Text::length(2.0 * radius)
                );
                let help = text!(
                    "{pass} {} with no {@common-line}, or draw the groove as a pocket",
                    Text::remedy("gap", format!("{}mm", radius.ceil()))
                );
                return Err(own.refusal(&operation, (what, help)));
            }
        }
        Ok(())
    }

    fn wrong_bit(&self, operation: &Operation) -> Option<Objection> {
        let number = operation.tool?;
        let Some(bit) = self.cutting.technique.bit(number) else {
            return Some((
                text!("has the tool {}, which the tool table lacks", number),
                text!("add it with {tool=}, as in {}=6", number),
            ));
        };
        let suits = match bit.kind {
            BitKind::Mill => true,
            BitKind::Drill => operation.kind == OperationKind::Drill,
            BitKind::Engraver => operation.kind.is_surface(),
        };
        let what = text!(
            "is a {}, and its tool {} is for another use: {}",
            operation.kind,
            number,
            bit.kind.name()
        );
        (!suits).then(|| (what, text!("give the {@operation} a mill")))
    }

    /// A stored nest can be posted for another sheet or another operation.
    fn check_pockets(&self, part: &Part) -> Result<()> {
        let thickness = self.cutting.settings.thickness.unwrap_or(f64::INFINITY);
        if let Some(pocket) = part
            .pockets
            .iter()
            .find(|pocket| pocket.depth > thickness - SAME_DEPTH)
        {
            let at = pocket.shape.bounds().center();
            let own = Use {
                part,
                kind: OperationKind::Pocket,
                drawn_as: pocket.drawn_as.as_ref(),
                spots: vec![at],
            };
            let message = text!(
                "the pocket of {}, is {} deep, and the sheet only {} thick",
                own.place(),
                Text::length(pocket.depth),
                Text::length(thickness)
            );
            let help = text!(
                "check the {@thickness}; to cut it right through, {pass} {} and nest again",
                own.remedy("cut")
            );
            return Err(Error::setting(message, help).at([at]));
        }
        Ok(())
    }

    /// The nest's gaps are made for one bit, so only that one cuts outlines and open lines.
    fn check_main_bit(&self, part: &Part) -> Result<()> {
        let said = &self.cutting.technique;
        let main = self.cutting.main_bit();
        let outline = (
            part.outline_drawn_as.as_ref(),
            part.shape.outer().edges()[0].start,
        );
        let slits = part
            .features
            .iter()
            .filter(|line| line.kind == OperationKind::Cut);
        for (drawn_as, at) in slits
            .map(|line| (line.drawn_as.as_ref(), line.path.start()))
            .chain([outline])
        {
            let operation = said.operation(OperationKind::Cut, drawn_as);
            let own = Use {
                part,
                kind: OperationKind::Cut,
                drawn_as,
                spots: vec![at],
            };
            let objection = match main.zip(operation.tool) {
                _ if operation.kind != OperationKind::Cut => (
                    "is for holes, and this is an outline or an open line".into(),
                    text!("{pass} {}, or move it to another layer", own.remedy("cut")),
                ),
                Some((main, tool)) if tool != main.number => (
                    text!(
                        "has the tool {}, and outlines and open lines are all cut with T{}",
                        tool,
                        main.number
                    ),
                    text!(
                        "{pass} {}, or leave out the tool",
                        Text::remedy("operation", format!("cut=tool={tool}"))
                    ),
                ),
                Some((main, _)) if !main.is_as_wide_as(self.cutting.settings.kerf) => (
                    text!(
                        "has a {} bit, and the kerf is {}",
                        Text::length(main.diameter),
                        Text::length(self.cutting.settings.kerf)
                    ),
                    text!("leave out the {@kerf}, or correct the {@tool}"),
                ),
                _ => continue,
            };
            return Err(own.refusal(&operation, objection));
        }
        Ok(())
    }

    fn check_own(&self, part: &Part) -> Result<()> {
        let said = &self.cutting.technique;
        Error::unless_in_range("kerf", part.own.kerf, limits::kerf_of(self.process()))?;
        let has_tabs = part.own.tabs.is_some_and(|width| width > 0.0) || !part.tabs.is_empty();
        let clash = if self.process().is_straight() && (has_tabs || !part.own.is_empty()) {
            "straight cuts".into()
        } else if said.common_line
            && (has_tabs || part.own.kerf.is_some() || part.own.tab_count.is_some())
        {
            text!("{@common-line}")
        } else if said.chain && has_tabs {
            text!("{@chain}")
        } else {
            return Ok(());
        };
        Err(Error::setting(
            text!(
                "its own kerf, tabs or leads do not go together with {}",
                clash
            ),
            "leave one of them out",
        ))
    }

    fn check_labels(&self) -> Result<()> {
        let said = &self.cutting.technique;
        let operation = said.labelling();
        let is_numbered = said
            .label
            .as_ref()
            .is_some_and(|text| text.contains("{piece}"));
        let (message, help) = if !self.can_mark(&operation) && self.process().has_depth() {
            (
                text!("the {@label} has no depth"),
                self.give_depth("label", OperationKind::Mark),
            )
        } else if !self.can_mark(&operation) {
            (
                text!("the machine cannot mark, so it cannot write the {@label}"),
                text!(
                    "{pass} {label=no}, and {cli:use those of labels.html}{app:print the labels}"
                ),
            )
        } else if is_numbered && said.torch_count() > 1 {
            (
                text!("several {@torches} would mark the same number on different pieces"),
                text!("leave the piece's number out of the {@label}"),
            )
        } else if let Some((what, help)) = self.objection(&operation) {
            (
                text!("the operation {} of the {@label} {}", &operation.name, what),
                help,
            )
        } else {
            return Ok(());
        };
        Err(Error::setting(message, help))
    }
}
