(** What is proved. Theorems.v has a theorem for each [Prop] here, and Examples.v an instance.
    [py_f] is the translation of the Python function f, so P_e means what spec/model.py says.
    Counts are natural numbers, and [ints] makes a list of them a sequence or a set of Python's.
    %N marks a formula on natural numbers, where subtraction stops at 0; %R one on the reals; and
    %F one in a field. Coq silently takes a natural number to an int, and any number to a real. *)

From Coq Require Import ZArith QArith Reals.
From mathcomp Require Import all_ssreflect ssralg poly polydiv zmodp ssrZ.
From KS Require Import Python Spec.
Set Implicit Arguments. Unset Strict Implicit. Unset Printing Implicit Defensive.
Delimit Scope nat_scope with N. Delimit Scope R_scope with R. Delimit Scope ring_scope with F.
Close Scope Q_scope.
Local Coercion INR : nat >-> R. Local Coercion Z.of_nat : nat >-> Z.
Local Coercion IZR : Z >-> R. Local Coercion Q2R : Q >-> R.
Notation ints := (map Z.of_nat).
Definition log2 (x : R) : R := (ln x / ln 2)%R.

(** The call raises nothing, and its result has the property P, or is within the bound. *)
Definition returns A (call : option A) (P : A -> Prop) := exists2 v, call = Some v & P v.
Definition at_most (call : option Q) (bound : R) := returns call (fun x => x <= bound)%R.

(** * The field and the construction (Section II-B) *)

