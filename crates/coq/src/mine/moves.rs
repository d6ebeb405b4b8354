//! A step of one proof as a move that others could make: its own names become variables.

use super::{
    replay::{Local, Seen},
    shapes,
};
use crate::{lexer, ltac::shape::items, relevance::Purpose};
use proofwire_core::variables::escape;

/// A longer tactic is about its one proof, and would not be read in a box.
const MAX_BYTES: usize = 60;
/// Each only arranges the goal for the next, which mined moves do for themselves.
const ARRANGING: [&str; 7] = ["revert", "generalize", "clear", "rename", "move", "pattern", "fold"];
const EASY: [&str; 6] =
    ["easy", "reflexivity", "assumption", "trivial", "discriminate", "contradiction"];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Family {
    /// It loses nothing, so it need not be searched over.
    Routine,
    Induction,
    Cases,
    Rewriting,
    Applying,
    Unfolding,
    Other,
}

/// What a variable stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Proof,
    Data,
    Lemma(Purpose),
    Definition,
    /// A term that the goal matches on.
    Subject,
}

#[derive(Clone)]
pub(super) struct Slot {
    pub(super) variable: &'static str,
    pub(super) sort: Sort,
    /// Of the type that the hypothesis had in this step.
    pub(super) shape: String,
}

#[derive(Clone)]
pub(super) struct Move {
    pub(super) family: Family,
    /// As a box has it.
    pub(super) text: String,
    pub(super) slots: Vec<Slot>,
    /// A term of the goal that holds all its variables, as a pattern.
    pub(super) subterm: Option<String>,
    /// Whether it is made for as long as it applies.
    pub(super) repeats: bool,
}

/// One move, at up to two levels: with the lemmas and functions that it names, and then with
/// variables for those too.
pub(super) type Readings = Vec<Move>;

impl Move {
    fn new(family: Family, text: &str) -> Self {
        Self { family, text: text.to_owned(), slots: Vec::new(), subterm: None, repeats: false }
    }

    fn with(mut self, variable: &'static str, sort: Sort, shape: &str) -> Self {
        self.slots.push(Slot { variable, sort, shape: shape.to_owned() });
        self
    }

    fn with_any(self, variable: &'static str, sort: Sort) -> Self {
        self.with(variable, sort, shapes::ANYTHING)
    }
}

/// A tactic such as `rewrite a, b` makes several moves, and one that only arranges makes none.
pub(super) fn moves(seen: &Seen) -> Vec<Readings> {
    let all = items(&seen.tactic);
    let (repeats, words) = match &all[..] {
        ["repeat", rest @ ..] => (true, rest),
        ["do", _, rest @ ..] | ["progress" | "simple", rest @ ..] | rest => (false, rest),
    };
    let Some((head, rest)) = until(words, &["by", "as", "eqn"]).split_first() else {
        return Vec::new();
    };
    let arguments = until(rest, &["in", "at", "using"]).split(|it| *it == ",");
    let is_elsewhere = rest.contains(&"in");
    let routine = |text: &str| vec![vec![Move::new(Family::Routine, text)]];
    let mut moves = match *head {
        _ if ARRANGING.contains(head) => Vec::new(),
        "intro" | "intros" => routine("intros"),
        "subst" => routine("subst"),
        "simpl" | "cbn" if is_elsewhere => routine(&format!("{head} in *")),
        "simpl" | "cbn" => routine(head),
        "split" if shapes::is_pair(&shapes::of_conclusion(&seen.goal)) => routine("split"),
        "split" | "constructor" => vec![vec![Move::new(Family::Other, "constructor")]],
        "induction" | "elim" | "destruct" | "edestruct" | "case" | "case_eq" => {
            let principle = rest.iter().skip_while(|it| **it != "using").nth(1).copied();
            let is_induction = ["induction", "elim"].contains(head);
            arguments.map(|it| seen.elimination(it, is_induction, principle)).collect()
        }
        "apply" | "eapply" | "exact" | "refine" => {
            let target = rest.iter().skip_while(|it| **it != "in").nth(1).copied();
            arguments.map(|it| seen.application(it, *head == "eapply", target)).collect()
        }
        "rewrite" | "erewrite" => arguments.map(|it| seen.rewriting(it, is_elsewhere)).collect(),
        "unfold" => arguments.map(|it| seen.unfolding(it)).collect(),
        "red" | "hnf" => vec![seen.unfolding(&[])],
        "exists" => {
            let own = seen.general(Family::Other, &seen.tactic);
            vec![own.into_iter().chain([Move::new(Family::Other, "eexists")]).collect()]
        }
        "trivial" if !rest.is_empty() => {
            vec![Vec::from_iter(seen.general(Family::Other, &format!("auto {}", rest.join(" "))))]
        }
        _ if EASY.contains(head) => vec![vec![Move::new(Family::Other, "easy")]],
        _ => {
            let text = spanned(&seen.tactic, until(words, &["as", "eqn"]));
            let family = if head.starts_with("inversion") { Family::Cases } else { Family::Other };
            vec![Vec::from_iter(seen.general(family, text))]
        }
    };
    for each in moves.iter_mut().flatten().filter(|it| it.slots.is_empty()) {
        each.repeats |= repeats;
    }
    moves.retain(|readings| !readings.is_empty());
    moves
}

