(** If [check_face] accepts, the graph cannot be drawn in the face (the theorem of proofs_notes/soundness.md, for one
    failure).

    A derivation gives a solution. Take one with as many curves as possible, and slide its vertices to the place steps,
    where they are allowed. By induction on its sketch, every step keeps a true record for each of its moments. The one
    for the last moment of the last step places every vertex, and the checker refuses such a record. *)
From Coq Require Import NArith ZArith List Bool Permutation Lia Classical Wf_nat.
Require Import Derivations Sweeps Masks LegSets Ranges Regions Outlook Pruning Ties Groups Words Records FaceTables.
Require Import Sketches RegionsSound SketchesSound Sliding WordsSound PruningSound Moments OutlookSound TiesSound
  GroupsSound.
Require Import RecordsSound Successors.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

Lemma in_best_leg score legs l : In l (best_leg score legs) -> In l legs.
Proof.
  induction legs as [| first legs IH]; [easy |]. cbn [best_leg fold_right].
  destruct (existsb _ _); [intros ?%IH | intros [<- | []]]; cbn; auto.
Qed.

Lemma in_from_first {A} stop (l : list A) a : In a (from_first stop l) -> In a l.
Proof. intro. rewrite <- (until_from_first stop l). auto using in_or_app. Qed.

(** Shows how the corners of a step and of the outsides of its operands are made up. *)
Ltac combine_walks :=
  let x := fresh in
  intros x ? ?; cbn [walk]; rewrite ?in_glue, ?in_app_iff; cbn [In]; intuition (subst; easy).

