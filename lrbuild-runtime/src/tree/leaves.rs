//! Moving from token to token, and the comments between them.

use alloc::vec::Vec;

use super::node::Node;
use super::storage::Class;
use crate::format::Kind;

#[derive(Clone, Copy)]
enum Direction {
    Forward,
    Backward,
}

use Direction::{Backward, Forward};

const LINE_ENDS: [char; 2] = ['\n', '\r'];

impl<K: Kind> Node<'_, '_, K> {
    /// Its first token, which is itself if it is one. Trivia is passed over.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("  f(a)");
    /// assert_eq!(tree.root().first_token().unwrap().text(), "f");
    /// ```
    #[must_use]
    pub fn first_token(self) -> Option<Self> {
        self.leaves_within(Forward).find(|leaf| leaf.is_token())
    }

    /// Its last token, which is itself if it is one. Trivia is passed over.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(a)  ");
    /// assert_eq!(tree.root().last_token().unwrap().text(), ")");
    /// ```
    #[must_use]
    pub fn last_token(self) -> Option<Self> {
        self.leaves_within(Backward).find(|leaf| leaf.is_token())
    }

    /// The first token of the tree that comes after all of it.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(a , b)");
    /// assert_eq!(tree.token_at(2).unwrap().next_token().unwrap().text(), ",");
    /// ```
    #[must_use]
    pub fn next_token(self) -> Option<Self> {
        self.leaves_beyond(Forward).find(|leaf| leaf.is_token())
    }

    /// The last token of the tree that comes before all of it.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f(a, b)");
    /// assert_eq!(tree.token_at(5).unwrap().previous_token().unwrap().text(), ",");
    /// ```
    #[must_use]
    pub fn previous_token(self) -> Option<Self> {
        self.leaves_beyond(Backward).find(|leaf| leaf.is_token())
    }

    /// Whether it is trivia with more in it than white space or a byte-order mark.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("a # Note.");
    /// assert!(tree.token_at(2).unwrap().is_comment() && !tree.token_at(1).unwrap().is_comment());
    /// ```
    #[must_use]
    pub fn is_comment(self) -> bool {
        self.is_trivia() && self.text().contains(|c: char| !c.is_whitespace() && c != '\u{FEFF}')
    }

    /// The comments just before its first token, but for those that are on the line of the token
    /// before that. They are in the order of the text.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f( # One.\n # Two.\n a)");
    /// let argument = tree.root().last_token().unwrap().previous_token().unwrap();
    /// let texts: Vec<_> = argument.comments_before().map(|node| node.text()).collect();
    /// assert_eq!(texts, ["# Two."]);
    /// ```
    pub fn comments_before(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let mut trivia = Vec::new();
        if let Some(first) = self.leaves_within(Forward).find(|leaf| leaf.is_written()) {
            let previous = first.trivia_beyond(Backward, &mut trivia);
            trivia.reverse();
            trivia.drain(..previous.map_or(0, |token| token.count_on_its_line(&trivia)));
        }
        trivia.into_iter().filter(|trivia| trivia.is_comment())
    }

    /// The comments just after its last token that are on that token's line. The last token of the
    /// text has all that follow it. So each comment lies before or after exactly one token.
    ///
    /// ```
    /// # use doc_parsers::term::TermParser;
    /// let (tree, _) = TermParser::new().tree("f( # One.\n # Two.\n a)");
    /// let token = tree.token_at(1).unwrap();
    /// let texts: Vec<_> = token.comments_after().map(|node| node.text()).collect();
    /// assert_eq!(texts, ["# One."]);
    /// ```
    pub fn comments_after(self) -> impl DoubleEndedIterator<Item = Self> + Clone {
        let mut trivia = Vec::new();
        if let Some(last) = self.leaves_within(Backward).find(|leaf| leaf.is_written())
            && last.trivia_beyond(Forward, &mut trivia).is_some()
        {
            trivia.truncate(last.count_on_its_line(&trivia));
        }
        trivia.into_iter().filter(|trivia| trivia.is_comment())
    }

    /// Whether it is a token with text, unlike an `INDENT` or one that recovery has made up.
    fn is_written(self) -> bool {
        self.is_token() && !self.span().is_empty()
    }

    /// Adds the trivia up to the nearest token with text, and gives that token.
    fn trivia_beyond(self, direction: Direction, trivia: &mut Vec<Self>) -> Option<Self> {
        self.leaves_beyond(direction).find(|leaf| {
            trivia.extend(leaf.is_trivia().then_some(*leaf));
            leaf.is_written()
        })
    }

    /// How much of `trivia`, which follows this token, lies on its line. A line end in the middle of
    /// a comment does not count, so a comment that a mode reads in pieces stays together.
    fn count_on_its_line(self, trivia: &[Self]) -> usize {
        let mut has_ended = self.text().ends_with(LINE_ENDS);
        let is_on_line = |piece: &&Self| {
            let text = piece.text();
            let blanks = &text[..text.len() - text.trim_start().len()];
            let is_on_line = !has_ended && !blanks.contains(LINE_ENDS);
            has_ended = text.ends_with(LINE_ENDS);
            is_on_line
        };
        trivia.iter().take_while(is_on_line).count()
    }

    fn leaves_within(self, direction: Direction) -> impl Iterator<Item = Self> {
        Self::leaves_from(Some(self), Some(self), direction)
    }

    fn leaves_beyond(self, direction: Direction) -> impl Iterator<Item = Self> {
        Self::leaves_from(self.next_up_to(None, direction), None, direction)
    }

    /// The leaves of `first` and those after it, without leaving `top`. Unlike `successors`, this
    /// takes no step before it is asked to, since a step may climb far.
    fn leaves_from(
        mut first: Option<Self>,
        top: Option<Self>,
        direction: Direction,
    ) -> impl Iterator<Item = Self> {
        let mut last: Option<Self> = None;
        let nodes = core::iter::from_fn(move || {
            last = first.take().or_else(|| {
                last?.first_child(direction).or_else(|| last?.next_up_to(top, direction))
            });
            last
        });
        nodes.filter(|node| node.identity().class != Class::Node)
    }

    fn first_child(self, direction: Direction) -> Option<Self> {
        match direction {
            Forward => self.children().next(),
            Backward => self.children().next_back(),
        }
    }

    /// The next sibling of itself or of its nearest ancestor that has one, without leaving `top`.
    fn next_up_to(mut self, top: Option<Self>, direction: Direction) -> Option<Self> {
        while Some(self) != top {
            let sibling = match direction {
                Forward => self.next_sibling(),
                Backward => self.previous_sibling(),
            };
            if sibling.is_some() {
                return sibling;
            }
            self = self.parent()?;
        }
        None
    }
}
