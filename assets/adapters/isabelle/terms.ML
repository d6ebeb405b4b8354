(* Goals and terms as Proofwire sees them, and methods from their texts. *)

structure Proofwire_Terms =
struct

(* symbols *)

fun utf8 point =
  let
    fun bytes (lead, count) =
      chr (lead + point div Integer.pow count 64) ::
        map (fn i => chr (128 + point div Integer.pow i 64 mod 64)) (count - 1 downto 0);
  in
    implode (bytes (if point < 0x800 then (192, 1) else if point < 0x10000 then (224, 2) else (240, 3)))
  end;

val characters =
  let
    fun entry (symbol :: "code:" :: code :: _) =
          if String.isPrefix "#" symbol then NONE
          else Option.map (fn point => (symbol, utf8 point)) (StringCvt.scanString (Int.scan StringCvt.HEX) code)
      | entry _ = NONE;
    fun lines name = these (try (split_lines o File.read o Path.explode) (perhaps (try (unsuffix "?")) name));
  in map_filter (entry o String.tokens Char.isSpace) (maps lines (space_explode ":" (getenv "ISABELLE_SYMBOLS"))) end;

fun recode pairs =
  let val table = fold Symtab.update pairs Symtab.empty
  in implode o map (perhaps (Symtab.lookup table)) o Symbol.explode end;

val shown = recode characters;
val spelt = recode (map swap characters);

fun plain text = XML.content_of (YXML.parse_body text);

fun print (ctxt, term) = plain (Pretty.unformatted_string_of (Syntax.pretty_term ctxt term));


(* goals *)

type goal =
 {ctxt: Proof.context, parameters: term list, hypotheses: term list, conclusion: term};

(*the parameters have the names by which rule_tac knows them*)
fun goal ctxt subgoal : goal =
  let
    val (named, inner) = Rule_Insts.goal_context subgoal ctxt;
    val parameters = map Free named;
    fun opened term = subst_bounds (rev parameters, term);
  in
   {ctxt = inner, parameters = parameters, hypotheses = map opened (Logic.strip_assums_hyp subgoal),
    conclusion = opened (Logic.strip_assums_concl subgoal)}
  end;

fun has_unknowns term = Term.maxidx_of_term term >= 0;

fun is_datatype ctxt (Type (name, _)) =
      name <> \<^type_name>\<open>bool\<close> andalso is_some (Ctr_Sugar.ctr_sugar_of ctxt name)
  | is_datatype _ _ = false;

val connectives = Symtab.make
 [("HOL.conj", "and"), ("Pure.conjunction", "and"), ("HOL.disj", "or"), ("HOL.implies", "implies"),
  ("Pure.imp", "implies"), ("HOL.Not", "not"), ("HOL.True", "true"), ("HOL.False", "false"),
  ("HOL.If", "ite"), ("HOL.eq", "eq"), ("Pure.eq", "eq")];

(*the connectives of Pure count as those of HOL*)
fun view (ctxt, term) =
  let
    fun node tag name parts = (tag, name, map (pair ctxt) parts);
    fun binder tag (body as Abs _) =
          let val ((name, _), inner) = Term.dest_abs_global body in node tag name [inner] end
      | binder tag body = binder tag (Abs ("x", domain_type (fastype_of body), body $ Bound 0));
  in
    (case strip_comb term of
      (Const ("HOL.Trueprop", _), [inner]) => view (ctxt, inner)
    | (Const ("HOL.All", _), [body]) => binder "forall" body
    | (Const ("Pure.all", _), [body]) => binder "forall" body
    | (Const ("HOL.Ex", _), [body]) => binder "exists" body
    | (Const ("HOL.eq", Type (_, [Type ("HOL.bool", _), _])), parts) => node "symbol" "iff" parts
    | (Const (name, _), parts) => node "symbol" (perhaps (Symtab.lookup connectives) name) parts
    | (Free (name, typ), parts) =>
        node (if is_datatype ctxt typ then "data" else "variable") (Variable.revert_fixed ctxt name) parts
    | (Var (name, _), parts) => node "unknown" (Term.string_of_vname name) parts
    | (head, []) => binder "lambda" head
    | (head, parts) => node "symbol" "apply" (head :: parts))
  end;

fun symbol located =
  (case view located of
    ("symbol", name, _) => name
  | (tag, _, _) => tag);

(*a pattern's variables are known by name alone, so the goal's must not decide their types*)
fun parse ctxt text =
  (ctxt, Syntax.read_term (Proof_Context.set_mode Proof_Context.mode_schematic ctxt) (spelt text));


(* methods *)

fun method ctxt text =
  let
    val tokens = Token.explode (Thy_Header.get_keywords' ctxt) Position.none ("(" ^ spelt text ^ ")");
  in
    (case Scan.read Token.stopper (Parse.!!! Method.parse) (filter Token.is_proper tokens) of
      SOME (parsed, _) => Method.check_text ctxt parsed
    | NONE => error "This is not one proof method")
  end;

(*An unknown name is an error at once; any other failure is an error of the sequence.*)
fun tactic ctxt text : tactic =
  let
    val evaluated = Method.evaluate (method ctxt text) ctxt [];
  in fn state => Seq.make (fn () => Seq.pull (Seq.map snd (Seq.filter_results (evaluated (ctxt, state))))) end;

fun first ctxt text state =
  (case try (fn () => Seq.pull (tactic ctxt text state)) () of
    SOME (SOME (result, _)) => SOME result
  | _ => NONE);

end;
