//! Putting words and formulas together.

use proofwire_core::prose::Span;

#[derive(Clone, Default)]
pub(super) struct Phrase(pub(super) Vec<Span>);

impl Phrase {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn then(mut self, more: impl Into<Self>) -> Self {
        for span in more.into().0 {
            match (self.0.last_mut(), span) {
                (Some(Span::Words(before)), Span::Words(words)) => before.push_str(&words),
                (_, span) => self.0.push(span),
            }
        }
        self
    }

    /// `a`, `a and b`, `a, b and c`.
    pub(super) fn list(items: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        let items: Vec<_> = items.into_iter().collect();
        let count = items.len();
        items.into_iter().enumerate().fold(Self::default(), |list, (index, item)| match index {
            0 => item.into(),
            _ if index + 1 == count => list.then(" and ").then(item),
            _ => list.then(", ").then(item),
        })
    }

    /// The phrase between two others, or nothing if it is empty.
    pub(super) fn between(self, before: &str, after: &str) -> Self {
        if self.is_empty() { self } else { Self::from(before).then(self).then(after) }
    }

    pub(super) fn capitalised(mut self) -> Self {
        if let Some(Span::Words(words)) = self.0.first_mut()
            && let Some(initial) = words.get_mut(..1)
        {
            initial.make_ascii_uppercase();
        }
        self
    }
}

impl From<&str> for Phrase {
    fn from(words: &str) -> Self {
        Self(Vec::from_iter((!words.is_empty()).then(|| Span::Words(words.to_owned()))))
    }
}

impl From<Span> for Phrase {
    fn from(span: Span) -> Self {
        Self(vec![span])
    }
}

/// Joins words, formulas and phrases.
macro_rules! phrase {
    ($($part:expr),* $(,)?) => { $crate::prose::wording::Phrase::default()$(.then($part))* };
}
pub(super) use phrase;
