(** Algorithm 1 is right unless some copy of some level misjudges a value.

    A design holds many copies of each lower level. A copy begins at some offset among the tests,
    and sees the defectives through some of their digits, as a list [T] of values that may repeat.
    [errs] says that some copy puts a value on the wrong side of its threshold. It speaks of the
    defectives and the flips alone, so that its probability can be bounded without following the
    decoder. The main result is [recursive_decode_correct]. Nothing here is random. *)

From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

(** * Designs whose parts fit together *)

Definition in_range M := forall i test, i < items M -> test \in column M i -> test < tests M.

(** The matrix of [N] items that tests an item as [M] tests its image under [f]. *)
Definition pullback M N f := Matrix (tests M) N (fun i => column M (f i)).

Fixpoint well_formed design :=
  match design with
  | Base M _ => in_range M
  | Above half M _ =>
    [/\ well_formed half, in_range M & items M <= items (recursive_matrix half) ^ 2]
  end.

Lemma halves_lt m i : i < m ^ 2 -> i %/ m < m /\ i %% m < m.
Proof. by case: m => // m i_lt; rewrite ltn_divLR // ltn_mod. Qed.

Lemma stack_in_range upper lower :
  items upper = items lower -> in_range upper -> in_range lower -> in_range (stack upper lower).
