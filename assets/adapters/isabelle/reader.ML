(* Running the commands of a theory, without the Scala side that would usually do so. *)

structure Proofwire_Reader =
struct

fun spans keywords line text =
  Outer_Syntax.parse_spans (Token.explode keywords (Position.line line) (Proofwire_Terms.spelt text));

fun command_name span =
  (case Command_Span.kind span of
    Command_Span.Command_Span (name, _) => name
  | _ => "");

(*where a theory is, its keywords, and how it begins*)
type setting = {folder: Path.T, keywords: Keyword.keywords, init: unit -> theory};

fun setting_of state : setting =
  let val thy = Toplevel.theory_of state
  in {folder = Resources.master_directory thy, keywords = Thy_Header.get_keywords thy, init = K thy} end;

(*Text and diagnostic commands change nothing, and may call on tools that are not there.*)
fun execute ({folder, keywords, init}: setting) span state =
  let val name = command_name span in
    if Command_Span.kind span = Command_Span.Ignored_Span orelse Keyword.is_vacuous keywords name then state
    else
      Toplevel.command_exception (name = "sorry" orelse name = "\<proof>")
        (Command.read_span keywords state folder init span) state
  end;

fun run_strictly line text state =
  let val setting = setting_of state in fold (execute setting) (spans (#keywords setting) line text) state end;

datatype progress =
    Between of Toplevel.state
  | Proving of {opened: Toplevel.state, state: Toplevel.state}
  | Admitted of Toplevel.state;

fun admit line opened =
  (case get_first (fn text => try (run_strictly line text) opened) ["sorry", "oops", "end"] of
    SOME state => state
  | NONE => error ("The proof near line " ^ string_of_int line ^ " can be neither finished nor left"));

val longest_step = seconds 120.0;

(*A proof that fails or stops short is admitted, so that it hides nothing below it.*)
fun run (setting as {keywords, ...}: setting) line text start =
  let
    fun advance span progress =
      let
        val name = command_name span;
        val is_in_proof = name = "" orelse Keyword.is_proof keywords name orelse Keyword.is_vacuous keywords name;
        val here = the_default line (Position.line_of (#1 (Token.core_range_of (Command_Span.content span))));
      in
        (case progress of
          Between state =>
            let val next = execute setting span state
            in if Toplevel.is_proof next then Proving {opened = next, state = next} else Between next end
        | Proving {opened, state} =>
            (case try (Timeout.apply longest_step (execute setting span)) state of
              SOME next => if Toplevel.is_proof next then Proving {opened = opened, state = next} else Between next
            | NONE => advance span (Admitted (admit here opened)))
        | Admitted state => if is_in_proof then progress else advance span (Between state))
      end;
  in
    (case fold advance (spans keywords line text) (Between start) of
      Between state => state
    | Admitted state => state
    | Proving {opened, ...} => admit line opened)
  end;

(*the imports that are no part of the session, by name; NONE while one is being read*)
val imported = Unsynchronized.ref (Symtab.empty: theory option Symtab.table);

fun open_theory qualifier folder text =
  let
    val {name = (name, pos), imports, keywords} = Thy_Header.read (Position.line 1) (Proofwire_Terms.spelt text);
    val parents = map (import_theory qualifier folder o fst) imports;
    val header = Thy_Header.make (Long_Name.qualify qualifier name, pos) imports keywords;
    val all_keywords =
      fold (curry Keyword.merge_keywords o Thy_Header.get_keywords) parents
        (Keyword.add_keywords keywords Keyword.empty_keywords);
    fun init () = Resources.begin_theory folder header parents;
  in run {folder = folder, keywords = all_keywords, init = init} 1 text (Toplevel.make_state NONE) end

and import_theory qualifier folder import =
  let
    val {node_name, master_dir, theory_name, ...} = Resources.import_name qualifier folder import;
    fun load () =
      open_theory (Resources.theory_qualifier theory_name) master_dir (File.read node_name)
      |> Toplevel.end_theory Position.none;
    fun note change = Unsynchronized.change imported change;
  in
    (case (Thy_Info.lookup_theory theory_name, Symtab.lookup (! imported) theory_name) of
      (SOME thy, _) => thy
    | (_, SOME (SOME thy)) => thy
    | (_, SOME NONE) => error ("The theory " ^ quote import ^ " imports itself")
    | (_, NONE) =>
        (note (Symtab.update (theory_name, NONE));
         (case Exn.capture load () of
            Exn.Res thy => (note (Symtab.update (theory_name, SOME thy)); thy)
          | Exn.Exn exn =>
             (note (Symtab.delete theory_name);
              if Exn.is_interrupt exn then Exn.reraise exn
              else error ("In the import " ^ quote import ^ ": " ^ Runtime.exn_message exn)))))
  end;

end;
