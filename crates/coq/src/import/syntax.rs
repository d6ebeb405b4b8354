//! Ltac's control structure as a tree. Whatever has none is kept as a stretch of the text.

use crate::lexer;
use std::ops::Range;

/// In bytes of the text that was parsed.
pub(super) type Span = Range<usize>;

#[derive(Clone, Debug)]
pub(super) struct Tactic {
    pub(super) form: Form,
    /// Without the parentheses around it.
    pub(super) span: Span,
}

#[derive(Clone, Debug)]
pub(super) enum Form {
    /// `a; b; c`
    Then(Vec<Tactic>),
    Dispatch(Box<Dispatch>),
    Plus(Box<[Tactic; 2]>),
    /// `a || b`
    OrElse(Box<[Tactic; 2]>),
    First(Vec<Tactic>),
    Solve(Vec<Tactic>),
    Prefixed(Prefix, Box<Tactic>),
    TryIf(Box<[Tactic; 3]>),
    Match(Match),
    Let(Let),
    Fun(Vec<String>, Box<Tactic>),
    Atom(Atom),
}

/// `first; [ a | b .. | c ]`. A branch may be left empty.
#[derive(Clone, Debug)]
pub(super) struct Dispatch {
    pub(super) first: Tactic,
    pub(super) branches: Vec<Option<Tactic>>,
    /// The branch that has the `..`
    pub(super) repeated: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Prefix {
    Try,
    Repeat,
    Progress,
    Once,
    /// With its count, a number or a variable.
    Do(String),
}

#[derive(Clone, Debug)]
pub(super) struct Match {
    pub(super) kind: MatchKind,
    pub(super) subject: Subject,
    pub(super) rules: Vec<Rule>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum MatchKind {
    Once,
    Lazy,
    Multi,
}

#[derive(Clone, Debug)]
pub(super) enum Subject {
    Goal,
    ReverseGoal,
    Term(Box<Tactic>),
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub(super) pattern: Span,
    pub(super) body: Tactic,
}

#[derive(Clone, Debug)]
pub(super) struct Let {
    pub(super) is_recursive: bool,
    pub(super) bindings: Vec<Binding>,
    pub(super) body: Box<Tactic>,
}

/// `name x y := value`, in a `let` or an `Ltac` sentence. A `fun` that is all of the value adds its parameters.
#[derive(Clone, Debug)]
pub(super) struct Binding {
    pub(super) name: String,
    pub(super) params: Vec<String>,
    pub(super) value: Tactic,
    pub(super) span: Span,
}

/// One of Coq's tactics, a notation, a call or a value.
#[derive(Clone, Debug)]
pub(super) struct Atom {
    /// Its words, symbols and bracketed parts, up to any tactic that it ends in.
    pub(super) items: Vec<Span>,
    /// As in `now t` and `rewrite H by t`.
    pub(super) last_argument: Option<Box<Tactic>>,
    /// What each `ltac:( … )` among the items holds.
    pub(super) quoted: Vec<Tactic>,
}

impl MatchKind {
    pub(super) fn keyword(self) -> &'static str {
        match self {
            Self::Once => "match",
            Self::Lazy => "lazymatch",
            Self::Multi => "multimatch",
        }
    }
}

impl Atom {
    pub(super) fn texts<'a>(&self, text: &'a str) -> Vec<&'a str> {
        self.items.iter().map(|item| &text[item.clone()]).collect()
    }
}

impl Tactic {
    pub(super) fn text(&self, text: &str) -> String {
        lexer::one_line(&text[self.span.clone()])
    }

