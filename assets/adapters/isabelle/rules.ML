(* The equations that `ripple` and `simp` use, each with the text that names it. *)

structure Proofwire_Rules =
struct

type rule = string * thm;

fun sides theorem = try (HOLogic.dest_eq o HOLogic.dest_Trueprop) (Thm.prop_of theorem);

fun numbered (name, [theorem]) = [(name, theorem)]
  | numbered (name, theorems) =
      map_index (fn (i, theorem) => (name ^ "(" ^ string_of_int (i + 1) ^ ")", theorem)) theorems;

val equations = filter (is_some o sides o snd) o maps numbered;

(*without the theory's name, if that will do*)
fun shortest facts name =
  let val short = Long_Name.implode (tl (Long_Name.explode name))
  in if Facts.intern facts short = name then short else name end;

fun reversed (name, theorem) = (name ^ "[symmetric]", theorem RS @{thm sym});

(*by halves, since each look for oracles walks all that the theorems rest on*)
fun without_oracles (rules: rule list) =
  if null (Thm_Deps.all_oracles (map snd rules)) then rules
  else if length rules = 1 then []
  else op @ (apply2 without_oracles (chop (length rules div 2) rules));

(*Those that were stated outside the session's library. What a package derives has a longer name.*)
fun stated ctxt =
  let
    val thy = Proof_Context.theory_of ctxt;
    val library =
      filter (member (op =) ["Main", "Complex_Main"] o Context.theory_base_name) (Theory.nodes_of thy);
    fun unknown_to_library facts =
      Facts.dest_static false (map Global_Theory.facts_of library) facts |> map_filter (fn (name, theorems) =>
        if length (Long_Name.explode name) <> 2 orelse String.isSuffix "_def" name orelse
          member (op =) ["assms", "that", "this"] (Long_Name.base_name name)
        then NONE else SOME (shortest facts name, map (Thm.transfer thy) theorems));
  in
    maps unknown_to_library [Global_Theory.facts_of thy, Proof_Context.facts_of ctxt]
    |> distinct (eq_fst (op =))
  end;

val lemmas = without_oracles o equations o stated;

fun named ctxt name =
  [Proof_Context.facts_of ctxt, Global_Theory.facts_of (Proof_Context.theory_of ctxt)]
  |> get_first (fn facts =>
    let val full = Facts.intern facts name in
      Facts.lookup (Context.Proof ctxt) facts full
      |> Option.map (fn {thms, ...} => (shortest facts full, map (Thm.transfer' ctxt) thms))
    end);

(*Those of the functions and datatypes of a term. Names are slow to look up, so each is kept.*)
fun definitions ctxt =
  let
    val lookup = Cache.create Symtab.empty Symtab.lookup Symtab.update (equations o the_list o named ctxt);
    fun type_names (Type (name, parts)) = insert (op =) name #> fold type_names parts
      | type_names _ = I;
    fun names (constant, typ) =
      let
        val is_overloaded = is_some (Axclass.class_of_param (Proof_Context.theory_of ctxt) constant);
        fun at name =
          if is_overloaded then [Long_Name.base_name constant ^ "_" ^ Long_Name.base_name name ^ ".simps", name ^ ".size"]
          else [name ^ ".inject", name ^ ".map"];
      in constant ^ ".simps" :: maps at (subtract (op =) ["fun", "prop", "HOL.bool"] (type_names typ [])) end;
  in fn term => maps lookup (distinct (op =) (maps names (rev (Term.add_consts term [])))) end;

fun is_usable (left, right) =
  not (is_Var (head_of left)) andalso subset (op =) (Term.add_vars right [], Term.add_vars left []);


(* rewriting once *)

(*Each subterm, and the function that puts another in its place; in the order in which subst counts.*)
fun places (term as f $ x) =
      map (apsnd (fn around => fn it => around it $ x)) (places f) @ (term, I) ::
        map (apsnd (fn around => fn it => f $ around it)) (places x)
  | places (term as Abs _) =
      let val (variable, body) = Term.dest_abs_global term
      in (term, I) :: map (apsnd (fn around => absfree variable o around)) (places body) end
  | places term = [(term, I)];

fun subst n name = "subst " ^ (if n = 1 then "" else "(" ^ string_of_int n ^ ") ") ^ name;

(*The methods that rewrite once, in either direction, each with the conclusion that it gives.
  Only terms are rewritten here, which is many times cheaper than running each method.*)
fun rewrites ctxt (rules_for: term -> rule list) state =
  let
    val {ctxt = inner, conclusion, ...} = Proofwire_Terms.goal ctxt (hd (Thm.prems_of state));
    val all_places = places conclusion;
    fun result (left, right) (part, around) =
      if not (Term.could_unify (left, part)) then NONE
      else
        try (Pattern.match (Proof_Context.theory_of ctxt) (left, part)) (Vartab.empty, Vartab.empty)
        |> Option.map (fn values => (inner, around (Envir.beta_norm (Envir.subst_term values right))));
    fun by name equation =
      if not (is_usable equation) then []
      else map_index (fn (i, it) => (subst (i + 1) name, it)) (map_filter (result equation) all_places);
    fun both_ways (name, theorem) =
      by name (the (sides theorem)) @ by (name ^ "[symmetric]") (swap (the (sides theorem)));
  in maps both_ways (rules_for conclusion) end;


(* simplifying *)

(*the lexicographic path order in which a constant outranks those declared before it*)
fun greater ctxt (s, t) =
  let
    fun rank (Const (name, _)) = #serial (Name_Space.the_entry (Proof_Context.const_space ctxt) name)
      | rank _ = 0;
    val ((f, ss), (g, ts)) = apply2 strip_comb (s, t);
    fun later (a :: more, b :: rest) = if a aconv b then later (more, rest) else greater ctxt (a, b)
      | later _ = false;
  in
    exists (fn part => part aconv t orelse greater ctxt (part, t)) ss orelse
      is_Const f andalso not (is_Var g) andalso
      (rank f > rank g orelse rank f = rank g andalso later (ss, ts)) andalso
      forall (fn part => greater ctxt (s, part)) ts
  end;

(*Turned so that together they terminate. The simplifier orders the uses of a permutation itself.*)
fun oriented ctxt (rule as (_, theorem): rule) =
  let
    val (left, right) = the (sides theorem);
    val matches = Pattern.matches (Proof_Context.theory_of ctxt);
    fun is_simple term = Thm.is_reflexive (Simplifier.rewrite ctxt (Thm.cterm_of ctxt term));
  in
    if size_of_term left + size_of_term right > 80 then NONE
    else if is_usable (left, right) andalso
      (matches (left, right) andalso matches (right, left) orelse greater ctxt (left, right))
    then SOME rule
    else if is_usable (right, left) andalso greater ctxt (right, left) andalso is_simple left
    then SOME (reversed rule)
    else NONE
  end;

(*A few of the rules with which the simplifier closes the first subgoal, if all of them do.*)
fun closing ctxt patiently (rules: rule list) state =
  let
    fun closes some =
      is_some (patiently (fn () => SINGLE (SOLVE (asm_full_simp_tac (ctxt addsimps map snd some) 1)) state));
    fun needed _ [] = []
      | needed kept some =
          if closes kept then []
          else if length some = 1 then some
          else
            let
              val (front, back) = chop (length some div 2) some;
              val of_back = needed (kept @ front) back;
            in needed (kept @ of_back) front @ of_back end;
  in if not (null rules) andalso closes rules then SOME (needed [] rules) else NONE end;

end;
