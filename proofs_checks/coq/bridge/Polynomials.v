(** Digits, and the product and the remainder of polynomials that are lists of integers. *)

From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrint poly ssrZ zify.
From KS Require Import Basics.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Import GRing.Theory.

(** * Digits *)

Lemma digits_ok n base k :
  0 < base -> py_digits (z n) (z base) (z k) = Some (ints (digits n base k)).
Proof.
move=> gt0; rewrite /py_digits range_nat (each_one (fun j => z (n %/ base ^ j %% base))).
  by rewrite /digits -map_comp.
by move=> j _; rewrite power_nat /= floordiv_nat ?expn_gt0 ?gt0 //= modulo_nat.
Qed.

Lemma digits_lt n base k : 0 < base -> all (fun x => x < base) (digits n base k).
Proof. by move=> gt0; apply/allP=> x /mapP[j _ ->]; rewrite ltn_mod. Qed.

Definition undigits p := foldr (fun d a => d + p * a) 0.

Lemma from_digits_ok p l : py_from_digits (ints l) (z p) = Some (z (undigits p l)).
Proof.
rewrite /py_from_digits /enumerate len_map range_nat; set body := fun _ => _.
suff /(_ 0)[r -> E] : forall s, returns (each body (zip (ints (iota s (size l))) (ints l)))
    (fun r => Python.sum r = z (p ^ s * undigits p l)) by rewrite /= E mul1n.
elim: l => [|d l IH] s /=; first by apply: returns_Some; rewrite muln0.
have [r -> E] := IH s.+1; rewrite power_nat /=; apply: returns_Some.
by rewrite /= E expnS; move: (p ^ s) => ?; lia.
Qed.

Lemma undigitsK p l : 0 < p -> all (fun d => d < p) l ->
  undigits p l < p ^ size l /\ forall j, undigits p l %/ p ^ j %% p = nth 0 l j.
Proof.
move=> gt0; elim: l => [_ | d l IH /andP[lt /IH[small E]]] /=.
  by split=> // j; rewrite div0n mod0n nth_nil.
split; first by rewrite expnS; move: (p ^ _) small => ?; nia.
rewrite addnC mulnC; case=> [|j] /=; first by rewrite divn1 modnMDl modn_small.
by rewrite expnS divnMA divnMDl // (divn_small lt) addn0.
Qed.

(** * Loops that multiply, where [phi] takes each [valid] integer to a coefficient *)

Section Coefficients.
Variables (L : fieldType) (phi : Z -> L) (valid : Z -> Prop).
Hypotheses (phi0 : phi 0%ZZ = 0%F) (valid0 : valid 0%ZZ).

Definition pol (h : seq Z) : {poly L} := Poly (map phi h).
Definition has_valid n h := size h = n /\ forall i, valid (nth 0%ZZ h i).

Lemma coef_pol h i : ((pol h)`_i)%F = phi (nth 0%ZZ h i).
Proof. by rewrite coef_Poly; elim: h i => [|a h IH] [|i] //=. Qed.
Lemma pol_sum h : pol h = (\sum_(0 <= i < size h) phi (nth 0%ZZ h i) *: 'X^i)%F.
Proof.
rewrite big_mkord -(poly_def _ (fun i => phi (nth 0%ZZ h i))); apply/polyP=> i.
by rewrite coef_poly coef_pol; case: ltnP => // ?; rewrite nth_default.
Qed.

(** Round j of the body adds c g_j to h_(s+j). So the loop adds c X^s g to h. *)
Definition adds_term R n (c : L) s g (body : Z -> seq Z -> (seq Z -> option R) -> option R) :=
  forall j h next, j < size g -> has_valid n h -> exists v,
    [/\ body (z j) h next = next (set_nth 0%ZZ h (s + j) v), valid v
      & phi v = (phi (nth 0%ZZ h (s + j)) + c * phi (nth 0%ZZ g j))%F].

Lemma add_shifted R n c s g h body after (Q : R -> Prop) :
  s + size g <= n -> has_valid n h -> adds_term n c s g body ->
  (forall h', has_valid n h' -> pol h' = (pol h + c *: 'X^s * pol g)%F -> returns (after h') Q) ->
  returns (loop (range (len g)) h body after) Q.
Proof.
move=> fits start step finish; rewrite range_nat.
apply: (loop_rule (fun m h' => has_valid n h' /\
  pol h' = (pol h + c *: 'X^s * \sum_(0 <= i < m) phi (nth 0%ZZ g i) *: 'X^i)%F)).
- by rewrite big_geq // mulr0 addr0.
- move=> j h' next lt [good E]; have [v [-> valid_v V]] := step j h' next lt good; apply.
  have [size_h valid_h] := good; split.
    by split=> [|i]; [rewrite size_set_nth; lia | rewrite nth_set_nth /=; case: ifP].
  rewrite big_nat_recr //= mulrDr addrA -E -scalerAl -scalerAr scalerA -exprD.
  apply/polyP=> i; rewrite coefD coefZ coefXn !coef_pol nth_set_nth /=.
  by case: eqP => [-> | _]; rewrite ?mulr1 ?mulr0 ?addr0.
by move=> h' [good]; rewrite -pol_sum; apply: finish.
Qed.

Lemma convolve f g body (n := size f + size g - 1) :
  (forall i, i < size f -> adds_term n (phi (nth 0%ZZ f i)) i g (body (z i))) ->
  returns (loop (range (len f)) (repeated 0 (len f + len g - 1))
             (fun i h next => loop (range (len g)) h (body i) (fun h => next h)) (fun h => Some h))
          (fun h => has_valid n h /\ pol h = (pol f * pol g)%F).
Proof.
move=> step; rewrite [range (len f)]range_nat.
apply: (loop_rule (fun m h => has_valid n h /\
  pol h = ((\sum_(0 <= i < m) phi (nth 0%ZZ f i) *: 'X^i) * pol g)%F)).
- split; first by split=> [|i]; [rewrite size_nseq /len /n; lia | rewrite nth_nseq if_same].
  by rewrite big_geq // mul0r; apply/polyP=> i; rewrite coef_pol nth_nseq if_same coef0.
- move=> i h next lt [good E] go; apply: add_shifted good (step i lt) _; first by rewrite /n; lia.
  by move=> h' good' E'; apply: go; rewrite E' E big_nat_recr //= mulrDl.
by move=> h; rewrite -pol_sum => ?; apply: returns_Some.
Qed.
End Coefficients.

(** * Integer coefficients, in any field *)

Section Integers.
Variable L : fieldType.
Definition of_int (c : Z) : L := ((int_of_Z c)%:~R)%F.
Local Notation pol := (pol of_int).

Lemma of_intD a b : of_int (a + b)%ZZ = (of_int a + of_int b)%F.
Proof. by rewrite /of_int -intrD; congr (_%:~R)%F; lia. Qed.
Lemma of_intM a b : of_int (a * b)%ZZ = (of_int a * of_int b)%F.
Proof. by rewrite /of_int -intrM; congr (_%:~R)%F; lia. Qed.
Lemma of_intB a b : of_int (a - b)%ZZ = (of_int a - of_int b)%F.
Proof. by rewrite /of_int -mulrzBr; congr (_%:~R)%F; lia. Qed.
Lemma of_nat n : of_int (z n) = (n%:R)%F.
Proof. by rewrite /of_int (_ : int_of_Z _ = Posz n) //; lia. Qed.
Lemma coef_ints h i : ((pol h)`_i)%F = of_int (nth 0%ZZ h i). Proof. exact: coef_pol. Qed.

