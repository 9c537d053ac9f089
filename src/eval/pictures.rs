pub fn thumbnail(
    _: &super::set::Set,
    _: &crate::budget::Budget,
) -> super::failure::Eval<crate::text::Text> {
    Ok(Default::default())
}
