(* Tautologies for ProofPower. A goal needs no proof below it. *)

val excluded_middle : GOAL = ([], ⌜p ∨ ¬p⌝);
val peirce : GOAL = ([], ⌜((p ⇒ q) ⇒ p) ⇒ p⌝);
val contraposition : GOAL = ([], ⌜(p ⇒ q) ⇔ (¬q ⇒ ¬p)⌝);
val de_morgan : GOAL = ([], ⌜¬(p ∧ q) ⇔ ¬p ∨ ¬q⌝);
val distribute : GOAL = ([], ⌜p ∧ (q ∨ r) ⇔ p ∧ q ∨ p ∧ r⌝);
val iff_assoc : GOAL = ([], ⌜((p ⇔ q) ⇔ r) ⇔ (p ⇔ (q ⇔ r))⌝);
val branches : GOAL = ([], ⌜(if p then q else r) ⇒ q ∨ r⌝);

(* One that has a proof is tried without it. *)
set_goal ([], ⌜(p ⇒ r) ∧ (q ⇒ r) ⇒ p ∨ q ⇒ r⌝);
a (REPEAT strip_tac);
val dilemma = pop_thm ();
