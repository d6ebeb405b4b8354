//! The small editors that open in place.

mod choices;
mod fold;
mod type_field;

use super::{Stage, keyboard::landmark, marks};
use crate::{
    context::{Ask, Context},
    document::{Edit, GraphEdit, Link, Socket, TacticEdit, TypeEdit},
    ui::{picker::Picker, style},
    view::View,
};
use egui::{Area, Frame, Id, Key, KeyboardShortcut, Modifiers, Order, Pos2, TextEdit, Ui, vec2};
use fold::FoldChoice;
use kurbo::Point;
use proofwire_core::{BoxId, NodeKind, Strategy, TacticName, TypeName, Variable};
use proofwire_diagram::{Item, Side};
use type_field::{TypeField, TypeSubject};

const WIDTH: f32 = 330.0;

pub(super) struct Prompt {
    /// Its top left corner.
    anchor: Anchor,
    question: Question,
    /// It has yet to be shown.
    is_new: bool,
}

#[derive(Clone, Copy)]
enum Anchor {
    /// So many pixels from a point of the scene.
    Scene(Point, egui::Vec2),
    Screen(Pos2),
}

enum Question {
    /// `at` is in the scene's coordinates.
    AddBox {
        at: Point,
        link: Link,
        picker: Picker,
    },
    Tactic(BoxId, Picker),
    AddWire(BoxId, Picker),
    /// Which graph to unfold, and why not all of them.
    PickGraph(BoxId, String, Picker),
    Fold(FoldChoice),
    Type(TypeField),
    Text(TextSubject, String),
}

enum TextSubject {
    NewNote(Point),
    Note(usize),
    TacticName(TacticName),
    Alternative,
    TypeName(TypeName),
    Variable(Variable),
}

/// How the user has left a prompt this frame.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Exit {
    Stays,
    Confirmed,
    ClickedAway,
}

impl Prompt {
    fn at(anchor: Anchor, question: Question) -> Self {
        Self { anchor, question, is_new: true }
    }

    fn below(view: &View, strategy: &Strategy, item: &Item, question: Question) -> Option<Self> {
        let level = view.level()?;
        let rect = landmark(&level.diagram, item.part_in(view.graph(strategy)?)?) + level.offset;
        // A wire's type is edited where its label is, and a tall box keeps the prompt at its title.
        let top =
            if matches!(item, Item::Box(_)) { rect.y1.min(rect.y0 + 44.0) + 12.0 } else { rect.y0 };
        Some(Self::at(Anchor::Scene(Point::new(rect.x0, top), vec2(-6.0, -8.0)), question))
    }

    pub(super) fn new(ask: Ask, view: &View, strategy: &Strategy) -> Option<Self> {
        let (picker, selected) = (Picker::default(), view.sole_selected());
        let id = selected.and_then(Item::box_id).cloned();
        let below = |question| Self::below(view, strategy, selected?, question);
        Some(match ask {
            Ask::AddBox(at, link) => {
                Self::at(Anchor::Scene(at, vec2(8.0, -16.0)), Question::AddBox { at, link, picker })
            }
            Ask::AddNote(at) => {
                let subject = TextSubject::NewNote(view.stored_at(at));
                Self::at(
                    Anchor::Scene(at, egui::Vec2::ZERO),
                    Question::Text(subject, String::new()),
                )
            }
            Ask::AddWire => below(Question::AddWire(id?, picker))?,
            Ask::PickGraph(reason) => below(Question::PickGraph(id?, reason, picker))?,
            Ask::Change => Self::change(view, strategy, selected?)?,
            Ask::DefineType(at, name) => {
                let text = name.as_ref().and_then(|name| strategy.types.get(name));
                let subject = name.map_or(TypeSubject::New, TypeSubject::Named);
                let field = TypeField::new(subject, text.map_or("", |text| text.as_str()));
                Self::at(Anchor::Screen(at), Question::Type(field))
            }
            Ask::Fold(offer) => {
                let choice = FoldChoice::new(view.selected_boxes().cloned().collect(), offer);
                let bounds = view.selection_bounds(strategy)?;
                let corner = Point::new(bounds.x1, bounds.y0);
                Self::at(Anchor::Scene(corner, vec2(12.0, 0.0)), Question::Fold(choice))
            }
            Ask::RenameVariable(at, name) => {
                let text = name.to_string();
                Self::at(Anchor::Screen(at), Question::Text(TextSubject::Variable(name), text))
            }
            Ask::NameAlternative(at) => {
                let text = view.graph(strategy)?.name.clone().unwrap_or_default();
                Self::at(Anchor::Screen(at), Question::Text(TextSubject::Alternative, text))
            }
            Ask::RenameType(at, name) => {
                let text = name.to_string();
                Self::at(Anchor::Screen(at), Question::Text(TextSubject::TypeName(name), text))
            }
        })
    }

