//! The types of a strategy that only say yes or no of a goal.

use super::{Effects, Role, Variables, in_text, in_type};
use crate::{GoalType, Reading, Strategy, TypeExpr, TypeText, validate::type_texts};

/// Tells those types from the ones that hand something on, which no tool may drop, reorder or repeat.
pub struct Predicates {
    reading: Reading,
    effects: Effects,
    used: Variables,
}

impl Predicates {
    pub fn of(strategy: &Strategy) -> Self {
        let in_types = type_texts(strategy).flat_map(|(_, text)| in_type(text.as_str()));
        let nodes = strategy.graphs().flat_map(|(_, graph)| graph.boxes.values());
        let found = in_types.chain(nodes.flat_map(|node| node.texts()).flat_map(|it| in_text(it)));
        let used = found.filter(|it| it.role == Role::Uses).map(|it| it.name).collect();
        Self { reading: strategy.reading, effects: Effects::new(strategy), used }
    }

    /// Whether it uses no variable, counts no subgoals, and binds nothing that the strategy uses.
    pub fn includes(&mut self, text: &TypeText) -> bool {
        let effect = self.effects.of_text(text);
        !effect.has_uses && !effect.counts_subgoals && effect.may_bind.is_disjoint(&self.used)
    }

    /// The predicate, if it is one and the literal reading can say it.
    pub fn get(&mut self, text: &TypeText) -> Option<GoalType> {
        let parsed = TypeExpr::parse(text.as_str(), self.reading).ok()?;
        let has_parameters = |(name, args): &(&str, &[String])| {
            !args.is_empty() && self.effects.definitions.defines(name, args)
        };
        let is_sayable = !parsed.atoms().iter().any(has_parameters);
        GoalType::from_expr(parsed).filter(|_| is_sayable && self.includes(text))
    }

    /// `text`, for only the goals that also satisfy `predicate`.
    pub fn narrowed(&mut self, text: &TypeText, predicate: &GoalType) -> TypeText {
        self.effects.in_turn(text, &TypeExpr::from(predicate).text(self.reading))
    }
}
