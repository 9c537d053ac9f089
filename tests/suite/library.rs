//! The public Rust interface. What these tests use must keep working.

use folner::{BigRational, Budget, Error, Group, Interrupt, Session, Stop, Truth};

#[test]
fn words_multiply_and_compare() -> Result<(), Error> {
    let budget = Budget::default();
    let group = Group::parse("<a, b | [a, b]>", &budget)?;
    let (a, b) = (group.word("a", &budget)?, group.word("b", &budget)?);
    let conjugate = b.times(&a)?.times(&b.inverse())?;
    assert_eq!(
        (conjugate.to_string(), conjugate.normal(&budget)?.to_string()),
        ("b*a*b^-1".into(), "a".into())
    );
    assert_eq!(
        (conjugate.equals(&a, &budget)?, a.equals(&b, &budget)?),
        (Truth::True, Truth::False)
    );
    assert_eq!(group.set([&a, &conjugate, &b], &budget)?.len(), 2);
    Ok(())
}

#[test]
fn the_searches_give_their_sets_and_functions() -> Result<(), Error> {
    let budget = Budget::default();
    let group = Group::parse("free_abelian(2)", &budget)?;
    let steps = group.generators(&budget)?;
    let square = steps.folner(3, &budget)?.set().unwrap();
    assert_eq!(square.words(&budget)?.len(), 9);
    assert_eq!(square.defect(&steps, &budget)?, BigRational::new(1.into(), 3.into()));
    let densest = group.ball(2, &budget)?.densest(&steps, &budget)?;
    assert_eq!((densest.answer(), densest.set().unwrap().len()), (Truth::True, 9));
    assert!(steps.reiter(2, &budget)?.function().unwrap().len() > 16);

    let free = Group::parse("free(2)", &budget)?.generators(&budget)?;
    let (none, witness) = (free.folner(2, &budget)?, free.witness(&budget)?);
    assert!(none.answer() == Truth::False && none.set().is_none());
    assert!(
        witness.answer() == Truth::True
            && !witness.is_assumed()
            && witness.reason().contains("free")
    );
    Ok(())
}

#[test]
fn a_budget_stops_the_work() -> Result<(), Error> {
    let group = Group::parse("thompson_f()", &Budget::default())?;
    let found = group.generators(&Budget::default())?.folner(50, &Budget::new(1_000_000))?;
    assert_eq!(found.answer(), Truth::Unknown);
    let interrupt = Interrupt::default();
    interrupt.raise();
    let stopped = group.ball(12, &Budget::unlimited().with_interrupt(interrupt));
    assert_eq!(stopped.unwrap_err(), Error::Stopped(Stop::Interrupted));
    Ok(())
}

#[test]
fn bad_input_is_an_error_that_names_the_cause() -> Result<(), Error> {
    let budget = Budget::default();
    let message = |text: &str| Group::parse(text, &budget).unwrap_err().to_string();
    assert!(
        message("3").contains("expected a group")
            && message("free(1); free(2)").contains("one expression")
    );
    let [first, second] =
        ["free(2)"; 2].map(|text| Group::parse(text, &budget)?.word("a", &budget));
    assert!(first?.times(&second?).unwrap_err().to_string().contains("two groups"));
    Ok(())
}

#[test]
fn a_session_hands_over_its_group() {
    let mut session = Session::default();
    assert!(session.group().is_none());
    session.run("G = <a | a^5>").unwrap();
    assert_eq!(session.group().unwrap().ball(9, &Budget::default()).unwrap().len(), 5);
}
