(** Everything that a reader must trust: the definitions, and the statements that are proved.

    This file proves nothing. Each statement is a [Prop] with a sentence in words, and Theorems.v
    has a theorem of the same name for each. The order and the names are those of spec/.

    Items and tests count from 0. A set of items is an ascending list, and an outcome is a
    predicate on tests. Between natural numbers, marked by %N where the context is real,
    subtraction stops at 0. [iota 0 n] is the list 0, ..., n - 1. *)

From Coq Require Import Reals.
From mathcomp Require Import all_ssreflect ssralg poly ssrint.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.

Delimit Scope nat_scope with N. Delimit Scope R_scope with R. Delimit Scope ring_scope with F.
Coercion INR : nat >-> R.
Notation "\sum_ ( x <- s ) f" := (\big[Rplus/0%R]_(x <- s) f%R) : R_scope.
Definition log2 (x : R) : R := (ln x / ln 2)%R.
Definition ceil (x : R) : nat := Z.to_nat (1 - up (- x)). (* The least natural number >= x. *)

(** * The problem (Section II; spec/model.py) *)

Record matrix := Matrix { tests : nat; items : nat; column : nat -> seq nat }.
Definition all_items M := iota 0 (items M).

(** The sublists of [s] that have [d] members. *)
Fixpoint subsets (s : seq nat) d : seq (seq nat) :=
  match d, s with
  | 0, _ => [:: [::]]
  | _.+1, [::] => [::]
  | e.+1, x :: r => map (cons x) (subsets r e) ++ subsets r d
  end.
Definition defective_sets N d := subsets (iota 0 N) d.

(** Eq. 1: a test is positive if it holds a defective or else is in [v], but not both. *)
Definition measure M (S v : seq nat) : pred nat :=
  fun test => has (fun i => test \in column M i) S (+) (test \in v).

