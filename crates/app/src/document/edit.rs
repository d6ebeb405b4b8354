//! Every change that can be made to a strategy, as a value.

use super::{
    Outcome, Refusal, Sequel, boundary, boxes, fragment, hierarchy, types, variables, wiring,
};
use kurbo::{Point, Vec2};
use proofwire_core::{
    BoxId, Choice, Code, Dot, GoalOrderKind, Graph, GraphRef, NodeKind, Note, SearchOrderKind,
    Strategy, SubgoalCount, TacticName, TypeName, TypeText, Variable, When,
    transform::{Combinator, OwnVariables, Which, rename_variable},
};
use proofwire_diagram::{Item, Selection, Side, layout, to_stored};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub(crate) enum Edit {
    Graph(GraphRef, GraphEdit),
    Tactic(TacticName, TacticEdit),
    Type(TypeEdit),
    /// From the old name to the new, in the whole strategy.
    RenameVariable(Variable, Variable),
    /// Adds the result as a graph tactic of this name, and makes it the main one.
    Combine(Operation, TacticName),
    /// A strategy that was worked out elsewhere. The words name the edit in the Undo command.
    Replace(&'static str, Box<Strategy>),
}

#[derive(Clone, Debug)]
pub(crate) enum GraphEdit {
    AddBox {
        what: NewBox,
        at: Point,
        link: Link,
    },
    AddWire {
        from: Socket,
        to: Socket,
        goal_type: TypeText,
    },
    /// An `otherwise` or `failed` wire, which needs no port of its box.
    AddExit {
        from: BoxId,
        when: When,
        to: Socket,
    },
    SetWhen(usize, When),
    /// Also reorders ports, when the socket is on the box or boundary that the end is on already.
    Reattach {
        wire: usize,
        side: Side,
        to: Socket,
    },
    /// The definitions are added to the named types.
    SetType {
        wire: usize,
        text: TypeText,
        definitions: Vec<(TypeName, TypeText)>,
    },
    SetBends(usize, Vec<Point>),
    SetTactic {
        id: BoxId,
        tactic: String,
        args: Vec<String>,
    },
    /// Of either kind of box that has any.
    SetArguments(BoxId, Vec<String>),
    SetControl {
        id: BoxId,
        dot: Dot,
        progress: bool,
        subgoals: Option<SubgoalCount>,
    },
    /// Of this alternative.
    SetName(Option<String>),
    /// `splice` is a wire on which a lone box was dropped.
    Move {
        items: Vec<(Item, Vec2)>,
        splice: Option<usize>,
    },
    Delete(Selection),
    AddNote(Point, String),
    SetNote(usize, String),
    Paste {
        fragment: Arc<Strategy>,
        centre: Point,
    },
    Fold(Vec<BoxId>, OwnVariables),
    Unfold(BoxId, Which),
    PrivateCopy(BoxId),
    SetOrders(Option<SearchOrderKind>, Option<GoalOrderKind>),
    Tidy,
    /// Marks a kind of warning as intended on a box or wire, or takes the mark away.
    SwitchIntended(Item, Code),
}

#[derive(Clone, Debug)]
pub(crate) enum TacticEdit {
    Rename(TacticName),
    SetChoice(Choice),
    SetOnce(bool),
    /// The arguments of its boxes follow the parameters.
    Declare(OwnVariables),
    AddAlternative,
    CopyAlternative(usize),
    RemoveAlternative(usize),
    MoveAlternative {
        from: usize,
        to: usize,
    },
    MakeMain,
    Delete,
}

#[derive(Clone, Debug)]
pub(crate) enum TypeEdit {
    Add(TypeName, TypeText),
    Redefine(TypeName, TypeText),
    Rename(TypeName, TypeName),
    /// Its definition takes its place wherever it is used.
    Remove(TypeName),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Operation {
    Binary(TacticName, Combinator, TacticName),
    Repeat(TypeText, TacticName),
}

#[derive(Clone, Debug)]
pub(crate) enum NewBox {
    Kind(NodeKind),
    /// A new graph tactic that passes goals through.
    EmptyTactic,
    /// The main graph tactic of another strategy.
    Library(Arc<Strategy>),
}

/// How a new box is wired.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Link {
    Loose,
    /// A new wire, whose end on this side is in the socket.
    Wire(Side, Socket),
    /// A new `failed` wire from this box.
    Failed(BoxId),
    /// This end of a wire moves to the box.
    End(usize, Side),
    Splice(usize),
}

/// Where the end of a wire can go. A place counts the ports to its left; `None` is the last.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Socket {
    Box(BoxId, Option<usize>),
    Open(Option<Point>, Option<usize>),
}

