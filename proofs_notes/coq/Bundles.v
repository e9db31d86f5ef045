(** The rule for bundles (Lemma 13 of proofs_notes/soundness.md): a curve can be added beside one that exists.

    Let a curve from the corner [a] of a region cross its gate on the way to the vertex [A], and let [b] be a later
    corner behind the gate, with no curve and no pole between the two on the walk. The new curve starts at [b]. It keeps
    to the left until it meets the old curve at a join, and stays just right of that one from there on. Whatever lies
    between the two has no curve to any corner, so it slides out through that join. The mirror image deals with an
    earlier [b]. *)
From Coq Require Import NArith ZArith List Bool Permutation Lia Classical.
Require Import Derivations Sweeps Regions Outlook Sketches RegionsSound SketchesSound Sliding.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

(** A curve can run from this corner to the gate. *)
Fixpoint reaches (t : region) (b : spot) : Prop :=
  match t with
  | CornerStep x => x = b
  | JoinStep _ m s => reaches m b \/ reaches s b
  | CutStep _ m _ | PlaceStep _ _ m => reaches m b
  | _ => False
  end.

Lemma reaches_walk t b : reaches t b -> In b (walk t).
Proof. induction t; cbn [reaches walk]; rewrite ?in_glue; cbn; tauto. Qed.

(** A join, with its operands from left to right. *)
Definition side_by_side (t l r : region) : Prop := t = JoinStep Right l r \/ t = JoinStep Left r l.

Lemma side_by_side_spec t l r : side_by_side t l r ->
  walk t = walk l ++ walk r /\ (forall b, reaches t b -> reaches l b \/ reaches r b) /\ (disc t -> disc l /\ disc r).
Proof. intros [-> | ->]; cbn; intuition. Qed.

