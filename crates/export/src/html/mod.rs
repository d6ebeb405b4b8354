//! One HTML page that needs nothing else: the hierarchy to browse, and a recording to play.

use crate::{
    Graphs, Options,
    numbers::{Short, hex},
    sheet, svg,
};
use kurbo::{Affine, Rect};
use proofwire_core::{GraphRef, NodeKind, Strategy};
use proofwire_diagram::{Detail, Hue, Ink, Level, Scene, Theme};
use serde_json::{Value, json};
use std::collections::HashMap;

const MARGIN: f64 = 28.0;
/// The colours that the page's own style sheet uses.
const NAMED_INKS: [(&str, Ink); 10] = [
    ("paper", Ink::Paper),
    ("text", Ink::Text),
    ("faint", Ink::Faint),
    ("outline", Ink::Outline),
    ("accent", Ink::Accent),
    ("goal", Ink::Goal),
    ("goal-text", Ink::GoalText),
    ("success", Ink::Success),
    ("warning", Ink::Warning),
    ("failure", Ink::Failure),
];

/// The number of each graph's page.
type Numbers = HashMap<GraphRef, usize>;

/// Each ink is a CSS variable, so that the reader can change the theme.
#[derive(Default)]
struct Palette(Vec<Ink>);

impl Palette {
    fn variable(&mut self, ink: Ink) -> String {
        let number = self.0.iter().position(|known| *known == ink).unwrap_or_else(|| {
            self.0.push(ink);
            self.0.len() - 1
        });
        format!("var(--ink{number})")
    }

    fn declarations(&self, theme: Theme) -> String {
        let numbered =
            self.0.iter().enumerate().map(|(number, ink)| (format!("ink{number}"), *ink));
        let all = NAMED_INKS.into_iter().map(|(name, ink)| (name.to_owned(), ink)).chain(numbered);
        all.map(|(name, ink)| format!("--{name}:#{};", hex(theme.colour(ink)))).collect()
    }
}

pub(crate) fn write(strategy: &Strategy, options: &Options) -> String {
    let scenes = scenes(strategy, options);
    let numbers: Numbers = scenes
        .iter()
        .enumerate()
        .map(|(number, scene)| (scene.levels[0].graph.clone(), number))
        .collect();
    let mut palette = Palette::default();
    let figures: String =
        scenes.iter().map(|scene| figure(strategy, scene, &mut palette)).collect();
    let types = strategy.types.iter().map(|(name, text)| {
        let hue = Hue::of(&name.as_str().into());
        json!({"name": name.as_str(), "text": text.as_str(), "inks": ([Ink::Pill(hue), Ink::Wire(hue), Ink::PillText(hue)].map(|ink| palette.variable(ink)))})
    });
    let data = json!({
        "types": types.collect::<Vec<_>>(),
        "pages": scenes.iter().map(|scene| page(strategy, scene, &numbers)).collect::<Vec<_>>(),
        "runs": options.runs.iter().map(|run| on_pages(run.clone(), &numbers)).collect::<Vec<_>>(),
    });
    format!(
        include_str!("page.html"),
        title = svg::escape(strategy.main.as_str()),
        theme = if options.theme == Theme::Dark { "dark" } else { "light" },
        light = palette.declarations(Theme::Light),
        dark = palette.declarations(Theme::Dark),
        fonts = svg::FONTS,
        style = include_str!("page.css"),
        figures = figures,
        // Without a `<`, no text can end the element or open a comment in it.
        data = data.to_string().replace('<', "\\u003c"),
        browser = include_str!("browser.js"),
        player = include_str!("player.js"),
    )
}

/// A run whose scopes give their graphs by the numbers of their pages.
fn on_pages(mut run: Value, numbers: &Numbers) -> Value {
    for scope in run["scopes"].as_array_mut().into_iter().flatten() {
        let named = serde_json::from_value::<(String, usize)>(scope["page"].take()).ok();
        let graph = named.map(|(name, alternative)| GraphRef { tactic: name.into(), alternative });
        scope["page"] = json!(graph.and_then(|graph| numbers.get(&graph)));
    }
    run
}

