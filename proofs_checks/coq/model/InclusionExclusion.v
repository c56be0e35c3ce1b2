(** Inclusion and exclusion, for events of which only the number matters.

    Let [f x e] be the chance of the event e at the outcome x, and let the events be independent at
    each outcome. They are [exchangeable] with moments G if the chance of any j distinct events,
    summed over the outcomes, is G j. We then find that sum when each chance is replaced by
    a + b * chance ([exchangeable_affine]), and when given events must fail and the others happen
    ([inclusion_exclusion]). Both follow from [sum_prod_affine], by Pascal's rule.

    With chances 0 and 1, the sums are counts. *)

From Coq Require Import Reals.
From mathcomp Require Import all_ssreflect.
From KS Require Import Model RealFacts.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

(** The expansion of (a + b z)^n, with G i in place of z^i. *)
Definition binomial_sum a b (G : nat -> R) n :=
  \sum_(i <- index_iota 0 n.+1) 'C(n, i) * a ^ (n - i) * b ^ i * G i.

Lemma binomial_sum0 a b G : binomial_sum a b G 0 = G 0%N.
Proof. by rewrite /binomial_sum big_nat1 /=; ring. Qed.

Lemma binomial_sumS a b G n :
  binomial_sum a b G n.+1 = a * binomial_sum a b G n + b * binomial_sum a b (fun i => G i.+1) n.
Proof.
rewrite /binomial_sum big_nat_recl //.
under eq_bigr do rewrite binS INR_add !Rmult_plus_distr_r.
rewrite big_split -Rplus_assoc !big_distrr; congr (_ + _); last first.
  by apply: eq_bigr => i _; rewrite subSS /=; ring.
rewrite big_nat_recr // [RHS]big_nat_recl // (bin_small (ltnSn n)) !bin0 !subn0 /=.
rewrite !Rmult_0_l Rplus_0_r; congr (_ + _); first ring.
by apply: eq_big_nat => i /andP[_ lt_in]; rewrite subSn //=; ring.
Qed.

Lemma INR_all (T : Type) (P : pred T) s : INR (all P s) = \prod_(x <- s) INR (P x).
Proof. by elim: s => [|x s IHs]; rewrite ?big_nil // big_cons -IHs -INR_mul mulnb. Qed.

(** That [P] picks exactly B out of [s], as a product of one factor for each member of [s]. *)
Lemma INR_filter_eq (T : eqType) (P : pred T) s B : uniq s -> subseq B s ->
  INR (filter P s == B) = \prod_(x <- s) INR (P x == (x \in B)).
Proof.
move=> uniq_s /(subseq_uniqP uniq_s) def_B; rewrite -INR_all; congr (INR (nat_of_bool _)).
apply/eqP/allP => [<- x x_in | same]; first by rewrite mem_filter x_in andbT.
by rewrite def_B; apply: eq_in_filter => x /same/eqP.
Qed.

Section InclusionExclusion.
Variables (Outcome Event : eqType) (outcomes : seq Outcome) (events : seq Event).
Implicit Types (f : Outcome -> Event -> R) (A B : seq Event).

Definition exchangeable f (G : nat -> R) := forall A, uniq A -> {subset A <= events} ->
  \sum_(x <- outcomes) \prod_(e <- A) f x e = G (size A).

Lemma sum_prod_affine f G a b A B :
    exchangeable f G -> uniq (A ++ B) -> {subset A ++ B <= events} ->
  \sum_(x <- outcomes) (\prod_(e <- A) f x e) * (\prod_(e <- B) (a + b * f x e))
  = binomial_sum a b (fun i => G (size A + i)%N) (size B).
Proof.
move=> moments; elim: B A => [|e B IHB] A.
  rewrite cats0 binomial_sum0 addn0 => uniq_A sub_A; rewrite -moments //.
  by apply: eq_bigr => x _; rewrite big_nil Rmult_1_r.
have move_e : perm_eq (A ++ e :: B) (e :: A ++ B) by rewrite -cat1s perm_catCA.
rewrite (perm_uniq move_e) => uniq_eAB sub_AeB; have /andP[_ uniq_AB] := uniq_eAB.
have sub_eAB : {subset e :: A ++ B <= events} by move=> y; rewrite -(perm_mem move_e) => /sub_AeB.
rewrite binomial_sumS -IHB //; last by move=> y y_in; apply/sub_eAB/mem_behead.
rewrite /binomial_sum; under [X in b * X]eq_bigr do rewrite -addSnnS.
rewrite -[X in b * X](IHB (e :: A)) // !big_distrr -big_split; apply: eq_bigr => x _ /=.
by rewrite !big_cons; ring.
Qed.

Theorem exchangeable_affine f G a b :
  exchangeable f G -> exchangeable (fun x e => a + b * f x e) (binomial_sum a b G).
Proof.
move=> moments B uniq_B sub_B; rewrite -[RHS](@sum_prod_affine f G a b [::]) //.
by apply: eq_bigr => x _; rewrite big_nil Rmult_1_l.
Qed.

(** Exactly the events in B fail. *)
Theorem inclusion_exclusion f G B : exchangeable f G -> uniq events -> subseq B events ->
  \sum_(x <- outcomes) \prod_(e <- events) (if e \in B then 1 - f x e else f x e)
  = \sum_(i <- iota 0 (size B).+1) (-1) ^ i * 'C(size B, i) * G (size events - size B + i)%N.
Proof.
move=> moments uniq_events /(subseq_uniqP uniq_events) def_B.
pose A := [seq e <- events | e \notin B].
have split_AB : perm_eq (A ++ B) events by rewrite perm_catC {1}def_B perm_filterC.
transitivity (binomial_sum 1 (-1) (fun i => G (size A + i)%N) (size B)); last first.
  by rewrite -(perm_size split_AB) size_cat addnK; apply: eq_bigr => i _; rewrite pow1; ring.
rewrite -(sum_prod_affine _ _ moments) ?(perm_uniq split_AB) //; last first.
  by move=> e; rewrite (perm_mem split_AB).
apply: eq_bigr => x _; rewrite -(perm_big _ split_AB) big_cat /=; congr (_ * _).
  by apply: eq_big_seq => e; rewrite mem_filter => /andP[/negPf->].
by apply: eq_big_seq => e ->; ring.
Qed.

(** * Counting *)

Variables (happens : Outcome -> pred Event) (G : nat -> nat).
Hypothesis count_all : forall A, uniq A -> {subset A <= events} ->
  count (fun x => all (happens x) A) outcomes = G (size A).

Lemma exchangeable_count : exchangeable (fun x e => happens x e) G.
Proof.
move=> A uniq_A sub_A; rewrite -count_all // INR_count.
by apply: eq_bigr => x _; rewrite INR_all.
Qed.

(** The number of outcomes at which none of the events in A happens. *)
Corollary count_none A : uniq A -> {subset A <= events} ->
  INR (count (fun x => ~~ has (happens x) A) outcomes)
  = \sum_(i <- iota 0 (size A).+1) (-1) ^ i * 'C(size A, i) * G i.
Proof.
move=> uniq_A sub_A; transitivity (binomial_sum 1 (-1) G (size A)); last first.
  by apply: eq_bigr => i _; rewrite pow1; ring.
rewrite -(exchangeable_affine _ _ exchangeable_count) // INR_count; apply: eq_bigr => x _.
by rewrite -all_predC INR_all; apply: eq_bigr => e _ /=; case: (happens x e) => /=; ring.
Qed.

End InclusionExclusion.
