//! From plans to graphs. A part gets a graph tactic of its own only where wires cannot say what it does.

use super::{
    lower::joined_label,
    plan::{Branch, Content, Named, Order, Pick, Plan, Runs, Step},
    sheet::{Loose, Sheet},
};
use crate::{lexer, ltac::known::Goals};
use proofwire_core::{
    BoxId, Choice, Dot, GoalOrderKind, Graph, GraphTactic, Node, NodeKind, Reading, Strategy,
    SubgoalCount, TypeExpr, When, written::KeptText,
};
use std::collections::{BTreeMap, BTreeSet};

const MAX_NAME_CHARACTERS: usize = 36;

pub(super) struct Artist<'a> {
    named: &'a BTreeMap<String, Named>,
    order: Order,
    /// The named tactics that leave no goal, and so have no output.
    closing: BTreeSet<&'a str>,
    strategy: Strategy,
    begun: BTreeSet<String>,
    waiting: Vec<&'a str>,
    folded: Vec<(Plan, String)>,
    kept: Vec<KeptText>,
}

/// What lies around the part that is being drawn.
#[derive(Clone, Copy, Default)]
struct Around {
    /// Only the first result counts from here on, so the part need not commit by itself.
    is_committed: bool,
    /// It is all that its graph does, and may choose the graph's goal order.
    is_whole: bool,
}

/// A name for some Ltac that has none. It is never an identifier, by which an export knows to spell it out.
pub(super) fn folded_name(label: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name: String = label.chars().take(MAX_NAME_CHARACTERS).collect();
    if name.len() < label.len() || lexer::is_name(&name) {
        name = format!("{} …", name.trim_end());
    }
    let numbered = (2..).map(|number| format!("{name} ({number})"));
    [name.clone()].into_iter().chain(numbered).find(|it| !is_taken(it)).unwrap_or_default()
}

/// The strategy, and the control structure that is left in its texts.
pub(super) fn draw(
    main: &str,
    named: &BTreeMap<String, Named>,
    order: Order,
) -> (Strategy, Vec<KeptText>) {
    let mut strategy = Strategy::new(main, Graph::default());
    strategy.reading = Reading::Variables;
    let (closing, begun, waiting, folded, kept) = Default::default();
    let mut artist = Artist { named, order, closing, strategy, begun, waiting, folded, kept };
    while let Some(name) = named
        .keys()
        .find(|it| !artist.closing.contains(it.as_str()) && artist.closes(&named[*it].plan))
    {
        artist.closing.insert(name);
    }
    artist.want(main);
    while let Some(name) = artist.waiting.pop() {
        let Named { params, locals, plan, notes } = &named[name];
        let mut tactic = artist.graph_tactic(plan, notes);
        (tactic.params, tactic.locals) = (params.clone(), locals.clone());
        artist.strategy.tactics.insert(name.into(), tactic);
    }
    let Artist { mut strategy, mut kept, .. } = artist;
    // A graph without an order would have its caller's.
    if strategy.graphs().any(|(_, graph)| graph.goal.is_some()) {
        for graph in strategy.tactics.values_mut().flat_map(|tactic| &mut tactic.graphs) {
            std::sync::Arc::make_mut(graph).goal.get_or_insert(GoalOrderKind::Newest);
        }
    }
    kept.sort_by_key(|it| (it.source.clone().map(|it| (it.file, it.line)), it.text.clone()));
    kept.dedup();
    (strategy, kept)
}

impl<'a> Artist<'a> {
    fn want(&mut self, name: &str) {
        if let Some((name, _)) = self.named.get_key_value(name)
            && self.begun.insert(name.clone())
        {
            self.waiting.push(name);
        }
    }

