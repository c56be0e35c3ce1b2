(** The list [subsets s d] of the sublists of [s] that have [d] members.

    We describe its members, count them, and split them by whether they hold a given item: those
    that avoid x are the subsets of [rem x s], and those that hold x are, once x is removed, the
    subsets of [rem x s] with one member fewer. Each proof follows Pascal's rule down [s]. *)

From mathcomp Require Import all_ssreflect.
From KS Require Import Model.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Lemma sum_count (T : Type) (P : pred T) s : \sum_(x <- s) P x = count P s.
Proof. by rewrite -sumn_count sumnE big_map. Qed.

Lemma subsets0 s : subsets s 0 = [:: [::]].
Proof. by case: s. Qed.

Lemma mem_subsets s d S : (S \in subsets s d) = subseq S s && (size S == d).
Proof.
elim: s d S => [|x s IHs] [|d] [|y S] //=; rewrite ?andbF // mem_cat IHs.
  by rewrite andbF orbF; apply/mapP=> -[].
have [->|neq_yx] := eqVneq y x; last first.
  by case: mapP => // -[T _ [eq_yx]]; rewrite eq_yx eqxx in neq_yx.
rewrite mem_map => [|T U [] //]; rewrite IHs /= eqSS -andb_orl orb_idr //.
exact: cons_subseq.
Qed.

Lemma size_subsets s d : size (subsets s d) = 'C(size s, d).
Proof. by elim: s d => [|x s IHs] [|d] //=; rewrite size_cat size_map !IHs binS addnC. Qed.

Lemma subsets_uniq s d : uniq s -> uniq (subsets s d).
Proof.
elim: s d => [|x s IHs] [|d] //= /andP[x_new uniq_s].
rewrite cat_uniq map_inj_uniq => [|T U [] //]; rewrite !IHs // andbT /=.
apply/hasPn=> S; rewrite mem_subsets => /andP[/mem_subseq sub_Ss _].
by apply: contra x_new => /mapP[T _ def_S]; rewrite sub_Ss // def_S mem_head.
Qed.

Lemma subsets_oversize s d : size s < d -> subsets s d = [::].
Proof. by move=> lt_sd; apply: size0nil; rewrite size_subsets bin_small. Qed.

Lemma subsets_filter P s d : subsets (filter P s) d = filter (all P) (subsets s d).
Proof.
elim: s d => [|x s IHs] [|d] //; first by rewrite !subsets0.
rewrite /= filter_cat filter_map -IHs /preim /=.
by case: (P x); rewrite /= ?filter_pred0 ?IHs.
Qed.

Lemma count_subsets_all P s d : count (all P) (subsets s d) = 'C(count P s, d).
Proof. by rewrite -!size_filter -subsets_filter size_subsets. Qed.

(** * The subsets that avoid an item, and those that hold it *)

Lemma subsets_avoiding x s d : uniq s -> [seq S <- subsets s d | x \notin S] = subsets (rem x s) d.
Proof.
move=> uniq_s; rewrite rem_filter // subsets_filter.
by apply: eq_filter => S; rewrite all_predC has_pred1.
Qed.

Lemma subsets_holding x s d : uniq s -> x \in s ->
  [seq rem x S | S <- subsets s d.+1 & x \in S] = subsets (rem x s) d.
Proof.
elim: s d => // y s IHs d /andP[y_new uniq_s].
rewrite /= filter_cat map_cat filter_map -map_comp /preim /comp /= inE.
have [->|neq_xy] /= := eqVneq x y => [_|x_in].
  rewrite (eq_filter (mem_head y)) filter_predT map_id (@eq_in_filter _ _ pred0).
    by rewrite filter_pred0 cats0.
  by move=> S; rewrite mem_subsets => /andP[/mem_subseq/(_ y)/contraNF->].
rewrite IHs //; case: d => [|d]; first by rewrite !subsets0 /= inE (negPf neq_xy).
rewrite -(IHs d) // -map_comp; congr (map _ _ ++ _).
by apply: eq_filter => S; rewrite /= inE (negPf neq_xy).
Qed.

(** * Sets of defectives *)

Lemma defective_setsP N d S :
  reflect [/\ sorted ltn S, {in S, forall i, i < N} & size S = d] (S \in defective_sets N d).
Proof.
rewrite mem_subsets; apply: (iffP andP) => [[sub_S /eqP size_S]|[sorted_S lt_SN ->]].
  split=> //; first exact: (subseq_sorted ltn_trans sub_S (iota_ltn_sorted 0 N)).
  by move=> i /(mem_subseq sub_S); rewrite mem_iota.
split=> //; suff -> : S = [seq i <- iota 0 N | i \in S] by apply: filter_subseq.
apply: (irr_sorted_eq ltn_trans ltnn) => // [|i].
  exact: (sorted_filter ltn_trans _ (iota_ltn_sorted 0 N)).
by rewrite mem_filter mem_iota andb_idr // => /lt_SN.
Qed.

Lemma size_defective_sets N d : size (defective_sets N d) = 'C(N, d).
Proof. by rewrite size_subsets size_iota. Qed.

(** A decoder that scans the items is right exactly if it is right on each item. *)
Lemma filter_eq_defectives N d S (P : pred nat) : S \in defective_sets N d ->
  (filter P (iota 0 N) == S) = all (fun i => P i == (i \in S)) (iota 0 N).
Proof.
rewrite mem_subsets => /andP[/(subseq_uniqP (iota_uniq 0 N)) def_S _].
apply/eqP/allP=> [<- i i_in|same]; first by rewrite mem_filter i_in andbT.
by rewrite def_S; apply: eq_in_filter => i /same/eqP.
Qed.
