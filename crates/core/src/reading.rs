//! The two ways to read a strategy's texts, and going from one to the other with the same meaning.

use crate::{
    Code, Strategy, TypeName, TypeText, When,
    named_types::heading,
    variables::{Token, escape, in_text, tokens, unescape},
};
use std::{borrow::Cow, ops::Range, sync::Arc};

/// How the texts of a strategy's boxes and types are read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Reading {
    /// As in format 1: all goes to the prover as written, and `first(..)` and `subgoal(..)` are atoms.
    #[default]
    Literal,
    /// As in format 2: `?x` binds, `$x` uses and `$$` is a dollar sign. The prover's atoms called
    /// `first` and `subgoal` are written `\first(..)` and `\subgoal(..)`.
    Variables,
}

impl Strategy {
    /// Takes it into the reading with variables, and escapes what would else change its meaning.
    ///
    /// ```
    /// use proofwire_core::{Graph, Strategy};
    ///
    /// let mut literal = Strategy::new("main", Graph::default());
    /// literal.types.insert("cheap".into(), r#"first( "$x" )"#.into());
    /// let mut strategy = literal.clone();
    /// strategy.upgrade();
    /// assert_eq!(strategy.types["cheap"].as_str(), r#"\first( "$$x" )"#);
    /// assert_eq!(strategy.downgraded().as_deref(), Some(&literal));
    /// ```
    pub fn upgrade(&mut self) {
        if std::mem::replace(&mut self.reading, Reading::Variables) == Reading::Literal {
            let escaped_name = |name: &str| match looks_like_heading(name) {
                true => format!("\\{name}"),
                false => name.to_owned(),
            };
            self.rewrite(escaped_name, escaped_type, escape);
        }
    }

    /// It, or a copy, after [`Strategy::upgrade`].
    pub fn upgraded(&self) -> Cow<'_, Self> {
        let mut strategy = Cow::Borrowed(self);
        if self.reading == Reading::Literal {
            strategy.to_mut().upgrade();
        }
        strategy
    }

    /// The same strategy in the literal reading, if it uses nothing that format 1 lacks.
    pub fn downgraded(&self) -> Option<Cow<'_, Self>> {
        if self.has_later_keys() {
            return None;
        }
        if self.reading == Reading::Literal {
            return Some(Cow::Borrowed(self));
        }
        let wires = self.graphs().flat_map(|(_, graph)| &graph.wires).map(|wire| &wire.goal_type);
        let mut texts =
            self.graphs().flat_map(|(_, it)| it.boxes.values()).flat_map(|it| it.texts());
        let is_literal = self.types.keys().all(|name| heading(name.as_str()).is_none())
            && wires.chain(self.types.values()).all(|text| unescaped_type(text.as_str()).is_some())
            && texts.all(|text| in_text(text).is_empty());
        is_literal.then(|| {
            let mut literal = Self { reading: Reading::Literal, ..self.clone() };
            let unescaped_name = |name: &str| {
                name.strip_prefix('\\')
                    .filter(|it| looks_like_heading(it))
                    .unwrap_or(name)
                    .to_owned()
            };
            literal.rewrite(unescaped_name, |it| unescaped_type(it).unwrap_or_default(), unescape);
            Cow::Owned(literal)
        })
    }

    fn has_later_keys(&self) -> bool {
        let is_later = |code: &Code| {
            matches!(code, Code::Unbound | Code::Unused | Code::Arguments | Code::Misplaced)
        };
        self.tactics.values().any(|it| it.once || it.own_variables().next().is_some())
            || self.graphs().any(|(_, graph)| {
                graph.name.is_some()
                    || graph.boxes.values().any(|it| it.has_control() || it.source.is_some())
                    || graph
                        .wires
                        .iter()
                        .any(|it| it.when != When::Ordinary || it.intended.iter().any(is_later))
                    || graph
                        .boxes
                        .values()
                        .any(|it| !it.call_args.is_empty() || it.intended.iter().any(is_later))
            })
    }

    fn rewrite(
        &mut self,
        type_name: impl Fn(&str) -> String,
        goal_type: impl Fn(&str) -> String,
        text: impl Fn(&str) -> String,
    ) {
        let rewritten = |(name, text): (&TypeName, &TypeText)| {
            (type_name(name.as_str()).into(), goal_type(text.as_str()).into())
        };
        self.types = self.types.iter().map(rewritten).collect();
        for graph in self.tactics.values_mut().flat_map(|tactic| &mut tactic.graphs) {
            crate::Graph::rewrite(graph, &goal_type, &text);
        }
    }
}

impl crate::Graph {
    /// Rewrites each wire's type and each box's texts. A graph in which nothing changes stays shared.
    pub(crate) fn rewrite(
        graph: &mut Arc<Self>,
        goal_type: impl Fn(&str) -> String,
        text: impl Fn(&str) -> String,
    ) {
        for index in 0..graph.wires.len() {
            let new = goal_type(graph.wires[index].goal_type.as_str());
            if new != graph.wires[index].goal_type.as_str() {
                Arc::make_mut(graph).wires[index].goal_type = new.into();
            }
        }
        for index in 0..graph.boxes.len() {
            if graph.boxes[index].texts().any(|old| text(old) != *old) {
                for old in Arc::make_mut(graph).boxes[index].texts_mut() {
                    *old = text(old);
                }
            }
        }
    }
}

fn looks_like_heading(name: &str) -> bool {
    heading(name.trim_start_matches('\\')).is_some()
}

/// `text` with each range, in order, replaced.
pub(crate) fn edited<S: AsRef<str>>(
    text: &str,
    edits: impl IntoIterator<Item = (Range<usize>, S)>,
) -> String {
    let (mut result, mut copied) = (String::new(), 0);
    for (range, replacement) in edits {
        result += &text[copied..range.start];
        result += replacement.as_ref();
        copied = range.end;
    }
    result + &text[copied..]
}

pub(crate) fn needs_no_escape(goal_type: &str) -> bool {
    escaped_type(goal_type) == goal_type
}

fn escaped_type(text: &str) -> String {
    let mut edits = Vec::new();
    for token in tokens(text) {
        match token {
            Token::Keyword(start) => edits.push((start..start, "\\")),
            Token::Quoted(piece) | Token::Bare(piece) => {
                for (offset, _) in piece.text.match_indices('$') {
                    let range = piece.source(offset..offset + 1);
                    edits.push((range.start..range.start, &text[range]));
                }
            }
        }
    }
    edited(text, edits)
}

/// `None` for a type that the literal reading cannot say.
fn unescaped_type(text: &str) -> Option<String> {
    let mut edits = Vec::new();
    for token in tokens(text) {
        match token {
            Token::Keyword(start) if text[..start].ends_with('\\') => {
                edits.push((start - 1..start, ""))
            }
            Token::Keyword(_) => return None,
            Token::Bare(piece) if piece.text.len() > 1 && piece.text.starts_with('?') => {
                return None;
            }
            Token::Quoted(piece) | Token::Bare(piece) => {
                if !in_text(&piece.text).is_empty() {
                    return None;
                }
                for (offset, _) in piece.text.match_indices("$$") {
                    edits.push((piece.source(offset..offset + 1), ""));
                }
            }
        }
    }
    Some(edited(text, edits))
}
