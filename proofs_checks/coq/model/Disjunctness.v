(** The cover decoder without noise, and the distance and the disjunctness of the design.

    Two codewords agree at fewer than k points, so d columns cover at most d (k - 1) tests of
    another. Conversely, among all q^k codewords, some other one agrees with a given one at any
    k - 1 points, so d columns can cover any d (k - 1) of its tests. *)

From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model Subsets Code Expectation.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(** * Any matrix *)

Lemma is_disjunctP M d :
  reflect (forall e S, e <= d -> S \in defective_sets (items M) e -> ~~ covers_another M S)
          (is_disjunct M d).
Proof.
apply: (iffP allP) => [disjunct e S le_ed|disjunct e]; last first.
  by rewrite mem_iota => le_ed; apply/hasPn=> S; apply: disjunct.
by apply/hasPn/disjunct; rewrite mem_iota.
Qed.

Lemma cover_decode_exact M e S : S \in defective_sets (items M) e ->
  (cover_decode M (all_items M) (measure M S [::]) == S) = ~~ covers_another M S.
Proof.
move/filter_eq_defectives->; rewrite -all_predC; apply: eq_all => i /=; rewrite -/(covers M S i).
by have [/covers_member->|_] := boolP (i \in S); rewrite ?eqbF_neg.
Qed.

Theorem cover_decoder_is_correct_holds : cover_decoder_is_correct.
Proof.
move=> M d; split=> [S i lt_i|].
  by rewrite mem_filter mem_iota /= lt_i andbT (orb_idl (@covers_member M S i)).
split=> [/is_disjunctP disjunct|exact]; last apply/is_disjunctP; move=> e S le_ed S_in.
  by apply/eqP; rewrite (cover_decode_exact S_in) (disjunct e).
by rewrite -(cover_decode_exact S_in) (exact e).
Qed.

(** * The design *)

Section Design.
Variables (F : field) (k : nat) (points : seq (option nat)) (N : nat).
Hypothesis code : is_code F k points N.
Local Notation M := (kautz_singleton F k points N).

Let k_gt0 : 0 < k. Proof. by case: code => _ _ /andP[]. Qed.

Lemma in_code i : i < N -> i < q F ^ k.
Proof. by case: code => _ _ _ /andP[_ le_N] /leq_trans; apply. Qed.

(** Some other of the q^k columns holds s given tests of a column exactly if s < k. *)
Lemma has_other_sharing i B : i < N -> subseq B (column M i) ->
  has (fun j => all (fun test => test \in column M j) B) (rem i (iota 0 (q F ^ k))) = (size B < k).
Proof.
move=> /in_code lt_i sub_B; rewrite (eq_has (fun j => shared_tests j (mem_subseq sub_B))).
rewrite has_count count_agree_rem // count_agree //.
  by rewrite size_map ltn_predRL -{1}(expn0 (q F)) ltn_exp2l ?q_gt1 // subn_gt0.
apply: are_points_subseq (code_points code) _.
by rewrite -[X in subseq _ X](points_of_column F k points N i) map_subseq.
Qed.

Lemma few_shared_tests i j : i < N -> j < N -> i != j -> count (mem (column M i)) (column M j) < k.
Proof.
move=> /in_code lt_i lt_j neq_ij.
rewrite -size_filter -(has_other_sharing lt_j (filter_subseq _ _)).
apply/hasP; exists i; last exact: filter_all.
by rewrite mem_rem_uniq ?iota_uniq // inE /= neq_ij mem_iota.
Qed.

Lemma few_covered_tests i (S : seq nat) : i < N -> all (fun j => j < N) S -> i \notin S ->
  count (measure M S [::]) (column M i) <= size S * (k - 1).
Proof.
move=> lt_i; rewrite (eq_count (measure_clean M S)).
elim: S => [|j S IHS]; first by rewrite count_pred0.
rewrite inE eq_sym => /andP[lt_j lt_S] /norP[neq_ji i_out].
have shared : count (mem (column M j)) (column M i) <= k - 1.
  by rewrite -ltnS subn1 prednK // few_shared_tests.
by apply: leq_trans (leq_add shared (IHS lt_S i_out)); rewrite -count_predUI leq_addr.
Qed.

Theorem disjunct_of_length d : d * (k - 1) < size points -> is_disjunct M d.
Proof.
move=> long; apply/is_disjunctP=> e S le_ed /defective_setsP[_ /allP lt_S size_S].
apply/hasPn=> i; rewrite mem_iota => lt_i; apply/andP=> -[/(few_covered_tests lt_i lt_S) few].
rewrite /covers all_count size_column ltn_eqF // (leq_ltn_trans few) // size_S.
exact: leq_ltn_trans (leq_mul le_ed (leqnn _)) long.
Qed.

Hypothesis all_columns : N = q F ^ k.

(** Cover k - 1 tests at a time. The list S may repeat an item. *)
Lemma coverable d i B : i < N -> subseq B (column M i) -> size B <= d * (k - 1) ->
  exists S, [/\ size S = d, all (mem (rem i (iota 0 N))) S
              & all (fun test => has (fun j => test \in column M j) S) B].
Proof.
move=> lt_i; elim: d B => [[|//] _ _|d IHd B sub_B short]; first by exists [::].
have [||S [size_S others cover_rest]] := IHd (drop (k - 1) B).
- exact: subseq_trans (drop_subseq _ _) sub_B.
- by rewrite size_drop leq_subLR.
have /hasP[j j_other cover_first] : has (fun j =>
    all (fun test => test \in column M j) (take (k - 1) B)) (rem i (iota 0 (q F ^ k))).
  rewrite has_other_sharing ?(subseq_trans (take_subseq _ _)) // size_take -/(minn _ _).
  by rewrite gtn_min subn1 prednK ?leqnn.
exists (j :: S); split; [by rewrite /= size_S | by apply/andP; split; rewrite // inE all_columns |].
rewrite -(cat_take_drop (k - 1) B) all_cat; apply/andP; split.
  by apply: sub_all cover_first => test held; apply/orP; left.
by apply: sub_all cover_rest => test held; apply/orP; right.
Qed.

Theorem length_of_disjunct d : is_disjunct M d -> d * (k - 1) < size points.
Proof.
have N_gt0 : 0 < N by rewrite all_columns expq_gt0.
move/is_disjunctP=> disjunct; rewrite ltnNge -(size_column F k points N 0).
apply/negP=> /(coverable N_gt0 (subseq_refl _))[S [size_S /allP others cover]].
pose S' := [seq j <- iota 0 N | j \in S].
have small : size S' <= d.
  rewrite -size_S uniq_leq_size ?filter_uniq ?iota_uniq // => j.
  by rewrite mem_filter => /andP[].
have /(disjunct _ _ small)/hasP[] : S' \in defective_sets N (size S').
  by rewrite mem_subsets filter_subseq eqxx.
exists 0; rewrite ?mem_iota // mem_filter; apply/andP; split.
  by apply/andP=> -[/others]; rewrite /= mem_rem_uniqF ?iota_uniq.
apply: sub_all cover => test /hasP[j j_in held]; rewrite measure_clean; apply/hasP.
by exists j; rewrite // mem_filter j_in (mem_rem (others j j_in)).
Qed.

End Design.

Theorem distance_holds : distance.
Proof. by move=> F k points N i j code; apply: few_shared_tests. Qed.

Theorem exact_disjunctness_holds : exact_disjunctness.
Proof.
move=> F k points N d code; split; first exact: disjunct_of_length.
by move=> all_columns; apply: length_of_disjunct.
Qed.
