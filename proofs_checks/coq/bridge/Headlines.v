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

Theorem shape_holds : shape.
Proof.
move=> P ? k points N /design_of_code[F [M [-> <- _ same]]]; apply: returns_Some; split.
  by apply: matrix_has_size same (Rle_refl _) _ => i test _; apply: column_lt.
case: same => _ _ columns i _; rewrite columns; cbn [omap obind oapp].
by rewrite set_len_ints ?size_column ?column_uniq.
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

Theorem cover_decoder_is_correct_holds : Statements.cover_decoder_is_correct.
Proof.
move=> P ? d t /table_of_size[M <- same] decoded.
have S_items S : subseq S (all_items M) -> {in S, forall i, i < items M}.
  by move=> /mem_subseq sub i /sub/all_are_items.
pose found S := cover_decode M (all_items M) (measure M S [::]).
have decodedE S : subseq S (all_items M) -> decoded S = Some (ints (found S)).
  rewrite /decoded => /S_items/(measure_ok_default same)[Y -> E].
  by rewrite /= range_nat (cover_decode_ok same E (@all_are_items M)).
have [members exact] := cover_decoder_is_correct_holds M d; split=> [S sub|].
  rewrite decodedE // range_nat; apply: returns_Some => i.
  have memberE j : j < items M ->
      z j \in ints (found S) <-> z j \in ints S \/ py_covers P (ints S) (z j) = Some true.
    move=> lt; rewrite !mem_ints members // (covers_ok same (S_items _ sub) lt).
    by split=> [/orP[] -> | [-> | [->]]]; rewrite ?orbT; auto.
  split=> [/[dup] /mapP[j] | [/mapP[j /all_are_items/memberE + ->]]]; last by move=> ->.
  rewrite mem_filter => /andP[_ j_in] -> /(memberE _ (all_are_items j_in)) ?.
  by split; first rewrite mem_ints.
have rightE S : subseq S (all_items M) -> returns (decoded S) (set_eq^~ (ints S)) <-> found S = S.
  move=> sub; have ascending := iota_ltn_sorted 0 (items M).
  have E := set_eq_sorted (sorted_filter ltn_trans _ ascending)
                          (subseq_sorted ltn_trans sub ascending).
  rewrite decodedE //.
  by split=> [[_ [<-]] | /eqP right]; [| apply: returns_Some]; rewrite E // => /eqP.
rewrite (is_disjunct_ok same); apply: returns_Some; apply: (iff_trans exact).
split=> [right S sub le | right e S le].
  by apply/(rightE _ sub)/(right (size S)); rewrite // mem_subsets sub /=.
by rewrite mem_subsets => /andP[sub /eqP size_S]; apply/(rightE _ sub)/right; rewrite ?size_S.
Qed.

Theorem almost_disjunctness_holds : almost_disjunctness.
Proof.
move=> P ? d t epsilon /table_of_size[M <- same] few.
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
split=> //; have few := few_defectives code large.
have [? power] := theorem2_holds delta code large p_range.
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
split; last exact: small.
by apply: matrix_has_size same_M few_tests _ => i test _; apply: column_lt.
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
split; first exact: rho_le (q_gt0 F) lt.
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
