(** Each test of Requirements.v says exactly what its rule in SuitableOrders.v says. *)
From Coq Require Import QArith Qreals Reals Lra Lia List Bool.
From Upe Require Import Problem SuitableOrders Parts SignTests SignTestsSound Precedence PrecedenceSound Requirements.
Import ListNotations.
Local Open Scope R_scope.

Lemma meets_flat_map {A} before (f : A -> list requirement) l :
  meets before (flat_map f l) <-> forall a, In a l -> meets before (f a).
Proof. unfold meets. now rewrite Forall_flat_map, Forall_forall. Qed.

Section Instance.
  Variable I : instance.

  Lemma in_fixed_parts c : In c (fixed_parts I) <-> is_part I c /\ is_fixed I c = true.
  Proof. unfold fixed_parts, all_parts. now rewrite filter_In, in_parts. Qed.

  Lemma all_edges_iff (f : nat -> edge -> bool) :
    forallb (fun c => for_edge I c (f c) true) (all_parts I) = true <->
      forall c e, edge_of I c = Some e -> f c e = true.
  Proof.
    rewrite forallb_forall. unfold for_edge. split.
    - intros All c e Edge. specialize (All c). rewrite Edge in All. now apply All, in_parts, (edge_is_part I c e).
    - intros All c _. destruct (edge_of I c) eqn:Edge; auto.
  Qed.

  Lemma same_segment_iff e f : same_segment e f = true <-> f = e /\ bends e = Some [].
  Proof.
    unfold same_segment, is_straight. rewrite !andb_true_iff, !Nat.eqb_eq.
    destruct e as [? ? [[|] |]], f as [? ? [[|] |]]; simpl; intuition congruence.
  Qed.

  Lemma is_well_formed_iff : is_well_formed I = true <-> well_formed I.
  Proof.
    unfold is_well_formed. rewrite all_edges_iff. do 2 setoid_rewrite andb_true_iff. setoid_rewrite Nat.ltb_lt.
    split.
    - intro All. split; [apply All |]. intros c d e [_ Once]%All F ?. rewrite all_edges_iff in Once.
      apply Once in F. rewrite (proj2 (same_segment_iff e e)) in F by easy. now apply Nat.eqb_eq.
    - intros [Ends Once] c e E. split; [now apply (Ends c) |]. apply all_edges_iff. intros d f F.
      destruct (same_segment e f) eqn:Same; [| easy]. apply same_segment_iff in Same as [-> ?].
      now apply Nat.eqb_eq, (Once c d e).
  Qed.

  Hypothesis Formed : well_formed I.
  Let Ends := ends_exist I Formed.

  (** * The rules about heights *)

  (** The rules ask less if fewer vertices are known to be no higher than others. So ties may be broken at will. *)
  Lemma obeys_fewer_heights (more fewer before : nat -> nat -> Prop) : obeys_heights I more before ->
    (forall u v, is_vertex I u -> is_vertex I v -> fewer u v -> more u v) -> obeys_heights I fewer before.
  Proof.
    intros [Rise Split] Fewer. split.
    - intros c e Edge Falls. destruct (Ends c e Edge). apply (Rise c e Edge). auto.
    - intros c v g C G End ? ? ?. pose proof (end_is_vertex I Ends v c C End).
      apply Split; try easy; apply Fewer; try easy; apply (end_is_vertex I Ends _ g G);
        auto using lower_is_end, upper_is_end.
  Qed.

  Lemma meets_splits no_higher before c v : meets before (splits I no_higher c v) <->
    forall g, is_part I g -> is_end I v g = false -> no_higher (lower_end I g) v = true ->
      no_higher v (upper_end I g) = true -> before c g /\ before v g \/ before g c /\ before g v.
  Proof.
    unfold meets, splits, all_parts. rewrite Forall_map, Forall_forall.
    split; intros All g; specialize (All g); revert All; unfold holds;
      rewrite filter_In, in_parts, <- !andb_lazy_alt, !andb_true_iff, negb_true_iff, !Exists_cons, Exists_nil,
        !Forall_cons_iff, !Forall_nil_iff; simpl; tauto.
  Qed.

  Lemma obeys_heights_iff no_higher before : tournament before ->
    edges_can_rise I no_higher = true /\ meets before (all_splits I no_higher) <->
    obeys_heights I (fun u v => no_higher u v = true) before.
  Proof.
    intro Tournament. unfold edges_can_rise, all_splits.
    rewrite all_edges_iff, meets_flat_map. unfold for_edge. split.
    - intros [Rise Splits]. split; [intros c e ?%Rise%negb_true_iff; congruence |].
      intros c v g C G End Other. specialize (Splits c (proj2 (in_parts I c) C)).
      destruct (edge_of I c) as [e |] eqn:Edge.
      + apply Forall_app in Splits as [AtTail AtHead]. destruct (edge_ends I c e Edge) as [Tail Head].
        apply is_end_iff in End. rewrite Tail, Head in End. destruct End; subst v; now apply meets_splits.
      + apply end_of_vertex in End as <-; [| now apply part_vertex].
        destruct (some_way _ Tournament v g); auto. intros <-.
        now rewrite (proj2 (end_of_vertex I v v (part_vertex I v C Edge))) in Other.
    - intros [Rise Split]. split; [intros c e ?%Rise; now apply negb_true_iff, not_true_iff_false |].
      intros c C%in_parts. destruct (edge_of I c) as [e |] eqn:Edge; [| constructor].
      destruct (edge_ends I c e Edge) as [<- <-].
      apply Forall_app. split; apply meets_splits; auto using lower_is_end, upper_is_end.
  Qed.

  Lemma orderable_iff no_higher facts : orderable I no_higher facts = true <->
    exists before, horizontal_order before /\ meets before facts /\
      obeys_heights I (fun u v => no_higher u v = true) before.
  Proof.
    unfold orderable. rewrite <- andb_lazy_alt, andb_true_iff, can_be_met_iff. split.
    - intros (? & before & Horizontal & [? ?]%Forall_app). exists before.
      now rewrite <- obeys_heights_iff by apply Horizontal.
    - intros (before & Horizontal & ? & [? ?]%obeys_heights_iff); [| apply Horizontal].
      split; [easy |]. exists before. split; [easy | now apply Forall_app].
  Qed.

  (** * The rules about the fixed parts *)

  Section Points.
    Context {K : arithmetic} (val : valuation K).

    Definition point_value (p : K * K) : R * R := (val (fst p), val (snd p)).

    Lemma exact_value p : point_value (exact_point p) = real p.
    Proof. unfold point_value. simpl. now rewrite !value_rational. Qed.

    Lemma ask_lower_spec p q : reflect (val (snd p) < val (snd q)) (answer val (ask_lower p q)).
    Proof.
      apply iff_reflect. unfold ask_lower. rewrite answer_then.
      destruct (answer_order val (snd p) (snd q)); simpl; split; easy || lra.
    Qed.

    Lemma ask_level_iff p q : answer val (ask_level p q) = true <-> val (snd p) = val (snd q).
    Proof.
      unfold ask_level. rewrite answer_then. destruct (answer_order val (snd p) (snd q)); simpl; split; easy || lra.
    Qed.

    Lemma ask_rising_iff later : forall p,
      answer val (ask_rising p later) = true <-> rising (point_value p) (map point_value later).
    Proof.
      induction later as [| q later IH]; intro p; [easy |]. cbn [ask_rising map rising]. rewrite answer_then, <- IH.
      now destruct (ask_lower_spec p q).
    Qed.

    Lemma ask_side_spec corner later : forall p, rising (point_value p) (map point_value later) ->
      let passing := across (point_value p) (map point_value later) (val (snd corner)) in
      CompareSpec (val (fst corner) = passing) (val (fst corner) < passing) (passing < val (fst corner))
        (answer val (ask_side corner p later)).
    Proof.
      induction later as [| q later IH]; intros p Rises; [apply answer_order |]. destruct Rises as [Lower Rises].
      cbn [ask_side map across]. rewrite answer_then. simpl in Lower.
      destruct (ask_lower_spec q corner), (Rle_dec _ _) as [Under | Over]; try (simpl in *; lra); [now apply IH |].
      set (passing := chord _ _ _).
      assert ((passing - val (fst p)) * (val (snd q) - val (snd p))
              = (val (fst q) - val (fst p)) * (val (snd corner) - val (snd p)))
        by (unfold passing, chord; simpl; field; lra).
      set (one := multiply _ _). set (other := multiply _ _).
      destruct (answer_order val one other) as [Order | Order | Order]; subst one other;
        rewrite !value_multiply, !value_subtract in Order; constructor; nra.
    Qed.

    Variables (position : nat -> K * K) (spot : nat -> R * R).
    Hypothesis Positions : forall v, is_vertex I v -> is_fixed I v = true -> point_value (position v) = spot v.

    Lemma end_position v c : In c (fixed_parts I) -> is_end I v c = true -> point_value (position v) = spot v.
    Proof. intros [? ?]%in_fixed_parts ?. eauto using end_is_vertex, end_is_fixed. Qed.

    Lemma later_positions c : In c (fixed_parts I) ->
      map point_value (later_corners I position exact_point c) = later_corners I spot real c.
    Proof.
      intro C. pose proof (end_position _ c C (upper_is_end I c)) as Head. unfold later_corners, upper_end in *.
      destruct (edge_of I c); [| easy]. rewrite map_app, map_map, <- Head. f_equal. apply map_ext, exact_value.
    Qed.

    Lemma ask_fixed_rise_iff : answer val (ask_fixed_rise I position) = true <-> fixed_parts_rise I spot.
    Proof.
      unfold ask_fixed_rise. rewrite answer_for_each, forallb_forall. split.
      - intros All c ? ?. assert (C : In c (fixed_parts I)) by now apply in_fixed_parts.
        rewrite <- later_positions, <- (end_position _ c) by auto using lower_is_end. now apply ask_rising_iff, All.
      - intros All c C. rewrite ask_rising_iff, later_positions, (end_position _ c) by auto using lower_is_end.
        apply All; now apply in_fixed_parts.
    Qed.

    Lemma ask_beside_iff c d corner : In d (fixed_parts I) -> answer val (ask_beside I position c d corner) = true <->
      spans I spot d (val (snd corner)) /\ ~ share_end I spot c d (val (snd corner)).
    Proof.
      intro D. unfold ask_beside, spans. rewrite <- !(end_position _ d D) by auto using lower_is_end, upper_is_end.
      cbn [point_value snd]. rewrite answer_then. destruct (ask_lower_spec corner (position (lower_end I d))).
      { split; [easy | lra]. }
      rewrite answer_then. destruct (ask_lower_spec (position (upper_end I d)) corner); [split; [easy | lra] |].
      rewrite answer_for_each, forallb_forall.
      assert (Common : forall v, In v (filter (fun v => is_end I v d) [lower_end I c; upper_end I c]) <->
        is_end I v c = true /\ is_end I v d = true).
      { intro v. rewrite filter_In, (is_end_iff I v c). simpl. intuition. }
      split.
      - intro Off. split; [lra |]. intros (v & ? & End & Level). rewrite <- (end_position v d D End) in Level.
        apply ask_level_iff in Level. specialize (Off v).
        rewrite answer_then, Level, Common in Off. now discriminate Off.
      - intros [_ Unshared] v [? End]%Common. rewrite answer_then. apply negb_true_iff, not_true_iff_false.
        intro Level. apply ask_level_iff in Level. apply Unshared. exists v. now rewrite <- (end_position v d D End).
    Qed.

    Hypothesis Rises : fixed_parts_rise I spot.

    Lemma ask_fact_iff before c d corner : In d (fixed_parts I) -> let p := point_value corner in
      meets before (answer val (ask_fact I position c d corner)) <->
      (spans I spot d (snd p) -> ~ share_end I spot c d (snd p) ->
       before c d /\ fst p < course I spot d (snd p) \/ before d c /\ course I spot d (snd p) < fst p).
    Proof.
      intro D. cbn [point_value fst snd]. unfold ask_fact. rewrite answer_then.
      pose proof (ask_beside_iff c d corner D) as Beside. destruct (answer val (ask_beside _ _ _ _ _)).
      2: { split; [intuition easy | constructor]. }
      rewrite answer_then. destruct (proj1 Beside eq_refl) as [Spans Unshared].
      pose proof (ask_side_spec corner (later_corners I position exact_point d) (position (lower_end I d))) as Side.
      rewrite later_positions, (end_position _ d) in Side by auto using lower_is_end.
      apply in_fixed_parts in D as [D Fixed].
      unfold course, meets, impossible, holds. destruct (Side (Rises d D Fixed)); cbn [answer];
        rewrite Forall_cons_iff, ?Exists_cons, Exists_nil, ?Forall_cons_iff, !Forall_nil_iff;
          simpl; clear Side Beside;
        intuition lra.
    Qed.

    Lemma ask_facts_iff before : meets before (answer val (ask_facts I position)) <-> obeys_corners I spot before.
    Proof.
      assert (Corners : forall c, In c (fixed_parts I) ->
        corners I spot c = map point_value (position (lower_end I c) :: later_corners I position exact_point c)).
      { intros c C. cbn [map]. now rewrite later_positions, (end_position _ c) by auto using lower_is_end. }
      unfold ask_facts. rewrite answer_collect, meets_flat_map. split.
      - intros All c d p ? ? ? ? Other%Nat.eqb_neq.
        assert (In c (fixed_parts I) /\ In d (fixed_parts I)) as [C D] by now rewrite !in_fixed_parts.
        rewrite (Corners c C). intros (corner & <- & ?)%in_map_iff. apply (ask_fact_iff before c d corner D).
        specialize (All c C). rewrite answer_collect, meets_flat_map in All.
        specialize (All d D). rewrite Other, answer_collect, meets_flat_map in All. auto.
      - intros All c C. rewrite answer_collect, meets_flat_map. intros d D.
        destruct (Nat.eqb_spec c d); [constructor |].
        rewrite answer_collect, meets_flat_map. intros corner ?. apply (ask_fact_iff before c d corner D).
        apply All; try (now apply in_fixed_parts); [easy |]. rewrite (Corners c C). now apply in_map.
    Qed.
  End Points.
End Instance.
