//! Typing a goal type, with completion and errors as you type.

use super::Exit;
use crate::{
    canvas::variables,
    context::Context,
    document::{Edit, GraphEdit, TypeEdit, fragment::types_needed},
    ui::{
        picker::{Row, arrow_steps, matching},
        style,
    },
};
use egui::{Id, Key, Modifiers, RichText, TextEdit, TextStyle, Ui};
use proofwire_core::{Strategy, TypeExpr, TypeName, TypeText, canonical, did_you_mean};
use proofwire_diagram::{Ink, Item};
use proofwire_formats::bundled::STRATEGIES;
use std::{ops::Range, sync::LazyLock};

const MAX_COMPLETIONS: usize = 7;
/// Before anything is typed the list stays short, so that it hides little of the drawing.
const FIRST_SUGGESTIONS: usize = 3;
const CONNECTIVES: [(&str, &str); 5] = [
    ("any", "Every goal"),
    ("not(", "Goals without that type"),
    ("or(", "One of several types. For all of them, write a; b"),
    ("first(", "Only the first match of that type"),
    ("subgoal(", "The n-th subgoal of the step, from 1"),
];

/// The bundled strategies, whose named types can be used without defining them first.
static LIBRARY: LazyLock<Vec<(&str, Strategy)>> = LazyLock::new(|| {
    STRATEGIES
        .iter()
        .filter_map(|it| Some((it.name, it.open().ok()?.upgraded().into_owned())))
        .collect()
});

pub(super) enum TypeSubject {
    Wire(usize),
    Named(TypeName),
    New,
}

pub(super) struct TypeField {
    subject: TypeSubject,
    original: String,
    text: String,
    /// The completion that the arrow keys have reached.
    highlighted: Option<usize>,
}

/// `name = type`, or just a type.
struct Reading {
    name: Option<TypeName>,
    text: TypeText,
    /// In characters, where the type begins.
    offset: usize,
}

fn is_name_character(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '-')
}

/// A name, with or without parameters, as in `has(s)`.
fn is_heading(text: &str) -> bool {
    let (name, params) =
        text.strip_suffix(')').and_then(|it| it.split_once('(')).unwrap_or((text, ""));
    name.chars().all(is_name_character)
        && params.chars().all(|c| is_name_character(c) || ", '".contains(c))
}

fn is_known(cx: &Context, name: &str) -> bool {
    let is_atom =
        cx.problem.vocabulary().atoms.iter().any(|atom| canonical(&atom.name) == canonical(name));
    is_atom || cx.strategy.named_types().any(|it| canonical(it.name) == canonical(name))
}

impl TypeField {
    pub(super) fn new(subject: TypeSubject, text: &str) -> Self {
        Self { subject, original: text.to_owned(), text: text.to_owned(), highlighted: None }
    }

    pub(super) fn is_untouched(&self) -> bool {
        self.text == self.original
    }

