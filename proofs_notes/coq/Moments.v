(** A strict solution, seen from one step at one moment: a sketch of the step's region and one of its outside, which
    agree on the gate. A place step has a moment before, between and after its vertices, and any other step has one.
    This file shows how the moments of a step follow from each other, and what holds at each. *)
From Coq Require Import NArith ZArith List Bool Permutation Lia.
Require Import Derivations Sweeps Masks LegSets Regions Outlook Sketches RegionsSound SketchesSound Pockets Sliding
  PruningSound.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

Section Moments.
  Variables (g : graph) (uses : N -> list leg) (face : region).
  Let strict := sketch g true uses.

  (** [c] is all that does not lie under the step [t]. The vertices [P] lie in the step's region. *)
  Definition moment (f : facing) (t c : region) (P : list N) (gate : list arc) : Prop :=
    sits face f t c /\ strict f t P gate /\ exists Q, strict (turn f) (outside t c) Q (rev gate) /\ complete g (P ++ Q).

  (** A leg is owed if its vertex is unplaced and it is in, or its vertex is placed and it is not out. *)
  Definition owed (t c : region) (P : list N) (l : leg) : Prop :=
    (In (owner l) P -> ~ touches uses c l) /\ (~ In (owner l) P -> touches uses t l).

  (** What the legs of one group have in common (Lemma 14 of proofs_notes/soundness.md). *)
  Definition agree (t c : region) (P : list N) (loose : bool) (l l' : leg) : Prop :=
    owner l = owner l' /\ (owed t c P l <-> owed t c P l') /\ (loose = false -> touches uses c l <-> touches uses c l').

  Lemma moment_intro f t c P Q gate :
    sits face f t c -> strict f t P gate -> strict (turn f) c Q (rev gate) -> complete g (P ++ Q) ->
    moment f t c P gate.
  Proof.
    intros ? ? Outer ?. do 2 (split; [easy |]). exists Q. split; [| easy]. destruct t; try easy. now apply sketch_place.
  Qed.

  Lemma last_moment P : strict Up face P [] -> complete g P -> moment Up face StartStep P [].
  Proof. intros. apply (moment_intro (Q := [])); rewrite ?app_nil_r; easy || constructor. Qed.

  (** ** The moments before a moment *)

  Lemma moment_join f e m s c P Q R gate more :
    strict f m P gate -> strict f s Q more -> Permutation R (P ++ Q) ->
    moment f (JoinStep e m s) c R (glue e gate more) ->
    moment f m (CutStep (other e) c s) P gate /\ moment f s (CutStep e c m) Q more.
  Proof.
    intros M S Same (Sits & _ & O & Outer & All). rewrite rev_glue in Outer. rewrite <- (turn_turn f) in M, S.
    split; [apply (moment_intro (Q := O ++ Q)) | rewrite glue_other in Outer; apply (moment_intro (Q := O ++ P))];
      eauto using sits; try (eapply sketch_cut; now eauto); try (now rewrite turn_turn in M, S); unfold complete in *;
        permutation.
  Qed.

  Lemma moment_cut f e m s c P Q R gate more :
    strict f m P (glue e gate (rev more)) -> strict (turn f) s Q more -> Permutation R (P ++ Q) ->
    moment f (CutStep e m s) c R gate ->
    moment f m (JoinStep (other e) c s) P (glue e gate (rev more)) /\ moment (turn f) s (CutStep (other e) m c) Q more.
  Proof.
    intros M S Same (Sits & _ & O & Outer & All).
    split; [apply (moment_intro (Q := O ++ Q)) | apply (moment_intro (Q := P ++ O))]; eauto using sits;
      try (unfold complete in *; permutation).
    - rewrite rev_glue, rev_involutive. eapply sketch_join; eauto.
    - rewrite turn_turn. eapply sketch_cut; eauto. now rewrite rev_involutive, glue_other.
  Qed.

  Lemma moment_place f e allowed m c P gate :
    strict f m P gate -> moment f (PlaceStep e allowed m) c P gate -> moment f m (PlaceStep (other e) allowed c) P gate.
  Proof. intros M (Sits & _ & O & Outer & All). eapply moment_intro; eauto using sits. Qed.

  Lemma moment_split f p m c P l r :
    strict f m P (l ++ r) -> moment f (SplitStep p m) c P (r ++ Divider :: l) -> moment f m (MergeStep p c) P (l ++ r).
  Proof.
    intros M (Sits & _ & O & Outer & All). eapply moment_intro; eauto using sits. normalize_lists. apply sketch_merge.
    up_to_brackets Outer.
  Qed.

  Lemma moment_merge f p m c P l r :
    strict f m P (r ++ Divider :: l) -> moment f (MergeStep p m) c P (l ++ r) ->
    moment f m (SplitStep p c) P (r ++ Divider :: l).
  Proof.
    intros M (Sits & _ & O & Outer & All). eapply moment_intro; eauto using sits. normalize_lists. apply sketch_split.
    up_to_brackets Outer.
  Qed.

  (** The moment before a vertex is placed. The vertex then lies in the outside. *)
  Lemma moment_vertex f t c P R v a arriving leaving b :
    strict f t P (a ++ arriving ++ b) -> fan g (turn f) v arriving -> fan g f v leaving -> seats t v a b ->
    Permutation R (v :: P) ->
    moment f t c R (a ++ leaving ++ b) -> moment f t c P (a ++ arriving ++ b).
  Proof.
    intros M Arriving Leaving Seats Same (Sits & _ & O & Outer & All). do 2 (split; [easy |]). exists (v :: O).
    split; [| unfold complete in *; permutation]. normalize_lists.
    apply (sketch_vertex (P := O) (v := v) (arriving := rev leaving)); rewrite ?turn_turn; auto using fan_rev;
      [up_to_brackets Outer |].
    intros _. destruct t as [| | | | [] | |]; try easy; cbn in *; now rewrite <- in_rev.
  Qed.

  (** ** What holds at a moment *)

  Hypothesis Shape : shape face = Some false.

  Lemma complete_spec P Q :
    complete g (P ++ Q) -> NoDup (P ++ Q) /\ forall v, In v P \/ In v Q <-> (v < vertex_count g)%N.
  Proof.
    unfold complete. intro All. split; [rewrite All; apply distinct_numbers |]. intro.
    now rewrite <- in_app_iff, All, in_numbers_below.
  Qed.

  Lemma touches_outside t c l : touches uses (outside t c) l <-> touches uses c l.
  Proof. unfold touches. now rewrite walk_outside. Qed.

  Section AtMoment.
    Variables (f : facing) (t c : region) (P : list N) (gate : list arc).
    Hypothesis Now : moment f t c P gate.
    Let w := view_of f t c.

    Lemma moment_regular : regular t /\ regular (outside t c).
    Proof. destruct (sits_regular Shape (proj1 Now)). auto using regular_outside. Qed.

    Lemma moment_distinct : NoDup P /\ forall v, In v P -> (v < vertex_count g)%N.
    Proof.
      destruct Now as (_ & _ & Q & _ & [[? _]%distinct_app All]%complete_spec). split; [easy |]. intros. apply All.
      auto.
    Qed.

    Lemma source_is_placed k v : In k gate -> origin f k = Some v -> In v P.
    Proof. destruct Now as (_ & Inner & _). eapply origin_placed, Inner. Qed.

    Lemma target_is_unplaced k v : In k gate -> origin (turn f) k = Some v -> ~ In v P.
    Proof.
      destruct Now as (_ & _ & Q & Outer & [(_ & _ & Apart)%distinct_app _]%complete_spec).
      intros ?%in_rev ? Placed. apply (Apart _ Placed). eapply origin_placed; eauto.
    Qed.

    Lemma source_is_behind e k v :
      In k (at_gate e gate) -> origin f k = Some v -> has (lane_allowed (behind (inner w) e)) v = true.
    Proof. destruct Now as (_ & Inner & _). apply (vertex_starts_behind Inner); [apply moment_regular | easy]. Qed.

    Lemma target_is_ahead e k v :
      In k (at_gate e gate) -> origin (turn f) k = Some v -> has (lane_allowed (ahead w e)) v = true.
    Proof.
      destruct Now as (_ & _ & Q & Outer & _). intro.
      apply (vertex_starts_behind Outer); [apply moment_regular | easy | now rewrite at_gate_rev, other_other].
    Qed.

    Lemma back_leg_is_behind e l :
      In (Leg l) (at_gate e gate) -> leg_facing l = f -> member l (lane_legs (behind (inner w) e)).
    Proof.
      destruct Now as (_ & Inner & _). intros Member Back.
      now destruct (leg_starts_behind Inner (proj1 moment_regular) Member Back).
    Qed.

    Lemma front_leg_is_ahead e l : In (Leg l) (at_gate e gate) -> leg_facing l = turn f ->
      member l (lane_legs (ahead w e)) /\ has (lane_marks (ahead w e)) (owner l) = true.
    Proof.
      destruct Now as (_ & _ & Q & Outer & _). rewrite <- (other_other e), <- at_gate_rev, other_other.
      intros Member Front.
      now destruct (leg_starts_behind Outer (proj2 moment_regular) Member Front).
    Qed.

    Lemma on_some_gate k : In k gate -> k <> Divider -> exists e, In k (at_gate e gate).
    Proof. destruct Now as (_ & Inner & _). apply (at_some_gate Inner), moment_regular. Qed.

    Lemma in_and_unplaced l : touches uses t l -> ~ In (owner l) P -> In (Leg l) gate /\ leg_facing l = f.
    Proof. destruct Now as (_ & Inner & _). apply (leg_crosses Inner). Qed.

    Lemma out_and_placed l : touches uses c l -> In (owner l) P -> In (Leg l) gate /\ leg_facing l = turn f.
    Proof.
      destruct Now as (_ & _ & Q & Outer & [(_ & _ & Apart)%distinct_app _]%complete_spec).
      rewrite in_rev with (l := gate).
      intros ?%(touches_outside t) ?. apply (leg_crosses Outer); auto.
    Qed.

    Lemma in_or_out l : touches uses face l -> touches uses t l \/ touches uses c l.
    Proof. intros (x & [|]%(sits_spots _ (proj1 Now)) & ?); [left | right]; now exists x. Qed.

    (** A vertex that is not placed lies at some step of the outside. *)
    Lemma unplaced_is_allowed v : (v < vertex_count g)%N -> ~ In v P -> has (allowed_in (outer w)) v = true.
    Proof.
      destruct Now as (_ & _ & Q & Outer & [_ All]%complete_spec). intros [|]%All ?; [easy |].
      eapply placed_allowed; eauto.
    Qed.
  End AtMoment.

  (** ** The two moments round a vertex *)

  Section AtVertex.
    Variables (f : facing) (t c : region) (P R : list N) (v : N) (a arriving leaving b : list arc).
    Hypotheses (Before : moment f t c P (a ++ arriving ++ b)) (After : moment f t c R (a ++ leaving ++
      b)) (Same : Permutation R (v :: P)).

    Lemma vertex_is_new : ~ In v P /\ In v R /\ (v < vertex_count g)%N.
    Proof.
      destruct (moment_distinct After) as [[? _]%(distinct_next Same) Small].
      assert (In v R) by (rewrite Same; now left). auto.
    Qed.

    (** A curve beside the vertex neither comes from it nor heads for it. *)
    Lemma passes_by k : In k a \/ In k b -> origin f k <> Some v /\ origin (turn f) k <> Some v.
    Proof.
      destruct vertex_is_new as (New & Placed & _). intro Member. split; intro Origin.
      - apply New, (source_is_placed Before (k := k)); [rewrite !in_app_iff; tauto | easy].
      - apply (target_is_unplaced After (k := k) (v := v)); [rewrite !in_app_iff; tauto | easy ..].
    Qed.

    (** Every leg of the vertex has a curve that arrives at it or leaves it. *)
    Lemma own_leg_at_vertex l : touches uses face l -> owner l = v ->
      In (Leg l) arriving /\ leg_facing l = f \/ In (Leg l) leaving /\ leg_facing l = turn f.
    Proof.
      destruct vertex_is_new as (New & Placed & _). intros [Inside | Outside]%(in_or_out Before) Owner; [left | right].
      all: rewrite <- Owner in New, Placed; pose proof (passes_by (k := Leg l)) as Others; rewrite <- Owner in Others.
      - destruct (in_and_unplaced Before (l := l) Inside New) as [Member Back]. rewrite !in_app_iff in Member.
        pose proof (origin_back Back). tauto.
      - destruct (out_and_placed After (l := l) Outside Placed) as [Member Front]. rewrite !in_app_iff in Member.
        pose proof (origin_front Front). tauto.
    Qed.
  End AtVertex.
End Moments.
