(** The padded bound of docs/analysis.md, for a number N of items that is not a multiple of q^(k-1).

    Pad the design to N' items and draw m defectives. If p <= 1/2, a further defective can only make
    it likelier that an item reaches the threshold ([reaches_monotone]). So the padding items can be
    dropped from a draw, and a uniform set of h >= d real items does at least as much harm as one
    of d ([subsets_mean_le]). This holds for any matrix ([padded_chance]), and the exact formula
    then gives the chance in the padded design. *)

From Coq Require Import Reals Lra.
From mathcomp Require Import all_ssreflect zify.
From KS Require Import Model Subsets RealFacts Expectation Exact.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

(** * More defectives do more harm *)

Section Noise.
Variables (p : R) (g : pred nat -> R).
Implicit Types Y Z : pred nat.
Hypotheses (p_range : 0 <= p <= 1 / 2) (g_monotone : forall Y Z, subpred Y Z -> g Y <= g Z).

Let noisy s Y := noise_mean p s (fun v => g (fun t => Y t (+) (t \in v))).
Let flip test Y : pred nat := fun t => if t == test then ~~ Y test else Y t.

Lemma noisy_cons test s Y : test \notin s ->
  noisy (test :: s) Y = p * noisy s (flip test Y) + (1 - p) * noisy s Y.
Proof.
move=> test_new; congr (_ * _ + _); apply: eq_noise_mean => v /mem_subseq sub_v.
suff same t : Y t (+) (t \in test :: v) = flip test Y t (+) (t \in v).
  by apply: Rle_antisym; apply: g_monotone => t; rewrite same.
by rewrite /flip inE; case: eqP => // ->; rewrite (contraNF (sub_v test)) // addbT addbF.
Qed.

(** More positive tests before the noise give a greater mean after it. Where only Z is positive,
    couple a flip in Y with no flip in Z, and conversely. *)
Lemma noisy_monotone s Y Z : uniq s -> subpred Y Z -> noisy s Y <= noisy s Z.
Proof.
elim: s Y Z => [|test s IHs] Y Z.
  by move=> _ sub_YZ; apply: g_monotone => t; rewrite !addbF => /sub_YZ.
case/andP=> test_new uniq_s sub_YZ; rewrite !noisy_cons //; have := IHs Y Z uniq_s sub_YZ.
have [same|[Y_test Z_test]] : Y test = Z test \/ Y test = false /\ Z test.
- by case: (Y test) (sub_YZ test) => [->|]; case: (Z test); auto.
- suff /(IHs _ _ uniq_s) : subpred (flip test Y) (flip test Z) by nra.
  by rewrite /flip same => t; case: eqP => // _ /sub_YZ.
have /(IHs _ _ uniq_s) : subpred (flip test Y) Z.
  by rewrite /flip => t; case: eqP => [->|_ /sub_YZ].
suff /(IHs _ _ uniq_s) : subpred Y (flip test Z) by nra.
by rewrite /flip => t; case: eqP => [->|_ /sub_YZ]; rewrite ?Y_test.
Qed.

End Noise.

Definition set_monotone (g : seq nat -> R) := forall S T, {subset S <= T} -> g S <= g T.

Lemma reaches_monotone M p threshold i : 0 <= p <= 1 / 2 -> set_monotone (reaches M p threshold i).
Proof.
move=> p_range S T sub_ST.
apply: (@noisy_monotone p (fun Y => threshold <= count Y (column M i))%N) => //.
- move=> Y Z /sub_count/(_ (column M i)) le_count; apply: INR_leq.
  by case: (leqP threshold) => // /leq_trans->.
- exact: iota_uniq.
- by move=> test /hasP[j /sub_ST j_in holds]; apply/hasP; exists j.
Qed.

(** * Sums of an increasing function over subsets *)

(** Each set of h + 1 members arises in h + 1 ways by adding a member to a set of h. *)
Lemma sum_subsets_succ g s (h : nat) : set_monotone g ->
  (size s - h) * (\sum_(S <- subsets s h) g S) <= (h + 1) * \sum_(S <- subsets s h.+1) g S.
Proof.
elim: s g h => [|x s IHs] g h g_mono; first by case: h => [|h]; rewrite /= !big_nil; lra.
have add_x l : \sum_(S <- subsets s l) g S <= \sum_(S <- subsets s l) g (x :: S).
  by apply: Rsum_le => S _; apply: g_mono => y; apply: (@mem_behead _ (x :: S)).
have gx_mono : set_monotone (fun S => g (x :: S)).
  by move=> S T sub_ST; apply: g_mono => y; rewrite !inE => /orP[|/sub_ST] ->; rewrite ?orbT.
have := IHs g h g_mono; have := add_x h; rewrite [size (x :: s)]/= S_INR.
case: h => [|h]; rewrite ![subsets (x :: s) _]/= !big_cat !big_map.
  by rewrite subsets0 !big_seq1 /=; lra.
by have := IHs _ h gx_mono; rewrite S_INR /=; lra.
Qed.

(** The mean over the subsets grows with their size. *)
Lemma subsets_mean_le g s (d h : nat) : set_monotone g -> (d <= size s)%N -> (d <= h)%N ->
  (\sum_(S <- subsets s d) g S) / 'C(size s, d) * 'C(size s, h) <= \sum_(S <- subsets s h) g S.
Proof.
move=> g_mono le_ds /subnK <-; set mean := _ / _; elim: (h - d)%N => [|e].
  by rewrite add0n /mean; right; field; apply/Rgt_not_eq/INR_gt0; rewrite bin_gt0.
