(* A prover for the tests of the shared part. Its one goal is its tactics' plaything. *)

structure Toy =
struct
  open ProofwireSteps
  type context = unit
  type state = string
  type term = string

  fun process () = SysWord.toInt (Posix.Process.pidToWord (Posix.ProcEnv.getpid ()))
  val message = General.exnMessage
  fun read _ _ = ()
  fun begin _ {line = _, text, inside = _} = {state = text, others = 0, opening = []}
  fun vet _ _ = ()
  fun parse text = text
  fun goal text _ = {hypotheses = [], conclusion = text, unknowns = false}
  fun view text = ("variable", text, [])
  fun print text = text
  val quote = print
  fun rewrites _ _ = []
  fun shared _ _ _ = Exhausted ""
  fun replay (_, ending) = {left = if ending = "" then 1 else 0, oracles = []}
  val spell = print

  fun note () =
    let val file = TextIO.openAppend "processes"
    in TextIO.output (file, Int.toString (process ()) ^ "\n"); TextIO.closeOut file end

  fun spin n = spin (n + 1 mod 2 - 1)
  fun sink n = 1 + sink (n + 1)
  fun hoard kept = hoard (Array.array (100000, 0) :: kept)
  fun deaf () = spin 0 handle _ => deaf ()

  fun step text subgoals =
    Step {state = text, subgoals = subgoals, tactic = "id_tac", skipped = 0, rest = fn () => Exhausted ""}

  (* What it does depends on the goal. *)
  fun apply text _ _ =
    let fun says word = String.isSubstring word text in
      note ();
      if says "spin" then spin 0
      else if says "deaf" then deaf ()
      else if says "sink" then step text (sink 0)
      else if says "hoard" then hoard []
      else if says "die" then OS.Process.terminate OS.Process.failure
      else if says "raise" then raise Fail "on purpose"
      else step text (if says "echo" then 1 else 0)
    end
end;

structure Server = ProofwireServer (Toy);
Server.serve ();
