(** The generated P_e, a fraction, is the model's real number. *)

From Coq Require Import ZArith QArith Qreals Reals Lra.
From mathcomp Require Import all_ssreflect ssrZ zify.
From KS Require Import Basics Subsets RealFacts Expectation Fractions Construction Decoders.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Close Scope Q_scope.

(** A decoder's answer: some items, or that it gave up. *)
Definition is_result (r : seq Z + type_GaveUp) (found : option (seq nat)) :=
  if found is Some D then r = inl (ints D) else exists g, r = inr g.

Section Probability.
Variables (P : type_Matrix) (M : matrix) (d : nat) (p : Q).
Hypotheses (same : is_table P M) (few : d <= items M) (p_range : (0 <= Q2R p <= 1)%R).
Local Notation sets := (defective_sets (items M) d).

Lemma error_probability_ok decode (D : pred nat -> option (seq nat)) :
  (forall Y y, is_outcome Y y -> decode Y = Some (omap ints (D y))) ->
  has_value (py_error_probability P (z d) p decode)
            (expectation M d (Q2R p) (fun S y => ~~ is_the_set (omap ints (D y)) (ints S))).
Proof.
move=> decodes; have [t N _] := same; set wrong := fun S y => _.
rewrite /py_error_probability /expectation t N defective_sets_ok comb_nat.
pose term f v := (Q2R p ^ f * (1 - Q2R p) ^ (tests M - f)%N *
  ((\sum_(S <- sets) INR (wrong S (measure M S v))) / 'C(items M, d)))%R.
pose row f := (\sum_(v <- subsets (iota 0 (tests M)) f) term f v)%R; cbv zeta.
apply: (@returns_bind _ _ _ _ (fun r => exists2 s, r = ints s &
  all (leq^~ (tests M)) s /\ (\sum_(f <- s) row f = \sum_(f <- iota 0 (tests M).+1) row f)%R)).
  case: Qle_boolP; rewrite Q2R_int => sign; apply: returns_Some; last first.
    exists (iota 0 (tests M).+1); first by rewrite z_succ range_nat.
    by split=> //; apply/allP=> f; rewrite mem_iota.
  have p0 : Q2R p = 0%R by lra.
  exists [:: 0] => //; split=> //; rewrite /= !big_cons big_nil big1_seq // => -[|f].
    by rewrite mem_iota.
  by rewrite /row => _; rewrite big1 // => v _; rewrite /term p0 /=; ring.
move=> _ [s -> [/allP small E]]; apply: (loop_sum row); last first.
  by move=> e; rewrite E Q2R_int Rplus_0_l => ?; apply: returns_Some.
move=> f a next /small le_f go; rewrite range_nat combinations_map /=.
apply: (loop_sum (term f)) go => v b next' _ go.
rewrite (each_one (fun S => ~~ is_the_set (omap ints (D (measure M S v))) (ints S))); last first.
  by move=> S /defective_setsP[_ /(measure_ok same v)[Y -> /decodes /= ->] _].
rewrite /= sum_bools z_sub //; raised f x xE; raised (tests M - f) y yE; division w wE.
  by apply: not_0_INR; have := bin_gt0 (items M) d; lia.
by apply: go; rewrite !realE xE yE wE INR_count.
Qed.

(** A decoder that tries every item in order. *)
Lemma scan_error_value decode (keep : pred nat -> pred nat)
    (D := fun y => filter (keep y) (all_items M)) :
  (forall Y y, is_outcome Y y -> decode Y (ints (all_items M)) = Some (ints (D y))) ->
  has_value (scan_error P d p decode) (error_probability M d (Q2R p) D).
Proof.
move=> decodes; have [_ N _] := same; rewrite /scan_error N range_nat.
apply: returns_weaken (@error_probability_ok _ (Some \o D) _) _ => [Y y /decodes-> // | _ ->].
apply: eq_expectation => S v /defective_setsP[sorted_S _ _] /=.
by rewrite set_eq_sorted // (sorted_filter ltn_trans) // iota_ltn_sorted.
Qed.

Lemma levelled_error_le decode (D : pred nat -> option (seq nat)) bound :
  (forall Y y, is_outcome Y y -> returns (decode Y) (is_result^~ (D y))) ->
  (expectation M d (Q2R p) (fun S y => D y != Some S) <= bound)%R ->
  at_most (levelled_error P d p decode) bound.
Proof.
move=> decodes small; apply: returns_weaken (@error_probability_ok _ D _) _ => [Y y | _ ->].
  by case/decodes=> r ->; case: (D y) => [found -> | [g ->]].
apply: Rle_trans small; apply: expectation_le => // S v _.
by case: eqP => [-> | _]; rewrite ?leq_b1 //= /set_eq andbb /set_le allss.
Qed.
End Probability.

Section Decoders.
Variables (P : type_Matrix) (M : matrix) (d : nat).
Hypotheses (same : is_table P M) (few : d <= items M).

Lemma cover_error_value : has_value (Statements.cover_error P d) (cover_error M d).
Proof.
rewrite /cover_error -Q2R_zero; apply: scan_error_value; rewrite // ?Q2R_zero; first lra.
by move=> Y y E; apply: cover_decode_ok => //; apply: all_are_items.
Qed.

Hypothesis no_repeats : forall i, uniq (column M i).

Lemma threshold_error_value p T : (0 <= Q2R p <= 1)%R -> has_value (threshold_error P d p T)
  (error_probability M d (Q2R p) (threshold_decode M T (all_items M))).
Proof.
move=> p_range; apply: scan_error_value => // Y y E.
by apply: threshold_decode_ok => //; apply: all_are_items.
Qed.

Lemma noisy_error_value p : (0 < Q2R p < 1 / 2)%R ->
  has_value (Statements.noisy_error P d p) (noisy_error M d (Q2R p)).
Proof.
move=> p_range; apply: returns_bind (paper_tau_ok p_range.1) _ => tau E; rewrite /noisy_error -E.
apply: scan_error_value => // [|Y y ?]; first lra.
by apply: noisy_decode_ok => //; apply: all_are_items.
Qed.
End Decoders.
