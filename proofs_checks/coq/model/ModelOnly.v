(** What is proved of the model alone. To trust these, read their definitions in Model.v, which
    driver/comparison.py compares with the Python on samples. *)

From mathcomp Require Import all_ssreflect.
From KS Require Import Model.

(** The exact formula and the padded bound, which analysis/ computes. It is not translated. *)
Definition exact_false_positives := Model.exact_false_positives.
Definition padded_bound := Model.padded_bound.

(** A generated function has a value, but no running time. The model's decoders count the columns
    that they try. On any outcome, Algorithm 1 tries at most (d + d^2) log_d N. *)
Definition algorithm1_work := forall F K repeats threshold d i N e Y, N <= d ^ 2 ^ i ->
  (recursive_decode (theorem3_design F K repeats threshold d i N e) d Y).2 <= 2 ^ i * (d + d ^ 2).

(** The last clause of the model's [prefix_order] bounds the same count for the prefix decoder. *)
Definition prefix_work := Model.prefix_order.
