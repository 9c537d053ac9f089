//! Choosing K and c for a harem construction in a group, and testing what the user assumes.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::One;

use super::construction::Method;
use super::hall::Hall;
use super::witness::{Evidence, Witness, witness};
use super::{CayleyGraph, Construction, FourPieces};
use crate::amenability::Goal;
use crate::amenability::search::Found;
use crate::amenability::smallest::Problem;
use crate::budget::{Budget, SECOND};
use crate::error::{Error, Result};
use crate::flow::{Bipartite, Formula, Side};
use crate::groups::{ComputableGroup, Element, ElementSet, Word, cayley};
use crate::text::grouped;
use crate::truth::{Basis, Truth};
use crate::word_problem::Group;

/// The most elements in a set K that is built here.
const LARGEST_SET: usize = 200_000;

/// What the user says of the set given.
#[derive(Clone)]
pub enum Premise {
    Nothing,
    /// Every finite set has defect at least 1/n.
    Defect(usize),
    /// |KX| ≥ c|X| for every finite X.
    Expansion(BigRational),
}

/// A formula that gives each left vertex two right ones, and leaves it a third to spare.
#[derive(Clone)]
enum Injection {
    Doubling(Arc<FourPieces>, usize),
    Extending(Arc<FourPieces>),
}

/// A set K with |KX| ≥ c|X| for every finite X, where c is above 2.
#[derive(Clone)]
pub struct Plan {
    pub solver: Arc<dyn ComputableGroup>,
    /// The shortest first.
    pub set: Arc<ElementSet>,
    /// How K was made, such as `{1, a, b}^3`.
    pub recipe: Option<String>,
    pub expansion: BigRational,
    pub basis: Basis,
    /// Why the expansion holds, as a clause that follows "since".
    pub reason: String,
    injection: Option<Injection>,
}

fn whole(number: usize) -> BigRational {
    BigInt::from(number).into()
}

/// (base ∪ {1})^exponent, the shortest first.
fn power(
    solver: &dyn ComputableGroup,
    base: &[Element],
    exponent: usize,
    budget: &Budget,
) -> Result<ElementSet> {
    let (mut set, mut done) = (ElementSet::from_iter([solver.identity()]), 0);
    for _ in 0..exponent {
        for at in std::mem::replace(&mut done, set.len())..set.len() {
            for x in base {
                budget.spend(cayley::LOOKUP_WORK)?;
                set.insert(&solver.multiply(set.get(at as u32), x, budget)?);
            }
            if set.len() > LARGEST_SET {
                return Err(Error::too_large(format!(
                    "K would have more than {} elements",
                    grouped(LARGEST_SET)
                )));
            }
        }
    }
    Ok(set)
}

fn listed(group: &Group, words: impl IntoIterator<Item = Word>) -> String {
    let mut words = words.into_iter().map(|word| word.display(group.alphabet()));
    let shown: Vec<String> = words.by_ref().take(12).collect();
    format!("{{{}{}}}", shown.join(", "), if words.next().is_some() { ", …" } else { "" })
}

struct Planner<'a> {
    group: &'a Group,
    solver: Arc<dyn ComputableGroup>,
    words: &'a [Word],
    members: Vec<Element>,
    witness: Witness,
    budget: &'a Budget,
}

impl Plan {
    pub fn new(group: &Group, words: &[Word], premise: &Premise, budget: &Budget) -> Result<Self> {
        let planner =
            Planner::new(group, words, witness(group, words, 2 * SECOND, budget)?, budget)?;
        match premise {
            Premise::Nothing => planner.by_proof(),
            Premise::Defect(n) => planner.by_defect(*n),
            Premise::Expansion(constant) => planner.by_expansion(constant),
        }
    }

    /// The plan that a witness proves with no assumption about the set.
    pub fn by_witness(
        group: &Group,
        words: &[Word],
        witness: Witness,
        budget: &Budget,
    ) -> Result<Self> {
        Planner::new(group, words, witness, budget)?.by_proof()
    }

    /// The same, proving its steps by reserves even where an injection is known.
    #[cfg(test)]
    pub fn without_injection(self) -> Self {
        Self { injection: None, ..self }
    }

    pub fn start(&self, budget: &Budget) -> Result<Construction> {
        // Each right vertex begins as the guest of its neighbour through the shortest member of K.
        let shortest = self.set.len() - 1;
        let hosts: Formula = Box::new(move |graph, host, budget| {
            graph.neighbour(Side::Left, host, shortest, budget)
        });
        let hall = match self.injection.clone() {
            None => Hall::reserving(2, &self.expansion, Some(hosts)),
            Some(injection) => {
                let holder = move |graph: &mut dyn Bipartite, right, budget: &Budget| {
                    let elements = &mut CayleyGraph::behind(graph).elements;
                    let holder = match &injection {
                        Injection::Doubling(pieces, depth) => {
                            pieces.holder_at(*depth, elements.get(right), budget)?
                        }
                        Injection::Extending(pieces) => {
                            pieces.holder_of_extension(elements.get(right), budget)?
                        }
                    };
                    Ok(holder.map(|holder| elements.insert(&holder).0))
                };
                Hall::exact(2, Some(Box::new(holder)), Some(hosts))
            }
        };
        Ok(Construction::new(
            Box::new(CayleyGraph::new(&self.solver, &self.set, budget)?),
            2,
            Method::Local(hall.into()),
        ))
    }

