#!/usr/bin/env python3
"""A sequent calculus for propositional logic, attached to Proofwire by the prover protocol.

    proofwire prove tautologies.txt --strategy sequents.pws --prover "cmd:python3 sequents.py"

A formula is a letter or a tuple (connective, part, ...). A goal is a pair (left, right) of tuples
of formulas: if all on the left hold, one on the right does.
"""

import json
import re
import sys

INFIX = ["->", "|", "&"]  # loosest first


def parse(text):
    tokens = re.findall(r"->|\w+|\S", text)[::-1]

    def formula(level=0):
        if level == len(INFIX):
            return simple()
        left = formula(level + 1)
        return (tokens.pop(), left, formula(level)) if tokens[-1:] == [INFIX[level]] else left

    def simple():
        token = tokens.pop() if tokens else ""
        if token == "~":
            return ("~", simple())
        if token.isidentifier():
            return token
        if token == "(":
            inner = formula()
            if tokens and tokens.pop() == ")":
                return inner
        raise ValueError(f"cannot read the formula `{text}`")

    whole = formula()
    if tokens:
        raise ValueError(f"unexpected `{tokens[-1]}` in `{text}`")
    return whole


def show(formula):
    if isinstance(formula, str):
        return formula
    op, *parts = formula
    return f"~{show(parts[0])}" if op == "~" else f"({show(parts[0])} {op} {show(parts[1])})"


def rule(side, op, p, q=None):
    """For each subgoal, what it gains on the left and on the right."""
    return {
        ("left", "~"): [((), (p,))],
        ("left", "&"): [((p, q), ())],
        ("left", "|"): [((p,), ()), ((q,), ())],
        ("left", "->"): [((), (p,)), ((q,), ())],
        ("right", "~"): [((p,), ())],
        ("right", "&"): [((), (p,)), ((), (q,))],
        ("right", "|"): [((), (p, q))],
        ("right", "->"): [((p,), (q,))],
    }[side, op]


def compounds(formulas, args):
    """Those with a connective. An argument picks one by its text, unless it is a `?x` to bind."""
    given = [arg for arg in args if not arg.startswith("?")]
    return [it for it in formulas if isinstance(it, tuple) and all(show(it) == g for g in given)]


def take_apart(side, left, right, args):
    """One alternative for each compound formula on that side, or for the given one."""
    formulas = left if side == "left" else right
    if args and not compounds(formulas, args):
        raise ValueError(f"there is no compound formula `{args[0]}` on the {side}")
    for formula in compounds(formulas, args):
        index = formulas.index(formula)
        rest = formulas[:index] + formulas[index + 1 :]
        kept = (rest, right) if side == "left" else (left, rest)
        yield [(kept[0] + a, kept[1] + b) for a, b in rule(side, *formula)]


def shared(left, right, _):
    return [formula for formula in left if formula in right]


# A tactic maps a goal and arguments to its alternatives, and each of those is a list of subgoals.
TACTICS = {
    "axiom": ("Closes a goal with a formula on both sides", lambda *it: [[]] * bool(shared(*it))),
    "left": ("Takes a hypothesis apart", lambda *it: take_apart("left", *it)),
    "right": ("Takes a conclusion apart", lambda *it: take_apart("right", *it)),
}
# A type maps them to the formulas that it matches. `compound_left(?f)` binds f to each in turn.
TYPES = {
    "shared": ("Some formula is on both sides", shared),
    "compound_left": ("Some hypothesis has a connective", lambda l, _, args: compounds(l, args)),
    "compound_right": ("Some conclusion has a connective", lambda _, r, args: compounds(r, args)),
}

goals = []  # a goal's id is its index
states = []  # likewise; a state is the set of its open goals' ids


def new_goal(goal):
    goals.append(goal)
    text = " |- ".join(", ".join(map(show, side)) for side in goal)
    return {"id": str(len(goals) - 1), "text": text.strip()}


def new_state(open_ids):
    states.append(open_ids)
    return str(len(states) - 1)


def theorem(line):
    name, _, text = line.partition(":")
    goal = new_goal(((), (parse(text.strip()),)))
    return {"name": name.strip(), "state": new_state({goal["id"]}), "goal": goal}


def call(table, key, request):
    return list(table[request[key]][1](*goals[int(request["goal"])], request["args"]))


def answer(request):
    op = request["op"]
    if op == "describe":
        tactics, types = (
            [{"name": name, "help": entry[0]} for name, entry in table.items()]
            for table in (TACTICS, TYPES)
        )
        return {"protocol": 2, "independent": True, "tactics": tactics, "types": types}
    if op == "open":
        with open(request["problem"], encoding="utf-8-sig") as file:
            lines = [line.partition("#")[0].strip() for line in file]
        return {"theorems": [theorem(line) for line in lines if line]}
    if op == "test":
        return {"holds": bool(call(TYPES, "type", request))}
    if op == "match":
        formulas = call(TYPES, "type", request)
        if request["index"] >= len(formulas):
            return {"bindings": None}
        return {"bindings": {name: show(formulas[request["index"]]) for name in request["wanted"]}}
    if op == "apply":
        alternatives = call(TACTICS, "tactic", request)
        if request["index"] >= len(alternatives):
            return {"subgoals": None}
        subgoals = [new_goal(goal) for goal in alternatives[request["index"]]]
        others = states[int(request["state"])] - {request["goal"]}
        return {"state": new_state(others | {it["id"] for it in subgoals}), "subgoals": subgoals}
    if op == "finish":
        return {"accepted": not states[int(request["state"])]}
    raise ValueError(f"unknown request `{op}`")


for line in sys.stdin.buffer:
    try:
        reply = answer(json.loads(line))
    except (OSError, ValueError) as error:
        reply = {"error": str(error)}
    print(json.dumps(reply), flush=True)
