//! What is known of Coq's own tactics, by their first words.

/// Each leaves exactly one goal.
const REWORDING: &str = "assert_fails assert_succeeds cbn cbv change change_no_check clear clearbody \
    compute constr_eq constr_eq_nounivs constr_eq_strict exfalso fold generalize has_evar hnf idtac \
    intro intros is_cofix is_const is_constructor is_evar is_fix is_ground is_ind is_proj is_var lazy \
    move pattern pose red remember rename revert set simpl subst symmetry unfold unify vm_compute";
/// Each fails or closes its goal.
const CLOSING: &str = "assumption discriminate easy eassumption exact congruence contradiction lia lra \
    nia now nra reflexivity ring tauto";
/// Each closes its goal or leaves it.
const SEARCHING: &str = "auto eauto trivial";
/// Each may leave several goals, but has only one success and leaves no existential variable.
const BRANCHING: &str = "absurd apply assert autorewrite autounfold case case_eq cut decide decompose \
    dependent destruct elim elimtype enough exists f_equal firstorder induction injection intuition \
    inversion inversion_clear left replace rewrite right simplify_eq specialize split transitivity";
/// Each may have several successes, but leaves no existential variable.
const BACKTRACKING: &str = "abstract constructor exactly_once time timeout typeclasses";
const EXISTENTIAL: &str = "eapply eassert ecase econstructor edestruct eelim eenough eexists einduction \
    einjection eintros eleft epose eremember erewrite eright eset esplit etransitivity evar open_constr \
    refine uconstr unshelve";
const ON_ALL_GOALS: &str =
    "[ cycle exactly_once guard only revgoals shelve_unifiable swap timeout unshelve";
const QUOTATIONS: &str = "constr ident integer ipattern open_constr reference string uconstr";

/// How many goals a tactic leaves of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goals {
    /// It never succeeds.
    Fails,
    None,
    One,
    AtMostOne,
    Many,
}

impl Goals {
    pub(crate) fn then(self, next: Self) -> Self {
        match (self, next) {
            (Self::Fails | Self::None, _) => self,
            (Self::One, _) => next,
            (_, Self::Fails | Self::None) => Self::None,
            (Self::AtMostOne, Self::One | Self::AtMostOne) => Self::AtMostOne,
            _ => Self::Many,
        }
    }

    pub(crate) fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Fails, either) | (either, Self::Fails) => either,
            _ if self == other => self,
            (Self::Many, _) | (_, Self::Many) => Self::Many,
            _ => Self::AtMostOne,
        }
    }

    pub(crate) fn leaves_none(self) -> bool {
        matches!(self, Self::Fails | Self::None)
    }
}

fn is_in(lists: &[&str], word: &str) -> bool {
    let head = if word.starts_with('[') { "[" } else { super::standard::short(word) };
    lists.iter().any(|list| list.split(' ').any(|it| it == head))
}

/// `items` are the tactic's words and bracketed parts.
pub(crate) fn goals_left(items: &[&str]) -> Goals {
    let head = items[0];
    let has_a_pattern = |item: &&str| item.starts_with(['[', '(', '%', '-', '<']);
    match head {
        "fail" => Goals::Fails,
        // An introduction pattern can split a goal.
        "intros" if items.iter().any(has_a_pattern) => Goals::Many,
        "pose" if items.contains(&"as") => Goals::Many,
        _ if is_in(&[REWORDING], head) => Goals::One,
        _ if is_in(&[CLOSING], head) => Goals::None,
        _ if is_in(&[SEARCHING], head) => Goals::AtMostOne,
        _ => Goals::Many,
    }
}

/// Unless a tactic among its arguments has more.
pub(crate) fn succeeds_once(head: &str) -> bool {
    head == "fail" || is_in(&[REWORDING, CLOSING, SEARCHING, BRANCHING], head)
}

pub(crate) fn only_tests(head: &str) -> bool {
    matches!(head, "assert_fails" | "assert_succeeds")
}

pub(crate) fn leaves_no_existentials(head: &str) -> bool {
    succeeds_once(head) || is_in(&[BACKTRACKING], head)
}

pub(crate) fn makes_existentials(word: &str) -> bool {
    !word.starts_with('[') && is_in(&[EXISTENTIAL], word)
}

pub(crate) fn sees_all_goals(head: &str) -> bool {
    is_in(&[ON_ALL_GOALS], head)
}

pub(crate) fn is_quotation(word: &str) -> bool {
    is_in(&[QUOTATIONS], word)
}

pub(crate) fn is_coqs_own(head: &str) -> bool {
    leaves_no_existentials(head) || makes_existentials(head)
}
