(** The headlines: O(d log N) tests are enough whenever d = Omega(log N), for any N.

    Without noise, take q in [4d, 8d], and n = (1 + delta) log2 N, rounded up. Then
    n <= q, and the ratio is at most 1/3. With noise, take q in [5d, 10d] and n = 5/8 K log2 N,
    rounded up. Then the ratio is at most 1/4, and 9/8 * 5/8 is just above ln 2. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect.
From KS Require Import Model Code RealFacts ErrorBound ClosedForm PaperTheorems.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Lemma dimension_code F n N : 1 < N <= 2 ^ n -> n <= q F ->
  is_evenly_spread F (dimension (q F) N) (default_points n) N.
Proof.
case/andP=> N_gt1 le_N le_nq; have n_gt0 : 0 < n by case: (n) le_N => //; rewrite leqNgt N_gt1.
have -> : dimension (q F) N = up_log (q F) N by apply/maxn_idPr; rewrite up_log_gt0 q_gt1.
apply: default_code; rewrite // ?up_logP ?(ltnW N_gt1) ?up_log_gt0 ?q_gt1 // N_gt1.
by rewrite up_log_min ?q_gt1 // (leq_trans le_N) // leq_exp2r ?q_gt1.
Qed.

Lemma size_default_points n : size (default_points n) = n.
Proof. by rewrite size_map size_iota. Qed.

Local Open Scope R_scope.

(** A design of x layers, rounded up, over a field of between c d and 2 c d elements. *)
Lemma rounded_design F (N d c : nat) x : (c * d <= q F <= 2 * c * d)%N ->
    (2 <= N)%N -> (d <= N)%N -> (1 < c)%N -> log2 N <= x <= c * d ->
  let k := dimension (q F) N in
  let M := kautz_singleton F k (default_points (ceil x)) N in
  [/\ is_code F k (default_points (ceil x)) N, tests M <= (x + 1) * (2 * c * d),
      is_regular M (ceil x) & is_spread M d (1 / (c - 1))].
Proof.
move=> /andP[large small] N_ge2 le_dN c_gt1 x_range.
have /log2_ge1 log_ge1 : 2 <= N by apply: INR_leq N_ge2.
have x_ge0 : 0 <= x by lra.
have n_range := ceil_bounds x_ge0.
have evenly_spread : is_evenly_spread F (dimension (q F) N) (default_points (ceil x)) N.
  apply: dimension_code; first by rewrite N_ge2 log2_le ?(ltnW N_ge2) //; lra.
  by apply: leq_trans large; apply: ceil_le; rewrite INR_mul; lra.
split; first by case: evenly_spread.
- rewrite /= size_default_points INR_mul; apply: Rmult_le_compat; try exact: pos_INR; first lra.
  by have := INR_leq small; rewrite !INR_mul /=; lra.
- by rewrite -{2}[ceil x]size_default_points; apply: kautz_singleton_regular.
apply: spread_of_large_field => //; first by have := INR_ltn c_gt1; rewrite /=; lra.
by have := INR_leq large; rewrite INR_mul; lra.
Qed.

Theorem order_optimal_holds : order_optimal.
Proof.
move=> F N d delta size_F N_ge2 le_dN delta_gt0 many; have N_gt0 := ltnW N_ge2.
have /log2_ge1 log_ge1 : 2 <= N by apply: INR_leq N_ge2.
have [|code few_tests regular spread] :=
  @rounded_design F N d 4 ((1 + delta) * log2 N) size_F N_ge2 le_dN isT; first by rewrite /=; nra.
split=> //.
  by apply: Rle_trans few_tests _; have := pos_INR d; rewrite /=; nra.
apply: Rle_trans (cover_error_le_half regular spread _ le_dN N_gt0 _) _; try by rewrite /=; lra.
by apply: half_pow_le_power N_gt0 (proj1 (ceil_bounds _)); nra.
Qed.

Theorem order_optimal_with_noise_holds : order_optimal_with_noise.
Proof.
move=> F N d p delta size_F N_ge2 le_dN p_range delta_gt0 K many; have N_gt0 := ltnW N_ge2.
have /log2_ge1 log_ge1 : 2 <= N by apply: INR_leq N_ge2.
have K_ge4 : 4 <= K by apply: Rle_div; nra.
have K_log : 4 * log2 N <= K * log2 N by nra.
pose x := 5 / 8 * K * log2 N.
have [|code few_tests regular spread] := @rounded_design F N d 5 x size_F N_ge2 le_dN isT.
  by rewrite /x /=; lra.
rewrite -/x; split=> //.
  by apply: Rle_trans few_tests _; have := pos_INR d; rewrite /x /=; nra.
apply: Rle_trans (noisy_error_le regular spread _ le_dN N_gt0 _ _) _; try by rewrite /=; lra.
apply: exp_le_power => //; apply: (@Rle_trans _ (9 / 8 * (1 / 2 - p) ^ 2 * x)).
  rewrite (_ : _ * x = (1 + delta) * (log2 N * (45 / 64))); last by rewrite /x /K; field; lra.
  by rewrite (ln_log2 N); apply: Rmult_le_compat_l; have := ln2_bounds; nra.
by apply: Rmult_le_compat_l; [nra | apply: (proj1 (ceil_bounds _)); rewrite /x; lra].
Qed.
