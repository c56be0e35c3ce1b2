(** Every prime has a modulus of every degree: the minimal polynomial of a generator of GF(p^m). *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect all_algebra.
From mathcomp Require Import falgebra fieldext separable galois finfield.
From KS Require Import Basics Primality.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

Lemma irreducible_exists p m : prime p -> 0 < m ->
  exists f : {poly 'F_p}, [/\ size f = m.+1, f \is monic & irreducible_poly f].
Proof.
move=> prime_p m_gt0; have [K char_K order] := PrimePowerField prime_p m_gt0.
pose L := primeChar_splittingFieldType char_K; pose embed := GRing.in_alg_rmorphism L.
have /and3P[_ separable_L _] := finField_galois (sub1v (aspacef L)).
have := eq_adjoin_separable_generator separable_L (sub1v _).
move: (separable_generator _ _) => w generates; have /polyOver1P[f def_f] := minPolyOver 1%AS w.
have size_f : size f = m.+1.
  rewrite -(size_map_poly embed) -def_f size_minPoly; congr _.+1.
  have := dim_Fadjoin 1%AS w; rewrite -generates dimv1 muln1 => <-.
  by rewrite primeChar_dimf order pfactorK.
exists f; split=> //; first by rewrite -(map_monic embed) -def_f monic_minPoly.
split=> [|g]; first by rewrite size_f.
rewrite size_poly_eq1 -(dvdp_map embed) -!(eqp_map embed) rmorph1.
rewrite -def_f => /negPf not_constant /minPoly_irr; rewrite not_constant orbF; apply.
by apply/polyOver1P; exists g.
Qed.

Lemma is_field_new p modulus : is_modulus p modulus ->
  is_field (new_Field (Z.of_nat p) (ints modulus)) (p ^ (size modulus).-1).
Proof. by move=> good; exists p, modulus; rewrite Field_ok //; case: good. Qed.

Lemma Field_ok_default p : prime p ->
  returns (py_Field (Z.of_nat p) default_Field_modulus) (fun F => is_field F p).
Proof.
move=> prime_p; rewrite Field_ok //; apply/returns_Some/(@is_field_new p [:: 0; 1]).
split=> //; rewrite (_ : Poly _ = ('X - 0%:P)%F); first exact: irredp_XsubC.
by rewrite subr0; apply/polyP=> -[|[|[|i]]]; rewrite coef_Poly coefX.
Qed.

Theorem fields_exist_holds : fields_exist.
Proof.
move=> p prime_p; split=> [modulus _ | m |]; [by rewrite Field_ok | | exact: Field_ok_default].
case/(irreducible_exists prime_p)=> f [size_f /monicP monic_f irr].
have /is_field_new : is_modulus p (map (@nat_of_ord _) f).
  split=> //; last by rewrite -map_comp map_id_in ?polyseqK // => c _ /=; rewrite natr_Zp.
  by rewrite (last_map _ _ 0%F) -nth_last -lead_coefE monic_f.
by rewrite size_map size_f => field; eexists; apply: field.
Qed.