/// A page for each graph. One graph brings those that it uses.
fn scenes(strategy: &Strategy, options: &Options) -> Vec<Scene> {
    let first = match &options.graphs {
        Graphs::All => None,
        Graphs::One(graph) => Some(sheet::scene(strategy, graph, options.expands)),
        Graphs::AsShown(scene) => Some(scene.clone()),
    };
    let root =
        first.as_ref().and_then(|scene| scene.levels.first()).map(|level| level.graph.clone());
    let graphs = root.as_ref().map_or_else(
        || sheet::graphs_from_main(strategy),
        |root| sheet::graphs_below(strategy, vec![&root.tactic]),
    );
    let others = graphs
        .iter()
        .filter(|graph| Some(*graph) != root.as_ref())
        .map(|graph| sheet::scene(strategy, graph, options.expands));
    first.into_iter().chain(others).filter(|scene| !scene.levels.is_empty()).collect()
}

fn numbers_of(rect: Rect) -> [f64; 4] {
    [rect.x0, rect.y0, rect.width(), rect.height()].map(f64::round)
}

fn figure(strategy: &Strategy, scene: &Scene, palette: &mut Palette) -> String {
    let title = svg::escape(&sheet::title(strategy, &scene.levels[0].graph));
    let [x, y, width, height] = numbers_of(scene.bounds().inflate(MARGIN, MARGIN)).map(Short);
    let mut html = format!(
        "<figure><figcaption>{title}</figcaption>\n<svg viewBox=\"{x} {y} {width} {height}\" width=\"{width}\" aria-label=\"{title}\">\n"
    );
    scene.draw(scene.bounds(), Detail::Full, &mut |offset, shape| {
        html += &svg::element(offset, shape, &mut |ink| palette.variable(ink))
    });
    for level in &scene.levels {
        for (index, shape) in level.diagram.boxes.iter().enumerate() {
            let Some(tactic) = level.abridged_tactic(index, strategy) else { continue };
            let [x, y, width, height] = numbers_of(shape.rect + level.offset).map(Short);
            html += &format!(
                "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"transparent\"><title>{}</title></rect>\n",
                svg::escape(tactic)
            );
        }
    }
    html + "</svg></figure>\n"
}

fn page(strategy: &Strategy, scene: &Scene, numbers: &Numbers) -> Value {
    let GraphRef { tactic, alternative } = &scene.levels[0].graph;
    let siblings = (0..strategy.tactics[tactic].graphs.len())
        .map(|alternative| numbers.get(&GraphRef { tactic: tactic.clone(), alternative }));
    json!({
        "name": tactic.as_str(),
        "alternative": alternative,
        "choice": strategy.tactics[tactic].choice.word(),
        "names": strategy.tactics[tactic].graphs.iter().map(|it| &it.name).collect::<Vec<_>>(),
        "siblings": siblings.collect::<Vec<_>>(),
        "bounds": numbers_of(scene.bounds().inflate(MARGIN, MARGIN)),
        "levels": scene.levels.iter().map(|level| level_data(strategy, scene, level, numbers)).collect::<Vec<_>>(),
    })
}

/// What the scripts need to put goals on a drawing, and to open its graph tactics.
fn level_data(strategy: &Strategy, scene: &Scene, level: &Level, numbers: &Numbers) -> Value {
    let nodes = strategy.graph(&level.graph).into_iter().flat_map(|graph| graph.boxes.values());
    let boxes = level.diagram.boxes.iter().zip(nodes).map(|(shape, node)| {
        let rect = numbers_of(shape.extent() + level.offset);
        let NodeKind::Nested(name) = &node.kind else { return json!({"rect": rect}) };
        json!({"rect": rect, "page": numbers.get(&GraphRef { tactic: name.clone(), alternative: 0 }), "level": sheet::level_inside(scene, level, &shape.id)})
    });
    let wires = level
        .diagram
        .wires
        .iter()
        .map(|wire| svg::path_data(&(Affine::translate(level.offset) * wire.curve.path())));
    json!({"page": numbers.get(&level.graph), "boxes": boxes.collect::<Vec<_>>(), "wires": wires.collect::<Vec<_>>()})
}
