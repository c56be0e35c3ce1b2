(** Drawing the defectives one at a time, without replacement.

      empty U S    == how many of the tests U hold none of the items S
      is_bound j f == whenever u tests are empty and j items are left to draw, the mean of
                      [g (empty _ _)] is at most f u

    [is_bound_step] takes such a bound from j items to j + 1. The recursion and the sharper closed
    form are its two uses. It holds for any population, and any relation [hit item test]. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model Subsets RealFacts.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Lemma count_common (P : pred nat) (a b : seq nat) : uniq a -> uniq b ->
  count (fun x => P x && (x \in b)) a = count (fun x => P x && (x \in a)) b.
Proof.
move=> uniq_a uniq_b; rewrite -!size_filter; apply/perm_size/uniq_perm; rewrite ?filter_uniq //.
by move=> x; rewrite !mem_filter andbAC.
Qed.

Local Open Scope R_scope.

(** A set of j + 1 items can be drawn with any of them first. *)
Lemma sum_by_first (G : seq nat -> R) pool j : uniq pool ->
    (forall (S : seq nat) y, y \in S -> G (y :: rem y S) = G S) ->
  \sum_(y <- pool) \sum_(S <- subsets (rem y pool) j) G (y :: S)
  = j.+1 * \sum_(S <- subsets pool j.+1) G S.
Proof.
move=> uniq_pool any_order.
transitivity (\sum_(y <- pool) \sum_(S <- subsets pool j.+1) ((y \in S) * G S)).
  apply: eq_big_seq => y y_in; rewrite -subsets_holding // big_map Rsum_filter.
  by apply: eq_bigr => S _; case: (boolP (y \in S)) => [/any_order-> | _] /=; ring.
rewrite exchange_big big_distrr; apply: eq_big_seq => S.
rewrite mem_subsets -big_distrl -INR_count => /andP[/(subseq_uniqP uniq_pool) def_S /eqP<-].
by rewrite -size_filter -def_S.
Qed.

Section Draws.
Variables (hit : nat -> nat -> bool) (population A : seq nat) (last_pool : nat) (g : nat -> R).
Hypothesis uniq_population : uniq population.

Definition empty (U S : seq nat) := count (fun test => ~~ has (hit^~ test) S) U.

(** The last draw finds at least [last_pool] items left. *)
Definition is_bound j (f : nat -> R) := forall pool U,
  subseq pool population -> subseq U A -> (last_pool + j <= (size pool).+1)%N ->
  \sum_(S <- subsets pool j) g (empty U S) <= 'C(size pool, j) * f (size U).

Lemma is_bound0 f : (forall u, (u <= size A)%N -> g u <= f u) -> is_bound 0 f.
Proof.
move=> le_gf pool U _ /size_subseq/le_gf le_U _.
by rewrite subsets0 big_seq1 bin0 Rmult_1_l /empty (@eq_count _ _ predT) // count_predT.
Qed.

Theorem is_bound_step j f f' : is_bound j f ->
    (forall pool U, subseq pool population -> subseq U A -> (last_pool + j <= size pool)%N ->
       \sum_(y <- pool) f (count (predC (hit y)) U) <= size pool * f' (size U)) ->
  is_bound j.+1 f'.
Proof.
move=> bound one_draw pool U sub_pool sub_U; rewrite addnS ltnS => large.
apply: (Rmult_le_reg_l j.+1); first exact: INR_gt0.
rewrite -(@sum_by_first (fun S => g (empty U S))) ?(subseq_uniq sub_pool) //; last first.
  by move=> S y /perm_to_rem same; congr g; apply: eq_count => test; rewrite (perm_has _ same).
rewrite -Rmult_assoc -INR_mul -mul_bin_diag mulnC INR_mul Rmult_assoc.
apply: Rle_trans (Rmult_le_compat_l _ _ _ (pos_INR _) (one_draw _ _ sub_pool sub_U large)).
rewrite big_distrr; apply: Rsum_le => y y_in /=; rewrite -size_filter -(size_rem y_in).
apply: Rle_trans (bound _ _ _ _ _).
- apply/Req_le/eq_bigr => S _; congr g; rewrite /empty count_filter.
  by apply: eq_count => test /=; rewrite negb_or andbC.
- exact: subseq_trans (rem_subseq _ _) sub_pool.
- exact: subseq_trans (filter_subseq _ _) sub_U.
by rewrite size_rem // (leq_trans large) ?leqSpred.
Qed.

End Draws.