fn until<'a, 'b>(items: &'a [&'b str], words: &[&str]) -> &'a [&'b str] {
    &items[..items.iter().position(|it| words.contains(it)).unwrap_or(items.len())]
}

/// The stretch of a text from the first of some of its items to the last.
fn spanned<'a>(text: &'a str, items: &[&'a str]) -> &'a str {
    let offset = |item: &str| item.as_ptr().addr() - text.as_ptr().addr();
    let ends = items.first().zip(items.last());
    ends.map_or("", |(first, last)| &text[offset(first)..offset(last) + last.len()])
}

/// The lemma or hypothesis that an argument such as `<- (f x)` is an instance of.
fn head_of<'a>(argument: &[&'a str]) -> Option<&'a str> {
    argument.iter().flat_map(|it| lexer::words(it)).find(|it| lexer::is_name(it))
}

impl Seen {
    fn local(&self, name: &str) -> Option<&Local> {
        self.locals.iter().find(|it| it.name == name)
    }

    fn on_hypothesis(&self, family: Family, text: &str, name: &str) -> Move {
        Move::new(family, text).with("H", Sort::Proof, &shapes::of_name(name, &self.goal))
    }

    /// The text with a variable for each local name, unless there are too many to search over.
    fn general(&self, family: Family, text: &str) -> Option<Move> {
        let (mut general, mut names) = (Move::new(family, ""), Vec::new());
        for Local { name, is_proof } in lexer::words(text).filter_map(|it| self.local(it)) {
            if names.contains(&name.as_str()) {
                continue;
            }
            let (sort, variables) =
                if *is_proof { (Sort::Proof, ["H", "G"]) } else { (Sort::Data, ["x", "y"]) };
            let taken = general.slots.iter().filter(|it| it.sort == sort).count();
            general = general.with(variables.get(taken)?, sort, &shapes::of_name(name, &self.goal));
            names.push(name);
        }
        general.text = lexer::rewritten(text, |token| {
            let slot = names.iter().position(|it| *it == token.text).map(|it| &general.slots[it]);
            slot.map_or_else(|| escape(token.text), |slot| format!("${}", slot.variable))
        });
        (names.len() <= 2 && text.len() <= MAX_BYTES).then_some(general)
    }

