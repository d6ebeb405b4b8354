; A little of everything that a TIP file may hold.
(declare-sort Thing 0)
(declare-datatype Nat ((Z) (S (pred Nat))))
(declare-datatypes ((list 1)) ((par (a) ((nil) (cons (head a) (tail (list a)))))))
(declare-fun weight (Thing) Nat)
(define-fun twice ((n Nat)) Nat (let ((m (S n))) (S m)))
(define-fun-rec map (par (a b) (((f (=> a b)) (xs (list a))) (list b)))
  (match xs ((nil (_ nil b)) ((cons y ys) (cons (@ f y) (map f ys))))))
(define-funs-rec ((even ((n Nat)) Bool) (odd ((n Nat)) Bool))
  ((match n ((Z true) ((S m) (odd m)))) (match n (((S m) (even m)) (_ false)))))
(assert (forall ((t Thing)) (distinct (weight t) Z)))
(prove :named same
  (par (a) (forall ((xs (list a)) (n Nat))
    (=> (or (even n) (not (odd n))) (= (map (lambda ((x a)) x) xs) (ite (even Z) xs xs))))))
