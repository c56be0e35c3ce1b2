(** The recursion of extensions/proved_bound.py bounds the chance that a column is declared.

      difference s f     == Delta^s f, where Delta f u = f (u - 1) - f u
      one_more sharing f == the table after one more defective, times the first of [sharing]

    An item that is in H of u empty tests leaves f (u - H) = sum of C(H, s) Delta^s f u. Summed over
    the items, C(H, s) counts the pairs of an item and s tests that hold it, of which there are at
    most C(u, s) times [sharing]'s entry s. Nothing here depends on what the items and tests are. *)

From Coq Require Import ZArith Reals Lra.
From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model Subsets RealFacts Draws.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Definition difference s := iter s (fun (f : nat -> Z) u => Z.sub (f u.-1) (f u)).
Definition term (sharing : seq nat) f u s :=
  Z.mul (Z.mul (Z.of_nat 'C(u, s)) (Z.of_nat (nth 0 sharing s))) (Z.max 0 (difference s f u)).
Definition one_more sharing f u := foldr Z.add Z0 (map (term sharing f u) (iota 0 (size sharing))).

(** The table and what it is multiplied by, when j defectives are left to draw. *)
Fixpoint table last_pool sharing f j :=
  if j is i.+1 then one_more (last_pool + i :: sharing) (table last_pool sharing f i) else f.
Fixpoint pools last_pool j := if j is i.+1 then pools last_pool i * (last_pool + i) else 1.

Lemma pools_gt0 last_pool j : 0 < last_pool -> 0 < pools last_pool j.
Proof. by move=> gt0; elim: j => //= j IH; rewrite muln_gt0 IH ltn_addr. Qed.

Lemma sum_choose_le (hit : nat -> nat -> bool) (pool U : seq nat) s most :
    (forall B, subseq B U -> size B = s -> count (fun y => all (hit y) B) pool <= most) ->
  \sum_(y <- pool) 'C(count (hit y) U, s) <= 'C(size U, s) * most.
Proof.
move=> rare; under eq_bigr do rewrite -count_subsets_all -sum_count.
rewrite exchange_big -size_subsets -sum1_size big_distrl !big_seq; apply: leq_sum => B.
by rewrite mem_subsets sum_count /= mul1n => /andP[sub_B /eqP]; apply: rare.
Qed.

Local Open Scope R_scope.

Lemma IZR_sum (T : Type) (f : T -> Z) s : IZR (foldr Z.add Z0 (map f s)) = \sum_(x <- s) IZR (f x).
Proof. by elim: s => [|x s IH]; rewrite ?big_nil // big_cons -IH -plus_IZR. Qed.

Lemma newton f u H m : (H <= m)%N ->
  IZR (f (u - H)%N) = \sum_(s <- index_iota 0 m.+1) ('C(H, s) * IZR (difference s f u)).
Proof.
elim: H f m => [|H IH] f m.
  by rewrite big_nat_recl // big1 ?subn0 => [|s _] /=; intros; ring.
case: m => // m; rewrite ltnS subnS => le_Hm; pose g := difference 1 f.
have -> : IZR (f (u - H).-1) = IZR (f (u - H)%N) + IZR (g (u - H)%N) by rewrite minus_IZR; ring.
rewrite (IH g m) // (IH f m.+1) ?leqW // !(big_nat_recl m.+1) // !bin0 Rplus_assoc -big_split.
congr (_ + _); apply: eq_bigr => s _.
by rewrite binS INR_add Rmult_plus_distr_r /g /difference -iterD addn1.
Qed.

Section Recursion.
Variables (hit : nat -> nat -> bool) (population A sharing : seq nat).
Hypothesis rare : forall test B, subseq (test :: B) A ->
  (count (fun y => all (hit y) (test :: B)) population <= nth 0 sharing (size B))%N.

Lemma one_draw f (least : nat) pool U : subseq pool population -> subseq U A ->
    (least <= size pool)%N ->
  least * (\sum_(y <- pool) IZR (f (count (predC (hit y)) U)))
  <= size pool * IZR (one_more (least :: sharing) f (size U)).
Proof.
move=> sub_pool sub_U large; set u := size U; pose m := (size sharing + u)%N.
have -> : IZR (one_more (least :: sharing) f u)
    = \sum_(s <- iota 0 m.+1) IZR (term (least :: sharing) f u s).
  rewrite /m -addSn iotaD big_cat -IZR_sum [X in _ = _ X]big1_seq => [|s /andP[_]].
    by rewrite Monoid.mulm1.
  by rewrite mem_iota /term => /andP[/(@nth_default _ 0%N (least :: _))-> _]; rewrite Z.mul_0_r.
rewrite [\sum_(y <- pool) _](eq_bigr (fun y => \sum_(s <- iota 0 m.+1)
  ('C(count (hit y) U, s) * IZR (difference s f u)))) => [|y _]; last first.
  rewrite -(newton f u (leq_trans (count_size (hit y) U) (leq_addl _ _))).
  by rewrite /u -(count_predC (hit y) U) addKn.
rewrite exchange_big !big_distrr; apply: Rsum_le => s _; rewrite -big_distrl -INR_sum.
have : (least * (\sum_(y <- pool) 'C(count (hit y) U, s))
        <= size pool * ('C(u, s) * nth 0 (least :: sharing) s))%N.
  case: s => [|s].
    by rewrite (eq_bigr _ (fun y _ => bin0 _)) sum1_size bin0 mul1n mulnC.
  apply/(leq_mul large)/sum_choose_le => -[//|test B] sub_B [<-].
  exact: leq_trans (leq_count_subseq _ sub_pool) (rare (subseq_trans sub_B sub_U)).
move/INR_leq; rewrite /term !mult_IZR -!INR_IZR_INZ !INR_mul /= -!Rmult_assoc => few.
apply: Rle_trans (Rmult_le_compat_r _ _ _ (IZR_le _ _ (Z.le_max_l _ _)) few).
by apply/Rmult_le_compat_l/IZR_le/Z.le_max_r; apply: Rmult_le_pos; apply: pos_INR.
Qed.

Theorem table_is_bound last_pool g f scale j : uniq population -> (0 < last_pool)%N -> 0 < scale ->
    (forall u, (u <= size A)%N -> IZR (f u) = scale * g u) ->
  is_bound hit population A last_pool g j
    (fun u => IZR (table last_pool sharing f j u) / (scale * pools last_pool j)).
Proof.
move=> uniq_population gt0 scale_gt0 start; elim: j => [|j IH].
  by apply: is_bound0 => u /start /= ->; apply: Req_le; field; lra.
apply: (is_bound_step uniq_population IH) => pool U sub_pool sub_U large.
have := one_draw (table last_pool sharing f j) sub_pool sub_U large.
have := INR_gt0 (pools_gt0 j gt0); have := INR_gt0 (ltn_addr j gt0).
rewrite -big_distrl /= INR_mul; move: (BigOp.bigop _ _ _) (one_more _ _ _) (size pool).
move=> total next left ? ? ?.
rewrite -/(total / _); apply: Rdiv_le; first nra.
rewrite [X in _ <= X](_ : _ = left * IZR next / (last_pool + j)%N); last by field; lra.
by apply: Rle_div; lra.
Qed.

End Recursion.
