use super::*;

const MINUTE: Duration = Duration::from_secs(60);

#[test]
fn a_call_leaves_the_whole_time_for_the_next() {
    let budget = Budget::time(MINUTE);
    assert!(budget.started().clock().total() <= 60.0);
    assert_eq!(budget.clock().total(), 60.0);
}

#[test]
fn set_up_counts_against_a_budget_that_has_started() {
    let second = Duration::from_secs(1);
    let running = Budget::new(Limit::Time {
        from: Some(Instant::now() - second),
        length: second,
    });
    assert_eq!(running.started().clock().total(), 0.0);
}

#[test]
fn shares_of_a_budget_that_has_not_started_add_up_to_it() {
    let budget = Budget::time(MINUTE);
    let seconds = [0, 1].map(|index| budget.share(&[1.0, 3.0], index).clock().total());
    assert_eq!(seconds, [15.0, 45.0]);
}

#[test]
fn what_is_set_on_the_job_counts_unless_the_budget_says_more() {
    let with = |given: &[(&str, &str)]| {
        let mut settings = Settings::default();
        for (name, value) in given {
            settings
                .set_named(crate::settings::Scope::Cut, name, &[value])
                .unwrap();
        }
        settings
    };
    let seconds = |budget: Budget| match budget.limit {
        Limit::Time { length, .. } => length.as_secs_f64(),
        Limit::Effort(effort) => -effort,
    };
    let minute = Budget::time(Duration::from_secs(60));
    assert_eq!(seconds(minute.for_job(&with(&[]))), 60.0);
    assert_eq!(seconds(minute.for_job(&with(&[("time", "2")]))), 2.0);
    assert_eq!(seconds(minute.for_job(&with(&[("time", "90")]))), 60.0);
    assert_eq!(seconds(minute.for_job(&with(&[("effort", "3")]))), -3.0);
    assert_eq!(
        seconds(Budget::effort(5.0).for_job(&with(&[("time", "2")]))),
        -5.0
    );
    let seeded = with(&[("seed", "7")]);
    assert_eq!(minute.for_job(&seeded).seed, 7);
    assert_eq!(minute.seed(1).for_job(&seeded).seed, 1);
}

#[test]
fn effort_that_is_not_a_number_is_spent_at_once() {
    let budget = Budget::effort(f64::NAN);
    let clock = budget.clock();
    assert!(clock.is_past(clock.total()));
}
