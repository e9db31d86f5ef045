(** If each operand keeps a true record, the step has a true successor, and from one moment of a place step to the next
    a true record has a true successor (Lemma 17 of proofs_notes/soundness.md). Each lemma says that a test of all
    successors of one kind has seen a true one. *)
From Coq Require Import NArith List Bool Permutation Classical.
Require Import Derivations Sweeps Masks LegSets Regions Outlook Groups Words Records.
Require Import Sketches RegionsSound SketchesSound Pockets WordsSound Moments OutlookSound TiesSound GroupsSound
  RecordsSound.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

Section Successors.
  Variables (g : graph) (uses : N -> list leg) (face : region) (n : N).
  Hypothesis Normal : normal g uses face n.
  Variables (f : facing) (t c : region) (R : list N) (now : grouping) (s : stage) (ok : record -> bool).
  Let moment := moment g uses face f t c.

  (** Some true record has passed the test [ok]. *)
  Definition sees_true_record (gate : list arc) : Prop := exists r, true_record uses f t c R gate now r /\ ok r = true.

  (** The steps start, split and merge, and the first moment of a place step. *)
  Lemma single_is_seen words main r new gate :
    single_successors ok (route now) words main = true -> In r main -> (forall v, has (placed r) v = true <-> In v R) ->
    sources_routed uses t c R now (routed r) [] -> In new (words (gate_word r)) ->
    covers new (map (letter_of f) gate) -> sees_true_record gate.
  Proof.
    unfold single_successors, if_routed. rewrite forallb_forall.
    intros All Test%All Placed (names & Route & ?)%route_sound New Covers.
    rewrite Route, forallb_forall in Test. eexists. split; [| apply Test, New]. easy.
  Qed.

  (** Joins and cuts. *)
  Lemma pair_is_seen combine main more r r' P Q new gate :
    moment R gate -> true_stage uses f t c R now s -> pair_successors s ok (route now) combine main more = true ->
    In r main -> In r' more -> (forall v, has (placed r) v = true <-> In v P) ->
    (forall v, has (placed r') v = true <-> In v Q) ->
    Permutation R (P ++ Q) -> sources_routed uses t c R now (routed r) (routed r') ->
    combine r r' = Some new -> covers new (map (letter_of f) gate) -> sees_true_record gate.
  Proof.
    unfold pair_successors, if_routed. rewrite forallb_forall.
    intros Now Stage All Test%All Side Placed Placed' Same (names & Route & ?)%route_sound New Covers.
    rewrite forallb_forall in Test. specialize (Test r' Side). cbv zeta in Test.
    assert (Together : forall v, has (N.lor (placed r) (placed r')) v = true <-> In v R)
      by (intro; now rewrite has_union, Placed, Placed', Same, in_app_iff).
    rewrite are_disjoint_intro, is_submask_intro, Route, New in Test.
    - eexists. split; [| exact Test]. easy.
    - intros v ?%(due_is_placed Stage). now apply Together.
    - intros v ?%Placed ?%Placed'. now apply (distinct_parts Same (proj1 (moment_distinct Now))) with (v := v).
  Qed.

  (** The curves that leave the gate at a cut all end in its side operand, and the others do not. *)
  Lemma cut_word_covers e side cs Q gate more r r' :
    moment R gate -> Moments.moment g uses face (turn f) side cs Q more -> two_gates side = false -> incl Q R ->
    (forall v, has (placed r') v = true <-> In v Q) ->
    covers (gate_word r) (map (letter_of f) (glue e gate (rev more))) ->
    covers (gate_word r') (map (letter_of (turn f)) more) ->
    exists new, cut_word e (placed r') (gate_word r) (gate_word r') = Some new /\ covers new (map (letter_of f) gate).
  Proof.
    intros Now Side One Part Placed Main More. apply (covers_cut (entering := map (letter_of f) more)).
    - now rewrite <- map_rev, <- map_glue.
    - now rewrite map_map, (map_ext _ _ (flip_letter f)).
    - apply Forall_forall. intros ? (k & <- & Member)%in_map_iff. rewrite heading_letter.
      destruct (origin (turn f) k) as [v |] eqn:Origin;
        [right; exists v; split; [easy | eapply Placed, source_is_placed; eauto] | left].
      destruct k as [[? ? ? []] | |]; try now destruct f. exfalso. revert Member.
      apply (one_gate_undivided (proj1 (proj2 Side))); [apply (moment_regular (face_shape Normal) Side) | easy].
    - intro v. rewrite headings_letters. intros (k & Member & Origin)%in_origins ?%Placed%Part.
      now apply (target_is_unplaced Now (k := k) (v := v)).
  Qed.

  (** Corners. *)
  Lemma corner_is_seen x legs :
    moment R (map Leg legs) -> R = [] -> true_stage uses f t c R now s -> corner_successors s ok (route now) x = true ->
    NoDup legs -> (forall l, In l legs -> In l (usable x) /\ leg_facing l = f) ->
    sources_routed uses t c R now (map leg_number legs) [] -> sees_true_record (map Leg legs).
  Proof.
    unfold corner_successors, if_routed. intros Now Empty Stage Test Distinct Legs (names & Route & ?)%route_sound.
    rewrite is_submask_intro in Test by (intros v Due%(due_is_placed Stage); now rewrite Empty in Due).
    cbn [negb] in Test. rewrite forallb_forall in Test. specialize (Test legs). rewrite Route in Test. eexists.
    split; [| apply Test].
    - split; [intro; cbn [placed]; now rewrite Empty, has_nothing |]. split; [easy |]. cbn [gate_word].
      rewrite map_map, (map_ext_in (fun l => letter_of f (Leg l)) (fun l => Need (owner l))); [apply covers_refl |].
      intros l [_ [None _]%origin_back]%Legs. cbn [letter_of]. now rewrite None.
    - apply in_ordered_subsets; [easy |]. intros l Member. destruct (Legs l Member) as [? [_ Origin]%origin_back].
      apply filter_In. split; [easy |].
      rewrite (view_is_true Stage). apply (target_is_ahead (face_shape Normal) Now (e := Left) (k := Leg l)); [| easy].
      rewrite at_gate_all; [now apply in_map | now intros (? & ? & _)%in_map_iff].
  Qed.

  Section Placement.
    Variables (P : list N) (v : N) (a arriving leaving b : list arc) (r : record).
    Hypotheses (Before : moment P (a ++ arriving ++ b)) (After : moment R (a ++ leaving ++
      b)) (Same : Permutation R (v :: P))
               (Arriving : fan g (turn f) v arriving) (Leaving : fan g f v leaving)
               (Stage : true_stage uses f t c P now s) (Earlier : true_record uses f t c P (a ++ arriving ++ b) now r)
               (StillRoutes : routes_owed uses t c R now (routed r)).

    Lemma vertex_is_ready : can_place s (data_of g v) r = true.
    Proof.
      destruct Earlier as (Placed & Routes & _), (vertex_is_new After Same) as (New & Here & _).
      unfold can_place. rewrite (view_is_true Stage). cbn [faces view_of]. change (vertex (data_of g v)) with v.
      rewrite (not_true_is_false (has (placed r) v)), is_submask_intro.
      - apply negb_true_iff, not_true_is_false.
        intros (o & [Out _]%(openings_are_true Stage Routes) & Test)%existsb_exists.
        destruct (N.eqb_spec (owner (open_leg o)) v) as [Owner |], (same_facing_spec (leg_facing (open_leg o)) f);
          try easy.
        destruct (out_and_placed After Out); [now rewrite Owner | apply (turn_differs (f := f)); congruence].
      - intros u (k & ? & Origin)%(onward_spec Arriving). rewrite turn_turn in Origin.
        apply Placed, (source_is_placed Before (k := k)); auto using in_or_app.
      - now rewrite Placed.
    Qed.

    (** From one moment of a place step to the next. *)
    Lemma placement_is_seen e kept :
      ~ In Divider (match e with Left => a | Right => b end) -> In r kept ->
      placements s ok e (data_of g v) kept = true ->
      sees_true_record (a ++ leaving ++ b).
    Proof.
      intros Near Kept. pose proof (proj2 (filter_In _ _ _) (conj Kept vertex_is_ready)) as Ready. unfold placements.
      destruct (filter _ kept) as [| first others]; [easy |]. cbv zeta iota. rewrite forallb_forall. intro Test.
      specialize (Test r Ready).
      rewrite forallb_forall, (view_is_true Stage) in Test. cbn [faces view_of vertex links_from data_of] in Test.
      rewrite (by_facing_spec (fun f => front_links g f v)) in Test. destruct Earlier as (Placed & _ & Covers).
      rewrite !map_app in Covers.
      apply (covers_slot (v := v)) in Covers as (h & Slot & AtLeft & AtRight).
      - eexists. split; [| apply (Test (fst h ++ block v (map (letter_of f) (filter is_link leaving)) ++ snd h))].
        + split; [intro; cbn [placed]; now rewrite has_with_vertex, Placed, Same |]. split; [easy |].
          rewrite !map_app. apply covers_app, covers_app; try easy. apply covers_block, Leaving.
        + apply in_flat_map. exists h. split; [easy |].
          destruct (existsb is_bar _) eqn:Divided; [apply (reflect_iff _ _ (bar_spec _)) in Divided |].
          * destruct Near. apply (bar_letters f).
            destruct e; [apply (hit AtLeft) in Divided | apply (hit AtRight) in Divided]; now destruct Divided.
          * apply (in_map (fun b => fst h ++ b ++ snd h)), (in_map (fun links => block v (map (letter_of f) links))),
              in_orders, Leaving.
      - intros ? (k & <- & ?)%in_map_iff. rewrite heads_for_spec, heading_letter. now apply Arriving.
      - intros ? [(k & <- & ?)%in_map_iff | (k & <- & ?)%in_map_iff]; rewrite heads_for_spec, heading_letter;
          apply (passes_by Before After Same); auto.
    Qed.
  End Placement.
End Successors.
