//! The lint attributes of the module.
//!
//! The user's own Rust is linted, and generated code must be silent. An `allow` of a lint that the
//! user's crate forbids is an error, so the module allows as little as it can: it has nothing
//! unused (see `used.rs`), and no `unwrap`, `panic!` or indexing.
//!
//! An included file can have no inner attribute, so each item carries its own.

use super::code::Code;
use crate::base::Collect;

/// For an item with the user's Rust in it. Its warnings stay warnings under `#![deny(warnings)]`,
/// so a compiler or a generator that finds a new one breaks no build.
pub const USERS_CODE: &str = "#[warn(warnings)]";

/// What an item needs allowed: names of lints, with commas between them.
///
/// Every item that is wholly generated also allows `warnings`. That conflicts with no `forbid` of
/// a single lint, and covers the lints of later compilers. It does not cover a lint that the crate
/// denies by name or by group, and those are what these lists are for.
pub type Lints = &'static str;

pub const NOTHING_MORE: Lints = "";

/// An alias, a re-export or a unit struct. It may lie in a private module.
pub const ALIAS: Lints = "unreachable_pub, unused_qualifications";

// Which of clippy's lints of style the items below would draw depends on the grammar's types, names
// and doc comments, so they allow whole groups. The group `restriction` is never among them.

/// A public type that has the user's doc comments.
pub const DOCUMENTED: Lints = "unreachable_pub, clippy::all, clippy::pedantic";

pub const METHODS: Lints = "unreachable_pub, unused_qualifications, single_use_lifetimes, \
    clippy::all, clippy::pedantic, clippy::nursery";

/// `Hooks` declares `'input` even if no hook takes text.
pub const HOOKS: Lints = "unreachable_pub, unused_qualifications, unused_lifetimes, \
    single_use_lifetimes, clippy::all, clippy::pedantic";

pub const VALUES: Lints = "unreachable_pub, unused_qualifications, missing_debug_implementations, \
    clippy::all, clippy::pedantic";

pub const MACHINERY: Lints =
    "unused_qualifications, single_use_lifetimes, clippy::all, clippy::pedantic, clippy::nursery";

pub const LEXER: Lints = "clippy::all, clippy::pedantic, clippy::nursery, \
    clippy::arithmetic_side_effects, clippy::as_conversions";

pub const TABLES: Lints = "unreachable_pub, unused_qualifications, clippy::all, clippy::pedantic";

/// The lints that judge the signatures of the actions' functions, which the user did not write.
const ACTION_SIGNATURES: &str = "single_use_lifetimes unused_qualifications clippy::boxed_local \
    clippy::elidable_lifetime_names clippy::fn_params_excessive_bools clippy::large_types_passed_by_value \
    clippy::let_unit_value clippy::missing_const_for_fn clippy::needless_lifetimes \
    clippy::needless_pass_by_ref_mut clippy::needless_pass_by_value clippy::option_option \
    clippy::ptr_arg clippy::result_large_err clippy::too_many_arguments clippy::type_complexity \
    clippy::unnecessary_wraps clippy::vec_box";

const UNUSED_GENERICS: &str = "unused_lifetimes clippy::extra_unused_lifetimes \
    clippy::extra_unused_type_parameters clippy::trivially_copy_pass_by_ref clippy::type_repetition_in_bounds";

/// Writes the attribute of an item that is wholly generated.
pub fn allow(out: &mut Code, lints: Lints) {
    allow_with(out, lints, &[]);
}

/// Writes the attribute of an item that declares names from the grammar, which need not be in the
/// style of Rust. `types` are names of types or variants, and `values` of functions or fields.
pub fn allow_names(out: &mut Code, lints: Lints, types: &[&str], values: &[&str]) {
    let mut more = Vec::new();
    if !types.iter().all(|name| is_surely_camel_case(name)) {
        more.push("non_camel_case_types");
    }
    if !values.iter().all(|name| is_surely_snake_case(name)) {
        more.push("non_snake_case");
    }
    allow_with(out, lints, &more);
}

fn allow_with(out: &mut Code, lints: Lints, more: &[&str]) {
    let mut all = vec!["warnings"];
    all.extend(more);
    if !lints.is_empty() {
        all.push(lints);
    }
    out.line(&format!("#[allow({})]", all.join(", ")));
}

/// Writes the attributes of one of the grammar's `use` items. Clippy believes that no warning can
/// arise there, and would refuse `USERS_CODE` as useless.
pub fn for_use_item(out: &mut Code) {
    out.line("#[allow(clippy::useless_attribute)]");
    out.line(USERS_CODE);
}

/// Writes the attributes of the `impl` block that holds the actions.
///
/// With `has_all_generics`, each function declares those of the grammar whether it needs them or not.
pub fn for_actions(out: &mut Code, has_all_generics: bool) {
    let mut lints: Vec<String> = ACTION_SIGNATURES.split(' ').map(str::to_owned).collect_vec();
    if has_all_generics {
        lints.extend(UNUSED_GENERICS.split(' ').map(str::to_owned));
    }
    out.line(USERS_CODE);
    out.filled_list("#[allow(", &lints, ")]");
}

fn is_surely_camel_case(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase()) && !name.contains('_')
}

fn is_surely_snake_case(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase()) && !name.contains("__")
}
