//! Følner sets in a group of your choice: `cargo run --example folner_sets 'heisenberg()'`

use folner::{Budget, Error, Group, Truth};

fn main() -> Result<(), Error> {
    let text = std::env::args().nth(1).unwrap_or_else(|| "<a, b | [a, b]>".to_owned());
    let steps = Group::parse(&text, &Budget::default())?.generators(&Budget::default())?;
    for n in 2..=5 {
        let found = steps.folner(n, &Budget::default())?;
        println!("n = {n}: {}", found.reason());
        if found.answer() != Truth::True {
            break;
        }
    }
    Ok(())
}