    /// Edits the text of a box, wire or note of the focused graph.
    pub(super) fn change(view: &View, strategy: &Strategy, item: &Item) -> Option<Self> {
        let graph = view.graph(strategy)?;
        let question = match item {
            Item::Wire(index) => Question::Type(TypeField::new(
                TypeSubject::Wire(*index),
                graph.wires.get(*index)?.goal_type.as_str(),
            )),
            Item::Note(index) => {
                Question::Text(TextSubject::Note(*index), graph.notes.get(*index)?.text.clone())
            }
            Item::Box(id) => match &graph.boxes.get(id)?.kind {
                NodeKind::Nested(name) => {
                    Question::Text(TextSubject::TacticName(name.clone()), name.to_string())
                }
                NodeKind::Atomic { .. } | NodeKind::Identity => {
                    Question::Tactic(id.clone(), Picker::default())
                }
            },
        };
        Self::below(view, strategy, item, question)
    }

    pub(super) fn is_untouched(&self) -> bool {
        match &self.question {
            Question::Type(field) => field.is_untouched(),
            Question::Text(TextSubject::TacticName(name), text) => name.as_str() == text,
            _ => false,
        }
    }

    /// Keeps a dropped wire on screen while its box is being chosen.
    pub(super) fn paint(&self, stage: &Stage, view: &View) {
        let (Question::AddBox { at, link, .. }, Some(level)) = (&self.question, view.level())
        else {
            return;
        };
        let fixed = match link {
            Link::End(wire, side) => {
                level.diagram.wires.get(*wire).map(|wire| (*side, wire.end(side.opposite())))
            }
            Link::Wire(side, Socket::Box(id, _)) => {
                level.diagram.boxes.iter().find(|shape| shape.id == *id).map(|shape| {
                    (
                        side.opposite(),
                        Point::new(
                            shape.rect.center().x,
                            if *side == Side::Top { shape.rect.y1 } else { shape.extent().y0 },
                        ),
                    )
                })
            }
            Link::Failed(id) => {
                let shape = level.diagram.boxes.iter().find(|shape| shape.id == *id);
                if let Some(rect) = shape.map(|shape| shape.rect) {
                    let free = *at - level.offset;
                    let x = if free.x < rect.center().x { rect.x0 } else { rect.x1 };
                    marks::loose_failed_wire(stage, level, Point::new(x, rect.center().y), free);
                }
                None
            }
            _ => None,
        };
        if let Some((side, anchor)) = fixed {
            marks::loose_wire(stage, level, side, anchor, *at - level.offset);
        }
    }

    /// Says whether it is finished with.
    pub(super) fn show(&mut self, cx: &Context) -> bool {
        let ctx = cx.egui;
        let corner = match self.anchor {
            Anchor::Scene(at, by) => cx.view.camera.screen_from_world(at) + by,
            Anchor::Screen(at) => at,
        };
        let (id, is_new) = (Id::new("prompt"), std::mem::take(&mut self.is_new));
        let pressed_at =
            ctx.input(|input| input.pointer.interact_pos().filter(|_| input.pointer.any_pressed()));
        let is_outside =
            |at| ctx.memory(|memory| memory.area_rect(id)).is_some_and(|rect| !rect.contains(at));
        let exit = if !is_new && pressed_at.is_some_and(is_outside) {
            Exit::ClickedAway
        } else {
            Exit::Stays
        };
        let area = Area::new(id).order(Order::Foreground).fixed_pos(corner).fade_in(false);
        let is_done = area
            .show(ctx, |ui| {
                Frame::popup(ui.style())
                    .show(ui, |ui| {
                        ui.set_width(WIDTH);
                        ask(ui, &mut self.question, (is_new, exit), cx)
                    })
                    .inner
            })
            .inner;
        let is_cancelled = ctx.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
        let is_over = is_done || is_cancelled || exit == Exit::ClickedAway;
        if is_over {
            ctx.memory_mut(egui::Memory::stop_text_input);
            ctx.request_repaint();
        }
        is_over
    }
}

