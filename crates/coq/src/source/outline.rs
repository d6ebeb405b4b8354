//! Finding a file's proofs without Coq, so that its lemmas are listed at once.
//!
//! Where a statement ends is a guess here, good enough to show. Whatever is run or written goes by
//! the sentences as Coq reads them.

use super::{
    command::{self, Ending, Role, role},
    pieces::Pieces,
};
use crate::lexer;
use std::ops::Range;

/// Where one proof stands, in pieces.
#[derive(Clone, Debug)]
pub(crate) struct ProofSpan {
    pub(crate) opener: usize,
    /// All between the statement and the ending.
    pub(crate) body: Range<usize>,
    /// `None` for a proof that is still being written.
    pub(crate) ending: Option<Ending>,
    /// The modules around it, outermost first.
    pub(super) modules: Vec<String>,
    pub(crate) is_in_a_section: bool,
}

enum Block {
    Section,
    Module(String),
}

impl ProofSpan {
    /// The first piece after it.
    pub(crate) fn end(&self) -> usize {
        self.body.end + usize::from(self.ending.is_some())
    }
}

/// Every proof of a file, in the order of their statements.
pub(super) fn proofs(pieces: &Pieces, roles: &[Role]) -> Vec<ProofSpan> {
    let (mut proofs, mut blocks) = (Vec::<ProofSpan>::new(), Vec::new());
    // Indices of the proofs that no ending has closed yet, innermost last.
    let mut open = Vec::<usize>::new();
    for (piece, role) in roles.iter().enumerate() {
        match role {
            Role::Ending(ending) => {
                if let Some(index) = open.pop() {
                    proofs[index].body.end = piece;
                    proofs[index].ending = Some(*ending);
                }
            }
            Role::Section => blocks.push(Block::Section),
            Role::Module => {
                let name = command::named(pieces.get(piece)).0.unwrap_or_default();
                blocks.push(Block::Module(name.to_owned()));
            }
            Role::End => {
                blocks.pop();
            }
            _ => {}
        }
        if matches!(role, Role::Section | Role::Module | Role::End) {
            open.clear();
        }
        if let Some(start) = proof_start(pieces, roles, piece) {
            open.push(proofs.len());
            let modules = blocks.iter().filter_map(|block| match block {
                Block::Module(name) => Some(name.clone()),
                Block::Section => None,
            });
            proofs.push(ProofSpan {
                opener: piece,
                body: start..first_past(roles, start),
                ending: None,
                modules: modules.collect(),
                is_in_a_section: matches!(blocks.last(), Some(Block::Section)),
            });
        }
    }
    proofs
}

/// The first piece from `start` on that cannot be a step of a proof.
pub(super) fn first_past(roles: &[Role], start: usize) -> usize {
    let is_inside = |role: &&Role| {
        matches!(role, Role::Other | Role::Header | Role::Declaration | Role::Definition)
    };
    start + roles[start..].iter().take_while(is_inside).count()
}

/// The piece after the statement, if `opener` opens a proof.
fn proof_start(pieces: &Pieces, roles: &[Role], opener: usize) -> Option<usize> {
    let is_certain = match roles[opener] {
        Role::Lemma | Role::Unnamed | Role::Obligation => true,
        Role::Instance | Role::Definition => false,
        _ => return None,
    };
    let start = sentence_end(pieces, roles, opener);
    let statement = pieces.span(opener..start);
    let wants_a_proof =
        !command::has_body(statement) || lexer::words(statement).take(3).any(|it| it == "refine");
    let is_followed_by_one = match roles.get(start) {
        Some(Role::Header) => true,
        Some(Role::Ending(_)) => wants_a_proof,
        Some(Role::Other) => wants_a_proof && !pieces.get(start).starts_with(char::is_uppercase),
        _ => false,
    };
    (is_certain || is_followed_by_one).then_some(start)
}

/// The piece after the sentence that starts at `first`, at a guess.
pub(super) fn sentence_end(pieces: &Pieces, roles: &[Role], first: usize) -> usize {
    let is_step = roles[first] == Role::Other;
    let (mut end, mut depth) = (first, 0);
    loop {
        let tokens: Vec<_> = lexer::tokens(pieces.get(end)).collect();
        depth += tokens.iter().map(lexer::Token::nesting).sum::<i32>();
        end += 1;
        let goes_on = match tokens[..] {
            [.., last] if last.text == "{" && end == first + 1 => false,
            _ if depth > 0 => true,
            // Tactics often end in an operator, as in `simpl in *.`
            [.., last, stop] if !is_step => last.is_operator() || last.end() < stop.start,
            _ => false,
        };
        if !goes_on || roles.get(end) != Some(&Role::Other) {
            return end;
        }
    }
}

/// The role of each piece.
pub(super) fn roles(pieces: &Pieces) -> Vec<Role> {
    (0..pieces.len()).map(|piece| role(pieces.get(piece))).collect()
}
