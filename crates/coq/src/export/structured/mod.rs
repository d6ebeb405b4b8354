//! Graph tactics that have structure, as the Ltac that a person would write for them.

mod expr;
mod print;
mod walk;
mod wires;

use super::{
    variables::filled,
    vocabulary::{TURNSTILE, Vocabulary},
};
use crate::{
    import::is_imported,
    lexer,
    ltac::{argument, confined, known, pattern::ltac_name, tactics, turnstile::Turnstile},
};
use expr::Expr;
use petgraph::{algo::kosaraju_scc, graphmap::DiGraphMap};
use proofwire_core::{
    Choice, GoalOrderKind, GraphRef, NodeKind, Strategy, TacticName, Variable,
    variables::{Flow, Variables, sole_use},
};
use std::collections::{HashMap, HashSet};
use walk::Walk;

/// Wires that Ltac's own constructs cannot follow.
struct Unstructured;

/// The graph tactics that have structure.
#[derive(Default)]
pub(super) struct Structured {
    /// Their sentences, each after those that it uses.
    pub(super) definitions: Vec<String>,
    /// The Ltac name and the parameters of each that has a definition.
    pub(super) names: HashMap<TacticName, (String, Vec<Variable>)>,
    /// Those too that are spelt out where they are used.
    pub(super) all: HashSet<TacticName>,
}

struct Writer<'a, 'v> {
    strategy: &'a Strategy,
    flow: &'a Flow,
    vocabulary: &'v mut Vocabulary<'a>,
    names: &'v HashMap<TacticName, String>,
    /// Those whose callers need continuations too.
    unstructured: &'v HashSet<TacticName>,
    /// Its texts are an author's Ltac, in the order that Coq has.
    is_imported: bool,
    are_goals_apart: bool,
    turnstile: Turnstile,
    depth: usize,
    /// Those that the definition in hand binds.
    variables: Variables,
    notes: Vec<String>,
    spelt_out: Vec<TacticName>,
}

/// `calls` says which graph tactic uses which.
pub(super) fn write<'a>(
    strategy: &'a Strategy,
    flow: &'a Flow,
    calls: &DiGraphMap<&'a str, ()>,
    vocabulary: &mut Vocabulary<'a>,
) -> Structured {
    let groups = kosaraju_scc(calls);
    let mut names = HashMap::new();
    for group in &groups {
        let is_recursive = group.len() > 1 || calls.contains_edge(group[0], group[0]);
        for name in group.iter().map(|it| TacticName::from(*it)) {
            let is_a_part = !lexer::is_name(name.as_str())
                && strategy.tactics[&name].params.is_empty()
                && name != strategy.main;
            let closes_a_cycle = is_recursive && (group.len() == 1 || is_local(name.as_str()));
            if !is_a_part || is_local(name.as_str()) || closes_a_cycle || strategy.uses(&name) > 1 {
                let ltac = vocabulary.names.graph_tactic(strategy, &name);
                names.insert(name, ltac);
            }
        }
    }
    // A trial run finds those that have no structure, without leaving definitions behind.
    let (mut unstructured, mut trial) = (HashSet::new(), Vocabulary::new(strategy));
    for group in &groups {
        let mut writer = Writer::new(strategy, flow, &mut trial, &names, &unstructured);
        // Ltac cuts no loop, which is what its authors expect, but not who has drawn a recursion.
        let needs_cutting =
            !is_imported(strategy) && (group.len() > 1 || calls.contains_edge(group[0], group[0]));
        let mut defined =
            group.iter().map(|it| TacticName::from(*it)).filter(|it| names.contains_key(it));
        if needs_cutting || defined.any(|name| writer.definition(&name).is_err()) {
            unstructured.extend(group.iter().map(|it| TacticName::from(*it)));
        }
    }
    let mut structured = Structured::default();
    for group in &groups {
        let (mut clauses, mut notes) = (Vec::new(), Vec::new());
        for name in group.iter().rev().map(|it| TacticName::from(*it)) {
            let mut writer = Writer::new(strategy, flow, vocabulary, &names, &unstructured);
            if let Some(ltac) = names.get(&name).filter(|_| !unstructured.contains(&name))
                && let Ok(clause) = writer.definition(&name)
            {
                clauses.push(clause);
                notes.extend(writer.notes.iter().map(|it| lexer::comment(it) + "\n"));
                structured.names.insert(name.clone(), (ltac.clone(), writer.parameters(&name)));
                structured.all.extend(writer.spelt_out.into_iter().chain([name]));
            }
        }
        if !clauses.is_empty() {
            structured.definitions.push(format!(
                "{}Ltac {}.",
                notes.concat(),
                clauses.join("\nwith ")
            ));
        }
    }
    structured
}

