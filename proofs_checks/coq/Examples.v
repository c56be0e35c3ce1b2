(** An instance of every statement, to show that its hypotheses can be met and that it then says
    something. [x_example] derives a concrete fact from the statement [x] itself, so the two cannot
    drift apart. Among the instances are extension fields, the point at infinity, and designs with
    fewer than q^k columns. *)

From Coq Require Import ZArith QArith Qreals Reals Lra.
From mathcomp Require Import all_ssreflect ssralg ssrZ zify.
From KS Require Import Basics RealFacts Literals Fractions Moduli Statements.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Close Scope Q_scope.
Notation "a # b" := (Qmake a b) (at level 55, no associativity).

(** * Fields *)

(** There are fields of all the orders that are used below. *)
Lemma fields_exist_example : fields_exist ->
  {in [:: 4; 8; 32; 256; 512; 2 ^ 11; 2 ^ 12], forall order, exists F, is_field F order}.
Proof.
case/(_ 2 isT)=> _ thm _.
have /allP powers : all (fun x => (0 < logn 2 x) && (x == 2 ^ logn 2 x))
                        [:: 4; 8; 32; 256; 512; 2 ^ 11; 2 ^ 12].
  by vm_compute.
by move=> order /powers/andP[/thm + /eqP E]; rewrite -E.
Qed.

(** `Field(p)`. *)
Definition GF (p : nat) := new_Field (z p) default_Field_modulus.
Lemma GF_is_field p : prime p -> is_field (GF p) p.
Proof.
by move=> prime_p; have [F] := Field_ok_default prime_p; rewrite Primality.Field_ok // => -[<-].
Qed.

(** In GF(256), whatever its modulus, multiplication of labels commutes. *)
Lemma field_laws_example : field_laws -> forall F a b, is_field F 256 ->
  a \in range 256 -> b \in range 256 -> py_Field_multiply F a b = py_Field_multiply F b a.
Proof.
move=> thm F a b /thm[K [label [_ [_ onto _ _] _ multiply _]]] /onto[x <-] /onto[y <-].
by rewrite !multiply GRing.mulrC.
Qed.

(** * Disjunctness *)

(** Over GF(8), 9 layers hold 500 items in 72 tests. *)
Lemma shape_example : shape -> forall F, is_field F 8 ->
  returns (design F 3 (all_points 8) 500) (fun M => has_size M 500 72%N).
Proof.
move=> thm F field; apply: returns_weaken (thm F 8 3 (all_points 8) 500 _) _ => // M.
by case.
Qed.

(** Over GF(8), with 9 layers, columns 7 and 499 share fewer than 3 tests. *)
Lemma distance_example : distance -> forall F, is_field F 8 ->
  returns (do M <- design F 3 (all_points 8) 500; do a <- py_Matrix_column M 7;
           do b <- py_Matrix_column M 499; Some (set_len (set_and a b))) (fun n => IZR n < 3%N)%R.
Proof. by move=> thm F field; apply: (thm F 8 3 _ 500 7 499). Qed.

(** Over GF(4), with 5 layers, the 16 columns are 4-disjunct and not 5-disjunct. *)
Lemma exact_disjunctness_example : exact_disjunctness -> forall F, is_field F 4 ->
  let disjunct d := do M <- design F 2 (all_points 4) 16; py_is_disjunct M (z d) in
  disjunct 4 = Some true /\ disjunct 5 = Some false.
