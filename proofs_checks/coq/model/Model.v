(** The model: definitions on natural numbers and reals, and the theorems as they hold of those.

    This folder proves these statements, and bridge/ proves that the generated functions give the
    model's answers. A sceptic need not read this file, except for the few results in ModelOnly.v.
    Definitions that are also in spec/ have the same names, but t and N are [tests] and [items], a
    list of levels is the type [levels], and the decoders take Y last.

    Items and tests count from 0. A set of items is an ascending list, and an outcome is a
    predicate on tests. [iota a n] is the list a, ..., a + n - 1.

    %N marks a formula on the natural numbers, %R one on the reals, and %F one in a ring. Unmarked,
    it is real where R_scope is open, and otherwise natural. Coq silently turns a natural number
    into a real, and a boolean into 0 or 1, where it needs one. Subtraction of natural numbers stops
    at 0. So a real N - d is the true difference, but an exponent or any other argument that must be
    natural is truncated even without %N, as in [n + 1 - threshold] and ['C(N - 1, h)].

    In Coq x / 0 = 0. Wherever a statement allows a divisor to be 0, a comment says why that is
    harmless. *)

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

(** The mean of [f S Y], for a uniform set of [d] defectives and flips of probability [p]. It
    would divide by 0 if d > N, but the hypotheses of every statement give d <= N. *)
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
  all (fun e => ~~ has (covers_another M) (defective_sets (items M) e)) (iota 0 d.+1).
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

Definition digits number base length := [seq number %/ base ^ j %% base | j <- iota 0 length].
Definition dimension q N := maxn 1 (up_log q N). (* up_log is the logarithm, rounded up. *)

(** A point is [Some] label, or infinity, where a polynomial takes its coefficient of X^(k-1). *)
Notation INFINITY := (@None nat).
Definition default_points n := map Some (iota 0 n).

Definition evaluate F (m : seq nat) x := label (horner_rec (map (element F) m) (element F x)).
Definition reed_solomon F m points :=
  [seq if alpha is Some x then evaluate F m x else last 0 m | alpha <- points].
Definition kautz_singleton F k points N := Matrix (size points * q F) N (fun i =>
  let codeword := reed_solomon F (digits i (q F) k) points in
  [seq layer * q F + nth 0 codeword layer | layer <- iota 0 (size points)]).

(** Definition 1's conditions, and that there is a codeword for each item. The point at infinity is
    ours: the paper has only finite points, and so n <= q. *)
Definition is_code F k (points : seq (option nat)) N :=
  [/\ uniq points, all (fun x => x < q F) (pmap id points), 0 < k <= size points
    & 0 < N <= q F ^ k].

(** Two columns share fewer than k tests. *)
Definition distance := forall F k points N i j, is_code F k points N -> i < N -> j < N -> i != j ->
  let M := kautz_singleton F k points N in count (mem (column M i)) (column M j) < k.

(** Ours: the design is d-disjunct if d (k - 1) < n, and with all q^k columns, only then. *)
Definition exact_disjunctness := forall F k points N d, is_code F k points N ->
  let M := kautz_singleton F k points N in
  (d * (k - 1) < size points -> is_disjunct M d) /\
  (N = q F ^ k -> is_disjunct M d -> d * (k - 1) < size points).

(** * The decoder for noise (Appendix B; spec/noisy_decoder.py) *)

Definition threshold_decode M threshold candidates (Y : pred nat) :=
  [seq i <- candidates | threshold <= count Y (column M i)].
Definition paper_tau p := (3 * (1 / 2 - p) / (4 * p))%R.
Definition noisy_threshold (w : nat) p tau := ceil (w * (1 - p * (1 + tau))).
Definition noisy_decode M p tau candidates (Y : pred nat) :=
  [seq i <- candidates | noisy_threshold (size (column M i)) p tau <= count Y (column M i)].

(** P_e for the decoders of Theorems 1 and 2. [paper_tau 0] divides by 0, but tau has no effect at
    p = 0, since [noisy_threshold] multiplies it by p. *)
Definition cover_error M d := error_probability M d 0 (cover_decode M (all_items M)).
Definition noisy_error M d p :=
  error_probability M d p (noisy_decode M p (paper_tau p) (all_items M)).

(** * Theorems 1 and 2 (Section III; spec/theorems.py) *)

Local Open Scope R_scope.

Definition many_roots (d k : nat) := exp (- (d / (16 * k))).
Definition theorem1_bound (N d k n : nat) := N * (many_roots d k + (1 / 2) ^ n).
Definition theorem2_c2 p := Rmax (8 / (9 * (1 / 2 - p) ^ 2)) (4057 / 100).
Definition theorem2_bound (N d k n : nat) p :=
  N * (many_roots d k + Rpower (exp 1 / 3) (n / 4) + 2 * exp (- (9 / 8 * (1 / 2 - p) ^ 2 * n))).

(** Theorem 1. For N = q^k and q >= 4d, P_e is within the bound of Appendix A, and at the paper's
    n it is at most N^-delta. This is stronger than the paper's: we need neither n <= 2d nor
    d = Omega(log^2 N), and we drop its term N^-Omega(log q). The proofs of both theorems are ours,
    and do not use Lemma 1, Claim 1 or Proposition 1. *)
Definition theorem1 := forall F k points d delta, let N := (q F ^ k)%N in let n := size points in
  is_code F k points N -> (4 * d <= q F)%N ->
  let P_e := cover_error (kautz_singleton F k points N) d in
  P_e <= theorem1_bound N d k n /\ ((1 + delta) * log2 N <= n -> P_e <= Rpower N (- delta)).

(** Theorem 2. The same with noise, and the bound of Appendix B. We need none of q >= 24d, n <= 8d
    and d = Omega(log^2 N), and we drop the paper's term N^-Omega(log q) and its factor 3. *)
Definition theorem2 := forall F k points d p delta, let N := (q F ^ k)%N in let n := size points in
  is_code F k points N -> (4 * d <= q F)%N -> 0 < p < 1 / 2 ->
  let P_e := noisy_error (kautz_singleton F k points N) d p in
  P_e <= theorem2_bound N d k n p /\
  (0 < delta -> theorem2_c2 p * (1 + delta) * ln N <= n -> P_e <= Rpower N (- delta)).

(** The headline, with our constants. For any N, whenever d >= (1 + delta) log2 N / 4, the
    Kautz-Singleton design has t <= 8 (2 + delta) d log2 N tests and P_e <= N^-delta. *)
Definition order_optimal := forall F (N d : nat) delta, (4 * d <= q F <= 8 * d)%N ->
  (2 <= N)%N -> (d <= N)%N -> 0 < delta -> (1 + delta) / 4 * log2 N <= d ->
  let n := ceil ((1 + delta) * log2 N) in
  let k := dimension (q F) N in let M := kautz_singleton F k (default_points n) N in
  [/\ is_code F k (default_points n) N, tests M <= 8 * (2 + delta) * d * log2 N
    & cover_error M d <= Rpower N (- delta)].

(** With noise, and again our constants, let K = (1 + delta) / (1/2 - p)^2. Whenever
    d >= K log2 N / 8, the design has t <= 10 K d log2 N tests and P_e <= N^-delta. *)
Definition order_optimal_with_noise := forall F (N d : nat) p delta, (5 * d <= q F <= 10 * d)%N ->
  (2 <= N)%N -> (d <= N)%N -> 0 < p < 1 / 2 -> 0 < delta ->
  let K := (1 + delta) / (1 / 2 - p) ^ 2 in K / 8 * log2 N <= d ->
  let n := ceil (5 / 8 * K * log2 N) in
  let k := dimension (q F) N in let M := kautz_singleton F k (default_points n) N in
  [/\ is_code F k (default_points n) N, tests M <= 10 * K * d * log2 N
    & noisy_error M d p <= Rpower N (- delta)].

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

(** Algorithm 1. It returns its estimate, or [None] if it gives up, and how many columns it tried.
    Its running time is not formalised, only that count: a column of n tests costs n look-ups. *)
Fixpoint recursive_decode design d (Y : pred nat) : option (seq nat) * nat :=
  match design with
  | Base M threshold => (Some (threshold_decode M threshold (all_items M) Y), items M)
  | Above half M_2 threshold =>
    let M_1 := recursive_matrix half in let t_1 := tests M_1 in
    let (found_F, tried_F) := recursive_decode half d (fun test => (test < t_1) && Y test) in
    let (found_L, tried_L) :=
      recursive_decode half d (fun test => (test < t_1) && Y (t_1 + test)) in
    let gave_up := (None, tried_F + tried_L) in
    if (found_F, found_L) isn't (Some S_F, Some S_L) then gave_up
    else if (d < size S_F) || (d < size S_L) then gave_up
    else let S' := [seq i <- [seq a * items M_1 + b | a <- S_F, b <- S_L] | i < items M_2] in
      (Some (threshold_decode M_2 threshold S' (fun test => Y (2 * t_1 + test))),
       tried_F + tried_L + size S')
  end.
Definition recursive_error design d p :=
  expectation (recursive_matrix design) d p (fun S Y => (recursive_decode design d Y).1 != Some S).

(** The design of Appendix C for N <= d^(2^i) items and the error 2^-e. Its M^(2) is allowed half of
    that error, and each half a quarter. Noise multiplies the layers by K, and needs [repeats].
    The formula for n, and the use of one field for all the levels, are our choice. *)
Fixpoint theorem3_design F K repeats (threshold : nat -> nat) d i N e :=
  if i isn't j.+1 then Base (individual_testing N repeats) (threshold repeats) else
  let n := K * (up_log 2 (d ^ 2 ^ i) + e + 1) in
  Above (theorem3_design F K repeats threshold d j (d ^ 2 ^ j) (e + 2))
        (kautz_singleton F (dimension (q F) (d ^ 2 ^ i)) (default_points n) N) (threshold n).

(** Theorem 3 without noise, for d >= 2, N = d^(2^i), and a field of at least 4d elements and enough
    points. The error is at most 2^-e, the tests are bounded as below, and on any outcome
    Algorithm 1 tries at most (d + d^2) log_d N columns, since 2^i = log_d N. *)
Definition theorem3 := forall F d i e, let N := d ^ 2 ^ i in
  2 <= d -> 4 * d <= q F -> up_log 2 N + e + 2 * i <= q F ->
  let design := theorem3_design F 1 1 id d i N e in
  [/\ (recursive_error design d 0 <= (1 / 2) ^ e)%R,
      tests (recursive_matrix design) <= 2 ^ i * (d + q F * (i * (up_log 2 d + 2) + e))
    & forall Y, (recursive_decode design d Y).2 <= 2 ^ i * (d + d ^ 2)].

(** Theorem 3 for any N > d >= 2 and any noise 0 <= p < 1/2. Let i be the least with N <= d^(2^i),
    let K >= 1 / (1/2 - p)^2, and let the field have at least 10d elements and enough points. With
    the threshold of Appendix B, the error is again at most 2^-e and the bound on the columns tried
    is the same. The bound on the tests gains the factors [repeats] and K. *)
Definition theorem3_with_noise_and_padding := forall F (K : nat) p d i N e,
  2 <= d -> 0 < i -> d ^ 2 ^ i.-1 < N <= d ^ 2 ^ i -> (0 <= p < 1 / 2)%R ->
  (1 / (1 / 2 - p) ^ 2 <= K)%R -> 10 * d <= q F -> K * (up_log 2 (d ^ 2 ^ i) + e + 2 * i) <= q F ->
  let repeats := K * (up_log 2 d + e + 2 * i) in
  let design := theorem3_design F K repeats (fun w => noisy_threshold w p (paper_tau p)) d i N e in
  [/\ (recursive_error design d p <= (1 / 2) ^ e)%R,
      tests (recursive_matrix design)
      <= 2 ^ i * (repeats * d + K * q F * (i * (up_log 2 d + 2) + e))
    & forall Y, (recursive_decode design d Y).2 <= 2 ^ i * (d + d ^ 2)].

(** The order of Theorem 3, without noise and with our constants. For d >= 2 and N = d^(2^i),
    whenever d >= (log2 N + e) / 2, the design has an error of at most 2^-e and
    t <= 8 d log2 N (4i + e + 1) tests. As i = log2 log_d N, that is O(d log N log log_d N) for a
    fixed e. *)
Definition theorem3_order := forall F (d i e : nat), let N := d ^ 2 ^ i in
  2 <= d -> 4 * d <= q F <= 8 * d -> ((log2 N + e) / 2 <= d)%R ->
  let design := theorem3_design F 1 1 id d i N e in
  (recursive_error design d 0 <= (1 / 2) ^ e /\
   tests (recursive_matrix design) <= 8 * d * log2 N * (4 * i + e + 1))%R.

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
  let ways Lambda := count (fun S => roots_of_h S == Lambda) (subsets (nonzero F k) d) in
  A \in subsets (iota 0 (q F)) l -> B \in subsets (iota 0 (q F)) l -> ways A = ways B.

(** * The closed form (ours; extensions/closed_form.py) *)

(** A code is evenly spread if its points are all finite, or it has all q^k columns. Each layer
    then shares the columns among its q tests as evenly as it can. At infinity, fewer columns would
    crowd into the first tests. *)
Definition is_evenly_spread F k points N :=
  is_code F k points N /\ (INFINITY \in points -> N = q F ^ k).

Local Open Scope R_scope.

(** Any s tests of a non-defective item all hold a defective with chance at most rho^s. At N = d
    this may divide by 0, but the bounds then multiply that term by N - d = 0. *)
Definition rho (N d q : nat) : R := if q %| N then d / q else d * (N - 1) / (q * (N - d)).

(** Chernoff's bound on the probability of at least [least] successes in n trials. At rest = 0 the
    last factor divides by 0, but its exponent is 0, so it is 1, as it should be. *)
Definition chernoff (n : nat) chance (least : nat) : R :=
  let rest := (n - least)%N in
  if (n < least)%N then 0 else if Rle_dec least (n * chance) then 1
  else (n * chance / least) ^ least * (n * (1 - chance) / rest) ^ rest.

(** The union bound: each of N - d other items may reach the threshold, and each of d defectives may
    suffer enough flips to miss it. *)
Definition closed_form_bound (N d q n : nat) p threshold : R :=
  (N - d) * chernoff n (p + (1 - 2 * p) * rho N d q) threshold
  + d * chernoff n p (n + 1 - threshold).

(** Without noise, P_e <= (N - d) rho^n: for any N at finite points, and otherwise for N = q^k. *)
Definition closed_form := forall F k points (N d : nat),
  is_evenly_spread F k points N -> (d <= N)%N ->
  cover_error (kautz_singleton F k points N) d <= (N - d) * rho N d (q F) ^ size points.

(** With noise, for the same designs and any threshold, P_e is at most [closed_form_bound]. *)
Definition closed_form_with_noise := forall F k points N d p threshold,
  is_evenly_spread F k points N -> (d <= N)%N -> 0 <= p < 1 / 2 ->
  let M := kautz_singleton F k points N in
  error_probability M d p (threshold_decode M threshold (all_items M))
  <= closed_form_bound N d (q F) (size points) p threshold.

(** * The exact formula (ours; analysis/counts.py, with the letters of docs/analysis.md) *)

(** How many nonzero polynomials of degree below k have no root among j given points. *)
Definition rootless (q k j : nat) : int :=
  (\sum_(0 <= s < j.+1) (-1) ^+ s * Posz ('C(j, s) * (q ^ (k - s) - 1)))%F.

(** Of N = a q^(k-1) items, how many others hold none of j given tests of a given item. Nothing is
    rounded: [rootless] is a count, so [absz] leaves it as it is, and the division is exact. *)
Definition strangers q k a j : nat :=
  (((q - a) * absz (rootless q k.-1 j) + (a - 1) * absz (rootless q k j)) %/ (q - 1))%N.

(** The chance that exactly s of a non-defective item's n tests are positive. *)
Definition positive_tests (q k a d n : nat) p (s : nat) : R :=
  let w j := 'C(strangers q k a j, d) / 'C(a * q ^ k.-1 - 1, d) in
  let v j := \sum_(i <- iota 0 j.+1) 'C(j, i) * p ^ (j - i) * (1 - 2 * p) ^ i * w i in
  'C(n, s) * \sum_(i <- iota 0 s.+1) (-1) ^ i * 'C(s, i) * v (n - s + i)%N.
Definition expected_false_positives M d p threshold :=
  expectation M d p (fun S Y => count [predC S] (threshold_decode M threshold (all_items M) Y)).

(** For N = a q^(k-1), the formula gives the expected number of false positives exactly. *)
Definition exact_false_positives := forall F k points a (d : nat) p threshold,
  let N := (a * q F ^ k.-1)%N in let n := size points in
  is_evenly_spread F k points N -> (d < N)%N ->
  expected_false_positives (kautz_singleton F k points N) d p threshold
  = (N - d) * \sum_(s <- iota threshold (n + 1 - threshold)) positive_tests (q F) k a d n p s.

(** Pr(H >= d): of m items drawn from N' - 1, at least d are among the N - 1 real ones. *)
Definition enough_real (N N' m d : nat) : R :=
  \sum_(h <- iota d (m + 1 - d)) 'C(N - 1, h) * 'C(N' - N, m - h) / 'C(N' - 1, m).

(** For any N, pad to N' = a q^(k-1) items and draw m defectives there. The expected false
    positives, times Pr(H >= d), are at most N - d times the chance of one in that design. This has
    content only for d <= m < N'. Otherwise [enough_real] is 0: an empty sum, or divided by 0. *)
Definition padded_bound := forall F k points a (N d m : nat) p threshold,
  let N' := (a * q F ^ k.-1)%N in let n := size points in
  is_evenly_spread F k points N' -> (d < N <= N')%N -> 0 <= p < 1 / 2 ->
  expected_false_positives (kautz_singleton F k points N) d p threshold * enough_real N N' m d
  <= (N - d) * \sum_(s <- iota threshold (n + 1 - threshold)) positive_tests (q F) k a m n p s.

Local Close Scope R_scope.

(** * The prefix design (ours; extensions/prefix.py) *)

(** An item has K digits in base q. A level tests the number that its k highest digits spell, in
    n layers, and keeps that prefix if enough of those tests are positive. The last k is K. *)
Record prefix_level := PrefixLevel { k_of : nat; n_of : nat; threshold_of : nat }.
Definition last_k levels := last 0 (map k_of levels).
Definition prefix i q K k := i %/ q ^ (K - k).
Definition level_matrix F N K level := let k := k_of level in
  kautz_singleton F k (default_points (n_of level)) (prefix (N - 1) (q F) K k + 1).

(** The levels are stacked in order. In each, an item has the column of its prefix. *)
Definition prefix_tests F N K level := let M := level_matrix F N K level in
  Matrix (tests M) N (fun i => column M (prefix i (q F) K (k_of level))).
Definition prefix_matrix F N levels :=
  foldr stack (Matrix 0 N (fun=> [::])) (map (prefix_tests F N (last_k levels)) levels).

(** The decoder extends each [kept] prefix of [length] digits in every way, and goes on with those
    that the next level declares. It gives up rather than extend more than d. Like Algorithm 1, it
    returns its estimate or [None], and how many columns it tried. At first it has kept only the
    empty prefix, which is 0. *)
Fixpoint extend F N K levels d kept length (Y : pred nat) : option (seq nat) * nat :=
  if levels isn't level :: later then (Some kept, 0) else
  if d < size kept then (None, 0) else
  let M := level_matrix F N K level in let ways := q F ^ (k_of level - length) in
  let extended := [seq parent * ways + added | parent <- kept, added <- iota 0 ways] in
  let candidates := [seq c <- extended | c < items M] in
  let declared := threshold_decode M (threshold_of level) candidates Y in
  let (found, tried) := extend F N K later d declared (k_of level) (fun test => Y (tests M + test))
  in (found, size candidates + tried).
Definition prefix_decode F N levels d Y := extend F N (last_k levels) levels d [:: 0] 0 Y.

(** P_e without noise. To give up is an error. *)
Definition prefix_error F N levels d := expectation (prefix_matrix F N levels) d 0
  (fun S Y => (prefix_decode F N levels d Y).1 != Some S).

(** The first level tries q^k prefixes. A later one that adds b digits tries d (q^b - 1) wrong ones,
    each of which may share b - 1 tests with the defective that it comes from. *)
Definition prefix_bound (N d q : nat) first later : R :=
  (q ^ k_of first * rho N d q ^ n_of first +
   \sum_(pair <- zip (first :: later) later) let b := (k_of pair.2 - k_of pair.1)%N in
     d * (q ^ b - 1) * rho N d q ^ (n_of pair.2 - (b - 1))%N)%R.

(** For N = q^K and no noise, P_e is at most [prefix_bound], in which rho = d / q. The lengths k
    must be positive and increase, and each level has n <= q layers and the threshold n. At d = 0
    the decoder gives up at once, since the empty prefix is already one too many. *)
Definition prefix_closed_form := forall F first later d,
  let levels := first :: later in let N := q F ^ last_k levels in
  sorted ltn (0 :: map k_of levels) ->
  all (fun level => (n_of level <= q F) && (threshold_of level == n_of level)) levels ->
  0 < d <= N -> (prefix_error F N levels d <= prefix_bound N d (q F) first later)%R.

(** The order of the prefix design, for N = q^K and no noise. Take any field of 2d to 4d elements,
    add one digit at each level, and give each level n = log2 (K d q / epsilon) layers, rounded up.
    Suppose that K / epsilon <= d^c, and that the field has (c + 2) log2 q points, as it has for
    every large d. Then n <= q, P_e <= epsilon, and t <= 4 (c + 2) d log2 N. On any outcome, the
    columns that the decoder tries have at most 4 (c + 2) d^2 log2 N tests in all to look up. *)
Definition prefix_order := forall F (K d c : nat) epsilon,
  let N := q F ^ K in let n := ceil (log2 (K * d * q F / epsilon)) in
  let levels := [seq PrefixLevel k n n | k <- iota 1 K] in
  0 < K -> 2 * d <= q F <= 4 * d -> (0 < epsilon <= 1)%R ->
  (K / epsilon <= d ^ c)%R -> ((c + 2) * log2 (q F) <= q F)%R ->
  [/\ n <= q F, (prefix_error F N levels d <= epsilon)%R,
      (tests (prefix_matrix F N levels) <= 4 * (c + 2) * d * log2 N)%R
    & forall Y, ((prefix_decode F N levels d Y).2 * n <= 4 * (c + 2) * d ^ 2 * log2 N)%R].
