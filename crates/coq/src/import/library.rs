//! The Ltac definitions that are in force at one place of a file, as Coq confirms them.

use super::{
    grammar::Grammar,
    parser::{self, Unreadable},
    syntax::{Binding, Form, Tactic},
};
use crate::{
    ide::{Answer, Ide, Patience, StateId, attempt},
    lexer::{self, Kind},
    ltac::unknown_name,
    source::{Role, Source},
};
use proofwire_core::SourceLine;
use std::{
    collections::HashMap,
    path::{Path, PathBuf},
    rc::Rc,
};

const PROBE: &str = "proofwire_probe";
/// So that two tactics print alike only if they are the same.
const PRINT_IN_FULL: [&str; 2] = ["Set Printing All.", "Set Printing Depth 100000."];

pub(super) struct Definition {
    /// The shortest name that means it here.
    pub(super) name: String,
    /// The sentence that it is part of.
    pub(super) text: String,
    pub(super) binding: Binding,
    /// Where the sentence starts; `None` for a text that Coq printed.
    pub(super) start: Option<SourceLine>,
    /// The comment just above the sentence.
    pub(super) remark: Option<String>,
}

/// A library's logical name; `None` for the file itself.
pub(super) type Origin = Option<String>;

pub(super) struct Library<'a> {
    ide: &'a mut Ide,
    state: StateId,
    /// The same place, with [`PRINT_IN_FULL`].
    in_full: StateId,
    patience: Patience<'a>,
    file: (&'a Path, &'a Source),
    pub(super) grammar: Grammar,
    printed: HashMap<String, Option<Rc<Definition>>>,
    confirmed: HashMap<String, Result<Rc<Definition>, String>>,
    origins: HashMap<String, Option<(String, PathBuf)>>,
    defined: HashMap<String, bool>,
    sources: HashMap<PathBuf, Option<Rc<Source>>>,
}

/// The pieces of a file that are `Ltac` sentences.
pub(super) fn ltac_sentences(source: &Source) -> impl DoubleEndedIterator<Item = usize> {
    (0..source.len()).filter(|piece| {
        source.role(*piece) == Some(Role::Declaration) && source.keyword(*piece) == Some("Ltac")
    })
}

pub(super) fn short_name(name: &str) -> &str {
    name.rsplit('.').next().unwrap_or(name)
}

impl Definition {
    /// Whether a name first comes up in a tactic. One that a pattern binds is a variable of Ltac's.
    fn introduces(&self, name: &str) -> bool {
        let body = &self.binding.value;
        let mut tokens = lexer::tokens(&self.text).skip_while(|it| it.start < body.span.start);
        tokens.find(|it| it.text == name).is_some_and(|first| {
            !body.has(&|part| {
                matches!(&part.form, Form::Match(found) if found.rules.iter().any(|it| it.pattern.contains(&first.start)))
            })
        })
    }

    pub(super) fn source_at(&self, offset: usize) -> Option<SourceLine> {
        let SourceLine { file, line } = self.start.clone()?;
        Some(SourceLine { file, line: line + self.text[..offset].matches('\n').count() })
    }
}

impl<'a> Library<'a> {
    pub(super) fn new(
        ide: &'a mut Ide,
        state: StateId,
        file: (&'a Path, &'a Source),
        patience: Patience<'a>,
    ) -> Answer<Self> {
        let grammar =
            Grammar::read(&ide.query(state, "Print Grammar tactic.", patience)?.join("\n"));
        let in_full = ide.run_all(state, &PRINT_IN_FULL, patience)?;
        Ok(Self {
            ide,
            state,
            in_full,
            patience,
            file,
            grammar,
            printed: HashMap::new(),
            confirmed: HashMap::new(),
            origins: HashMap::new(),
            defined: HashMap::new(),
            sources: HashMap::new(),
        })
    }

    fn ask(&mut self, at: StateId, question: &str) -> Answer<Result<String, String>> {
        Ok(attempt(self.ide.query(at, question, self.patience))?.map(|lines| lines.join("\n")))
    }

    /// The names of all tactics in reach, Coq's own among them.
    pub(super) fn names(&mut self) -> Answer<Vec<String>> {
        let listed = self.ask(self.state, "Print Ltac Signatures.")?.unwrap_or_default();
        let lines = listed.lines().filter(|line| !line.starts_with(' '));
        let names = lines.filter_map(|line| line.split(' ').next()).filter(|it| lexer::is_name(it));
        Ok(names.map(str::to_owned).collect())
    }

    pub(super) fn is_defined(&mut self, name: &str) -> Answer<bool> {
        self.printed(name)?;
        Ok(self.defined.get(name) == Some(&true))
    }

