(** The spread lemma: items that rarely hit many layers at once seldom cover them together.

    Take any population of items, and any relation [hit item layer]. Suppose that at most c x^s
    items hit s >= 1 given layers, where c is at most the number of items left at the last of d
    draws without replacement. Then a uniform set of d items covers m given layers with probability
    at most (d x)^m.

    The proof is an induction on d. Some member j of the set hits the first layer, and the other
    members cover the layers that j misses. Summing over j turns (d - 1) x into d x for each of the
    other layers, by [sum_prod_le]. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect.
From KS Require Import Model Subsets RealFacts.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

(** If joint hits are no more frequent than independent hits of chance x, then the mean of a product
    that grows with each hit is no larger either: expand the product. *)
Lemma sum_prod_le (T L : eqType) (population : seq T) (hit : T -> L -> bool) A a b c x :
    0 <= a -> 0 <= b ->
    (forall B, subseq B A -> count (fun j => all (hit j) B) population <= c * x ^ size B) ->
  \sum_(j <- population) \prod_(l <- A) (a + b * hit j l) <= c * (a + b * x) ^ size A.
Proof.
move=> a_ge0 b_ge0; elim: A population c => [|l A IHA] population c rare.
  by under eq_bigr do rewrite big_nil; have := rare [::] isT; rewrite INR_count.
pose rest j := \prod_(l <- A) (a + b * hit j l).
have -> : \sum_(j <- population) \prod_(l <- l :: A) (a + b * hit j l)
    = a * (\sum_(j <- population) rest j) + b * \sum_(j <- filter (hit^~ l) population) rest j.
  rewrite Rsum_filter !big_distrr -big_split; apply: eq_bigr => j _.
  by rewrite big_cons -/(rest j) /=; ring.
have all_items : \sum_(j <- population) rest j <= c * (a + b * x) ^ size A.
  by apply: IHA => B sub_B; apply/rare/(subseq_trans sub_B)/subseq_cons.
have hitting : \sum_(j <- filter (hit^~ l) population) rest j <= c * x * (a + b * x) ^ size A.
  apply: IHA => B sub_B; rewrite count_filter Rmult_assoc (eq_count (fun j => andbC _ _)).
  by apply: (rare (l :: B)); rewrite /= eqxx.
by rewrite [size _]/= -tech_pow_Rmult; nra.
Qed.

Section Spread.
Variables (L : eqType) (hit : nat -> L -> bool) (population : seq nat).
Hypothesis uniq_population : uniq population.

Definition covered_by (B : seq L) (S : seq nat) := all (fun l => has (hit^~ l) S) B.
Local Notation covering d B := (count (covered_by B) (subsets population d)).

(** Some member hits the first layer, and the others cover what it misses. *)
Lemma covering_first d l B : (covering d.+1 (l :: B)
  <= \sum_(j <- filter (hit^~ l) population) covering d (filter (predC (hit j)) B))%N.
Proof.
pose others_cover j S := covered_by (filter (predC (hit j)) B) (rem j S) && (j \in S).
apply: (@leq_trans (\sum_(j <- filter (hit^~ l) population)
                      count (others_cover j) (subsets population d.+1))).
  under eq_bigr do rewrite -sum_count.
  rewrite exchange_big -sum_count !big_seq; apply: leq_sum => S.
  rewrite mem_subsets sum_count => /andP[/mem_subseq sub_S _].
  have [/andP[/hasP[j j_in hit_jl] /allP cover_B]|//] := boolP (covered_by _ S).
  rewrite -has_count; apply/hasP; exists j; first by rewrite mem_filter hit_jl sub_S.
  rewrite /others_cover j_in andbT; apply/allP=> m; rewrite mem_filter => /andP[miss /cover_B].
  by rewrite (perm_has _ (perm_to_rem j_in)) /= (negPf miss).
rewrite !big_seq; apply: leq_sum => j; rewrite mem_filter => /andP[_ j_in].
rewrite -count_filter -(count_map (rem j)) subsets_holding // -subsets_avoiding //.
exact/leq_count_subseq/filter_subseq.
Qed.

Variables (layers : seq L) (c x : R).
Hypotheses (c_ge0 : 0 <= c) (x_ge0 : 0 <= x).
Hypothesis rare : forall B, subseq B layers -> B != [::] ->
  count (fun j => all (hit j) B) population <= c * x ^ size B.

(** Each item that hits layer l is weighted by y for each layer of B that it misses. *)
Lemma sum_misses_le l B y : 0 <= y -> subseq (l :: B) layers ->
  \sum_(j <- filter (hit^~ l) population) y ^ count (predC (hit j)) B <= c * x * (y + x) ^ size B.
Proof.
move=> y_ge0 sub_B; rewrite -[x in y + x]Rmult_1_l.
apply: Rle_trans (@sum_prod_le _ _ (filter (hit^~ l) population) hit _ _ _ _ _ y_ge0 Rle_0_1 _).
  apply: Rsum_le => j _; rewrite pow_count; apply: Rprod_le => m /=.
  by case: (hit j m) => /=; lra.
move=> C sub_C; rewrite count_filter Rmult_assoc (eq_count (fun j => andbC _ _)).
by apply: (@rare (l :: C)) => //; apply: subseq_trans sub_B; rewrite /= eqxx.
Qed.

Theorem spread (d : nat) B : c + d <= size population + 1 -> subseq B layers ->
  covering d B <= 'C(size population, d) * (d * x) ^ size B.
Proof.
have no_layer e : covering e [::] <= 'C(size population, e) * 1.
  by rewrite Rmult_1_r -size_subsets; apply/INR_leq/count_size.
elim: d B => [|d IHd] [|l B]; try by move=> _ _; apply: no_layer.
  by rewrite subsets0 /=; lra.
rewrite S_INR => room sub_B; set n := size population in IHd room *.
have y_ge0 : 0 <= d * x by apply: Rmult_le_pos (pos_INR d) x_ge0.
apply: Rle_trans (INR_leq (covering_first d l B)) _; rewrite INR_sum.
apply: (@Rle_trans _ ('C(n, d) * (c * x * (d * x + x) ^ size B))).
  apply: Rle_trans (Rmult_le_compat_l _ _ _ (pos_INR _) (sum_misses_le y_ge0 sub_B)).
  rewrite big_distrr; apply: Rsum_le => j _; rewrite -(size_filter (predC _)).
  apply: IHd; first lra.
  exact: subseq_trans (filter_subseq _ _) (cons_subseq sub_B).
have pascal : 'C(n, d) * c <= 'C(n, d.+1) * (d + 1).
  rewrite -S_INR -INR_mul mulnC mul_bin_left INR_mul INR_sub; last by apply: leq_INR; lra.
  by have := pos_INR 'C(n, d); nra.
have /Rmult_le_compat_r/(_ pascal) : 0 <= x * (d * x + x) ^ size B.
  by apply/Rmult_le_pos/pow_le; lra.
by rewrite [size (_ :: _)]/= -tech_pow_Rmult Rmult_plus_distr_r Rmult_1_l; lra.
Qed.

End Spread.
