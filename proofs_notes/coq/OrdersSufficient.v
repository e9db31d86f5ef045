(** Suitable orders give an extension, which has its parts in those orders.

    Take the horizontal lines through the vertices, the bends and the middle of each edge. On each line, keep the
    fixed parts where they are, and put the other parts between them in the horizontal order. Then join the places
    of each edge by straight pieces. By the rule Split, two edges keep their order on every line that both span,
    unless they share an end there, so they keep it between the lines too.

    The horizontal order need only be transitive among parts that occupy a common height. *)
From Coq Require Import QArith Reals Lra Lia List Bool Classical.
From Upe Require Import Problem SuitableOrders Interpolation Parts.
From Upe Require LeftToRight.
Import ListNotations.
Local Open Scope R_scope.

(** No three parts that occupy one height are ordered in a cycle. *)
Definition transitive_on_lines I spot (before : nat -> nat -> Prop) : Prop :=
  forall h c d e, is_part I c -> is_part I d -> is_part I e ->
    occupies I spot c h -> occupies I spot d h -> occupies I spot e h -> before c d -> before d e -> before c e.

Lemma choose_on_levels {A} (P : R -> A -> Prop) levels :
  (forall l, exists a, P l a) -> exists f, forall l, In l levels -> P l (f l).
Proof.
  intro Each. induction levels as [| l levels [f F]]; [destruct (Each 0) as [a _]; now exists (fun _ => a) |].
  destruct (Each l) as [a ?]. exists (fun h => if Req_EM_T l h then a else f h).
  intros h Level. destruct (Req_EM_T l h) as [<- |]; [easy | apply F]. now destruct Level.
Qed.

