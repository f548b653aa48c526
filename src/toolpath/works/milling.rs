//! Chooses the bits for a pocket or a hole, and has each clear what those before it could not.

use super::clearing::{self, Clearing, STEP_OVER};
use super::drilling;
use super::rounds::{self, Room};
use crate::diagnostic::{Text, text};
use crate::error::{Error, Result};
use crate::geometry::{Contour, EdgeIndex, Point, Region, Shape};
use crate::model::{Bit, BitKind, DrawnAs, Operation, OperationKind, Pocket};
use crate::toolpath::craft::Craft;
use crate::toolpath::cut::Cut;
use crate::toolpath::tooling::Tooling;

/// A bit that is wider than the main one is worth a change for so many squares of its diameter.
const WORTH_A_CHANGE: f64 = 12.0;
/// The bits must clear this share of an area. With less it is too narrow, and they only nibble at its mouth.
const LEAST_CLEARED: f64 = 0.5;
/// In millimetres: what may stay on a wall before another bit comes for it, and how far that one reaches past it.
const FILM: f64 = 0.02;
const OVERLAP: f64 = 0.05;
/// In millimetres, of the passes in one pocket.
const LONGEST_WAY: f64 = 2e6;

#[derive(Default)]
pub struct Milled {
    pub cuts: Vec<(Tooling, Vec<Cut>)>,
    /// Where more is left standing than a corner.
    pub narrows: Vec<Point>,
}

pub struct Miller<'a> {
    craft: &'a Craft,
    main: Bit,
}

/// An area, how deep it goes, and by which operation.
struct Hollow<'a> {
    shape: &'a Shape,
    depth: f64,
    operation: &'a Operation,
}

impl<'a> Miller<'a> {
    /// `None` unless it is for a router.
    pub fn new(craft: &'a Craft) -> Option<Self> {
        Some(Self {
            craft,
            main: craft.toolbox.main?,
        })
    }

    /// `edges` are those of the `part`.
    pub fn pocket(&self, pocket: &Pocket, part: &Shape, edges: &EdgeIndex) -> Result<Milled> {
        let Pocket {
            shape,
            depth,
            drawn_as,
        } = pocket;
        let operation = &self
            .craft
            .said
            .operation(OperationKind::Pocket, drawn_as.as_ref());
        let hollow = Hollow {
            shape,
            depth: *depth,
            operation,
        };
        let kerf = self.craft.kerf.min(self.main.diameter);
        let is_walled = |&(centre, radius): &(Point, f64)| {
            edges.encloses(centre) && edges.distance_to(centre, radius) >= radius
        };
        let disc = shape.as_disc().filter(is_walled);
        // One that is drilled may break out of the part's edge, as far as the kerf goes.
        let is_near = |&(centre, radius): &(Point, f64)| {
            edges.encloses(centre) && edges.distance_to(centre, radius) + kerf >= radius
        };
        if let Some((centre, radius)) = shape.as_disc().filter(is_near)
            && let Some(bit) = self.drill_for(centre, radius, operation, drawn_as.as_ref())?
        {
            return Ok(Milled {
                cuts: self.drilled(centre, bit, *depth, operation)?,
                narrows: Vec::new(),
            });
        }
        let bits = self.bits(&hollow);
        let milled = match disc {
            Some(disc) => self.disc(&hollow, disc, &bits)?,
            None => self.area(
                &hollow,
                &Clearing::on_part(shape, part, edges, kerf, bits[0].diameter.max(kerf)),
                &bits,
            )?,
        };
        if milled.cuts.is_empty() {
            return Err(too_narrow("pocket", shape, drawn_as.as_ref(), &bits));
        }
        Ok(milled)
    }

    /// None if it is for the main bit to go round.
    pub fn hole(
        &self,
        hole: &Contour,
        operation: &Operation,
        drawn_as: Option<&DrawnAs>,
    ) -> Result<Vec<(Tooling, Vec<Cut>)>> {
        if let Some((centre, radius)) = hole.as_circle()
            && let Some(bit) = self.drill_for(centre, radius, operation, drawn_as)?
        {
            match self.drilled_through(bit, operation) {
                Some(depth) => return self.drilled(centre, bit, depth, operation),
                None if operation.tool == Some(bit.number) => {
                    return Err(point_too_long(centre, bit, drawn_as));
                }
                None => {}
            }
        }
        let Some(bit) = self
            .named(operation)
            .filter(|bit| bit.number != self.main.number && bit.kind == BitKind::Mill)
        else {
            return Ok(Vec::new());
        };
        let cuts = self.cleared_through(hole, operation, bit)?;
        if cuts.is_empty() {
            return Err(too_narrow("hole", &hole.clone().into(), drawn_as, &[bit]));
        }
        Ok(cuts)
    }

