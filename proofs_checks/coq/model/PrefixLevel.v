(** How often one level of the prefix design keeps a wrong prefix.

      prefixes S   == the prefixes of k digits of the items S, where W items have each prefix
      stray S x    == x is none of these, and yet they cover its column
      siblings b y == the other prefixes that differ from y only in their last b digits

    Prefixes may repeat, so we apply the spread lemma to the items whose prefix is not x. A sibling
    of a defective's prefix shares fewer than b tests with it. The other d - 1 defectives must cover
    the rest, and they are uniform among the other N - 1 items. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model Subsets Code RealFacts Expectation Spread Views.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(** The union bound, for counts. *)
Lemma count_has_le (T I : eqType) (bad : T -> pred I) (s : seq T) (r : seq I) (bound : R) :
    {in r, forall i, count (bad^~ i) s <= bound}%R ->
  (count (fun S => has (bad S) r) s <= size r * bound)%R.
Proof.
move/Rsum_le; rewrite Rsum_const -INR_sum; apply/Rle_trans/INR_leq.
under eq_bigr do rewrite -sum_count.
by rewrite exchange_big -sum_count leq_sum // => S _; rewrite sum_count has_count; case: count.
Qed.

Section Level.
Variables (F : field) (k n W : nat).
Local Notation q := (q F).
Local Notation N := (q ^ k * W).
Local Notation M := (kautz_singleton F k (default_points n) (q ^ k)).
Hypotheses (k_gt0 : 0 < k) (le_nq : n <= q) (W_gt0 : 0 < W).

Definition prefixes S := map (divn^~ W) S.
Definition stray S x := (x \notin prefixes S) && covers M (prefixes S) x.
Definition siblings b y := rem y (iota (y %/ q ^ b * q ^ b) (q ^ b)).

Lemma mem_siblings b y x : (x \in siblings b y) = (x != y) && (x %/ q ^ b == y %/ q ^ b).
Proof. by rewrite (mem_rem_uniq _ (iota_uniq _ _)) [LHS]/(_ \in _) /= mem_block ?expq_gt0. Qed.

Lemma size_siblings b y : size (siblings b y) = q ^ b - 1.
Proof. by rewrite size_rem ?size_iota ?subn1 // mem_block ?expq_gt0. Qed.

(** * Shared tests *)

Lemma points_of_tests x B : subseq B (column M x) ->
  are_points F (map (point_of F (default_points n)) B)
  /\ INFINITY \notin map (point_of F (default_points n)) B.
Proof.
move/(map_subseq (point_of F (default_points n))); rewrite points_of_column => sub_points.
split; last by apply/negP=> /(mem_subseq sub_points)/mapP[].
exact: are_points_subseq (default_are_points le_nq) sub_points.
Qed.

Lemma siblings_share_few b y x : b <= k -> x \in siblings b y ->
  count (mem (column M y)) (column M x) < b.
Proof.
rewrite mem_siblings ltnNge -size_filter => le_bk /andP[+ /eqP same_block]; apply: contra => many.
pose B := take b [seq test <- column M x | test \in column M y].
have sub_B : subseq B (column M x) := subseq_trans (take_subseq _ _) (filter_subseq _ _).
have [/finite_points/[apply] -[xs [def_xs uniq_xs labels]]] := points_of_tests sub_B.
have size_xs : size xs = b by rewrite -(size_map Some) -def_xs size_map size_takel.
apply/eqP/(@agree_in_block F k xs); rewrite ?size_xs // -def_xs.
rewrite -(shared_tests y (mem_subseq sub_B)).
by apply/allP=> test /mem_take; rewrite mem_filter => /andP[].
Qed.

(** At most (N - q W) / q^s items of other prefixes are in s >= 1 given tests of x. *)
Lemma prefix_sharing x B : x < q ^ k -> subseq B (column M x) -> B != [::] ->
  sharing M N (divn^~ W) x B * q ^ size B + q * W <= N.
Proof.
move=> lt_x sub_B; rewrite -size_eq0 -lt0n => B_gt0.
have [points /negPf finite] := points_of_tests sub_B.
rewrite /sharing (count_divn (fun y => (y != x) && all (fun test => test \in column M y) B)).
rewrite mulnAC -mulnDl leq_pmul2r //; set others := count _ _.
have : others * q ^ size B < q ^ k.
  rewrite -[q ^ k]prednK ?expq_gt0 // ltnS -leq_divRL ?expq_gt0 //.
  have := @count_agree_others F k x _ (q ^ k) points; rewrite lt_x leqnn size_map.
  move=> /(_ isT (fun=> erefl)); apply: leq_trans; rewrite rem_filter ?iota_uniq // count_filter.
  by apply: sub_count => y; rewrite /= andbC (shared_tests y (mem_subseq sub_B)).
rewrite -(prednK k_gt0) -(prednK B_gt0) !expnSr mulnA -mulSnr.
by rewrite ltn_pmul2r ?leq_pmul2r ?q_gt0.
Qed.

Local Open Scope R_scope.

Let q_pos : 0 < q. Proof. exact/INR_gt0/q_gt0. Qed.
Let ratio_ge0 (e : nat) : 0 <= e / q. Proof. exact: Rdiv_ge0 (pos_INR e) (pos_INR q). Qed.

(** * Covering a wrong prefix *)

(** Draw e items from all of them, or from all but one. They cover m tests of a prefix that none of
    them has with probability at most (e / q)^m. *)
Lemma prefixes_spread pool (e : nat) x B : subseq pool (iota 0 N) -> (N <= (size pool).+1)%N ->
    (x < q ^ k)%N -> subseq B (column M x) ->
  count (fun S => (x \notin prefixes S) && all (measure M (prefixes S) [::]) B) (subsets pool e)
  <= 'C(size pool, e) * (e / q) ^ size B.
Proof.
move=> sub_pool large_pool lt_x sub_B; have [/INR_leq le_qe|lt_eq] := leqP q e.
  apply: Rle_trans (INR_leq (count_size _ _)) _; rewrite size_subsets.
  rewrite -[X in X <= _]Rmult_1_r; apply/Rmult_le_compat_l/pow_R1_Rle/Rle_div; try lra.
  exact: pos_INR.
pose others := [seq j <- pool | j %/ W != x]; pose hit j test := test \in column M (j %/ W).
have le_qN : (q * W <= N)%N by rewrite leq_pmul2r // -{1}[q]expn1 leq_pexp2l ?q_gt0.
have room : (N - q * W + e <= size others + 1)%N.
  have := leq_count_subseq (fun j => j %/ W == x) sub_pool.
  rewrite (count_divn (pred1 x)) count_uniq_mem ?iota_uniq // mem_iota lt_x mul1n.
  have := count_predC (fun j => j %/ W == x) pool; rewrite -(size_filter (predC _)) -/others.
  have : (W + e <= q * W)%N by move: lt_eq W_gt0; clear; nia.
  by move: (count _ _) (size others) (size pool) (N) large_pool le_qN; clear; lia.
apply: (@Rle_trans _ (count (covered_by hit B) (subsets others e))).
  rewrite subsets_filter count_filter; apply/INR_leq/sub_count => S /andP[new covered] /=.
  rewrite -(all_map (divn^~ W) (predC1 x)) all_predC has_pred1 new andbT.
  by apply: sub_all covered => test; rewrite measure_clean has_map.
apply: Rle_trans (@spread _ hit others _ (column M x) (N - q * W)%N (/ q) _ _ _ e B _ sub_B) _.
- exact/filter_uniq/(subseq_uniq sub_pool)/iota_uniq.
- exact: pos_INR.
- exact/Rinv_ge0/pos_INR.
- move=> C sub_C /(prefix_sharing lt_x sub_C); rewrite addnC -leq_subRL // => /INR_leq few.
  rewrite pow_inv -INR_exp; apply: Rle_div; first exact/INR_gt0/expq_gt0.
  apply: Rle_trans few; rewrite -INR_mul count_filter; apply/INR_leq/leq_mul => //.
  by rewrite (eq_count (fun j => andbC _ _)); apply: leq_count_subseq.
- by have := INR_leq room; rewrite !INR_add.
apply: Rmult_le_compat_r; first exact/pow_le/ratio_ge0.
exact/INR_leq/leq_bin2l/size_subseq/filter_subseq.
Qed.

(** The first level tries every prefix. *)
Theorem first_level_strays (d : nat) :
  count (fun S => has (stray S) (iota 0 (q ^ k))) (defective_sets N d)
  <= 'C(N, d) * (q ^ k * (d / q) ^ n).
Proof.
apply: Rle_trans (@count_has_le _ _ _ _ _ ('C(N, d) * (d / q) ^ n) _) _ => [x|].
  rewrite mem_iota => lt_x; have := @prefixes_spread (iota 0 N) d x (column M x).
  by rewrite size_column size_map !size_iota; apply.
by rewrite size_iota INR_exp; lra.
Qed.

(** The sets that hold the item i, and make a given sibling of its prefix stray. *)
Lemma sibling_strays b (e : nat) i x : (b <= k)%N -> (i < N)%N -> x \in siblings b (i %/ W) ->
  count (fun S => (i \in S) && stray S x) (defective_sets N e.+1)
  <= 'C(N.-1, e) * (e.+1 / q) ^ (n + 1 - b).
Proof.
move=> le_bk lt_i sibling; pose pool := rem i (iota 0 N).
pose B := [seq test <- column M x | test \notin column M (i %/ W)].
have size_pool : size pool = N.-1 by rewrite size_rem ?size_iota ?mem_iota.
have lt_x : (x < q ^ k)%N.
  move: sibling lt_i; rewrite mem_siblings -ltn_divLR // -(subnK le_bk) expnD.
  by rewrite -!ltn_divLR ?expq_gt0 // => /andP[_ /eqP->].
have many : (n + 1 - b <= size B)%N.
  have := count_predC (mem (column M (i %/ W))) (column M x).
  rewrite size_column size_map size_iota -(size_filter (predC _)) -/B.
  by move: (count _ _) (size B) (siblings_share_few le_bk sibling); clear; lia.
have sub_B := subseq_trans (take_subseq B (n + 1 - b)) (filter_subseq _ _).
apply: Rle_trans _ (Rle_trans _ _ _ (@prefixes_spread pool e x _ _ _ lt_x sub_B) _).
- rewrite -subsets_holding ?iota_uniq ?mem_iota // count_map count_filter.
  apply/INR_leq/sub_count => S /and3P[i_in + covered]; rewrite /= i_in andbT.
  have /(perm_map (divn^~ W)) split_S := perm_to_rem i_in.
  rewrite (perm_mem split_S) => /norP[_ ->]; apply/allP=> test /mem_take.
  rewrite mem_filter => /andP[/negPf missed /(allP covered)].
  by rewrite !measure_clean (perm_has _ split_S) [has _ _]/= missed.
- exact: rem_subseq.
- by rewrite size_pool leqSpred.
rewrite size_pool size_takel //; apply: Rmult_le_compat_l (pos_INR _) _.
by apply: pow_incr; split=> //; apply/Rmult_le_compat_r/INR_leq/leqnSn/Rinv_ge0/pos_INR.
Qed.

(** A later level tries the defectives' prefixes and their siblings. *)
Theorem later_level_strays b (d : nat) : (b <= k)%N ->
  count (fun S => has (fun i => has (stray S) (siblings b (i %/ W))) S) (defective_sets N d)
  <= 'C(N, d) * (d * (q ^ b - 1) * (d / q) ^ (n + 1 - b)).
Proof.
case: d => [|e] le_bk; first by rewrite /defective_sets subsets0 /=; lra.
pose bad S i := has (fun x => (i \in S) && stray S x) (siblings b (i %/ W)).
apply: (@Rle_trans _ (count (fun S => has (bad S) (iota 0 N)) (defective_sets N e.+1))).
  apply/INR_leq/eq_leq/eq_in_count => S /defective_setsP[_ lt_S _].
  apply/hasP/hasP=> [[i i_in strays]|[i _ /hasP[x sibling /andP[i_in strays]]]]; exists i => //.
  - by rewrite mem_iota lt_S.
  - by rewrite /bad i_in.
  by apply/hasP; exists x.
set chance := (_ / _) ^ _.
apply: Rle_trans (@count_has_le _ _ _ _ _ ((q ^ b - 1)%N * ('C(N.-1, e) * chance)) _) _ => [i|].
  rewrite mem_iota -(size_siblings b (i %/ W)) => lt_i.
  by apply: count_has_le => x; apply: sibling_strays.
have /(congr1 INR) := mul_bin_diag N e.
rewrite size_iota INR_sub ?expq_gt0 // INR_exp !(INR_mul _ 'C(_, _)) [INR 1]/= => pairs.
by rewrite (Rmult_comm (_ - 1)) -!Rmult_assoc pairs; lra.
Qed.

End Level.
