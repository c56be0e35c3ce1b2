(** Python's fractions, as real numbers. *)

From Coq Require Import ZArith QArith Qround Qreals Qpower Reals Lra.
From mathcomp Require Import all_ssreflect ssrZ zify.
From KS Require Import Basics RealFacts.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Close Scope Q_scope.
Local Open Scope R_scope.
Arguments Qplus : simpl never. Arguments Qmult : simpl never. Arguments Qminus : simpl never.
Arguments Qle_bool : simpl never. Arguments divide : simpl never. Arguments Qceiling : simpl never.
Arguments fraction_power : simpl never.

Definition has_value (call : option Q) (x : R) := returns call (fun r => Q2R r = x).

Lemma Q2R_int c : Q2R (inject_Z c) = IZR c. Proof. by rewrite /Q2R /=; field. Qed.
Lemma IZR_nat n : IZR (z n) = INR n. Proof. by rewrite INR_IZR_INZ. Qed.
Lemma Q2R_zero : Q2R 0%Q = 0. Proof. exact: (Q2R_int 0). Qed.

(** Rewrites with these take a formula on fractions or integers to the same one on reals. *)
Definition realE :=
  (Q2R_plus, Q2R_minus, Q2R_mult, Q2R_int, plus_IZR, minus_IZR, mult_IZR, IZR_nat).

Lemma Qle_boolP a b : reflect (Q2R a <= Q2R b) (Qle_bool a b).
Proof. by apply: (iffP idP) => [/Qle_bool_iff/Qle_Rle | /Rle_Qle/Qle_bool_iff]. Qed.

Lemma Q2R_power a n : Q2R (a ^ z n)%Q = Q2R a ^ n.
Proof.
elim: n => [|n IH]; first exact: (Q2R_int 1).
by rewrite (_ : z n.+1 = 1 + z n)%ZZ ?(Qeq_eqR _ _ (Qpower_plus' _ _ _ _)) ?Q2R_mult ?IH //; lia.
Qed.

Lemma power_value a n : has_value (fraction_power a (z n)) (Q2R a ^ n).
Proof. by rewrite /fraction_power ifF; [apply/returns_Some/Q2R_power | lia]. Qed.

Lemma divide_value a b : Q2R b <> 0 -> has_value (divide a b) (Q2R a / Q2R b).
Proof.
move=> nonzero; have ne : ~ Qeq b 0%Q by move/Qeq_eqR; rewrite Q2R_zero.
by rewrite /divide; case E : Qeq_bool; [case: ne; apply: Qeq_bool_eq | apply/returns_Some/Q2R_div].
Qed.

(** Each takes one step of a generated function, and names its result x and the equation for x. *)
Tactic Notation "division" ident(x) ident(E) :=
  apply: returns_bind (divide_value _ _) _ => [|x]; rewrite ?realE; last move=> E.
Tactic Notation "raised" constr(n) ident(x) ident(E) :=
  apply: returns_bind (power_value _ n) _ => x; rewrite ?realE => E.

Lemma ceil_fraction x : Z.max 0 (Qceiling x) = z (ceil (Q2R x)).
Proof.
have /Qle_Rle := Qle_ceiling x; have /Qlt_Rlt := Qceiling_lt x; rewrite !realE => lt le.
by rewrite /ceil -(tech_up _ (1 - Qceiling x)%ZZ) ?minus_IZR; [lia | lra | lra].
Qed.

Lemma ceil_positive x : 0 <= Q2R x -> Qceiling x = z (ceil (Q2R x)).
Proof.
move=> ge0; have /Qle_Rle := Qle_ceiling x; rewrite Q2R_int => /(Rle_trans _ _ _ ge0)/le_IZR.
by rewrite -ceil_fraction; lia.
Qed.

Lemma ceil_unique x (n : nat) : 0 <= x -> x <= n < x + 1 -> ceil x = n.
Proof.
move=> /ceil_bounds bounds near; apply/anti_leq/andP.
by split; rewrite -ltnS; apply/ltP/INR_lt; rewrite S_INR; lra.
Qed.

(** A loop that adds up. *)
Lemma loop_sum (I : eqType) A R' (g : I -> R) (h : I -> A) s start body after (P : R' -> Prop) :
  (forall x a next, x \in s -> (forall b, Q2R b = Q2R a + g x -> returns (next b) P) ->
     returns (body (h x) a next) P) ->
  (forall b, Q2R b = Q2R start + \sum_(x <- s) g x -> returns (after b) P) ->
  returns (loop (map h s) start body after) P.
Proof.
elim: s start => [|x s IH] start step finish /=; first by apply: finish; rewrite big_nil; lra.
apply: (step _ _ _ (mem_head _ _)) => a E; apply: IH => [y b next y_in | b E'].
  by apply: step; rewrite inE y_in orbT.
by apply: finish; rewrite big_cons; lra.
Qed.
Arguments loop_sum {I A R'} g {h s start body after P}.