/// Whether a graph tactic is named as the import names what a `let` defines.
fn is_local(name: &str) -> bool {
    name.split_once(" in ").is_some_and(|(own, owner)| lexer::is_name(own) && lexer::is_name(owner))
}

/// Whether no box can leave goals that share existential variables.
fn has_no_existentials(strategy: &Strategy) -> bool {
    let mut boxes = strategy.graphs().flat_map(|(_, graph)| graph.boxes.values());
    boxes.all(|node| match &node.kind {
        NodeKind::Atomic { tactic, .. } => {
            let is_one_tactic =
                lexer::outside_brackets(tactic).all(|it| ![";", "+", "||"].contains(&it.text));
            let is_known = lexer::words(tactic).next().is_some_and(known::leaves_no_existentials);
            is_one_tactic
                && is_known
                && !tactics::is_shared(tactic)
                && !lexer::words(tactic).any(known::makes_existentials)
        }
        _ => true,
    })
}

impl<'a, 'v> Writer<'a, 'v> {
    fn new(
        strategy: &'a Strategy,
        flow: &'a Flow,
        vocabulary: &'v mut Vocabulary<'a>,
        names: &'v HashMap<TacticName, String>,
        unstructured: &'v HashSet<TacticName>,
    ) -> Self {
        let is_imported = is_imported(strategy);
        Self {
            strategy,
            flow,
            vocabulary,
            names,
            unstructured,
            is_imported,
            are_goals_apart: is_imported || has_no_existentials(strategy),
            turnstile: if is_imported { Turnstile::Free } else { TURNSTILE },
            depth: 0,
            variables: Variables::new(),
            notes: Vec::new(),
            spelt_out: Vec::new(),
        }
    }

    /// Its parameters, and then the variables that it reads of its callers'.
    fn parameters(&self, name: &TacticName) -> Vec<Variable> {
        let tactic = &self.strategy.tactics[name];
        let is_free = |it: &&Variable| {
            tactic.own_variables().all(|own| own != *it) && *name != self.strategy.main
        };
        tactic
            .params
            .iter()
            .chain(self.flow.read_by(name).iter().filter(is_free))
            .cloned()
            .collect()
    }

    fn definition(&mut self, name: &TacticName) -> Result<String, Unstructured> {
        let params = self.parameters(name);
        self.variables.extend(params.iter().cloned());
        let body = self.body(name, &params.iter().cloned().collect())?;
        let heading = params.iter().fold(self.names[name].clone(), |text, it| {
            format!("{text} {}", ltac_name(it.as_str()))
        });
        Ok(with_own_names(
            &format!("{heading} :=\n{}", print::definition_body(&body)),
            &self.variables,
        ))
    }

    fn body(&mut self, name: &TacticName, bound: &Variables) -> Result<Expr, Unstructured> {
        let tactic = &self.strategy.tactics[name];
        let mut bound = bound.clone();
        bound.retain(|it| !tactic.locals.contains(it));
        let mut graphs = Vec::new();
        for (alternative, graph) in tactic.graphs.iter().enumerate() {
            self.notes.extend(graph.notes.iter().map(|it| it.text.clone()));
            graphs.push(Walk::graph(
                self,
                GraphRef { tactic: name.clone(), alternative },
                graph,
                &bound,
            )?);
        }
        let body = if tactic.choice == Choice::OrElse && graphs.len() > 1 {
            Expr::First(graphs)
        } else {
            Expr::plus(graphs)
        };
        let is_in_step =
            self.strategy.graphs().any(|(_, it)| it.goal == Some(GoalOrderKind::Oldest));
        Ok(if tactic.once { body.once(self.are_goals_apart && !is_in_step) } else { body })
    }

