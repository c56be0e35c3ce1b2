(** `Field` accepts every prime, since Miller's test does. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect cyclic ssrZ zify.
From KS Require Import Basics.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Lemma root_of_one p r : prime p -> r < p -> r ^ 2 %% p = 1 -> r = 1 \/ r = p - 1.
Proof.
move=> prime_p; case: r => [|r] lt; first by rewrite mod0n.
move=> one; have : p %| r * r.+2.
  by apply/dvdnP; exists (r.+1 ^ 2 %/ p); have := divn_eq (r.+1 ^ 2) p; rewrite one; lia.
by rewrite Euclid_dvdM // => /orP[] /dvdn_leq; lia.
Qed.

(** Halving the exponent from p - 1 keeps the power at 1, until it is -1. *)
Lemma halving p a m (e := fun j => (p - 1) %/ 2 ^ j) : prime p -> 0 < a < p -> 2 ^ m %| p - 1 ->
  (a ^ e m %% p == 1) || has (fun j => a ^ e j %% p == p - 1) (iota 1 m).
Proof.
move=> prime_p /andP[a_gt0 a_lt]; elim: m => [_ | m IH divides].
  have /Euler_exp_totient : coprime a p by rewrite coprime_sym prime_coprime // gtnNdvd.
  rewrite (@totient_pfactor p 1) // muln1 /e divn1 subn1 => ->.
  by rewrite modn_small ?prime_gt1.
rewrite iota_last -cats1 has_cat add1n /=.
case/orP: (IH (dvdn_trans (dvdn_exp2l 2 (leqnSn m)) divides)) => [/eqP | ->]; last exact: orbT.
have -> : e m = e m.+1 * 2.
  by rewrite /e; case/dvdnP: divides => c ->; rewrite [in LHS]expnS mulnA !mulnK ?expn_gt0.
rewrite expnM -modnXm => /root_of_one[] //; rewrite ?ltn_mod ?prime_gt0 // => -> //.
by rewrite eqxx /= !orbT.
Qed.

Lemma _is_prime_ok p : prime p -> py__is_prime (z p) = Some true.
Proof.
move=> prime_p; have [small | large] := ltnP p 38.
  have /allP/(_ p) : all (fun n => prime n ==> (py__is_prime (z n) == Some true)) (iota 0 38).
    by vm_compute.
  by rewrite mem_iota small prime_p => /(_ isT)/eqP.
have p_gt0 := prime_gt0 prime_p; rewrite /py__is_prime; cbv zeta.
rewrite -[item _ _]/(Some (z 37)) -[(2%ZZ :: _)]/(ints [seq a <- iota 0 38 | prime a]).
have /allP bases : all (fun a => 0 < a < 38) [seq a <- iota 0 38 | prime a] by [].
move: [seq a <- _ | _] bases => s bases; cbn [bind]; rewrite z_leb leqNgt large z_pred //.
pose e j := (p - 1) %/ 2 ^ j; pose m := logn 2 (p - 1); have even_gt0 : 0 < p - 1 by lia.
have m_divides : 2 ^ m %| p - 1 by apply: pfactor_dvdnn.
rewrite /range (each_if (leq^~ m) (z \o e)) => [|j _]; last first.
  rewrite (power_nat 2) /= modulo_nat ?floordiv_nat ?expn_gt0 //= (z_eqb _ 0).
  by rewrite -[_ == 0]/(_ %| _) pfactor_dvdn //; case: ifP.
rewrite (@filter_iota_leq _ 0 m); last first.
  have := dvdn_leq even_gt0 m_divides; have [|_] := Z.log2_up_spec (Z.abs (z p) + 1); first lia.
  rewrite -/(bit_length _) -(@ltn_exp2l 2) //; have : (0 <= bit_length (z p))%ZZ.
    exact: Z.log2_up_nonneg.
  by move: (bit_length _) => b /Z2Nat.id {1}<-; lia.
cbn [bind negb]; rewrite onward1 behead_map [behead _]/= iota_last map_rcons item_last.
rewrite (each_one (fun=> true)) => [|a /bases a_range]; first by rewrite /= all_map all_predT.
have raise x : power_modulo (z a) (z x) (z p) = Some (z (a ^ x %% p)).
  by rewrite /power_modulo power_nat /= modulo_nat.
rewrite /= raise (each_one (fun j => a ^ e j %% p == p - 1)) => [|j _].
  by rewrite /= (z_eqb _ 1) has_map halving //; lia.
by rewrite raise /= z_eqb.
Qed.

Lemma Field___post_init___ok p modulus : prime p ->
  py_Field___post_init__ (new_Field (z p) modulus) = Some tt.
Proof. by move=> prime_p; rewrite /py_Field___post_init__ _is_prime_ok. Qed.

Lemma Field_ok p modulus : prime p -> py_Field (z p) modulus = Some (new_Field (z p) modulus).
Proof. by move=> prime_p; rewrite /py_Field Field___post_init___ok. Qed.
