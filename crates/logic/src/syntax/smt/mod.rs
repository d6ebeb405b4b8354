//! SMT-LIB scripts, and their dialect TIP: what is asked, and what is in scope for it.

mod declarations;
mod operators;
mod terms;

pub(crate) use operators::unless_declared;

use super::{
    Read,
    ast::Declaration,
    fault,
    sexp::{self, Sexp},
};
use declarations::{COMMANDS, claim, declaration};
use proofwire_core::did_you_mean;

const SCOPING: [&str; 6] =
    ["check-sat", "check-sat-assuming", "push", "pop", "reset", "reset-assertions"];
/// These only talk to a solver, as does every command that starts with `get-`.
const PASSED_OVER: [&str; 6] = ["set-logic", "set-info", "set-option", "echo", "eval", "exit"];

/// Each scope reads its declarations anew, so this bounds how many are read a second time.
const MAX_REPEATED: usize = 200_000;

/// Declarations are known by their positions.
#[derive(Default)]
pub(crate) struct Script {
    pub(crate) declarations: Vec<Declaration>,
    pub(crate) scopes: Vec<Scope>,
}

pub(crate) struct Scope {
    /// Where it ends.
    pub(crate) at: usize,
    pub(crate) visible: Vec<usize>,
    pub(crate) question: Question,
}

pub(crate) enum Question {
    /// The theorems among the visible declarations, as TIP states them.
    Stated,
    /// Whether what each of these assertions denies follows. They are not among the visible.
    Denied(Vec<usize>),
    /// Whether the assertions, none of which is negated, contradict each other.
    Contradiction,
}

/// A declaration that is in scope.
struct Entry {
    declaration: usize,
    /// How many pushes were open when it was made.
    level: u64,
    is_negated: bool,
}

#[derive(Default)]
struct Reader {
    script: Script,
    stack: Vec<Entry>,
    level: u64,
    /// A script that says `prove` has no use for `check-sat`.
    states_theorems: bool,
    has_global_declarations: bool,
    /// In all scopes together.
    visible: usize,
}

pub(crate) fn parse(text: &str) -> Read<Script> {
    let commands = sexp::parse(text)?;
    let is_theorem = |it: &Sexp<'_>| it.after("prove").or(it.after("assert-not")).is_some();
    let states_theorems = commands.iter().any(is_theorem);
    let mut reader = Reader { states_theorems, ..Reader::default() };
    for command in commands.iter().take_while(|it| states_theorems || it.after("exit").is_none()) {
        reader.command(command)?;
    }
    reader.finish(text.trim_end().len())
}

fn is_negation(term: &Sexp<'_>) -> bool {
    match term.list("").unwrap_or_default() {
        [head, inner, ..] if head.word() == Some("!") => is_negation(inner),
        [head, _, inner] if matches!(head.word(), Some("par" | "let")) => is_negation(inner),
        [head, _] => head.spells("not"),
        _ => false,
    }
}

impl Reader {
    fn command(&mut self, command: &Sexp<'_>) -> Read<()> {
        let Some((head, rest)) = command.list("a command in brackets")?.split_first() else {
            return command.expected("a command");
        };
        let (at, word) = (command.at, head.name()?.text);
        match (word.as_str(), rest) {
            (word, _) if COMMANDS.contains(&word) => {
                let is_negated = word == "assert" && rest.iter().any(is_negation);
                self.add(declaration(at, word, rest)?, is_negated);
            }
            ("check-sat" | "check-sat-assuming", _) if self.states_theorems => {}
            ("check-sat", _) => self.check(at)?,
            ("check-sat-assuming", [assumptions]) => {
                let outside = self.stack.len();
                for term in assumptions.list("a list of assumptions")? {
                    self.add(Declaration::Axiom(claim(None, term)?), is_negation(term));
                }
                self.check(at)?;
                self.stack.truncate(outside);
            }
            ("push", _) => self.level += levels(rest)?,
            ("pop", _) => {
                let Some(level) = self.level.checked_sub(levels(rest)?) else {
                    return fault(at, "this pops more levels than were pushed");
                };
                self.return_to(at, level, |entry, _| entry.level <= level)?;
            }
            ("reset", _) => {
                self.return_to(at, 0, |_, _| false)?;
                self.has_global_declarations = false;
            }
            ("reset-assertions", _) => {
                let are_global = self.has_global_declarations;
                self.return_to(at, 0, |_, declared| are_global && !declared.is_claim())?;
            }
            ("set-option", [option, value])
                if matches!(option.word(), Some(":global-declarations" | ":global-decls")) =>
            {
                self.has_global_declarations = value.spells("true");
            }
            (word, _) if PASSED_OVER.contains(&word) || word.starts_with("get-") => {}
            ("check-sat-assuming", _) => return command.expected("one list of assumptions"),
            (other, _) => {
                let hint =
                    did_you_mean(other, COMMANDS.into_iter().chain(SCOPING).chain(PASSED_OVER));
                return fault(head.at, format!("unknown command `{other}`{hint}"));
            }
        }
        Ok(())
    }

