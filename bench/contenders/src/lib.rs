//! lrbuild's parsers: a module for each grammar in the crate `grammars`.

use lrbuild_runtime::include_parser;

mod hooks;

pub use hooks::Builder;

include_parser!(pub json_inline);
include_parser!(pub json_hooks);
include_parser!(pub json_recogniser);
include_parser!(pub json_logos);
include_parser!(pub minijava_inline);
include_parser!(pub minijava_logos);
include_parser!(pub minijava_hooks);
include_parser!(pub minijava_recogniser);
include_parser!(pub minijava_tiers);
include_parser!(pub minijava_unicode);
include_parser!(pub minijava_keywords);
