//! Pictures, read back by the tools that they are for.

use crate::{
    program::Folder,
    support::{has_program, repository},
};
use proofwire_core::{Graph, Node, Strategy};
use std::{path::Path, process::Command};

/// What `awkward.pws` says in names, arguments, types and notes.
pub(crate) const AWKWARD: [&str; 9] = [
    "</script><b>m_1",
    "∀_tac 100%",
    "\"quoted\", back\\slash\\N",
    "p(\"</script>\")",
    "{in}ner$ & #1",
    "\\end{document} &amp; ]]>",
    "<!-- ^^M ~ 'a' `b`",
    "café",
    "is_all",
];

/// Prints an SVG file's lines of text, each of which may be in several colours. Fails unless it is well-formed.
const SVG_TEXT: &str = "import itertools, sys, xml.etree.ElementTree as tree
texts = tree.parse(sys.argv[1]).iter('{http://www.w3.org/2000/svg}text')
for _, line in itertools.groupby(texts, lambda it: it.get('y')): print(*(it.text for it in line))";

impl Folder {
    /// Copies a file of the repository here.
    pub(crate) fn take(&self, path: &str) {
        let name = Path::new(path).file_name().unwrap().to_str().unwrap();
        self.write(name, std::fs::read(repository(path)).unwrap());
    }

    /// Runs the program with the words of `line`, expects success, and returns its notes.
    pub(crate) fn must_run(&self, line: &str) -> String {
        let outcome = self.run(line.split(' '));
        assert_eq!(outcome.status, 0, "{line}: {outcome:?}");
        outcome.stderr
    }

    /// As [`Self::must_run`], for bad input.
    pub(crate) fn must_refuse(&self, line: &str, says: &str) {
        let outcome = self.run(line.split(' '));
        assert!(outcome.status == 2 && outcome.stderr.contains(says), "{line}: {outcome:?}");
    }

    /// What an outside program prints. It must succeed.
    pub(crate) fn tool(&self, name: &str, arguments: &[&str]) -> String {
        let output = Command::new(name)
            .args(arguments)
            .env("PYTHONUTF8", "1")
            .current_dir(self.path())
            .output()
            .unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(output.status.success(), "{name} {arguments:?}: {stdout}\n{stderr}");
        stdout
    }

    fn svg_text(&self, name: &str) -> String {
        self.tool("python3", &["-c", SVG_TEXT, name])
    }

    /// A line of text that ends in a hyphen keeps it only with `-raw`.
    fn pdf_text(&self, name: &str) -> String {
        self.tool("pdftotext", &["-raw", name, "-"])
    }

    fn pdflatex(&self, name: &str) {
        let log = self.tool(
            "pdflatex",
            &["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", name],
        );
        assert!(log.contains("(1 page"), "{log}");
    }

    /// The width, and the red, green and blue of each pixel, of a PDF's page at the canvas's scale.
    fn pixels(&self, name: &str) -> (usize, Vec<[u8; 3]>) {
        self.tool("pdftoppm", &["-r", "96", "-singlefile", name, "page"]);
        let bytes = std::fs::read(self.path().join("page.ppm")).unwrap();
        let mut lines = bytes.splitn(4, |byte| *byte == b'\n').skip(1);
        let width = str::from_utf8(lines.next().unwrap())
            .unwrap()
            .split(' ')
            .next()
            .unwrap()
            .parse()
            .unwrap();
        (width, lines.nth(1).unwrap().as_chunks().0.to_vec())
    }
}

fn awkward() -> Folder {
    let folder = Folder::new();
    folder.take("tests/fixtures/awkward.pws");
    folder
}

fn assert_awkward(text: &str) {
    // TeX sets an accent apart from its letter.
    let squeezed = text.replace(' ', "").replace("e\u{301}", "é");
    AWKWARD.iter().for_each(|wanted| {
        assert!(squeezed.contains(&wanted.replace(' ', "")), "no `{wanted}` in {text}")
    });
}

#[test]
fn svg_keeps_text_as_text_and_has_an_arrowhead_for_each_wire() {
    let folder = awkward();
    folder.must_run("export awkward.pws -o a.SVG");
    assert_eq!(folder.read("a.SVG").matches("Z\" fill=").count(), 7);
    if has_program("python3") {
        assert_awkward(&folder.svg_text("a.SVG"));
    }
}