Lemma product_ok f g : returns (py_product f g) (fun h => pol h = (pol f * pol g)%F).
Proof.
rewrite /py_product /=.
apply: returns_weaken (@convolve _ of_int (fun=> True) erefl I f g _ _) _ => [|h []//].
move=> i lt_i j h next lt_j [size_h _]; rewrite z_add !(item_nat 0%ZZ) //= ?(store_nat 0%ZZ);
  try lia.
by eexists; split; rewrite //= of_intD of_intM.
Qed.

Lemma remainder_ok (w : L) m f g : size g = m.+1 -> of_int (nth 0%ZZ g m) = 1%F -> root (pol g) w ->
  returns (py_remainder f g) (fun r => size r <= m /\ ((pol r).[w] = (pol f).[w])%F).
Proof.
move=> size_g monic_g /eqP root_g; rewrite /py_remainder /=; set n := size f - m.
have -> : (len g - 1)%ZZ = z m by rewrite /len; lia.
have -> : rev (range (len f - z m)%ZZ) = [seq z (n - j.+1) | j <- iota 0 n].
  rewrite /range (_ : Z.to_nat _ = n); last by rewrite /len; lia.
  apply: (@eq_from_nth _ 0%ZZ) => [|j]; rewrite size_rev !size_map size_iota // => lt.
  by rewrite nth_rev ?size_map ?size_iota // !(nth_map 0) ?size_iota ?nth_iota //; lia.
apply: (loop_rule (fun k h => [/\ size h = size f, ((pol h).[w] = (pol f).[w])%F
  & forall i, n - k + m <= i -> ((pol h)`_i = 0)%F])).
- by split=> // i le; rewrite coef_ints nth_default //; lia.
- move=> k h next lt [size_h E cleared] go; set s := n - k.+1.
  rewrite z_add (item_nat 0%ZZ) /=; last lia.
  apply: (@add_shifted _ of_int (fun=> True) erefl _ (size f) (- of_int (nth 0%ZZ h (s + m)))%F s).
  + lia.
  + by [].
  + move=> j h' next' lt_j [size_h' _]; rewrite z_add !(item_nat 0%ZZ) //= ?(store_nat 0%ZZ);
    try lia.
    by eexists; split; rewrite //= of_intB of_intM mulNr.
  move=> h' [size_h' _] E'; apply: go; rewrite E'; split=> // [|i].
    by rewrite hornerD hornerM root_g mulr0 addr0.
  rewrite -/s leq_eqVlt coefD -scalerAl coefZ coefXnM => /predU1P[<- | above].
    by rewrite ltnNge leq_addr /= addKn !coef_ints monic_g mulr1 subrr.
  rewrite cleared; last lia.
  by rewrite (coef_ints g) (@nth_default _ _ g) ?if_same ?mulr0 ?addr0 //; lia.
move=> h [_ <- cleared]; apply: returns_Some; rewrite /before from_start_nat Nat2Z.id.
split; first by rewrite size_take; case: ltnP => //; lia.
congr (_.[_])%F; apply/polyP=> i; case: (ltnP i m) => [lt | le];
  first by rewrite !coef_ints nth_take.
by rewrite cleared ?subnn // coef_ints nth_default // size_take; case: ltnP => //; lia.
Qed.
End Integers.
