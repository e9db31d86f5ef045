(** Facts about the parts of SuitableOrders.v that both directions of the theorem use.

    The main notion is the _owner_ of a part at a height that the part spans: its end at that height if it has one,
    and otherwise the part itself. The owner occupies that height, and is at the same point. *)
From Coq Require Import QArith Reals Lra Lia List Bool Classical.
From Upe Require Import Problem SuitableOrders Interpolation.
Import ListNotations.
Local Open Scope R_scope.

Lemma by_rank_horizontal rank : horizontal_order (by_rank rank).
Proof.
  unfold by_rank. split; [split |].
  - intros c d [| []] [| []]; lra || lia.
  - intros c d ?. destruct (Rtotal_order (rank c) (rank d)) as [| [|]]; auto.
    assert (c < d \/ d < c)%nat as [|] by lia; auto.
  - intros c d e [| []] [| []]; try (left; lra). right. split; [lra | lia].
Qed.

Section Parts.
  Variable I : instance.

  Lemma vertex_no_edge v : is_vertex I v -> edge_of I v = None.
  Proof. intros V%Nat.ltb_lt. unfold edge_of, vertex_count. now rewrite V. Qed.

  Lemma edge_part i e : is_edge I i e -> edge_of I (vertex_count I + i) = Some e.
  Proof.
    intros <-. unfold edge_of. destruct (Nat.ltb_spec (vertex_count I + i) (vertex_count I)); [| f_equal]; lia.
  Qed.

  Lemma part_edge c e : edge_of I c = Some e -> is_edge I (c - vertex_count I) e /\ (vertex_count I <= c)%nat.
  Proof. unfold edge_of. now destruct (Nat.ltb_spec c (vertex_count I)). Qed.

  Lemma vertex_is_part v : is_vertex I v -> is_part I v.
  Proof. unfold is_vertex, is_part, part_count, vertex_count. lia. Qed.

  Lemma edge_is_part c e : edge_of I c = Some e -> is_part I c.
  Proof.
    intros [E ?]%part_edge. assert (c - vertex_count I < length (edges I))%nat by (apply nth_error_Some; congruence).
    unfold is_part, part_count. lia.
  Qed.

  Lemma part_vertex c : is_part I c -> edge_of I c = None -> is_vertex I c.
  Proof.
    unfold is_part, part_count, edge_of. destruct (Nat.ltb_spec c (vertex_count I)); [easy |].
    intros ? ?%nth_error_None. lia.
  Qed.

  Lemma in_parts c : In c (seq 0 (part_count I)) <-> is_part I c.
  Proof. rewrite in_seq. unfold is_part. lia. Qed.

  Lemma in_vertices v : In v (seq 0 (vertex_count I)) <-> is_vertex I v.
  Proof. rewrite in_seq. unfold is_vertex, vertex_count. lia. Qed.

  Lemma is_end_iff v c : is_end I v c = true <-> v = lower_end I c \/ v = upper_end I c.
  Proof. unfold is_end. now rewrite orb_true_iff, !Nat.eqb_eq. Qed.

  Lemma lower_is_end c : is_end I (lower_end I c) c = true.
  Proof. apply is_end_iff. now left. Qed.

  Lemma upper_is_end c : is_end I (upper_end I c) c = true.
  Proof. apply is_end_iff. now right. Qed.

  Lemma vertex_ends v : is_vertex I v -> lower_end I v = v /\ upper_end I v = v.
  Proof. intros V%vertex_no_edge. unfold lower_end, upper_end. now rewrite V. Qed.

  Lemma edge_ends c e : edge_of I c = Some e -> lower_end I c = tail e /\ upper_end I c = head e.
  Proof. unfold lower_end, upper_end. now intros ->. Qed.

  Lemma end_of_vertex u v : is_vertex I v -> is_end I u v = true <-> u = v.
  Proof. rewrite is_end_iff. intros [-> ->]%vertex_ends. tauto. Qed.

  Lemma drawn_at_iff v p : drawn_at I v = Some p <-> nth_error (vertices I) v = Some (Some p).
  Proof.
    unfold drawn_at. rewrite <- nth_default_eq. unfold nth_default. destruct (nth_error _ _); split; congruence.
  Qed.

  Lemma drawn_is_fixed v p : drawn_at I v = Some p -> is_vertex I v /\ is_fixed I v = true.
  Proof.
    intro Drawn. assert (is_vertex I v) by (apply drawn_at_iff in Drawn; apply nth_error_Some; congruence).
    unfold is_fixed, is_drawn_vertex. now rewrite vertex_no_edge, Drawn.
  Qed.

  Lemma last_corner spot c : last (later_corners I spot real c) (spot (lower_end I c)) = spot (upper_end I c).
  Proof. unfold later_corners, lower_end, upper_end. destruct (edge_of I c); [apply last_last | easy]. Qed.

  Lemma end_is_corner spot v c : is_end I v c = true -> In (spot v) (corners I spot c).
  Proof.
    intros [-> | ->]%is_end_iff; [now left |]. unfold corners, later_corners, lower_end, upper_end.
    destruct (edge_of I c); auto with datatypes.
  Qed.

  Lemma corner_on_course spot c p : fixed_parts_rise I spot -> is_part I c -> is_fixed I c = true ->
    In p (corners I spot c) -> spans I spot c (snd p) /\ course I spot c (snd p) = fst p.
  Proof.
    intros Rise ? ? ?. unfold spans. rewrite <- last_corner.
    split; [apply rising_heights | apply across_corner]; auto.
  Qed.

  (** A curve follows a drawn edge exactly if the corners rise and the curve is their [course]. *)
  Lemma follows_course spot f c e ps : edge_of I c = Some e -> bends e = Some ps ->
    follows f (spot (tail e) :: map real ps ++ [spot (head e)]) <->
    rising (spot (lower_end I c)) (later_corners I spot real c) /\
    forall h, spans I spot c h -> f h = course I spot c h.
  Proof.
    intros Edge Bends. unfold spans, course. rewrite <- last_corner. unfold later_corners, lower_end.
    rewrite Edge, Bends. destruct (map real ps ++ _) eqn:Corners; [now destruct ps |].
    rewrite last_cons. apply follows_across.
  Qed.

  Hypothesis Ends : forall c e, edge_of I c = Some e -> is_vertex I (tail e) /\ is_vertex I (head e).

  Lemma end_is_vertex v c : is_part I c -> is_end I v c = true -> is_vertex I v.
  Proof.
    rewrite is_end_iff. unfold lower_end, upper_end.
    destruct (edge_of I c) eqn:Edge; intros ? [-> | ->]; auto using part_vertex; now apply (Ends c).
  Qed.

  Lemma end_is_fixed v c : is_part I c -> is_fixed I c = true -> is_end I v c = true -> is_fixed I v = true.
  Proof.
    intros C Fixed End. pose proof (end_is_vertex v c C End) as V. destruct (edge_of I c) as [e |] eqn:Edge.
    - unfold is_fixed, is_end, lower_end, upper_end in *. rewrite Edge in *. rewrite vertex_no_edge by easy.
      apply orb_true_iff. right. apply existsb_exists. exists e. rewrite Fixed, End.
      split; [eapply nth_error_In, part_edge, Edge | easy].
    - apply end_of_vertex in End as ->; auto using part_vertex.
  Qed.

  (** * Owners *)

  Variable spot : nat -> R * R.
  Hypothesis Rise : forall c e, edge_of I c = Some e -> snd (spot (tail e)) < snd (spot (head e)).

  Definition owner (c : nat) (h : R) : nat :=
    if Req_EM_T h (snd (spot (lower_end I c))) then lower_end I c
    else if Req_EM_T h (snd (spot (upper_end I c))) then upper_end I c else c.

  Lemma end_spanned v c : is_end I v c = true -> spans I spot c (snd (spot v)).
  Proof.
    rewrite is_end_iff. unfold spans, lower_end, upper_end.
    destruct (edge_of I c) eqn:Edge; [apply Rise in Edge |]; intros [-> | ->]; lra.
  Qed.

  Lemma occupies_spans c h : occupies I spot c h -> spans I spot c h.
  Proof. unfold occupies, spans, lower_end, upper_end. destruct (edge_of I c); lra. Qed.

  Lemma vertex_occupies v : is_vertex I v -> occupies I spot v (snd (spot v)).
  Proof. intro. unfold occupies. now rewrite vertex_no_edge. Qed.

  Lemma owner_at_end v c : is_end I v c = true -> owner c (snd (spot v)) = v.
  Proof.
    rewrite is_end_iff. unfold owner, lower_end, upper_end.
    destruct (edge_of I c) eqn:Edge; [apply Rise in Edge |]; intros [-> | ->];
      repeat destruct (Req_EM_T _ _); easy || lra.
  Qed.

  Lemma owner_occupying c h : occupies I spot c h -> owner c h = c.
  Proof.
    unfold occupies, owner, lower_end, upper_end. destruct (edge_of I c); repeat destruct (Req_EM_T _ _); easy || lra.
  Qed.

  Lemma at_end_or_inside c h : spans I spot c h ->
    (exists v, is_end I v c = true /\ h = snd (spot v)) \/ occupies I spot c h /\ edge_of I c <> None.
  Proof.
    intros [[Over | <-] [Under | Top]]; eauto using lower_is_end, upper_is_end. right. revert Over Under.
    unfold occupies, lower_end, upper_end. destruct (edge_of I c); [easy | lra].
  Qed.

  Lemma owner_occupies c h : is_part I c -> spans I spot c h ->
    is_part I (owner c h) /\ occupies I spot (owner c h) h.
  Proof.
    intros C [(v & End & ->) | [? _]]%at_end_or_inside; [rewrite owner_at_end | rewrite owner_occupying]; auto.
    apply end_is_vertex in End; auto using vertex_is_part, vertex_occupies.
  Qed.

  Lemma same_owner c d h : is_part I c -> is_part I d -> spans I spot c h -> spans I spot d h ->
    owner c h = owner d h -> c = d \/ share_end I spot c d h.
  Proof.
    intros C D [(u & U & Hu) | [InC EdgeC]]%at_end_or_inside [(v & V & Hv) | [InD EdgeD]]%at_end_or_inside.
    - rewrite Hu at 1. rewrite Hv at 1. rewrite !owner_at_end by easy. intros ->. right. now exists v.
    - rewrite (owner_occupying d), Hu, owner_at_end by easy. intros ->.
      destruct EdgeD. now apply vertex_no_edge, (end_is_vertex d c).
    - rewrite (owner_occupying c), Hv, owner_at_end by easy. intros <-.
      destruct EdgeC. now apply vertex_no_edge, (end_is_vertex c d).
    - rewrite !owner_occupying; auto.
  Qed.

  Lemma shared_owner c d h : share_end I spot c d h -> owner c h = owner d h.
  Proof. intros (v & ? & ? & ->). now rewrite !owner_at_end. Qed.
End Parts.
