//! The atom `lemma`: the lemmas above a goal and in its libraries that can be used on it, best first.

mod ranking;

pub(crate) use ranking::Purpose;

use crate::{
    Attempt, CoqProver,
    ide::{Answer, Ide, StateId, attempt},
    lexer,
    ltac::Inexpressible,
    not_running,
    source::{Role, Source},
    successes::MARK,
    trial::{GoalKey, State},
};
use proofwire_core::{Interrupt, canonical, prover::Subject, variables::is_variable_name};
use ranking::{Fact, Goal};
use std::collections::{BTreeMap, HashMap, HashSet};

/// How many of the best are tried on the goal, and how many of those that work are offered.
const MAX_TRIED: usize = 32;
const MAX_OFFERED: usize = 8;
/// Nearly every lemma has some of these, so a search for them would list the whole library.
const LOGICAL: [&str; 8] = ["eq", "and", "or", "iff", "not", "ex", "True", "False"];
const PRINTING: [&str; 3] =
    ["Set Printing All.", "Set Printing Depth 100000.", "Set Printing Width 100000."];

pub(crate) type Offers = HashMap<(State, GoalKey, Purpose), Vec<String>>;

/// What Coq has said of the lemmas in scope. It holds for as long as the file adds only lemmas.
#[derive(Default)]
pub(crate) struct Catalogue {
    /// The state of the document when it was last used, and the piece there.
    used_at: Option<(StateId, usize)>,
    /// What `Search` has found for each symbol.
    by_symbol: HashMap<String, Vec<Fact>>,
    /// The file's latest lemmas, which an earlier search cannot have found.
    latest: HashMap<String, Option<Fact>>,
}

/// `None` for another atom.
pub(crate) fn purpose(atom: &str, args: &[String]) -> Option<Result<Purpose, Inexpressible>> {
    let found = match args {
        [variable, word] if variable.strip_prefix('?').is_some_and(is_variable_name) => {
            Purpose::ALL.into_iter().find(|it| it.word() == canonical(word))
        }
        _ => None,
    };
    let usage = "`lemma` takes a variable and `apply`, `rewrite` or `rewrite_back`, as in \
                 lemma(?L, apply)";
    (atom == "lemma").then(|| found.ok_or_else(|| Inexpressible(usage.into())))
}