    fn elimination(&self, argument: &[&str], is_induction: bool, using: Option<&str>) -> Readings {
        let Some(head) = head_of(argument) else {
            // A number, which counts premises.
            let (family, text) = match is_induction {
                true => (Family::Induction, "induction $H"),
                false => (Family::Cases, "edestruct $H"),
            };
            return vec![Move::new(family, text).with_any("H", Sort::Proof)];
        };
        let shape = shapes::of_name(head, &self.goal);
        let on_data =
            |family, text: &str| vec![Move::new(family, text).with("x", Sort::Data, &shape)];
        let is_proof = self.local(head).is_some_and(|it| it.is_proof);
        match (argument == [head], is_proof, using) {
            (true, true, _) if shapes::COMPOUND.contains(&shape.as_str()) => {
                vec![self.on_hypothesis(Family::Routine, "destruct $H", head)]
            }
            (true, true, _) if is_induction => {
                vec![self.on_hypothesis(Family::Induction, "induction $H", head)]
            }
            (_, true, _) => vec![self.on_hypothesis(Family::Cases, "edestruct $H", head)],
            (true, _, Some(principle)) if lexer::is_name(principle) => {
                on_data(Family::Induction, &format!("induction $x using {principle}"))
            }
            (true, ..) if is_induction => on_data(Family::Induction, "induct $x"),
            (true, ..) => on_data(Family::Cases, "destruct $x"),
            (false, ..) => self.split_on(spanned(&self.tactic, argument), head),
        }
    }

    fn split_on(&self, term: &str, head: &str) -> Readings {
        let goal = self.goal.to_string();
        let mut own = self.general(Family::Cases, &format!("destruct {term} eqn:?"));
        if let Some(own) = own.as_mut().filter(|it| !it.slots.is_empty())
            && lexer::words(&goal).any(|it| it == head)
        {
            own.subterm = self.general(Family::Cases, term).map(|it| it.text.replace('$', "?"));
        }
        let branches = lexer::words(&goal).any(|it| ["match", "if"].contains(&it));
        let any = Move::new(Family::Cases, "destruct $t eqn:?").with_any("t", Sort::Subject);
        own.into_iter().chain(branches.then_some(any)).collect()
    }

    fn application(&self, argument: &[&str], is_open: bool, target: Option<&str>) -> Readings {
        let Some(head) = head_of(argument) else { return Vec::new() };
        let text = |name: &str| match target {
            Some(target) => format!("apply {name} in {target}"),
            // What the author supplied is left for unification to find.
            None if is_open || argument.contains(&"with") => format!("eapply {name}; eauto"),
            None => format!("apply {name}"),
        };
        let mut readings = Vec::from_iter(self.general(Family::Applying, &text(head)));
        if self.local(head).is_none() && target.is_none() {
            let any = Move::new(Family::Applying, &text("$L"));
            readings.push(any.with_any("L", Sort::Lemma(Purpose::Apply)));
        }
        readings
    }

    fn rewriting(&self, argument: &[&str], is_elsewhere: bool) -> Readings {
        let Some(head) = head_of(argument) else { return Vec::new() };
        let (arrow, purpose) = match argument.first() {
            Some(&"<") => ("<- ", Purpose::RewriteBack),
            _ => ("", Purpose::Rewrite),
        };
        let text = format!("rewrite {arrow}{head}{}", if is_elsewhere { " in *" } else { "" });
        let mut readings = Vec::from_iter(self.general(Family::Rewriting, &text));
        if self.local(head).is_none() {
            for own in &mut readings {
                own.repeats = matches!(argument, ["!" | "?", ..] | ["<" | "-", _, "!" | "?", ..]);
            }
            let any = Move::new(Family::Rewriting, &format!("rewrite {arrow}$L"));
            readings.extend((!is_elsewhere).then(|| any.with_any("L", Sort::Lemma(purpose))));
        }
        readings
    }

    fn unfolding(&self, argument: &[&str]) -> Readings {
        let name = head_of(argument).filter(|it| self.local(it).is_none());
        let own = name.map(|name| Move::new(Family::Unfolding, &format!("unfold {name} in *")));
        let any = Move::new(Family::Unfolding, "unfold $f in *").with_any("f", Sort::Definition);
        own.into_iter().chain([Move { repeats: true, ..any }]).collect()
    }
}
