//! Combinator expressions, such as `start THEN REPEAT[more] (a OR b)`.

use super::{
    Combinator, TransformError, combine, combine::calling, free_tactic_name, import, repeat,
};
use crate::{
    Choice, Graph, GraphTactic, Strategy, TacticName, did_you_mean, variables::run_arguments,
};
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

const MAX_DEPTH: usize = 100;

/// From the loosest to the tightest; all group to the left.
const LEVELS: [&[Combinator]; 3] = [
    &[Combinator::Or, Combinator::OrElse, Combinator::OrWires],
    &[Combinator::Then],
    &[Combinator::Tensor],
];

/// Evaluates an expression over the graph tactics of `sources`. A name means the first source's
/// graph tactic of that name; failing that, the main one of the source with that label.
///
/// ```
/// # mod sample { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/prover.rs")); }
/// # use sample::{paying};
/// use proofwire_core::{transform::compose, validate};
///
/// let sources = [("coins".to_owned(), paying())];
/// assert_eq!(validate(&compose("coins ORELSE paying", &sources)?), []);
/// assert!(compose("coins THEN", &sources).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn compose(
    expression: &str,
    sources: &[(String, Strategy)],
) -> Result<Strategy, TransformError> {
    let mut strategy = Strategy::new("composed", Graph::default());
    strategy.tactics.clear();
    let mut names = IndexMap::new();
    let mut labels = Vec::new();
    for (label, source) in sources {
        let renames = import(&mut strategy, source);
        for name in source.tactics.keys() {
            names.entry(name.to_string()).or_insert_with(|| renames.tactic(name));
        }
        labels.push((label.clone(), renames.tactic(&source.main)));
    }
    for (label, main) in labels {
        names.entry(label).or_insert(main);
    }

    let mut parser =
        Parser { text: expression, rest: expression, names: &names, strategy: &mut strategy };
    let graph = parser.level(0, 0)?;
    if !parser.rest.trim().is_empty() {
        return Err(parser.error("expected THEN, TENSOR, OR', OR, ORELSE or the end"));
    }
    strategy.main = free_tactic_name(&strategy, "composed");
    strategy.tactics.shift_insert(0, strategy.main.clone(), GraphTactic::new(Choice::Or, [graph]));
    keep_reachable(&mut strategy);
    Ok(strategy)
}

fn keep_reachable(strategy: &mut Strategy) {
    let mut reached = FxHashSet::default();
    let mut pending = vec![&strategy.main];
    let passed = run_arguments(strategy);
    while let Some(name) = pending.pop() {
        if let Some(tactic) = strategy.tactics.get(name)
            && reached.insert(name.clone())
        {
            pending.extend(tactic.graphs.iter().flat_map(|graph| graph.callees()));
            let own = passed.iter().filter(|it| it.graph.tactic == *name);
            pending.extend(
                own.filter_map(|it| Some(strategy.tactics.get_key_value(it.name.as_str())?.0)),
            );
        }
    }
    strategy.tactics.retain(|name, _| reached.contains(name));
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    names: &'a IndexMap<String, TacticName>,
    strategy: &'a mut Strategy,
}

impl<'a> Parser<'a> {
    fn error(&self, message: &str) -> TransformError {
        let offset = self.text[..self.text.len() - self.rest.trim_start().len()].chars().count();
        TransformError::Syntax { message: message.to_owned(), offset }
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn peek_word(&self) -> &'a str {
        let rest = self.rest.trim_start();
        rest.split(|c: char| c.is_whitespace() || "()[]\"".contains(c)).next().unwrap_or(rest)
    }

    /// Everything up to `close`, which does not count inside a JSON string.
    fn until(&mut self, close: char) -> Result<&'a str, TransformError> {
        let (mut quoted, mut escaped) = (false, false);
        let end = self.rest.find(|c| {
            let found = c == close && !quoted;
            (quoted, escaped) = (quoted != (c == '"' && !escaped), c == '\\' && !escaped);
            found
        });
        let end =
            end.ok_or_else(|| self.error(&format!("no closing `{close}` for what starts")))?;
        let inside = &self.rest[..end];
        self.rest = &self.rest[end + 1..];
        Ok(inside)
    }

    fn level(&mut self, level: usize, depth: usize) -> Result<Graph, TransformError> {
        let Some(combinators) = LEVELS.get(level) else { return self.operand(depth) };
        let mut left = self.level(level + 1, depth)?;
        while let Some(&combinator) =
            combinators.iter().find(|each| each.to_string() == self.peek_word())
        {
            self.eat(self.peek_word());
            let right = self.level(level + 1, depth)?;
            left = combine(self.strategy, combinator, &left, &right)?;
        }
        Ok(left)
    }

    fn operand(&mut self, depth: usize) -> Result<Graph, TransformError> {
        if depth > MAX_DEPTH {
            return Err(self.error(&format!("nesting passes the limit of {MAX_DEPTH}")));
        }
        if self.eat("(") {
            let inner = self.level(0, depth + 1)?;
            return if self.eat(")") { Ok(inner) } else { Err(self.error("expected `)`")) };
        }
        if self.eat("\"") {
            let name = self.until('"')?;
            return self.named(name);
        }
        match self.peek_word() {
            "" => Err(self.error("expected a graph tactic's name")),
            "REPEAT" => {
                if !(self.eat("REPEAT") && self.eat("[")) {
                    return Err(self.error("expected `[`, a goal type and `]` after REPEAT"));
                }
                let looped = self.until(']')?.trim().into();
                let body = self.operand(depth + 1)?;
                repeat(self.strategy, &looped, &body)
            }
            name => {
                self.eat(name);
                self.named(name)
            }
        }
    }

    /// A lone graph is used as it is. Anything else keeps its behaviour only inside a box.
    fn named(&self, word: &str) -> Result<Graph, TransformError> {
        let found =
            self.names.get(word).and_then(|name| Some((name, self.strategy.tactics.get(name)?)));
        match found.map(|(name, tactic)| (name, tactic, tactic.graphs.as_slice())) {
            Some((_, tactic, _)) if !tactic.params.is_empty() => Err(TransformError::Undefined(
                format!("`{word}` has parameters, for which an expression cannot give arguments"),
            )),
            Some((_, tactic, [only]))
                if !only.has_own_orders() && !tactic.once && tactic.locals.is_empty() =>
            {
                Ok(Graph::clone(only))
            }
            Some((name, _, [first, ..])) => Ok(calling(self.strategy, name, first)),
            _ => {
                let hint = did_you_mean(word, self.names.keys().map(String::as_str));
                Err(TransformError::Unknown(format!(
                    "none of the strategies has a graph tactic `{word}`{hint}"
                )))
            }
        }
    }
}
