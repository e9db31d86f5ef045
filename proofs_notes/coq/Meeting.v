(** Strands that pass [meet_only_at_ends] do so, and therefore have a left-to-right order. *)
From Coq Require Import NArith Reals Lra List.
Require Import Problem Keys Strands Positions StrandsSound.
Require LeftToRight.
Import ListNotations.
Open Scope R_scope.

Lemma choose_for_list {A B} (P : A -> B -> Prop) (Q : B -> Prop) (default : B) (l : list A) :
  Q default -> (forall a, In a l -> exists b, Q b /\ P a b) ->
  exists f, forall i, Q (f i) /\ forall a, nth_error l i = Some a -> P a (f i).
Proof.
  intro Default. induction l as [| a l IH]; intro Each; [now exists (fun _ => default); intros [|] |].
  destruct (Each a) as (b & Qb & Pb), IH as [f F]; simpl; auto using in_cons.
  exists (fun i => match i with O => b | S j => f j end). intros [| j]; [| apply F].
  split; [easy | now intros ? [= <-]].
Qed.

Lemma in_one_place {A B} (f : A -> list B) l : forall i j c d p, NoDup (flat_map f l) ->
  nth_error l i = Some c -> nth_error l j = Some d -> In p (f c) -> In p (f d) -> i = j.
Proof.
  induction l as [| a l IH]; intros i j c d p Distinct; [now destruct i |]. simpl in Distinct.
  assert (Apart : NoDup (flat_map f l) /\ forall k b, nth_error l k = Some b -> In p (f a) -> ~ In p (f b)).
  { induction (f a) as [| q first Rest]; [easy |]. apply NoDup_cons_iff in Distinct as [New [? Old]%Rest].
    split; [easy |]. intros k b Listed [-> | P] P'; [| now apply (Old k b)].
    apply New, in_or_app. right. apply in_flat_map. eauto using nth_error_In. }
  destruct Apart as [Later Apart], i as [| i], j as [| j]; simpl; intros C D PC PD; [easy | | | f_equal; eauto].
  - injection C as <-. now destruct (Apart _ _ D).
  - injection D as <-. now destruct (Apart _ _ C).
Qed.

Section Meeting.
  Variables (I : instance) (D : drawing) (listed : list strand).
  Hypotheses (Ext : extension I D) (Checked : meet_only_at_ends listed = true).

  Notation position := (position I D).
  Notation traces := (traces I D).

  Definition spans (c : strand) (h : R) := bottom I D c <= h <= top I D c.

  Lemma pieces_apart : NoDup (flat_map inside listed) /\
    forall c d n, In c listed -> In d listed -> In n (ends c) -> ~ In (At n) (inside d).
  Proof.
    unfold meet_only_at_ends in Checked. destruct (distinct_keys _) as [taken |] eqn:Keys; [| easy].
    apply distinct_keys_sound in Keys as [Distinct%NoDup_map_inv ->]. split; [easy |].
    intros c d n C D' End Inside. rewrite forallb_forall in Checked.
    assert (Free : In n (flat_map ends listed)) by (apply in_flat_map; eauto). apply Checked in Free.
    rewrite (proj2 (has_set_of_keys _ _)) in Free; [easy |]. apply in_map, in_flat_map. eauto.
  Qed.

  Lemma no_strands_cross i j c d f g h : nth_error listed i = Some c -> nth_error listed j = Some d ->
    traces c f -> traces d g -> bottom I D c < h < top I D c -> bottom I D d < h < top I D d -> f h = g h -> i = j.
  Proof.
    intros C D' F G (p & P & LiesP)%(through_inside _ _ _ _ F) (q & Q & LiesQ)%(through_inside _ _ _ _ G) Same.
    rewrite Same in LiesP. rewrite (one_piece_at _ _ Ext _ _ _ LiesP LiesQ) in P.
    now apply (in_one_place inside listed i j c d q (proj1 pieces_apart)).
  Qed.

  (** An end of one strand is on another only as one of its ends. *)
  Lemma end_on_strand c d f g n : In c listed -> In d listed -> traces c f -> traces d g -> In n (ends c) ->
    spans d (snd (position n)) -> g (snd (position n)) = fst (position n) -> In n (ends d).
  Proof.
    intros C D' F G End [Over Under] On. destruct (through_ends _ _ _ _ F _ End) as [Lies _].
    assert (AtEnd : forall m, In m (ends d) -> snd (position m) = snd (position n) -> In n (ends d)).
    { intros m M Level. destruct (through_ends _ _ _ _ G _ M) as [LiesM OnM].
      replace (position m) with (position n) in LiesM by (apply injective_projections; congruence).
      now injection (one_piece_at _ _ Ext _ _ _ Lies LiesM) as ->. }
    destruct Over as [Over |]; [| apply (AtEnd (source d)); simpl; auto].
    destruct Under as [Under |]; [| apply (AtEnd (target d)); simpl; auto].
    destruct (through_inside _ _ _ _ G _ (conj Over Under)) as (p & P & LiesP).
    rewrite On, <- surjective_pairing in LiesP. rewrite (one_piece_at _ _ Ext _ _ _ LiesP Lies) in P.
    now destruct (proj2 pieces_apart c d n).
  Qed.

  (** Strand [i] is the curve [f i], and has a lower rank than any that it is left of at some height. *)
  Record ranked (f : nat -> R -> R) (rank : nat -> R) : Prop := {
    traced : forall i c, nth_error listed i = Some c -> traces c (f i);
    in_order : forall i j c d h, nth_error listed i = Some c -> nth_error listed j = Some d ->
      spans c h -> spans d h -> f i h < f j h -> rank i < rank j
  }.

  Theorem strands_ranked : (forall c, In c listed -> exists f, traces c f) -> exists f rank, ranked f rank.
  Proof.
    intro Each. destruct (choose_for_list traces continuity (fun _ => 0) listed) as [f F].
    { now apply continuity_const. }
    { intros c [f F]%Each. exists f. split; [apply F | easy]. }
    pose (of (height : strand -> R) i := match nth_error listed i with Some c => height c | None => 0 end).
    destruct (LeftToRight.left_to_right (of (bottom I D)) (of (top I D)) f) with (l := seq 0 (length listed))
      as [rank Rank]; unfold of in *.
    - apply F.
    - intros i j h Other. destruct (nth_error listed i) as [c |] eqn:C; [| lra].
      destruct (nth_error listed j) as [d |] eqn:D'; [| lra].
      intros ? ? Same. apply Other, (no_strands_cross i j c d (f i) (f j) h); auto; now apply F.
    - exists f, rank. split; [intro; apply F |]. intros i j c d h C D' ? ? ?.
      apply Rank; try (apply in_seq; split; [apply Nat.le_0_l | apply nth_error_Some; congruence]).
      exists h. unfold LeftToRight.spans. now rewrite C, D'.
  Qed.
End Meeting.
