(** What a copy of a level sees of the items, and how many of them share tests with a value.

      view a m j        == the value that item j has for a copy: its digit of base m and weight a
      sharing M N f x B == how many of N items have a value f j, other than x, that the column of
                           M puts in all the tests B

    The items run through the m values in rounds, with a items to a value. If the rounds are whole,
    at most N / q^s items share s tests with a value. With padding, at most twice as many do:
    either there is a whole round, and completing the last one at most doubles N, or else the
    values in use and the plausible ones lie below 2N / a, and the code can be cut there. *)

From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model Code.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Definition view a m j := j %/ a %% m.

Lemma view_first a m j : view a (m * m) j %/ m = view (a * m) m j.
Proof. by rewrite /view divnMA [RHS]modn_divl. Qed.

Lemma view_last a m j : view a (m * m) j %% m = view a m j.
Proof. by rewrite /view modn_dvdm ?dvdn_mull. Qed.

Lemma view_le a m N j : j < N -> view a m j <= N.-1 %/ a.
Proof. by move=> lt_jN; rewrite (leq_trans (leq_mod _ _)) // leq_div2r //; lia. Qed.

(** * Whole rounds *)

Lemma count_divn (P : pred nat) a n :
  count (fun j => P (j %/ a)) (iota 0 (n * a)) = count P (iota 0 n) * a.
Proof.
case: (posnP a) => [->|a_gt0]; first by rewrite !muln0.
elim: n => // n IHn; rewrite mulSnr -[n.+1]addn1 !iotaD !count_cat IHn mulnDl !add0n; congr addn.
rewrite (@eq_in_count _ _ (fun=> P n)) => [|j]; last by rewrite mem_block // => /eqP->.
by rewrite /=; case: (P n); rewrite ?count_pred0 // count_predT size_iota mul1n.
Qed.

Lemma count_modn (P : pred nat) m n :
  count (fun j => P (j %% m)) (iota 0 (n * m)) = n * count P (iota 0 m).
Proof.
elim: n => // n IHn; rewrite !mulSnr iotaD count_cat IHn addnC [0 + _]addnC iotaDl count_map addnC.
by congr addn; apply: eq_in_count => j; rewrite mem_iota /= modnMDl => /modn_small->.
Qed.

(** Each round that is begun gives a items to each of the first V values. *)
Lemma count_view_le (P : pred nat) a m N V : 0 < a * m -> V <= m ->
    (forall j, j < N -> view a m j < V) ->
  count (fun j => P (view a m j)) (iota 0 N) <= (N.-1 %/ (a * m)).+1 * a * count P (iota 0 V).
Proof.
move=> round_gt0 le_Vm in_use; rewrite -(filter_iota_ltn 0 le_Vm) count_filter mulnAC.
rewrite -count_modn -count_divn -mulnA [m * a]mulnC.
rewrite -(filter_iota_ltn 0 (leq_trans (leqSpred N) (ltn_ceil _ round_gt0))) count_filter.
by apply: sub_count => j /andP[Pj /in_use]; rewrite /= Pj.
Qed.

(** The rounds that are begun, cut at the last plausible value, hold at most N or 2N items. *)
Lemma rounds_le (padded : bool) a m N : 0 < N -> padded || (a * m %| N) ->
  (N.-1 %/ (a * m)).+1 * a * minn m (2 * (N.-1 %/ a)) <= padded.+1 * N.