#[test]
fn a_picture_has_all_of_a_tactic_whose_box_shows_only_the_start() {
    let folder = Folder::new();
    let mut graph = Graph::default();
    graph.add_box("long", Node::atomic("intros;\nsimpl;\nlast_line"));
    folder.write("long.pws", proofwire_formats::pws::write(&Strategy::new("main", graph)));
    folder.must_run("export long.pws -o long.svg");
    let text = folder.read("long.svg");
    assert!(text.contains(">…</text>") && text.contains(">last_line</text>"), "{text}");
    folder.must_run("export long.pws -o long.html");
    assert!(folder.read("long.html").contains("<title>intros;\nsimpl;\nlast_line</title>"));
}

#[test]
fn pdf_text_can_be_copied_even_where_the_font_lacks_it() {
    let folder = awkward();
    assert!(folder.must_run("export awkward.pws -o a.pdf").contains("the font lacks `漢`"));
    if has_program("pdftotext") {
        let text = folder.pdf_text("a.pdf");
        assert_awkward(&text);
        assert!(text.contains("Жук") && text.contains('漢'));
    }
}

#[test]
fn tikz_compiles_alone_and_twice_inside_a_paper() {
    if !has_program("pdflatex") || !has_program("pdftotext") {
        return;
    }
    let folder = awkward();
    folder.must_run("export awkward.pws --expand --types -o a.tex");
    folder.pdflatex("a.tex");
    assert_awkward(&folder.pdf_text("a.pdf"));

    folder.must_run("export rippling --graph fertilise -o r.tex");
    let body = "\\resizebox{5cm}{!}{\\input{r}} between \\resizebox{5cm}{!}{\\input{r}} after";
    folder.write("paper.tex", format!("\\documentclass{{article}}\\usepackage{{tikz,amssymb}}\\begin{{document}}{body}\\end{{document}}"));
    folder.pdflatex("paper.tex");
    let text = folder.pdf_text("paper.pdf");
    assert!(text.matches("weak_fert").count() == 2 && text.contains("after"), "{text}");
}

#[test]
fn graphviz_draws_the_dot_with_every_label() {
    if !has_program("dot") || !has_program("python3") {
        return;
    }
    let folder = awkward();
    for flag in ["--types", "--expand"] {
        folder.must_run(&format!("export awkward.pws {flag} -o a.dot"));
        folder.tool("dot", &["-Tsvg", "a.dot", "-o", "a.svg"]);
        assert_awkward(&folder.svg_text("a.svg").replace('\u{a0}', " "));
        assert_eq!(folder.read("a.svg").matches("class=\"edge\"").count(), 7);
    }
}

#[test]
fn png_and_pdf_show_the_same_picture() {
    let folder = Folder::new();
    folder.must_run("export two-step --scale 1 -o a.png");
    folder.must_run("export two-step -o a.pdf");
    if !has_program("pdftoppm") {
        return;
    }
    let png = tiny_skia::Pixmap::load_png(folder.path().join("a.png")).unwrap();
    let (width, pdf) = folder.pixels("a.pdf");
    let darkest_near = |x: u32, y: u32| {
        let near = (y - 1..=y + 1)
            .flat_map(|y| (x - 1..=x + 1).map(move |x| y as usize * width + x as usize));
        near.map(|index| pdf[index][1]).min().unwrap()
    };
    let all = (1..png.height() - 1).flat_map(|y| (1..png.width() - 1).map(move |x| (x, y)));
    let inked: Vec<_> = all.filter(|(x, y)| png.pixel(*x, *y).unwrap().green() < 140).collect();
    let stray = inked.iter().filter(|(x, y)| darkest_near(*x, *y) > 200).count();
    assert!(
        inked.len() > 1000 && stray * 100 < inked.len(),
        "{stray} of {} dark pixels are not in the PDF",
        inked.len()
    );
}

