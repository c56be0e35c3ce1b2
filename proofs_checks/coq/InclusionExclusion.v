(** Inclusion and exclusion, for events of which only the number matters.

    Let [f x e] be the chance of the event e at the outcome x, and let the events be independent at
    each outcome. They are [exchangeable] with moments G if the chance of any j distinct events,
    summed over the outcomes, is G j. We then find that sum when each chance is replaced by
    a + b * chance ([exchangeable_affine]), and when given events must fail and the others happen
    ([inclusion_exclusion]). Both follow from [sum_prod_affine], by Pascal's rule.

    A chance is an element of any commutative ring. With chances 0 and 1, the sums are counts. *)

From mathcomp Require Import all_ssreflect ssralg.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.
Local Open Scope ring_scope.

Section InclusionExclusion.
Variables (K : comRingType) (Outcome : Type) (Event : eqType).
Variables (outcomes : seq Outcome) (events : seq Event).
Implicit Types (f : Outcome -> Event -> K) (G : nat -> K) (A B : seq Event).

(** The expansion of (a + b z)^n, with G i in place of z^i. *)
Definition binomial_sum a b G n := \sum_(0 <= i < n.+1) 'C(n, i)%:R * a ^+ (n - i) * b ^+ i * G i.

Lemma binomial_sum0 a b G : binomial_sum a b G 0 = G 0%N.
Proof. by rewrite /binomial_sum big_nat1 !mul1r. Qed.

Lemma binomial_sumS a b G n :
  binomial_sum a b G n.+1 = a * binomial_sum a b G n + b * binomial_sum a b (fun i => G i.+1) n.
Proof.
rewrite /binomial_sum big_nat_recl //.
under eq_bigr do rewrite binS natrD !mulrDl.
rewrite big_split addrA /= !mulr_sumr; congr (_ + _); last first.
  by apply: eq_bigr => i _; rewrite subSS exprS !mulrA [_ * b]mulrC !mulrA.
rewrite big_nat_recr //= (bin_small (ltnSn n)) !mul0r addr0 [RHS]big_nat_recl //.
congr (_ + _); first by rewrite !bin0 !subn0 !mul1r exprS !mulrA.
apply: eq_big_nat => i /andP[_ lt_in].
by rewrite subSn // exprS !mulrA [_ * a]mulrC.
Qed.

Definition exchangeable f G := forall A, uniq A -> {subset A <= events} ->
  \sum_(x <- outcomes) \prod_(e <- A) f x e = G (size A).

Lemma sum_prod_affine f G a b A B :
    exchangeable f G -> uniq (A ++ B) -> {subset A ++ B <= events} ->
  \sum_(x <- outcomes) \prod_(e <- A) f x e * \prod_(e <- B) (a + b * f x e)
  = binomial_sum a b (fun i => G (size A + i)%N) (size B).
Proof.
move=> exG; elim: B A => [|e B IHB] A.
  rewrite cats0 binomial_sum0 addn0 => uniqA subA; rewrite -exG //.
  by apply: eq_bigr => x _; rewrite big_nil mulr1.
have move_e : perm_eq (A ++ e :: B) (e :: A ++ B) by rewrite -cat1s perm_catCA.
rewrite (perm_uniq move_e) => uniq_eAB sub_AeB; have /andP[_ uniqAB] := uniq_eAB.
have sub_eAB : {subset e :: A ++ B <= events} by move=> y; rewrite -(perm_mem move_e) => /sub_AeB.
rewrite binomial_sumS -IHB //; last by move=> y AB_y; apply/sub_eAB/mem_behead.
rewrite /binomial_sum; under [X in b * X]eq_bigr do rewrite -addSnnS.
rewrite -[X in b * X](IHB (e :: A)) // !mulr_sumr -big_split; apply: eq_bigr => x _ /=.
by rewrite !big_cons mulrCA mulrDl -!mulrA.
Qed.

Lemma exchangeable_affine f G a b :
  exchangeable f G -> exchangeable (fun x e => a + b * f x e) (binomial_sum a b G).
