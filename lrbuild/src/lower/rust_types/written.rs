//! All types of one grammar, and the checks on them.

use super::parameters;
use super::template::{Arguments, Imports, Template};
use crate::base::{Collect, Map};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::lower::model::semantics::{Declared, GrammarParameters};
use crate::lower::model::types::{Piece, Type};
use crate::lower::names::Names;
use crate::syntax::rust;
use crate::syntax::tree::{Document, Text};

pub struct WrittenTypes<'a> {
    pub declared: Declared,
    /// The template for the text of each type in the document.
    templates: Map<&'a str, Template>,
}

impl<'a> WrittenTypes<'a> {
    /// Runs the pass.
    pub fn read_all(
        document: &'a Document,
        names: &Names<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let imports = document.uses.iter().flat_map(|item| rust::imports(&item.text));
        let imports: Imports = imports.map(|import| (import.name, import.path)).collect();
        let declaring = || document.context_type.iter().chain(&document.extern_type);
        let given = || document.parameters.iter().flat_map(|it| &it.values).map(|(_, ty)| ty);
        let others = || given().chain(&document.location_type).chain(&document.error_type);
        let payloads =
            || document.tokens.iter().filter_map(|token| token.external.as_ref()?.payload.as_ref());
        let of_rules = document.rules.iter().filter_map(|rule| rule.ty.as_ref());
        let mut templates = Map::default();
        for ty in declaring().chain(others()).chain(of_rules).chain(payloads()) {
            templates.entry(ty.text.as_str()).or_insert_with(|| Template::new(&ty.text, &imports));
        }

        let generics = document.parameters.as_ref().map(|it| parameters::generics(it, diagnostics));
        let (mut lifetimes, parameters) =
            generics.map_or((Vec::new(), None), |it| (it.0, Some(it.1)));
        for lifetime in declaring().flat_map(|ty| templates[ty.text.as_str()].free_lifetimes()) {
            if lifetime != "'input" && !lifetimes.iter().any(|known| known == lifetime) {
                lifetimes.push(lifetime.to_owned());
            }
        }
        let mut types = Self { declared: Declared { lifetimes, ..Declared::default() }, templates };
        types.declared.context = document.context_type.as_ref().map(|ty| types.read_context(ty));
        types.declared.external = document.extern_type.as_ref().map(|ty| types.read(ty, &[]));
        types.declared.error = document.error_type.as_ref().map(|ty| types.read(ty, &[]));
        let location = document.location_type.as_ref().filter(|ty| ty.text != "usize");
        types.declared.location = location.map(|ty| types.read(ty, &[]));
        types.declared.parameters =
            parameters.zip(document.parameters.as_ref()).map(|(it, item)| {
                let given =
                    |(name, ty): &(Text, Text)| parameters::given(name, ty, types.read(ty, &[]));
                GrammarParameters { values: item.values.iter().map(given).collect_vec(), ..it }
            });

        for ty in declaring().chain(others()) {
            diagnostics.keep(types.check_without_hooks(ty));
        }
        // Text that could not be read may be the `Context` that declares a lifetime.
        if !document.damage.is_any() {
            types.check_rules(document, names, diagnostics);
            for ty in payloads().chain(others()) {
                diagnostics.keep(types.check_lifetimes(ty));
            }
        }
        types
    }

    /// The type that `ty`, which is part of the document, means for these `arguments` of its rule.
    pub fn read(&self, ty: &Text, arguments: &Arguments<'_>) -> Type {
        self.template(ty).fill(arguments, &self.declared.lifetimes)
    }

    /// The type of `@start` and `@end`.
    pub fn location(&self) -> Type {
        self.declared.location.clone().unwrap_or_else(|| Type::plain("usize"))
    }

    /// The type of `@error`, as the generated module names it.
    pub fn caught(&self) -> Type {
        let code = |text: &str| Piece::Code(text.to_owned());
        let token = match &self.declared.external {
            Some(ty) => vec![Piece::Type(ty.clone())],
            None => {
                vec![
                    code("__rt::Token<"),
                    Piece::Lifetime("'input".to_owned()),
                    code(", SyntaxKind>"),
                ]
            }
        };
        let mut pieces = vec![code("__rt::Caught<Error")];
        let generics = self.declared.error_generics();
        for (at, generic) in generics.iter().enumerate() {
            pieces.extend([code(if at == 0 { "<" } else { ", " }), code(generic)]);
        }
        pieces.push(code(if generics.is_empty() { ", " } else { ">, " }));
        pieces.extend(token);
        pieces.push(code(">"));
        Type::Rust(pieces)
    }

    /// Whether `ty` depends on its rule's `parameter`.
    pub fn names(&self, ty: &Text, parameter: &str) -> bool {
        self.template(ty).names(parameter)
    }

    fn template(&self, ty: &Text) -> &Template {
        &self.templates[ty.text.as_str()]
    }

    /// The context follows `&mut`, which binds tighter than the `+` in `dyn Log + Send`.
    fn read_context(&self, ty: &Text) -> Type {
        let mut context = self.read(ty, &[]);
        if let Type::Rust(pieces) = &mut context
            && self.template(ty).is_trait_object
        {
            pieces.insert(0, Piece::Code("(".to_owned()));
            pieces.push(Piece::Code(")".to_owned()));
        }
        context
    }

    fn check_rules(&self, document: &Document, names: &Names<'_>, diagnostics: &mut Diagnostics) {
        for (rule, &in_scope) in document.rules.iter().zip(names.in_scope.iter()) {
            let Some(ty) = &rule.ty else { continue };
            let template = self.template(ty);
            // A grammar builds with any lifetime in a `for<…>` type of a rule that it does not use.
            if in_scope || !template.binds_lifetimes() {
                diagnostics.keep(self.check_lifetimes(ty));
            }
            // The value of an inline rule goes straight from one function to the next.
            if let Some(why) = template.unfit
                && in_scope
                && !rule.is_inline
            {
                let warning = Diagnostic::advisory("the parser cannot keep a value of this type");
                diagnostics.push(warning.at(ty.loc, why));
            }
        }
    }

    fn check_lifetimes(&self, ty: &Text) -> Result<(), Diagnostic> {
        let is_known =
            |name: &str| name == "'input" || self.declared.lifetimes.iter().any(|it| it == name);
        match self.template(ty).free_lifetimes().find(|name| !is_known(name)) {
            None => Ok(()),
            Some(name) => Err(Diagnostic::error(format!("the lifetime `{name}` is not known"))
                .at(ty.loc, "")
                .help("the text lives for `'input`; other lifetimes come from `type Context` or `parameters`")),
        }
    }

    fn check_without_hooks(&self, ty: &Text) -> Result<(), Diagnostic> {
        if self.template(ty).mentions_self() {
            return Err(Diagnostic::error("this type cannot depend on the hooks").at(ty.loc, ""));
        }
        Ok(())
    }
}
