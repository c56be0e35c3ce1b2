(** Every statement holds. `make proofs` fails if one is missing here. *)

From KS Require Statements ModelOnly Exact Padding RecursionCost PrefixOrder.
From KS Require Import Galois Moduli Headlines RootCounts RecursiveDesign Prefix.
From KS Require Import ProvedBound BothSides.

(** * Of the generated functions *)

Theorem fields_exist : Statements.fields_exist. Proof. exact fields_exist_holds. Qed.
Theorem field_laws : Statements.field_laws. Proof. exact field_laws_holds. Qed.
Theorem shape : Statements.shape. Proof. exact shape_holds. Qed.
Theorem distance : Statements.distance. Proof. exact distance_holds. Qed.
Theorem exact_disjunctness : Statements.exact_disjunctness.
Proof. exact exact_disjunctness_holds. Qed.
Theorem cover_decoder_is_correct : Statements.cover_decoder_is_correct.
Proof. exact cover_decoder_is_correct_holds. Qed.
Theorem almost_disjunctness : Statements.almost_disjunctness.
Proof. exact almost_disjunctness_holds. Qed.
Theorem hartman_raz : Statements.hartman_raz. Proof. exact hartman_raz_holds. Qed.
Theorem root_set_uniformity : Statements.root_set_uniformity.
Proof. exact root_set_uniformity_holds. Qed.
Theorem theorem1 : Statements.theorem1. Proof. exact theorem1_holds. Qed.
Theorem theorem2 : Statements.theorem2. Proof. exact theorem2_holds. Qed.
Theorem order_optimal : Statements.order_optimal. Proof. exact order_optimal_holds. Qed.
Theorem order_optimal_with_noise : Statements.order_optimal_with_noise.
Proof. exact order_optimal_with_noise_holds. Qed.
Theorem closed_form : Statements.closed_form. Proof. exact closed_form_holds. Qed.
Theorem closed_form_with_noise : Statements.closed_form_with_noise.
Proof. exact closed_form_with_noise_holds. Qed.
Theorem proved_bound : Statements.proved_bound. Proof. exact proved_bound_holds. Qed.
Theorem sharper_closed_form : Statements.sharper_closed_form.
Proof. exact sharper_closed_form_holds. Qed.
Theorem sharp_constant : Statements.sharp_constant. Proof. exact sharp_constant_holds. Qed.
Theorem lower_bound : Statements.lower_bound. Proof. exact lower_bound_holds. Qed.
Theorem order_from_both_sides : Statements.order_from_both_sides.
Proof. exact order_from_both_sides_holds. Qed.
Theorem theorem3 : Statements.theorem3. Proof. exact theorem3_holds. Qed.
Theorem theorem3_with_noise_and_padding : Statements.theorem3_with_noise_and_padding.
Proof. exact theorem3_with_noise_and_padding_holds. Qed.
Theorem theorem3_order : Statements.theorem3_order. Proof. exact theorem3_order_holds. Qed.
Theorem prefix_closed_form : Statements.prefix_closed_form.
Proof. exact prefix_closed_form_holds. Qed.
Theorem prefix_order : Statements.prefix_order. Proof. exact prefix_order_holds. Qed.

(** * Of the model alone *)

Theorem exact_false_positives : ModelOnly.exact_false_positives.
Proof. exact Exact.exact_false_positives_holds. Qed.
Theorem padded_bound : ModelOnly.padded_bound. Proof. exact Padding.padded_bound_holds. Qed.
Theorem algorithm1_work : ModelOnly.algorithm1_work.
Proof. exact RecursionCost.theorem3_columns_tried. Qed.
Theorem prefix_work : ModelOnly.prefix_work. Proof. exact PrefixOrder.prefix_order_holds. Qed.
