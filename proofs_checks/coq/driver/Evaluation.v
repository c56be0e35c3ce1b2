(** Running definitions that no translation ties to the Python, for the sampled comparison.

      value x r       == the real x is the rational r
      between x lo hi == the real x lies between the rationals lo and hi
      agree           == proves [value x r], [between x lo hi] or [x = y] by computation, where x is
                         made of our definitions, or fails and says what x is

    Coq cannot compute with its reals. So [agree] unfolds the definitions, follows the formula with
    one lemma for each operation, and computes the rational that results. No formula is written
    down a second time. *)

From Coq Require Import QArith Qreals Qround Reals Lra.
From mathcomp Require Import all_ssreflect ssralg zmodp zify.
From KS Require Import Model RealFacts.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(** The integers modulo a prime p. *)
Definition GF p : field := @Field [fieldType of 'F_p] _ inZp (@nat_of_ord _)
  (fun x => conj (ltn_ord x) (valZpK x)) (fun a => @modn_small a _).

Local Open Scope R_scope.

(** * Rational values *)

Definition value (x : R) (r : Q) := x = Q2R r.

Lemma value_Z z : value (IZR z) (inject_Z z).
Proof. by rewrite /value /Q2R /=; lra. Qed.

Lemma value_nat (n : nat) : value n (inject_Z (Z.of_nat n)).
Proof. by rewrite INR_IZR_INZ; apply: value_Z. Qed.

Lemma Qle_boolP r s : reflect (Q2R r <= Q2R s) (Qle_bool r s).
Proof. by apply: (iffP idP) => [/Qle_bool_iff/Qle_Rle|/Rle_Qle/Qle_bool_iff]. Qed.

Section Operations.
Variables (x y : R) (r s : Q).
Hypotheses (x_r : value x r) (y_s : value y s).

Lemma value_reduced : value x (Qred r).
Proof. by rewrite /value (Qeq_eqR _ _ (Qred_correct r)). Qed.

Lemma value_opp : value (- x) (- r). Proof. by rewrite /value Q2R_opp x_r. Qed.
Lemma value_add : value (x + y) (r + s). Proof. by rewrite /value Q2R_plus x_r y_s. Qed.
Lemma value_sub : value (x - y) (r - s). Proof. by rewrite /value Q2R_minus x_r y_s. Qed.
Lemma value_mul : value (x * y) (r * s). Proof. by rewrite /value Q2R_mult x_r y_s. Qed.

Lemma value_div : value (x / y) (r / s).
Proof.
rewrite /value Q2R_mult x_r y_s; congr (_ * _).
have [s_0|/Q2R_inv//] := Qeq_dec s 0.
by rewrite (Qeq_eqR _ _ (Qinv_comp _ _ s_0)) (Qeq_eqR _ _ s_0) -(value_Z 0) Rinv_0.
Qed.

Lemma value_pow n : value (x ^ n) (iter n (Qmult r) 1%Q).
Proof. by elim: n => [|n IHn]; [apply: value_Z | rewrite /value /= Q2R_mult IHn x_r]. Qed.

End Operations.

Lemma value_sum (I : Type) (s : seq I) f g : (forall i, value (f i) (g i)) ->
  value (\sum_(i <- s) f i) (foldr (fun i sum => Qred (g i + sum)) 0%Q s).
Proof.
move=> f_g; elim: s => [|i s IHs]; first by rewrite big_nil; apply: value_Z.
by rewrite big_cons; apply/value_reduced/value_add.
Qed.

(** * Enclosures *)

Definition between (x : R) (lo hi : Q) := Q2R lo <= x <= Q2R hi.

(** exp x >= (1 + x / 2^m)^(2^m), by m squarings that each round down to a multiple of 2^-128. *)
Fixpoint exp_scaled m (r : Q) : Z :=
  if m is l.+1 then Z.shiftr (Z.square (Z.max 0 (exp_scaled l (r / 2)))) 128
  else Qfloor ((1 + r) * inject_Z (2 ^ 128)).
Definition exp_below r : Q := inject_Z (exp_scaled 40 r) / inject_Z (2 ^ 128).

Lemma exp_scaled_le m r : IZR (exp_scaled m r) <= exp (Q2R r) * IZR (2 ^ 128).
Proof.
have one_gt0 : 0 < IZR (2 ^ 128) by apply: IZR_lt.
elim: m r => [|m IHm] r; rewrite /exp_scaled -/exp_scaled.
  rewrite value_Z; apply: Rle_trans (Qle_Rle _ _ (Qfloor_le _)) _.
  rewrite Q2R_mult Q2R_plus -!value_Z; have := exp_ineq1_le (Q2R r); nra.
have -> : Q2R r = Q2R (r / 2) + Q2R (r / 2) by rewrite -(value_div erefl (value_Z 2)); lra.
rewrite exp_plus Z.shiftr_div_pow2 // Z.square_spec; set z := Z.max _ _.
have z_range : 0 <= IZR z <= exp (Q2R (r / 2)) * IZR (2 ^ 128).
  split; first by apply/IZR_le/Z.le_max_l.
  by apply: (Z.max_case _ _ (fun z => IZR z <= _)) => //; have := exp_pos (Q2R (r / 2)); nra.
have /IZR_le := Z.mul_div_le (z * z) (2 ^ 128) erefl; rewrite mult_IZR (mult_IZR z) => rounded.
by apply/(Rmult_le_reg_l _ _ _ one_gt0)/(Rle_trans _ _ _ rounded); nra.
Qed.

Lemma exp_below_le r : Q2R (exp_below r) <= exp (Q2R r).
Proof.
by rewrite -(value_div (value_Z _) (value_Z _)); apply/Rdiv_le/exp_scaled_le/IZR_lt.
Qed.

Lemma between_value x r : value x r -> between x r r.
Proof. by move->; split; apply: Rle_refl. Qed.

Lemma between_add x y a b c d : between x a b -> between y c d -> between (x + y) (a + c) (b + d).
Proof. by rewrite /between !Q2R_plus; lra. Qed.

Lemma between_scale x y r a b : value x r -> between y a b -> Qle_bool 0 r ->
  between (x * y) (r * a) (r * b).
Proof. by move=> -> + /Qle_boolP; rewrite /between !Q2R_mult -(value_Z 0); nra. Qed.

Lemma between_exp x a b : between x a b -> (0 < exp_below (- b))%Q ->
  between (exp x) (exp_below a) (1 / exp_below (- b)).
Proof.
move=> [/exp_le lower /exp_le upper] /Qlt_Rlt; rewrite -(value_Z 0) => positive.
split; first exact: Rle_trans (exp_below_le a) lower.
rewrite -(value_div (value_Z 1) erefl); apply: Rle_div => //.
rewrite -exp_0 -(Rplus_opp_r (Q2R b)) exp_plus -Q2R_opp.
by have := exp_below_le (- b); have := exp_pos x; nra.
Qed.

Lemma between_ln3 : between (ln 3) 1.098612288667 1.098612288669.
Proof.
have le_ln y r : Qle_bool y (exp_below r) -> 0 < Q2R y -> ln (Q2R y) <= Q2R r.
  move=> /Qle_boolP le_y y_gt0; apply: Rnot_lt_le => /exp_increasing.
  by rewrite exp_ln //; have := exp_below_le r; lra.
have /le_ln : Qle_bool (/ 3) (exp_below (- (1.098612288667))) by vm_compute.
have /le_ln : Qle_bool 3 (exp_below 1.098612288669) by vm_compute.
by rewrite /between Q2R_opp Q2R_inv // -(value_Z 3) ln_Rinv; lra.
Qed.

Lemma between_ln_e_third : between (ln (exp 1 / 3)) (1 - 1.098612288669) (1 - 1.098612288667).
Proof.
have := between_ln3; have := exp_pos 1; rewrite /between !Q2R_minus -(value_Z 1) => e_gt0.
by rewrite ln_mult ?ln_exp ?ln_Rinv; lra.
Qed.

(** * Following a formula *)

Lemma value_eq x r s : value x r -> Qred r = s -> value x s.
Proof. by move=> x_r <-; apply: value_reduced. Qed.

Lemma between_wider x a b lo hi : between x a b -> Qle_bool lo a && Qle_bool b hi ->
  between x lo hi.
Proof. by rewrite /between => + /andP[/Qle_boolP + /Qle_boolP]; lra. Qed.

Lemma value_INR (m n : nat) : m = n -> value m (inject_Z (Z.of_nat n)).
Proof. by move->; apply: value_nat. Qed.

(** [rational] proves [value x ?r], and [discrete] proves [x = ?y] for a y that is free of reals. *)
Ltac rational := cbv beta zeta; lazymatch goal with |- value ?x _ => lazymatch x with
  | IZR _ => apply value_Z
  | INR _ => eapply value_INR; discrete
  | - _ => eapply value_opp; rational
  | _ + _ => eapply value_add; rational
  | _ - _ => eapply value_sub; rational
  | _ * _ => eapply value_mul; rational
  | _ / _ => eapply value_div; rational
  | _ ^ _ => eapply value_pow; rational
  | \sum_(_ <- _) _ => eapply value_sum; intro; rational
  | _ => let unfolded := eval red in x in change x with unfolded; rational
  end end
with discrete := lazymatch goal with |- ?x = _ => lazymatch x with
  | context [strangers] => unfold strangers, rootless; rewrite BigOp.bigopE; reflexivity
  | _ => reflexivity
  end end.

(** Proves [between x ?lo ?hi]. *)
Ltac enclose := lazymatch goal with |- between ?x _ _ => lazymatch x with
  | _ + _ => eapply between_add; enclose
  | _ * _ => eapply between_scale; [rational | enclose | by vm_compute]
  | exp _ => eapply between_exp; [enclose | by vm_compute]
  | ln _ => apply between_ln_e_third
  | - _ => eapply between_value; rational
  | _ ^ _ => eapply between_value; rational
  | _ => let unfolded := eval red in x in change x with unfolded; enclose
  end end.

Ltac same := vm_compute; lazymatch goal with |- ?coq = ?python =>
  first [reflexivity | fail 1 "Coq computes" coq "but Python computes" python] end.

Ltac agree := lazymatch goal with
  | |- value _ _ => eapply value_eq; [rational | same]
  | |- between _ _ _ => eapply between_wider; [enclose |];
    first [by vm_compute | fail 1 "Coq cannot place it in the range that Python gives"]
  | |- _ = _ => eapply etrans; [discrete | same]
  end.
