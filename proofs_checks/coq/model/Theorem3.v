(** Theorem 3 of the paper, with and without noise and padding.

    Algorithm 1 is right unless some copy of some level misjudges a value. A level of m values and
    K (log2 m + e + 1) layers misjudges each with probability at most 2^-(e+1) / m, and each of its
    halves errs with probability at most 2^-(e+2): that is 2^-e in all. One induction serves both
    cases. It uses the ratio 1/3 without noise, and 1/4 with it. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model Subsets Code RealFacts Expectation ChernoffBound.
From KS Require Import ErrorBound ClosedForm OrderOptimal Recursion RecursionCost Views CopyError.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(** * The parts of the design *)

Lemma tower_square d i : d ^ 2 ^ i.+1 = d ^ 2 ^ i * d ^ 2 ^ i.
Proof. by rewrite expnSr expnM. Qed.

Lemma leq_tower d i : d <= d ^ 2 ^ i.
Proof. by case: d => // d; rewrite -{1}[d.+1]expn1 leq_pexp2l ?expn_gt0. Qed.

Lemma individual_testing_regular N repeats : is_regular (individual_testing N repeats) repeats.
Proof.
move=> i /= lt_iN; split=> [||_ /mapP[r + ->]]; first by rewrite size_map size_iota.
  by rewrite map_inj_uniq ?iota_uniq // => r r'; nia.
by rewrite mem_iota; nia.
Qed.

Section Design.
Variables (F : field) (K repeats : nat) (threshold : nat -> nat) (d : nat).
Local Notation design := (theorem3_design F K repeats threshold d).

Lemma theorem3_items i N e : items (recursive_matrix (design i N e)) = N.
Proof. by case: i. Qed.

Lemma theorem3_well_formed i N e : N <= d ^ 2 ^ i -> well_formed (design i N e).
Proof.
elim: i N e => [|i IH] N e le_N.
  by move=> x test /individual_testing_regular[_ _]; apply.
split=> [|x test _|]; [exact: IH | exact: column_lt |].
by rewrite theorem3_items -mulnn -tower_square.
Qed.

End Design.

Local Open Scope R_scope.

(** * From the decoder to [errs] *)

Lemma recursive_error_le design d p (M := recursive_matrix design) :
    well_formed design -> 0 <= p < 1 / 2 ->
  recursive_error design d p <= probability (items M) d (tests M) p (errs design 0).
Proof.
move=> wf p_range; rewrite /recursive_error expectationE.
apply: (probability_le _ p_range) => S v S_in; apply: contraR => no_error.
have /defective_setsP[_ S_lt /eq_leq size_S] := S_in.
rewrite (recursive_decode_correct wf size_S S_lt _ no_error) // (inj_eq (@Some_inj _)).
by rewrite (filter_eq_defectives _ S_in); apply/allP=> x _.
Qed.

(** * The probability of [errs] *)

Lemma mul_half_pow_le (m bits e : nat) : (m <= 2 ^ bits)%N ->
  m * (1 / 2) ^ (bits + e) <= (1 / 2) ^ e.
Proof.
move/INR_leq; rewrite INR_exp pow_add -Rmult_assoc -[X in _ -> _ <= X]Rmult_1_l => le_m.
apply: Rmult_le_compat_r; first by apply: pow_le; lra.
rewrite /Rdiv Rmult_1_l pow_inv; apply: Rdiv_le; last by rewrite Rmult_1_l.
by apply: pow_lt; lra.
Qed.

Section Levels.
Variables (F : field) (K repeats : nat) (threshold : nat -> nat) (d N : nat) (p : R).
Hypotheses (K_gt0 : (0 < K)%N) (d_gt1 : (1 < d)%N) (le_dN : (d <= N)%N) (p_range : 0 <= p < 1 / 2).

(** The field is large enough for the ratio 1 / g, and at that ratio K layers halve the error. *)
Variables (padded : bool) (g : nat).
Hypotheses (g_gt0 : (0 < g)%N) (large_field : (padded.+1 * (g.+1 * d) <= q F)%N).
Hypothesis reliable : forall bits, (1 < bits)%N ->
  value_error p (1 / g) (K * bits) (threshold (K * bits)) <= (1 / 2) ^ bits.

Local Notation design := (theorem3_design F K repeats threshold d).
Local Notation probability t := (probability N d t p).
Let d_gt0 := ltnW d_gt1.

Lemma base_error_le t offset a (M := individual_testing d repeats) : (offset + tests M <= t)%N ->
  probability t (fun S => errs (Base M (threshold repeats)) offset (map (view a d) S))
  <= d * value_error p 0 repeats (threshold repeats).
Proof.
move=> fits; apply: probability_has => // x lt_xd.
apply: (misjudges_le le_dN p_range _ (@individual_testing_regular d repeats)) => //; first lra.
by move=> test B /mem_subseq/(_ test (mem_head _ _))/individual_sharing-> //=; lra.
Qed.

(** One level of m values, as the copy for the digit of weight a sees it. *)
Section Level.
Variables (m bits N' a : nat).
Local Notation n := (K * bits)%N.
Local Notation M := (kautz_singleton F (dimension (q F) m) (default_points n) N').
Hypotheses (m_range : (1 < m <= 2 ^ bits)%N) (enough_points : (n <= q F)%N).
Hypotheses (a_gt0 : (0 < a)%N) (whole : padded || (a * m %| N)).

Lemma level_sharing x test B : (x < m)%N -> (x <= 2 * (N.-1 %/ a))%N ->
    subseq (test :: B) (column M x) ->
  sharing M N (view a m) x (test :: B) <= (N - d) * (1 / g / d) ^ (size B).+1.
Proof.
move=> lt_xm near sub_B; have g_pos := INR_gt0 g_gt0; have d_pos := INR_gt0 d_gt0.
have [|code _] := @dimension_code F n m _ enough_points.
  by case/andP: m_range => -> /leq_trans->; rewrite // leq_exp2l // leq_pmull.
have := kautz_singleton_sharing code a_gt0 (leq_trans d_gt0 le_dN) whole lt_xm near sub_B.
have gd_gt0 : (0 < g * d)%N by rewrite muln_gt0 g_gt0.
move/(room_for_draws (ltn0Sn _) large_field gd_gt0)/INR_leq.
rewrite INR_mul INR_exp INR_mul INR_sub // (_ : 1 / g / d = / (g * d)); last by field; lra.
by rewrite pow_inv; apply/Rle_div/pow_lt; nra.
Qed.

Lemma level_error_le t offset x : (1 < bits)%N -> (offset + tests M <= t)%N -> (x < N' <= m)%N ->
  probability t (fun S v => plausible (map (view a m) S) x &&
                            misjudges M (threshold n) offset (map (view a m) S) v x)
  <= (1 / 2) ^ bits.
Proof.
move=> bits_gt1 fits /andP[lt_x le_N']; have [near|far] := leqP x (2 * (N.-1 %/ a)); last first.
  rewrite probability_never => [|S v /defective_setsP[_ S_lt _]]; first by apply: pow_le; lra.
  apply/nandP; left; apply/hasPn=> _ /mapP[j /S_lt/(view_le a m) le_j ->].
  by rewrite -ltnNge (leq_ltn_trans _ far) // leq_mul2l.
have regular_M : is_regular M n.
  by rewrite -[X in is_regular _ X]size_default_points; apply: kautz_singleton_regular.
apply: Rle_trans (reliable bits_gt1).
apply: Rle_trans (misjudges_le le_dN p_range _ (f := view a m) regular_M lt_x fits d_gt0 _ _).
- by apply: probability_le => // S v _ /andP[].
- by apply: Rdiv_ge0 (pos_INR g); lra.
by move=> test B; apply: level_sharing (leq_trans lt_x le_N') near.
Qed.

End Level.

(** A copy of the design of i levels, which begins at [offset] and sees the digit of weight a. *)
Lemma errs_le t i N' e offset a : (d <= N' <= d ^ 2 ^ i)%N ->
    (0 < a)%N -> padded || (a * d ^ 2 ^ i %| N) ->
    (offset + tests (recursive_matrix (design i N' e)) <= t)%N ->
    (K * (up_log 2 (d ^ 2 ^ i) + e + 2 * i) <= q F)%N ->
    d * value_error p 0 repeats (threshold repeats) <= (1 / 2) ^ (e + 2 * i) ->
  probability t (fun S => errs (design i N' e) offset (map (view a (d ^ 2 ^ i)) S)) <= (1 / 2) ^ e.
Proof.
elim: i N' e offset a => [|i IH] N' e offset a.
  by rewrite expn1 !addn0 -eqn_leq => /eqP<- _ _ fits _; apply/Rle_trans/base_error_le.
rewrite [design _ _ _]/= tower_square; set m := (d ^ 2 ^ i)%N in IH *.
set half := design i m _; set bits := up_log 2 (m * m); set t_1 := tests (recursive_matrix half).
move=> /andP[_ le_N'] a_gt0 whole; rewrite [tests _]/= -/t_1 => fits enough_points base.
have m_gt1 : (1 < m)%N := leq_trans d_gt1 (leq_tower d i).
have le_m : (m <= m * m)%N by rewrite leq_pmulr // ltnW.
have half_le offset' a' : (0 < a')%N -> a' * m %| a * (m * m) -> (offset' + t_1 <= t)%N ->
    probability t (fun S => errs half offset' (map (view a' m) S)) <= (1 / 2) ^ (e + 2).
  move=> a'_gt0 divides fits'; apply: IH; rewrite ?leq_tower ?leqnn //.
  - by case: (padded) whole => //=; apply: dvdn_trans.
  - apply: leq_trans enough_points; rewrite leq_mul // -!addnA -mulnS leq_add2r.
    exact: leq_up_log.
  - by rewrite -addnA -mulnS.
rewrite (_ : _ ^ e = (1 / 2) ^ (e + 2) + ((1 / 2) ^ (e + 2) + (1 / 2) ^ (e + 1))); last first.
  by rewrite !pow_add; lra.
have le_bits : (m * m <= 2 ^ bits)%N by apply: up_logP.
rewrite /= theorem3_items -/t_1.
apply: probability_or => //; last apply: probability_or => //.
- apply: Rle_trans (half_le offset (a * m)%N _ _ _); rewrite ?mulnA //; try lia.
  by apply: probability_le => // S v _; rewrite -map_comp (eq_map (view_first a m)).
- apply: Rle_trans (half_le (offset + t_1)%N a _ _ _); rewrite ?mulnA 1?dvdn_mulr //; try lia.
  by apply: probability_le => // S v _; rewrite -map_comp (eq_map (view_last a m)).
apply: Rle_trans (mul_half_pow_le _ (leq_trans le_N' le_bits)); rewrite addnA.
apply: probability_has => // x lt_x; apply: level_error_le; rewrite ?lt_x //.
- by rewrite (leq_trans m_gt1) // (leq_trans le_bits) // leq_exp2l // -addnA leq_addr.
- by apply: leq_trans enough_points; rewrite leq_mul //; lia.
- by rewrite addn1 ltnS addn_gt0 up_log_gt0 (leq_trans m_gt1 le_m).
by move: fits => /=; lia.
Qed.

Theorem theorem3_error i e : (N <= d ^ 2 ^ i)%N -> padded || (d ^ 2 ^ i %| N) ->
    (K * (up_log 2 (d ^ 2 ^ i) + e + 2 * i) <= q F)%N ->
    d * value_error p 0 repeats (threshold repeats) <= (1 / 2) ^ (e + 2 * i) ->
  recursive_error (design i N e) d p <= (1 / 2) ^ e.
Proof.
move=> le_N whole enough_points base.
apply: Rle_trans (recursive_error_le d (theorem3_well_formed _ _ _ _ _ le_N) p_range) _.
apply: Rle_trans (@errs_le _ i N e 0 1 _ _ _ (leqnn _) _ _); rewrite ?le_dN ?mul1n //.
rewrite theorem3_items; apply: probability_le => // S v /defective_setsP[_ S_lt _].
by rewrite map_id_in // => j /S_lt lt_jN; rewrite /view divn1 modn_small // (leq_trans lt_jN).
Qed.

End Levels.

(** * The two thresholds *)

Lemma cover_value_error ratio n : 0 <= ratio -> value_error 0 ratio n n <= ratio ^ n.
Proof.
move=> ratio_ge0; rewrite /value_error addKn chernoff0 // (_ : 0 + _ = ratio); last ring.
by rewrite Rplus_0_r; apply: chernoff_all.
Qed.

(** The paper's exponent 9/8 is at least 3/2 ln 2. From two bits on, that pays for both tails. *)
Lemma noisy_value_error p ratio (K bits : nat) (n := (K * bits)%N) :
    0 <= p < 1 / 2 -> 0 <= ratio <= 1 / 4 -> 1 / (1 / 2 - p) ^ 2 <= K -> (1 < bits)%N ->
  value_error p ratio n (noisy_threshold n p (paper_tau p)) <= (1 / 2) ^ bits.
Proof.
move=> p_range ratio_range large_K /INR_leq bits_ge2.
have := paper_false_positive n p_range ratio_range; have := paper_false_negative n p_range.
suff : exp (- (9 / 8 * (1 / 2 - p) ^ 2 * n)) <= 1 / 2 * (1 / 2) ^ bits by rewrite /value_error; lra.
have gain : 1 <= K * (1 / 2 - p) ^ 2.
  rewrite {1}(_ : 1 = 1 / (1 / 2 - p) ^ 2 * (1 / 2 - p) ^ 2); last by field; lra.
  exact: Rmult_le_compat_r (pow2_ge_0 _) large_K.
rewrite tech_pow_Rmult half_pow S_INR INR_mul; apply: exp_le.
by move: (_ ^ 2) gain bits_ge2 ln2_bounds => gap /=; nra.
Qed.

(** * The statements *)

(** Without noise, padding costs only a factor of 2 in the field. *)
Lemma noiseless_error F d i N e (padded : bool) : (1 < d <= N)%N -> (N <= d ^ 2 ^ i)%N ->
    padded || (d ^ 2 ^ i %| N) -> (padded.+1 * (4 * d) <= q F)%N ->
    (up_log 2 (d ^ 2 ^ i) + e + 2 * i <= q F)%N ->
  recursive_error (theorem3_design F 1 1 id d i N e) d 0 <= (1 / 2) ^ e.
Proof.
move=> /andP[d_gt1 le_dN] le_N whole large_field enough_points.
apply: (@theorem3_error _ _ _ _ _ _ _ _ _ _ _ padded 3); rewrite ?mul1n //=; first lra.
  move=> bits _; rewrite mul1n.
  by apply: Rle_trans (cover_value_error _ _) (pow_incr _ _ _ _); lra.
have := cover_value_error 1 (Rle_refl 0); have := pos_INR d.
by have := pow_le (1 / 2) (e + 2 * i); rewrite pow_1; nra.
Qed.

Theorem theorem3_holds : theorem3.
Proof.
move=> F d i e N d_gt1 large_field enough_points design; split=> [||Y].
- by apply: (@noiseless_error _ _ _ _ _ false); rewrite ?mul1n ?d_gt1 ?leq_tower /=.
- by have := theorem3_tests F 1 1 id e (leqnn N); rewrite !mul1n.
exact: theorem3_columns_tried.
Qed.

Theorem theorem3_with_noise_and_padding_holds : theorem3_with_noise_and_padding.
Proof.
move=> F K p d i N e d_gt1 i_gt0 /andP[/ltnW/(leq_trans (leq_tower d _)) le_dN le_N] p_range.
move=> large_K large_field enough_points repeats design.
split=> [||Y]; [| exact: theorem3_tests | exact: theorem3_columns_tried].
have K_gt0 : (0 < K)%N.
  by apply/ltP/INR_lt/(Rlt_le_trans _ _ _ _ large_K)/Rdiv_lt_0_compat; nra.
apply: (@theorem3_error _ _ _ _ _ _ _ K_gt0 d_gt1 le_dN p_range true 4) => //.
- by move: large_field; clear; lia.
- by move=> bits; apply: noisy_value_error => //=; lra.
apply: Rle_trans (mul_half_pow_le _ (up_logP d (ltnSn 1))); rewrite addnA.
apply: Rmult_le_compat_l (pos_INR d) (noisy_value_error p_range _ large_K _); first lra.
by rewrite ltn_addl // leq_pmulr.
Qed.

(** 4d points are enough, since 2i <= 2^i <= log2 N. *)
Lemma few_points (d i e : nat) (N := (d ^ 2 ^ i)%N) : (1 < d)%N -> (log2 N + e) / 2 <= d ->
  (up_log 2 N + e + 2 * i <= 4 * d)%N.
Proof.
move=> d_gt1 many; have /log2_ge1 log_d : 2 <= d by apply: INR_leq d_gt1.
have e_ge0 := pos_INR e; have i_ge0 := pos_INR i.
have log_N : log2 N = (2 ^ i)%N * log2 d by apply/log2_exp/ltnW.
have /INR_leq : (2 * i <= 2 ^ i)%N by case: (i) => // j; rewrite expnS leq_mul2l ltn_expl.
have := up_log_lt (leq_trans d_gt1 (leq_tower d i)); rewrite -/N INR_mul => bits levels.
rewrite -ltnS; apply/ltP/INR_lt; rewrite S_INR 2!INR_add 2!INR_mul.
by move: levels; rewrite ![INR _.+1]/=; nra.
Qed.

Theorem theorem3_order_holds : theorem3_order.
Proof.
move=> F d i e N d_gt1 /andP[large /INR_leq small] many.
have d_ge2 : 2 <= d by apply: INR_leq d_gt1.
have log_d := log2_ge1 d_ge2; have e_ge0 := pos_INR e; have i_ge0 := pos_INR i.
have log_N : log2 N = (2 ^ i)%N * log2 d by apply/log2_exp/ltnW.
have [error /INR_leq few_tests _] :=
  theorem3_holds d_gt1 large (leq_trans (few_points d_gt1 many) large).
split=> //; apply: Rle_trans few_tests _.
suff : (d + q F * (i * (up_log 2 d + 2) + e))%N <= 8 * d * (log2 d * (4 * i + e + 1)).
  by rewrite INR_mul log_N; have := pos_INR (2 ^ i); nra.
have layers : (i * (up_log 2 d + 2) + e)%N + 1 <= log2 d * (4 * i + e + 1).
  by rewrite INR_add INR_mul INR_add [INR 2]/=; have := up_log_lt d_gt1; nra.
move: (_ + e)%N layers small => n; rewrite INR_add !INR_mul ![INR _.+1]/=.
by have := pos_INR n; nra.
Qed.

(** With padding, d^(2^i) < N^2. So the bounds of the theorem have the same order as without. *)
Lemma padded_order (q K d i N e : nat) : (1 < d)%N -> (d ^ 2 ^ i.-1 < N <= d ^ 2 ^ i)%N ->
    (10 * d <= q <= 20 * d)%N -> K * (log2 N + e) / 2 <= d ->
  [/\ (0 < i)%N, (K * (up_log 2 (d ^ 2 ^ i) + e + 2 * i) <= q)%N &
      (2 ^ i * (K * (up_log 2 d + e + 2 * i) * d + K * q * (i * (up_log 2 d + 2) + e)))%N
      <= 168 * K * d * log2 N * (i + e)].
Proof.
move=> d_gt1 /andP[above le_N] /andP[large /INR_leq small] many.
have i_gt0 : (0 < i)%N by case: (i) above le_N => //= /leq_trans/[apply]; rewrite ltnn.
have /log2_ge1 log_d : 2 <= d by apply: INR_leq d_gt1.
have e_ge0 := pos_INR e; have K_ge0 := pos_INR K; have i_ge1 : 1 <= i by apply: INR_leq i_gt0.
have tower : (2 ^ i)%N * log2 d <= 2 * log2 N.
  have /INR_gt0 pos := ltnW (leq_trans d_gt1 (leq_tower d i.-1)).
  have := ln_increasing _ _ pos (INR_ltn above).
  rewrite (ln_log2 N) ln_log2 log2_exp ?(ltnW d_gt1) //.
  by rewrite -{2}(prednK i_gt0) expnS INR_mul [INR 2]/=; have := ln2_bounds; nra.
have /INR_leq levels : (2 * i <= 2 ^ i)%N by case: (i) => // j; rewrite expnS leq_mul2l ltn_expl.
move: levels; rewrite INR_mul [INR 2]/= => levels; split=> //.
  have := up_log_lt (leq_trans d_gt1 (leq_tower d i)); rewrite log2_exp ?(ltnW d_gt1) // => bits.
  have : (up_log 2 (d ^ 2 ^ i) + e + 2 * i)%N <= 5 * (log2 N + e).
    by rewrite 2!INR_add INR_mul [INR 2]/=; nra.
  move: (_ + _)%N => n few; apply: leq_trans large; apply: leq_INR.
  by rewrite !INR_mul [INR 10]/=; nra.
have bits := up_log_lt d_gt1; have bits_ge0 := pos_INR (up_log 2 d); have d_ge0 := pos_INR d.
have base : (up_log 2 d + e + 2 * i)%N <= 4 * (log2 d * (i + e)).
  by rewrite 2!INR_add INR_mul [INR 2]/=; nra.
have layers : (i * (up_log 2 d + 2) + e)%N <= 4 * (log2 d * (i + e)).
  by rewrite INR_add INR_mul INR_add [INR 2]/=; nra.
move: base layers small; set r := (_ + _ + 2 * i)%N; set n := (i * _ + e)%N; clearbody r n.
rewrite INR_mul [INR 20]/= => base layers small.
have : r * d + q * n <= 84 * d * (log2 d * (i + e)) by have := pos_INR n; nra.
move/(Rmult_le_compat_l _ _ _ (Rmult_le_pos _ _ (pos_INR (2 ^ i)) K_ge0)).
have /Rmult_le_compat_l/(_ tower) : 0 <= K * d * (i + e) by apply: Rmult_le_pos; nra.
by rewrite INR_mul INR_add !INR_mul; lra.
Qed.
