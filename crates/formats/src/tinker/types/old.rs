//! The goal types of 2013: words, in which brackets and commas count only as spaces.

use super::{all_of, negated, one_of, our_symbol, unknown};
use proofwire_core::{Reading, TypeExpr, TypeText, variables::escape};

/// The words at which `or` splits what follows it.
const KEYWORDS: [&str; 13] = [
    "any",
    "anything",
    "not",
    "or",
    "top_symbol",
    "has_symbol",
    "inductable",
    "hyp_embeds",
    "measure_reduces",
    "measure_reducible",
    "rippled",
    "hyp_bck_res",
    "hyp_subst",
];

pub(in crate::tinker) fn import_old(text: &str) -> TypeText {
    let text = escape(text);
    let conjuncts = text.split(';').map(|conjunct| {
        let words = conjunct.split(|it: char| it.is_whitespace() || ",()[]".contains(it));
        test(&words.filter(|word| !word.is_empty()).collect::<Vec<_>>())
    });
    all_of(conjuncts.collect()).text(Reading::Variables)
}

fn test(words: &[&str]) -> TypeExpr {
    let negations = words.iter().take_while(|word| **word == "not").count();
    let positive = match &words[negations..] {
        [] | ["any" | "anything", ..] => TypeExpr::Any,
        ["or", rest @ ..] => {
            // With every further `or` gone, no part can recurse again.
            let rest: Vec<_> = rest.iter().copied().filter(|word| *word != "or").collect();
            one_of(
                rest.chunk_by(|before, word| *before == "not" || !KEYWORDS.contains(word))
                    .map(test)
                    .collect(),
            )
        }
        [name @ ("top_symbol" | "has_symbol"), symbols @ ..] if !symbols.is_empty() => {
            TypeExpr::Atom {
                name: (*name).to_owned(),
                args: symbols.iter().map(|symbol| our_symbol(symbol)).collect(),
            }
        }
        [name, args @ ..] => unknown(name, args.iter().map(|word| (*word).to_owned()).collect()),
    };
    if negations % 2 == 1 { negated(positive) } else { positive }
}