    /// An Ltac as Coq prints it, which is good enough to learn its habits from. `None` for any other
    /// name, and for a tactic that is written in ML.
    pub(super) fn printed(&mut self, name: &str) -> Answer<Option<Rc<Definition>>> {
        if !self.printed.contains_key(name) && lexer::is_name(name) {
            let text = self.ask(self.state, &format!("Print Ltac {name}."))?.ok();
            self.defined.insert(name.to_owned(), text.is_some());
            let found = text.and_then(|text| self.read_printed(text).ok());
            let is_ml = |it: &Definition| it.binding.value.text(&it.text).starts_with('<');
            self.printed.insert(name.to_owned(), found.filter(|it| !is_ml(it)).map(Rc::new));
        }
        Ok(self.printed.get(name).cloned().flatten())
    }

    fn read_printed(&self, text: String) -> Result<Definition, Unreadable> {
        let binding = parser::definitions(&text, &self.grammar)?.remove(0);
        Ok(Definition { name: binding.name.clone(), text, binding, start: None, remark: None })
    }

    pub(super) fn origin(&mut self, name: &str) -> Answer<Origin> {
        Ok(self.home(name)?.map(|(library, _)| library))
    }

    pub(super) fn is_standard(&mut self, name: &str) -> Answer<bool> {
        let root = self.origin(name)?.unwrap_or_default();
        Ok(["Coq.", "Corelib.", "Stdlib."].iter().any(|it| root.starts_with(it)))
    }

    /// The library that defines a tactic, and its source file.
    fn home(&mut self, name: &str) -> Answer<Option<(String, PathBuf)>> {
        let located = self.ask(self.state, &format!("Locate Ltac {name}."))?.unwrap_or_default();
        let mut path = located.split_whitespace().nth(1).unwrap_or_default();
        while let Some((library, _)) = path.rsplit_once('.') {
            if !self.origins.contains_key(library) {
                let answer = self.ask(self.state, &format!("Locate Library {library}."))?;
                let answer = answer.unwrap_or_default();
                let file = answer.split_once("has been loaded from file").map(|it| it.1.trim());
                let found = file.map(|it| (library.to_owned(), Path::new(it).with_extension("v")));
                self.origins.insert(library.to_owned(), found);
            }
            if let Some(found) = &self.origins[library] {
                return Ok(Some(found.clone()));
            }
            path = library;
        }
        Ok(None)
    }

    /// A text for a tactic that Coq reads here as that very tactic, and with the structure that we see
    /// in it. The author's own comes first, since it has the comments and the lines.
    pub(super) fn confirmed(&mut self, name: &str) -> Answer<Result<Rc<Definition>, String>> {
        if !self.confirmed.contains_key(name) {
            let found = self.confirm(name)?.map(Rc::new);
            self.confirmed.insert(name.to_owned(), found);
        }
        Ok(self.confirmed[name].clone())
    }

    fn confirm(&mut self, name: &str) -> Answer<Result<Definition, String>> {
        let question = format!("Print Ltac {name}.");
        let in_full = match self.ask(self.in_full, &question)? {
            Ok(text) => text,
            Err(message) => return Ok(Err(message)),
        };
        let name = lexer::words(&in_full).nth(1).unwrap_or(name).to_owned();
        let mut candidates = self.written(&name)?;
        for text in [self.ask(self.state, &question)?.unwrap_or_default(), in_full.clone()] {
            let is_clear =
                |it: &Definition| !it.binding.value.has(&|part| is_ambiguous(part, &it.text));
            candidates.push(self.read_printed(text).and_then(|it| match is_clear(&it) {
                true => Ok(it),
                false => Err(Unreadable(
                    "its source is not at hand, and Coq prints it ambiguously".into(),
                )),
            }));
        }
        let mut first_fault = None;
        for candidate in candidates {
            let fault = match candidate {
                Ok(found) => match self.disagreement(&found, &in_full)? {
                    None => return Ok(Ok(found)),
                    Some(fault) => fault,
                },
                Err(Unreadable(fault)) => fault,
            };
            first_fault.get_or_insert(fault);
        }
        Ok(Err(first_fault.unwrap_or_default()))
    }

    /// A tactic that has no name yet.
    pub(super) fn typed(
        &mut self,
        name: &str,
        body: &str,
    ) -> Answer<Result<Rc<Definition>, String>> {
        let text = format!("Ltac {PROBE} := {body}");
        let as_coq_reads_it = match self.print_probe("", body)? {
            Ok(text) => text,
            Err(message) => return Ok(Err(message)),
        };
        Ok(match self.read_printed(text) {
            Ok(found) => match self.disagreement(&found, &as_coq_reads_it)? {
                None => Ok(Rc::new(Definition { name: name.to_owned(), ..found })),
                Some(fault) => Err(fault),
            },
            Err(Unreadable(why)) => Err(why),
        })
    }

    fn print_probe(&mut self, params: &str, body: &str) -> Answer<Result<String, String>> {
        let sentence = format!("Ltac {PROBE} {params} := ( {body} ).");
        match attempt(self.ide.run_all(self.in_full, &[sentence], self.patience))? {
            Ok(state) => self.ask(state, &format!("Print Ltac {PROBE}.")),
            Err(message) => {
                // A failed sentence stays in Coq's history until another takes its place.
                self.ide.run_all(self.in_full, &PRINT_IN_FULL[..1], self.patience)?;
                Ok(Err(message))
            }
        }
    }

