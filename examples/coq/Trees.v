(* Lemmas to try strategies on. Most are admitted, and wait for a proof. *)
Require Import List.
Import ListNotations.

Inductive tree (A : Type) := Leaf | Node (l : tree A) (a : A) (r : tree A).
Arguments Leaf {A}.
Arguments Node {A}.

Fixpoint mirror {A} (t : tree A) :=
  match t with Leaf => Leaf | Node l a r => Node (mirror r) a (mirror l) end.

Fixpoint tree_map {A B} (f : A -> B) (t : tree A) :=
  match t with Leaf => Leaf | Node l a r => Node (tree_map f l) (f a) (tree_map f r) end.

Fixpoint elements {A} (t : tree A) :=
  match t with Leaf => [] | Node l a r => elements l ++ a :: elements r end.

Fixpoint holds {A} (x : A) (t : tree A) :=
  match t with Leaf => False | Node l a r => holds x l \/ a = x \/ holds x r end.

Lemma mirror_mirror : forall A (t : tree A), mirror (mirror t) = t.
Admitted.

Lemma map_mirror : forall A B (f : A -> B) t, tree_map f (mirror t) = mirror (tree_map f t).
Admitted.

Lemma holds_mirror : forall A (x : A) t, holds x t -> holds x (mirror t).
Admitted.

Lemma and_swap : forall P Q : Prop, P /\ Q -> Q /\ P.
Proof. intros P Q [p q]. split; assumption. Qed.

Lemma de_morgan : forall a b, negb (a && b) = orb (negb a) (negb b).
Admitted.

(* This one needs lemmas from the library. Pick a point inside its proof to finish it. *)
Lemma elements_map : forall A B (f : A -> B) t, elements (tree_map f t) = map f (elements t).
Proof.
  induction t as [| l IHl a r IHr].
  - reflexivity.
  - simpl. rewrite map_app.
    admit.
Admitted.
