//! Ltac as a drawing that behaves the same.
//!
//! `library` gets a definition's text and has Coq confirm how `parser` reads it. `lower` makes a
//! `plan` of it, going by the `habits` of each part, and `draw` makes graphs of the plans.

mod arguments;
mod calls;
mod draw;
mod grammar;
mod habits;
mod library;
mod lower;
mod parser;
mod plan;
mod reasons;
mod rules;
mod scope;
mod sheet;
mod syntax;

use crate::{
    CoqProver,
    document::TIME_PER_SENTENCE,
    ide::{Answer, Patience},
    lexer,
    ltac::{Inexpressible, confined},
    not_running,
    source::Source,
};
use grammar::Grammar;
use habits::Study;
use library::{Definition, Library, ltac_sentences, short_name};
use lower::{Lowering, Refused, has_control};
use plan::Order;
use proofwire_core::{
    Interrupt, Strategy,
    prover::ProverError,
    written::{Drawing, DrawingRequest, Home, WrittenTactic},
};
use std::{collections::BTreeMap, rc::Rc};

/// The attachment that has the text which a strategy was drawn from.
const ORIGINAL: &str = "ltac";

pub(crate) fn is_imported(strategy: &Strategy) -> bool {
    strategy.attachments.contains_key(ORIGINAL)
}

/// A name that an `Ltac` sentence of the file defines.
struct Defined {
    name: String,
    piece: usize,
    line: usize,
    /// Whether the sentence replaces an earlier definition, by `::=`.
    is_replacement: bool,
}

fn defined_in(source: &Source) -> Vec<Defined> {
    let mut all = Vec::new();
    for piece in ltac_sentences(source) {
        let text = source.pieces.get(piece);
        let mut words = lexer::tokens(text).skip_while(|it| it.text != "Ltac");
        let names = match parser::definitions(text, &Grammar::default()) {
            Ok(bindings) => bindings.into_iter().map(|it| (it.name, it.span.start)).collect(),
            Err(_) => Vec::from_iter(words.nth(1).map(|it| (it.text.to_owned(), it.start))),
        };
        for (name, start) in names {
            let line = source.line(piece) + text[..start].matches('\n').count();
            let heading = text[start..].split(":=").next().unwrap_or_default();
            all.push(Defined { name, piece, line, is_replacement: heading.ends_with(':') });
        }
    }
    all
}

/// Reads a text as far as that can be done without Coq. For fuzzing.
pub fn read_ltac(text: &str) -> Option<String> {
    let bindings = parser::definitions(text, &Grammar::default()).ok()?;
    Some(bindings.iter().map(|it| it.value.spelt_out(text)).collect())
}

impl CoqProver {
    /// Reads on to a piece, or as far towards it as Coq gets.
    fn library_at<'a>(
        &'a mut self,
        piece: usize,
        must_arrive: bool,
        interrupt: &'a Interrupt,
    ) -> Answer<Library<'a>> {
        match self.go_above(piece, interrupt) {
            Err(ProverError::Broken(_))
                if !must_arrive && self.document.as_mut().is_some_and(|it| it.ide.is_alive()) => {}
            other => _ = other?,
        }
        let document = self.document.as_mut().ok_or_else(not_running)?;
        let (state, patience) = (document.state(), Patience::at_most(TIME_PER_SENTENCE, interrupt));
        Library::new(&mut document.ide, state, (&self.path, &self.source), patience)
    }

    pub(crate) fn list_tactics(
        &mut self,
        imported: bool,
        interrupt: &Interrupt,
    ) -> Answer<Vec<WrittenTactic>> {
        let own = defined_in(&self.source).into_iter();
        let mut all: Vec<_> =
            own.map(|it| WrittenTactic { name: it.name, home: Home::Line(it.line) }).collect();
        if imported {
            // What a file imports, it imports above its first lemma.
            let first_lemma =
                self.source.lemmas.first().map_or(self.source.len(), |it| it.proof.opener);
            let mut library = self.library_at(first_lemma, false, interrupt)?;
            let mut found = Vec::new();
            for name in library.names()? {
                if library.printed(&name)?.is_some()
                    && let Some(origin) = library.origin(&name)?
                {
                    found.push((library.is_standard(&name)?, origin, name));
                }
            }
            found.sort();
            all.extend(
                found
                    .into_iter()
                    .map(|(_, origin, name)| WrittenTactic { name, home: Home::Library(origin) }),
            );
        }
        Ok(all)
    }

    pub(crate) fn draw(
        &mut self,
        request: &DrawingRequest,
        interrupt: &Interrupt,
    ) -> Answer<Drawing> {
        let text = confined(&request.tactic).map_err(|Inexpressible(why)| {
            ProverError::Refused(format!("cannot read the tactic: {why}"))
        })?;
        let head = lexer::words(&text).next().unwrap_or_default();
        let defined = defined_in(&self.source);
        let is_meant = |it: &&Defined| {
            it.name == short_name(head) && request.line.is_none_or(|line| line == it.line)
        };
        let own = defined.iter().rfind(is_meant).filter(|_| !head.contains('.') && text == head);
        // Lemmas are tried further down, where a later `::=` has had its effect.
        let replaced = defined.iter().rfind(|it| it.is_replacement).map(|it| it.piece + 1);
        let mut places = match own {
            Some(own) => Vec::from_iter(
                replaced.filter(|it| *it > own.piece).into_iter().chain([own.piece + 1]),
            ),
            None => vec![self.source.len()],
        };
        // The call of a tactic that a section hides at the end of the file.
        places.extend(
            defined.iter().rfind(is_meant).map(|it| it.piece + 1).filter(|_| own.is_none()),
        );
        let mut known = Vec::from_iter(defined.iter().map(|it| it.name.clone()));
        for (index, place) in places.iter().enumerate() {
            let is_last = index + 1 == places.len();
            let mut library = self.library_at(*place, own.is_some() && is_last, interrupt)?;
            if library.is_defined(head)? || is_last && text != head {
                return draw_with(&mut library, &text, request);
            }
            if library.grammar.is_notation(&[head]) {
                let why = format!(
                    "`{head}` is a notation or one of Coq's own tactics, and has no Ltac to draw"
                );
                return Err(ProverError::Refused(why));
            }
            known.extend(library.names()?);
        }
        Err(ProverError::Refused(format!("there is no tactic `{head}`{}", nearest(head, known))))
    }
}

