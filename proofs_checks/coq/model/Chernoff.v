(** Chernoff bounds on the number of positives among n distinct tests of any matrix.

    Suppose that any m of the tests all hold a defective with probability at most rho^m. Then the
    generating function of the number of negatives is at most that of independent tests which are
    each positive with chance p + (1 - 2p) rho. Markov's inequality bounds the chance of many
    positives. If all the tests hold a defective, few positives need many flips, and the flips are
    the positives of tests that hold none. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model RealFacts Expectation Spread ChernoffBound.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

Section Noise.
Variables (p : R) (s A : seq nat).
Hypotheses (p_range : 0 <= p < 1 / 2) (uniq_s : uniq s) (uniq_A : uniq A) (sub_A : {subset A <= s}).
Local Notation positives clean v := (count (fun t => clean t (+) (t \in v)) A).

(** Markov's inequality, with the weight w for each negative. *)
Lemma markov_positives (clean : pred nat) least w : 0 <= w <= 1 ->
  noise_mean p s (fun v => (least <= positives clean v)%N) * w ^ (size A - least)
  <= \prod_(t <- A) (p + (1 - p) * w + (1 - 2 * p) * (1 - w) * clean t).
Proof.
move=> w_range; rewrite Rmult_comm -noise_mean_scale.
apply: (@Rle_trans _ (noise_mean p s (fun v => w ^ positives (predC clean) v))).
  apply: noise_mean_le => [|v]; first lra.
  case: leqP => [many|_]; last by rewrite Rmult_0_r; apply: pow_le; lra.
  rewrite Rmult_1_r; apply: pow_decr => //; under eq_count do rewrite /= addNb.
  by rewrite -(count_predC (fun t => clean t (+) (t \in v))) -addnBAC // leq_addl.
by rewrite noise_mean_count //; apply/Req_le/eq_bigr => t _ /=; case: (clean t) => /=; ring.
Qed.

Theorem many_positives (T : eqType) (sets : seq T) (clean : T -> pred nat) total ratio least :
    0 <= ratio ->
    (forall B, subseq B A -> count (fun S => all (clean S) B) sets <= total * ratio ^ size B) ->
  \sum_(S <- sets) noise_mean p s (fun v => (least <= positives (clean S) v)%N)
  <= total * chernoff (size A) (p + (1 - 2 * p) * ratio) least.
Proof.
move=> ratio_ge0 rare; have [le_least|lt_least] := leqP least (size A); last first.
  rewrite /chernoff lt_least big1 => [|S _]; first lra.
  rewrite -[RHS](noise_mean_const p s); apply: eq_noise_mean => v _.
  by rewrite leqNgt (leq_ltn_trans (count_size _ _)).
apply: chernoff_optimal => // [||w w_range]; first nra.
  by have := Rle_trans _ _ _ (pos_INR _) (rare _ (sub0seq A)); rewrite Rmult_1_r.
rewrite big_distrl; apply: Rle_trans (Rsum_le (fun S _ => markov_positives _ _ w_range)) _.
apply: Rle_trans (sum_prod_le _ _ rare) _; [nra | nra |].
by apply: Req_le; congr (_ * _ ^ _); ring.
Qed.

Theorem few_positives (clean : pred nat) least : all clean A ->
  noise_mean p s (fun v => (positives clean v < least)%N)
  <= chernoff (size A) p (size A + 1 - least).
Proof.
move=> /allP all_clean.
have := @many_positives _ [:: tt] (fun=> pred0) 1 0 (size A + 1 - least) (Rle_refl 0).
rewrite big_seq1 Rmult_1_l Rmult_0_r Rplus_0_r => flips.
apply: Rle_trans (flips _) => [|[|t B] _ /=]; try lra.
apply/Req_le/eq_noise_mean => v _; congr (INR (nat_of_bool _)).
rewrite (@eq_in_count _ _ (predC (mem v))) => [|t /all_clean-> //].
rewrite -(count_predC (mem v) A) -[positives _ _]/(count (mem v) A).
by move: (count _ A) (count _ A) => kept flipped; lia.
Qed.

End Noise.

(** The same bounds as expectations, over the sets of defectives that satisfy P. *)
Section Matrix.
Variables (M : matrix) (d : nat) (p : R) (A : seq nat) (P : pred (seq nat)).
Hypotheses (p_range : 0 <= p < 1 / 2) (uniq_A : uniq A).
Hypothesis A_tests : forall test, test \in A -> (test < tests M)%N.
Local Notation sets := (filter P (defective_sets (items M) d)).

Let sub_A : {subset A <= iota 0 (tests M)}.
Proof. by move=> test /A_tests; rewrite mem_iota. Qed.

Lemma expectation_count_given (event : pred nat) :
  expectation M d p (fun S Y => P S && event (count Y A)) =
  (\sum_(S <- sets) noise_mean p (iota 0 (tests M))
     (fun v => event (count (fun t => measure M S [::] t (+) (t \in v)) A))) / 'C(items M, d).
Proof.
rewrite expectationE Rsum_filter; congr (_ / _); apply: eq_bigr => S _.
rewrite -noise_mean_scale; apply: eq_noise_mean => v _.
by rewrite -INR_mul mulnb (eq_count (measure_flip M S v)).
Qed.

Theorem false_positive_bound total ratio least : 0 <= ratio ->
    (forall B, subseq B A ->
       count (fun S => all (measure M S [::]) B) sets <= total * ratio ^ size B) ->
  expectation M d p (fun S Y => P S && (least <= count Y A)%N)
  <= total * chernoff (size A) (p + (1 - 2 * p) * ratio) least / 'C(items M, d).
Proof.
move=> ratio_ge0 rare; rewrite (expectation_count_given (leq least)).
by apply: Rmult_le_compat_r; [apply/Rinv_ge0/pos_INR | apply: many_positives; rewrite ?iota_uniq].
Qed.

Theorem false_negative_bound least : (forall S, S \in sets -> all (measure M S [::]) A) ->
  expectation M d p (fun S Y => P S && (count Y A < least)%N)
  <= size sets * chernoff (size A) p (size A + 1 - least) / 'C(items M, d).
Proof.
move=> all_clean; rewrite (expectation_count_given (fun m => m < least)%N) -Rsum_const.
apply: Rmult_le_compat_r; first exact/Rinv_ge0/pos_INR.
by apply: Rsum_le => S /all_clean; apply: few_positives; rewrite ?iota_uniq.
Qed.

End Matrix.
