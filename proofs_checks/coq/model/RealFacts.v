(** Small facts on the standard library's reals.

    We let MathComp's big operators work on them, carry MathComp's natural numbers over to them,
    and give the basic properties of [ceil] and [log2]. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

(** * Natural numbers as reals *)

Lemma INR_add (m n : nat) : INR (m + n) = m + n. Proof. exact: plus_INR. Qed.
Lemma INR_mul (m n : nat) : INR (m * n) = m * n. Proof. exact: mult_INR. Qed.
Lemma INR_sub (m n : nat) : (n <= m)%N -> INR (m - n) = m - n. Proof. by move/leP/minus_INR. Qed.
Lemma INR_leq (m n : nat) : (m <= n)%N -> m <= n. Proof. by move/leP/le_INR. Qed.
Lemma INR_ltn (m n : nat) : (m < n)%N -> m < n. Proof. by move/ltP/lt_INR. Qed.
Lemma INR_gt0 (n : nat) : (0 < n)%N -> 0 < n. Proof. exact: INR_ltn. Qed.
Lemma leq_INR (m n : nat) : m <= n -> (m <= n)%N. Proof. by move/INR_le/leP. Qed.

Lemma INR_exp (m n : nat) : INR (m ^ n) = m ^ n.
Proof. by elim: n => // n IHn; rewrite expnS INR_mul IHn. Qed.

(** * Division and powers *)

Lemma Rinv_ge0 x : 0 <= x -> 0 <= / x.
Proof. by case=> [/Rinv_0_lt_compat|<-]; rewrite ?Rinv_0; lra. Qed.

Lemma Rdiv_ge0 x y : 0 <= x -> 0 <= y -> 0 <= x / y.
Proof. by move=> x_ge0 /Rinv_ge0; apply: Rmult_le_pos. Qed.

Lemma Rdiv_le x y z : 0 < y -> x <= z * y -> x / y <= z.
Proof.
by move=> y_gt0 le_x; apply: (Rmult_le_reg_r y) => //; rewrite Rmult_assoc Rinv_l; lra.
Qed.

Lemma Rle_div x y z : 0 < y -> z * y <= x -> z <= x / y.
Proof.
by move=> y_gt0 le_x; apply: (Rmult_le_reg_r y) => //; rewrite Rmult_assoc Rinv_l; lra.
Qed.

Lemma pow_decr x (m n : nat) : 0 <= x <= 1 -> (m <= n)%N -> x ^ n <= x ^ m.
Proof.
move=> x_range /subnKC <-; rewrite pow_add -[X in _ <= X]Rmult_1_r -(pow1 (n - m)).
by apply: Rmult_le_compat_l; [apply: pow_le; lra | apply: pow_incr].
Qed.

(** * Sums and products *)

Lemma Rplus_associative : associative Rplus. Proof. by move=> x y z; ring. Qed.
Lemma Rmult_associative : associative Rmult. Proof. by move=> x y z; ring. Qed.
Canonical Rplus_monoid := Monoid.Law Rplus_associative Rplus_0_l Rplus_0_r.
Canonical Rplus_comoid := Monoid.ComLaw Rplus_comm.
Canonical Rmult_monoid := Monoid.Law Rmult_associative Rmult_1_l Rmult_1_r.
Canonical Rmult_comoid := Monoid.ComLaw Rmult_comm.
Canonical Rmult_muloid := Monoid.MulLaw Rmult_0_l Rmult_0_r.
Canonical Rplus_addoid := Monoid.AddLaw Rmult_plus_distr_r Rmult_plus_distr_l.
Notation "\prod_ ( x <- s ) f" := (\big[Rmult/1%R]_(x <- s) f%R) : R_scope.

Section Sums.
Variable T : eqType.
Implicit Types (s : seq T) (f g : T -> R) (P : pred T).

Lemma Rsum_le s f g : {in s, forall x, f x <= g x} -> \sum_(x <- s) f x <= \sum_(x <- s) g x.
Proof. by move=> le_fg; rewrite !big_seq; apply: (big_ind2 Rle) => // *; lra. Qed.

Lemma Rsum_ge0 s f : {in s, forall x, 0 <= f x} -> 0 <= \sum_(x <- s) f x.
Proof. by move=> /(@Rsum_le s (fun=> 0)); rewrite big1. Qed.

Lemma Rsum_const s c : \sum_(x <- s) c = size s * c.
Proof.
by rewrite big_const_seq count_predT; elim: (size s) => [|n IHn]; rewrite ?S_INR /= ?IHn; ring.
Qed.

Lemma Rsum_filter s P f : \sum_(x <- filter P s) f x = \sum_(x <- s) (P x * f x).
Proof. by rewrite big_filter big_mkcond; apply: eq_bigr => x _; case: (P x) => /=; ring. Qed.

Lemma INR_sum s (f : T -> nat) : INR (\sum_(x <- s) f x) = \sum_(x <- s) INR (f x).
Proof. exact: (big_morph INR INR_add). Qed.

Lemma INR_count s P : INR (count P s) = \sum_(x <- s) INR (P x).
Proof. by rewrite -INR_sum -sumn_count sumnE big_map. Qed.

Lemma Rprod_le s f g : (forall x, 0 <= f x <= g x) -> \prod_(x <- s) f x <= \prod_(x <- s) g x.
Proof.
move=> le_fg; suff [] : 0 <= \prod_(x <- s) f x <= \prod_(x <- s) g x by [].
by apply: (big_ind2 (fun a b => 0 <= a <= b)) => // *; nra.
Qed.

Lemma pow_count s P z : z ^ count P s = \prod_(x <- s) (if P x then z else 1).
Proof.
by elim: s => [|x s IHs]; rewrite ?big_nil // big_cons -IHs /= pow_add; case: (P x) => /=; ring.
Qed.

End Sums.

(** * Exponentials, logarithms and rounding *)

Lemma exp_le x y : x <= y -> exp x <= exp y.
Proof. by case=> [/exp_increasing|->]; lra. Qed.

Lemma exp_pow x (n : nat) : exp x ^ n = exp (n * x).
Proof. by rewrite -Rpower_pow /Rpower ?ln_exp //; apply: exp_pos. Qed.

Lemma half_pow (n : nat) : (1 / 2) ^ n = exp (- (n * ln 2)).
Proof. by rewrite Ropp_mult_distr_r -exp_pow exp_Ropp exp_ln /Rdiv ?Rmult_1_l //; lra. Qed.

(** The upper bound is that of (1 + x / 32)^32 <= exp x. *)
Lemma ln2_bounds : 1 / 2 < ln 2 <= 45 / 64.
Proof.
split; first by have := ln_lt_2; lra.
apply: Rnot_lt_le => /exp_increasing; rewrite exp_ln; last lra.
have -> : 45 / 64 = INR 32 * (45 / 2048) by rewrite /=; lra.
have /(pow_incr _ _ 32) : 0 <= 1 + 45 / 2048 <= exp (45 / 2048).
  by split; [lra | apply: exp_ineq1_le].
by rewrite exp_pow; lra.
Qed.

Lemma ln_log2 x : ln x = log2 x * ln 2.
Proof. by rewrite /log2; field; have := ln2_bounds; lra. Qed.

Lemma log2_ge1 x : 2 <= x -> 1 <= log2 x.
Proof.
move=> x_ge2; apply: Rle_div; first by have := ln2_bounds; lra.
by case: x_ge2 => [/(ln_increasing _ _ Rlt_0_2)|<-]; lra.
Qed.

Lemma log2_le (N n : nat) : (0 < N)%N -> log2 N <= n -> (N <= 2 ^ n)%N.
Proof.
move=> /INR_gt0 N_gt0 le_n; apply: leq_INR.
rewrite INR_exp -(exp_ln N) // -[INR 2](exp_ln 2) ?exp_pow ?(ln_log2 N); last lra.
by apply: exp_le; have := ln2_bounds; nra.
Qed.

Lemma log2_exp (m n : nat) : (0 < m)%N -> log2 (m ^ n)%N = n * log2 m.
Proof. by move=> /INR_gt0 m_gt0; rewrite INR_exp /log2 ln_pow // /Rdiv Rmult_assoc. Qed.

Lemma ceil_bounds x : 0 <= x -> x <= ceil x < x + 1.
Proof.
move=> x_ge0; have [lower upper] := archimed (- x).
rewrite /ceil INR_IZR_INZ Z2Nat.id; last apply: le_IZR; rewrite minus_IZR; lra.
Qed.

Lemma ceil_le x (n : nat) : 0 <= x <= n -> (ceil x <= n)%N.
Proof.
by case=> /ceil_bounds bounds le_xn; rewrite -ltnS; apply/ltP/INR_lt; rewrite S_INR; lra.
Qed.

Lemma up_log_lt (N : nat) : (1 < N)%N -> up_log 2 N < log2 N + 1.
Proof.
move=> N_gt1; have /log2_ge1 log_ge1 : 2 <= N by apply: INR_leq N_gt1.
have [|lower] := @ceil_bounds (log2 N); first lra.
exact/Rle_lt_trans/INR_leq/up_log_min/(log2_le (ltnW N_gt1)).
Qed.

Lemma ceil_nat (n : nat) : ceil n = n.
Proof.
have n_ge0 := pos_INR n; apply/eqP; rewrite eqn_leq ceil_le; last lra.
by apply: leq_INR; case: (ceil_bounds n_ge0).
Qed.
