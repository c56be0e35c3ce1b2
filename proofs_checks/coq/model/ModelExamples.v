(** An instance of each statement in ModelOnly.v, as Examples.v has for the others. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect ssralg zify.
From KS Require Import Model Code RealFacts Literals ModelOnly.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

(** Expands the sums of the exact formula, for small parameters. *)
Ltac expand_formula :=
  rewrite /enough_real /positive_tests unlock;
  cbv -[INR Rplus Rminus Rmult Rdiv IZR pow binomial strangers];
  rewrite /strangers /rootless unlock; literals.

(** 12 of the 16 columns over GF(4), with 2 defectives and 10% noise. *)
Lemma exact_false_positives_example : exact_false_positives -> forall F, q F = 4%N ->
  expected_false_positives (kautz_singleton F 2 (default_points 4) 12) 2 (1 / 10) 4 = 2199 / 55000.
Proof.
move=> thm F qF; have := thm F 2%N (default_points 4) 3%N 2%N (1 / 10) 4%N.
rewrite qF => -> //; last by apply: default_code; rewrite ?qF.
by expand_formula; lra.
Qed.

(** All 16 columns at all 5 points, with one defective more than the design is disjunct for. *)
Lemma exact_false_positives_at_infinity : exact_false_positives -> forall F, q F = 4%N ->
  expected_false_positives (kautz_singleton F 2 (all_points 4) 16) 5 0 5 = 81 / 91.
Proof.
move=> thm F qF; have := thm F 2%N (all_points 4) 4%N 5%N 0 5%N.
rewrite qF => -> //; last by split; [split|]; rewrite ?qF.
by expand_formula; lra.
Qed.

(** 18 columns over GF(5), padded to 20, with 2 defectives and 5% noise. *)
Lemma padded_bound_example : padded_bound -> forall F, q F = 5%N ->
  expected_false_positives (kautz_singleton F 2 (default_points 5) 18) 2 (1 / 20) 5 <= 1 / 100.
Proof.
move=> thm F qF; have code : is_evenly_spread F 2 (default_points 5) (4 * q F ^ 1).
  by apply: default_code; rewrite ?qF.
have := thm F 2%N _ 4%N 18%N 2%N 2%N (1 / 20) 5%N code; rewrite qF => /(_ isT).
by move: (expected_false_positives _ _ _ _) => mean; expand_formula; lra.
Qed.

Local Close Scope R_scope.

(** For 4 defectives among 65,536 items, Algorithm 1 tries at most 160 columns. *)
Lemma algorithm1_work_example : algorithm1_work -> forall F Y,
  (recursive_decode (theorem3_design F 1 1 id 4 3 (4 ^ 2 ^ 3) 7) 4 Y).2 <= 160.
Proof. by move=> thm F Y; apply: (thm F 1 1 id 4 3 _ 7 Y (leqnn _)). Qed.

(** For 16 defectives among 2^60 items, the prefix decoder looks up at most 307,200 tests. *)
Lemma prefix_work_example : prefix_work -> forall F, q F = 32 -> exists n, forall Y,
  ((prefix_decode F (q F ^ 12) [seq PrefixLevel k n n | k <- iota 1 12] 16 Y).2 * n <= 307200)%R.
Proof.
move=> thm F qF; have log_q : log2 (q F) = 5 by rewrite qF -[32]/(2 ^ 5) log2_exp2.
have [|||||_ _ _ few] := thm F 12 16 3 (1 / 100)%R;
  [by [] | by rewrite qF | lra | literals; lra | rewrite log_q qF; literals; lra |].
eexists=> Y; apply: Rle_trans (few Y) _.
by rewrite log2_exp ?q_gt0 // log_q; literals; lra.
Qed.
