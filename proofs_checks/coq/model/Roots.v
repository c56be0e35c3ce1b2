(** The roots of polynomials: Lemma 1 (Hartman and Raz) and Claim 1 of Appendix A.

    A root of an item's polynomial is a point at which it agrees with item 0. So q^(k-s) - 1
    nonzero polynomials vanish at s given points, whichever points those are.

    Lemma 1 sums this over the sets of l points. For Claim 1, inclusion and exclusion shows that
    [rootless q k j] polynomials have no root at j given points, so that C(rootless q k j, d)
    products have none. Applied once more, it counts the products whose roots are a given set, by a
    formula in which only the size of the set appears. *)

From Coq Require Import Reals.
From mathcomp Require Import all_ssreflect ssralg poly ssrint zify ssrZ.
From KS Require Import Model Subsets Code RealFacts InclusionExclusion.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(** A set avoids the events in A exactly if each of its members does. *)
Lemma count_subsets_avoiding (Event : Type) (h : nat -> pred Event) A s d :
  count (fun S => all (fun e => ~~ has (h^~ e) S) A) (subsets s d)
  = 'C(count (fun j => ~~ has (h j) A) s, d).
Proof.
rewrite -count_subsets_all; apply: eq_count => S.
under eq_all do rewrite -all_predC; under [RHS]eq_all do rewrite -all_predC.
exact: allrelC.
Qed.

