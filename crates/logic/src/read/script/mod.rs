//! From the scopes of an SMT-LIB script to contexts, in which each assertion has found its part:
//! a definition, an axiom, a premise or the goal.

mod cases;
mod constants;
mod definitions;
mod rows;

use super::{at, declare_all};
use crate::{
    goal::Sequent,
    kernel::{Checked, Kind, Op, Term},
    syntax::{
        Read,
        ast::Declaration,
        smt::{Question, Scope, Script},
    },
    terms::{implies_all, not},
    testing::{Evaluator, Tested, USUAL_SAMPLES},
    theory::{Conjecture, Consistency, Context, Fact},
};
use constants::Constants;
use proofwire_core::{Interrupt, fresh_name};
use rustc_hash::FxHashSet;

pub(crate) fn read_script(script: &Script, default_name: &str) -> Read<Vec<Context>> {
    let mut contexts = Vec::new();
    let mut names = FxHashSet::default();
    for scope in &script.scopes {
        let mut context = read_scope(script, scope, default_name)?;
        for Conjecture { name, .. } in &mut context.conjectures {
            *name = fresh_name(name, |it| names.contains(it));
            names.insert(name.clone());
        }
        contexts.push(context);
    }
    Ok(contexts)
}

fn read_scope(script: &Script, scope: &Scope, default_name: &str) -> Read<Context> {
    let visible = scope.visible.iter().map(|index| &script.declarations[*index]);
    let mut context = declare_all(visible, default_name)?;
    match &scope.question {
        Question::Stated => {}
        Question::Contradiction => {
            let statement = Term::truth(false);
            context.conjectures.push(Conjecture { name: default_name.to_owned(), statement });
        }
        Question::Denied(assertions) => {
            for index in assertions {
                let Declaration::Axiom(claim) = &script.declarations[*index] else { continue };
                let denial = context.statement(claim)?;
                let statement = match denial.as_op(Op::Not) {
                    Some([denied]) => denied.clone(),
                    None => at(claim.statement.at, not(&denial))?,
                };
                let name = claim.name.as_ref().map_or(default_name, |it| &it.text).to_owned();
                context.conjectures.push(Conjecture { name, statement });
            }
        }
    }
    at(scope.at, context.define_asserted_functions())?;
    match &scope.question {
        Question::Stated => context.test_axioms(),
        question => at(scope.at, context.make_premises(question))?,
    }
    Ok(context)
}

impl Context {
    /// Beside a `prove`, assertions are meant as truths. They are believed if testing bears them out.
    fn test_axioms(&mut self) {
        let mut evaluator = Evaluator::new(self);
        let passes = |axiom: &Fact| {
            let goal = Sequent::new(Vec::new(), axiom.statement().clone());
            evaluator.test(&goal, USUAL_SAMPLES, &Interrupt::default()) == Tested::Plausible
        };
        if !self.axioms.iter().all(passes) {
            self.consistency = Consistency::Doubtful;
        }
    }

    /// Moves what is asserted of particular values into each goal, where a counterexample has to
    /// meet it. The constants that name those values become variables, and so allow induction.
    fn make_premises(&mut self, question: &Question) -> Checked<()> {
        let mut constants = Constants::of(self)?;
        let mut premises = Vec::new();
        for axiom in std::mem::take(&mut self.axioms) {
            let statement = constants.exposed(axiom.statement())?;
            let is_law = statement.under_foralls().0 > 0
                && !constants.has_datatype_constant(&statement)
                && !matches!(question, Question::Contradiction);
            if is_law || is_polymorphic(&statement) {
                constants.pin(&statement);
                self.axioms.push(axiom);
            } else {
                premises.push(statement);
            }
        }
        if !self.axioms.is_empty() {
            self.consistency = Consistency::Doubtful;
            premises.extend(self.false_instance());
        }
        for Conjecture { statement, .. } in &mut self.conjectures {
            let whole = implies_all(&premises, &constants.exposed(statement)?)?;
            *statement = constants.as_variables(&whole)?;
        }
        constants.undeclare(&mut self.signature);
        Ok(())
    }

    /// An instance of an axiom that the definitions contradict. No search would think of it.
    fn false_instance(&self) -> Option<Term> {
        let mut evaluator = Evaluator::new(self);
        self.axioms.iter().filter(|it| !is_polymorphic(it.statement())).find_map(|axiom| {
            let (_, body) = axiom.statement().opened_foralls();
            let goal = Sequent::new(Vec::new(), body.clone());
            let found = evaluator.counterexample(&goal, USUAL_SAMPLES, &Interrupt::default())?;
            let (vars, values): (Vec<_>, Vec<_>) = found.into_iter().unzip();
            body.substitute(&vars, &values).ok()
        })
    }
}

/// An axiom holds at every type, which a premise cannot say.
fn is_polymorphic(statement: &Term) -> bool {
    statement.subterms().any(|term| match term.kind() {
        Kind::Bind(_, var, _) => !var.ty().is_ground(),
        _ => !term.ty().is_ground(),
    })
}
