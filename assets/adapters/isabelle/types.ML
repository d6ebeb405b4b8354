(* The goal type atoms, for an exported method. In a run, Proofwire itself works them out from the
   same trees (crates/trees), and the two must agree. *)

structure Proofwire_Types =
struct

(* trees *)

datatype label = Symbol of string | Binder of string | Variable of string | Index of int;
datatype tree = Node of {label: label, parts: tree list, is_data: bool, term: Proof.context * term};

fun label (Node node) = #label node;
fun parts (Node node) = #parts node;
fun term_of (Node node) = #term node;

fun tree_under bound term =
  let
    val (tag, name, below) = Proofwire_Terms.view term;
    val (own, inner) =
      if tag = "symbol" then (Symbol name, bound)
      else if member (op =) ["forall", "exists", "lambda"] tag then (Binder tag, name :: bound)
      else (case find_index (equal name) bound of ~1 => Variable name | i => Index i, bound);
  in Node {label = own, parts = map (tree_under inner) below, is_data = tag = "data", term = term} end;

val tree = tree_under [];

type sequent = {hypotheses: tree list, conclusion: tree};

fun sequent ({ctxt, hypotheses, conclusion, ...}: Proofwire_Terms.goal) : sequent =
  {hypotheses = map (tree o pair ctxt) hypotheses, conclusion = tree (ctxt, conclusion)};

fun symbol it = (case label it of Symbol name => name | Binder name => name | _ => "");
fun inside binders it = (case label it of Binder _ => binders + 1 | _ => binders);
fun same (a, b) = label a = label b andalso eq_list same (parts a, parts b);
fun subtrees binders it = (it, binders) :: maps (subtrees (inside binders it)) (parts it);
fun loose (it, binders) = (case label it of Index i => if i >= binders then SOME (i - binders) else NONE | _ => NONE);
fun is_closed it = forall (is_none o loose) (subtrees 0 it);
fun under_foralls it = if symbol it = "forall" then under_foralls (hd (parts it)) else it;

fun sides it =
  (case parts it of
    [left, right] => if symbol it = "eq" orelse symbol it = "iff" then SOME (left, right) else NONE
  | _ => NONE);

fun pairwise fit (pattern, instance) values =
  if length (parts pattern) <> length (parts instance) then NONE
  else fold (fn both => Option.mapPartial (fit both)) (parts pattern ~~ parts instance) (SOME values);

fun fill key instance values =
  (case AList.lookup (op =) values key of
    SOME known => if same (known, instance) then SOME values else NONE
  | NONE => if is_closed instance then SOME ((key, instance) :: values) else NONE);

fun generalises binders (pattern, instance) values =
  (case (loose (pattern, binders), parts pattern) of
    (SOME variable, []) => fill variable instance values
  | _ =>
      if label pattern <> label instance then NONE
      else pairwise (generalises (inside binders pattern)) (pattern, instance) values);

fun has_instance pattern instance = is_some (generalises 0 (pattern, instance) []);


(* atoms *)

fun is_headed symbols it =
  exists (fn name => symbol it = name orelse String.isSuffix ("." ^ name) (symbol it)) symbols;

fun is_inductable ({hypotheses, conclusion}: sequent) =
  maps (subtrees 0) (under_foralls conclusion :: hypotheses)
  |> exists (fn (it as Node {is_data, ...}, binders) =>
    is_data andalso (is_none (loose (it, 0)) orelse is_some (loose (it, binders))));

fun can_substitute ({hypotheses, conclusion}: sequent) =
  let
    val variables = map_filter loose o subtrees 0;
    fun rewrites (from, to) =
      is_none (loose (from, 0)) andalso subset (op =) (variables to, variables from) andalso
        exists (has_instance from o fst) (subtrees 0 conclusion);
  in exists (rewrites orf rewrites o swap) (map_filter (sides o under_foralls) hypotheses) end;

fun can_resolve ({hypotheses, conclusion}: sequent) =
  let
    fun ends_in it = has_instance it conclusion orelse symbol it = "implies" andalso ends_in (List.last (parts it));
    fun is_mirrored it =
      (case (sides it, sides conclusion) of
        (SOME (a, b), SOME (c, d)) => is_some (Option.mapPartial (generalises 0 (b, c)) (generalises 0 (a, d) []))
      | _ => false);
  in exists (fn it => same (it, conclusion) orelse (ends_in orf is_mirrored) (under_foralls it)) hypotheses end;

fun condition ({hypotheses, conclusion}: sequent) =
  let
    fun atoms it =
      if member (op =) ["and", "or", "implies", "iff", "not", "ite"] (symbol it) then maps atoms (parts it)
      else if member (op =) ["true", "false"] (symbol it) then [] else [it];
    fun undenied it = (case (symbol it, parts it) of ("not", [denied]) => denied | _ => it);
    fun tested (it, _) = (case (symbol it, parts it) of ("ite", [test, _, _]) => atoms test | _ => []);
    val formulas = conclusion :: hypotheses;
  in
    maps tested (maps (subtrees 0) formulas) @ maps (fn it => remove same (undenied it) (atoms it)) formulas
    |> find_first (fn it => is_closed it andalso not (member same (map undenied hypotheses) it))
  end;


