//! Tells where recovery has been at work.

use super::node::Node;
use crate::format::Kind;

impl<K: Kind> Node<'_, '_, K> {
    /// Whether it is an `ERROR` or holds one. This does not visit what it holds.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(a");
    /// let call = tree.root().children().next().unwrap();
    /// assert!(call.has_error() && !call.field("arguments").unwrap().has_error());
    /// ```
    #[must_use]
    pub fn has_error(self) -> bool {
        let (span, errors) = (self.span(), &self.storage.errors);
        let start_of = |&record: &u32| self.storage.records[record as usize].start as usize;
        let errors = errors[errors.partition_point(|it| start_of(it) < span.start)..].iter();
        let mut near = errors.take_while(|it| start_of(it) <= span.end);
        self.is_error() || near.any(|&record| self.holds(self.of_record(record as usize)))
    }

    /// Whether recovery has made it up, so that the text has nothing in its place. That is so for a
    /// token, for the `ERROR` around it, and for a rule's node that holds no other tokens.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(a");
    /// let call = tree.root().children().next().unwrap();
    /// assert!(call.last_token().unwrap().is_missing());
    /// ```
    #[must_use]
    pub fn is_missing(self) -> bool {
        let is_made_up = || match self.is_token() {
            true => self.parent().is_some_and(|it| it.is_error() && it.span().is_empty()),
            false => self.has_error(),
        };
        self.span().is_empty() && is_made_up()
    }

    /// Whether `other`, which starts within its span or at an end of that, lies below it.
    fn holds(self, other: Self) -> bool {
        let (span, start) = (self.span(), other.span().start);
        let fits = |node: &Self| span.start <= node.span().start && node.span().end <= span.end;
        // At an end, spans cannot tell an empty child from a neighbour.
        (span.start < start && start < span.end)
            || other.ancestors().take_while(fits).any(|ancestor| ancestor == self)
    }
}
