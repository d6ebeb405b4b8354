(* Running a strategy as a proof method: depth first, and from left to right. *)

structure Proofwire_Graphs =
struct

structure Terms = Proofwire_Terms;
structure Types = Proofwire_Types;
structure Tactics = Proofwire_Tactics;

(* strategies *)

(*Within is a use inside a quoted term. Found comes only from a run.*)
datatype piece = Text of string | Use of string | Within of string | Found of Types.tree;
type text = piece list;

datatype call = Shared of string * text list | Own of text | Passed of string * text list;
datatype hole = Nothing | Binds of string | Uses of string;
type pattern = {holes: hole list, premises: (int * (bool * string)) list, claim: bool * string};

datatype test =
    All of test list | Some of test list | Not of test | First of test | Subgoal of int
  | Atom of string * text list | Matches of pattern | Let of string * text | Succeeds of call;

datatype target = Output of int | Box of int * int;
datatype kind = Ordinary | Otherwise | Failed;
type wire = {port: int option, kind: kind, test: test, target: target};
datatype action = Identity | Tactic of call | Graph of string * text list;
type graph = {inputs: wire list, boxes: (action * wire list) list};
type tactic = {graphs: graph list, commits: bool, once: bool, params: string list, locals: string list};

(*what a goal carries*)
type token = {values: (string * text) list, reached: (int * Types.measure) option};

(*A branch that meets this fails, and no wire catches that.*)
exception Refused;


(* texts *)

fun value (values: (string * text) list) name =
  (case AList.lookup (op =) values name of SOME it => it | NONE => raise Refused);

fun filled values = maps (fn Use name => value values name | Within name => value values name | it => [it]);

fun as_term [Found it] = Terms.print (Types.term_of it)
  | as_term pieces = implode (map (fn Text it => Terms.spelt it | it => enclose "(" ")" (as_term [it])) pieces);

fun as_method values =
  implode o map
    (fn Text it => it
      | Found it => quote (as_term [Found it])
      | Use name => as_method [] (value values name)
      | Within name => enclose "(" ")" (as_term (value values name)));

val same_values =
  eq_list (eq_pair (op =) (eq_list (fn (Found a, Found b) => Types.same (a, b) | (Text a, Text b) => a = b | _ => false)));


(* one goal *)

(*a state with one subgoal, and what is known of it*)
type focus = {state: thm, sequent: Types.sequent lazy, ripples: (string * (int * Types.measure)) list lazy};

fun focus (known as {ctxt, ...}: Tactics.knowledge) reached state : focus =
  let
    val sequent = Lazy.lazy (fn () => Types.sequent (Tactics.subgoal ctxt state));
    fun ripples () =
      if not (Types.hyp_embeds (Lazy.force sequent)) then []
      else
        Tactics.rewrites known state
        |> map (apsnd Types.tree) |> Types.ripples (Lazy.force sequent) reached;
  in {state = state, sequent = sequent, ripples = Lazy.lazy ripples} end;

fun until_error sequence = Seq.make (fn () =>
  Option.map (apsnd until_error) (Option.join (try Seq.pull sequence)));

