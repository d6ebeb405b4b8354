(* ProofPower as a PROOFWIRE_PROVER. Its context is the state of the process itself. Texts come and
   go in UTF-8, and are in ProofPower's own encoding in between, as the strings below are. *)

structure ProofwireProofPower =
struct
  open ProofwireSteps
  structure Basis = SML97BasisLibrary

  type context = unit
  type state = GOAL list
  type term = TERM

  exception Quotation

  val _ = set_flag ("output_in_utf8", true)
  val _ = set_flag ("subgoal_package_quiet", true)
  val _ = set_flag ("ignore_warnings", true)
  val _ = set_int_control ("tactic_subgoal_warning", 0)
  val _ = set_int_control ("line_length", 100000)

  (* Few keyboards have its own bullet, so the usual one is taken for that. *)
  fun own text =
    implode (map (fn point => unicode_to_pp (if point = 0wx2022 then 0wx2981 else point))
      (utf8_string_to_unicode text))

  val utf8 = Basis.String.translate (fn c => implode (map unicode_to_utf8 (pp_to_unicode c)))

  fun process () = SysWord.toInt (Posix.Process.pidToWord (Posix.ProcEnv.getpid ()))

  (* The compiler prints its own complaints, and then raises Stop. *)
  fun message (Fail what) = translate_for_output (get_message what)
    | message (Error what) = translate_for_output (get_message what)
    | message Quotation = "a term here can hold neither a quotation nor a keyword"
    | message _ = ""

  fun run text = use_string (text ^ "\n")

  fun read _ {line, text, lenient} =
    run (own text) handle error =>
      if lenient then ()
      else (TextIO.print ("in the text from line " ^ Int.toString line ^ "\n"); raise error)

  (* Texts without a quotation or a keyword, whose meaning does not depend on the goal. *)
  val known: (string * TACTIC) list ref = ref []

  (* What must be run before a script. *)
  val begun = ref ""

  fun open_goals () = top_goals () handle Fail _ => []

  fun begin _ {line = _, text, inside = _} =
    let
      (* A goal may be bound to a name, and not be on the stack. *)
      val opening =
        if Basis.String.isPrefix "val" text
        then ["set_goal" ^ Substring.string (Substring.triml 1 (Substring.dropl (fn c => c <> #"=") (Substring.full text)))]
        else []
      val _ = run (own (if is_nil opening then text else hd opening))
      val goal = top_goal ()
    in
      known := [];
      begun := (if is_nil opening then text else "");
      {state = [goal], others = length (open_goals ()) - 1, opening = opening}
    end

  fun replay (script, ending) =
    (run (own (! begun ^ "\n" ^ script));
     {left = length (open_goals ()), oracles = []: string list} before run (own ending))

  fun spell (script: string) = script

  (* So that a quotation's variables have the types that they have in the goal. *)
  fun enter ((assumptions, conclusion): GOAL) =
    let
      val variables = list_term_union (map frees (conclusion :: assumptions))
      fun is_alone variable =
        all variables (fn other => other =$ variable orelse fst (dest_var other) <> fst (dest_var variable))
    in TypeInference.set_ti_context (filter is_alone variables) end

  fun is_plain character =
    let open ReaderWriterSupport in
      case PrettyNames.find_char character of
        Value (_, _, Simple) => true
      | Value _ => false
      | Nil => ord character <> 37
    end

  (* As the reader would have it, which keeps one capital letter for its keywords. *)
  val escaped =
    Basis.String.translate (fn c => if Basis.Char.ord c = 81 then Basis.String.implode [c, c, c, c] else Basis.String.str c)

  (* Without the reader, and with nothing that it would take for the start of ML once printed. *)
  fun read_term text =
    if all (explode text) is_plain then HOL_term_recogniser ("⌜", "", [Lex.Text (escaped text)], "⌝")
    else raise Quotation

  fun parse text = (TypeInference.set_ti_context []; read_term (own text))

  fun unquoted term = let val text = own (translate_for_output (string_of_term term)) in substring (text, 1, size text - 2) end

  fun with_types term =
    let val was = set_flag ("pp_show_HOL_types", true)
    in unquoted term before (set_flag ("pp_show_HOL_types", was); ()) end

  (* The goal that was last looked at decides the types of its variables. *)
  fun exact term =
    let val plain = unquoted term
    in if read_term plain ~=$ term handle Fail _ => false | Quotation => true then plain else with_types term end

  val print = utf8 o unquoted
  val quote = utf8 o exact

  fun goal goals index =
    let val (assumptions, conclusion) = nth index goals in
      enter (assumptions, conclusion);
      {hypotheses = rev assumptions, conclusion = conclusion, unknowns = false}
    end

  val connectives =
    [("∧", "and"), ("∨", "or"), ("⇒", "implies"), ("¬", "not"), ("T", "true"), ("F", "false"),
      ("Cond", "ite")]

  fun induction_for variable =
    case dest_simple_type (type_of variable) of
      Ctype ("LIST", _) => SOME "list_induction_tac"
    | Ctype (name, []) => if name = "ℕ" then SOME "induction_tac" else NONE
    | _ => NONE

  fun view term =
    let
      val (head, parts) = strip_app term
      fun binder tag abstraction =
        case dest_simple_term abstraction of
          Simple%lambda% (variable, body) => (tag, translate_for_output (fst (dest_var variable)), [body])
        | _ => ("symbol", tag ^ " of", [abstraction])
    in
      case (dest_simple_term head, parts) of
        (Var (name, _), _) =>
          (if Option.isSome (induction_for head) then "data" else "variable", translate_for_output name, parts)
      | (Const ("=", _), [left, _]) => ("symbol", if type_of left =: BOOL then "iff" else "eq", parts)
      | (Const (name, _), _) =>
          (case (name, parts, lassoc5 connectives name) of
            ("∀", [body], _) => binder "forall" body
          | ("∃", [body], _) => binder "exists" body
          | (_, _, Value ours) => ("symbol", ours, parts)
          | (theirs, _, Nil) => ("symbol", translate_for_output theirs, parts))
      | (_, []) => binder "lambda" head
      | _ => ("symbol", "apply", head :: parts)
    end

  fun rewrites (_: state) (_: int): (string * term) list = []

  val compiled = ref id_tac

  fun compile text =
    case lassoc5 (! known) text of
      Value tactic => tactic
    | Nil =>
       (run ("ProofwireProofPower.compiled := (" ^ text ^ "\n);");
        if Basis.String.isSubstring "⌜" text orelse Basis.Char.contains text (Basis.Char.chr 37) then ()
        else known := (text, ! compiled) :: ! known;
        ! compiled)

  fun vet _ text = ignore (compile (own text))

  (* The result of each text that has one. An empty text hands the goal on. *)
  fun results goals index (texts, excuse) () =
    case texts of
      [] => Exhausted excuse
    | text :: more =>
        let
          val goal = nth index goals
          val tactic = if text = "" then id_tac else (enter goal; compile text)
          fun step subgoals =
            Step
             {state = Basis.List.take (goals, index) @ subgoals @ Basis.List.drop (goals, index + 1),
              subgoals = length subgoals, tactic = utf8 text, skipped = 0,
              rest = results goals index (more, "")}
        in
          step (fst (tactic goal))
          handle Fail what => results goals index (more, translate_for_output (get_message what)) ()
        end

  fun apply goals index text = results goals index ([own text], "") ()

  fun symbol term = case view term of ("variable", _, _) => "" | ("symbol", name, _) => name | (tag, _, _) => tag

  fun law equation = "eq_match_conv (taut_rule ⌜∀p q r⦁ " ^ equation ^ "⌝)"

  fun implications "or" = ["p ∨ q ⇔ ¬p ⇒ q"]
    | implications "not" = ["¬p ⇔ p ⇒ F"]
    | implications "iff" = ["(p ⇔ q) ⇔ (p ⇒ q) ∧ (q ⇒ p)"]
    | implications "ite" = ["(if p then q else r) ⇔ (p ⇒ q) ∧ (¬p ⇒ r)"]
    | implications _ = []

  (* What to do with a hypothesis, to assume its parts. *)
  fun parts_of hypothesis =
    let
      fun by continuation equation = [continuation ^ " o conv_rule (" ^ law equation ^ ")"]
      val (both, either) = ("∧_THEN asm_tac", "∨_THEN asm_tac")
    in
      case (symbol hypothesis, map symbol (snd (strip_app hypothesis))) of
        ("and", _) => [both]
      | ("or", _) => [either]
      | ("exists", _) => ["∃_THEN asm_tac"]
      | ("true", _) => ["fn _ => id_tac"]
      | ("false", _) => ["f_thm_tac"]
      | ("implies", _) => by either "p ⇒ q ⇔ ¬p ∨ q"
      | ("iff", _) => by both (hd (implications "iff"))
      | ("ite", _) => by both (hd (implications "ite"))
      | ("not", ["not"]) => ["asm_tac o ¬_¬_elim"]
      | ("not", ["and"]) => by either "¬(p ∧ q) ⇔ ¬p ∨ ¬q"
      | ("not", ["or"]) => by both "¬(p ∨ q) ⇔ ¬p ∧ ¬q"
      | ("not", ["implies"]) => by both "¬(p ⇒ q) ⇔ p ∧ ¬q"
      | ("not", ["iff"]) => by either "¬(p ⇔ q) ⇔ p ∧ ¬q ∨ ¬p ∧ q"
      | ("not", ["ite"]) => by both "¬(if p then q else r) ⇔ (p ⇒ ¬q) ∧ (¬p ⇒ ¬r)"
      | ("not", [kind]) => if kind mem ["forall", "exists", "true", "false"] then ["strip_asm_tac"] else []
      | _ => []
    end

  fun texts (goal as (assumptions, conclusion): GOAL) (name, hypothesis, arguments) =
    let
      fun term it = "⌜" ^ exact it ^ "⌝"
      val variables = list_term_union (map frees (conclusion :: assumptions))
      fun given_or others = if is_nil arguments then others else map (read_term o own) arguments
      fun on wanted found = if symbol conclusion = wanted then found else []
      fun taking index continuation =
        "DROP_NTH_ASM_T " ^ Int.toString (length assumptions - index) ^ " (" ^ continuation ^ ")"
      fun subgoals text = SOME (fst (compile text goal)) handle Fail _ => NONE
      fun closes text = case subgoals text of SOME [] => true | _ => false
      fun changes text =
        case subgoals text of
          SOME [(same, next)] =>
            not (next ~=$ conclusion andalso ListPair.allEq (op ~=$) (same, assumptions))
        | other => Option.isSome other
      fun first_or_nothing wanted candidates = [Option.getOpt (Basis.List.find wanted candidates, "")]
    in
      case (name, hypothesis) of
        ("intro", _) =>
          if symbol conclusion = "true" then ["t_tac"]
          else texts goal (symbol conclusion ^ "_intro", NONE, [])
      | ("intros", _) => first_or_nothing changes ["REPEAT (∀_tac ORELSE ⇒_T asm_tac)"]
      | ("forall_intro", _) => ["∀_tac"]
      | ("exists_intro", _) => map (fn it => "∃_tac " ^ term it) (given_or variables)
      | ("and_intro", _) => ["∧_tac"]
      | ("or_intro", _) =>
          on "or" ["∨_left_tac", "conv_tac (" ^ law "p ∨ q ⇔ ¬p ⇒ q" ^ ") THEN ⇒_T asm_tac"]
      | ("implies_intro", _) => ["⇒_T asm_tac"]
      | ("iff_intro", _) => ["⇔_T asm_tac"]
      | ("not_intro", _) => on "not" ["conv_tac (" ^ law "¬p ⇔ p ⇒ F" ^ ") THEN ⇒_T asm_tac"]
      | ("as_implication", _) =>
          map (fn it => "conv_tac (" ^ law it ^ ")") (implications (symbol conclusion))
      | ("by_contradiction", _) => ["conv_tac (" ^ law "p ⇔ ¬p ⇒ F" ^ ") THEN ⇒_T asm_tac"]
      | ("refl", _) =>
          (case view conclusion of
            (_, "true", []) => ["t_tac"]
          | (_, _, [left, _]) => if is_eq conclusion then ["accept_tac (refl_conv " ^ term left ^ ")"] else []
          | _ => [])
      | ("assumption", _) => ["concl_in_asms_tac"]
      | ("try_close", _) =>
          first_or_nothing closes ("concl_in_asms_tac" ::
            Basis.List.tabulate (length assumptions, fn index => taking index "check_asm_tac"))
      | ("destruct", SOME index) => map (taking index) (parts_of (nth index (rev assumptions)))
      | ("drop", SOME index) => [taking index "fn _ => id_tac"]
      | ("simp", _) =>
          let
            val (rewriting, stripping) = ("asm_rewrite_tac []", "DROP_ASMS_T (MAP_EVERY strip_asm_tac o rev)")
          in
            if closes rewriting orelse not (changes stripping) then first_or_nothing changes [rewriting]
            else [stripping ^ " THEN_TRY " ^ rewriting]
          end
      | ("cases", _) =>
          map (fn it => "CASES_T " ^ term it ^ " asm_tac")
            (given_or (filter (fn it => type_of it =: BOOL) variables))
      | ("induct", _) =>
          Basis.List.mapPartial (fn it => Option.map (fn tactic => tactic ^ " " ^ term it) (induction_for it))
            (given_or (frees conclusion))
      | _ => []
    end

  fun shared goals index call =
    let val goal = nth index goals
    in enter goal; results goals index (texts goal call, "") () end
end;
