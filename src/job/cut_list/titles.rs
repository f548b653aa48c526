//! The titles that lists give their columns. Each is in lower case, and has only its letters.

use crate::model::Unit;
use crate::settings::Lists;
use crate::settings::lists::{column_meaning, column_title};
use crate::spelling::{folded, is_in, unaccented, words};

/// The key of a column that is known, and not read.
pub const NOTE: &str = "note";
pub const SIDES: [&str; 3] = ["length", "width", "height"];

/// Each key, then its other titles.
pub const TITLES: [&str; 19] = [
    "file filename filepath path drawing dxf dxffile svg partfile datei zeichnung fichier",
    "name part partname partno partnumber label id teil bezeichnung",
    "quantity qty qnty quant count pcs pieces copies qtyrequired qtyreq orderqty orderquantity anzahl menge stück stk quantité qté cantidad aantal",
    "length l len länge longueur",
    "width w breite largeur",
    "height h höhe hauteur",
    "rotations rotation rotate angles",
    "grain graindirection",
    "mirror mirrored flip",
    "priority prio",
    "filler optional",
    "value",
    "material mat werkstoff",
    "thickness t thk thick dicke stärke",
    "units unit",
    "scale",
    "dpi",
    "enabled enable active include included includeinnest aktiv aktiviert actif activo attivo actief",
    "disabled disable inactive exclude excluded skip ignore omit inaktiv",
];
/// Each key, then the titles that give it if no column has one of those above. The earlier goes first. These and all that
/// follow have no accents.
pub const SECOND_TITLES: [&str; 7] = [
    "quantity numberofparts numberofpieces noofparts stuckzahl quantita quantidade antal ilosc numberofpanels noofpieces \
     numberoff nooff itemqty anz qta qtd cant hoeveelheid pocet количество колво",
    "material materialname sheetmaterial matl materialbezeichnung materiau matiere materiaal materiale materiał материал \
     swmaterial nomdelamatiere nombredelmaterial nomedelmateriale naamvanmateriaal nazwamateriału nomedomaterial \
     nazevmaterialu имяматериала",
    "thickness materialthickness sheetthickness materialstarke blechdicke epaisseur espesor spessore dikte толщина \
     sheetmetalthickness grosor grubosc espessura tloustka epaisseurcapable finishedthickness boundingboxthickness \
     dboundingboxthickness",
    "shape",
    "customer customername client clientname kunde kundenname cliente klant klient заказчик",
    "order ordernumber orderno ordernr ordernum orderid salesorder po ponumber pono purchaseorder customerpo workorder \
     auftrag auftragsnummer auftragsnr bestellung bestellnummer commande pedido ordine заказ",
    "due duedate datedue dueon dueby deliverydate shipdate requireddate daterequired needby deadline liefertermin \
     lieferdatum termin delai echeance fechadeentrega leverdatum",
];
/// These name the parts of a list that has no `name` and no `file`.
pub const SECOND_NAMES: &str = "name designation designacion designazione designacao oznaczenie oznaceni beschrijving \
    определение benennung bauteilnummer teilenummer swfilenamefilename component itemname panel nom nome naam nazwa";
/// These do so too, if the list says in some other way what is to be cut.
pub const DESCRIPTIONS: &str = "name description beschreibung";
/// The words for each measure, in the languages of OpenCutList.
const MEASURES: [&str; 4] = [
    "length lange longueur longitud largo lunghezza lengte długosc comprimento delka длина",
    "width breite largeur ancho anchura larghezza breedte szerokosc largura sirka ширина",
    "height hohe hauteur alto altura altezza hoogte wysokosc высота",
    "thickness dicke starke epaisseur espesor spessore dikte grubosc espessura tloustka толщина",
];
/// With one of these, a measure is that of the blank, which is cut oversize.
const ROUGH: &str = "raw rough cutting cut blank roh zuschnitt debit crudo cruda grezzo onbewerkt bruto bruta wstepna hruba пильная";
const FINISHED: &str = "finished finish final net fertig capable part panel";
/// With these, it is that of a box round a part, which may have any shape.
const BOXED: &str = "d bounding box flat pattern sheet metal extents";

/// These tell nothing that matters to the cut, and need no warning.
const REMARKS: &str =
    "description no nr n pos posnr item itemno thumbnail unitqty itemqty stocknumber bomstructure";
/// So do all titles that start with one of these.
const NOTES: &str = "note notes comment comments remark remarks";

