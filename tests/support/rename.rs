//! Changing every name in a TIP file, to show that no proof depends on one.

use std::hash::{DefaultHasher, Hash, Hasher};

const RESERVED: &str = "declare-datatype declare-datatypes declare-sort declare-fun declare-const \
    define-fun define-fun-rec define-funs-rec assert prove par match let lambda forall exists ite \
    and or not xor distinct true false as is div mod Bool Int _ ! @ = => + - * < <= > >=";

/// The new names are hashes, so their order changes too. Comments are dropped.
pub(crate) fn renamed(text: &str) -> String {
    let (mut output, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let length = match first {
            ';' => rest.find('\n').unwrap_or(rest.len()),
            '|' => rest[1..].find('|').map_or(rest.len(), |inner| inner + 2),
            _ => rest.find(|c: char| c.is_whitespace() || "();".contains(c)).unwrap_or(rest.len()),
        };
        let token;
        (token, rest) = rest.split_at(length.max(first.len_utf8()));
        let is_fixed = first == ':'
            || first.is_ascii_digit()
            || RESERVED.split_whitespace().any(|word| word == token);
        if length == 0 || is_fixed {
            output += token;
        } else if first != ';' {
            let mut hasher = DefaultHasher::new();
            token.trim_matches('|').hash(&mut hasher);
            output += &format!("n{:x}", hasher.finish() >> 20);
        }
    }
    output
}
