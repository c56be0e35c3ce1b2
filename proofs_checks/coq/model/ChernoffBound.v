(** The function [chernoff n chance least], by real analysis alone.

    [chernoff_optimal] says that it is the best of the bounds that a binomial generating function
    gives. [chernoff_le_exp] is Pinsker's inequality: if least >= n (chance + gap), it is at most
    exp (-2 n gap^2). At the paper's threshold, the gap is 3/4 (1/2 - p) on either side. *)

From Coq Require Import Reals Lra.
From Coquelicot Require Import Hierarchy Derive AutoDerive.
From mathcomp Require Import all_ssreflect.
From KS Require Import Model RealFacts.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Local Open Scope R_scope.

(** The three cases of the definition. *)
Variant chernoff_spec (n : nat) (chance : R) (least : nat) : R -> Prop :=
  | ChernoffImpossible of (n < least)%N : chernoff_spec n chance least 0
  | ChernoffTrivial of (least <= n)%N & least <= n * chance : chernoff_spec n chance least 1
  | ChernoffTail (rest : nat) of n = (least + rest)%N & n * chance < least :
      chernoff_spec n chance least
        ((n * chance / least) ^ least * (n * (1 - chance) / rest) ^ rest).

Lemma chernoffP n chance least : chernoff_spec n chance least (chernoff n chance least).
Proof.
rewrite /chernoff; case: ltnP => [|le_n]; first exact: ChernoffImpossible.
case: Rle_dec => side; constructor; rewrite ?subnKC //.
exact: Rnot_le_lt.
Qed.

Lemma chernoff0 n least : (0 < least)%N -> chernoff n 0 least = 0.
Proof.
move=> least_gt0; case: chernoffP => [//|_|rest _ _]; first by have := INR_gt0 least_gt0; lra.
by rewrite Rmult_0_r /Rdiv Rmult_0_l pow_i ?Rmult_0_l //; apply/ltP.
Qed.

Lemma chernoff_all n chance : 0 <= chance -> chernoff n chance n <= chance ^ n.
Proof.
move=> chance_ge0; case: (posnP n) => [->|/INR_gt0 n_gt0].
  by case: chernoffP => /= *; lra.
case: chernoffP => [|_ large|rest]; first by rewrite ltnn.
  by apply: pow_R1_Rle; nra.
rewrite -{1}[n]addn0 => /addnI<- _; rewrite Rmult_1_r.
by apply: Req_le; congr (_ ^ _); field; lra.
Qed.

(** * The best bound from the generating function *)

Lemma le0_of_small x total : 0 <= total -> (forall w, 0 < w <= 1 -> x <= total * w) -> x <= 0.
Proof.
move=> total_ge0 small; apply: Rnot_lt_le => x_gt0.
have def_w : x / (total + x) * (total + x) = x by field; lra.
by have := small (x / (total + x)); move: (x / _) def_w => w; nra.
Qed.

(** Think of x / total as the chance of [least] successes in n trials, and of w as the weight of a
    failure. The best weight is chance * rest / ((1 - chance) * least). *)
Theorem chernoff_optimal (n least : nat) chance x total :
    0 <= chance -> 0 <= total -> (least <= n)%N ->
    (forall w, 0 <= w <= 1 -> x * w ^ (n - least) <= total * (chance + (1 - chance) * w) ^ n) ->
  x <= total * chernoff n chance least.
Proof.
move=> chance_ge0 total_ge0 le_n bound; case: chernoffP => [|_ _|rest def_n tail].
- by rewrite ltnNge le_n.
- by have := bound 1; rewrite Rmult_1_r Rplus_minus !pow1; lra.
have least_gt0 : 0 < least by have := pos_INR n; nra.
have sum_n : n = least + rest :> R by rewrite def_n INR_add.
have chance_lt1 : chance < 1 by have := pos_INR rest; nra.
have {}bound w : 0 <= w <= 1 -> x * w ^ rest
    <= total * (chance + (1 - chance) * w) ^ least * (chance + (1 - chance) * w) ^ rest.
  by move/bound; rewrite def_n addKn pow_add Rmult_assoc.
case: (posnP rest) => [rest0|/INR_gt0 rest_gt0].
  have := bound 0; rewrite sum_n rest0 /= Rmult_0_r !Rplus_0_r.
  by rewrite (_ : least * chance / least = chance); [lra | field; lra].
case: chance_ge0 => [chance_gt0|chance0].
  pose w := chance * rest / ((1 - chance) * least).
  have w_gt0 : 0 < w by apply: Rdiv_lt_0_compat; nra.
  have /bound : 0 <= w <= 1 by split; [lra | apply: Rdiv_le; nra].
  have {1}-> : chance + (1 - chance) * w = n * chance / least by rewrite sum_n /w; field; lra.
  have -> : chance + (1 - chance) * w = n * (1 - chance) / rest * w by rewrite sum_n /w; field; lra.
  by rewrite (Rpow_mult_distr _ w); have := pow_lt w rest w_gt0; nra.
have /ltP least_pos := INR_lt 0 least least_gt0.
rewrite -chance0 Rmult_0_r /Rdiv Rmult_0_l pow_i ?Rmult_0_l ?Rmult_0_r; last exact/ltP.
apply: (le0_of_small total_ge0) => w [w_gt0 w_le1]; have w_range : 0 <= w <= 1 by lra.
have := bound w w_range; rewrite -chance0 Rplus_0_l Rminus_0_r Rmult_1_l.
move/(Rmult_le_reg_r _ _ _ (pow_lt _ _ w_gt0)).
by have := pow_decr w_range least_pos; rewrite pow_1; nra.
Qed.

(** * Pinsker's inequality *)

Section Pinsker.
Variables least rest : nat.
Let n := least + rest.
Let tilted x := x ^ least * (1 - x) ^ rest * exp (2 * n * (least / n - x) ^ 2).

Lemma pow_pred_mul (m : nat) x : m * x ^ m.-1 * x = m * x ^ m.
Proof. by case: m => [|m]; rewrite ?S_INR /=; ring. Qed.

(** The logarithmic derivative of [tilted] is (least - n x) (1 - 2x)^2 / (x (1 - x)). *)
Lemma tilted_derivative x : 0 < n -> is_derive tilted x
  ((least * x ^ least.-1 * (1 - x) ^ rest - x ^ least * (rest * (1 - x) ^ rest.-1)
    - 4 * (least - n * x) * x ^ least * (1 - x) ^ rest) * exp (2 * n * (least / n - x) ^ 2)).
Proof. by move=> n_gt0; rewrite /tilted; auto_derive; rewrite // /Rminus /=; field; lra. Qed.

Lemma tilted_increasing chance : 0 <= chance -> n * chance < least ->
  tilted chance <= tilted (least / n).
Proof.
move=> chance_ge0 tail; have rest_ge0 := pos_INR rest; have least_ge0 := pos_INR least.
have n_gt0 : 0 < n by rewrite /n in tail *; nra.
have mean : n * (least / n) = least by field; lra.
have /(MVT_cor2 tilted) mean_value : chance < least / n by nra.
have [x [slope x_range]] := mean_value _ (fun x _ => (is_derive_Reals _ _ _).1
                                                    (tilted_derivative x n_gt0)).
have below : n * x < least by nra.
have x_lt1 : x < 1 by rewrite /n in below n_gt0; nra.
apply/Rge_le/Rminus_ge/Rle_ge; rewrite slope {mean_value slope}.
apply: Rmult_le_pos; last lra.
apply/Rmult_le_pos/Rlt_le/exp_pos/(Rmult_le_reg_r (x * (1 - x))); first nra.
have : 0 <= x ^ least * (1 - x) ^ rest * ((least - n * x) * (1 - 2 * x) ^ 2).
  by do 2!apply: Rmult_le_pos; by [apply: pow2_ge_0 | apply: pow_le; lra | lra].
have := congr1 (Rmult ((1 - x) ^ rest * (1 - x))) (pow_pred_mul least x).
by have := congr1 (Rmult (x ^ least * x)) (pow_pred_mul rest (1 - x)); rewrite /n; lra.
Qed.

Lemma pinsker chance : 0 <= chance -> n * chance < least ->
  (n * chance / least) ^ least * (n * (1 - chance) / rest) ^ rest
  <= exp (- (2 * n * (least / n - chance) ^ 2)).
Proof.
move=> chance_ge0 tail; have rest_ge0 := pos_INR rest; have least_ge0 := pos_INR least.
have n_gt0 : 0 < n by rewrite /n in tail *; nra.
have cancel (m : nat) : (n / m) ^ m * (m / n) ^ m = 1.
  case: (posnP m) => [->|/INR_gt0 m_gt0]; first exact: Rmult_1_l.
  by rewrite -Rpow_mult_distr -(pow1 m); congr (_ ^ _); field; lra.
have scale_ge0 : 0 <= (n / least) ^ least * (n / rest) ^ rest.
  by apply: Rmult_le_pos; apply/pow_le/Rdiv_ge0; lra.
have := Rmult_le_compat_l _ _ _ scale_ge0 (tilted_increasing chance_ge0 tail).
rewrite /tilted (_ : 1 - least / n = rest / n); last by rewrite /n in n_gt0 *; field; lra.
rewrite (_ : _ * (least / n - least / n) ^ 2 = 0) ?exp_0 ?exp_Ropp => [scaled|]; last ring.
rewrite -[/ _]Rmult_1_l; apply: Rle_div; first exact: exp_pos.
have := congr2 Rmult (cancel least) (cancel rest).
by move: scaled; rewrite /Rdiv !(Rpow_mult_distr _ (/ _)) !(Rpow_mult_distr n); lra.
Qed.

End Pinsker.

Theorem chernoff_le_exp (n least : nat) chance gap :
    0 <= chance -> 0 <= gap -> n * (chance + gap) <= least ->
  chernoff n chance least <= exp (- (2 * gap ^ 2 * n)).
Proof.
move=> chance_ge0 gap_ge0 far; have n_ge0 := pos_INR n.
case: chernoffP => [_|_ near|rest def_n]; first exact/Rlt_le/exp_pos.
  by rewrite -exp_0; apply: exp_le; nra.
move: far; rewrite def_n INR_add => far tail; apply: Rle_trans (pinsker chance_ge0 tail) _.
have n_gt0 : 0 < least + rest by have := pos_INR least; have := pos_INR rest; nra.
have /(pow_incr _ _ 2) : 0 <= gap <= least / (least + rest) - chance.
  by have := @Rle_div least _ (chance + gap) n_gt0; lra.
by move=> le_gap; apply: exp_le; nra.
Qed.

(** * The paper's threshold *)

Lemma noisy_threshold0 n tau : noisy_threshold n 0 tau = n.
Proof. by rewrite /noisy_threshold Rmult_0_l Rminus_0_r Rmult_1_r ceil_nat. Qed.

Section PaperThreshold.
Variables (n : nat) (p : R).
Hypothesis p_range : 0 <= p < 1 / 2.
Local Notation threshold := (noisy_threshold n p (paper_tau p)).

Lemma paper_threshold_bounds : 0 < p -> n * (5 / 8 - p / 4) <= threshold < n * (5 / 8 - p / 4) + 1.
Proof.
move=> p_gt0; rewrite /noisy_threshold (_ : 1 - _ = 5 / 8 - p / 4).
  by apply: ceil_bounds; have := pos_INR n; nra.
by rewrite /paper_tau; field; lra.
Qed.

Let exponentE : 9 / 8 * (1 / 2 - p) ^ 2 = 2 * (3 / 4 * (1 / 2 - p)) ^ 2.
Proof. by field. Qed.

Theorem paper_false_positive ratio : 0 <= ratio <= 1 / 4 ->
  chernoff n (p + (1 - 2 * p) * ratio) threshold <= exp (- (9 / 8 * (1 / 2 - p) ^ 2 * n)).
Proof.
move=> ratio_range; have n_ge0 := pos_INR n; rewrite exponentE.
apply: chernoff_le_exp; [nra | lra |].
apply: (@Rle_trans _ (n * (5 / 8 - p / 4))); first by apply: Rmult_le_compat_l; nra.
by case: p_range.1 => [/paper_threshold_bounds[] //|<-]; rewrite noisy_threshold0; lra.
Qed.

Theorem paper_false_negative :
  chernoff n p (n + 1 - threshold) <= exp (- (9 / 8 * (1 / 2 - p) ^ 2 * n)).
Proof.
case: p_range.1 => [/paper_threshold_bounds bounds|<-]; last first.
  by rewrite noisy_threshold0 addKn chernoff0 //; apply/Rlt_le/exp_pos.
have n_ge0 := pos_INR n; rewrite exponentE; apply: chernoff_le_exp; try lra.
by rewrite INR_sub; last apply: leq_INR; rewrite INR_add /=; nra.
Qed.

End PaperThreshold.