    /// How deep a bit's tip goes for a through hole. `None` if that would be too far into the table.
    fn drilled_through(&self, bit: Bit, operation: &Operation) -> Option<f64> {
        let toolbox = &self.craft.toolbox;
        let own = self.drilling_operation(operation);
        let asked = own
            .depth
            .filter(|&depth| own.kind == OperationKind::Drill && depth >= toolbox.thickness);
        let fits = bit.point_length() <= Bit::LONGEST_POINT_THROUGH;
        asked.or(fits.then(|| toolbox.through(operation) + bit.point_length()))
    }

    fn drilling_operation(&self, operation: &Operation) -> Operation {
        match operation.own_name() {
            Some(_) => operation.clone(),
            None => self.craft.said.usual_operation(OperationKind::Drill),
        }
    }

    /// None if no bit fits.
    pub fn narrow_hole(
        &self,
        hole: &Contour,
        operation: &Operation,
    ) -> Result<Vec<(Tooling, Vec<Cut>)>> {
        for bit in self
            .mills()
            .into_iter()
            .filter(|bit| bit.diameter < self.main.diameter)
        {
            let cuts = self.cleared_through(hole, operation, bit)?;
            if !cuts.is_empty() {
                return Ok(cuts);
            }
        }
        Ok(Vec::new())
    }

    /// All of it is turned into chips, as a loose slug would lie there while other bits work.
    fn cleared_through(
        &self,
        hole: &Contour,
        operation: &Operation,
        bit: Bit,
    ) -> Result<Vec<(Tooling, Vec<Cut>)>> {
        let shape = &hole.clone().into();
        let hollow = Hollow {
            shape,
            depth: self.craft.toolbox.through(operation),
            operation,
        };
        let milled = match shape.as_disc() {
            Some(disc) => self.disc(&hollow, disc, &[bit])?,
            None => self.area(&hollow, &Clearing::closed(shape), &[bit])?,
        };
        Ok(milled.cuts)
    }

    fn named(&self, operation: &Operation) -> Option<Bit> {
        self.craft.said.bit(operation.tool?)
    }

    /// The widest first, the main one among them.
    fn mills(&self) -> Vec<Bit> {
        let mut mills = self.craft.said.bits(BitKind::Mill);
        mills.retain(|bit| bit.number != self.main.number);
        mills.insert(0, self.main);
        mills.sort_by(|a, b| b.diameter.total_cmp(&a.diameter));
        mills
    }

    /// A bit that makes a round hole by going straight down. A mill does so only if the main one cannot go round in it.
    fn drill_for(
        &self,
        centre: Point,
        radius: f64,
        operation: &Operation,
        drawn_as: Option<&DrawnAs>,
    ) -> Result<Option<Bit>> {
        let fits = |bit: &Bit| bit.is_as_wide_as(2.0 * radius);
        match self.named(operation) {
            Some(bit) if fits(&bit) => Ok(Some(bit)),
            Some(bit) if bit.kind == BitKind::Drill => {
                let message = text!(
                    "the hole{} at {} is {} wide, and the drill T{} of its operation {} is {}",
                    of_layer(drawn_as),
                    Text::point(centre),
                    Text::length(2.0 * radius),
                    bit.number,
                    &operation.name,
                    Text::length(bit.diameter)
                );
                Err(Error::setting(
                    message,
                    text!("draw it as wide as the drill, or give the {@operation} no tool"),
                )
                .at([centre]))
            }
            _ => {
                let is_tight = radius < self.main.diameter / 2.0 || fits(&self.main);
                let mills = self.mills().into_iter().filter(|_| is_tight);
                Ok(self
                    .craft
                    .said
                    .bits(BitKind::Drill)
                    .into_iter()
                    .chain(mills)
                    .find(fits))
            }
        }
    }

    fn drilled(
        &self,
        centre: Point,
        bit: Bit,
        depth: f64,
        operation: &Operation,
    ) -> Result<Vec<(Tooling, Vec<Cut>)>> {
        let own = self.drilling_operation(operation);
        let tooling = self.craft.toolbox.drilling(own, bit, depth)?;
        let cut = drilling::cut(centre, tooling.passes);
        Ok(vec![(tooling, vec![cut])])
    }

    /// In their order: the operation's own or a wide one, then the main one for the corners, and the finest.
    fn bits(&self, hollow: &Hollow) -> Vec<Bit> {
        let mills = self.mills();
        let is_worth_it = |bit: &Bit| {
            bit.diameter > self.main.diameter
                && hollow.shape.area() >= WORTH_A_CHANGE * bit.diameter.powi(2)
                && hollow.shape.bounds().size().min_side() > bit.diameter
        };
        let named = self
            .named(hollow.operation)
            .filter(|bit| bit.kind == BitKind::Mill);
        let mut bits = vec![
            named
                .or_else(|| mills.iter().copied().find(is_worth_it))
                .unwrap_or(self.main),
        ];
        for next in [self.main, mills[mills.len() - 1]] {
            if next.diameter < bits[bits.len() - 1].diameter {
                bits.push(next);
            }
        }
        bits
    }

