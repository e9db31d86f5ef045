(** The searches of OrderSearch.v succeed exactly if there are suitable orders.

    [choose_heights] misses nothing because it can follow any vertical order: it puts each vertex just over the
    highest of the placed vertices that the order has lower. That breaks ties, which the rules allow. *)
From Coq Require Import QArith Qreals Reals Lra Lia List Bool Classical.
From Coq Require Lqa.
From Upe Require Import Problem SuitableOrders Parts SignTests SignTestsSound Tarski TarskiSound.
From Upe Require Import Precedence PrecedenceSound Requirements RequirementsSound OrderSearch.
From Upe Require LeftToRight.
Import ListNotations.

(** * The gaps *)

Lemma at_most_spec p q : BoolSpec (p <= q)%Q (q < p)%Q (Qle_bool p q).
Proof.
  destruct (Qle_bool p q) eqn:Test; constructor; [now apply Qle_bool_iff |].
  apply Qnot_le_lt. rewrite <- Qle_bool_iff. congruence.
Qed.

Lemma under_all_sound levels : forall l, In l levels -> (under_all levels < l)%Q.
Proof.
  induction levels as [| first levels IH]; [easy |]. simpl.
  destruct (at_most_spec first (under_all levels)); intros l [<- | ?%IH]; Lqa.lra.
Qed.

Lemma just_over_sound low levels :
  (low < just_over levels low)%Q /\ forall l, In l levels -> (low < l -> just_over levels low < l)%Q.
Proof.
  induction levels as [| first levels [Over IH]]; simpl; [split; [Lqa.lra | easy] |].
  destruct (at_most_spec first low), (at_most_spec first (just_over levels low));
    (split; [| intros l [<- | L] Higher; [| specialize (IH l L Higher)]]); Lqa.lra.
Qed.

Lemma in_gaps levels h : In h (under_all levels :: map (just_over levels) levels) -> In (Qred h) (gaps levels).
Proof. intro. now apply nodup_In, in_map. Qed.

