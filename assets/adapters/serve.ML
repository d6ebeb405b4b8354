(* The side of the conversation that all provers in Poly/ML share. The messages are listed in
   crates/trees/src/link.rs. Of the Basis it uses only what neither prover has hidden or changed. *)

structure ProofwireSteps =
struct
  (* The results of a tactic, each found when it is asked for. *)
  datatype 'state steps =
      Exhausted of string
    | Step of
       {state: 'state, subgoals: int, tactic: string, skipped: int, rest: unit -> 'state steps}
end;

signature PROOFWIRE_PROVER =
sig
  type context
  type state
  type term
  val process: unit -> int
  val message: exn -> string
  val read: context option -> {line: int, text: string, lenient: bool} -> context
  val begin: context option -> {line: int, text: string, inside: bool} ->
    {state: state, others: int, opening: string list}
  val vet: context option -> string -> unit
  val parse: string -> term
  val goal: state -> int -> {hypotheses: term list, conclusion: term, unknowns: bool}
  (* A tag, a name and the parts. *)
  val view: term -> string * string * term list
  val print: term -> string
  val quote: term -> string
  val rewrites: state -> int -> (string * term) list
  val apply: state -> int -> string -> state ProofwireSteps.steps
  val shared: state -> int -> string * int option * string list -> state ProofwireSteps.steps
  val replay: string * string -> {left: int, oracles: string list}
  val spell: string -> string
end;

