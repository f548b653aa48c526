//! What every page of a job says of it: its true materials, its machine and its units.

use serde::{Deserialize, Serialize};

use crate::job::CutJob;
use crate::model::{Thickness, Unit, material_name};

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct About {
    /// Each that some part is cut from. A list's own go before the job's.
    stocks: Vec<Stock>,
    machine: Option<String>,
    post: String,
    /// Whether its lengths are shown and typed in inches.
    inches: bool,
    programs_in_inches: bool,
}

#[derive(Clone, Serialize, Deserialize)]
struct Stock {
    material: Option<String>,
    /// In millimetres, unless it is a gauge.
    thickness: Option<f64>,
    gauge: Option<u8>,
}

impl Stock {
    /// However their materials are spelt.
    fn is_same_as(&self, other: &Self) -> bool {
        let key = |own: &Self| {
            let material = own.material.as_deref().map(material_name);
            (material, own.thickness, own.gauge)
        };
        key(self) == key(other)
    }

    fn new(material: Option<&str>, thickness: Option<Thickness>) -> Self {
        Self {
            material: material.map(String::from),
            thickness: thickness.and_then(Thickness::length),
            gauge: match thickness {
                Some(Thickness::Gauge(gauge)) => Some(gauge),
                _ => None,
            },
        }
    }
}

impl About {
    pub fn of(job: &CutJob) -> Self {
        let settings = job.settings();
        let usual = &settings.chart;
        let mut stocks = Vec::new();
        for (material, thickness) in job.inputs.iter().filter_map(|input| input.wanted_stock()) {
            let stock = Stock::new(
                material.or(usual.material.as_deref()),
                thickness.or(usual.thickness),
            );
            if !stocks.iter().any(|known| stock.is_same_as(known)) {
                stocks.push(stock);
            }
        }
        if stocks.is_empty() {
            stocks.push(Stock::new(usual.material.as_deref(), usual.thickness));
        }
        let machine = settings.named_machine.as_ref();
        let programs_in_inches = settings.machine.inches;
        Self {
            stocks,
            machine: machine.map(|machine| machine.name.clone()),
            post: job.post.clone(),
            inches: machine.map_or(programs_in_inches, |own| own.unit == Unit::Inch),
            programs_in_inches,
        }
    }
}
