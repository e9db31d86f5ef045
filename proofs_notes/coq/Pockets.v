(** Curves do not cross (Lemma 5 of proofs_notes/soundness.md). Two curves from one vertex to the gate bound a pocket.
    No vertex has a curve inside it and another outside, and in a disc nothing in the pocket is joined to a corner. *)
From Coq Require Import NArith List Bool Permutation.
Require Import Derivations Sweeps Regions Patterns Sketches RegionsSound SketchesSound.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

(** The vertices that the curves come from, in order. *)
Definition origins (f : facing) (gate : list arc) : list N :=
  flat_map (fun k => match origin f k with Some v => [v] | None => [] end) gate.

(** No curve from a corner has missed its vertex and gone on to the gate. *)
Definition no_strays (f : facing) (placed : list N) (gate : list arc) : Prop :=
  forall l, In (Leg l) gate -> leg_facing l = f -> ~ In (owner l) placed.

Lemma in_origins f gate v : In v (origins f gate) <-> exists k, In k gate /\ origin f k = Some v.
Proof.
  unfold origins. rewrite in_flat_map.
  split; intros (k & ? & Origin); exists k; destruct (origin f k); cbn in *; intuition congruence.
Qed.

Lemma origins_app f a b : origins f (a ++ b) = origins f a ++ origins f b.
Proof. apply flat_map_app. Qed.

Lemma origins_rev f gate : origins f (rev gate) = rev (origins f gate).
Proof.
  induction gate as [| k gate IH]; [easy |]. cbn [rev]. rewrite origins_app, IH. cbn. destruct (origin f k); same_list.
Qed.

Lemma occurs_glue {A} e (s main more : list A) : occurs s main -> occurs s (glue e main more).
Proof. destruct e; [apply occurs_right | apply occurs_left]. Qed.