    /// The construction by the paper's radii. Since |KX| − 2|X| ≥ (c − 2)|X| and |K⁻¹Y| − |Y|/2 ≥
    /// |Y|/2, h(n) = 2n serves when c is at least 5/2.
    pub fn start_literally(&self, budget: &Budget) -> Result<Construction> {
        let slope = (&self.expansion - whole(2)).recip().max(whole(2));
        let modulus = move |n: usize, _: &Budget| {
            Ok((&slope * whole(n)).ceil().to_integer().try_into().unwrap_or(1 << 48))
        };
        Ok(Construction::literal(
            Box::new(CayleyGraph::new(&self.solver, &self.set, budget)?),
            2,
            Box::new(modulus),
        ))
    }
}

impl<'a> Planner<'a> {
    fn new(
        group: &'a Group,
        words: &'a [Word],
        witness: Witness,
        budget: &'a Budget,
    ) -> Result<Self> {
        let solver = group.require_solver(budget)?;
        let members =
            words.iter().map(|word| solver.evaluate(word, budget)).collect::<Result<_>>()?;
        Ok(Self { group, solver, words, members, witness, budget })
    }

    fn pair(&self) -> Result<Option<[Element; 2]>> {
        let Some(Evidence::FreePair { pair: [x, y], .. }) = &self.witness.evidence else {
            return Ok(None);
        };
        Ok(Some([self.solver.evaluate(x, self.budget)?, self.solver.evaluate(y, self.budget)?]))
    }

    fn recipe(&self, words: &[Word], exponent: usize) -> Option<String> {
        let others = words.iter().filter(|word| !word.is_identity()).cloned();
        Some(format!(
            "{}^{exponent}",
            listed(self.group, [Word::identity()].into_iter().chain(others))
        ))
    }

    /// The best constant that the witness proves for a set, with an injection if one is known.
    fn proved_for(&self, set: &ElementSet) -> Result<(BigRational, Option<Injection>)> {
        let (solver, budget) = (&self.solver, self.budget);
        // The largest m with (base ∪ {1})^m inside the set.
        let depth_of = |base: &[Element]| {
            let mut depth = 0;
            while power(&**solver, base, depth + 1, budget)?.iter().all(|k| set.contains(k)) {
                depth += 1;
            }
            Ok::<_, Error>(depth)
        };
        let mut best = (BigRational::one(), None);
        if let Some([x, y]) = self.pair()? {
            let [x_back, y_back] = [solver.invert(&x, budget)?, solver.invert(&y, budget)?];
            let pieces =
                |pair| Ok::<_, Error>(FourPieces::new(solver, pair, budget)?.map(Arc::new));
            let radius = depth_of(&[x.clone(), y.clone(), x_back.clone(), y_back.clone()])?;
            if radius > 0 {
                best = (
                    whole(3).pow(radius as i32),
                    pieces([x.clone(), y.clone()])?.map(Injection::Extending),
                );
            }
            for pair in [[&x, &y], [&x, &y_back], [&x_back, &y], [&x_back, &y_back]]
                .map(|pair| pair.map(Element::clone))
            {
                let depth = depth_of(&pair)?;
                if depth > 1 && whole(2).pow(depth as i32) > best.0 {
                    best = (
                        whole(2).pow(depth as i32),
                        pieces(pair)?.map(|pieces| Injection::Doubling(pieces, depth)),
                    );
                }
            }
        } else if let Some(Evidence::Acceptor { expansions, .. }) = &self.witness.evidence {
            let radius =
                depth_of(&cayley::symmetrised(&**solver, &solver.generators(budget)?, budget)?)?;
            let constants = expansions
                .iter()
                .filter(|ball| ball.radius() <= radius)
                .map(|ball| ball.constant.clone());
            best.0 = constants.fold(best.0, Ord::max);
        }
        Ok(best)
    }

    fn plan(
        &self,
        set: ElementSet,
        recipe: Option<String>,
        stated: Option<(BigRational, bool)>,
    ) -> Result<Plan> {
        let (proved, injection) = self.proved_for(&set)?;
        let (expansion, is_proved) = stated.unwrap_or((proved, true));
        let (basis, reason) = match is_proved {
            true => (self.witness.basis, self.witness.reason.clone()),
            false => (Basis::Assumed, "the user says so".into()),
        };
        Ok(Plan {
            solver: self.solver.clone(),
            set: set.into(),
            recipe,
            expansion,
            basis,
            reason,
            injection,
        })
    }

