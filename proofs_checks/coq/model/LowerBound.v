(** The counting bound, for every matrix and every decoder.

      results t Y == the results of the first t tests, which are all that a decoder reads
      right y S   == on the results y, the decoder answers S; it has at most one answer

    If each test flips with chance 1/2, the results say nothing of the defectives, so the decoder is
    right with chance at most 1 / C(N, d). At a lower chance p, a pattern of r or more flips is at
    most 2^t p^r (1 - p)^(t - r) times as likely as it was. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model Subsets RealFacts Expectation.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

Definition results t (Y : pred nat) := map Y (iota 0 t).

Lemma fair_noise (clean : pred nat) s (g : seq bool -> R) : uniq s ->
  noise_mean (1 / 2) s (fun v => g [seq clean test (+) (test \in v) | test <- s])
  = noise_mean (1 / 2) s (fun v => g [seq test \in v | test <- s]).
Proof.
suff halves test r (c : pred nat) h : test \notin r ->
    noise_mean (1 / 2) (test :: r) (fun v => h [seq c x (+) (x \in v) | x <- test :: r])
    = noise_mean (1 / 2) r (fun v => let y := [seq c x (+) (x \in v) | x <- r] in
                                     (h (true :: y) + h (false :: y)) / 2).
  elim: s g => // test r IH g /andP[new /IH{}IH]; rewrite halves // (halves _ _ pred0) //.
  exact: (IH (fun y => (g (true :: y) + g (false :: y)) / 2)).
move=> new; rewrite /= -!noise_mean_scale -noise_mean_add.
apply: eq_noise_mean => v /mem_subseq sub.
rewrite mem_head (contraNF (sub test)) //.
have -> : [seq c x (+) (x \in test :: v) | x <- r] = [seq c x (+) (x \in v) | x <- r].
  by apply/eq_in_map=> x x_in; rewrite inE (negPf (memPn new x x_in)).
by case: (c test) => /=; lra.
Qed.

Lemma pattern_le p (t r flips : nat) : 0 <= p <= 1 / 2 -> (r <= flips <= t)%N ->
  p ^ flips * (1 - p) ^ (t - flips) <= p ^ r * (1 - p) ^ (t - r).
Proof.
move=> p_range range; rewrite -{1}(@subnKC r flips); last lia.
rewrite (_ : t - r = flips - r + (t - flips))%N ?pow_add ?Rmult_assoc; last lia.
by apply/Rmult_le_compat_l/Rmult_le_compat_r/pow_incr; try apply: pow_le; lra.
Qed.

Section Decoder.
Variables (M : matrix) (d : nat) (right : seq bool -> seq nat -> bool).
Local Notation t := (tests M).
Local Notation sets := (defective_sets (items M) d).
Hypotheses (le_dN : (d <= items M)%N) (one_answer : forall y, (count (right y) sets <= 1)%N).

Let sets_gt0 : 0 < 'C(items M, d). Proof. by apply: INR_gt0; rewrite bin_gt0. Qed.
Definition success p := expectation M d p (fun S Y => right (results t Y) S).

Lemma errorE p : expectation M d p (fun S Y => ~~ right (results t Y) S) = 1 - success p.
Proof.
apply: (Rplus_eq_reg_r (success p)); rewrite -expectation_add.
rewrite (@eq_expectation _ _ _ _ (fun _ _ => 1%N)) => [|S v _]; last exact: addn_negb.
rewrite expectationE noise_mean_const Rsum_const size_defective_sets /=.
by field; lra.
Qed.

Lemma blind_success : success (1 / 2) <= 1 / 'C(items M, d).
Proof.
rewrite /success expectationE; apply: Rmult_le_compat_r; first exact/Rinv_ge0/pos_INR.
rewrite (eq_bigr _ (fun S _ => fair_noise _ (fun y => right y S) (iota_uniq 0 t))) -noise_mean_sum.
rewrite -[X in _ <= X](noise_mean_const (1 / 2) (iota 0 t)).
apply: noise_mean_le => [|v]; first lra.
by rewrite -INR_count; apply: (INR_leq (one_answer _)).
Qed.

Theorem success_le p (r : nat) : 0 <= p <= 1 / 2 -> (r <= t)%N ->
  success p <= (\sum_(i <- iota 0 r) ('C(t, i) * p ^ i * (1 - p) ^ (t - i)))
               + 2 ^ t * p ^ r * (1 - p) ^ (t - r) / 'C(items M, d).
Proof.
move=> p_range le_r; set ratio := 2 ^ t * _ * _.
have weight_ge0 i j : 0 <= p ^ i * (1 - p) ^ j by apply: Rmult_le_pos; apply: pow_le; lra.
have ratio_ge0 : 0 <= ratio.
  by rewrite /ratio Rmult_assoc; apply/Rmult_le_pos/weight_ge0/pow_le; lra.
apply: (@Rle_trans _ ((\sum_(i <- iota 0 r) ('C(t, i) * p ^ i * (1 - p) ^ (t - i)))
                      + ratio * success (1 / 2))); last by have := blind_success; nra.
rewrite -(filter_iota_ltn 0 (leqW le_r)) Rsum_filter /success /expectation big_distrr -big_split.
apply: Rsum_le => i; rewrite mem_iota ltnS => /= le_i.
rewrite -[t in 'C(t, i)](size_iota 0) -size_subsets Rmult_assoc -Rsum_const !big_distrr -big_split.
apply: Rsum_le => v _ /=; set share := _ / 'C(_, _).
have share_range : 0 <= share <= 1.
  rewrite /share -INR_count; split; first by apply: Rdiv_ge0; apply: pos_INR.
  by apply: Rdiv_le; rewrite // Rmult_1_l -size_defective_sets; apply/INR_leq/count_size.
have -> : ratio * ((1 / 2) ^ i * (1 - 1 / 2) ^ (t - i) * share) = p ^ r * (1 - p) ^ (t - r) * share.
  rewrite (_ : 1 - 1 / 2 = 1 / 2) -?pow_add -?[(_ + _)%coq_nat]/(_ + _)%N ?subnKC //; last lra.
  by rewrite /ratio /Rdiv Rmult_1_l pow_inv; field; apply: pow_nonzero; lra.
have := weight_ge0 i (t - i)%N; have := weight_ge0 r (t - r)%N; rewrite add0n.
case: ltnP => [_ | le_ri] /=; first nra.
by have := @pattern_le p t r i p_range; rewrite le_ri => /(_ le_i); nra.
Qed.

End Decoder.

Lemma binomial_ge x (N d : nat) : 1 <= x -> x * d <= N -> x ^ d <= 'C(N, d).
Proof.
move=> x_ge1; elim: d N => [|d IH] N; first by rewrite bin0 /=; lra.
have d_ge0 := pos_INR d; case: N => [|N]; rewrite !S_INR => room; first by move: room => /=; nra.
have /IH smaller : x * d <= N by lra.
have /(congr1 INR) := mul_bin_diag N.+1 d; rewrite !INR_mul !S_INR -tech_pow_Rmult [N.+1.-1]/=.
have power_ge0 : 0 <= x ^ d by apply: pow_le; lra.
move=> E; apply: (Rmult_le_reg_l (d + 1)); first lra.
by rewrite -E -Rmult_assoc; apply: Rmult_le_compat; nra.
Qed.

Lemma log2_mono x y : 0 < x <= y -> log2 x <= log2 y.
Proof.
case=> x_gt0 [/(ln_increasing _ _ x_gt0) lt | ->]; last lra.
by apply: Rmult_le_compat_r; [apply: Rinv_ge0; have := ln2_bounds|]; lra.
Qed.

(** With no flip allowed for, the bound is 2^t / C(N, d), and C(N, d) >= (N / d)^d. *)
Lemma tests_needed (N d t : nat) p epsilon : (0 < d <= N)%N -> 0 <= p <= 1 -> epsilon < 1 ->
  1 - epsilon <= 2 ^ t * (1 - p) ^ t / 'C(N, d) -> d * log2 (N / d) + log2 (1 - epsilon) <= t.
Proof.
case/andP=> /INR_gt0 d_pos /INR_leq le_dN p_range small enough; have ln2 := ln2_bounds.
have ratio_ge1 : 1 <= N / d by apply: Rle_div; lra.
have power_pos : 0 < (N / d) ^ d by apply: pow_lt; lra.
have sets_ge : (N / d) ^ d <= 'C(N, d) by apply: binomial_ge => //; apply: Req_le; field; lra.
have /log2_mono : 0 < (N / d) ^ d * (1 - epsilon) <= 2 ^ t.
  split; first nra.
  apply: Rle_trans (Rmult_le_compat _ _ _ _ _ _ sets_ge enough) _; try lra.
  rewrite (_ : _ * _ = 2 ^ t * (1 - p) ^ t); last by field; lra.
  by have := @pow_decr (1 - p) 0 t; have := pow_lt 2 t; rewrite /= => + /(_ _ isT); nra.
rewrite /log2 ln_mult ?ln_pow; try lra.
by rewrite (_ : t * ln 2 / ln 2 = t); [lra | field; lra].
Qed.
