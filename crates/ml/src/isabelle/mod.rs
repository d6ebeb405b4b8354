//! Isabelle/HOL, through its tool `isabelle console`.

mod export;
mod imports;
mod lexer;
mod outline;
mod script;
mod symbols;

use crate::poly;
use proofwire_backend::{Description, Language, Setting, bundled::ISABELLE_AUTO};
use proofwire_trees::{
    Derivation, Dialect, Draft, Fragment, Launch, Outline, Standby, carried_code,
};
use std::{
    path::{Path, PathBuf},
    process::Command,
};

macro_rules! adapter {
    ($file:literal) => {
        include_str!(concat!("../../../../assets/adapters/isabelle/", $file))
    };
}

/// What runs and exports share.
const TACTICS: [&str; 3] = [adapter!("terms.ML"), adapter!("rules.ML"), adapter!("tactics.ML")];
const ADAPTER: [&str; 2] = [adapter!("reader.ML"), adapter!("adapter.ML")];
const INTERPRETER: [&str; 2] = [adapter!("types.ML"), adapter!("graphs.ML")];

pub struct Isabelle {
    program: PathBuf,
    folder: PathBuf,
    imports: imports::Imports,
    symbols: symbols::Symbols,
}

impl Dialect for Isabelle {
    const DESCRIPTION: Description = Description {
        extensions: &["thy"],
        setting: Some(Setting {
            placeholder: "HOME",
            label: "Isabelle's folder",
            help: "The folder that has bin/isabelle. Leave it empty for ISABELLE_HOME or PATH.",
            is_required: false,
        }),
        auto: ISABELLE_AUTO,
        example: Some(ISABELLE_AUTO.example),
        typed_theorem: Some("rev (rev xs) = xs"),
        language: Some(Language {
            name: "Isabelle",
            extension: "thy",
            purpose: "A theory that defines a proof method, and needs nothing of Proofwire.",
            can_be_drawn: false,
            compile: export::to_theory,
        }),
        standby: Some(|| Box::new(Standby::begin())),
        carried_code: carried_code::<Self>,
        stack_bytes: 64 << 20,
        ..Description::new("isabelle", "Isabelle")
    };
    const KEEPS_CONTEXTS: bool = true;
    const LACKS: &[&str] = &[];
    const OWN_NAMES: &[&str] = &["rule", "rule_tac", "induct", "cases"];
    const CONNECTIVES: [&str; 10] = ["∀", "∃", ". ", "¬", "∧", "∨", "⟶", "⟷", "True", "False"];
    const PALETTE: &[(&str, &str)] = &[
        ("auto", "Simplifies and reasons classically, and leaves what it cannot prove"),
        ("clarsimp", "Simplifies, with the safe steps that do not split the goal"),
        ("safe", "All the safe steps of classical reasoning"),
        ("blast", "A tableau prover"),
        ("fastforce", "Searches depth first, with simplification"),
        ("force", "Searches harder, with simplification"),
        ("arith", "Linear arithmetic"),
        ("metis", "A resolution prover"),
    ];

    fn find(setting: Option<&str>, file: &Path, text: &str) -> Result<Self, String> {
        let program = poly::find_program("isabelle", setting, "ISABELLE_HOME").map_err(|why| {
            format!(
                "Isabelle was not found: {why}. Get Isabelle2024 or later from \
                 https://isabelle.in.tum.de, and give its folder as ISABELLE_HOME or with \
                 --prover isabelle:HOME"
            )
        })?;
        let folder = poly::folder_of(file);
        let (imports, symbols) = (imports::of(&folder, text), symbols::Symbols::of(&program));
        Ok(Self { program, folder, imports, symbols })
    }

    fn project_files(file: &Path) -> Vec<PathBuf> {
        let text = proofwire_formats::read_text(file).unwrap_or_default();
        imports::of(&poly::folder_of(file), &text).files.into_keys().collect()
    }

    fn launch(&self) -> Launch {
        let mut command = Command::new(&self.program);
        command.args(["console", "-n"]).current_dir(&self.folder);
        for session in &self.imports.sessions {
            command.arg("-i").arg(session);
        }
        // HOL's own ML is seen only from inside a theory.
        let in_main =
            [&TACTICS[..], &ADAPTER, &["structure Server = ProofwireServer (Proofwire_Isabelle);"]];
        let adapter = format!(
            "datatype ref = datatype Unsynchronized.ref;\n{}\n\
             val _ = (print_mode := []; Multithreading.parallel_proofs := 0);\n\
             val proofwire_serve = Unsynchronized.ref (fn () => ());\n\
             val _ = Context.setmp_generic_context (SOME (Context.Theory (Thy_Info.get_theory \"Main\")))\n\
             (fn () => ML_Context.eval_source ML_Compiler.flags (Input.string {})) ();\n\
             val _ = ! proofwire_serve ();\n{}",
            poly::SERVER,
            poly::string(&(in_main.concat().join("\n") + "\nproofwire_serve := Server.serve;")),
            poly::GIVING_UP
        );
        Launch { command, adapter, circumstances: self.imports.files.values().cloned().collect() }
    }

    fn shown(&self, source: &str) -> String {
        self.symbols.shown(source)
    }

    fn blank() -> &'static str {
        "theory Scratch imports Main begin end"
    }

    fn outline(text: &str) -> Result<Outline, String> {
        outline::outline(text)
    }

    fn statement_of(goal: &str) -> String {
        let command = if goal.contains('?') { "schematic_goal" } else { "lemma" };
        format!("{command} ‹{}›", goal.trim().trim_matches('"'))
    }

    fn tactic_text(texts: &[Vec<Fragment>]) -> String {
        let mut text = String::new();
        for fragments in texts {
            for fragment in fragments {
                text += &match fragment {
                    Fragment::Text(text) => poly::untyped(text).0.to_owned(),
                    Fragment::Term(term) if is_within_a_term(&text) => format!("({term})"),
                    Fragment::Term(term) => format!("\"{term}\""),
                };
            }
            text.push(' ');
        }
        text.trim().to_owned()
    }

    /// ML comes in through the methods `tactic` and `raw_tactic`, and through some attributes. A
    /// name can also be spelt in a string, with numbers for its letters.
    fn is_code(text: &str) -> bool {
        let has_number =
            text.split('\\').skip(1).any(|it| it.starts_with(|c: char| c.is_ascii_digit()));
        has_number || ["tactic", "ML", "simproc_setup"].iter().any(|it| text.contains(it))
    }

    fn drafts(derivation: &Derivation<'_>) -> Vec<Draft> {
        script::drafts(derivation)
    }
}

/// Whether the text so far has an open string or cartouche.
fn is_within_a_term(text: &str) -> bool {
    let count = |marks: [&str; 2]| marks.iter().map(|it| text.matches(it).count()).sum::<usize>();
    text.matches('"').count() % 2 == 1 || count(lexer::OPEN) > count(lexer::CLOSE)
}
