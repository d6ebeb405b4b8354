(* The shared tactics, spelt out as methods for the goal at hand. Each state has one subgoal. *)

structure Proofwire_Tactics =
struct

structure Terms = Proofwire_Terms;
structure Rules = Proofwire_Rules;

(*what is worked out once for a whole proof*)
type knowledge =
 {ctxt: Proof.context, definitions: term -> Rules.rule list, lemmas: Rules.rule list lazy,
  simplifying: Rules.rule list lazy};

fun knowledge ctxt : knowledge =
  let
    val quiet = Context_Position.set_visible false ctxt;
    val lemmas = Lazy.lazy (fn () => Rules.lemmas quiet);
  in
   {ctxt = quiet, definitions = Rules.definitions quiet, lemmas = lemmas,
    simplifying = Lazy.lazy (fn () => map_filter (Rules.oriented quiet) (Lazy.force lemmas))}
  end;

fun rewrites ({ctxt, definitions, lemmas, ...}: knowledge) =
  Rules.rewrites ctxt (fn term => definitions term @ Lazy.force lemmas);

fun subgoal ctxt state = Terms.goal ctxt (hd (Thm.prems_of state));

fun argument located =
  let val text = Terms.print located in if Symbol_Pos.is_identifier text then text else quote text end;

fun words parts = space_implode " " parts;

fun on_hypothesis 0 text = text
  | on_hypothesis index text = "rotate_tac " ^ string_of_int index ^ ", " ^ text;


(* induction *)