    fn by_proof(&self) -> Result<Plan> {
        let (solver, budget) = (&*self.solver, self.budget);
        match (&self.witness.evidence, self.pair()?) {
            (Some(Evidence::FreePair { pair: words, .. }), Some(pair)) => {
                self.plan(power(solver, &pair, 3, budget)?, self.recipe(words, 3), None)
            }
            (Some(Evidence::Acceptor { expansions, .. }), _) => {
                let Some(ball) = expansions.iter().find(|ball| ball.constant >= whole(3)) else {
                    return Err(Error::too_large(
                        "the expansion that is proved here needs too large a ball",
                    ));
                };
                let steps = cayley::symmetrised(solver, &solver.generators(budget)?, budget)?;
                self.plan(
                    power(solver, &steps, ball.radius(), budget)?,
                    Some(format!("ball({})", ball.radius())),
                    None,
                )
            }
            _ if self.witness.answer == Truth::False => Err(self.amenable()),
            _ => Err(Error::Undecided(format!(
                "this set is not proved to be a witness: {}; `n:` or `expansion:` assumes it",
                self.witness.reason
            ))),
        }
    }

    fn amenable(&self) -> Error {
        Error::invalid(format!(
            "this set generates an amenable group, since {}, so it gives no paradox",
            self.witness.reason
        ))
    }

    fn refuted(&self, set: &ElementSet, fact: &str) -> Result<Error> {
        let mut words = set
            .iter()
            .take(2000)
            .map(|g| self.solver.spell(g, self.budget))
            .collect::<Result<Vec<_>>>()?;
        words.sort();
        Ok(Error::invalid(format!(
            "the assumption is false: X = {}, of size {}, has {fact}",
            listed(self.group, words),
            grouped(set.len())
        )))
    }

    /// The sets that a short search for a defect below 1/n comes across.
    fn challengers(&self, n: usize) -> Result<Vec<Found>> {
        let work = if self.witness.answer == Truth::False { 4 * SECOND } else { SECOND };
        Problem::new(&self.solver, &self.members).attempts(
            Goal::Folner { n, strict: true },
            work,
            self.budget,
        )
    }

    fn by_defect(&self, n: usize) -> Result<Plan> {
        let is_proved = self
            .witness
            .evidence
            .as_ref()
            .is_some_and(|evidence| evidence.defect_floor() >= whole(n).recip());
        for found in if is_proved { Vec::new() } else { self.challengers(n)? } {
            if found.tally.defect() < whole(n).recip() {
                return Err(self.refuted(
                    &found.set,
                    &format!(
                        "defect {}, which is below {}",
                        found.tally.defect(),
                        whole(n).recip()
                    ),
                )?);
            }
        }
        if self.witness.answer == Truth::False {
            return Err(self.amenable());
        }
        let (step, mut expansion, mut exponent) = (whole(n + 1) / whole(n), BigRational::one(), 0);
        while expansion < whole(3) {
            self.budget.spend(100 + expansion.numer().bits().pow(2) / 500)?;
            (expansion, exponent) = (expansion * &step, exponent + 1);
        }
        let set = power(&*self.solver, &self.members, exponent, self.budget)?;
        self.plan(set, self.recipe(self.words, exponent), Some((expansion, is_proved)))
    }

    fn by_expansion(&self, constant: &BigRational) -> Result<Plan> {
        if *constant <= whole(2) {
            return Err(Error::invalid(format!(
                "a paradox needs an expansion above 2, and {constant} is not"
            )));
        }
        let (solver, budget) = (&*self.solver, self.budget);
        let set: ElementSet = self.members.iter().cloned().collect();
        let is_proved = self.proved_for(&set)?.0 >= *constant;
        let refute = |trial: &ElementSet| {
            let image = cayley::product_set(solver, &set, trial, budget)?;
            match whole(image.len()) < constant * whole(trial.len()) {
                true => Err(self.refuted(
                    trial,
                    &format!("|KX| = {}, which is below {constant}·|X|", grouped(image.len())),
                )?),
                false => Ok(image),
            }
        };
        if !is_proved {
            // The powers of K, sets with many common neighbours, and nearly invariant sets.
            let inverses =
                set.iter().map(|k| solver.invert(k, budget)).collect::<Result<ElementSet>>()?;
            for goes_back in [false, true] {
                let mut trial = ElementSet::from_iter([solver.identity()]);
                let mut grow = || loop {
                    trial = refute(&trial)?;
                    if goes_back {
                        trial = cayley::product_set(solver, &inverses, &trial, budget)?;
                    }
                };
                budget.within::<()>(SECOND / 10, &mut grow)?;
            }
            for found in self.challengers(set.len())? {
                budget.within(SECOND / 20, || refute(&found.set))?;
            }
        }
        if self.witness.answer == Truth::False {
            return Err(self.amenable());
        }
        self.plan(set, None, Some((constant.clone(), is_proved)))
    }
}