(** The mean of [f S Y], for a uniform set of [d] defectives and flips of probability [p]. *)
Definition expectation M d (p : R) (f : seq nat -> pred nat -> nat) : R :=
  (\sum_(flips <- iota 0 (tests M).+1) \sum_(v <- subsets (iota 0 (tests M)) flips)
     p ^ flips * (1 - p) ^ (tests M - flips)%N *
     ((\sum_(S <- defective_sets (items M) d) INR (f S (measure M S v))) / 'C(items M, d)))%R.

Definition error_probability M d p (decode : pred nat -> seq nat) :=
  expectation M d p (fun S Y => decode Y != S).

(** * Covering (Section II-A; spec/disjunctness.py) *)

Definition covers M S i := all (measure M S [::]) (column M i).
Definition covers_another M S := has (fun i => (i \notin S) && covers M S i) (all_items M).
Definition is_disjunct M d :=
  all (fun size => ~~ has (covers_another M) (defective_sets (items M) size)) (iota 0 d.+1).
Definition cover_decode M candidates (Y : pred nat) := [seq i <- candidates | all Y (column M i)].

(** Without noise, the cover decoder returns the defectives and the columns that they cover, and
    nothing else. So it is right on every set of at most d items exactly if M is d-disjunct. *)
Definition cover_decoder_is_correct := forall M d,
  let decoded S := cover_decode M (all_items M) (measure M S [::]) in
  (forall S i, i < items M -> (i \in decoded S) = (i \in S) || covers M S i) /\
  (is_disjunct M d <-> forall e S, e <= d -> S \in defective_sets (items M) e -> decoded S = S).

(** * The construction (Section II-B; spec/field.py and spec/construction.py) *)

(** Any finite field, with its elements labelled 0, ..., q - 1 in any way. *)
Record field := Field {
  carrier :> fieldType; q : nat; element : nat -> carrier; label : carrier -> nat;
  labelK : forall x, label x < q /\ element (label x) = x;
  elementK : forall a, a < q -> label (element a) = a }.

(** There is such a field of every prime-power order. *)
Definition fields_exist := forall p m, prime p -> 0 < m -> exists F, q F = p ^ m.

Definition digits number base length := [seq number %/ base ^ j %% base | j <- iota 0 length].
Definition dimension q N := maxn 1 (up_log q N). (* up_log is the logarithm, rounded up. *)

(** A point is [Some] label, or infinity. *)
Notation INFINITY := (@None nat).
Definition default_points n := map Some (iota 0 n).

Definition evaluate F (m : seq nat) x := label (horner_rec (map (element F) m) (element F x)).
Definition reed_solomon F m points :=
  [seq if alpha is Some x then evaluate F m x else last 0 m | alpha <- points].
Definition kautz_singleton F k points N := Matrix (size points * q F) N (fun i =>
  let codeword := reed_solomon F (digits i (q F) k) points in
  [seq layer * q F + nth 0 codeword layer | layer <- iota 0 (size points)]).

(** Definition 1's conditions, and that there is a codeword for each item. *)
Definition is_code F k (points : seq (option nat)) N :=
  [/\ uniq points, all (fun x => x < q F) (pmap id points), 0 < k <= size points & 0 < N <= q F ^ k].

(** Two columns share fewer than k tests. *)
Definition distance := forall F k points N i j, is_code F k points N -> i < N -> j < N -> i != j ->
  let M := kautz_singleton F k points N in count (mem (column M i)) (column M j) < k.

(** The design is d-disjunct if d (k - 1) < n. With all q^k columns, it is d-disjunct only then. *)
Definition exact_disjunctness := forall F k points N d, is_code F k points N ->
  let M := kautz_singleton F k points N in
  (d * (k - 1) < size points -> is_disjunct M d) /\
  (N = q F ^ k -> is_disjunct M d -> d * (k - 1) < size points).

(** * Roots of polynomials (Appendix A) *)

(** The labels at which the polynomial of item i vanishes. The items from 1 to q^k - 1 are the
    nonzero polynomials of degree below k, provided that the label 0 is the field's zero. *)
Definition roots F k i := [seq x <- iota 0 (q F) | evaluate F (digits i (q F) k) x == 0].
Definition nonzero F k := iota 1 (q F ^ k - 1).

(** Lemma 1: at most q^(k+1) / l! nonzero polynomials of degree at most k have exactly l roots. *)
Definition hartman_raz := forall F k l, element F 0 = 0%F ->
  count (fun i => size (roots F k.+1 i) == l) (nonzero F k.+1) * l`! <= q F ^ k.+1.

(** Claim 1: let h be the product of d distinct nonzero polynomials, drawn uniformly. Any two sets
    of l field elements are equally likely to be the roots of h. *)
Definition root_set_uniformity := forall F k d l A B, element F 0 = 0%F ->
  let roots_of_h S := [seq x <- iota 0 (q F) | has (fun i => x \in roots F k i) S] in
  let ways roots := count (fun S => roots_of_h S == roots) (subsets (nonzero F k) d) in
  A \in subsets (iota 0 (q F)) l -> B \in subsets (iota 0 (q F)) l -> ways A = ways B.

(** * The decoder for noise (Appendix B; spec/noisy_decoder.py) *)

Definition threshold_decode M threshold candidates (Y : pred nat) :=
  [seq i <- candidates | threshold <= count Y (column M i)].
Definition paper_tau p := (3 * (1 / 2 - p) / (4 * p))%R.
Definition noisy_threshold (w : nat) p tau := ceil (w * (1 - p * (1 + tau))).
Definition noisy_decode M p tau candidates (Y : pred nat) :=
  [seq i <- candidates | noisy_threshold (size (column M i)) p tau <= count Y (column M i)].

(** P_e for the decoders of Theorems 1 and 2. At p = 0, tau has no effect. *)
Definition cover_error M d := error_probability M d 0 (cover_decode M (all_items M)).
Definition noisy_error M d p := error_probability M d p (noisy_decode M p (paper_tau p) (all_items M)).

(** * The closed form (ours; extensions/closed_form.py) *)

(** The first N columns are not spread evenly at infinity, unless they are all the columns. *)
Definition is_even_code F k points N :=
  is_code F k points N /\ (INFINITY \in points -> N = q F ^ k).

Local Open Scope R_scope.

Definition rho (N d q : nat) : R := if q %| N then d / q else d * (N - 1) / (q * (N - d)).
Definition chernoff (n : nat) chance (least : nat) : R :=
  let rest := (n - least)%N in
  if (n < least)%N then 0 else if Rle_dec least (n * chance) then 1
  else (n * chance / least) ^ least * (n * (1 - chance) / rest) ^ rest.
Definition closed_form_bound (N d q n : nat) p threshold : R :=
  (N - d) * chernoff n (p + (1 - 2 * p) * rho N d q) threshold + d * chernoff n p (n + 1 - threshold).

(** Without noise, and for any N, P_e <= (N - d) rho^n. *)
Definition closed_form := forall F k points (N d : nat), is_even_code F k points N -> (d <= N)%N ->
  cover_error (kautz_singleton F k points N) d <= (N - d) * rho N d (q F) ^ size points.

(** With noise, and for any N and any threshold, P_e is at most [closed_form_bound]. *)
Definition closed_form_with_noise := forall F k points N d p threshold,
  is_even_code F k points N -> (d <= N)%N -> 0 <= p < 1 / 2 ->
  let M := kautz_singleton F k points N in
  error_probability M d p (threshold_decode M threshold (all_items M))
  <= closed_form_bound N d (q F) (size points) p threshold.

(** * Theorems 1 and 2 (Section III; spec/theorems.py) *)

Definition many_roots (d k : nat) := exp (- (d / (16 * k))).
Definition theorem1_bound (N d k n : nat) := N * (many_roots d k + (1 / 2) ^ n).
Definition theorem2_c2 p := Rmax (8 / (9 * (1 / 2 - p) ^ 2)) (4057 / 100).
Definition theorem2_bound (N d k n : nat) p :=
  N * (many_roots d k + Rpower (exp 1 / 3) (n / 4) + 2 * exp (- (9 / 8 * (1 / 2 - p) ^ 2 * n))).

(** Theorem 1. For N = q^k and q >= 4d, P_e is within the bound of Appendix A, and at the paper's
    n it is at most N^-delta. The paper also asks for n <= 2d and d = Omega(log^2 N). *)
Definition theorem1 := forall F k points d delta, let N := (q F ^ k)%N in let n := size points in
  is_code F k points N -> (4 * d <= q F)%N ->
  let P_e := cover_error (kautz_singleton F k points N) d in
  P_e <= theorem1_bound N d k n /\ ((1 + delta) * log2 N <= n -> P_e <= Rpower N (- delta)).

(** Theorem 2. The same with noise, and the bound of Appendix B. The paper also asks for q >= 24d,
    n <= 8d and d = Omega(log^2 N). *)
Definition theorem2 := forall F k points d p delta, let N := (q F ^ k)%N in let n := size points in
  is_code F k points N -> (4 * d <= q F)%N -> 0 < p < 1 / 2 ->
  let P_e := noisy_error (kautz_singleton F k points N) d p in
  P_e <= theorem2_bound N d k n p /\
  (0 < delta -> theorem2_c2 p * (1 + delta) * ln N <= n -> P_e <= Rpower N (- delta)).

(** The headline. For any N, whenever d >= (1 + delta) log2 N / 4, some design has
    t <= 8 (2 + delta) d log2 N tests and P_e <= N^-delta. *)
Definition order_optimal := forall (N d : nat) delta, (2 <= N)%N -> (d <= N)%N -> 0 < delta ->
  (1 + delta) / 4 * log2 N <= d ->
  exists F n, let k := dimension (q F) N in let M := kautz_singleton F k (default_points n) N in
  [/\ is_code F k (default_points n) N, tests M <= 8 * (2 + delta) * d * log2 N
    & cover_error M d <= Rpower N (- delta)].

(** With noise, let K = (1 + delta) / (1/2 - p)^2. Whenever d >= K log2 N / 8, some design has
    t <= 10 K d log2 N tests and P_e <= N^-delta. *)
Definition order_optimal_with_noise := forall (N d : nat) p delta,
  (2 <= N)%N -> (d <= N)%N -> 0 < p < 1 / 2 -> 0 < delta ->
  let K := (1 + delta) / (1 / 2 - p) ^ 2 in K / 8 * log2 N <= d ->
  exists F n, let k := dimension (q F) N in let M := kautz_singleton F k (default_points n) N in
  [/\ is_code F k (default_points n) N, tests M <= 10 * K * d * log2 N
    & noisy_error M d p <= Rpower N (- delta)].

(** * The exact formula (ours; analysis/counts.py, with the letters of docs/analysis.md) *)

Definition rootless (q k j : nat) : int := (* A(k, j) *)
  (\sum_(0 <= s < j.+1) (-1) ^+ s * Posz ('C(j, s) * (q ^ (k - s) - 1)))%F.
Definition strangers q k a j : nat := (* B(j) *)
  let A k := absz (rootless q k j) in (((q - a) * A k.-1 + (a - 1) * A k) %/ (q - 1))%N.
Definition positive_tests (q k a d n : nat) p (s : nat) : R := (* The chance of s positive tests. *)
  let w j := 'C(strangers q k a j, d) / 'C(a * q ^ k.-1 - 1, d) in
  let v j := \sum_(i <- iota 0 j.+1) 'C(j, i) * p ^ (j - i) * (1 - 2 * p) ^ i * w i in
  'C(n, s) * \sum_(i <- iota 0 s.+1) (-1) ^ i * 'C(s, i) * v (n - s + i)%N.
Definition expected_false_positives M d p threshold :=
  expectation M d p (fun S Y => count [predC S] (threshold_decode M threshold (all_items M) Y)).

(** For N = a q^(k-1), the formula gives the expected number of false positives exactly. *)
Definition exact_false_positives := forall F k points a (d : nat) p threshold,
  let N := (a * q F ^ k.-1)%N in let n := size points in is_even_code F k points N -> (d < N)%N ->
  expected_false_positives (kautz_singleton F k points N) d p threshold
  = (N - d) * \sum_(s <- iota threshold (n + 1 - threshold)) positive_tests (q F) k a d n p s.

(** Pr(H >= d): of m items drawn from N' - 1, at least d are among the N - 1 real ones. *)
Definition enough_real (N N' m d : nat) : R :=
  \sum_(h <- iota d (m + 1 - d)) 'C(N - 1, h) * 'C(N' - N, m - h) / 'C(N' - 1, m).

(** For any N, pad to N' = a q^(k-1) items and draw any number m of defectives there. The expected
    false positives are at most N - d times the chance of one in that design, over Pr(H >= d). *)
Definition padded_bound := forall F k points a (N d m : nat) p threshold,
  let N' := (a * q F ^ k.-1)%N in let n := size points in
  is_even_code F k points N' -> (d < N <= N')%N -> 0 <= p < 1 / 2 ->
  expected_false_positives (kautz_singleton F k points N) d p threshold * enough_real N N' m d
  <= (N - d) * \sum_(s <- iota threshold (n + 1 - threshold)) positive_tests (q F) k a m n p s.

Local Close Scope R_scope.

(** * Decoding without a scan (Section IV and Appendix C; spec/recursion.py) *)

(** Each level has a matrix and a threshold. [half] is the design M^(1) for half an item. *)
Inductive levels := Base of matrix & nat | Above (half : levels) of matrix & nat.

Definition individual_testing N repeats :=
  Matrix (repeats * N) N (fun i => [seq r * N + i | r <- iota 0 repeats]).
Definition stack upper lower := Matrix (tests upper + tests lower) (items upper)
  (fun i => column upper i ++ map (addn (tests upper)) (column lower i)).
Fixpoint recursive_matrix design :=
  match design with
  | Base M _ => M
  | Above half M_2 _ =>
    let M_1 := recursive_matrix half in
    let M_F := Matrix (tests M_1) (items M_2) (fun i => column M_1 (i %/ items M_1)) in
    let M_L := Matrix (tests M_1) (items M_2) (fun i => column M_1 (i %% items M_1)) in
    stack (stack M_F M_L) M_2
  end.

(** Algorithm 1. It returns its estimate, or [None] if it gives up, and how many columns it tried. *)
Fixpoint recursive_decode design d (Y : pred nat) : option (seq nat) * nat :=
  match design with
  | Base M threshold => (Some (threshold_decode M threshold (all_items M) Y), items M)
  | Above half M_2 threshold =>
    let M_1 := recursive_matrix half in let t_1 := tests M_1 in
    let (first, tried_F) := recursive_decode half d (fun test => (test < t_1) && Y test) in
    let (last, tried_L) := recursive_decode half d (fun test => (test < t_1) && Y (t_1 + test)) in
    let gave_up := (None, tried_F + tried_L) in
    if (first, last) isn't (Some S_F, Some S_L) then gave_up
    else if (d < size S_F) || (d < size S_L) then gave_up
    else let S' := [seq i <- [seq a * items M_1 + b | a <- S_F, b <- S_L] | i < items M_2] in
      (Some (threshold_decode M_2 threshold S' (fun test => Y (2 * t_1 + test))),
       tried_F + tried_L + size S')
  end.
Definition recursive_error design d p :=
  expectation (recursive_matrix design) d p (fun S Y => (recursive_decode design d Y).1 != Some S).

(** The design of Appendix C for N <= d^(2^i) items and the error 2^-e. Its M^(2) is allowed half of
    that error, and each half a quarter. Noise multiplies the layers by K, and needs [repeats]. *)
Fixpoint theorem3_design F K repeats (threshold : nat -> nat) d i N e :=
  if i isn't j.+1 then Base (individual_testing N repeats) (threshold repeats) else
  let n := K * (up_log 2 (d ^ 2 ^ i) + e + 1) in
  Above (theorem3_design F K repeats threshold d j (d ^ 2 ^ j) (e + 2))
        (kautz_singleton F (dimension (q F) (d ^ 2 ^ i)) (default_points n) N) (threshold n).

(** Theorem 3 without noise, for N = d^(2^i) and a field of at least 4d elements and enough points.
    Here 2^i = log_d N, so with q < 8d and a fixed e, t = O(d log N log log_d N). On any outcome,
    Algorithm 1 tries at most (d + d^2) log_d N columns. *)
Definition theorem3 := forall F d i e, let N := d ^ 2 ^ i in
  2 <= d -> 4 * d <= q F -> up_log 2 N + e + 2 * i <= q F ->
  let design := theorem3_design F 1 1 id d i N e in
  [/\ (recursive_error design d 0 <= (1 / 2) ^ e)%R,
      tests (recursive_matrix design) <= 2 ^ i * (d + q F * (i * (up_log 2 d + 2) + e))
    & forall Y, (recursive_decode design d Y).2 <= 2 ^ i * (d + d ^ 2)].

(** Theorem 3 for any N > d, with noise or without, given K >= 1 / (1/2 - p)^2 and q >= 64d. *)
Definition theorem3_with_noise_and_padding := forall F (K : nat) p d i N e,
  2 <= d -> 0 < i -> d ^ 2 ^ i.-1 < N <= d ^ 2 ^ i -> (0 <= p < 1 / 2)%R ->
  (1 / (1 / 2 - p) ^ 2 <= K)%R -> 64 * d <= q F -> K * (up_log 2 (d ^ 2 ^ i) + e + 2 * i) <= q F ->
  let repeats := K * (up_log 2 d + e + 2 * i) in
  let design := theorem3_design F K repeats (fun w => noisy_threshold w p (paper_tau p)) d i N e in
  [/\ (recursive_error design d p <= (1 / 2) ^ e)%R,
      tests (recursive_matrix design) <= 2 ^ i * (repeats * d + K * q F * (i * (up_log 2 d + 2) + e))
    & forall Y, (recursive_decode design d Y).2 <= 2 ^ i * (d + d ^ 2)].
