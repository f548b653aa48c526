//! Shares a trader's time among the kinds of trade, by what each has lately gained for it.

/// Beside that, each has this share.
const LEAST_SHARE: f64 = 0.1;
/// A kind of trade forgets what it gained over about so many seconds of its own.
const MEMORY: f64 = 0.15;

#[derive(Clone, Copy, PartialEq)]
pub enum Trade {
    /// A patch is cleared and filled again.
    Patch,
    /// A part is pushed in by separation.
    Push,
    /// The same, after much smaller pieces have been lifted off.
    LiftAndPush,
}

const TRADES: [Trade; 3] = [Trade::Patch, Trade::Push, Trade::LiftAndPush];

#[derive(Default)]
pub struct Ledger([Account; 3]);

#[derive(Clone, Copy, Default)]
struct Account {
    gain: f64,
    seconds: f64,
    /// All the seconds that it has had, each over its share at the time.
    lead: f64,
}

impl Ledger {
    /// The one that is furthest behind its share.
    pub fn due(&self) -> Trade {
        let lead = |trade: &Trade| self.0[*trade as usize].lead;
        TRADES
            .into_iter()
            .min_by(|a, b| lead(a).total_cmp(&lead(b)))
            .unwrap_or(Trade::Patch)
    }

    pub fn book(&mut self, trade: Trade, gain: f64, seconds: f64) {
        let rates = self
            .0
            .map(|own| own.gain.max(0.0) / own.seconds.max(1e-9) + f64::MIN_POSITIVE);
        let share = LEAST_SHARE + rates[trade as usize] / rates.iter().sum::<f64>();
        let account = &mut self.0[trade as usize];
        let kept = (-seconds / MEMORY).exp();
        account.gain = kept * account.gain + gain;
        account.seconds = kept * account.seconds + seconds;
        account.lead += seconds / share;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trade_that_gains_gets_most_of_the_time_and_the_others_some() {
        let mut ledger = Ledger::default();
        let mut turns = [0; 3];
        for _ in 0..1300 {
            let trade = ledger.due();
            ledger.book(trade, f64::from(trade == Trade::Push), 0.001);
            turns[trade as usize] += 1;
        }
        assert!(turns[1] > 1050 && turns[0].min(turns[2]) > 80, "{turns:?}");
    }
}
