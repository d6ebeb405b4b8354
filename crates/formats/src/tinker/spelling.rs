//! Spelling what Tinker's reader would refuse in a way that it takes, and reading that back.

use super::remarks::Remarks;
use std::fmt::Write;

/// Tinker's JSON reader takes only ASCII. It replaces these before it reads.
const KNOWN_TO_TINKER: &str = "¬∧∨⟶⇒⟹⟷⇔∀∃≠≥≤∪∩∈∉⊂⊃⊆⊇⊲⊳·⟨⟩×→𝕌ℕλσγητ⋎⌜⌝ⓩ≜⊢";
/// Starts the name that stands for a symbol which is no name to Tinker.
const SYMBOL: &str = "proofwire_symbol_";

fn is_refused(character: char) -> bool {
    character > '~' && !KNOWN_TO_TINKER.contains(character)
}

/// A document with `α` spelt as `_u03b1_`, and likewise every character that would be refused.
pub(super) fn respell(json: &str, remarks: &mut Remarks) -> String {
    let spaced = json.replace("\\n", " ");
    for word in spaced.split(|it: char| it.is_ascii_whitespace() || "\"\\(),".contains(it)) {
        if word.contains(is_refused) {
            remarks.add(
                "Tinker refuses a file with most characters beyond ASCII, so these were respelt, as _u03b1_ for α",
                word,
            );
        }
    }
    let mut plain = String::with_capacity(json.len());
    for character in json.chars() {
        if is_refused(character) {
            write!(plain, "_u{:04x}_", u32::from(character)).ok();
        } else {
            plain.push(character);
        }
    }
    plain
}

/// Undoes [`respell`].
pub(super) fn restore(json: &str) -> String {
    let (mut restored, mut rest) = (String::with_capacity(json.len()), json);
    while let Some((before, after)) = rest.split_once("_u") {
        restored += before;
        let digits = after.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
        let character = from_hex(&after[..digits]).filter(|it| digits >= 4 && is_refused(*it));
        rest = match character.zip(after[digits..].strip_prefix('_')) {
            Some((character, later)) => {
                restored.push(character);
                later
            }
            None => {
                restored += "_u";
                after
            }
        };
    }
    restored + rest
}

/// A symbol as one of Tinker's constants. In quotes it would be parsed as a term, and with a capital
/// it would be a variable.
pub(super) fn symbol_name(symbol: &str, remarks: &mut Remarks) -> String {
    let is_plain = |it: char| it.is_ascii_alphanumeric() || it == '_';
    if symbol.starts_with(|it: char| it.is_ascii_lowercase())
        && symbol.chars().all(|it| is_plain(it) || it == '.')
        && !symbol.starts_with(SYMBOL)
        && !matches!(symbol, "concl" | "hyps")
    {
        return symbol.to_owned();
    }
    remarks.add(
        "Tinker's symbols are ASCII names in lower case, so these were respelt, and match nothing until you give them its prover's names",
        symbol,
    );
    let mut name = SYMBOL.to_owned();
    for character in symbol.chars() {
        if is_plain(character) {
            name.push(character);
        } else {
            write!(name, ".{:x}.", u32::from(character)).ok();
        }
    }
    name
}

/// The symbol that [`symbol_name`] has respelt as `name`.
pub(super) fn respelt_symbol(name: &str) -> Option<String> {
    let mut symbol = String::new();
    for (index, part) in name.strip_prefix(SYMBOL)?.split('.').enumerate() {
        if index % 2 == 0 {
            symbol += part;
        } else {
            symbol.push(from_hex(part)?);
        }
    }
    Some(symbol)
}

fn from_hex(digits: &str) -> Option<char> {
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}
