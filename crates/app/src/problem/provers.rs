//! Keeping the user's choice of provers. It lies in egui's memory while the editor runs.

use crate::style;
use egui::{Context, Id, Ui};
use proofwire_runner::{FirstProverPreferences, ProverChoice, ProverPreferences};
use serde::Deserialize;

const KEY: &str = "provers";

pub(crate) fn prover_preferences(ctx: &Context) -> ProverPreferences {
    ctx.data(|data| data.get_temp(Id::new(KEY))).unwrap_or_default()
}

pub(super) fn keep(preferences: ProverPreferences, ctx: &Context) {
    ctx.data_mut(|data| data.insert_temp(Id::new(KEY), preferences));
}

pub(crate) fn load_provers(storage: Option<&dyn eframe::Storage>, ctx: &Context) {
    let stored = storage.and_then(|it| eframe::get_value(it, KEY).or_else(|| of_first_version(it)));
    keep(stored.unwrap_or_default(), ctx);
}

pub(crate) fn store_provers(preferences: &ProverPreferences, storage: &mut dyn eframe::Storage) {
    eframe::set_value(storage, KEY, preferences);
}

/// Version 0.1 left them in egui's stored memory, under a key that differs from build to build.
fn of_first_version(storage: &dyn eframe::Storage) -> Option<ProverPreferences> {
    #[derive(Deserialize)]
    struct Memory {
        data: Values,
    }
    #[derive(Deserialize)]
    struct Values(Vec<(u64, Value)>);
    #[derive(Deserialize)]
    struct Value {
        ron: String,
    }
    let Memory { data: Values(values) } = eframe::get_value(storage, "egui")?;
    let first =
        values.iter().find_map(|(_, it)| ron::from_str::<FirstProverPreferences>(&it.ron).ok());
    first.map(Into::into)
}

/// The field for a prover's setting, if it has one.
pub(super) fn setting(ui: &mut Ui, prover: &ProverChoice, preferences: &mut ProverPreferences) {
    let Some(setting) = prover.backend.setting else { return };
    let value = prover.setting.as_deref().unwrap_or_default();
    if let Some(text) = style::committed_text(ui, setting.label, value) {
        preferences.set(prover.backend, text);
    }
    let ending = if setting.is_required { " Enter starts it." } else { "" };
    style::hint(ui, format!("{}{ending}", setting.help));
}
