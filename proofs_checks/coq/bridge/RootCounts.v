(** Lemma 1 and Claim 1, of spec/roots.py. The roots of h are those of its factors. *)

From Coq Require Import ZArith QArith Qreals Reals Lra.
From mathcomp Require Import all_ssreflect ssralg poly ssrZ zify.
From KS Require Import Basics Subsets Code RealFacts Roots Fractions.
From KS Require Import Polynomials Construction Galois.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Close Scope Q_scope.
Import GRing.Theory.

Section Roots.
Variables (P : type_Field) (F : field).
Hypothesis same : is_arithmetic P F.
Let order : py_Field_q P = Some (z (q F)). Proof. by case: same. Qed.
Let zero : element F 0 = 0%F. Proof. by case: same. Qed.

Let phi c := element F (Z.to_nat c).
Let valid c := exists2 a, c = z a & a < q F.
Let valid0 : valid 0%ZZ. Proof. by exists 0; rewrite ?q_gt0. Qed.
Let is_poly h (f : {poly F}) := [/\ 0 < size h, forall i, valid (nth 0%ZZ h i) & pol phi h = f].
Let zeros (f : {poly F}) := [seq x <- iota 0 (q F) | root f (element F x)].

Lemma is_poly_ints m : 0 < size m -> all (fun c => c < q F) m ->
  is_poly (ints m) (Poly (map (element F) m)).
Proof.
move=> gt0 /(all_nthP 0) small; split=> [|i|]; first by rewrite size_map.
  rewrite nth_ints; exists (nth 0 m i) => //.
  by case: (ltnP i (size m)) => [/small | /(nth_default 0)->]; rewrite ?q_gt0.
by rewrite /pol -map_comp; congr Poly; apply: eq_map => c; rewrite /= /phi Nat2Z.id.
Qed.

Lemma is_poly_message k i : 0 < k -> is_poly (ints (digits i (q F) k)) (message F k i).
Proof. by move=> gt0; apply: is_poly_ints; rewrite ?size_digits ?digits_lt ?q_gt0. Qed.

Lemma zeros_message k i : zeros (message F k i) = roots F k i.
Proof.
apply: eq_filter => x; rewrite -[evaluate _ _ _]/(symbol F k i (Some x)) symbol_finite rootE.
by rewrite -(can_eq (@label_cancel F)) -zero elementK ?q_gt0.
Qed.

Lemma nonzero_polynomials_ok k :
  py_nonzero_polynomials P (z k) = Some [seq ints (digits i (q F) k) | i <- nonzero F k].
Proof.
rewrite /py_nonzero_polynomials order /= power_nat /= z_pred ?expq_gt0 // range_nat.
rewrite (each_one (fun i => ints (digits i.+1 (q F) k))) => [|i _].
  by rewrite /nonzero (iotaDl 1 0) -map_comp.
by rewrite z_succ digits_ok ?q_gt0.
Qed.

Lemma times_ok a b f g :
  is_poly a f -> is_poly b g -> returns (py_times P a b) (is_poly^~ (f * g)%F).
Proof.
case=> a_gt0 valid_a <- [b_gt0 valid_b <-]; have [_ _ _ add mul] := same; rewrite /py_times /=.
apply: returns_weaken (@convolve _ phi valid zero valid0 a b _ _) _; last first.
  by move=> h [[size_h ?] ?]; split=> //; lia.
move=> i lt_i j h next lt_j [size_h valid_h]; rewrite z_add !(item_nat 0%ZZ) //=; last lia.
have [x -> x_lt] := valid_a i; have [y -> y_lt] := valid_b j; have [s -> s_lt] := valid_h (i + j).
rewrite mul //= add ?label_lt //= (store_nat 0%ZZ); last lia.
eexists; split; [reflexivity | eexists; [reflexivity | exact: label_lt] |].
by rewrite /phi !Nat2Z.id !label_cancel.
Qed.

Lemma product_of_ok k S : 0 < k -> returns (py_product_of P [seq ints (digits i (q F) k) | i <- S])
  (is_poly^~ (\prod_(i <- S) message F k i)%F).
Proof.
move=> k_gt0; rewrite /py_product_of /= -[(\prod_(_ <- _) _)%F]mul1r.
have : is_poly [:: 1%ZZ] 1%F.
  have [_ _ one _ _] := same; have := @is_poly_ints [:: 1] isT; rewrite /= q_gt1 one.
  by rewrite cons_poly_def mul0r add0r; apply.
elim: S [:: 1%ZZ] {1 2}(1%F : {poly F}) => [|i S IH] h f so_far /=.
  by apply: returns_Some; rewrite big_nil mulr1.