Section Suitable.
  Variables (I : instance) (spot : nat -> R * R) (before : nat -> nat -> Prop).
  Hypotheses (Keeps : keeps_drawn I spot) (Suitable : suitable I spot (by_height spot) before).
  Hypotheses (Tournament : tournament before) (OnLines : transitive_on_lines I spot before).

  Notation height v := (snd (spot v)).
  Notation spans := (spans I spot).
  Notation occupies := (occupies I spot).
  Notation share_end := (share_end I spot).
  Notation owner := (owner I spot).
  Notation course := (course I spot).

  Let Ends := ends_exist _ (suitable_graph _ _ _ _ Suitable).
  Let FixedRise := suitable_rise _ _ _ _ Suitable.
  Let OneWay := one_way _ Tournament.

  Let Rise c e (Edge : edge_of I c = Some e) : height (tail e) < height (head e).
  Proof. now apply Rnot_le_lt, (heads_higher _ _ _ (suitable_heights _ _ _ _ Suitable) c). Qed.

  Lemma before_differ c d : before c d -> c <> d.
  Proof. intros Before ->. exact (OneWay _ _ Before Before). Qed.

  Lemma share_end_sym c d h : share_end c d h -> share_end d c h.
  Proof. intros (v & ? & ? & ?). now exists v. Qed.

  (** * The order of two parts is that of their owners *)

  Lemma owner_on_same_side c g h : is_part I c -> is_part I g -> spans c h -> spans g h -> ~ share_end c g h ->
    (before c g -> before (owner c h) g) /\ (before g c -> before g (owner c h)) /\ ~ share_end g (owner c h) h.
  Proof.
    intros C G [(v & End & ->) | [? _]]%at_end_or_inside [Over Under] Unshared;
      [rewrite owner_at_end by easy | rewrite owner_occupying by easy; auto 6 using share_end_sym].
    destruct (is_end I v g) eqn:Other; [destruct Unshared; now exists v |].
    pose proof (no_split _ _ _ (suitable_heights _ _ _ _ Suitable) c v g C G End Other Over Under).
    pose proof (OneWay c g). repeat split; try tauto.
    intros (u & ? & ->%end_of_vertex & _); [congruence | now apply (end_is_vertex I Ends v c)].
  Qed.

  Lemma owners_in_order c d h : is_part I c -> is_part I d -> spans c h -> spans d h ->
    before c d -> ~ share_end c d h -> before (owner c h) (owner d h).
  Proof.
    intros C D SpansC SpansD Before Unshared. destruct (owner_occupies I Ends spot Rise c h C SpansC).
    destruct (owner_on_same_side c d h) as (? & _ & ?); try easy.
    apply (owner_on_same_side d (owner c h) h); auto using occupies_spans.
  Qed.

  (** * Two parts that are in order at the levels are in order between them *)

  (** [f] and [g] are curves for the parts [c] and [d]. Edges with the same ends need a level between those ends. *)
  Lemma in_order_between levels f g c d h : c <> d ->
    (forall v, is_end I v c = true \/ is_end I v d = true -> In (height v) levels) ->
    bends_only_at levels f (height (lower_end I c)) (height (upper_end I c)) ->
    bends_only_at levels g (height (lower_end I d)) (height (upper_end I d)) ->
    (forall l, In l levels -> spans c l -> spans d l -> share_end c d l /\ f l = g l \/ f l < g l) ->
    (forall e e', edge_of I c = Some e -> edge_of I d = Some e' -> tail e = tail e' -> head e = head e' ->
       ~ none_between levels (height (tail e)) (height (head e))) ->
    occupies c h -> occupies d h -> f h < g h.
  Proof.
    intros Other EndLevels F G AtLevels Parallel InC InD.
    assert (Strict : forall l, In l levels -> occupies c l -> occupies d l -> f l < g l).
    { intros l L ? ?. destruct (AtLevels l) as [[Same%shared_owner _] |]; auto using occupies_spans.
      now rewrite !owner_occupying in Same. }
    pose proof (Strict h) as AtLevel. unfold SuitableOrders.occupies in InC, InD, Strict, AtLevel.
    setoid_rewrite is_end_iff in EndLevels. unfold SuitableOrders.share_end in AtLevels.
    setoid_rewrite is_end_iff in AtLevels. unfold SuitableOrders.spans, lower_end, upper_end in *.
    destruct (edge_of I c) as [e |]; [| subst h; auto 6]. destruct (edge_of I d) as [e' |]; [| subst h; auto 6].
    (* Both parts are edges, and they have the heights from [low] to [high] in common. *)
    pose (low := Rmax (height (tail e)) (height (tail e'))). pose (high := Rmin (height (head e)) (height (head e'))).
    assert (low < h < high) by (split; [apply Rmax_lub_lt | apply Rmin_glb_lt]; easy).
    assert (height (tail e) <= low /\ height (tail e') <= low) by (split; [apply Rmax_l | apply Rmax_r]).
    assert (high <= height (head e) /\ high <= height (head e')) by (split; [apply Rmin_l | apply Rmin_r]).
    assert (In low levels) by (apply Rmax_case; auto). assert (In high levels) by (apply Rmin_case; auto).
    apply (lt_at_levels levels f g low high); try easy.
    1, 2: eapply bends_only_within; eauto using incl_refl; easy.
    - intros l L ?. destruct (AtLevels l L) as [[_ ?] |]; lra.
    - intros l L ?. apply (Strict l L); lra.
    - intro Free. destruct (AtLevels low) as [[(u & U & U' & AtU) _] |]; auto; try lra.
      destruct (AtLevels high) as [[(v & V & V' & AtV) _] |]; auto; try lra.
      assert (u = tail e /\ u = tail e') as [-> ?] by (split; [destruct U | destruct U']; subst u; easy || lra).
      assert (v = head e /\ v = head e') as [-> ?] by (split; [destruct V | destruct V']; subst v; easy || lra).
      rewrite AtU, AtV in Free. now destruct (Parallel e e').
  Qed.

  (** * The fixed parts are in order already *)

  Lemma course_bends c levels low high : is_part I c -> is_fixed I c = true ->
    incl (map snd (corners I spot c)) levels -> bends_only_at levels (course c) low high.
  Proof.
    intros C Fixed Levels. eapply bends_only_within; [apply across_bends; auto | | apply Rle_refl ..].
    intros l L. apply Levels. now right.
  Qed.

  Lemma course_at_end v c : is_part I c -> is_fixed I c = true -> is_end I v c = true ->
    course c (height v) = fst (spot v).
  Proof. intros ? ? ?. apply corner_on_course; auto using end_is_corner. Qed.

  (** A drawn edge with no corner between its ends is straight. *)
  Lemma no_corner_between c e : edge_of I c = Some e -> is_fixed I c = true ->
    none_between (map snd (corners I spot c)) (height (tail e)) (height (head e)) -> bends e = Some [].
  Proof.
    intros Edge Fixed Free. pose proof (FixedRise c (edge_is_part _ _ _ Edge) Fixed) as Rises.
    revert Fixed Free Rises.
    unfold is_fixed, is_drawn_edge, corners, later_corners, lower_end. rewrite Edge.
    destruct (bends e) as [[| p ps] |]; try easy. intros _ Free [? Rest].
    destruct (Free (snd (real p))); [now right; left | split; [easy |]].
    pose proof (last_last (map real ps) (spot (head e)) (real p)) as Last.
    change (rising (real p) (map real ps ++ [spot (head e)])) in Rest.
    destruct (map real ps ++ _) as [| q later] eqn:Later; [now destruct ps |]. destruct Rest as [? Rest].
    rewrite <- Last, last_cons. pose proof (rising_heights _ q q Rest (or_introl eq_refl)). lra.
  Qed.

  Lemma courses_in_order c d h : is_part I c -> is_part I d -> is_fixed I c = true -> is_fixed I d = true ->
    before c d -> occupies c h -> occupies d h -> course c h < course d h.
  Proof.
    intros C D FixedC FixedD Before. pose proof (before_differ c d Before) as Other. pose proof (OneWay c d Before).
    apply (in_order_between (map snd (corners I spot c) ++ map snd (corners I spot d))); try easy.
    - intros v [|]; auto using in_or_app, in_map, end_is_corner.
    - apply course_bends; auto with datatypes.
    - apply course_bends; auto with datatypes.
    - intros l Level SpansC SpansD. destruct (classic (share_end c d l)) as [Shared | Unshared].
      + left. split; [easy |]. destruct Shared as (v & ? & ? & ->). now rewrite !course_at_end.
      + right. apply in_app_or in Level as [(p & <- & P)%in_map_iff | (p & <- & P)%in_map_iff];
          [destruct (corner_on_course I spot c p) as [_ ->], (suitable_corners _ _ _ _ Suitable c d p) |
           destruct (corner_on_course I spot d p) as [_ ->], (suitable_corners _ _ _ _ Suitable d c p)];
          auto using share_end_sym; tauto.
    - intros e e' E E' Tails Heads Free.
      assert (bends e = Some []) by (apply (no_corner_between c); auto; intros l ?; apply Free, in_or_app; auto).
      rewrite Tails, Heads in Free.
      assert (bends e' = Some []) by (apply (no_corner_between d); auto; intros l ?; apply Free, in_or_app; auto).
      apply Other, (drawn_once _ (suitable_graph _ _ _ _ Suitable) c d e); try easy.
      rewrite E'. destruct e, e'. simpl in *. congruence.
  Qed.

  (** * One horizontal line *)

  (** [across_at] keeps the fixed parts on the line at height [h], and has them in order with those of [placed]. *)
  Definition arranges (placed : list nat) (h : R) (across_at : nat -> R) : Prop :=
    (forall c, is_fixed I c = true -> across_at c = course c h) /\
    forall c d, is_part I c -> is_part I d -> is_fixed I c = true \/ In c placed ->
      is_fixed I d = true \/ In d placed ->
      occupies c h -> occupies d h -> before c d -> across_at c < across_at d.

  (** Each further part goes between the last placed part before it and the first one after it. *)
  Lemma line_arranged placed h : exists across_at, arranges placed h across_at.
  Proof.
    induction placed as [| new placed (old & Fixed & InOrder)].
    { exists (fun c => course c h). split; [easy |]. intros c d ? ? [| []] [| []] ? ? ?. now apply courses_in_order. }
    destruct (classic (is_part I new /\ occupies new h /\ is_fixed I new <> true)) as [(? & ? & ?) | Needless].
    2: { exists old. split; [easy |]. intros c d ? ? C D ? ?.
         apply InOrder; try easy; [destruct C as [| [<- |]] | destruct D as [| [<- |]]]; tauto. }
    pose (present c := is_part I c /\ (is_fixed I c = true \/ In c placed) /\ occupies c h).
    destruct (LeftToRight.between old (fun c => present c /\ before c new) (fun c => present c /\ before new c)
      (seq 0 (part_count I))) as [room Fits].
    { intros c d _ _ [(? & ? & ?) ?] [(? & ? & ?) ?]. apply InOrder; try easy. now apply (OnLines h c new d). }
    exists (fun c => if Nat.eq_dec new c then room else old c). split.
    - intros c ?. destruct (Nat.eq_dec new c) as [<- |]; [easy | auto].
    - intros c d C D ? ? ? ? Before. pose proof (before_differ c d Before).
      pose proof (Fits c (proj2 (in_parts I c) C)) as [Left _].
      pose proof (Fits d (proj2 (in_parts I d) D)) as [_ Right].
      unfold present in *. simpl in *.
      destruct (Nat.eq_dec new c) as [<- |], (Nat.eq_dec new d) as [<- |];
        [easy | apply Right | apply Left | apply InOrder]; tauto.
  Qed.

  (** * The drawing *)

  (** The line through the middle of an edge keeps it apart from other edges with the same ends. *)
  Definition middle (c : nat) : R := (height (lower_end I c) + height (upper_end I c)) / 2.
  Definition lines : list R := flat_map (fun c => middle c :: map snd (corners I spot c)) (seq 0 (part_count I)).

  Lemma part_lines c : is_part I c -> incl (middle c :: map snd (corners I spot c)) lines.
  Proof. intros C%in_parts l L. apply in_flat_map. now exists c. Qed.

  Lemma end_line v c : is_part I c -> is_end I v c = true -> In (height v) lines.
  Proof. intros C End. apply (part_lines c C). right. now apply in_map, end_is_corner. Qed.

  Section Arranged.
    Variable across_at : R -> nat -> R.
    Hypothesis Arranged : forall l, In l lines -> arranges (seq 0 (part_count I)) l (across_at l).

    (** On the line through its end, an edge is where that end is. *)
    Definition on_line (c : nat) (l : R) : R := across_at l (owner c l).

    Definition joined : drawing := {|
      x v := across_at (height v) v;
      y v := height v;
      curve i := let c := (vertex_count I + i)%nat in
        interpolate (on_line c) lines (height (lower_end I c)) (height (upper_end I c))
    |}.

    Lemma track_edge c e : edge_of I c = Some e ->
      track I joined c = interpolate (on_line c) lines (height (lower_end I c)) (height (upper_end I c)).
    Proof.
      intro Edge. unfold track. rewrite Edge. apply part_edge in Edge as [_ ?]. simpl.
      now replace (vertex_count I + (c - vertex_count I))%nat with c by lia.
    Qed.

    Lemma track_on_line c l : In l lines -> spans c l -> track I joined c l = on_line c l.
    Proof.
      intros L Spans. destruct (edge_of I c) as [e |] eqn:Edge.
      - rewrite (track_edge c e Edge). apply interpolate_value; [| auto].
        destruct (edge_ends I c e Edge) as [-> ->]. now apply (Rise c).
      - assert (Level : occupies c l).
        { revert Spans. unfold SuitableOrders.spans, SuitableOrders.occupies, lower_end, upper_end.
          rewrite Edge. lra. }
        unfold track, on_line. rewrite owner_occupying by easy. revert Level. unfold SuitableOrders.occupies.
        rewrite Edge. now intros ->.
    Qed.

    Lemma track_bends c : bends_only_at lines (track I joined c) (height (lower_end I c)) (height (upper_end I c)).
    Proof.
      destruct (edge_of I c) as [e |] eqn:Edge.
      - rewrite (track_edge c e Edge). apply interpolate_bends.
        destruct (edge_ends I c e Edge) as [-> ->]. now apply (Rise c).
      - unfold track. rewrite Edge. exists 0, (x joined c). intros. ring.
    Qed.

    Lemma joined_realises : realises I joined before.
    Proof.
      intros c d h C D InC InD Before.
      apply (in_order_between lines _ _ c d); auto using before_differ, track_bends.
      - intros v [End | End]; revert End; now apply end_line.
      - intros l L SpansC SpansD. rewrite !track_on_line by easy. unfold on_line.
        destruct (classic (share_end c d l)) as [Shared |];
          [left; now rewrite (shared_owner I spot Rise c d) | right].
        destruct (owner_occupies I Ends spot Rise c l C SpansC), (owner_occupies I Ends spot Rise d l D SpansD).
        apply (Arranged l L); rewrite ?in_parts; auto using owners_in_order.
      - intros e _ Edge _ _ _ Free. apply (Free (middle c)); [apply (part_lines c C); now left |].
        unfold middle. destruct (edge_ends I c e Edge) as [-> ->]. apply Rise in Edge. lra.
    Qed.

    Lemma tracks_differ c d h : is_part I c -> is_part I d -> c <> d -> occupies c h -> occupies d h ->
      track I joined c h <> track I joined d h.
    Proof.
      intros ? ? [|]%(some_way _ Tournament) ? ?; [apply Rlt_not_eq | apply Rgt_not_eq]; now apply joined_realises.
    Qed.

    Lemma fixed_vertex_stays v : is_vertex I v -> is_fixed I v = true -> place joined v = spot v.
    Proof.
      intros V Fixed. assert (is_end I v v = true) by now apply end_of_vertex. apply vertex_is_part in V.
      unfold place. simpl. rewrite (proj1 (Arranged _ (end_line v v V ltac:(easy))) v Fixed), course_at_end by easy.
      symmetry. apply surjective_pairing.
    Qed.

    Lemma fixed_part_stays c h : is_part I c -> is_fixed I c = true -> spans c h -> track I joined c h = course c h.
    Proof.
      intros C Fixed. apply (eq_at_levels lines); eauto using track_bends, end_line, lower_is_end, upper_is_end.
      { apply course_bends; try easy. intros l L. apply (part_lines c C). now right. }
      intros l L Spans. rewrite track_on_line by easy. unfold on_line.
      destruct (at_end_or_inside I spot c l Spans) as [(v & End & ->) | [? _]].
      - rewrite owner_at_end, course_at_end by easy.
        now rewrite <- (fixed_vertex_stays v (end_is_vertex I Ends v c C End)
          (end_is_fixed I Ends v c C Fixed End)) at 2.
      - rewrite owner_occupying by easy. now apply (Arranged l L).
    Qed.

    Lemma joined_extends : extension I joined.
    Proof.
      assert (Curve : forall i e, is_edge I i e -> curve joined i = track I joined (vertex_count I + i)).
      { intros i e Edge%edge_part. now rewrite (track_edge _ e Edge). }
      assert (Point : forall v h, is_vertex I v -> x joined v = track I joined v h).
      { intros v h V. unfold track. now rewrite vertex_no_edge. }
      assert (Passes : forall i e h, is_edge I i e -> passes joined e h -> occupies (vertex_count I + i) h).
      { intros i e h Edge%edge_part. unfold SuitableOrders.occupies. now rewrite Edge. }
      split.
      - intros i e Edge%edge_part. destruct (Ends _ _ Edge). now apply Rise in Edge.
      - intros i e Edge%edge_part. split; [apply interpolate_continuous |]. pose proof (Rise _ _ Edge).
        destruct (edge_ends I _ e Edge) as [Tail Head]. simpl. rewrite Tail, Head, !interpolate_value by auto.
        unfold on_line. rewrite !owner_at_end; auto; apply is_end_iff; auto.
      - intros u v U V Same. apply NNPP. intro Other.
        assert (Level : height u = height v) by exact (f_equal snd Same).
        apply (tracks_differ u v (height u)); auto using vertex_is_part, vertex_occupies.
        + rewrite Level. now apply vertex_occupies.
        + rewrite <- !Point by easy. exact (f_equal fst Same).
      - intros i e v Edge V ?. rewrite (Curve i e Edge), (Point v (y joined v) V).
        apply tracks_differ; eauto using vertex_is_part, edge_is_part, edge_part; [| now apply vertex_occupies].
        unfold is_vertex, vertex_count in *. lia.
      - intros i e j f h E F ? ? ?. rewrite (Curve i e E), (Curve j f F).
        apply tracks_differ; eauto using edge_is_part, edge_part. lia.
      - intros v p Drawn%drawn_at_iff. rewrite <- (Keeps v p Drawn). apply drawn_is_fixed in Drawn.
        now apply fixed_vertex_stays.
      - intros i e ps Edge Bends. rewrite (Curve i e Edge). apply edge_part in Edge.
        set (c := (vertex_count I + i)%nat) in *. pose proof (edge_is_part _ _ _ Edge) as C.
        assert (Fixed : is_fixed I c = true) by (unfold is_fixed, is_drawn_edge; now rewrite Edge, Bends).
        destruct (edge_ends I c e Edge), (Ends c e Edge).
        rewrite !fixed_vertex_stays; try easy; try (apply (end_is_fixed I Ends _ c C Fixed), is_end_iff; now auto).
        apply (follows_course I spot _ c e ps Edge Bends). auto using fixed_part_stays.
    Qed.
  End Arranged.

  (** The extension has the given heights, and the given order on every horizontal line. *)
  Theorem orders_sufficient : exists D, extension I D /\ (forall v, y D v = height v) /\ realises I D before.
  Proof.
    destruct (choose_on_levels _ lines (line_arranged (seq 0 (part_count I)))) as [across_at Arranged].
    exists (joined across_at). auto using joined_extends, joined_realises.
  Qed.
End Suitable.
