/// The AST of valid input. The crate itself has no use for this, so `#[inline]` leaves it to be
/// compiled with the driver.
#[inline]
pub fn parse_strictly<'input>(text: &'input str, tokens: Tokens<'input>) -> Option<SourceUnit> {
    crate::solidity::SourceUnitParser::with(text, 0, &mut Vec::new()).parse_tokens(tokens).ok()
}