    /// Says whether it is finished with.
    pub(super) fn show(&mut self, ui: &mut Ui, (is_new, exit): (bool, Exit), cx: &Context) -> bool {
        let id = Id::new("prompt type");
        if is_new {
            style::select_text(ui.ctx(), id, 0, self.text.chars().count());
        }
        let (steps, tabbed) =
            (arrow_steps(ui), ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Tab)));
        let hint =
            if matches!(self.subject, TypeSubject::New) { "name = goal type" } else { "goal type" };
        let field = TextEdit::singleline(&mut self.text)
            .id(id)
            .font(TextStyle::Monospace)
            .hint_text(hint)
            .lock_focus(true);
        let output = field.desired_width(f32::INFINITY).margin(5.0).show(ui);
        style::keep_focus(&output.response);

        let mut word =
            self.word_before(output.cursor_range.map(|range| range.primary.index.into()));
        let typed = &self.text[..word.end];
        let mut rows = match variables::use_begun(typed) {
            _ if self.is_untouched() => completions(cx, ""),
            Some(start) => {
                word.start = start;
                let wire = if let TypeSubject::Wire(index) = self.subject {
                    Some(Item::Wire(index))
                } else {
                    None
                };
                variables::completions(cx, wire.as_ref(), typed)
            }
            None if typed[..word.start].ends_with('?') => Vec::new(),
            None => completions(cx, &self.text[word.clone()]),
        };
        rows.truncate(if self.is_untouched() { FIRST_SUGGESTIONS } else { MAX_COMPLETIONS });
        if output.response.changed() {
            self.highlighted = None;
        } else if steps != 0 {
            self.highlighted = self
                .highlighted
                .map_or(Some(0), |row| row.checked_add_signed(steps))
                .map(|row| row.min(rows.len().saturating_sub(1)));
        }
        self.comment(ui, cx, &output);
        let mut chosen = if tabbed {
            self.highlighted.or(Some(0))
        } else {
            self.highlighted.filter(|_| exit == Exit::Confirmed)
        };
        ui.spacing_mut().item_spacing.y = 1.0;
        for (number, row) in rows.iter().enumerate() {
            chosen = chosen
                .or(row.button(ui, self.highlighted == Some(number)).clicked().then_some(number));
        }
        if let Some(row) = chosen.and_then(|number| rows.get(number)) {
            let word = if self.is_untouched() { 0..self.text.len() } else { word };
            let end = self.text[..word.start].chars().count() + row.title.chars().count();
            self.text.replace_range(word, &row.title);
            self.highlighted = None;
            style::select_text(ui.ctx(), id, end, end);
            // Picking a name that makes up the whole type is the answer; Tab only completes.
            return !tabbed
                && self.text == row.title
                && cx.strategy.parse_type(&self.read().text).is_ok()
                && self.commit(cx);
        }
        // What is left half typed is kept, and marked on the canvas.
        let is_acceptable = exit == Exit::ClickedAway
            || (exit == Exit::Confirmed && cx.strategy.parse_type(&self.read().text).is_ok());
        is_acceptable && self.commit(cx)
    }

    /// The bytes of the name that ends at the cursor.
    fn word_before(&self, cursor: Option<usize>) -> Range<usize> {
        let end = cursor
            .and_then(|cursor| self.text.char_indices().nth(cursor))
            .map_or(self.text.len(), |(byte, _)| byte);
        self.text[..end].trim_end_matches(is_name_character).len()..end
    }

    fn read(&self) -> Reading {
        let definition = self.text.split_once('=').filter(|(name, _)| {
            !matches!(self.subject, TypeSubject::Named(_)) && is_heading(name.trim())
        });
        let (name, rest) = definition
            .map_or((None, self.text.as_str()), |(name, rest)| (Some(name.trim().into()), rest));
        let offset = self.text.chars().count() - rest.trim_start().chars().count();
        Reading {
            name,
            text: if self.text.trim().is_empty() {
                TypeText::default()
            } else {
                rest.trim().into()
            },
            offset,
        }
    }

    /// Underlines a faulty character and says what is wrong, or else gives a tip.
    fn comment(&self, ui: &mut Ui, cx: &Context, output: &egui::text_edit::TextEditOutput) {
        let reading = self.read();
        let say = |ui: &mut Ui, text: String, ink| {
            style::inked(ui, ink, RichText::new(style::sentence(&text)).size(12.0))
        };
        match cx.strategy.parse_type(&reading.text) {
            Err(error) => {
                let caret = output
                    .galley
                    .pos_from_cursor(egui::text::CCursor::new(reading.offset + error.offset))
                    .translate(output.galley_pos.to_vec2());
                ui.painter_at(output.response.rect).hline(
                    caret.min.x..=caret.min.x + 8.0,
                    caret.max.y + 1.0,
                    (2.0, style::ink(ui, Ink::Failure)),
                );
                say(ui, error.message, Ink::Failure);
            }
            Ok(parsed) => match unknown_names(cx, &parsed)
                .into_iter()
                .find(|name| from_library(name).is_none() && completions(cx, name).is_empty())
            {
                Some(name) => {
                    let known = completions(cx, "");
                    say(
                        ui,
                        format!(
                            "there is no goal type `{name}`{}",
                            did_you_mean(name, known.iter().map(|row| row.title.as_str()))
                        ),
                        Ink::Warning,
                    );
                }
                None if matches!(self.subject, TypeSubject::Named(_)) => {
                    say(ui, "Enter keeps it · Tab completes".into(), Ink::Faint)
                }
                None => {
                    say(ui, "Tab completes. To name a type, write name = type".into(), Ink::Faint)
                }
            },
        }
    }

    fn commit(&self, cx: &Context) -> bool {
        let Reading { name, text, .. } = self.read();
        match (&self.subject, name) {
            _ if self.is_untouched() => {}
            // Only the author knows what arguments the wire should give it.
            (TypeSubject::Wire(_), Some(name)) if name.as_str().contains('(') => {
                cx.send(Edit::Type(TypeEdit::Add(name, text)))
            }
            (TypeSubject::Wire(wire), name) => {
                let borrowed = cx.strategy.parse_type(&text).into_iter().flat_map(|parsed| {
                    unknown_names(cx, &parsed)
                        .into_iter()
                        .filter_map(from_library)
                        .flatten()
                        .collect::<Vec<_>>()
                });
                let mut definitions: Vec<_> =
                    borrowed.filter(|(name, _)| !is_known(cx, name.as_str())).collect();
                definitions.extend(name.clone().map(|name| (name, text.clone())));
                cx.edit(GraphEdit::SetType {
                    wire: *wire,
                    text: name.map_or(text, |name| name.as_str().into()),
                    definitions,
                });
            }
            (TypeSubject::Named(name), _) => {
                cx.send(Edit::Type(TypeEdit::Redefine(name.clone(), text)))
            }
            (TypeSubject::New, Some(name)) => cx.send(Edit::Type(TypeEdit::Add(name, text))),
            (TypeSubject::New, None) => return false,
        }
        true
    }
}

