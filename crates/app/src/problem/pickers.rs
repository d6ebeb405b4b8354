//! The lists of a file's theorems, and of the points in one's proof.

use crate::theorems::points_in;
use crate::ui::style;
use egui::{Atom, Button, ComboBox, Key, PopupCloseBehavior, RichText, ScrollArea, TextEdit, Ui};
use proofwire_core::prover::{Statement, WrittenProof};
use proofwire_runner::Target;

const OWN: &str = "A theorem of your own";
const WHOLE: &str = "The whole lemma";
const LIST_HEIGHT: f32 = 360.0;
/// With more theorems than this, the list has a field that narrows it.
const FEW: usize = 12;

pub(super) fn theorem(ui: &mut Ui, theorems: &[Statement], target: &mut Target) {
    let (picked, width) = (target.theorem(), ui.available_width());
    let name = picked.and_then(|index| theorems.get(index)).map_or(OWN, |it| &it.name);
    let query_id = ui.id().with("theorem query");
    let combo = ComboBox::from_id_salt("theorem")
        .width(width)
        .height(2.0 * LIST_HEIGHT)
        .truncate()
        .selected_text(name);
    let shown = combo.close_behavior(PopupCloseBehavior::CloseOnClickOutside).show_ui(ui, |ui| {
        ui.set_width(width - 14.0);
        let earlier: Option<String> = ui.data(|data| data.get_temp(query_id));
        let mut query = earlier.clone().unwrap_or_default();
        if theorems.len() > FEW {
            let field = TextEdit::singleline(&mut query)
                .hint_text("Find by name or statement, or: admitted");
            style::keep_focus(&ui.add(field.desired_width(f32::INFINITY).margin(4.0)));
        }
        let found = matching(theorems, &query);
        let mut chosen = found
            .first()
            .filter(|_| !query.is_empty() && ui.input(|it| it.key_pressed(Key::Enter)))
            .map(|it| Target::Theorem(*it));
        if query.is_empty() && ui.add(row(ui, picked.is_none(), OWN.into(), "")).clicked() {
            chosen = Some(Target::Typed(String::new()));
        } else if found.is_empty() && !query.is_empty() {
            style::hint(ui, "No theorem matches.");
        }
        let height = ui.spacing().interact_size.y;
        let pitch = height + ui.spacing().item_spacing.y;
        let mut list = ScrollArea::vertical()
            .max_height(LIST_HEIGHT)
            .min_scrolled_height(LIST_HEIGHT.min(found.len() as f32 * pitch));
        if earlier.is_none() {
            list =
                list.vertical_scroll_offset(picked.unwrap_or(0).saturating_sub(4) as f32 * pitch);
        }
        list.show_rows(ui, height, found.len(), |ui, rows| {
            for &index in &found[rows] {
                let theorem = &theorems[index];
                let button =
                    row(ui, picked == Some(index), theorem.name.as_str().into(), standing(theorem));
                let line = theorem
                    .written
                    .as_ref()
                    .map(|it| format!("\nline {}", it.line))
                    .unwrap_or_default();
                if ui.add(button).on_hover_text(format!("{}{line}", theorem.text)).clicked() {
                    chosen = Some(Target::Theorem(index));
                }
            }
        });
        ui.data_mut(|data| data.insert_temp(query_id, query));
        if let Some(chosen) = chosen {
            *target = chosen;
            ui.close();
        }
    });
    if shown.inner.is_none() {
        ui.data_mut(|data| data.remove::<String>(query_id));
    }
}

fn standing(theorem: &Statement) -> &'static str {
    if theorem.written.as_ref().is_some_and(|it| !it.is_finished) { "admitted" } else { "" }
}

/// Those whose names match come first.
fn matching(theorems: &[Statement], query: &str) -> Vec<usize> {
    let query = query.trim().to_lowercase();
    let has = |text: &str| query.is_empty() || text.to_lowercase().contains(&query);
    let mut found: Vec<_> = (0..theorems.len())
        .filter(|it| {
            [&theorems[*it].name, &theorems[*it].text, standing(&theorems[*it])]
                .into_iter()
                .any(has)
        })
        .collect();
    found.sort_by_key(|it| {
        (!theorems[*it].name.eq_ignore_ascii_case(&query), !has(&theorems[*it].name))
    });
    found
}

fn row<'a>(ui: &Ui, is_selected: bool, text: RichText, remark: &str) -> Button<'a> {
    let button = match remark {
        "" => Button::selectable(is_selected, (text, Atom::grow())),
        _ => Button::selectable(is_selected, text).right_text(style::note(remark)),
    };
    button.truncate().min_size(egui::vec2(ui.available_width(), 0.0))
}

/// Offers the point before each tactic of a written proof, and the end of one that is not finished.
pub(super) fn point(ui: &mut Ui, theorem: usize, written: &WrittenProof, target: &mut Target) {
    let (sentences, points) = (&written.sentences, points_in(written));
    if points.is_empty() {
        return;
    }
    let label = |point: usize| {
        let Some(tactic) = sentences.get(point) else { return "where the proof stops".to_owned() };
        let lead = sentences[..point]
            .iter()
            .rposition(|it| it.ends_with('.') || it == "}")
            .map_or(0, |it| it + 1);
        sentences[lead..point].iter().chain([tactic]).cloned().collect::<Vec<_>>().join(" ")
    };
    let current = match *target {
        Target::Inside { sentences: point, .. } if point < sentences.len() => {
            format!("Before  {}", label(point))
        }
        Target::Inside { .. } => "Where the proof stops".to_owned(),
        _ => WHOLE.to_owned(),
    };
    let width = ui.available_width();
    ComboBox::from_id_salt("point")
        .width(width)
        .height(LIST_HEIGHT)
        .truncate()
        .selected_text(current)
        .show_ui(ui, |ui| {
            ui.set_width(width - 14.0);
            if ui.add(row(ui, *target == Target::Theorem(theorem), WHOLE.into(), "")).clicked() {
                *target = Target::Theorem(theorem);
            }
            style::hint(ui, "Or the goal just before:");
            for point in points {
                let (inside, text) =
                    (Target::Inside { theorem, sentences: point }, RichText::new(label(point)));
                if ui
                    .add(row(
                        ui,
                        *target == inside,
                        if point < sentences.len() { text.monospace() } else { text },
                        "",
                    ))
                    .clicked()
                {
                    *target = inside;
                }
            }
        });
}
