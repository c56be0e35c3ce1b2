(** The generated recursion is the model's, and so it bounds the generated P_e. *)

From Coq Require Import ZArith QArith Qreals Reals Lra.
From mathcomp Require Import all_ssreflect ssrZ zify.
From KS Require Import Basics Code RealFacts ErrorBound ClosedForm Theorem3 Binomial Newton.
From KS Require Import SharpError Fractions Construction Probability Algorithm1 Headlines.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Close Scope Q_scope.
Arguments Qred : simpl never. Arguments onward : simpl never. Arguments store : simpl never.

(** * Tables of integers *)

Lemma range_from_nat a m : range_from (z a) (z (a + m)) = map (fun j => z (a + j)) (iota 0 m).
Proof.
rewrite /range_from z_sub ?leq_addr // addKn range_nat -map_comp.
by apply: eq_map => j; apply: z_add.
Qed.

Lemma item_mkseq (f : nat -> Z) m i : i < m -> item (mkseq f m) (z i) = Some (f i).
Proof. by move=> lt; rewrite (item_nat Z0) ?size_mkseq ?nth_mkseq. Qed.

Lemma eq_in_mkseq (f g : nat -> Z) m : (forall i, i < m -> f i = g i) -> mkseq f m = mkseq g m.
Proof. by move=> same; apply/eq_in_map=> i; rewrite mem_iota => /same. Qed.

Lemma store_mkseq (f : nat -> Z) m i v : i < m ->
  store (mkseq f m) (z i) v = Some (mkseq (fun j => if j == i then v else f j) m).
Proof.
move=> lt; rewrite (store_nat Z0) ?size_mkseq //; congr Some.
apply: (@eq_from_nth _ Z0) => [|j]; rewrite size_set_nth !size_mkseq (maxn_idPr lt) // => lt_j.
by rewrite nth_set_nth /= !nth_mkseq.
Qed.

Lemma pairwise_mkseq (f : nat -> Z) m :
  Python.pairwise (mkseq f m) = map (fun i => (f i, f i.+1)) (iota 0 m.-1).
Proof.
by case: m => // m; rewrite /mkseq /Python.pairwise; elim: m 0 => //= m IH from; rewrite IH.
Qed.
Arguments iota : simpl never.
Arguments mkseq : simpl never.

Lemma drop_iota_filter least m : drop least (iota 0 m) = [seq j <- iota 0 m | least <= j].
Proof.
elim: m => // m IH; rewrite iota_last filter_rcons add0n -IH; case: leqP => [le | lt].
  by rewrite drop_rcons ?size_iota.
by rewrite !drop_oversize ?size_rcons ?size_iota // ltnW.
Qed.

Lemma one_more_defective_ok f m sharing :
  py_one_more_defective (mkseq f m) (ints sharing) = Some (mkseq (one_more sharing f) m).
Proof.
pose so_far s u := Python.sum (map (term sharing f u) (iota 0 s)).
have so_farS s u : so_far s.+1 u = (so_far s u + term sharing f u s)%ZZ.
  by rewrite /so_far iota_last add0n; elim: (iota 0 s) => /= [|i r ->]; lia.
pose differences s := mkseq (fun i => difference s f (s + i)) (m - s).
apply: returns_eq; rewrite /py_one_more_defective !len_map size_iota range_nat; cbv zeta.
apply: (loop_rule (fun s state => state = (mkseq (so_far s) m, differences s))).
- rewrite /differences subn0 /repeated Nat2Z.id; congr pair.
  apply: (@eq_from_nth _ Z0) => [|u]; rewrite size_nseq ?size_mkseq // => lt_u.
  by rewrite nth_nseq lt_u nth_mkseq.
- move=> s _ next lt_s -> go.
  have -> : range_from (z s) (z m) = map (fun j => z (s + j)) (iota 0 (m - s)).
    by rewrite -range_from_nat /range_from /range; congr (map _ (map _ (iota _ _))); lia.
  apply: (loop_rule (fun j result => result = mkseq (fun u => so_far (s + (u < s + j)) u) m)).
  + apply: eq_in_mkseq => u _; rewrite addn0; case: ltnP => [lt | _]; rewrite ?addn0 // addn1.
    by rewrite so_farS /term bin_small //; lia.
  + move=> j _ next' lt_j -> go'; have lt_u : s + j < m by lia.
    rewrite item_mkseq // comb_nat (item_nat Z0) ?size_map // z_sub ?leq_addr // addKn.
    rewrite item_mkseq //= store_mkseq //; apply/go'/eq_in_mkseq => u _.
    rewrite addnS ltnS [u <= _]leq_eqVlt; case: eqP => // ->.
    by rewrite ltnn addn0 addn1 so_farS nth_ints.
  move=> _ ->; rewrite pairwise_mkseq.
  rewrite (each_one (fun i => difference s.+1 f (s.+1 + i))) => [|i _]; last by rewrite addnS.
  apply: go; rewrite -subnS; congr pair; apply: eq_in_mkseq => u lt_u.
  by rewrite (_ : u < _) ?addn1 //; lia.
by move=> _ ->; apply: returns_Some.
Qed.

(** * The chances when no defective is left to draw *)

Local Open Scope R_scope.

Lemma IZR_power a n : IZR (a ^ z n)%ZZ = IZR a ^ n. Proof. by rewrite pow_IZR. Qed.
Lemma power_int a n : power a (z n) = Some (a ^ z n)%ZZ.
Proof. by rewrite /power ifF //; lia. Qed.

Section Noise.
Variable p : Q.
Local Notation denominator := (Zpos (Qden (Qred p))).

Lemma denominator_gt0 : 0 < IZR denominator. Proof. exact: IZR_lt. Qed.

Lemma flip_counts_ok m : exists2 w, py_flip_counts (z m) p = Some (mkseq w m.+1) &
  forall g, \sum_(i <- iota 0 m.+1) (IZR (w i) * g i)
            = IZR denominator ^ m * flips_mean (Q2R p) m g.
Proof.
have numerator : IZR (Qnum (Qred p)) = IZR denominator * Q2R p.
  by rewrite -(Qeq_eqR _ _ (Qred_correct p)) /Q2R; field; have := denominator_gt0; lra.
rewrite /py_flip_counts; move: (Qnum _) denominator numerator => a b aE.
exists (fun i => z 'C(m, i) * a ^ z i * (b - a) ^ z (m - i))%ZZ => [|g].
  rewrite z_succ range_nat; erewrite each_one; first reflexivity.
  by move=> i; rewrite mem_iota => le; rewrite comb_nat z_sub // !power_int.
rewrite flips_meanE big_distrr; apply: eq_big_seq => i; rewrite mem_iota ltnS => /= le.
rewrite -[in IZR b ^ m](subnKC le) pow_add !mult_IZR !IZR_power minus_IZR aE IZR_nat.
by rewrite (_ : IZR b - _ = IZR b * (1 - Q2R p)) ?Rpow_mult_distr; ring.
Qed.

Lemma declared_ok n u threshold : (u <= n)%N -> returns (py_declared (z n) (z u) p (z threshold))
  (fun x => IZR x = IZR denominator ^ n * reaches (Q2R p) n threshold u).
Proof.
move=> le_un; rewrite /py_declared z_sub //.
have [lost -> lostE] := flip_counts_ok (n - u); have [gained -> gainedE] := flip_counts_ok u.
cbn [bind]; rewrite z_succ range_nat.
pose enough i := [seq j <- iota 0 u.+1 | (threshold <= n - u - i + j)%N].
rewrite (each_one (fun i => lost i * Python.sum (map gained (enough i)))%ZZ) => [|i].
  apply: returns_Some; rewrite IZR_sum -[in _ ^ n](subnKC le_un) pow_add Rmult_assoc -lostE.
  rewrite big_distrr; apply: eq_bigr => i _; rewrite mult_IZR IZR_sum Rsum_filter /=.
  rewrite (Rmult_comm (_ ^ u)) Rmult_assoc (Rmult_comm _ (_ ^ u)) -gainedE.
  by congr (_ * _); apply: eq_bigr => j _; apply: Rmult_comm.
rewrite mem_iota => lt_i; rewrite item_mkseq //.
rewrite (_ : Z.max _ _ = z (threshold - (n - u - i))); last lia.
rewrite /onward from_start_nat Nat2Z.id /mkseq -map_drop /enough.
under eq_filter do rewrite -leq_subLR.
by rewrite drop_iota_filter.
Qed.

End Noise.

(** * The bound *)

Lemma proved_bound_ok M (d q n threshold : nat) p (N := items M) :
  is_regular M n -> shares_few M q -> (0 < q)%N -> (0 < N)%N -> (d <= N)%N -> 0 <= Q2R p <= 1 ->
  returns (py_proved_bound (z N) (z d) (z q) (z n) p (z threshold)) (fun bound =>
    error_probability M d (Q2R p) (threshold_decode M threshold (all_items M)) <= Q2R bound).
Proof.
move=> regular few q_gt0 N_gt0 le_dN p_range; rewrite /py_proved_bound z_succ range_from1 range_nat.
rewrite (each_if (fun s => q ^ s < N)%N (z \o fun s => N.-1 %/ q ^ s)%N) => [|s _]; last first.
  by rewrite power_nat /= z_ltb z_pred // subn1 floordiv_nat ?expn_gt0 ?q_gt0 //; case: ifP.
pose f u := odflt Z0 (py_declared (z n) (z u) p (z threshold)).
have scale_gt0 := pow_lt _ n (denominator_gt0 p); set b := Zpos _ in scale_gt0 *.
have start u : (u <= n)%N -> IZR (f u) = IZR b ^ n * reaches (Q2R p) n threshold u.
  by rewrite /f => /(declared_ok p threshold)[x ->].
rewrite (each_one f) => [|u]; last by rewrite mem_iota /f => /(@declared_ok p n u threshold)[x ->].
cbn [bind]; rewrite power_int -/(mkseq f _) (map_comp z); cbn [bind].
rewrite (item_mkseq f (ltn0Sn n)); cbn [bind].
division kept keptE; rewrite ?IZR_power; first lra.
have {}keptE : Q2R kept = reaches (Q2R p) n threshold 0.
  by rewrite keptE IZR_power start //; field; lra.
rewrite z_eqb; have [all_d | ne] := eqVneq d N.
  by apply: returns_Some; rewrite !realE keptE; apply: error_all_defective.
have lt_dN : (d < N)%N by lia.
rewrite z_sub // -{2}(subnK le_dN) range_from_nat.
apply: (loop_rule (fun j state => state =
  (mkseq (table (N - d) (sharing_counts N q n) f j) n.+1, b ^ z n * z (pools (N - d) j))%ZZ)).
- by rewrite Z.mul_1_r.
- move=> j _ next _ -> go; rewrite -map_cons one_more_defective_ok; apply: go.
  by rewrite -Z.mul_assoc z_mul.
move=> _ ->; rewrite item_mkseq //; cbn [bind].
have /INR_gt0 pools_pos : (0 < pools (N - d) d)%N by rewrite pools_gt0 ?subn_gt0.
division chance E; rewrite ?IZR_power; first nra.
apply: returns_Some; rewrite !realE keptE E IZR_power INR_sub //.
exact: error_by_recursion.
Qed.

Theorem proved_bound_holds : Statements.proved_bound.
Proof.
move=> N d order n threshold p made kind q_gt0 N_gt0 le_dN p_range.
have [P [M [-> [def_N same] no_repeats regular few]]] : exists P M, [/\ made = Some P,
    N = items M /\ is_matrix P M, forall i, uniq (column M i), is_regular M n & shares_few M order].
  case: kind => [[? [k [points [-> /design_of_code[F [P [-> <- code same]]] -> full]]]] | ->].
    exists P, (kautz_singleton F k points N); split=> //; first exact: column_uniq.
      exact: kautz_singleton_regular.
    exact: kautz_singleton_shares_few.
  have [P -> same] := individual_testing_ok N n; exists P, (individual_testing N n).
  split=> //; [|exact: individual_testing_regular | exact: individual_shares_few].
  by move=> i; rewrite /= map_inj_uniq ?iota_uniq // => r r'; nia.
rewrite {N kind}def_N in N_gt0 le_dN *.
apply: returns_weaken (proved_bound_ok _ regular few q_gt0 N_gt0 le_dN p_range) _ => bound small.
by apply: returns_weaken (threshold_error_value same le_dN no_repeats _ p_range) _ => e ->.
Qed.