fn unknown_names<'a>(cx: &Context, parsed: &'a TypeExpr) -> Vec<&'a str> {
    parsed.atoms().into_iter().map(|(name, _)| name).filter(|name| !is_known(cx, name)).collect()
}

/// A bundled strategy's definition of a name, with those that it rests on.
fn from_library(name: &str) -> Option<Vec<(TypeName, TypeText)>> {
    LIBRARY
        .iter()
        .find(|(_, strategy)| strategy.named_type(name).is_some())
        .map(|(_, strategy)| types_needed(strategy, vec![name.into()]))
}

fn completions(cx: &Context, word: &str) -> Vec<Row<()>> {
    let own = cx.strategy.named_types().map(|it| match it.params.is_empty() {
        true => Row::new(it.key, it.text, ()),
        false => Row::new(format!("{}(", it.name), format!("{} = {}", it.key, it.text), ()),
    });
    let atoms =
        cx.problem.vocabulary().atoms.iter().map(|atom| Row::new(&atom.name, &atom.help, ()));
    let bundled = LIBRARY.iter().flat_map(|(source, strategy)| {
        strategy
            .types
            .iter()
            .filter(|(name, _)| !name.as_str().contains('('))
            .map(move |(name, text)| Row::new(name, format!("from {source}: {text}"), ()))
    });
    let mut seen = rustc_hash::FxHashSet::default();
    let all = own
        .chain(CONNECTIVES.map(|(name, help)| Row::new(name, help, ())))
        .chain(atoms)
        .chain(bundled);
    matching(word, all.filter(|row| row.title.contains(word) && seen.insert(row.title.clone())))
}
