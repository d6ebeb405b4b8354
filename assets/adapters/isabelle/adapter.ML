(* Isabelle/HOL as a PROOFWIRE_PROVER. *)

structure Proofwire_Isabelle =
struct

open ProofwireSteps;
structure Terms = Proofwire_Terms;
structure Tactics = Proofwire_Tactics;
structure Reader = Proofwire_Reader;

type context = Toplevel.state;
type state = Tactics.knowledge * thm;
type term = Proof.context * Term.term;

val process = ML_Pid.get;

fun message exn =
  space_implode " " (String.tokens Char.isSpace (Terms.shown (Terms.plain (Runtime.exn_message exn))));

fun read NONE {text, ...} = Reader.open_theory Resources.default_qualifier (File.absolute_path Path.current) text
  | read (SOME state) {line, text, lenient} =
      (case Exn.result (Reader.run (Reader.setting_of state) line text) state of
        Exn.Res next => next
      | Exn.Exn exn => if lenient then state else Exn.reraise exn);

val begun = Unsynchronized.ref (Toplevel.make_state NONE);

fun raw_goal state = Proof.raw_goal (Toplevel.proof_of state);

fun begin context {line, text, inside} =
  let
    val stated = Reader.run_strictly line text (the context);
    val _ =
      Toplevel.is_proof stated andalso can Proof.assert_backward (Toplevel.proof_of stated) andalso
        not (Thm.no_prems (#goal (raw_goal stated))) orelse error "There is no goal here to apply a method to";
    val {context = ctxt, facts, goal} = raw_goal stated;
    val has_several_claims = can Logic.dest_conjunction (hd (Thm.prems_of goal));
    val premises = filter (not o null o these o try (Proof_Context.get_thms ctxt)) ["assms", "that"];
    val opening =
      if inside then (if has_several_claims orelse not (null facts) then ["-"] else [])
      else
        (if has_several_claims then ["atomize (full)"] else []) @
        (if null premises then [] else [space_implode " " ("insert" :: premises)]);
    val opened = fold (fn method => Reader.run_strictly line ("apply (" ^ method ^ ")")) opening stated;
    val first = #goal (raw_goal opened);
  in
    begun := stated;
    {state = (Tactics.knowledge (Toplevel.context_of opened), first), others = Thm.nprems_of first - 1, opening = opening}
  end;

fun vet context text = ignore (Terms.method (Toplevel.context_of (the context)) text);

fun parse text = Terms.parse (Proof_Context.init_global (Toplevel.theory_of (! begun))) text;

fun goal (({ctxt, ...}, theorem): state) index =
  let
    val subgoal = Thm.term_of (Thm.cprem_of theorem (index + 1));
    val {ctxt = inner, hypotheses, conclusion, ...} = Terms.goal ctxt subgoal;
  in
   {hypotheses = map (pair inner) hypotheses, conclusion = (inner, conclusion),
    unknowns = Terms.has_unknowns subgoal}
  end;

fun view term = let val (tag, name, parts) = Terms.view term in (tag, Terms.shown name, parts) end;
val print = Terms.shown o Terms.print;
val quote = print;
val spell = Terms.spelt;

fun rewrites ((known, theorem): state) index =
  map (apfst Terms.shown) (Tactics.rewrites known (Goal.restrict (index + 1) 1 theorem));

(*`results` gives a method's text, how many of its results came before, and the result*)
fun steps ((known, theorem): state) index results =
  let
    fun next sequence () =
      (case Exn.result Seq.pull sequence of
        Exn.Res NONE => Exhausted ""
      | Exn.Exn exn => Exhausted (message exn)
      | Exn.Res (SOME ((text, skipped, result), rest)) =>
          Step
           {state = (known, Goal.unrestrict (index + 1) result), subgoals = Thm.nprems_of result,
            tactic = Terms.shown text, skipped = skipped, rest = next rest});
  in next (results (Goal.restrict (index + 1) 1 theorem)) () end;

fun apply (state as ({ctxt, ...}, _): state) index text =
  let
    fun counted n sequence = Seq.make (fn () =>
      Option.map (fn (result, rest) => ((text, n, result), counted (n + 1) rest)) (Seq.pull sequence));
  in steps state index (counted 0 o Terms.tactic ctxt text) end;

fun shared (state as (known, _)) index call =
  steps state index (Seq.map (fn (text, result) => (text, 0, result)) o Tactics.results known call);

(*in words, and by the lemmas that bring them in where those can be told*)
fun oracles ctxt theorem =
  let
    val found = distinct (op =) (map (fst o fst) (Thm_Deps.all_oracles [theorem]));
    val used = if null found then [] else map fst (Thm_Deps.thm_deps (Proof_Context.theory_of ctxt) [theorem]);
    fun is_to_blame lemma =
      exists (member (op =) used) (the_list (Thm.derivation_id lemma)) andalso Thm_Deps.has_skip_proof [lemma];
    fun words "Pure.skip_proof" =
          (case map fst (filter (exists is_to_blame o snd) (Proofwire_Rules.stated ctxt)) of
            [] => "a proof that is admitted or fails"
          | lemmas => commas lemmas ^ ", whose proof is admitted or fails")
      | words name = "the oracle " ^ name;
  in map (Terms.shown o words) found end;

fun replay (script, ending) =
  let
    val state = Reader.run_strictly 1 script (! begun);
    val theorem = #goal (raw_goal state);
    val _ = Reader.run_strictly 1 ending state;
  in {left = Thm.nprems_of theorem, oracles = oracles (Toplevel.context_of state) theorem} end;

end;
