(** The order of the prefix design: O(d log N) tests, and O(d^2 log N) look-ups to decode.

    With one digit to a level, each of the K levels tries at most d q columns, and a wrong one is
    kept with probability at most 2^-n. So n = log2 (K d q / epsilon) layers are enough. Since
    K / epsilon <= d^c and 2d <= q, that is at most (c + 2) log2 q, and K log2 q is log2 N. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model Code RealFacts PrefixDesign.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Section OneDigit.
Variables (F : field) (n d : nat).
Local Notation q := (q F).

(** The m levels that follow a prefix of j digits. *)
Local Notation after j m := [seq PrefixLevel k n n | k <- iota j.+1 m].

Lemma one_digit_last K : last_k (after 0 K) = K.
Proof.
by rewrite /last_k -map_comp map_id; case: K => // K; rewrite -nth_last size_iota nth_iota.
Qed.

Lemma one_digit_leads_up j m : n <= q -> leads_up F (j + m) j (after j m).
Proof.
move=> le_nq; elim: m j => [|m IHm] j /=; first by rewrite addn0.
by rewrite -addSnnS IHm le_nq leqnn leq_addr eqxx.
Qed.

Lemma one_digit_tests N K : tests (prefix_matrix F N (after 0 K)) = K * (n * q).
Proof.
rewrite /prefix_matrix; move: (last_k _) => top.
by elim: K 1 => //= K IHK j; rewrite IHK size_map size_iota.
Qed.

Lemma one_digit_tried N K j m kept Y : (extend F N K (after j m) d kept j Y).2 <= m * (d * q).
Proof.
elim: m j kept Y => //= m IHm j kept Y; case: ltnP => // few.
set declared := threshold_decode _ _ _ _; set Y' := fun test => Y _.
case: extend (IHm j.+1 declared Y') => found tried /= le_tried; rewrite mulSn leq_add //.
by rewrite size_filter (leq_trans (count_size _ _)) // size_allpairs size_iota subSnn leq_mul.
Qed.

Local Open Scope R_scope.

Lemma one_digit_bound N j m : prefix_bound N d q (PrefixLevel j n n) (after j m)
  = (q ^ j + m * (d * (q - 1))) * rho N d q ^ n.
Proof.
rewrite /prefix_bound Rmult_plus_distr_r; congr (_ + _).
elim: m j => [|m IHm] j; first by rewrite big_nil /=; ring.
by rewrite S_INR /= big_cons IHm /= subSnn subn0; ring.
Qed.

Lemma one_digit_error K : (0 < K)%N -> (0 < d)%N -> (2 * d <= q)%N -> (n <= q)%N ->
  prefix_error F (q ^ K) (after 0 K) d <= K * d * q * (1 / 2) ^ n.
Proof.
case: K => // K _ d_gt0 large le_nq; have le_dq : (d <= q)%N by lia.
apply: Rle_trans (prefix_error_le (one_digit_last K.+1) (one_digit_leads_up 0 K.+1 le_nq) _) _.
  by rewrite d_gt0 expnS (leq_trans le_dq) ?leq_pmulr ?expq_gt0.
rewrite one_digit_bound /rho dvdn_exp //; have K_ge0 := pos_INR K.
have /INR_leq := large; have /INR_leq := d_gt0; rewrite INR_mul (S_INR K) /= => d_ge1 q_large.
have ratio : 0 <= d / q <= 1 / 2 by split; [apply: Rdiv_ge0 | apply: Rdiv_le]; lra.
apply: Rmult_le_compat (pow_le _ n (proj1 ratio)) _ (pow_incr _ _ n ratio); last nra.
by apply/Rplus_le_le_0_compat/Rmult_le_pos; nra.
Qed.

End OneDigit.

Local Open Scope R_scope.

(** Rounding log2 x up reaches x, and stays below any number that is at least 2x. *)
Lemma ceil_log2 x y (n := ceil (log2 x)) : 2 <= x -> 2 * x <= y ->
  x * (1 / 2) ^ n <= 1 /\ n <= log2 y.
Proof.
move=> x_ge2 le_y; have log_ge1 := log2_ge1 x_ge2; have ln2_range := ln2_bounds.
have n_range : log2 x <= n < log2 x + 1 by apply: ceil_bounds; lra.
split.
  rewrite half_pow -{1}(exp_ln x) -?exp_plus -?exp_0; last lra.
  by apply: exp_le; rewrite (ln_log2 x); nra.
have : ln (2 * x) <= ln y by case: le_y => [/ln_increasing|->]; lra.
by rewrite ln_mult ?(ln_log2 x) ?(ln_log2 y); nra.
Qed.

Theorem prefix_order_holds : prefix_order.
Proof.
move=> F K d c epsilon N n levels K_gt0 /andP[large small] epsilon_range polynomial enough_points.
have d_gt0 : (0 < d)%N by move: small (q_gt0 F); clear; lia.
have /INR_leq /= d_ge1 := d_gt0; have /INR_leq /= K_ge1 := K_gt0.
have q_range : 2 * d <= q F <= 4 * d.
  by move: (INR_leq large) (INR_leq small); rewrite !INR_mul /=; lra.
have share_ge1 : 1 <= K / epsilon by apply: Rle_div; lra.
have def_x : K * d * q F / epsilon = K / epsilon * (d * q F) by field; lra.
have dq_ge2 : 2 <= d * q F by nra.
have [||] := @ceil_log2 (K * d * q F / epsilon) (q F ^ (c + 2))%N; rewrite -/n ?def_x; first nra.
  have : d ^ c <= q F ^ c by apply: pow_incr; lra.
  rewrite INR_exp pow_add /= => le_pow; rewrite -Rmult_assoc (Rmult_comm 2) Rmult_assoc.
  by apply: Rmult_le_compat; nra.
rewrite log2_exp ?q_gt0 // INR_add (_ : INR 2 = 2) // => enough_layers few_layers.
have le_nq : (n <= q F)%N by apply: leq_INR; lra.
have few_tests : (K * (n * q F))%N <= 4 * (c + 2) * d * log2 N.
  have : n * q F <= (c + 2) * log2 (q F) * (4 * d) by apply: Rmult_le_compat (pos_INR n) _ _ _; lra.
  by rewrite log2_exp ?q_gt0 // !INR_mul; nra.
split=> [//|||Y]; last 2 first.
- by rewrite one_digit_tests.
- have /INR_leq : ((prefix_decode F N levels d Y).2 * n <= d * (K * (n * q F)))%N.
    by apply: leq_trans (leq_mul (one_digit_tried _ _ _ _ _ _ _ _ _) (leqnn n)) _; clear; lia.
  by rewrite (INR_mul d) (INR_mul _ n); nra.
apply: Rle_trans (one_digit_error K_gt0 d_gt0 large le_nq) _.
rewrite (_ : _ * _ = epsilon * (K / epsilon * (d * q F) * (1 / 2) ^ n)); last by field; lra.
nra.
Qed.
