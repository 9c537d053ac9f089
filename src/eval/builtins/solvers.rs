//! Handing the search for a smallest Følner set to an outside solver.

use super::Builtin;
use super::folner::{Setting, inhabited, reciprocal};
use crate::amenability::patch::{Patch, subset};
use crate::amenability::programs::{self, Format};
use crate::eval::call::Call;
use crate::eval::failure::{Eval, refuse};
use crate::eval::value::{Record, Value};
use crate::groups::{ElementSet, Word};
use crate::text::{Text, counted};
use crate::truth::Truth;

pub const TABLE: &[Builtin] = &[
    Builtin {
        name: "write_program",
        signatures: &["write_program(file, n, U)", "write_program(file, n, U, D)"],
        help: "Writes the search for a smallest n-Følner set inside U as a 0–1 program. The file's ending, `.lp` or `.opb`, chooses the format. Variable `x1` is the first member of U in shortlex order, and so on.",
        example: "G = heisenberg()\nwrite_program(\"search.opb\", 2, ball(4))",
        run: write_program,
    },
    Builtin {
        name: "read_solution",
        signatures: &["read_solution(file, n, U)", "read_solution(file, n, U, D)"],
        help: "Reads a solver's answer to such a program, and recounts the set exactly. It takes `v x1 -x2 …` lines, and lines that give a variable and its value. Fields: `answer`, `reason`, `set`, `size`, `defect`.",
        example: "",
        run: read_solution,
    },
];

struct Program {
    setting: Setting,
    file: std::sync::Arc<str>,
    n: usize,
    words: std::sync::Arc<[Word]>,
    /// In the order of the words.
    elements: ElementSet,
}

fn program(call: &mut Call) -> Eval<Program> {
    let (setting, (file, n, universe)) =
        Setting::after(call, |call| Ok((call.text()?, call.positive()?, inhabited(call)?)))?;
    let words = crate::eval::set::Set::of_elements(
        &setting.group,
        &setting.solver,
        universe.elements(&*setting.solver, call.budget)?,
    )
    .words(call.budget)?;
    let elements = words
        .iter()
        .map(|word| setting.solver.evaluate(word, call.budget))
        .collect::<Result<_, _>>()?;
    Ok(Program { setting, file, n, words, elements })
}

fn write_program(call: &mut Call) -> Eval<Value> {
    let Program { setting, file, n, words, elements } = program(call)?;
    let format = match super::exchange::ending(&file).as_str() {
        "lp" => Format::Lp,
        "opb" => Format::Opb,
        _ => return refuse(format!("`{file}` should end in `.lp` or `.opb`")),
    };
    let patch = Patch::new(&setting.problem().action(call.budget)?, &elements, call.budget)?;
    let names: Vec<String> =
        words.iter().map(|word| word.display(setting.group.alphabet())).collect();
    super::exchange::write_to(call, &file, &programs::write(format, &patch, n, &names))
}

fn read_solution(call: &mut Call) -> Eval<Value> {
    let Program { setting, file, n, elements, .. } = program(call)?;
    let text = call.effects()?.files.read(&file)?;
    let set = subset(&elements, &programs::read_solution(&text, elements.len())?);
    let tally = setting.action(call.budget)?.tally(&set, call.budget)?;
    let answer = Truth::from(tally.defect() <= reciprocal(n));
    let verb = if answer == Truth::True { "is" } else { "is not" };
    let reason = format!(
        "The solution has {} and defect {}, so it {verb} {n}-Følner.",
        counted(tally.size, "element"),
        tally.defect()
    );
    Ok(setting
        .with_set(
            Record::answer(answer, &reason),
            Text::new().verdict(answer, &reason),
            set.into(),
            call.budget,
        )?
        .into())
}