(* rippling *)

(*its depth in the skeleton, and whether there is a sink below it*)
type front = int * bool;

fun depths (fronts: front list) = sort (rev_order o int_ord) (map fst fronts);
fun least _ [] = NONE
  | least order (first :: rest) = SOME (fold (fn it => fn best => if is_less (order (it, best)) then it else best) rest first);

fun embed hypothesis conclusion =
  let
    fun is_sink (it, binders) = null (parts it) andalso is_some (loose (it, binders));
    fun fronts (depth, binders) (skeleton, it) =
      if is_sink (skeleton, binders) orelse same (skeleton, it) then SOME []
      else
        let
          val below = (depth + 1, inside binders skeleton);
          val aligned =
            if label skeleton <> label it then NONE
            else pairwise (fn both => fn found => Option.map (append found) (fronts below both)) (skeleton, it) [];
          val holes = if inside 0 it > 0 then [] else parts it;
          fun wrapped found = found @ [(depth, exists is_sink (subtrees binders skeleton))];
        in
          least (dict_ord int_ord o apply2 depths)
            (the_list aligned @ map wrapped (map_filter (fronts (depth, binders) o pair skeleton) holes))
        end;
  in fronts (0, 0) (under_foralls hypothesis, conclusion) end;

(*the depths of the outward fronts, deepest first, and the negated ones of the inward fronts*)
type measure = int list * int list;
val measure_ord = prod_ord (dict_ord int_ord) (dict_ord int_ord);

fun next_measure (now as (outward, inward): measure) may_turn fronts =
  let
    val (turnable, fixed) = List.partition (fn (_, has_sink) => may_turn andalso has_sink) fronts;
    val (turning, others) = chop 5 (sort (rev_order o int_ord o apply2 fst) turnable);
    fun choose front = maps (fn (outs, ins) => [(front :: outs, ins), (outs, front :: ins)]);
    fun falls (it as (outs, ins)) =
      is_less (measure_ord (it, now)) andalso
        (length ins <= length inward orelse length outs + length ins <= length outward + length inward);
  in
    fold choose turning [(others @ fixed, [])]
    |> map (fn (outs, ins) => (depths outs, rev (map ~ (depths ins))))
    |> filter falls |> least (rev_order o measure_ord)
  end;

fun hyp_embeds ({hypotheses, conclusion}: sequent) = exists (fn it => is_some (embed it conclusion)) hypotheses;

(*Those of the rewrites that ripple, each with the hypothesis and the measure that it reaches.*)
fun ripples ({hypotheses, conclusion}: sequent) (reached: (int * measure) option) rewrites =
  let
    fun towards (index, skeleton) =
      (case (embed skeleton conclusion, reached) of
        (NONE, _) => []
      | (SOME fronts, SOME (earlier, measure)) =>
          if earlier > index then []
          else steps (index, skeleton) fronts (if earlier = index then measure else (depths fronts, []))
      | (SOME fronts, NONE) => steps (index, skeleton) fronts (depths fronts, []))
    and steps (index, skeleton) fronts now =
      let
        val may_turn =
          is_none (sides (under_foralls skeleton)) orelse not (null (snd now)) orelse exists (fn (depth, _) => depth > 1) fronts;
        fun step (text, result) =
          embed skeleton result
          |> Option.mapPartial (Option.filter (fn after => depths after <> depths fronts))
          |> Option.mapPartial (next_measure now may_turn)
          |> Option.map (fn measure => (result, (text, (index, measure))));
      in map_filter step rewrites end;
  in
    maps towards (map_index I hypotheses) |> distinct (same o apply2 fst) |> map snd
    |> sort (int_ord o apply2 (length o snd o snd o snd))
  end;


(* patterns *)

(*whether any subterm may fit, and the term with its holes*)
type formula = bool * tree;

(*The values of the holes in each match. `is_any` tells the holes that hold nothing.*)
fun matches is_any (premises: (int * formula) list, claim: formula) given ({hypotheses, conclusion}: sequent) =
  let
    fun fit (pattern, instance) values =
      (case (case label pattern of Variable name => Option.mapPartial Int.fromString (try (unprefix "pw_hole") name) | _ => NONE) of
        SOME hole => if is_any hole then SOME values else fill hole instance values
      | NONE =>
          if label pattern = label instance orelse (symbol pattern, symbol instance) = ("eq", "iff")
          then pairwise fit (pattern, instance) values else NONE);
    fun fits (is_anywhere, pattern) formula values =
      map_filter (fn it => fit (pattern, it) values) (if is_anywhere then map fst (subtrees 0 formula) else [formula]);
    fun assign (name, pattern) (taken, values) =
      rev (map_index I hypotheses) |> maps (fn (index, hypothesis) =>
        if member (op =) taken index then []
        else map (pair (index :: taken)) (maps (fits pattern hypothesis) (the_list (fill name hypothesis values))));
  in map snd (fold (maps o assign) (rev premises) (map (pair []) (fits claim conclusion given))) end;

end;