Section Free.
  Variable g : graph.
  Let free := sketch g false.

  Lemma free_beside uses f t l r P Q R a b :
    side_by_side t l r -> free uses f l P a -> free uses f r Q b -> Permutation R (P ++ Q) -> free uses f t R (a ++ b).
  Proof. intros [-> | ->] ? ? ?; [eapply (sketch_join Right) | eapply (sketch_join Left)]; eauto. permutation. Qed.

  Lemma free_vertex uses f t P R v a arriving leaving b :
    free uses f t P (a ++ arriving ++ b) -> fan g (turn f) v arriving -> fan g f v leaving -> Permutation R (v :: P) ->
    free uses f t R (a ++ leaving ++ b).
  Proof. intros. now eapply sketch_vertex; eauto. Qed.

  (** Induction on the sketches of a region without poles at its last step, with one case for both kinds of join. *)
  Lemma free_induction uses (Claim : facing -> region -> list N -> list arc -> Prop) :
    (forall f, Claim f StartStep [] []) ->
    (forall f x, NoDup (uses (position x)) -> (forall l, In l (uses (position x)) -> In l (usable x) /\
      leg_facing l = f) ->
       Claim f (CornerStep x) [] (map Leg (uses (position x)))) ->
    (forall f t l r P Q R a b, side_by_side t l r -> free uses f l P a -> Claim f l P a -> free uses f r Q b ->
      Claim f r Q b ->
       Permutation R (P ++ Q) -> Claim f t R (a ++ b)) ->
    (forall f e m s P Q R gate more, free uses f m P (glue e gate (rev more)) -> Claim f m P (glue e gate (rev more)) ->
       free uses (turn f) s Q more -> Claim (turn f) s Q more -> Permutation R (P ++ Q) ->
       Claim f (CutStep e m s) R gate) ->
    (forall f e allowed m P gate, Claim f m P gate -> Claim f (PlaceStep e allowed m) P gate) ->
    (forall f p m P gate t, t = SplitStep p m \/ t = MergeStep p m -> Claim f t P gate) ->
    (forall f t P R v a arriving leaving b, Claim f t P (a ++ arriving ++ b) -> fan g (turn f) v arriving ->
      fan g f v leaving ->
       Permutation R (v :: P) -> Claim f t R (a ++ leaving ++ b)) ->
    forall f t P gate, free uses f t P gate -> Claim f t P gate.
  Proof.
    intros ? ? Beside ? ? ? ?. induction 1 as [| | f [] m s P Q | | | | |]; eauto.
    - apply (Beside f _ s m Q P); try easy; [now right | permutation].
    - apply (Beside f _ m s P Q); try easy. now left.
  Qed.

  (** Across the gate, a curve to a vertex can be doubled all the way. *)
  Lemma double_curve uses k twins f t P gate :
    free uses f t P gate -> origin f (Leg k) = Some (owner k) ->
    (forall l, In l twins -> origin f (Leg l) = Some (owner k)) ->
    forall l r, gate = l ++ Leg k :: r -> free uses f t P (l ++ map Leg twins ++ r).
  Proof.
    induction 1 as [| f x _ Legs | f e m s P Q R gate more M IHm S IHs Same | f e m s P Q R gate more _ IH S _ Same |
      | ? ? ? ? l' r' _ IH
                    | ? ? ? ? l' r' _ IH | f t P R v a arriving leaving b M IH Arriving Leaving _ Same];
                      intros Front Twins l r Gate.
    - (* Start. *) now destruct l.
    - (* Corner. *) assert (Member : In (Leg k) (map Leg (uses (position x)))) by (rewrite Gate; apply in_elt).
      apply in_map_iff in Member as (? & [= ->] & [_ [? _]%origin_back]%Legs). congruence.
    - (* Join. *) specialize (IHm Front Twins). specialize (IHs Front Twins).
      destruct e; apply member_of_app in Gate as [(c & -> & ->) | (c & -> & ->)].
      + bracket_as (glue Left gate (l ++ map Leg twins ++ c)). eapply sketch_join; eauto. now apply IHs.
      + bracket_as (glue Left (c ++ map Leg twins ++ r) more). eapply sketch_join; eauto. now apply IHm.
      + bracket_as (glue Right (l ++ map Leg twins ++ c) more). eapply sketch_join; eauto. now apply IHm.
      + bracket_as (glue Right gate (c ++ map Leg twins ++ r)). eapply sketch_join; eauto. now apply IHs.
    - (* Cut. *) subst gate. eapply sketch_cut; eauto. destruct e; cbn [glue] in *;
        [bracket_as ((rev more ++ l) ++ map Leg twins ++ r) | bracket_as (l ++ map Leg twins ++ r ++ rev more)];
          apply IH; auto; same_list.
    - (* Place. *) apply sketch_place. now apply IHsketch.
    - (* Split. *)
      apply (member_beside (a := r') (m := [Divider]) (b := l')) in Gate as [(c & -> & ->) | (c & -> & ->)];
        [| | now intros [|]].
      + bracket_as ((l ++ map Leg twins ++ c) ++ Divider :: l'). apply sketch_split.
        bracket_as ((l' ++ l) ++ map Leg twins ++ c). apply IH; auto; same_list.
      + bracket_as (r' ++ Divider :: c ++ map Leg twins ++ r). apply sketch_split.
        bracket_as (c ++ map Leg twins ++ r ++ r'). apply IH; auto; same_list.
    - (* Merge. *) apply member_of_app in Gate as [(c & -> & ->) | (c & -> & ->)].
      + bracket_as ((l ++ map Leg twins ++ c) ++ r'). apply sketch_merge.
        bracket_as ((r' ++ Divider :: l) ++ map Leg twins ++ c). apply IH; auto; same_list.
      + bracket_as (l' ++ c ++ map Leg twins ++ r). apply sketch_merge.
        bracket_as (c ++ map Leg twins ++ r ++ Divider :: l'). apply IH; auto; same_list.
    - (* Vertex. *)
      apply member_of_app in Gate as [(c & -> & ->) | (c & [(d & -> & ->) | (d & -> & ->)]%member_of_app & ->)].
      + bracket_as ((l ++ map Leg twins ++ c) ++ leaving ++ b). eapply free_vertex; eauto.
        bracket_as (l ++ map Leg twins ++ c ++ arriving ++ b). apply IH; auto; same_list.
      + bracket_as (a ++ (c ++ map Leg twins ++ d) ++ b). eapply free_vertex; eauto.
        destruct Leaving as [Origins Links]. split.
        * intros j. pose proof (Origins j). rewrite !in_app_iff, in_map_iff in *. cbn [In] in *.
          intros [| [(i & <- & ->%Twins) |]]; auto. rewrite <- Front. apply Origins, in_elt.
        * rewrite <- Links, !filter_app. clear. now induction twins.
      + bracket_as (a ++ leaving ++ d ++ map Leg twins ++ r). eapply free_vertex; eauto.
        bracket_as ((a ++ arriving ++ d) ++ map Leg twins ++ r). apply IH; auto; same_list.
  Qed.

  (** A corner at which no curve ends. *)
  Definition idle (uses : N -> list leg) (x : spot) : Prop := usable x <> [] /\ forall l, ~ takes uses x l.

  Lemma idle_corner uses f x :
    (forall l, In l (uses (position x)) -> In l (usable x) /\ leg_facing l = f) -> idle uses x ->
    uses (position x) = [].
  Proof.
    intros Legs [_ None]. unfold takes in None. destruct (uses (position x)) as [| l]; [easy |].
    destruct (None l). split; [apply Legs |]; now left.
  Qed.

  (** Lemma 6: a region in which no curve ends at a corner can be emptied through its gate. *)
  Lemma empty_out uses f t P gate : free uses f t P gate -> (forall x, In x (walk t) -> idle uses x) ->
    sweeps (fan g) f P [] gate /\ free uses f t [] [].
  Proof.
    revert f t P gate. refine (free_induction (uses := uses) _ _ _ _ _ _ _).
    - (* Start. *) split; constructor.
    - (* Corner. *) intros f x Distinct Legs Idle. pose proof (@sketch_corner g false uses f x Distinct Legs) as Corner.
      rewrite (idle_corner Legs) in * by (apply Idle; now left). split; [constructor | easy].
    - (* Join. *)
      intros f t l r P Q R a b Join _ IHl _ IHr Same Idle. destruct (side_by_side_spec Join) as [Walk _].
      rewrite Walk in Idle.
      destruct IHl as [L ?], IHr as [R' ?]; auto using in_or_app.
      split; [| now apply (free_beside (l := l) (r := r) (P := []) (Q := []) (a := []) (b := []))].
      apply (sweeps_reorder _ _ _ _ _ _ (sweeps_app _ _ _ _ _ _ _ _ L R')). now symmetry.
    - (* Cut. *)
      intros f e m s P Q R gate more _ IHm _ IHs Same Idle. cbn [walk] in Idle. setoid_rewrite in_glue in Idle.
      destruct IHm as [M ?], IHs as [S%sweeps_back ?]; auto.
      split; [| apply (sketch_cut (P := []) (Q := []) (more := [])); now destruct e].
      apply (sweeps_reorder _ _ (P ++ [] ++ Q)); [| now symmetry]. apply (sweeps_trans _ _ _ _ _ _ _ M).
      replace gate with (glue e gate []) at 2 by (destruct e; cbn; same_list). apply sweeps_glue; [constructor | easy].
    - (* Place. *) intros f e allowed m P gate IH [? ?]%IH. split; [easy | now apply sketch_place].
    - (* Split or merge. *)
      intros f p m P gate t Pole Idle. destruct (Idle (pole p)); [| easy].
      destruct Pole as [-> | ->]; cbn; auto using in_elt.
    - (* Vertex. *)
      intros f t P R v a arriving leaving b IH ? ? ? [? ?]%IH. split; [eapply sweeps_vertex; eauto | easy].
  Qed.

  (** The side operand of a cut gives up its content to the main operand, or to the gate. *)
  Lemma sweep_past_cut f e Q gate more :
    sweeps (fan g) (turn f) Q [] more -> sweeps (fan g) f Q (glue e gate (rev more)) gate.
  Proof.
    intros Sweep%sweeps_back. replace gate with (glue e gate []) at 2 by (destruct e; cbn; same_list).
    apply (sweeps_glue _ _ _ []); [constructor | easy].
  Qed.

  (** ** A new curve to the right of an old one *)

  Section Rightward.
    Variables (uses : N -> list leg) (rank : spot -> Z) (A : N) (a b : spot) (old new : leg).
    Hypotheses (ByPosition : forall x y, position x = position y -> rank x = rank y) (Order : (rank a <= rank b)%Z)
               (Old : takes uses a old) (OnlyA : forall l, In l (usable a) -> owner l = A)
               (Usable : In new (usable b)) (Unused : ~ In new (uses (position b))).

    (** The old curves, and the new one at the right end of its corner. *)
    Definition with_curve (p : N) : list leg := if (p =? position b)%N then uses p ++ [new] else uses p.

    Let is_clear (t : region) : Prop :=
      ascending rank (walk t) /\ forall x, In x (walk t) -> (rank a < rank x <= rank b)%Z -> idle uses x.

    Lemma clear_parts t l r : walk t = walk l ++ walk r -> is_clear t ->
      is_clear l /\ is_clear r /\ forall x y, In x (walk l) -> In y (walk r) -> (rank x < rank y)%Z.
    Proof. unfold is_clear. intros -> [(? & ? & ?)%ascending_app ?]. auto 10 using in_or_app. Qed.

    Lemma clear_cut e m s : is_clear (CutStep e m s) -> is_clear m /\
      forall x y, In x (walk m) -> In y (walk s) -> match e with Left => rank y < rank x | Right =>
        rank x < rank y end%Z.
    Proof.
      destruct e; [intros (? & ? & ?)%(clear_parts (l := s) (r := m))
        | intros (? & ? & ?)%(clear_parts (l := m) (r := s))]; auto.
    Qed.

    Lemma unchanged f t P gate :
      free uses f t P gate -> (forall x, In x (walk t) -> rank x <> rank b) -> free with_curve f t P gate.
    Proof.
      intros Sketch Others. apply (sketch_same_uses Sketch). intros x ?%Others. unfold with_curve.
      now destruct (N.eqb_spec (position x) (position b)) as [?%ByPosition |].
    Qed.

    Lemma corner_with_curve f : NoDup (uses (position b)) -> leg_facing new = f ->
      (forall l, In l (uses (position b)) -> In l (usable b) /\ leg_facing l = f) ->
      free with_curve f (CornerStep b) [] (map Leg (uses (position b) ++ [new])).
    Proof.
      intros Distinct Back Legs. generalize (@sketch_corner g false with_curve f b). unfold with_curve at 1 2 4.
      rewrite N.eqb_refl.
      intro Corner. apply Corner; [rewrite <- Permutation_cons_append; now constructor |].
      intros l [| [<- | []]]%in_app_or; auto.
    Qed.

    (** In a region after [a], the new curve keeps to the left of everything. *)
    Lemma keep_left f t P gate : free uses f t P gate -> is_clear t -> reaches t b -> leg_facing new = f ->
      (forall x, In x (walk t) -> (rank a < rank x)%Z) -> free with_curve f t P (Leg new :: gate).
    Proof.
      revert f t P gate. refine (free_induction (uses := uses) _ _ _ _ _ _ _).
      - (* Start. *) easy.
      - (* Corner. *)
        intros f x Distinct Legs [_ Idle] Here Back After. cbn in Here. subst x.
        pose proof (corner_with_curve (f := f) Distinct Back Legs) as Corner.
        specialize (After b (in_eq _ _)). now rewrite (idle_corner Legs) in * by (apply Idle; [now left | lia]).
      - (* Join. *) intros f t l r P Q R x y Join L IHl R' IHr Same Clear Reaches Back After.
        destruct (side_by_side_spec Join) as (Walk & Either & _). rewrite Walk in After.
        destruct (clear_parts Walk Clear) as (ClearLeft & ? & Before).
        destruct (Either _ Reaches) as [Here | Here]; pose proof (reaches_walk Here) as Spot.
        + apply (free_beside (l := l) (r := r) (P := P) (Q := Q) (a := _ :: x)); auto using in_or_app.
          apply unchanged; [easy |]. intros z ?%(Before b); [lia | easy].
        + destruct (empty_out L) as [Sweep Empty].
          { intros z Z. apply ClearLeft; [easy |]. specialize (Before z b Z Spot). auto using in_or_app with zarith. }
          apply (free_sweeps (P := Q) (Q := P) (before := Leg new :: y));
            [| apply (sweeps_beside _ _ _ _ _ [Leg new] y Sweep) | permutation].
          apply (free_beside (l := l) (r := r) (P := []) (Q := Q) (a := [])); auto using in_or_app.
          apply unchanged; [easy |]. intros z Z. specialize (Before z b Z Spot). lia.
      - (* Cut. *)
        intros f e m s P Q R gate more _ IH S _ Same Clear Reaches Back After. cbn [walk] in After.
        setoid_rewrite in_glue in After.
        destruct (clear_cut Clear) as [ClearMain Apart].
        specialize (fun y => Apart b y (reaches_walk (t := m) Reaches)).
        specialize (IH ClearMain Reaches Back (fun x X => After x (or_introl X))). destruct e.
        + destruct (empty_out S) as [Sweep%(sweep_past_cut Left gate) Empty].
          { intros z Z. apply Clear; [apply in_glue; auto |]. specialize (Apart z Z). auto with zarith. }
          apply (sketch_cut (P := R) (Q := []) (more := []));
            [| apply unchanged; [easy | intros z ?%Apart; lia] | permutation].
          apply (free_sweeps IH (sweeps_app _ _ [] _ _ _ _ _ (sweeps_nothing _ _ [Leg new]) Sweep) Same).
        + apply (sketch_cut (P := P) (Q := Q) (more := more)); try easy. apply unchanged; [easy |]. intros z ?%Apart.
          lia.
      - (* Place. *) intros f e allowed m P gate IH ? ? ? ?. now apply sketch_place, IH.
      - (* Split or merge. *) now intros f p m P gate t [-> | ->].
      - (* Vertex. *)
        intros f t P R v x arriving leaving y IH ? ? ? ? ? ? ?. eapply (free_vertex (a := Leg new :: x)); eauto.
    Qed.

    Let comes_to_A f k := owner k = A /\ leg_facing k = f.

    Lemma last_at_corner f : (forall l, In l (uses (position a)) -> In l (usable a) /\ leg_facing l = f) ->
      exists legs k, uses (position a) = legs ++ [k] /\ comes_to_A f k.
    Proof.
      intro Legs. destruct (exists_last (l := uses (position a))) as (legs & k & Last);
        [intro Empty; destruct Old as [_ Used]; now rewrite Empty in Used |].
      exists legs, k. destruct (Legs k); [rewrite Last; apply in_elt |]. repeat split; auto.
    Qed.

    (** The old curve starts in the main operand of a cut, and does not enter the side operand. *)
    Lemma past_cut f e m s P Q R gate more :
      free uses f m P (glue e gate (rev more)) -> free uses (turn f) s Q more -> Permutation R (P ++ Q) -> ~ In A R ->
      In a (walk (CutStep e m s)) -> In a (walk m) /\ ~ In A P /\ forall k, comes_to_A f k -> ~ In (Leg k) (rev more).
    Proof.
      intros M S Same Absent Spot. rewrite Same, in_app_iff in Absent. repeat split; [| tauto |].
      - apply in_glue in Spot as [| Spot]; [easy |]. assert (Owner : owner old = A) by apply OnlyA, Old.
        destruct (leg_crosses S (l := old)) as [Member Front%origin_front]; [now exists a | rewrite Owner; tauto |].
        destruct Absent. left. rewrite <- Owner. eapply origin_placed; eauto. rewrite in_glue, <- in_rev. auto.
      - intros k [Owner [_ Origin]%origin_back] ?%in_rev. apply Absent. right. rewrite <- Owner.
        eapply origin_placed; eauto.
    Qed.

    Lemma past_vertex f P R v arriving : fan g (turn f) v arriving -> Permutation R (v :: P) -> ~ In A R ->
      ~ In A P /\ forall k, comes_to_A f k -> ~ In (Leg k) arriving.
    Proof.
      intros Arriving -> Absent. cbn in Absent. split; [tauto |].
      intros k [Owner _] [_ <-]%(fan_origin Arriving)%origin_leg. tauto.
    Qed.

    (** In a region before [b], all that lies right of the last curve from [a] slides out through the gate. *)
    Lemma clear_right f t R gate : free uses f t R gate -> is_clear t -> disc t -> In a (walk t) -> ~ In A R ->
      (forall x, In x (walk t) -> (rank x < rank b)%Z) ->
      exists l k r P Q, gate = l ++ Leg k :: r /\ comes_to_A f k /\
                        free uses f t P (l ++ [Leg k]) /\ sweeps (fan g) f Q [] r /\ Permutation R (P ++ Q).
    Proof.
      revert f t R gate. refine (free_induction (uses := uses) _ _ _ _ _ _ _).
      - (* Start. *) easy.
      - (* Corner. *)
        intros f x Distinct Legs _ _ [-> | []] _ _.
        pose proof (@sketch_corner g false uses f a Distinct Legs) as Corner.
        destruct (last_at_corner (f := f) Legs) as (legs & k & Last & ?). rewrite Last, map_app in *.
        exists (map Leg legs), k, [], [], []. repeat (split; [easy |]). split; constructor.
      - (* Join. *) intros f t l r P Q R x y Join L IHl R' IHr Same Clear Disc Spot Absent Early.
        destruct (side_by_side_spec Join) as (Walk & _ & []); [easy |]. rewrite Walk in Spot, Early.
        rewrite Same, in_app_iff in Absent.
        destruct (clear_parts Walk Clear) as (? & ClearRight & Before). apply in_app_or in Spot as [Spot | Spot].
        + destruct IHl as (u & k & w & P1 & P2 & -> & ? & ? & Sweep & ?); auto using in_or_app.
          destruct (empty_out R') as [Sweep' Empty].
          { intros z Z. apply ClearRight; [easy |]. specialize (Early z (in_or_app _ _ _ (or_intror Z))).
            auto with zarith. }
          exists u, k, (w ++ y), P1, (P2 ++ Q). split; [same_list |]. split; [easy |]. repeat split; [| | permutation].
          * bracket_as ((u ++ [Leg k]) ++ []). eapply free_beside; eauto. permutation.
          * apply (sweeps_app _ _ _ _ _ _ _ _ Sweep Sweep').
        + destruct IHr as (u & k & w & P1 & P2 & -> & ? & ? & Sweep & ?); auto using in_or_app.
          exists (x ++ u), k, w, (P ++ P1), P2. split; [same_list |]. split; [easy |].
          repeat split; [| easy | permutation].
          rewrite <- app_assoc. eapply free_beside; eauto.
      - (* Cut. *)
        intros f e m s P Q R gate more M IH S _ Same Clear [Disc _] Spot Absent Early. cbn [walk] in Early.
        setoid_rewrite in_glue in Early.
        destruct (past_cut M S Same Absent Spot) as (Main & ? & Stays), (clear_cut Clear) as [? Apart].
        destruct IH as (u & k & w & P1 & P2 & Gate & K & Sketch & Sweep & ?); auto. specialize (Stays k K).
        destruct e; apply member_of_app in Gate as [(c & Gate & ->) | (c & Gate & ->)];
          try (destruct Stays; rewrite Gate; apply in_elt).
        + exists c, k, w, (P1 ++ Q), P2. do 2 (split; [easy |]). repeat split; [| easy | permutation].
          eapply sketch_cut; eauto. cbn [glue]. up_to_brackets Sketch.
        + destruct (empty_out S) as [Sweep'%(sweep_past_cut Right c) Empty].
          { intros z Z. apply Clear; [apply in_glue; auto |]. specialize (Early z (or_intror Z)). auto with zarith. }
          exists u, k, c, P1, (P2 ++ Q). do 2 (split; [easy |]).
          repeat split; [| eapply sweeps_trans; eauto | permutation].
          apply (sketch_cut (P := P1) (Q := []) (more := [])); [cbn [glue]; up_to_brackets Sketch | easy | permutation].
      - (* Place. *)
        intros f e allowed m P gate IH ? ? ? ? ?. destruct IH as (u & k & w & P1 & P2 & ? & ? & ? & ?); try easy.
        exists u, k, w, P1, P2. do 2 (split; [easy |]). split; [now apply sketch_place | easy].
      - (* Split or merge. *)
        intros f p m P gate t [-> | ->] _; [intros [_ Walk] | easy]. cbn. rewrite Walk. intros [<- | []].
        now destruct Old.
      - (* Vertex. *) intros f t P R v x arriving leaving y IH Arriving Leaving Same ? ? ? Absent ?.
        destruct (past_vertex Arriving Same Absent) as [? Stays].
        destruct IH as (u & k & w & P1 & P2 & Gate & K & Sketch & Sweep & ?); auto.
        apply member_beside in Gate as [(c & -> & ->) | (c & -> & ->)]; auto.
        + exists u, k, (c ++ leaving ++ y), P1, (v :: P2). split; [same_list |]. do 2 (split; [easy |]).
          split; [eapply sweeps_vertex; eauto | permutation].
        + exists (x ++ leaving ++ c), k, w, (v :: P1), P2. split; [same_list |]. split; [easy |].
          repeat split; [| easy | permutation].
          normalize_lists. eapply free_vertex; eauto. up_to_brackets Sketch.
    Qed.

    (** In a region that holds both corners, the new curve crosses the gate just right of an old one. *)
    Lemma add_right f t R gate : free uses f t R gate -> is_clear t -> disc t -> In a (walk t) -> ~ In A R ->
      reaches t b -> leg_facing new = f ->
      exists l k r, gate = l ++ Leg k :: r /\ comes_to_A f k /\ free with_curve f t R (l ++ Leg k :: Leg new :: r).
    Proof.
      revert f t R gate. refine (free_induction (uses := uses) _ _ _ _ _ _ _).
      - (* Start. *) easy.
      - (* Corner. *)
        intros f x Distinct Legs _ _ [Here | []] _ There Back.
        destruct (last_at_corner (f := f)) as (legs & k & Last & ?); [now rewrite <- Here |].
        rewrite <- Here in Last. cbn in There. rewrite There in *.
        pose proof (corner_with_curve (f := f) Distinct Back Legs) as Corner. rewrite Last in *.
        exists (map Leg legs), k, []. split; [same_list |]. split; [easy | up_to_brackets Corner].
      - (* Join. *) intros f t l r P Q R x y Join L IHl R' IHr Same Clear Disc Spot Absent Reaches Back.
        destruct (side_by_side_spec Join) as (Walk & Either & []); [easy |]. rewrite Walk in Spot.
        rewrite Same, in_app_iff in Absent.
        destruct (clear_parts Walk Clear) as (? & ? & Before).
        apply in_app_or in Spot as [Spot | Spot]; destruct (Either _ Reaches) as [Here | Here];
          pose proof (reaches_walk Here) as Spot'.
        + destruct IHl as (u & k & w & -> & ? & ?); auto. exists u, k, (w ++ y). split; [same_list |]. split; [easy |].
          bracket_as ((u ++ Leg k :: Leg new :: w) ++ y). eapply free_beside; eauto.
          apply unchanged; [easy |]. intros z ?%(Before b); [lia | easy].
        + (* The two curves meet at this join. *)
          destruct (clear_right L) as (u & k & w & P1 & P2 & -> & ? & Cleared & Sweep & ?); auto.
          exists u, k, (w ++ y). split; [same_list |]. split; [easy |].
          apply (free_sweeps (P := P1 ++ Q) (Q := P2) (before := (u ++ [Leg k]) ++ Leg new :: y)); [| | permutation].
          * eapply free_beside; [eassumption | apply (unchanged Cleared) | apply keep_left; eauto | easy].
            intros z Z. specialize (Before z b Z Spot'). lia.
          * generalize (sweeps_beside _ _ _ _ _ (u ++ [Leg k; Leg new]) y Sweep). now normalize_lists.
        + specialize (Before b a Spot' Spot). lia.
        + destruct IHr as (u & k & w & -> & ? & ?); auto. exists (x ++ u), k, w. split; [same_list |]. split; [easy |].
          rewrite <- app_assoc. eapply free_beside; eauto. apply unchanged; [easy |]. intros z Z.
          specialize (Before z b Z Spot'). lia.
      - (* Cut. *) intros f e m s P Q R gate more M IH S _ Same Clear [Disc _] Spot Absent Reaches Back.
        destruct (past_cut M S Same Absent Spot) as (Main & ? & Stays), (clear_cut Clear) as [? Apart].
        destruct IH as (u & k & w & Gate & K & Sketch); auto. specialize (Stays k K).
        apply unchanged in S; [| intros z ?%(Apart b); [destruct e; lia | now apply reaches_walk]].
        destruct e; apply member_of_app in Gate as [(c & Gate & ->) | (c & Gate & ->)];
          try (destruct Stays; rewrite Gate; apply in_elt);
          [exists c, k, w | exists u, k, c]; do 2 (split; [easy |]); eapply sketch_cut; eauto; cbn [glue];
            up_to_brackets Sketch.
      - (* Place. *) intros f e allowed m P gate IH ? ? ? ? ? ?. destruct IH as (u & k & w & ? & ? & ?); try easy.
        exists u, k, w. do 2 (split; [easy |]). now apply sketch_place.
      - (* Split or merge. *) now intros f p m P gate t [-> | ->].
      - (* Vertex. *) intros f t P R v x arriving leaving y IH Arriving Leaving Same ? ? ? Absent ? ?.
        destruct (past_vertex Arriving Same Absent) as [? Stays]. destruct IH as (u & k & w & Gate & K & Sketch); auto.
        apply member_beside in Gate as [(c & -> & ->) | (c & -> & ->)]; auto;
          [exists u, k, (c ++ leaving ++ y) | exists (x ++ leaving ++ c), k, w]; (split; [same_list |]);
            (split; [easy |]);
          [bracket_as ((u ++ Leg k :: Leg new :: c) ++ leaving ++ y) | normalize_lists]; eapply free_vertex; eauto;
            up_to_brackets Sketch.
    Qed.
  End Rightward.

  (** ** The mirror image *)

  (** Left and right exchanged. Poles stay where they are, which does no harm in a disc. *)
  Fixpoint mirror (t : region) : region :=
    match t with
    | StartStep | CornerStep _ => t
    | JoinStep e m s => JoinStep (other e) (mirror m) (mirror s)
    | CutStep e m s => CutStep (other e) (mirror m) (mirror s)
    | PlaceStep e allowed m => PlaceStep e allowed (mirror m)
    | SplitStep p m => SplitStep p (mirror m)
    | MergeStep p m => MergeStep p (mirror m)
    end.

  Lemma mirror_mirror t : mirror (mirror t) = t.
  Proof. induction t; cbn; rewrite ?other_other; congruence. Qed.

  Lemma mirror_disc t : disc t -> disc (mirror t) /\ walk (mirror t) = rev (walk t).
  Proof.
    induction t; cbn [disc walk mirror]; try easy; auto.
    1, 2: intros [[? ->]%IHt1 [? ->]%IHt2]; now rewrite rev_glue.
    now intros [[? ->]%IHt ->].
  Qed.

  Lemma mirror_reaches t b : reaches t b -> reaches (mirror t) b.
  Proof. induction t; cbn; tauto. Qed.

  Lemma mirror_sketch uses f t P gate : free uses f t P gate -> free (fun p => rev (uses p)) f (mirror t) P (rev gate).
  Proof.
    induction 1 as [| | | ? ? ? ? ? ? ? ? ? _ IH | | ? ? ? ? ? ? _ IH | ? ? ? ? ? ? _ IH | ? ? ? ? ? ? ? ? ? _ IH];
      cbn [mirror].
    - (* Start. *) constructor.
    - (* Corner. *)
      rewrite <- map_rev. apply (sketch_corner _ _ (uses := fun p => rev (uses p)));
        [now apply NoDup_rev | intros l ?%in_rev; auto].
    - (* Join. *) rewrite rev_glue. eapply sketch_join; eauto.
    - (* Cut. *) rewrite rev_glue in IH. eapply sketch_cut; eauto.
    - (* Place. *) now apply sketch_place.
    - (* Split. *) normalize_lists. apply sketch_split. up_to_brackets IH.
    - (* Merge. *) normalize_lists. apply sketch_merge. up_to_brackets IH.
    - (* Vertex. *)
      normalize_lists. apply (free_vertex (P := P) (v := v) (arriving := rev arriving)); auto using fan_rev.
      up_to_brackets IH.
  Qed.

  Lemma ascending_rev rank spots : ascending rank spots -> ascending (fun x => - rank x)%Z (rev spots).
  Proof.
    induction spots as [| x spots IH]; [easy |]. intros [Least ?%IH]. apply ascending_app. repeat split; try easy.
    intros y ? ?%in_rev%Least [<- | []]. lia.
  Qed.

  (** ** Both directions *)

  (** Among some spots, one has the largest rank. *)
  Lemma largest (rank : spot -> Z) (Good : spot -> Prop) spots : (exists x, In x spots /\ Good x) ->
    exists x, In x spots /\ Good x /\ forall y, In y spots -> Good y -> (rank y <= rank x)%Z.
  Proof.
    induction spots as [| z spots IH]; [now intros (? & [] & _) |]. intros (x & Member & X).
    destruct (classic (exists x, In x spots /\ Good x)) as [(best & ? & ? & Best)%IH | None].
    - destruct (classic (Good z /\ rank best < rank z)%Z) as [[] | Smaller]; [exists z | exists best]; cbn;
        repeat split; auto;
        intros y [<- | Y] ?; try specialize (Best y Y); intuition lia.
    - destruct Member as [-> |]; [| destruct None; eauto]. exists x. cbn. repeat split; auto.
      intros y [<- | Y] ?; [lia | destruct None; eauto].
  Qed.

  (** A corner that only the legs of [A] can use. In particular it is no pole. *)
  Definition reserved (A : N) (x : spot) : Prop := usable x <> [] /\ forall l, In l (usable x) -> owner l = A.

  (** [more] has the curves of [uses], and one of [new] at [b]. *)
  Definition adds (uses more : N -> list leg) (b : spot) (new : leg) : Prop :=
    (forall p, p <> position b -> more p = uses p) /\ incl (new :: uses (position b)) (more (position b)).

  (** The sketch with the new curve, which crosses the gate as the twin of an old one. *)
  Definition has_twin (uses : N ->
    list leg) (f : facing) (t : region) (P : list N) (gate : list arc) (b : spot) (new : leg) : Prop :=
    exists more l k r twins, gate = l ++ Leg k :: r /\ owner k = owner new /\ leg_facing k = f /\ incl twins [k; new] /\
                             adds uses more b new /\ free more f t P (l ++ map Leg twins ++ r).

  (** The curve to follow is the last one before [b]. It belongs to the same vertex, since the corners are reserved. *)
  Lemma twin_on_right uses rank f t P gate a b old new :
    (forall x y, position x = position y -> rank x = rank y) -> free uses f t P gate -> ascending rank (walk t) ->
    disc t ->
    ~ In (owner new) P -> In a (walk t) -> takes uses a old -> reaches t b -> In new (usable b) -> leg_facing new = f ->
    ~ In new (uses (position b)) -> (rank a <= rank b)%Z ->
    (forall x, In x (walk t) -> (rank a <= rank x <= rank b)%Z -> reserved (owner new) x) ->
    has_twin uses f t P gate b new.
  Proof.
    intros ByPosition Sketch Sorted Disc Absent Spot Old Reaches Usable Back Unused Order Reserved.
    destruct (largest rank (Good := (fun x => (rank a <= rank x <= rank b)%Z /\
      exists l, takes uses x l)) (spots := walk t))
      as (last & Spot' & (Between & old' & Old') & Last); [exists a; eauto with zarith |].
    destruct (@add_right uses rank (owner new) last b old' new) with (f := f) (t := t) (R := P) (gate := gate)
      as (l & k & r & ? & [? ?] & ?); try easy; [now apply Reserved | |].
    - split; [easy |]. intros x X ?. split; [apply Reserved; [easy | lia] |]. intros l ?.
      enough (rank x <= rank last)%Z by lia. apply Last; eauto with zarith.
    - exists (with_curve uses b new), l, k, r, [k; new]. unfold adds, with_curve at 1 2. rewrite N.eqb_refl.
      repeat split; try easy.
      + now intros p ->%N.eqb_neq.
      + intros j [<- |]; auto using in_elt, in_or_app.
  Qed.

  (** If [b] comes first, the mirror image gives the twin. *)
  Lemma twin_on_either_side uses rank f t P gate a b old new :
    (forall x y, position x = position y -> rank x = rank y) -> free uses f t P gate -> ascending rank (walk t) ->
    disc t ->
    ~ In (owner new) P -> In a (walk t) -> takes uses a old -> reaches t b -> In new (usable b) -> leg_facing new = f ->
    ~ In new (uses (position b)) ->
    (forall x, In x (walk t) -> (rank a <= rank x <= rank b \/ rank b <= rank x <= rank a)%Z ->
      reserved (owner new) x) ->
    has_twin uses f t P gate b new.
  Proof.
    intros ByPosition Sketch Sorted Disc Absent Spot Old Reaches Usable Back Unused Reserved.
    destruct (Z.le_ge_cases (rank a) (rank b)); [eapply twin_on_right; eauto |].
    destruct (mirror_disc (t := t) Disc) as [? Walk].
    destruct (twin_on_right (uses := fun p => rev (uses p)) (rank := fun x =>
      - rank x)%Z f (mirror t) P (rev gate) a b old new)
      as (more & l & k & r & twins & Gate%(f_equal (@rev _)) & ? & ? & Twins & [Others Added] & Mirrored%mirror_sketch);
      unfold takes; rewrite ?Walk, <- ?in_rev; auto using mirror_sketch, mirror_reaches, ascending_rev with zarith.
    - now intros x y ->%ByPosition.
    - intros x ?%in_rev ?. apply Reserved; [easy | lia].
    - rewrite rev_involutive in Gate. rewrite mirror_mirror in Mirrored. subst gate.
      exists (fun p => rev (more p)), (rev r), k, (rev l), (rev twins). repeat split; try easy.
      + same_list.
      + intros j ?%in_rev. auto.
      + intros p ->%Others. apply rev_involutive.
      + intros j Member. rewrite <- in_rev. apply Added. cbn. now rewrite <- in_rev.
      + rewrite map_rev. up_to_brackets Mirrored.
  Qed.

  (** Lemma 13. The region [t] is the side of the span, and [c] holds the vertex. *)
  Theorem add_curve uses rank f t c P Q gate a b old new :
    (forall x y, position x = position y -> rank x = rank y) ->
    free uses f t P gate -> free uses (turn f) c Q (rev gate) -> ascending rank (walk t) -> disc t ->
    (forall x, In x (walk c) -> position x <> position b) ->
    ~ In (owner new) P -> In a (walk t) -> takes uses a old -> reaches t b -> In new (usable b) -> leg_facing new = f ->
    ~ In new (uses (position b)) ->
    (forall x, In x (walk t) -> (rank a <= rank x <= rank b \/ rank b <= rank x <= rank a)%Z ->
      reserved (owner new) x) ->
    exists more gate', adds uses more b new /\ free more f t P gate' /\ free more (turn f) c Q (rev gate').
  Proof.
    intros ByPosition Inner Outer Sorted Disc Elsewhere Absent Spot Old Reaches Usable Back Unused Reserved.
    destruct (@twin_on_either_side uses rank f t P gate a b old new)
      as (more & l & k & r & twins & -> & Owner & Back' & Twins & Adds & ?); auto.
    exists more, (l ++ map Leg twins ++ r). do 2 (split; [easy |]).
    apply (sketch_same_uses (uses := uses)); [| intros x ?; now apply Adds, Elsewhere]. normalize_lists.
    rewrite <- map_rev.
    apply (double_curve (k := k) Outer); [now apply origin_back | | same_list].
    intros j [<- | [<- | []]]%in_rev%Twins; [| rewrite Owner]; now apply origin_back.
  Qed.
End Free.