    fn tactic(&mut self, text: &str, args: &[String]) -> Result<Expr, Unstructured> {
        let own = text
            .strip_prefix('(')
            .and_then(|it| it.strip_suffix(')'))
            .filter(|it| lexer::is_name(it));
        if self.is_imported && args.is_empty() && !tactics::is_shared(text) {
            let text = confined(&filled(own.unwrap_or(text))).map_err(|_| Unstructured)?;
            return Ok(Expr::Text(self.vocabulary.with_hypotheses(&text)));
        }
        Ok(Expr::Text(self.vocabulary.bare_tactic(text, args).map_err(|_| Unstructured)?))
    }

    fn call(
        &mut self,
        name: &TacticName,
        args: &[String],
        bound: &Variables,
    ) -> Result<Expr, Unstructured> {
        let tactic = self
            .strategy
            .tactics
            .get(name)
            .filter(|_| !self.unstructured.contains(name))
            .ok_or(Unstructured)?;
        if args.len() != tactic.params.len() {
            return Err(Unstructured);
        }
        let Some(ltac) = self.names.get(name) else {
            self.spelt_out.push(name.clone());
            let body = self.body(name, bound)?;
            // A graph tactic takes one goal to its end, and a bare sequence would take all in step.
            let is_apart = self.are_goals_apart && tactic.graphs.iter().all(|it| it.goal.is_none());
            return Ok(if is_apart || !matches!(body, Expr::Then(_)) {
                body
            } else {
                Expr::First(vec![body])
            });
        };
        let mut text = ltac.clone();
        for (index, param) in self.parameters(name).iter().enumerate() {
            text += &format!(
                " {}",
                match args.get(index) {
                    Some(arg) => self.argument(param, arg, bound)?,
                    None if bound.contains(param) => ltac_name(param.as_str()),
                    None => return Err(Unstructured),
                }
            );
        }
        let call = Expr::Call { text, closes: tactic.arity().1 == 0, is_once: tactic.once };
        Ok(if self.are_goals_apart { call } else { Expr::First(vec![call]) })
    }

    fn argument(
        &mut self,
        param: &Variable,
        arg: &str,
        bound: &Variables,
    ) -> Result<String, Unstructured> {
        if let Some(variable) = sole_use(arg) {
            return Ok(ltac_name(variable.as_str()));
        }
        if let Some((name, _)) = self.strategy.tactics.get_key_value(arg) {
            let call = self.call(name, &[], bound)?;
            return Ok(format!("ltac:(idtac; {})", print::on_one_line(&call)));
        }
        if !self.is_imported {
            return self.vocabulary.argument(param, arg).map_err(|_| Unstructured);
        }
        let text = filled(arg);
        let term = text.strip_prefix("constr:").map(|it| {
            it.strip_prefix('(')
                .and_then(|it| it.strip_suffix(')'))
                .filter(|it| it.parse::<u64>().is_ok())
                .unwrap_or(it)
        });
        let is_quoted = text
            .split_once(":(")
            .is_some_and(|(word, _)| word == "ltac" || known::is_quotation(word));
        let whole = if is_quoted { confined(term.unwrap_or(&text)) } else { argument(&text) };
        whole.map_err(|_| Unstructured)
    }
}

/// Gives variables the names that the drawing has, where the text has no other use for them.
fn with_own_names(text: &str, variables: &Variables) -> String {
    let words: HashSet<_> = lexer::words(text).collect();
    let is_free = |name: &str| !words.contains(name) && super::names::is_free_word(name);
    let (mut result, mut copied) = (String::new(), 0);
    for token in lexer::tokens(text) {
        if let Some(name) = token
            .text
            .strip_prefix(&ltac_name(""))
            .filter(|it| variables.contains(*it) && is_free(it))
        {
            result += &text[copied..token.start];
            result += name;
            copied = token.end();
        }
    }
    result + &text[copied..]
}