/// What a title says of its column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Column {
    pub key: &'static str,
    /// If the title gives one, as "Width (in)" does.
    pub unit: Option<Unit>,
}

/// Which of a part's sizes a column gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Size {
    Finished,
    Rough,
    Boxed,
}

impl Column {
    pub const NOTE: Self = Self {
        key: NOTE,
        unit: None,
    };

    /// By its usual titles.
    pub fn usual(title: &str) -> Option<Self> {
        Self::titled(title, |words| key_in(&TITLES, &words.concat()))
    }

    /// By what the user has said of this title.
    pub fn mapped(title: &str, lists: &Lists) -> Option<Self> {
        let (key, unit) = column_meaning(lists.columns.get(&column_title(title))?).ok()?;
        let unit = unit.or_else(|| unit_in(title));
        Some(Self { key, unit })
    }

    /// With the key that `known` starts with, after the title's place among `known`, if it is there.
    pub fn among(title: &str, known: &'static str) -> Option<(usize, Self)> {
        let rank = std::cell::Cell::new(0);
        let key_of = |words: &[&str]| {
            let letters = unaccented(&words.concat());
            let candidates = known.contains(&letters).then(|| known.split_whitespace());
            rank.set(candidates?.position(|own| own == letters)?);
            Some(key_among(known))
        };
        let column = Self::titled(title, key_of)?;
        Some((rank.get(), column))
    }

    /// If it is a side or the thickness, at that size.
    pub fn measuring(title: &str, size: Size) -> Option<Self> {
        let key_of = |words: &[&str]| {
            let mut others: Vec<_> = words.iter().map(|word| unaccented(word)).collect();
            let place = others
                .iter()
                .position(|word| key_in(&MEASURES, word).is_some())?;
            let key = key_in(&MEASURES, &others.remove(place));
            let (qualifiers, needs_one) = match size {
                Size::Finished => (FINISHED, false),
                Size::Rough => (ROUGH, true),
                Size::Boxed => (BOXED, true),
            };
            let are_known = others.iter().all(|word| is_in(qualifiers, word));
            key.filter(|_| are_known && !(needs_one && others.is_empty()))
        };
        Self::titled(title, key_of)
    }

    /// `key_of` looks up the words of a title.
    fn titled(title: &str, key_of: impl Fn(&[&str]) -> Option<&'static str>) -> Option<Self> {
        let title = folded(title);
        let words: Vec<_> = title
            .split(|c: char| !c.is_alphabetic())
            .filter(|word| !word.is_empty())
            .collect();
        let (last, before) = words.split_last()?;
        let marked = marked_unit(&title);
        if let Some(key) = key_of(&words) {
            return Some(Self { key, unit: marked });
        }
        let unit = if ["pcs", "deg"].contains(last) {
            marked
        } else {
            Some(Unit::parse(last)?)
        };
        Some(Self {
            key: key_of(before)?,
            unit,
        })
    }
}

/// Inches, if it has one inch mark. Two marks are quotes.
fn marked_unit(title: &str) -> Option<Unit> {
    let counts = Unit::INCH_MARKS
        .iter()
        .map(|mark| title.matches(mark).count());
    (counts.sum::<usize>() == 1).then_some(Unit::Inch)
}

/// The one that it ends in, as "Size (in)" does. A last "M" is as likely a measure's letter as metres.
pub fn unit_in(title: &str) -> Option<Unit> {
    let last = words(title)
        .pop()
        .filter(|last| last != "m" || title.contains("(m)"));
    last.and_then(|last| Unit::parse(&last))
        .or_else(|| marked_unit(title))
}

/// The key of the measure that a word with no accents names.
pub fn measure_in(word: &str) -> Option<&'static str> {
    key_in(&MEASURES, word)
}

pub fn key_among(titles: &'static str) -> &'static str {
    titles.split(' ').next().unwrap_or_default()
}

fn key_in(table: &[&'static str], letters: &str) -> Option<&'static str> {
    let known = table
        .iter()
        .find(|known| known.contains(letters) && is_in(known, letters))?;
    Some(key_among(known))
}

/// With no accents.
pub fn letters(title: &str) -> String {
    words(title).concat()
}

pub fn is_note(title: &str) -> bool {
    words(title)
        .first()
        .is_some_and(|first| is_in(NOTES, first))
}

pub fn is_remark(title: &str) -> bool {
    is_in(REMARKS, &letters(title)) || is_note(title)
}
