(** A solver that is right on every instance, and the theorem behind it: an instance extends exactly if it has
    suitable vertical and horizontal orders. SuitableOrders.v says what those are.

    [decide] takes exponential time or worse, and serves as a standard for small instances. Run it by
    [Eval vm_compute in decide given]. Kernel.v does not load this file. *)
From Coq Require Import List Bool.
From Upe Require Export Problem.
From Upe Require Import SuitableOrders OrdersNecessary OrdersSufficient.
From Upe Require Import Requirements RequirementsSound OrderSearch OrderSearchSound.

(** For any instance, the vertical order is that of some points, through which the drawn edges run. *)
Theorem extendable_iff_points : forall I, extendable I <-> has_suitable_points I.
Proof.
  split.
  - intros [D (? & before & ?)%orders_necessary]. now exists (place D), before.
  - intros (spot & before & Keeps & [Tournament Transitive] & Suitable).
    destruct (orders_sufficient I spot before Keeps Suitable Tournament) as (D & ? & _); [| now exists D].
    intros h c d e _ _ _ _ _ _. apply Transitive.
Qed.

Lemma extendable_well_formed I : extendable I -> well_formed I.
Proof. intros [D Extension]. exact (extension_well_formed I D Extension). Qed.

(** If the ends of the drawn edges are drawn, only the two orders matter. *)
Theorem extendable_iff_orders : forall I, anchored I = true -> extendable I <-> has_suitable_orders I.
Proof.
  intros I Anchored. split.
  - intro Extends. apply points_give_orders;
      [now apply extendable_well_formed | easy | now apply extendable_iff_points].
  - intro Orders. assert (well_formed I) by now destruct Orders as (? & ? & _ & _ & []).
    now apply extendable_iff_points, search_orders_sound, search_orders_complete.
Qed.

(** The search for points is far slower, and no instance file needs it. *)
Definition decide (I : instance) : bool :=
  if is_well_formed I then if anchored I then search_orders I else search_points I else false.

Theorem decide_correct : forall I, decide I = true <-> extendable I.
Proof.
  intro I. unfold decide. pose proof (is_well_formed_iff I) as Formed. destruct (is_well_formed I).
  2: { split; [easy | now intros ?%extendable_well_formed%Formed]. }
  pose proof (proj1 Formed eq_refl). destruct (anchored I) eqn:Anchored.
  - split; intro.
    + now apply extendable_iff_points, search_orders_sound.
    + now apply search_orders_complete, extendable_iff_orders.
  - now rewrite search_points_iff, extendable_iff_points.
Qed.
