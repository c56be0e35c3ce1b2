(** The statements about a Kautz-Singleton design, each from the model's of the same name. *)

From Coq Require Import ZArith QArith Qreals Reals Lra.
From mathcomp Require Import all_ssreflect ssrZ zify.
From KS Require Import Basics Subsets Code RealFacts Expectation Disjunctness ClosedForm.
From KS Require Import PaperTheorems OrderOptimal.
From KS Require Import Fractions Construction Galois Decoders Probability Bounds.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Close Scope Q_scope.

Lemma design_of_code P order k points N : Statements.is_code P order k points N -> exists F M,
  [/\ design P k points N = Some M, q F = order, is_code F k points N
    & is_matrix M (kautz_singleton F k points N)].
Proof.
case=> /field_of_modulus[F <- same] distinct finite k_range N_range.
have [|M E ?] := @kautz_singleton_ok _ _ same k points N _ finite; first lia.
by exists F, M.
Qed.

Theorem distance_holds : Statements.distance.
Proof.
move=> P ? k points N i j /design_of_code[F [M [-> _ code [_ _ columns]]]] lt_i lt_j ne.
cbn [bind]; rewrite !columns; apply: returns_Some.
rewrite (set_count (mem_ints _)) ?column_uniq // IZR_nat.
by apply/INR_ltn/(distance_holds code); rewrite // eq_sym.
Qed.

Theorem exact_disjunctness_holds : Statements.exact_disjunctness.
Proof.
move=> P ? k points N d /design_of_code[F [M [-> <- code same]]].
by rewrite /= (is_disjunct_ok same); apply/returns_Some/exact_disjunctness_holds.
Qed.

(** * Any matrix *)

Lemma matrix_of_items P N : has_items P N -> exists2 M, items M = N & is_matrix P M.
Proof. by case=> t [column same]; exists (Matrix t N column). Qed.

Theorem cover_decoder_is_correct_holds : Statements.cover_decoder_is_correct.
Proof.
move=> P ? d /matrix_of_items[M <- same] decoded.
have decodedE S : decoded S = Some (ints (cover_decode M (all_items M) (measure M S [::]))).
  rewrite /decoded; have [Y -> E] := measure_ok_default same S.
  by rewrite /= range_nat (cover_decode_ok same E).
have [members exact] := cover_decoder_is_correct_holds M d; split=> [S i lt|].
  by rewrite decodedE (covers_ok same); do 2!apply: returns_Some; rewrite mem_ints members.
rewrite (is_disjunct_ok same); apply: returns_Some; apply: (iff_trans exact).
split=> [right S sub le | right e S].
  by rewrite decodedE (right (size S)) // mem_subsets sub /=.
rewrite mem_subsets => le /andP[sub /eqP size_S]; have := right S sub; rewrite decodedE size_S.
by case/(_ le)=> /(inj_map z_inj).
Qed.

Theorem almost_disjunctness_holds : almost_disjunctness.
Proof.
move=> P ? d epsilon /matrix_of_items[M <- same] few.
apply: returns_weaken (is_almost_disjunct_ok same epsilon few) _ => it itE.
apply: (iff_trans itE).
have [e -> E] := cover_error_value same few; rewrite (_ : (_ / _)%R = Q2R e).
  by split=> [|[_ [<-]] //]; apply: (@returns_Some _ e (fun x => Q2R x <= _)%R).
rewrite E /cover_error /error_probability expectationE INR_count; congr (_ / _)%R.
by apply: eq_big_seq => S S_in; rewrite noise_mean0 (cover_decode_exact S_in) negbK.
Qed.

(** * Theorems 1 and 2, and the closed form *)

Theorem theorem1_holds : Statements.theorem1.
Proof.
move=> P order k points d delta; cbv zeta => /design_of_code[F [M [-> <- code same]]] large.
apply: returns_weaken (cover_error_value same (few_defectives code large)) _ => e ->.
exact: theorem1_holds.
Qed.

Theorem theorem2_holds : Statements.theorem2.
Proof.
move=> P order k points d p delta; cbv zeta => /design_of_code[F [M [-> <- code same]]].
move=> large p_range delta_gt0; apply: returns_weaken (theorem2_c2_ok p_range.2) _ => c2 ->.
have few := few_defectives code large; have [? power] := theorem2_holds delta code large p_range.
apply: returns_weaken (noisy_error_value same few (@column_uniq _ _ _ _) p_range) _ => e ->.
by split=> //; apply: power.
Qed.

Lemma scan_meets_model P F N x t delta error (k := dimension (q F) N)
    (M := kautz_singleton F k (default_points (ceil x)) N) :
  is_arithmetic P F -> (0 <= x)%R -> is_code F k (default_points (ceil x)) N -> (tests M <= t)%R ->
  (forall M', is_matrix M' M -> at_most (error M') (Rpower N (- delta))) ->
  scan_meets P (q F) N x t delta error.
Proof.
move=> same ge0 [_ finite _ _] few_tests small n /(ceil_unique ge0)<-;
  rewrite dimension_ok ?q_gt1 //=.
have := kautz_singleton_ok same N (leq_maxl 1 (up_log (q F) N)) finite.
rewrite range_nat {1}/default_points -!map_comp => /returns_weaken; apply=> M' same_M.
by split; [case: same_M => -> _ _; rewrite IZR_nat | apply: small].
Qed.

Theorem order_optimal_holds : Statements.order_optimal.
Proof.
move=> P ? N d delta x /field_of_modulus[F <- same] size_F N_ge2 few delta_gt0 many.
have /log2_ge1 log_ge1 : (2 <= N)%R by apply: INR_leq N_ge2.
have [|code few_tests small] := order_optimal_holds size_F N_ge2 few delta_gt0.
  by move: many; rewrite /x -[Statements.log2]/log2; lra.
apply: (scan_meets_model same _ code few_tests) => [|M same_M]; first nra.
by apply: returns_weaken (cover_error_value same_M few) _ => e ->.
Qed.

Theorem order_optimal_with_noise_holds : Statements.order_optimal_with_noise.
Proof.
move=> P ? N d p delta K /field_of_modulus[F <- same] size_F N_ge2 few p_range delta_gt0 many.
have /log2_ge1 log_ge1 : (2 <= N)%R by apply: INR_leq N_ge2.
have K_gt0 : (0 < K)%R by apply: Rdiv_lt_0_compat; nra.
have [code few_tests small] :=
  order_optimal_with_noise_holds size_F N_ge2 few p_range delta_gt0 many.
apply: (scan_meets_model same _ code few_tests) => [|M same_M]; first by rewrite -/K; nra.
by apply: returns_weaken (noisy_error_value same_M few (@column_uniq _ _ _ _) p_range) _ => e ->.
Qed.

Theorem closed_form_holds : Statements.closed_form.
Proof.
move=> P ? k points N d /design_of_code[F [M [-> <- code same]]] full lt.
apply: returns_weaken (rho_ok (q_gt0 F) _) _ => [|r ->]; first by rewrite lt orbT.
apply: returns_weaken (cover_error_value same (ltnW lt)) _ => e ->.
exact: closed_form_holds (conj code full) (ltnW lt).
Qed.

Theorem closed_form_with_noise_holds : Statements.closed_form_with_noise.
Proof.
move=> P ? k points N d T p /design_of_code[F [M [-> <- code same]]] full few p_range.
apply: returns_weaken (closed_form_bound_ok _ _ (q_gt0 F) few p_range) _ => bound ->.
apply: returns_weaken (threshold_error_value same few (@column_uniq _ _ _ _) _ _) _ => [|e ->].
  lra.
exact: closed_form_with_noise_holds (conj code full) few p_range.
Qed.
