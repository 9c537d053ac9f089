//! Drawing.

use super::Builtin;
use super::exchange::{ending, write_to};
use crate::draw::formats::html::Page;
use crate::draw::formats::{Format, terminal};
use crate::draw::{Figure, Medium, View};
use crate::eval::call::{self, Call};
use crate::eval::failure::{Eval, refuse};
use crate::eval::pictures::Painter;
use crate::eval::process::{Handle, Move, Walk};
use crate::eval::processes::Harem;
use crate::eval::value::Value;
use crate::text::counted;

/// A page shows at most so many steps, the latest.
const FRAMES: usize = 300;

/// The page of a process that has not been stepped looks so far ahead.
const PREVIEW: usize = 30;

pub const TABLE: &[Builtin] = &[Builtin {
    name: "draw",
    signatures: &["draw(X)", "draw(X, file)", "draw(X, radius: r, D: S, title: t, pieces: true)"],
    help: "A picture of X, in the terminal or in a file. X is a group, a set, a weight function, a list of numbers such as `growth(9)`, a search's result, a profile, a paradox or a process. The file's ending chooses the format: `.svg`, `.tex` for TikZ, `.dot` for Graphviz, or `.html`, a page on which the arrow keys move through the last 300 steps of a process, or the first 30 if none was taken. `radius:` says where to cut, `D:` which edges to draw, and `pieces:` chooses between a harem's pieces and its stars.",
    example: "G = <a, b | [a, b]>\ndraw(ball(3))",
    run: draw,
}];

fn draw(call: &mut Call) -> Eval<Value> {
    let subject = if call.peek().is_some() { call.value()? } else { Value::Group(call.group()?) };
    let file = call.peek().is_some().then(|| call.take(file_and_format)).transpose()?;
    let medium = if file.is_some() { Medium::File } else { Medium::Terminal };
    let view = View { medium, radius: call.option("radius", call::count)? };
    let painter =
        Painter { view, acting: call.option("D", |value| Ok(value.clone()))?, budget: call.budget };
    let (title, wants_pieces) =
        (call.option("title", call::text)?, call.option("pieces", call::flag)?);
    let titled = |mut figure: Figure| {
        title.iter().for_each(|title| figure.title = crate::draw::printable(title));
        figure
    };
    let is_paradox =
        |handle: &Handle| handle.lock().downcast::<Harem>().is_some_and(|harem| harem.is_paradox);
    let figure = match (&subject, &file) {
        (Value::Process(handle), Some((name, Format::Html))) if wants_pieces != Some(true) => {
            let page =
                page(&mut handle.lock(), &painter, title.as_deref().unwrap_or("folner"), &titled)?;
            return write_to(call, name, &page);
        }
        (Value::Process(handle), _) if wants_pieces.unwrap_or_else(|| is_paradox(handle)) => {
            let kept = handle.lock().steps();
            let figure = painter.pieces(&subject);
            handle.lock().rewind(kept);
            figure?
        }
        (Value::Process(handle), _) => match painter.state(&mut handle.lock(), 0)? {
            Some(figure) => figure,
            None => {
                return refuse(
                    "this process has nothing to draw as it stands; `draw(P, \"f.html\")` makes a page of its steps",
                );
            }
        },
        _ => painter.figure(&subject)?,
    };
    match file {
        Some((name, format)) => write_to(call, &name, &format.write(titled(figure))),
        None => call.say(terminal::show(&titled(figure))).map(|()| Value::None),
    }
}

fn file_and_format(value: &Value) -> Eval<(String, Format)> {
    let name = call::text(value)?;
    match Format::of_ending(&ending(&name)) {
        Some(format) => Ok((name.to_string(), format)),
        None => refuse(format!(
            "the ending of `{name}` names no format of pictures; those are {}",
            Format::ENDINGS
        )),
    }
}

/// Walks through the process for its frames, and leaves it as it was.
fn page(
    walk: &mut Walk,
    painter: &Painter,
    title: &str,
    titled: &dyn Fn(Figure) -> Figure,
) -> Eval<String> {
    let (taken, budget) = (walk.steps(), painter.budget);
    let first = taken.saturating_sub(FRAMES);
    let moves = walk.rewind(first);
    let planned = if taken == 0 { vec![Move::Next; PREVIEW] } else { moves.clone() };
    let (last, mut page) = (first + planned.len(), Page::new(title));
    let film = || {
        let skipped = if first > 0 {
            format!("The page begins after {}.\n", counted(first, "step"))
        } else {
            String::new()
        };
        let (mut narration, mut planned) =
            (format!("{skipped}{}", walk.process.summary(budget)?), planned.into_iter());
        loop {
            page.add(walk.steps(), painter.state(walk, last)?.map(titled).as_ref(), &narration);
            let advanced = match planned.next() {
                None => false,
                // A preview ends where its steps grow too hard.
                Some(request) if taken == 0 => {
                    budget
                        .within(crate::budget::SECOND / 4, || {
                            walk.advance(request, budget).map_err(|fault| fault.error)
                        })
                        .or_else(|error| {
                            if matches!(error, crate::Error::Stopped(_)) {
                                Err(error)
                            } else {
                                Ok(None)
                            }
                        })?
                        == Some(true)
                }
                Some(request) => walk.advance(request, budget)?,
            };
            if !advanced {
                page.conclude(&walk.process.summary(budget)?.to_string());
                return Eval::Ok(());
            }
            narration = walk.process.narrate(walk.steps() - 1, budget)?.to_string();
        }
    };
    let outcome = { film }();
    walk.rewind(first);
    walk.redo(moves);
    outcome.map(|()| page.finish())
}
