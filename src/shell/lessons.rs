//! The lessons that are built into the program.

use std::path::Path;
use std::sync::Arc;

use folner::internal::{Origin, Source, Text};

macro_rules! lessons {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../sessions/", $name, ".fol")))),*]
    };
}

/// In the order in which they are best taken. The first line of each is its title.
const LESSONS: &[(&str, &str)] = lessons![
    "tour",
    "folner-sets",
    "lamplighter",
    "relators",
    "products",
    "sequences",
    "harem",
    "banach-tarski",
    "witnesses",
    "thompson"
];

pub fn list() -> Text {
    let line = |text: Text, (name, script): &(&str, &str)| {
        let title = script.lines().next().unwrap_or_default().trim_start_matches("# ");
        text.line(Text::new().code(format!("  {name:14}")).plain(title))
    };
    LESSONS.iter().fold("Play a lesson with `folner replay NAME`:".into(), line)
}

/// A script or, if there is no such file, the lesson of that name.
pub fn open(file: &Path) -> anyhow::Result<Arc<Source>> {
    match LESSONS.iter().find(|(name, _)| file.with_extension("") == Path::new(name)) {
        Some((name, script)) if !file.is_file() => {
            Ok(Source::new(script, Origin::Script(format!("{name}.fol"))))
        }
        _ if !file.exists() => anyhow::bail!(
            "there is no file or lesson `{}`; `folner lessons` lists the lessons",
            file.display()
        ),
        _ => super::script::open(file),
    }
}
