(** A record is true at a moment if it places just the vertices of the region, routes every owed group, and has a word
    that covers the curves on the gate. A true record stays true when it is tidied, is never rejected, and is dominated
    only by true records (Lemmas 16, 18 and 19 of proofs_notes/soundness.md). All three rest on facts about the step's
    outside. *)
From Coq Require Import NArith List Bool Permutation Lia Classical.
Require Import Derivations Sweeps Masks LegSets Regions Outlook Groups Words Records.
Require Import Patterns Sketches RegionsSound SketchesSound Pockets WordsSound Moments TiesSound GroupsSound.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

(** ** Curves as letters *)

Lemma heading_letter f k : heading (letter_of f k) = origin (turn f) k.
Proof. destruct k as [[? ? ? []] | |], f; easy. Qed.

Lemma flip_letter f k : flip (letter_of f k) = letter_of (turn f) k.
Proof. destruct k as [[? ? ? []] | |], f; easy. Qed.

Lemma offer_letter f k v : letter_of f k = Offer v <-> exists l, k = Leg l /\ leg_facing l = turn f /\ owner l = v.
Proof.
  split; [destruct k as [[? ? ? []] | |], f; intros [=]; subst; eauto |]. intros (l & -> & Front%origin_front & <-).
  cbn [letter_of]. now rewrite Front.
Qed.

Lemma need_letter f k v : letter_of f k = Need v -> exists l, k = Leg l /\ leg_facing l = f.
Proof. destruct k as [[? ? ? []] | |], f; intros [=]; eauto. Qed.

Lemma bar_letter f k : is_bar (letter_of f k) = is_divider k.
Proof. destruct k as [[? ? ? []] | |], f; easy. Qed.

Lemma same_link_letter f k k' : is_leg_letter (letter_of f k) = false -> letter_of f k = letter_of f k' -> k' = k.
Proof. destruct k as [[? ? ? []] | |], k' as [[? ? ? []] | |], f; cbn; congruence. Qed.

Lemma bar_letters f gate : In Bar (map (letter_of f) gate) <-> In Divider gate.
Proof.
  split; [| now intros ?%(in_map (letter_of f)); destruct f].
  intros (k & Letter%(f_equal is_bar) & ?)%in_map_iff. rewrite bar_letter in Letter. now destruct k.
Qed.

Lemma headings_letters f gate : headings (map (letter_of f) gate) = origins (turn f) gate.
Proof. induction gate as [| k gate IH]; [easy |]. cbn. rewrite heading_letter. now f_equal. Qed.

Lemma part_letters f e gate : gate_part is_bar e (map (letter_of f) gate) = map (letter_of f) (at_gate e gate).
Proof.
  assert (Prefix : forall l, until is_bar (map (letter_of f) l) = map (letter_of f) (until is_divider l)).
  { induction l as [| k l IH]; cbn; [easy |]. rewrite bar_letter, IH. now destruct (is_divider k). }
  destruct e; cbn; now rewrite <- ?map_rev, Prefix, ?map_rev.
Qed.

Lemma occurs_origins f gate :
  forall s, occurs s (origins f gate) -> exists curves, map (origin f) curves = map Some s /\ occurs curves gate.
Proof.
  induction gate as [| k gate IH]; intros s Pattern; [inversion Pattern; exists []; auto using occurs_nil |].
  cbn in Pattern.
  destruct (origin f k) eqn:Origin; [inversion Pattern as [| ? ? ? Rest | ? ? ? Rest];
    subst | rename Pattern into Rest];
    [exists []; auto using occurs_nil | ..]; destruct (IH _ Rest) as (curves & ? & ?); eauto using occurs_skip.
  exists (k :: curves). split; [cbn; congruence | now apply occurs_take].
Qed.

Lemma occurs_times s gate k : occurs s gate -> times k s <= times k gate.
Proof. unfold times. induction 1; cbn; try destruct (arc_eq_dec _ _); lia. Qed.

