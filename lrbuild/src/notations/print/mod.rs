//! Surface tree → tidy `.lr` text.

mod names;

use super::rust::raw_string;
use crate::base::Set;
use crate::base::text::quoted;
use crate::source::FileId;
use crate::syntax::tree::{
    Alternative, Arrow, Binding, Docs, Document, Expr, ExprKind, Notation, Part, Pattern, Rule,
    Token, TokenAttributes,
};
use names::Names;

const INDENT: &str = "    ";
const PATTERN_HINT: &str =
    r#"// A token with no pattern needs one, as in `token NUM = r"[0-9]+";`, or another lexer."#;

/// The grammar of `document`, without hooks, `#[classify]` and `extern` patterns. If it is from a
/// `.lr` file, its types, bindings and actions are left out too. Names that `.lr` does not allow
/// are changed. Rules and alternatives stay in their order.
pub fn print(document: &Document) -> String {
    let members = document.precedence.iter().flat_map(|level| &level.members);
    let tokens = document.tokens.iter().filter_map(|token| Some(&*token.name.as_ref()?.text));
    let mut printer = Printer {
        document,
        names: Names::new(document),
        ranked: members.map(Expr::to_string).collect(),
        tokens: tokens.chain(["error"]).collect(),
        text: String::new(),
        depth: 0,
    };
    printer.options();
    printer.imports();
    printer.fragments();
    printer.tokens(None);
    let mut modes: Set<&str> = ["main"].into_iter().collect();
    for mode in document.modes.iter().filter(|mode| modes.insert(&mode.text)) {
        printer.block(&format!("mode {}", mode.text), |printer| printer.tokens(Some(&mode.text)));
    }
    printer.precedence();
    document.rules.iter().for_each(|rule| printer.rule(rule));
    crate::format::formatted(printer.text)
}

struct Printer<'a> {
    document: &'a Document,
    names: Names<'a>,
    /// The symbols that stand on a precedence level.
    ranked: Set<String>,
    tokens: Set<&'a str>,
    text: String,
    depth: usize,
}