(*each result, with the measure that it has reached*)
fun results (known as {ctxt, ...}: Tactics.knowledge) values ({state, sequent, ripples}: focus) call =
  let
    fun shared request = Seq.map (fn (_, result) => (result, NONE)) (Tactics.results known request state);
    fun index it =
      (case rev (filter (fn (_, each) => Types.same (it, each)) (map_index I (#hypotheses (Lazy.force sequent)))) of
        (i, _) :: _ => i
      | [] => raise Refused);
  in
    (case call of
      Own text => Seq.map (rpair NONE) (Terms.tactic ctxt (as_method values text) state)
    | Shared ("ripple", _) =>
        Seq.of_list (Lazy.force ripples)
        |> Seq.map_filter (fn (text, reached) => Option.map (rpair (SOME reached)) (Terms.first ctxt text state))
    | Shared ("split", _) =>
        Seq.maps (fn it => shared ("cases", NONE, [as_term [Found it]]))
          (Seq.of_list (the_list (Types.condition (Lazy.force sequent))))
    | Shared (name, arguments) =>
        (case (member (op =) ["destruct", "drop", "rewrite"] name, map (filled values) arguments) of
          (true, [Found it] :: rest) => shared (name, SOME (index it), map as_term rest)
        | (_, given) => shared (name, NONE, map as_term given))
    | Passed _ => raise Refused)
    |> until_error
  end handle ERROR _ => raise Refused;

(*the variables after each match of a test*)
fun passes (known as {ctxt, ...}: Tactics.knowledge) (goal: focus) position test values =
  let
    val passing = passes known goal position;
    val sequent as {hypotheses, conclusion} = Lazy.force (#sequent goal);
    fun only_if holds = if holds then [values] else [];
    fun read text =
      Types.tree (Terms.parse (Proof_Context.init_global (Proof_Context.theory_of ctxt)) text)
        handle ERROR _ => raise Refused;
    fun symbols text =
      if exists Symbol.is_ascii_letter (Symbol.explode text) then [text]
      else text :: the_list (try (Types.symbol o read) ("x " ^ text ^ " y"));
    fun heads arguments = exists (Types.is_headed (maps (symbols o as_term o filled values) arguments));
  in
    (case test of
      All tests => fold (maps o passing) tests [values]
    | Some tests => maps (fn it => passing it values) tests
    | Not inner => only_if (null (passing inner values))
    | First inner => take 1 (passing inner values)
    | Subgoal number => only_if (number = position)
    | Let (name, text) => [AList.update (op =) (name, filled values text) values]
    | Succeeds call => only_if (is_some (Seq.pull (results known values goal call)))
    | Atom ("top_symbol", arguments) => only_if (heads arguments [conclusion])
    | Atom ("has_symbol", arguments) => only_if (heads arguments (map fst (Types.subtrees 0 conclusion)))
    | Atom ("hyp_top_symbol", arguments) => only_if (heads arguments hypotheses)
    | Atom ("inductable", _) => only_if (Types.is_inductable sequent)
    | Atom ("hyp_embeds", _) => only_if (Types.hyp_embeds sequent)
    | Atom ("measure_reducible", _) => only_if (not (null (Lazy.force (#ripples goal))))
    | Atom ("hyp_subst", _) => only_if (Types.can_substitute sequent)
    | Atom ("hyp_bck_res", _) => only_if (Types.can_resolve sequent)
    | Atom ("splittable", _) => only_if (is_some (Types.condition sequent))
    | Atom _ => raise Refused
    | Matches {holes, premises, claim} =>
        let
          fun given (hole, Uses name) = SOME (hole, (case value values name of [Found it] => it | text => read (as_term text)))
            | given _ = NONE;
          fun bind (hole, it) = (case nth holes hole of Binds name => AList.update (op =) (name, [Found it]) | _ => I);
        in
          Types.matches (fn hole => nth holes hole = Nothing) (map (apsnd (apsnd read)) premises, apsnd read claim)
            (map_filter given (map_index I holes)) sequent
          |> map (fn found => fold bind found values) |> distinct same_values
        end)
  end;


(* graphs *)

(*A state, and for each of its subgoals the output that it has reached and what it carries.*)
type result = thm * (int * token) list;

fun lazily work = Seq.make (fn () => Seq.pull (work ()) handle Refused => NONE);

fun or_else sequence other = Seq.make (fn () =>
  (case Seq.pull sequence of NONE => Seq.pull (other ()) | some => some));

(*once a goal that shares nothing is closed, another proof of it would change nothing*)
fun until_closed (sequence: result Seq.seq) = Seq.make (fn () =>
  Seq.pull sequence |> Option.map (fn (it as (_, left), rest) => (it, if null left then Seq.empty else until_closed rest)));

(*With `must_close`, no goal may leave the main graph.*)
fun run (tactics: (string * tactic) list) main shared_names must_close known =
  let
    fun guarded seen place ({state, ...}: focus, {values, ...}: token) =
      let
        val here = (place, (hd (Thm.prems_of state), values));
      in if member (eq_pair (op =) (eq_pair (op aconv) same_values)) seen here then raise Refused else here :: seen end;

    (*the wires that a goal can take, each with what it then carries*)
    fun routes (wires: wire list) position (goal, {values, reached}: token) =
      let
        fun fitting kind =
          filter (fn it => #kind it = kind) wires |> maps (fn {test, target, ...} =>
            map (fn after => (target, {values = after, reached = reached})) (passes known goal position test values));
      in (case fitting Ordinary of [] => fitting Otherwise | found => found) end;

    fun enter callers closing (name, arguments) port (goal, token as {values, reached}: token) =
      let
        val {graphs, commits, once, params, locals} =
          (case AList.lookup (op =) tactics name of SOME it => it | NONE => raise Refused);
        val _ = length params = length arguments orelse raise Refused;
        val own = params @ locals;
        val (hidden, kept) = List.partition (member (op =) own o fst) values;
        val inner = {values = (params ~~ map (filled values) arguments) @ kept, reached = reached};
        val inside = guarded callers (name, port) (goal, inner);
        fun restored ({values, reached}: token) =
          {values = hidden @ filter_out (member (op =) own o fst) values, reached = reached};
        fun through (graph: graph) = lazily (fn () =>
          Seq.of_list (routes (take 1 (drop port (#inputs graph))) 1 (goal, inner))
          |> Seq.maps (follow (graph, inside, [], closing andalso not once andalso not commits) goal));
      in
        (if commits then fold_rev (fn graph => fn later => or_else (through graph) (K later)) graphs Seq.empty
         else Seq.maps through (Seq.of_list graphs))
        |> once ? Seq.take 1 |> Seq.map (apsnd (map (apsnd restored)))
      end

    and follow (_, _, _, closing) (goal: focus) (Output number, token) =
          if closing then Seq.empty else Seq.single (#state goal, [(number, token)])
      | follow (graph: graph, callers, seen, closing) goal (Box (index, port), token) =
          lazily (fn () => step (graph, callers, guarded seen (index, port) (goal, token), closing) (index, port) goal token)

    and step (frame as (graph: graph, callers, _, _)) (index, port) goal (token as {values, ...}: token) =
      let
        val (action, wires) = nth (#boxes graph) index;
        fun by_tactic call =
          results known values goal call |> Seq.map (fn (state, reached) =>
            (state, replicate (Thm.nprems_of state) (NONE, {values = values, reached = reached})));
        fun by_graph called = enter callers false called port (goal, token);
        fun by_value pieces arguments =
          (case (String.tokens Char.isSpace (as_term (take 1 pieces)), drop 1 pieces) of
            ([name], rest) =>
              if null rest andalso AList.defined (op =) tactics name
              then Seq.map (apsnd (map (apfst (K NONE)))) (by_graph (name, arguments))
              else if member (op =) shared_names name then by_tactic (Shared (name, map single rest @ arguments))
              else by_tactic (Own (flat (separate [Text " "] (pieces :: arguments))))
          | _ => by_tactic (Own (flat (separate [Text " "] (pieces :: arguments)))));
        val outcomes =
          (case action of
            Identity => Seq.single (#state goal, [(NONE, token)])
          | Tactic (Passed (name, arguments)) => by_value (value values name) arguments
          | Tactic call => by_tactic call
          | Graph called => Seq.map (apsnd (map (apfst SOME))) (by_graph called));
        fun routed state (i, (output, carried: token)) =
          let
            val subgoal = focus known (#reached carried) (Goal.restrict (i + 1) 1 state);
            val serving = filter (fn {port, ...}: wire => is_none port orelse port = output) wires;
          in (subgoal, routes serving (i + 1) (subgoal, carried)) end;
        val successors =
          outcomes |> Seq.map (fn (state, subgoals) => (state, map_index (routed state) subgoals))
          |> Seq.filter (forall (not o null o snd) o snd);
        fun instead () =
          filter (fn it => #kind it = Failed) wires
          |> map (fn {port, test, target, ...} => {port = port, kind = Ordinary, test = test, target = target})
          |> (fn taking => Seq.maps (follow frame goal) (Seq.of_list (routes taking 1 (goal, token))));
      in
        (case Seq.pull successors of
          NONE => instead ()
        | SOME (first, rest) =>
            Seq.maps (fn (state, subgoals) => fold (Seq.maps o onwards frame) subgoals (Seq.single (state, [])))
              (Seq.cons first rest))
      end

    (*The goals that have reached outputs lie before this one.*)
    and onwards frame ({ripples, sequent, state = made}: focus, ways) (state, arrived) =
      let
        val place = length arrived + 1;
        val is_shared = Terms.has_unknowns (hd (Thm.prems_of made));
        val restricted = Goal.restrict place 1 state;
        val goal =
          if is_shared then focus known NONE restricted else {state = restricted, sequent = sequent, ripples = ripples};
      in
        Seq.maps (follow frame goal) (Seq.of_list ways) |> not is_shared ? until_closed
        |> Seq.map (fn (after, more) => (Goal.unrestrict place after, arrived @ more))
      end;

    val inputs = (case AList.lookup (op =) tactics main of SOME {graphs = first :: _, ...} => length (#inputs first) | _ => 0);
  in
    fn state => Seq.of_list (0 upto inputs - 1) |> Seq.maps (fn port =>
      lazily (fn () => enter [] must_close (main, []) port (focus known NONE state, {values = [], reached = NONE})))
      |> Seq.map fst
  end;

(*A proof of the first goal if there is one, and otherwise the goals that reach the outputs.*)
fun method tactics main shared_names ctxt =
  let
    val known = Tactics.knowledge ctxt;
    fun search must_close = run tactics main shared_names must_close known;
    fun tactic state =
      or_else (Seq.filter Thm.no_prems (search true state)) (fn () => search false state);
  in SIMPLE_METHOD' (SUBGOAL (fn (_, i) => PRIMITIVE (Goal.restrict i 1) THEN tactic THEN PRIMITIVE (Goal.unrestrict i))) end;

end;