Proof.
move=> N_gt0; have := leq_trunc_div N.-1 (a * m); move: (_ %/ (a * m)) => whole le_N.
have uncut := leq_mul (leqnn (whole.+1 * a)) (geq_minl m (2 * (N.-1 %/ a))).
case: padded => [_|/dvdnP[rounds def_N]].
  case: whole le_N uncut => [_ _|whole le_N /leq_trans-> //]; last lia.
  rewrite mul1n (leq_trans (leq_mul (leqnn a) (geq_minr _ _))) //.
  by have := leq_trunc_div N.-1 a; move: (_ %/ a) => last; lia.
apply: leq_trans uncut _; have : whole * (a * m) < rounds * (a * m) by lia.
by rewrite ltn_mul2r mul1n -mulnA def_N leq_mul2r orbC => /andP[_ ->].
Qed.

(** * Shared tests *)

Definition sharing M N (f : nat -> nat) x (B : seq nat) :=
  count (fun j => (f j != x) && all (fun test => test \in column M (f j)) B) (iota 0 N).

Lemma individual_sharing m repeats N a x test B (M := individual_testing m repeats) :
  x < m -> test \in column M x -> sharing M N (view a m) x (test :: B) = 0.
Proof.
move=> lt_xm /mapP[r _ ->]; apply/eqP; rewrite eqn0Ngt -has_count; apply/hasPn=> j _ /=.
apply/and3P=> -[/eqP neq /mapP[r' _ /(congr1 (modn^~ m))]].
by rewrite !modnMDl modn_mod modn_small // => /esym.
Qed.

Theorem kautz_singleton_sharing F k n m N' (padded : bool) N a x B
    (M := kautz_singleton F k (default_points n) N') :
    is_code F k (default_points n) m -> 0 < a -> 0 < N -> padded || (a * m %| N) ->
    x < m -> x <= 2 * (N.-1 %/ a) -> subseq B (column M x) ->
  sharing M N (view a m) x B * q F ^ size B <= padded.+1 * N.
Proof.
case=> uniq_points labels k_range /andP[m_gt0 le_m] a_gt0 N_gt0 whole lt_xm near sub_B.
pose V := minn m (2 * (N.-1 %/ a)).+1; have le_Vm : V <= m by apply: geq_minl.
have lt_xV : x < V by rewrite leq_min lt_xm.
have cut_code : is_evenly_spread F k (default_points n) V.
  by split; [split; rewrite // (leq_trans le_Vm) ?(leq_trans _ lt_xV) | case/mapP].
have := count_sharing_others cut_code lt_xV sub_B.
rewrite leq_divRL ?expq_gt0 // rem_filter ?iota_uniq // count_filter.
rewrite (eq_count (fun j => andbC _ _)); set shares := fun y => _ && _ => few.
apply: leq_trans (leq_mul (@count_view_le shares a m N V _ le_Vm _) (leqnn _)) _.
- by rewrite muln_gt0 a_gt0.
- move=> j /(view_le a m) le_j; rewrite leq_min ltn_mod m_gt0 ltnS.
  exact: leq_trans le_j (leq_pmull _ _).
apply: leq_trans (rounds_le N_gt0 whole); rewrite -mulnA leq_mul // (leq_trans few) //.
by rewrite leq_min (leq_trans (leq_pred V)) // -subn1 leq_subLR geq_minr.
Qed.

(** The form that the spread lemma needs: a larger field pays for drawing without replacement. *)
Lemma room_for_draws h q s r g d N : 0 < r -> r * (g.+1 * d) <= q -> 0 < g * d ->
  h * q ^ s.+1 <= r * N -> h * (g * d) ^ s.+1 <= N - d.
Proof.
move=> r_gt0 large gd_gt0 few; have [->//|h_gt0] := posnP h.
have le_q : g * d <= q by apply: leq_trans large; rewrite (leq_trans _ (leq_pmull _ _)) ?leq_addl.
have le_pow : (g * d) ^ s <= q ^ s by case: (s) => // s'; rewrite leq_exp2r.
have := leq_trans (leq_mul (leqnn h) (leq_mul large le_pow)); rewrite -expnS => /(_ _ few).
rewrite -mulnA mulnCA leq_pmul2l // expnS.
have /(leq_pmull d) : 0 < h * (g * d) ^ s by rewrite muln_gt0 h_gt0 expn_gt0 gd_gt0.
by move: (_ ^ s) => power; lia.
Qed.
