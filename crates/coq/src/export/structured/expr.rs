//! Ltac as a tree that is built from a graph, and tidied as a person would write it.

use crate::{
    lexer,
    ltac::{
        known::{self, Goals},
        shape::succeeds_at_most_once,
    },
};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Expr {
    /// A box's text.
    Text(String),
    /// A call of a graph tactic, whose arguments end where it does.
    Call {
        text: String,
        closes: bool,
        is_once: bool,
    },
    /// With no part it is `idtac`.
    Then(Vec<Expr>),
    /// The last branch may be for all further goals.
    Dispatch {
        first: Box<Expr>,
        branches: Vec<Expr>,
        has_rest: bool,
    },
    First(Vec<Expr>),
    Plus(Vec<Expr>),
    Solve(Box<Expr>),
    Repeat(Box<Expr>),
    Progress(Box<Expr>),
    Once(Box<Expr>),
    TryIf(Box<[Expr; 3]>),
    Match {
        keyword: Keyword,
        subject: String,
        rules: Vec<(String, Expr)>,
    },
    Let {
        name: String,
        value: String,
        body: Box<Expr>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Keyword {
    Match,
    Lazymatch,
    Multimatch,
}

fn words(text: &str) -> Vec<&str> {
    lexer::tokens(text).map(|token| token.text).collect()
}

/// Whether a box's text is one of Coq's tactics, and so what its first word says.
fn is_plain(text: &str) -> bool {
    lexer::outside_brackets(text).all(|it| ![";", "+", "||", "by"].contains(&it.text))
        && !text.starts_with('(')
        && !text.is_empty()
}

impl Expr {
    pub(super) const IDLE: Self = Self::Then(Vec::new());

    pub(super) fn fail() -> Self {
        Self::Text("fail".into())
    }

    pub(super) fn then(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match part {
                Self::Then(more) => flat.extend(more),
                other => flat.push(other),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Then(flat) }
    }

    pub(super) fn first(attempt: Self, otherwise: Self) -> Self {
        match otherwise {
            Self::First(more) => Self::First([attempt].into_iter().chain(more).collect()),
            other => Self::First(vec![attempt, other]),
        }
    }

    pub(super) fn plus(mut parts: Vec<Self>) -> Self {
        match parts.len() {
            0 => Self::fail(),
            1 => parts.remove(0),
            _ => Self::Plus(parts),
        }
    }

    pub(super) fn solved(self) -> Self {
        if self.closes() { self } else { Self::Solve(Box::new(self)) }
    }

    fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Text(_) | Self::Call { .. } => Vec::new(),
            Self::Then(parts) | Self::First(parts) | Self::Plus(parts) => parts.iter().collect(),
            Self::Dispatch { first, branches, .. } => {
                [&**first].into_iter().chain(branches).collect()
            }
            Self::Solve(it) | Self::Repeat(it) | Self::Progress(it) | Self::Once(it) => vec![it],
            Self::Let { body, .. } => vec![body],
            Self::TryIf(three) => three.iter().collect(),
            Self::Match { rules, .. } => rules.iter().map(|rule| &rule.1).collect(),
        }
    }

    pub(super) fn goals(&self) -> Goals {
        match self {
            Self::Text(text) if is_plain(text) => known::goals_left(&words(text)),
            Self::Call { closes: true, .. } | Self::Solve(_) => Goals::None,
            Self::Then(parts) => parts.iter().fold(Goals::One, |all, it| all.then(it.goals())),
            Self::First(parts) => parts.iter().fold(Goals::Fails, |all, it| all.or(it.goals())),
            _ => Goals::Many,
        }
    }

    pub(super) fn closes(&self) -> bool {
        self.goals().leaves_none()
    }

    /// Whether it has a `fail` with a level, for which it matters what catches failures around it.
    pub(super) fn has_levels(&self) -> bool {
        let has_a_level =
            |pair: &[&str]| pair[0] == "fail" && pair[1].parse::<u32>().is_ok_and(|it| it > 0);
        matches!(self, Self::Text(text) if words(text).windows(2).any(has_a_level))
            || self.parts().into_iter().any(Self::has_levels)
    }

    fn is_single(&self) -> bool {
        match self {
            Self::Text(text) => {
                succeeds_at_most_once(text)
                    || is_plain(text) && known::succeeds_once(words(text)[0])
            }
            Self::Call { is_once, .. } => *is_once,
            Self::Once(_) | Self::Match { keyword: Keyword::Match, .. } => true,
            Self::Plus(_) | Self::Match { keyword: Keyword::Multimatch, .. } => false,
            other => other.parts().into_iter().all(Self::is_single),
        }
    }

    /// Only its first success. `are_goals_apart` says that no goal can make Coq go back on another.
    pub(super) fn once(self, are_goals_apart: bool) -> Self {
        let committed = self.committed(are_goals_apart);
        if committed.is_single() { committed } else { Self::Once(Box::new(committed)) }
    }

    /// With the same first success, and `match` for each `multimatch` that nothing can come back to.
    fn committed(self, are_goals_apart: bool) -> Self {
        let inner = |expr: Self| expr.committed(are_goals_apart);
        let last_of = |mut parts: Vec<Self>| {
            let last = parts.pop().map(inner);
            parts.into_iter().chain(last).collect()
        };
        match self {
            Self::Then(parts)
                if are_goals_apart
                    || parts.iter().rev().skip(1).all(|it| it.goals() != Goals::Many) =>
            {
                Self::Then(last_of(parts))
            }
            Self::First(parts) => Self::First(last_of(parts)),
            Self::Let { name, value, body } => {
                Self::Let { name, value, body: Box::new(inner(*body)) }
            }
            Self::TryIf(three) if are_goals_apart => {
                let [test, then, otherwise] = *three;
                Self::TryIf(Box::new([test, inner(then), inner(otherwise)]))
            }
            Self::Match { keyword, subject, rules } => {
                let keyword = if keyword == Keyword::Multimatch { Keyword::Match } else { keyword };
                let mut rules: Vec<_> =
                    rules.into_iter().map(|(lead, body)| (lead, inner(body))).collect();
                // The rules of a `match` that is all of the last, catch-all rule can join these.
                if let Some((
                    lead,
                    Self::Match { keyword: Keyword::Match, subject: own, rules: more },
                )) = rules.last()
                    && (keyword, lead.as_str(), own) == (Keyword::Match, "| _ =>", &subject)
                {
                    let more = more.clone();
                    rules.pop();
                    rules.extend(more);
                }
                Self::Match { keyword, subject, rules }
            }
            other => other,
        }
    }

    /// As the body of a rule, so that its failure ends the whole `multimatch`.
    pub(super) fn or_give_up(self) -> Self {
        let Self::Text(text) = &self else {
            return Self::Plus(vec![self, Self::Text("fail 1".into())]);
        };
        let mut words = text.splitn(3, ' ');
        match (words.next(), words.next().map(str::parse::<u32>), words.next()) {
            (Some("fail"), None, _) => Self::Text("fail 1".into()),
            (Some("fail"), Some(Ok(level)), message) => Self::Text(
                format!("fail {} {}", level.saturating_add(1), message.unwrap_or_default())
                    .trim()
                    .into(),
            ),
            _ => Self::Plus(vec![self, Self::Text("fail 1".into())]),
        }
    }
}
