(** The legs of a tie agree on whether they are owed (Lemmas 10 to 13 of proofs_notes/soundness.md).

    Blocked legs cross no gate. Enclosed legs that ended on both sides would alternate with the legs of another vertex.
    If only one leg of a bundle had a curve on the side of the span, the other could get one too, and the solution would
    not be maximal. *)
From Coq Require Import NArith ZArith List Bool Permutation Lia Classical.
Require Import Lookup Derivations Sweeps Masks LegSets Ranges Regions Outlook Pruning Ties.
Require Import Sketches RegionsSound SketchesSound Sliding Enclosure Bundles Moments.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope N_scope.

(** What the checker has made sure of, and a solution with as many curves as possible. [n] is the length of the walk. *)
Record normal (g : graph) (uses : N -> list leg) (face : region) (n : N) : Prop := {
  face_shape : shape face = Some false;
  edges_distinct : NoDup (graph_edges g);
  owners_exist : forall l, In l (legs_of g) -> owner l < vertex_count g;
  walk_ascends : ascending (fun x => Z.of_N (position x)) (walk face);
  walk_ends : forall x, In x (walk face) -> position x < n;
  usable_legs_exist : forall x l, In x (walk face) -> In l (usable x) -> In l (legs_of g);
  legs_are_drawn : forall l, In l (legs_of g) -> touches uses face l;
  no_more_curves : is_maximal g face uses
}.

Lemma get_map_table {A B} (f : A -> B) t : forall k, get (map_table f t) k = option_map f (get t k).
Proof. induction t; intros []; cbn; auto. Qed.

Lemma positions_by_spec key spots n x l : In x spots -> In l (usable x) ->
  finds (positions_by key spots n (key l)) (position x) /\ finds (positions_by key spots n (key l)) (position x + n).
Proof.
  intros Spot Usable. unfold positions_by. rewrite get_map_table. set (pairs := flat_map _ spots).
  assert (Found : In (key l, position x) (bucket (buckets fst pairs) (key l))).
  { apply in_bucket. split; [| easy]. apply in_flat_map. exists x.
    split; [easy | now apply (in_map (fun l => (key l, position x)))]. }
  unfold bucket in Found. destruct (get _ _); [| easy].
  split; apply finds_set_of_positions, in_or_app;
    [left; apply (in_map snd _ _ Found) | right; apply (in_map (fun p => snd p + n) _ _ Found)].
Qed.

(** A leg is in a lane only if it can use a corner from which a curve reaches the gate. *)
Lemma lane_reaches t l : disc t -> forall e, member l (lane_legs (behind (summarize t) e)) ->
  exists b, reaches t b /\ In l (usable b) /\ within (lane_hull (behind (summarize t) e)) (position b).
Proof.
  assert (Widen : forall s e more gate, member l (lane_legs (lane_at (widen s e more) gate)) ->
                  member l (lane_legs (lane_at s gate)) \/ member l (lane_legs more) /\
                  lane_le more (lane_at (widen s e more) gate)).
  { intros [] [] more []; cbn; rewrite ?member_either; intuition (right; split; [easy | apply lane_le_both]). }
  induction t as [| x | e m IHm s IHs | e m IH s _ | e allowed m IH | p m IH |]; intros Disc gate Member; try easy.
  - (* Corner. *) exists x. apply member_set_of_legs in Member. cbn. repeat split; easy || lia.
  - (* Join. *)
    apply Widen in Member as [(b & ? & ? & ?)%IHm | [(b & ? & ? & ?)%IHs More]]; try apply Disc; exists b; repeat split;
      cbn [reaches]; auto.
    + now apply widen_keeps.
    + now apply More.
  - (* Cut. *) revert Member. unfold behind at 1 2. cbn. destruct (has_two_gates _); apply IH, Disc.
  - (* Place. *)
    apply Widen in Member as [(b & ? & ? & ?)%IH | [?%member_nothing _]]; try easy. exists b. repeat split; auto.
    now apply widen_keeps.
  - (* Split. *)
    destruct Disc as [Disc Walk], (IH Disc gate) as (b & Spot%reaches_walk & _);
      [now destruct gate | now rewrite Walk in Spot].
Qed.