(** [rootless] is a sum of integers, and this is the same sum of reals. *)
Lemma rootless_real q k j : IZR (Z_of_int (rootless q k j))
  = (\sum_(s <- iota 0 j.+1) (-1) ^ s * 'C(j, s) * (q ^ (k - s) - 1)%N)%R.
Proof.
apply: (big_ind2 (fun z x => IZR (Z_of_int z) = x)) => // [z x w y <- <-|s _].
  by rewrite -plus_IZR; congr IZR; lia.
rewrite Rmult_assoc -INR_mul; move: ('C(j, s) * _) => c; elim: s => [|s IHs].
  by rewrite GRing.mul1r -INR_IZR_INZ Rmult_1_l.
rewrite GRing.exprS -GRing.mulrA Rmult_assoc -IHs -mult_IZR; congr IZR.
by move: (_ ^+ s * _)%F => z; lia.
Qed.

(** A(k, j) counts the other items that agree with a given one at none of j points. *)
Lemma count_rootless F k i A : are_points F A -> i < q F ^ k ->
  Posz (count (fun j => ~~ has (agree F k i j) A) (rem i (iota 0 (q F ^ k))))
  = rootless (q F) k (size A).
Proof.
move=> points_A lt_i; have /andP[uniq_A _] := points_A.
apply/(can_inj Z_of_intK)/eq_IZR; rewrite rootless_real -INR_IZR_INZ.
apply: (count_none (events := A) (G := fun s => q F ^ (k - s) - 1)) => // B uniq_B sub_BA.
by rewrite count_agree_rem // count_agree ?subn1 // (are_points_sub points_A).
Qed.

Section Roots.
Variables (F : field) (k : nat).
Hypothesis zero_label : element F 0 = 0%F.
Local Notation q := (q F).
Local Notation labels := (iota 0 q).

Lemma nonzeroE : nonzero F k = rem 0 (iota 0 (q ^ k)).
Proof. by rewrite /nonzero subn1 -(prednK (expq_gt0 F k)). Qed.

Lemma mem_roots i x : x \in labels -> (x \in roots F k i) = agree F k 0 i (Some x).
Proof.
have message0 : message F k 0 = 0%F.
  by apply/polyP => l; rewrite coef_message coef0 div0n mod0n zero_label if_same.
move=> label_x; rewrite mem_filter label_x andbT /agree (symbol_finite _ _ 0) message0 horner0.
by rewrite -zero_label elementK // q_gt0.
Qed.

Lemma labels_are_points A : uniq A -> {subset A <= labels} -> are_points F (map Some A).
Proof.
move=> uniq_A sub_A; rewrite /are_points (map_inj_uniq Some_inj) uniq_A map_pK //.
by apply/allP => x /sub_A; rewrite mem_iota.
Qed.

Lemma count_vanishing A : uniq A -> {subset A <= labels} ->
  count (fun i => all (mem (roots F k i)) A) (nonzero F k) = q ^ (k - size A) - 1.
Proof.
move=> uniq_A sub_A; rewrite subn1 -(size_map Some A).
rewrite -(count_agree (labels_are_points uniq_A sub_A) (expq_gt0 F k)).
rewrite -count_agree_rem ?expq_gt0 // nonzeroE; apply: eq_count => i.
by rewrite all_map; apply: eq_in_all => x /sub_A/(mem_roots i).
Qed.

Lemma count_not_vanishing A : uniq A -> {subset A <= labels} ->
  count (fun i => ~~ has (mem (roots F k i)) A) (nonzero F k) = absz (rootless q k (size A)).
Proof.
move=> uniq_A sub_A; rewrite -(size_map Some A).
rewrite -(count_rootless (labels_are_points uniq_A sub_A) (expq_gt0 F k)) nonzeroE.
by apply: eq_count => i; rewrite has_map; congr (~~ _); apply: eq_in_has => x /sub_A/(mem_roots i).
Qed.

(** A polynomial with exactly l roots vanishes on one of the C(q, l) sets of l points. *)
Lemma count_with_roots l :
  count (fun i => size (roots F k i) == l) (nonzero F k) <= 'C(q, l) * (q ^ (k - l) - 1).
Proof.
have -> : 'C(q, l) * (q ^ (k - l) - 1)
    = \sum_(A <- subsets labels l) \sum_(i <- nonzero F k) all (mem (roots F k i)) A.
  rewrite -{1}(size_iota 0 q) -size_subsets -sum1_size big_distrl; apply: eq_big_seq => A /=.
  rewrite mem_subsets => /andP[sub_A /eqP <-]; rewrite mul1n sum_count count_vanishing //.
    exact: subseq_uniq sub_A (iota_uniq _ _).
  exact: mem_subseq.
rewrite exchange_big -sum_count; apply: leq_sum => i _; case: eqP => // size_roots.
rewrite sum_count -has_count; apply/hasP; exists (roots F k i); last exact/allP.
by rewrite mem_subsets filter_subseq size_roots /=.
Qed.

(** How many products of d distinct nonzero polynomials have exactly the roots A. *)
Lemma count_root_set d l A : A \in subsets labels l ->
  let roots_of_h S := [seq x <- labels | has (fun i => x \in roots F k i) S] in
  INR (count (fun S => roots_of_h S == A) (subsets (nonzero F k) d))
  = (\sum_(s <- iota 0 l.+1) (-1) ^ s * 'C(l, s) * 'C(absz (rootless q k (q - l + s)), d))%R.
Proof.
rewrite mem_subsets => /andP[sub_A /eqP <-] roots_of_h.
pose no_root S x := ~~ has (fun i => x \in roots F k i) S.
have moments : exchangeable (subsets (nonzero F k) d) labels
    (fun S x => no_root S x) (fun j => 'C(absz (rootless q k j), d)).
  apply: exchangeable_count => B uniq_B sub_B.
  by rewrite (count_subsets_avoiding (fun i => mem (roots F k i))) count_not_vanishing.
have := inclusion_exclusion moments (iota_uniq 0 q) sub_A; rewrite size_iota => <-.
rewrite INR_count; apply: eq_bigr => S _; rewrite INR_filter_eq ?iota_uniq //.
by apply: eq_bigr => x _; rewrite /no_root; case: has; case: (x \in A) => /=; ring.
Qed.

End Roots.

Lemma ffact_le_exp n m : n ^_ m <= n ^ m.
Proof. by elim: m => // m IHm; rewrite ffactnSr expnSr leq_mul ?leq_subr. Qed.

Theorem hartman_raz_holds : hartman_raz.
Proof.
move=> F k l zero_label.
apply: leq_trans (leq_mul (count_with_roots k.+1 zero_label l) (leqnn _)) _.
have [/eqP->|/ltnW le_lk] := leqP k.+1 l; first by rewrite muln0.
by rewrite mulnAC bin_ffact -{2}(subnKC le_lk) expnD leq_mul ?leq_subr ?ffact_le_exp.
Qed.

Theorem root_set_uniformity_holds : root_set_uniformity.
Proof.
move=> F k d l A B zero_label /= A_in B_in; apply: INR_eq.
by rewrite (count_root_set k zero_label d A_in) (count_root_set k zero_label d B_in).
Qed.
