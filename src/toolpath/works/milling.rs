//! Mills a pocket or a hole: each of its bits clears what those before it could not.

mod bits;
mod refusals;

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
use refusals::{point_too_long, too_narrow};

/// The bits must clear this share of an area. With less it is too narrow, and they only nibble at its mouth.
const LEAST_CLEARED: f64 = 0.5;
/// In millimetres: what may stay on a wall before another bit comes for it, and how far that one reaches past it.
const FILM: f64 = 0.02;
const OVERLAP: f64 = 0.05;
/// In millimetres, of the passes in one pocket.
const LONGEST_WAY: f64 = 2e6;

/// What one bit does in one pocket or hole. Its tooling is not yet applied to the cuts.
pub struct BitsShare {
    pub tooling: Tooling,
    pub cuts: Vec<Cut>,
}

#[derive(Default)]
pub struct Milled {
    pub shares: Vec<BitsShare>,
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
                shares: self.drilled(centre, bit, *depth, operation)?,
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
        if milled.shares.is_empty() {
            return Err(too_narrow("pocket", shape, drawn_as.as_ref(), &bits));
        }
        Ok(milled)
    }

    /// Empty if it is for the main bit to go round.
    pub fn hole(
        &self,
        hole: &Contour,
        operation: &Operation,
        drawn_as: Option<&DrawnAs>,
    ) -> Result<Vec<BitsShare>> {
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

    /// Empty if no bit fits.
    pub fn narrow_hole(&self, hole: &Contour, operation: &Operation) -> Result<Vec<BitsShare>> {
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
    ) -> Result<Vec<BitsShare>> {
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
        Ok(milled.shares)
    }

    fn drilled(
        &self,
        centre: Point,
        bit: Bit,
        depth: f64,
        operation: &Operation,
    ) -> Result<Vec<BitsShare>> {
        let own = self.drilling_operation(operation);
        let tooling = self.craft.toolbox.drilling(own, bit, depth)?;
        let cut = drilling::cut(centre, tooling.passes);
        Ok(vec![BitsShare {
            tooling,
            cuts: vec![cut],
        }])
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
            shares: vec![BitsShare { tooling, cuts }],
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
            let centres = match milled.shares.len() {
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
            let is_a_nibble = milled.shares.is_empty() && rest.area() > LEAST_CLEARED * whole;
            if is_a_nibble && bit.diameter > self.main.diameter {
                continue;
            }
            let rim = all.rounded_shapes();
            let room = Room {
                rim: Some(EdgeIndex::new(rim.iter().flat_map(Shape::edges).copied())),
                walls,
            };
            let cuts = rounds::cuts(&rings, &room, &tooling, self.craft);
            milled.shares.push(BitsShare { tooling, cuts });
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