structure ProofwireJson =
struct
  fun list items = "[" ^ String.concatWith "," items ^ "]"

  fun record fields =
    "{" ^ String.concatWith "," (List.map (fn (key, it) => "\"" ^ key ^ "\":" ^ it) fields) ^ "}"

  fun escaped point =
    if point >= 65536
    then escaped (55296 + (point - 65536) div 1024) ^ escaped (56320 + point mod 1024)
    else if point < 32 orelse point > 126 orelse point = 34 orelse point = 92
    then "\\u" ^ StringCvt.padLeft #"0" 4 (Int.fmt StringCvt.HEX point)
    else String.str (Char.chr point)

  (* From UTF-8 to ASCII, which no launcher on the way will recode. *)
  fun string text =
    let
      fun add (byte, (point, missing, done)) =
        if byte < 128 then (0, 0, escaped byte :: done)
        else if byte >= 240 then (byte mod 8, 3, done)
        else if byte >= 224 then (byte mod 16, 2, done)
        else if byte >= 192 then (byte mod 32, 1, done)
        else if missing > 1 then (point * 64 + byte mod 64, missing - 1, done)
        else (0, 0, escaped (if missing = 1 then point * 64 + byte mod 64 else 65533) :: done)
      val (_, _, done) = CharVector.foldl (fn (c, so_far) => add (Char.ord c, so_far)) (0, 0, []) text
    in "\"" ^ String.concat (List.rev done) ^ "\"" end

  (* An array of strings, in which only control characters are written as numbers. *)
  fun strings line =
    let
      fun unescaped #"n" = #"\n" | unescaped #"t" = #"\t" | unescaped #"r" = #"\r"
        | unescaped #"b" = #"\b" | unescaped #"f" = #"\f" | unescaped c = c
      fun numbered digits =
        Char.chr (Option.valOf (StringCvt.scanString (Int.scan StringCvt.HEX) (String.implode digits)))
      fun between ([], done) = List.rev done
        | between (#"\"" :: rest, done) = within (rest, [], done)
        | between (_ :: rest, done) = between (rest, done)
      and within ([], _, done) = List.rev done
        | within (#"\"" :: rest, word, done) = between (rest, String.implode (List.rev word) :: done)
        | within (#"\\" :: #"u" :: a :: b :: c :: d :: rest, word, done) =
            within (rest, numbered [a, b, c, d] :: word, done)
        | within (#"\\" :: c :: rest, word, done) = within (rest, unescaped c :: word, done)
        | within (c :: rest, word, done) = within (rest, c :: word, done)
    in between (String.explode line, []) end
end;

(* Values by number. The first is 1. *)
structure ProofwireTable =
struct
  fun new () = ref (0, Array.array (64, NONE))

  fun clear table = table := ! (new ())

  fun add table value =
    let
      val (count, old) = ! table
      val cells =
        if count < Array.length old then old
        else Array.tabulate (2 * count, fn i => if i < count then Array.sub (old, i) else NONE)
    in Array.update (cells, count, SOME value); table := (count + 1, cells); count + 1 end

  fun get table number =
    let val (_, cells) = ! table in Option.valOf (Array.sub (cells, number - 1)) end
end;

functor ProofwireServer (Prover: PROOFWIRE_PROVER): sig val serve: unit -> unit end =
struct
  structure Json = ProofwireJson
  structure Table = ProofwireTable
  structure Worker = Thread.Thread
  open ProofwireSteps

  val contexts: (int * Prover.context option Array.array) ref = Table.new ()
  val states: (int * Prover.state option Array.array) ref = Table.new ()
  (* Each with the index of its goal. *)
  val rests: (int * (int * (unit -> Prover.state steps)) option Array.array) ref = Table.new ()

  fun number text = Option.valOf (Int.fromString text)
  fun context "0" = NONE
    | context text = SOME (Table.get contexts (number text))
  fun state text = Table.get states (number text)

  fun preorder (term, later) =
    let val (tag, name, parts) = Prover.view term
    in (term, tag, name, List.length parts) :: List.foldr preorder later parts end

  fun tree term =
    let fun node (_, tag, name, arity) = Json.list [Json.string tag, Json.string name, Int.toString arity]
    in Json.list (List.map node (preorder (term, []))) end

  fun goal at index =
    let val {hypotheses, conclusion, unknowns} = Prover.goal at index in
      Json.record
       [("hypotheses", Json.list (List.map tree hypotheses)), ("conclusion", tree conclusion),
        ("unknowns", Bool.toString unknowns)]
    end

  fun formulas at index =
    let val {hypotheses, conclusion, ...} = Prover.goal (state at) (number index)
    in hypotheses @ [conclusion] end

  fun step _ (Exhausted why) = Json.record [("exhausted", Json.string why)]
    | step index (Step {state = next, subgoals, tactic, skipped, rest}) =
        Json.record [("step", Json.record
         [("state", Int.toString (Table.add states next)),
          ("subgoals", Json.list (List.tabulate (subgoals, fn i => goal next (index + i)))),
          ("tactic", Json.string tactic), ("skipped", Int.toString skipped),
          ("rest", Int.toString (Table.add rests (index, rest)))])]

  fun answer ["read", at, line, text, manner] =
        Int.toString (Table.add contexts
          (Prover.read (context at) {line = number line, text = text, lenient = manner = "lenient"}))
    | answer ["begin", at, line, text, extent] =
        let
          val () = (Table.clear states; Table.clear rests)
          val {state = first, others, opening} =
            Prover.begin (context at) {line = number line, text = text, inside = extent = "inside"}
        in
          Json.record
           [("state", Int.toString (Table.add states first)), ("goal", goal first 0),
            ("others", Int.toString others), ("opening", Json.list (List.map Json.string opening))]
        end
    | answer ["vet", at, text] = (Prover.vet (context at) text; "null")
    | answer ["parse", text] = tree (Prover.parse text)
    | answer ["goal", at, index] = goal (state at) (number index)
    | answer ["print", at, index] =
        Json.list (List.map (fn it => Json.string (Prover.print it)) (formulas at index))
    | answer ["subterm", at, index, formula, place] =
        let
          val whole = List.nth (formulas at index, number formula)
          val (term, _, _, _) = List.nth (preorder (whole, []), number place)
        in Json.string (Prover.quote term) end
    | answer ["rewrites", at, index] =
        let fun offer (tactic, result) = Json.record [("tactic", Json.string tactic), ("conclusion", tree result)]
        in Json.list (List.map offer (Prover.rewrites (state at) (number index))) end
    | answer ["apply", at, index, text] =
        step (number index) (Prover.apply (state at) (number index) text)
    | answer ("shared" :: at :: index :: name :: hypothesis :: arguments) =
        step (number index)
          (Prover.shared (state at) (number index) (name, Int.fromString hypothesis, arguments))
    | answer ["next", rest] =
        let val (index, more) = Table.get rests (number rest) in step index (more ()) end
    | answer ["replay", script, ending] =
        let val {left, oracles} = Prover.replay (script, ending)
        in Json.record [("left", Int.toString left), ("oracles", Json.list (List.map Json.string oracles))] end
    | answer ["spell", script] = Json.string (Prover.spell script)
    | answer _ = raise Match

  fun reply text =
    (TextIO.output (TextIO.stdOut, "\nproofwire> " ^ text ^ "\n"); TextIO.flushOut TextIO.stdOut)

  fun refusal error =
    if String.isPrefix "Interrupt" (General.exnName error) then "\"stopped\""
    else Json.record [("refused", Json.string (Prover.message error))]

  fun interrupts manner = Worker.setAttributes [Worker.InterruptState manner]

  fun work request () =
    reply
      ((interrupts Worker.InterruptAsynchOnce;
        Json.record [("ok", answer request)] before interrupts Worker.InterruptDefer)
       handle error => (interrupts Worker.InterruptDefer; refusal error))

  val stack_words = 32 * 1024 * 1024

  (* Each request has a thread, so a stop that comes late hits no other. This one goes on listening,
     so the prover ends with its input even in the middle of a tactic. *)
  fun listen worker =
    case Option.map Json.strings (TextIO.inputLine TextIO.stdIn) of
      NONE => OS.Process.terminate OS.Process.success
    | SOME [] => listen worker
    | SOME ["stop"] => (Option.app Worker.interrupt worker handle Thread.Thread _ => (); listen worker)
    | SOME request =>
        listen (SOME (Worker.fork (work request,
          [Worker.InterruptState Worker.InterruptDefer, Worker.MaximumMLStack (SOME stack_words)])))

  fun serve () =
    (reply (Json.record [("ok", Json.record [("process", Int.toString (Prover.process ()))])]);
     listen NONE)
end;
