(** The generated recursive design and Algorithm 1 are the model's, at every depth. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssrZ zify.
From KS Require Import Basics Construction Decoders Probability.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Inductive is_levels : seq type_Level -> levels -> Prop :=
| is_base P M T : is_matrix P M -> (forall i, uniq (column M i)) ->
    is_levels [:: new_Level P (z T)] (Base M T)
| is_above L half P M T : is_levels L half -> 0 < items (recursive_matrix half) ->
    is_matrix P M -> (forall i, uniq (column M i)) ->
    is_levels (rcons L (new_Level P (z T))) (Above half M T).

Lemma individual_testing_ok N r :
  returns (py_individual_testing (z N) (z r)) (is_matrix^~ (individual_testing N r)).
Proof.
apply: returns_Some; split=> //= [|i]; first lia.
rewrite range_nat each_total /= -!map_comp; congr Some; apply: eq_map => x /=; lia.
Qed.

Lemma stack_ok P Q upper lower : is_matrix P upper -> is_matrix Q lower ->
  returns (py_stack P Q) (is_matrix^~ (stack upper lower)).
Proof.
case=> tP NP cP [tQ NQ cQ]; apply: returns_Some; split=> //= [|i]; first lia.
rewrite cP cQ /= each_total /= map_cat -!map_comp; congr (Some (_ ++ _)).
by apply: eq_map => x /=; lia.
Qed.

Lemma not_single L half x : is_levels L half -> (len (rcons L x) =? 1)%ZZ = false.
Proof.
move=> below; have : 0 < size L by case: below => // *; rewrite size_rcons.
by rewrite /len size_rcons; lia.
Qed.

Lemma recursive_matrix_ok L design : is_levels L design ->
  returns (py_recursive_matrix L) (is_matrix^~ (recursive_matrix design)).
Proof.
rewrite /py_recursive_matrix; elim=> {L design} [P M T same _ | L half P M T below IH gt0 same _].
  by exists P.
rewrite size_rcons; cbn [fuelled_recursive_matrix]; rewrite (not_single _ below).
rewrite before_last item_last; apply: returns_bind IH _ => P1 [t1 N1 c1]; have [_ N2 _] := same.
cbn [bind py_Matrix py_Level_M recursive_matrix]; apply: returns_bind.
  apply: (@stack_ok _ _ (Matrix _ (items M) (fun i => column _ (i %/ _)))
                        (Matrix _ (items M) (fun i => column _ (i %% _)))).
    by split=> [||i] /=; [exact: t1 | exact: N2 | rewrite N1 floordiv_nat //= c1].
  by split=> [||i] /=; [exact: t1 | exact: N2 | rewrite N1 modulo_nat //= c1].
by move=> P12 /stack_ok/(_ same)[R -> ?]; exists R.
Qed.

Lemma window Y y (test_Z : pred Z) (test_nat : pred nat) offset : is_outcome Y y ->
  (forall t, test_Z (z (offset + t)) = test_nat t) ->
  is_outcome [seq (t - z offset)%ZZ | t <- Y & test_Z t] (fun t => test_nat t && y (offset + t)).
Proof.
move=> E same t; rewrite (_ : z t = z (offset + t) - z offset)%ZZ; last lia.
by rewrite (@mem_map _ _ (fun t => t - z offset)%ZZ) ?mem_filter ?E ?same // => ? ?; lia.
Qed.

Lemma decoded_is_set design d y D : (recursive_decode design d y).1 = Some D ->
  uniq D /\ all (fun i => i < items (recursive_matrix design)) D.
Proof.
elim: design y D => [M T | half IH M T] y D /=.
  case=> <-; rewrite filter_uniq ?iota_uniq //; split=> //.
  by apply/allP=> i; rewrite mem_filter mem_iota => /and3P[].
set yF := fun _ => _ && y _; set yL := fun _ => _ && y _.
case: (recursive_decode half d yF) (IH yF) => [[SF|] ?];
  case: recursive_decode (IH yL) => [[SL|] ?] //=.
move=> /(_ _ erefl)[uL /allP ltL] /(_ _ erefl)[uF _]; case: ifP => //= _ [<-]; split.
  rewrite !filter_uniq // allpairs_uniq // => x x' /allpairsP[[a b] [_ /ltL /= lt ->]].
  case/allpairsP=> -[a' b'] [_ /ltL /= lt' ->] /=.
  move/(congr1 (edivn^~ (items (recursive_matrix half)))).
  by rewrite !edivn_eq.
by apply/allP=> i; rewrite !mem_filter => /and3P[].
Qed.

Lemma recursive_decode_ok L design d Y y : is_levels L design -> is_outcome Y y ->
  returns (py_recursive_decode L (z d) Y) (is_result^~ (recursive_decode design d y).1).
Proof.
rewrite /py_recursive_decode => related.
elim: related Y y => {L design} [P M T same U | L half P M T below IH _ same U] Y y E.
  have [_ N _] := same; rewrite /= N range_nat (threshold_decode_ok same E U _ (@all_are_items M)).
  exact: returns_Some.
rewrite size_rcons; cbn [fuelled_recursive_decode].
rewrite item_last before_last (not_single _ below).
have [P1 -> [t1 N1 _]] := recursive_matrix_ok below; have [_ N2 _] := same.
rewrite /= t1 N1 N2 !each_pure /=; set t := tests _; set B := items (recursive_matrix half).
set yF := fun _ => _ && y _; set yL := fun _ => _ && y _.
apply: returns_bind (IH _ yF _) _ => [test | rF]; first by rewrite map_id mem_filter E /yF; lia.
move=> isF; apply: returns_bind (IH _ yL _) _ => [|rL isL]; first by apply: window E _ => test; lia.
move: isF isL (@decoded_is_set half d yF) (@decoded_is_set half d yL).
case: (recursive_decode half d yF) => [[SF|] ?];
  case: recursive_decode => [[SL|] ?] /=; last first.
- by case=> g -> *; apply: returns_Some; exists g.
- by case=> g -> *; apply: returns_Some; exists g.
- by move=> -> [g ->] *; apply: returns_Some; exists g.
move=> -> -> /(_ _ erefl)[uF _] /(_ _ erefl)[uL _]; rewrite !set_len_ints //.
rewrite !z_ltb; case: ifP => _; first by apply: returns_Some; eexists.
rewrite (each_many (fun a => ints [seq a * B + b | b <- SL])) => [|a _]; last first.
  by rewrite each_total -!map_comp; congr Some; apply: eq_map => b /=; lia.
rewrite /= (map_comp ints) -map_flatten (each_if (fun i => i < items M) z) /= => [|i _]; last first.
  by do 2!case: ifP => //; lia.
rewrite (@threshold_decode_ok _ _ same _ (fun test => y (2 * t + test))) //; first last.
- by move=> i; rewrite mem_filter => /andP[].
2: exact: returns_Some.
rewrite (_ : 2 * z t = z (2 * t))%ZZ; last lia.
by apply: (@window _ _ _ xpredT) E _ => test; apply/Z.leb_le; lia.
Qed.
