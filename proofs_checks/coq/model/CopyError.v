(** The probability that one copy of one level misjudges a value.

      probability N d t p event   == that of [event S v], for a uniform set S of d among N items,
                                     and flips v of probability p among t tests
      value_error p ratio n least == the Chernoff bounds on a false positive and a false negative

    The copy sees the values f j of the defectives. These may repeat and need not be uniform, so we
    apply the spread lemma to the items and not to the values. An item hits a test of the value x if
    it has another value, whose column holds that test. When x is not the value of a defective,
    these hits are all that the tests of x see. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect.
From KS Require Import Model Subsets RealFacts Expectation Spread ChernoffBound Chernoff.
From KS Require Import ErrorBound Recursion Views.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

Definition value_error p ratio n least :=
  chernoff n (p + (1 - 2 * p) * ratio) least + chernoff n p (n + 1 - least).

Section Probability.
Variables (N d t : nat) (p : R).
Hypotheses (le_dN : (d <= N)%N) (p_range : 0 <= p < 1 / 2).
Implicit Types (event other : seq nat -> seq nat -> bool).
Local Notation sets := (defective_sets N d).

Definition probability event :=
  (\sum_(S <- sets) noise_mean p (iota 0 t) (fun v => event S v)) / 'C(N, d).

Let sets_gt0 : 0 < 'C(N, d). Proof. by apply: INR_gt0; rewrite bin_gt0. Qed.

(** * Union bounds *)

Lemma probability_le event other : (forall S v, S \in sets -> event S v -> other S v) ->
  probability event <= probability other.
Proof.
move=> implies; apply: Rmult_le_compat_r; first exact/Rinv_ge0/pos_INR.
apply: Rsum_le => S S_in; apply: noise_mean_le => [|v]; first lra.
by apply: INR_leq; case: (event S v) (implies S v S_in) => // ->.
Qed.

Lemma probability_never event : (forall S v, S \in sets -> ~~ event S v) -> probability event = 0.
Proof.
move=> never; rewrite /probability big1_seq => [|S /= S_in]; first exact: Rmult_0_l.
rewrite -[RHS](noise_mean_const p (iota 0 t)); apply: eq_noise_mean => v _.
by rewrite (negPf (never S v S_in)).
Qed.

Lemma probability_or event other x y : probability event <= x -> probability other <= y ->
  probability (fun S v => event S v || other S v) <= x + y.
Proof.
move=> le_x le_y; apply: Rle_trans (Rplus_le_compat _ _ _ _ le_x le_y).
rewrite -Rdiv_plus_distr -big_split; apply: Rmult_le_compat_r; first exact/Rinv_ge0/pos_INR.
apply: Rsum_le => S _; rewrite /= -noise_mean_add; apply: noise_mean_le => [|v]; first lra.
by case: (event S v) (other S v) => [] [] /=; lra.
Qed.

Lemma probability_has (bad : seq nat -> seq nat -> pred nat) m bound :
    (forall x, (x < m)%N -> probability (fun S v => bad S v x) <= bound) ->
  probability (fun S v => has (bad S v) (iota 0 m)) <= m * bound.
Proof.
elim: m => [_|m IHm rare]; first by rewrite probability_never //=; lra.
rewrite S_INR Rmult_plus_distr_r Rmult_1_l.
apply: Rle_trans (probability_or (IHm (fun x lt_x => rare x (ltnW lt_x))) (rare m (ltnSn m))).
by apply: probability_le => S v _; rewrite -addn1 iotaD has_cat has_seq1.
Qed.

(** * One value *)

Section Value.
Variables (M : matrix) (n least offset : nat) (f : nat -> nat) (x : nat).
Hypotheses (regular_M : is_regular M n) (lt_x : (x < items M)%N) (fits : (offset + tests M <= t)%N).

(** The tests of x, as the whole design numbers them. *)
Let A := map (addn offset) (column M x).
Let hit j test := (f j != x) && ((test - offset)%N \in column M (f j)).

Let size_A : size A = n. Proof. by rewrite size_map; case: (regular_M lt_x). Qed.
Let uniq_A : uniq A. Proof. by rewrite (map_inj_uniq (@addnI _)); case: (regular_M lt_x). Qed.
Let sub_A : {subset A <= iota 0 t}.
Proof.
case: (regular_M lt_x) => _ _ in_range _ /mapP[test /in_range lt_test ->].
by rewrite mem_iota (leq_trans _ fits) // ltn_add2l.
Qed.

(** Either the hits and flips reach the threshold, or flips take a full column below it. *)
Lemma misjudges_cases S v : misjudges M least offset (map f S) v x ->
  (least <= count (fun test => has (hit^~ test) S (+) (test \in v)) A)%N
  || (count (fun test => true (+) (test \in v)) A < least)%N.
Proof.
rewrite /misjudges !count_map; have [x_in|x_out] := boolP (x \in _).
  rewrite eqb_id -ltnNge => few; apply/orP; right; congr (_ < _)%N: few.
  by apply: eq_in_count => test test_in; congr addb; apply/hasP; exists x.
rewrite eqbF_neg negbK => many; apply/orP; left; congr (_ <= _)%N: many.
apply: eq_count => test; congr addb; rewrite has_map; apply: eq_in_has => j /(map_f f) j_in.
by rewrite /hit addKn (memPn x_out).
Qed.

Variable ratio : R.
Hypotheses (d_gt0 : (0 < d)%N) (ratio_ge0 : 0 <= ratio).
Hypothesis rare : forall test B, subseq (test :: B) (column M x) ->
  sharing M N f x (test :: B) <= (N - d) * (ratio / d) ^ (size B).+1.

Lemma value_spread B : subseq B A -> count (covered_by hit B) sets <= 'C(N, d) * ratio ^ size B.
Proof.
have d_pos := INR_gt0 d_gt0; have room := INR_leq le_dN.
rewrite (_ : ratio = d * (ratio / d)); last by field; lra.
rewrite -[N in 'C(N, d)](size_iota 0).
apply: (@spread _ hit _ (iota_uniq 0 N) A (N - d)); rewrite ?size_iota; try lra.
  by apply: Rdiv_ge0; lra.
move=> [//|test C] /(map_subseq (subn^~ offset)) + _; rewrite (mapK (addKn offset)).
move/rare; rewrite size_map; apply/Rle_trans/INR_leq/sub_count => j /andP[/andP[neq hit_j] hits].
by rewrite /= neq hit_j all_map; apply: sub_all hits => ? /andP[].
Qed.

Theorem misjudges_le :
  probability (fun S v => misjudges M least offset (map f S) v x) <= value_error p ratio n least.
Proof.
apply: Rle_trans (probability_le (fun S v _ => @misjudges_cases S v)) _.
rewrite -size_A; apply: probability_or; apply: Rdiv_le => //; rewrite Rmult_comm.
  exact: (many_positives p_range (iota_uniq 0 t) uniq_A sub_A _ ratio_ge0 value_spread).
rewrite Rsum_const size_defective_sets; apply: Rmult_le_compat_l; first exact: pos_INR.
exact: (few_positives p_range (iota_uniq 0 t) uniq_A sub_A _ (all_predT A)).
Qed.

End Value.

End Probability.
