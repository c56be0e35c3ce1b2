(** Small fields in which Coq can compute, for the comparison with the Python.

      is_galois p modulus == the polynomials over GF(p), modulo a monic one, obey the field laws
      galois_field proof  == that field, given a proof of [is_galois p modulus]

    A polynomial is labelled by its value at p, and a modulus is listed from its constant term up.
    The arithmetic shares nothing with spec/field.py, nor with [digits]: it multiplies by Horner's
    rule, where the Python divides a product by the modulus. The laws are checked by trying every
    three elements, so no more need be proved of it. *)

From mathcomp Require Import all_ssreflect ssralg zmodp.
From KS Require Import Statements.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(** * Two operations on labels that obey the laws make a field *)

Section Laws.
Variables (n : nat) (plus times : nat -> nat -> nat).
Local Notation labels := (iota 0 n.+2).

Let T := 'I_n.+2.
Let zero : T := inZp 0.
Let one : T := inZp 1.
Let add (x y : T) : T := inZp (plus x y).
Let mul (x y : T) : T := inZp (times x y).
Let opp (x : T) : T := inZp (find (fun a => plus a x == 0) labels).
Let inv (x : T) : T := inZp (find (fun a => times a x == 1) labels).

Let laws_at x y z := [&& add x (add y z) == add (add x y) z, add x y == add y x, add zero x == x,
  add (opp x) x == zero, mul x (mul y z) == mul (mul x y) z, mul x y == mul y x, mul one x == x,
  mul (add x y) z == add (mul x z) (mul y z), (x != zero) ==> (mul (inv x) x == one)
  & inv zero == zero].

Definition field_laws :=
  all (fun a => all (fun b => all (fun c => laws_at (inZp a) (inZp b) (inZp c)) labels) labels)
      labels.

Hypothesis laws : field_laws.

Let laws_hold x y z : laws_at x y z.
Proof.
have listed (t : T) : val t \in labels by rewrite mem_iota ltn_ord.
by have /allP/(_ _ (listed x))/allP/(_ _ (listed y))/allP/(_ _ (listed z)) := laws; rewrite !valZpK.
Qed.

Local Ltac law x y z := by apply/eqP; move: (laws_hold x y z); do ![case/andP=> ?].

Fact small_addA : associative add. Proof. by move=> x y z; law x y z. Qed.
Fact small_addC : commutative add. Proof. by move=> x y; law x y y. Qed.
Fact small_add0 : left_id zero add. Proof. by move=> x; law x x x. Qed.
Fact small_addN : left_inverse zero opp add. Proof. by move=> x; law x x x. Qed.
Fact small_mulA : associative mul. Proof. by move=> x y z; law x y z. Qed.
Fact small_mulC : commutative mul. Proof. by move=> x y; law x y y. Qed.
Fact small_mul1 : left_id one mul. Proof. by move=> x; law x x x. Qed.
Fact small_mulD : left_distributive mul add. Proof. by move=> x y z; law x y z. Qed.
Fact small_inv0 : inv zero = zero. Proof. by law zero zero zero. Qed.
Fact small_mulV x : x != zero -> mul (inv x) x = one.
Proof. by move: (laws_hold x x x) => /and5P[_ _ _ _ /and5P[_ _ _ _ /andP[/implyP V _]]] /V/eqP. Qed.

Let zmod := ZmodType T (ZmodMixin small_addA small_addC small_add0 small_addN).
Let ring := RingType zmod (@ComRingMixin zmod _ _ small_mulA small_mulC small_mul1 small_mulD isT).
Let com_ring := ComRingType ring small_mulC.
Let unit_ring := UnitRingType com_ring (@FieldUnitMixin com_ring _ small_mulV small_inv0).
Let invertible : GRing.Field.mixin_of unit_ring. Proof. by []. Qed.
Let domain := IdomainType [comUnitRingType of unit_ring] (FieldIdomainMixin invertible).

Definition field_of_laws : field :=
  @Field (FieldType domain invertible) n.+2 inZp (@nat_of_ord _)
    (fun x => conj (ltn_ord x) (valZpK x)) (fun a => @modn_small a _).

End Laws.

(** * Polynomials modulo another *)

Section Galois.
Variables (p : nat) (modulus : seq nat).
Let m := (size modulus).-1.

Let Fixpoint add_digits length a b :=
  if length is l.+1 then (a + b) %% p + p * add_digits l (a %/ p) (b %/ p) else 0.
Let add := add_digits m.
Let scale c a := iter c (add a) 0.

(** X^m is the negative of the modulus's lower terms. *)
Let X_to_m := foldr (fun c higher => (p - c) %% p + p * higher) 0 (take m modulus).
Let times_X a := add (a * p) (scale (a %/ p ^ m.-1) X_to_m).
Let Fixpoint mul_digits length a b :=
  if length is l.+1 then add (scale (b %% p) a) (times_X (mul_digits l a (b %/ p))) else 0.

Let tabulate (f : nat -> nat -> nat) :=
  let table := mkseq (fun a => mkseq (f a) (p ^ m)) (p ^ m) in fun a => nth 0 (nth [::] table a).

Definition is_galois := field_laws (p ^ m - 2) (tabulate add) (tabulate (mul_digits m)).
Definition galois_field (laws : is_galois) := field_of_laws laws.

End Galois.
