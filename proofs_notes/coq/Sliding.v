(** Vertices slide through gates (Lemma 6 of proofs_notes/soundness.md). A placement commutes with a join and with a
    cut, and can pass from a region to its outside. So every sketch can be made strict, and a sketch of a step and one
    of its outside can be put together again. *)
From Coq Require Import NArith List Bool Permutation Lia.
Require Import Derivations Sweeps Masks Regions Sketches RegionsSound SketchesSound.
Import ListNotations.
Set Implicit Arguments.
Unset Strict Implicit.

(** Writes the last argument of the goal, a list, in another way. *)
Ltac bracket_as l := lazymatch goal with |- ?P ?want => refine (eq_ind l P _ want _); [| cbn [glue]; same_list] end.

Lemma member_of_app {A} (a b l r : list A) k : a ++ b = l ++ k :: r ->
  (exists m, a = l ++ k :: m /\ r = m ++ b) \/ (exists m, b = m ++ k :: r /\ l = a ++ m).
Proof.
  intros (m & [[-> Rest] | [-> ->]])%app_eq_app; [| eauto]. destruct m; cbn in Rest.
  - right. exists []. subst. split; same_list.
  - injection Rest as <- ->. eauto.
Qed.

Lemma member_beside {A} (a m b l r : list A) k : a ++ m ++ b = l ++ k :: r -> ~ In k m ->
  (exists c, a = l ++ k :: c /\ r = c ++ m ++ b) \/ (exists c, b = c ++ k :: r /\ l = a ++ m ++ c).
Proof.
  intros [| (c & [(d & -> & _) | (d & -> & ->)]%member_of_app & ->)]%member_of_app Outside; eauto.
  destruct Outside. apply in_elt.
Qed.