Section Records.
  Variables (g : graph) (uses : N -> list leg) (face : region) (n : N).
  Hypothesis Normal : normal g uses face n.
  Let Shape := face_shape Normal.

  (** The record [r] is true at a moment with the vertices [P] and the curves [gate]. *)
  Definition true_record (f : facing) (t c : region) (P : list N) (gate : list arc) (now : grouping) (r : record) :
    Prop :=
    (forall v, has (placed r) v = true <-> In v P) /\ routes_owed uses t c P now (routed r) /\
    covers (gate_word r) (map (letter_of f) gate).

  Variables (f : facing) (t c : region) (P : list N) (gate : list arc) (now : grouping) (s : stage).
  Hypothesis Now : moment g uses face f t c P gate.
  Let w := view_of f t c.
  Let letters := map (letter_of f) gate.
  Let is_true := true_record f t c P gate now.

  (** An open leg is out, and may be served at every gate through which it can lead out. *)
  Definition true_opening (o : opening) : Prop :=
    touches uses c (open_leg o) /\
    forall e, leg_facing (open_leg o) = turn f -> member (open_leg o) (lane_legs (ahead w e)) -> served_at o e = true.

  (** What the rejections assume of a stage. *)
  Record true_stage : Prop := {
    view_is_true : stage_view s = w;
    due_is_placed : forall v, has (due s) v = true -> In v P;
    openings_are_true : forall r o, routes_owed uses t c P now (routed r) -> In o (openings s r) -> true_opening o
  }.

  Hypothesis Stage : true_stage.

  (** ** What the outside tells about the curves *)

  Lemma letters_do_not_repeat : has_no_repeats letters.
  Proof.
    intros a Kind ([| k [| k' []]] & [=] & Twice)%occurs_map_inv.
    assert (k' = k) as -> by (apply (same_link_letter (f := f)); congruence).
    apply (occurs_times k) in Twice. rewrite !times_here in Twice. destruct Now as (_ & Inner & _).
    destruct (moment_regular Shape Now) as [Regular _]. destruct k as [l | number tail head |].
    - subst a. cbn [letter_of] in Kind. now destruct (origin f (Leg l)).
    - pose proof (count_links (k := Link number tail head) (v := by_facing tail head f) (edges_distinct Normal) Inner
        eq_refl) as Count.
      pose proof (proj1 (NoDup_count_occ N.eq_dec P) (proj1 (moment_distinct Now)) (by_facing tail head f)).
      lapply Count; [lia | now case f].
    - rewrite (count_dividers Inner Regular) in Twice. destruct (two_gates t); lia.
  Qed.

  Lemma no_pocketed_offer : is_disc (outer w) = true -> has_no_pocketed_offer letters.
  Proof.
    intros Disc%is_disc_spec a v b u First Last ([| k1 [| k2 [| k3 []]]] & [= ->
      Middle ->] & Pattern%occurs_rev)%occurs_map_inv.
    rewrite heading_letter in First, Last. symmetry in Middle. apply offer_letter in Middle as (l & -> & Front & _).
    destruct (moment_regular Shape Now) as [_ Regular].
    destruct Now as (_ & _ & Q & Outer & [(_ & Distinct & _)%distinct_app _]%complete_spec).
    now apply (no_leg_in_pocket Outer Distinct Regular Disc (A := u) (first := k3) (l := l) (last := k1)).
  Qed.

  Lemma heads_ahead e v :
    In v (headings (gate_part is_bar e letters)) -> ~ In v P /\ has (lane_allowed (ahead w e)) v = true.
  Proof.
    unfold letters. rewrite part_letters, headings_letters. intros (k & Member & Origin)%in_origins.
    split; [eapply target_is_unplaced | eapply target_is_ahead]; eauto using at_gate_member.
  Qed.

  (** ** Lemma 18 *)

  Lemma tidied_is_true r : is_true r -> is_true (tidied s r).
  Proof.
    intros (Placed & Routes & Covers). do 2 (split; [easy |]). cbn [tidied gate_word]. rewrite (view_is_true Stage).
    apply covers_tidy; [easy | apply letters_do_not_repeat | | apply no_pocketed_offer].
    intros e v. rewrite part_letters. intros (k & (l & -> & Front & <-)%offer_letter & Member)%in_map_iff.
    now apply (front_leg_is_ahead Shape Now).
  Qed.

  (** ** Lemma 19 *)

  Section Rejections.
    Variable r : record.
    Hypothesis IsTrue : is_true r.

    Lemma due_is_submask : is_submask (due s) (placed r) = true.
    Proof. apply is_submask_intro. intros v ?%(due_is_placed Stage). now apply IsTrue. Qed.

    Lemma part_headings e : occurs (headings (part_of r e)) (headings (gate_part is_bar e letters)).
    Proof. apply covers_headings, covers_part, IsTrue. Qed.

    Lemma never_unreachable : is_unreachable s r <> true.
    Proof.
      intros (e & _ & (v & [Absent Ahead]%(occurs_members (part_headings e))%heads_ahead &
        Test)%existsb_exists)%existsb_exists.
      rewrite (view_is_true Stage), Ahead in Test. rewrite <- (proj1 IsTrue) in Absent. now destruct (has (placed r) v).
    Qed.

    Lemma never_stranded : is_stranded s r <> true.
    Proof.
      destruct IsTrue as (Placed & Routes & Covers).
      intros (o & [Out Served]%(openings_are_true Stage Routes) & Test)%existsb_exists.
      apply (andb_prop (has _ _)) in Test as [Here%Placed None%negb_true_iff%not_true_iff_false].
      apply None, existsb_exists.
      destruct (out_and_placed Now Out Here) as [[e Member]%(on_some_gate Shape Now) Front]; [| easy].
      exists e. split; [destruct e; cbn; auto |]. rewrite Served by (easy || now apply (front_leg_is_ahead Shape Now)).
      replace (by_side _ _ e) with (part_of r e) by now destruct e.
      apply existsb_exists. exists (Offer (owner (open_leg o))). split; [| apply N.eqb_refl].
      apply (shown (covers_part e Covers)). rewrite part_letters. apply in_map_iff. exists (Leg (open_leg o)).
      rewrite offer_letter. eauto.
    Qed.

    Lemma never_crossing : is_crossing r <> true.
    Proof.
      intros (a & b & rest & Differ & Again%among_spec%occurs_one & Pattern)%nested_sound.
      destruct Now as (_ & _ & Q & Outer & [(_ & Distinct & _)%distinct_app _]%complete_spec).
      apply (origins_do_not_alternate Outer Distinct), alternates_rev.
      rewrite origins_rev, rev_involutive, <- headings_letters.
      exists a, b. split; [easy |]. eapply occurs_trans, covers_headings, IsTrue. eapply occurs_trans, Pattern.
      now do 3 apply occurs_take.
    Qed.

    Lemma never_sealed : is_sealed s r <> true.
    Proof.
      unfold is_sealed. rewrite (view_is_true Stage).
      intros [Disc%is_disc_spec
        (e & _ & (a & b & rest & Differ & Open%among_spec & Pattern)%nested_sound)%existsb_exists]%(andb_prop
        (is_disc _)).
      apply in_map_iff in Open as (o & <- & [Out _]%(openings_are_true Stage (proj1 (proj2 IsTrue)))).
      assert (Pocket : occurs [a; owner (open_leg o); a] (origins (turn f) gate)).
      { rewrite <- headings_letters. eapply occurs_trans, occurs_flat_map, (part_occurs is_bar e).
        eapply occurs_trans, part_headings. eapply occurs_trans, Pattern.
        apply (occurs_left (s := [_; _; _]) (l := [_; _; _])), occurs_refl. }
      apply occurs_origins in Pocket as ([| k1 [| k2 [| k3 []]]] & [=] & Pocket%occurs_rev).
      destruct (moment_regular Shape Now) as [_ Regular].
      destruct Now as (_ & Inner & Q & Outer & [All _]%complete_spec).
      rewrite Permutation_app_comm in All. apply (touches_outside _ t) in Out. revert Out.
      apply (sealed_in_pocket Outer) with (A := a) (first := k3) (middle := k2) (last := k1); auto;
        [now apply distinct_app in All |].
      apply (no_strays_of_outside (c := t) (Q := P) Outer); now rewrite ?turn_turn, ?rev_involutive.
    Qed.

    (** No reason holds for a true record. *)
    Theorem never_rejected : is_rejected s r = false.
    Proof.
      unfold is_rejected, is_unplaced.
      now rewrite due_is_submask, (not_true_is_false _ never_unreachable), (not_true_is_false _ never_stranded),
        (not_true_is_false _ never_crossing), (not_true_is_false _ never_sealed).
    Qed.
  End Rejections.

  (** Lemma 16. *)
  Lemma dominating_is_true r rival : is_true r -> dominates rival r = true -> is_true rival.
  Proof.
    unfold dominates.
    intros (Placed & Routes & Covers) [[Same%N.eqb_eq ?]%(andb_prop (N.eqb _ _)) More]%(andb_prop _ (forallb _ _)).
    rewrite forallb_forall in More. split; [now rewrite Same |]. split; [| eauto using covers_dominating].
    intros d l ? ? ?. apply among_spec, More. eauto.
  Qed.

  (** A step that accounts for a true successor keeps a true record. *)
  Theorem keeps_true_record kept r :
    is_true r -> accounts_for s kept r = true -> exists rival, In rival kept /\ is_true rival.
  Proof.
    intro Untidy. pose proof (tidied_is_true Untidy) as Tidy. unfold accounts_for.
    rewrite (never_rejected Tidy), <- orb_lazy_alt, orb_false_r.
    intros (rival & [? _]%in_bucket & ?)%existsb_exists. eauto using dominating_is_true.
  Qed.
End Records.
