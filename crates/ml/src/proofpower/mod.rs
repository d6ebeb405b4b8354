//! ProofPower's HOL.

mod encoding;
mod outline;
mod script;

use crate::poly;
use proofwire_backend::{Description, FileError, Setting, bundled};
use proofwire_trees::{Derivation, Dialect, Draft, Fragment, Launch, Outline, carried_code};
use std::{
    path::{Path, PathBuf},
    process::Command,
};

const ADAPTER: &str = include_str!("../../../../assets/adapters/proofpower.ML");

pub struct ProofPower {
    program: PathBuf,
    database: PathBuf,
    folder: PathBuf,
}

impl Dialect for ProofPower {
    const DESCRIPTION: Description = Description {
        extensions: &["ML", "sml"],
        setting: Some(Setting {
            placeholder: "HOME",
            label: "ProofPower's folder",
            help: "The folder that has bin/pp, or a .polydb database. Leave it empty for PPHOME or PATH.",
            is_required: false,
        }),
        auto: bundled::TAUTOLOGY,
        example: Some((bundled::PROOFPOWER_GOALS, "peirce")),
        typed_theorem: Some("∀p q• p ∧ q ⇒ q ∧ p"),
        carried_code: carried_code::<Self>,
        stack_bytes: 64 << 20,
        ..Description::new("proofpower", "ProofPower")
    };
    const KEEPS_CONTEXTS: bool = false;
    const LACKS: &[&str] = &["ext", "rewrite", "induct_rec", "ripple", "strong_fert", "weak_fert"];
    const OWN_NAMES: &[&str] =
        &["∧_tac", "⇒_tac", "⇔_tac", "∀_tac", "simple_∀_tac", "t_tac", "concl_in_asms_tac"];
    const CONNECTIVES: [&str; 10] = ["∀", "∃", "⦁", "¬", "∧", "∨", "⇒", "⇔", "T", "F"];
    const PALETTE: &[(&str, &str)] = &[
        ("strip_tac", "Takes the conclusion's outermost connective apart"),
        ("contr_tac", "Assumes the negated conclusion, and takes that apart"),
        ("taut_tac", "Proves a tautology"),
        ("asm_rewrite_tac []", "Rewrites the conclusion with the assumptions"),
        ("asm_prove_tac []", "The proof context's automatic prover"),
    ];

    fn find(setting: Option<&str>, file: &Path, _: &str) -> Result<Self, String> {
        let (home, database) = match setting {
            Some(path) if path.ends_with(".polydb") => {
                let database = std::path::absolute(path).ok().filter(|it| it.is_file());
                (None, database.ok_or_else(|| format!("there is no database {path}"))?)
            }
            home => (home, "hol".into()),
        };
        let program = poly::find_program("pp", home, "PPHOME").map_err(|why| {
            format!(
                "ProofPower was not found: {why}. Get it from https://www.lemma-one.com/ProofPower, \
                 and give its folder as PPHOME or with --prover proofpower:HOME"
            )
        })?;
        Ok(Self { program, database, folder: poly::folder_of(file) })
    }

    fn launch(&self) -> Launch {
        let mut command = Command::new(&self.program);
        // Without PPHOME, the script finds the installation that it is part of.
        command.arg("-d").arg(&self.database).current_dir(&self.folder).env_remove("PPHOME");
        // The shared part is compiled with the Basis's own structures, which ProofPower hides.
        let hidden = ["List", "Char"];
        let each = |line: fn(&str) -> String| hidden.map(line).concat();
        let adapter = [
            "PolyML.print_depth 0;\n".to_owned(),
            each(|it| {
                format!(
                    "structure ProofPower{it} = {it} structure {it} = SML97BasisLibrary.{it};\n"
                )
            }),
            poly::SERVER.to_owned(),
            each(|it| format!("structure {it} = ProofPower{it};\n")),
            format!("use_utf8_string {};\n", poly::string(ADAPTER)),
            "structure Proofwire = ProofwireServer (ProofwireProofPower);\nProofwire.serve ();\n"
                .into(),
            poly::GIVING_UP.to_owned(),
        ];
        let adapter = adapter.concat();
        Launch { command, adapter, circumstances: String::new() }
    }

    fn read_file(path: &Path) -> Result<String, FileError> {
        match encoding::decode(&proofwire_formats::read_bytes(path)?) {
            Some(text) => Ok(text),
            None => proofwire_formats::read_text(path),
        }
    }

    fn blank() -> &'static str {
        ""
    }

    fn outline(text: &str) -> Result<Outline, String> {
        outline::outline(text)
    }

    fn statement_of(goal: &str) -> String {
        match goal.trim() {
            pair if pair.starts_with("([") => format!("set_goal {pair};"),
            quoted if quoted.starts_with('⌜') => format!("set_goal ([], {quoted});"),
            term => format!("set_goal ([], ⌜{term}⌝);"),
        }
    }

    fn tactic_text(texts: &[Vec<Fragment>]) -> String {
        let mut words = Vec::new();
        for fragments in texts {
            let mut word = String::new();
            for fragment in fragments {
                let is_quoted = word.matches('⌜').count() > word.matches('⌝').count();
                word += &match fragment {
                    Fragment::Text(text) => text.clone(),
                    Fragment::Term(term) if is_quoted => format!("({term})"),
                    Fragment::Term(term) => format!("⌜{term}⌝"),
                };
            }
            words.push(if texts.len() == 1 { word } else { format!("({})", as_ml(&word)) });
        }
        words.join(" ")
    }

    /// Tinker's programs take a list of tagged arguments.
    fn tinker_call(program: &str, args: &[String]) -> Option<String> {
        let program = program.replace("PPProver.", "");
        if !program.trim_start().starts_with("fn") {
            return None;
        }
        if args.is_empty() {
            return Some(format!("({program}) []"));
        }
        let tagged = |argument: &String| match poly::untyped(argument) {
            (_, Some("thm")) => format!("A_Thm ({})", as_ml(argument)),
            (_, Some("term")) => format!("A_Trm {}", as_ml(argument)),
            (value, _) if value.starts_with('$') => format!("A_Trm {value}"),
            (value, _) => format!("A_Str {}", poly::string(value.trim_matches('"'))),
        };
        Some(format!(
            "let datatype argument = A_Trm of TERM | A_Thm of THM | A_Str of string \
             in ({program}) [{}] end",
            args.iter().map(tagged).collect::<Vec<_>>().join(", ")
        ))
    }

    /// Anything but one name, of which ML's types make sure that it is a tactic.
    fn is_code(text: &str) -> bool {
        !is_name(text.trim()) && !Self::PALETTE.iter().any(|(offered, _)| *offered == text)
    }

    fn drafts(derivation: &Derivation<'_>) -> Vec<Draft> {
        script::drafts(derivation)
    }
}

fn as_ml(argument: &str) -> String {
    match poly::untyped(argument) {
        (value, Some("term")) => format!("⌜{}⌝", value.trim_matches('"')),
        (value, _) => value.to_owned(),
    }
}

/// The circled letters start quotations.
fn is_name(text: &str) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() && !"ⓜⓣⓩⓈ".contains(c) || "∧∨¬⇒⇔∀∃∈≤".contains(c);
    text.starts_with(|c: char| is_letter(c) && !c.is_ascii_digit())
        && text.chars().all(|c| is_letter(c) || "_'".contains(c))
}