/// One graph under edit, in its strategy.
pub(super) struct Workpiece<'a> {
    pub(super) strategy: &'a mut Strategy,
    pub(super) at: &'a GraphRef,
    pub(super) outcome: &'a mut Outcome,
}

impl Edit {
    /// What the Undo command calls it.
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Graph(_, edit) => edit.name(),
            Self::Tactic(_, TacticEdit::Rename(_)) | Self::Type(TypeEdit::Rename(..)) => "rename",
            Self::RenameVariable(..) => "rename variable",
            Self::Tactic(..) => "change graph tactic",
            Self::Type(_) => "change named type",
            Self::Combine(..) => "combine",
            Self::Replace(name, _) => name,
        }
    }

    pub(crate) fn result(self, before: &Strategy) -> Result<(Strategy, Outcome), Refusal> {
        let (mut strategy, mut outcome) = (before.clone(), Outcome::default());
        match self {
            Self::Graph(at, edit) => {
                let graph = before.graph(&at).ok_or_else(Refusal::gone)?;
                pin(&mut strategy, &at);
                edit.apply(
                    &mut Workpiece { strategy: &mut strategy, at: &at, outcome: &mut outcome },
                    graph,
                )?;
                outcome.graph = Some(at);
            }
            Self::Tactic(name, edit) => {
                hierarchy::change_tactic(&mut strategy, &name, edit, &mut outcome)?
            }
            Self::Type(edit) => types::change(&mut strategy, edit)?,
            Self::RenameVariable(old, new) => rename_variable(&mut strategy, &old, &new)?,
            Self::Combine(operation, name) => {
                strategy = hierarchy::combined(before, &operation, name)?;
                outcome.sequel = Sequel::Show(strategy.main_graph());
                outcome.graph = Some(strategy.main_graph());
            }
            Self::Replace(_, mut new) => {
                new.upgrade();
                return Ok((*new, outcome));
            }
        }
        boundary::drop_unused_ports(&mut strategy);
        Ok((strategy, outcome))
    }
}

/// Stores the places that layout gave, so that an edit does not move what it does not touch.
pub(super) fn pin(strategy: &mut Strategy, at: &GraphRef) {
    let loose =
        strategy.graph(at).filter(|graph| graph.boxes.values().any(|node| node.at.is_none()));
    if let Some(mut graph) = loose.map(|graph| Graph::clone(graph)) {
        layout::pin(strategy, &mut graph);
        strategy.tactics[&at.tactic].graphs[at.alternative] = graph.into();
    }
}

impl Workpiece<'_> {
    pub(super) fn graph(&self) -> &Graph {
        &self.strategy.tactics[&self.at.tactic].graphs[self.at.alternative]
    }

    pub(super) fn graph_mut(&mut self) -> &mut Graph {
        Arc::make_mut(&mut self.strategy.tactics[&self.at.tactic].graphs[self.at.alternative])
    }

    pub(super) fn wire_mut(&mut self, index: usize) -> Result<&mut proofwire_core::Wire, Refusal> {
        self.graph_mut().wires.get_mut(index).ok_or_else(Refusal::gone)
    }

    /// The graph tactic of a box; `None` for other boxes.
    pub(super) fn callee(&self, id: &BoxId) -> Result<Option<TacticName>, Refusal> {
        let node = self.graph().boxes.get(id).ok_or_else(Refusal::gone)?;
        Ok(if let NodeKind::Nested(name) = &node.kind { Some(name.clone()) } else { None })
    }
}