Section Sliding.
  Variables (g : graph) (uses : N -> list leg).
  Let free := sketch g false uses.
  Let strict := sketch g true uses.
  Let sweeps := sweeps (fan g).

  Lemma sweeps_back f P before after : sweeps (turn f) P before after -> sweeps f P (rev after) (rev before).
  Proof. intros Sweep%sweeps_turn; [now rewrite turn_turn in Sweep | apply fan_rev]. Qed.

  Lemma sweeps_dividers f P before after : sweeps f P before after -> In Divider before <-> In Divider after.
  Proof. induction 1 as [| ? ? ? ? ? ? ? ? _ -> ?%fan_undivided ?%fan_undivided]; rewrite ?in_app_iff; tauto. Qed.

  (** The two gates are swept independently. *)
  Lemma sweeps_divided f P before r l : sweeps f P before (r ++ Divider :: l) ->
    exists r' l' R L, before = r' ++ Divider :: l' /\ sweeps f R r' r /\ sweeps f L l' l /\ Permutation P (R ++ L).
  Proof.
    remember (r ++ Divider :: l) as after eqn:Parts. intro Sweep. revert r l Parts.
    induction Sweep as [| placed earlier v before a arriving leaving b _ IH Arriving Leaving Same]; intros r l Parts.
    - exists r, l, [], []. repeat split; easy || constructor.
    - apply member_beside in Parts as [(c & -> & ->) | (c & -> & ->)]; [| | eauto using fan_undivided].
      + destruct (IH r (c ++ arriving ++ b)) as (r' & l' & R & L & -> & ? & ? & ?); [same_list |].
        exists r', l', R, (v :: L). repeat split; [easy | eapply sweeps_vertex; eauto | permutation].
      + destruct (IH (a ++ arriving ++ c) l) as (r' & l' & R & L & -> & ? & ? & ?); [same_list |].
        exists r', l', (v :: R), L. repeat split; [eapply sweeps_vertex; eauto | easy | permutation].
  Qed.

  Lemma free_sweeps f t P Q R before after :
    free f t P before -> sweeps f Q before after -> Permutation R (P ++ Q) -> free f t R after.
  Proof.
    intros Sketch Sweep. revert R. induction Sweep as [| ? earlier]; intros R Same.
    - apply (sketch_reorder Sketch). permutation.
    - apply (sketch_vertex (P := P ++ earlier) (v := v) (arriving := arriving)); try easy;
        [now apply IHSweep | permutation].
  Qed.

  (** ** Putting a step and its outside together *)

  (** A sketch in which nothing is placed after the last step. *)
  Definition ends_with_step (f : facing) (t : region) (R : list N) (gate : list arc) : Prop :=
    match t with
    | StartStep => R = [] /\ gate = []
    | CornerStep _ => True
    | JoinStep e m s => exists P Q a b, free f m P a /\ free f s Q b /\ Permutation R (P ++ Q) /\ gate = glue e a b
    | CutStep e m s => exists P Q b, free f m P (glue e gate (rev b)) /\ free (turn f) s Q b /\ Permutation R (P ++ Q)
    | PlaceStep _ _ m => free f m R gate
    | SplitStep _ m => exists l r, free f m R (l ++ r) /\ gate = r ++ Divider :: l
    | MergeStep _ m => exists l r, free f m R (r ++ Divider :: l) /\ gate = l ++ r
    end.

  (** Every sketch is one that ends with its last step, followed by a sweep. *)
  Lemma last_step f t R gate :
    free f t R gate -> exists P Q before, ends_with_step f t P before /\ sweeps f Q before gate /\
    Permutation R (P ++ Q).
  Proof.
    induction 1 as [| | | | | | | ? ? ? ? v ? ? ? ? _ (P' & Q & before & ? & ? & ?)];
      try solve [eexists _, [], _; split; [| split; [constructor | now rewrite app_nil_r]]; cbn; eauto 10].
    exists P', (v :: Q), before. repeat split; [easy | eapply sweeps_vertex; eauto | permutation].
  Qed.

  (** Sketches of a region and of its outside that agree on the gate and place every vertex. *)
  Definition fit_together (f : facing) (t c : region) : Prop :=
    exists P Q gate, free f t P gate /\ free (turn f) c Q (rev gate) /\ complete g (P ++ Q).

  Lemma fit_at_last_step f t c :
    fit_together f t c -> exists P Q gate, free f t P gate /\ ends_with_step (turn f) c Q (rev gate) /\
    complete g (P ++ Q).
  Proof.
    intros (P & Q & gate & Inner & (Q' & moved & before & Step & Sweep%sweeps_back & Same)%last_step & All).
    rewrite rev_involutive in Sweep. exists (P ++ moved), Q', (rev before). rewrite rev_involutive.
    repeat split; [eapply free_sweeps; eauto | easy |]. unfold complete in *. permutation.
  Qed.

  (** Sketches of a step and of its outside give one of the whole face. *)
  Theorem put_together face f t c :
    sits face f t c -> fit_together f t c -> exists P, free Up face P [] /\ complete g P.
  Proof.
    induction 1 as [| ? ? ? ? ? _ IH | ? ? ? ? ? _ IH | ? ? ? ? ? _ IH | ? ? ? ? ? _ IH | ? ? ? ? ? _ IH | ? ? ? ? _ IH
      | ? ? ? ? _ IH];
      intros (P & Q & gate & Inner & Step & All)%fit_at_last_step; try apply IH; clear - Inner Step All;
      cbn in Step; rewrite ?turn_turn in Step; unfold fit_together, complete in *.
    - (* The last step. *)
      destruct Step as [-> Empty%(f_equal (@rev _))]. rewrite rev_involutive in Empty. rewrite app_nil_r in All. subst.
      eauto.
    - (* Main of a join. *)
      destruct Step as (C & S & b & Outer & More & Same). exists (P ++ S), C, (glue e gate b). rewrite rev_glue.
      repeat split; [eapply sketch_join; eauto | easy | permutation].
    - (* Side of a join. *)
      destruct Step as (C & M & b & Outer & Main & Same). exists (M ++ P), C, (glue e b gate).
      rewrite rev_glue, glue_other.
      repeat split; [eapply sketch_join; eauto | easy | permutation].
    - (* Main of a cut. *) destruct Step as (C & S & a & b & Outer & More & Same & Gate%(f_equal (@rev _))).
      rewrite rev_involutive, rev_glue, other_other in Gate. subst gate. exists (P ++ S), C, (rev a).
      rewrite rev_involutive.
      repeat split; [eapply sketch_cut; eauto | easy | permutation].
    - (* Side of a cut. *)
      destruct Step as (M & C & b & Main & Outer & Same). rewrite glue_other in Main. exists (M ++ P), C, (rev b).
      rewrite rev_involutive. repeat split; [eapply sketch_cut; eauto | easy | permutation].
    - (* Place. *) exists P, Q, gate. repeat split; [now constructor | easy | easy].
    - (* Split. *)
      destruct Step as (l & r & Outer & Gate%(f_equal (@rev _))). rewrite rev_involutive, rev_app_distr in Gate.
      subst gate.
      exists P, Q, (rev l ++ Divider :: rev r). repeat split; [now constructor | up_to_brackets Outer | easy].
    - (* Merge. *)
      destruct Step as (l & r & Outer & Gate%(f_equal (@rev _))). rewrite rev_involutive in Gate. subst gate.
      exists P, Q, (rev r ++ rev l). repeat split; [constructor; up_to_brackets Inner | up_to_brackets Outer | easy].
  Qed.

  (** ** Making a sketch strict *)

  Variable all : mask.
  Let allowed (placed : list N) := forall v, In v placed -> has all v = true.

  Lemma shape_of_sketch f t two P gate :
    shape t = Some two -> strict f (allowing all t) P gate -> regular (allowing all t) /\
    (~ In Divider gate <-> two = false).
  Proof.
    rewrite <- (shape_allowing all). intros [Regular <-]%shape_spec Sketch. split; [easy |].
    eapply one_gate_undivided; eauto.
  Qed.

  (** A vertex slides back past the cuts of one row, to the place step before them. *)
  Lemma take_vertex f v arriving leaving t : fan g (turn f) v arriving -> fan g f v leaving -> has all v = true ->
    forall two e P a b, shape t = Some two -> takes_vertices two e t = true ->
    ~ In Divider (match e with Left => a | Right => b end) ->
    strict f (allowing all t) P (a ++ arriving ++ b) -> strict f (allowing all t) (v :: P) (a ++ leaving ++ b).
  Proof.
    intros Arriving Leaving Allowed.
    induction t as [| | e' | e' m IH s _ | e' ? m _ | p m IH |]; intros two e P a b Shape Takes Near Sketch; try easy.
    1, 2: assert (Near' : ~ In Divider (match e' with Left => a | Right => b end))
      by (destruct (shape_of_sketch Shape Sketch) as [_ One]; rewrite !in_app_iff in One; destruct two, e, e';
        easy || tauto).
    - (* Cut. *) cbn in Shape. destruct (shape m) as [two' |] eqn:Main, (shape s) as [[] |] eqn:More; try easy.
      destruct (takes_vertices two' e' m) eqn:Takes'; [| easy].
      inversion Sketch as [| | | ? ? ? ? P' Q ? ? more M S Same | | | | ? ? ? ? ? ? ? ? ? _ _ _ Seats]; subst;
        [| now destruct Seats].
      assert (None : ~ In Divider (rev more)) by (rewrite <- in_rev; now apply (shape_of_sketch More S)).
      apply (sketch_cut (P := v :: P') (Q := Q) (more := more)); [| easy | permutation].
      destruct e'; cbn [glue] in *;
        [bracket_as ((rev more ++ a) ++ leaving ++ b) | bracket_as (a ++ leaving ++ b ++ rev more)];
        (eapply IH; [reflexivity | exact Takes' | cbn; rewrite in_app_iff; tauto | up_to_brackets M]).
    - (* Place. *) eapply sketch_vertex; eauto. now split.
    - (* Split. *)
      cbn in Shape. destruct (shape m) as [[] |] eqn:Main; try easy. destruct (takes_vertices false Left m) eqn:Takes';
        [| easy].
      remember (a ++ arriving ++ b) as gate eqn:Parts in Sketch.
      inversion Sketch as [| | | | | ? ? ? ? l r M | | ? ? ? ? ? ? ? ? ? _ _ _ Seats];
        [subst gate | subst; now destruct Seats].
      assert (None : ~ In Divider (l ++ r)) by now apply (shape_of_sketch Main M).
      assert (Parts : a ++ arriving ++ b = r ++ Divider :: l) by easy.
      apply member_beside in Parts as [(c & -> & ->) | (c & -> & ->)]; [| | eauto using fan_undivided].
      + bracket_as (r ++ Divider :: c ++ leaving ++ b). constructor. bracket_as (c ++ leaving ++ b ++ r).
        apply (IH false Left); try easy; [rewrite !in_app_iff in None; tauto | up_to_brackets M].
      + bracket_as ((a ++ leaving ++ c) ++ Divider :: l). constructor. bracket_as ((l ++ a) ++ leaving ++ c).
        apply (IH false Left); try easy; [rewrite !in_app_iff in *; tauto | up_to_brackets M].
  Qed.

  (** The same for several vertices, at the gate [e]. *)
  Lemma take_sweep f t two e P Q far near near' :
    shape t = Some two -> takes_vertices two e t = true -> sweeps f Q near near' -> ~ In Divider near -> allowed Q ->
    strict f (allowing all t) P (glue e far near) -> strict f (allowing all t) (P ++ Q) (glue e far near').
  Proof.
    intros Shape Takes Sweep.
    induction Sweep as [| placed earlier v near a arriving leaving b Sweep IH Arriving Leaving Same];
      intros None Allowed Sketch; [now rewrite app_nil_r |].
    unfold allowed in Allowed. setoid_rewrite Same in Allowed.
    specialize (IH None (fun u H => Allowed u (or_intror H)) Sketch).
    rewrite (sweeps_dividers Sweep), !in_app_iff in None. apply (sketch_reorder (P := v :: P ++ earlier));
      [| permutation].
    destruct e; cbn [glue] in *; [bracket_as (a ++ leaving ++ b ++ far) | bracket_as ((far ++ a) ++ leaving ++ b)];
      (eapply take_vertex; eauto using in_eq; try (cbn; tauto); up_to_brackets IH).
  Qed.

  Lemma take_whole_sweep f t two e P Q before after :
    shape t = Some two -> takes_vertices two e t = true -> sweeps f Q before after -> ~ In Divider before ->
    allowed Q ->
    strict f (allowing all t) P before -> strict f (allowing all t) (P ++ Q) after.
  Proof.
    intros Shape Takes Sweep None Allowed.
    generalize (@take_sweep f t two e P Q [] before after Shape Takes Sweep None Allowed).
    destruct e; cbn; now rewrite ?app_nil_r.
  Qed.

  (** A strict sketch, and then the vertices that have not yet reached a place step. *)
  Definition nearly_strict (f : facing) (t : region) (R : list N) (gate : list arc) : Prop :=
    exists P Q before, strict f (allowing all t) P before /\ sweeps f Q before gate /\ Permutation R (P ++ Q).

  (** Before a cut, the vertices at its gate are taken up. Those at the other gate wait. *)
  Lemma take_before_cut f m two e R gate leaving :
    shape m = Some two -> takes_vertices two e m = true -> ~ In Divider leaving -> allowed R ->
    nearly_strict f m R (glue e gate leaving) ->
    exists P Q before, strict f (allowing all m) P (glue e before leaving) /\ sweeps f Q before gate /\
    Permutation R (P ++ Q).
  Proof.
    intros Shape Takes None Allowed (P & Q & before & Sketch & Sweep & Same). unfold allowed in Allowed.
    destruct (in_dec arc_eq_dec Divider gate) as [(r & l & ->)%in_split | One].
    - destruct (shape_of_sketch Shape Sketch) as [Regular _].
      destruct e; cbn [glue] in Sweep; [rewrite app_assoc in Sweep | rewrite <- app_assoc in Sweep];
        apply sweeps_divided in Sweep as (r' & l' & AtLeft & AtRight & -> & SweepLeft & SweepRight & Parts);
        destruct (single_divider Sketch Regular); setoid_rewrite Same in Allowed; setoid_rewrite Parts in Allowed.
      + exists (P ++ AtLeft), AtRight, (r ++ Divider :: l'). repeat split; [| | permutation].
        * cbn [glue]. rewrite app_assoc. eapply (take_sweep (e := Left)); eauto. intros v ?. auto 6 using in_or_app.
        * apply (sweeps_app _ _ [] _ _ _ _ _ (sweeps_nothing _ _ r)),
            (sweeps_app _ _ [] _ _ _ _ _ (sweeps_nothing _ _ [Divider])), SweepRight.
      + exists (P ++ AtRight), AtLeft, (r' ++ Divider :: l). repeat split; [| | permutation].
        * cbn [glue]. bracket_as ((r' ++ [Divider]) ++ l ++ leaving).
          eapply (take_sweep (e := Right)); eauto;
            [intros v ?; auto 6 using in_or_app | cbn [glue]; up_to_brackets Sketch].
        * apply (sweeps_beside _ _ _ _ _ [] (Divider :: l) SweepLeft).
    - exists (P ++ Q), [], gate. repeat split; [| constructor | permutation]. eapply take_whole_sweep; eauto.
      + rewrite (sweeps_dividers Sweep), in_glue. tauto.
      + intros v ?. apply Allowed. rewrite Same. auto using in_or_app.
  Qed.

  (** Each vertex slides toward the last step, until a place step takes it up. *)
  Lemma slide f t R gate : free f t R gate -> forall two, shape t = Some two -> allowed R -> nearly_strict f t R gate.
  Proof.
    assert (Parts : forall R P Q, Permutation R (P ++ Q) -> allowed R -> allowed P /\ allowed Q).
    { intros ? ? ? Same Allowed. split; intros v ?; apply Allowed; rewrite Same; auto using in_or_app. }
    induction 1 as [| | f e m s P Q R gate more _ IHm _ IHs Same | f e m s P Q R gate more _ IHm _ IHs Same
      | ? ? ? ? ? ? _ IH
                    | ? ? m ? ? ? _ IH | ? ? m ? ? ? _ IH | ? ? P ? v ? ? ? ? _ IH Arriving Leaving _ Same];
      cbn [shape]; intros two Shape Allowed.
    1, 2: eexists [], [], _; repeat split; now constructor.
    - (* Join. *) destruct (Parts _ _ _ Same Allowed), (shape s) as [[] |]; try easy.
      destruct (IHm _ Shape) as (P1 & P2 & a & ? & ? & ?), (IHs _ eq_refl) as (Q1 & Q2 & b & ? & ? & ?); try easy.
      exists (P1 ++ Q1), (P2 ++ Q2), (glue e a b).
      repeat split; [eapply sketch_join; eauto | now apply sweeps_glue | permutation].
    - (* Cut. *) destruct (Parts _ _ _ Same Allowed) as [AllowedMain AllowedMore].
      destruct (shape m) as [two' |] eqn:Main, (shape s) as [[] |] eqn:More; try easy.
      destruct (takes_vertices two' e m) eqn:Takes; [| easy].
      destruct (IHm _ eq_refl AllowedMain) as (P1 & P2 & a & M & SweepMain & ?).
      destruct (IHs _ eq_refl AllowedMore) as (Q1 & Q2 & b & S & SweepMore%sweeps_back & ?).
      destruct (@take_before_cut f m two' e (P ++ Q2) gate (rev b) Main Takes) as (P3 & P4 & before & ? & ? & ?).
      + rewrite <- in_rev. now apply (shape_of_sketch More S).
      + apply (Parts R _ Q1); [permutation | easy].
      + exists P1, (P2 ++ [] ++ Q2), a. repeat split; [easy | | permutation].
        apply (sweeps_trans _ _ _ _ _ _ _ SweepMain), sweeps_glue; [constructor | easy].
      + exists (P3 ++ Q1), P4, before. repeat split; [eapply sketch_cut; eauto | easy | permutation].
    - (* Place. *)
      destruct (IH _ Shape Allowed) as (P1 & P2 & a & ? & ? & ?). exists P1, P2, a.
      repeat split; now try apply sketch_place.
    - (* Split. *)
      destruct (shape m) as [[] |] eqn:Main; try easy. destruct (takes_vertices false Left m) eqn:Takes; [| easy].
      destruct (IH _ eq_refl Allowed) as (P1 & P2 & a & M & Sweep & Same).
      exists (P1 ++ P2), [], (r ++ Divider :: l). repeat split; [| constructor | permutation].
      apply sketch_split.
      eapply take_whole_sweep; eauto; [now apply (shape_of_sketch Main M) | apply (Parts _ _ _ Same Allowed)].
    - (* Merge. *) destruct (shape m) as [[] |]; try easy.
      destruct (IH _ eq_refl Allowed) as (P1 & P2 & a & M & (r' & l' & R & L & -> & ? & ? & ?)%sweeps_divided & Same).
      exists P1, (L ++ R), (l' ++ r'). repeat split; [now apply sketch_merge | now apply sweeps_app | permutation].
    - (* Vertex. *) destruct (IH _ Shape) as (P1 & P2 & before & ? & ? & ?); [apply (Parts _ [v] P Same Allowed) |].
      exists P1, (v :: P2), before. repeat split; [easy | eapply sweeps_vertex; eauto | permutation].
  Qed.

  (** Lemma 6: the vertices can be moved to the place steps. *)
  Theorem make_strict t P :
    shape t = Some false -> takes_vertices false Left t = true -> allowed P -> free Up t P [] ->
    strict Up (allowing all t) P [].
  Proof.
    intros Shape Takes Allowed Sketch.
    destruct (slide Sketch Shape Allowed) as (P1 & P2 & before & Strict & Sweep & Same).
    apply (sketch_reorder (P := P1 ++ P2)); [| easy]. eapply take_whole_sweep; eauto.
    - now rewrite (sweeps_dividers Sweep).
    - intros v ?. apply Allowed. rewrite Same. auto using in_or_app.
  Qed.
End Sliding.
