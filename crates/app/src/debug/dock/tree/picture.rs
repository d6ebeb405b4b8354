//! Nodes and edges drawn by egui_graphs, at places on the screen that our layout gives.

use egui::{
    Color32, Pos2, Rect, Shape, Stroke, StrokeKind, Ui, UiBuilder, Vec2, epaint::CubicBezierShape,
    pos2,
};
use egui_graphs::{
    DefaultGraphView, DisplayEdge, DisplayNode, DrawContext, EdgeProps, Graph, Node, NodeProps,
    SettingsInteraction, SettingsNavigation,
};
use petgraph::{Directed, stable_graph::NodeIndex};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Card {
    pub(super) rect: Rect,
    pub(super) fill: Color32,
    pub(super) stroke: Stroke,
}

#[derive(Clone, Copy)]
struct Branch(Stroke);

/// Cards, and edges between them by index.
#[derive(Default, PartialEq)]
pub(super) struct Drawing {
    pub(super) area: Option<Rect>,
    pub(super) cards: Vec<Card>,
    pub(super) edges: Vec<(usize, usize, Stroke)>,
}

/// A graph view asks for another frame whenever it is shown. So it is shown only when the drawing
/// has changed, and otherwise its shapes are painted again.
#[derive(Default)]
pub(super) struct Picture {
    drawing: Drawing,
    shapes: Vec<Shape>,
}

impl Picture {
    pub(super) fn paint(&mut self, ui: &mut Ui, area: Rect, mut drawing: Drawing) {
        drawing.area = Some(area);
        // Always making the child keeps the ids of later widgets the same from frame to frame.
        let mut child = ui.new_child(UiBuilder::new().max_rect(area).disabled());
        if drawing == self.drawing {
            return ui.painter_at(area).extend(self.shapes.iter().cloned());
        }
        let mut graph = Graph::<Card, Stroke, Directed, u32, Card, Branch>::new();
        for card in &drawing.cards {
            graph.add_node_with_location(*card, card.rect.center());
        }
        for (from, to, stroke) in &drawing.edges {
            graph.add_edge(NodeIndex::new(*from), NodeIndex::new(*to), *stroke);
        }
        let layer = ui.layer_id();
        let painted = ui.ctx().graphics(|it| it.get(layer).map_or(0, |list| list.next_idx().0));
        child.set_opacity(1.0);
        DefaultGraphView::new()
            .with_interactions(
                &SettingsInteraction::new().with_dragging_enabled(false).with_hover_enabled(false),
            )
            .with_navigations(&SettingsNavigation::new().with_fit_to_screen_enabled(false))
            .show(&mut child, &mut graph);
        self.shapes = ui.ctx().graphics(|it| {
            let entries = it.get(layer).into_iter().flat_map(|list| list.all_entries());
            entries.skip(painted).map(|it| it.shape.clone()).collect()
        });
        self.drawing = drawing;
    }
}

impl From<NodeProps<Card>> for Card {
    fn from(props: NodeProps<Card>) -> Self {
        props.payload
    }
}

impl DisplayNode<Card, Stroke, Directed, u32> for Card {
    fn closest_boundary_point(&self, direction: Vec2) -> Pos2 {
        if direction.x < 0.0 { self.rect.left_center() } else { self.rect.right_center() }
    }

    fn shapes(&mut self, _: &DrawContext) -> Vec<Shape> {
        let radius = crate::ui::tokens::radius::CONTROL;
        vec![
            egui::epaint::RectShape::new(
                self.rect,
                radius,
                self.fill,
                self.stroke,
                StrokeKind::Inside,
            )
            .into(),
        ]
    }

    fn update(&mut self, props: &NodeProps<Card>) {
        *self = props.payload;
    }

    fn is_inside(&self, at: Pos2) -> bool {
        self.rect.contains(at)
    }
}

impl From<EdgeProps<Stroke>> for Branch {
    fn from(props: EdgeProps<Stroke>) -> Self {
        Self(props.payload)
    }
}

type TreeNode = Node<Card, Stroke, Directed, u32, Card>;

impl DisplayEdge<Card, Stroke, Directed, u32, Card> for Branch {
    fn shapes(&mut self, start: &TreeNode, end: &TreeNode, _: &DrawContext) -> Vec<Shape> {
        let from = start.display().closest_boundary_point(Vec2::RIGHT);
        let to = end.display().closest_boundary_point(Vec2::LEFT);
        if from.y == to.y {
            return vec![Shape::line_segment([from, to], self.0)];
        }
        // Siblings share one stem, from which each turns off.
        let (stem, turn) = (from.x.midpoint(to.x), (to.x - from.x) / 2.0);
        let bend = |points| {
            CubicBezierShape::from_points_stroke(points, false, Color32::TRANSPARENT, self.0).into()
        };
        let (top, bottom) = (pos2(stem, from.y + turn), pos2(stem, to.y - turn));
        vec![
            bend([from, pos2(stem, from.y), pos2(stem, from.y), top]),
            Shape::line_segment([top, bottom], self.0),
            bend([bottom, pos2(stem, to.y), pos2(stem, to.y), to]),
        ]
    }

    fn update(&mut self, props: &EdgeProps<Stroke>) {
        self.0 = props.payload;
    }

    fn is_inside(&self, _: &TreeNode, _: &TreeNode, _: Pos2) -> bool {
        false
    }
}
