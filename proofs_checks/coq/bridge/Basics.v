(** Python's operations on natural numbers, and rules for comprehensions and loops.

    In this folder, the lemma [f_ok] says what the generated [py_f] returns, in the model's terms.
    It is the only proof that looks inside [py_f], so it is the one to repair when f changes. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssrZ zify.
From KS Require Export Python Spec Statements Model.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Delimit Scope Z_scope with ZZ.
Notation z := Z.of_nat.
Arguments Z.of_nat : simpl never. Arguments Z.add : simpl never. Arguments Z.mul : simpl never.
Arguments Z.sub : simpl never. Arguments Z.leb : simpl never. Arguments Z.ltb : simpl never.
Arguments item : simpl never. Arguments before : simpl never. Arguments range : simpl never.

(** * Numbers *)

Lemma z_inj : injective z. Proof. exact: Nat2Z.inj. Qed.
Lemma z_add a b : (z a + z b)%ZZ = z (a + b). Proof. lia. Qed.
Lemma z_mul a b : (z a * z b)%ZZ = z (a * b). Proof. lia. Qed.
Lemma z_sub a b : b <= a -> (z a - z b)%ZZ = z (a - b). Proof. lia. Qed.
Lemma z_succ a : (z a + 1)%ZZ = z a.+1. Proof. lia. Qed.
Lemma z_pred a : 0 < a -> (z a - 1)%ZZ = z (a - 1). Proof. lia. Qed.
Lemma z_leb a b : (z a <=? z b)%ZZ = (a <= b). Proof. lia. Qed.
Lemma z_ltb a b : (z a <? z b)%ZZ = (a < b). Proof. lia. Qed.
Lemma z_eqb a b : (z a =? z b)%ZZ = (a == b). Proof. lia. Qed.

Lemma floordiv_nat a b : 0 < b -> floordiv (z a) (z b) = Some (z (a %/ b)).
Proof.
move=> ?; rewrite /floordiv ifF; last lia.
by congr Some; symmetry; apply: (Z.div_unique_pos _ _ _ (z (a %% b))); lia.
Qed.
Lemma modulo_nat a b : 0 < b -> modulo (z a) (z b) = Some (z (a %% b)).
Proof.
move=> ?; rewrite /modulo ifF; last lia.
by congr Some; symmetry; apply: (Z.mod_unique_pos _ _ (z (a %/ b))); lia.
Qed.
Lemma power_nat a b : power (z a) (z b) = Some (z (a ^ b)).
Proof. by rewrite /power ifF; [congr Some|]; lia. Qed.
Lemma comb_nat a b : comb (z a) (z b) = Some (z 'C(a, b)).
Proof. by rewrite /comb ifF ?Nat2Z.id //; lia. Qed.

(** * Sequences *)

Lemma mem_ints s x : (z x \in ints s) = (x \in s). Proof. exact/mem_map/z_inj. Qed.
Lemma nth_ints s i : nth 0%ZZ (ints s) i = z (nth 0 s i).
Proof. by elim: s i => [|a s IH] [|i] //=. Qed.
Lemma iota_last a n : iota a n.+1 = rcons (iota a n) (a + n).
Proof. by rewrite -addn1 iotaD cats1. Qed.
Lemma range_nat n : range (z n) = ints (iota 0 n). Proof. by rewrite /range Nat2Z.id. Qed.
Lemma range_from1 n : range_from 1 (z n.+1) = ints (iota 1 n).
Proof.
rewrite /range_from z_pred // subn1 range_nat (iotaDl 1 0) -!map_comp.
by apply: eq_map => x /=; lia.
Qed.
Lemma len_map A B (f : A -> B) s : len (map f s) = z (size s). Proof. by rewrite /len size_map. Qed.
Lemma from_start_nat A (s : seq A) i : from_start s (z i) = z i.
Proof. by rewrite /from_start ifF //; lia. Qed.
Lemma from_start_last A (s : seq A) x : from_start (rcons s x) (-1)%ZZ = z (size s).
Proof. by rewrite /from_start /len size_rcons -[(-1 <? 0)%ZZ]/true; lia. Qed.
Lemma item_nat A x0 (s : seq A) i : i < size s -> item s (z i) = Some (nth x0 s i).
Proof.
by move=> lt; rewrite /item /onward from_start_nat Nat2Z.id (drop_nth x0 lt) ifF //; lia.
Qed.
Lemma store_nat A x0 (s : seq A) i v : i < size s -> store s (z i) v = Some (set_nth x0 s i v).
Proof.
move=> lt; rewrite /store (item_nat x0 lt) /= from_start_nat Nat2Z.id; congr Some.
by move: (nth _ _ _) => y; elim: s i lt => // a s IH [|i] //= /IH->.
Qed.
Lemma item_first A (s : seq A) x : item (x :: s) 0%ZZ = Some x. Proof. by []. Qed.
Lemma item_last A (s : seq A) x : item (rcons s x) (-1)%ZZ = Some x.
Proof. by rewrite /item /onward from_start_last Nat2Z.id -cats1 drop_size_cat // ifF //; lia. Qed.
Lemma before_last A (s : seq A) x : before (rcons s x) (-1)%ZZ = s.
Proof. by rewrite /before from_start_last Nat2Z.id -cats1 take_size_cat. Qed.
Lemma onward1 A (s : seq A) : onward s 1%ZZ = behead s. Proof. exact: drop1. Qed.
Lemma sum_bools A (P : pred A) s : Python.sum (map Z.b2z (map P s)) = z (count P s).
Proof. by elim: s => //= x s ->; case: (P x) => /=; lia. Qed.

Lemma combinations_map A (f : nat -> A) s d :
  combinations (map f s) (z d) = Some (map (map f) (subsets s d)).
Proof.
rewrite /combinations ifF ?Nat2Z.id; [congr Some | lia].
by elim: s d => [|x s IH] [|d] //=; rewrite !IH map_cat -!map_comp.
Qed.

(** * Sets *)

Definition is_outcome (Y : seq Z) (y : pred nat) := forall test, (z test \in Y) = y test.

Lemma set_len_ints s : uniq s -> set_len (ints s) = z (size s).
Proof. by move=> ?; rewrite /set_len undup_id ?len_map // (map_inj_uniq z_inj). Qed.
Lemma set_le_outcome Y y s : is_outcome Y y -> set_le (ints s) Y = all y s.
Proof. by move=> E; rewrite /set_le all_map; apply: eq_all => t; apply: E. Qed.
Lemma set_count Y y s : is_outcome Y y -> uniq s -> set_len (set_and (ints s) Y) = z (count y s).
Proof.
move=> E s_uniq; rewrite /set_and filter_map set_len_ints ?filter_uniq // size_filter.
by congr z; apply: eq_count => t; apply: E.
Qed.
Lemma set_eq_sorted a b : sorted ltn a -> sorted ltn b -> set_eq (ints a) (ints b) = (a == b).
Proof.
move=> sorted_a sorted_b; rewrite /set_eq !(set_le_outcome _ (mem_ints _)).
apply/andP/eqP=> [[/allP ab /allP ba] | ->]; last by split; apply/allP.
by apply: (irr_sorted_eq ltn_trans ltnn) => // x; apply/idP/idP=> [/ab | /ba].
Qed.

(** * Comprehensions *)

Section Each.
Variables (I : eqType) (A B : Type).
Lemma each_many (g : I -> seq B) (h : I -> A) f s : {in s, forall x, f (h x) = Some (g x)} ->
  each f (map h s) = Some (flatten (map g s)).
Proof.
elim: s => //= x s IH E; rewrite E ?mem_head // IH // => y y_in.
by rewrite E // inE y_in orbT.
Qed.
Lemma each_if (P : pred I) (g : I -> B) (h : I -> A) f s :
  {in s, forall x, f (h x) = Some (if P x then [:: g x] else [::])} ->
  each f (map h s) = Some (map g (filter P s)).
Proof. by move/each_many->; congr Some; elim: s => //= x s ->; case: (P x). Qed.
Lemma each_one (g : I -> B) (h : I -> A) f s : {in s, forall x, f (h x) = Some [:: g x]} ->
  each f (map h s) = Some (map g s).
Proof. by move=> E; rewrite (@each_if predT g) ?filter_predT. Qed.
End Each.
Arguments each_many {I A B} g {h f s}. Arguments each_if {I A B} P g {h f s}.
Arguments each_one {I A B} g {h f s}.

Lemma each_pure A B (P : pred A) (g : A -> B) s :
  each (fun x => if P x then Some [:: g x] else Some [::]) s = Some (map g (filter P s)).
Proof. by elim: s => //= x s ->; case: (P x). Qed.
Lemma each_total A B (g : A -> B) s : each (fun x => Some [:: g x]) s = Some (map g s).
Proof. by elim: s => //= x s ->. Qed.

(** `next` finds the least number that passes a test. *)
Lemma first_passing (P : pred nat) from n least : from <= least < from + n -> P least ->
  (forall x, from <= x < least -> ~~ P x) -> ohead (ints (filter P (iota from n))) = Some (z least).
Proof.
elim: n from => [|n IH] from bounds passes earlier /=; first lia.
have [-> | ne] := eqVneq from least; first by rewrite passes.
by rewrite ifN ?earlier ?IH // => *; rewrite ?earlier //; lia.
Qed.

(** * Calls and loops *)

Lemma returns_bind A B (a : option A) (f : A -> option B) P Q :
  returns a P -> (forall x, P x -> returns (f x) Q) -> returns (bind a f) Q.
Proof. by case=> x -> Px /(_ x Px). Qed.
Lemma returns_Some A (x : A) (Q : A -> Prop) : Q x -> returns (Some x) Q. Proof. by exists x. Qed.
Lemma returns_weaken A (a : option A) (P Q : A -> Prop) :
  returns a P -> (forall x, P x -> Q x) -> returns a Q.
Proof. by case=> x -> Px /(_ x Px); exists x. Qed.
Lemma returns_eq A (a : option A) x : returns a (eq^~ x) -> a = Some x.
Proof. by case=> _ -> ->. Qed.
Lemma bind_Some A (a : option A) : (do x <- a; Some x) = a. Proof. by case: a. Qed.

(** The rule of invariants. *)
Lemma loop_rule A S R (Inv : nat -> S -> Prop) (h : nat -> A) n s0 body after (Q : R -> Prop) :
  Inv 0 s0 ->
  (forall j s next, j < n -> Inv j s -> (forall s', Inv j.+1 s' -> returns (next s') Q) ->
     returns (body (h j) s next) Q) ->
  (forall s, Inv n s -> returns (after s) Q) ->
  returns (loop (map h (iota 0 n)) s0 body after) Q.
Proof.
elim: n Inv h s0 => [|n IH] Inv h s0 start step finish /=; first exact: finish.
apply: (step 0) => // s1 first_round; rewrite (iotaDl 1 0) -map_comp.
by apply: (IH (fun j => Inv j.+1)) => // j s next lt; apply: step.
Qed.
Arguments loop_rule {A S R} Inv {h n s0 body after Q}.
