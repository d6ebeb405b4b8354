//! What an import has changed, and replacing the names that the prover lacks.

use super::dialog::Flow;
use crate::{
    context::{Context, WindowContext},
    document::Edit,
    messages::TabId,
    ui::{dialog, style},
};
use egui::{Label, RichText, ScrollArea, TextEdit, Ui, WidgetInfo, WidgetType};
use proofwire_core::{
    Finding, NodeKind, Reading, Site, Strategy, TypeExpr,
    prover::{Entry, Vocabulary},
};
use proofwire_diagram::Ink;
use proofwire_formats::{
    mapping::{Call, IDENTITY, Mapping, Role},
    tinker::embedded_ml,
};
use std::collections::BTreeSet;

const NAME_WIDTH: f32 = 250.0;
const ROW_HEIGHT: f32 = 24.0;

pub(super) struct Mapper {
    tab: TabId,
    title: String,
    remarks: Vec<String>,
    /// What the rows were made from. The prover answers some frames after the tab opens.
    findings: Vec<Finding>,
    rows: Vec<Row>,
}

struct Row {
    call: Call,
    /// Blank leaves the call as it is.
    replacement: String,
}

/// The calls that a finding about a missing name may mean.
fn calls_at(strategy: &Strategy, finding: &Finding) -> Option<Vec<Call>> {
    let text = match &finding.site {
        Site::Box(at, id) => {
            let NodeKind::Atomic { tactic, args } = &strategy.graph(at)?.boxes.get(id)?.kind else {
                return None;
            };
            return Some(vec![Call::new(Role::Tactic, tactic, args)]);
        }
        Site::Wire(at, index) => &strategy.graph(at)?.wires.get(*index)?.goal_type,
        Site::Type(name) => strategy.types.get(name)?,
        _ => return None,
    };
    let parsed = strategy.parse_type(text).ok()?;
    let (atoms, first_quoted) = (parsed.atoms(), finding.message.split('`').nth(1));
    let meant = atoms.iter().filter(|(name, _)| atoms.len() == 1 || first_quoted == Some(name));
    Some(meant.map(|(name, args)| Call::new(Role::Atom, name, args)).collect())
}

fn entries(vocabulary: &Vocabulary, role: Role) -> &[Entry] {
    if role == Role::Tactic { &vocabulary.tactics } else { &vocabulary.atoms }
}

impl Row {
    fn new(call: Call, vocabulary: &Vocabulary) -> Self {
        let is_known = |name: &str| {
            name == IDENTITY
                || entries(vocabulary, call.role).iter().any(|entry| entry.name == name)
        };
        let is_usable = |text: &&str| {
            TypeExpr::parse(text, Reading::Variables)
                .is_ok_and(|it| it.atoms().iter().all(|(name, _)| is_known(name)))
        };
        Self {
            replacement: call.suggestion().filter(|it| is_usable(&it.as_str())).unwrap_or_default(),
            call,
        }
    }

    fn show(&mut self, ui: &mut Ui, cx: &Context) {
        let (name, is_tactic) = (self.call.to_string(), self.call.role == Role::Tactic);
        ui.add_sized(
            [44.0, ROW_HEIGHT],
            Label::new(style::note(if is_tactic { "tactic" } else { "type" })),
        );
        ui.allocate_ui_with_layout(
            [NAME_WIDTH, ROW_HEIGHT].into(),
            egui::Layout::left_to_right(egui::Align::Center),
            |ui| {
                ui.set_width(NAME_WIDTH);
                let label = ui.add(Label::new(&name).truncate());
                if let Some(source) =
                    embedded_ml(cx.strategy, &self.call.name).filter(|_| is_tactic)
                {
                    label.on_hover_text(
                        RichText::new(format!("Its ML in Tinker:\n{source}")).monospace(),
                    );
                }
            },
        );
        ui.weak("→");
        let edit = TextEdit::singleline(&mut self.replacement)
            .hint_text("leave unknown")
            .desired_width(ui.available_width() - 52.0);
        ui.add(edit).widget_info(|| {
            WidgetInfo::labeled(WidgetType::TextEdit, true, format!("replacement for {name}"))
        });
        ui.menu_button("▾", |ui| {
            let plain = if is_tactic {
                Entry::new(IDENTITY, "Hands the goal on unchanged")
            } else {
                Entry::new("any", "Every goal")
            };
            ScrollArea::vertical().max_height(300.0).show(ui, |ui| {
                for entry in
                    [&plain].into_iter().chain(entries(cx.problem.vocabulary(), self.call.role))
                {
                    if ui.button(&entry.name).on_hover_text(&entry.help).clicked() {
                        self.replacement.clone_from(&entry.name);
                    }
                }
            });
        });
    }
}

