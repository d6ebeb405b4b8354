//! A run of rewrites of one conclusion, laid out as a calculation.

use super::citing::Citation;
use crate::kernel::{Op, Term};

/// One rewrite, with the whole term that it leaves.
#[derive(Clone)]
pub(super) struct Link {
    pub(super) result: Term,
    pub(super) kind: LinkKind,
    pub(super) citations: Vec<Citation>,
    pub(super) step: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LinkKind {
    /// It replaces a proper part by an equal one.
    Inside,
    /// It leaves an equivalent conclusion, or an equation from which the old one follows.
    Whole,
}

/// Terms that are all equal: the first, and each other with the reason.
pub(super) struct Calculation {
    pub(super) first: Term,
    pub(super) rows: Vec<Link>,
}

impl Calculation {
    /// Takes routine steps together and mere computation with its neighbour, and leaves out detours.
    pub(super) fn new(first: Term, links: impl IntoIterator<Item = Link>) -> Self {
        let mut rows: Vec<Link> = Vec::new();
        for link in links {
            let is_routine = |it: &Link| it.citations.iter().all(Citation::is_routine);
            let belongs = |last: &&mut Link| {
                link.citations.is_empty()
                    || last.citations.is_empty()
                    || last.step == link.step
                        && (is_routine(last) && is_routine(&link)
                            || last.citations == link.citations)
            };
            match rows.last_mut().filter(belongs) {
                Some(last) => {
                    last.result = link.result;
                    last.citations.extend(link.citations);
                }
                None => rows.push(link),
            }
        }
        let mut direct: Vec<Link> = Vec::new();
        for row in rows {
            match direct.iter().position(|it| it.result == row.result) {
                _ if row.result == first => direct.clear(),
                Some(earlier) => direct.truncate(earlier + 1),
                None => direct.push(row),
            }
        }
        Self { first, rows: direct }
    }

    /// From the left side of an equation to the right. What the links do not do side by side, and
    /// the `closing` of what they leave, bridges the gap in the middle.
    pub(super) fn across(equation: &Term, links: &[Link], closing: Link) -> Option<Self> {
        let start = equation.as_op::<2>(Op::Eq)?;
        let (mut now, mut open) = (start.clone(), start.clone());
        // Where the sides of the open equation lie, within those of the first.
        let mut path = Vec::new();
        let mut done = [Vec::new(), Vec::new()];
        let mut rest = links;
        while let Some((link, later)) = rest.split_first() {
            if link.kind == LinkKind::Inside {
                let sides = link.result.as_op::<2>(Op::Eq)?;
                for side in (0..2).filter(|side| sides[*side] != open[*side]) {
                    now[side] = now[side].with_part(&path, &sides[side]).ok()?;
                    done[side].push(Link { result: now[side].clone(), ..link.clone() });
                }
                (open, rest) = (sides.clone(), later);
                continue;
            }
            // Whatever law led to an equation between parts, that is enough for the whole.
            let Some((index, sides, further)) =
                rest.iter().enumerate().find_map(|(index, link)| {
                    let sides = link.result.as_op::<2>(Op::Eq)?;
                    Some((index, sides, path_to(&open, sides)?))
                })
            else {
                break;
            };
            path.extend(further);
            (open, rest) = (sides.clone(), &rest[index + 1..]);
        }
        let [left, right] = done;
        let mut rows = Self::new(start[0].clone(), left).rows;
        if now[0] != now[1] {
            let cited = rest.iter().flat_map(|it| &it.citations).chain(&closing.citations);
            let citations = cited.cloned().collect();
            rows.push(Link { result: now[1].clone(), citations, ..closing });
        }
        let right = Self::new(start[1].clone(), right).rows;
        for (index, link) in right.iter().enumerate().rev() {
            let before = index.checked_sub(1).map_or(&start[1], |it| &right[it].result);
            rows.push(Link { result: before.clone(), ..link.clone() });
        }
        Some(Self::new(start[0].clone(), rows))
    }
}

/// Where `inner` lies in both of `outer`, if these differ nowhere else.
fn path_to(outer: &[Term; 2], inner: &[Term; 2]) -> Option<Vec<usize>> {
    let (mut path, [mut left, mut right]) = (Vec::new(), outer.each_ref());
    while [left, right] != inner.each_ref() {
        left.head().filter(|head| right.head().as_ref() == Some(head))?;
        let pairs = left.children().iter().zip(right.children()).enumerate();
        let mut differing = pairs.filter(|(_, (ours, theirs))| ours != theirs);
        let (Some((index, pair)), None) = (differing.next(), differing.next()) else { return None };
        path.push(index);
        (left, right) = pair;
    }
    Some(path)
}