Proof.
move=> exG B uniqB subB; rewrite -[RHS](@sum_prod_affine f G a b [::]) //.
by apply: eq_bigr => x _; rewrite big_nil mul1r.
Qed.

(** Exactly the events in B fail. *)
Lemma inclusion_exclusion f G B : exchangeable f G -> uniq events -> subseq B events ->
  \sum_(x <- outcomes) \prod_(e <- events) (if e \in B then 1 - f x e else f x e)
  = \sum_(0 <= i < (size B).+1) (-1) ^+ i * 'C(size B, i)%:R * G (size events - size B + i)%N.
Proof.
move=> exG uniq_events /(subseq_uniqP uniq_events) defB.
pose A := [seq e <- events | e \notin B].
have splitAB : perm_eq (A ++ B) events by rewrite perm_catC {1}defB perm_filterC.
transitivity (binomial_sum 1 (-1) (fun i => G (size A + i)%N) (size B)); last first.
  rewrite -(perm_size splitAB) size_cat addnK.
  by apply: eq_bigr => i _; rewrite expr1n mulr1 [_ * _ ^+ i]mulrC.
rewrite -(sum_prod_affine _ _ exG) ?(perm_uniq splitAB) //; last first.
  by move=> e; rewrite (perm_mem splitAB).
apply: eq_bigr => x _; rewrite -(perm_big _ splitAB) big_cat /=; congr (_ * _).
  by apply: eq_big_seq => e; rewrite mem_filter => /andP[/negbTE->].
by apply: eq_big_seq => e ->; rewrite mulN1r.
Qed.

(** * Counting *)

Lemma natr_all (P : pred Event) A : (all P A)%:R = \prod_(e <- A) (P e)%:R :> K.
Proof. by elim: A => [|e A IHA]; rewrite ?big_nil // big_cons -IHA -natrM mulnb. Qed.

Lemma natr_count (P : pred Outcome) s : (count P s)%:R = \sum_(x <- s) (P x)%:R :> K.
Proof. by elim: s => [|x s IHs]; rewrite ?big_nil // big_cons -IHs -natrD. Qed.

Lemma exchangeable_count (h : Outcome -> pred Event) (G : nat -> nat) :
    (forall A, uniq A -> {subset A <= events} ->
       count (fun x => all (h x) A) outcomes = G (size A)) ->
  exchangeable (fun x e => (h x e)%:R) (fun j => (G j)%:R).
Proof.
move=> countG A uniqA subA; rewrite -countG // natr_count.
by apply: eq_bigr => x _; rewrite natr_all.
Qed.

(** The number of outcomes at which none of the events in A happens. *)
Lemma count_none (h : Outcome -> pred Event) G A :
    exchangeable (fun x e => (h x e)%:R) G -> uniq A -> {subset A <= events} ->
  (count (fun x => ~~ has (h x) A) outcomes)%:R
  = \sum_(0 <= i < (size A).+1) (-1) ^+ i * ('C(size A, i)%:R * G i).
Proof.
move=> exG uniqA subA; transitivity (binomial_sum 1 (-1) G (size A)); last first.
  by apply: eq_bigr => i _; rewrite expr1n mulr1 mulrCA mulrA.
rewrite -(exchangeable_affine _ _ exG) // natr_count; apply: eq_bigr => x _.
rewrite -all_predC natr_all; apply: eq_bigr => e _ /=.
by rewrite mulN1r; case: (h x e); rewrite ?subrr ?subr0.
Qed.

(** The events that happen are those of B, as a product of one factor for each event. *)
Lemma natr_filter_eq (P : pred Event) B : uniq events -> subseq B events ->
  (filter P events == B)%:R = \prod_(e <- events) (P e == (e \in B))%:R :> K.
Proof.
move=> uniq_events /(subseq_uniqP uniq_events) defB; rewrite -natr_all; congr (nat_of_bool _)%:R.
apply/eqP/allP => [<- e event_e | PB]; first by rewrite mem_filter event_e andbT.
by rewrite defB; apply: eq_in_filter => e /PB/eqP.
Qed.

End InclusionExclusion.
