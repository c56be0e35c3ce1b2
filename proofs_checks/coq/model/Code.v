(** The Reed-Solomon code behind [kautz_singleton], and how often its codewords agree.

      message F k i       == the polynomial whose coefficients are the k digits of item i
      symbol F k i alpha  == the symbol of item i at the point alpha, which may be infinity
      agree F k i j alpha == items i and j have the same symbol at alpha
      point_of F points t == the point of the layer to which test t belongs

    Cut the items into blocks of q^s consecutive ones. Two messages of one block differ by a
    polynomial of degree below s, so they cannot agree at s finite points. There are only q^s words
    of s symbols, so each block takes each of them exactly once. All the counts follow from this;
    to agree at infinity is to lie in the same block of q^(k-1) items. *)

From mathcomp Require Import all_ssreflect ssralg poly zify.
From KS Require Import Model.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

(** * Digits *)

Lemma size_digits i base k : size (digits i base k) = k.
Proof. by rewrite size_map size_iota. Qed.

Lemma nth_digits i base k j : j < k -> nth 0 (digits i base k) j = i %/ base ^ j %% base.
Proof. by move=> lt_jk; rewrite (nth_map 0) ?size_iota ?nth_iota. Qed.

Lemma last_digits i base k : i < base ^ k.+1 -> last 0 (digits i base k.+1) = i %/ base ^ k.
Proof.
case: base => [|base lt_i]; first by rewrite exp0n.
by rewrite -nth_last size_digits nth_digits // modn_small // ltn_divLR ?expn_gt0 // -expnS.
Qed.

(** A number is determined by its s low digits and by its block. *)
Lemma eq_from_digits base s i j : i %/ base ^ s = j %/ base ^ s ->
  (forall l, l < s -> i %/ base ^ l = j %/ base ^ l %[mod base]) -> i = j.
