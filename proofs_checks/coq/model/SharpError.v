(** Two sharp bounds on P_e: the recursion's, and the closed form with 1 - (1 - theta)^d.

      shares_few M q == at most (N - 1) / q^s other columns hold any s >= 1 tests of a column

    Both come from drawing the defectives one at a time. The second gives the headline with the
    constant 1 / ln 2: if q is just above d / ln 2, then each layer halves the error. *)

From Coq Require Import ZArith Reals Lra.
From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model Subsets Code RealFacts Expectation Spread ErrorBound ClosedForm.
From KS Require Import Draws Binomial Newton.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Definition holds M y (test : nat) := test \in column M y.
Definition shares_few M q := forall i test B, i < items M -> subseq (test :: B) (column M i) ->
  count (fun y => all (holds M y) (test :: B)) (rem i (all_items M))
  <= (items M).-1 %/ q ^ (size B).+1.

Lemma kautz_singleton_shares_few F k points N :
  is_evenly_spread F k points N -> shares_few (kautz_singleton F k points N) (q F).
Proof. by move=> even i test B lt_i; apply: count_sharing_others. Qed.

Lemma individual_shares_few N repeats q : shares_few (individual_testing N repeats) q.
Proof.
move=> i test B /= lt_i /mem_subseq/(_ test (mem_head _ _))/mapP[r _ ->].
rewrite (@eq_in_count _ _ pred0) ?count_pred0 // => y.
rewrite (mem_rem_uniq _ (iota_uniq 0 N)) [_ \in _]/(_ && _) /= mem_iota => /andP[/eqP other lt_y].
by apply/andP=> -[/mapP[r' _ /(congr1 (modn^~ N))]]; rewrite !modnMDl !modn_small // => /esym.
Qed.

Lemma size_others M i : i < items M -> size (rem i (all_items M)) = (items M).-1.
Proof. by move=> lt_i; rewrite size_rem ?size_iota ?mem_iota. Qed.

(** * The recursion *)

Definition sharing_counts N q n := [seq N.-1 %/ q ^ s | s <- iota 1 n & q ^ s < N].

Lemma nth_sharing_counts N q n s : 0 < q -> s < n ->
  N.-1 %/ q ^ s.+1 <= nth 0 (sharing_counts N q n) s.
Proof.
move=> q_gt0; rewrite /sharing_counts -[in q ^ _]add1n; elim: n 1 s => // n IH from s lt_s /=.
case: ltnP => [_ | small]; first by case: s lt_s => [|s /IH]; rewrite ?addn0 // -addSnnS; apply.
have := leq_pexp2l q_gt0 (leq_addr s from); have := expn_gt0 q from; rewrite q_gt0 /= => *.
by rewrite divn_small //; lia.
Qed.

Local Open Scope R_scope.

Section Regular.
Variables (M : matrix) (n d threshold : nat) (p : R).
Local Notation N := (items M).
Local Notation chance := (reaches p n threshold).
Hypotheses (regular_M : is_regular M n) (le_dN : (d <= N)%N) (N_gt0 : (0 < N)%N).
Hypothesis p_range : 0 <= p <= 1.

Let wrong i (S : seq nat) Y := (threshold <= count Y (column M i))%N != (i \in S).

Lemma misjudged i (S : seq nat) : (i < N)%N ->
  noise_mean p (iota 0 (tests M)) (fun v => wrong i S (measure M S v))
  = (i \notin S) * chance (empty (holds M) (column M i) S) + (i \in S) * (1 - chance 0).
Proof.
case/regular_M=> size_i uniq_i tests_i; set u := empty _ _ _.
have chanceE : noise_mean p (iota 0 (tests M))
    (fun v => (threshold <= count (measure M S v) (column M i))%N) = chance u.
  by rewrite -size_i -(reachesE p _ _ (iota_uniq 0 (tests M))) // => ? /tests_i; rewrite mem_iota.
rewrite /wrong; have [i_in | _] := boolP (i \in S); last first.
  rewrite -chanceE Rmult_0_l Rplus_0_r Rmult_1_l.
  by apply: eq_noise_mean => v _; rewrite eqbF_neg negbK.
have full : u = 0%N.
  by apply/eqP; rewrite eqn0Ngt -has_count; apply/hasPn=> test ?; apply/negPn/hasP; exists i.
rewrite (@eq_noise_mean _ _ _
  (fun v => 1 + -1 * (threshold <= count (measure M S v) (column M i))%N)) => [|v _].
  by rewrite noise_mean_add noise_mean_scale noise_mean_const chanceE full /=; ring.
by case: leqP => _ /=; ring.
Qed.

(** The union bound, where x bounds the chance that any one non-defective item is declared. *)
Lemma error_by_items x : (forall i, (i < N)%N ->
    \sum_(S <- subsets (rem i (all_items M)) d) chance (empty (holds M) (column M i) S)
    <= 'C(N.-1, d) * x) ->
  error_probability M d p (threshold_decode M threshold (all_items M))
  <= (N - d) * x + d * (1 - chance 0).
Proof.
move=> declared; set bound := _ + _; have N_pos := INR_gt0 N_gt0.
apply: Rle_trans (@union_bound _ _ _ _ (all_items M) _ wrong p_range _) _.
  by move=> S v S_in; rewrite (filter_eq_defectives _ S_in) -has_predC.
apply: Rle_trans (@Rsum_le _ _ _ (fun=> bound / N) _) _ => [i|]; last first.
  by rewrite Rsum_const size_iota; apply: Req_le; field; lra.
rewrite mem_iota expectationE => lt_i; apply: Rdiv_le; first by apply: INR_gt0; rewrite bin_gt0.
under eq_bigr do rewrite misjudged //.
rewrite big_split -!Rsum_filter subsets_avoiding ?iota_uniq // Rsum_const chance_holding //.
apply: Rle_trans (Rplus_le_compat_r _ _ _ (declared i lt_i)) _.
by rewrite chance_avoiding // /bound; apply: Req_le; field; lra.
Qed.

Lemma error_all_defective : d = N ->
  error_probability M d p (threshold_decode M threshold (all_items M)) <= d * (1 - chance 0).
Proof.
move=> all_d; apply: Rle_trans (@error_by_items 0 _) _ => [i lt_i|]; last lra.
by rewrite subsets_oversize ?big_nil ?size_others ?all_d ?prednK //; lra.
Qed.

Theorem error_by_recursion q f scale : shares_few M q -> (0 < q)%N -> (d < N)%N -> 0 < scale ->
    (forall u, (u <= n)%N -> IZR (f u) = scale * chance u) ->
  error_probability M d p (threshold_decode M threshold (all_items M))
  <= (N - d) * (IZR (table (N - d) (sharing_counts N q n) f d n) / (scale * pools (N - d) d))
     + d * (1 - chance 0).
Proof.
move=> few q_gt0 lt_dN scale_gt0 start; apply: error_by_items => i lt_i.
have [size_i _ _] := regular_M lt_i; rewrite -(size_others lt_i) -[n in table _ _ _ _ n]size_i.
apply: (@table_is_bound _ (rem i (all_items M)) (column M i));
  rewrite ?size_i ?subn_gt0 ?rem_uniq ?iota_uniq ?size_others ?subnK ?prednK //.
move=> test B sub_B; apply: leq_trans (few _ _ _ lt_i sub_B) (nth_sharing_counts _ q_gt0 _).
by rewrite -size_i (size_subseq sub_B).
Qed.

End Regular.

(** * The sharper closed form *)

Definition sigma theta (d : nat) := 1 - (1 - theta) ^ d.

Lemma sigma_range theta d : 0 <= theta <= 1 -> 0 <= sigma theta d <= 1.
Proof.
move=> range; have := @pow_decr (1 - theta) 0 d; have := pow_le (1 - theta) d.
by rewrite /sigma /= => + /(_ _ isT); lra.
Qed.

Theorem sharply_spread M q (d : nat) theta : shares_few M q -> (d <= items M)%N ->
  0 <= theta <= 1 -> (forall s, ((items M).-1 %/ q ^ s.+1)%N <= (items M - d)%N * theta ^ s.+1) ->
  is_spread M d (sigma theta d).
Proof.
move=> few le_dN range rare i B lt_i sub_B; set others := rem i _.
have bound j : is_bound (holds M) others (column M i) (items M - d) (fun u => u == 0%N) j
                        (fun u => sigma theta j ^ u).
  elim: j => [|j IH]; first by apply: is_bound0 => -[|u] _; rewrite /sigma /=; lra.
  apply: (is_bound_step _ IH) => [|pool U sub_pool sub_U large]; first exact/rem_uniq/iota_uniq.
  have := sigma_range j range.
  rewrite (_ : sigma _ j.+1 = sigma theta j + (1 - sigma theta j) * theta).
    move: (sigma _ _) => s s_range; apply: Rle_trans (sum_prod_le (hit := holds M) _ _ _); try lra.
      apply: Rsum_le => y _; rewrite pow_count; apply: Rprod_le => test /=.
      by case: holds => /=; lra.
    case=> [_ | test C sub_C]; first by rewrite count_predT /=; lra.
    have := leq_trans (leq_count_subseq _ sub_pool) (few _ _ _ lt_i (subseq_trans sub_C sub_U)).
    move/INR_leq/Rle_trans; apply; apply: Rle_trans (rare _) _.
    by apply/Rmult_le_compat_r/INR_leq/(leq_trans (leq_addr _ _) large)/pow_le; lra.
  by rewrite /sigma /=; ring.
rewrite INR_count -(size_others lt_i); apply: Rle_trans (bound d others B _ sub_B _) => //.
  apply/Req_le/eq_bigr => S _; rewrite eqn0Ngt -has_count -all_predC; congr (INR (nat_of_bool _)).
  by apply: eq_all => test; rewrite /= negbK measure_clean.
by rewrite size_others // subnK // leqSpred.
Qed.

(** The conditions on theta. The first holds of some theta <= 1 whenever q (N - d) >= N - 1. *)
Definition is_hit_rate (N d q : nat) theta := theta <= 1 /\
  ((N - 1) / (q * (N - d)) <= theta \/ [/\ q %| N, (d <= q)%N & 1 / q <= theta]).

Lemma hit_rate_ratio (N d q : nat) theta : (0 < q)%N -> (0 < d < N)%N -> is_hit_rate N d q theta ->
  1 <= q * theta /\ forall m, (m < N)%N -> q %| m -> m <= (N - d) * (q * theta).
Proof.
move=> /INR_gt0 q_pos /andP[/INR_leq /= d_ge1 /INR_ltn lt_dN].
case=> _ [large | [dvd_N /INR_leq ? large]].
  have : N - 1 <= (N - d) * (q * theta).
    apply: Rle_trans (Rmult_le_compat_l _ _ _ _ (Rmult_le_compat_l _ _ _ _ large)); try lra.
    by apply: Req_le; field; lra.
  by split=> [|m /INR_leq]; rewrite ?S_INR; nra.
have ge1 : 1 <= q * theta by rewrite -(Rinv_r q); [nra | lra].
split=> // m lt_m dvd_m; have /INR_leq : (q <= N - m)%N by rewrite dvdn_leq ?subn_gt0 ?dvdn_sub.
by rewrite INR_sub; [nra | apply: ltnW].
Qed.

Theorem kautz_singleton_sharply_spread F k points (N d : nat) theta :
  is_evenly_spread F k points N -> (0 < d < N)%N -> is_hit_rate N d (q F) theta ->
  0 <= sigma theta d /\ is_spread (kautz_singleton F k points N) d (sigma theta d).
Proof.
move=> even d_range rate; have [ge1 multiples] := hit_rate_ratio (q_gt0 F) d_range rate.
have q_pos := INR_gt0 (q_gt0 F); have range : 0 <= theta <= 1 by case: rate; nra.
have /andP[_ /ltnW le_dN] := d_range; split; first by case: (sigma_range d range).
apply: (sharply_spread (kautz_singleton_shares_few even)) => // s; rewrite [items _]/= INR_sub //.
apply: (Rmult_le_reg_r (q F ^ s.+1)); first exact: pow_lt.
rewrite Rmult_assoc -Rpow_mult_distr (Rmult_comm theta) -INR_exp -INR_mul.
apply: Rle_trans (multiples _ _ _) _; last 1 first.
- apply: Rmult_le_compat_l; first by have := INR_leq le_dN; lra.
  by rewrite -[X in X <= _]pow_1; apply/Rle_pow/leP.
- by rewrite (leq_ltn_trans (leq_trunc_div _ _)) // prednK ?(code_items_gt0 even).
exact/dvdn_mull/dvdn_exp.
Qed.

Theorem sharper_closed_form_le F k points (N d : nat) theta :
  is_evenly_spread F k points N -> (0 < d < N)%N -> is_hit_rate N d (q F) theta ->
  cover_error (kautz_singleton F k points N) d <= (N - d) * sigma theta d ^ size points.
Proof.
move=> even d_range /(kautz_singleton_sharply_spread even d_range)[ge0 spread].
by apply: (cover_error_le (@kautz_singleton_regular F k points N)) => //=; lia.
Qed.

(** With theta = ln 2 / (d + ln 2), we have 1 / (1 - theta) = 1 + ln 2 / d <= 2^(1/d). *)
Lemma halving_rate (N d q : nat) (theta := ln 2 / (d + ln 2)) : (0 < d < N)%N ->
  (d / ln 2 + 1) * N / (N - d) <= q -> is_hit_rate N d q theta /\ sigma theta d <= 1 / 2.
Proof.
case/andP=> /INR_gt0 d_pos /INR_ltn lt_dN large; have ln2 := ln2_bounds.
have theta_pos : 0 < theta by apply: Rdiv_lt_0_compat; lra.
have theta_lt1 : theta <= 1 by apply: Rdiv_le; lra.
have enough : N <= q * (theta * (N - d)).
  apply: Rle_trans (Rmult_le_compat_r _ _ _ _ large); last nra.
  by apply: Req_le; rewrite /theta; field; lra.
have q_pos : 0 < q by case: (pos_INR q) enough => // <-; lra.
split; first by split=> //; left; apply: Rdiv_le; nra.
have step : 0 <= 1 + ln 2 / d <= exp (ln 2 / d).
  by split; [have := @Rdiv_ge0 (ln 2) d; lra | apply: exp_ineq1_le].
have := pow_incr _ _ d step; rewrite exp_pow (_ : d * _ = ln 2); last by field; lra.
rewrite exp_ln; last lra.
have : (1 - theta) ^ d * (1 + ln 2 / d) ^ d = 1.
  by rewrite -Rpow_mult_distr (_ : _ * _ = 1) ?pow1 // /theta; field; lra.
by have := pow_le (1 - theta) d; rewrite /sigma; nra.
Qed.
