//! Taking out of a finished script each tactic that it can do without.

use crate::layout::{Node, Work};

/// Each tactic costs a replay of the whole, so a longer script is left as it is.
const MAX_TACTICS: usize = 60;

/// Offers ever shorter scripts, until no tactic can go from the last that was accepted, or until
/// `is_proof` no longer answers.
pub(crate) fn shorten(nodes: &[Node], mut is_proof: impl FnMut(&[Node]) -> Option<bool>) {
    if places(nodes).len() > MAX_TACTICS {
        return;
    }
    let mut best = nodes.to_vec();
    // It goes round from the last tactic to the first, until it has tried all that are left in vain.
    let (mut next, mut in_vain) = (0, 0);
    loop {
        let places = places(&best);
        if in_vain >= places.len() {
            break;
        }
        next = (next + places.len() - 1) % places.len();
        in_vain += 1;
        for candidate in without(&best, places[next]) {
            match is_proof(&candidate) {
                Some(true) => {
                    (best, in_vain) = (candidate, 0);
                    break;
                }
                Some(false) => {}
                None => return,
            }
        }
    }
}

fn tactics(node: &Node) -> &[String] {
    if let Work::Tactics(tactics) = &node.work { tactics } else { &[] }
}

/// For each tactic, its node and its place there.
fn places(nodes: &[Node]) -> Vec<(usize, usize)> {
    let each = nodes.iter().enumerate();
    each.flat_map(|(index, node)| (0..tactics(node).len()).map(move |it| (index, it))).collect()
}

/// The ways to leave a tactic out. For one that splits its goal, the proof of each part may do alone.
fn without(nodes: &[Node], (index, place): (usize, usize)) -> Vec<Vec<Node>> {
    let (mut kept, subgoals) = (tactics(&nodes[index]).to_vec(), nodes[index].subgoals);
    kept.remove(place);
    let is_last = place == kept.len();
    let node = |subgoals| [Node { work: Work::Tactics(kept.clone()), subgoals }];
    if !is_last {
        return vec![[&nodes[..index], &node(subgoals), &nodes[index + 1..]].concat()];
    }
    let (mut ways, mut start, after) = (Vec::new(), index + 1, end_of_tree(nodes, index));
    while start < after {
        let end = end_of_tree(nodes, start);
        ways.push([&nodes[..index], &node(1), &nodes[start..end], &nodes[after..]].concat());
        start = end;
    }
    ways
}

fn end_of_tree(nodes: &[Node], root: usize) -> usize {
    let (mut end, mut wanted) = (root, 1);
    while wanted > 0 && end < nodes.len() {
        wanted = wanted + nodes[end].subgoals - 1;
        end += 1;
    }
    end
}
