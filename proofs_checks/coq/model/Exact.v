(** The exact number of false positives that is expected, for N = a q^(k-1).

      reaches M p threshold i S == the chance that item i reaches the threshold, given defectives S
      false_positive_chance M d p threshold i == its mean over the sets of d other items

    The expectation is a sum of these chances, for any matrix. Given the defectives, the tests of
    item i read negative independently. C(B(j), d) sets leave j given tests without a defective,
    whichever tests those are, so inclusion and exclusion gives the chance that s given tests are
    the positive ones. There are C(n, s) ways to choose them. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect.
From KS Require Import Model Subsets Code RealFacts Expectation ErrorBound.
From KS Require Import InclusionExclusion Roots Strangers.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

(** * One item at a time *)

Definition reaches M p threshold i S : R :=
  noise_mean p (iota 0 (tests M)) (fun v => (threshold <= count (measure M S v) (column M i))%N).

Definition false_positive_chance M d p threshold i : R :=
  (\sum_(S <- subsets (rem i (all_items M)) d) reaches M p threshold i S) / 'C(items M - 1, d).

Lemma expected_false_positivesE M (d : nat) p threshold : (d < items M)%N ->
  expected_false_positives M d p threshold
  = (items M - d) / items M * \sum_(i <- all_items M) false_positive_chance M d p threshold i.
Proof.
move=> lt_dN; rewrite /expected_false_positives /threshold_decode.
pose wrong i (S : seq nat) Y := (i \notin S) && (threshold <= count Y (column M i))%N.
rewrite (@eq_expectation _ _ _ _ (fun S Y => \sum_(i <- all_items M) wrong i S Y)%N); last first.
  by move=> S v _; rewrite count_filter sum_count.
rewrite expectation_sum big_distrr; apply: eq_bigr => i _ /=.
rewrite expectationE /false_positive_chance -subsets_avoiding ?iota_uniq // Rsum_filter.
rewrite (eq_bigr (fun S => (i \notin S) * reaches M p threshold i S)) => [|S _]; last first.
  by rewrite -noise_mean_scale; apply: eq_noise_mean => v _; rewrite -INR_mul mulnb.
have N_gt0 : (0 < items M)%N by apply: leq_trans lt_dN.
have sets_gt0 : 0 < 'C(items M, d) by apply: INR_gt0; rewrite bin_gt0 ltnW.
rewrite subn1 (chance_avoiding (ltnW lt_dN) N_gt0); set total := \sum_(S <- _) _.
by field; have := INR_ltn lt_dN; have := INR_gt0 N_gt0; lra.
Qed.

(** * Events as sums of disjoint cases *)

Lemma leq_as_sum least c n : (c <= n)%N ->
  INR (least <= c)%N = \sum_(s <- iota least (n + 1 - least)) INR (c == s).
Proof.
move=> le_cn; rewrite -INR_count (eq_count (eq_sym c)) count_uniq_mem ?iota_uniq // mem_iota.
by rewrite -maxnE leq_max addn1 ltnS le_cn orbT andbT.
Qed.

Lemma count_as_sum (Y : pred nat) A s : uniq A ->
  INR (count Y A == s) = \sum_(B <- subsets A s) INR (filter Y A == B).
Proof.
move=> uniq_A; rewrite -INR_count (eq_count (eq_sym _)) count_uniq_mem ?subsets_uniq //.
by rewrite mem_subsets filter_subseq size_filter.
Qed.

(** * The distribution of an item's positive tests *)

Section PositiveTests.
Variables (F : field) (k : nat) (points : seq (option nat)) (a d i : nat) (p : R).
Local Notation N := (a * q F ^ k.-1)%N.
Local Notation n := (size points).
Local Notation M := (kautz_singleton F k points N).
Local Notation sets := (subsets (rem i (iota 0 N)) d).
Local Notation noise := (noise_mean p (iota 0 (tests M))).
Hypotheses (evenly_spread : is_evenly_spread F k points N) (lt_iN : (i < N)%N).

(** The chance that a test reads negative, given the defectives. *)
Let negative S test := p + (1 - 2 * p) * (~~ has (fun j => test \in column M j) S).

Lemma negatives_exchangeable : exchangeable sets (column M i) negative
  (binomial_sum p (1 - 2 * p) (fun j => 'C(strangers (q F) k a j, d))).
Proof.
apply/exchangeable_affine/exchangeable_count => B uniq_B sub_B.
by rewrite (count_subsets_avoiding (fun j => mem (column M j))) count_strangers.
Qed.

(** Given the defectives, the chance that the positive tests of item i are those in B. *)
Lemma noise_mean_pattern S B : subseq B (column M i) ->
  noise (fun v => filter (measure M S v) (column M i) == B)
  = \prod_(test <- column M i) (if test \in B then 1 - negative S test else negative S test).
Proof.
move=> sub_B; pose weight test flip := INR (measure M S [::] test (+) flip == (test \in B)).
rewrite (@eq_noise_mean _ _ _ (fun v => \prod_(test <- column M i) weight test (test \in v))).
  rewrite noise_mean_prod ?iota_uniq ?column_uniq //; last first.
    by move=> test /column_lt; rewrite mem_iota.
  apply: eq_bigr => test _; rewrite /weight /negative measure_clean.
  by case: has; case: (test \in B) => /=; ring.
move=> v _; rewrite INR_filter_eq ?column_uniq //.
by apply: eq_bigr => test _; rewrite measure_flip.
Qed.

Theorem positive_tests_exact s :
  (\sum_(S <- sets) noise (fun v => count (measure M S v) (column M i) == s)) / 'C(N - 1, d)
  = positive_tests (q F) k a d n p s.
Proof.
under eq_bigr do
  rewrite (eq_noise_mean _ (fun v _ => count_as_sum _ s (column_uniq _ _ _ _ i))) noise_mean_sum.
rewrite exchange_big /positive_tests -[in 'C(n, s)](size_column F k points N i) -size_subsets.
rewrite -Rsum_const /Rdiv big_distrl; apply: eq_big_seq => B.
rewrite mem_subsets => /andP[sub_B /eqP <-]; under eq_bigr do rewrite noise_mean_pattern //.
rewrite (inclusion_exclusion negatives_exchangeable) ?column_uniq // size_column big_distrl.
apply: eq_bigr => l _; rewrite [LHS]Rmult_assoc big_distrl; congr (_ * _).
by apply: eq_bigr => j _; apply: Rmult_assoc.
Qed.

Corollary false_positive_chance_exact threshold : false_positive_chance M d p threshold i
  = \sum_(s <- iota threshold (n + 1 - threshold)) positive_tests (q F) k a d n p s.
Proof.
under [RHS]eq_bigr do rewrite -positive_tests_exact.
rewrite -big_distrl exchange_big; congr (_ / _); apply: eq_bigr => S _.
rewrite -noise_mean_sum; apply: eq_noise_mean => v _; apply: leq_as_sum.
by rewrite -(size_column F k points N i) count_size.
Qed.

End PositiveTests.

Theorem exact_false_positives_holds : exact_false_positives.
Proof.
move=> F k points a d p threshold N n evenly_spread lt_dN; rewrite expected_false_positivesE //.
under eq_big_seq => i /[!mem_iota] lt_iN do rewrite false_positive_chance_exact //.
rewrite Rsum_const size_iota /= -/n; field.
by apply/Rgt_not_eq/INR_gt0/(leq_trans _ lt_dN).
Qed.
