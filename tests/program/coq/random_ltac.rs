//! Seeded random Ltac, and goals for it.

use fastrand::Rng;

const PLAIN: [&str; 17] = [
    "intro",
    "intro",
    "intros",
    "intros",
    "split",
    "split",
    "left",
    "right",
    "assumption",
    "assumption",
    "constructor",
    "reflexivity",
    "simpl",
    "auto",
    "idtac",
    "fail",
    "exfalso",
];
const EXISTENTIAL: [&str; 6] =
    ["eexists", "eexists", "econstructor", "eassumption", "eassumption", "eapply link"];
const ON_A_HYPOTHESIS: [&str; 6] =
    ["destruct @", "apply @", "exact @", "clear @", "inversion @", "revert @"];
const ON_A_TERM: [&str; 4] = ["is_var @", "destruct @", "exists @", "has_evar @"];
/// `@` is a hypothesis and `#` a term.
const GOAL_PATTERNS: [&str; 11] = [
    "@ : _ |- _",
    "@ : _ /\\ _ |- _",
    "@ : _ \\/ _ |- _",
    "[ @ : ?# -> _, _ : ?# |- _ ]",
    "@ : ?# |- ?#",
    "|- ?# /\\ _",
    "|- context [ S ?# ]",
    "|- P ?#",
    "|- ?#",
    "|- forall _, _",
    "_",
];
const TERM_PATTERNS: [&str; 5] = ["?# /\\ _", "_ \\/ ?#", "S ?#", "context [ P ?# ]", "_"];

pub(super) const PREAMBLE: &str = "Parameters (A B C : Prop) (P Q : nat -> Prop).
Axiom link : forall n, P n -> Q n -> C.";

pub(super) fn goal(random: &mut Rng) -> String {
    fn formula(random: &mut Rng, depth: usize) -> String {
        let atoms = ["A", "A", "B", "C", "True", "P 0", "P 1", "Q 1", "1 + 0 = 1"];
        if depth == 0 || random.u8(..5) == 0 {
            return random.choice(atoms).unwrap().into();
        }
        match random.choice(["/\\", "/\\", "\\/", "->", "exists"]).unwrap() {
            "exists" => {
                format!("(exists n, P n /\\ {})", random.choice(["Q n", "n = 1", "A"]).unwrap())
            }
            operator => format!(
                "({} {operator} {})",
                formula(random, depth - 1),
                formula(random, depth - 1)
            ),
        }
    }
    let premises: String = (0..random.usize(1..5)).map(|_| formula(random, 1) + " -> ").collect();
    premises + &formula(random, 2)
}

#[derive(Clone, Default)]
struct Scope {
    hypotheses: Vec<String>,
    terms: Vec<String>,
    tactics: Vec<String>,
}

pub(super) struct Author {
    random: Rng,
    has_existentials: bool,
}

impl Author {
    /// Defines `name`, and the two tactics that it may call.
    pub(super) fn definitions(seed: u64, name: &str) -> String {
        let mut author =
            Self { random: Rng::with_seed(seed), has_existentials: seed.is_multiple_of(2) };
        let helper = author.tactic(2, &Scope::default());
        let given = Scope { tactics: vec!["finish".into()], ..Scope::default() };
        let with = author.tactic(2, &given);
        let scope = Scope {
            tactics: vec![format!("{name}_helper"), format!("{name}_with ltac:(idtac; %)")],
            ..Scope::default()
        };
        let (start, main) = (
            author.pick(&["intros; ", "intros; ", "intros; repeat split; ", ""]),
            author.tactic(3, &scope),
        );
        format!(
            "Ltac {name}_helper := {helper}.\nLtac {name}_with finish := {with}.\nLtac {name} := {start}{main}.\n"
        )
    }

    fn pick(&mut self, choices: &[impl ToString]) -> String {
        self.random.choice(choices).unwrap().to_string()
    }

    fn leaf(&mut self, scope: &Scope) -> String {
        match self.random.u8(..14) {
            0..=3 if !scope.hypotheses.is_empty() => {
                self.pick(&ON_A_HYPOTHESIS).replace('@', &self.pick(&scope.hypotheses))
            }
            4..=5 if !scope.terms.is_empty() => {
                self.pick(&ON_A_TERM).replace('@', &self.pick(&scope.terms))
            }
            6..=7 if !scope.tactics.is_empty() => {
                let argument = self.tactic(1, &Scope { tactics: Vec::new(), ..scope.clone() });
                self.pick(&scope.tactics).replace('%', &argument)
            }
            8..=10 if self.has_existentials => self.pick(&EXISTENTIAL),
            11 if self.random.u8(..3) == 0 => self.pick(&["fail 1", "fail 1", "fail 2"]),
            _ => self.pick(&PLAIN),
        }
    }

    fn rules(&mut self, patterns: &[&str], depth: usize, scope: &Scope) -> String {
        let mut rules = String::new();
        for _ in 0..self.random.usize(1..4) {
            let (pattern, mut inner) = (self.pick(patterns), scope.clone());
            let (hypothesis, term) = (self.pick(&["H", "K"]), self.pick(&["x", "y"]));
            inner.hypotheses.extend(pattern.contains('@').then(|| hypothesis.clone()));
            inner.terms.extend(pattern.contains('#').then(|| term.clone()));
            let pattern = pattern.replace('@', &hypothesis).replace('#', &term);
            rules += &format!(" | {pattern} => {}", self.tactic(depth, &inner));
        }
        rules
    }

    fn tactic(&mut self, depth: usize, scope: &Scope) -> String {
        let Some(depth) = depth.checked_sub(1).filter(|_| self.random.u8(..8) > 0) else {
            return self.leaf(scope);
        };
        let keyword = self.pick(&["match", "match", "lazymatch", "multimatch"]);
        let shape = match self.random.u8(..20) {
            0..=3 => {
                let subject = self.pick(&["goal", "goal", "reverse goal"]);
                let repeat = self.pick(&["", "", "repeat "]);
                return format!(
                    "({repeat}{keyword} {subject} with{} end)",
                    self.rules(&GOAL_PATTERNS, depth, scope)
                );
            }
            4 if !scope.terms.is_empty() => {
                return format!(
                    "{keyword} {} with{} end",
                    self.pick(&scope.terms),
                    self.rules(&TERM_PATTERNS, depth, scope)
                );
            }
            5 if !scope.hypotheses.is_empty() => {
                let inner = Scope { terms: vec!["x".into()], ..scope.clone() };
                return format!(
                    "(let x := type of {} in {})",
                    self.pick(&scope.hypotheses),
                    self.tactic(depth, &inner)
                );
            }
            6 => {
                let inner = Scope { hypotheses: vec!["H".into()], ..scope.clone() };
                return format!("(let H := fresh in intro H; {})", self.tactic(depth, &inner));
            }
            7..=10 => self.pick(&["(%; %)", "(%; %; %)", "(%; %; %; %)"]),
            _ => self.pick(&[
                "(%; [ % | % ])",
                "(%; [ % | % .. ])",
                "(split; [ % | % ])",
                "(% || %)",
                "(% + %)",
                "(% + %)",
                "first [ % | % | % ]",
                "first [ % | % ]",
                "solve [ % | % ]",
                "(try %)",
                "(try %)",
                "(repeat %)",
                "(do 2 %)",
                "(progress %)",
                "(once %)",
                "(tryif % then % else %)",
            ]),
        };
        let mut parts = shape.split('%');
        let mut text = parts.next().unwrap().to_owned();
        for part in parts {
            text += &self.tactic(depth, scope);
            text += part;
        }
        text
    }
}