impl Mapper {
    pub(super) fn new(tab: TabId, title: String, remarks: Vec<String>) -> Self {
        Self { tab, title, remarks, findings: Vec::new(), rows: Vec::new() }
    }

    fn follow(&mut self, cx: &Context) {
        if self.findings != cx.problem.missing_names() {
            self.findings = cx.problem.missing_names().to_vec();
            let calls: BTreeSet<_> = self
                .findings
                .iter()
                .filter_map(|finding| calls_at(cx.strategy, finding))
                .flatten()
                .collect();
            self.rows =
                calls.into_iter().map(|call| Row::new(call, cx.problem.vocabulary())).collect();
            self.rows.sort_by_key(|row| row.replacement.is_empty());
        }
    }

    /// The mapping, and how many names it replaces.
    fn mapping(&self) -> Result<(Mapping, usize), String> {
        let (mut mapping, filled) =
            (Mapping::default(), self.rows.iter().filter(|row| !row.replacement.trim().is_empty()));
        for Row { call, replacement } in filled.clone() {
            mapping
                .insert(call.clone(), replacement)
                .map_err(|cause| format!("{call}: {cause}"))?;
        }
        Ok((mapping, filled.count()))
    }

    fn contents(&mut self, ui: &mut Ui, cx: &Context) {
        let room = (ui.ctx().content_rect().height() - 260.0).clamp(140.0, 520.0);
        if !self.remarks.is_empty() {
            style::section(ui, "What differs from Tinker");
            ScrollArea::vertical().id_salt("remarks").max_height(room * 0.4).show(ui, |ui| {
                for remark in &self.remarks {
                    ui.horizontal_top(|ui| {
                        ui.weak("•");
                        ui.add(
                            Label::new(RichText::new(remark.replace('`', "")).size(12.0)).wrap(),
                        );
                    });
                }
            });
        }
        style::section(ui, "Names that the prover lacks");
        let advice = if self.rows.is_empty() {
            "None."
        } else {
            "Say what each stands for here. The rest can wait for File › Map unknown names."
        };
        style::hint(ui, advice);
        let height =
            (self.rows.len() as f32 * (ROW_HEIGHT + ui.spacing().item_spacing.y)).min(room * 0.6);
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).show_rows(
            ui,
            ROW_HEIGHT,
            self.rows.len(),
            |ui, range| {
                for row in &mut self.rows[range] {
                    ui.push_id(row.call.clone(), |ui| ui.horizontal(|ui| row.show(ui, cx)));
                }
            },
        );
    }

    pub(super) fn show(&mut self, window: &WindowContext) -> Flow {
        let Some(cx) = window.raise(self.tab) else {
            return if window.document(self.tab).is_some() { Flow::Waiting } else { Flow::Done };
        };
        self.follow(cx);
        let modal = dialog::modal(cx.egui, &self.title.clone(), 680.0, |ui| {
            self.contents(ui, cx);
            let mapping = self.mapping().inspect_err(|cause| style::inked(ui, Ink::Failure, cause));
            dialog::buttons(ui, |ui| {
                let count = mapping.as_ref().map_or(0, |(_, count)| *count);
                let label =
                    if count == 1 { "Map 1 name".into() } else { format!("Map {count} names") };
                let is_confirmed = !self.rows.is_empty()
                    && ui.add_enabled(count > 0, style::primary(ui, &label)).clicked();
                let is_left =
                    ui.button(if self.rows.is_empty() { "Close" } else { "Not now" }).clicked();
                (mapping.ok().filter(|_| is_confirmed), is_left)
            })
        });
        match (modal.should_close(), modal.inner) {
            (_, (Some((mapping, _)), _)) => {
                let mut strategy = Strategy::clone(cx.strategy);
                mapping.apply(&mut strategy);
                cx.send(Edit::Replace("map names", strategy.into()));
                Flow::Done
            }
            (false, (None, false)) => Flow::Waiting,
            _ => Flow::Done,
        }
    }
}