    /// Those directly within it.
    pub(super) fn parts(&self) -> Vec<&Self> {
        match &self.form {
            Form::Then(parts) | Form::First(parts) | Form::Solve(parts) => parts.iter().collect(),
            Form::Dispatch(it) => {
                [&it.first].into_iter().chain(it.branches.iter().flatten()).collect()
            }
            Form::Plus(pair) | Form::OrElse(pair) => pair.iter().collect(),
            Form::TryIf(three) => three.iter().collect(),
            Form::Prefixed(_, inner) | Form::Fun(_, inner) => vec![inner],
            Form::Match(it) => {
                let subject =
                    if let Subject::Term(term) = &it.subject { Some(&**term) } else { None };
                subject.into_iter().chain(it.rules.iter().map(|rule| &rule.body)).collect()
            }
            Form::Let(it) => it.bindings.iter().map(|it| &it.value).chain([&*it.body]).collect(),
            Form::Atom(atom) => {
                atom.last_argument.as_deref().into_iter().chain(&atom.quoted).collect()
            }
        }
    }

    /// Whether it, or anything within it, passes a test.
    pub(super) fn has(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.has(test))
    }

    /// The text with parentheses around every part, which Coq can read in only one way.
    pub(super) fn spelt_out(&self, text: &str) -> String {
        let part = |tactic: &Self| format!("( {} )", tactic.spelt_out(text));
        // In parentheses a bare name would be a call.
        let value = |tactic: &Self| match tactic.form {
            Form::Atom(_) if lexer::is_name(&tactic.text(text)) => tactic.text(text),
            _ => part(tactic),
        };
        let list =
            |parts: &[Self], between| parts.iter().map(part).collect::<Vec<_>>().join(between);
        match &self.form {
            Form::Then(parts) => list(parts, "; "),
            Form::Dispatch(it) => {
                let branch = |(index, branch): (usize, &Option<Self>)| {
                    let dots = if it.repeated == Some(index) { " .." } else { "" };
                    branch.as_ref().map(part).unwrap_or_default() + dots
                };
                let branches: Vec<_> = it.branches.iter().enumerate().map(branch).collect();
                format!("{}; [ {} ]", part(&it.first), branches.join(" | "))
            }
            Form::Plus(pair) => list(&pair[..], " + "),
            Form::OrElse(pair) => list(&pair[..], " || "),
            Form::First(parts) => format!("first [ {} ]", list(parts, " | ")),
            Form::Solve(parts) => format!("solve [ {} ]", list(parts, " | ")),
            Form::Prefixed(prefix, inner) => match prefix {
                Prefix::Try => format!("try {}", part(inner)),
                Prefix::Repeat => format!("repeat {}", part(inner)),
                Prefix::Progress => format!("progress {}", part(inner)),
                Prefix::Once => format!("once {}", part(inner)),
                Prefix::Do(count) => format!("do {count} {}", part(inner)),
            },
            Form::TryIf(it) => {
                format!("tryif {} then {} else {}", part(&it[0]), part(&it[1]), part(&it[2]))
            }
            Form::Match(it) => {
                let subject = match &it.subject {
                    Subject::Goal => "goal".to_owned(),
                    Subject::ReverseGoal => "reverse goal".to_owned(),
                    Subject::Term(term) => value(term),
                };
                let rule = |rule: &Rule| {
                    let pattern = lexer::one_line(&text[rule.pattern.clone()]);
                    format!("| {pattern} => {} ", part(&rule.body))
                };
                let rules: String = it.rules.iter().map(rule).collect();
                format!("{} {subject} with {rules}end", it.kind.keyword())
            }
            Form::Let(it) => {
                let binding = |it: &Binding| {
                    format!("{} {} := {}", it.name, it.params.join(" "), value(&it.value))
                };
                let bindings: Vec<_> = it.bindings.iter().map(binding).collect();
                let rec = if it.is_recursive { "rec " } else { "" };
                format!("let {rec}{} in {}", bindings.join(" with "), part(&it.body))
            }
            Form::Fun(params, body) => format!("fun {} => {}", params.join(" "), part(body)),
            Form::Atom(atom) => {
                let (mut spelt, mut copied) = (String::new(), self.span.start);
                for quoted in &atom.quoted {
                    spelt += &format!("{} {} ", &text[copied..quoted.span.start], value(quoted));
                    copied = quoted.span.end;
                }
                lexer::one_line(&(spelt + &text[copied..self.span.end]))
            }
        }
    }
}