    /// Whether the drawing of a plan has no wire that leads on.
    fn closes(&self, plan: &Plan) -> bool {
        match &plan.step {
            Step::Skip | Step::Repeat(_) => false,
            Step::Solve(_) => true,
            Step::Box(Content { runs: Runs::Text(_), .. }) => plan.goals.leaves_none(),
            Step::Box(Content { runs: Runs::Call { name, .. }, .. }) => {
                self.closing.contains(name.as_str())
            }
            Step::Then(parts) => parts.iter().any(|it| self.closes(it)),
            Step::First(parts) => parts.iter().all(|it| self.closes(it)),
            Step::If(it) => (self.closes(&it[0]) || self.closes(&it[1])) && self.closes(&it[2]),
            Step::Dispatch { first, branches, rest } => {
                self.closes(first)
                    || branches.iter().chain(rest.as_deref()).all(|it| self.closes(it))
            }
            Step::Progress(inner) | Step::Once(inner) => self.closes(inner),
            Step::Choice(_, branches) => branches.iter().all(|it| self.closes(&it.plan)),
        }
    }

    /// The alternatives of a `first` that is better drawn as several graphs than with `failed` wires.
    fn alternatives<'p>(&self, plan: &'p Plan) -> Option<&'p [Plan]> {
        let Step::First(parts) = &plan.step else { return None };
        let to_be_folded = parts.iter().rev().skip(1).filter(|it| !is_one_box(it)).count();
        let have_the_same_outputs =
            parts.iter().all(|it| self.closes(it) == self.closes(&parts[0]));
        (to_be_folded > 1 && have_the_same_outputs).then_some(parts)
    }

    fn graph_tactic(&mut self, plan: &Plan, notes: &[String]) -> GraphTactic {
        let once = commits(plan);
        let Some(parts) = self.alternatives(plan).filter(|_| !once) else {
            let mut tactic = GraphTactic::new(Choice::Or, [self.graph(plan, once, notes)]);
            tactic.once = once;
            return tactic;
        };
        let mut graphs = Vec::new();
        for part in parts {
            let mut graph = self.graph(part, false, if graphs.is_empty() { notes } else { &[] });
            graph.name =
                Some(folded_name(&part.label, |_| false).trim_end_matches(" …").to_owned());
            graphs.push(graph);
        }
        GraphTactic::new(Choice::OrElse, graphs)
    }

    fn graph(&mut self, plan: &Plan, is_committed: bool, notes: &[String]) -> Graph {
        let (mut sheet, input) = Sheet::new(notes);
        let left =
            self.part(&mut sheet, plan, vec![input], Around { is_committed, is_whole: true });
        sheet.finish(left)
    }

    fn folded(&mut self, sheet: &mut Sheet, plan: &Plan, from: Vec<Loose>) -> BoxId {
        let name = match self.folded.iter().find(|it| it.0 == *plan) {
            Some((_, name)) => name.clone(),
            None => {
                let name = folded_name(&plan.label, |it| {
                    self.begun.contains(it) || self.named.contains_key(it)
                });
                self.begun.insert(name.clone());
                let tactic = self.graph_tactic(plan, &[]);
                self.strategy.tactics.insert(name.as_str().into(), tactic);
                self.folded.push((plan.clone(), name.clone()));
                name
            }
        };
        sheet.add(Node::new(NodeKind::Nested(name.into()), None), plan, from)
    }

    /// One box that has no successor just when the plan fails.
    fn one_box(&mut self, sheet: &mut Sheet, plan: &Plan, from: Vec<Loose>) -> BoxId {
        match &plan.step {
            Step::Box(Content { runs, notes, kept }) => {
                self.kept.extend(kept.iter().cloned());
                let node = match runs {
                    Runs::Text(text) => Node::atomic(text),
                    Runs::Call { name, args } => {
                        for wanted in [name].into_iter().chain(args) {
                            self.want(wanted);
                        }
                        let mut node = Node::new(NodeKind::Nested(name.as_str().into()), None);
                        node.call_args.clone_from(args);
                        node
                    }
                };
                sheet.note(&plan.label, notes);
                sheet.add(node, plan, from)
            }
            Step::Progress(inner) => {
                let id = self.one_box(sheet, inner, from);
                sheet.node(&id).progress = !self.closes(inner);
                id
            }
            Step::Solve(inner) if is_text(inner) || self.closes(inner) => {
                self.one_box(sheet, inner, from)
            }
            Step::Once(inner) if !inner.backtracks => self.one_box(sheet, inner, from),
            _ => self.folded(sheet, plan, from),
        }
    }

    /// [`Artist::one_box`], and its output.
    fn step(&mut self, sheet: &mut Sheet, plan: &Plan, from: Vec<Loose>) -> (BoxId, Vec<Loose>) {
        let id = self.one_box(sheet, plan, from);
        let output = (!self.closes(plan)).then(|| sheet.leave(&id, When::Ordinary, Vec::new()));
        (id, Vec::from_iter(output))
    }

    /// Returns the wires that lead on.
    fn part(
        &mut self,
        sheet: &mut Sheet,
        plan: &Plan,
        from: Vec<Loose>,
        around: Around,
    ) -> Vec<Loose> {
        let within = Around { is_whole: false, ..around };
        match &plan.step {
            _ if from.is_empty() => from,
            Step::Skip => from,
            Step::Once(inner) if around.is_committed || !inner.backtracks => {
                self.part(sheet, inner, from, around)
            }
            Step::Progress(inner) if self.closes(inner) => self.part(sheet, inner, from, around),
            Step::Box(_) | Step::Once(_) | Step::Progress(_) => self.step(sheet, plan, from).1,
            Step::First(_) if self.alternatives(plan).is_some() && !around.is_whole => {
                self.step(sheet, plan, from).1
            }
            Step::First(parts) => self.first(sheet, parts, from, within),
            Step::Then(parts) => self.sequence(sheet, plan, parts, from, around),
            Step::If(three) => {
                let (id, succeeded) = self.step(sheet, &three[0], from);
                let failed = sheet.leave(&id, When::Failed, Vec::new());
                let is_committed = around.is_committed && self.keeps_goals_apart(&three[0]);
                let mut left =
                    self.part(sheet, &three[1], succeeded, Around { is_committed, ..within });
                left.extend(self.part(sheet, &three[2], vec![failed], within));
                left
            }
            Step::Solve(inner) => {
                let is_committed = around.is_committed && self.closes(inner);
                let left = self.part(sheet, inner, from, Around { is_committed, ..around });
                sheet.refuse(left, plan);
                Vec::new()
            }
            Step::Dispatch { first, branches, rest } => {
                let is_committed = around.is_committed && self.order == Order::Free;
                let id = self.one_box(sheet, first, from);
                let count =
                    if rest.is_some() { SubgoalCount::AtLeast } else { SubgoalCount::Exactly };
                sheet.node(&id).subgoals =
                    Some(count(branches.len())).filter(|it| *it != SubgoalCount::AtLeast(0));
                let wires = if self.closes(first) {
                    Vec::new()
                } else {
                    sheet.fan_out(&id, branches.len(), rest.is_some())
                };
                let mut left = Vec::new();
                for (branch, wire) in branches.iter().chain(rest.as_deref()).zip(wires) {
                    left.extend(self.part(
                        sheet,
                        branch,
                        vec![wire],
                        Around { is_committed, ..within },
                    ));
                }
                left
            }
            Step::Repeat(inner) => self.repeat(sheet, plan, inner, from),
            Step::Choice(pick, branches) => {
                if let [Branch { tests, kept, plan: inner }] = &branches[..] {
                    self.kept.extend(kept.iter().cloned());
                    let can_match_again = tests
                        .iter()
                        .any(|it| !matches!(it, TypeExpr::Atom { name, .. } if name == "let"));
                    let tests = match pick {
                        Pick::First if can_match_again => {
                            vec![TypeExpr::First(Box::new(super::sheet::all_of(tests.clone())))]
                        }
                        _ => tests.clone(),
                    };
                    let wire = sheet.narrow(from, tests, self.order, plan);
                    return self.part(sheet, inner, vec![wire], around);
                }
                let dot = sheet.dot(Dot::new(false, *pick == Pick::First), plan, from);
                self.branches(sheet, &dot, branches, within)
            }
        }
    }

    /// Whether what becomes of one goal that it leaves cannot make Coq go back on another.
    fn keeps_goals_apart(&self, plan: &Plan) -> bool {
        self.order == Order::Free || plan.goals != Goals::Many
    }

    fn branches(
        &mut self,
        sheet: &mut Sheet,
        dot: &BoxId,
        branches: &[Branch],
        around: Around,
    ) -> Vec<Loose> {
        let mut left = Vec::new();
        for (index, Branch { tests, kept, plan }) in branches.iter().enumerate() {
            self.kept.extend(kept.iter().cloned());
            let is_the_rest =
                sheet.node(dot).dot == Dot::Once && tests.is_empty() && index + 1 == branches.len();
            let wire = sheet.leave(
                dot,
                if is_the_rest { When::Otherwise } else { When::Ordinary },
                tests.clone(),
            );
            left.extend(self.part(sheet, plan, vec![wire], around));
        }
        left
    }

    fn first(
        &mut self,
        sheet: &mut Sheet,
        parts: &[Plan],
        mut from: Vec<Loose>,
        around: Around,
    ) -> Vec<Loose> {
        let Some((last, earlier)) = parts.split_last() else { return Vec::new() };
        let mut left = Vec::new();
        for part in earlier {
            let (id, succeeded) = self.step(sheet, part, from);
            left.extend(succeeded);
            from = vec![sheet.leave(&id, When::Failed, Vec::new())];
        }
        left.extend(self.part(sheet, last, from, around));
        left
    }

    fn repeat(
        &mut self,
        sheet: &mut Sheet,
        whole: &Plan,
        mut body: &Plan,
        from: Vec<Loose>,
    ) -> Vec<Loose> {
        while let Step::Progress(inner) = &body.step {
            body = inner;
        }
        if is_text(body) {
            let (id, again) =
                self.step(sheet, &body.with(Step::Progress(Box::new(body.clone()))), from);
            sheet.join(again, &id);
            return vec![sheet.leave(&id, When::Failed, Vec::new())];
        }
        let around = Around { is_committed: commits(body), is_whole: false };
        let dot = sheet.dot(Dot::new(true, around.is_committed), whole, from);
        let rules = match &body.step {
            Step::Once(inner) => &inner.step,
            other => other,
        };
        let again = match rules {
            Step::Choice(Pick::Each, branches) => self.branches(sheet, &dot, branches, around),
            _ => self.branches(sheet, &dot, &[Branch::always(body.clone())], around),
        };
        sheet.join(again, &dot);
        vec![sheet.leave(&dot, When::Failed, Vec::new())]
    }

    /// Coq takes all goals through one step before any goes on, and a run takes one goal as far as
    /// it can. Where that could matter, the steps are single boxes in a graph that takes the oldest goal.
    fn sequence(
        &mut self,
        sheet: &mut Sheet,
        whole: &Plan,
        parts: &[Plan],
        mut from: Vec<Loose>,
        around: Around,
    ) -> Vec<Loose> {
        let branching =
            parts.iter().position(|it| !self.keeps_goals_apart(it)).unwrap_or(parts.len());
        let is_in_step = branching + 2 < parts.len();
        if is_in_step && !around.is_whole {
            let plan = Plan { label: joined_label(parts), ..whole.clone() };
            return self.step(sheet, &plan, from).1;
        }
        if is_in_step {
            sheet.take_the_oldest();
        }
        for (index, part) in parts.iter().enumerate() {
            let is_last = index + 1 == parts.len();
            from = match &part.step {
                _ if from.is_empty() => break,
                Step::First(pair) if matches!(pair[..], [_, Plan { step: Step::Skip, .. }]) => {
                    self.first(sheet, pair, from, Around::default())
                }
                _ if is_in_step || index == branching && !is_last => self.step(sheet, part, from).1,
                _ => {
                    let is_committed = around.is_committed && is_last && index <= branching;
                    self.part(sheet, part, from, Around { is_committed, is_whole: false })
                }
            };
        }
        from
    }
}

/// Whether a graph or a round that holds just this plan is to offer only its first result.
fn commits(plan: &Plan) -> bool {
    !plan.backtracks && plan.ends_by_committing()
}

fn is_text(plan: &Plan) -> bool {
    matches!(plan.step, Step::Box(Content { runs: Runs::Text(_), .. }))
}

fn is_one_box(plan: &Plan) -> bool {
    match &plan.step {
        Step::Box(_) => true,
        Step::Progress(inner) => is_one_box(inner),
        Step::Solve(inner) => is_text(inner),
        _ => false,
    }
}
