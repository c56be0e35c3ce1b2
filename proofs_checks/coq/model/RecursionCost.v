(** The cost of the design of Theorem 3: its tests, and the columns that Algorithm 1 tries.

    Each level doubles the cost of the level below and adds its own. So both bounds are proved by
    induction on the levels, with a spare term on the left that pays for the next level. *)

From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Lemma up_log_exp_le base x n : 1 < base -> up_log base (x ^ n) <= n * up_log base x.
Proof.
move=> base_gt1; apply: up_log_min; rewrite // mulnC expnM.
by case: n => // n; rewrite leq_exp2r // up_logP.
Qed.

Section Cost.

Variables (F : field) (K repeats : nat) (threshold : nat -> nat) (d : nat).
Local Notation design := (theorem3_design F K repeats threshold d).

Lemma theorem3_tests i N e : N <= d ^ 2 ^ i ->
  tests (recursive_matrix (design i N e))
  <= 2 ^ i * (repeats * d + K * q F * (i * (up_log 2 d + 2) + e)).
Proof.
move=> N_le; apply: leq_trans (leq_addr (K * q F * e) _) _.
elim: i N e N_le => [|i IH] N e N_le /=.
  by rewrite mul1n leq_add2r leq_mul2l N_le orbT.
have := IH _ (e + 2) (leqnn _); rewrite size_map size_iota.
have := leq_mul (leqnn (K * q F)) (@up_log_exp_le 2 d (2 ^ i.+1) isT).
by move: (up_log 2 (d ^ _)) => bits; rewrite expnS; lia.
Qed.

Lemma theorem3_columns_tried i N e Y : N <= d ^ 2 ^ i ->
  (recursive_decode (design i N e) d Y).2 <= 2 ^ i * (d + d ^ 2).
Proof.
move=> N_le; apply: leq_trans (leq_addr (d ^ 2) _) _.
elim: i N e Y N_le => [|i IH] N e Y N_le /=; first by rewrite mul1n leq_add2r.
set Y_F := fun test => _ && Y test; set Y_L := fun test => _ && Y (_ + test).
move: (IH _ (e + 2) Y_F (leqnn _)) (IH _ (e + 2) Y_L (leqnn _)).
case: recursive_decode => found_F tried_F; case: recursive_decode => found_L tried_L /= ? ?.
have enough own : own <= d ^ 2 -> tried_F + tried_L + own + d ^ 2 <= 2 ^ i.+1 * (d + d ^ 2).
  by rewrite (expnS 2); lia.
have := enough 0 isT; rewrite addn0.
case: found_F found_L => [S_F|] [S_L|] //; case: ltnP => // S_F_le; case: ltnP => // S_L_le _.
by rewrite enough // size_filter (leq_trans (count_size _ _)) // size_allpairs leq_mul.
Qed.

End Cost.