impl Printer<'_> {
    fn line(&mut self, line: &str) {
        self.text.extend([&INDENT.repeat(self.depth), line.trim_end(), "\n"]);
    }

    fn blank_line(&mut self) {
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    /// Writes `words` and then `end` on one line, which the formatter breaks if it is long.
    fn words(&mut self, words: &[String], end: &str) {
        self.line(&format!("{}{end}", words.join(" ")));
    }

    fn block(&mut self, head: &str, body: impl FnOnce(&mut Self)) {
        self.line(&format!("{head} {{"));
        self.depth += 1;
        body(self);
        self.depth -= 1;
        self.text.truncate(self.text.trim_end().len() + 1);
        self.line("}");
        self.blank_line();
    }

    fn docs(&mut self, mark: &str, docs: &Docs) {
        docs.iter().for_each(|line| self.line(&format!("{mark} {line}")));
    }

    fn options(&mut self) {
        let Document { docs, options, .. } = self.document;
        self.docs("//!", docs);
        self.blank_line();
        if let Some((algorithm, _)) = options.algorithm {
            self.line(&format!("#![algorithm = \"{algorithm}\"]"));
        }
        if let Some(expect) = options.expect.filter(|e| e.shift_reduce > 0 || e.reduce_reduce > 0) {
            self.line(&format!(
                "#![expect(shift_reduce = {}, reduce_reduce = {})]",
                expect.shift_reduce, expect.reduce_reduce
            ));
        }
        if options.fork.is_some() {
            self.line("#![fork]");
        }
        if options.ignore_case {
            self.line("#![ignore_case]");
        }
        if let Some(rule) = &options.indentation {
            let [newline, indent, dedent] =
                [&rule.newline, &rule.indent, &rule.dedent].map(|it| self.names.declared(&it.text));
            let mut arguments =
                format!("newline = {newline}, indent = {indent}, dedent = {dedent}");
            if !rule.brackets.is_empty() {
                let pairs = rule.brackets.iter().map(|pair| self.symbols(pair, " "));
                arguments += &format!(", brackets({})", pairs.collect::<Vec<_>>().join(", "));
            }
            self.line(&format!("#![indentation({arguments})]"));
        }
        self.blank_line();
    }

    /// Of the documents from `.lr` files, only those of the workbench are printed, and it changes
    /// the rules that their Rust belongs to.
    fn keeps_rust(&self) -> bool {
        self.document.notation != Notation::Lr
    }

    fn imports(&mut self) {
        if self.keeps_rust() {
            self.document.uses.iter().for_each(|item| self.line(&item.text));
            self.blank_line();
            let context = self.document.context_type.iter();
            context.for_each(|ty| self.line(&format!("type Context = {};", ty.text)));
            self.blank_line();
        }
    }

    fn symbols(&self, symbols: &[Expr], separator: &str) -> String {
        symbols.iter().map(|symbol| self.names.spell(symbol)).collect::<Vec<_>>().join(separator)
    }

    fn fragments(&mut self) {
        for fragment in &self.document.fragments {
            self.docs("///", &fragment.docs);
            let pattern = spell_pattern(&fragment.pattern);
            self.line(&format!("fragment {} = {pattern};", fragment.name.text));
        }
        self.blank_line();
    }

    fn tokens(&mut self, mode: Option<&String>) {
        let tokens = self.document.tokens.iter().filter(|token| token.mode.as_ref() == mode);
        let (bare, others): (Vec<&Token>, Vec<&Token>) =
            tokens.filter(|token| self.names.needs_declaring(token)).partition(|token| {
                token.pattern.is_none() && token.docs.is_empty() && token.attributes.title.is_none()
            });
        let lacks_pattern = |token: &&Token| token.pattern.is_none() && self.names.is_used(token);
        let has_lexer = self.document.tokens.iter().any(|token| token.loc.file != FileId(0));
        if self.document.notation != Notation::Lr
            && !has_lexer
            && bare.iter().chain(&others).any(lacks_pattern)
        {
            self.line(PATTERN_HINT);
        }
        if !bare.is_empty() {
            let names = bare.iter().filter_map(|token| token.name.as_ref());
            let mut words = vec!["token".to_owned()];
            words.extend(names.map(|name| format!("{},", self.names.declared(&name.text))));
            words.last_mut().and_then(String::pop);
            self.words(&words, ";");
            self.blank_line();
        }
        others.into_iter().for_each(|token| self.token(token));
        self.blank_line();
    }

    fn token(&mut self, token: &Token) {
        self.docs("///", &token.docs);
        let TokenAttributes { title, ignore_case, priority, soft, push, pop, scan, after, .. } =
            &token.attributes;
        let attributes = [
            title.as_ref().map(|title| format!("name = {}", quoted(title))),
            ignore_case.then(|| "ignore_case".to_owned()),
            (*priority != 0).then(|| format!("priority = {priority}")),
            soft.then(|| "soft".to_owned()),
            push.as_ref().map(|mode| format!("push({})", mode.text)),
            pop.then(|| "pop".to_owned()),
            scan.as_ref().map(|path| format!("scan({})", path.text)),
            after.as_ref().map(|after| match self.symbols(&after.tokens, ", ") {
                tokens if after.is_negated => format!("after(not({tokens}))"),
                tokens => format!("after({tokens})"),
            }),
        ];
        attributes.iter().flatten().for_each(|attribute| self.line(&format!("#[{attribute}]")));
        let name = if self.names.is_nameless(token) { None } else { token.name.as_ref() };
        let name = name.map(|name| self.names.declared(&name.text).to_owned());
        let pattern = token.pattern.as_ref().map(spell_pattern);
        let declaration = name.into_iter().chain(pattern).collect::<Vec<_>>().join(" = ");
        self.line(&format!("{} {declaration};", if token.is_skip { "skip" } else { "token" }));
    }

    fn precedence(&mut self) {
        let mut lines = Vec::new();
        for level in &self.document.precedence {
            let members = level.members.iter().filter(|member| self.names.needs_level(member));
            let mut words = vec![level.associativity.name().to_owned()];
            words.extend(members.map(|member| self.names.spell(member)));
            lines.extend((words.len() > 1).then_some(words));
        }
        if !lines.is_empty() {
            self.block("precedence", |printer| {
                lines.into_iter().for_each(|words| printer.words(&words, ";"))
            });
        }
    }

    fn rule(&mut self, rule: &Rule) {
        self.docs("///", &rule.docs);
        if rule.fork.is_some() {
            self.line("#[fork]");
        }
        if rule.is_inline {
            self.line("#[inline]");
        }
        if let Some(title) = &rule.title {
            self.line(&format!("#[name = {}]", quoted(title)));
        }
        let mut head = if rule.is_entry { "pub " } else { "" }.to_owned();
        head.push_str(self.names.declared(&rule.name.text));
        if !rule.parameters.is_empty() {
            let names: Vec<&str> =
                rule.parameters.iter().map(|p| self.names.declared(&p.text)).collect();
            head.push_str(&format!("<{}>", names.join(", ")));
        }
        if self.keeps_rust()
            && let Some(ty) = &rule.ty
        {
            head.extend([": ", &ty.text]);
        }
        self.block(&head, |printer| rule.alternatives.iter().for_each(|a| printer.alternative(a)));
    }

    fn alternative(&mut self, alternative: &Alternative) {
        self.docs("///", &alternative.docs);
        if alternative.marks.fork.is_some() {
            self.line("#[fork]");
        }
        if let Some((priority, _)) = alternative.marks.priority {
            self.line(&format!("#[priority = {priority}]"));
        }
        match &alternative.prec {
            Some(prec) if self.ranked.contains(&prec.to_string()) || self.is_as_written(prec) => {
                self.line(&format!("#[prec({})]", self.names.spell(prec)))
            }
            Some(_) if self.may_inherit_level(alternative) => self.line("#[prec()]"),
            _ => {}
        }
        let mut words: Vec<String> = alternative.parts.iter().map(|part| self.part(part)).collect();
        words.extend(words.is_empty().then(|| "()".to_owned()));
        match &alternative.arrow {
            Arrow::Action(code) if self.keeps_rust() => words.push(format!("=> {}", code.text)),
            _ => {}
        }
        self.words(&words, ",");
    }

    fn part(&self, part: &Part) -> String {
        let symbol = self.names.spell(&part.expr);
        match &part.binding {
            Some(Binding { name, is_mut }) if self.keeps_rust() => {
                format!("{}{}:{symbol}", if *is_mut { "mut " } else { "" }, name.text)
            }
            _ => symbol,
        }
    }

    /// In `.lr`, a `prec` may spell a token in another way than its level does.
    fn is_as_written(&self, prec: &Expr) -> bool {
        self.document.notation == Notation::Lr && !prec.is_empty()
    }

    /// Whether the alternative's last token may have a precedence.
    fn may_inherit_level(&self, alternative: &Alternative) -> bool {
        let last = alternative.parts.iter().rev().find_map(|part| match &part.expr.kind {
            ExprKind::Name(name, arguments)
                if self.document.notation != Notation::Lr && arguments.is_empty() =>
            {
                self.tokens.contains(name.as_str()).then(|| self.ranked.contains(name))
            }
            _ => Some(true),
        });
        last.unwrap_or(false)
    }
}

fn spell_pattern(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Literal(literal) => quoted(&literal.text),
        Pattern::Regex(regex) => raw_string(&regex.text),
    }
}
