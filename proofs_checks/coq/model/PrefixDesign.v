(** The noiseless bound of the prefix design.

      level_errs length level S   == the level keeps a wrong extension of a defective's prefix of
                                     [length] digits
      prefix_errs length levels S == one of the levels does

    These events speak of the defectives alone. If none happens, then after each level the decoder
    holds just the defectives' prefixes, of which there are at most d, and so it does not give up.
    PrefixLevel.v bounds each event, and we add the bounds up. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model Subsets Code RealFacts Expectation Recursion PrefixLevel.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Lemma ascending_iota m : ascending m (iota 0 m) = iota 0 m.
Proof. exact/all_filterP/allss. Qed.

Section Design.
Variables (F : field) (K d : nat).
Local Notation q := (q F).
Local Notation N := (q ^ K).
Local Notation weight k := (q ^ (K - k)).
Local Notation stacked levels :=
  (foldr stack (Matrix 0 N (fun=> [::])) (map (prefix_tests F N K) levels)).

Definition level_errs length level S := let k := k_of level in let W := weight k in
  has (fun i => has (stray F k (n_of level) W S) (siblings F (k - length) (i %/ W))) S.
Fixpoint prefix_errs length levels S :=
  if levels is level :: later then level_errs length level S || prefix_errs (k_of level) later S
  else false.

(** The levels lead from [length] digits up to K, and are as the statement asks. *)
Fixpoint leads_up (length : nat) levels :=
  if levels isn't level :: later then length == K else
  [&& length < k_of level <= K, n_of level <= q, threshold_of level == n_of level
    & leads_up (k_of level) later].

Lemma split_items k : k <= K -> N = q ^ k * weight k.
Proof. by move=> le_kK; rewrite -expnD subnKC. Qed.

Lemma level_matrixE level : k_of level <= K -> level_matrix F N K level
  = kautz_singleton F (k_of level) (default_points (n_of level)) (q ^ k_of level).
Proof.
move/split_items=> def_N; congr kautz_singleton; rewrite /prefix def_N.
rewrite subn1 divn_pred dvdn_mull // mulnK ?expq_gt0 //.
by rewrite subnK ?expq_gt0.
Qed.

(** * The decoder *)

Section Decoder.
Variable S : seq nat.
Hypotheses (size_S : size S <= d) (lt_S : {in S, forall i, i < N}).
Local Notation correct k := (ascending (q ^ k) (prefixes (weight k) S)).

Lemma level_correct length level offset Y (k := k_of level) (ways := q ^ (k - length))
    (M := kautz_singleton F k (default_points (n_of level)) (q ^ k)) :
  length <= k <= K -> agree_on M Y (outcome M offset (prefixes (weight k) S) [::]) ->
  ~~ level_errs length level S ->
  threshold_decode M (n_of level)
    [seq c <- [seq a * ways + b | a <- correct length, b <- iota 0 ways] | c < q ^ k] Y = correct k.
Proof.
case/andP=> le_length le_kK YE /hasPn no_stray.
have parent i : i %/ weight k %/ ways = i %/ weight length.
  by rewrite -divnMA -expnD; congr (_ %/ _ ^ _); lia.
rewrite -(ascending_iota ways) join_ascending -expnD subnKC // -filter_predI.
apply: (threshold_decode_correct _ YE) => [x test _|_ /mapP[i i_in ->]|x _] /=.
- exact: column_lt.
- rewrite ltn_divLR ?expq_gt0 // -split_items // lt_S // mem_iota ltn_mod expq_gt0 parent.
  by rewrite (map_f (divn^~ _)).
case/and3P=> _ /mapP[i i_in same_parent] _; rewrite /misjudges negbK.
have -> : (n_of level <= count (outcome M offset (prefixes (weight k) S) [::]) (column M x))
    = covers M (prefixes (weight k) S) x.
  rewrite /covers all_count eqn_leq count_size size_column size_map size_iota.
  by congr (_ <= _).
have [x_in|x_new] := boolP (x \in prefixes _ S); first by rewrite covers_member.
have /hasPn/(_ x) := no_stray i i_in; rewrite /stray x_new eqbF_neg; apply.
rewrite mem_siblings parent same_parent eqxx andbT.
by apply: contraNneq x_new => ->; apply: (map_f (divn^~ _)).
Qed.

Lemma extend_correct levels length offset Y : leads_up length levels ->
  agree_on (stacked levels) Y (outcome (stacked levels) offset S [::]) ->
  ~~ prefix_errs length levels S ->
  (extend F N K levels d (correct length) length Y).1 = Some (ascending N S).
Proof.
elim: levels length offset Y => [|level later IH] length offset Y.
  by move=> /eqP-> _ _; rewrite /= /prefixes subnn (eq_map divn1) map_id.
case/and4P=> /andP[/ltnW le_length le_kK] _ /eqP threshold_n leads YE /norP[right_here right_later].
rewrite /extend -/extend ltnNge (leq_trans (size_ascending _ _)) ?size_map // threshold_n.
rewrite level_matrixE // (@level_correct length level offset) ?le_length //; last first.
  move=> test lt_test; rewrite YE ?(@outcome_upper (prefix_tests F N K level)) ?ltn_addr //.
  by rewrite /outcome has_map.
set Y' := fun test => _; rewrite -(IH _ (offset + tests (prefix_tests F N K level)) Y' leads) //.
  by case: extend.
