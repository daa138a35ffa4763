//! Where the boxes and arrows of the automaton go. The page fills in the text.

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::{Point, Position};
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::base::Index;
use crate::workbench::item_sets::{ItemSets, transitions};

/// Past these sizes a whole automaton is a tangle.
const MOST_STATES: usize = 32;
const MOST_EDGES: usize = 64;

/// How many neighbours are drawn on each side of a state.
const MOST_BEFORE: usize = 6;
const MOST_AFTER: usize = 8;

/// The size of a character in `page/drawing.js`, in pixels.
const CHARACTER: (f64, f64) = (7.3, 16.0);

/// The columns and lines of text that a box holds.
type Room = (usize, usize);

/// An arrow: the two boxes that it joins, and the columns that its label needs.
type Edge = (usize, usize, usize);

/// The boxes are the states, and the arrows their gotos and then their shifts.
pub fn whole(item_sets: &ItemSets<'_>) -> Option<Value> {
    let ItemSets { grammar, automaton, .. } = item_sets;
    let mut edges = Vec::new();
    for (from, state) in automaton.states.iter().enumerate().take(MOST_STATES) {
        let columns = |symbol| grammar.name(symbol).width().min(16);
        edges.extend(transitions(state).map(|(symbol, to)| (from, to.index(), columns(symbol))));
    }
    let rooms = automaton.states.iter().map(|state| {
        let widest = state.kernel.iter().map(|&item| item_sets.show(item).width()).max();
        (widest.unwrap_or(0).clamp(8, 36), 1 + state.kernel.len().min(5))
    });
    (automaton.states.len() <= MOST_STATES && edges.len() <= MOST_EDGES)
        .then(|| lay_out(&rooms.collect::<Vec<_>>(), &edges))
}

/// For each number of states before and after a state, a layout: its box, then theirs. A layout
/// for every state would take longer than all the rest of a large report.
pub fn surroundings() -> Value {
    let around = |before: usize, after: usize| {
        let mut rooms = vec![(40, 5)];
        rooms.resize(1 + before + after, (30, 2));
        let edge = |other| if other <= before { (other, 0, 12) } else { (0, other, 14) };
        lay_out(&rooms, &(1..rooms.len()).map(edge).collect::<Vec<_>>())
    };
    let row = |before| (0..=MOST_AFTER).map(|after| around(before, after)).collect::<Value>();
    (0..=MOST_BEFORE).map(row).collect()
}

fn lay_out(rooms: &[Room], edges: &[Edge]) -> Value {
    let look = StyleAttr { font_size: 7, ..StyleAttr::simple() };
    let mut graph = VisualGraph::new(Orientation::LeftToRight);
    let boxes = rooms.iter().map(|&(columns, lines)| {
        let size =
            Point::new(columns as f64 * CHARACTER.0 + 16.0, lines as f64 * CHARACTER.1 + 10.0);
        let shape = ShapeKind::new_box("");
        let mut element = Element::create(shape, look.clone(), Orientation::TopToBottom, size);
        element.pos = Position::new(Point::zero(), size, Point::zero(), Point::splat(18.0));
        graph.add_node(element)
    });
    let boxes: Vec<_> = boxes.collect();
    for (index, &(from, to, columns)) in edges.iter().enumerate() {
        // The label holds the room for the real one, and tells which arrow it belongs to.
        let (text, properties) = (format!("{index:columns$}"), Some(index.to_string()));
        let arrow = Arrow { text, properties, look: look.clone(), ..Arrow::default() };
        graph.add_edge(arrow, boxes[from], boxes[to]);
    }
    let mut geometry = Geometry { boxes: Vec::new(), arrows: vec![json!({}); edges.len()] };
    graph.do_it(false, false, false, &mut geometry);
    json!({ "boxes": geometry.boxes, "arrows": geometry.arrows })
}

struct Geometry {
    boxes: Vec<Value>,
    arrows: Vec<Value>,
}

fn pixels(point: Point) -> [i64; 2] {
    [point.x.round() as i64, point.y.round() as i64]
}

impl Geometry {
    fn arrow(&mut self, index: &str) -> Option<&mut Value> {
        self.arrows.get_mut(index.trim().parse::<usize>().ok()?)
    }
}

impl RenderBackend for Geometry {
    fn draw_rect(
        &mut self,
        at: Point,
        size: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
        self.boxes.push([pixels(at), pixels(size)].concat().into());
    }

    fn draw_text(&mut self, at: Point, text: &str, _: &StyleAttr) {
        if let Some(arrow) = self.arrow(text) {
            arrow["label"] = json!(pixels(at));
        }
    }

    fn draw_arrow(
        &mut self,
        path: &[(Point, Point)],
        _: bool,
        (is_reversed, _): (bool, bool),
        _: &StyleAttr,
        index: Option<String>,
        _: &str,
    ) {
        if let Some(arrow) = index.and_then(|index| self.arrow(&index)) {
            arrow["curve"] =
                path.iter().flat_map(|&(a, b)| [json!(pixels(a)), json!(pixels(b))]).collect();
            arrow["isReversed"] = is_reversed.into();
        }
    }

    // Boxes and arrows need none of these.
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}

#[cfg(test)]
mod tests {
    use crate::automaton::Automaton;
    use crate::settings::Algorithm;
    use crate::testing::random_grammars;
    use crate::workbench::item_sets::ItemSets;

    /// The automata have loops, and edges both ways between two states.
    #[test]
    fn every_state_gets_a_box_and_every_transition_a_labelled_curve() {
        let mut drawn = 0;
        for (text, lowered) in random_grammars(9, 150) {
            let automaton = Automaton::build(&lowered.grammar, Algorithm::Lr1, 10_000).unwrap();
            let Some(layout) = super::whole(&ItemSets::new(&lowered.grammar, &automaton)) else {
                continue;
            };
            assert_eq!(layout["boxes"].as_array().unwrap().len(), automaton.states.len(), "{text}");
            for arrow in layout["arrows"].as_array().unwrap() {
                assert!(arrow["label"].is_array() && arrow["curve"][5].is_array(), "{text}");
            }
            drawn += 1;
        }
        assert!(drawn > 100, "{drawn}");
    }
}
