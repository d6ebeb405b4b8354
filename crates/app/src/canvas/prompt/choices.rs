//! What the prompts that list choices offer.

use crate::{
    canvas::{
        box_name,
        offers::{as_typed, offers, tactic_choices, with_typed},
        variables::completed,
        when_help,
        wire_drag::open_socket,
    },
    context::Context,
    document::{GraphEdit, Link, NewBox, Socket},
    ui::picker::{Row, matching},
};
use kurbo::{Point, Vec2};
use proofwire_core::{BoxId, TypeText, When, transform::Which};
use proofwire_diagram::{Item, Side};

const BARE_WIRE: Vec2 = Vec2::new(0.0, 140.0);

fn wire(from: Socket, to: Socket) -> GraphEdit {
    GraphEdit::AddWire { from, to, goal_type: TypeText::default() }
}

fn open_end(side: Side, edit: GraphEdit) -> Row<GraphEdit> {
    match side {
        Side::Top => Row::new("input", "An open end, where goals come into this graph", edit),
        Side::Bottom => Row::new("output", "An open end, where goals leave this graph", edit),
    }
}

/// What can go at a point of the scene.
pub(super) fn boxes(
    cx: &Context,
    query: &str,
    in_scene: Point,
    link: &Link,
) -> Vec<Row<GraphEdit>> {
    let (view, vocabulary) = (cx.view, cx.problem.vocabulary());
    let open = |side, own| open_socket(view, in_scene, side, own);
    let (first, last) = match link {
        Link::Wire(Side::Top, from) => {
            (Some(open_end(Side::Bottom, wire(from.clone(), open(Side::Bottom, None)))), None)
        }
        Link::Wire(Side::Bottom, to) => {
            (Some(open_end(Side::Top, wire(open(Side::Top, None), to.clone()))), None)
        }
        Link::End(wire, side) => (
            Some(open_end(
                *side,
                GraphEdit::Reattach { wire: *wire, side: *side, to: open(*side, Some(*wire)) },
            )),
            None,
        ),
        Link::Failed(from) => {
            let (from, when, to) = (from.clone(), When::Failed, open(Side::Bottom, None));
            (Some(open_end(Side::Bottom, GraphEdit::AddExit { from, when, to })), None)
        }
        Link::Splice(_) => (None, None),
        Link::Loose => {
            let bare = wire(
                open(Side::Top, None),
                open_socket(view, in_scene + BARE_WIRE, Side::Bottom, None),
            );
            (
                None,
                Some(Row::new("bare wire", "Open at both ends, so that goals pass through", bare)),
            )
        }
    };
    let add = |row: Row<NewBox>| {
        row.map(|what| GraphEdit::AddBox { what, at: view.stored_at(in_scene), link: link.clone() })
    };
    let known = offers(cx.document, vocabulary).into_iter().map(add);
    let near = match link {
        Link::Wire(_, Socket::Box(id, _)) | Link::Failed(id) => Some(Item::Box(id.clone())),
        Link::End(wire, _) | Link::Splice(wire) => Some(Item::Wire(*wire)),
        _ => None,
    };
    let finished = completed(cx, near.as_ref(), query).into_iter();
    let finished = finished
        .filter_map(|it| Some(add(Row { detail: it.detail, ..as_typed(&it.title, vocabulary)? })));
    let rows = with_typed(
        matching(query, first.into_iter().chain(known).chain(last)),
        query,
        as_typed(query, vocabulary).map(add),
    );
    distinct(finished.chain(rows))
}

pub(super) fn tactics(cx: &Context, query: &str, id: &BoxId) -> Vec<Row<GraphEdit>> {
    let set = |(tactic, args)| GraphEdit::SetTactic { id: id.clone(), tactic, args };
    let vocabulary = cx.problem.vocabulary();
    let finished =
        completed(cx, Some(&Item::Box(id.clone())), query).into_iter().filter_map(|it| {
            let row = tactic_choices(vocabulary, &it.title)
                .into_iter()
                .find(|row| row.title == it.title)?;
            Some(Row { detail: it.detail, ..row })
        });
    distinct(finished.chain(tactic_choices(vocabulary, query)).map(|row| row.map(set)))
}

/// A completion that is just what was typed stands for that too.
fn distinct<T>(rows: impl Iterator<Item = Row<T>>) -> Vec<Row<T>> {
    let mut seen = rustc_hash::FxHashSet::default();
    rows.filter(|row| !row.title.contains('$') || seen.insert(row.title.clone())).collect()
}

pub(super) fn wires(cx: &Context, query: &str, id: &BoxId) -> Vec<Row<GraphEdit>> {
    let (own, open) = (|| Socket::Box(id.clone(), None), || Socket::Open(None, None));
    let boxes = cx.view.graph(cx.strategy).into_iter().flat_map(|graph| &graph.boxes).map(
        |(other, node)| {
            let detail =
                if other == id { "A loop back to this box" } else { "From this box to that one" };
            Row::new(
                box_name(other.as_str(), &node.kind),
                detail,
                wire(own(), Socket::Box(other.clone(), None)),
            )
        },
    );
    let exits = [When::Failed, When::Otherwise].into_iter().flat_map(|when| {
        let boxes = cx.view.graph(cx.strategy).into_iter().flat_map(|graph| &graph.boxes);
        let boxes = boxes
            .map(|(to, node)| (box_name(to.as_str(), &node.kind), Socket::Box(to.clone(), None)));
        [("output".to_owned(), open())].into_iter().chain(boxes).map(move |(name, to)| {
            let edit = GraphEdit::AddExit { from: id.clone(), when, to };
            Row::new(format!("{when}: {name}"), when_help(when), edit)
        })
    });
    matching(
        query,
        [open_end(Side::Bottom, wire(own(), open())), open_end(Side::Top, wire(open(), own()))]
            .into_iter()
            .chain(boxes)
            .chain(exits),
    )
}

pub(super) fn graphs(cx: &Context, query: &str, id: &BoxId) -> Vec<Row<GraphEdit>> {
    let strategy = cx.strategy;
    let graphs = cx
        .view
        .selected_nested(strategy)
        .and_then(|(_, name)| strategy.tactics.get(name))
        .into_iter()
        .flat_map(|tactic| &tactic.graphs);
    let rows = graphs.enumerate().map(|(index, graph)| {
        let boxes: Vec<_> = graph
            .boxes
            .iter()
            .take(6)
            .map(|(id, node)| box_name(id.as_str(), &node.kind))
            .collect();
        Row::new(
            match &graph.name {
                Some(name) => format!("Alternative {}: {name}", index + 1),
                None => format!("Alternative {}", index + 1),
            },
            boxes.join(", "),
            GraphEdit::Unfold(id.clone(), Which::Only(index)),
        )
    });
    matching(query, rows)
}
