(** Each vertex is allowed at the step where it lies (Lemma 8 of proofs_notes/soundness.md). Its edges come from behind
    that step and go ahead of it, so a strict solution stays one through every round of striking. *)
From Coq Require Import NArith List Bool Permutation.
Require Import Derivations Sweeps Masks LegSets Regions Outlook Sketches RegionsSound SketchesSound Moments.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma in_firstn {A} n (l : list A) a : In a (firstn n l) -> In a l.
Proof. intro. rewrite <- (firstn_skipn n l). auto using in_or_app. Qed.

Lemma in_own_legs g f v l : In l (own_legs g f v) -> In l (legs_of g) /\ owner l = v.
Proof. intros [? Test]%filter_In. split_tests. now rewrite <- N.eqb_eq. Qed.

Lemma by_facing_spec {A} (value : facing -> A) f : by_facing (value Up) (value Down) f = value f.
Proof. now destruct f. Qed.

Lemma onward_spec g f v curves u : fan g f v curves -> has (onward_from (data_of g v) f) u = true ->
  exists k, In k curves /\ origin (turn f) k = Some u.
Proof.
  intro Fan. cbn [onward_from data_of]. rewrite (by_facing_spec (fun f => onward g f v)).
  intros (k & Link & Origin)%has_mask_of%in_flat_map. exists k. split; [eauto using fan_link |].
  destruct (origin (turn f) k); [now destruct Origin as [-> | []] | easy].
Qed.

Lemma in_vertices_of g v : (v < vertex_count g)%N -> In (data_of g v) (vertices_of g).
Proof. intro. now apply in_map, in_numbers_below. Qed.

Section Striking.
  Variables (g : graph) (uses : N -> list leg).
  Let round test_legs := visited (strike_at (vertices_of g) test_legs).

  Lemma round_keeps_steps all test_legs t : forall f c, allowing all (round test_legs f t c) = allowing all t.
  Proof. unfold round. induction t; intros; cbn; congruence. Qed.

  Section Round.
    Variables (face : region) (test_legs : bool).
    Hypotheses (Shape : shape face = Some false) (Drawn : forall l, In l (legs_of g) -> touches uses face l).
    Let moment := moment g uses face.

    (** No vertex is struck from the step where it lies. *)
    Lemma vertex_stays_allowed f t c e P R v a arriving leaving b :
      moment f t c P (a ++ arriving ++ b) -> moment f t c R (a ++ leaving ++ b) -> Permutation R (v :: P) ->
      fan g (turn f) v arriving -> fan g f v leaving -> ~ In Divider (match e with Left => a | Right => b end) ->
      stays_allowed test_legs (view_of f t c) e (data_of g v) = true.
    Proof.
      intros Before After Same Arriving Leaving Near.
      assert (Here : forall f' curves k, fan g f' v curves -> In k curves -> In k (at_gate e (a ++ curves ++ b))).
      { intros. apply at_gate_around; eauto using fan_undivided. }
      unfold stays_allowed. rewrite !is_submask_intro.
      - destruct test_legs; [cbn [negb] | easy]. apply forallb_forall. intros l Tested.
        assert (In l (legs_of g) /\ owner l = v) as [Edge%Drawn Owner] by (apply in_app_or in Tested as [|];
          eauto using in_own_legs, in_firstn).
        unfold passes_gate. destruct (own_leg_at_vertex Before After Same (l := l) Edge Owner) as [[] | []].
        + now rewrite (back_leg_is_behind Shape Before (e := e) (l := l)) by eauto.
        + destruct (contains _ l); [easy |]. apply (front_leg_is_ahead Shape After); eauto.
      - intros u (k & ? & ?)%(onward_spec Leaving). apply (target_is_ahead Shape After (e := e) (k := k)); eauto.
      - intros u (k & ? & Origin)%(onward_spec Arriving). rewrite turn_turn in Origin.
        apply (source_is_behind Shape Before (e := e) (k := k)); eauto.
    Qed.

    Lemma round_keeps_sketch f t P gate :
      sketch g true uses f t P gate -> forall c, moment f t c P gate ->
      sketch g true uses f (round test_legs f t c) P gate.
    Proof.
      induction 1 as [| | | | | | | f t P R v a arriving leaving b M IH Arriving Leaving Seats Same]; intros c Now.
      - (* Start. *) constructor.
      - (* Corner. *) now constructor.
      - (* Join. *) eapply moment_join in Now as []; eauto. eapply sketch_join; eauto.
      - (* Cut. *) eapply moment_cut in Now as []; eauto. eapply sketch_cut; eauto.
      - (* Place. *) apply moment_place in Now; [| easy]. apply sketch_place. now apply IHsketch.
      - (* Split. *) apply moment_split in Now; [| easy]. apply sketch_split. now apply IHsketch.
      - (* Merge. *) apply moment_merge in Now; [| easy]. apply sketch_merge. now apply IHsketch.
      - (* Vertex. *)
        specialize (Seats eq_refl). pose proof (moment_vertex M Arriving Leaving Seats Same Now) as Before.
        eapply sketch_vertex; eauto. intros _. destruct t; try easy. destruct Seats as [Allowed Near]. split; [| easy].
        apply has_mask_of, (in_map vertex _ (data_of g v)), filter_In. split.
        + apply in_vertices_of, (vertex_is_new Now Same).
        + cbn [vertex data_of]. rewrite Allowed. now apply (vertex_stays_allowed Before Now).
    Qed.
  End Round.

  Lemma strike_keeps_steps all rounds :
    forall test_legs t, allowing all (strike (vertices_of g) rounds test_legs t) = allowing all t.
  Proof.
    induction rounds as [| rounds IH]; intros; cbn [strike]; [easy |]. rewrite traverse_face_spec.
    destruct (N.eqb _ _); rewrite ?IH; apply round_keeps_steps.
  Qed.

  (** Lemma 8. *)
  Theorem strike_keeps_solution rounds : forall test_legs t,
    shape t = Some false -> solves g true uses t -> solves g true uses (strike (vertices_of g) rounds test_legs t).
  Proof.
    induction rounds as [| rounds IH]; intros test_legs t Shape Solves; cbn [strike]; [easy |].
    rewrite traverse_face_spec.
    pose proof (round_keeps_steps 0%N test_legs t Up StartStep) as Steps.
    assert (Struck : solves g true uses (round test_legs Up t StartStep)).
    { destruct Solves as [(P & Sketch & All) Drawn]. split.
      - exists P. split; [| easy]. apply (round_keeps_sketch (face := t)); try easy. now apply last_moment.
      - unfold touches. now rewrite <- (walk_allowing 0%N), Steps, walk_allowing. }
    destruct (N.eqb _ _); [easy |]. apply IH; [| easy]. fold (round test_legs).
    now rewrite <- (shape_allowing 0%N), Steps, shape_allowing.
  Qed.
End Striking.
