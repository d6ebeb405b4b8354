//! A search, summed up so that it can be read.
//!
//! Its first row is the path that won. A node is one tactic, with the moves that only led the goal
//! there, or a chain of the same tactic, or a whole call of a graph tactic. What was tried in vain
//! before it is one node below. A node that is opened has its contents in rows of their own.

use proofwire_core::eval::Move;
use proofwire_runner::{StepKind, Trace};
use rustc_hash::FxHashMap;
use std::{collections::VecDeque, ops::Range};

/// Calls on the best path open by themselves while it has fewer nodes than this.
const ROOM: usize = 14;
const LONGEST_LINK: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Move,
    /// The same box this many times over.
    Chain(usize),
    Call,
    /// This many branches that came to nothing.
    DeadEnds(usize),
}

/// Names a node that opens, however the rest is arranged.
pub(super) type Key = (Kind, usize);

pub(super) struct Node {
    pub(super) parent: Option<usize>,
    pub(super) kind: Kind,
    /// The step that it is named after, and the one that a click goes to.
    pub(super) step: usize,
    pub(super) last: usize,
    /// The first step in it in which a tactic answered.
    pub(super) first_tactic: Option<usize>,
    /// How many steps it stands for, with the branches that failed inside.
    pub(super) moves: usize,
    pub(super) is_open: bool,
    pub(super) is_on_path: bool,
}

#[derive(Default)]
pub(super) struct Summary {
    pub(super) nodes: Vec<Node>,
    /// For each step, the innermost node that stands for it.
    owners: Vec<Option<usize>>,
}

/// A run of steps, each of which follows from the one before, that is yet to be made a row.
struct Row {
    steps: Vec<usize>,
    parent: Option<usize>,
    is_on_path: bool,
    merges_chains: bool,
    /// Whether the alternatives to its first step are shown elsewhere.
    is_branch: bool,
}

/// The steps of a row that make one node, and the one among them that does the work.
struct Item {
    steps: Range<usize>,
    main: usize,
    kind: Kind,
}

struct Builder<'a> {
    trace: &'a Trace,
    chosen: &'a FxHashMap<Key, bool>,
    /// By step. The slot after the last step has the roots.
    children: Vec<Vec<usize>>,
    sizes: Vec<usize>,
    /// How far down the furthest step below each is, and that step.
    furthest: Vec<(usize, usize)>,
    rows: VecDeque<Row>,
    nodes_on_path: usize,
    summary: Summary,
}

impl Summary {
    /// `tip` ends the first row. `chosen` says which nodes the user has opened or closed.
    pub(super) fn of(trace: &Trace, tip: usize, chosen: &FxHashMap<Key, bool>) -> Self {
        let count = trace.steps().len();
        let mut builder = Builder {
            trace,
            chosen,
            children: vec![Vec::new(); count + 1],
            sizes: vec![1; count + 1],
            furthest: (0..=count).map(|step| (0, step)).collect(),
            rows: VecDeque::new(),
            nodes_on_path: 0,
            summary: Self { nodes: Vec::new(), owners: vec![None; count] },
        };
        for (number, step) in trace.steps().iter().enumerate().rev() {
            let (parent, (depth, end)) = (step.from.unwrap_or(count), builder.furthest[number]);
            builder.children[parent].push(number);
            builder.sizes[parent] += builder.sizes[number];
            builder.furthest[parent] = builder.furthest[parent].max((depth + 1, end));
        }
        let steps = builder.line(0, tip);
        builder.rows.push_back(Row {
            steps,
            parent: None,
            is_on_path: true,
            merges_chains: true,
            is_branch: false,
        });
        while let Some(row) = builder.rows.pop_front() {
            builder.add_row(&row);
        }
        let owners = &mut builder.summary.owners;
        for (number, step) in trace.steps().iter().enumerate() {
            owners[number] = owners[number].or(step.from.and_then(|it| owners[it]));
        }
        builder.summary
    }

    pub(super) fn steps(&self) -> usize {
        self.owners.len()
    }

    pub(super) fn owner(&self, step: usize) -> Option<usize> {
        *self.owners.get(step)?
    }
}

impl Node {
    pub(super) fn key(&self) -> Key {
        (self.kind, self.step)
    }
}

