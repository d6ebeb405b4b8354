//! The definitions that the graphs rest on: tactics, goal types and helpers, each written once.

use super::{
    names::Names,
    variables::{Read, filled, uses_any},
};
use crate::{
    lexer,
    ltac::{
        Inexpressible, argument, atoms, confined, looks_local, operand, standard::qualified,
        tactics, turnstile::Turnstile, with_locals,
    },
    values::is_quoted,
};
use proofwire_core::{MAX_TYPE_DEPTH, Node, Reading, Strategy, TypeExpr, TypeText, Variable};
use std::collections::HashMap;

/// An export may be loaded below any notation.
pub(super) const TURNSTILE: Turnstile = Turnstile::Taken;

/// The goal's statement is closed over its hypotheses, so that it still makes sense in later goals.
const VISIT: &str = "box_ seen_ values_ :=
  let here_ := lazymatch goal with |- ?G_ =>
    let closed_ := constr:(ltac:(
      values_;
      repeat match goal with H_ : context [_] |- _ => revert H_ end;
      lazymatch goal with |- ?C_ => intros; exact (forall _ : C_, True) end) : forall _ : G_, Prop) in
    lazymatch eval hnf in closed_ with fun _ => ?C_ => constr:(@pair _ _ box_ C_) end
  end in
  let _ := match goal with _ =>
    assert_fails (idtac; lazymatch seen_ with context [here_] => idtac end)
  end in
  constr:(@pair _ _ seen_ here_)";

const CLOSE: &str = "tactic_ :=
  tryif match goal with |- ?G_ => has_evar G_ | _ : ?T_ |- _ => has_evar T_ end
  then tactic_ else (once (unshelve tactic_; fail))";

pub(super) struct Vocabulary<'a> {
    pub(super) strategy: &'a Strategy,
    pub(super) names: Names,
    pub(super) variables: Read,
    /// Each after those that it uses.
    pub(super) definitions: Vec<String>,
    /// The name given to each body.
    defined: HashMap<String, String>,
    named_types: HashMap<&'a str, Result<String, String>>,
}

impl<'a> Vocabulary<'a> {
    pub(super) fn new(strategy: &'a Strategy) -> Self {
        let names = Names::new(strategy);
        Self {
            strategy,
            names,
            variables: Read::of(strategy),
            definitions: Vec::new(),
            defined: HashMap::new(),
            named_types: HashMap::new(),
        }
    }

    /// `rest` is all that follows the name.
    fn define(&mut self, wanted: &str, about: &str, rest: String) -> String {
        let key = format!("{wanted} {rest}");
        if let Some(name) = self.defined.get(&key) {
            return name.clone();
        }
        let name = self.names.definition(wanted);
        self.definitions.push(format!("{}\nLtac {name} {rest}.", lexer::comment(about)));
        self.defined.insert(key, name.clone());
        name
    }

    pub(super) fn visit(&mut self) -> String {
        self.define(
            "visit",
            "Cuts loops: fails if this goal has entered this box before, else adds it to the list.",
            qualified(VISIT),
        )
    }

    pub(super) fn close(&mut self) -> String {
        self.define(
            "once",
            "One proof of a goal is enough, unless it shares existential variables.",
            qualified(&TURNSTILE.adapt(CLOSE)),
        )
    }

    /// The hypotheses that the user's own text names are bound around `ltac`.
    fn scoped(&self, ltac: &str, own: &str) -> String {
        with_locals(&self.names.free_locals(own), ltac)
    }

    /// Makes the names that Coq gives hypotheses mean those, in a text that has no other free name.
    pub(super) fn with_hypotheses(&self, ltac: &str) -> String {
        let mut names = self.names.free_locals(ltac);
        // A name that another box has too was introduced there, and is in Ltac's scope.
        let is_alone = |name: &str| {
            let boxes = self.strategy.graphs().flat_map(|(_, graph)| graph.boxes.values());
            let has_it = |node: &&Node| {
                node.source.is_some()
                    && node.texts().any(|text| lexer::words(text).any(|it| it == name))
            };
            boxes.filter(has_it).count() < 2
        };
        names.retain(|it| it.starts_with(['H', 'I']) && looks_local(it) && is_alone(it));
        with_locals(&names, ltac)
    }

    /// An argument of a calling box that is neither a variable nor a graph tactic, as one of Ltac's.
    pub(super) fn argument(&mut self, param: &Variable, arg: &str) -> Result<String, String> {
        if is_quoted(&filled(arg)) {
            return confined(&filled(arg)).map_err(|Inexpressible(why)| why);
        }
        if self.variables.is_a_tactic(param) {
            return Ok(format!("ltac:(idtac; {} )", self.tactic(arg, &[])?));
        }
        let term = argument(&filled(arg)).map_err(|Inexpressible(why)| why)?;
        Ok(match self.names.free_locals(&term)[..] {
            [local] if local == term => format!("ipattern:({local})"),
            _ if lexer::is_name(&term) => term,
            _ => format!("uconstr:( {term} )"),
        })
    }

