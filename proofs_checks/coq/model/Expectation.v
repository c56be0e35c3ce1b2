(** The mean over the noise and over the defectives.

      noise_mean p s g == the mean of [g v], where v keeps each member of s with probability p

    [noise_mean] flips one test after the other, which suits induction, and [expectationE] says that
    [expectation] is its mean over the sets of defectives. Linearity, monotonicity and the union
    bound follow. [noise_mean_prod] says that the flips of distinct tests are independent. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect.
From KS Require Import Model Subsets RealFacts.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

(** * The noise *)

Section Noise.
Variable p : R.
Implicit Types (s v : seq nat) (g h : seq nat -> R).

Fixpoint noise_mean s g : R :=
  if s is test :: r then p * noise_mean r (fun v => g (test :: v)) + (1 - p) * noise_mean r g
  else g [::].

Lemma noise_meanE s g : noise_mean s g =
  \sum_(flips <- iota 0 (size s).+1) \sum_(v <- subsets s flips)
    (p ^ flips * (1 - p) ^ (size s - flips) * g v).
Proof.
suff long n : (size s <= n)%N -> noise_mean s g = \sum_(flips <- index_iota 0 n.+1)
    \sum_(v <- subsets s flips) (p ^ flips * (1 - p) ^ (size s - flips) * g v) by apply: long.
elim: s g n => [|test s IHs] g n.
  by rewrite big_nat_recl // big_seq1 big1 => [|flips _]; rewrite ?big_nil //=; move=> _; ring.
case: n => // n; rewrite ltnS => le_sn; rewrite [LHS]/= (IHs _ n) // (IHs _ n.+1) 1?ltnW //.
rewrite !(big_nat_recl n.+1) // !subsets0 !big_seq1 !subn0.
rewrite Rmult_plus_distr_l -Rplus_assoc (Rplus_comm (p * _)) Rplus_assoc.
congr (_ + _); first by rewrite /=; ring.
rewrite !big_distrr -big_split; apply: eq_bigr => flips _.
rewrite /= big_cat big_map !big_distrr subSS; congr (_ + _).
  by apply: eq_bigr => v _ /=; ring.
have [lt_flips|le_s] := ltnP flips (size s); last by rewrite subsets_oversize ?big_nil.
by apply: eq_bigr => v _; rewrite -(subnSK lt_flips) /=; ring.
Qed.

Lemma eq_noise_mean s g h : (forall v, subseq v s -> g v = h v) -> noise_mean s g = noise_mean s h.
Proof.
move=> eq_gh; rewrite !noise_meanE; apply: eq_bigr => flips _; apply: eq_big_seq => v.
by rewrite mem_subsets => /andP[/eq_gh->].
Qed.

Lemma noise_mean_const s c : noise_mean s (fun=> c) = c.
Proof. by elim: s => //= _ s ->; ring. Qed.

Lemma noise_mean_add s g h : noise_mean s (fun v => g v + h v) = noise_mean s g + noise_mean s h.
Proof. by elim: s g h => //= test s IHs g h; rewrite !IHs; ring. Qed.

Lemma noise_mean_scale s c g : noise_mean s (fun v => c * g v) = c * noise_mean s g.
Proof. by elim: s g => //= test s IHs g; rewrite !IHs; ring. Qed.

Lemma noise_mean_sum (I : Type) (r : seq I) s (g : I -> seq nat -> R) :
  noise_mean s (fun v => \sum_(i <- r) g i v) = \sum_(i <- r) noise_mean s (g i).
Proof. by elim: s g => //= test s IHs g; rewrite !IHs !big_distrr -big_split. Qed.

Lemma noise_mean_le s g h : 0 <= p <= 1 -> (forall v, g v <= h v) ->
  noise_mean s g <= noise_mean s h.
Proof.
move=> p_range; elim: s g h => //= test s IHs g h le_gh.
by apply: Rplus_le_compat; apply: Rmult_le_compat_l; by [lra | apply: IHs].
Qed.

Lemma noise_mean_ge0 s g : 0 <= p <= 1 -> (forall v, 0 <= g v) -> 0 <= noise_mean s g.
Proof. by move=> p_range /(@noise_mean_le s (fun=> 0) _ p_range); rewrite noise_mean_const. Qed.

(** Distinct tests are flipped independently. *)
Theorem noise_mean_prod s (A : seq nat) (weight : nat -> bool -> R) :
    uniq s -> uniq A -> {subset A <= s} ->
  noise_mean s (fun v => \prod_(t <- A) weight t (t \in v))
  = \prod_(t <- A) (p * weight t true + (1 - p) * weight t false).
Proof.
elim: s A => [[|t A] _ _|test s IHs A /andP[test_new uniq_s] uniq_A sub_A].
- by rewrite /= !big_nil.
- by move/(_ t (mem_head t A)).
pose rest v := \prod_(t <- rem test A) weight t (t \in v).
have rest_cons v : rest (test :: v) = rest v.
  by apply: eq_big_seq => t; rewrite mem_rem_uniq // !inE => /andP[/negPf->].
have /(IHs _ uniq_s (rem_uniq test uniq_A)) mean_rest : {subset rem test A <= s}.
  by move=> t; rewrite mem_rem_uniq // inE => /andP[/negPf neq /sub_A]; rewrite inE neq.
have [test_in|/rem_id def_A] := boolP (test \in A); last first.
  rewrite -def_A /= (eq_noise_mean (fun v _ => rest_cons v)) mean_rest; ring.
rewrite (big_rem test test_in) /= -mean_rest Rmult_plus_distr_r !Rmult_assoc.
congr (_ * _ + _ * _); rewrite -noise_mean_scale; apply: eq_noise_mean => v sub_v.
  by rewrite (big_rem test test_in) mem_head -/(rest v) -rest_cons.
by rewrite (big_rem test test_in) (contraNF (@mem_subseq _ _ _ sub_v test)).
Qed.

(** The generating function of the number of positives among the tests A, if [clean] is the outcome
    without noise. *)
Corollary noise_mean_count s (A : seq nat) (clean : pred nat) z :
    uniq s -> uniq A -> {subset A <= s} ->
  noise_mean s (fun v => z ^ count (fun t => clean t (+) (t \in v)) A)
  = \prod_(t <- A) (if clean t then p + (1 - p) * z else 1 - p + p * z).
Proof.
move=> uniq_s uniq_A sub_A; rewrite (eq_noise_mean (fun v _ => pow_count _ _ _)).
rewrite (noise_mean_prod (fun t flip => if clean t (+) flip then z else 1)) //.
by apply: eq_bigr => t _; case: (clean t) => /=; ring.
Qed.

End Noise.

Lemma noise_mean0 s g : noise_mean 0 s g = g [::].
Proof. by elim: s g => //= test s IHs g; rewrite !IHs; ring. Qed.

(** * The noise and the defectives *)

Lemma measure_clean M S test : measure M S [::] test = has (fun i => test \in column M i) S.
Proof. exact: addbF. Qed.

Lemma measure_flip M S v test : measure M S v test = measure M S [::] test (+) (test \in v).
Proof. by rewrite measure_clean. Qed.

Lemma covers_member M (S : seq nat) i : i \in S -> covers M S i.
Proof. by move=> i_in; apply/allP=> test test_in; rewrite measure_clean; apply/hasP; exists i. Qed.

Section Expectation.
Variables (M : matrix) (d : nat).
Implicit Types (p : R) (f g : seq nat -> pred nat -> nat).
Local Notation sets := (defective_sets (items M) d).

Lemma expectationE p f : expectation M d p f =
  (\sum_(S <- sets) noise_mean p (iota 0 (tests M)) (fun v => f S (measure M S v)))
  / 'C(items M, d).
Proof.
rewrite -noise_mean_sum /Rdiv Rmult_comm -noise_mean_scale noise_meanE size_iota.
by apply: eq_bigr => flips _; apply: eq_bigr => v _; rewrite (Rmult_comm (/ _)).
Qed.

Lemma eq_expectation p f g :
    (forall S v, S \in sets -> f S (measure M S v) = g S (measure M S v)) ->
  expectation M d p f = expectation M d p g.
Proof.
move=> eq_fg; rewrite !expectationE; congr (_ / _); apply: eq_big_seq => S S_in.
by apply: eq_noise_mean => v _; rewrite eq_fg.
Qed.

Lemma expectation_le p f g : 0 <= p <= 1 ->
    (forall S v, S \in sets -> (f S (measure M S v) <= g S (measure M S v))%N) ->
  expectation M d p f <= expectation M d p g.
Proof.
move=> p_range le_fg; rewrite !expectationE; apply/Rmult_le_compat_r; first exact/Rinv_ge0/pos_INR.
by apply: Rsum_le => S S_in; apply: noise_mean_le => // v; apply/INR_leq/le_fg.
Qed.

Lemma expectation_sum p (I : Type) (r : seq I) (f : I -> seq nat -> pred nat -> nat) :
  expectation M d p (fun S Y => \sum_(i <- r) f i S Y)%N = \sum_(i <- r) expectation M d p (f i).
Proof.
under [RHS]eq_bigr do rewrite expectationE.
rewrite expectationE -big_distrl exchange_big; congr (_ / _); apply: eq_bigr => S _.
by rewrite -noise_mean_sum; apply: eq_noise_mean => v _; apply: (big_morph INR INR_add).
Qed.

Lemma expectation_add p f g :
  expectation M d p (fun S Y => f S Y + g S Y)%N = expectation M d p f + expectation M d p g.
Proof.
rewrite !expectationE -Rdiv_plus_distr -big_split; congr (_ / _); apply: eq_bigr => S _.
by rewrite /= -noise_mean_add; apply: eq_noise_mean => v _; apply: INR_add.
Qed.

(** If an event implies one of the events [bad i], it is at most as likely as these together. *)
Theorem union_bound p (I : Type) (r : seq I) (event : seq nat -> pred nat -> bool)
    (bad : I -> seq nat -> pred nat -> bool) : 0 <= p <= 1 ->
    (forall S v, S \in sets -> event S (measure M S v) ->
       has (fun i => bad i S (measure M S v)) r) ->
  expectation M d p (fun S Y => event S Y)
  <= \sum_(i <- r) expectation M d p (fun S Y => bad i S Y).
Proof.
move=> p_range implies; rewrite -expectation_sum; apply: expectation_le => // S v /(implies S v).
by rewrite sum_count has_count; case: (event _ _) => // ->.
Qed.

End Expectation.
