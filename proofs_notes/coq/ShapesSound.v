(** Shapes that pass [none_meet] have no point in common. *)
From Coq Require Import Reals Lra List Permutation.
From Upe Require Import MergeSort PiecesSound PolylineSound SkylineSound Shapes.

(** * Relations between all pairs of a list *)

Lemma pairs_app {A} (R : A -> A -> Prop) l m :
  ForallOrdPairs R (l ++ m) -> (forall a b, In a l -> In b m -> R a b) /\ ForallOrdPairs R m.
Proof.
  induction l as [| first l IH]; [easy |]. simpl. inversion_clear 1 as [| ? ? First Pairs].
  destruct (IH Pairs) as [Across Rest].
  split; [| easy]. rewrite Forall_forall in First. intros a b [<- |] ?; auto using in_or_app.
Qed.

Lemma pairs_permuted {A} (R : A -> A -> Prop) l m :
  (forall a b, R a b -> R b a) -> Permutation l m -> ForallOrdPairs R l -> ForallOrdPairs R m.
Proof.
  intro Symmetric. induction 1 as [| a l m Moved | a b l |]; auto.
  - inversion_clear 1. constructor; [now rewrite <- Moved | auto].
  - inversion_clear 1 as [| ? ? First Rest]. inversion_clear First. inversion_clear Rest.
    repeat constructor; auto.
Qed.

Lemma pairs_nth {A} (R : A -> A -> Prop) l : (forall a b, R a b -> R b a) -> ForallOrdPairs R l ->
  forall i j a b, i <> j -> nth_error l i = Some a -> nth_error l j = Some b -> R a b.
Proof.
  intro Symmetric. induction 1 as [| first l First _ IH]; [now intros [] |]. rewrite Forall_forall in First.
  intros [| i] [| j] a b Distinct [= At] [= Bt]; subst; [easy | eauto using nth_error_In .. |].
  apply (IH i j); auto.
Qed.

(** * Shapes *)

Definition never_meet (a b : shape) : Prop :=
  forall across h, covers (snd a) across h -> ~ covers (snd b) across h.

Lemma never_meet_symmetric a b : never_meet a b -> never_meet b a.
Proof. intros Never across h B A. exact (Never across h A B). Qed.

Lemma pieces_to_shapes (shapes : list shape) :
  ForallOrdPairs lies_left (flat_map snd shapes) -> ForallOrdPairs never_meet shapes.
Proof.
  induction shapes as [| a rest IH]; [constructor |]. intros [Across Rest]%pairs_app. constructor; [| auto].
  apply Forall_forall. intros b Later across h (p & ? & P & ?) (q & ? & Q & ?).
  assert (Left : lies_left p q) by (apply Across; [| apply in_flat_map]; eauto).
  specialize (Left h P Q). lra.
Qed.

Theorem none_meet_sound shapes : none_meet shapes = true ->
  forall i j a b, i <> j -> nth_error shapes i = Some a -> nth_error shapes j = Some b -> never_meet a b.
Proof.
  intros Sorted%run_rightward_sound%pieces_to_shapes. apply pairs_nth; [exact never_meet_symmetric |].
  revert Sorted. apply pairs_permuted; [exact never_meet_symmetric | symmetry; apply sort_permutes].
Qed.
