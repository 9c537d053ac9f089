pub fn violator(
    _: &super::processes::Harem,
    _: Option<(u32, &[u32])>,
    _: &crate::flow::Violator,
    _: &crate::budget::Budget,
) -> super::failure::Eval<()> {
    Ok(())
}
