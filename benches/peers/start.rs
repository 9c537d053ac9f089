//! The time from start to a first result.

use anyhow::Result;

use crate::{Options, process, report};

pub fn run(_: &Options) -> Result<()> {
    let ours = process::folner("1")?;
    report::ours("`folner -e '1'`", &ours, "");
    report::peer("GAP", &process::whole(&mut process::gap_command("Display(1)"), 60.0)?, &ours)
}
