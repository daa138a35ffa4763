//! The order of parameters, after section 8.7 of the language reference.

use super::syntax::parser::ast::Parameter;
use crate::SyntaxError;

/// Which part of the list has been reached.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Part {
    Start,
    AfterSlash,
    AfterStar,
    AfterKeywords,
}

pub fn check(parameters: &[Parameter<'_>]) -> Result<(), SyntaxError> {
    let (mut part, mut has_default) = (Part::Start, false);
    for (index, parameter) in parameters.iter().enumerate() {
        let refuse = |message| Err(SyntaxError::new(parameter.span(), message));
        let is_before_name = matches!(parameters.get(index + 1), Some(Parameter::Named { .. }));
        match parameter {
            _ if part == Part::AfterKeywords => return refuse("no parameter can follow `**`"),
            Parameter::Named { default: Some(_), .. } => has_default = true,
            Parameter::Named { .. } if has_default && part < Part::AfterStar => {
                return refuse("this parameter needs a default, since an earlier one has one");
            }
            Parameter::Named { .. } => {}
            Parameter::Slash { .. } if index == 0 => return refuse("a parameter must precede `/`"),
            Parameter::Slash { .. } if part > Part::Start => {
                return refuse("`/` can stand only once, and only before `*`");
            }
            Parameter::Slash { .. } => part = Part::AfterSlash,
            Parameter::Star { .. } | Parameter::Rest { .. } if part == Part::AfterStar => {
                return refuse("`*` can stand only once");
            }
            Parameter::Star { .. } if !is_before_name => {
                return refuse("a named parameter must follow a bare `*`");
            }
            Parameter::Star { .. } | Parameter::Rest { .. } => part = Part::AfterStar,
            Parameter::Keywords { .. } => part = Part::AfterKeywords,
        }
    }
    Ok(())
}