    fn disagreement(&mut self, candidate: &Definition, in_full: &str) -> Answer<Option<String>> {
        let Binding { params, value, .. } = &candidate.binding;
        let after_name = |text| lexer::tokens(text).skip(2).map(|token| token.text);
        Ok(match self.print_probe(&params.join(" "), &value.spelt_out(&candidate.text))? {
            Ok(printed) if after_name(&printed).eq(after_name(in_full)) => None,
            Ok(_) => Some("Coq reads its text otherwise than it would be drawn".to_owned()),
            Err(message) => Some(format!("its text cannot be read at this place: {message}")),
        })
    }

    /// Coq's first objection to some parts of a definition, each with the variables that it may use.
    pub(super) fn objection(
        &mut self,
        whole: &Definition,
        parts: &[(Vec<String>, String)],
    ) -> Answer<Option<String>> {
        // The names that earlier steps give to hypotheses, as `intro H` does.
        let mut introduced = Vec::<String>::new();
        loop {
            let define = |(variables, text): &(Vec<String>, String)| {
                let more = introduced.iter().filter(|it| !variables.contains(it));
                let all: Vec<_> = variables.iter().chain(more).map(String::as_str).collect();
                format!("Ltac {PROBE} {} := ( {text} ). ", all.join(" "))
            };
            let Err(message) =
                self.ask(self.state, &parts.iter().map(define).collect::<String>())?
            else {
                return Ok(None);
            };
            match unknown_name(&message.replacen("Hypothesis ", "The hypothesis ", 1)) {
                Some(name) if introduced.iter().all(|it| it != name) && whole.introduces(name) => {
                    introduced.push(name.to_owned());
                }
                _ => return Ok(Some(message)),
            }
        }
    }

    /// Each definition of that name in the file that it comes from, the last first.
    fn written(&mut self, name: &str) -> Answer<Vec<Result<Definition, Unreadable>>> {
        let (own_path, own) = self.file;
        let own_name = own_path.file_name().unwrap_or_default().to_string_lossy();
        // The file itself may define a library's tactic anew.
        let mut found = self.written_in(own, &own_name, name);
        if let Some((_, path)) = self.home(name)? {
            let read = || Source::new(&path, proofwire_formats::read_text(&path).ok()?).ok();
            let source = self.sources.entry(path.clone()).or_insert_with(|| read().map(Rc::new));
            if let Some(source) = source.clone() {
                found.extend(self.written_in(&source, &path.to_string_lossy(), name));
            }
        }
        Ok(found)
    }

    fn written_in(
        &self,
        source: &Source,
        file: &str,
        name: &str,
    ) -> Vec<Result<Definition, Unreadable>> {
        let is_wanted = |word: &str| short_name(word) == short_name(name);
        let mut found = Vec::new();
        for piece in ltac_sentences(source).rev() {
            let text = source.pieces.get(piece);
            if !lexer::words(text).any(is_wanted) {
                continue;
            }
            match parser::definitions(text, &self.grammar) {
                Ok(bindings) => {
                    let binding = bindings.into_iter().find(|it| is_wanted(&it.name));
                    found.extend(binding.map(|binding| {
                        Ok(Definition {
                            name: name.to_owned(),
                            text: text.to_owned(),
                            binding,
                            start: Some(SourceLine {
                                file: file.to_owned(),
                                line: source.line(piece),
                            }),
                            remark: comment_above(source, piece),
                        })
                    }));
                }
                Err(fault) => {
                    let first_name = lexer::words(text).skip_while(|word| *word != "Ltac").nth(1);
                    found.extend(first_name.is_some_and(is_wanted).then_some(Err(fault)));
                }
            }
        }
        found
    }
}

/// Coq prints `(now a); b` just as it prints `now (a; b)`.
fn is_ambiguous(tactic: &Tactic, text: &str) -> bool {
    let Form::Atom(atom) = &tactic.form else { return false };
    atom.last_argument.as_ref().is_some_and(|argument| {
        let is_bracketed = text[..argument.span.start].trim_end().ends_with('(')
            && argument.span.end < tactic.span.end;
        !matches!(argument.form, Form::Atom(_)) && !is_bracketed
    })
}

/// The comment that ends on the line before a sentence.
fn comment_above(source: &Source, piece: usize) -> Option<String> {
    let start = piece.checked_sub(1).map_or(0, |before| source.pieces.bytes(before).end);
    let gap = &source.pieces.text[start..source.pieces.bytes(piece).start];
    let comment = lexer::tokens_and_comments(gap).last().filter(|it| it.kind == Kind::Comment)?;
    let has_own_line = start == 0 || gap[..comment.start].contains('\n');
    (has_own_line && gap[comment.end()..].matches('\n').count() <= 1).then(|| prose(comment.text))
}

/// A comment's words, without its brackets.
pub(super) fn prose(comment: &str) -> String {
    let inner = comment[1..comment.len() - 1].trim_matches('*');
    inner.split_whitespace().collect::<Vec<_>>().join(" ")
}
