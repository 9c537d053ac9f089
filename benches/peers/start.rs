//! The time from start to a first result.

use anyhow::Result;

use crate::{Options, process, report, support};

pub fn run(_: &Options) -> Result<()> {
    let ours = support::folner("1")?;
    report::ours("`folner -e '1'`", &ours, "");
    report::peer("GAP", &support::whole(&mut process::gap_command("Display(1)"), 60.0)?, &ours)
}
