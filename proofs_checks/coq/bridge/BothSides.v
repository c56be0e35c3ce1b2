(** The sharper closed form and the lower bound, of the generated functions. *)

From Coq Require Import ZArith QArith Qreals Reals Lra.
From mathcomp Require Import all_ssreflect ssrZ zify.
From KS Require Import Basics Subsets Code RealFacts Expectation ErrorBound ClosedForm.
From KS Require Import PaperTheorems OrderOptimal SharpError LowerBound.
From KS Require Import Fractions Construction Galois Moduli Probability Headlines.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Close Scope Q_scope.
Local Open Scope R_scope.

(** * From above *)

Theorem sharper_closed_form_holds : sharper_closed_form.
Proof.
move=> P ? k points N d theta /design_of_code[F [M [-> <- code same]]] full d_range le1 large.
have /andP[_ /ltnW few] := d_range; apply: returns_weaken (cover_error_value same few) _ => e ->.
exact: sharper_closed_form_le.
Qed.

Theorem sharp_constant_holds : sharp_constant.
Proof.
move=> P ? N d delta eta x /field_of_modulus[F <- same] d_range delta_ge0 enough_points.
case=> /(halving_rate d_range)[rate halves] small.
have [N_ge2 few] : (2 <= N /\ d <= N)%N by lia.
have /log2_ge1 log_ge1 : 2 <= N by apply: INR_leq N_ge2.
have x_ge : log2 N <= x by rewrite /x -[Statements.log2]/log2; nra.
have [|n_ge n_lt] := @ceil_bounds x; first lra.
have even : is_evenly_spread F (dimension (q F) N) (default_points (ceil x)) N.
  by apply: dimension_code; [rewrite N_ge2 log2_le ?(ltnW N_ge2) // | apply: ceil_le]; lra.
apply: (scan_meets_model same _ even.1) => [||M same_M]; first lra.
  rewrite /= size_default_points INR_mul.
  by have := Rmult_le_compat _ _ _ _ (pos_INR _) (pos_INR _) (Rlt_le _ _ n_lt) small; lra.
apply: returns_weaken (cover_error_value same_M few) _ => e ->.
have [ge0 spread] := kautz_singleton_sharply_spread even d_range rate.
apply: Rle_trans (half_pow_le_power (ltnW N_ge2) n_ge).
rewrite -[in X in _ <= X](size_default_points (ceil x)).
exact: (cover_error_le_half (@kautz_singleton_regular _ _ _ _) spread ge0 few (ltnW N_ge2)).
Qed.

(** * From below *)

Section Guess.
Variables (P : type_Matrix) (M : matrix) (d : nat) (p : Q) (guess : seq bool -> option (seq nat)).
Hypotheses (same : is_table P M) (few : (d <= items M)%N) (p_range : 0 <= Q2R p <= 1).

Definition is_right y S := is_the_set (omap ints (guess y)) (ints S).

Lemma guess_error_value : has_value (guess_error P d p guess)
  (expectation M d (Q2R p) (fun S Y => ~~ is_right (results (tests M) Y) S)).
Proof.
apply: (error_probability_ok same few p_range (D := guess \o results (tests M))) => Y y E.
by have [-> _ _] := same; rewrite range_nat -map_comp (eq_map E).
Qed.

Lemma one_answer y : (count (is_right y) (defective_sets (items M) d) <= 1)%N.
Proof.
have [/hasP[S S_in right] | ] := boolP (has (is_right y) (defective_sets (items M) d)); last first.
  by rewrite has_count; lia.
rewrite -size_filter (@uniq_leq_size _ _ [:: S]) ?filter_uniq ?subsets_uniq ?iota_uniq // => S'.
have /defective_setsP[sorted_S _ _] := S_in.
rewrite mem_filter inE => /andP[+ /defective_setsP[sorted_S' _ _]]; rewrite -set_eq_sorted //.
move: right; rewrite /is_right; case: guess => //= G.
move=> /andP[/allP a /allP b] /andP[/allP a' /allP b'].
by apply/andP; split; apply/allP=> i; [move/b'/a | move/b/a'].
Qed.

End Guess.

Theorem lower_bound_holds : lower_bound.
Proof.
move=> P ? d t r p guess /table_of_size[M <- same] + d_range + p_range.
have [-> _ _] := same; move=> /z_inj<- le_r; have /andP[_ few] := d_range.
have p_le1 : 0 <= Q2R p <= 1 by lra.
apply: returns_weaken (guess_error_value guess same few p_le1) _ => e; rewrite errorE // => eE.
have most := success_le few (one_answer guess few) p_range.
split=> [|e_lt1]; first by have := most r le_r; lra.
by apply: (tests_needed d_range p_le1 e_lt1); have := most 0%N isT; rewrite big_nil subn0 /=; lra.
Qed.

(** * Both *)

Lemma field_between c : (0 < c)%N ->
  exists P F, [/\ is_field P (q F), is_arithmetic P F & (c <= q F <= 2 * c)%N].
Proof.
move=> c_gt0; have [_ /(_ (trunc_log 2 c).+1 isT)[P field] _] := @fields_exist_holds 2%N isT.
have [F order same] := field_of_modulus field; exists P, F; rewrite order; split=> //.
by rewrite ltnW ?trunc_log_ltn //= expnS leq_mul2l trunc_logP.
Qed.

(** A threshold decoder reads only the t results. *)
Lemma threshold_guess P M n (d threshold : nat) p : is_matrix P M -> is_regular M n ->
  (d <= items M)%N -> 0 <= Q2R p <= 1 -> exists guess, has_value (guess_error P d p guess)
    (error_probability M d (Q2R p) (threshold_decode M threshold (all_items M))).
Proof.
move=> same regular few p_range.
exists (fun y => Some (threshold_decode M threshold (all_items M) (nth false y))).
apply: returns_weaken (guess_error_value _ same few p_range) _ => _ ->.
apply: eq_expectation => S v /defective_setsP[sorted_S _ _].
rewrite /is_right /= set_eq_sorted ?(sorted_filter ltn_trans) ?iota_ltn_sorted //.
congr (nat_of_bool (_ != S)); apply: eq_in_filter => i; rewrite mem_iota => /regular[_ _ in_range].
by congr (_ <= _)%N; apply: eq_in_count => test /in_range; apply: nth_mkseq.
Qed.

(** The two headlines at delta = 1, as one. *)
Lemma enough_tests (N d : nat) p (K := 2 / (1 / 2 - p) ^ 2) :
  (2 <= N)%N -> (0 < d <= N)%N -> 0 <= p < 1 / 2 -> K / 8 * log2 N <= d ->
  exists P F k points threshold, let M := kautz_singleton F k points N in
    [/\ is_field P (q F) /\ is_arithmetic P F, is_code F k points N, tests M <= 10 * K * d * log2 N
      & error_probability M d p (threshold_decode M threshold (all_items M)) <= Rpower N (- (1))].
Proof.
move=> N_ge2 /andP[d_gt0 few] [[p_gt0 | p0] p_lt] many.
  have [|P [F [field same]]] := @field_between (5 * d); first lia.
  rewrite mulnA => size_F.
  have [code] :=
    OrderOptimal.order_optimal_with_noise_holds size_F N_ge2 few (conj p_gt0 p_lt) Rlt_0_1 many.
  rewrite (noisy_error_threshold _ (@kautz_singleton_regular _ _ _ _)) => ? small.
  by exists P, F; do 3!eexists; split; last exact: small.
have K8 : K = 8 by rewrite /K -p0; field.
have /log2_ge1 log_ge1 : 2 <= N by apply: INR_leq N_ge2.
have [|P [F [field same]]] := @field_between (4 * d); first lia.
rewrite mulnA -p0 K8 in many * => size_F.
have [|code] := OrderOptimal.order_optimal_holds size_F N_ge2 few Rlt_0_1; first lra.
rewrite (cover_error_threshold _ (@kautz_singleton_regular _ _ _ _)) => few_tests small.
exists P, F; do 3!eexists; (split; last exact: small) => //.
by apply: Rle_trans few_tests _; nra.
Qed.

Theorem order_from_both_sides_holds : order_from_both_sides.
Proof.
move=> N d p alpha K meets N_ge2 p_range alpha_lt1 [many sparse].
change Statements.log2 with log2 in *.
have N_ge : 2 <= N by apply: INR_leq N_ge2.
have log_ge1 := log2_ge1 N_ge; have ln2 := ln2_bounds.
have d_pos : 0 < d by have := @Rdiv_lt_0_compat 2 ((1 / 2 - Q2R p) ^ 2); rewrite -/K; nra.
have few : (d <= N)%N.
  by apply: leq_INR; rewrite -(Rpower_1 N); [apply: Rle_trans sparse (Rle_Rpower _ _ _ _ _)|]; lra.
have d_range : (0 < d <= N)%N by rewrite few andbT; apply/ltP/INR_lt.
split=> [|M most [items_M [guess [e value small]]]].
  have [P [F [k [points [T [[field arithmetic] [? finite k_range ?] few_tests small]]]]]] :=
    enough_tests N_ge2 d_range p_range many.
  exists P, (q F), k, points; split=> //; have /andP[k_gt0 _] := k_range.
  apply: returns_weaken (kautz_singleton_ok arithmetic N k_gt0 finite) _ => M same.
  split; first by apply: matrix_has_size same few_tests _ => i test _; apply: column_lt.
  have [|guess value] := @threshold_guess _ _ _ d T p same (@kautz_singleton_regular _ _ _ _) few.
    lra.
  exists guess; apply: returns_weaken value _ => e ->; apply: Rle_trans small _.
  by rewrite Rpower_Ropp Rpower_1; lra.
have [table _ [tE _ _]] := table_of_size items_M; move: (tests table) tE => t tE.
have [NE [ge0 le_most] columns] := items_M; apply: Rle_trans le_most.
have size_M : has_size M N t by split; rewrite // -IZR_nat -tE; split=> //; apply: Rle_refl.
have [|e' ] := @lower_bound_holds M N d t 0%N p guess size_M tE d_range isT; first lra.
rewrite value tE IZR_nat => -[<-] [_ needed]; apply: Rle_trans (needed _); last lra.
have : log2 (/ 2) <= log2 (1 - Q2R e) by apply: log2_mono; lra.
have := log2_mono (conj d_pos sparse); rewrite /Statements.log2 /log2 ln_Rpower.
rewrite [ln (N / d)]ln_mult ?ln_Rinv; try apply: Rinv_0_lt_compat; try lra.
by rewrite (_ : - ln 2 / ln 2 = -1); [nra | field; lra].
Qed.
