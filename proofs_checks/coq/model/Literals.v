(** Numbers in the examples. Natural numbers are unary, so a large one is never computed. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect.
From KS Require Import Model RealFacts.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

Definition all_points q := rcons (default_points q) INFINITY.

Lemma INR_literal n z : Z.of_nat n = z -> INR n = IZR z.
Proof. by move<-; apply: INR_IZR_INZ. Qed.

(** Writes each natural number in a real formula as a real literal. For small numbers only. *)
Ltac literals := repeat match goal with |- context [INR ?n] =>
  let z := eval vm_compute in (Z.of_nat n) in rewrite (@INR_literal n z); last by vm_compute end.

Lemma log2_exp2 (n : nat) : log2 (2 ^ n)%N = n.
Proof.
by rewrite INR_exp /log2 (@INR_literal 2 2) // ln_pow; [field; have := ln2_bounds|]; lra.
Qed.

Lemma Rpower_exp2 (n : nat) : Rpower (2 ^ n)%N (- (1)) = / 2 ^ n.
Proof. by rewrite INR_exp (@INR_literal 2 2) // Rpower_Ropp Rpower_1 //; apply: pow_lt; lra. Qed.
