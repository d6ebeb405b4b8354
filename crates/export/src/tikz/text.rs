//! Any text as LaTeX that prints it, and does nothing else.

use super::path_text;
use crate::{glyphs::Missing, numbers::Short};
use kurbo::Affine;
use proofwire_diagram::text::Font;
use std::collections::BTreeMap;

/// Each symbol is followed by the command that LaTeX or amssymb has for it.
const SYMBOLS: &str = "∀forall ∃exists ∄nexists ∧wedge ∨vee ¬neg ⊢vdash ⊣dashv ⊨vDash ⊥bot ⊤top →rightarrow \
    ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ⟶longrightarrow ⟵longleftarrow \
    ⟷longleftrightarrow ⟹Longrightarrow ⟺Longleftrightarrow ↦mapsto ↑uparrow ↓downarrow ≤leq ≥geq ≠neq \
    ≡equiv ≈approx ∼sim ∈in ∉notin ∋ni ⊂subset ⊆subseteq ⊃supset ⊇supseteq ∪cup ∩cap ∖setminus ∅emptyset \
    ×times ÷div ±pm ·cdot ∘circ •bullet ⊕oplus ⊗otimes ∞infty ⟨langle ⟩rangle …ldots □square ◇lozenge \
    αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi πpi ρrho \
    σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi \
    ΩOmega ℕmathbb{N} ℤmathbb{Z} ℚmathbb{Q} ℝmathbb{R}";

#[derive(Default)]
pub(crate) struct Typesetter {
    pub(super) missing: Missing,
    /// The drawing of each character that TeX's fonts lack.
    drawn: BTreeMap<char, String>,
}

impl Typesetter {
    pub(crate) fn set(&mut self, text: &str) -> String {
        let (mut latex, mut previous) = (String::new(), ' ');
        for character in text.chars().map(|it| if it.is_control() { ' ' } else { it }) {
            match character {
                // TeX would merge spaces, widen one after a stop, and join hyphens.
                ' ' if !previous.is_alphanumeric() => latex += "\\ ",
                '-' if previous == '-' => latex += "\\kern0pt-",
                '#' | '%' | '&' => latex.extend(['\\', character]),
                '\'' => latex += "\\pwascii{13}",
                '`' => latex += "\\pwascii{18}",
                '"' | '$' | '<' | '>' | '\\' | '^' | '_' | '{' | '|' | '}' | '~' => {
                    latex += &format!("\\pwascii{{{}}}", u32::from(character))
                }
                'Ð' | 'Þ' | 'ð' | 'þ' | '×' | '÷' => latex += &self.symbol(character),
                ' '..='~' | 'À'..='ÿ' => latex.push(character),
                _ => latex += &self.symbol(character),
            }
            previous = character;
        }
        latex
    }

    fn symbol(&mut self, character: char) -> String {
        if let Some(command) = SYMBOLS.split(' ').find_map(|entry| entry.strip_prefix(character)) {
            return format!("$\\{command}$");
        }
        let glyph = self.missing.glyph(Font::Regular, character);
        if glyph.is_missing() {
            return format!("[U+{:04X}]", u32::from(character));
        }
        self.drawn.entry(character).or_insert_with(|| {
            let (outline, advance) = (path_text(&(Affine::scale(9.0) * glyph.outline())), Short(glyph.advance * 9.0));
            format!("\\tikz[baseline=0pt]{{\\useasboundingbox (0,0) rectangle ({advance},7); \\fill{outline};}}")
        });
        format!("\\pwglyph{{{character}}}")
    }

    pub(crate) fn definitions(&self) -> String {
        self.drawn
            .iter()
            .map(|(character, drawing)| format!("\\pwdefine{{{character}}}{{{drawing}}}%\n"))
            .collect()
    }
}