/// The tail of a message about an unknown name.
fn nearest(name: &str, mut known: Vec<String>) -> String {
    let likeness =
        |other: &str| strsim::jaro_winkler(&name.to_lowercase(), &short_name(other).to_lowercase());
    known.retain(|other| likeness(other) > 0.7);
    known.sort_by(|a, b| likeness(b).total_cmp(&likeness(a)).then(a.cmp(b)));
    known.dedup();
    let listed: Vec<_> = known.iter().take(5).map(|it| format!("`{it}`")).collect();
    if listed.is_empty() {
        String::new()
    } else {
        format!("; the nearest are {}", listed.join(", "))
    }
}

fn draw_with(library: &mut Library<'_>, text: &str, request: &DrawingRequest) -> Answer<Drawing> {
    let (mut study, mut refused) = (Study::default(), Refused::new());
    let head = lexer::words(text).next().unwrap_or_default();
    let origin = library.origin(head)?;
    let typed = if lexer::is_name(text) {
        None
    } else {
        let name = format!("run_{}", short_name(head));
        Some(library.typed(&name, text)?.map_err(ProverError::Refused)?)
    };
    let printed = typed.clone().or(library.printed(text)?);
    if let Some(Definition { text, binding, .. }) = printed.as_deref() {
        let params = binding.params.iter().map(|it| (it.clone(), habits::Habits::UNKNOWN));
        study.of(library, text, &binding.value, &params.collect())?;
    }
    loop {
        let shares = study.has_seen_existentials || request.is_amid_a_proof;
        let order = if shares { Order::AsInCoq } else { Order::Free };
        let depth = request.depth.map(|depth| depth + usize::from(typed.is_some()));
        let mut lowering =
            Lowering::new(library, &mut study, order, depth, origin.clone(), refused.clone());
        let main = match &typed {
            Some(definition) => match refused.get(&definition.name) {
                Some(why) => return Err(ProverError::Refused(why.clone())),
                None => Ok(Rc::clone(definition)),
            },
            None => lowering.drawable(text)?,
        };
        let main = match main {
            Ok(main) => main,
            Err(reason) => return Ok(left_whole(text, printed.as_deref(), &reason)),
        };
        lowering.begin(&main, 0);
        lowering.lower_waiting()?;
        let Lowering { named, refused: now_refused, .. } = lowering;

        if now_refused == refused && (shares || !study.has_seen_existentials) {
            let (mut strategy, kept) = draw::draw(&main.name, &named, order);
            strategy
                .attachments
                .insert(ORIGINAL.into(), main.text[main.binding.span.clone()].to_owned());
            return Ok(Drawing {
                strategy,
                has_control: has_control(&main.binding.value, &main.text),
                kept,
            });
        }
        refused = now_refused;
    }
}

/// One box that calls the tactic.
fn left_whole(name: &str, printed: Option<&Definition>, reason: &reasons::Reason) -> Drawing {
    let main = format!("run_{}", short_name(name));
    let params = printed.map_or(0, |it| it.binding.params.len());
    let named = BTreeMap::from([(main.clone(), Lowering::undrawn(name, params, reason))]);
    let (mut strategy, kept) = draw::draw(&main, &named, Order::Free);
    strategy.attachments.insert(ORIGINAL.into(), name.to_owned());
    Drawing {
        strategy,
        has_control: printed.is_none_or(|it| has_control(&it.binding.value, &it.text)),
        kept,
    }
}
