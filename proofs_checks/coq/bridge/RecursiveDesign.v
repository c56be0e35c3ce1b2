(** The generated design of Theorem 3 is the model's, and so meets the theorem. *)

From Coq Require Import ZArith QArith Qround Qreals Reals Lra.
From mathcomp Require Import all_ssreflect ssrZ zify.
From KS Require Import Basics Code RealFacts Recursion RecursionCost Theorem3.
From KS Require Import Fractions Construction Galois Decoders Probability Algorithm1.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Close Scope Q_scope.

Lemma divide_nat a n : 0 < n -> divide a (inject_Z (z n)) = Some (a / inject_Z (z n))%Q.
Proof. by case: n. Qed.

Lemma Q2R_divide_nat a n : 0 < n -> Q2R (a / inject_Z (z n)) = (Q2R a / n)%R.
Proof. by move=> gt0; rewrite Q2R_div ?realE //; case: n gt0. Qed.

Lemma each_rcons A B (f : A -> option (seq B)) s x :
  each f (rcons s x) = do a <- each f s; do b <- f x; Some (a ++ b).
Proof.
elim: s => [|y s /= ->] /=; first by case: (f x) => //= b; rewrite cats0.
by case: (f y) => //= a; case: (each f s) => //= b; case: (f x) => //= c; rewrite catA.
Qed.

Lemma dimension_bits m b : 1 < m -> dimension 2 (m * 2 ^ b) = up_log 2 m + b.
Proof.
move=> m_gt1; have : 0 < up_log 2 m by rewrite up_log_gt0.
suff E : up_log 2 (m * 2 ^ b) = up_log 2 m + b by rewrite /dimension E; lia.
elim: b => [|b IH]; first by rewrite muln1 addn0.
by rewrite expnSr mulnA muln2 up_log2_double ?IH ?addnS // muln_gt0 expn_gt0 ltnW.
Qed.

Section Design.
Variables (P : type_Field) (F : field) (N d i e : nat) (p : Q).
Hypotheses (same : is_arithmetic P F) (d_gt1 : 1 < d) (le_dN : d <= N).
Hypotheses (reaches : N <= d ^ 2 ^ i) (least : forall j, j < i -> d ^ 2 ^ j < N).
Local Notation epsilon := ((1 # 2) ^ z e)%Q.

(** Level j may err with probability 2^-(halvings j). *)
Let halvings j := e + 2 * (i - j) + (0 < j).

Lemma theorem3_levels_ok : exists2 share,
  py_theorem3_levels (z N) (z d) epsilon = Some [seq (z (d ^ 2 ^ j), share j) | j <- iota 0 i.+1]
  & forall j, Q2R (share j) = (/ (2 ^ halvings j)%N)%R.
Proof.
pose part j := (epsilon / inject_Z (z (4 ^ (i - j))))%Q.
exists (fun j => if j is 0 then part 0 else (part j / inject_Z (z 2))%Q); last first.
  have partE j : Q2R (part j) = (/ (2 ^ (e + 2 * (i - j)))%N)%R.
    rewrite Q2R_divide_nat ?expn_gt0 // Q2R_power expnD expnM INR_mul Rinv_mult (INR_exp 2 e).
    by rewrite -pow_inv; congr (_ ^ _ * _)%R; rewrite /Q2R /=; lra.
  case=> [|j]; rewrite /halvings ?addn0 //.
  by rewrite Q2R_divide_nat // partE (expnD _ _ 1) INR_mul Rinv_mult.
have i_le : i <= N.
  case: (i) least => // j /(_ j (leqnn _)); apply: leq_ltn_trans.
  exact/ltnW/(ltn_trans (ltn_expl j (ltnSn 1)))/ltn_expl.
rewrite /py_theorem3_levels (_ : Z.max 2 (z d) = z d) ?z_succ ?range_nat; last lia.
cbv zeta; rewrite (each_if (fun j => N <= d ^ 2 ^ j) z) => [|j _]; last first.
  by rewrite (power_nat 2) /= power_nat /= z_leb; case: ifP.
cbn [bind]; rewrite (@first_passing _ _ _ i) // => [|j /least]; last by rewrite ltnNge.
cbn [bind]; rewrite z_succ range_from1.
rewrite (each_one (fun j => (z (d ^ 2 ^ j), part j / inject_Z (z 2))%Q)) => [|j]; last first.
  rewrite mem_iota => range; rewrite z_sub ?(power_nat 2) ?(power_nat 4) /= ?power_nat /=; last lia.
  by rewrite divide_nat ?expn_gt0.
cbn [bind]; rewrite (power_nat 4); cbn [bind]; rewrite divide_nat ?expn_gt0 //.
by congr (Some ((_, _) :: _)); [rewrite /part subn0 | apply/eq_in_map=> -[|j]; rewrite mem_iota].
Qed.

Hypothesis p_range : (0 <= Q2R p < 1 / 2)%R.
Let noisy := ~~ Qle_bool p (inject_Z 0).
Let K := if noisy then ceil (1 / (1 / 2 - Q2R p) ^ 2) else 1.
Let repeats := if noisy then K * (up_log 2 d + e + 2 * i) else 1.
Let threshold := if noisy then fun w => noisy_threshold w (Q2R p) (paper_tau (Q2R p)) else id.
Hypothesis enough_points : K * (up_log 2 (d ^ 2 ^ i) + e + 2 * i) <= q F.
Local Notation design := (theorem3_design F K repeats threshold d).

Lemma theorem3_design_ok :
  returns (py_theorem3_design P (z N) (z d) p epsilon) (is_levels^~ (design i N e)).
Proof.
have [order _ _ _ _] := same; have [share levelsE shareE] := theorem3_levels_ok.
rewrite /py_theorem3_design levelsE -/noisy; apply: (@returns_bind _ _ _ _ (eq^~ (z K))) => [|_ ->].
  rewrite /K; case: (noisy); last exact: returns_Some.
  division half halfE; first lra.
  raised 2 gap gapE; division ratio ratioE; first by rewrite gapE halfE; nra.
  apply: returns_Some; rewrite ceil_positive ratioE gapE halfE //.
  by apply: Rdiv_ge0; [lra | apply: pow2_ge_0].
cbv zeta; cbn [bind]; rewrite bind_Some; set body := fun _ : Z * Q => _.
have tower_gt1 j : 1 < d ^ 2 ^ j by apply: leq_trans (leq_tower _ _).
have level j (w := K * (up_log 2 (d ^ 2 ^ j) + halvings j)) : j <= i ->
    returns (body (z (d ^ 2 ^ j), share j)) (fun made => exists M, if j is 0
      then made = [:: new_Level M (z (threshold repeats))] /\
           is_matrix M (individual_testing d repeats)
      else made = [:: new_Level M (z (threshold w))] /\ is_matrix M
        (kautz_singleton F (dimension (q F) (d ^ 2 ^ j)) (default_points w) (minn (d ^ 2 ^ j) N))).
  move=> le_ji; have /INR_gt0 pos : 0 < 2 ^ halvings j by rewrite expn_gt0.
  have [|ratio ratioE] := @divide_value (inject_Z (z (d ^ 2 ^ j))) (share j).
    by rewrite shareE; apply: Rinv_neq_0_compat; lra.
  rewrite realE IZR_nat shareE /Rdiv Rinv_inv -INR_mul => E.
  rewrite /body ratioE; cbn [bind]; rewrite ceil_positive E ?ceil_nat; last exact: pos_INR.
  rewrite (@dimension_ok 2) // dimension_bits //; cbn [bind]; rewrite z_mul -/w.
  rewrite (_ : (if noisy then _ else Some (z w)) = Some (z (threshold w))); last first.
    rewrite /threshold /noisy; case: Qle_boolP; rewrite // Q2R_int => /Rnot_le_lt/paper_tau_ok.
    by case=> tau -> <-; cbn [bind negb]; rewrite noisy_threshold_ok.
  cbn [bind]; rewrite z_ltb; case: j le_ji @w {pos ratioE E} => [|j] le_ji w.
    have -> : w = K * (up_log 2 d + e + 2 * i) by rewrite /w /halvings expn1; lia.
    rewrite expn1 ltnn /repeats /threshold; case: (noisy).
      by have [M -> ?] := individual_testing_ok d (K * (up_log 2 d + e + 2 * i)); eexists; eauto.
    by have [M -> ?] := individual_testing_ok d 1; eexists; eauto.
  rewrite -{1}[d]expn1 ltn_exp2l // -{1}(expn0 2) ltn_exp2l // order; cbn [bind ltn0Sn].
  rewrite dimension_ok ?q_gt1 // (_ : Z.min _ _ = z (minn (d ^ 2 ^ j.+1) N)); last first.
    by move: (d ^ _) => ?; lia.
  have [||M ME ?] := @at_default_points _ _ same (dimension (q F) (d ^ 2 ^ j.+1)) w
    (minn (d ^ 2 ^ j.+1) N); first exact: leq_maxl.
    apply: leq_trans enough_points; rewrite leq_mul // -addnA leq_add //;
      last by rewrite /halvings; lia.
    by rewrite leq_up_log // !leq_exp2l.
  by cbn [bind]; rewrite ME; eexists; [reflexivity | exists M].
suff /(_ i (leqnn _)) : forall j, j <= i ->
    returns (each body [seq (z (d ^ 2 ^ l), share l) | l <- iota 0 j.+1])
            (is_levels^~ (design j (minn (d ^ 2 ^ j) N) (e + 2 * (i - j)))).
  by rewrite subnn addn0 (minn_idPr reaches).
clearbody body; elim=> [|j IH] le_ji.
  have [made /= -> [M [-> same_M]]] := level 0 isT; apply: returns_Some.
  rewrite expn1 (minn_idPl le_dN); apply: is_base same_M _ => x /=.
  by rewrite map_inj_uniq ?iota_uniq // => r r'; move: d_gt1; clear; nia.
rewrite iota_last map_rcons each_rcons add0n.
apply: returns_bind (IH (ltnW le_ji)) _ => below; rewrite (minn_idPl (ltnW (least le_ji))).
rewrite (_ : e + _ = e + 2 * (i - j.+1) + 2) => [half|]; last by move: le_ji; clear; lia.
have [_ -> [M [-> ]]] := level _ le_ji; rewrite /halvings addnA => same_M; apply: returns_Some.
rewrite cats1; apply: is_above half _ same_M _; last exact: column_uniq.
by rewrite theorem3_items ltnW.
Qed.

Lemma recursion_meets_model t : (tests (recursive_matrix (design i N e)) <= t)%R ->
  (recursive_error (design i N e) d (Q2R p) <= (1 / 2) ^ e)%R -> recursion_meets P N d p e t.
Proof.
move=> few_tests error; apply: returns_weaken theorem3_design_ok _ => levels related.
apply: returns_weaken (recursive_matrix_ok related) _ => M same_M; split.
  rewrite -[X in has_size _ X](theorem3_items F K repeats threshold d i N e).
  apply: matrix_has_size same_M few_tests _.
  exact/recursive_matrix_in_range/theorem3_well_formed.
apply: (levelled_error_le same_M _ _ (D := fun y => (recursive_decode _ d y).1)) error.
- by rewrite theorem3_items.
- lra.
by move=> Y y; apply: recursive_decode_ok.
Qed.
End Design.

Lemma noiseless_meets P F d i e t (N := d ^ 2 ^ i) (design := theorem3_design F 1 1 id d i N e) :
  is_arithmetic P F -> 1 < d -> up_log 2 N + e + 2 * i <= q F -> 4 * d <= q F ->
  (tests (recursive_matrix design) <= t)%R -> recursion_meets P N d 0%Q e t.
Proof.
move=> same d_gt1 enough_points large few_tests.
apply: (@recursion_meets_model _ F _ _ i); rewrite ?Q2R_zero ?leq_tower ?mul1n //; [|lra|].
  by move=> j lt; rewrite !ltn_exp2l.
by have [] := theorem3_holds d_gt1 large enough_points.
Qed.

Theorem theorem3_holds : Statements.theorem3.
Proof.
move=> P ? d i e N /field_of_modulus[F <- same] d_gt1 large enough_points.
have [_ /INR_leq few_tests _] := theorem3_holds d_gt1 large enough_points.
exact: noiseless_meets same _ _ _ few_tests.
Qed.

Theorem theorem3_order_holds : Statements.theorem3_order.
Proof.
move=> P ? d i e N /field_of_modulus[F <- same] d_gt1 size_F many.
have [_ few_tests] := theorem3_order_holds d_gt1 size_F many; have /andP[large _] := size_F.
by apply: noiseless_meets same _ _ _ few_tests => //; apply: leq_trans large; apply: few_points.
Qed.

(** The Python takes the least K, or 1 without noise, and a smaller K only saves tests. *)
Theorem theorem3_with_noise_and_padding_holds : Statements.theorem3_with_noise_and_padding.
Proof.
move=> P ? K d i N e p /field_of_modulus[F <- same] d_gt1 N_range size_F p_range large_K many.
have [i_gt0 points few_tests] := padded_order d_gt1 N_range size_F many.
have /andP[large _] := size_F.
have /andP[above le_N] := N_range; have le_dN := leq_trans (leq_tower d _) (ltnW above).
set ratio := (1 / _ ^ 2)%R in large_K.
have ratio_gt0 : (0 < ratio)%R by apply: Rdiv_lt_0_compat; nra.
have K_gt0 : 0 < K by apply/ltP/INR_lt => /=; lra.
have le_K : ceil ratio <= K by apply: ceil_le; lra.
have own_points K' : K' <= K -> K' * (up_log 2 (d ^ 2 ^ i) + e + 2 * i) <= q F.
  by move=> le; apply: leq_trans points; apply: leq_mul.
apply: (@recursion_meets_model _ F _ _ i) => //; rewrite -/ratio.
- by move=> j lt; apply: leq_ltn_trans above; rewrite !leq_exp2l //; lia.
- by apply: own_points; case: ifP.
- apply: Rle_trans few_tests; apply/INR_leq/(leq_trans (theorem3_tests _ _ _ _ _ le_N)).
  rewrite leq_mul // leq_add // !leq_mul //.
    by case: Qle_bool; [rewrite muln_gt0 K_gt0 ltn_addl ?muln_gt0 | apply: leq_mul].
  by case: ifP.
case: Qle_boolP; rewrite Q2R_int => sign; cbn [negb].
  rewrite (_ : Q2R p = 0%R); last lra.
  apply: (@noiseless_error _ _ _ _ _ true); rewrite ?d_gt1 //; first lia.
  by have := own_points 1 K_gt0; rewrite mul1n.
have [rounded _] := ceil_bounds (Rlt_le _ _ ratio_gt0).
by have [] := theorem3_with_noise_and_padding_holds d_gt1 i_gt0 N_range p_range rounded large
  (own_points _ le_K).
Qed.