(*A locale's parameters stay as they are, since its facts speak of them.*)
fun variables ({ctxt, hypotheses, conclusion, ...}: Terms.goal) =
  let
    val outer = try Local_Theory.target_of ctxt;
    fun is_own (name, _) = not (exists (fn it => Variable.is_fixed it name) (the_list outer));
  in map Free (filter is_own (rev (fold Term.add_frees (conclusion :: hypotheses) []))) end;

fun induction (goal as {ctxt, parameters, hypotheses, ...}: Terms.goal) rule chosen =
  let
    val names = map (argument o pair ctxt);
    val others = subtract (op aconv) chosen (variables goal);
    val by_rule = (case rule of SOME name => ["rule:", name] | NONE => []);
  in
    if null (inter (op aconv) parameters (maps (fn it => map Free (Term.add_frees it [])) chosen)) then
      let val free = subtract (op aconv) parameters others in
        words ("induct" :: names chosen @ (if null free then [] else "arbitrary:" :: names free) @ by_rule)
      end
    else
      (*only induct_tac takes a parameter, and it generalises nothing by itself*)
      commas
       ((if null hypotheses then [] else ["atomize?", "(erule rev_mp)+"]) @
        map (fn name => "rule_tac x = " ^ name ^ " in spec") (names others) @
        [words ("induct_tac" :: separate "and" (names chosen) @ by_rule)]) ^
      (if null hypotheses andalso null others then "" else "; (intro allI impI)?")
  end;

(*those on which some function recurses come first*)
fun data_variables ({definitions, ...}: knowledge) (goal as {ctxt, conclusion, ...}: Terms.goal) =
  let
    val patterns = map (fst o the o Rules.sides o snd) (definitions conclusion);
    fun inspects variable call pattern =
      (case apply2 strip_comb (call, pattern) of
        ((Const (f, _), ours), (Const (g, _), theirs)) =>
          f = g andalso f <> "HOL.eq" andalso length ours = length theirs andalso
            exists (fn (a, b) => a aconv variable andalso not (is_Var b)) (ours ~~ theirs)
      | _ => false);
    fun is_inspected variable = exists_subterm (fn call => exists (inspects variable call) patterns) conclusion;
  in op @ (List.partition is_inspected (filter (Terms.is_datatype ctxt o fastype_of) (variables goal))) end;

fun recursions (goal as {ctxt, hypotheses, conclusion, ...}: Terms.goal) =
  let
    fun calls (Abs (_, _, body)) = calls body
      | calls term = let val (head, parts) = strip_comb term in (head, parts) :: maps calls parts end;
    fun along (Const (name, _), parts as _ :: _) =
          if forall is_Free parts andalso not (has_duplicates (op aconv) parts)
          then Option.map (fn (rule, _) => induction goal (SOME rule) parts) (Rules.named ctxt (name ^ ".induct"))
          else NONE
      | along _ = NONE;
  in distinct (op =) (map_filter along (maps calls (conclusion :: hypotheses))) end;


(* hypotheses *)

(*Each rewrite of one part of the conclusion by a hypothesis. In an equation, rewriting a side by the
  same side of the hypothesis comes first.*)
fun substitutions ({ctxt, hypotheses, conclusion, ...}: Terms.goal) =
  let
    val thy = Proof_Context.theory_of ctxt;
    fun opened n (Const ("Pure.all", _) $ Abs (_, typ, body)) = opened (n + 1) (subst_bound (Var (("v", n), typ), body))
      | opened n (Const ("HOL.All", _) $ Abs (_, typ, body)) = opened (n + 1) (subst_bound (Var (("v", n), typ), body))
      | opened n (Const ("HOL.Trueprop", _) $ body) = opened n body
      | opened _ body = body;
    val claim = perhaps (try HOLogic.dest_Trueprop) conclusion;
    val hole = singleton (Name.variant_list (Term.add_free_names claim [])) "hole";
    fun rewrite index (is_forwards, (from, to)) (part, around) =
      if not (subset (op =) (Term.add_frees part [], Term.add_frees claim [])) orelse not (Rules.is_usable (from, to)) then NONE
      else
        try (Pattern.first_order_match thy (from, part)) (Vartab.empty, Vartab.empty)
        |> Option.map (fn values =>
          let
            val variable = Free (hole, fastype_of part);
            val is_aligned =
              (case try HOLogic.dest_eq (around variable) of
                SOME (left, right) => Logic.occs (variable, if is_forwards then left else right)
              | NONE => false);
            val text = words
             ["rule_tac P =", argument (Config.put Syntax_Trans.eta_contract false ctxt, lambda variable (around variable)),
              "and s =", argument (ctxt, Envir.subst_term values to),
              "and t =", argument (ctxt, part), if is_forwards then "in ssubst" else "in subst"];
          in (is_aligned, (index, is_forwards, text)) end);
    fun by (index, hypothesis) =
      (case try HOLogic.dest_eq (opened 0 hypothesis) of
        SOME sides =>
          maps (fn direction => map_filter (rewrite index direction) (Rules.places claim)) [(true, sides), (false, swap sides)]
      | NONE => []);
  in map snd (op @ (List.partition fst (maps by (map_index I hypotheses)))) end;

fun justified ({hypotheses, ...}: Terms.goal) (index, _, text) =
  text ^ (if exists_Const (fn (name, _) => name = "HOL.All") (nth hypotheses index) then ", blast" else ", assumption");

fun parts_of ctxt hypothesis =
  let
    fun by law elimination = "drule " ^ law ^ "[THEN iffD1], rotate_tac -1, erule " ^ elimination;
  in
    (case (Terms.symbol (ctxt, hypothesis), map Terms.symbol (#3 (Terms.view (ctxt, hypothesis)))) of
      ("and", _) => ["erule conjE"]
    | ("or", _) => ["erule disjE"]
    | ("implies", _) => ["erule impCE"]
    | ("iff", _) => ["erule iffE"]
    | ("exists", _) => ["erule exE"]
    | ("true", _) => ["erule thin_rl"]
    | ("false", _) => ["erule FalseE"]
    | ("ite", _) => [by "if_bool_eq_conj" "conjE"]
    | ("not", ["not"]) => ["drule notnotD"]
    | ("not", ["and"]) => [by "de_Morgan_conj" "disjE"]
    | ("not", ["or"]) => [by "de_Morgan_disj" "conjE"]
    | ("not", ["implies"]) => [by "not_imp" "conjE"]
    | ("not", ["iff"]) => [by "not_iff" "iffE"]
    | ("not", ["ite"]) => [by "if_split[of Not]" "conjE"]
    | ("not", ["forall"]) => [by "not_all" "exE"]
    | ("not", ["exists"]) => ["drule not_ex[THEN iffD1]"]
    | ("not", ["true"]) => ["erule notE, rule TrueI"]
    | ("not", ["false"]) => ["erule thin_rl"]
    | _ => [])
  end;


(* the tactics *)

val introductions =
 [("forall", ["rule allI"]), ("exists", ["rule exI"]), ("and", ["rule conjI"]), ("implies", ["rule impI"]),
  ("iff", ["rule iffI"]), ("not", ["rule notI"]), ("true", ["rule TrueI"]),
  ("or", ["rule disjI1", "rule disj_commute[THEN iffD1], rule disjCI"])];

val implications =
 [("or", "disj_imp"), ("not", "not_def[THEN meta_eq_to_obj_eq]"), ("iff", "iff_conv_conj_imp"),
  ("ite", "if_bool_eq_conj")];

val resolutions =
 ["assumption", "rule sym, assumption", "(erule allE)+, assumption", "rule sym, (erule allE)+, assumption",
  "((erule allE)+)?, (drule mp, assumption)+, assumption"];

(*a simplification that takes longer is taken to loop*)
fun patiently work = Timeout.apply (seconds 2.0) work () handle Timeout.TIMEOUT _ => NONE;

fun simplify ({ctxt, simplifying, ...}: knowledge) state =
  let
    fun run text = Option.map (pair text) (patiently (fn () => Terms.first ctxt text state));
    val plain = run "simp";
  in
    if exists (Thm.no_prems o snd) (the_list plain) then the plain
    else
      Rules.closing ctxt patiently (Lazy.force simplifying) state
      |> Option.mapPartial (fn rules => run (words ("simp add:" :: map fst rules)))
      |> the_default (the_default ("", state) plain)
  end;

(*Each result, with the method whose first result it is. An empty text hands the goal on.*)
fun results (known as {ctxt, ...}: knowledge) (name, hypothesis, arguments) state =
  let
    fun each texts =
      Seq.of_list texts |> Seq.map_filter (fn text =>
        if text = "" then SOME (text, state) else Option.map (pair text) (Terms.first ctxt text state));
    val one_of = Seq.take 1 o each;
    val goal as {ctxt = inner, parameters, hypotheses, conclusion} = subgoal ctxt state;
    val top = Terms.symbol (inner, conclusion);
    fun introduce symbol = each (these (AList.lookup (op =) introductions symbol));
    fun given_or others =
      if null arguments then others goal else map (snd o Terms.parse inner) arguments;
    (*so that induction can take the variables of leading quantifiers*)
    fun under_foralls () =
      Seq.maps (fn (opening, opened) =>
        results known (name, hypothesis, arguments) opened
        |> Seq.map (apfst (fn text => opening ^ ", (" ^ text ^ ")"))) (each ["(rule allI)+"]);
    val is_backwards = member (op =) arguments "<-";
  in
    (case (name, hypothesis, arguments) of
      ("intro", _, _) => introduce top
    | ("intros", _, _) => one_of ["intro allI impI", ""]
    | ("exists_intro", _, [witness]) =>
        if exists_string (equal "\"") witness then error "Write the witness without quotes"
        else each ["rule_tac x = " ^ quote (Terms.spelt witness) ^ " in exI"]
    | ("as_implication", _, _) =>
        each (map (fn law => "rule " ^ law ^ "[THEN iffD2]") (the_list (AList.lookup (op =) implications top)))
    | ("by_contradiction", _, _) => each ["rule ccontr"]
    | ("ext", _, _) => each ["rule ext"]
    | ("refl", _, _) => one_of ["rule refl", "rule TrueI"]
    | ("assumption", _, _) =>
        (*with unknowns, it matters which hypothesis is taken*)
        if Terms.has_unknowns (hd (Thm.prems_of state))
        then each (map_index (fn (i, _) => on_hypothesis i "assumption") hypotheses) else each ["assumption"]
    | ("try_close", _, _) => one_of ["assumption", "erule FalseE", "contradiction", ""]
    | ("destruct", SOME i, _) => each (map (on_hypothesis i) (parts_of inner (nth hypotheses i)))
    | ("drop", SOME i, _) => each [on_hypothesis i "erule thin_rl"]
    | ("rewrite", SOME i, _) =>
        each (map (justified goal)
          (filter (fn (index, forwards, _) => index = i andalso forwards <> is_backwards) (substitutions goal)))
    | ("rewrite", NONE, fact :: _) =>
        let
          val (short, theorems) =
            (case get_first (Rules.named ctxt) [fact, fact ^ ".simps", fact ^ "_def"] of
              SOME found => found
            | NONE => error ("Undefined fact: " ^ quote fact));
          fun from n name = Seq.make (fn () =>
            Option.map (apsnd (K (from (n + 1) name))) (Seq.pull (each [Rules.subst n name])));
          val names = map (suffix (if is_backwards then "[symmetric]" else "") o fst) (Rules.numbered (short, theorems));
        in Seq.maps (from 1) (Seq.of_list names) end
    | ("simp", _, _) => Seq.single (simplify known state)
    | ("cases", _, _) =>
        each (map (fn it => (if null parameters then "cases " else "case_tac ") ^ argument (inner, it))
          (given_or (data_variables known)))
    | ("induct", _, _) =>
        if top = "forall" then under_foralls () else each (map (induction goal NONE o single) (given_or (data_variables known)))
    | ("induct_rec", _, _) => if top = "forall" then under_foralls () else each (recursions goal)
    | ("strong_fert", _, _) => Seq.take 1 (Seq.filter (Thm.no_prems o snd) (each resolutions))
    | ("weak_fert", _, _) =>
        (*dropping the hypothesis comes first, since simp could use it to undo the rewrite*)
        let
          val found = substitutions goal;
          fun dropping (it as (i, _, _)) = justified goal it ^ ", " ^ on_hypothesis i "erule thin_rl";
        in each (map dropping found @ map (justified goal) found) end
    | _ => introduce (perhaps (try (unsuffix "_intro")) name))
  end;

end;
