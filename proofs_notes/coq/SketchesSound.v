(** Where the curves on a gate come from (Lemmas 4 and 7 of proofs_notes/soundness.md). Each fact is about one region,
    and is proved by induction on its sketch. Applied to the outside of a step, the same fact says where the curves
    go. *)
From Coq Require Import NArith List Bool Permutation Lia.
Require Import Derivations Sweeps Masks LegSets Ranges Regions Outlook Words Sketches RegionsSound.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

Definition arc_eq_dec (k k' : arc) : {k = k'} + {k <> k'}.
Proof. repeat decide equality. Defined.

Lemma distinct_app {A} (P Q : list A) : NoDup (P ++ Q) -> NoDup P /\ NoDup Q /\ forall v, In v P -> ~ In v Q.
Proof.
  induction P as [| a P IH]; cbn; [intuition constructor |]. rewrite !NoDup_cons_iff, in_app_iff.
  intros [? (? & ? & ?)%IH]. intuition (subst; eauto).
Qed.

Lemma distinct_parts (R P Q : list N) :
  Permutation R (P ++ Q) -> NoDup R -> NoDup P /\ NoDup Q /\ forall v, In v P -> ~ In v Q.
Proof. intros ->. apply distinct_app. Qed.

Lemma distinct_next (R P : list N) v : Permutation R (v :: P) -> NoDup R -> ~ In v P /\ NoDup P.
Proof. intros ->. apply NoDup_cons_iff. Qed.

(** ** Legs *)

Lemma origin_back f l : leg_facing l = f -> origin f (Leg l) = None /\ origin (turn f) (Leg l) = Some (owner l).
Proof. cbn. intros ->. now destruct f. Qed.

Lemma origin_front f l : leg_facing l = turn f -> origin f (Leg l) = Some (owner l).
Proof. cbn. intros ->. now destruct f. Qed.

Lemma origin_leg f l v : origin f (Leg l) = Some v -> leg_facing l = turn f /\ owner l = v.
Proof. cbn. destruct (leg_facing l), f; now intros [=]. Qed.

Lemma back_or_front f f' : f' = f \/ f' = turn f.
Proof. destruct f, f'; auto. Qed.

Lemma turn_differs f : turn f <> f.
Proof. now destruct f. Qed.

Lemma in_legs_of g l : In l (legs_of g) <-> In (Leg l) (graph_edges g).
Proof.
  unfold legs_of. rewrite in_flat_map. split; [| exists (Leg l); cbn; auto].
  intros ([] & ? & Found); try easy. now destruct Found as [-> | []].
Qed.

Lemma in_front_links g f v k :
  In k (front_links g f v) <-> In k (graph_edges g) /\ is_link k = true /\ origin f k = Some v.
Proof.
  unfold front_links, comes_from. rewrite filter_In.
  destruct (is_link k), (origin f k) as [u |]; rewrite ?N.eqb_eq; intuition congruence.
Qed.

Lemma fan_origin g f v curves k : fan g f v curves -> In k curves -> origin f k = Some v.
Proof. intros [? _]. auto. Qed.

Lemma fan_link g f v curves k : fan g f v curves -> In k (front_links g f v) -> In k curves.
Proof. now intros [_ <-] [? _]%filter_In. Qed.

Lemma fan_undivided g f v curves : fan g f v curves -> ~ In Divider curves.
Proof. intros Fan Member. discriminate (fan_origin Fan Member). Qed.

Lemma fan_rev g f v curves : fan g f v curves -> fan g f v (rev curves).
Proof.
  intros [Origins Links]. split; [intro; rewrite <- in_rev; auto |]. rewrite <- Links. clear.
  induction curves as [| k curves IH]; [easy |]. cbn. rewrite filter_app, IH. cbn.
  destruct (is_link k); [symmetry; apply Permutation_cons_append | now rewrite app_nil_r].
Qed.

(** ** The two gates *)

Lemma until_app {A} (stop : A -> bool) a b :
  until stop (a ++ b) = if existsb stop a then until stop a else a ++ until stop b.
Proof. induction a as [| x a IH]; cbn; [easy |]. rewrite IH. now destruct (stop x), (existsb stop a). Qed.

Lemma until_from_first {A} (stop : A -> bool) l : until stop l ++ from_first stop l = l.
Proof. induction l as [| x l IH]; cbn; [easy |]. destruct (stop x); cbn; congruence. Qed.

Lemma until_all {A} (stop : A -> bool) l : existsb stop l = false -> until stop l = l.
Proof. intro None. generalize (until_app stop l []). rewrite None. cbn. now rewrite app_nil_r. Qed.

Lemma divider_spec gate : reflect (In Divider gate) (existsb is_divider gate).
Proof. apply iff_reflect. rewrite existsb_exists. split; [now exists Divider | now intros ([] & ? & ?)]. Qed.

Lemma at_gate_rev e gate k : In k (at_gate e (rev gate)) <-> In k (at_gate (other e) gate).
Proof. destruct e; cbn; now rewrite ?rev_involutive, <- in_rev. Qed.

Lemma at_gate_member e gate k : In k (at_gate e gate) -> In k gate.
Proof.
  assert (Prefix : forall l, In k (until is_divider l) -> In k l).
  { intros l ?. rewrite <- (until_from_first is_divider l). auto using in_or_app. }
  destruct e; cbn; [apply Prefix |]. rewrite <- in_rev, (in_rev gate). apply Prefix.
Qed.

Lemma at_gate_all e gate : ~ In Divider gate -> at_gate e gate = gate.
Proof.
  intro None. destruct e; cbn; rewrite until_all, ?rev_involutive; try easy;
    [destruct (divider_spec gate) | destruct (divider_spec (rev gate)) as [?%in_rev |]]; easy.
Qed.

Lemma at_gate_glue e far near k :
  In k (at_gate e (glue e far near)) <-> In k (at_gate e near) \/ ~ In Divider near /\ In k (at_gate e far).
Proof.
  assert (Prefix : forall a b, In k (until is_divider (a ++ b)) <->
                               In k (until is_divider a) \/ ~ In Divider a /\ In k (until is_divider b)).
  { intros a b. rewrite until_app. destruct (divider_spec a) as [| None]; [tauto |].
    rewrite in_app_iff, (at_gate_all Left (gate := a) None : until _ _ = _). tauto. }
  destruct e; cbn; [apply Prefix |]. now rewrite rev_app_distr, <- !in_rev, Prefix, <- in_rev.
Qed.

Definition at_left_gate far near k : In k (at_gate Left (near ++ far)) <-> _ := at_gate_glue Left far near k.
Definition at_right_gate far near k : In k (at_gate Right (far ++ near)) <-> _ := at_gate_glue Right far near k.

Lemma at_gate_around e a m b k : ~ In Divider m ->
  In k (at_gate e (a ++ m ++ b)) <->
  In k (at_gate e (a ++ b)) \/ In k m /\ ~ In Divider (match e with Left => a | Right => b end).
Proof.
  intro None. destruct e.
  - rewrite !at_left_gate, (at_gate_all _ (gate := m) None). tauto.
  - rewrite app_assoc, !at_right_gate, (at_gate_all _ (gate := m) None). tauto.
Qed.

Lemma at_gate_divided r l : ~ In Divider r -> ~ In Divider l ->
  forall k, (In k (at_gate Left (r ++ Divider :: l)) <-> In k r) /\
  (In k (at_gate Right (r ++ Divider :: l)) <-> In k l).
Proof.
  intros R L k. split.
  - rewrite at_left_gate, (at_gate_all _ (gate := r) R). cbn. tauto.
  - rewrite (app_assoc r [Divider] l : r ++ Divider :: l = _), !at_right_gate, (at_gate_all _ (gate := l) L). cbn.
    tauto.
Qed.

(** How often a curve occurs on a gate. *)
Definition times (k : arc) (gate : list arc) : nat := count_occ arc_eq_dec gate k.

Lemma times_app k a b : times k (a ++ b) = times k a + times k b.
Proof. apply count_occ_app. Qed.

Lemma times_glue k e a b : times k (glue e a b) = times k a + times k b.
Proof. destruct e; cbn [glue]; rewrite times_app; lia. Qed.

Lemma times_rev k a : times k (rev a) = times k a.
Proof. apply count_occ_rev. Qed.

Lemma times_zero k a : ~ In k a <-> times k a = 0.
Proof. apply count_occ_not_In. Qed.

Lemma times_here k a : times k (k :: a) = S (times k a).
Proof. now apply count_occ_cons_eq. Qed.

Lemma times_legs k legs : (forall l, k <> Leg l) -> times k (map Leg legs) = 0.
Proof. intro Other. apply times_zero. intros (l & <- & _)%in_map_iff. now destruct (Other l). Qed.

Global Hint Rewrite times_app times_glue times_rev times_here : times.

(** ** Sketches *)

Lemma touches_pair uses e m s l :
  (exists x, In x (glue e (walk m) (walk s)) /\ takes uses x l) <-> touches uses m l \/ touches uses s l.
Proof. unfold touches. setoid_rewrite in_glue. firstorder. Qed.

Lemma touches_split uses p m l : touches uses (SplitStep p m) l <-> touches uses m l.
Proof.
  split; [intros (x & [<- | ?] & Takes); [now destruct Takes | now exists x] | intros (x & ? & ?); exists x; cbn; auto].
Qed.

Lemma touches_merge uses p m l : touches uses (MergeStep p m) l <-> touches uses m l.
Proof.
  rewrite <- (touches_split uses p m). unfold touches. cbn. setoid_rewrite in_app_iff. cbn. firstorder.
Qed.

Section Facts.
  Variables (g : graph) (strict : bool) (uses : N -> list leg).
  Let sketch := sketch g strict uses.

  Lemma sketch_reorder f t P Q gate : sketch f t P gate -> Permutation P Q -> sketch f t Q gate.
  Proof.
    intro Sketch. revert Q. induction Sketch; intros R' Same; try (apply Permutation_nil in Same as ->);
      try solve [constructor; auto; now apply IHSketch].
    - eapply sketch_join; eauto. permutation.
    - eapply sketch_cut; eauto. permutation.
    - eapply sketch_vertex; eauto. permutation.
  Qed.

  Lemma sketch_relax f t P gate : sketch f t P gate -> Sketches.sketch g false uses f t P gate.
  Proof. induction 1; try solve [econstructor; eauto]. now eapply sketch_vertex; eauto. Qed.

  (** Only the curves at a region's own corners matter. *)
  Lemma sketch_same_uses uses' f t P gate :
    sketch f t P gate -> (forall x, In x (walk t) -> uses' (position x) = uses (position x)) ->
    Sketches.sketch g strict uses' f t P gate.
  Proof.
    induction 1; cbn [walk]; try setoid_rewrite in_glue; intro Same; try solve [econstructor; eauto with datatypes].
    rewrite <- Same in * by now left. now constructor.
  Qed.

  (** A curve on the gate that comes from a missing vertex comes from one in the region. *)
  Lemma origin_placed f t P gate : sketch f t P gate -> forall k v, In k gate -> origin f k = Some v -> In v P.
  Proof.
    induction 1 as [| f x _ Legs | ? ? ? ? ? ? ? ? ? _ ? _ ? Same | ? ? ? ? ? ? ? ? ? _ IH _ _ Same | | ? ? ? ? ? ? _ IH
      | ? ? ? ? ? ? _ IH
                    | ? ? ? ? ? ? ? ? ? _ IH _ Fan _ Same]; intros k u Member Origin; eauto; rewrite ?Same.
    - (* Corner. *) apply in_map_iff in Member as (l & <- & [_ [None _]%origin_back]%Legs). congruence.
    - (* Join. *) apply in_glue in Member as []; eauto using in_or_app.
    - (* Cut. *) apply in_or_app. left. apply (IH k); [apply in_glue |]; auto.
    - (* Split. *) apply (IH k); [| easy]. rewrite in_app_iff in *. destruct Member as [| [<- |]]; auto. easy.
    - (* Merge. *) apply (IH k); [| easy]. rewrite in_app_iff in *. cbn. tauto.
    - (* Vertex. *) specialize (IH k u). rewrite !in_app_iff in *. destruct Member as [| [Member |]]; cbn; auto.
      apply (fan_origin Fan) in Member. left. congruence.
  Qed.

  (** A curve from a corner of the region to a vertex outside it crosses the gate. *)
  Lemma leg_crosses f t P gate :
    sketch f t P gate -> forall l, touches uses t l -> ~ In (owner l) P -> In (Leg l) gate /\ leg_facing l = f.
  Proof.
    induction 1 as [| f x _ Legs | ? ? ? ? ? ? ? ? ? _ IHm _ IHs Same | ? ? ? ? ? ? ? ? ? Main IHm More IHs Same |
      | ? ? ? ? ? ? _ IH
                    | ? ? ? ? ? ? _ IH | ? ? ? ? ? ? ? ? ? _ IH Fan _ _ Same]; intros j Touches Absent; auto;
      try rewrite Same, ?in_app_iff in Absent.
    - (* Start. *) now destruct Touches as (? & [] & _).
    - (* Corner. *) destruct Touches as (? & [<- | []] & _ & Used). split; [now apply in_map | now apply Legs].
    - (* Join. *) rewrite in_glue. apply touches_pair in Touches as [?%IHm | ?%IHs]; tauto.
    - (* Cut. *) apply touches_pair in Touches as [[Member Back]%IHm | [Member Front]%IHs]; try tauto.
      + split; [| easy]. apply in_glue in Member as [| Member%in_rev]; [easy |].
        destruct Absent. right. eapply origin_placed; eauto. now apply origin_back.
      + destruct Absent. left. apply (origin_placed Main (k := Leg j)); [| now apply origin_front].
        rewrite in_glue, <- in_rev. auto.
    - (* Split. *) apply touches_split, IH in Touches; [| easy]. rewrite in_app_iff in *. cbn. tauto.
    - (* Merge. *)
      apply touches_merge, IH in Touches; [| easy]. rewrite in_app_iff in *. cbn in Touches. intuition easy.
    - (* Vertex. *)
      cbn in Absent. destruct (IH j) as [Member Back]; [tauto .. |]. split; [| easy]. rewrite !in_app_iff in *.
      destruct Member as [| [[_ ?]%(fan_origin Fan)%origin_leg |]]; auto. destruct Absent. auto.
  Qed.

  (** There is one divider at two gates, and none at one. *)
  Lemma count_dividers f t P gate : sketch f t P gate -> regular t -> times Divider gate = if two_gates t then 1 else 0.
  Proof.
    induction 1 as [| | | | | |
      | ? ? ? ? ? ? ? ? ? _ IH Arriving%fan_undivided%times_zero Leaving%fan_undivided%times_zero];
      cbn [regular two_gates]; autorewrite with times in *; auto using times_legs;
      try (destruct (two_gates m); try destruct (two_gates s); cbn; intuition (easy || lia)).
    - intros _. now apply times_legs.
    - intros ?%IH. lia.
  Qed.

  Lemma one_gate_undivided f t P gate : sketch f t P gate -> regular t -> (~ In Divider gate <-> two_gates t = false).
  Proof. intros Sketch Regular. rewrite times_zero, (count_dividers Sketch Regular). now destruct (two_gates t). Qed.

  Lemma single_divider f t P r l : sketch f t P (r ++ Divider :: l) -> regular t -> ~ In Divider r /\ ~ In Divider l.
  Proof.
    intros Sketch Regular. pose proof (count_dividers Sketch Regular). rewrite !times_zero. autorewrite with times in *.
    destruct (two_gates t); lia.
  Qed.

  Lemma at_some_gate f t P gate k :
    sketch f t P gate -> regular t -> In k gate -> k <> Divider -> exists e, In k (at_gate e gate).
  Proof.
    intros Sketch Regular Member Proper. destruct (in_dec arc_eq_dec Divider gate) as [(r & l & ->)%in_split | None].
    - destruct (single_divider Sketch Regular) as [R L].
      apply in_app_or in Member as [| [<- |]]; [exists Left | easy | exists Right]; now apply at_gate_divided.
    - exists Left. now rewrite at_gate_all.
  Qed.

  (** A link crosses a gate at most as often as its vertex is placed. *)
  Lemma count_links f t P gate k v :
    NoDup (graph_edges g) -> sketch f t P gate -> is_link k = true -> origin f k = Some v ->
    times k gate <= count_occ N.eq_dec P v.
  Proof.
    intros Distinct Sketch IsLink Origin.
    assert (Divided : forall l, times k (Divider :: l) = times k l) by (intro; apply count_occ_cons_neq; now intros <-).
    induction Sketch as [| | | | | | | ? ? ? ? u ? ? ? ? _ IH _ [Origins Links]];
      try match goal with Same : Permutation _ _ |- context [count_occ _ ?R] =>
            rewrite (proj1 (Permutation_count_occ N.eq_dec R _) ltac:(eassumption)) end;
      autorewrite with times in *; rewrite ?count_occ_app, ?Divided in *; try (intuition lia).
    - easy.
    - rewrite times_legs; [lia | now intros l ->].
    - specialize (IH Origin). cbn. destruct (N.eq_dec u v) as [-> | Other].
      + enough (times k leaving <= 1) by lia. replace (times k leaving) with (times k (filter is_link leaving)).
        * apply NoDup_count_occ. rewrite Links. now apply NoDup_filter.
        * clear - IsLink. unfold times. induction leaving as [| j ? IH]; cbn; [easy |].
          destruct (is_link j) eqn:?; cbn; destruct (arc_eq_dec j k); congruence.
      + enough (times k leaving = 0) by lia. apply times_zero. intros ?%Origins. congruence.
  Qed.

  (** In a strict sketch, each placed vertex is allowed somewhere in the region. *)
  Lemma placed_allowed f t P gate v :
    sketch f t P gate -> strict = true -> In v P -> has (allowed_in (summarize t)) v = true.
  Proof.
    intros Sketch Strict.
    induction Sketch as [| | ? ? ? ? ? ? ? ? ? _ ? _ ? -> | ? ? ? ? ? ? ? ? ? _ ? _ ? -> | | |
      | ? t ? ? ? ? ? ? ? _ ? _ _ Seats ->];
      cbn; rewrite ?has_union, ?in_app_iff; try tauto.
    intros [-> |]; [| auto]. destruct t; try now destruct Seats. apply has_union. right. now apply Seats.
  Qed.

  (** A lane knows where a curve comes from: a vertex that is allowed there, or a corner. *)
  Definition explains (f : facing) (t : region) (a : lane) (k : arc) : Prop :=
    match origin f k with
    | Some v => strict = true -> has (lane_allowed a) v = true
    | None => exists l x, k = Leg l /\ In x (walk t) /\ takes uses x l /\ lane_le (corner_lane x) a
    end.

  Lemma explains_more f t t' a b k : explains f t a k -> incl (walk t) (walk t') -> lane_le a b -> explains f t' b k.
  Proof.
    unfold explains. intros Explains Walk More. destruct (origin f k); [intro; apply More; auto |].
    destruct Explains as (l & x & ? & ? & ? & ?). exists l, x. eauto 6 using lane_le_trans.
  Qed.

  (** Lemma 7: a curve that crosses a gate starts behind it. *)
  Lemma starts_behind f t P gate :
    sketch f t P gate -> regular t -> forall e k, In k (at_gate e gate) -> explains f t (behind (summarize t) e) k.
  Proof.
    assert (Main : forall e (a b : list spot), incl a (glue e a b)) by (intros ? ? ? ? ?; apply in_glue; auto).
    induction 1 as [| f x _ Legs | f e m s P Q R gate more M IHm S IHs _ | f e m s P Q R gate more M IHm S _ _
      | ? ? ? ? ? ? _ IH
                    | ? ? ? ? ? ? M IH | ? ? ? ? ? ? M IH | ? t ? ? ? ? ? ? ? M IH Arriving Leaving Seats _];
      cbn [regular]; intros Regular side k Member.
    - (* Start. *) now destruct side.
    - (* Corner. *)
      apply at_gate_member, in_map_iff in Member as (l & <- & Used).
      destruct (Legs l Used) as [Usable [None _]%origin_back].
      unfold explains. rewrite None. exists l, x. cbn. unfold takes. auto using lane_le_refl.
    - (* Join. *) destruct Regular as (Rm & Rs & One).
      assert (In k (at_gate side gate) \/ In k more /\ (side = e \/ two_gates m = false)) as [Old | [New Where]].
      { apply (one_gate_undivided S Rs) in One. rewrite <- (one_gate_undivided M Rm).
        destruct side, e; cbn [glue] in Member;
          first [apply (at_gate_glue Left) in Member | apply (at_gate_glue Right) in Member];
          rewrite (at_gate_all _ (gate := more) One) in Member; tauto. }
      + eapply explains_more; [apply IHm; eassumption | apply Main | apply widen_keeps].
      + apply (one_gate_undivided S Rs) in One. rewrite <- (at_gate_all e (gate := more) One) in New.
        eapply explains_more; [apply IHs; eassumption | intros ? ?; apply in_glue; auto | apply widen_adds].
        now rewrite <- has_two_gates_spec in Where.
    - (* Cut. *) destruct Regular as (Rm & Rs & Two). unfold behind at 1. cbn. rewrite has_two_gates_spec.
      pose proof (count_dividers M Rm) as Count. pose proof (count_dividers S Rs) as Count'.
      autorewrite with times in Count. destruct (two_gates s).
      + rewrite Two in Count by easy. assert (None : ~ In Divider gate) by (apply times_zero; lia).
        apply (explains_more (t := m) (a := behind (summarize m) (other e)));
          [apply IHm; [easy |] | apply Main | now destruct side].
        rewrite <- (glue_other e (rev more)). apply at_gate_glue. rewrite at_gate_all in Member |- * by easy. auto.
      + apply (explains_more (t := m) (a := behind (summarize m) side));
          [apply IHm; [easy |] | apply Main | apply lane_le_refl].
        apply times_zero in Count'. rewrite in_rev in Count'.
        destruct side, e; cbn [glue]; first [apply (at_gate_glue Left) | apply (at_gate_glue Right)]; auto.
    - (* Place. *) eapply explains_more; [apply IH; eassumption | apply incl_refl | apply widen_keeps].
    - (* Split. *) destruct Regular as [Rm One]. apply (one_gate_undivided M Rm) in One.
      apply (explains_more (t := m) (a := behind (summarize m) side));
        [apply IH; [easy |] | now right | now destruct side].
      rewrite at_gate_all by easy. rewrite in_app_iff in *. destruct side; apply at_gate_divided in Member; tauto.
    - (* Merge. *) destruct Regular as [Rm _]. destruct (single_divider M Rm) as [R L].
      apply at_gate_member, in_app_or in Member as [Member | Member];
        apply (at_gate_divided (r := r) (l := l) R L) in Member;
        (eapply explains_more; [apply IH; eassumption | apply incl_appl, incl_refl | destruct side;
          apply lane_le_both]).
    - (* Vertex. *) apply at_gate_around in Member as [Old | [New Near]]; eauto using fan_undivided.
      + apply IH, at_gate_around; eauto using fan_undivided.
      + unfold explains. rewrite (fan_origin Leaving New). intros Seat%Seats.
        destruct t as [| | | | e allowed m | |]; try easy.
        destruct Seat as [Allowed Near']. apply (widen_adds (e := e) (place_lane allowed)); [| easy].
        change (are_two _) with (has_two_gates (summarize m)). rewrite has_two_gates_spec.
        rewrite <- (one_gate_undivided M Regular : _ <-> two_gates m = false), !in_app_iff.
        apply fan_undivided in Arriving. destruct side, e; tauto.
  Qed.

  (** Lemma 7, for a curve from a corner. *)
  Lemma leg_starts_behind f t P gate e l :
    sketch f t P gate -> regular t -> In (Leg l) (at_gate e gate) -> leg_facing l = f ->
    exists x, In x (walk t) /\ takes uses x l /\ member l (lane_legs (behind (summarize t) e)) /\
              has (lane_marks (behind (summarize t) e)) (owner l) = true /\
              within (lane_hull (behind (summarize t) e)) (position x).
  Proof.
    intros Sketch Regular Explains%(starts_behind Sketch Regular) [None _]%origin_back.
    unfold explains in Explains. rewrite None in Explains. destruct Explains as (? & x & [= <-] & ? & Takes & Lane).
    exists x. do 2 (split; [easy |]). destruct Takes as [Usable _]. repeat split; apply Lane; cbn.
    - now apply member_set_of_legs.
    - now apply has_mask_of, in_map.
    - lia.
  Qed.

  (** Lemma 7, for a curve from a missing vertex. *)
  Lemma vertex_starts_behind f t P gate e k v :
    sketch f t P gate -> regular t -> strict = true -> In k (at_gate e gate) -> origin f k = Some v ->
    has (lane_allowed (behind (summarize t) e)) v = true.
  Proof.
    intros Sketch Regular Strict Explains%(starts_behind Sketch Regular) Origin.
    unfold explains in Explains. rewrite Origin in Explains. auto.
  Qed.

  (** A curve on the gate that does not come from a missing vertex comes from a corner. *)
  Lemma back_leg_touches f t P gate l :
    sketch f t P gate -> regular t -> In (Leg l) gate -> leg_facing l = f -> touches uses t l.
  Proof.
    intros Sketch Regular Member Back. destruct (at_some_gate Sketch Regular Member) as [e There]; [easy |].
    destruct (leg_starts_behind Sketch Regular There Back) as (x & ? & ? & _). now exists x.
  Qed.
End Facts.
