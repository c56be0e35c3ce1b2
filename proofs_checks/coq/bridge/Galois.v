(** `Field(p, modulus)` is a field, for every prime p and every monic irreducible modulus.

    [irredp_FAdjoin] gives a field with a root w of the modulus that generates it. A list of
    integers then stands for the value of its polynomial at w. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra falgebra fieldext ssrZ zify.
From KS Require Import Basics Code Primality Polynomials Construction.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Section Extension.
Variables (p m : nat) (modulus : seq nat) (L : fieldExtType [fieldType of 'F_p]) (w : L).
Let over (l : seq nat) := Poly [seq (c%:R : 'F_p)%F | c <- l].
Hypotheses (prime_p : prime p) (size_g : size modulus = m.+1) (monic_g : nth 0 modulus m = 1).
Hypotheses (irr : irreducible_poly (over modulus)) (generates : <<1; w>>%VS = fullv).
Hypothesis root_w : root (map_poly (in_alg L) (over modulus)) w.
Let P := new_Field (z p) (ints modulus).
Let gt0 : 0 < p. Proof. exact: prime_gt0. Qed.
Let value h : L := ((pol (of_int _) h).[w])%F.
Let elem a := value (ints (digits a p m)).

Lemma coef_over l i : ((over l)`_i = (nth 0%N l i)%:R)%F.
Proof. by rewrite coef_Poly; elim: l i => [|a l IH] [|i] //=. Qed.
Lemma pol_over l : pol (of_int _) (ints l) = map_poly (in_alg L) (over l).
Proof. by apply/polyP=> i; rewrite coef_map coef_ints coef_over nth_ints of_nat /= scaler_nat. Qed.
Lemma of_int_mod c : of_int [fieldType of L] (c mod z p)%ZZ = of_int _ c.
Proof.
rewrite Z.mod_eq ?of_intB ?of_intM ?of_nat; last lia.
have char_L : p \in [char L]%F by rewrite char_lalg char_Fp.
by rewrite [(p%:R)%F](charf0 char_L) mul0r subr0.
Qed.
Lemma Field_degree_ok : py_Field_degree P = Some (z m).
Proof. by rewrite /py_Field_degree len_map; congr Some; lia. Qed.
Lemma Field_q_ok : py_Field_q P = Some (z (p ^ m)).
Proof. by rewrite /py_Field_q Field_degree_ok /= power_nat. Qed.
Lemma Field_polynomial_ok a : py_Field_polynomial P (z a) = Some (ints (digits a p m)).
Proof. by rewrite /py_Field_polynomial Field_degree_ok /= digits_ok. Qed.

Lemma Field_label_ok f :
  exists2 a, py_Field_label P f = Some (z a) & a < p ^ m /\ elem a = value f.
Proof.
rewrite /py_Field_label /=; have [|||r -> [size_r E]] := @remainder_ok _ w m f (ints modulus).
- by rewrite size_map.
- by rewrite nth_ints monic_g of_nat.
- by rewrite pol_over.
pose low c := Z.to_nat (c mod z p)%ZZ.
have bounded c : (0 <= c mod z p < z p)%ZZ by apply: Z.mod_pos_bound; lia.
have lowE c : z (low c) = (c mod z p)%ZZ by rewrite Z2Nat.id //; case: (bounded c).
rewrite /= -[r]map_id (each_one (z \o low)) => [|c _]; last by rewrite /modulo ifF /= ?lowE //; lia.
rewrite /= map_comp from_digits_ok /=; exists (undigits p (map low r)) => //.
have [|small digit] := @undigitsK p (map low r) gt0.
  by apply/allP=> _ /mapP[c _ ->]; have := bounded c; rewrite -lowE; lia.
split; first by apply: leq_trans small _; rewrite leq_pexp2l ?size_map.
rewrite /elem /value -E; congr (_.[_])%F; apply/polyP=> i; rewrite !coef_ints nth_ints.
case: (ltnP i m) => [lt | le]; last by rewrite !nth_default ?size_digits //; lia.
rewrite nth_digits // digit -[RHS]of_int_mod -lowE; congr (of_int _ (z _)).
by elim: (r) (i) => [|c l IH] [|j] //=.
Qed.

Lemma elem_inj a b : a < p ^ m -> b < p ^ m -> elem a = elem b -> a = b.
Proof.
move=> lt_a lt_b E; pose D := (over (digits a p m) - over (digits b p m))%F.
have root_D : root (map_poly (in_alg L) D) w.
  by rewrite rmorphB /= -!pol_over rootE hornerD hornerN subr_eq0; apply/eqP.
have short : size D <= m.
  by apply/leq_sizeP=> i le; rewrite coefB !coef_over !nth_default ?size_digits // subrr.
have long : m < size (over modulus).
  by rewrite ltnNge; apply/negP=> /leq_sizeP/(_ m (leqnn m))/eqP;
    rewrite coef_over monic_g oner_eq0.
have /eqP : D = 0%F.
  apply/eqP; apply: contraLR root_D => nz; apply: coprimep_root root_w; rewrite coprimep_map.
  rewrite coprimep_def; apply/negPn/negP=> /irr.2/(_ (dvdp_gcdl _ _))/eqp_size same.
  by have := leq_gcdpr (over modulus) nz; rewrite same => /leq_trans/(_ short); rewrite leqNgt long.
rewrite subr_eq0 => /eqP same; apply: (@eq_from_digits p m); first by rewrite !divn_small.
move=> i lt; have /(congr1 (@nat_of_ord _)) := congr1 (fun f : {poly _} => (f`_i)%F) same.
by rewrite /= !coef_over !val_Fp_nat // !nth_digits // !modn_mod.
Qed.

Lemma elem_onto x : has (fun a => elem a == x) (iota 0 (p ^ m)).
Proof.
have /Fadjoin1_polyP[f ->] : x \in <<1; w>>%VS by rewrite generates memvf.
have [a _ [lt E]] := Field_label_ok (ints (map (@nat_of_ord _) f)).
apply/hasP; exists a; rewrite ?mem_iota // E /value pol_over /over -map_comp.
by rewrite map_id_in ?polyseqK // => c _ /=; rewrite natr_Zp.
Qed.

Let lab x := find (fun a => elem a == x) (iota 0 (p ^ m)).

Lemma labK x : lab x < p ^ m /\ elem (lab x) = x.
Proof.
have := elem_onto x; rewrite has_find size_iota => lt; split=> //.
by have /eqP := nth_find 0 (elem_onto x); rewrite nth_iota.
Qed.
Lemma elemK a : a < p ^ m -> lab (elem a) = a.
Proof. by move=> lt; have [lt' E] := labK (elem a); apply: elem_inj. Qed.
Lemma labelE f : py_Field_label P f = Some (z (lab (value f))).
Proof. by have [a -> [lt <-]] := Field_label_ok f; rewrite elemK. Qed.

Lemma Field_add_ok a b : py_Field_add P (z a) (z b) = Some (z (lab (elem a + elem b)%F)).
Proof.
rewrite /py_Field_add !Field_polynomial_ok Field_degree_ok /= range_nat /elem.
set f := ints (digits a p m); set g := ints (digits b p m).
rewrite (each_one (fun j => nth 0 f j + nth 0 g j)%ZZ) => [|j]; last first.
  by rewrite mem_iota /= => lt; rewrite !(item_nat 0%ZZ) ?size_map ?size_iota.
rewrite /= labelE /value -hornerD; congr (Some (z (lab (_.[_])%F))); apply/polyP=> i.
rewrite coefD !coef_ints -of_intD; case: (ltnP i m) => [lt | le]; first by rewrite nth_mkseq.
by rewrite !nth_default ?size_map ?size_iota.
Qed.

Lemma Field_multiply_ok a b : py_Field_multiply P (z a) (z b) = Some (z (lab (elem a * elem b)%F)).
Proof.
rewrite /py_Field_multiply !Field_polynomial_ok /=.
have [h -> E] := product_ok [fieldType of L] (ints (digits a p m)) (ints (digits b p m)).
by rewrite /= labelE /value E hornerM.
Qed.

Lemma elem_digit a : a < p -> elem a = (a%:R)%F.
Proof.
have m_gt0 : 0 < m by have := leq_trans irr.1 (size_Poly _); rewrite size_map size_g.
move=> lt; rewrite -[RHS](hornerC _ w); congr (_.[_])%F; apply/polyP=> i.
rewrite coef_ints nth_ints of_nat coefC; case: i => [|i] /=.
  by rewrite nth_digits // divn1 modn_small.
have [below | ?] := ltnP i.+1 m; last by rewrite nth_default ?size_digits.
by rewrite nth_digits // expnS divnMA (divn_small lt) div0n mod0n.
Qed.

Lemma extension_is_arithmetic : exists2 F, q F = p ^ m & is_arithmetic P F.
Proof.
exists (@Field [fieldType of L] _ _ _ labK elemK) => //.
split=> [|||a b _ _|a b _ _]; rewrite ?Field_q_ok ?Field_add_ok ?Field_multiply_ok //=.
  exact: elem_digit.
exact/elem_digit/prime_gt1.
Qed.
End Extension.

Theorem field_of_modulus P order : is_field P order -> exists2 F, q F = order & is_arithmetic P F.
Proof.
case=> p [modulus [[prime_p monic_g irr]]]; rewrite Field_ok // => -[<-] ->.
have [L _ [w root_w generates]] := irredp_FAdjoin irr.
apply: (extension_is_arithmetic prime_p _ _ irr generates root_w); last by rewrite nth_last.
by case: (modulus) monic_g.
Qed.

Theorem field_laws_holds : field_laws.
Proof.
move=> P _ /field_of_modulus[F <- same]; have [order zero one add mul] := same.
exists F, (z \o @label F); split=> //= [|x y|x y|m x].
- split=> [x y /z_inj/(can_inj (@label_cancel F)) // | a | |]; rewrite ?range_nat.
  + split=> [/mapP[b] | [x <-]]; rewrite ?mem_ints mem_iota ?label_lt // => lt ->.
    by exists (element F b); rewrite elementK.
  + by rewrite -zero elementK ?q_gt0.
  by rewrite -one elementK ?q_gt1.
- by rewrite add ?label_lt ?label_cancel.
- by rewrite mul ?label_lt ?label_cancel.
rewrite -size_eq0 -lt0n => m_gt0; rewrite map_comp (evaluate_ok same) ?size_map ?label_lt //.
  by rewrite /evaluate (mapK (@label_cancel F)) label_cancel horner_Poly.
by apply/allP=> _ /mapP[c _ ->]; apply: label_lt.
Qed.
