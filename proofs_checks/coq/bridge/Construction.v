(** The generated codewords and columns are the model's, given the same arithmetic. *)

From Coq Require Import ZArith Reals.
From mathcomp Require Import all_ssreflect ssralg poly ssrZ zify.
From KS Require Import Basics Code Polynomials.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Definition is_arithmetic P (F : field) := [/\ py_Field_q P = Some (z (q F)),
  element F 0 = 0%F, element F 1 = 1%F,
  forall a b, a < q F -> b < q F ->
    py_Field_add P (z a) (z b) = Some (z (label (element F a + element F b)%F)) &
  forall a b, a < q F -> b < q F ->
    py_Field_multiply P (z a) (z b) = Some (z (label (element F a * element F b)%F))].

Definition is_matrix P M := [/\ py_Matrix_t P = z (tests M), py_Matrix_N P = z (items M)
  & forall i, py_Matrix_column P (z i) = Some (ints (column M i))].

(** The same, but only for the matrix's own items. *)
Definition is_table P M := [/\ py_Matrix_t P = z (tests M), py_Matrix_N P = z (items M)
  & forall i, i < items M -> py_Matrix_column P (z i) = Some (ints (column M i))].
Coercion table_of_matrix P M (same : is_matrix P M) : is_table P M :=
  let: And3 t N columns := same in And3 t N (fun i _ => columns i).

Lemma matrix_has_size P M t : is_matrix P M -> (tests M <= t)%R ->
  (forall i test, i < items M -> test \in column M i -> test < tests M) -> has_size P (items M) t.
Proof.
case=> tE NE columns few within; split; rewrite // tE -?INR_IZR_INZ => //.
  by split=> //; apply: pos_INR.
move=> i lt; rewrite columns range_nat; apply: returns_Some.
rewrite (set_le_outcome _ (mem_ints _)); apply/allP=> test /(within _ _ lt).
by rewrite mem_iota.
Qed.

Lemma table_of_size P N t : has_size P N t -> exists2 M, items M = N & is_table P M.
Proof.
case=> NE [/le_IZR ge0 _] columns; pose found i := odflt [::] (py_Matrix_column P (z i)).
exists (Matrix (Z.to_nat (py_Matrix_t P)) N (fun i => map Z.to_nat (found i))) => //.
split=> //= [|i /columns[c E /allP within]]; first lia.
by rewrite /found E -map_comp map_id_in // => _ /within/mapP[x _ ->] /=; rewrite Nat2Z.id.
Qed.

Section Construction.
Variables (P : type_Field) (F : field).
Hypothesis same : is_arithmetic P F.

Lemma evaluate_ok m x : 0 < size m -> all (fun c => c < q F) m -> x < q F ->
  py_evaluate P (ints m) (z x) = Some (z (evaluate F m x)).
Proof.
have [_ _ _ add mul] := same; case/lastP: m => // m c _; rewrite all_rcons => /andP[c_lt m_lt] x_lt.
rewrite /py_evaluate map_rcons item_last before_last /= -cats1.
have -> : z c = z (evaluate F [:: c] x) by rewrite /evaluate /= GRing.mul0r GRing.add0r elementK.
elim/last_ind: m [:: c] m_lt => // m a IH high; rewrite all_rcons => /andP[a_lt /IH{}IH].
rewrite map_rcons rev_rcons cat_rcons -IH /= mul ?label_lt //= add ?label_lt //=.
by rewrite /evaluate !label_cancel.
Qed.

Local Notation points_of := (map (omap z)).

Lemma reed_solomon_ok m points : 0 < size m -> all (fun c => c < q F) m ->
  all (fun x => x < q F) (pmap id points) ->
  py_reed_solomon P (ints m) (points_of points) = Some (ints (reed_solomon F m points)).
Proof.
move=> m_gt0 m_lt /allP finite; rewrite /py_reed_solomon /reed_solomon -[in RHS]map_comp.
erewrite each_one; first reflexivity.
case=> [x | _] /=; last by case/lastP: (m) m_gt0 => // s c; rewrite map_rcons item_last last_rcons.
by move=> x_in; rewrite evaluate_ok // finite // mem_pmap map_id.
Qed.

Lemma kautz_singleton_ok k points N : 0 < k -> all (fun x => x < q F) (pmap id points) ->
  returns (py_kautz_singleton P (z k) (points_of points) (z N))
          (is_matrix^~ (kautz_singleton F k points N)).
Proof.
move=> k_gt0 finite; have [order _ _ _ _] := same; rewrite /py_kautz_singleton order /= len_map.
apply: returns_Some; split=> //= [|i]; first lia.
rewrite digits_ok ?q_gt0 //= reed_solomon_ok ?size_digits ?digits_lt ?q_gt0 //= range_nat -map_comp.
erewrite each_one; first reflexivity.
move=> layer; rewrite mem_iota /= => lt; rewrite (item_nat 0%ZZ) ?size_map //=.
by rewrite nth_ints; congr (Some [:: _]); lia.
Qed.

Lemma at_default_points k n N : 0 < k -> n <= q F ->
  returns (py_kautz_singleton P (z k) (map Some (range (z n))) (z N))
          (is_matrix^~ (kautz_singleton F k (default_points n) N)).
Proof.
move=> k_gt0 /default_are_points/andP[_ /(kautz_singleton_ok N k_gt0)].
by rewrite range_nat /default_points -!map_comp.
Qed.
End Construction.

Lemma dimension_ok q N : 1 < q -> py_dimension (z q) (z N) = Some (z (dimension q N)).
Proof.
move=> q_gt1; rewrite /py_dimension (_ : z N + 2 = z N.+2)%ZZ ?range_from1; last lia.
rewrite (each_if (fun k => N <= q ^ k) z) => [|k _]; last by rewrite power_nat /= z_leb; case: ifP.
have := up_log_min q_gt1 (ltnW (ltn_expl N q_gt1)); rewrite /dimension => small.
cbn [bind]; rewrite (@first_passing _ _ _ (maxn 1 (up_log q N))) //; first lia.
  by apply: leq_trans (up_logP N q_gt1) _; rewrite leq_exp2l ?leq_maxr.
by move=> k range; apply/negP=> /(up_log_min q_gt1); lia.
Qed.
