(** The meaning of the Python that the translator accepts. An int is a Z, and a Fraction a Q.
    [Some v] means that Python returns v. With [None] it may raise, or give a float. *)

From Coq Require Import ZArith QArith.
From mathcomp Require Import all_ssreflect ssrZ.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope Z_scope.

(** * Control *)

Definition bind A B (a : option A) (f : A -> option B) := if a is Some x then f x else None.
Notation "'do' x <- a ; b" := (bind a (fun x => b))
  (at level 200, x name, a at level 100, b at level 200, right associativity).

(** One [for] of a comprehension, where [f x] lists what the member x contributes. *)
Fixpoint each A B (f : A -> option (seq B)) s :=
  if s is x :: r then do a <- f x; do b <- each f r; Some (a ++ b) else Some [::].

(** A [for] loop. Its [body] either returns, or hands the variables that it changes to the next
    round. The last round hands them to [after], which is the rest of the function. *)
Fixpoint loop A S R (s : seq A) (state : S) body (after : S -> option R) : option R :=
  if s is x :: r then body x state (fun changed => loop r changed body after) else after state.

(** * Numbers. Z.div rounds down, and Z.modulo has the divisor's sign, as in Python. *)

Definition floordiv a b := if b =? 0 then None else Some (a / b).
Definition modulo a b := if b =? 0 then None else Some (a mod b).
Definition power a b := if b <? 0 then None else Some (a ^ b).
Definition power_modulo a b m := do x <- power a b; modulo x m.
Definition bit_length a := Z.log2_up (Z.abs a + 1).
Definition factorial n := if n <? 0 then None else Some (Z.of_nat (Z.to_nat n)`!).
Definition comb n k :=
  if (n <? 0) || (k <? 0) then None else Some (Z.of_nat 'C(Z.to_nat n, Z.to_nat k)).
Definition divide (a b : Q) := if Qeq_bool b 0 then None else Some (a / b)%Q.
Definition fraction_power (a : Q) b := if b <? 0 then None else Some (a ^ b)%Q.
Definition larger (a b : Q) := if Qle_bool a b then b else a.

(** * Sequences and iterators. Z.to_nat takes a negative number to 0. *)

Definition len A (s : seq A) := Z.of_nat (size s).
Definition range n := map Z.of_nat (iota 0 (Z.to_nat n)).
Definition range_from a b := map (Z.add a) (range (b - a)).
Definition repeated (x n : Z) := nseq (Z.to_nat n) x.
Definition from_start A (s : seq A) i := if i <? 0 then i + len s else i.
Definition before A (s : seq A) i := take (Z.to_nat (from_start s i)) s.
Definition onward A (s : seq A) i := drop (Z.to_nat (from_start s i)) s.
Definition item A (s : seq A) i := if from_start s i <? 0 then None else ohead (onward s i).
Definition store A (s : seq A) i v :=
  do old <- item s i; Some (set_nth old s (Z.to_nat (from_start s i)) v).
Definition enumerate A (s : seq A) := zip (range (len s)) s.
Definition pairwise A (s : seq A) := zip s (behead s).
Definition sum := foldr Z.add 0.
Fixpoint sublists A (s : seq A) (d : nat) :=
  match d, s with
  | O, _ => [:: [::]]
  | S _, [::] => [::]
  | S e, x :: r => map (cons x) (sublists r e) ++ sublists r d
  end.
Definition combinations A (s : seq A) d := if d <? 0 then None else Some (sublists s (Z.to_nat d)).

(** * Sets. A set is any list of its members, in any order and with repeats. The translator refuses
    every use that could see the difference. *)

Definition set_len (a : seq Z) := len (undup a).
Definition set_le (a b : seq Z) := all (fun x => x \in b) a.
Definition set_eq a b := set_le a b && set_le b a.
Definition set_and (a b : seq Z) := [seq x <- a | x \in b].
Definition set_xor (a b : seq Z) := [seq x <- a | x \notin b] ++ [seq x <- b | x \notin a].
Definition is_the_set a b := if a is Some s then set_eq s b else false.