    fn add(&mut self, declaration: Declaration, is_negated: bool) {
        let is_global = self.has_global_declarations && !declaration.is_claim();
        let level = if is_global { 0 } else { self.level };
        self.stack.push(Entry { declaration: self.script.declarations.len(), level, is_negated });
        self.script.declarations.push(declaration);
    }

    /// The last negated assertion is the goal. Goals with the same assertions share a scope.
    fn check(&mut self, at: usize) -> Read<()> {
        let goal = self.stack.iter().rfind(|it| it.is_negated).map(|it| it.declaration);
        let all = self.stack.iter().map(|it| it.declaration);
        let visible: Vec<_> = all.filter(|it| Some(*it) != goal).collect();
        match (goal, self.script.scopes.last_mut()) {
            (Some(goal), Some(Scope { visible: same, question: Question::Denied(goals), .. }))
                if *same == visible =>
            {
                goals.push(goal);
                Ok(())
            }
            (Some(goal), _) => self.ask(at, visible, Question::Denied(vec![goal])),
            (None, _) => self.ask(at, visible, Question::Contradiction),
        }
    }

    /// Stated theorems are asked as they go out of scope, with all that is in scope by then.
    fn return_to(
        &mut self,
        at: usize,
        level: u64,
        stays: impl Fn(&Entry, &Declaration) -> bool,
    ) -> Read<()> {
        let declarations = &self.script.declarations;
        let stays = |entry: &Entry| stays(entry, &declarations[entry.declaration]);
        let is_theorem =
            |it: &Entry| matches!(declarations[it.declaration], Declaration::Theorem(_));
        let ends_theorem = self.stack.iter().any(|it| is_theorem(it) && !stays(it));
        let visible = self.stack.iter().filter(|it| !(is_theorem(it) && stays(it)));
        let visible = visible.map(|it| it.declaration).collect();
        self.stack.retain(stays);
        self.level = level;
        if ends_theorem { self.ask(at, visible, Question::Stated) } else { Ok(()) }
    }

    fn ask(&mut self, at: usize, visible: Vec<usize>, question: Question) -> Read<()> {
        self.visible += visible.len();
        if self.visible > self.script.declarations.len() + MAX_REPEATED {
            let message =
                format!("the scopes so far repeat more than the limit of {MAX_REPEATED} commands");
            return fault(at, message);
        }
        self.script.scopes.push(Scope { at, visible, question });
        Ok(())
    }

    fn finish(mut self, at: usize) -> Read<Script> {
        if self.states_theorems {
            self.return_to(at, 0, |_, _| false)?;
        } else if self.script.scopes.is_empty() && self.stack.iter().any(|it| it.is_negated) {
            self.check(at)?;
        } else if self.script.scopes.is_empty() {
            let visible = self.stack.iter().map(|it| it.declaration).collect();
            self.ask(at, visible, Question::Stated)?;
        }
        Ok(self.script)
    }
}

fn levels(arguments: &[Sexp<'_>]) -> Read<u64> {
    let Some(count) = arguments.first() else { return Ok(1) };
    match count.word().and_then(|word| word.parse::<u32>().ok()) {
        Some(count) => Ok(count.into()),
        None => count.expected("a number of levels"),
    }
}
