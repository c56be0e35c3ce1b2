(** B(j) of docs/analysis.md: for N = a q^(k-1), the number of items that share none of j given
    tests with a given item, whichever item and tests those are.

    Of the other items, a q^(k-1-s) - 1 share s < k given tests with it, and none share more. That
    count lies on the line between those for a = 1 and a = q, which are the full codes of dimension
    k - 1 and k. Inclusion and exclusion is linear, so B(j) lies likewise between A(k-1, j) and
    A(k, j). *)

From Coq Require Import Reals.
From mathcomp Require Import all_ssreflect ssrint zify.
From KS Require Import Model Code RealFacts InclusionExclusion Roots.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(** A(k, j) is a count, so [absz] does not change it. *)
Lemma INR_rootless F k A : are_points F A -> INR (absz (rootless (q F) k (size A)))
  = (\sum_(s <- iota 0 (size A).+1) (-1) ^ s * 'C(size A, s) * (q F ^ (k - s) - 1)%N)%R.
Proof.
by move=> points_A; rewrite -rootless_real -(count_rootless points_A (expq_gt0 F k)) INR_IZR_INZ.
Qed.

Section Strangers.
Variables (F : field) (k : nat) (points : seq (option nat)) (a i : nat).
Local Notation q := (q F).
Local Notation N := (a * q ^ k.-1).
Local Notation M := (kautz_singleton F k points N).
Local Notation others := (rem i (iota 0 N)).
Hypotheses (evenly_spread : is_evenly_spread F k points N) (lt_iN : i < N).

Let k_gt0 : 0 < k. Proof. by case: evenly_spread => -[_ _ /andP[]]. Qed.
Let le_N : N <= q ^ k. Proof. by case: evenly_spread => -[_ _ _ /andP[]]. Qed.
Let a_range : 0 < a <= q.
Proof.
rewrite -(leq_pmul2r (expq_gt0 F k.-1) (n1 := a)) -expnS prednK // le_N andbT.
by case: (a) lt_iN.
Qed.

(** How many other items agree with i at s given points. *)
Definition agreeing s := if s < k then a * q ^ (k.-1 - s) - 1 else 0.

Lemma count_agreeing A : uniq A -> {subset A <= points} ->
  count (fun j => all (agree F k i j) A) others = agreeing (size A).
Proof.
move=> uniq_A sub_A; have [code full] := evenly_spread.
have points_A := are_points_sub (code_points code) uniq_A sub_A.
rewrite /agreeing; case: ltnP => [few|many]; last first.
  apply/eqP; rewrite -leqn0 (leq_trans (count_agree_others points_A _ _)) ?lt_iN //.
    by move/sub_A/full.
  by rewrite divn_small // (leq_trans _ (leq_pexp2l (q_gt0 F) many)) // (ltn_predK lt_iN).
rewrite count_agree_rem // subn1; congr _.-1.
have [/sub_A/full def_N|] := boolP (INFINITY \in A).
  have /eqP def_a : a == q by rewrite -(eqn_pmul2r (expq_gt0 F k.-1)) def_N -expnS prednK.
  by rewrite def_N count_agree -?def_N // def_a -expnS -subSn ?prednK // -ltnS prednK.
case/(finite_points points_A) => xs [def_A uniq_xs labels]; rewrite def_A size_map in few *.
rewrite -[RHS](count_agree_blocks uniq_xs labels (ltnW few) i 0) -mulnA -expnD subnK //.
by rewrite -ltnS prednK.
Qed.

Lemma agreeing_between s :
  agreeing s * (q - 1) = (q - a) * (q ^ (k.-1 - s) - 1) + (a - 1) * (q ^ (k - s) - 1).
Proof.
rewrite /agreeing; case: ltnP => [few|many]; last first.
  by rewrite (eqP many) (eqP (leq_trans (leq_pred k) many)) !muln0.
have -> : k - s = (k.-1 - s).+1 by lia.
rewrite expnS -(prednK (expq_gt0 F (k.-1 - s))); move: (q ^ _).-1 => x.
by case/andP: a_range => + /subnKC <-; case: (a) (q - a) => // b c _; clear; lia.
Qed.

Lemma count_disagreeing A : uniq A -> {subset A <= points} ->
  count (fun j => ~~ has (agree F k i j) A) others = strangers q k a (size A).
Proof.
move=> uniq_A sub_A; have points_A := are_points_sub (code_points evenly_spread.1) uniq_A sub_A.
rewrite /strangers -[LHS](@mulnK _ (q - 1)) ?subn_gt0 ?q_gt1 //; congr (_ %/ _).
apply: INR_eq; rewrite INR_add !INR_mul !(INR_rootless _ points_A) (count_none count_agreeing) //.
rewrite big_distrl !big_distrr -big_split; apply: eq_bigr => s _ /=.
by rewrite Rmult_assoc -INR_mul agreeing_between INR_add !INR_mul; ring.
Qed.

Theorem count_strangers B : uniq B -> {subset B <= column M i} ->
  count (fun j => ~~ has (mem (column M j)) B) others = strangers q k a (size B).
Proof.
move=> uniq_B sub_B; have [uniq_points _ _ _] := evenly_spread.1.
have /(perm_map (point_of F points)) reorder : perm_eq B (filter (mem B) (column M i)).
  apply: uniq_perm; rewrite ?filter_uniq ?column_uniq // => test.
  by rewrite mem_filter andb_idr // => /sub_B.
have := map_subseq (point_of F points) (filter_subseq (mem B) (column M i)).
rewrite points_of_column => sub_points; rewrite -(size_map (point_of F points)) -count_disagreeing.
- apply: eq_count => j; rewrite has_map; congr (~~ _).
  by apply: eq_in_has => test /sub_B/(shared_test j).
- by rewrite (perm_uniq reorder) (subseq_uniq sub_points).
- by move=> alpha; rewrite (perm_mem reorder) => /(mem_subseq sub_points).
Qed.

End Strangers.