Proof.
move=> thm F field; have code : is_code F 4 2 (all_points 4) 16 by [].
split; first by have [b -> [/(_ isT)-> _]] := thm _ _ _ _ _ 4 code.
by have [[] -> // [_ /(_ erefl isT)]] := thm _ _ _ _ _ 5 code.
Qed.

(** A table of four columns, which raises for any other. *)
Definition chain := new_Matrix 5 4 (item [:: [:: 0; 1]; [:: 1; 2]; [:: 2; 3]; [:: 3; 4]]%ZZ).
Lemma chain_size : has_size chain 4 5.
Proof. by split=> //= [|[|[|[|[|i]]]] // _]; [lra | eexists; first reflexivity..]. Qed.

(** It is 1-disjunct, so the cover decoder finds any one item. *)
Lemma cover_decoder_is_correct_example : cover_decoder_is_correct -> forall i, i < 4 ->
  returns (do Y <- py_measure chain [:: z i] [::]; py_cover_decode chain Y (range 4))
          (set_eq^~ [:: z i]).
Proof.
move=> /(_ _ _ 1 _ chain_size)[_ [b]].
rewrite -[py_is_disjunct _ _]/(Some true) => -[<-] [decodes _] i lt.
by apply: (decodes isT [:: i]); rewrite // sub1seq mem_iota.
Qed.

Local Open Scope R_scope.

(** Two of its six pairs cover a third item. *)
Lemma almost_disjunctness_example :
  almost_disjunctness -> at_most (cover_error chain 2) (Q2R (1 # 3)).
Proof.
move=> /(_ _ _ 2%N _ (1 # 3) chain_size isT)[b].
by rewrite -[py_is_almost_disjunct _ _ _]/(Some true) => -[<-] <-.
Qed.

(** * Roots *)

(** Of the nonzero polynomials of degree at most 3 over GF(4), at most 42 have 3 roots. *)
Lemma hartman_raz_example : hartman_raz -> forall F, is_field F 4 ->
  returns (py_polynomials_with_roots F 4 3) (fun count => IZR count < 43).
Proof.
move=> thm F /(thm F 4 4 3)%N/(_ isT)/returns_weaken; apply=> count [bound _ []].
by move=> + E; rewrite E; literals; lra.
Qed.

(** As many pairs of nonzero lines over GF(4) have the roots 0 and 1 as have the roots 1 and 3. *)
Lemma root_set_uniformity_example : root_set_uniformity -> forall F, is_field F 4 ->
  returns (py_sets_with_root_set F 2 2 [:: 0; 1]%ZZ) (fun ways =>
    py_sets_with_root_set F 2 2 [:: 1; 3]%ZZ = Some ways).
Proof. by move=> thm F field; apply: (thm F 4 2 2 [:: 0; 1] [:: 1; 3])%N. Qed.

(** * Theorems 1 and 2 *)

Lemma large_code F n : is_field F (2 ^ 12) -> (1 < n <= 2 ^ 12)%N ->
  is_code F (2 ^ 12) 2 (default_points n) ((2 ^ 12) ^ 2).
Proof.
move=> field n_range; split; rewrite ?size_map ?size_iota ?leqnn ?expn_gt0 //; last lia.
  by rewrite (map_inj_uniq Some_inj) iota_uniq.
by rewrite map_pK //; apply/allP=> x; rewrite mem_iota; lia.
Qed.

Lemma noise5 : Q2R (1 # 20) = 1 / 20. Proof. by []. Qed.
Lemma log2E n : log2 (2 ^ n)%N = n. Proof. exact: log2_exp2. Qed.

(** 2^24 items and 1024 defectives, over GF(4096) with 48 layers. *)
Lemma theorem1_example : theorem1 -> forall F, is_field F (2 ^ 12) ->
  at_most (do M <- design F 2 (default_points 48) ((2 ^ 12) ^ 2); cover_error M 1024) (/ 2 ^ 24).
Proof.
move=> thm F /(@large_code _ 48)/(_ isT)/(thm _ _ _ _ 1024%N 1)/(_ isT)/returns_weaken.
by apply=> e [_]; rewrite -expnM log2E Rpower_exp2; apply; literals; lra.
Qed.

(** The same with 5% noise, for which the paper's constant asks for nearly 1400 layers. *)
Lemma theorem2_example : theorem2 -> forall F, is_field F (2 ^ 12) ->
  at_most (do M <- design F 2 (default_points 1400) ((2 ^ 12) ^ 2); noisy_error M 1024 (1 # 20))
          (/ 2 ^ 24).
Proof.
move=> thm F /(@large_code _ 1400)/(_ isT)/(thm _ _ _ _ 1024%N (1 # 20) 1)/(_ isT).
rewrite noise5 => -[||c2]; [lra | lra | rewrite -[py_theorem2_c2 _]/(Some (4057 # 100)) => -[<-]].
case=> _ /returns_weaken; apply=> e [_]; rewrite -expnM Rpower_exp2 ln_log2 log2_exp2; apply.
by rewrite /Q2R [Qnum _]/= [Qden _]/=; literals; have := ln2_bounds; lra.
Qed.

(** Over GF(401), 40 layers find 100 defectives among 2^20 items, in at most 48,000 tests. *)
Lemma order_optimal_example : order_optimal ->
  scan_meets (GF 401) 401 (2 ^ 20) 40 48000 1 (fun M => cover_error M 100).
Proof.
move=> /(_ _ 401 (2 ^ 20) 100 1%R (@GF_is_field 401 isT) isT)%N; rewrite log2E; literals.
rewrite (_ : 8 * _ * _ * _ = 48000) 1?(_ : (1 + 1) * 20 = 40); try lra.
by apply; [lia | lia | lra | lra].
Qed.

(** With 5% noise, over GF(512), 200,000 tests do. *)
Lemma order_optimal_with_noise_example : order_optimal_with_noise -> forall F, is_field F 512 ->
  exists x t, t <= 200000 /\ scan_meets F 512 (2 ^ 20) x t 1 (fun M => noisy_error M 100 (1 # 20)).
Proof.
move=> thm F field; have := thm F 512%N (2 ^ 20)%N 100%N (1 # 20) 1 field isT.
rewrite log2E noise5; literals => meets.
by do 2!eexists; split; last apply: meets; [lra | lia | lia | lra..].
Qed.

(** * The closed form *)

(** 322 tests find 10 defectives among 500 items. *)
Lemma closed_form_example : closed_form ->
  at_most (do M <- design (GF 23) 2 (default_points 14) 500; cover_error M 10) (1 / 100).
Proof.
move=> /(_ (GF 23) 23 2 (default_points 14) 500 10)%N[] //; first by split=> //; apply: GF_is_field.
move=> rho; rewrite -[py_rho _ _ _]/(Some (4990 # 11270)) => -[<-] [_ /returns_weaken].
by apply=> e; rewrite -[Q2R (_ # _)]/(4990 / 11270) -[size _]/14%N; literals; lra.
Qed.

(** Coq computes a bound, and finds it within a limit. *)
Lemma within bound error limit : returns bound (fun b => at_most error (Q2R b)) ->
  oapp (Qle_bool^~ limit) false bound -> at_most error (Q2R limit).
Proof. by case=> b -> /returns_weaken small /Qle_boolP le; apply: small => e; lra. Qed.

(** Over GF(32), 33 layers and a threshold of 24 find 4 defectives among 1024, with 5% noise. *)
Lemma closed_form_with_noise_example : closed_form_with_noise -> forall F, is_field F 32 ->
  at_most (do M <- design F 2 (all_points 32) 1024; threshold_error M 4 (1 # 20) 24)
          (Q2R (1 # 10000)).
Proof.
move=> thm F field; apply: within (thm F 32 2 _ 1024 4 24 (1 # 20) _ _ _ _)%N _;
  [by [] | by [] | by [] | rewrite noise5; lra | by vm_compute].
Qed.

(** * Sharper bounds, and the order from both sides *)

(** The proved plan for 10 defectives among 500: over GF(23), 8 layers have P_e <= 0.0065. *)
Lemma proved_bound_example : proved_bound ->
  at_most (do M <- design (GF 23) 2 (default_points 8) 500; threshold_error M 10 0%Q 8)
          (Q2R (65 # 10000)).
Proof.
move=> thm; apply: within (thm 500 10 23 8 8 0%Q _ _ isT isT isT _)%N _;
  [left | rewrite Q2R_zero; lra | by vm_compute].
by exists (GF 23), 2%N, (default_points 8); do 2?split=> //; apply: GF_is_field.
Qed.

(** Over GF(8), 9 layers find 2 defectives among 512. The other closed form gives 0.0019. *)
Lemma sharper_closed_form_example : sharper_closed_form -> forall F, is_field F 8 ->
  at_most (do M <- design F 3 (all_points 8) 512; cover_error M 2) (11 / 10000).
Proof.
move=> thm F field; apply: returns_weaken (thm F 8 3 _ 512 2 (1 / 8)%R _ _ _ _ _)%N _ => //.
- lra.
- by right; split=> //; literals; lra.
by move=> e; rewrite -[size _]/9%N; literals; lra.
Qed.

(** Over GF(32), 24 layers find 15 defectives among 2^12 with P_e <= 2^-12. *)
Lemma sharp_constant_example : sharp_constant -> forall F, is_field F 32 ->
  scan_meets F 32 (2 ^ 12) 24 (1125 / 2 / ln 2) 1 (fun M => cover_error M 15).
Proof.
move=> thm F /(thm F 32 (2 ^ 12) 15 1%R (1 / 2)%R)%N/(_ isT); rewrite log2E; literals.
rewrite (_ : (1 + 1) * 12 = 24) 1?(_ : _ * _ * (24 + 1) = 1125 / 2); try lra.
have ln2 := ln2_bounds; have : 15 / ln 2 <= 30 by apply: Rdiv_le; lra.
by move=> ?; apply; [lra | lra | split; [lra | apply: Rle_div; lra]].
Qed.

(** With 10 tests, no matrix and decoder find 2 defectives among 64 more than 51% of the time. *)
Lemma lower_bound_example : lower_bound -> forall M guess,
  has_size M 64 10%N -> py_Matrix_t M = 10%ZZ ->
  returns (guess_error M 2 0%Q guess) (fun P_e => 49 / 100 <= Q2R P_e).
Proof.
move=> thm M guess any_M ten.
apply: returns_weaken (thm M 64 2 10 0 0%Q guess any_M ten _ _ _)%N _ => //.
  by rewrite Q2R_zero; lra.
by move=> e [+ _]; rewrite big_nil Q2R_zero subn0; literals; lra.
Qed.

(** For 64 defectives among 4096, every matrix and decoder need 383 tests. *)
Lemma order_from_both_sides_example : order_from_both_sides -> forall M t guess,
  has_size M (2 ^ 12) t -> at_most (guess_error M 64 0%Q guess) (1 / 2) -> 383 <= t.
Proof.
move=> thm M t guess any_M small; have := thm (2 ^ 12)%N 64%N 0%Q (1 / 2) isT.
rewrite log2E Q2R_zero (_ : Rpower _ _ = 64); last first.
  by literals; rewrite /Rdiv Rmult_1_l Rpower_sqrt; [apply: sqrt_lem_1|]; lra.
by literals; case=> [|||_ /(_ M t (conj any_M (ex_intro _ guess small)))]; lra.
Qed.

(** * Theorem 3 *)

(** Algorithm 1 finds 4 defectives among 65,536 items with 4896 tests. *)
Lemma theorem3_example : theorem3 -> forall F, is_field F 32 ->
  recursion_meets F (4 ^ 2 ^ 3) 4 0%Q 7 4896%N.
Proof.
move=> thm F field; apply: (thm F 32 4 3 7 field isT isT)%N.
by rewrite -[4%N]/(2 ^ 2)%N -expnM up_expnK.
Qed.

(** With 5% noise it finds 128 defectives among 2^40 items, which is no power of 128. *)
Lemma theorem3_with_noise_and_padding_example : theorem3_with_noise_and_padding ->
  forall F, is_field F (2 ^ 11) -> recursion_meets F (2 ^ 40) 128 (1 # 20) 7 (43008 * 1000).
Proof.
move=> thm F field; have := (thm F (2 ^ 11) 5 128 3 (2 ^ 40) 7 (1 # 20) field isT)%N.
rewrite noise5 log2E -[(2 ^ 3.-1)%N]/4%N -[(2 ^ 3)%N]/8%N; literals.
by rewrite (_ : 168 * _ * _ * _ * _ = 43008 * 1000); [apply; [lia | lia | lra..] | lra].
Qed.

(** Without noise, 204,800 tests let it find 32 defectives among 2^40 items. *)
Lemma theorem3_order_example :
  theorem3_order -> recursion_meets (GF 131) (32 ^ 2 ^ 3) 32 0%Q 7 204800.
Proof.
have log_N : log2 (32 ^ 2 ^ 3)%N = 40%N by rewrite -[32%N]/(2 ^ 5)%N -expnM log2E.
move=> /(_ _ 131 32 3 7 (@GF_is_field 131 isT) isT isT)%N; rewrite log_N; literals.
by rewrite (_ : 8 * _ * _ * _ = 204800); [apply|]; lra.
Qed.

(** * The prefix design *)

(** Over GF(32), five levels of two digits find 4 defectives among 2^50 items. The last level has
    fewer layers than digits. *)
Lemma prefix_closed_form_example : prefix_closed_form -> forall F, is_field F 32 ->
  let sizes := [:: (2, 7); (4, 8); (6, 8); (8, 8); (10, 8)]%N in
  exists2 bound, Qle_bool bound (1 # 100) &
    prefix_meets F (32 ^ 10) 4 (prefix_levels sizes) 1248%N (Q2R bound).
Proof.
move=> thm F field sizes; have := thm F 32%N 4%N sizes field isT isT isT.
rewrite -[last _ _]/10%N -[(sumn _ * _)%N]/1248%N; move NE : (32 ^ 10)%N => N.
case=> [|bound E meets]; [lia | exists bound; last exact: meets].
have : oapp (Qle_bool^~ (1 # 100)) false (Some bound); last by [].
by rewrite -E (_ : z N = 2 ^ 50)%ZZ; [vm_compute | lia].
Qed.

(** Over GF(32), 16 levels of 20 layers find 16 defectives among 2^80 items. *)
Lemma prefix_order_example : prefix_order -> forall F, is_field F 32 -> exists t,
  prefix_meets F (32 ^ 16) 16 (prefix_levels [seq (k, 20%N) | k <- iota 1 16]) t (1 / 128).
Proof.
move=> thm F field; have log_q : log2 32%N = 5%N by rewrite -[32%N]/(2 ^ 5)%N log2E.
eexists; apply: (thm F 32 16 16 3 20 (1 / 128)%R field isT isT)%N; rewrite ?log_q;
  try by literals; lra.
rewrite (_ : _ / (1 / 128) = (2 ^ 20)%N) ?log2E; first lra.
by rewrite INR_exp; literals; lra.
Qed.