(** F is `Field(p, modulus)`, for a prime p and a monic irreducible modulus, and has order q. *)
Definition is_modulus p (modulus : seq nat) := [/\ prime p, last 0 modulus = 1
  & irreducible_poly (Poly [seq (c%:R : 'F_p)%F | c <- modulus])].
Definition is_field F q := exists p modulus,
  [/\ is_modulus p modulus, py_Field p (ints modulus) = Some F & q = p ^ (size modulus).-1].

(** Every such modulus is accepted, and one exists for every prime power. `Field(p)` has order p. *)
Definition fields_exist := forall p : nat, prime p ->
  [/\ forall modulus, is_modulus p modulus -> py_Field p (ints modulus) <> None,
      forall m, 0 < m -> exists F, is_field F (p ^ m)
    & returns (py_Field p default_Field_modulus) (fun F => is_field F p)].

(** The numbers below `F.q` label the elements of a field, in which `F.add(a, b)` is the sum,
    `F.multiply(a, b)` the product, and `evaluate(F, m, x)` the value of a polynomial. *)
Definition field_laws := forall F (q : nat), is_field F q ->
  exists (L : fieldType) (label : L -> Z), [/\ py_Field_q F = Some (q : Z),
    [/\ injective label, forall a, a \in range q <-> exists x, label x = a,
        label 0%F = Z0 & label 1%F = Zpos 1],
    forall x y, py_Field_add F (label x) (label y) = Some (label (x + y)%F),
    forall x y, py_Field_multiply F (label x) (label y) = Some (label (x * y)%F)
  & forall m x, m != [::] -> py_evaluate F (map label m) (label x) = Some (label (Poly m).[x]%F)].

(** `kautz_singleton(F, k, points, N)`, where the point [None] is INFINITY. [is_code] has the
    conditions of Definition 1, and asks for a codeword for each item. *)
Definition design F (k : nat) points (N : nat) :=
  py_kautz_singleton F k (map (omap Z.of_nat) points) N.
Definition is_code F q k (points : seq (option nat)) N := [/\ is_field F q, uniq points,
  all (fun x => x < q) (pmap id points), 0 < k <= size points & 0 < N <= q ^ k].

(** M has N items and at most t tests, and `M.column(i)` is a set of those tests for each item. *)
Definition has_size M (N : nat) (t : R) := [/\ py_Matrix_N M = N, (0 <= py_Matrix_t M <= t)%R &
  forall i : nat, i < N -> returns (py_Matrix_column M i) (set_le^~ (range (py_Matrix_t M)))].

(** The design has N items and n q tests, and `len(M.column(i))` is n. *)
Definition shape := forall F q k points N, is_code F q k points N -> let n := size points in
  returns (design F k points N) (fun M => has_size M N (n * q)%N /\
    forall i : nat, i < N -> omap set_len (py_Matrix_column M i) = Some (n : Z)).

(** `len(M.column(i) & M.column(j)) < k`: two columns share fewer than k tests. *)
Definition distance := forall F q k points N (i j : nat), is_code F q k points N ->
  i < N -> j < N -> i != j ->
  returns (do M <- design F k points N; do a <- py_Matrix_column M i; do b <- py_Matrix_column M j;
           Some (set_len (set_and a b))) (fun shared => shared < k)%R.

(** `is_disjunct(M, d)` is true if d (k - 1) < n, and with all q^k columns, only then. *)
Definition exact_disjunctness := forall F q k points N (d : nat), is_code F q k points N ->
  returns (do M <- design F k points N; py_is_disjunct M d) (fun disjunct =>
    let long := d * (k - 1) < size points in (long -> disjunct) /\ (N = q ^ k -> disjunct -> long)).

(** * The decoders and their errors (Section II-A and Appendix B) *)

(** `error_probability(M, d, p, lambda Y: decode(Y, range(M.N)))`, for three decoders. The
    [object] that it wants is [Some] set, or [None] for any other answer, such as `GaveUp`. *)
Definition scan_error M (d : nat) p decode :=
  py_error_probability M d p (fun Y => omap Some (decode Y (range (py_Matrix_N M)))).
Definition cover_error M d := scan_error M d 0%Q (py_cover_decode M).
Definition threshold_error M d p (threshold : nat) :=
  scan_error M d p (fun Y => py_threshold_decode M Y threshold).
Definition noisy_error M d p :=
  do tau <- py_paper_tau p; scan_error M d p (fun Y => py_noisy_decode M Y p tau).

(** In any matrix, `cover_decode(M, measure(M, S), range(N))` is S and the columns that S covers. So
    it is S for every set of at most d items exactly if `is_disjunct(M, d)`. *)
Definition cover_decoder_is_correct := forall M (N d : nat) t, has_size M N t ->
  let decoded S := do Y <- py_measure M (ints S) default_measure_v; py_cover_decode M Y (range N) in
  (forall S, subseq S (iota 0 N) -> returns (decoded S) (fun found => forall i, i \in found <->
     i \in range N /\ (i \in ints S \/ py_covers M (ints S) i = Some true))) /\
  returns (py_is_disjunct M d) (fun disjunct => disjunct <->
    forall S, subseq S (iota 0 N) -> size S <= d -> returns (decoded S) (set_eq^~ (ints S))).

(** `is_almost_disjunct(M, d, epsilon)` says whether the cover decoder has P_e <= epsilon. *)
Definition almost_disjunctness := forall M (N d : nat) t epsilon, has_size M N t -> d <= N ->
  returns (py_is_almost_disjunct M d epsilon) (fun it => it <-> at_most (cover_error M d) epsilon).

(** * Roots (Appendix A) *)

(** Lemma 1: `polynomials_with_roots(F, k, r) <= hartman_raz_bound(q, k, r)`, which is q^k / r!. *)
Definition hartman_raz := forall F (q k r : nat), is_field F q -> 0 < k ->
  returns (py_polynomials_with_roots F k r) (fun count =>
  returns (py_hartman_raz_bound q k r) (fun bound => count <= bound /\ bound = q ^ k / r`! :> R)%R).

(** Claim 1: `sets_with_root_set(F, k, d, A)` is the same for all sets A of one size. *)
Definition root_set_uniformity := forall F (q k d : nat) A B, is_field F q -> 0 < k ->
  subseq A (iota 0 q) -> subseq B (iota 0 q) -> size A = size B ->
  returns (py_sets_with_root_set F k d (ints A)) (fun ways =>
    py_sets_with_root_set F k d (ints B) = Some ways).

(** * Theorems 1 and 2 (Section III), and the closed form, which is ours *)

Local Open Scope R_scope.

(** The bounds of Appendices A and B, which their untranslated namesakes in Python round up. *)
Definition theorem1_bound (N d k n : nat) := N * (exp (- (d / (16 * k))) + (1 / 2) ^ n).
Definition theorem2_bound (N d k n : nat) (p : R) := N * (exp (- (d / (16 * k)))
  + Rpower (exp 1 / 3) (n / 4) + 2 * exp (- (9 / 8 * (1 / 2 - p) ^ 2 * n))).

(** Theorem 1. For N = q^k and q >= 4d, the cover decoder's P_e is within the paper's bound, and at
    the paper's n it is at most N^-delta. We need neither n <= 2d nor d = Omega(log^2 N). *)
Definition theorem1 := forall F q k points d delta, let N := (q ^ k)%N in let n := size points in
  is_code F q k points N -> (4 * d <= q)%N ->
  returns (do M <- design F k points N; cover_error M d) (fun P_e =>
    P_e <= theorem1_bound N d k n /\ ((1 + delta) * log2 N <= n -> P_e <= Rpower N (- delta))).

(** Theorem 2. The same with noise, for `noisy_decode` at `paper_tau(p)`. We need no q >= 24d. *)
Definition theorem2 := forall F q k points d (p : Q) delta,
  let N := (q ^ k)%N in let n := size points in
  is_code F q k points N -> (4 * d <= q)%N -> 0 < p < 1 / 2 -> 0 < delta ->
  returns (py_theorem2_c2 p) (fun c2 => c2 = Rmax (8 / (9 * (1 / 2 - p) ^ 2)) (4057 / 100) :> R /\
  returns (do M <- design F k points N; noisy_error M d p) (fun P_e =>
    let long := c2 * (1 + delta) * ln N <= n in
    P_e <= theorem2_bound N d k n p /\ (long -> P_e <= Rpower N (- delta)))).

(** `kautz_singleton(F, dimension(q, N), range(n), N)`, where n is x rounded up, has at most t tests
    and an error of at most N^-delta. *)
Definition scan_meets F (q N : nat) (x t delta : R) error := forall n : nat, x <= n < x + 1 ->
  returns (do k <- py_dimension q N; py_kautz_singleton F k (map Some (range n)) N) (fun M =>
    has_size M N t /\ at_most (error M) (Rpower N (- delta))).

(** The headline. For any N, any d >= (1 + delta) log2 N / 4 and every field of 4d to 8d elements,
    8 (2 + delta) d log2 N tests give P_e <= N^-delta. The matching lower bound is not stated. *)
Definition order_optimal := forall F (q N d : nat) delta, let x := (1 + delta) * log2 N in
  is_field F q -> (4 * d <= q <= 8 * d)%N -> (2 <= N)%N -> (d <= N)%N -> 0 < delta -> x <= 4 * d ->
  scan_meets F q N x (8 * (2 + delta) * d * log2 N) delta (fun M => cover_error M d).

(** With noise, let K = (1 + delta) / (1/2 - p)^2. For any d >= K log2 N / 8 and every field of 5d
    to 10d elements, 10 K d log2 N tests give P_e <= N^-delta. *)
Definition order_optimal_with_noise := forall F (q N d : nat) (p : Q) delta,
  let K := (1 + delta) / (1 / 2 - p) ^ 2 in
  is_field F q -> (5 * d <= q <= 10 * d)%N -> (2 <= N)%N -> (d <= N)%N -> 0 < p < 1 / 2 ->
  0 < delta -> K / 8 * log2 N <= d ->
  scan_meets F q N (5 / 8 * K * log2 N) (10 * K * d * log2 N) delta (fun M => noisy_error M d p).

(** Without noise, P_e <= (N - d) `rho(N, d, q)`^n, for a code with finite points or N = q^k. *)
Definition closed_form := forall F (q k : nat) points (N d : nat),
  is_code F q k points N -> (None \in points -> N = q ^ k)%N -> (d < N)%N ->
  returns (py_rho N d q) (fun rho => rho <= d * N / (q * (N - d)) /\
    at_most (do M <- design F k points N; cover_error M d) ((N - d) * rho ^ size points)).

(** With noise and any threshold, P_e <= `closed_form_bound(N, d, q, n, p, threshold)`. *)
Definition closed_form_with_noise := forall F (q k : nat) points (N d threshold : nat) (p : Q),
  is_code F q k points N -> (None \in points -> N = q ^ k)%N -> (d <= N)%N -> 0 <= p < 1 / 2 ->
  returns (py_closed_form_bound N d q (size points) p threshold) (fun bound =>
    at_most (do M <- design F k points N; threshold_error M d p threshold) bound).

(** * Sharper bounds, which are ours, and the order from both sides *)

(** P_e <= `proved_bound(N, d, q, n, p, threshold)`, for the designs of the closed form, and for
    `individual_testing(N, n)` at any q. *)
Definition proved_bound := forall (N d q n threshold : nat) (p : Q) made,
  (exists F k points, [/\ made = design F k points N, is_code F q k points N, n = size points
                        & None \in points -> N = q ^ k])%N \/ made = py_individual_testing N n ->
  (0 < q)%N -> (0 < N)%N -> (d <= N)%N -> 0 <= p <= 1 ->
  returns (py_proved_bound N d q n p threshold) (fun bound =>
    at_most (do M <- made; threshold_error M d p threshold) bound).

(** Without noise, P_e <= (N - d) (1 - (1 - theta)^d)^n, where theta is about 1 / q. *)
Definition sharper_closed_form := forall F (q k : nat) points (N d : nat) theta,
  is_code F q k points N -> (None \in points -> N = q ^ k)%N -> (0 < d < N)%N -> theta <= 1 ->
  (N - 1) / (q * (N - d)) <= theta \/ [/\ q %| N, (d <= q)%N & 1 / q <= theta] ->
  at_most (do M <- design F k points N; cover_error M d)
          ((N - d) * (1 - (1 - theta) ^ d) ^ size points).

(** Its headline. With a field just above d / ln 2 that has enough points, P_e <= N^-delta takes
    (1 + eta) d ((1 + delta) log2 N + 1) / ln 2 tests, which nears d log2 N / ln 2. *)
Definition sharp_constant := forall F (q N d : nat) delta eta, let x := (1 + delta) * log2 N in
  is_field F q -> (0 < d < N)%N -> 0 <= delta -> x <= q ->
  (d / ln 2 + 1) * N / (N - d) <= q <= (1 + eta) * d / ln 2 ->
  scan_meets F q N x ((1 + eta) * d * (x + 1) / ln 2) delta (fun M => cover_error M d).

(** `error_probability(M, d, p, lambda Y: guess([test in Y for test in range(M.t)]))`. Every decoder
    is such a function of the t results, which answers with some items or gives up. *)
Definition guess_error M (d : nat) p (guess : seq bool -> option (seq nat)) :=
  py_error_probability M d p (fun Y =>
    Some (omap ints (guess [seq test \in Y | test <- range (py_Matrix_t M)]))).

(** No matrix and decoder succeed more often than fewer than r tests flip, plus a share for each of
    the 2^t outcomes. So at any noise, t >= d log2 (N / d) + log2 (1 - P_e). *)
Definition lower_bound := forall M (N d t r : nat) (p : Q) guess,
  has_size M N t -> py_Matrix_t M = t -> (0 < d <= N)%N -> (r <= t)%N -> 0 <= p <= 1 / 2 ->
  returns (guess_error M d p guess) (fun P_e =>
    1 - P_e <= \big[Rplus/0]_(i <- iota 0 r) ('C(t, i) * p ^ i * (1 - p) ^ (t - i))
               + 2 ^ t * p ^ r * (1 - p) ^ (t - r) / 'C(N, d) /\
    (P_e < 1 -> d * log2 (N / d) + log2 (1 - P_e) <= t)).

(** Theta(d log N). Let K = 2 / (1/2 - p)^2, and K log2 N / 8 <= d <= N^alpha with alpha < 1. Then a
    Kautz-Singleton design has P_e <= 1 / N with 10 K d log2 N tests, and no matrix has even
    P_e <= 1/2 with fewer than (1 - alpha) d log2 N - 1. *)
Definition order_from_both_sides := forall (N d : nat) (p : Q) alpha,
  let K := 2 / (1 / 2 - p) ^ 2 in
  let meets M t P_e := has_size M N t /\ exists guess, at_most (guess_error M d p guess) P_e in
  (2 <= N)%N -> 0 <= p < 1 / 2 -> alpha < 1 -> K / 8 * log2 N <= d <= Rpower N alpha ->
  (exists F q k points, is_code F q k points N /\ returns (design F k points N) (fun M =>
     meets M (10 * K * d * log2 N) (1 / N))) /\
  (forall M t, meets M t (1 / 2) -> (1 - alpha) * d * log2 N - 1 <= t).

(** * Decoding without a scan (Section IV), and the prefix design, which is ours *)

(** `error_probability(M, d, p, decode)`, for a decoder that may give up, which is an error. *)
Definition levelled_error M (d : nat) p (decode : seq Z -> option (seq Z + type_GaveUp)) :=
  py_error_probability M d p (fun Y =>
    do found <- decode Y; Some (if found is inl items then Some items else None)).

(** `recursive_matrix(theorem3_design(F, N, d, p, Fraction(1, 2**e)))` has N items and at most t
    tests, and `recursive_decode` has P_e <= 2^-e. Nothing is said of its running time. *)
Definition recursion_meets F (N d : nat) p (e : nat) (t : R) :=
  returns (py_theorem3_design F N d p ((1 # 2) ^ e)%Q) (fun levels =>
  returns (py_recursive_matrix levels) (fun M => has_size M N t /\
    at_most (levelled_error M d p (py_recursive_decode levels d)) ((1 / 2) ^ e))).

(** Theorem 3 without noise, for d >= 2, N = d^(2^i), and a field of at least 4d elements and
    enough points. [up_log 2] is log2, rounded up. *)
Definition theorem3 := forall F q d i e, let N := (d ^ 2 ^ i)%N in
  is_field F q -> (2 <= d)%N -> (4 * d <= q)%N -> (up_log 2 N + e + 2 * i <= q)%N ->
  recursion_meets F N d 0%Q e (2 ^ i * (d + q * (i * (up_log 2 d + 2) + e)))%N.

(** Its order. For d >= (log2 N + e) / 2 and every field of 4d to 8d elements,
    t <= 8 d log2 N (4i + e + 1). As i = log2 log_d N, that is O(d log N log log_d N) at fixed e. *)
Definition theorem3_order := forall F (q d i e : nat), let N := (d ^ 2 ^ i)%N in
  is_field F q -> (2 <= d)%N -> (4 * d <= q <= 8 * d)%N -> (log2 N + e) / 2 <= d ->
  recursion_meets F N d 0%Q e (8 * d * log2 N * (4 * i + e + 1)).

(** The same order for any N > d >= 2 and any noise. Let K >= 1 / (1/2 - p)^2 be whole. For
    d >= K (log2 N + e) / 2 and every field of 10d to 20d elements, t <= 168 K d log2 N (i + e). *)
Definition theorem3_with_noise_and_padding := forall F (q K d i N e : nat) (p : Q),
  is_field F q -> (2 <= d)%N -> (d ^ 2 ^ i.-1 < N <= d ^ 2 ^ i)%N -> (10 * d <= q <= 20 * d)%N ->
  0 <= p < 1 / 2 -> 1 / (1 / 2 - p) ^ 2 <= K -> K * (log2 N + e) / 2 <= d ->
  recursion_meets F N d p e (168 * K * d * log2 N * (i + e)).

(** `[PrefixLevel(k, n, threshold=n) for k, n in sizes]`. With such levels, `prefix_matrix` has N
    items and at most t tests, and without noise `prefix_decode` has P_e <= bound. *)
Definition prefix_levels := map (fun '(k, n) => new_PrefixLevel (k : nat) (n : nat) n).
Definition prefix_meets F (N d : nat) levels t bound :=
  returns (py_prefix_matrix F N levels) (fun M => has_size M N t /\
    at_most (levelled_error M d 0%Q (py_prefix_decode F N levels d)) bound).

(** If k increases to K, each n <= q, and 0 < d <= N = q^K, P_e <= `prefix_bound(N, d, q, ...)`. *)
Definition prefix_closed_form := forall F (q d : nat) sizes,
  let N := (q ^ last 0 (unzip1 sizes))%N in let levels := prefix_levels sizes in
  is_field F q -> sizes != [::] -> sorted ltn (0%N :: unzip1 sizes) ->
  all (fun n => n <= q)%N (unzip2 sizes) -> (0 < d <= N)%N ->
  let t := (sumn (unzip2 sizes) * q)%N in
  returns (py_prefix_bound N d q levels) (fun bound => prefix_meets F N d levels t bound).

(** Its order, for every field of 2d to 4d elements, and K levels that each add a digit and have
    log2 (K d q / epsilon) layers, rounded up. If K / epsilon <= d^c and q >= (c + 2) log2 q, then
    t <= 4 (c + 2) d log2 N and P_e <= epsilon. *)
Definition prefix_order := forall F (q K d c n : nat) epsilon, let N := (q ^ K)%N in
  let x := log2 (K * d * q / epsilon) in let levels := prefix_levels [seq (k, n) | k <- iota 1 K] in
  is_field F q -> (0 < K)%N -> (2 * d <= q <= 4 * d)%N -> 0 < epsilon <= 1 -> x <= n < x + 1 ->
  K / epsilon <= d ^ c -> (c + 2) * log2 q <= q ->
  prefix_meets F N d levels (4 * (c + 2) * d * log2 N) epsilon.
