(** The closed-form bounds on the error probability of the Kautz-Singleton design.

    At most (N - 1) / q^s other columns hold s given tests of a column, and when q divides N, at
    most (N - q) / q^s. The spread lemma turns this into [is_spread] with the ratio [rho], and the
    bounds for any spread matrix apply. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect.
From KS Require Import Model Subsets Code RealFacts Expectation Spread ErrorBound.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

Lemma rho_ge0 N d q : (0 < N)%N -> (d <= N)%N -> 0 <= rho N d q.
Proof.
move=> /INR_leq /= N_ge1 /INR_leq le_dN; have d_ge0 := pos_INR d; have q_ge0 := pos_INR q.
by rewrite /rho; case: ifP => _; apply: Rdiv_ge0; nra.
Qed.

Lemma kautz_singleton_regular F k points N :
  is_regular (kautz_singleton F k points N) (size points).
Proof. by move=> i _; split; [apply: size_column | apply: column_uniq | apply: column_lt]. Qed.

Section EvenCode.
Variables (F : field) (k : nat) (points : seq (option nat)) (N d : nat).
Hypothesis evenly_spread : is_evenly_spread F k points N.
Local Notation M := (kautz_singleton F k points N).
Local Notation q := (q F).

Lemma code_items_gt0 : (0 < N)%N.
Proof. by case: evenly_spread => -[_ _ _ /andP[]]. Qed.

Let q_pos : 0 < q. Proof. exact/INR_gt0/q_gt0. Qed.

(** The spread lemma for the design. The last of d draws from the other items finds N - d left. *)
Lemma spread_of_count x : (d <= N)%N -> 0 <= x ->
  (forall s, (N.-1 %/ q ^ s.+1)%N <= (N - d) * x ^ s.+1) -> is_spread M d (d * x).
Proof.
move=> /INR_leq le_dN x_ge0 rare i B lt_iN sub_B.
have size_others : size (rem i (all_items M)) = N.-1 by rewrite size_rem ?size_iota ?mem_iota.
rewrite (eq_count (fun S => eq_all (measure_clean M S) B)) -size_others.
apply: (@spread _ (fun j test => test \in column M j) _ _ (column M i) (N - d)) => //.
- exact/rem_uniq/iota_uniq.
- lra.
- move=> [//|test C] sub_C _; apply: Rle_trans (rare (size C)).
  exact/INR_leq/(count_sharing_others evenly_spread lt_iN sub_C).
by rewrite size_others -S_INR prednK ?code_items_gt0 //; lra.
Qed.

(** It is enough that (N - 1) / q^s, rounded down, is at most r (N - d) / q^s for some r >= 1. *)
Lemma spread_of_multiples r : (d <= N)%N -> 1 <= r ->
  (forall m, (m < N)%N -> q %| m -> m <= (N - d) * r) -> is_spread M d (d * (r / q)).
Proof.
move=> le_dN r_ge1 multiples; apply: spread_of_count => // [|s]; first by apply: Rdiv_ge0; lra.
rewrite Rpow_mult_distr pow_inv -Rmult_assoc; apply: Rle_div; first exact: pow_lt.
rewrite -INR_exp -INR_mul; apply: Rle_trans (multiples _ _ _) _.
- by rewrite (leq_ltn_trans (leq_trunc_div _ _)) // prednK ?code_items_gt0.
- exact/dvdn_mull/dvdn_exp.
apply: Rmult_le_compat_l; first by have := INR_leq le_dN; lra.
by rewrite -{1}(pow_1 r); apply/Rle_pow/leP.
Qed.

(** With a ratio of at least 1, or no set of d other items, there is nothing to prove. *)
Lemma spread_vacuous ratio : 1 <= ratio \/ d = N -> is_spread M d ratio.
Proof.
move=> vacuous i B lt_iN _; apply: Rle_trans (INR_leq (count_size _ _)) _.
rewrite size_subsets size_rem ?mem_iota // size_iota /=.
move: (size B) => m; case: vacuous => [/(pow_R1_Rle _ m)|->].
  by have := pos_INR 'C(N.-1, d); nra.
by rewrite bin_small ?prednK ?code_items_gt0 //=; lra.
Qed.

Theorem kautz_singleton_spread : (d <= N)%N -> is_spread M d (rho N d q).
Proof.
move=> le_dN; rewrite /rho; case: ifP => [dvd_qN|_].
  have [/ltnW/INR_leq le_qd|/INR_leq le_dq] := ltnP q d.
    by apply: spread_vacuous; left; apply: Rle_div; lra.
  rewrite (_ : d / q = d * (1 / q)); last by field; lra.
  apply: spread_of_multiples => // [|m lt_mN dvd_qm]; first lra.
  have /INR_leq : (q <= N - m)%N by rewrite dvdn_leq ?subn_gt0 ?dvdn_sub.
  by rewrite INR_sub; [lra | apply: ltnW].
have [/INR_ltn lt_dN|ge_dN] := ltnP d N; last first.
  by apply: spread_vacuous; right; apply/eqP; rewrite eqn_leq le_dN.
have [d0|/INR_leq /= d_ge1] := posnP d.
  rewrite (_ : _ / _ = d * (1 / q)); last by rewrite d0 /= /Rdiv; ring.
  by apply: spread_of_multiples => // [|m /INR_ltn]; rewrite ?d0 /=; lra.
rewrite (_ : _ / _ = d * ((N - 1) / (N - d) / q)); last by field; lra.
apply: spread_of_multiples => // [|m /INR_leq]; first by apply: Rle_div; lra.
by rewrite S_INR (_ : _ * _ = N - 1); [lra | field; lra].
Qed.

(** For any N, a field of (r + 1) d elements gives the ratio 1 / r. If N <= q, then no two columns
    share a test. *)
Corollary spread_of_large_field r :
  (d <= N)%N -> 0 < r -> (r + 1) * d <= q -> is_spread M d (1 / r).
Proof.
move=> le_dN r_gt0 large; have d_ge0 := pos_INR d.
have ratio_ge0 : 0 <= 1 / r by apply: Rdiv_ge0; lra.
have [le_Nq|/INR_ltn lt_qN] := leqP N q.
  apply: (@is_spread_le _ _ (d * 0)); last lra.
  apply: spread_of_count => // [|s]; rewrite ?divn_small /=; try lra.
  by rewrite prednK ?code_items_gt0 // (leq_trans le_Nq) // expnS leq_pmulr ?expq_gt0.
apply: is_spread_le (kautz_singleton_spread le_dN) _; split; first exact: rho_ge0 code_items_gt0 _.
have lt_dN : d < N by nra.
apply: Rle_div; rewrite // /rho Rmult_comm; case: ifP => _; rewrite -Rmult_assoc.
  by apply: Rdiv_le; lra.
by apply: Rdiv_le; nra.
Qed.

End EvenCode.

Theorem closed_form_holds : closed_form.
Proof.
move=> F k points N d evenly_spread le_dN; have N_gt0 := code_items_gt0 evenly_spread.
apply: (cover_error_le (@kautz_singleton_regular F k points N)) => //; last exact: rho_ge0.
exact: kautz_singleton_spread.
Qed.

Theorem closed_form_with_noise_holds : closed_form_with_noise.
Proof.
move=> F k points N d p threshold evenly_spread le_dN p_range.
have N_gt0 := code_items_gt0 evenly_spread.
apply: (threshold_error_le (@kautz_singleton_regular F k points N)) => //; last exact: rho_ge0.
exact: kautz_singleton_spread.
Qed.
