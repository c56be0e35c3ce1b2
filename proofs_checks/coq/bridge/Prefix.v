(** The generated prefix design, its decoder and its bound are the model's. *)

From Coq Require Import ZArith QArith Qreals Reals Lra.
From mathcomp Require Import all_ssreflect ssrZ zify.
From KS Require Import Basics Code RealFacts PrefixDesign PrefixOrder.
From KS Require Import Fractions Construction Galois Decoders Probability Algorithm1 Bounds.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Close Scope Q_scope.

Definition of_level l := new_PrefixLevel (z (k_of l)) (z (n_of l)) (z (threshold_of l)).

Lemma prefix_ok i q K k : 0 < q -> k <= K ->
  py_prefix (z i) (z q) (z K) (z k) = Some (z (prefix i q K k)).
Proof. by move=> gt0 le; rewrite /py_prefix z_sub // power_nat /= floordiv_nat ?expn_gt0 ?gt0. Qed.

Lemma last_level levels : 0 < size levels ->
  exists2 l, item (map of_level levels) (-1)%ZZ = Some (of_level l) & k_of l = last_k levels.
Proof.
by case/lastP: levels => // s l _; exists l; rewrite /last_k map_rcons ?item_last ?last_rcons.
Qed.

Section Design.
Variables (P : type_Field) (F : field) (N : nat) (levels : seq prefix_level).
Hypotheses (same : is_arithmetic P F) (N_gt0 : 0 < N) (some_level : 0 < size levels).
Local Notation K := (last_k levels).
Hypothesis ascending : leads_up F K 0 levels.
Let order : py_Field_q P = Some (z (q F)). Proof. by case: same. Qed.

Lemma level_matrix_ok length l : length < k_of l <= K -> n_of l <= q F ->
  returns (py_level_matrix P (z N) (z K) (of_level l)) (is_matrix^~ (level_matrix F N K l)).
Proof.
case/andP=> gt le points; rewrite /py_level_matrix order; cbn [bind of_level py_PrefixLevel_k].
rewrite z_pred // prefix_ok ?q_gt0 //; cbn [bind]; rewrite bind_Some (z_add _ 1).
by apply: at_default_points => //; lia.
Qed.

Lemma prefix_matrix_ok :
  returns (py_prefix_matrix P (z N) (map of_level levels)) (is_matrix^~ (prefix_matrix F N levels)).
Proof.
rewrite /py_prefix_matrix /prefix_matrix; have [top -> topE] := last_level some_level.
cbn [bind]; rewrite [py_PrefixLevel_k (of_level top)]/= topE onward1.
have tests_of length l : length < k_of l <= K -> n_of l <= q F -> returns
    (do M <- py_level_matrix P (z N) (z K) (of_level l); Some (new_Matrix (py_Matrix_t M) (z N)
       (fun i => do q <- py_Field_q P; do j <- py_prefix i q (z K) (z (k_of l));
                 do tests <- py_Matrix_column M j; Some tests)))
    (is_matrix^~ (prefix_tests F N K l)).
  move=> range points; apply: returns_bind (level_matrix_ok range points) _ => M [t _ columns].
  apply: returns_Some; split=> // i; rewrite /= order /= prefix_ok ?q_gt0 /= ?columns //.
  by case/andP: range.
move: K tests_of ascending => K tests_of; case: levels some_level => // first later _.
case/and4P=> range points _; rewrite [map _ _]/= item_first; cbn [bind behead map foldr].
move=> rest; apply: returns_bind (tests_of _ _ range points) _.
elim: later (k_of first) (prefix_tests F N K first) rest {range points} => [|l later IH] length A.
  by move=> _ M [t n c]; apply: returns_Some; split=> //= [|i]; rewrite ?addn0 ?cats0.
case/and4P=> range points _ rest M same_M; cbn [map loop foldr].
apply: returns_bind (tests_of _ _ range points) _ => M' /(stack_ok same_M) stacked.
apply: returns_bind stacked _ => M'' /(IH _ _ rest)/returns_weaken; apply=> R [t n c].
move: (prefix_tests F N K l) (foldr _ _ _) t n c => B C t n c.
split=> // [|i]; rewrite ?t ?c /= ?addnA // -catA !map_cat -!map_comp.
by congr (Some (_ ++ _ ++ _)); apply: eq_map => x /=; rewrite addnA.
Qed.

Lemma prefix_decode_ok d Y y : is_outcome Y y ->
  returns (py_prefix_decode P (z N) (map of_level levels) (z d) Y)
          (is_result^~ (prefix_decode F N levels d y).1).
Proof.
move=> E; rewrite /py_prefix_decode /prefix_decode; have [top -> topE] := last_level some_level.
cbn [bind]; rewrite [py_PrefixLevel_k (of_level top)]/= topE /enumerate len_map range_nat.
set body := fun _ : Z * type_PrefixLevel => _; set after := fun _ : seq Z * Z * Z => _.
suff : forall later number kept length first (y : pred nat), leads_up F K length later ->
    uniq kept -> (forall t, (z (first + t) \in Y) = y t) ->
    returns (loop (zip (ints (iota number (size later))) (map of_level later))
                  (ints kept, z length, z first) body after)
            (is_result^~ (extend F N K later d kept length y).1).
  by move/(_ levels 0 [:: 0] 0 0 y); apply.
elim=> [|l later IH] number kept length first {E}y; first by move=> *; apply: returns_Some.
case/and4P=> range points _ rest uniq_kept E; cbn [size iota map zip loop extend].
rewrite {1}/body set_len_ints // z_ltb; case: ifP => _; first by apply: returns_Some; eexists.
apply: returns_bind (level_matrix_ok range points) _ => M same_M; have [t n _] := same_M.
rewrite order t n; cbn [bind of_level py_PrefixLevel_k py_PrefixLevel_threshold].
rewrite z_sub ?power_nat; [cbn [bind] | lia]; set ways := q F ^ _; set L := level_matrix F N K l.
rewrite each_pure range_nat (each_many (fun a => ints [seq a * ways + b | b <- iota 0 ways]));
  last first.
  by move=> a _; rewrite each_total -!map_comp; congr Some; apply: eq_map => b /=; lia.
cbn [bind]; rewrite (map_comp ints) -map_flatten (each_if (fun c => c < items L) z); last first.
  by move=> c _; rewrite z_ltb; case: ifP.
cbn [bind]; set candidates := filter _ (flatten _).
rewrite (@threshold_decode_ok _ _ same_M _ (fun t => (t < tests L) && (z (first + t) \in Y)));
  first last.
- by move=> c; rewrite mem_filter => /andP[].
- exact: column_uniq.
- by apply: (@window _ (fun t => z t \in Y)) => // test; lia.
rewrite (_ : threshold_decode L _ _ _ = threshold_decode L (threshold_of l) candidates y);
  last first.
  by apply: eq_filter => c; congr (_ <= _); apply: eq_in_count => test /column_lt->; rewrite E.
cbn [bind]; rewrite z_add; set declared := threshold_decode _ _ _ _.
have := IH number.+1 declared (k_of l) (first + tests L) (fun test => y (tests L + test)) rest.
case: extend => found tried; apply=> [|test]; last by rewrite -addnA E.
rewrite !filter_uniq // allpairs_uniq ?iota_uniq // => ? ? /allpairsP[[a b] [_ /= + ->]].
move=> + /allpairsP[[a' b'] [_ /= + ->]] => /[!mem_iota] /= lt lt' /(congr1 (edivn^~ ways)).
by rewrite !edivn_eq.
Qed.

Lemma prefix_meets_model d t bound : d <= N -> (tests (prefix_matrix F N levels) <= t)%R ->
  (prefix_error F N levels d <= bound)%R -> prefix_meets P N d (map of_level levels) t bound.
Proof.
have itemsE : items (prefix_matrix F N levels) = N by rewrite /prefix_matrix; case: (levels).
move=> few few_tests small; apply: returns_weaken prefix_matrix_ok _ => M same_M; split.
  rewrite -[X in has_size _ X]itemsE; apply: matrix_has_size same_M few_tests _ => i test _.
  rewrite /prefix_matrix; move: K => K; elim: (levels) test => // l later IH test.
  rewrite mem_cat => /orP[/column_lt/ltn_addr | /mapP[? /IH lt ->]]; first exact.
  by rewrite [X in _ < X]/= ltn_add2l.
apply: (levelled_error_le same_M _ _ (D := fun y => (prefix_decode F N levels d y).1)).
- by rewrite itemsE.
- by rewrite Q2R_zero; lra.
- exact: prefix_decode_ok.
by rewrite Q2R_zero.
Qed.
End Design.

Lemma prefix_bound_ok N d q first later :
  0 < q -> q %| N -> sorted ltn (map k_of (first :: later)) ->
  has_value (py_prefix_bound (z N) (z d) (z q) (map of_level (first :: later)))
            (prefix_bound N d q first later).
Proof.
move=> q_gt0 divides increasing; rewrite /py_prefix_bound /prefix_bound.
apply: returns_bind (rho_ok q_gt0 _) _ => [|r <-]; first by rewrite divides.
rewrite [map _ _]/= item_first /= power_nat /=; raised (n_of first) x xE.
rewrite -xE -INR_exp -IZR_nat -Q2R_int -Q2R_mult; move: (Qmult _ _) => start {x xE}.
elim: later first start increasing => [|l later IH] first start /=.
  by move=> _; apply: returns_Some; rewrite big_nil; lra.
case/andP=> lt /IH{}IH; rewrite z_sub 1?ltnW // power_nat /=; set b := k_of l - _.
rewrite (_ : Z.max _ _ = z (n_of l - (b - 1))); last lia.
raised (n_of l - (b - 1)) x xE; apply: returns_weaken (IH _) _ => bound ->.
by rewrite big_cons !realE xE INR_exp /= -/b; lra.
Qed.

Definition noiseless (sizes : seq (nat * nat)) := [seq PrefixLevel s.1 s.2 s.2 | s <- sizes].

Lemma prefix_levelsE sizes : prefix_levels sizes = map of_level (noiseless sizes).
Proof. by rewrite -map_comp; apply: eq_map => -[]. Qed.

Lemma noiseless_leads_up F sizes length : path ltn length (unzip1 sizes) ->
  all (fun n => n <= q F) (unzip2 sizes) ->
  let K := last length (unzip1 sizes) in length <= K /\ leads_up F K length (noiseless sizes).
Proof.
elim: sizes length => [|[k n] sizes IH] length //= /andP[lt /IH{}IH] /andP[-> /IH[le ->]].
by rewrite lt le eqxx; split=> //; lia.
Qed.

Lemma noiseless_tests F N sizes :
  tests (prefix_matrix F N (noiseless sizes)) = sumn (unzip2 sizes) * q F.
Proof.
rewrite /prefix_matrix; move: (last_k _) => K.
by elim: sizes => //= s sizes ->; rewrite size_map size_iota mulnDl.
Qed.

Theorem prefix_closed_form_holds : Statements.prefix_closed_form.
Proof.
move=> P order d sizes; cbv zeta => /field_of_modulus[F <- same].
move=> nonempty increasing points /andP[d_gt0 few]; rewrite prefix_levelsE.
rewrite -(noiseless_tests F (q F ^ last 0 (unzip1 sizes))).
have lengths : map k_of (noiseless sizes) = unzip1 sizes by rewrite -map_comp.
have [_] := noiseless_leads_up increasing points; move: increasing few; rewrite -lengths.
have : 0 < size (noiseless sizes) by rewrite size_map lt0n size_eq0.
case: (noiseless sizes) => // first later _ /andP[k_gt0 increasing] few ascending.
apply: returns_weaken (prefix_bound_ok _ (q_gt0 F) _ increasing) _ => [|bound ->].
  by apply: dvdn_exp => //; case/and4P: ascending => /andP[_ /(leq_trans k_gt0)].
apply: (prefix_meets_model same) => //; [exact: expq_gt0 | exact: Rle_refl |].
by apply: prefix_error_le; rewrite ?d_gt0.
Qed.

Theorem prefix_order_holds : Statements.prefix_order.
Proof.
move=> P order K d c n epsilon; cbv zeta => /field_of_modulus[F <- same].
move=> K_gt0 size_F epsilon_range near modest enough_points.
have d_gt0 : 0 < d by have := q_gt1 F; lia.
have := prefix_order_holds K_gt0 size_F epsilon_range modest enough_points.
rewrite (@ceil_unique _ n) //; last first.
  apply: Rle_trans Rle_0_1 (log2_ge1 _); apply: Rle_div; first lra.
  have /INR_leq : 2 <= K * d * q F by apply: leq_trans (q_gt1 F) (leq_pmull _ _); lia.
  by rewrite !INR_mul /=; lra.
case=> points error few_tests _; rewrite prefix_levelsE /noiseless -(map_comp _ (pair^~ n)).
set levels := map _ (iota 1 K) in error few_tests *.
have some_level : 0 < size levels by rewrite size_map size_iota.
have ascending : leads_up F (last_k levels) 0 levels.
  by rewrite one_digit_last; apply: (one_digit_leads_up 0).
apply: (prefix_meets_model same) few_tests error => //; first exact: expq_gt0.
by apply: (@leq_trans (q F ^ 1)); [lia | rewrite leq_exp2l ?q_gt1].
Qed.