Proof.
move=> same_items upperP lowerP i test /= i_lt; rewrite mem_cat.
case/orP=> [/(upperP _ _ i_lt)/ltn_addr // | /mapP[t t_in ->]].
by rewrite ltn_add2l (lowerP i) -?same_items.
Qed.

Lemma halves_in_range M N (m := items M) : in_range M -> N <= m ^ 2 ->
  in_range (pullback M N (divn^~ m)) /\ in_range (pullback M N (modn^~ m)).
Proof.
by move=> MP N_le; split=> i test /leq_trans/(_ N_le)/halves_lt[? ?]; apply: MP.
Qed.

Lemma recursive_matrix_in_range design : well_formed design -> in_range (recursive_matrix design).
Proof.
elim: design => //= half IH M _ [/IH halfP MP /(halves_in_range halfP)[firstP lastP]].
by do 2!apply: stack_in_range => //.
Qed.

(** * What a copy sees *)

(** The outcome of a copy of [M] that begins at the test [offset], if the tests [v] are flipped. *)
Definition outcome M offset T (v : seq nat) : pred nat :=
  fun test => has (fun x => test \in column M x) T (+) (offset + test \in v).

Definition agree_on M (Y Z : pred nat) := forall test, test < tests M -> Y test = Z test.

Lemma outcome_pullback M N f offset T v :
  outcome (pullback M N f) offset T v =1 outcome M offset (map f T) v.
Proof. by move=> test; rewrite /outcome has_map. Qed.

Lemma outcome_upper upper lower offset T v :
  agree_on upper (outcome (stack upper lower) offset T v) (outcome upper offset T v).
Proof.
move=> test test_lt; congr addb; apply: eq_has => x /=; rewrite mem_cat.
by case: mapP => [[t _ testE] | _]; [lia | rewrite orbF].
Qed.

Lemma outcome_lower upper lower offset T v test :
  in_range upper -> {in T, forall x, x < items upper} ->
  outcome (stack upper lower) offset T v (tests upper + test)
  = outcome lower (offset + tests upper) T v test.
Proof.
move=> upperP T_lt; rewrite /outcome addnA; congr addb; apply: eq_in_has => x /T_lt x_lt /=.
rewrite mem_cat (mem_map (@addnI _)) orb_idl // => /(upperP _ _ x_lt).
by rewrite ltnNge leq_addr.
Qed.

(** The outcome of a level splits into those of its two halves and that of its own matrix. *)
Lemma outcome_Above half M threshold offset T v Y (design := Above half M threshold)
    (M_1 := recursive_matrix half) (m := items M_1) (t := tests M_1) :
  well_formed design -> {in T, forall x, x < items M} ->
  agree_on (recursive_matrix design) Y (outcome (recursive_matrix design) offset T v) ->
  [/\ agree_on M_1 (fun test => (test < t) && Y test) (outcome M_1 offset (map (divn^~ m) T) v),
      agree_on M_1 (fun test => (test < t) && Y (t + test))
        (outcome M_1 (offset + t) (map (modn^~ m) T) v)
    & agree_on M (fun test => Y (2 * t + test)) (outcome M (offset + 2 * t) T v)].
Proof.
case=> /recursive_matrix_in_range halfP _ /(halves_in_range halfP)[firstP lastP] T_lt YE.
split=> test test_lt; rewrite ?test_lt YE /= -/M_1 -/t; try lia.
- by rewrite !outcome_upper ?outcome_pullback //= ltn_addr.
- by rewrite outcome_upper /= ?ltn_add2l // (outcome_lower _ _ _ _ firstP) // outcome_pullback.
- by rewrite mul2n -addnn (outcome_lower _ _ _ _ (stack_in_range _ firstP lastP)).
Qed.

(** * Errors *)

Definition misjudges M threshold offset T v x :=
  (threshold <= count (outcome M offset T v) (column M x)) != (x \in T).

(** A candidate joins halves of two values, so it is at most twice the greater. This matters with
    padding, when the values may all be far below the number of columns. *)
Definition plausible (T : seq nat) x := has (fun y => x <= 2 * y) T.

Fixpoint errs design offset T v :=
  match design with
  | Base M threshold => has (misjudges M threshold offset T v) (all_items M)
  | Above half M threshold =>
    let m := items (recursive_matrix half) in let t := tests (recursive_matrix half) in
    [|| errs half offset (map (divn^~ m) T) v, errs half (offset + t) (map (modn^~ m) T) v
      | has (fun x => plausible T x && misjudges M threshold (offset + 2 * t) T v x) (all_items M)]
  end.

(** * The decoder *)

(** The members of [T] below [N], in ascending order and once each. *)
Definition ascending N (T : seq nat) := [seq x <- iota 0 N | x \in T].

Lemma mem_ascending N T x : (x \in ascending N T) = (x \in T) && (x < N).
Proof. by rewrite mem_filter mem_iota. Qed.

Lemma size_ascending N T : size (ascending N T) <= size T.
Proof.
by apply: uniq_leq_size => [|x]; rewrite ?filter_uniq ?iota_uniq // mem_ascending => /andP[].
Qed.

Lemma join_ascending n m A B :
  [seq a * m + b | a <- ascending n A, b <- ascending m B]
  = [seq x <- iota 0 (n * m) | (x %/ m \in A) && (x %% m \in B)].
Proof.
rewrite /ascending; elim: n => // a IH.
rewrite mulSnr -[a.+1]addn1 !iotaD !filter_cat allpairs_cat IH !add0n; congr cat.
rewrite -[a * m]addn0 iotaDl filter_map.
rewrite [in RHS](@eq_in_filter _ _ (fun b => (a \in A) && (b \in B))) => [|b].
  by rewrite /=; case: (a \in A); rewrite /= ?cats0 ?filter_pred0.
rewrite mem_iota /= => b_lt.
by rewrite divnMDl ?modnMDl ?divn_small ?modn_small ?addn0 //; lia.
Qed.

Lemma join_plausible m T x :
  x %/ m \in map (divn^~ m) T -> x %% m \in map (modn^~ m) T -> plausible T x.
Proof.
move=> /mapP[y y_in firstE] /mapP[z z_in lastE].
have : x <= y + z by rewrite (divn_eq x m) firstE lastE leq_add ?leq_trunc_div ?leq_mod.
by case: (leqP y z) => ? ?; apply/hasP; [exists z | exists y] => //; lia.
Qed.

(** If the candidates include the values and none is misjudged, just the values are kept. *)
Lemma threshold_decode_correct M threshold offset T v Y (candidate : pred nat) :
  in_range M -> agree_on M Y (outcome M offset T v) -> {in T, forall x, candidate x} ->
  {in all_items M, forall x, candidate x -> ~~ misjudges M threshold offset T v x} ->
  threshold_decode M threshold (filter candidate (all_items M)) Y = ascending (items M) T.
Proof.
move=> MP YE T_candidate judged; rewrite /threshold_decode -filter_predI.
apply: eq_in_filter => x x_in /=; have x_lt : x < items M by rewrite mem_iota in x_in.
rewrite (eq_in_count (fun test test_in => YE test (MP x test x_lt test_in))).
have [/(judged x x_in)/negPn/eqP-> | ] := boolP (candidate x); first exact: andbT.
by rewrite andbF => /(contraNF (T_candidate x)).
Qed.

Theorem recursive_decode_correct design d offset T v Y (M := recursive_matrix design) :
  well_formed design -> size T <= d -> {in T, forall x, x < items M} ->
  agree_on M Y (outcome M offset T v) -> ~~ errs design offset T v ->
  (recursive_decode design d Y).1 = Some (ascending (items M) T).
Proof.
rewrite {}/M; elim: design offset T Y => [M | half IH M] threshold offset T Y wf T_le T_lt YE /=.
  move=> /hasPn judged; rewrite -[all_items M]filter_predT.
  by rewrite (threshold_decode_correct wf YE) // => x /judged.
have [firstE lastE ownE] := outcome_Above wf T_lt YE; case: wf => wf MP items_le.
have T_halves x (x_in : x \in T) := halves_lt (leq_trans (T_lt x x_in) items_le).
case/norP=> /(IH _ _ _ wf _ _ firstE) first_ok.
case/norP=> /(IH _ _ _ wf _ _ lastE) last_ok /hasPn judged.
case: recursive_decode first_ok => /= _ tried_F ->; rewrite ?size_map //; last first.
  by move=> _ /mapP[x /T_halves[? _] ->].
case: recursive_decode last_ok => /= _ tried_L ->; rewrite ?size_map //; last first.
  by move=> _ /mapP[x /T_halves[_ ?] ->].
rewrite !ltnNge !(leq_trans (size_ascending _ _)) ?size_map //= join_ascending.
rewrite -filter_predI (eq_filter (fun x => andbC _ _)) filter_predI.
rewrite (filter_iota_ltn 0 items_le) (threshold_decode_correct MP ownE) // => x.
  by move=> x_in; apply/andP; split; apply/mapP; exists x.
by move=> /judged + /andP[first_in last_in]; rewrite (join_plausible first_in last_in).
Qed.
