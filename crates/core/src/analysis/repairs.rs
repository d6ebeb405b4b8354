//! Fixes for missing wires and misspelt names.

use crate::{
    BoxId, Code, End, Finding, Fix, Graph, NodeKind, Site, Strategy, TypeExpr, TypeText,
    names::{canonical, nearest},
    prover::Vocabulary,
};

/// Each suggestion reads a whole graph, so only the first findings get one.
const MAX_SUGGESTIONS: usize = 200;

pub(super) fn suggest(strategy: &Strategy, vocabulary: &Vocabulary, findings: &mut [Finding]) {
    for finding in findings.iter_mut().take(MAX_SUGGESTIONS) {
        let Some(graph) = finding.site.graph().and_then(|at| strategy.graph(at)) else { continue };
        finding.fix = match (finding.code, &finding.site) {
            (Code::NoInput, Site::Box(_, id)) => Some(Fix::AddInput(id.clone())),
            (Code::Boundary, Site::Box(_, id)) => wire_free_port(strategy, graph, id),
            (Code::Boundary, Site::Wire(_, index)) => Some(Fix::RemoveWire(*index)),
            (Code::Undefined, Site::Box(_, id)) => respell_tactic(vocabulary, graph, id),
            (Code::Undefined, Site::Wire(_, index)) => graph
                .wires
                .get(*index)
                .and_then(|wire| respelt(strategy, vocabulary, &wire.goal_type))
                .map(|text| Fix::SetType(*index, text)),
            _ => None,
        };
    }
}

fn wire_free_port(strategy: &Strategy, graph: &Graph, id: &BoxId) -> Option<Fix> {
    let NodeKind::Nested(name) = &graph.boxes.get(id)?.kind else { return None };
    let (inputs, outputs) = strategy.tactics.get(name)?.arity();
    let has_free = |count, end: fn(&crate::Wire) -> &End| {
        (0..count)
            .any(|port| graph.wires.iter().all(|wire| *end(wire) != End::Port(id.clone(), port)))
    };
    let output = || {
        has_free(outputs, |wire| &wire.from)
            .then(|| Fix::AddOutput(id.clone(), TypeText::default()))
    };
    has_free(inputs, |wire| &wire.to).then(|| Fix::AddInput(id.clone())).or_else(output)
}

fn respell_tactic(vocabulary: &Vocabulary, graph: &Graph, id: &BoxId) -> Option<Fix> {
    let NodeKind::Atomic { tactic, .. } = &graph.boxes.get(id)?.kind else { return None };
    let known = || vocabulary.tactics.iter().map(|entry| entry.name.as_str());
    nearest(tactic, known())
        .filter(|_| known().all(|name| name != tactic))
        .map(|name| Fix::SetTactic(id.clone(), name.to_owned()))
}

fn respelt(strategy: &Strategy, vocabulary: &Vocabulary, text: &TypeText) -> Option<TypeText> {
    let known = || {
        strategy
            .named_types()
            .map(|it| it.name)
            .chain(vocabulary.atoms.iter().map(|entry| entry.name.as_str()))
    };
    let parsed = strategy.parse_type(text).ok()?;
    let mended = parsed.map_atoms(&mut |name, args| {
        let meant = nearest(name, known())
            .filter(|_| known().all(|each| canonical(each) != canonical(name)))?;
        Some(TypeExpr::Atom { name: meant.to_owned(), args: args.to_vec() })
    });
    (mended != parsed).then(|| mended.text(strategy.reading))
}
