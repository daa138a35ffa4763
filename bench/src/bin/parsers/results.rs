//! The tables: each contender's median, and lrbuild's targets.

use bench::report::{Goal, Table, Targets};

use crate::heap::Footprint;
use crate::inputs::{Language, Size, Suite};

/// The generated peers that build an AST.
const PEERS: [&str; 4] = ["lalrpop", "lalrpop-logos", "lalrpop-logos-ascent", "grmtools"];

pub struct Figure {
    pub suite: Suite,
    pub name: &'static str,
    pub bytes: usize,
    /// The median time of one parse.
    pub seconds: f64,
    /// The median distance from that, as a share of it.
    pub spread: f64,
    pub fastest: f64,
    pub memory: Option<Footprint>,
}

impl Figure {
    pub fn megabytes_per_second(&self) -> f64 {
        self.bytes as f64 / 1e6 / self.seconds
    }
}

/// The figures, with those of a suite next to each other.
pub struct Results(pub Vec<Figure>);

impl Results {
    pub fn suites(&self) -> impl Iterator<Item = &[Figure]> {
        self.0.chunk_by(|a, b| a.suite == b.suite)
    }

    pub fn print(&self) {
        for figures in self.suites() {
            self.print_suite(figures);
        }
        let mut memory = Table::new(["Memory", "Result, MB", "Peak beyond it, MB"]);
        for figure in &self.0 {
            if let Some(Footprint { result, beyond }) = figure.memory {
                let name = format!("{}/{}", figure.suite, figure.name);
                memory.row([name, format!("{result:.1}"), format!("{beyond:.1}")]);
            }
        }
        memory.print();
        let mut targets = Targets::default();
        for language in [Language::Json, Language::MiniJava, Language::Lua] {
            self.add_targets(&mut targets, language);
        }
        targets.print();
    }

    fn print_suite(&self, figures: &[Figure]) {
        let Figure { suite, bytes, .. } = figures[0];
        let title = format!("{suite}, {bytes} bytes");
        let (unit, scale) = if suite.1 == Size::Short { ("ns", 1e9) } else { ("ms", 1e3) };
        let mut table = Table::new([&title, unit, "±", "Fastest", "MB/s", "Time / lrbuild's"]);
        for figure in figures {
            let ratio = self.find(suite, "lrbuild").map(|ours| figure.seconds / ours.seconds);
            table.row([
                figure.name.into(),
                format!("{:.1}", figure.seconds * scale),
                format!("{:.0}%", figure.spread * 100.0),
                format!("{:.1}", figure.fastest * scale),
                format!("{:.1}", figure.megabytes_per_second()),
                ratio.map(|ratio| format!("{ratio:.2}x")).unwrap_or_default(),
            ]);
        }
        table.print();
    }

    /// Adds the targets whose contenders all ran.
    fn add_targets(&self, targets: &mut Targets, language: Language) {
        use Goal::{AtLeast, AtMost};

        let suite = Suite(language, Size::Usual);
        let speed_at =
            |size, name| self.find(Suite(language, size), name).map(Figure::megabytes_per_second);
        let speed = |name| speed_at(Size::Usual, name);
        let mut add = |what: &str, over: Option<f64>, under: Option<f64>, goal| {
            if let Some((over, under)) = over.zip(under) {
                targets.add(&format!("{suite}: {what}"), over / under, goal, "x");
            }
        };
        let ours = speed("lrbuild");
        let best = PEERS.iter().try_fold(0.0, |best, peer| Some(speed(peer)?.max(best)));
        let lead = if language == Language::MiniJava { 2.0 } else { 1.3 };
        add("speed / best generated peer's", ours, best, AtLeast(lead));
        add("speed / LALRPOP's with its own lexer", ours, speed("lalrpop"), AtLeast(2.5));
        add("speed / winnow's", ours, speed("winnow"), AtLeast(1.0));
        let ascent = speed("lalrpop-logos-ascent");
        let lead = if language == Language::MiniJava { 1.8 } else { 1.2 };
        add("speed on logos / LALRPOP's ascent", speed("lrbuild-logos"), ascent, AtLeast(lead));
        add("speed / hand-written", ours, speed("hand"), AtLeast(1.0));
        add("speed / hand-written with exact lists", ours, speed("hand-exact"), AtLeast(1.0));
        add("hand-written speed / LALRPOP's", speed("hand"), speed("lalrpop"), AtLeast(3.0));
        let recogniser = speed("lrbuild-recogniser");
        add("recogniser's speed / Bison + re2c", recogniser, speed("bison-re2c"), AtLeast(1.0));
        let by_hand = speed("hand-recogniser");
        add("recogniser's speed / hand-written", recogniser, by_hand, AtLeast(0.75));
        for (what, name, most) in [
            ("time with hooks / inline actions", "lrbuild-hooks", 1.05),
            ("time with tiers / precedence", "lrbuild-tiers", 1.1),
            ("time of the lossless tree / AST", "lrbuild-tree", 1.0),
            ("time with Unicode names / ASCII", "lrbuild-unicode", 1.1),
            ("time with 500 more keywords / without", "lrbuild-keywords", 1.1),
        ] {
            add(what, ours, speed(name), AtMost(most));
        }
        let [hand, short] = ["hand", "lrbuild"].map(|name| speed_at(Size::Short, name));
        add("time for 60 bytes / hand-written", hand, short, AtMost(2.0));
        let long = self.find(Suite(language, Size::Long), "lrbuild");
        let long_speed = long.map(Figure::megabytes_per_second);
        add("time per byte, long input / usual", ours, long_speed, AtMost(1.05));
        for (what, over, under) in [
            ("time of recover / parse", ours, speed("lrbuild-recover")),
            (
                "speed of recover on logos / LALRPOP's ascent",
                speed("lrbuild-logos-recover"),
                ascent,
            ),
        ] {
            if let Some((over, under)) = over.zip(under) {
                targets.note(&format!("{suite}: {what}"), over / under);
            }
        }
        if let Some(Footprint { result, beyond }) = long.and_then(|figure| figure.memory) {
            let what = format!("{suite}: peak memory beyond the result");
            targets.add(&what, 100.0 * beyond / result, AtMost(1.0), "%");
        }
    }

    fn find(&self, suite: Suite, name: &str) -> Option<&Figure> {
        self.0.iter().find(|figure| figure.suite == suite && figure.name == name)
    }
}