    /// As one operand of a tactical.
    pub(super) fn tactic(&mut self, name: &str, args: &[String]) -> Result<String, String> {
        Ok(operand(&self.bare_tactic(name, args)?))
    }

    pub(super) fn bare_tactic(&mut self, name: &str, args: &[String]) -> Result<String, String> {
        let has_variables = uses_any(&[name.to_owned()]) || uses_any(args);
        let (name, args) = (&filled(name), &args.iter().map(|it| filled(it)).collect::<Vec<_>>());
        let ltac = tactics::translate(name, args, TURNSTILE).map_err(|Inexpressible(why)| why)?;
        if !ltac.is_shared {
            return Ok(self.scoped(&ltac.text, &ltac.text));
        }
        if has_variables {
            return Ok(format!("idtac; {}", self.scoped(&ltac.text, &args.join(" "))));
        }
        let call = [name.to_owned()].iter().chain(args).cloned().collect::<Vec<_>>().join(" ");
        let body = self.scoped(&ltac.text, &args.join(" "));
        Ok(self.define(&call, &format!("The tactic {call}"), delayed(&body)))
    }

    /// A test that leaves the goal as it is, or `None` if every goal has the type.
    pub(super) fn test(&mut self, text: &TypeText) -> Result<Option<String>, String> {
        match self.strategy.parse_type(text).map_err(|error| error.to_string())? {
            TypeExpr::Any => Ok(None),
            parsed => self.compile(&parsed, 0).map(Some),
        }
    }

    pub(super) fn compile(&mut self, goal_type: &TypeExpr, depth: usize) -> Result<String, String> {
        if depth > MAX_TYPE_DEPTH {
            return Err("a named type uses itself, or nests too deep".into());
        }
        let mut each = |parts: &[TypeExpr]| {
            parts.iter().map(|it| self.compile(it, depth + 1)).collect::<Result<Vec<_>, _>>()
        };
        Ok(match goal_type {
            TypeExpr::Any => "idtac".into(),
            TypeExpr::And(parts) => each(parts)?.join("; "),
            TypeExpr::Or(parts) => format!("first [ {} ]", each(parts)?.join(" | ")),
            TypeExpr::Not(inner) => {
                format!("assert_fails {}", operand(&self.compile(inner, depth + 1)?))
            }
            TypeExpr::First(inner) => self.compile(inner, depth + 1)?,
            TypeExpr::Atom { name, args } => {
                let opened = self.strategy.open_type(&goal_type.text(Reading::Variables))?;
                match self.strategy.named_type(name).filter(|_| args.is_empty()) {
                    Some((name, text)) => self.named_type(name.as_str(), text, depth)?,
                    None if opened != *goal_type => self.compile(&opened, depth + 1)?,
                    None => {
                        let args: Vec<_> = args.iter().map(|it| filled(it)).collect();
                        let test = atoms::translate(name, &args, &[], TURNSTILE)
                            .map_err(|Inexpressible(why)| why)?;
                        let body = format!(
                            "assert_succeeds (idtac; {} )",
                            self.scoped(&test, &args.join(" "))
                        );
                        let wanted = if args.iter().all(|it| lexer::is_name(it)) {
                            goal_type.to_string()
                        } else {
                            name.clone()
                        };
                        self.define(
                            &wanted,
                            &format!("The goal type {goal_type}"),
                            format!(":=\n  {}", body.replace('\n', "\n  ")),
                        )
                    }
                }
            }
            _ => return Err("only a wire from a box can ask which subgoal a goal is".into()),
        })
    }

    fn named_type(
        &mut self,
        name: &'a str,
        text: &TypeText,
        depth: usize,
    ) -> Result<String, String> {
        if let Some(known) = self.named_types.get(name) {
            return known.clone();
        }
        let body = self
            .strategy
            .parse_type(text)
            .map_err(|error| error.to_string())
            .and_then(|it| self.compile(&it, depth + 1));
        let defined = body.map(|body| {
            self.define(
                &format!("is_{name}"),
                &format!("The goal type {name}"),
                format!(":=\n  {body}"),
            )
        });
        self.named_types.insert(name, defined.clone());
        defined
    }
}

/// A leading `idtac` keeps a `match` from being evaluated before it is run.
fn delayed(body: &str) -> String {
    format!(":=\n  idtac; {}", body.replace('\n', "\n  "))
}