impl GraphEdit {
    fn name(&self) -> &'static str {
        match self {
            Self::AddBox { .. } => "add box",
            Self::AddWire { .. } | Self::AddExit { .. } => "add wire",
            Self::SetWhen(..) => "change wire",
            Self::SetArguments(..) => "change arguments",
            Self::SetControl { .. } => "change control",
            Self::SetName(_) => "name alternative",
            Self::Reattach { .. } => "move wire",
            Self::SetType { .. } => "change type",
            Self::SetBends(..) => "bend wire",
            Self::SetTactic { .. } => "change tactic",
            Self::Move { .. } => "move",
            Self::Delete(_) => "delete",
            Self::AddNote(..) | Self::SetNote(..) => "write note",
            Self::Paste { .. } => "paste",
            Self::Fold(..) => "fold",
            Self::Unfold(..) => "unfold",
            Self::PrivateCopy(_) => "private copy",
            Self::SetOrders(..) => "change evaluation strategy",
            Self::Tidy => "lay out",
            Self::SwitchIntended(..) => "mark warning",
        }
    }

    fn apply(self, work: &mut Workpiece, before: &Graph) -> Result<(), Refusal> {
        // Open ends take their wanted places once the boundary has been numbered.
        let mut sockets = [None, None];
        match self {
            Self::AddBox { what, at, link } => boxes::add(work, what, at, link)?,
            Self::AddWire { from, to, goal_type } => {
                let wire = wiring::add(work, &from, &to, goal_type)?;
                sockets = [Some((wire, from)), Some((wire, to))];
            }
            Self::AddExit { from, when, to } => {
                sockets[1] = Some((wiring::add_exit(work, from, when, &to)?, to));
            }
            Self::SetWhen(wire, when) => wiring::set_when(work, wire, when)?,
            Self::SetArguments(id, args) => variables::set_arguments(work, &id, args)?,
            Self::SetControl { id, dot, progress, subgoals } => {
                let node = work.graph_mut().boxes.get_mut(&id).ok_or_else(Refusal::gone)?;
                (node.dot, node.progress, node.subgoals) = (dot, progress, subgoals);
            }
            Self::SetName(name) => work.graph_mut().name = name,
            Self::Reattach { wire, side, to } => {
                let wire = wiring::reattach(work, wire, side, &to)?;
                work.outcome.select([Item::Wire(wire)]);
                sockets[side as usize] = Some((wire, to));
            }
            Self::SetType { wire, text, definitions } => {
                if std::mem::replace(&mut work.wire_mut(wire)?.goal_type, text).is_any() {
                    boundary::follow_first_type(work, wire);
                }
                let listed: Vec<_> =
                    definitions.iter().map(|(name, text)| format!("{name} = {text}")).collect();
                work.outcome.remarks.extend(
                    (!listed.is_empty()).then(|| format!("Defined {}", listed.join(" and "))),
                );
                for (name, text) in definitions {
                    types::define(work.strategy, name, text)?;
                }
            }
            Self::SetBends(wire, bends) => {
                work.wire_mut(wire)?.bends = bends.into_iter().map(to_stored).collect()
            }
            Self::SetTactic { id, tactic, args } if work.callee(&id)?.is_none() => {
                work.graph_mut().boxes[&id].kind = NodeKind::Atomic { tactic, args }
            }
            Self::SetTactic { .. } => return Err(Refusal::gone()),
            Self::Move { items, splice } => boxes::shift(work, &items, splice)?,
            Self::Delete(selection) => boxes::delete(work, &selection),
            Self::AddNote(at, text) => work.graph_mut().notes.push(Note::new(text, to_stored(at))),
            Self::SetNote(index, text) => {
                work.graph_mut().notes.get_mut(index).ok_or_else(Refusal::gone)?.text = text
            }
            Self::Paste { fragment, centre } => fragment::paste(work, &fragment, centre)?,
            Self::Fold(boxes, own) => hierarchy::fold(work, &boxes, &own)?,
            Self::Unfold(id, which) => hierarchy::unfold(work, &id, which)?,
            Self::PrivateCopy(id) => hierarchy::private_copy(work, &id)?,
            Self::SetOrders(search, goal) => {
                let graph = work.graph_mut();
                (graph.search, graph.goal) = (search, goal);
            }
            Self::SwitchIntended(item, code) => boxes::switch_intended(work, &item, code)?,
            Self::Tidy => {
                let mut graph = work.graph().clone();
                layout::tidy(work.strategy, &mut graph);
                (*work.graph_mut(), work.outcome.sequel) = (graph, Sequel::Reshaped);
            }
        }
        for (side, socket) in Side::BOTH.into_iter().zip(sockets) {
            let placed = match socket {
                Some((wire, Socket::Open(_, Some(place)))) => Some((wire, place)),
                _ => None,
            };
            boundary::settle(work, before, side, placed);
        }
        Ok(())
    }
}