Section Ties.
  Variables (g : graph) (uses : N -> list leg) (face : region) (n : N).
  Hypothesis Normal : normal g uses face n.
  Let index := index_of g (walk face) n.
  Let Shape := face_shape Normal.

  (** ** Positions, counted on from the start of the inner side *)

  (** The position of a spot, one lap later if it comes before [first]. *)
  Definition lapped (first : N) (x : spot) : N := if position x <? first then position x + n else position x.
  Let rank (first : N) (x : spot) : Z := Z.of_N (lapped first x).

  Lemma lapped_cases first x :
    position x < first /\ lapped first x = position x + n \/ first <= position x /\ lapped first x = position x.
  Proof. unfold lapped. destruct (N.ltb_spec (position x) first); auto. Qed.

  Lemma finds_lapped key first x l :
    In x (walk face) -> In l (usable x) -> finds (positions_by key (walk face) n (key l)) (lapped first x).
  Proof. intros. unfold lapped. destruct (_ <? _); now apply positions_by_spec. Qed.

  (** Counted so, the inner side and the outer side are ranges, one after the other. *)
  Lemma sides f t c first last : sits face f t c -> extent (summarize t) = Some (first, last) ->
    first <= last < n /\ ascending (rank first) (walk t ++ walk c) /\
    (forall x, In x (walk t) -> first <= lapped first x <= last) /\
    (forall x, In x (walk c) -> last + 1 <= lapped first x <= first + n - 1).
  Proof.
    intros (before & after & Whole & ->)%sits_walk Extent. destruct (extent_spec t) as [Inside Ends].
    rewrite Extent in Inside.
    destruct (Ends _ _ Extent) as [(x0 & First & <-) (x1 & Last & <-)]. cbn in Inside.
    pose proof (walk_ascends Normal) as Sorted. pose proof (walk_ends Normal) as Short. rewrite Whole in Sorted, Short.
    apply ascending_app in Sorted as (SortedBefore & Sorted & Early). pose proof Sorted as (_ & _ & Late)%ascending_app.
    assert (Before : forall x, In x before -> position x < position x0 /\ lapped (position x0) x = position x + n).
    { intros x X. specialize (Early x x0 X (in_or_app _ _ _ (or_introl First))).
      pose proof (lapped_cases (position x0) x). lia. }
    assert (Later : forall x, In x (walk t ++ after) -> position x0 <= position x < n /\
      lapped (position x0) x = position x).
    { intros x X. specialize (Short x (in_or_app _ _ _ (or_intror X))). pose proof (lapped_cases (position x0) x).
      apply in_app_or in X as [?%Inside | ?%(Late x0 _ First)]; lia. }
    pose proof (Later x1 (in_or_app _ _ _ (or_introl Last))). split; [lia |]. split; [| split].
    - rewrite app_assoc. apply ascending_app. unfold rank. repeat split.
      + apply (ascending_ext Sorted). intros x y ?%Later ?%Later. lia.
      + apply (ascending_ext SortedBefore). intros x y ?%Before ?%Before. lia.
      + intros x y ?%Later ?%Before. lia.
    - intros x X. pose proof (Inside x X). pose proof (Later x (in_or_app _ _ _ (or_introl X))). lia.
    - intros x [X | ?%Before]%in_app_or; [| lia]. pose proof (Late x1 x Last X).
      pose proof (Later x (in_or_app _ _ _ (or_intror X))). lia.
  Qed.

  Lemma avoids l first a b x :
    none_between (corners_of index l) a b = true -> In x (walk face) -> In l (usable x) -> ~ a <= lapped first x <= b.
  Proof. intros None ? ?. now apply (none_between_sound _ _ _ _ None), (finds_lapped leg_end). Qed.

  Lemma is_closed_sound f t c l : sits face f t c -> is_closed index (view_of f t c) l = true -> ~ can_use c l.
  Proof.
    unfold is_closed. cbn [inner view_of]. intros Sits Closed (x & Spot & Usable).
    destruct (extent _) as [[first last] |] eqn:Extent; [| easy].
    apply (avoids (first := first) (x := x) Closed);
      [apply (sits_spots _ Sits); auto | easy | now apply (sides Sits Extent)].
  Qed.

  Lemma span_spec e e' l first from to x : l = e \/ l = e' -> In x (walk face) -> In l (usable x) ->
    from <= lapped first x <= to -> within (span index e e' from to) (lapped first x).
  Proof.
    intros Either Spot Usable Range.
    pose proof (proj2 (finds_lapped leg_end first (x := x) (l := l) Spot Usable) _ _ Range) as Found.
    unfold leg_end at 2 in Found.
    apply within_hull. destruct Either as [<- | <-]; [left | right]; apply within_hull; destruct (leg_facing l); auto.
  Qed.

  Lemma in_rivals e v : In v (rivals index e) <-> v < vertex_count g /\ v <> owner e.
  Proof.
    unfold rivals. cbn [missing_vertices index index_of].
    now rewrite filter_In, in_numbers_below, negb_true_iff, N.eqb_neq.
  Qed.

  Lemma legs_marking_spec v from stop l : In l (legs_marking index v from stop) -> owner l = v /\ touches uses face l.
  Proof.
    unfold legs_marking. destruct (if from <? stop then _ else _) as [[p ?] |]; [| easy].
    cbn [spots_by_position index index_of].
    rewrite find_table_of. destruct (nth_error _ _) as [x |] eqn:Spot; [| easy]. intros [? ?%N.eqb_eq]%filter_In.
    split; [easy |].
    eapply legs_are_drawn, usable_legs_exist; eauto using nth_error_In.
  Qed.

  (** ** The rule for bundles, on either side of a step *)

  (** Between two corners behind one gate, within the span of a bundle, there is no pole. This is the one place that
      needs the condition on the end of the walk. *)
  Lemma no_pole_between s gate first a b x y z :
    avoids_poles index s gate first a b = true -> In x (walk face) -> In y (walk face) -> In z (walk face) ->
    within (lane_hull (behind s gate)) (position x) -> within (lane_hull (behind s gate)) (position z) ->
    a <= lapped first x -> lapped first x <= lapped first y <= lapped first z -> lapped first z <= b -> usable y <> [].
  Proof.
    unfold avoids_poles. intros Test X%(walk_ends Normal) Y Z%(walk_ends Normal) From To ? ? ? Pole.
    assert (Listed : In (position y) (poles index)) by (apply in_map, filter_In; now rewrite Pole).
    apply (walk_ends Normal) in Y.
    apply (andb_prop (forallb _ _)) in Test as [Outside Straight]. rewrite forallb_forall in Outside.
    specialize (Outside _ Listed).
    rewrite negb_true_iff, <- not_true_iff_false, is_within_spec in Outside. destruct (poles index); [easy |].
    cbn [lap index index_of] in Straight.
    assert (b < n \/ n <= a \/ ~ within (lane_hull (behind s gate)) first).
    { destruct (N.ltb_spec b n), (N.leb_spec n a); auto. split_tests. rewrite <- is_within_spec. right. right.
      congruence. }
    destruct (lane_hull _) as [[] |]; [| easy]. cbn in *.
    pose proof (lapped_cases first x). pose proof (lapped_cases first y). pose proof (lapped_cases first z). lia.
  Qed.

  (** [r] is the step's region or its outside, whichever holds the span, and [r'] is the other of the two. *)
  Lemma bundle_spreads f r r' P Q curves first a b gate e e' :
    sketch g false uses f r P curves -> sketch g false uses (turn f) r' Q (rev curves) -> regular r -> disc r ->
    (forall x, In x (walk face) <-> In x (walk r) \/ In x (walk r')) -> ascending (rank first) (walk r) ->
    (forall x y, In x (walk r) -> In y (walk r') -> rank first x <> rank first y) ->
    (forall more curves', sketch g false more f r P curves' -> sketch g false more (turn f) r' Q (rev curves') ->
                          exists R, sketch g false more Up face R [] /\ complete g R) ->
    owner e = owner e' -> leg_facing e = leg_facing e' -> ~ In (owner e) P ->
    passes_only (summarize r) gate e = true -> passes_only (summarize r) gate e' = true ->
    avoids_poles index (summarize r) gate first a b = true ->
    (forall v, v < vertex_count g -> v <> owner e -> none_between (marks_of index v) a b = true) ->
    (forall x, In x (walk r) -> In e (usable x) \/ In e' (usable x) -> a <= lapped first x <= b) ->
    touches uses r e -> touches uses r e'.
  Proof.
    intros Sketch Beyond Regular Disc Spots Sorted Apart Together Owner Facing Absent Passes Passes' Poles Marks Span
      Touches.
    destruct (leg_crosses Sketch (l := e) Touches Absent) as [Member Back].
    destruct (at_some_gate Sketch Regular Member) as [gate' There]; [easy |].
    destruct (leg_starts_behind Sketch Regular There Back) as (x & X & Old & Lane & _ & HullX).
    apply (andb_prop (contains _ _)) in Passes as [_ Only], Passes' as [(y & Reaches & Usable & HullY)%lane_reaches _];
      [| easy].
    replace (behind (summarize r) gate') with (behind (summarize r) gate) in HullX.
    2: { rewrite has_two_gates_spec in Only. destruct (two_gates r) eqn:Two; [| now apply one_lane].
         unfold member in Lane. destruct gate, gate'; try easy; cbn [other] in Only; now rewrite Lane in Only. }
    pose proof (reaches_walk Reaches) as Y. exists y. do 2 (split; [easy |]). apply NNPP. intro Unused.
    assert (ByPosition : forall x y, position x = position y -> rank first x = rank first y)
      by (unfold rank, lapped; now intros ? ? ->).
    assert (Face : forall z, In z (walk r) -> In z (walk face)) by (intros; apply Spots; auto).
    destruct (@add_curve g uses (rank first) f r r' P Q curves x y e e')
      as (more & curves' & [Others Added] & Sketch' & Beyond'); try congruence; try easy.
    - intros z Z ?%ByPosition. now apply (Apart y z).
    - pose proof (Span x X (or_introl (proj1 Old))). pose proof (Span y Y (or_intror Usable)). unfold rank.
      intros z Z Between. split.
      + destruct Between;
          [apply (no_pole_between (x := x) (y := z) (z := y) Poles)
          | apply (no_pole_between (x := y) (y := z) (z := x) Poles)]; auto; lia.
      + intros l Mark. apply NNPP. rewrite <- Owner. intro Rival.
        assert (Exists : owner l < vertex_count g) by (eapply owners_exist, usable_legs_exist; eauto).
        apply (none_between_sound _ _ _ (lapped first z) (Marks _ Exists Rival));
          [apply (finds_lapped (fun l => N.succ_pos (owner l))); auto | lia].
    - assert (More : forall p, incl (uses p) (more p)).
      { intros p l ?. destruct (N.eq_dec p (position y)) as [-> | ->%Others]; [apply Added; now right | easy]. }
      apply Unused, (no_more_curves Normal (more := more)); auto.
      + split; [eauto |]. intros l (z & ? & ? & ?%More)%(legs_are_drawn Normal). now exists z.
      + split; [easy | apply Added; now left].
  Qed.

  Lemma free_outside more f t c Q gate : sketch g false more f (outside t c) Q gate -> sketch g false more f c Q gate.
  Proof. destruct t; try easy. intros (? & ? & ? & ? & ? & ?)%last_step. eapply free_sweeps; eauto; easy. Qed.

  (** ** The three rules at a moment *)

  Section AtMoment.
    Variables (f : facing) (t c : region) (P : list N) (gate : list arc).
    Hypothesis Now : moment g uses face f t c P gate.
    Let w := view_of f t c.

    (** Lemma 10: a blocked leg ends on the side where its vertex is. *)
    Lemma blocked_stays l :
      is_blocked w l = true -> (touches uses t l -> In (owner l) P) /\ (touches uses c l -> ~ In (owner l) P).
    Proof.
      intro Blocked.
      assert (None : forall e, ~ member l (lane_legs (behind (inner w) e)) /\ ~ member l (lane_legs (ahead w e))).
      { unfold is_blocked, passes_gate in Blocked. unfold member. intros []; repeat (destruct (contains _ l); try easy).
        }
      split; intro Touches; [apply NNPP; intro Absent | intro Placed].
      - destruct (in_and_unplaced Now (l := l) Touches Absent) as [[e ?]%(on_some_gate Shape Now) ?]; [| easy].
        now apply (proj1 (None e)), (back_leg_is_behind Shape Now).
      - destruct (out_and_placed Now (l := l) Touches Placed) as [[e ?]%(on_some_gate Shape Now) ?]; [| easy].
        now apply (proj2 (None e)), (front_leg_is_ahead Shape Now).
    Qed.

    Variables (first last : N) (e e' : leg).
    Hypotheses (Extent : extent (summarize t) =
      Some (first, last)) (DiscInside : disc t) (DiscOutside : disc (outside t c))
               (Owner : owner e = owner e').

    (** Lemma 11: enclosed legs do not end on both sides. *)
    Lemma enclosed_stay l l' : are_enclosed index e e' first last = true -> l = e \/ l = e' -> l' = e \/ l' = e' ->
      touches uses t l -> ~ touches uses c l'.
    Proof.
      unfold are_enclosed. cbn [lap index index_of]. fold index. intros Enclosed L L' (x & X & Takes) (y & Y & Takes').
      destruct Now as (Sits & Inner%sketch_relax & Q & Outer%sketch_relax & [Distinct _]%complete_spec).
      destruct (sides Sits Extent) as (? & Sorted & Inside & Outside). pose proof (fun z => sits_spots z Sits) as Spots.
      assert (InnerSpan := @span_spec e e' l first _ _ x L (proj2 (Spots x) (or_introl X)) (proj1 Takes) (Inside x X)).
      assert (OuterSpan := @span_spec e e' l' first _ _ y L' (proj2 (Spots y) (or_intror Y)) (proj1 Takes')
        (Outside y Y)).
      destruct (span _ _ _ first last) as [[a b] |], (span _ _ _ (last + 1) _) as [[a' b'] |]; try easy.
      cbn in InnerSpan, OuterSpan.
      apply existsb_exists in Enclosed as (v & [_ Rival]%in_rivals & Marks).
      assert (exists j j', (owner j = v /\ touches uses face j) /\ (owner j' = v /\ touches uses face j') /\
                           none_between (corners_of index j) first b = true /\
                           none_between (corners_of index j) a' (first + n - 1) = true /\
                           none_between (corners_of index j') a b' = true)
        as (j & j' & (? & u & U & TakesJ) & (? & u' & U' & TakesJ') & NotBefore & NotAfter & Beyond).
      { apply (orb_prop (andb _ _) (andb _ _)) in Marks as [Marks | Marks];
          apply andb_prop in Marks
            as [(j & ?%legs_marking_spec & ?)%existsb_exists (j' & ?%legs_marking_spec & ?)%existsb_exists];
          [exists j', j | exists j, j']; now split_tests. }
      apply (avoids (first := first) (x := u)) in NotBefore, NotAfter; try apply TakesJ; try easy.
      apply (avoids (first := first) (x := u')) in Beyond; try apply TakesJ'; try easy.
      assert (first <= lapped first u <= first + n - 1) by (apply Spots in U as [?%Inside | ?%Outside]; lia).
      assert (owner l = owner e /\ owner l' = owner e) as [] by (destruct L as [-> | ->], L' as [-> | ->]; auto).
      pose proof (corners_do_not_alternate (rank := rank first) Inner Outer Distinct DiscInside DiscOutside) as Never.
      rewrite walk_outside in Never. specialize (Never Sorted). apply Spots, in_or_app in U, U'.
      assert (In x (walk t ++ walk c) /\ In y (walk t ++ walk c)) as [] by auto using in_or_app.
      destruct (N.lt_ge_cases (lapped first u') a);
        [apply (Never u' x u y j' l j l') | apply (Never x u y u' l j l' j')];
        auto using incl_cons, incl_nil_l; try congruence; unfold rank; lia.
    Qed.

    (** Lemma 13: if the vertex is across the gate from the span, both legs of a bundle end in the span or neither
        does. *)
    Lemma bundled_spread : are_bundled index w e e' first last = true -> leg_facing e = leg_facing e' /\
      (leg_facing e = f -> ~ In (owner e) P -> touches uses t e <-> touches uses t e') /\
      (leg_facing e <> f -> In (owner e) P -> touches uses c e <-> touches uses c e').
    Proof.
      unfold are_bundled. cbn [lap index index_of faces w view_of inner outer]. fold index. intro Bundled.
      destruct (moment_regular Shape Now) as [? ?].
      destruct Now as (Sits & Inner%sketch_relax & Q & Outer%sketch_relax & All).
      destruct (complete_spec All) as [(_ & _ & Apart)%distinct_app _].
      destruct (sides Sits Extent) as (? & (? & ? & Order)%ascending_app & Inside & Outside).
      pose proof (fun z => sits_spots z Sits) as Spots.
      assert (Together : forall more curves, sketch g false more f t P curves ->
        sketch g false more (turn f) (outside t c) Q (rev curves) ->
                                             exists R, sketch g false more Up face R [] /\ complete g R).
      { intros more curves ? ?%free_outside. apply (put_together Sits). now exists P, Q, curves. }
      destruct (if same_facing _ f then span _ _ _ _ _ else _) as [[a b] |] eqn:Span; [| easy].
      apply (andb_prop _ (existsb _ _)) in Bundled
        as [[Facing Marks]%(andb_prop _ (forallb _ _)) (side & _ & Tests)%existsb_exists].
      destruct (same_facing_spec (leg_facing e) (leg_facing e')) as [Same |]; [| easy]. rewrite forallb_forall in Marks.
      setoid_rewrite in_rivals in Marks.
      split_tests. split; [easy |]. destruct (same_facing_spec (leg_facing e) f); (split; [| ]); try easy;
        intros _ Placed.
      - assert (InSpan : forall x, In x (walk t) -> In e (usable x) \/ In e' (usable x) -> a <= lapped first x <= b).
        { intros x X Usable. change (within (Some (a, b)) (lapped first x)). rewrite <- Span.
          destruct Usable; eapply span_spec; try eassumption; auto; apply Spots; auto. }
        split; apply (@bundle_spreads f t (outside t c) P Q gate first a b side); rewrite ?walk_outside, <- ?Owner;
          auto;
          try (intros x y X Y; specialize (Order x y X Y); lia). intros x ? ?. apply InSpan; tauto.
      - assert (InSpan : forall x, In x (walk c) -> In e (usable x) \/ In e' (usable x) -> a <= lapped first x <= b).
        { intros x X Usable. change (within (Some (a, b)) (lapped first x)). rewrite <- Span.
          destruct Usable; eapply span_spec; try eassumption; auto; apply Spots; auto. }
        rewrite <- !(touches_outside uses t c).
        split; apply (@bundle_spreads (turn f) (outside t c) t Q P (rev gate) first a b side);
          rewrite ?walk_outside, <- ?Owner, ?turn_turn, ?rev_involutive; auto;
          try (intros x y X Y; specialize (Order y x Y X); lia); try (intro; rewrite Spots; tauto);
          try (intros more curves ? ?; apply (Together more (rev curves)); now rewrite ?rev_involutive).
        intros x ? ?. apply InSpan; tauto.
    Qed.
  End AtMoment.

  (** The two legs of a valid tie agree. *)
  Theorem tie_holds_sound f t c P gate rule e e' :
    moment g uses face f t c P gate -> touches uses face e -> touches uses face e' ->
    tie_holds index (view_of f t c) rule e e' = true ->
    agree uses t c P (makes_loose (view_of f t c) rule e) e e'.
  Proof.
    intros Now E%(in_or_out Now) E'%(in_or_out Now) Holds. unfold tie_holds in Holds.
    cbn [inner outer view_of] in Holds.
    destruct (N.eqb_spec (owner e) (owner e')) as [Owner |]; [| easy].
    destruct (is_disc (summarize t)) eqn:Inner, (is_disc (summarize (outside t c))) eqn:Outer; try easy.
    apply is_disc_spec in Inner, Outer.
    split; [easy |]. unfold owed. rewrite <- Owner.
    destruct rule; [| destruct (extent _) as [[first last] |] eqn:Extent; [| easy] ..].
    - apply (andb_prop (is_blocked _ _)) in Holds as [Stays%(blocked_stays Now) Stays'%(blocked_stays Now)].
      rewrite <- Owner in Stays'. clear - E E' Stays Stays'. tauto.
    - pose proof (fun l l' => enclosed_stay Now Extent Inner Outer Owner (l := l) (l' := l') Holds) as Never.
      pose proof (Never e e' (or_introl eq_refl) (or_intror eq_refl)) as One.
      pose proof (Never e' e (or_intror eq_refl) (or_introl eq_refl)) as Other.
      clear - E E' One Other. tauto.
    - destruct (bundled_spread Now Extent Inner Outer Owner Holds) as (Facing & Back & Front).
      pose proof (in_and_unplaced Now) as Inside. pose proof (out_and_placed Now) as Outside.
      cbn [makes_loose faces view_of]. destruct (same_facing_spec (leg_facing e) f) as [IsBack | IsFront].
      + assert (NotOut : In (owner e) P -> ~ touches uses c e /\ ~ touches uses c e').
        { intro Placed. split; intros [_ ?]%Outside; try congruence; apply (turn_differs (f := f)); congruence. }
        split; [| easy]. specialize (Back IsBack). clear - NotOut Back. tauto.
      + assert (NotIn : ~ In (owner e) P -> ~ touches uses t e /\ ~ touches uses t e')
          by (intro; split; intros [_ ?]%Inside; congruence).
        specialize (Front IsFront). clear - E E' NotIn Front. destruct (classic (In (owner e) P)); tauto.
  Qed.
End Ties.
