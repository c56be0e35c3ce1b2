(** The exact chance that a column reaches a threshold, given how many of its tests are empty.

      flips_mean p m g           == the mean of [g i], where i of m tests flip
      reaches p n threshold u    == the chance of [threshold] positives among n tests, of which u
                                    hold no defective *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model Subsets RealFacts Expectation Draws.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

Section Flips.
Variable p : R.

Definition flips_mean m (g : nat -> R) := noise_mean p (nseq m 0%N) (fun v => g (size v)).

Lemma flips_meanE m g :
  flips_mean m g = \sum_(i <- iota 0 m.+1) ('C(m, i) * p ^ i * (1 - p) ^ (m - i) * g i).
Proof.
rewrite /flips_mean noise_meanE size_nseq; apply: eq_bigr => i _.
rewrite (eq_big_seq (fun=> p ^ i * (1 - p) ^ (m - i) * g i)) => [|v].
  by rewrite Rsum_const size_subsets size_nseq; ring.
by rewrite mem_subsets => /andP[_ /eqP->].
Qed.

Lemma flips_meanS m g :
  flips_mean m.+1 g = p * flips_mean m (fun i => g i.+1) + (1 - p) * flips_mean m g.
Proof. by []. Qed.

(** Two disjoint kinds of tests flip independently. *)
Lemma two_kinds (P Q : pred nat) s (G : nat -> nat -> R) : (forall test, ~~ (P test && Q test)) ->
  noise_mean p s (fun v => G (count P v) (count Q v))
  = flips_mean (count P s) (fun i => flips_mean (count Q s) (G i)).
Proof.
move=> apart; elim: s G => // test s IH G.
rewrite [LHS]/= [count P (_ :: _)]/= [count Q (_ :: _)]/=.
rewrite (IH (fun i j => G (P test + i)%N (Q test + j)%N)) IH.
case: (P test) (Q test) (apart test) => [] [] // _; rewrite !add0n ?add1n.
  by rewrite {1 3 5}/flips_mean -!noise_mean_scale -noise_mean_add.
by rewrite -Rmult_plus_distr_r Rplus_minus Rmult_1_l.
Qed.

Definition reaches (n threshold u : nat) :=
  flips_mean (n - u) (fun lost =>
    flips_mean u (fun gained => (threshold <= n - u - lost + gained)%N)).

Theorem reachesE s A (clean : pred nat) threshold : uniq s -> uniq A -> {subset A <= s} ->
  noise_mean p s (fun v => (threshold <= count (fun test => clean test (+) (test \in v)) A)%N)
  = reaches (size A) threshold (count (predC clean) A).
Proof.
move=> uniq_s uniq_A sub_A.
have within (P : pred nat) : count P A = count (fun test => P test && (test \in A)) s.
  by rewrite count_common //; apply: eq_in_count => test /sub_A->; rewrite andbT.
rewrite /reaches -(count_predC clean A) addnK {1}(within clean) (within (predC clean)).
rewrite -two_kinds => [|test /=]; last by case: (clean test); rewrite ?andbF.
apply: eq_noise_mean => v /subseq_uniq/(_ uniq_s) uniq_v; rewrite -!(count_common _ uniq_A) //.
congr (INR (nat_of_bool (_ <= _)%N)); rewrite addnBAC; last by apply: sub_count => ? /andP[].
apply/(canRL (addnK _)); elim: (A) => //= test B; case: (clean test) (test \in v) => [] [] /=; lia.
Qed.

End Flips.