#[test]
fn one_graph_or_all_folded_or_expanded() {
    let folder = Folder::new();
    let shown = |flags: &str| {
        folder.must_run(&format!("export rippling -o r.svg {flags}"));
        let svg = folder.read("r.svg");
        ["induct", "weak_fert"].map(|name| svg.matches(&format!(">{name}</text>")).count())
    };
    assert_eq!(shown("--dark"), [1, 1]);
    assert_eq!(shown("--expand"), [1, 1]);
    assert_eq!(shown("--graph rippling"), [1, 0]);
    assert_eq!(shown("--graph rippling --expand"), [1, 1]);
    assert_eq!(shown("--graph fertilise"), [0, 1]);
    folder.must_refuse("export rippling -o r.svg --graph fertilize", "did you mean `fertilise`");
    folder.must_refuse("export rippling -o r.svg --graph fertilise --pick 2", "no graph 2");
    folder.must_refuse("export rippling -o r.sgv", "did you mean `svg`");
}

#[test]
fn a_step_of_a_recording_shows_its_goals() {
    let folder = Folder::new();
    folder.take("examples/even.pwt");
    folder.must_run("prove even.pwt --strategy two-step --record run.pwr");
    folder.must_run("export run.pwr --theorem even_double --step 2 -o step.svg");
    let svg = folder.read("step.svg");
    // Once on its wire, and once in the key.
    let counts = ["a", "b", "c", "d"].map(|goal| svg.matches(&format!(">{goal}</text>")).count());
    assert_eq!(counts, [0, 2, 2, 2]);
    assert!(svg.contains("⊢ even"));
    folder.must_refuse("export run.pwr --step 999 -o step.svg", "no step 999");
    folder.must_refuse(
        "export run.pwr --theorem even_duoble -o step.svg",
        "did you mean `even_double`",
    );
    folder.must_refuse("export two-step --step 1 -o step.svg", "need a recording");
}

#[test]
fn drafts_and_far_flung_drawings_export_in_every_format() {
    let folder = Folder::new();
    let boxes = r#"{"a": {"graph": "m", "at": [-9e8, 0]}, "b": {"graph": "gone", "at": [9e8, 0]}}"#;
    let wires = r#"[{"from": "a:5", "to": "b", "type": "not("}, {"from": "in:3", "to": "out:3"}]"#;
    let tactics = format!(
        r#"{{"m": {{"graphs": [{{"boxes": {boxes}, "wires": {wires}}}]}}, "none": {{"graphs": []}}}}"#
    );
    folder.write("draft.pws", format!(r#"{{"format": 1, "main": "m", "tactics": {tactics}}}"#));
    folder.write("empty.pws", r#"{"format": 1, "main": "gone", "tactics": {}}"#);
    for name in ["draft", "empty"] {
        for extension in ["svg", "png", "pdf", "tex", "dot", "html", "psgraph"] {
            folder.must_run(&format!("export {name}.pws --expand -o {name}.{extension}"));
        }
        if has_program("pdflatex") && has_program("dot") {
            folder.pdflatex(&format!("{name}.tex"));
            folder.tool("dot", &["-Tsvg", &format!("{name}.dot")]);
        }
    }
}

#[test]
fn opening_a_one_way_export_is_explained_whatever_its_name() {
    let folder = Folder::new();
    for extension in ["svg", "png", "pdf", "tex", "dot", "html"] {
        folder.must_run(&format!("export two-step --scale 0.2 -o out.{extension}"));
        folder.must_refuse(&format!("check out.{extension}"), "cannot read them back");
        std::fs::rename(
            folder.path().join(format!("out.{extension}")),
            folder.path().join("out.pws"),
        )
        .unwrap();
        folder.must_refuse("check out.pws", "cannot read them back");
    }
    folder.write("out.v", "Ltac auto_ := auto.");
    folder.must_refuse("check out.v", "cannot read a strategy back");
}

#[test]
fn the_commands_and_the_strategy_in_the_manual_work() {
    let folder = Folder::new();
    let page =
        |name: &str| std::fs::read_to_string(repository(&format!("docs/{name}.md"))).unwrap();
    let pages = page("export") + &page("tinker");
    let commands: Vec<_> =
        pages.lines().filter_map(|line| shlex::split(line.strip_prefix("proofwire ")?)).collect();
    assert!(commands.len() >= 7);
    for words in commands {
        let outcome = folder.run(
            words
                .iter()
                .map(|word| if word.contains('/') { repository(word) } else { word.into() }),
        );
        assert_eq!(outcome.status, 0, "{words:?}: {outcome:?}");
    }
    folder.write(
        "shown.pws",
        page("files").split("```").find_map(|block| block.strip_prefix("json")).unwrap(),
    );
    folder.must_run("check shown.pws");
}
