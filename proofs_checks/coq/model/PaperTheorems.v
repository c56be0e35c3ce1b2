(** Theorems 1 and 2 of the paper.

    With all q^k columns and q >= 4d, the ratio [rho] is d / q <= 1/4. So P_e is at most N 2^-n
    without noise, and N exp (-9/8 (1/2 - p)^2 n) with noise. Each of these is one term of the
    paper's bound, and is at most N^-delta at the paper's n. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect.
From KS Require Import Model Code RealFacts ErrorBound ClosedForm.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

Lemma exp_le_power (N : nat) delta x : (0 < N)%N ->
  (1 + delta) * ln N <= x -> N * exp (- x) <= Rpower N (- delta).
Proof. by move=> /INR_gt0/exp_ln {2}<- large; rewrite -exp_plus; apply: exp_le; lra. Qed.

Lemma half_pow_le_power (N n : nat) delta : (0 < N)%N ->
  (1 + delta) * log2 N <= n -> N * (1 / 2) ^ n <= Rpower N (- delta).
Proof.
move=> N_gt0 long; rewrite half_pow; apply: exp_le_power; rewrite // (ln_log2 N).
by have := ln2_bounds; nra.
Qed.

Section AllColumns.
Variables (F : field) (k : nat) (points : seq (option nat)) (d : nat).
Local Notation N := (q F ^ k)%N.
Local Notation M := (kautz_singleton F k points N).
Hypotheses (code : is_code F k points N) (large_field : (4 * d <= q F)%N).

Let dvd_qN : q F %| N. Proof. by case: code => _ _ /andP[k_gt0 _] _; apply: dvdn_exp. Qed.

Lemma few_defectives : (d <= N)%N.
Proof.
apply: leq_trans (dvdn_leq (expq_gt0 F k) dvd_qN).
by apply: leq_trans large_field; apply: leq_pmull.
Qed.

Lemma spread_quarter : is_spread M d (1 / 4).
Proof.
have evenly_spread : is_evenly_spread F k points N by [].
apply: is_spread_le (kautz_singleton_spread evenly_spread few_defectives) _.
split; first exact: rho_ge0 (expq_gt0 F k) few_defectives.
rewrite /rho dvd_qN; apply: Rdiv_le; first exact/INR_gt0/q_gt0.
by have := INR_leq large_field; rewrite INR_mul /=; lra.
Qed.

Theorem theorem1_sharper : cover_error M d <= N * (1 / 2) ^ size points.
Proof.
by apply: (cover_error_le_half (@kautz_singleton_regular F k points N) spread_quarter _
            few_defectives (expq_gt0 F k)); lra.
Qed.

Theorem theorem2_sharper p : 0 <= p < 1 / 2 ->
  noisy_error M d p <= N * exp (- (9 / 8 * (1 / 2 - p) ^ 2 * size points)).
Proof.
by apply: (noisy_error_le (@kautz_singleton_regular F k points N) spread_quarter _
            few_defectives (expq_gt0 F k)); lra.
Qed.

End AllColumns.

Theorem theorem1_holds : theorem1.
Proof.
move=> F k points d delta N n code large_field; have sharper := theorem1_sharper code large_field.
split=> [|long]; apply: Rle_trans sharper _; last exact: half_pow_le_power (expq_gt0 F k) long.
apply: Rmult_le_compat_l; first exact: pos_INR.
by rewrite /many_roots -/n; have := exp_pos (- (d / (16 * k))); lra.
Qed.

Theorem theorem2_holds : theorem2.
Proof.
move=> F k points d p delta N n code large_field p_range.
have /(theorem2_sharper code large_field) sharper : 0 <= p < 1 / 2 by lra.
split=> [|delta_gt0 long]; apply: Rle_trans sharper _; rewrite -/n -/N.
  apply: Rmult_le_compat_l; first exact: pos_INR.
  have : 0 < many_roots d k by apply: exp_pos.
  have : 0 < Rpower (exp 1 / 3) (n / 4) by apply: exp_pos.
  by have := exp_pos (- (9 / 8 * (1 / 2 - p) ^ 2 * n)); lra.
apply: exp_le_power; first exact: expq_gt0.
have log_ge0 : 0 <= (1 + delta) * ln N.
  apply: Rmult_le_pos; [lra | rewrite -ln_1].
  by case: (INR_leq (expq_gt0 F k)) => [/(ln_increasing _ _ Rlt_0_1)/Rlt_le|<-] //; right.
have -> : (1 + delta) * ln N
    = 9 / 8 * (1 / 2 - p) ^ 2 * (8 / (9 * (1 / 2 - p) ^ 2) * ((1 + delta) * ln N)) by field; lra.
apply: Rmult_le_compat_l; first nra.
by apply: Rle_trans long; rewrite Rmult_assoc; apply/Rmult_le_compat_r/Rmax_l.
Qed.