by rewrite big_cons mulrA; apply: returns_bind (times_ok so_far (is_poly_message i k_gt0)) _ => ?;
  apply: IH.
Qed.

Lemma root_set_ok h f : is_poly h f -> py_root_set P h = Some (ints (zeros f)).
Proof.
case=> gt0 valid_h <-; have [m hE small] : exists2 m, h = ints m & all (fun c => c < q F) m.
  elim: h valid_h {gt0} => [|c h IH] valid_h; first by exists [::].
  have [m -> ?] := IH (fun i => valid_h i.+1); have [a /= -> lt] := valid_h 0.
  by exists (a :: m); rewrite /= ?lt.
move: gt0; rewrite hE size_map => gt0; have [_ _ ->] := is_poly_ints gt0 small.
rewrite /py_root_set order /= range_nat bind_Some; apply: each_if => x; rewrite mem_iota => x_lt.
rewrite (evaluate_ok same) //= (z_eqb _ 0) rootE horner_Poly -(can_eq (@label_cancel F)).
by rewrite -zero elementK ?q_gt0 //; case: ifP.
Qed.

Lemma polynomials_with_roots_ok k r : 0 < k -> py_polynomials_with_roots P (z k) (z r)
  = Some (z (count (fun i => size (roots F k i) == r) (nonzero F k))).
Proof.
move=> k_gt0; rewrite /py_polynomials_with_roots nonzero_polynomials_ok; cbn [bind].
rewrite (each_one (fun i => size (roots F k i) == r)) /= ?sum_bools // => i _.
by rewrite (root_set_ok (is_poly_message i k_gt0)) zeros_message /= set_len_ints ?z_eqb
  ?filter_uniq ?iota_uniq.
Qed.

Lemma sets_with_root_set_ok k d A : 0 < k -> subseq A (iota 0 (q F)) ->
  let roots_of_h S := [seq x <- iota 0 (q F) | has (fun i => x \in roots F k i) S] in
  py_sets_with_root_set P (z k) (z d) (ints A)
  = Some (z (count (fun S => roots_of_h S == A) (subsets (nonzero F k) d))).
Proof.
move=> k_gt0 /(subseq_sorted ltn_trans)/(_ (iota_ltn_sorted _ _)) sorted_A roots_of_h.
rewrite /py_sets_with_root_set nonzero_polynomials_ok /= combinations_map /=.
rewrite (each_one (fun S => roots_of_h S == A)) /= ?sum_bools // => S _.
have [h -> /root_set_ok /= ->] := product_of_ok S k_gt0.
rewrite /= set_eq_sorted ?(sorted_filter ltn_trans) ?iota_ltn_sorted //; congr (Some [:: _ == _]).
apply: eq_in_filter => x x_in; elim: S => [|i S /= <-]; first by rewrite big_nil (negPf (root1 _)).
by rewrite big_cons rootM -zeros_message mem_filter x_in andbT.
Qed.
End Roots.

Lemma hartman_raz_bound_ok q k r :
  has_value (py_hartman_raz_bound (z q) (z k) (z r)) (q ^ k / r`!)%R.
Proof.
rewrite /py_hartman_raz_bound power_nat /Python.factorial (z_ltb _ 0) Nat2Z.id /=.
division bound E; last by apply: returns_Some; rewrite E INR_exp.
by have := INR_gt0 (fact_gt0 r); lra.
Qed.

Theorem hartman_raz_holds : Statements.hartman_raz.
Proof.
move=> P ? [|k] // r /field_of_modulus[F <- same] _; have [_ zero _ _ _] := same.
rewrite (polynomials_with_roots_ok same) //; apply: returns_Some.
apply: returns_weaken (hartman_raz_bound_ok _ _ _) _ => bound ->; split=> //.
apply: Rle_div; first exact/INR_gt0/fact_gt0.
by rewrite IZR_nat -INR_mul -INR_exp; apply/INR_leq/hartman_raz_holds.
Qed.

Theorem root_set_uniformity_holds : Statements.root_set_uniformity.
Proof.
move=> P ? k d A B /field_of_modulus[F <- same] k_gt0 sub_A sub_B sizes.
have [_ zero _ _ _] := same; rewrite !(sets_with_root_set_ok same) //; apply: returns_Some.
congr (Some (z _)); apply: (@root_set_uniformity_holds F k d (size A)) => //.
  by rewrite mem_subsets sub_B sizes /=.
by rewrite mem_subsets sub_A /=.
Qed.