    fn tooling(&self, hollow: &Hollow, bit: Bit, area: f64) -> Result<Tooling> {
        let mut operation = hollow.operation.clone();
        // Its feed and passes are meant for its own bit, and could break a finer one.
        if bit.diameter < self.named(&operation).unwrap_or(self.main).diameter
            || operation.kind == OperationKind::Drill
        {
            operation = Operation {
                feed: None,
                passes: None,
                pass_depth: None,
                ..operation
            };
        }
        let tooling = self
            .craft
            .toolbox
            .tooling(operation, Some(bit), hollow.depth)?;
        if tooling.passes.count as f64 * area / (STEP_OVER * bit.diameter / 2.0) > LONGEST_WAY {
            let at = hollow.shape.bounds().center();
            let message = text!(
                "clearing the area at {} would take over {} km of passes",
                Text::point(at),
                LONGEST_WAY / 1e6
            );
            return Err(Error::setting(
                message,
                text!("add a wider {tool=}, or raise {pass-depth=}"),
            )
            .at([at]));
        }
        Ok(tooling)
    }

    /// Any bit that fits a disc clears all of it.
    fn disc(
        &self,
        hollow: &Hollow,
        (centre, radius): (Point, f64),
        bits: &[Bit],
    ) -> Result<Milled> {
        let fits = |bit: &Bit| bit.diameter < 2.0 * radius && !bit.is_as_wide_as(2.0 * radius);
        let Some(bit) = bits.iter().copied().find(fits) else {
            return Ok(Milled::default());
        };
        let tooling = self.tooling(hollow, bit, hollow.shape.area())?;
        let room = Room {
            rim: None,
            walls: &EdgeIndex::new([]),
        };
        let cuts = rounds::cuts(
            &clearing::circles(centre, radius, bit.diameter / 2.0),
            &room,
            &tooling,
            self.craft,
        );
        Ok(Milled {
            cuts: vec![(tooling, cuts)],
            narrows: Vec::new(),
        })
    }

    fn area(&self, hollow: &Hollow, clearing: &Clearing, bits: &[Bit]) -> Result<Milled> {
        let walls = &EdgeIndex::new(hollow.shape.edges().copied());
        let mut milled = Milled::default();
        let mut left = clearing.wanted();
        let whole = left.area();
        // What lies beyond the corners that the bits so far have rounded.
        let mut narrows = left.clone();
        for &bit in bits {
            let radius = bit.diameter / 2.0;
            let all = clearing.centres(radius);
            let centres = match milled.cuts.len() {
                0 => all.clone(),
                _ if bit.number == self.main.number => all.within(&left.offset(radius + OVERLAP)),
                _ => {
                    let deep = left
                        .pieces()
                        .filter(|piece| !piece.within(&narrows).is_empty());
                    all.within(&Region::union(deep).offset(radius + OVERLAP))
                }
            };
            let tooling = self.tooling(hollow, bit, centres.area())?;
            let rings = clearing::rings(&centres, radius);
            if rings.is_empty() {
                continue;
            }
            let rest = left.without(&all.offset(radius + FILM));
            let is_a_nibble = milled.cuts.is_empty() && rest.area() > LEAST_CLEARED * whole;
            if is_a_nibble && bit.diameter > self.main.diameter {
                continue;
            }
            let rim = all.rounded_shapes();
            let room = Room {
                rim: Some(EdgeIndex::new(rim.iter().flat_map(Shape::edges).copied())),
                walls,
            };
            let cuts = rounds::cuts(&rings, &room, &tooling, self.craft);
            milled.cuts.push((tooling, cuts));
            left = rest;
            narrows = left.without(&all.offset(2.0 * radius));
        }
        if left.area() > LEAST_CLEARED * whole {
            return Ok(Milled::default());
        }
        milled.narrows = narrows
            .shapes()
            .iter()
            .map(|shape| shape.bounds().center())
            .collect();
        Ok(milled)
    }
}

fn of_layer(drawn_as: Option<&DrawnAs>) -> String {
    drawn_as
        .map(|own| format!(" of layer {:?}", own.layer))
        .unwrap_or_default()
}

fn point_too_long(at: Point, bit: Bit, drawn_as: Option<&DrawnAs>) -> Error {
    let message = text!(
        "for the through hole{} at {}, the point of the drill T{} would go {} into the table",
        of_layer(drawn_as),
        Text::point(at),
        bit.number,
        Text::length(bit.point_length())
    );
    let help = text!(
        "give the {@operation} no tool, so that the hole is milled, or the depth that the drill's tip may reach"
    );
    Error::setting(message, help).at([at])
}

fn too_narrow(noun: &str, shape: &Shape, drawn_as: Option<&DrawnAs>, bits: &[Bit]) -> Error {
    let at = shape.bounds().center();
    let message = text!(
        "the {}{} at {} is too narrow for the {} bit",
        noun,
        of_layer(drawn_as),
        Text::point(at),
        Text::length(bits[bits.len() - 1].diameter)
    );
    let help = text!(
        "add a bit that fits with {tool=}, as in 2=3 or \"2=drill 5\", or cut it all with a finer one"
    );
    Error::setting(message, help).at([at])
}