rewrite addSn; move: (e + d)%N => l IHl; have [le_ls|/ltnW lt_sl] := leqP l (size s); last first.
  by rewrite bin_small // subsets_oversize // big_nil /=; lra.
have /(congr1 INR) := mul_bin_left (size s) l; rewrite !INR_mul INR_sub // S_INR => pascal.
apply: (Rmult_le_reg_l (l + 1)); first by have := pos_INR l; lra.
apply: Rle_trans (sum_subsets_succ s l g_mono).
rewrite (Rmult_comm mean) -Rmult_assoc pascal Rmult_assoc (Rmult_comm _ mean).
by apply: Rmult_le_compat_l IHl; have := INR_leq le_ls; lra.
Qed.

(** Vandermonde's identity: split each subset into its h members in [s] and the others. *)
Lemma sum_subsets_cat g s r m : \sum_(S <- subsets (s ++ r) m) g S
  = \sum_(h <- index_iota 0 m.+1) \sum_(S <- subsets s h) \sum_(T <- subsets r (m - h)) g (S ++ T).
Proof.
elim: s g m => [|x s IHs] g m.
  by rewrite big_nat_recl // big_seq1 subn0 [X in _ + X]big1 => [|h _]; rewrite ?big_nil ?Rplus_0_r.
case: m => [|m]; first by rewrite big_nat1 !subsets0 !big_seq1.
rewrite [subsets _ _]/= big_cat big_map !IHs !(big_nat_recl m.+1) // !subsets0 !big_seq1.
rewrite Monoid.mulmCA -big_split; congr (_ + _); apply: eq_bigr => h _.
by rewrite [subsets (x :: s) _]/= big_cat big_map.
Qed.

Lemma sum_subsets_padded g s r (d m : nat) : set_monotone g -> 0 <= g [::] -> (d <= size s)%N ->
  (\sum_(S <- subsets s d) g S) / 'C(size s, d)
    * (\sum_(h <- iota d (m + 1 - d)) 'C(size s, h) * 'C(size r, m - h))
  <= \sum_(S <- subsets (s ++ r) m) g S.
Proof.
move=> g_mono g_nil le_ds; have g_ge0 S : 0 <= g S by apply: Rle_trans g_nil (g_mono _ _ _).
rewrite sum_subsets_cat addn1 big_distrr (@big_nat_widenl _ _ _ d 0) // big_mkcond.
apply: Rsum_le => h _ /=; case: ifP => [le_dh|_]; last by do 2![apply: Rsum_ge0 => ? _].
apply: Rle_trans (_ : (\sum_(S <- subsets s h) g S) * 'C(size r, m - h) <= _).
  by rewrite -Rmult_assoc; apply/Rmult_le_compat_r/subsets_mean_le => //; apply: pos_INR.
rewrite big_distrl; apply: Rsum_le => S _ /=; rewrite Rmult_comm -size_subsets -Rsum_const.
by apply: Rsum_le => T _; apply: g_mono => y; rewrite mem_cat => ->.
Qed.

(** * The bound *)

(** For any matrix M, and the matrix of its first N columns. *)
Theorem padded_chance M (N d m : nat) p threshold i :
    (i < N)%N -> (d < N <= items M)%N -> 0 <= p <= 1 / 2 ->
  false_positive_chance (Matrix (tests M) N (column M)) d p threshold i
    * enough_real N (items M) m d
  <= false_positive_chance M m p threshold i.
Proof.
move=> lt_iN /andP[lt_dN le_N] p_range; rewrite /enough_real -big_distrl -Rmult_assoc.
apply/Rmult_le_compat_r; first exact/Rinv_ge0/pos_INR.
have -> : rem i (all_items M) = rem i (iota 0 N) ++ iota N (items M - N).
  rewrite !rem_filter ?iota_uniq // /all_items -{1}(subnKC le_N) iotaD filter_cat; congr (_ ++ _).
  by apply/all_filterP/allP => j; rewrite mem_iota /=; lia.
have size_real : size (rem i (iota 0 N)) = (N - 1)%N.
  by rewrite size_rem ?mem_iota ?size_iota ?subn1.
apply: Rle_trans (sum_subsets_padded (d := d) _ m (reaches_monotone _ _ _ p_range) _ _).
- by rewrite size_real size_iota; apply: Rle_refl.
- by apply: noise_mean_ge0 => [|v]; [lra | apply: pos_INR].
- by rewrite size_real; lia.
Qed.

Theorem padded_bound_holds : padded_bound.
Proof.
move=> F k points a N d m p threshold N' n evenly_spread /[dup] sizes /andP[lt_dN le_N] p_range.
have N_gt0 : 0 < N by apply/INR_gt0/(leq_trans _ lt_dN).
rewrite expected_false_positivesE // [items _]/= Rmult_assoc big_distrl.
set padded := (X in _ <= _ * X).
have -> : (N - d) * padded = (N - d) / N * \sum_(i <- iota 0 N) padded.
  by rewrite Rsum_const size_iota; field; lra.
apply: Rmult_le_compat_l; first by apply: Rdiv_ge0; have := INR_ltn lt_dN; lra.
apply: Rsum_le => i; rewrite mem_iota => lt_iN.
rewrite /padded -(false_positive_chance_exact m p evenly_spread (leq_trans lt_iN le_N)).
by apply: (@padded_chance (kautz_singleton F k points N')) => //; lra.
Qed.