move=> test lt_test; rewrite /Y' YE /= ?ltn_add2l //.
by apply: (@outcome_lower (prefix_tests F N K level)) => // i t _; apply: column_lt.
Qed.

End Decoder.

(** * The bound *)

Local Open Scope R_scope.
Local Notation sets := (defective_sets N d).

Lemma count_or_le (a b : pred (seq nat)) x y :
  count a sets <= x -> count b sets <= y -> count (fun S => a S || b S) sets <= x + y.
Proof.
have /INR_leq := leq_addr (count (predI a b) sets) (count (predU a b) sets).
by rewrite count_predUI INR_add => le_sum ? ?; apply: Rle_trans le_sum _; lra.
Qed.

Lemma later_errs_le before later : leads_up (k_of before) later ->
  count (prefix_errs (k_of before) later) sets <= 'C(N, d) *
  \sum_(pair <- zip (before :: later) later) let b := (k_of pair.2 - k_of pair.1)%N in
    d * (q ^ b - 1) * (d / q) ^ (n_of pair.2 - (b - 1)).
Proof.
elim: later before => [|level later IH] before; first by rewrite big_nil count_pred0 /=; lra.
case/and4P=> /andP[lt_k le_kK] le_nq _ /IH rest; rewrite big_cons Rmult_plus_distr_l.
apply: count_or_le rest; rewrite /= subnBA ?subn_gt0 // (split_items le_kK).
by apply: later_level_strays; rewrite ?expq_gt0 ?leq_subr // (leq_trans _ lt_k).
Qed.

Lemma prefix_errs_le first later : leads_up 0 (first :: later) ->
  count (prefix_errs 0 (first :: later)) sets <= 'C(N, d) * prefix_bound N d q first later.
Proof.
case/and4P=> /andP[k_gt0 le_kK] le_nq _ /later_errs_le rest.
rewrite /prefix_bound /rho dvdn_exp ?(leq_trans k_gt0) // Rmult_plus_distr_l.
apply: count_or_le rest; rewrite (split_items le_kK).
apply: Rle_trans (first_level_strays k_gt0 le_nq (expq_gt0 _ _) d); apply: INR_leq.
rewrite -!size_filter uniq_leq_size ?filter_uniq ?subsets_uniq ?iota_uniq // => S.
rewrite !mem_filter => /andP[/hasP[i i_in] + S_in]; rewrite S_in andbT subn0.
have /defective_setsP[_ /(_ i i_in) + _] := S_in; rewrite -ltn_divLR ?expq_gt0 // => lt_i.
by rewrite /siblings (divn_small lt_i) => /hasP[x /mem_rem x_in strays]; apply/hasP; exists x.
Qed.

Theorem prefix_error_le first later (levels := first :: later) :
    last_k levels = K -> leads_up 0 levels -> (0 < d <= N)%N ->
  prefix_error F N levels d <= prefix_bound N d q first later.
Proof.
move=> def_K leads /andP[d_gt0 le_dN]; rewrite /prefix_error expectationE.
apply: Rdiv_le; first by apply: INR_gt0; rewrite bin_gt0.
rewrite Rmult_comm; apply: Rle_trans (prefix_errs_le leads); rewrite INR_count.
apply: Rsum_le => S S_in; rewrite noise_mean0; apply: INR_leq.
have /defective_setsP[_ lt_S size_S] := S_in.
have [|no_error] := boolP (prefix_errs _ _ S); first by rewrite leq_b1.
have root : [:: 0%N] = ascending (q ^ 0) (prefixes (weight 0) S).
  case: (S) size_S lt_S d_gt0 => [<- //|i T _ /(_ i (mem_head _ _)) lt_i _].
  by rewrite /ascending /= subn0 divn_small.
rewrite /prefix_decode /prefix_matrix def_K root (@extend_correct _ _ _ _ _ 0%N) ?size_S //.
by rewrite leqn0 eqb0 negbK (inj_eq (@Some_inj _)) (filter_eq_defectives _ S_in); apply/allP=> x _.
Qed.

End Design.

Theorem prefix_closed_form_holds : prefix_closed_form.
Proof.
move=> F first later d levels N increasing fit; apply: prefix_error_le => //.
rewrite -/levels /last_k; move: increasing fit; rewrite /sorted.
elim: (levels) 0 => [|level rest IH] length /=; first by rewrite eqxx.
case/andP=> -> increasing /andP[/andP[-> ->] /(IH _ increasing) leads]; rewrite leads !andbT /=.
case: rest leads {IH increasing} => //= next rest /andP[/andP[/ltnW le_next le_last] _].
exact: leq_trans le_last.
Qed.
