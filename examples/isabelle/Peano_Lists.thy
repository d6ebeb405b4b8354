(* The 34 facts about naturals and lists on which PSGraph's authors evaluated rippling.
   Each that is proved is a lemma for those below it. *)

theory Peano_Lists
  imports Main
begin

datatype N = Z | S N
datatype 'a L = Nil | Cons 'a "'a L"

fun add :: "N \<Rightarrow> N \<Rightarrow> N" (infixl "\<oplus>" 65) where
  "Z \<oplus> n = n"
| "S m \<oplus> n = S (m \<oplus> n)"

fun mul :: "N \<Rightarrow> N \<Rightarrow> N" (infixl "\<otimes>" 70) where
  "Z \<otimes> n = Z"
| "S m \<otimes> n = n \<oplus> m \<otimes> n"

fun pow :: "N \<Rightarrow> N \<Rightarrow> N" where
  "pow m Z = S Z"
| "pow m (S n) = m \<otimes> pow m n"

fun app :: "'a L \<Rightarrow> 'a L \<Rightarrow> 'a L" (infixr "\<frown>" 65) where
  "Nil \<frown> ys = ys"
| "Cons x xs \<frown> ys = Cons x (xs \<frown> ys)"

fun rev :: "'a L \<Rightarrow> 'a L" where
  "rev Nil = Nil"
| "rev (Cons x xs) = rev xs \<frown> Cons x Nil"

fun qrev :: "'a L \<Rightarrow> 'a L \<Rightarrow> 'a L" where
  "qrev Nil ys = ys"
| "qrev (Cons x xs) ys = qrev xs (Cons x ys)"

fun len :: "'a L \<Rightarrow> N" where
  "len Nil = Z"
| "len (Cons x xs) = S (len xs)"

fun rot :: "N \<Rightarrow> 'a L \<Rightarrow> 'a L" where
  "rot Z xs = xs"
| "rot (S n) Nil = Nil"
| "rot (S n) (Cons x xs) = rot n (xs \<frown> Cons x Nil)"

lemma add_0_right: "a \<oplus> Z = a"
  sorry

lemma add_suc_right: "a \<oplus> S b = S (a \<oplus> b)"
  sorry

lemma add_commute: "a \<oplus> b = b \<oplus> a"
  sorry

lemma add_assoc: "(b \<oplus> c) \<oplus> a = b \<oplus> (c \<oplus> a)"
  sorry

lemma add_left_commute: "a \<oplus> (b \<oplus> c) = b \<oplus> (a \<oplus> c)"
  sorry

lemma add_right_commute: "(a \<oplus> b) \<oplus> c = (a \<oplus> c) \<oplus> b"
  sorry

lemma add_right_cancel: "m \<oplus> k = n \<oplus> k \<longleftrightarrow> m = n"
  sorry

lemma add_left_cancel: "k \<oplus> m = k \<oplus> n \<longleftrightarrow> m = n"
  sorry

lemma mul_0_right: "m \<otimes> Z = Z"
  sorry

lemma mul_suc_right: "m \<otimes> S b = m \<oplus> m \<otimes> b"
  sorry

lemma mul_1_right: "n \<otimes> S Z = n"
  sorry

lemma mul_commute: "m \<otimes> n = n \<otimes> m"
  sorry

lemma mul_distrib_right: "(m \<oplus> n) \<otimes> k = m \<otimes> k \<oplus> n \<otimes> k"
  sorry

lemma mul_distrib_left: "k \<otimes> (m \<oplus> n) = k \<otimes> m \<oplus> k \<otimes> n"
  sorry

lemma mul_left_commute: "a \<otimes> (b \<otimes> c) = b \<otimes> (a \<otimes> c)"
  sorry

lemma mul_right_commute: "(a \<otimes> b) \<otimes> c = (a \<otimes> c) \<otimes> b"
  sorry

lemma pow_2: "pow a (S (S Z)) = a \<otimes> a"
  sorry

lemma pow_1: "pow a (S Z) = a"
  sorry

lemma pow_add: "pow a (m \<oplus> n) = pow a m \<otimes> pow a n"
  sorry

lemma pow_mul: "pow a (m \<otimes> n) = pow (pow a m) n"
  sorry

lemma app_assoc: "(xs \<frown> ys) \<frown> zs = xs \<frown> (ys \<frown> zs)"
  sorry

lemma app_nil: "xs = xs \<frown> Nil"
  sorry

lemma len_app: "len (xs \<frown> ys) = len xs \<oplus> len ys"
  sorry

lemma rev_app: "rev (xs \<frown> ys) = rev ys \<frown> rev xs"
  sorry

lemma rev_rev: "rev (rev xs) = xs"
  sorry

lemma qrev_app: "qrev xs ys \<frown> zs = qrev xs (ys \<frown> zs)"
  sorry

lemma qrev_rev: "qrev xs ys = rev xs \<frown> ys"
  sorry

lemma rev_qrev: "rev xs = qrev xs Nil"
  sorry

lemma len_add_1: "len xs \<oplus> S Z = S (len xs)"
  sorry

lemma len_rev: "len (rev xs) = len xs"
  sorry

lemma app_self: "xs \<frown> ys = xs \<longleftrightarrow> ys = Nil"
  sorry

lemma app_left_cancel: "xs \<frown> ys = xs \<frown> zs \<longleftrightarrow> ys = zs"
  sorry

lemma rot_app: "rot (len xs) (xs \<frown> ys) = ys \<frown> xs"
  sorry

lemma rot_len: "rot (len xs) xs = xs"
  sorry

end