impl CoqProver {
    pub(crate) fn lemmas_for(
        &mut self,
        at: Subject<'_, Self>,
        purpose: Purpose,
    ) -> Answer<Vec<String>> {
        let Attempt { trial, offers, .. } = self.working()?.0;
        let Some(state) = trial.last_with(*at.state, at.goal.key) else { return Ok(Vec::new()) };
        let question = (state, at.goal.key, purpose);
        if let Some(known) = offers.get(&question) {
            return Ok(known.clone());
        }
        let goal = Goal::read(&self.in_full(at)?);
        let mut probe = String::from("idtac");
        for name in self.ranked(&goal, purpose, at.interrupt)? {
            let test = purpose.test(&name);
            probe += &format!(r#"; try ( assert_succeeds ( {test} ) ; idtac "{MARK}{name}" )"#);
        }
        let (Attempt { trial, opening, offers, .. }, ide) = self.working()?;
        let probe = opening.place.runnable(&probe);
        let printed = trial.probe(ide, (state, at.goal.key), &probe, at.interrupt)?;
        let names = printed.iter().filter_map(|line| line.strip_prefix(MARK));
        let names: Vec<_> = names.take(MAX_OFFERED).map(|it| it.trim().to_owned()).collect();
        offers.insert(question, names.clone());
        Ok(names)
    }

    fn ranked(
        &mut self,
        goal: &Goal,
        purpose: Purpose,
        interrupt: &Interrupt,
    ) -> Answer<Vec<String>> {
        let Self { source, catalogue, attempt: Some(in_hand), document: Some(document), .. } = self
        else {
            return Err(not_running());
        };
        let (here, position) = (document.state(), document.position());
        let (ide, settled) = (&mut document.ide, last_change_of_scope(source, position));
        let is_valid = |(state, piece)| ide.holds(state) && (settled..=position).contains(&piece);
        if !catalogue.used_at.is_some_and(is_valid) {
            *catalogue = Catalogue::default();
        }
        catalogue.used_at = Some((here, position));

        let above = || source.lemmas.iter().filter(|it| it.proof.end() <= position);
        let latest = above().filter(|it| it.proof.opener >= settled && lexer::is_name(&it.name));
        let unread: Vec<_> = latest.filter(|it| !catalogue.latest.contains_key(&it.name)).collect();
        let unsought: Vec<_> =
            goal.whole.symbols().filter(|it| !catalogue.by_symbol.contains_key(*it)).collect();
        if !unread.is_empty() || !unsought.is_empty() {
            // Inside the proof, `Search` would list the goal's hypotheses too.
            let state = ide.run_all(in_hand.trial.leave(), &PRINTING, interrupt.into())?;
            for name in unread.into_iter().map(|it| &it.name) {
                let printed = ask(ide, state, &format!("Check @{name}."), interrupt)?;
                catalogue.latest.insert(name.clone(), printed.iter().find_map(|it| Fact::read(it)));
            }
            for symbol in unsought {
                catalogue.by_symbol.insert(symbol.into(), search(ide, state, symbol, interrupt)?);
            }
        }

        let found = goal.whole.symbols().flat_map(|symbol| &catalogue.by_symbol[symbol]);
        let all = found.chain(catalogue.latest.values().flatten());
        let by_name: BTreeMap<_, _> = all.map(|fact| (&fact.name, fact)).collect();
        let near: HashSet<_> = above().map(|it| it.name.as_str()).collect();
        let facts: Vec<_> = by_name.into_values().collect();
        let ranked = goal.rank(&facts, purpose, |name| near.contains(name));
        Ok(ranked.into_iter().take(MAX_TRIED).map(str::to_owned).collect())
    }
}

/// The piece from which on the file has, up to `position`, only lemmas and hints.
fn last_change_of_scope(source: &Source, position: usize) -> usize {
    let changes = |piece: &usize| match (source.role(*piece), source.keyword(*piece)) {
        (_, Some("Hint")) => false,
        (_, Some("Include" | "Hypothesis" | "Hypotheses" | "Variable" | "Variables")) => true,
        (Some(Role::Lemma | Role::Header | Role::Ending(_) | Role::Other), _) => false,
        _ => true,
    };
    (0..position).rfind(changes).map_or(0, |piece| piece + 1)
}

/// The lemmas that mention a function or a predicate. Types and constructors are too common to tell much.
fn search(ide: &mut Ide, at: StateId, symbol: &str, interrupt: &Interrupt) -> Answer<Vec<Fact>> {
    if symbol.rsplit('.').next().is_some_and(|it| LOGICAL.contains(&it)) {
        return Ok(Vec::new());
    }
    let about = ask(ide, at, &format!("About {symbol}."), interrupt)?.join("\n");
    let its_type = about.split("\n\n").next().unwrap_or_default();
    if !about.contains("Expands to:")
        || about.contains("Expands to: Constructor")
        || matches!(lexer::words(its_type).last(), Some("Set" | "Type"))
    {
        return Ok(Vec::new());
    }
    let printed = ask(ide, at, &format!("Search {symbol}."), interrupt)?;
    Ok(printed.iter().filter_map(|it| Fact::read(it)).collect())
}

/// Nothing if Coq refuses, as it does for a name that is out of scope.
fn ask(ide: &mut Ide, at: StateId, command: &str, interrupt: &Interrupt) -> Answer<Vec<String>> {
    Ok(attempt(ide.query(at, command, interrupt.into()))?.unwrap_or_default())
}
