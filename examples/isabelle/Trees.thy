(* Lemmas for the strategy isabelle-auto. *)

theory Trees
  imports Main
begin

datatype 'a tree = Leaf | Node "'a tree" 'a "'a tree"

fun mirror :: "'a tree \<Rightarrow> 'a tree" where
  "mirror Leaf = Leaf"
| "mirror (Node l x r) = Node (mirror r) x (mirror l)"

fun flatten :: "'a tree \<Rightarrow> 'a list" where
  "flatten Leaf = []"
| "flatten (Node l x r) = flatten l @ x # flatten r"

fun flatten_onto :: "'a tree \<Rightarrow> 'a list \<Rightarrow> 'a list" where
  "flatten_onto Leaf xs = xs"
| "flatten_onto (Node l x r) xs = flatten_onto l (x # flatten_onto r xs)"

fun height :: "'a tree \<Rightarrow> nat" where
  "height Leaf = 0"
| "height (Node l _ r) = Suc (max (height l) (height r))"

fun insert_into :: "nat \<Rightarrow> nat tree \<Rightarrow> nat tree" where
  "insert_into y Leaf = Node Leaf y Leaf"
| "insert_into y (Node l x r) =
     (if y < x then Node (insert_into y l) x r else Node l x (insert_into y r))"

fun interleave :: "'a list \<Rightarrow> 'a list \<Rightarrow> 'a list" where
  "interleave (x # xs) (y # ys) = x # y # interleave xs ys"
| "interleave xs [] = xs"
| "interleave [] ys = ys"

lemma mirror_mirror: "mirror (mirror t) = t"
  sorry

lemma flatten_mirror: "flatten (mirror t) = rev (flatten t)"
  sorry

lemma flatten_onto: "flatten_onto t xs = flatten t @ xs"
  sorry

lemma flatten_onto_Nil: "flatten_onto t [] = flatten t"
  sorry

lemma height_mirror: "height (mirror t) = height t"
  sorry

lemma height_bound: "height t \<le> length (flatten t)"
  sorry

lemma set_insert_into: "set (flatten (insert_into y t)) = {y} \<union> set (flatten t)"
  sorry

lemma length_interleave: "length (interleave xs ys) = length xs + length ys"
  sorry

lemma has_an_element: "t \<noteq> Leaf \<Longrightarrow> \<exists>x. x \<in> set (flatten t)"
  sorry

end