/// Says whether the question has been answered.
fn ask(
    ui: &mut Ui,
    question: &mut Question,
    (is_new, mut exit): (bool, Exit),
    cx: &Context,
) -> bool {
    let picked = match question {
        Question::AddBox { at, link, picker } => {
            picker.show(ui, "Type a tactic", |query| choices::boxes(cx, query, *at, link))
        }
        Question::Tactic(id, picker) => {
            picker.show(ui, "Type another tactic for this box", |query| {
                choices::tactics(cx, query, id)
            })
        }
        Question::AddWire(id, picker) => {
            picker.show(ui, "Type where the wire goes", |query| choices::wires(cx, query, id))
        }
        Question::PickGraph(id, reason, picker) => {
            ui.label(format!("{}. Unfold just one graph?", style::sentence(reason)));
            picker.show(ui, "Pick a graph", |query| choices::graphs(cx, query, id))
        }
        Question::Fold(_) | Question::Type(_) | Question::Text(..) => {
            if ui.input_mut(|input| {
                !input.modifiers.shift && input.consume_key(Modifiers::NONE, Key::Enter)
            }) {
                exit = Exit::Confirmed;
            }
            return match question {
                Question::Fold(choice) => choice.show(ui, exit, cx),
                Question::Type(field) => field.show(ui, (is_new, exit), cx),
                Question::Text(subject, text) => write(ui, subject, text, (is_new, exit), cx),
                _ => false,
            };
        }
    };
    let Some(edit) = picked else { return false };
    cx.edit(edit);
    true
}

fn write(
    ui: &mut Ui,
    subject: &TextSubject,
    text: &mut String,
    (is_new, exit): (bool, Exit),
    cx: &Context,
) -> bool {
    let id = Id::new("prompt text");
    let is_note = matches!(subject, TextSubject::NewNote(_) | TextSubject::Note(_));
    if is_new {
        style::select_text(
            ui.ctx(),
            id,
            if is_note { text.chars().count() } else { 0 },
            text.chars().count(),
        );
    }
    let new_line = KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter);
    let field = if is_note {
        TextEdit::multiline(text).desired_rows(3).return_key(new_line)
    } else {
        TextEdit::singleline(text)
    };
    style::keep_focus(&ui.add(field.id(id).desired_width(f32::INFINITY).margin(5.0)));
    style::hint(
        ui,
        if is_note {
            "Enter keeps the note · Shift+Enter starts a line"
        } else if matches!(subject, TextSubject::Alternative) {
            "Say in a word or two what this alternative tries."
        } else {
            "Type a name and press Enter. It changes wherever it is used."
        },
    );
    if exit == Exit::Stays {
        return false;
    }
    let text = text.trim().to_owned();
    match subject {
        TextSubject::Note(index) if text.is_empty() => {
            cx.edit(GraphEdit::Delete([Item::Note(*index)].into()))
        }
        TextSubject::Alternative => {
            cx.edit(GraphEdit::SetName(Some(text).filter(|text| !text.is_empty())))
        }
        _ if text.is_empty() => {}
        TextSubject::NewNote(at) => cx.edit(GraphEdit::AddNote(*at, text)),
        TextSubject::Note(index) => cx.edit(GraphEdit::SetNote(*index, text)),
        TextSubject::TacticName(name) => {
            cx.send(Edit::Tactic(name.clone(), TacticEdit::Rename(text.into())))
        }
        TextSubject::Variable(name) => {
            cx.send(Edit::RenameVariable(name.clone(), text.trim_start_matches(['$', '?']).into()))
        }
        TextSubject::TypeName(name) => {
            cx.send(Edit::Type(TypeEdit::Rename(name.clone(), text.into())))
        }
    }
    true
}
