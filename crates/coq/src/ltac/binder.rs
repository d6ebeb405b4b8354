//! The atoms that bind, as Ltac that runs a tactic for each match.

use super::{
    Inexpressible, confined, parenthesised,
    pattern::Rule,
    pattern::ltac_name,
    standard::qualified,
    tactics::{HEAD_OF_T, IS_DEFINED, IS_PROPOSITION},
    turnstile::Turnstile,
};
use crate::lexer;
use proofwire_core::{Variable, canonical, variables::is_variable_name};

pub(crate) enum Binder {
    /// `matches(pattern, ..)`
    Goal(Vec<Rule>),
    /// `term_matches(term, pattern, ..)`
    Term(String, Vec<Rule>),
    /// `let(?x, value)`
    Let(Variable, String),
}

impl Binder {
    /// `None` for an atom that cannot bind. `given` are the Ltac variables in place of its `$x`.
    pub(crate) fn new(
        name: &str,
        args: &[String],
        given: &[String],
    ) -> Option<Result<Self, Inexpressible>> {
        let refuse = |why: &str| Err(Inexpressible(why.to_owned()));
        Some(match (canonical(name).as_str(), args) {
            ("matches", [_, ..]) => {
                args.iter().map(|it| Rule::new(it, given)).collect::<Result<_, _>>().map(Self::Goal)
            }
            ("term_matches", [term, patterns @ ..]) if !patterns.is_empty() => {
                let rules =
                    patterns.iter().map(|it| Rule::for_a_term(it)).collect::<Result<_, _>>();
                rules.and_then(|rules| Ok(Self::Term(value(term)?, rules)))
            }
            ("term_matches", _) => refuse("`term_matches` takes a term and a pattern"),
            ("let", [variable, text, ..])
                if variable.strip_prefix('?').is_some_and(is_variable_name) =>
            {
                value(text).map(|text| Self::Let(variable[1..].into(), text))
            }
            ("let", _) => {
                refuse(r#"`let` takes a variable and its value, as in let(?T, "type of $H")"#)
            }
            ("defined", [variable]) if let Some(variable) = bound(variable) => {
                Ok(Self::definitions(&variable, ""))
            }
            ("defined_predicate", [variable]) if let Some(variable) = bound(variable) => {
                Ok(Self::definitions(&variable, IS_PROPOSITION))
            }
            ("defined" | "defined_predicate", _) => {
                refuse(&format!("`{name}` takes a variable, as in {name}(?f)"))
            }
            // A run answers it without Ltac.
            ("lemma", _) => refuse("Ltac cannot rank lemmas"),
            _ => return None,
        })
    }

    /// Binds the head of each call `t_` that passes `test`, if it can be unfolded.
    fn definitions(variable: &Variable, test: &str) -> Self {
        let name = ltac_name(variable.as_str());
        let guards = qualified(&format!(
            "{test} let f_ := {HEAD_OF_T} in {IS_DEFINED}; \
             assert_succeeds (progress unfold f_ in * ); let {name} := f_ in idtac;"
        ));
        let rule = |pattern: &str| Rule {
            lead: format!("| {pattern} => {guards}"),
            binds: vec![variable.clone()],
            binder_names: Vec::new(),
            can_match_again: true,
            is_reversed: false,
        };
        Self::Goal(vec![rule("|- context [ ?t_ ]"), rule("_ : context [ ?t_ ] |- _")])
    }

    fn rules(&self) -> &[Rule] {
        match self {
            Self::Goal(rules) | Self::Term(_, rules) => rules,
            Self::Let(..) => &[],
        }
    }

    pub(crate) fn always_binds(&self, variable: &Variable) -> bool {
        match self {
            Self::Let(own, _) => own == variable,
            _ => self.rules().iter().all(|rule| rule.binds.contains(variable)),
        }
    }

    /// Whether a variable gets a name that the goal need not have.
    pub(crate) fn binds_a_name(&self, variable: &Variable) -> bool {
        match self {
            Self::Let(_, text) => lexer::words(text).next() == Some("fresh"),
            _ => self.rules().iter().any(|rule| rule.binder_names.contains(variable)),
        }
    }

    pub(crate) fn can_match_again(&self) -> bool {
        self.rules().len() > 1 || self.rules().iter().any(|rule| rule.can_match_again)
    }

    /// `keyword` is `match` or `multimatch`.
    pub(crate) fn around(&self, keyword: &str, turnstile: Turnstile, body: &str) -> String {
        match self {
            Self::Goal(rules) => Rule::matching(keyword, rules, turnstile, body),
            Self::Term(term, rules) => {
                let rules: String =
                    rules.iter().map(|rule| format!("{} {body} ", rule.lead)).collect();
                format!("{keyword} {term} with {rules}end")
            }
            Self::Let(variable, text) => {
                format!("( let {} := {text} in {body} )", ltac_name(variable.as_str()))
            }
        }
    }
}

fn bound(argument: &str) -> Option<Variable> {
    argument.strip_prefix('?').filter(|it| is_variable_name(it)).map(Variable::from)
}

/// A term in parentheses would be read as a call of a tactic.
fn value(text: &str) -> Result<String, Inexpressible> {
    let text = confined(text)?;
    let tokens: Vec<_> = lexer::tokens(&text).collect();
    let is_term = lexer::closing(&tokens) == Some(text.len() - 1) || text.parse::<u64>().is_ok();
    if is_term {
        return Ok(format!("constr:( {text} )"));
    }
    let is_closed =
        lexer::is_name(&text) || ["type", "fresh", "constr", "context"].contains(&tokens[0].text);
    Ok(if is_closed { text } else { parenthesised(&text) })
}