Section Steps.
  Variables (g : graph) (uses : N -> list leg) (face : region) (n : N).
  Hypothesis Normal : normal g uses face n.
  Let S := setting_of g (index_of g (walk face) n).
  Let moment := moment g uses face.

  (** The queues hold only legs of the graph. *)
  Definition has_true_queues (o : outcome) : Prop := forall queue, In queue (queues o) -> incl queue (legs_of g).

  (** What the induction knows of a step at one of its moments. *)
  Definition true_outcome (f : facing) (t c : region) (P : list N) (gate : list arc) (o : outcome) : Prop :=
    true_groups uses t c P (grouped o) /\ has_true_queues o /\ exists r, In r (kept o) /\
    true_record uses f t c P gate (grouped o) r.

  Let stage_at f t c (o : outcome) := stage_of S (view_of f t c) (grouped o) (queues o).

  (** Unseen legs are out, and so are the legs of a group that a true record does not route. *)
  Lemma stage_is_true f t c P gate o :
    moment f t c P gate -> true_groups uses t c P (grouped o) -> has_true_queues o ->
    true_stage uses f t c P (grouped o) (stage_at f t c o).
  Proof.
    intros Now [Seen _ Uniform] Queues. split; [easy | |].
    - intros v [?%has_ones Nowhere]%has_difference. apply NNPP. intro. now apply Nowhere, (unplaced_is_allowed Now).
    - assert (Unseen : forall l, In l (legs_of g) -> negb (contains (seen (grouped o)) l) = true -> touches uses c l).
      { intros l [Inner%touches_can_use%Seen |]%(legs_are_drawn Normal)%(in_or_out Now); [now rewrite Inner | easy]. }
      intros r open Routes [[Member | Member]%in_app_or | Member]%in_app_or.
      + apply in_map_iff in Member as (l & <- & [(queue & Queue & ?%in_firstn)%in_flat_map ?]%filter_In).
        split; [apply Unseen; [now apply (Queues queue) | easy] |]. cbn. intros _ -> _. now destruct f.
      + destruct (has_two_gates _); [| easy].
        apply in_flat_map in Member as (l & [(v & _ & Extreme)%in_flat_map ?]%filter_In & Member).
        assert (touches uses c l)
          by (apply in_app_or in Extreme as [[]%in_best_leg%in_own_legs | []%in_best_leg%in_own_legs]; auto).
        unfold one_sided_openings in Member. destruct (extent _) as [[first last] |]; [| easy].
        apply in_app_or in Member as [Member | Member]; destruct (none_between _ _ _); try easy;
          destruct (leads_out _ _ _) eqn:Leads; try easy;
          destruct Member as [<- | []]; (split; [easy |]); intros [] _ Lane; try easy;
            discriminate (eq_trans (eq_sym Leads) Lane).
      + apply in_flat_map in Member as (? & (d & <- & Group)%in_map_iff & Member). cbn [fst snd] in Member.
        destruct (among _ _) eqn:Routed; [easy |]. apply in_map_iff in Member as (l & <- & Member%smallest_is_member).
        split; [| now intros []].
        apply (unowed_is_out Normal Now); [now apply (Uniform d) |].
        intros ?%(Routes d _ Group Member)%among_spec. congruence.
  Qed.

  Lemma check_step_spec w main more table o : check_step S w main more table = Some o ->
    let untied := groups_before_ties S w main more in
    exists tied, tie_all (index S) w (leg_numbered S) (ties table) (groups untied) = Some tied /\
                 grouped o = Build_grouping tied (closing untied) (seen untied) /\
                 (has_true_queues main -> has_true_queues more -> has_true_queues o) /\
                 all_successors S (stage_of S w (grouped o) (queues o)) (grouped o) (kept main) (kept more) (kept o) =
                   true.
  Proof.
    unfold check_step. cbv zeta. destruct (tie_all _ _ _ _ _) as [tied |]; [| easy]. destruct (Strands.map_all _ _); [| easy].
    destruct (all_successors _ _ _ _ _ _) eqn:All; [| easy]. intros [= <-]. exists tied. repeat (split; [easy |]).
    split; [| easy].
    intros Main More ? (queue & <- & Queue)%in_map_iff j ?%in_from_first.
    destruct (N.ltb _ _); [apply (More queue) | apply (Main queue)]; easy.
  Qed.

  (** The part that all kinds of step share. The last hypothesis is Lemma 17 for the kind in question. *)
  Lemma step_is_true f t c P gate main more table o names names' :
    moment f t c P gate -> check_step S (view_of f t c) main more table = Some o -> has_true_queues main ->
    has_true_queues more ->
    (let untied := groups_before_ties S (view_of f t c) main more in
     true_groups uses t c P untied /\ sources_routed uses t c P untied names names') ->
    (true_stage uses f t c P (grouped o) (stage_at f t c o) -> sources_routed uses t c P (grouped o) names names' ->
     all_successors S (stage_at f t c o) (grouped o) (kept main) (kept more) (kept o) = true ->
     sees_true_record uses f t c P (grouped o) (accounts_for (stage_at f t c o) (kept o)) gate) ->
    true_outcome f t c P gate o.
  Proof.
    intros Now (tied & Ties & Grouped & Queues & All)%check_step_spec Main More Untied Sees.
    specialize (Queues Main More).
    destruct (groups_before_ties _ _ _ _) as [untied closing seen].
    apply (tie_all_sound Normal Now Ties) in Untied. cbn [Groups.closing Groups.seen] in Grouped.
    rewrite <- Grouped in Untied.
    destruct Untied as [Groups Sources]. pose proof (stage_is_true Now Groups Queues) as Stage.
    destruct (Sees Stage Sources All) as (r & Successor & Accounted). do 2 (split; [easy |]).
    exact (keeps_true_record Normal Now Stage Successor Accounted).
  Qed.

  Lemma operand_is_true f m cm P gate o r :
    moment f m cm P gate -> true_groups uses m cm P (grouped o) -> true_record uses f m cm P gate (grouped o) r ->
    true_operand uses f m cm P (grouped o) (routed r).
  Proof. intros Now ? (_ & ? & _). do 2 (split; [easy |]). intros l ? ?. now apply (in_and_unplaced Now). Qed.

  (** An operand that a step does not have counts as a start step. *)
  Lemma no_operand_is_true f c : true_operand uses f StartStep c [] no_groups [].
  Proof.
    repeat split; try easy; try (now intros (? & [] & _)); try (now intros ? (? & [] & _)).
  Qed.

  Lemma no_operand_has_true_queues : has_true_queues (no_operand S).
  Proof. now intros ? [(v & <- & _)%in_map_iff | (v & <- & _)%in_map_iff]%in_app_or l []%in_own_legs. Qed.

  (** A step with a main operand alone. *)
  Lemma single_step_is_true f t c m cm P gate earlier main table o words :
    moment f t c P gate -> moment f m cm P earlier -> true_outcome f m cm P earlier main ->
    check_step S (view_of f t c) main (no_operand S) table = Some o -> combines t m StartStep ->
    combines cm c StartStep ->
    groups_before_ties S (view_of f t c) main (no_operand S) =
      regroup (index S) (view_of f t c) false (grouped main) no_groups ->
    (all_successors S (stage_at f t c o) (grouped o) (kept main) [] (kept o) = true ->
     single_successors (accounts_for (stage_at f t c o) (kept o)) (route (grouped o)) words (kept main) = true) ->
    (forall word, covers word (map (letter_of f) earlier) -> exists new, In new (words word) /\
      covers new (map (letter_of f) gate)) ->
    true_outcome f t c P gate o.
  Proof.
    intros Now Main (Groups & Queues & r & Kept & Record) Step Inner Outer Regroup Single Words.
    apply (step_is_true (names := routed r) (names' := []) Now Step Queues no_operand_has_true_queues).
    - cbv zeta. rewrite Regroup.
      apply (regroup_sound Normal Now (is_cut := false) (way := f) (m := m) (s := StartStep) (cm := cm)
        (cs := JoinStep Right c m) (P := P) (Q := []));
        eauto using operand_is_true, no_operand_is_true; [combine_walks | permutation].
    - intros _ Sources All%Single. destruct Record as (Placed & _ & (new & ? & ?)%Words). eapply single_is_seen; eauto.
  Qed.

  Lemma check_region_spec w operands tables o later : check_region S w operands tables = Some (o, later) ->
    exists main more table middle rest, nth 0 operands (skip S) tables = Some (main, middle) /\
    nth 1 operands (skip S) middle = Some (more, rest) /\
                                        check_step S w main more table = Some o.
  Proof.
    unfold check_region. destruct (nth 0 operands (skip S) tables) as [[main middle] |]; [| easy].
    destruct (nth 1 operands (skip S) middle) as [[more [| table rest]] |] eqn:?; try easy.
    destruct (check_step _ _ _ _ _) eqn:?; intros [= <- <-]. eauto 8.
  Qed.

  Lemma side_has_one_gate f e m s c : sits face f (CutStep e m s) c -> two_gates s = false.
  Proof.
    intros Sits%sits_cut_main%(sits_regular (face_shape Normal)). apply Sits.
  Qed.

  (** The induction over the steps and their moments. *)
  Theorem every_step_keeps_a_true_record f t P gate : sketch g true uses f t P gate ->
    forall c tables o later, moment f t c P gate -> visited (check_region S) f t c tables = Some (o, later) ->
    true_outcome f t c P gate o.
  Proof.
    induction 1 as [| f x Distinct Legs | f e m s P Q R gate more M IHm Side IHs Same
      | f e m s P Q R gate more M IHm Side IHs Same
                    | f e allowed m P gate M IH | f p m P l r M IH | f p m P l r M IH
                      | f t P R v a arriving leaving b M IH Arriving Leaving Seats Same];
      intros c tables o later Now Checked.
    1-7: apply check_region_spec in Checked as (main & side & table & middle & rest & Main & More & Step);
      cbn [nth] in Main, More;
      try injection More as <- _.
    - (* Start. *)
      injection Main as <- _. apply (step_is_true (names := []) (names' := []) Now Step);
        try apply no_operand_has_true_queues.
      + apply (regroup_sound Normal Now (is_cut := false) (way := f) (m := StartStep) (s := StartStep) (cm := c)
          (cs := c) (P := []) (Q := [])); auto using no_operand_is_true; combine_walks.
      + intros _ Sources All. apply (single_is_seen (r := Build_record 0%N [] []) (new := []) All); cbn [placed];
          auto using in_eq, covers_nil.
        intro. now rewrite has_nothing.
    - (* Corner. *)
      injection Main as <- _.
      apply (step_is_true (names := map leg_number (uses (position x))) (names' := []) Now Step);
        try apply no_operand_has_true_queues.
      + now apply (corner_groups_sound Normal Now).
      + intros Stage Sources All. eapply corner_is_seen; eauto. exact All.
    - (* Join. *) destruct (moment_join M Side Same Now) as [AtMain AtSide].
      destruct (IHm _ _ _ _ AtMain Main) as (? & ? & r & ? & Record), (IHs _ _ _ _ AtSide More)
        as (? & ? & r' & ? & Record').
      apply (step_is_true (names := routed r) (names' := routed r') Now Step); try easy.
      + eapply (regroup_sound Normal Now (is_cut := false) (way := f) (m := m) (s := s)); eauto using operand_is_true;
          combine_walks.
      + intros Stage Sources All. cbn [all_successors stage_view stage_at stage_of step_of view_of] in All.
        eapply (pair_is_seen (r := r) (r' := r') (P := P) (Q := Q) Now Stage All); try apply Record; try apply Record';
          eauto.
        rewrite map_glue. apply covers_glue; [apply Record | apply Record'].
    - (* Cut. *) destruct (moment_cut M Side Same Now) as [AtMain AtSide].
      destruct (IHm _ _ _ _ AtMain Main) as (? & ? & r & ? & Record), (IHs _ _ _ _ AtSide More)
        as (? & ? & r' & ? & Record').
      apply (step_is_true (names := routed r) (names' := routed r') Now Step); try easy.
      + eapply (regroup_sound Normal Now (is_cut := true) (way := turn f) (m := m) (s := s));
          eauto using operand_is_true; easy || combine_walks.
      + intros Stage Sources All. cbn [all_successors stage_view stage_at stage_of step_of view_of] in All.
        destruct (cut_word_covers Normal (e := e) (r := r) (r' := r') Now AtSide) as (new & ? & ?); try apply Record;
          try apply Record'.
        * apply (side_has_one_gate (proj1 Now)).
        * intros v ?. rewrite Same. auto using in_or_app.
        * eapply (pair_is_seen (r := r) (r' := r') (P := P) (Q := Q) Now Stage All); try apply Record;
            try apply Record'; eauto.
    - (* Place. *) pose proof (moment_place M Now) as AtMain.
      apply (single_step_is_true (words := fun w => [w]) Now AtMain (IH _ _ _ _ AtMain Main) Step); try easy;
        try combine_walks.
      + now intros []%(andb_prop (single_successors _ _ _ _)).
      + eauto using in_eq.
    - (* Split. *) pose proof (moment_split M Now) as AtMain.
      destruct (check_step_spec Step)
        as (_ & _ & _ & _ & [[_ Walk]%(is_disc_spec (t := SplitStep p m)) All]%(andb_prop (is_disc _))).
      apply (single_step_is_true (words := split_words) Now AtMain (IH _ _ _ _ AtMain Main) Step); try easy;
        try combine_walks.
      intro word. rewrite !map_app. apply covers_split. rewrite <- map_app.
      intros v (k & (j & -> & Back)%need_letter & Member)%in_map_iff.
      apply (back_leg_touches M) in Member as (x & Spot & _); [now rewrite Walk in Spot | | easy].
      apply (moment_regular (face_shape Normal) AtMain).
    - (* Merge. *) pose proof (moment_merge M Now) as AtMain.
      apply (single_step_is_true (words := fun w => [merge_word w]) Now AtMain (IH _ _ _ _ AtMain Main) Step); try easy;
        try combine_walks.
      destruct (single_divider M (proj1 (moment_regular (face_shape Normal) AtMain))).
      intro word. rewrite !map_app. intro Covers. eexists. split; [now left |].
      apply covers_merge; now rewrite ?bar_letters.
    - (* Vertex. *) specialize (Seats eq_refl). pose proof (moment_vertex M Arriving Leaving Seats Same Now) as Before.
      destruct (IH _ _ _ _ Before Checked) as (Earlier & Queues & r & Kept & Record).
      destruct (groups_later Normal Now (now := grouped o) Before) as [Groups Routes];
        [intros u ?; rewrite Same; now right | easy |].
      destruct t as [| | | | e allowed m | |]; try easy. destruct Seats as [Allowed Near].
      apply check_region_spec in Checked as (? & ? & ? & ? & ? & _ & _ & (_ & _ & _ & _ & All)%check_step_spec).
      apply (andb_prop (single_successors _ _ _ _)) in All as [_ All]. rewrite forallb_forall in All.
      specialize (All _ (in_vertices_of (g := g) (v := v) (proj2 (proj2 (vertex_is_new Now Same))))).
      cbn [vertex data_of] in All. rewrite Allowed in All.
      apply (placement_is_seen (now := grouped o) (r := r) Before Now Same) in All as (next & Successor & Accounted);
        try easy; [| exact (stage_is_true Before Earlier Queues) | apply Routes, Record].
      do 2 (split; [easy |]).
      exact (keeps_true_record Normal Now (stage_is_true Now Groups Queues) Successor Accounted).
  Qed.
End Steps.

(** ** Normal solutions *)

Lemma shorter_filter {A} (test stricter : A -> bool) l a :
  (forall b, stricter b = true -> test b = true) -> In a l -> test a = true -> stricter a <> true ->
  length (filter stricter l) < length (filter test l).
Proof.
  intros Implies (before & after & ->)%in_split Passes Fails%not_true_is_false.
  assert (Fewer : forall l, length (filter stricter l) <= length (filter test l)).
  { induction l as [| b l IH]; cbn; [easy |]. specialize (Implies b). destruct (stricter b), (test b); cbn; lia. }
  induction before as [| b before IH]; cbn; [rewrite Passes, Fails; apply le_n_S, Fewer |].
  specialize (Implies b). destruct (stricter b), (test b); cbn; lia.
Qed.

(** Adding curves comes to an end, because each pair of a corner and a leg has at most one. *)
Lemma maximal_solution g face uses :
  solves g false uses face -> exists most, solves g false most face /\ is_maximal g face most.
Proof.
  pose (pairs := flat_map (fun x => map (pair (position x)) (usable x)) (walk face)).
  pose (unused (uses : N -> list leg) (p : N * leg) := negb (listed (uses (fst p)) (snd p))).
  assert (Unused : forall uses p, unused uses p = true <-> ~ In (snd p) (uses (fst p))).
  { intros. unfold unused. now rewrite negb_true_iff, <- not_true_iff_false, listed_spec. }
  induction uses as [uses IH] using (induction_ltof1 _ (fun uses => length (filter (unused uses) pairs))). intro Solves.
  apply NNPP. intro None. apply None. exists uses. split; [easy |]. intros more Solves' More x l Spot [Usable Used].
  split; [easy |].
  apply NNPP. intro New. apply None, (IH more); [| easy]. apply (shorter_filter (a := (position x, l)));
    rewrite ?Unused; auto.
  - intro p. rewrite !Unused. intros ? ?%More. easy.
  - apply in_flat_map. eauto using in_map.
Qed.

Lemma count_up_spec {A} (number : A -> N) l stop : forall first, count_up first (map number l) stop = true ->
  NoDup (map number l) /\ (first <= stop)%N /\ forall a, In a l -> (first <= number a < stop)%N.
Proof.
  induction l as [| a l IH]; cbn [map count_up]; intros first Test;
    [apply N.eqb_eq in Test; repeat split; easy || constructor || lia |].
  destruct (N.eqb_spec (number a) first); [| easy]. destruct (IH _ Test) as (? & ? & Later).
  split; [| split; [lia | intros b [<- | ?%Later]; lia]].
  constructor; [| easy]. intros (b & ? & ?%Later)%in_map_iff. lia.
Qed.

Lemma count_up_ascends spots stop :
  forall first, count_up first (map position spots) stop = true -> ascending (fun x => Z.of_N (position x)) spots.
Proof.
  induction spots as [| x spots IH]; cbn [map count_up]; intros first Test; [easy |].
  destruct (N.eqb_spec (position x) first); [| easy].
  split; [| eauto]. intros y ?%(count_up_spec Test). lia.
Qed.

Lemma solves_relax g uses t : solves g true uses t -> solves g false uses t.
Proof. intros [(P & ?%sketch_relax & ?) ?]. split; eauto. Qed.

(** Lemmas 6 and 8: any solution can be made a strict one for the steps with their allowed vertices. *)
Lemma solves_strictly g uses steps t rounds : is_face steps = true ->
  let all := N.ones (vertex_count g) in allowing all t = allowing all steps -> solves g false uses t ->
  solves g true uses (strike (vertices_of g) rounds true (allowing all steps)).
Proof.
  intros Face all Same [(P & Sketch & All) Drawn]. unfold is_face in Face.
  rewrite <- (shape_allowing all), <- (takes_vertices_allowing all), <- Same, shape_allowing,
    takes_vertices_allowing in Face.
  destruct (shape t) as [[] |] eqn:Shape; try easy. rewrite <- Same.
  apply strike_keeps_solution; [now rewrite shape_allowing |]. split.
  - exists P. split; [| easy]. apply make_strict; try easy. intro v. unfold complete in All.
    rewrite All, in_numbers_below. apply has_ones.
  - unfold touches. now rewrite walk_allowing.
Qed.

(** The theorem of this half of the proof. *)
Theorem check_face_sound : forall g t tables, check_face g t tables = true -> ~ drawable g t.
Proof.
  intros g t tables Checked Drawable. unfold check_face in Checked.
  pose proof (numbered_legs (g := g) (number_spots_spec g (settle (prune (legs_by_end g) Up t)) Up 0%N)) as Usable.
  pose proof (fun Distinct Owned => drawable_solves (g := g) Distinct (t := t) Owned Drawable) as Solvable.
  fold (steps_of (legs_by_end g) t) in Usable.
  destruct (steps_of _ t) as [steps n]. cbn [fst] in Usable, Solvable. rewrite walk_before_spec, app_nil_r in Checked.
  cbv zeta in Checked.
  destruct (is_numbered g) eqn:Numbered, (is_face steps) eqn:Face,
    (count_up 0 (map position (walk steps)) n) eqn:Positions; try easy.
  apply (andb_prop (count_up _ _ _)) in Numbered as [[Distinct%NoDup_map_inv _]%count_up_spec Owned].
  rewrite forallb_forall in Owned. setoid_rewrite N.ltb_lt in Owned.
  destruct (count_up_spec Positions) as (Different & _ & Short).
  cbn [vertex_list all_vertices setting_of] in Checked. set (all := N.ones _) in Checked.
  set (face := strike _ _ _ _) in Checked.
  assert (Steps : allowing all face = allowing all steps)
    by (unfold face; now rewrite strike_keeps_steps, allowing_twice).
  assert (Walk : walk face = walk steps) by now rewrite <- (walk_allowing all), Steps, walk_allowing.
  assert (Strict : forall uses t, allowing all t = allowing all steps -> solves g false uses t ->
    solves g true uses face)
    by (intros; eapply solves_strictly; eauto).
  destruct (Solvable Distinct Owned Different)
    as (first & (uses & Solves & Maximal)%(Strict _ _ eq_refl)%solves_relax%maximal_solution).
  destruct (Strict _ _ Steps Solves) as [(P & Sketch & All) Drawn].
  assert (Normal : normal g uses face n).
  { split; rewrite ?Walk; eauto using count_up_ascends; [| now intros x ?%Short].
    rewrite <- (shape_allowing all), Steps, shape_allowing. unfold is_face in Face.
    now destruct (shape steps) as [[] |]. }
  rewrite traverse_face_spec, <- Walk in Checked.
  destruct (visited (check_region _) Up face StartStep tables) as [[last []] |] eqn:Last; try easy.
  apply (every_step_keeps_a_true_record Normal Sketch) in Last as (_ & _ & r & Kept & Placed & _);
    [| now apply last_moment].
  rewrite forallb_forall in Checked. specialize (Checked r Kept). rewrite is_submask_intro in Checked; [easy |].
  intros v ?%has_ones. unfold complete in All. now rewrite Placed, All, in_numbers_below.
Qed.
