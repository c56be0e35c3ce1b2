(** There is a labelled field of every prime-power order.

    MathComp constructs the finite field, and we label its elements in the order in which it lists
    them, but with zero first. *)

From mathcomp Require Import all_ssreflect ssralg finalg finfield.
From KS Require Import Statements.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Lemma labelled_field (K : finFieldType) : exists F, q F = #|K| /\ element F 0 = 0%F.
Proof.
pose listed := 0%F :: rem 0%F (enum K).
have reorder : perm_eq (enum K) listed by rewrite perm_to_rem ?mem_enum.
pose element := nth 0%F listed; pose label x := index x listed.
have labelK x : label x < #|K| /\ element (label x) = x.
  by rewrite cardE (perm_size reorder) index_mem /element nth_index -(perm_mem reorder) mem_enum.
have elementK a : a < #|K| -> label (element a) = a.
  rewrite cardE (perm_size reorder) => lt_a; apply: index_uniq lt_a _.
  by rewrite -(perm_uniq reorder) enum_uniq.
by exists (@Field K _ _ _ labelK elementK).
Qed.

Theorem fields_exist_holds : fields_exist.
Proof. by move=> p m prime_p /(PrimePowerField prime_p)[K _ <-]; apply: labelled_field. Qed.

(** A power of 2 lies between any n > 1 and its double. *)
Corollary field_between n : 1 < n -> exists F, n <= q F < 2 * n.
Proof.
move=> n_gt1; have log_gt0 : 0 < up_log 2 n by rewrite up_log_gt0.
have [F [def_q _]] := fields_exist_holds (isT : prime 2) log_gt0.
by exists F; rewrite def_q up_logP //= -(prednK log_gt0) expnS ltn_pmul2l // up_log_gtn.
Qed.