Proof.
elim: s => [|s IHs]; first by rewrite !divn1.
rewrite expnSr !divnMA => eq_high eq_low; apply: IHs => [|l /ltnW/eq_low //].
by rewrite [LHS](divn_eq _ base) eq_high eq_low // -divn_eq.
Qed.

Lemma mem_block m b i : 0 < m -> (i \in iota (b * m) m) = (i %/ m == b).
Proof.
by move=> m_gt0; rewrite mem_iota eqn_leq -[_ <= b]ltnS ltn_divLR // leq_divRL // mulSnr andbC.
Qed.

Section Code.
Variable F : field.
Local Notation q := (q F).

(** * Labels *)

Lemma label_lt (x : F) : label x < q.
Proof. by case: (labelK x). Qed.

Lemma label_cancel : cancel (@label F) (element F).
Proof. by move=> x; case: (labelK x). Qed.

Lemma element_inj a b : a < q -> b < q -> element F a = element F b -> a = b.
Proof. by move=> /elementK {2}<- /elementK {2}<- ->. Qed.

Lemma q_gt1 : 1 < q.
Proof.
have := oner_neq0 F; rewrite -(can_eq label_cancel).
by move: (label 1%F) (label 0%F) (label_lt 1%F) (label_lt 0%F) => a b; lia.
Qed.

Lemma q_gt0 : 0 < q.
Proof. exact: ltnW q_gt1. Qed.

Lemma expq_gt0 s : 0 < q ^ s.
Proof. by rewrite expn_gt0 q_gt0. Qed.

(** * Messages and symbols *)

Variable k : nat.

Definition message i : {poly F} := Poly (map (element F) (digits i q k)).
Definition symbol i alpha :=
  if alpha is Some x then evaluate F (digits i q k) x else last 0 (digits i q k).
Definition agree i j alpha := symbol j alpha == symbol i alpha.

Lemma coef_message i l : ((message i)`_l)%F = if l < k then element F (i %/ q ^ l %% q) else 0%F.
Proof.
rewrite coef_Poly; case: ltnP => [lt_lk|le_kl]; last by rewrite nth_default // size_map size_digits.
by rewrite (nth_map 0) ?size_digits ?nth_digits.
Qed.

Lemma symbol_finite i x : symbol i (Some x) = label (message i).[element F x]%F.
Proof. by rewrite horner_Poly. Qed.

Lemma symbol_infinity i : 0 < k -> i < q ^ k -> symbol i INFINITY = i %/ q ^ k.-1.
Proof. by rewrite /symbol; case: k => // l _ /last_digits. Qed.

Lemma symbol_lt i alpha : symbol i alpha < q.
Proof.
case: alpha => [x|] /=; first exact: label_lt.
have /predU1P[->|/mapP[l _ ->]] := mem_last 0 (digits i q k); by rewrite ?ltn_mod q_gt0.
Qed.

Lemma agree_refl i A : all (agree i i) A.
Proof. by apply/allP=> alpha _; apply: eqxx. Qed.

(** * Agreement at finite points *)

Section FinitePoints.
Variable xs : seq nat.
Hypotheses (uniq_xs : uniq xs) (xs_labels : all (fun x => x < q) xs) (few_xs : size xs <= k).
Local Notation s := (size xs).

Lemma agree_in_block i j : i %/ q ^ s = j %/ q ^ s -> all (agree i j) (map Some xs) -> i = j.
Proof.
move=> same_block agree_ij; apply: (eq_from_digits same_block) => l lt_ls.
suff /eqP : (message j - message i = 0)%F.
  rewrite subr_eq0 => /eqP/polyP/(_ l); rewrite !coef_message (leq_trans lt_ls few_xs).
  by move/element_inj=> -> //; rewrite ltn_mod q_gt0.
apply: (@roots_geq_poly_eq0 _ _ (map (element F) xs)).
- move: agree_ij; rewrite !all_map; apply: sub_all => x /eqP.
  by rewrite !symbol_finite /= rootE !hornerE subr_eq0 => /(can_inj label_cancel)->.
- by rewrite map_inj_in_uniq // => a b /(allP xs_labels) + /(allP xs_labels); apply: element_inj.
rewrite size_map; apply/leq_sizeP=> m le_sm.
by rewrite coefB !coef_message -(subnKC le_sm) expnD !divnMA same_block subrr.
Qed.

(** By counting, each block has an item that agrees with i. *)
Lemma block_has_agreeing i b : exists2 j, j %/ q ^ s = b & all (agree i j) (map Some xs).
Proof.
pose word j := [ffun l : 'I_s => Ordinal (symbol_lt j (Some (nth 0 xs l)))].
have word_agree j1 j2 : word j1 = word j2 -> all (agree j1 j2) (map Some xs).
  move/ffunP=> eq_word; rewrite all_map; apply/(all_nthP 0) => l lt_ls.
  by have := eq_word (Ordinal lt_ls); rewrite !ffunE => -[/esym/eqP].
have in_block (r : 'I_(q ^ s)) : (b * q ^ s + r) %/ q ^ s = b.
  by rewrite divnMDl ?expq_gt0 // divn_small ?addn0.
have word_inj : injective (fun r : 'I_(q ^ s) => word (b * q ^ s + r)).
  by move=> r1 r2 /word_agree/agree_in_block; rewrite !in_block => /(_ erefl)/addnI/val_inj.
have := inj_card_onto word_inj; rewrite card_ffun !card_ord => /(_ (leqnn _) (word i)).
by case/codomP=> r /word_agree; exists (b * q ^ s + r).
Qed.

Lemma count_agree_block i b :
  count (fun j => all (agree i j) (map Some xs)) (iota (b * q ^ s) (q ^ s)) = 1.
Proof.
have [j j_in agree_ij] := block_has_agreeing i b.
rewrite (@eq_in_count _ _ (pred1 j)) => [|l].
  by rewrite count_uniq_mem ?iota_uniq // mem_block ?expq_gt0 // j_in eqxx.
rewrite mem_block ?expq_gt0 //= -j_in => /eqP same_block; apply/idP/eqP=> [agree_il|-> //].
apply: (agree_in_block same_block); apply/allP=> alpha alpha_in.
by rewrite /agree (eqP (allP agree_il _ alpha_in)); apply: (allP agree_ij).
Qed.

(** Of m consecutive blocks, m items agree with i. *)
Lemma count_agree_blocks i b m :
  count (fun j => all (agree i j) (map Some xs)) (iota (b * q ^ s) (m * q ^ s)) = m.
Proof.
elim: m b => // m IHm b.
by rewrite mulSn iotaD count_cat count_agree_block -mulSnr IHm.
Qed.

End FinitePoints.

(** * Agreement at any points *)

Definition are_points (A : seq (option nat)) := uniq A && all (fun x => x < q) (pmap id A).

Lemma are_points_sub A B : are_points B -> uniq A -> {subset A <= B} -> are_points A.
Proof.
case/andP=> _ /allP labels_B uniq_A sub_AB; rewrite /are_points uniq_A.
by apply/allP=> x; rewrite mem_pmap map_id => /sub_AB x_in; rewrite labels_B // mem_pmap map_id.
Qed.

Lemma are_points_subseq A B : are_points B -> subseq A B -> are_points A.
Proof.
move=> points_B sub_AB; apply: (are_points_sub points_B _ (mem_subseq sub_AB)).
by case/andP: points_B => /(subseq_uniq sub_AB).
Qed.

Lemma finite_points A : are_points A -> INFINITY \notin A ->
  exists xs, [/\ A = map Some xs, uniq xs & all (fun x => x < q) xs].
Proof.
case/andP=> uniq_A labels_A finite_A; exists (pmap id A).
have def_A : A = map Some (pmap id A).
  by elim: (A) finite_A => [|[x|] B IHB] //= /IHB <-.
by split=> //; apply: (@map_uniq _ _ Some); rewrite -def_A.
Qed.

Lemma count_agree_few i A : are_points A -> size A <= k -> i < q ^ k ->
  count (fun j => all (agree i j) A) (iota 0 (q ^ k)) = q ^ (k - size A).
Proof.
move=> points_A + lt_i; have [infinite_A|] := boolP (INFINITY \in A); last first.
  case/(finite_points points_A)=> xs [-> uniq_xs labels]; rewrite size_map => few.
  by rewrite -[in q ^ k](subnK few) expnD (count_agree_blocks _ _ _ i 0).
have [||xs [def_xs uniq_xs labels]] := @finite_points (rem INFINITY A).
- exact: are_points_subseq points_A (rem_subseq _ _).
- by rewrite mem_rem_uniqF //; case/andP: points_A.
have perm_A := perm_to_rem infinite_A; rewrite def_xs in perm_A.
rewrite (perm_size perm_A) /= size_map => few; have k_gt0 : 0 < k by apply: leq_trans few.
set m := q ^ (k - _).
rewrite -[RHS](count_agree_blocks uniq_xs labels (ltnW few) i (i %/ q ^ k.-1 * m)).
rewrite -mulnA -expnD (_ : _ + size xs = k.-1); last by lia.
rewrite -!size_filter; apply/perm_size/uniq_perm; rewrite ?filter_uniq ?iota_uniq // => j.
rewrite !mem_filter (perm_all _ perm_A) /= -andbA andbCA mem_block ?expq_gt0 // mem_iota /=.
congr (_ && _); have [lt_j|] := boolP (j < q ^ k); first by rewrite /agree !symbol_infinity ?andbT.
rewrite andbF => large_j; apply/esym/(contraNF _ large_j) => /eqP same_block.
by move: lt_i; rewrite -(prednK k_gt0) expnS -!ltn_divLR ?expq_gt0 // same_block.
Qed.

(** Of the q^k items, q^(k-s) agree with a given one at s points. From s = k on, only itself. *)
Theorem count_agree i A : are_points A -> i < q ^ k ->
  count (fun j => all (agree i j) A) (iota 0 (q ^ k)) = q ^ (k - size A).
Proof.
move=> points_A lt_i; have [few|/ltnW many] := leqP (size A) k; first exact: count_agree_few.
have := count_agree_few (are_points_subseq points_A (take_subseq A k)) _ lt_i.
rewrite size_takel // subnn (eqP many) => /(_ (leqnn k)) only_one.
apply/eqP; rewrite eqn_leq -{1}only_one sub_count => [|j].
  by rewrite -has_count; apply/hasP; exists i; rewrite ?mem_iota ?agree_refl.
by rewrite /= -{1}(cat_take_drop k A) all_cat => /andP[].
Qed.

Lemma count_agree_rem i A N : i < N ->
  count (fun j => all (agree i j) A) (rem i (iota 0 N))
  = (count (fun j => all (agree i j) A) (iota 0 N)).-1.
Proof. by move=> lt_iN; rewrite count_rem mem_iota lt_iN agree_refl subn1. Qed.

(** Of the first N items, at most (N - 1) / q^s others agree with a given one at s points. *)
Theorem count_agree_others i A N : are_points A -> i < N <= q ^ k ->
    (INFINITY \in A -> N = q ^ k) ->
  count (fun j => all (agree i j) A) (rem i (iota 0 N)) <= N.-1 %/ q ^ size A.
Proof.
move=> points_A /andP[lt_iN le_N] even; rewrite count_agree_rem // -subn1 leq_subLR add1n.
have widen P m : N <= m -> count P (iota 0 N) <= count P (iota 0 m).
  by move=> /subnKC <-; rewrite iotaD count_cat leq_addr.
have lt_i := leq_trans lt_iN le_N; have [few|/ltnW many] := leqP (size A) k; last first.
  by rewrite (leq_trans (widen _ _ le_N)) // count_agree // (eqP many).
have le_blocks : N <= (N.-1 %/ q ^ size A).+1 * q ^ size A.
  exact: leq_trans (leqSpred N) (ltn_ceil _ (expq_gt0 _)).
have [/even def_N|] := boolP (INFINITY \in A).
  by rewrite {1}def_N count_agree // -(leq_pmul2r (expq_gt0 (size A))) -expnD subnK // -def_N.
case/(finite_points points_A)=> xs [def_A uniq_xs labels].
apply: leq_trans (widen _ _ le_blocks) _; rewrite def_A size_map in few *.
by rewrite (count_agree_blocks _ _ _ i 0).
Qed.

(** * Columns *)

Variables (points : seq (option nat)) (N : nat).
Local Notation M := (kautz_singleton F k points N).

Definition point_of test := nth INFINITY points (test %/ q).

Lemma columnE i : column M i =
  [seq layer * q + symbol i (nth INFINITY points layer) | layer <- iota 0 (size points)].
Proof. by apply/eq_in_map=> layer; rewrite mem_iota => lt_layer; rewrite (nth_map INFINITY). Qed.

Lemma size_column i : size (column M i) = size points.
Proof. by rewrite size_map size_iota. Qed.

Lemma layer_of_test layer i alpha : (layer * q + symbol i alpha) %/ q = layer.
Proof. by rewrite divnMDl ?q_gt0 // divn_small ?symbol_lt ?addn0. Qed.

Lemma mem_column i test :
  (test \in column M i) = (test < tests M) && (test %% q == symbol i (point_of test)).
Proof.
rewrite columnE /point_of -ltn_divLR ?q_gt0 //; apply/mapP/andP=> [[layer + ->]|[lt_test /eqP low]].
  by rewrite mem_iota layer_of_test modnMDl modn_small ?symbol_lt.
by exists (test %/ q); rewrite ?mem_iota // -low -divn_eq.
Qed.

Lemma column_lt i test : test \in column M i -> test < tests M.
Proof. by rewrite mem_column => /andP[]. Qed.

Lemma column_uniq i : uniq (column M i).
Proof.
by rewrite columnE map_inj_uniq ?iota_uniq // => a b /(congr1 (divn^~ q)); rewrite !layer_of_test.
Qed.

Lemma points_of_column i : map point_of (column M i) = points.
Proof.
rewrite columnE -map_comp -[RHS](mkseq_nth INFINITY); apply: eq_map => layer.
by rewrite /= /point_of layer_of_test.
Qed.

(** Item j shares a test of item i exactly if they agree at its point. *)
Lemma shared_test i j test : test \in column M i ->
  (test \in column M j) = agree i j (point_of test).
Proof. by rewrite !mem_column => /andP[-> /eqP->]; rewrite eq_sym. Qed.

Lemma shared_tests i j (B : seq nat) : {subset B <= column M i} ->
  all (fun test => test \in column M j) B = all (agree i j) (map point_of B).
Proof. by move=> sub_B; rewrite all_map; apply: eq_in_all => test /sub_B/(shared_test j). Qed.

Lemma code_points : is_code F k points N -> are_points points.
Proof. by case=> uniq_points labels _ _; apply/andP. Qed.

(** At most (N - 1) / q^s other columns hold s given tests of a column. *)
Theorem count_sharing_others i B : is_evenly_spread F k points N ->
    i < N -> subseq B (column M i) ->
  count (fun j => all (fun test => test \in column M j) B) (rem i (iota 0 N)) <= N.-1 %/ q ^ size B.
Proof.
case=> code even lt_iN sub_B; have := map_subseq point_of sub_B.
rewrite points_of_column (eq_count (fun j => shared_tests j (mem_subseq sub_B))) => sub_points.
rewrite -(size_map point_of); apply: count_agree_others => [||/(mem_subseq sub_points) //].
  exact: are_points_subseq (code_points code) sub_points.
by rewrite lt_iN; case: code => _ _ _ /andP[].
Qed.

End Code.

Lemma default_are_points F n : n <= q F -> are_points F (default_points n).
Proof.
move=> le_nq; rewrite /are_points map_inj_uniq ?iota_uniq => [|a b [] //].
apply/allP=> x; rewrite mem_pmap map_id => /mapP[y + [->]].
by rewrite mem_iota => /leq_trans; apply.
Qed.

(** The first n labels make an evenly spread code, if there are enough of them. *)
Lemma default_code F k n N : 0 < k <= n -> n <= q F -> 0 < N <= q F ^ k ->
  is_evenly_spread F k (default_points n) N.
Proof.
move=> k_range /default_are_points/andP[? ?] N_range; split; last by case/mapP.
by split; rewrite ?size_map ?size_iota.
Qed.
