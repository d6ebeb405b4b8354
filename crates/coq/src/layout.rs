//! A tree of tactics as text with bullets.

use super::{
    lexer,
    ltac::{bracketed, operand},
};

const WIDTH: usize = 80;
/// Indentation stops growing here, so that a deep proof stays of a readable size.
const MAX_INDENT: usize = 40;

/// One goal of a proof. A list of these is a tree in preorder.
#[derive(Clone)]
pub(crate) struct Node {
    pub(crate) work: Work,
    pub(crate) subgoals: usize,
}

#[derive(Clone)]
pub(crate) enum Work {
    /// Tactics one after another, each for its first success.
    Tactics(Vec<String>),
    /// A later success, which Coq reaches by backtracking only if the rest is in the same sentence.
    Backtracking(String),
    /// The goal, which has this conclusion, is left.
    Open(String),
    /// Work on another goal solved it.
    Unified,
}

#[derive(Default, PartialEq, Eq)]
pub(crate) struct Listing {
    lines: Vec<String>,
    /// Where a continuation of the last line would start.
    indent: usize,
}

impl Listing {
    /// Sentences as they are, one a line.
    pub(crate) fn plain(sentences: Vec<String>) -> Self {
        Self { lines: sentences, indent: 0 }
    }

    /// `taken` are the bullets that the surrounding proof uses.
    pub(crate) fn bulleted(nodes: &[Node], taken: &[&str]) -> Self {
        let all = (1..).flat_map(|length| ["-", "+", "*"].map(|it| it.repeat(length)));
        let mut unused = all.filter(|bullet| !taken.contains(&bullet.as_str()));
        let (mut listing, mut bullets) = (Self::default(), Vec::<String>::new());
        // For each goal to come: how many bullets it lies under, and whether it begins the last.
        let mut pending = vec![(0_usize, false)];
        // The tactics since the last branching, which may be merged.
        let mut in_a_row = Vec::new();
        let mut nodes = nodes.iter();
        while let (Some(node), Some((level, is_item))) = (nodes.next(), pending.pop()) {
            if is_item && !matches!(node.work, Work::Unified) {
                bullets.extend(unused.by_ref().take(level.saturating_sub(bullets.len())));
                let indent: usize = bullets[..level - 1].iter().map(|it| it.len() + 1).sum();
                listing.begin_item(indent.min(MAX_INDENT), &bullets[level - 1]);
            }
            if let Work::Tactics(tactics) = &node.work {
                in_a_row.extend(tactics.iter().cloned());
            }
            if node.subgoals != 1 || !matches!(node.work, Work::Tactics(_)) {
                for tactic in merged(&std::mem::take(&mut in_a_row)) {
                    listing.push(&tactic);
                }
            }
            match &node.work {
                Work::Backtracking(_) => {
                    listing.push(&chained(node, &mut nodes));
                    continue;
                }
                Work::Open(conclusion) => {
                    listing.push("admit");
                    listing.write(&lexer::comment(conclusion));
                }
                Work::Tactics(_) | Work::Unified => {}
            }
            let is_split = node.subgoals > 1;
            pending.extend(std::iter::repeat_n(
                (level + usize::from(is_split), is_split),
                node.subgoals,
            ));
        }
        listing
    }

    /// The whole tree as one sentence, within which Coq may backtrack across goals.
    pub(crate) fn single(nodes: &[Node]) -> Self {
        let mut listing = Self::default();
        if let Some((root, rest)) = nodes.split_first() {
            listing.push(&chained(root, &mut rest.iter()));
        }
        listing
    }

    pub(crate) fn braced(mut self) -> Self {
        let braced = format!("{{ {} }}", self.lines.join("\n  "));
        self.lines = braced.lines().map(str::to_owned).collect();
        self
    }

    pub(crate) fn text(&self, margin: &str) -> String {
        self.lines.iter().map(|line| format!("{margin}{line}\n")).collect()
    }

    fn begin_item(&mut self, indent: usize, bullet: &str) {
        self.lines.push(format!("{:indent$}{bullet}", ""));
        self.indent = indent + bullet.len() + 1;
    }

    fn push(&mut self, tactic: &str) {
        // Anything else might read as a command, a bullet or a goal selector.
        let is_safe = tactic.starts_with(|c: char| c.is_lowercase() || c == '(')
            && !tactic.starts_with("infoH")
            || tactic.starts_with("Init.")
            || tactic.starts_with("Lia.");
        let sentence = format!("{}.", if is_safe { tactic.to_owned() } else { bracketed(tactic) });
        self.write(&sentence);
    }

    fn write(&mut self, text: &str) {
        match self.lines.last_mut() {
            Some(line) if line.len() < self.indent || line.len() + text.len() < WIDTH - 2 => {
                *line += &format!(" {text}")
            }
            _ => self.lines.push(format!("{}{text}", " ".repeat(self.indent))),
        }
    }
}

/// `revert b. revert a.` is `revert a b.`
fn merged(tactics: &[String]) -> Vec<String> {
    let reverted = |tactic: &str| {
        tactic
            .strip_prefix("revert ")
            .filter(|it| it.split(' ').all(|it| lexer::is_name(it) && it != "dependent"))
            .map(str::to_owned)
    };
    let mut merged = Vec::<String>::new();
    for tactic in tactics {
        match (reverted(tactic), merged.last().and_then(|it| reverted(it))) {
            (Some(later), Some(earlier)) => {
                merged.pop();
                merged.push(format!("revert {later} {earlier}"));
            }
            _ => merged.push(tactic.clone()),
        }
    }
    merged
}

/// A node and its subtree, which is next in `rest`, as one tactic.
fn chained<'a>(root: &'a Node, rest: &mut impl Iterator<Item = &'a Node>) -> String {
    let mut text = String::new();
    // For each open bracket, how many more branches it takes.
    let mut open = Vec::<usize>::new();
    let mut next = Some(root);
    while let Some(node) = next {
        text += &match &node.work {
            Work::Tactics(tactics) if !tactics.is_empty() => {
                tactics.iter().map(|it| operand(it)).collect::<Vec<_>>().join("; ")
            }
            Work::Backtracking(tactic) => operand(tactic),
            Work::Open(_) => "admit".into(),
            Work::Tactics(_) | Work::Unified => "idtac".into(),
        };
        if node.subgoals > 0 {
            text += "; [ ";
            open.push(node.subgoals - 1);
        } else {
            while open.pop_if(|more| *more == 0).is_some() {
                text += " ]";
            }
            let Some(more) = open.last_mut() else { break };
            *more -= 1;
            text += " | ";
        }
        next = rest.next();
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bullets_nest_and_avoid_those_taken() {
        let node = |tactic: &str, subgoals| Node {
            work: Work::Tactics(vec![tactic.to_owned()]),
            subgoals,
        };
        let nodes = [
            node("intros", 1),
            node("split", 2),
            node("case n", 2),
            node("Auto", 0),
            Node { work: Work::Open("n = 0".into()), subgoals: 0 },
            Node { work: Work::Backtracking("mine".into()), subgoals: 2 },
            node("easy", 0),
            node("auto", 0),
        ];
        assert_eq!(
            Listing::bulleted(&nodes, &["+"]).text(""),
            "intros. split.\n- case n.\n  * (Auto).\n  * admit. (* n = 0 *)\n- mine; [ easy | auto ].\n"
        );
    }
}
