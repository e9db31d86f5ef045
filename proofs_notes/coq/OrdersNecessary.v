(** Every extension has suitable orders.

    The vertical order is that by height. LeftToRight.v ranks the parts, with a vertex as a curve of no length.
    Two parts that span a height are at different points there, unless they share an end, and then their ranks
    follow those points. Each rule is a case of this. *)
From Coq Require Import QArith Reals Lra Lia List Bool Classical.
From Upe Require Import Problem SuitableOrders Parts.
From Upe Require LeftToRight.
Import ListNotations.
Local Open Scope R_scope.

Section Extension.
  Variables (I : instance) (D : drawing).
  Hypothesis Ext : extension I D.

  Notation spot := (place D).

  Let Ends c e (Edge : edge_of I c = Some e) : is_vertex I (tail e) /\ is_vertex I (head e).
  Proof. apply part_edge, proj1, (edges_rise _ _ Ext) in Edge. tauto. Qed.

  Let Rise c e (Edge : edge_of I c = Some e) : snd (spot (tail e)) < snd (spot (head e)).
  Proof. apply part_edge, proj1, (edges_rise _ _ Ext) in Edge. tauto. Qed.

  Lemma track_at_end v c : is_end I v c = true -> track I D c (y D v) = x D v.
  Proof.
    rewrite is_end_iff. unfold track, lower_end, upper_end. destruct (edge_of I c) eqn:Edge; [| now intros [-> | ->]].
    apply part_edge, proj1, (edges_join _ _ Ext) in Edge. intros [-> | ->]; tauto.
  Qed.

  Lemma track_owner c h : is_part I c -> spans I spot c h -> track I D (owner I spot c h) h = track I D c h.
  Proof.
    intros C [(v & End & ->) | [? _]]%at_end_or_inside; [| now rewrite owner_occupying].
    rewrite owner_at_end by easy. simpl. rewrite !track_at_end; try easy.
    apply end_of_vertex; [now apply (end_is_vertex I Ends v c) | easy].
  Qed.

  (** No point of the drawing belongs to two parts. *)
  Lemma one_occupant c d h : is_part I c -> is_part I d -> occupies I spot c h -> occupies I spot d h ->
    track I D c h = track I D d h -> c = d.
  Proof.
    intros C D'. unfold occupies, track.
    destruct (edge_of I c) as [e |] eqn:E, (edge_of I d) as [f |] eqn:F; simpl; intros InC InD Same.
    - apply part_edge in E as [E ?], F as [F ?]. apply NNPP. intro.
      apply (no_crossing _ _ Ext _ _ _ _ h E F); easy || lia.
    - subst h. now destruct (no_vertex_on_an_edge _ _ Ext _ _ d (proj1 (part_edge _ _ _ E))); auto using part_vertex.
    - subst h. now destruct (no_vertex_on_an_edge _ _ Ext _ _ c (proj1 (part_edge _ _ _ F))); auto using part_vertex.
    - apply (vertices_apart _ _ Ext); auto using part_vertex. unfold place. congruence.
  Qed.

  Lemma tracks_apart c d h : is_part I c -> is_part I d -> spans I spot c h -> spans I spot d h ->
    track I D c h = track I D d h -> c = d \/ share_end I spot c d h.
  Proof.
    intros ? ? ? ? ?. apply same_owner; auto.
    apply (one_occupant _ _ h); try now apply owner_occupies. now rewrite !track_owner.
  Qed.

  (** A fixed part is drawn along the polyline through its corners. *)
  Lemma fixed_course c : is_part I c -> is_fixed I c = true ->
    rising (spot (lower_end I c)) (later_corners I spot real c) /\
    forall h, spans I spot c h -> track I D c h = course I spot c h.
  Proof.
    intro C. unfold is_fixed, is_drawn_edge, track. destruct (edge_of I c) as [e |] eqn:Edge.
    - destruct (bends e) as [ps |] eqn:Bends; [intros _ | easy].
      apply (follows_course I _ _ c e ps Edge Bends), (drawn_edges_stay _ _ Ext); [now apply part_edge | easy].
    - unfold course, later_corners, lower_end. now rewrite Edge.
  Qed.

  Lemma extension_well_formed : well_formed I.
  Proof.
    split; [exact Ends |]. intros c d e E F Straight. pose (h := (y D (tail e) + y D (head e)) / 2).
    assert (Middle : forall g, edge_of I g = Some e ->
      occupies I spot g h /\ track I D g h = across (spot (tail e)) [spot (head e)] h).
    { intros g G. assert (occupies I spot g h).
      { unfold occupies, h. rewrite G. apply Rise in G. simpl in *. lra. }
      destruct (fixed_course g) as [_ ->]; eauto using edge_is_part, occupies_spans;
        unfold is_fixed, is_drawn_edge, course, later_corners, lower_end; now rewrite G, Straight. }
    destruct (Middle c E), (Middle d F). apply (one_occupant c d h); eauto using edge_is_part. congruence.
  Qed.

  (** The horizontal order. *)
  Lemma parts_ranked : exists rank, forall c d h, is_part I c -> is_part I d ->
    spans I spot c h -> spans I spot d h -> track I D c h < track I D d h -> by_rank rank c d.
  Proof.
    destruct (LeftToRight.left_to_right (fun c => y D (lower_end I c)) (fun c => y D (upper_end I c)) (track I D))
      with (l := seq 0 (part_count I)) as [rank Rank].
    - intro c. unfold track. destruct (edge_of I c) eqn:Edge; [| now apply continuity_const].
      now apply part_edge, proj1, (edges_join _ _ Ext) in Edge.
    - intros c d h Other. unfold lower_end, upper_end.
      destruct (edge_of I c) eqn:E; [| lra]. destruct (edge_of I d) eqn:F; [| lra].
      intros ? ? ?. apply Other, (one_occupant c d h); eauto using edge_is_part; unfold occupies; now rewrite ?E, ?F.
    - exists rank. intros c d h ? ? ? ? ?. left. apply Rank; try now apply in_parts. now exists h.
  Qed.

  (** The orders of the extension obey all the rules. *)
  Theorem orders_necessary :
    keeps_drawn I spot /\ exists before, horizontal_order before /\ suitable I spot (by_height spot) before.
  Proof.
    split; [intros v p ?%drawn_at_iff; now apply (drawn_vertices_stay _ _ Ext) |].
    destruct parts_ranked as [rank Ranked]. exists (by_rank rank). split; [apply by_rank_horizontal |].
    assert (Rises : fixed_parts_rise I spot) by (intros c ? ?; now apply fixed_course).
    split; [exact extension_well_formed | split | exact Rises |].
    - intros c e ?%Rise. unfold by_height. lra.
    - intros c v g C G End Other Over Under. assert (Spans : spans I spot g (y D v)) by easy.
      pose proof (end_is_vertex I Ends v c C End) as V. pose proof (vertex_is_part I v V).
      assert (Own : is_end I v v = true) by now apply end_of_vertex.
      pose proof (end_spanned I spot Rise v c End). pose proof (end_spanned I spot Rise v v Own).
      destruct (Rtotal_order (x D v) (track I D g (y D v))) as [| [On |]]; [left | | right].
      1, 3: split; apply (Ranked _ _ (y D v)); try easy;
        now rewrite ?(track_at_end v c), ?(track_at_end v v).
      rewrite <- (track_at_end v v Own) in On.
      apply tracks_apart in On as [| (u & ->%end_of_vertex & ? & _)]; easy || congruence.
    - intros c d p C D' FixedC FixedD Other Corner Spans Unshared.
      destruct (corner_on_course I spot c p Rises C FixedC Corner) as [? <-].
      rewrite <- (proj2 (fixed_course c C FixedC)), <- (proj2 (fixed_course d D' FixedD)) by easy.
      destruct (Rtotal_order (track I D c (snd p)) (track I D d (snd p))) as [| [On |]]; eauto 6.
      apply tracks_apart in On; tauto.
  Qed.
End Extension.
