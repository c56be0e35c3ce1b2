(** The generated closed forms, which are fractions, are the model's real numbers. *)

From Coq Require Import ZArith QArith Qreals Reals Lra.
From mathcomp Require Import all_ssreflect ssrZ zify.
From KS Require Import Basics RealFacts ClosedForm Fractions.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Close Scope Q_scope.
Local Open Scope R_scope.

Lemma theorem2_c2_ok p : Q2R p < 1 / 2 -> has_value (py_theorem2_c2 p) (theorem2_c2 (Q2R p)).
Proof.
have half : Q2R (1 # 2) = 1 / 2 by [].
move=> small; rewrite /py_theorem2_c2; raised 2%N gap gapE; rewrite half in gapE.
division c cE; first by rewrite gapE; nra.
apply: returns_Some; rewrite /theorem2_c2 -gapE -cE /larger -[4057 / 100]/(Q2R (4057 # 100)).
by rewrite /Rmax; case: Qle_boolP; case: Rle_dec.
Qed.

Lemma rho_ok N d q : (0 < q)%N -> (q %| N) || (d < N)%N ->
  has_value (py_rho (z N) (z d) (z q)) (rho N d q).
Proof.
move=> q_gt0; have q_pos := INR_gt0 q_gt0.
rewrite /py_rho /rho modulo_nat //= (z_eqb _ 0) -[_ == 0%N]/(q %| N) bind_Some.
by case: ifP => _ => [_ | /INR_ltn lt]; (division x E; [nra | apply: returns_Some]).
Qed.

Lemma rho_le (N d q : nat) : (0 < q)%N -> (d < N)%N -> rho N d q <= d * N / (q * (N - d)).
Proof.
move=> /INR_gt0 q_gt0 /INR_ltn lt; have d_ge0 := pos_INR d; apply: Rle_div; first nra.
rewrite /rho; case: ifP => _.
  by rewrite (_ : _ * _ = d * (N - d)); [nra | field; lra].
by rewrite (_ : _ * (q * _) = d * (N - 1)); [nra | field; lra].
Qed.

Lemma chernoff_ok n chance least : 0 <= Q2R chance ->
  has_value (py_chernoff (z n) chance least) (chernoff n (Q2R chance) (Z.to_nat least)).
Proof.
move=> ge0; have mean_ge0 : 0 <= n * Q2R chance by have := pos_INR n; nra.
rewrite /py_chernoff /chernoff (_ : (z n <? least)%ZZ = (n < Z.to_nat least)%N); last lia.
case: ltnP => [_ | le_n]; first exact/returns_Some/Q2R_int.
have [negative | /Z2Nat.id] := Z.lt_ge_cases least 0.
  rewrite (_ : Z.to_nat least = 0%N); last lia.
  have /IZR_lt ? := negative; case: Qle_boolP; rewrite !realE => ?; last lra.
  by case: Rle_dec => //= _; apply/returns_Some/Q2R_int.
move: (Z.to_nat least) le_n => T le_n <-; case: Qle_boolP; rewrite !realE;
  case: Rle_dec => //= above _.
  exact/returns_Some/Q2R_int.
rewrite z_sub // (z_ltb 0); set rest := (n - T)%N.
apply: (@returns_bind _ _ _ _ (fun x => Q2R x = (n * (1 - Q2R chance) / rest) ^ rest)) => [|x xE].
  case: posnP => [-> | /INR_gt0 ?]; first exact/returns_Some/Q2R_int.
  by division y yE; [lra | raised rest x xE; apply: returns_Some; rewrite xE yE].
by division y yE; [lra | raised T w wE; apply: returns_Some; rewrite realE xE wE yE].
Qed.

Lemma closed_form_bound_ok N d q n p T : (0 < q)%N -> (d <= N)%N -> 0 <= Q2R p < 1 / 2 ->
  has_value (py_closed_form_bound (z N) (z d) (z q) (z n) p (z T))
            (closed_form_bound N d q n (Q2R p) T).
Proof.
move=> q_gt0 few p_range; rewrite /py_closed_form_bound /closed_form_bound z_ltb.
set declared := chernoff _ _ T.
apply: (@returns_bind _ _ _ _ (fun x => (N - d) * Q2R x = (N - d) * declared)) => [|x xE].
  case: ltnP => [lt | /INR_leq ge]; last first.
    by apply: returns_Some; rewrite (Rle_antisym _ _ ge (INR_leq few)); lra.
  apply: returns_bind (rho_ok q_gt0 _) _ => [|r rE]; first by rewrite lt orbT.
  rewrite bind_Some; apply: returns_weaken (chernoff_ok _ _ _) _ => [|x ->].
    by rewrite !realE rE; have := rho_ge0 q (leq_ltn_trans (leq0n d) lt) few; nra.
  by rewrite !realE rE Nat2Z.id.
apply: returns_bind (chernoff_ok _ _ p_range.1) _ => y yE; apply: returns_Some.
by rewrite !realE xE yE; congr (_ + _ * chernoff _ _ _); lia.
Qed.
