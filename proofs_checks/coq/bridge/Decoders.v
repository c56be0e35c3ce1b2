(** The generated outcomes, decoders and disjunctness are the model's, for any matrix. *)

From Coq Require Import ZArith QArith Qreals Reals Lra.
From mathcomp Require Import all_ssreflect ssrZ zify.
From KS Require Import Basics Subsets Fractions Construction.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Close Scope Q_scope.

Lemma defective_sets_ok N d : py_defective_sets (z N) (z d) = Some (map ints (defective_sets N d)).
Proof. by rewrite /py_defective_sets range_nat combinations_map /= each_total map_id. Qed.

Lemma noisy_threshold_ok w p tau :
  py_noisy_threshold (z w) p tau = Some (z (noisy_threshold w (Q2R p) (Q2R tau))).
Proof. by rewrite /py_noisy_threshold ceil_fraction !realE. Qed.

Lemma paper_tau_ok p : (0 < Q2R p)%R -> has_value (py_paper_tau p) (paper_tau (Q2R p)).
Proof.
move=> gt0; rewrite /py_paper_tau; division half halfE; first lra.
by division tau tauE; [lra | apply: returns_Some; rewrite tauE halfE].
Qed.

Lemma all_are_items M : {in all_items M, forall i, i < items M}.
Proof. by move=> i; rewrite mem_iota. Qed.

Section Decoders.
Variables (P : type_Matrix) (M : matrix).
Hypothesis same : is_table P M.
Local Notation are_items S := {in S, forall i, i < items M}.
Let same_N : py_Matrix_N P = z (items M). Proof. by case: same. Qed.
Let same_column i : i < items M -> py_Matrix_column P (z i) = Some (ints (column M i)).
Proof. by case: same => _ _; apply. Qed.

Lemma measure_ok (S v : seq nat) : are_items S ->
  returns (py_measure P (ints S) (ints v)) (is_outcome^~ (measure M S v)).
Proof.
move=> S_items; rewrite /py_measure (each_many (fun i => ints (column M i))); last first.
  by move=> i /S_items/same_column->; rewrite /= each_total map_id.
apply: returns_Some => test; rewrite /set_xor mem_cat !mem_filter mem_ints /measure.
rewrite (_ : z test \in flatten _ = has (fun i => test \in column M i) S).
  by case: has; case: (_ \in v).
by elim: (S) => //= i r <-; rewrite mem_cat mem_ints.
Qed.

Lemma measure_ok_default (S : seq nat) : are_items S ->
  returns (py_measure P (ints S) default_measure_v) (is_outcome^~ (measure M S [::])).
Proof. exact: (@measure_ok S [::]). Qed.

Lemma covers_ok (S : seq nat) i : are_items S -> i < items M ->
  py_covers P (ints S) (z i) = Some (covers M S i).
Proof.
move=> S_items lt; rewrite /py_covers same_column //; have [Y -> E] := measure_ok_default S_items.
by rewrite /= (set_le_outcome _ E).
Qed.

Lemma covers_another_ok d S : S \in defective_sets (items M) d ->
  py_covers_another P (ints S) = Some (covers_another M S).
Proof.
case/defective_setsP=> _ S_items _.
rewrite /py_covers_another same_N range_nat (each_if [predC S] (covers M S)) /= => [|i].
  by rewrite /covers_another /all_items; congr Some; elim: iota => //= i s <-; case: (i \in S).
by rewrite mem_iota => lt; rewrite mem_ints covers_ok //; case: (i \in S).
Qed.

Lemma is_disjunct_ok d : py_is_disjunct P (z d) = Some (is_disjunct M d).
Proof.
rewrite /py_is_disjunct z_succ range_nat.
rewrite (each_many (fun e => map (covers_another M) (defective_sets (items M) e))) => [|e _].
  by rewrite /is_disjunct; congr Some; elim: iota => //= e s <-; rewrite has_cat has_map negb_or.
rewrite same_N defective_sets_ok /= (each_one (covers_another M)) // => S.
by move/covers_another_ok->.
Qed.

Lemma covering_fraction_ok d : d <= items M -> has_value (py_covering_fraction P (z d))
  (count (covers_another M) (defective_sets (items M) d) / 'C(items M, d)).
Proof.
move=> few; rewrite /py_covering_fraction same_N defective_sets_ok comb_nat /=.
rewrite (each_one (covers_another M)) /= ?sum_bools => [|S /covers_another_ok-> //].
division share E; last exact: returns_Some.
by apply: not_0_INR; have := bin_gt0 (items M) d; lia.
Qed.

Lemma is_almost_disjunct_ok d epsilon : d <= items M ->
  returns (py_is_almost_disjunct P (z d) epsilon) (fun it => it <->
    (count (covers_another M) (defective_sets (items M) d) / 'C(items M, d) <= Q2R epsilon)%R).
Proof.
move=> /covering_fraction_ok[share E <-]; rewrite /py_is_almost_disjunct E.
by apply: returns_Some; split=> /Qle_boolP.
Qed.

Variables (Y : seq Z) (y : pred nat).
Hypothesis same_outcome : is_outcome Y y.

Lemma cover_decode_ok (candidates : seq nat) : are_items candidates ->
  py_cover_decode P Y (ints candidates) = Some (ints (cover_decode M candidates y)).
Proof.
move=> known; rewrite /py_cover_decode (each_if (fun i => all y (column M i)) z) // => i /known lt.
by rewrite same_column //= (set_le_outcome _ same_outcome); case: all.
Qed.

Hypothesis no_repeats : forall i, uniq (column M i).

Lemma threshold_decode_ok T (candidates : seq nat) : are_items candidates ->
  py_threshold_decode P Y (z T) (ints candidates) = Some (ints (threshold_decode M T candidates y)).
Proof.
move=> known; rewrite /py_threshold_decode (each_if (fun i => T <= count y (column M i)) z) // => i.
by move/known/same_column->; rewrite /= (set_count same_outcome) // z_leb; case: ifP.
Qed.

Lemma noisy_decode_ok p tau (candidates : seq nat) : are_items candidates ->
  py_noisy_decode P Y p tau (ints candidates)
  = Some (ints (noisy_decode M (Q2R p) (Q2R tau) candidates y)).
Proof.
move=> known; rewrite /py_noisy_decode /noisy_decode; set keep := fun i : nat => _.
rewrite (each_if keep z) // => i /known/same_column->; cbn [bind].
by rewrite set_len_ints // noisy_threshold_ok /= (set_count same_outcome) // z_leb /keep; case: ifP.
Qed.
End Decoders.