Section Instance.
  Variable I : instance.
  Hypothesis Formed : well_formed I.

  Lemma in_missing v : In v (missing_vertices I) <-> is_vertex I v /\ drawn_at I v = None.
  Proof.
    unfold missing_vertices, all_vertices, is_drawn_vertex.
    rewrite filter_In, in_vertices. now destruct (drawn_at I v).
  Qed.

  (** * Choosing heights *)

  Lemma in_levels known v h : is_vertex I v -> known v = Some h -> In h (levels_of I known).
  Proof. intros V%in_vertices Known. apply in_flat_map. exists v. rewrite Known. now split; [| left]. Qed.

  (** The heights chosen so far are in the given order, whose ties they may break. *)
  Definition follows_order (no_higher : nat -> nat -> Prop) (known : heights) : Prop :=
    forall u v, is_vertex I u -> is_vertex I v -> known_no_higher known u v = true -> no_higher u v.

  (** Some gap lets the vertex [w] follow the order too. *)
  Lemma gap_for_vertex no_higher known w : vertical_order I no_higher -> follows_order no_higher known ->
    exists h, In h (gaps (levels_of I known)) /\ forall u g, is_vertex I u -> known u = Some g ->
      ((g <= h)%Q -> no_higher u w) /\ ((h <= g)%Q -> no_higher w u).
  Proof.
    intros [Compare Transitive _] Follows. set (levels := levels_of I known).
    destruct (LeftToRight.above (fun u => match known u with Some g => Q2R g | None => 0%R end)
      (fun u => known u <> None /\ ~ no_higher w u) (all_vertices I))
      as [Lowest | (m & M%in_vertices & [Placed Lower] & Highest)].
    - exists (Qred (under_all levels)). split; [apply in_gaps; now left |]. intros u g U Known. rewrite Qred_correct.
      pose proof (under_all_sound levels g (in_levels known u g U Known)). split; [Lqa.lra | intros _].
      apply NNPP. intro. apply (Lowest u); [now apply in_vertices | now rewrite Known].
    - destruct (known m) as [low |] eqn:KnownM; [| easy]. exists (Qred (just_over levels low)).
      split; [apply in_gaps; right; now apply in_map, (in_levels known m) |].
      intros u g U Known. rewrite Qred_correct.
      destruct (just_over_sound low levels) as [Over Close]. specialize (Close g (in_levels known u g U Known)).
      split; intro.
      + apply (Transitive u m w); [| now destruct (Compare m w)]. apply (Follows u m U M).
        unfold known_no_higher. rewrite Known, KnownM. apply Qle_bool_iff. Lqa.lra.
      + apply NNPP. intro. specialize (Highest u (proj2 (in_vertices I u) U)). rewrite Known in Highest.
        assert (g <= low)%Q by now apply Rle_Qle, Highest. Lqa.lra.
  Qed.

  Lemma choose_heights_complete no_higher before facts todo : vertical_order I no_higher -> horizontal_order before ->
    meets before facts -> obeys_heights I no_higher before ->
    forall known, follows_order no_higher known -> choose_heights I facts todo known = true.
  Proof.
    intros Vertical Horizontal Facts Obeys.
    assert (Orderable : forall known, follows_order no_higher known ->
      orderable I (known_no_higher known) facts = true).
    { intros known Follows. apply orderable_iff. exists before. eauto using obeys_fewer_heights. }
    induction todo as [| w rest IH]; intros known Follows; simpl; rewrite (Orderable known Follows); [easy |].
    destruct (gap_for_vertex no_higher known w Vertical Follows) as (h & ? & Fits).
    apply any_iff. exists h. split; [easy |]. apply IH. intros u v U V. unfold known_no_higher, with_height.
    destruct (Nat.eqb_spec u w) as [-> |], (Nat.eqb_spec v w) as [-> |]; [| | | now apply Follows].
    - now destruct (heights_compare _ _ Vertical w w).
    - destruct (known v) as [g |] eqn:Known; [| easy]. rewrite Qle_bool_iff. now apply Fits.
    - destruct (known u) as [g |] eqn:Known; [| easy]. rewrite Qle_bool_iff. now apply Fits.
  Qed.

  Lemma choose_heights_sound facts todo : forall known, choose_heights I facts todo known = true ->
    exists all, orderable I (known_no_higher all) facts = true /\
      forall v, (In v todo -> all v <> None) /\ (~ In v todo -> all v = known v).
  Proof.
    induction todo as [| w rest IH]; simpl; intro known; destruct (orderable _ _ _) eqn:Orderable; try easy.
    - now exists known.
    - intros (h & _ & (all & ? & Extends)%IH)%any_iff. exists all. split; [easy |]. intro v.
      destruct (Extends v) as [Listed Unlisted]. unfold with_height in Unlisted.
      destruct (Nat.eqb_spec v w) as [-> |]; [| intuition congruence].
      split; [intros _ | tauto]. destruct (classic (In w rest)); [auto | now rewrite Unlisted].
  Qed.

  (** * Anchored instances *)

  Section Anchored.
    Hypothesis Anchored : anchored I = true.

    Lemma drawn_positions spot : keeps_drawn I spot ->
      forall v, is_vertex I v -> is_fixed I v = true -> point_value as_reals (drawn_point I v) = spot v.
    Proof.
      intros Keeps v V%in_vertices Fixed. apply (proj1 (forallb_forall _ _) Anchored) in V. rewrite Fixed in V.
      unfold is_drawn_vertex, drawn_point in *. destruct (drawn_at I v) as [p |] eqn:Drawn; [| easy].
      now rewrite (Keeps v p Drawn).
    Qed.

    Lemma drawn_point_keeps : keeps_drawn I (fun v => real (drawn_point I v)).
    Proof. unfold drawn_point. now intros v p ->. Qed.

    (** The rules about fixed parts are the same for all points that keep what is drawn. *)
    Lemma move_missing spot other no_higher before : keeps_drawn I spot -> keeps_drawn I other ->
      suitable I spot no_higher before -> suitable I other no_higher before.
    Proof.
      intros Keeps Keeps' [_ Heights Rise Corners].
      pose proof (drawn_positions spot Keeps) as Spot. pose proof (drawn_positions other Keeps') as Other.
      assert (Rise' : fixed_parts_rise I other).
      { now apply (ask_fixed_rise_iff I Formed _ _ _ Other), (ask_fixed_rise_iff I Formed _ _ _ Spot). }
      split; try easy. now apply (ask_facts_iff I Formed _ _ _ Other Rise'), (ask_facts_iff I Formed _ _ _ Spot Rise).
    Qed.

    Lemma points_give_orders : has_suitable_points I -> has_suitable_orders I.
    Proof.
      intros (spot & before & Keeps & ? & ?). exists (by_height spot), before.
      split; [| eauto using move_missing, drawn_point_keeps].
      split; unfold is_transitive, by_height; try (intros; lra). intros u v p q ->%Keeps ->%Keeps. apply Qle_Rle.
    Qed.

    Lemma search_orders_complete : has_suitable_orders I -> search_orders I = true.
    Proof.
      intros (no_higher & before & Vertical & ? & [_ ? Rise ?]).
      pose proof (drawn_positions _ drawn_point_keeps) as Drawn.
      unfold search_orders. rewrite !run_answer, (proj2 (ask_fixed_rise_iff I Formed _ _ _ Drawn) Rise).
      apply (choose_heights_complete no_higher before); try easy; [now apply (ask_facts_iff I Formed _ _ _ Drawn) |].
      intros u v _ _. unfold known_no_higher, drawn_heights.
      destruct (drawn_at I u) as [p |] eqn:U, (drawn_at I v) as [q |] eqn:V; try easy.
      intros ?%Qle_bool_iff. now apply (heights_drawn _ _ Vertical u v p q).
    Qed.

    Lemma search_orders_sound : search_orders I = true -> has_suitable_points I.
    Proof.
      unfold search_orders. rewrite <- andb_lazy_alt, !run_answer.
      intros [Rise (all & (before & ? & Facts & Obeys)%orderable_iff & Extends)%choose_heights_sound]%andb_prop.
      assert (Drawn : forall v p, drawn_at I v = Some p -> all v = Some (snd p)).
      { intros v p At. rewrite (proj2 (Extends v)); [unfold drawn_heights | rewrite in_missing]; now rewrite At. }
      assert (Placed : forall v, is_vertex I v -> all v <> None).
      { intros v V. destruct (drawn_at I v) eqn:At; [now rewrite (Drawn _ _ At) | now apply Extends, in_missing]. }
      pose (spot v := real (fst (drawn_point I v), match all v with Some h => h | None => 0%Q end)).
      assert (Keeps : keeps_drawn I spot).
      { intros v p At. unfold spot, drawn_point. now rewrite (Drawn v p At), At. }
      pose proof (drawn_positions spot Keeps) as Positions.
      apply (ask_fixed_rise_iff I Formed _ _ _ Positions) in Rise.
      exists spot, before. do 2 (split; [easy |]).
      split; try easy; [| now apply (ask_facts_iff I Formed _ _ _ Positions)].
      apply (obeys_fewer_heights I Formed _ _ _ Obeys). intros u v U%Placed V%Placed.
      unfold by_height, spot, known_no_higher. destruct (all u), (all v); try easy.
      intro. now apply Qle_bool_iff, Rle_Qle.
    Qed.
  End Anchored.

  (** * Any instance *)

  Lemma ask_heights_iff {K} (val : valuation K) position u v : is_vertex I u -> is_vertex I v ->
    is_listed (answer val (ask_heights I position)) u v = true <->
      (val (snd (position u)) <= val (snd (position v)))%R.
  Proof.
    intros U%in_vertices V%in_vertices. unfold is_listed, ask_heights. rewrite answer_collect, existsb_exists. split.
    - intros ([a b] & ([c d] & _ & Listed)%in_flat_map & [<-%Nat.eqb_eq <-%Nat.eqb_eq]%andb_prop).
      rewrite answer_then in Listed. destruct (ask_lower_spec val (position d) (position c)); [easy |].
      destruct Listed as [[= -> ->] | []]. simpl. lra.
    - intro. exists (u, v). cbn [fst snd]. rewrite !Nat.eqb_refl. split; [| easy]. apply in_flat_map. exists (u, v).
      split; [now apply in_prod |]. rewrite answer_then.
      destruct (ask_lower_spec val (position v) (position u)); [lra | now left].
  Qed.

  Lemma suitable_points_iff {K} (val : valuation K) inputs spot :
    (forall v, is_vertex I v -> point_value val (position_from I inputs v) = spot v) ->
    answer val (suitable_points I K inputs) = true <->
    exists before, horizontal_order before /\ suitable I spot (by_height spot) before.
  Proof.
    intro Spot. unfold suitable_points. set (position := position_from I inputs) in *.
    pose proof (fun v V (_ : is_fixed I v = true) => Spot v V) as Positions.
    pose proof (ask_fixed_rise_iff I Formed _ _ _ Positions) as Rise. rewrite answer_then.
    destruct (answer val (ask_fixed_rise _ _)); [| split; [easy | now intros (? & _ & [_ _ ?%Rise _])]].
    pose proof (proj1 Rise eq_refl) as Rises. rewrite !answer_then. cbn [answer]. rewrite orderable_iff.
    assert (Heights : forall u v, is_vertex I u -> is_vertex I v ->
      is_listed (answer val (ask_heights I position)) u v = true <-> by_height spot u v).
    { intros u v U V. unfold by_height. rewrite <- !Spot by easy. now apply ask_heights_iff. }
    pose proof (ask_facts_iff I Formed _ _ _ Positions Rises) as Facts. split.
    - intros (before & ? & ?%Facts & Obeys). exists before. split; [easy | split; try easy].
      apply (obeys_fewer_heights I Formed _ _ _ Obeys). apply Heights.
    - intros (before & ? & [_ Obeys _ ?%Facts]). exists before. do 2 (split; [easy |]).
      apply (obeys_fewer_heights I Formed _ _ _ Obeys). apply Heights.
  Qed.

  (** The points that real inputs give. *)
  Definition spot_from (inputs : nat -> R) (v : nat) : R * R :=
    match drawn_at I v with Some p => real p | None => (inputs (2 * v), inputs (S (2 * v)))%nat end.

  Lemma position_value {K} (val : valuation K) inputs v :
    point_value val (position_from I inputs v) = spot_from (fun i => val (inputs i)) v.
  Proof. unfold position_from, spot_from. destruct (drawn_at I v); [apply exact_value | easy]. Qed.

  Lemma search_points_iff : search_points I = true <-> has_suitable_points I.
  Proof.
    (* The test passes if some points that agree with the inputs at the vertices have a suitable order. *)
    pose (passing inputs := exists spot, (forall v, is_vertex I v -> spot_from inputs v = spot v) /\
      exists before, horizontal_order before /\ suitable I spot (by_height spot) before).
    assert (Tests : tests_for passing (suitable_points I)).
    { intros K val inputs. split.
      - intro Passes. eexists. split; [reflexivity |]. revert Passes.
        apply suitable_points_iff. intros. apply position_value.
      - intros (spot & Same & ?). apply (suitable_points_iff val inputs spot); [| easy].
        intros. rewrite position_value. auto. }
    unfold search_points. rewrite run_answer, (passes_for_some_sound _ _ (unknowns I) Tests _ as_reals). split.
    - intros (chosen & _ & spot & Same & before & ?). exists spot, before. split; [| easy].
      intros v p Drawn. rewrite <- Same by now apply (drawn_is_fixed I v p). unfold spot_from. now rewrite Drawn.
    - intros (spot & before & Keeps & ?).
      exists (fun i => if in_dec Nat.eq_dec i (unknowns I)
                       then (if Nat.even i then fst else snd) (spot (Nat.div2 i)) else Q2R 0).
      split; [intros i ?; now destruct (in_dec _ _ _) |]. exists spot. split; [| now exists before].
      intros v V. unfold spot_from. destruct (drawn_at I v) as [p |] eqn:Drawn; [now rewrite (Keeps v p) |].
      assert (Missing : In v (missing_vertices I)) by now apply in_missing.
      destruct (in_dec _ (2 * v)%nat _) as [_ | []]; [| apply in_or_app; right; apply in_map_iff; now exists v].
      destruct (in_dec _ _ _) as [_ | []]; [| apply in_or_app; left; apply in_map_iff; now exists v].
      rewrite Nat.div2_double, Nat.div2_succ_double, Nat.even_succ, Nat.odd_mul, Nat.even_mul.
      symmetry. apply surjective_pairing.
  Qed.
End Instance.