impl Builder<'_> {
    /// The steps that lead to `last`, from `first` on.
    fn line(&self, first: usize, last: usize) -> Vec<usize> {
        let mut steps: Vec<_> = self.trace.ancestry(last).take_while(|it| *it >= first).collect();
        steps.reverse();
        steps
    }

    fn kind_of(&self, step: usize) -> &StepKind {
        &self.trace.steps()[step].kind
    }

    /// The steps that were tried in place of one, oldest first.
    fn rivals(&self, step: usize) -> impl Iterator<Item = usize> {
        let parent = self.trace.steps()[step].from.unwrap_or(self.trace.steps().len());
        self.children[parent].iter().rev().copied().filter(move |it| *it != step)
    }

    fn items(&self, row: &Row) -> Vec<Item> {
        let (steps, mut items) = (&row.steps, Vec::<Item>::new());
        let (mut start, mut at) = (0, 0);
        while at < steps.len() {
            let (main, mut kind) = (at, Kind::Move);
            at += 1;
            match self.kind_of(steps[main]) {
                StepKind::Moved(Move::Enter) => {
                    let mut depth = 1;
                    while depth > 0 && at < steps.len() {
                        depth +=
                            usize::from(*self.kind_of(steps[at]) == StepKind::Moved(Move::Enter));
                        depth -=
                            usize::from(*self.kind_of(steps[at]) == StepKind::Moved(Move::Leave));
                        at += 1;
                    }
                    kind = Kind::Call;
                }
                StepKind::Moved(Move::Identity | Move::Route | Move::Failed | Move::Leave) => {
                    continue;
                }
                _ => {}
            }
            let box_of = |index: usize| {
                let step = &self.trace.steps()[steps[index]];
                step.through
                    .as_ref()
                    .filter(|_| matches!(step.kind, StepKind::Moved(Move::Tactic | Move::Enter)))
            };
            // A long call is too much to be one of several.
            let is_link = |kind, steps| kind != Kind::Call || steps <= LONGEST_LINK;
            match items.last_mut() {
                Some(last)
                    if row.merges_chains
                        && is_link(kind, at - main)
                        && is_link(last.kind, last.steps.end - last.main)
                        && box_of(main).is_some()
                        && box_of(last.main) == box_of(main) =>
                {
                    let length = if let Kind::Chain(length) = last.kind { length } else { 1 };
                    (last.kind, last.steps.end) = (Kind::Chain(length + 1), at);
                }
                _ => items.push(Item { steps: start..at, main, kind }),
            }
            start = at;
        }
        match items.last_mut() {
            Some(last) => last.steps.end = steps.len(),
            None if steps.is_empty() => {}
            None => {
                items.push(Item { steps: 0..steps.len(), main: steps.len() - 1, kind: Kind::Move })
            }
        }
        items
    }

    fn add(&mut self, node: Node, steps: &[usize]) -> usize {
        for step in steps {
            self.summary.owners[*step] = Some(self.summary.nodes.len());
        }
        self.summary.nodes.push(node);
        self.summary.nodes.len() - 1
    }

    fn add_row(&mut self, row: &Row) {
        let (items, mut parent, mut aside) = (self.items(row), row.parent, Vec::new());
        self.nodes_on_path += if row.is_on_path { items.len() } else { 0 };
        for Item { steps: range, main, kind } in items {
            let (steps, step) = (&row.steps[range.clone()], row.steps[main]);
            let within = &row.steps[main + 1..range.end];
            let failed_within: usize =
                within.iter().flat_map(|it| self.rivals(*it)).map(|it| self.sizes[it]).sum();
            let is_most =
                kind == Kind::Call && 3 * steps.len() > row.steps.len() && steps.len() > ROOM;
            let opens = row.is_on_path && is_most && self.nodes_on_path < ROOM;
            let is_open = self.chosen.get(&(kind, step)).copied().unwrap_or(opens);
            let node = Node {
                parent,
                kind,
                step,
                last: if kind == Kind::Move { step } else { steps[steps.len() - 1] },
                moves: range.end - main + failed_within,
                first_tactic: steps
                    .iter()
                    .copied()
                    .find(|it| *self.kind_of(*it) == StepKind::Moved(Move::Tactic)),
                is_open,
                is_on_path: row.is_on_path,
            };
            let number = self.add(node, steps);
            let first = range.start.max(usize::from(row.is_branch));
            let last = if kind == Kind::Move { range.end } else { main + 1 };
            let tried = row.steps[first.min(last)..last].iter().flat_map(|it| self.rivals(*it));
            aside.push((parent, tried.collect::<Vec<_>>()));
            if is_open {
                let is_call = kind == Kind::Call;
                self.rows.push_back(Row {
                    steps: row.steps[main + usize::from(is_call)..range.end].to_vec(),
                    parent: Some(number),
                    merges_chains: is_call,
                    is_branch: !is_call,
                    ..*row
                });
            }
            parent = Some(number);
        }
        if let Some(tip) = row.steps.last().filter(|_| row.parent.is_none() && row.is_on_path) {
            aside.push((parent, self.children[*tip].iter().rev().copied().collect()));
        }
        for (parent, branches) in aside {
            self.add_dead_ends(parent, &branches);
        }
    }

    fn add_dead_ends(&mut self, mut parent: Option<usize>, branches: &[usize]) {
        let Some(&step) = branches.first() else { return };
        let (kind, moves) =
            (Kind::DeadEnds(branches.len()), branches.iter().map(|it| self.sizes[*it]).sum());
        if moves > 1 {
            let is_open = self.chosen.get(&(kind, step)) == Some(&true);
            let last =
                branches.iter().map(|it| self.furthest[*it]).max().map_or(step, |(_, it)| it);
            let node = Node {
                parent,
                kind,
                step,
                last,
                first_tactic: None,
                moves,
                is_open,
                is_on_path: false,
            };
            parent = Some(self.add(node, branches));
            if !is_open {
                return;
            }
        }
        for &branch in branches {
            let steps = self.line(branch, self.furthest[branch].1);
            self.rows.push_back(Row {
                steps,
                parent,
                is_on_path: false,
                merges_chains: true,
                is_branch: true,
            });
        }
    }
}
