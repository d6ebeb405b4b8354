//! ProofPower's own 8-bit encoding, in which its users' older files are.

/// What the bytes from 128 up stand for.
const UPPER_HALF: &str = "\
    ⊆ ⩥ ⊎ 𝕌 𝛥 ∘ 𝛷 𝛤 └ ⋎ 𝛩 ⁀/ 𝛬 ∈ ∉ ⤖ 𝛱 ⓜ ▷ 𝛴 ⓣ 𝛶 𝔹 𝛺 𝛯 𝛹 ∅ ⋏ ═ ╒ ⤕ ⇻ \
    ⊂ ∩ ⟩ ⊖ ⇔ ⋂ ≜ ⟨ ⦇ ⦈ ↔ ⊕ ⌜ → ⌝ ℝ ■ ∧ ∨ ¬ ⇒ ∀ ∃ ⦁ × Ⓢ ⦂ ⨾ ≤ ≠ ≥ 𝕊 \
    ∪ 𝛼 𝛽 ⊑ 𝛿 𝜀 𝜑 𝛾 𝜂 𝜄 𝜃 𝜅 𝜆 𝜇 𝜈 ⤀ 𝜋 𝜒 𝜌 𝜎 𝜏 𝜐 ℂ 𝜔 𝜉 𝜓 𝜁 ⦏ │ ⦎ ⋃ ⇸ \
    ↣ ⩤ ⊥ ⇐ ⊃ ⊇ 𝔽 ↗ ↘ ≡ ↕ ⁀ ↿ ↦ ℕ ↠ ℙ ⓩ ◁ ℚ ⊢ ⨽ ⨼ ├ ﹣ ↾ ℤ ⟦ ─ ⟧ ⤔ ┌";

/// `None` for a file in UTF-8 or UTF-16.
pub(super) fn decode(bytes: &[u8]) -> Option<String> {
    // Every goal has an opening quote, and in UTF-8 that is three bytes.
    let has_own_quote = bytes.contains(&0xAC) && !bytes.windows(3).any(|it| it == "⌜".as_bytes());
    if !has_own_quote || bytes.contains(&0) || str::from_utf8(bytes).is_ok() {
        return None;
    }
    let upper: Vec<_> = UPPER_HALF.split(' ').collect();
    let mut text = String::new();
    for byte in bytes {
        match byte.checked_sub(128) {
            Some(index) => text += upper[usize::from(index)],
            None => text.push((*byte).into()),
        }
    }
    Some(text.replace("\r\n", "\n").replace('\r', "\n"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_file_with_its_own_quotes_is_in_its_encoding() {
        assert_eq!(
            decode(b"\xac\xb5p\xb7 p \xb4 p\xae\x80\xff\r\n").as_deref(),
            Some("⌜∀p⦁ p ⇒ p⌝⊆┌\n")
        );
        assert_eq!(decode("⌜¬p⌝".as_bytes()), None);
        assert_eq!(decode(b"(* caf\xe9 *) %<%p%>%"), None);
    }
}