Section Pockets.
  Variables (g : graph) (strict : bool) (uses : N -> list leg).
  Let sketch := sketch g strict uses.

  Lemma origins_placed f t P gate v : sketch f t P gate -> In v (origins f gate) -> In v P.
  Proof. intros Sketch (k & ? & ?)%in_origins. eapply origin_placed; eauto. Qed.

  (** The curves from two vertices do not alternate on a gate. This holds outside discs too. *)
  Theorem origins_do_not_alternate f t P gate : sketch f t P gate -> NoDup P -> ~ alternates (origins f gate).
  Proof.
    intro Sketch. pose proof (fun v => origins_placed (v := v) Sketch) as Placed.
    induction Sketch as [| | f e m s P Q R gate more M IHm S IHs Same | f e m s P Q R gate more M IH _ _ Same |
      | ? ? ? ? ? ? M IH
                         | ? ? ? ? ? ? M IH | f t P R v a arriving leaving b M IH _ Leaving _ Same];
                           intros Distinct Alternates;
      try specialize (IH (fun v => origins_placed (v := v) M)).
    1, 2: destruct Alternates as (u & ? & _ & Pattern); apply (Placed u), (occurs_members Pattern); now left.
    - (* Join. *) destruct (distinct_parts Same Distinct) as (? & ? & Apart).
      assert (Both : alternates (origins f gate ++ origins f more)).
      { destruct e; cbn [glue] in Alternates; rewrite origins_app in Alternates; auto using alternates_rotate. }
      apply alternates_app in Both as [Both | Both].
      + apply IHm; eauto using origins_placed.
      + apply IHs; eauto using origins_placed.
      + intros v ? ?. apply (Apart v); eauto using origins_placed.
    - (* Cut. *) apply IH; [apply (distinct_parts Same Distinct) |].
      apply (alternates_more Alternates), occurs_flat_map, occurs_glue, occurs_refl.
    - (* Place. *) now apply IHSketch.
    - (* Split. *) apply (IH Distinct). rewrite origins_app in *. now apply alternates_rotate.
    - (* Merge. *) apply (IH Distinct). rewrite origins_app in *. now apply alternates_rotate.
    - (* Vertex. *) destruct (distinct_next Same Distinct) as [New Earlier]. apply (IH Earlier).
      pose proof (origins_placed (v := v) M) as Old. rewrite !origins_app, ?in_app_iff in *.
      apply (alternates_block (v := v)) in Alternates; try tauto.
      + apply (alternates_more Alternates). auto using occurs_app, occurs_right, occurs_refl.
      + intros u (k & ?%(fan_origin Leaving) & ?)%in_origins. congruence.
  Qed.

  (** ** Strays in an operand would be strays in the step *)

  Lemma no_strays_of_outside f t c P Q gate :
    sketch f t P gate -> sketch (turn f) c Q (rev gate) -> NoDup (P ++ Q) -> no_strays f P gate.
  Proof.
    intros _ Outer (_ & _ & Apart)%distinct_app l Member%in_rev [_ Origin]%origin_back Placed.
    apply (Apart _ Placed). eapply origin_placed; eauto.
  Qed.

  Lemma no_strays_join f e P Q R gate more :
    no_strays f R (glue e gate more) -> Permutation R (P ++ Q) -> no_strays f P gate /\ no_strays f Q more.
  Proof.
    intros None Same. split; intros l ? Back ?; apply (None l); rewrite ?in_glue, ?Same, ?in_app_iff; auto.
  Qed.

  Lemma no_strays_cut f e m s P Q R gate more :
    sketch f m P (glue e gate (rev more)) -> sketch (turn f) s Q more -> Permutation R (P ++ Q) -> NoDup R ->
    no_strays f R gate -> no_strays f P (glue e gate (rev more)) /\ no_strays (turn f) Q more.
  Proof.
    intros M S Same Distinct None. destruct (distinct_parts Same Distinct) as (_ & _ & Apart). split.
    - intros l [| Member%in_rev]%in_glue Back Placed; [apply (None l); rewrite ?Same; auto using in_or_app |].
      apply (Apart _ Placed). eapply origin_placed; eauto. now apply origin_back.
    - intros l Member Front%origin_front. apply Apart. eapply origin_placed; eauto. rewrite in_glue, <- in_rev. auto.
  Qed.

  Lemma no_strays_vertex f P R v a arriving leaving b :
    fan g (turn f) v arriving -> Permutation R (v :: P) -> NoDup R ->
    no_strays f R (a ++ leaving ++ b) -> no_strays f P (a ++ arriving ++ b).
  Proof.
    intros Arriving Same Distinct None l Member Back Placed. specialize (None l). rewrite Same in None.
    rewrite !in_app_iff in *. destruct Member as [| [[_ <-]%(fan_origin Arriving)%origin_leg |]]; cbn in None;
      try tauto.
    now apply (distinct_next Same Distinct).
  Qed.

  (** ** Pockets *)

  Section Pocket.
    Variables (A : N) (first middle last : arc) (f : facing).
    Hypotheses (First : origin f first = Some A) (Last : origin f last = Some A).
    Let pocket := occurs [first; middle; last].

    Lemma pocket_in_join e m s P Q gate more :
      sketch f m P gate -> sketch f s Q more -> (forall v, In v P -> ~ In v Q) ->
      pocket (glue e gate more) -> pocket gate \/ pocket more.
    Proof.
      intros M S Apart Pocket. destruct e; apply triple_app in Pocket as [| [| []]]; auto;
        destruct (Apart A); eapply origin_placed; eauto.
    Qed.

    (** A pocket that does not open toward a new vertex was there before it. *)
    Lemma pocket_before_vertex t P v a arriving leaving b :
      sketch f t P (a ++ arriving ++ b) -> fan g f v leaving -> ~ In v P -> origin f middle <> Some v ->
      pocket (a ++ leaving ++ b) -> pocket (a ++ arriving ++ b).
    Proof.
      intros M Leaving New Other Pocket. pose proof (fun k => fan_origin (k := k) Leaving) as Origins.
      destruct (N.eq_dec v A) as [-> | Differ].
      - destruct Other. apply Origins, (triple_inside Pocket); intro; apply New;
          [apply (origin_placed M (k := first)) | apply (origin_placed M (k := last))]; auto using in_or_app.
      - apply (occurs_beside _ Pocket). intros k [<- | [<- | [<- | []]]] ?%Origins; congruence.
    Qed.
  End Pocket.

  (** No curve from a corner ends in a pocket. *)
  Theorem no_leg_in_pocket f t P gate :
    sketch f t P gate -> NoDup P -> regular t -> disc t ->
    forall A first l last, origin f first = Some A -> origin f last = Some A -> leg_facing l = f ->
    ~ occurs [first; Leg l; last] gate.
  Proof.
    intro Sketch. pose proof Sketch as Whole.
    induction Sketch as [| | f e m s P Q R gate more M IHm S IHs Same | f e m s P Q R gate more M IH _ _ Same
      | ? ? ? ? ? ? M IH | ? p m
                         | | f t P R v a arriving leaving b M IH _ Leaving _ Same];
      intros Distinct Regular Disc A first j last First Last Back Pocket; try easy.
    - (* Corner. *) apply (origin_placed Whole (k := first) (v := A)); [apply (occurs_members Pocket); now left | easy].
    - (* Join. *) destruct (distinct_parts Same Distinct) as (? & ? & Apart), Regular as (? & ? & _), Disc.
      eapply pocket_in_join in Pocket as [Pocket | Pocket]; eauto; revert Pocket; [eapply IHm | eapply IHs]; eauto.
    - (* Cut. *) destruct (distinct_parts Same Distinct) as (? & _), Regular as (? & _), Disc.
      eapply IH with (first := first) (last := last); eauto using occurs_glue.
    - (* Place. *) revert Pocket. eapply IH; eauto.
    - (* Split. *) destruct (back_leg_touches (l := j) Whole Regular) as (x & Spot & Usable & _); auto.
      + apply (occurs_members Pocket). cbn. auto.
      + cbn in Spot. rewrite (proj2 Disc) in Spot. now destruct Spot as [<- | []].
    - (* Vertex. *) destruct (distinct_next Same Distinct) as [New Earlier].
      apply (IH M Earlier Regular Disc A first j last); auto. eapply pocket_before_vertex; eauto.
      now rewrite (proj1 (origin_back Back)).
  Qed.

  (** A vertex in the pocket of another has no curve to a corner. *)
  Theorem sealed_in_pocket f t P gate :
    sketch f t P gate -> NoDup P -> regular t -> disc t -> no_strays f P gate ->
    forall A first middle last l, origin f first = Some A -> origin f last = Some A ->
    origin f middle = Some (owner l) ->
    owner l <> A -> occurs [first; middle; last] gate -> ~ touches uses t l.
  Proof.
    induction 1 as [| f x Nodup Legs | f e m s P Q R gate more M IHm S IHs Same | f e m s P Q R gate more M IH S _ Same
      | ? ? ? ? ? ? M IH | ? p m
                    | | f t P R v a arriving leaving b M IH Arriving Leaving _ Same];
      intros Distinct Regular Disc None A first middle last j First Last Middle Differ Pocket Touches; try easy.
    - (* Corner. *) apply (origin_placed (@sketch_corner g strict uses f x Nodup Legs) (k := first) (v := A)); [| easy].
      apply (occurs_members Pocket). now left.
    - (* Join. *) destruct (distinct_parts Same Distinct) as (? & ? & Apart), Regular as (? & ? & _), Disc.
      destruct (no_strays_join None Same).
      assert (Stray : forall u V curves, sketch f u V curves -> touches uses u j -> ~ In (owner j) V ->
        In (owner j) R ->
                                         ~ incl curves (glue e gate more)).
      { intros u V curves U ? ? Placed Part. destruct (leg_crosses U (l := j)) as [?%Part ?]; auto. now apply (None j).
        }
      eapply pocket_in_join in Pocket as [Pocket | Pocket]; eauto; apply touches_pair in Touches as [Touches | Touches].
      + revert Touches. eapply IHm with (first := first) (last := last); eauto.
      + assert (In (owner j) P) by (eapply origin_placed; eauto; apply (occurs_members Pocket); cbn; auto).
        apply (Stray _ _ _ S); rewrite ?Same; auto using in_or_app. intros k ?. apply in_glue. auto.
      + assert (In (owner j) Q) by (eapply origin_placed; eauto; apply (occurs_members Pocket); cbn; auto).
        apply (Stray _ _ _ M); rewrite ?Same; auto using in_or_app; [intro; now apply (Apart (owner j)) |].
        intros k ?. apply in_glue. auto.
      + revert Touches. eapply IHs with (first := first) (last := last); eauto.
    - (* Cut. *) destruct (distinct_parts Same Distinct) as (Earlier & _ & Apart), Regular as (? & _), Disc.
      destruct (no_strays_cut M S Same Distinct None). apply touches_pair in Touches as [Touches | Touches].
      + revert Touches. eapply IH with (first := first) (last := last); eauto using occurs_glue.
      + (* The curve into the side operand leaves the pocket. *)
        destruct (leg_crosses S (l := j) Touches) as [Member%in_rev%occurs_one Front%origin_front].
        { apply Apart. apply (origin_placed M (k := middle)); [| easy].
          apply in_glue. left. apply (occurs_members Pocket). cbn. auto. }
        apply (origins_do_not_alternate M Earlier).
        destruct e; [pose proof (occurs_app Member Pocket) as Four; exists (owner j), A
                    | pose proof (occurs_app Pocket Member) as Four; exists A, (owner j)];
          (split; [auto |]);
            apply (occurs_flat_map (fun k => match origin f k with Some v => [v] | _ => [] end)) in Four;
          cbn [app flat_map] in Four; now rewrite First, Middle, Last, Front in Four.
    - (* Place. *) revert Touches. eapply IH with (first := first) (last := last); eauto.
    - (* Split. *) apply touches_split in Touches as (x & Spot & _). now rewrite (proj2 Disc) in Spot.
    - (* Vertex. *)
      destruct (distinct_next Same Distinct) as [New Earlier]. destruct (N.eq_dec (owner j) v) as [<- | Other].
      + (* The vertex was put into the pocket, and so was the curve from its corner. *)
        destruct (leg_crosses M (l := j) Touches New) as [Member Back].
        assert (Old : ~ In middle (a ++ arriving ++ b)) by (intro; apply New; eapply origin_placed; eauto).
        specialize (None j). rewrite Same in None. rewrite !in_app_iff in *. cbn in None.
        apply triple_around in Pocket as []; try tauto; try (intros ?%(fan_origin Leaving); congruence).
        apply (no_leg_in_pocket M Earlier Regular Disc (A := A) (first := first) (l := j) (last := last)); auto.
        apply triple_intro; tauto.
      + eapply pocket_before_vertex in Pocket; eauto; [| congruence].
        revert Touches. eapply IH with (first := first) (last := last); eauto using no_strays_vertex.
  Qed.
End Pockets.
