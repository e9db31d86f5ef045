(** An accepted drawing is an extension. *)
From Coq Require Import NArith QArith Qreals Reals Lia List.
From Upe Require Import Problem Lookup Polyline PolylineSound Shapes ShapesSound Drawings.
Import ListNotations.
Local Open Scope R_scope.

Lemma match_up_nth {A B C} (f : A -> B -> option C) l : forall m results i a,
  match_up f l m = Some results -> nth_error l i = Some a ->
  exists b c, f a b = Some c /\ nth_error results i = Some c.
Proof.
  induction l as [| first l IH]; intros [| b m] results i a; simpl; try now destruct i.
  destruct (f first b) as [c |] eqn:First, (match_up f l m) as [rest |] eqn:Rest; intros [= <-].
  destruct i; simpl; [intros [= <-] |]; eauto.
Qed.

Lemma match_up_length {A B C} (f : A -> B -> option C) l : forall m results,
  match_up f l m = Some results -> length results = length l.
Proof.
  induction l as [| a l IH]; intros [| b m] results; simpl; try easy; [now intros [= <-] |].
  destruct (f a b), (match_up f l m) eqn:Rest; intros [= <-]. simpl. eauto.
Qed.

Lemma spot_of_keeps p entry s : spot_of (Some p) entry = Some s -> spot_point s = p.
Proof. destruct entry as [| ? q |]; simpl; try destruct (same_point p q); now intros [= <-]. Qed.

Lemma corners_of_keeps p q drawn entry rank corners :
  corners_of p q (Some drawn) entry = Some (rank, corners) -> corners = drawn.
Proof. destruct entry; simpl; try destruct (retraces _ _ _ _); congruence. Qed.

Section Accepted.
  Variables (I : instance) (evidence : sketch) (spots : list spot) (strokes : list stroke).
  Hypothesis Spots : match_up spot_of (vertices I) (vertex_entries evidence) = Some spots.
  Hypothesis Strokes : match_up (stroke_of (table_of spots)) (edges I) (edge_entries evidence) = Some strokes.
  Let shapes := map spot_shape spots ++ map stroke_shape strokes.
  Hypothesis Apart : none_meet shapes = true.

  (** * The drawing over the reals *)

  Definition point_of (v : nat) : point :=
    match nth_error spots v with Some s => spot_point s | None => (0, 0)%Q end.

  Definition curve_of (i : nat) : R -> R :=
    match nth_error strokes i with
    | Some s => trace (stroke_start s) (stroke_corners s) (stroke_end s)
    | None => fun _ => 0
    end.

  Definition sketched : drawing :=
    {| x v := Q2R (fst (point_of v)); y v := Q2R (snd (point_of v)); curve := curve_of |}.

  Lemma vertex_has_spot v : is_vertex I v <-> nth_error spots v <> None.
  Proof. now rewrite nth_error_Some, (match_up_length _ _ _ _ Spots). Qed.

  Lemma edge_has_stroke i e : is_edge I i e -> exists rank corners,
    nth_error strokes i = Some (Build_stroke rank (point_of (tail e)) corners (point_of (head e))) /\
    ascends (point_of (tail e)) corners (point_of (head e)) = true /\
    (is_vertex I (tail e) /\ is_vertex I (head e)) /\
    (forall drawn, bends e = Some drawn -> corners = drawn).
  Proof.
    intros (entry & s & Stroke & ->)%(match_up_nth _ _ _ _ _ _ Strokes). revert Stroke.
    unfold stroke_of, point_of. rewrite !find_table_of, !Nat2N.id. setoid_rewrite vertex_has_spot.
    destruct (nth_error spots (tail e)) as [[? p] |], (nth_error spots (head e)) as [[? q] |]; try easy.
    destruct (corners_of p q _ _) as [[rank corners] |] eqn:Corners; [| easy].
    destruct (ascends p corners q) eqn:Ascends; intros [= <-]. exists rank, corners. repeat split; try easy.
    intros drawn Drawn. rewrite Drawn in Corners. now apply corners_of_keeps in Corners.
  Qed.

  (** * Each point of the drawing lies in the shape of its vertex or edge, and so in no other *)

  Definition holds (k : nat) (across h : R) : Prop :=
    exists s, nth_error shapes k = Some s /\ covers (snd s) across h.

  Lemma held_once k l across h : holds k across h -> holds l across h -> k = l.
  Proof.
    intros (a & At & A) (b & Bt & B). destruct (Nat.eq_dec k l) as [| Distinct]; [easy |].
    destruct (none_meet_sound _ Apart k l a b Distinct At Bt across h A B).
  Qed.

  Lemma vertex_held v : is_vertex I v -> holds v (x sketched v) (y sketched v).
  Proof.
    intros Spot%vertex_has_spot. unfold holds, shapes.
    rewrite nth_error_app1 by now rewrite map_length, <- nth_error_Some.
    simpl. unfold point_of. destruct (nth_error spots v) as [s |] eqn:At; [| easy].
    exists (spot_shape s). split; [now apply map_nth_error | apply dot_covers].
  Qed.

  Lemma edge_held i e h :
    is_edge I i e -> passes sketched e h -> holds (length (vertices I) + i) (curve sketched i h) h.
  Proof.
    intros (rank & corners & At & Ascends & _)%edge_has_stroke Passes. unfold holds, shapes.
    rewrite <- (match_up_length _ _ _ _ Spots), nth_error_app2; rewrite map_length; [| lia].
    replace (length spots + i - length spots)%nat with i by lia.
    eexists. split; [apply map_nth_error, At |]. simpl. unfold curve_of. rewrite At. now apply segments_cover.
  Qed.

  Lemma sketched_extends : extension I sketched.
  Proof.
    split.
    - intros i e (rank & corners & _ & ?%ascends_ends & ? & _)%edge_has_stroke. easy.
    - intros i e (rank & corners & At & Ascends & _)%edge_has_stroke. simpl.
      unfold curve_of. rewrite At. simpl.
      auto using trace_continuous, trace_start, trace_end.
    - intros u v U%vertex_held V%vertex_held [= SameX SameY]. simpl in U. rewrite SameX, SameY in U.
      exact (held_once _ _ _ _ U V).
    - intros i e v Edge Vertex Passes%(edge_held _ _ _ Edge) On. rewrite On in Passes.
      pose proof (held_once _ _ _ _ Passes (vertex_held v Vertex)). unfold is_vertex in Vertex. lia.
    - intros i e j f h E F Distinct One%(edge_held _ _ _ E) Other%(edge_held _ _ _ F) Meet.
      rewrite Meet in One.
      pose proof (held_once _ _ _ _ One Other). lia.
    - intros v p (entry & s & <-%spot_of_keeps & At)%(match_up_nth _ _ _ _ _ _ Spots).
      unfold place. simpl. unfold point_of. now rewrite At.
    - intros i e drawn (rank & corners & At & Ascends & _ & Keeps)%edge_has_stroke <-%Keeps.
      apply (trace_follows _ _ _ _ Ascends). simpl. unfold curve_of. now rewrite At.
  Qed.
End Accepted.

Theorem check_drawing_sound I evidence : check_drawing I evidence = true -> extendable I.
Proof.
  unfold check_drawing. destruct (match_up spot_of _ _) as [spots |] eqn:Spots; [| easy].
  destruct (match_up (stroke_of _) _ _) as [strokes |] eqn:Strokes; [| easy].
  intro Apart. eexists. exact (sketched_extends I evidence spots strokes Spots Strokes Apart).
Qed.
