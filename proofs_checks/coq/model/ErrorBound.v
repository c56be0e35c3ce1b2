(** The error probability of any matrix whose columns are seldom covered.

      is_regular M n      == each column of M is a list of n distinct tests
      is_spread M d ratio == any m tests of a column all hold one of d other items, drawn
                             uniformly, with probability at most ratio^m

    A threshold decoder errs only if it errs on some item. An item is a defective with probability
    d / N, and the Chernoff bounds apply to either case. The cover decoder and the paper's decoder
    for noise are threshold decoders. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect.
From KS Require Import Model Subsets RealFacts Expectation ChernoffBound Chernoff.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Definition is_regular M n := forall i, i < items M ->
  [/\ size (column M i) = n, uniq (column M i)
    & forall test, test \in column M i -> test < tests M].

Local Open Scope R_scope.

Definition is_spread M d ratio := forall i B, (i < items M)%N -> subseq B (column M i) ->
  count (fun S => all (measure M S [::]) B) (subsets (rem i (all_items M)) d)
  <= 'C((items M).-1, d) * ratio ^ size B.

Lemma is_spread_le M d ratio ratio' :
  is_spread M d ratio -> 0 <= ratio <= ratio' -> is_spread M d ratio'.
Proof.
move=> spread_M le_ratio i B lt_i /(spread_M i B lt_i)/Rle_trans; apply.
exact: Rmult_le_compat_l (pos_INR _) (pow_incr _ _ _ le_ratio).
Qed.

(** * The chance that an item is a defective *)

Section Chance.
Variables (N d : nat).
Hypotheses (le_dN : (d <= N)%N) (N_gt0 : (0 < N)%N).

Lemma chance_avoiding : 'C(N.-1, d) = (N - d) / N * 'C(N, d) :> R.
Proof.
have N_pos := INR_gt0 N_gt0; apply: (Rmult_eq_reg_l N); last lra.
by rewrite -INR_mul mul_bin_down INR_mul INR_sub //; field; lra.
Qed.

Lemma chance_holding i : (i < N)%N ->
  size [seq S <- defective_sets N d | i \in S] = d / N * 'C(N, d) :> R.
Proof.
move=> lt_iN; have := count_predC (fun S : seq nat => i \in S) (defective_sets N d).
rewrite -!size_filter subsets_avoiding ?iota_uniq // !size_subsets size_rem ?mem_iota // size_iota.
move/(congr1 INR); rewrite INR_add chance_avoiding => total.
apply: (Rplus_eq_reg_r ((N - d) / N * 'C(N, d))); rewrite total.
by field; have := INR_gt0 N_gt0; lra.
Qed.

End Chance.

(** * The decoders *)

Section Decoders.
Variables (M : matrix) (n d : nat) (ratio : R).
Local Notation N := (items M).
Hypotheses (regular_M : is_regular M n) (spread_M : is_spread M d ratio).
Hypotheses (ratio_ge0 : 0 <= ratio) (le_dN : (d <= N)%N) (N_gt0 : (0 < N)%N).

Lemma item_error_le p threshold i : 0 <= p < 1 / 2 -> (i < N)%N ->
  expectation M d p (fun S Y => (threshold <= count Y (column M i))%N != (i \in S))
  <= ((N - d) * chernoff n (p + (1 - 2 * p) * ratio) threshold
      + d * chernoff n p (n + 1 - threshold)) / N.
Proof.
move=> p_range lt_iN; have [size_i uniq_i tests_i] := regular_M lt_iN.
have N_pos := INR_gt0 N_gt0; have sets_pos : 0 < 'C(N, d) by apply: INR_gt0; rewrite bin_gt0.
rewrite (@eq_expectation _ _ _ _ (fun S Y => ((i \notin S) && (threshold <= count Y (column M i)))
    + ((i \in S) && (count Y (column M i) < threshold)))%N) => [|S v _]; last first.
  by case: (i \in S); case: leqP.
rewrite expectation_add Rdiv_plus_distr; apply: Rplus_le_compat.
  apply: Rle_trans
    (false_positive_bound (total := 'C(N.-1, d)) p_range uniq_i tests_i _ ratio_ge0 _) _.
    by move=> B; rewrite subsets_avoiding ?iota_uniq //; apply: spread_M.
  by rewrite chance_avoiding // size_i; apply: Req_le; field; lra.
apply: Rle_trans (false_negative_bound p_range uniq_i tests_i _ _) _.
  by move=> S; rewrite mem_filter => /andP[/(covers_member M)].
by rewrite chance_holding // size_i; apply: Req_le; field; lra.
Qed.

Theorem threshold_error_le p threshold : 0 <= p < 1 / 2 ->
  error_probability M d p (threshold_decode M threshold (all_items M))
  <= (N - d) * chernoff n (p + (1 - 2 * p) * ratio) threshold
     + d * chernoff n p (n + 1 - threshold).
Proof.
move=> p_range; set bound := _ + _.
pose wrong i (S : seq nat) Y := (threshold <= count Y (column M i))%N != (i \in S).
apply: Rle_trans (@union_bound _ _ _ _ (all_items M) _ wrong _ _) _; first lra.
  by move=> S v S_in; rewrite (filter_eq_defectives _ S_in) -has_predC.
apply: Rle_trans (@Rsum_le _ _ _ (fun=> bound / N) _) _.
  by move=> i; rewrite mem_iota; apply: item_error_le.
by rewrite Rsum_const size_iota; apply: Req_le; field; have := INR_gt0 N_gt0; lra.
Qed.

Lemma cover_error_threshold :
  cover_error M d = error_probability M d 0 (threshold_decode M n (all_items M)).
Proof.
apply: eq_expectation => S v _; congr (nat_of_bool (_ != S)); apply: eq_in_filter => i.
by rewrite mem_iota => /regular_M[<- _ _]; rewrite all_count eqn_leq count_size.
Qed.

Lemma noisy_error_threshold p : noisy_error M d p =
  error_probability M d p (threshold_decode M (noisy_threshold n p (paper_tau p)) (all_items M)).
Proof.
apply: eq_expectation => S v _; congr (nat_of_bool (_ != S)); apply: eq_in_filter => i.
by rewrite mem_iota => /regular_M[->].
Qed.

Theorem cover_error_le : cover_error M d <= (N - d) * ratio ^ n.
Proof.
rewrite cover_error_threshold; apply: Rle_trans (threshold_error_le _ _) _; first lra.
rewrite addKn chernoff0 // (_ : 0 + _ = ratio); last ring.
by have := chernoff_all n ratio_ge0; have := INR_leq le_dN; nra.
Qed.

Corollary cover_error_le_half : ratio <= 1 / 2 -> cover_error M d <= N * (1 / 2) ^ n.
Proof.
move=> small; apply: Rle_trans cover_error_le _; have := INR_leq le_dN; have := pos_INR d.
by move=> *; apply: Rmult_le_compat; [lra | apply: pow_le | lra | apply: pow_incr].
Qed.

Theorem noisy_error_le p : ratio <= 1 / 4 -> 0 <= p < 1 / 2 ->
  noisy_error M d p <= N * exp (- (9 / 8 * (1 / 2 - p) ^ 2 * n)).
Proof.
move=> small p_range; rewrite noisy_error_threshold.
apply: Rle_trans (threshold_error_le _ p_range) _.
have := paper_false_positive n p_range (conj ratio_ge0 small).
have := paper_false_negative n p_range; have := INR_leq le_dN; have := pos_INR d.
by move: (exp _) (chernoff _ _ _) (chernoff _ _ _) => bound negative positive; nra.
Qed.

End Decoders.
