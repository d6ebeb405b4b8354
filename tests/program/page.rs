//! The HTML page, used in headless Chromium as a reader would use it.

use crate::{exporting::AWKWARD, program::Folder, support::has_program};
use serde_json::{Value, json};

/// Runs `steps`, the body of an async function, and leaves what it returns in the title.
const DRIVER: &str = r#"<script>
const one = selector => document.querySelector(selector);
const texts = selector => [...document.querySelectorAll(selector)].map(found => found.textContent);
const click = selector => one(selector).dispatchEvent(new MouseEvent("click", { bubbles: true }));
const scrub = step => Object.assign(one("input[type=range]"), { value: step }).dispatchEvent(new Event("input"));
const errors = [];
addEventListener("error", event => errors.push(event.message));
(async () => { STEPS })().catch(error => errors.push(String(error))).then(result => {
  const bytes = new TextEncoder().encode(JSON.stringify(errors.length ? { errors } : result));
  document.title = `result ${bytes.join(",")} end`;
});
</script></body>"#;

fn use_page(folder: &Folder, steps: &str) -> Value {
    folder.write(
        "driven.html",
        folder.read("page.html").replace("</body>", &DRIVER.replace("STEPS", steps)),
    );
    let (profile, address) = (
        format!("--user-data-dir={}/profile", folder.path().display()),
        format!("file://{}/driven.html", folder.path().display()),
    );
    let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking \
        --disable-component-update --disable-sync --window-size=1280,800 --virtual-time-budget=60000 --dump-dom";
    let mut arguments: Vec<_> = flags.split(' ').chain([profile.as_str(), &address]).collect();
    // Chromium's sandbox does not start as root.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&folder.path().metadata().unwrap()) == 0 {
        arguments.insert(0, "--no-sandbox");
    }
    let page = folder.tool("chromium", &arguments);
    let (numbers, _) = page
        .split_once("<title>result ")
        .and_then(|(_, rest)| rest.split_once(" end"))
        .expect("the steps finish");
    serde_json::from_slice(
        &numbers.split(',').map(|byte| byte.parse().unwrap()).collect::<Vec<u8>>(),
    )
    .unwrap()
}

#[test]
fn a_reader_browses_the_hierarchy_and_every_name_stays_text() {
    if !has_program("chromium") {
        return;
    }
    let folder = Folder::new();
    folder.take("tests/fixtures/awkward.pws");
    folder.must_run("export awkward.pws -o page.html");
    let seen = use_page(
        &folder,
        r##"
        const drawn = () => texts(".current text").join("\n");
        const outer = drawn();
        click(".current .target");
        const [trail, first] = [texts("#trail button"), drawn()];
        click("#alternatives button:last-child");
        const second = drawn();
        click("#trail button");
        const strays = document.querySelectorAll("b, [src], [href]").length;
        return { outer, trail, first, second, back: drawn(), strays, tree: texts("#tree button"), plays: !one("footer").hidden };"##,
    );
    let outer = format!(
        "{} {}",
        seen["outer"].as_str().expect("no script fails"),
        seen["trail"][0].as_str().unwrap()
    );
    // Each colour of a highlighted tactic is a text of its own.
    let squeezed = |text: &str| text.replace([' ', '\n'], "");
    for wanted in AWKWARD {
        assert!(squeezed(&outer).contains(&squeezed(wanted)), "no `{wanted}` in {outer}");
    }
    assert_eq!((&seen["trail"], &seen["tree"]), (&json!([AWKWARD[0], AWKWARD[4]]), &seen["trail"]));
    assert_eq!(
        ["first", "second"].map(|key| seen[key].as_str().unwrap().contains("simp")),
        [true, false]
    );
    assert_eq!(
        (&seen["back"], &seen["strays"], &seen["plays"]),
        (&seen["outer"], &json!(0), &json!(false))
    );
}

#[test]
fn a_reader_plays_and_scrubs_a_run_that_backtracks() {
    if !has_program("chromium") {
        return;
    }
    let folder = Folder::new();
    let graph = |first: &str, second: &str| {
        json!({
            "boxes": {"x": {"tactic": first}, "y": {"tactic": second}},
            "wires": [{"from": "in:0", "to": "x"}, {"from": "x", "to": "y"}],
        })
    };
    let main = json!({"boxes": {"t": {"graph": "try"}}, "wires": [{"from": "in:0", "to": "t:0"}]});
    let tactics = json!({"main": {"graphs": [main]}, "try": {"graphs": [graph("and_intro", "not_intro"), graph("and_intro", "refl")]}});
    folder.write("s.pws", json!({"format": 1, "main": "main", "tactics": tactics}).to_string());
    folder.write("p.pwt", "theorem both: true && true");
    folder.must_run("prove p.pwt --strategy s.pws --record run.pwr");
    let awkward = "</script>\"∀\\ 100%_";
    folder.write(
        "run.pwr",
        folder.read("run.pwr").replace("\"true && true\"", &json!(awkward).to_string()),
    );
    folder.must_run("export run.pwr -o page.html");
    let seen = use_page(
        &folder,
        r##"
        const look = () => ({ says: one("#says").textContent, goals: texts(".card .badge").join(""), page: texts("#trail button").at(-1) });
        const steps = Number(one("input[type=range]").max);
        const forwards = [], backwards = [], circles = [];
        for (let step = 0; step < steps; step++) { click("#forward"); forwards.push(look()); }
        for (let step = steps; step > 0; step--) { scrub(step); backwards.unshift(look()); circles.unshift(texts(".current .token").join("")); }
        const first = one(".sequent").textContent;
        click("#play");
        await new Promise(done => setTimeout(done, 1000 * steps));
        const isOver = !one("#outcome").hidden && one("#play").textContent === "Play";
        return { forwards, backwards, circles, first, isOver, outcome: one("#outcome").textContent };"##,
    );
    let steps = seen["forwards"].as_array().expect("no script fails");
    assert_eq!(seen["forwards"], seen["backwards"]);
    assert_eq!(seen["circles"], steps.iter().map(|step| step["goals"].clone()).collect::<Value>());
    assert_eq!(seen["first"], format!("⊢ {awkward}"));
    let saying = |words: &str| {
        steps
            .iter()
            .find(|step| step["says"].as_str().unwrap().contains(words))
            .unwrap_or_else(|| panic!("no `{words}` in {seen}"))
    };
    assert_eq!(saying("and_intro turns a into b, c")["page"], "try");
    assert_eq!(saying("fails at not_intro")["goals"], "bc");
    assert_eq!(saying("Backtracking")["goals"], "a");
    assert_eq!(
        (&seen["isOver"], &seen["outcome"], &steps[steps.len() - 1]["goals"]),
        (&json!(true), &json!("Proved."), &json!(""))
    );
}

#[test]
fn a_reader_sees_a_goals_variables_and_what_its_wire_matched() {
    if !has_program("chromium") {
        return;
    }
    let folder = Folder::new();
    folder.take("tests/fixtures/recording-2.pwr");
    folder.must_run("export recording-2.pwr -o page.html");
    let seen = use_page(&folder, r#"scrub(3); return [texts(".binding"), texts(".matched")];"#);
    assert_eq!(seen, json!([["H = r && s"], ["r && s"]]));
}
