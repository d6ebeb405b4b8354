//! The boxes that can be added, for the palette and for typing on the canvas.

use crate::{
    document::{Document, NewBox},
    ui::picker::{Row, matching},
};
use proofwire_core::{NodeKind, Strategy, TacticName, prover::Vocabulary};

pub(super) const IDENTITY_HELP: &str =
    "Hands a goal on unchanged, so that the types of its output wires route it";

pub(crate) fn offers(document: &Document, vocabulary: &Vocabulary) -> Vec<Row<NewBox>> {
    let structure = [
        Row::new("identity", IDENTITY_HELP, NewBox::Kind(NodeKind::Identity)),
        Row::new("new graph tactic", "An empty graph tactic, to draw inside", NewBox::EmptyTactic),
    ];
    let nested = document.strategy().tactics.keys().zip(document.arities()).map(
        |(name, (inputs, outputs))| {
            Row::new(
                name,
                format!("A graph tactic of this strategy: {inputs} in, {outputs} out"),
                NewBox::Kind(NodeKind::Nested(name.clone())),
            )
        },
    );
    structure.into_iter().chain(tactics(vocabulary)).chain(nested).collect()
}

fn tactics(vocabulary: &Vocabulary) -> impl Iterator<Item = Row<NewBox>> {
    vocabulary
        .tactics
        .iter()
        .map(|entry| Row::new(&entry.name, &entry.help, NewBox::Kind(atomic(&entry.name, ""))))
}

fn atomic(tactic: &str, argument: &str) -> NodeKind {
    NodeKind::Atomic {
        tactic: tactic.to_owned(),
        args: Some(argument.trim())
            .filter(|text| !text.is_empty())
            .map(str::to_owned)
            .into_iter()
            .collect(),
    }
}

/// Typed text as a box: a known tactic and its argument, or else all of it as the tactic.
pub(super) fn as_typed(text: &str, vocabulary: &Vocabulary) -> Option<Row<NewBox>> {
    let text = text.trim();
    let is_known = |name: &str| vocabulary.tactics.iter().any(|entry| entry.name == name);
    match text.split_once(' ') {
        _ if text.is_empty() || is_known(text) => None,
        Some((tactic, argument)) if is_known(tactic) => Some(Row::new(
            text,
            format!("{tactic}, with an argument"),
            NewBox::Kind(atomic(tactic, argument)),
        )),
        _ => Some(Row::new(text, "A tactic written just so", NewBox::Kind(atomic(text, "")))),
    }
}

/// Text as typed comes after the titles that it is a part of, and before matches in mere help.
pub(super) fn with_typed<T>(
    mut rows: Vec<Row<T>>,
    query: &str,
    typed: Option<Row<T>>,
) -> Vec<Row<T>> {
    let query = query.trim().to_lowercase();
    if let Some(typed) = typed.filter(|typed| rows.iter().all(|row| row.title != typed.title)) {
        rows.insert(
            rows.iter().take_while(|row| row.title.to_lowercase().contains(&query)).count(),
            typed,
        );
    }
    rows
}

/// The prover's tactics that match, and the text as typed, each with its arguments.
pub(crate) fn tactic_choices(
    vocabulary: &Vocabulary,
    query: &str,
) -> Vec<Row<(String, Vec<String>)>> {
    let rows = with_typed(matching(query, tactics(vocabulary)), query, as_typed(query, vocabulary));
    let call = |row: Row<NewBox>| {
        let NewBox::Kind(NodeKind::Atomic { tactic, args }) = row.value.clone() else {
            return None;
        };
        Some(row.map(|_| (tactic, args)))
    };
    rows.into_iter().filter_map(call).collect()
}

pub(crate) fn tactic_summary(strategy: &Strategy, name: &TacticName) -> String {
    let Some(tactic) = strategy.tactics.get(name) else {
        return format!("The graph tactic {name} is not defined");
    };
    let graphs = if tactic.graphs.len() == 1 {
        "one graph".to_owned()
    } else {
        format!("{} graphs, chosen by {}", tactic.graphs.len(), tactic.choice)
    };
    let names: Vec<_> = tactic.graphs.iter().filter_map(|it| it.name.as_deref()).collect();
    let names = if names.is_empty() { String::new() } else { format!(" ({})", names.join(", ")) };
    match strategy.uses(name) {
        0 | 1 => format!("A graph tactic with {graphs}{names}"),
        uses => format!("A graph tactic with {graphs}{names}, shared by {uses} boxes"),
    }
}
